use crate::block::{Bool, Scan};

block! {
    /// Rising edge: Q is TRUE for the one call in which CLK has risen.
    ///
    /// A first call with CLK TRUE is an edge.
    R_TRIG = 0x0030 {
        pins {
            /// The signal.
            input CLK: BOOL;
            /// It has risen.
            output Q: BOOL;
        }
        state { was_on: Bool }
    }
    fn step(&mut self, _: &mut Scan) {
        self.Q.set(self.was_on.rises(self.CLK.get()));
    }
}

block! {
    /// Falling edge: Q is TRUE for the one call in which CLK has fallen.
    ///
    /// A first call with CLK FALSE is an edge, as the standard defines it.
    F_TRIG = 0x0040 {
        pins {
            /// The signal.
            input CLK: BOOL;
            /// It has fallen.
            output Q: BOOL;
        }
        state { was_off: Bool }
    }
    fn step(&mut self, _: &mut Scan) {
        self.Q.set(self.was_off.rises(!self.CLK.get()));
    }
}

block! {
    /// A latch in which setting wins.
    SR = 0x0050 {
        pins {
            /// Sets.
            input S1: BOOL, alias "SET1";
            /// Resets.
            input R: BOOL, alias "RESET";
            /// The state.
            output Q1: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.Q1.set(self.S1.get() | (self.Q1.get() & !self.R.get()));
    }
}

block! {
    /// A latch in which resetting wins.
    RS = 0x0060 {
        pins {
            /// Sets.
            input S: BOOL, alias "SET";
            /// Resets.
            input R1: BOOL, alias "RESET1";
            /// The state.
            output Q1: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.Q1.set(!self.R1.get() & (self.Q1.get() | self.S.get()));
    }
}

block! {
    /// A semaphore: the first to claim it finds BUSY FALSE, and everyone after finds it TRUE until it is released.
    SEMA = 0x0070 {
        pins {
            /// Claims it. Wins over RELEASE.
            input CLAIM: BOOL;
            /// Releases it.
            input RELEASE: BOOL;
            /// It had been claimed before this call.
            output BUSY: BOOL;
        }
        state { claimed: Bool }
    }
    fn step(&mut self, _: &mut Scan) {
        self.BUSY.set(self.claimed.get() & (self.CLAIM.get() | !self.RELEASE.get()));
        self.claimed.set(self.BUSY.get() | self.CLAIM.get());
    }
}
