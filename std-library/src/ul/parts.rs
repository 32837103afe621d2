//! The state that several UltraLogik blocks are built from.

use bytemuck::{Pod, Zeroable};
use takt_base::math::canonical_f32;

use crate::block::{Scan, duration_us};

pub(super) const CENTISECOND_US: u64 = 10_000;

pub(super) fn centiseconds(us: u64) -> f32 {
    us as f32 / CENTISECOND_US as f32
}

/// Counts from its last start. It holds that uptime plus 1, so that 0 means never started.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Watch(u64);

impl Watch {
    #[inline]
    pub fn is_started(self) -> bool {
        self.0 != 0
    }

    #[inline]
    pub fn restart(&mut self, scan: &Scan) {
        self.0 = scan.uptime_us().wrapping_add(1);
    }

    /// 0 if it has never been started. A retained one that meets a fresh clock counts afresh.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn elapsed_us(&mut self, scan: &Scan) -> u64 {
        let now = scan.uptime_us().wrapping_add(1);
        self.0 = self.0.min(now);
        if self.is_started() { now - self.0 } else { 0 }
    }

    /// Restarts and gives the time since the last start, if that is at least `period_us`. The first call gives 0.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn every(&mut self, period_us: u64, scan: &Scan) -> Option<u64> {
        let elapsed = self.elapsed_us(scan);
        (!self.is_started() || elapsed >= period_us).then(|| {
            self.restart(scan);
            elapsed
        })
    }

    /// The centiseconds since the last sample, if it is time for another. The first call gives 0.
    fn sample(&mut self, scan: &Scan) -> Option<f32> {
        self.every(CENTISECOND_US, scan).map(centiseconds)
    }
}

/// Integrates by trapezoids.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Integrator {
    watch: Watch,
    previous: f32,
    _padding: u32,
}

impl Integrator {
    /// `sum` with the area since the last sample, if it is time for another.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn add(&mut self, sum: f32, input: f32, scan: &Scan) -> f32 {
        let Some(dt) = self.watch.sample(scan) else { return sum };
        let previous = core::mem::replace(&mut self.previous, canonical_f32(input));
        canonical_f32(sum + (input + previous) / 2.0 * dt)
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Differentiator {
    watch: Watch,
    previous: f32,
    slope: f32,
}

impl Differentiator {
    /// The change per centisecond over the last whole period.
    pub fn slope(&mut self, input: f32, period_ms: i32, scan: &Scan) -> f32 {
        if let Some(elapsed) = self.watch.every(duration_us(period_ms).max(CENTISECOND_US), scan) {
            if elapsed > 0 {
                self.slope = canonical_f32((input - self.previous) / centiseconds(elapsed));
            }
            self.previous = input;
        }
        self.slope
    }
}

/// A first-order lag that starts at its input.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Lag {
    watch: Watch,
    value: f32,
    _padding: u32,
}

impl Lag {
    /// `None` for a negative time constant.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn follow(&mut self, input: f32, constant_ms: i32, scan: &Scan) -> Option<f32> {
        let first = !self.watch.is_started();
        if let Some(dt) = self.watch.sample(scan) {
            let divisor = constant_ms as f32 / 10.0 / dt + 1.0;
            if first || constant_ms >= 0 {
                self.value = canonical_f32(if first { input } else { self.value + (input - self.value) / divisor });
            }
        }
        (constant_ms >= 0).then_some(self.value)
    }
}
