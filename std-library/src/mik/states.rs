//! Blocks that turn conditions into a state number and back, and the detector of a start.

use super::Runtime;
use super::logic::first_at;
use super::parts::{in_use, numbered};
use crate::block::{Bool, Scan, Since};

block! {
    /// Fills a gap in the numbering of blocks. It does nothing.
    NOP = 0x2000 {
        pins {}
    }
    fn step(&mut self, _: &mut Scan) {}
}

block! {
    /// Gives the number of the first condition that holds.
    ///
    /// It usually feeds `THEN`, `STATE` or `CASE`.
    IF = 0x2500 {
        decided "The inputs are BOOL. There is no pin for their number, since an unused one stays FALSE.";
        pins {
            /// The conditions.
            input INP[1..=12]: BOOL, optional;
            /// The number of the first that is TRUE; 0 if there is none.
            output nIF: INT;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.nIF = first_at(&self.INP, true);
    }
}

block! {
    /// Selects one of up to 12 discrete values by number, with an "else" value.
    THEN = 0x2510 {
        decided "`nTHEN` is an INT and the values are BOOL; `MUX` selects numbers.";
        decided "There are twelve values, to match `IF`. `M` is added, for their number.";
        pins {
            /// The number, usually from `nIF`.
            input nTHEN: INT;
            /// The value when `nTHEN` names no input in use.
            input dELSE: BOOL, optional;
            /// The values.
            input dTHEN[1..=12]: BOOL, optional;
            /// How many values are in use, 1 to 12.
            parameter M: INT = 12;
            /// The selected value.
            output dOUT: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.dOUT.set(numbered(in_use(&self.dTHEN, self.M), self.nTHEN).unwrap_or(&self.dELSE).get());
    }
}

block! {
    /// Looks up one bit of a mask.
    STATE = 0x2520 {
        decided "`nTHEN` is an INT. Bit 0 is the least significant, and all sixteen count, in two's complement.";
        pins {
            /// The bit's number, usually from `nIF`.
            input nTHEN: INT;
            /// The mask.
            parameter nSTAT: INT;
            /// That bit; FALSE if the number is outside 0 to 15.
            output dOUT: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.dOUT.set(self.nSTAT.checked_shr(self.nTHEN as u32).is_some_and(|bits| bits & 1 != 0));
    }
}

block! {
    /// Decodes a number from 0 to 10 into one of eleven flags.
    CASE = 0x2540 {
        pins {
            /// The number.
            input NUM: INT;
            /// `NUM` has this value.
            output dOT[0..=10]: BOOL;
            /// `NUM` is outside 0 to 10.
            output dERR: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        for (number, flag) in (0..).zip(&mut self.dOT) {
            flag.set(self.NUM == number);
        }
        self.dERR.set(!(0..=10).contains(&self.NUM));
    }
}

block! {
    /// Gives a pulse after power comes on or the program is started.
    DETECT = 0x2560 {
        shared Runtime;
        decided "Exactly one output pulses. It is `PWR_ON` when a device boots into a program that it already held, \
                 or a run resumes from saved values; it is `START` otherwise, as in every ordinary run on a PC.";
        decided "The pulse lasts at least one call. It comes once after every start, even in a retained instance.";
        pins {
            /// The pulse's length.
            parameter TM: TIME = 1000;
            /// The pulse after power has come on.
            output PWR_ON: BOOL;
            /// The pulse after the program has been started.
            output START: BOOL;
        }
        state { last_call_us: u64, pulse: Since, called: Bool, active: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        let (clock, now_us) = (scan.clock(), scan.uptime_us());
        let Some(runtime) = scan.area::<Runtime>() else { return };
        let (start_us, is_power_on) = (runtime.start_us(clock), runtime.is_power_on());
        // A retained instance remembers a call from before the start, which does not lie within this run.
        let last_call_us = core::mem::replace(&mut self.last_call_us, now_us);
        if self.called.first_call() || now_us == start_us || !(start_us..=now_us).contains(&last_call_us) {
            self.pulse.restart(scan);
            self.active.set(true);
        } else if self.pulse.elapsed_ms(scan) >= self.TM {
            self.active.set(false);
        }
        self.PWR_ON.set(self.active.get() && is_power_on);
        self.START.set(self.active.get() && !is_power_on);
    }
}
