//! Blocks that hold values for an operator to set.
#![allow(clippy::zero_prefixed_literal, reason = "the zero is part of the pins' names")]

use super::parts::{Steadiness, Timebase, latch, limit, not_negative, saturate};
use crate::block::{Bool, Scan};

block! {
    /// An analog constant.
    SP = 0x2350 {
        pins {
            /// The value.
            parameter SP: REAL;
            /// The same value.
            output OUT: REAL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.OUT = self.SP;
    }
}

block! {
    /// Twelve analog constants.
    SP_M = 0x2360 {
        pins {
            /// The values.
            parameter SP[1..=12]: REAL;
            /// The same values.
            output OUT[01..=12]: REAL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.OUT = self.SP;
    }
}

block! {
    /// A constant time.
    TM = 0x2370 {
        pins {
            /// The value.
            parameter TM: TIME;
            /// The same value.
            output OUT: TIME;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.OUT = self.TM;
    }
}

block! {
    /// Twelve constant times.
    TM_M = 0x2380 {
        pins {
            /// The values.
            parameter TM[01..=12]: TIME;
            /// The same values.
            output OUT[01..=12]: TIME;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.OUT = self.TM;
    }
}

block! {
    /// A discrete constant.
    DSET = 0x2530 {
        pins {
            /// The value.
            parameter dSET: BOOL;
            /// The same value.
            output dOUT: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.dOUT.set(self.dSET.get());
    }
}

block! {
    /// An operator's page: three displays, two lamps, and one setpoint that can be entered.
    USER = 0x23F0 {
        decided "The displays, their formats and the lamps only hold their values, for whoever watches the instance.";
        decided "`eENTER` and `SP_ENTRY` are added, for the panel's keys. \
                 The later of an entry and a change of `SP` wins.";
        decided "`MAX`, `MIN` and `HYST` watch `DISP_1`, and drive the added outputs `dMAX` and `dMIN`.";
        decided "A program may have any number of these.";
        pins {
            /// The panel's Enter key: a rising edge takes `SP_ENTRY`.
            parameter eENTER: BOOL;
            /// The value keyed in.
            parameter SP_ENTRY: REAL;
            /// The panel's page; no effect.
            parameter nDISP: INT = 1;
            /// The format of each display: 0 integer, 1 time, 2 real.
            parameter nTYPE_[1..=3]: INT;
            /// The operator may change the setpoint.
            parameter dSP_EN: BOOL = true;
            /// The lamps.
            parameter dLED[1..=2]: BOOL;
            /// The on-delay of `dSP_H` and `dSP_L`.
            parameter tLAG: TIME;
            /// The "parameter", "setpoint" and "output" displays.
            parameter DISP_[1..=3]: REAL;
            /// The setpoint.
            parameter SP: REAL;
            /// The setpoint's upper limit.
            parameter SP_H: REAL = 100.0;
            /// The setpoint's lower limit.
            parameter SP_L: REAL;
            /// The upper alarm level.
            parameter MAX: REAL = 90.0;
            /// The lower alarm level.
            parameter MIN: REAL = 10.0;
            /// The hysteresis of both alarms.
            parameter HYST: REAL;
            /// The setpoint is held at its upper limit.
            output dSP_H: BOOL;
            /// The setpoint is held at its lower limit.
            output dSP_L: BOOL;
            /// The limited setpoint.
            output OUT_SP: REAL;
            /// High alarm.
            output dMAX: BOOL;
            /// Low alarm.
            output dMIN: BOOL;
        }
        state { time: Timebase, high: Steadiness, low: Steadiness, value: f32, last_sp: f32, was_entering: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        let (lap, setpoint) = (self.time.lap(scan), saturate(self.SP));
        if core::mem::replace(&mut self.last_sp, setpoint) != setpoint {
            self.value = setpoint;
        }
        if self.was_entering.rises(self.eENTER.get()) && self.dSP_EN.get() {
            self.value = self.SP_ENTRY;
        }
        self.OUT_SP = limit(self.SP_L, self.value, self.SP_H);
        let (is_high, is_low) = (self.value >= self.SP_H, self.value <= self.SP_L);
        self.dSP_H.set(self.high.has_lasted(is_high, self.tLAG, lap) && is_high);
        self.dSP_L.set(self.low.has_lasted(is_low, self.tLAG, lap) && is_low);
        let (shown, hysteresis) = (self.DISP_[0], not_negative(self.HYST));
        latch(&mut self.dMAX, shown >= self.MAX, shown < self.MAX - hysteresis);
        latch(&mut self.dMIN, shown <= self.MIN, shown > self.MIN + hysteresis);
    }
}
