use std::sync::atomic::{AtomicBool, Ordering};

use takt_base::Clock;
use takt_symbols::{Setting, Variable};

use crate::table::Change;
use crate::{Stop, Table};

/// When the scans of a run happen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timing {
    pub cycle_us: u64,
    pub scans: u64,
    /// What scan 0 sees.
    pub start: Clock,
}

impl Timing {
    /// The time from the start of the run to a scan.
    #[inline]
    pub fn elapsed_us(&self, scan: u64) -> u64 {
        scan.wrapping_mul(self.cycle_us)
    }

    #[inline]
    pub fn clock(&self, scan: u64) -> Clock {
        let elapsed = self.elapsed_us(scan);
        Clock {
            uptime_us: self.start.uptime_us.wrapping_add(elapsed),
            calendar_us: self.start.calendar_us.wrapping_add(elapsed),
        }
    }
}

/// The clock and the writes of each scan. It never looks at the program's memory, so a target may read ahead.
pub struct Script<'a> {
    timing: Timing,
    interrupt: &'a AtomicBool,
    /// The presets, until scan 0 is over; then the value that each column of the table holds.
    writes: Vec<(Variable, Setting)>,
    presets: usize,
    /// Each column, and its place among the writes that follow the presets, once it has a value.
    columns: Vec<(Variable, Option<usize>)>,
    changes: std::iter::Peekable<std::vec::IntoIter<Change>>,
    /// The first scan at which `writes` may need to change.
    next_change: u64,
}

impl<'a> Script<'a> {
    /// The presets are written once, before the first scan. The run stops early once `interrupt` is set.
    pub fn new(timing: Timing, presets: Vec<(Variable, Setting)>, table: Table, interrupt: &'a AtomicBool) -> Self {
        let columns = table.variables.into_iter().map(|variable| (variable, None)).collect();
        let changes = table.changes.into_iter().peekable();
        Self { timing, interrupt, presets: presets.len(), writes: presets, columns, changes, next_change: 0 }
    }

    pub fn timing(&self) -> Timing {
        self.timing
    }

    /// Moves on to a scan and gives its clock. Call it for every scan, in order.
    #[inline]
    pub fn begin(&mut self, scan: u64) -> Result<Clock, Stop> {
        if self.interrupt.load(Ordering::Relaxed) {
            return Err(Stop::Interrupted { scan });
        }
        if scan >= self.next_change {
            self.advance(scan);
        }
        Ok(self.timing.clock(scan))
    }

    /// What to write, in order, before the scan that has begun. A table's value is written again before every scan,
    /// as a physical input would be.
    #[inline]
    pub fn writes(&self) -> &[(Variable, Setting)] {
        &self.writes
    }

    fn advance(&mut self, scan: u64) {
        if scan > 0 {
            self.writes.drain(..std::mem::take(&mut self.presets));
        }
        while let Some(Change { column, setting, .. }) = self.changes.next_if(|change| change.scan <= scan) {
            match &mut self.columns[column] {
                (_, Some(place)) => self.writes[self.presets + *place].1 = setting,
                (variable, place) => {
                    *place = Some(self.writes.len() - self.presets);
                    self.writes.push((variable.clone(), setting));
                }
            }
        }
        self.next_change = if scan == 0 { 1 } else { self.changes.peek().map_or(u64::MAX, |change| change.scan) };
    }
}
