//! Gates, latches and coders. There is no NOT block: an input is inverted where it is wired.

use crate::block::{Bool, Scan};

block! {
    /// Conjunction of two signals.
    AND = 0x2130 {
        pins {
            /// The operands.
            input dIN[1..=2]: BOOL;
            /// Both are TRUE.
            output dOUT: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.dOUT.set(self.dIN[0].get() & self.dIN[1].get());
    }
}

block! {
    /// Conjunction of up to 12 signals.
    AND_M = 0x2140 {
        decided "There is no pin for the number of inputs: an unused one is TRUE and has no effect.";
        pins {
            /// The operands.
            input dIN[1..=12]: BOOL = true, optional;
            /// All are TRUE.
            output dOUT: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.dOUT.set(self.dIN.iter().all(|input| input.get()));
    }
}

block! {
    /// Disjunction of two signals.
    OR = 0x2150 {
        pins {
            /// The operands.
            input dIN[1..=2]: BOOL;
            /// At least one is TRUE.
            output dOUT: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.dOUT.set(self.dIN[0].get() | self.dIN[1].get());
    }
}

block! {
    /// Disjunction of up to 12 signals.
    OR_M = 0x2160 {
        decided "There is no pin for the number of inputs: an unused one is FALSE and has no effect.";
        pins {
            /// The operands.
            input dIN[1..=12]: BOOL, optional;
            /// At least one is TRUE.
            output dOUT: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.dOUT.set(self.dIN.iter().any(|input| input.get()));
    }
}

block! {
    /// Exclusive or of two signals.
    XOR = 0x2170 {
        pins {
            /// The operands.
            input dIN[1..=2]: BOOL;
            /// They differ.
            output dOUT: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.dOUT.set(self.dIN[0].get() != self.dIN[1].get());
    }
}

block! {
    /// Two-out-of-three vote that also names the dissenting input.
    ///
    /// Nothing is latched: `dTOKEN` and `NUM` clear as soon as the inputs agree again.
    MAJRT = 0x2180 {
        pins {
            /// The votes.
            input dIN[1..=3]: BOOL;
            /// The value that at least two inputs share.
            output dOUT: BOOL;
            /// The inputs disagree.
            output dTOKEN: BOOL;
            /// The input that differs from the other two; 0 if none does.
            output NUM: INT;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        let [first, second, third] = &self.dIN;
        let majority = if first.get() == second.get() { first.get() } else { third.get() };
        self.dOUT.set(majority);
        self.NUM = first_at(&self.dIN, !majority);
        self.dTOKEN.set(self.NUM != 0);
    }
}

/// The number of the first input at this level, or 0.
pub(super) fn first_at(inputs: &[Bool], level: bool) -> i16 {
    inputs.iter().position(|input| input.get() == level).map_or(0, |index| index as i16 + 1)
}

block! {
    /// Flip-flop in which reset wins.
    TRIG = 0x2190 {
        decided "The output starts FALSE.";
        pins {
            /// Sets, by level.
            input dSET: BOOL;
            /// Resets, by level.
            input dRESET: BOOL;
            /// The state.
            output dOUT: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.dOUT.set(!self.dRESET.get() & (self.dSET.get() | self.dOUT.get()));
    }
}

block! {
    /// One-bit register, written by level or by edge.
    REG = 0x21A0 {
        decided "The output starts FALSE, and `eWRITE` being TRUE on the first call is an edge.";
        decided "In level mode the bit that stays is that of the last scan with `eWRITE` TRUE.";
        pins {
            /// The data.
            input dIN: BOOL;
            /// The command to write.
            input eWRITE: BOOL;
            /// FALSE writes while `eWRITE` is TRUE; TRUE writes on its rising edge.
            parameter dMODE: BOOL = true;
            /// The stored bit.
            output dOUT: BOOL;
        }
        state { was_writing: Bool }
    }
    fn step(&mut self, _: &mut Scan) {
        let has_risen = self.was_writing.rises(self.eWRITE.get());
        if has_risen || (self.eWRITE.get() && !self.dMODE.get()) {
            self.dOUT.set(self.dIN.get());
        }
    }
}

block! {
    /// One-scan pulse on a rising edge.
    EDGE = 0x21B0 {
        decided "`eIN` being TRUE on the first call is an edge.";
        pins {
            /// The signal; invert it to catch a falling edge.
            input eIN: BOOL;
            /// TRUE for the scan in which the signal rose.
            output dOUT: BOOL;
        }
        state { was_on: Bool }
    }
    fn step(&mut self, _: &mut Scan) {
        self.dOUT.set(self.was_on.rises(self.eIN.get()));
    }
}

block! {
    /// Packs up to 12 discrete signals into one integer.
    CODER = 0x21C0 {
        decided "There is no pin for the number of inputs: all twelve are packed, and an unused one is FALSE.";
        decided "The output is the integer `nNUM`; the vendor's discrete `dNUM` is taken for a misprint.";
        pins {
            /// The bits; `dIN1` is the least significant.
            input dIN[1..=12]: BOOL, optional;
            /// The packed value, 0 to 4095.
            output nNUM: INT;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.nNUM = self.dIN.iter().rev().fold(0, |packed, bit| packed << 1 | i16::from(bit.get()));
    }
}

block! {
    /// Unpacks an integer into 12 discrete signals; the inverse of `CODER`.
    DECODER = 0x21D0 {
        decided "Outside 0 to 4095 the low twelve bits count, so 4096 clears every output and -1 sets every one.";
        pins {
            /// The packed value.
            input nNUM: INT;
            /// The bits; `dOT1` is the least significant.
            output dOT[1..=12]: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        for (bit, output) in self.dOT.iter_mut().enumerate() {
            output.set(self.nNUM >> bit & 1 != 0);
        }
    }
}
