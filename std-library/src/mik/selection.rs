//! Blocks that choose among analog signals, or compare them with levels.

use core::cmp::Ordering;

use super::parts::{in_use, nearest_index, not_negative, saturate};
use crate::block::Scan;

/// The number and value of the first input that no other is beyond.
#[inline(never)]
fn extreme(inputs: &[f32; 12], count: i16, beyond: Ordering) -> (i16, f32) {
    let mut best = (1, inputs[0]);
    for (number, &input) in (1..).zip(in_use(inputs, count)) {
        if input.partial_cmp(&best.1) == Some(beyond) {
            best = (number, input);
        }
    }
    best
}

block! {
    /// Passes on the smallest of up to 12 signals, and says which it was.
    ///
    /// Among equal ones the lowest number wins.
    MIN = 0x21E0 {
        decided "`M` is added, for the number of inputs. Those above it are ignored.";
        pins {
            /// The signals.
            input INP[1..=12]: REAL, optional;
            /// How many inputs are in use, 1 to 12.
            parameter M: INT = 2;
            /// The number of the smallest.
            output NUM: INT;
            /// Its value.
            output OUT: REAL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        (self.NUM, self.OUT) = extreme(&self.INP, self.M, Ordering::Less);
    }
}

block! {
    /// Passes on the largest of up to 12 signals, and says which it was.
    ///
    /// Among equal ones the lowest number wins.
    MAX = 0x21F0 {
        decided "`M` is added, for the number of inputs. Those above it are ignored.";
        pins {
            /// The signals.
            input INP[1..=12]: REAL, optional;
            /// How many inputs are in use, 1 to 12.
            parameter M: INT = 2;
            /// The number of the largest.
            output NUM: INT;
            /// Its value.
            output OUT: REAL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        (self.NUM, self.OUT) = extreme(&self.INP, self.M, Ordering::Greater);
    }
}

block! {
    /// Keeps a signal between two levels.
    LIMIT = 0x2220 {
        decided "The input is `INP`; the vendor also calls it `INP1`.";
        decided "A signal exactly on a level sets its flag. If the levels cross, the upper one is tested first.";
        pins {
            /// The signal.
            input INP: REAL;
            /// The upper level.
            parameter OUT_H: REAL = 100.0;
            /// The lower level.
            parameter OUT_L: REAL;
            /// The upper level is reached.
            output dOUT_H: BOOL;
            /// The lower level is reached.
            output dOUT_L: BOOL;
            /// The limited signal.
            output OUT: REAL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        let input = saturate(self.INP);
        let is_high = input >= self.OUT_H;
        let is_low = !is_high && input <= self.OUT_L;
        self.OUT = match (is_high, is_low) {
            (true, _) => self.OUT_H,
            (_, true) => self.OUT_L,
            _ => input,
        };
        self.dOUT_H.set(is_high);
        self.dOUT_L.set(is_low);
    }
}

block! {
    /// Selects one of up to 11 signals by number.
    MUX = 0x2240 {
        decided "`M` is added, for the number of inputs.";
        decided "A `NUM` of 0 gives 0, as a negative one does.";
        pins {
            /// The input to pass on; a number above `M` acts as `M`.
            input NUM: INT;
            /// The signals.
            input INP[1..=11]: REAL, optional;
            /// How many inputs are in use, 1 to 11.
            parameter M: INT = 11;
            /// The selected signal.
            output OUT: REAL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.OUT = if self.NUM <= 0 { 0.0 } else { self.INP[nearest_index(self.NUM.min(self.M), self.INP.len())] };
    }
}

block! {
    /// Routes one signal to one of eight outputs.
    DMUX = 0x22C0 {
        decided "The other outputs keep their values, 0 at first.";
        pins {
            /// The output to write; below 1 acts as 1, and above 8 as 8.
            input NUM: INT;
            /// The signal.
            input INP: REAL;
            /// The outputs.
            output OUT[1..=8]: REAL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.OUT[nearest_index(self.NUM, self.OUT.len())] = self.INP;
    }
}

block! {
    /// Three-way comparator with a dead band and hysteresis.
    ///
    /// Exactly one output is TRUE.
    CMP = 0x2250 {
        decided "The band is from `SP - DB` to `SP + DB`, ends included, and the hysteresis lies inside it. \
                 Negative values of either act as 0.";
        pins {
            /// The signal.
            input INP: REAL;
            /// The value to compare it with.
            parameter SP: REAL;
            /// The dead band on each side of `SP`.
            parameter DB: REAL;
            /// How far into the band the signal must come to count as equal again.
            parameter HYST: REAL;
            /// Above `SP`.
            output dGREAT: BOOL;
            /// Equal to `SP`.
            output dEQUAL: BOOL;
            /// Below `SP`.
            output dLESS: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        let (difference, band) = (self.INP - self.SP, not_negative(self.DB));
        let inner = band - not_negative(self.HYST);
        let (is_above, is_below) = (difference > band, difference < -band);
        let (leaves_greater, leaves_less) = (is_below || difference <= inner, difference >= -inner);
        let is_greater = is_above || (self.dGREAT.get() && !leaves_greater);
        let is_less = is_below || (self.dLESS.get() && !leaves_less && !is_greater);
        self.dGREAT.set(is_greater);
        self.dLESS.set(is_less);
        self.dEQUAL.set(!is_greater && !is_less);
    }
}
