use crate::block::{Bool, Scan, Since};

block! {
    /// On delay: Q rises once IN has been TRUE for PT.
    TON = 0x0000 {
        pins {
            /// Starts the delay as it rises.
            input IN: BOOL;
            /// The delay.
            input PT: TIME;
            /// The delay has run out.
            output Q: BOOL;
            /// The time so far, up to PT.
            output ET: TIME;
        }
        state { start: Since, was_on: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        if self.was_on.rises(self.IN.get()) {
            self.start.restart(scan);
        }
        let elapsed = if self.IN.get() { self.start.elapsed_ms(scan) } else { 0 };
        self.Q.set(self.IN.get() && elapsed >= self.PT);
        self.ET = elapsed.min(self.PT.max(0));
    }
}

#[test]
fn ton_delays_the_rise_only() {
    assert_eq!(crate::testing::Rig::new("TON").set("PT", 20).wave(&[("IN", "0110111100")], "Q"), "0000001100");
}
