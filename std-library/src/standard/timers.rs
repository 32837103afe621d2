//! The optimiser has its own form of TON, TOF and TP, which a test holds equal to these.

use crate::block::{Bool, Scan, Since};

macro_rules! timers {
    ($ty:ident, $elapsed:ident: $on:ident $on_number:literal $on_alias:literal,
     $off:ident $off_number:literal $off_alias:literal, $pulse:ident $pulse_number:literal $pulse_alias:literal) => {
        block! {
            /// On delay: Q rises once IN has been TRUE for PT, and falls with IN.
            ///
            /// The time counts from the call in which IN rises. Once Q is TRUE, a change of PT has no effect.
            $on = $on_number {
                also $on_alias;
                decided "With a PT of zero or less, Q rises in the same call as IN.";
                pins {
                    /// Starts the delay as it rises.
                    input IN: BOOL;
                    /// The delay.
                    input PT: $ty;
                    /// The delay has run out.
                    output Q: BOOL;
                    /// The time so far, up to PT; zero while IN is FALSE.
                    output ET: $ty;
                }
                state { start: Since, was_on: Bool }
            }
            fn step(&mut self, scan: &mut Scan) {
                let was_on = self.was_on.replace(self.IN.get());
                if !self.IN.get() {
                    self.Q.set(false);
                    self.ET = 0;
                } else if !was_on {
                    self.start.restart(scan);
                    self.Q.set(self.PT <= 0);
                } else if !self.Q.get() {
                    self.ET = self.start.$elapsed(scan).min(self.PT.max(0));
                    self.Q.set(self.ET >= self.PT);
                }
            }
        }

        block! {
            /// Off delay: Q rises with IN, and falls once IN has been FALSE for PT.
            ///
            /// The time counts from the call in which IN falls.
            $off = $off_number {
                also $off_alias;
                decided "With a PT of zero or less, Q falls in the same call as IN.";
                pins {
                    /// Starts the delay as it falls.
                    input IN: BOOL;
                    /// The delay.
                    input PT: $ty;
                    /// IN is TRUE, or the delay is running.
                    output Q: BOOL;
                    /// The time so far, up to PT; zero while IN is TRUE.
                    output ET: $ty;
                }
                state { start: Since, was_on: Bool }
            }
            fn step(&mut self, scan: &mut Scan) {
                let was_on = self.was_on.replace(self.IN.get());
                if self.IN.get() {
                    self.Q.set(true);
                    self.ET = 0;
                } else if was_on {
                    self.start.restart(scan);
                    self.Q.set(self.PT > 0);
                } else if self.Q.get() {
                    self.ET = self.start.$elapsed(scan).min(self.PT.max(0));
                    self.Q.set(self.ET < self.PT);
                }
            }
        }

        block! {
            /// Pulse: a rise of IN makes Q TRUE for PT.
            ///
            /// IN can neither end nor lengthen a pulse that is running.
            $pulse = $pulse_number {
                also $pulse_alias;
                decided "With a PT of zero or less there is no pulse.";
                pins {
                    /// Starts the pulse as it rises.
                    input IN: BOOL;
                    /// The length of the pulse.
                    input PT: $ty;
                    /// The pulse.
                    output Q: BOOL;
                    /// The time so far. After the pulse it stays at PT until IN is FALSE.
                    output ET: $ty;
                }
                state { start: Since, was_on: Bool }
            }
            fn step(&mut self, scan: &mut Scan) {
                let rises = self.was_on.rises(self.IN.get());
                if self.Q.get() {
                    self.ET = self.start.$elapsed(scan).min(self.PT.max(0));
                    self.Q.set(self.ET < self.PT);
                } else if rises {
                    self.start.restart(scan);
                    self.Q.set(self.PT > 0);
                }
                if !self.Q.get() && !self.IN.get() {
                    self.ET = 0;
                }
            }
        }
    };
}

timers!(TIME, elapsed_ms: TON 0x0000 "TON_TIME", TOF 0x0010 "TOF_TIME", TP 0x0020 "TP_TIME");
#[cfg(feature = "wide")]
timers!(LTIME, elapsed_ns: LTON 0x0170 "TON_LTIME", LTOF 0x0180 "TOF_LTIME", LTP 0x0190 "TP_LTIME");
