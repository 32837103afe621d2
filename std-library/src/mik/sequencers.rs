//! The setpoint programmer and the step sequencer, which obey the same commands.

use super::parts::{Timebase, nearest_index, numbered, numbered_mut, saturate};
use crate::block::{Bool, Scan};

const RESET: u8 = 0;
const RUN: u8 = 1;
const PAUSE: u8 = 2;
const END: u8 = 3;

/// What the panel asks for by changing `nMODE`.
const KEY_STOP: Option<i16> = Some(0);
const KEY_PAUSE: Option<i16> = Some(1);
const KEY_RUN: Option<i16> = Some(2);

padded_struct! {
    Control {
        last_mode: i16,
        state: u8,
        was_started: Bool,
    }
}

impl Control {
    /// Takes this call's commands, and tells whether they have started the program from its beginning.
    #[inline(never)]
    fn obey(&mut self, start: Bool, stop: Bool, reset: Bool, mode: i16) -> bool {
        let starts = self.was_started.rises(start.get() && !reset.get());
        let key = (core::mem::replace(&mut self.last_mode, mode) != mode).then_some(mode);
        let (before, pauses) = (self.state, stop.get() || key == KEY_PAUSE);
        self.state = match before {
            _ if reset.get() || key == KEY_STOP => RESET,
            RUN if pauses => PAUSE,
            RESET | PAUSE if !pauses && (starts || key == KEY_RUN) => RUN,
            _ => before,
        };
        before == RESET && self.state == RUN
    }

    /// The outputs `dRUN`, `dPAUSE`, `dRESET_OUT` and `dEND`.
    fn flags(&self) -> (Bool, Bool, Bool, Bool) {
        let is = |state| Bool::from(self.state == state);
        (is(RUN), is(PAUSE), is(RESET), is(END))
    }
}

block! {
    /// Setpoint programmer: a piecewise-linear function of time, with up to 48 segments.
    ///
    /// Each segment ramps from the end of the one before it, or from `SP0`, to its own `SP` in its own `TM`. The block
    /// is reset, running, paused or at its end, and the output stands still in the last two. `eSTART` being TRUE when
    /// the reset ends counts as a start; its being TRUE when `eSTOP` ends does not.
    TM_PRG = 0x2390 {
        decided "The segments are pins, in place of the vendor's references to `TM_M` and `SP_M` blocks. \
                 They are read on every call.";
        decided "The panel's key is a change of `nMODE`, and its \"stop\" is a reset. \
                 So a constant 2 starts the program by itself, once.";
        decided "A start is ignored for as long as `eSTOP` is TRUE.";
        decided "Every pass begins at `SP0`, and a segment of no length is a jump.";
        decided "`nREP` is an INT and includes the current pass. `eREP` also marks the last or only pass.";
        decided "`nSTEP` and `TIME` are outputs only. `nSTEP` is 0 in reset, and stays on the last segment at the end.";
        decided "A program may have any number of these.";
        pins {
            /// A rising edge starts or resumes.
            input eSTART: BOOL;
            /// Pauses; overrides a start.
            input eSTOP: BOOL;
            /// Resets; overrides everything.
            input dRESET: BOOL;
            /// The panel's page; no effect.
            parameter nDISP: INT = 1;
            /// How many passes to make, 1 to 99.
            parameter qREP: INT = 1;
            /// How many segments are in use, up to 48.
            parameter qSTEP: INT;
            /// The length of each segment.
            parameter TM[1..=48]: TIME;
            /// The value at the end of each segment.
            parameter SP[1..=48]: REAL;
            /// The panel's command: 0 stop, 1 pause, 2 run.
            parameter nMODE: INT;
            /// The value at the beginning.
            parameter SP0: REAL;
            /// Running.
            output dRUN: BOOL;
            /// Paused.
            output dPAUSE: BOOL;
            /// Reset; the vendor's output `dRESET`.
            output dRESET_OUT: BOOL;
            /// Finished; stays until a reset.
            output dEND: BOOL;
            /// TRUE for one call at the end of a pass.
            output eREP: BOOL;
            /// How many passes are left.
            output nREP: INT;
            /// The current segment.
            output nSTEP: INT;
            /// The time left in it.
            output TIME: TIME;
            /// The setpoint.
            output OUT: REAL;
        }
        state { time: Timebase, control: Control, elapsed_ms: i32, passes: u8 }
    }
    fn step(&mut self, scan: &mut Scan) {
        let lap = self.time.lap(scan);
        let is_fresh = self.control.obey(self.eSTART, self.eSTOP, self.dRESET, self.nMODE);
        let repeats = self.qREP.clamp(1, 99) as u8;
        self.eREP.set(false);
        if self.control.state == RESET || is_fresh {
            (self.nSTEP, self.passes, self.elapsed_ms, self.OUT) = (0, 0, 0, self.SP0);
        }
        if is_fresh && self.qSTEP <= 0 {
            self.control.state = END;
        } else if self.control.state == RUN {
            self.elapsed_ms = if is_fresh { 0 } else { lap.after(self.elapsed_ms) };
            self.advance(repeats);
        }
        let length_ms = numbered(&self.TM, self.nSTEP).filter(|_| matches!(self.control.state, RUN | PAUSE));
        self.TIME = length_ms.map_or(0, |length_ms| length_ms.saturating_sub(self.elapsed_ms).max(0));
        self.nREP = if self.control.state == END { 0 } else { repeats.saturating_sub(self.passes).max(1).into() };
        (self.dRUN, self.dPAUSE, self.dRESET_OUT, self.dEND) = self.control.flags();
    }

    /// Moves on to the segment in which the elapsed time falls. At worst that is through every segment of every pass.
    fn advance(&mut self, repeats: u8) {
        let last = nearest_index(self.qSTEP, self.TM.len());
        let mut segment = nearest_index(self.nSTEP, self.TM.len());
        self.OUT = loop {
            let length_ms = self.TM[segment].max(0);
            if self.elapsed_ms < length_ms {
                let from = if segment == 0 { self.SP0 } else { self.SP[segment - 1] };
                break saturate(from + (self.SP[segment] - from) * self.elapsed_ms as f32 / length_ms as f32);
            }
            self.elapsed_ms -= length_ms;
            if segment < last {
                segment += 1;
                continue;
            }
            self.eREP.set(true);
            self.passes = self.passes.saturating_add(1);
            if self.passes >= repeats {
                self.control.state = END;
                break self.SP[segment];
            }
            segment = 0;
        };
        self.nSTEP = segment as i16 + 1;
    }
}

block! {
    /// Sequencer of up to eight steps, each with a condition, a time limit and an output.
    ///
    /// A step whose condition is TRUE sets its `dOT` and hands over to the next. If its time runs out first, its
    /// `nNUM` decides:
    ///
    /// - 0: as if the condition had come, which makes a plain delay;
    /// - 1 to `qSTEP`: jump to that step;
    /// - above `qSTEP`: wait for the operator;
    /// - negative: clear the `dOT` of the step with that number, if it is in use, and go on to the next step.
    STEP = 0x2410 {
        decided "The commands and `nMODE` work as in `TM_PRG`. \
                 Only a reset leaves the end, where `nSTEP` stays on the last step.";
        decided "A step is first tested in the call after it was entered, so a call makes at most one move.";
        decided "A time limit of 0 runs out at once; it does not mean no limit.";
        decided "A `dOT` stays TRUE until a reset, a negative `nNUM`, or its step being tested again.";
        decided "Waiting for the operator is a pause, and a start then gives the same step its full time again.";
        decided "`nSTEP` and `TIME` are outputs only. A program may have any number of these.";
        pins {
            /// A rising edge starts or resumes.
            input eSTART: BOOL, optional;
            /// Pauses; overrides a start.
            input eSTOP: BOOL, optional;
            /// Resets; overrides everything.
            input dRESET: BOOL, optional;
            /// The condition that completes each step.
            input dCOND[1..=8]: BOOL, optional;
            /// The panel's page; no effect.
            parameter nDISP: INT = 1;
            /// 0 runs once; 1 runs round and round.
            parameter nOPER: INT;
            /// How many steps are in use, 1 to 8.
            parameter qSTEP: INT = 1;
            /// What each step does when its time runs out.
            parameter on_timeout[1..=8]: INT, named "nNUM";
            /// The panel's command: 0 stop, 1 pause, 2 run.
            parameter nMODE: INT;
            /// The time limit of each step.
            parameter TM[1..=8]: TIME;
            /// Running.
            output dRUN: BOOL;
            /// Paused.
            output dPAUSE: BOOL;
            /// Reset; the vendor's output `dRESET`.
            output dRESET_OUT: BOOL;
            /// Finished.
            output dEND: BOOL;
            /// TRUE for one call when a step is entered.
            output eSTEP: BOOL;
            /// The `nNUM` of the current step.
            output nNUM: INT;
            /// The current step; 0 in reset.
            output nSTEP: INT;
            /// The step has been completed.
            output dOT[1..=8]: BOOL;
            /// The time spent in the current step.
            output TIME: TIME;
        }
        state { time: Timebase, control: Control }
    }
    fn step(&mut self, scan: &mut Scan) {
        let lap = self.time.lap(scan);
        let is_fresh = self.control.obey(self.eSTART, self.eSTOP, self.dRESET, self.nMODE);
        self.eSTEP.set(false);
        if self.control.state == RESET {
            (self.nSTEP, self.TIME, self.dOT) = Default::default();
        } else if is_fresh {
            self.enter(1);
        } else if self.control.state == RUN {
            self.TIME = lap.after(self.TIME);
            self.test_step();
        }
        self.nNUM = numbered(&self.on_timeout, self.nSTEP).copied().unwrap_or(0);
        (self.dRUN, self.dPAUSE, self.dRESET_OUT, self.dEND) = self.control.flags();
    }

    fn test_step(&mut self) {
        let (step, last) = (nearest_index(self.nSTEP, self.TM.len()), nearest_index(self.qSTEP, self.TM.len()));
        let is_met = self.dCOND[step].get();
        self.dOT[step].set(false);
        if !is_met && self.TIME < self.TM[step] {
            return;
        }
        self.TIME = 0;
        match if is_met { 0 } else { self.on_timeout[step] } {
            0 => self.dOT[step].set(true),
            target @ 1.. if target as usize > last + 1 => return self.control.state = PAUSE,
            target @ 1.. => return self.enter(target),
            negative => {
                if let Some(done) = numbered_mut(&mut self.dOT[..=last], -i32::from(negative)) {
                    done.set(false);
                }
            }
        }
        if step < last {
            self.enter(step as i16 + 2);
        } else if self.nOPER != 0 {
            self.enter(1);
        } else {
            self.control.state = END;
        }
    }

    fn enter(&mut self, step: i16) {
        (self.nSTEP, self.TIME, self.eSTEP) = (step, 0, true.into());
    }
}
