//! The optimiser has its own form of the counters, which a test holds equal to these.

use crate::block::{Bool, Scan};

macro_rules! counters {
    ($ty:ident: $up:ident $up_number:literal $($up_alias:literal)?,
     $down:ident $down_number:literal $($down_alias:literal)?,
     $both:ident $both_number:literal $($both_alias:literal)?) => {
        block! {
            /// Counts the rises of CU upwards.
            ///
            /// The count goes on past PV, and stops at the largest value of its type.
            $up = $up_number {
                $(also $up_alias;)?
                pins {
                    /// Counts one as it rises.
                    input CU: BOOL;
                    /// Holds the count at 0.
                    input R: BOOL, alias "RESET";
                    /// The count at which Q rises.
                    input PV: $ty;
                    /// CV is at least PV.
                    output Q: BOOL;
                    /// The count.
                    output CV: $ty;
                }
                state { was_up: Bool }
            }
            fn step(&mut self, _: &mut Scan) {
                let up = self.was_up.rises(self.CU.get());
                self.CV = if self.R.get() { 0 } else { self.CV.saturating_add(up.into()) };
                self.Q.set(self.CV >= self.PV);
            }
        }

        block! {
            /// Counts the rises of CD downwards.
            ///
            /// The count stops at the least value of its type, so a signed one goes on below 0.
            $down = $down_number {
                $(also $down_alias;)?
                pins {
                    /// Counts one as it rises.
                    input CD: BOOL;
                    /// Holds the count at PV.
                    input LD: BOOL, alias "LOAD";
                    /// The count to start from.
                    input PV: $ty;
                    /// CV is 0 or less.
                    output Q: BOOL;
                    /// The count.
                    output CV: $ty;
                }
                state { was_down: Bool }
            }
            fn step(&mut self, _: &mut Scan) {
                let down = self.was_down.rises(self.CD.get());
                self.CV = if self.LD.get() { self.PV } else { self.CV.saturating_sub(down.into()) };
                self.Q.set(self.CV < 1);
            }
        }

        block! {
            /// Counts the rises of CU upwards and those of CD downwards.
            ///
            /// Two rises in one call cancel out. The count stops at the limits of its type.
            $both = $both_number {
                $(also $both_alias;)?
                pins {
                    /// Counts one up as it rises.
                    input CU: BOOL;
                    /// Counts one down as it rises.
                    input CD: BOOL;
                    /// Holds the count at 0. Wins over LD.
                    input R: BOOL, alias "RESET";
                    /// Holds the count at PV.
                    input LD: BOOL, alias "LOAD";
                    /// The count to load, and that at which QU rises.
                    input PV: $ty;
                    /// CV is at least PV.
                    output QU: BOOL;
                    /// CV is 0 or less.
                    output QD: BOOL;
                    /// The count.
                    output CV: $ty;
                }
                state { was_up: Bool, was_down: Bool }
            }
            fn step(&mut self, _: &mut Scan) {
                self.CV = match (self.was_up.rises(self.CU.get()), self.was_down.rises(self.CD.get())) {
                    _ if self.R.get() => 0,
                    _ if self.LD.get() => self.PV,
                    (true, false) => self.CV.saturating_add(1),
                    (false, true) => self.CV.saturating_sub(1),
                    _ => self.CV,
                };
                self.QU.set(self.CV >= self.PV);
                self.QD.set(self.CV < 1);
            }
        }
    };
}

counters!(INT: CTU 0x0080 "CTU_INT", CTD 0x0090 "CTD_INT", CTUD 0x00A0 "CTUD_INT");
counters!(DINT: CTU_DINT 0x00B0, CTD_DINT 0x00C0, CTUD_DINT 0x00D0);
counters!(UDINT: CTU_UDINT 0x00E0, CTD_UDINT 0x00F0, CTUD_UDINT 0x0100);
#[cfg(feature = "wide")]
counters!(LINT: CTU_LINT 0x0110, CTD_LINT 0x0120, CTUD_LINT 0x0130);
#[cfg(feature = "wide")]
counters!(ULINT: CTU_ULINT 0x0140, CTD_ULINT 0x0150, CTUD_ULINT 0x0160);
