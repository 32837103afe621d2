use takt_base::math::canonical_f32;

use crate::block::auto::limit;
use crate::block::{Bool, Scan, Since};

block! {
    /// Switches an output on and off in turn.
    ///
    /// While ENABLE is FALSE, OUT stays as it is: use `ENABLE AND OUT` for a lamp that must go dark.
    BLINK = 0x4000 {
        decided "Each rise of ENABLE starts a whole TIMEHIGH, and each phase lasts at least one call.";
        pins {
            /// Runs the generator.
            input ENABLE: BOOL;
            /// How long OUT is FALSE.
            input TIMELOW: TIME;
            /// How long OUT is TRUE.
            input TIMEHIGH: TIME;
            /// The pulses.
            output OUT: BOOL;
        }
        state { was_enabled: Bool, phase: Since }
    }
    fn step(&mut self, scan: &mut Scan) {
        let starts = self.was_enabled.rises(self.ENABLE.get());
        let length = if self.OUT.get() { self.TIMEHIGH } else { self.TIMELOW };
        if starts || (self.ENABLE.get() && self.phase.elapsed_ms(scan) >= length) {
            self.OUT.set(starts || !self.OUT.get());
            self.phase.restart(scan);
        }
    }
}

block! {
    /// Maps one range of values onto another.
    ///
    /// With 0 to 10 mapped onto -20 to 40, an IN of 5 gives 10. Either range may run downwards.
    LIN_TRAFO = 0x4010 {
        decided "An IN outside its range gives the nearer end of the output range. An empty input range leaves OUT as \
            it is.";
        pins {
            /// The value.
            input IN: REAL;
            /// One end of its range.
            input IN_MIN: REAL;
            /// The other end.
            input IN_MAX: REAL;
            /// What IN_MIN maps to.
            input OUT_MIN: REAL;
            /// What IN_MAX maps to.
            input OUT_MAX: REAL;
            /// The mapped value.
            output OUT: REAL;
            /// IN is outside its range, or that range is empty.
            output ERROR: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        let (low, high) =
            if self.IN_MAX < self.IN_MIN { (self.IN_MAX, self.IN_MIN) } else { (self.IN_MIN, self.IN_MAX) };
        self.ERROR.set(!(low < high && (low..=high).contains(&self.IN)));
        if low < high {
            let share = (limit(low, self.IN, high) - self.IN_MIN) / (self.IN_MAX - self.IN_MIN);
            self.OUT = canonical_f32(self.OUT_MIN + share * (self.OUT_MAX - self.OUT_MIN));
        }
    }
}

pins! {
    Band {
        /// The value.
        input IN: INT;
        /// The upper limit.
        input HIGH: INT;
        /// The lower limit.
        input LOW: INT;
    }
}

block! {
    /// Switches on below LOW and off above HIGH, as a heater's thermostat does.
    HYSTERESIS = 0x4020 {
        pins {
            group band: Band;
            /// The value has been below LOW, and not above HIGH since.
            output OUT: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.OUT.set(self.band.IN < self.band.LOW || (self.OUT.get() && self.band.IN <= self.band.HIGH));
    }
}

block! {
    /// Tells whether a value is above, below or within its limits.
    LIMITALARM = 0x4030 {
        pins {
            group band: Band;
            /// Over: IN is above HIGH.
            output O: BOOL;
            /// Under: IN is below LOW.
            output U: BOOL;
            /// In limits: neither.
            output IL: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.O.set(self.band.IN > self.band.HIGH);
        self.U.set(self.band.IN < self.band.LOW);
        self.IL.set(!self.O.get() && !self.U.get());
    }
}

block! {
    /// Splits a byte into its eight bits.
    UNPACK = 0x4040 {
        pins {
            /// The byte.
            input B: BYTE;
            /// Its bits, B0 the least significant.
            output bits[0..=7]: BOOL, named "B";
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.bits = core::array::from_fn(|at| (self.B >> at & 1 != 0).into());
    }
}
