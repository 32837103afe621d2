use crate::block::{Bool, Interval, Scan};

block! {
    /// A clock that runs on from a preset date and time.
    RTC = 0x01A0 {
        decided "While IN is FALSE, CDT is `DT#1970-01-01-00:00:00`, as in CODESYS.";
        pins {
            /// Sets the clock to PDT as it rises, and keeps it running.
            input IN: BOOL, alias "EN";
            /// The preset.
            input PDT: DT;
            /// The clock is running.
            output Q: BOOL;
            /// The current date and time.
            output CDT: DT;
        }
        state { interval: Interval, now_us: u64, was_on: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        self.now_us = self.now_us.wrapping_add(self.interval.lap_us(scan));
        if self.was_on.rises(self.IN.get()) {
            self.now_us = u64::from(self.PDT) * 1_000_000;
        }
        self.Q.set(self.IN.get());
        self.CDT = if self.IN.get() { (self.now_us / 1_000_000) as u32 } else { 0 };
    }
}
