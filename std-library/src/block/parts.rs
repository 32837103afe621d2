//! Small pieces of state that many blocks have.

use bytemuck::{Pod, Zeroable};

use super::Scan;

/// A BOOL in memory. Any byte but 0 reads as TRUE, and only 0 and 1 are written.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(transparent)]
pub struct Bool(u8);

impl Bool {
    #[inline(always)]
    pub fn get(self) -> bool {
        self.0 != 0
    }

    #[inline(always)]
    pub fn set(&mut self, value: bool) {
        self.0 = value.into();
    }

    /// Stores `value` and gives what was there.
    #[inline(always)]
    pub fn replace(&mut self, value: bool) -> bool {
        core::mem::replace(self, value.into()).get()
    }

    /// As the memory of an edge: stores `level` and tells whether it has risen.
    #[inline(always)]
    pub fn rises(&mut self, level: bool) -> bool {
        !self.replace(level) & level
    }

    /// As a flag that the block has run: true on the first call only.
    #[inline(always)]
    pub fn first_call(&mut self) -> bool {
        !self.replace(true)
    }
}

impl From<bool> for Bool {
    #[inline(always)]
    fn from(value: bool) -> Self {
        Self(value.into())
    }
}

/// The time between one call and the next. It holds the last call's uptime plus 1, so that 0 means never.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Interval(u64);

impl Interval {
    /// Whether `lap_us` has never been called.
    #[inline]
    pub fn is_first(self) -> bool {
        self.0 == 0
    }

    /// Microseconds since the last lap: 0 for the first, and when a restart has set the clock back.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn lap_us(&mut self, scan: &Scan) -> u64 {
        let now = scan.uptime_us().saturating_add(1);
        let last = core::mem::replace(&mut self.0, now);
        if last == 0 { 0 } else { now.saturating_sub(last) }
    }
}

/// The uptime at which something began.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Since(u64);

impl Since {
    #[inline(always)]
    pub fn restart(&mut self, scan: &Scan) {
        self.0 = scan.uptime_us();
    }

    /// A retained instance can meet a clock that has started afresh; the count then starts afresh too.
    #[inline]
    pub fn elapsed_us(&mut self, scan: &Scan) -> u64 {
        self.0 = self.0.min(scan.uptime_us());
        scan.uptime_us() - self.0
    }

    /// As a TIME, which stays at its largest value.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn elapsed_ms(&mut self, scan: &Scan) -> i32 {
        whole_ms(self.elapsed_us(scan))
    }

    /// As an LTIME, which stays at its largest value.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn elapsed_ns(&mut self, scan: &Scan) -> i64 {
        let us = self.elapsed_us(scan);
        if us > i64::MAX as u64 / 1000 { i64::MAX } else { us as i64 * 1000 }
    }
}

/// A TIME in microseconds. A negative one counts as 0.
#[inline]
pub(crate) fn duration_us(ms: i32) -> u64 {
    ms.max(0) as u64 * 1000
}

/// Microseconds as a TIME, rounded down and saturating.
#[cfg_attr(target_os = "none", inline(never))]
pub(crate) fn whole_ms(us: u64) -> i32 {
    if us >= 1000 << 31 {
        i32::MAX
    } else if cfg!(target_pointer_width = "64") {
        (us / 1000) as i32
    } else {
        divide_in_halves(us)
    }
}

/// A 64-bit division would cost a Cortex-M a kilobyte of code and hundreds of cycles.
#[inline]
fn divide_in_halves(us: u64) -> i32 {
    let (high, low) = ((us >> 16) as u32, us as u32 & 0xFFFF);
    (((high / 1000) << 16) + (((high % 1000) << 16) | low) / 1000) as i32
}

#[test]
fn dividing_in_halves_is_exact() {
    let mut random = fastrand::Rng::with_seed(1);
    for us in (0..100_000).map(|_| random.u64(..1000 << 31) >> random.u32(..41)).chain([(1000 << 31) - 1]) {
        assert_eq!(divide_in_halves(us) as u64, us / 1000);
    }
}
