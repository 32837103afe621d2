//! Timers, pulse generators and the counter.

use super::parts::{Timebase, limit, saturate};
use crate::block::{Bool, Scan};

block! {
    /// Counts time, and signals when a set time has passed.
    ///
    /// There is no start input: the timer runs whenever neither command is present.
    TIMER = 0x2260 {
        decided "The count goes on past `TM`, and stays at the largest TIME.";
        decided "`dOUT` is FALSE during a reset, even when `TM` is 0.";
        pins {
            /// Holds the count.
            input dSTOP: BOOL;
            /// Clears the count; overrides `dSTOP`.
            input dRESET: BOOL;
            /// The set time.
            parameter TM: TIME;
            /// The set time is reached.
            output dOUT: BOOL;
            /// The time counted; the vendor's output `TM`.
            output TM_OUT: TIME;
        }
        state { time: Timebase }
    }
    fn step(&mut self, scan: &mut Scan) {
        let lap = self.time.lap(scan);
        if self.dRESET.get() {
            self.TM_OUT = 0;
        } else if !self.dSTOP.get() {
            self.TM_OUT = lap.after(self.TM_OUT);
        }
        self.dOUT.set(!self.dRESET.get() && self.TM_OUT >= self.TM);
    }
}

block! {
    /// Up and down counter of events, with two alarm levels.
    ///
    /// Two edges in one call cancel. An input that is TRUE when the reset ends counts as an edge. The count stops at
    /// the ends of the INT range.
    COUNT = 0x2270 {
        decided "The count starts at `SP0`. Edges that come while it is frozen are lost.";
        decided "The levels only signal, include equality, and are tested during a reset too.";
        pins {
            /// A rising edge adds 1.
            input eUP: BOOL;
            /// A rising edge takes 1 away.
            input eDN: BOOL;
            /// Loads `SP0`; overrides `dCNT_DIS`.
            input dRST: BOOL;
            /// Freezes the count.
            parameter dCNT_DIS: BOOL;
            /// The initial count.
            parameter SP0: INT;
            /// The upper alarm level.
            parameter MAX: INT = 90;
            /// The lower alarm level.
            parameter MIN: INT = 10;
            /// The upper level is reached.
            output dMAX: BOOL;
            /// The lower level is reached.
            output dMIN: BOOL;
            /// The count.
            output QNT: INT;
        }
        state { was_up: Bool, was_down: Bool, called: Bool }
    }
    fn step(&mut self, _: &mut Scan) {
        let is_reset = self.dRST.get();
        let up = self.was_up.rises(self.eUP.get() && !is_reset);
        let down = self.was_down.rises(self.eDN.get() && !is_reset);
        if self.called.first_call() || is_reset {
            self.QNT = self.SP0;
        }
        if !self.dCNT_DIS.get() {
            self.QNT = self.QNT.saturating_add(i16::from(up) - i16::from(down));
        }
        self.dMAX.set(self.QNT >= self.MAX);
        self.dMIN.set(self.QNT <= self.MIN);
    }
}

block! {
    /// One-shot: a single pulse of a set length.
    ///
    /// `eSTART` being TRUE when the reset ends counts as a start.
    OSC = 0x2280 {
        decided "An edge during the pulse is ignored. A length of 0 gives no pulse.";
        pins {
            /// A rising edge starts the pulse.
            input eSTART: BOOL;
            /// Ends the pulse and forbids a start.
            input dRST: BOOL;
            /// The pulse's length.
            parameter TM: TIME;
            /// The pulse.
            output dOUT: BOOL;
            /// The time since the start, 0 outside a pulse; the vendor's output `TM`.
            output TM_OUT: TIME;
        }
        state { time: Timebase, was_started: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        let (elapsed_ms, is_reset) = (self.time.lap(scan).after(self.TM_OUT), self.dRST.get());
        let starts = self.was_started.rises(self.eSTART.get() && !is_reset) && self.TM > 0;
        let lasts = self.dOUT.get() && !is_reset && elapsed_ms < self.TM;
        self.TM_OUT = if lasts { elapsed_ms } else { 0 };
        self.dOUT.set(lasts || starts);
    }
}

block! {
    /// Multivibrator: a pulse train with set lengths of pulse and pause.
    ///
    /// `eSTART` being TRUE when the reset ends counts as a start.
    OSC_M = 0x2290 {
        decided "The train begins with a pulse. Only `dRST` stops it, and further edges of `eSTART` do nothing.";
        decided "A `TM1` of 0 gives a steady FALSE; otherwise a `TM2` of 0 gives a steady TRUE.";
        decided "What a phase runs over is carried into the next, so the period does not drift.";
        pins {
            /// A rising edge starts the train.
            input eSTART: BOOL;
            /// Stops the train and clears the outputs; overrides `eSTART`.
            input dRST: BOOL;
            /// The length of a pulse.
            parameter TM1: TIME;
            /// The length of a pause.
            parameter TM2: TIME;
            /// The pulses.
            output dOUT: BOOL;
            /// The time since `dOUT` last changed.
            output TM: TIME;
        }
        state { time: Timebase, running: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        let lap = self.time.lap(scan);
        // A train that is not running has just been reset or has never seen `eSTART`, so any TRUE is an edge.
        let is_running = !self.dRST.get() && (self.running.get() || self.eSTART.get());
        let was_running = self.running.replace(is_running);
        let has_pulses = is_running && self.TM1 > 0;
        if !has_pulses || !was_running {
            (self.dOUT, self.TM) = (has_pulses.into(), 0);
            return;
        }
        let is_on = self.dOUT.get();
        let phase_ms = if is_on { self.TM1 } else { self.TM2.max(0) };
        self.TM = lap.after(self.TM);
        if self.TM >= phase_ms && (self.TM2 > 0 || !is_on) {
            self.dOUT.set(!is_on);
            self.TM = (self.TM - phase_ms).min(lap.ms);
        }
    }
}

block! {
    /// Pulse-width modulator with a "more" and a "less" output.
    ///
    /// A pulse lasts `ABS(INP) * TM / 100`; from 100 % on there is no pause. A pulse that would be shorter than a scan
    /// lasts one scan, and enough pulses are skipped to keep the mean right. A period shorter than a scan gives none.
    PULSE = 0x22A0 {
        decided "The scan time is the time since the previous call, so the first period begins at the second call.";
        decided "A period begins with its pulse. `INP` is read on every call, but below 100 % a pulse that has ended \
                 does not come back within its period.";
        pins {
            /// The duty; its sign picks the output.
            input INP: REAL, unit "%";
            /// The period.
            parameter TM: TIME;
            /// Pulses while `INP` is positive.
            output dUP: BOOL;
            /// Pulses while `INP` is negative.
            output dDN: BOOL;
        }
        state { time: Timebase, phase_ms: i32, used_ms: f32, running: Bool, open: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        let lap = self.time.lap(scan);
        if lap.is_first || self.TM <= 0 || self.TM < lap.ms {
            (self.dUP, self.dDN, self.running) = Default::default();
            return;
        }
        let duty = limit(0.0, self.INP.abs(), 100.0);
        let (width_ms, lap_ms) = (duty * self.TM as f32 / 100.0, lap.ms as f32);
        if !self.running.replace(true) {
            (self.phase_ms, self.used_ms, self.open) = (0, 0.0, true.into());
        } else {
            if self.dUP.get() || self.dDN.get() {
                self.used_ms = saturate(self.used_ms + lap_ms);
            }
            self.phase_ms = lap.after(self.phase_ms);
            if self.phase_ms >= self.TM {
                self.phase_ms %= self.TM;
                (self.used_ms, self.open) = (limit(0.0, self.used_ms - width_ms, lap_ms), true.into());
            }
        }
        self.open.set(self.open.get() && self.used_ms < width_ms);
        let is_on = self.open.get() || duty == 100.0;
        self.dUP.set(is_on && self.INP > 0.0);
        self.dDN.set(is_on && self.INP < 0.0);
    }
}
