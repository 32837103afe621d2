use crate::block::{Bool, Scan, Since};

block! {
    /// Detects any change of a signal.
    Front = 0x1160 {
        pins {
            /// The signal. TRUE on the first call is a change.
            input IN: BOOL;
            /// TRUE for the one call in which IN has changed.
            output Q: BOOL;
        }
        state { was_on: Bool }
    }
    fn step(&mut self, _: &mut Scan) {
        self.Q.set(self.was_on.replace(self.IN.get()) != self.IN.get());
    }
}

block! {
    /// Gives TRUE.
    SET = 0x1170 {
        pins {
            /// Always TRUE.
            output Variable: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.Variable.set(true);
    }
}

block! {
    /// Gives FALSE.
    RESET = 0x1180 {
        pins {
            /// Always FALSE.
            output Variable: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.Variable.set(false);
    }
}

block! {
    /// A D flip-flop: a rise of C copies D to Q.
    TRIG1 = 0x1190 {
        pins {
            /// The data.
            input D: BOOL;
            /// The clock.
            input C: BOOL;
            /// The stored value.
            output Q: BOOL;
        }
        state { clock_was_on: Bool }
    }
    fn step(&mut self, _: &mut Scan) {
        if self.clock_was_on.rises(self.C.get()) {
            self.Q.set(self.D.get());
        }
    }
}

block! {
    /// A latch that closes as C rises.
    TRIG2 = 0x11A0 {
        decided "Q follows D while C is FALSE and on the call in which C rises, and holds while C stays TRUE.";
        pins {
            /// The data.
            input D: BOOL;
            /// Closes the latch.
            input C: BOOL;
            /// The latched value.
            output Q: BOOL;
        }
        state { was_closed: Bool }
    }
    fn step(&mut self, _: &mut Scan) {
        if !(self.was_closed.replace(self.C.get()) & self.C.get()) {
            self.Q.set(self.D.get());
        }
    }
}

block! {
    /// A D flip-flop with set and reset inputs, which act when they are FALSE.
    ///
    /// R wins over S, and S over the clock.
    TRIG3 = 0x11B0 {
        pins {
            /// FALSE sets Q.
            input S: BOOL = true;
            /// The data.
            input D: BOOL;
            /// Copies D to Q as it rises.
            input C: BOOL;
            /// FALSE clears Q.
            input R: BOOL = true;
            /// The stored value.
            output Q: BOOL;
        }
        state { clock_was_on: Bool }
    }
    fn step(&mut self, _: &mut Scan) {
        let clocked = if self.clock_was_on.rises(self.C.get()) { self.D } else { self.Q };
        self.Q.set((clocked.get() | !self.S.get()) & self.R.get());
    }
}

block! {
    /// An RS flip-flop in which R wins.
    TRIG4 = 0x11C0 {
        decided "With neither input Q holds. The manual's table shows only the state at the start.";
        pins {
            /// Sets Q.
            input S: BOOL;
            /// Clears Q.
            input R: BOOL;
            /// The state.
            output Q: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.Q.set((self.Q.get() | self.S.get()) & !self.R.get());
    }
}

block! {
    /// A register of eight bits: a rise of C copies them all.
    REG1 = 0x11D0 {
        pins {
            /// The data.
            input D[0..=7]: BOOL;
            /// The clock.
            input C: BOOL;
            /// The stored values.
            output Q[0..=7]: BOOL;
        }
        state { clock_was_on: Bool }
    }
    fn step(&mut self, _: &mut Scan) {
        if self.clock_was_on.rises(self.C.get()) {
            self.Q.iter_mut().zip(&self.D).for_each(|(stored, bit)| stored.set(bit.get()));
        }
    }
}

block! {
    /// Suppresses the bounce of a contact.
    ///
    /// Out starts at Inp. After that it takes Inp's value once Inp has not changed for T.
    Hyst = 0x11E0 {
        pins {
            /// The contact.
            input Inp: BOOL;
            /// How long it must be still.
            input T: TIME;
            /// The clean signal.
            output Out: BOOL;
        }
        state { was_on: Bool, started: Bool, still: Since }
    }
    fn step(&mut self, scan: &mut Scan) {
        if self.was_on.replace(self.Inp.get()) != self.Inp.get() {
            self.still.restart(scan);
        }
        if self.started.first_call() || self.still.elapsed_ms(scan) >= self.T {
            self.Out.set(self.Inp.get());
        }
    }
}

block! {
    /// Compares a selector with three values, to branch on the results.
    CASE_3 = 0x11F0 {
        decided "The names of the pins.";
        pins {
            /// The selector.
            input SW: DINT;
            /// The values.
            input S[1..=3]: DINT;
            /// SW equals the value with this number.
            output O[1..=3]: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.O = self.S.map(|value| (value == self.SW).into());
    }
}
