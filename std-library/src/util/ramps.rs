use takt_base::math::canonical_f64;

use crate::block::auto::limit;
use crate::block::{Interval, Scan, duration_us};

/// The time since the last call as a fraction of the time base, which is one call if it is not given.
fn share_of_base(interval: &mut Interval, base_ms: i32, scan: &Scan) -> (u64, u64) {
    let elapsed_us = interval.lap_us(scan);
    if base_ms > 0 { (elapsed_us, duration_us(base_ms)) } else { (1, 1) }
}

block! {
    /// Limits how fast an integer rises and falls.
    RAMP_INT = 0x4050 {
        decided "OUT starts at 0. A negative rate counts as 0.";
        decided "Fractions of a step are carried over, so a slow ramp keeps its rate at any cycle.";
        pins {
            /// The value to reach.
            input IN: INT;
            /// The largest rise in one TIMEBASE.
            input ASCEND: INT;
            /// The largest fall in one TIMEBASE, as a positive number.
            input DESCEND: INT;
            /// The time that the rates refer to; zero means one call.
            input TIMEBASE: TIME;
            /// Stops the ramp. OUT stays as it is, and goes on from there afterwards.
            input RESET: BOOL;
            /// The limited value.
            output OUT: INT;
        }
        state { interval: Interval, carried: u64 }
    }
    fn step(&mut self, scan: &mut Scan) {
        let (elapsed, base) = share_of_base(&mut self.interval, self.TIMEBASE, scan);
        let rate = if self.IN > self.OUT { self.ASCEND } else { self.DESCEND };
        let rate = if self.RESET.get() { 0 } else { rate.max(0) as u64 };
        let credit = rate.saturating_mul(elapsed).saturating_add(self.carried % base);
        let step = (credit / base).min(u16::MAX.into()) as u16;
        self.OUT = limit(self.OUT.saturating_sub_unsigned(step), self.IN, self.OUT.saturating_add_unsigned(step));
        self.carried = if self.OUT == self.IN || rate == 0 { 0 } else { credit % base };
    }
}

block! {
    /// Limits how fast a real rises and falls.
    RAMP_REAL = 0x4060 {
        decided "OUT starts at 0. A negative rate counts as 0, and an IN that is not a number stops the ramp.";
        pins {
            /// The value to reach.
            input IN: REAL;
            /// The largest rise in one TIMEBASE.
            input ASCEND: REAL;
            /// The largest fall in one TIMEBASE, as a positive number.
            input DESCEND: REAL;
            /// The time that the rates refer to; zero means one call.
            input TIMEBASE: TIME;
            /// Stops the ramp. OUT stays as it is, and goes on from there afterwards.
            input RESET: BOOL;
            /// The limited value.
            output OUT: REAL;
        }
        state { interval: Interval, exact: f64 }
    }
    fn step(&mut self, scan: &mut Scan) {
        let (elapsed, base) = share_of_base(&mut self.interval, self.TIMEBASE, scan);
        if self.RESET.get() || self.IN.is_nan() || elapsed == 0 {
            return;
        }
        // A step may be too small for a REAL to show, so the ramp runs in an LREAL until someone writes OUT.
        let from = if self.exact as f32 == self.OUT { self.exact } else { self.OUT.into() };
        let step = |rate: f32| if rate > 0.0 { f64::from(rate) * elapsed as f64 / base as f64 } else { 0.0 };
        self.exact = canonical_f64(limit(from - step(self.DESCEND), self.IN.into(), from + step(self.ASCEND)));
        self.OUT = self.exact as f32;
    }
}
