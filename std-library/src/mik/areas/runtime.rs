//! What blocks know of the controller itself: why it started, and how its calendar has been set.

use bytemuck::{Pod, Zeroable};
use takt_base::Clock;

/// The state of the controller as a whole. It is never retained, so zeros mean that the program has just started.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Runtime {
    /// What the program has added to the host's calendar, up to and including the scan at `calendar_set_us`.
    old_offset_us: u64,
    /// The same for every later scan.
    offset_us: u64,
    calendar_set_us: u64,
    /// The uptime at which a block first asked about the start.
    start_us: u64,
    start_known: u32,
    power_on: u32,
}

impl Runtime {
    /// Called by the host before the first scan, when a device boots into a program that it already held or a run
    /// resumes from saved values. `DETECT` then pulses `PWR_ON` instead of `START`.
    pub fn note_power_on(&mut self) {
        self.power_on = 1;
    }

    pub(in crate::mik) fn is_power_on(&self) -> bool {
        self.power_on != 0
    }

    /// The uptime of the first scan that asked.
    pub(in crate::mik) fn start_us(&mut self, clock: &Clock) -> u64 {
        if self.start_known == 0 {
            (self.start_known, self.start_us) = (1, clock.uptime_us);
        }
        self.start_us
    }

    /// The host's calendar as the program has set it, in microseconds since 1970.
    pub(in crate::mik) fn calendar_us(&self, clock: &Clock) -> u64 {
        clock.calendar_us.wrapping_add(self.offset_us(clock))
    }

    /// Sets the calendar, which shows from the next scan.
    pub(in crate::mik) fn set_calendar_us(&mut self, calendar_us: u64, clock: &Clock) {
        self.old_offset_us = self.offset_us(clock);
        self.offset_us = calendar_us.wrapping_sub(clock.calendar_us);
        self.calendar_set_us = clock.uptime_us;
    }

    fn offset_us(&self, clock: &Clock) -> u64 {
        if clock.uptime_us == self.calendar_set_us { self.old_offset_us } else { self.offset_us }
    }
}
