//! Takes turns between a test and the project's ordinary programs, on virtual time.

use takt_base::{Clock, Engine, Fault};
use takt_lower::test::{Assertion, Harness, Progress};

#[derive(Clone, Copy)]
pub struct Pace {
    /// `None` if there are no ordinary programs to scan.
    pub cycle_us: Option<u64>,
    pub start: Clock,
    /// The most turns that the test and the programs may have between them.
    pub max_scans: u64,
}

pub enum Ending<'a> {
    Passed,
    Failed(&'a Assertion),
    Fault(Fault),
    /// It was still going after this many turns.
    Endless(u64),
}

/// Gives the time at which the test ended, and how.
pub fn drive<'a>(engine: &mut impl Engine, harness: &'a Harness, pace: Pace) -> (Clock, Ending<'a>) {
    let (mut wake_us, mut next_scan_us) = (0u64, pace.cycle_us.map_or(u64::MAX, |_| 0));
    let mut clock = pace.start;
    for _ in 0..pace.max_scans {
        // At a moment when both are due the test goes first, so a scan sees what was set for it.
        let is_tests_turn = wake_us <= next_scan_us;
        let now_us = wake_us.min(next_scan_us);
        clock = Clock {
            uptime_us: pace.start.uptime_us.wrapping_add(now_us),
            calendar_us: pace.start.calendar_us.wrapping_add(now_us),
        };
        harness.give_turn(engine.memory_mut(), is_tests_turn);
        if let Err(fault) = engine.scan(clock) {
            return (clock, Ending::Fault(fault));
        }
        if !is_tests_turn {
            next_scan_us = next_scan_us.saturating_add(pace.cycle_us.unwrap_or(0));
            continue;
        }
        match harness.progress(engine.memory()) {
            Progress::Waiting { ms } => wake_us = wake_us.saturating_add(ms.max(0) as u64 * 1000),
            Progress::Failed(assertion) => return (clock, Ending::Failed(assertion)),
            Progress::Passed => return (clock, Ending::Passed),
        }
    }
    (clock, Ending::Endless(pace.max_scans))
}
