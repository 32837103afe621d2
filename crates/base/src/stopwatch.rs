use bytemuck::{Pod, Zeroable};

/// The memory of a `TIMER` variable. All zeros is stopped at zero.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Stopwatch {
    /// Stopped, the reading in microseconds; running, the reading minus the uptime.
    pub base_us: i64,
    /// Zero when stopped.
    pub running: u64,
}

impl Stopwatch {
    /// The reading as a TIME. It stays at the largest TIME, since a wrapped one would pass for a short wait.
    pub fn read_ms(&self, uptime_us: u64) -> i32 {
        let reading_us = self.base_us.wrapping_add(self.elapsing(uptime_us));
        (reading_us / 1000).clamp(i32::MIN.into(), i32::MAX.into()) as i32
    }

    /// Sets the reading, and neither starts nor stops it.
    pub fn set_ms(&mut self, reading_ms: i32, uptime_us: u64) {
        self.base_us = (i64::from(reading_ms) * 1000).wrapping_sub(self.elapsing(uptime_us));
    }

    fn elapsing(&self, uptime_us: u64) -> i64 {
        if self.running == 0 { 0 } else { uptime_us as i64 }
    }
}
