/// Absolute deadlines, a cycle apart. One that cannot be met is dropped, so scans neither drift nor bunch.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Schedule {
    pub deadline_us: u64,
    pub cycle_us: u64,
}

impl Schedule {
    /// Moves to the last deadline that has come, and gives the number dropped on the way.
    pub fn catch_up(&mut self, now_us: u64) -> u64 {
        let dropped = now_us.saturating_sub(self.deadline_us) / self.cycle_us.max(1);
        self.deadline_us += dropped * self.cycle_us.max(1);
        dropped
    }

    /// After a scan, moves to the first deadline that has not passed, and gives the number that the scan ran over.
    pub fn advance(&mut self, now_us: u64) -> u64 {
        let dropped = self.catch_up(now_us.saturating_sub(1));
        self.deadline_us = self.deadline_us.saturating_add(self.cycle_us.max(1));
        dropped
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_late_scan_keeps_its_deadline_and_the_next() {
        let mut schedule = Schedule { deadline_us: 1000, cycle_us: 100 };
        assert_eq!((schedule.catch_up(1070), schedule.deadline_us), (0, 1000));
        assert_eq!((schedule.advance(1100), schedule.deadline_us), (0, 1100));
    }

    #[test]
    fn missed_deadlines_are_counted_and_dropped() {
        let mut schedule = Schedule { deadline_us: 1000, cycle_us: 100 };
        assert_eq!((schedule.catch_up(1350), schedule.deadline_us), (3, 1300));
        assert_eq!((schedule.advance(1501), schedule.deadline_us), (2, 1600));
    }
}
