//! The arithmetic and timekeeping that `Mik` blocks have in common.

use crate::block::{Bool, Interval, Scan, whole_ms};

/// A result held to the finite range. A NaN gives 0, so the blocks that use this never store one.
pub(super) fn saturate(x: f32) -> f32 {
    const INFINITY: u32 = f32::INFINITY.to_bits();
    // On the bits, because each comparison of reals is a call on a small controller.
    match x.abs().to_bits() {
        1..INFINITY => x,
        INFINITY => f32::from_bits(x.to_bits() - 1),
        _ => 0.0,
    }
}

/// `MIN(MAX(x, low), high)`, saturated. A limit that is not a number does not act.
pub(super) fn limit(low: f32, x: f32, high: f32) -> f32 {
    let x = saturate(x);
    let x = if x < low { low } else { x };
    saturate(if x > high { high } else { x })
}

/// For a setting whose negative values act as 0.
pub(super) fn not_negative(x: f32) -> f32 {
    if x > 0.0 { x } else { 0.0 }
}

/// A time parameter in seconds; a negative one acts as 0.
pub(super) fn seconds(time_ms: i32) -> f32 {
    time_ms.max(0) as f32 / 1000.0
}

/// One step of a first-order lag from `value` towards `input`, by backward Euler, which is stable at any cycle.
pub(super) fn lag(value: f32, input: f32, time_constant_ms: i32, lap: Lap) -> f32 {
    if time_constant_ms <= 0 {
        return saturate(input);
    }
    saturate(value + (input - value) * lap.seconds / (seconds(time_constant_ms) + lap.seconds))
}

/// The index of a numbered pin, with the number held to `1..=count`.
pub(super) fn nearest_index(number: i16, count: usize) -> usize {
    (number.max(1) as usize).min(count) - 1
}

/// The first `count` of a run of pins: at least one, and at most all.
pub(super) fn in_use<T>(pins: &[T], count: i16) -> &[T] {
    &pins[..=nearest_index(count, pins.len())]
}

/// The element with this number, counting from 1.
pub(super) fn numbered<T>(items: &[T], number: impl Into<i32>) -> Option<&T> {
    items.get((number.into() as usize).wrapping_sub(1))
}

pub(super) fn numbered_mut<T>(items: &mut [T], number: impl Into<i32>) -> Option<&mut T> {
    items.get_mut((number.into() as usize).wrapping_sub(1))
}

/// The time since an instance's previous call.
#[derive(Clone, Copy)]
pub(super) struct Lap {
    pub seconds: f32,
    /// Whole milliseconds. What is left over goes into later laps, so timers do not drift at any cycle.
    pub ms: i32,
    pub is_first: bool,
}

impl Lap {
    /// An elapsed time with this lap added. It stays at the largest TIME.
    pub fn after(self, elapsed_ms: i32) -> i32 {
        elapsed_ms.max(0).saturating_add(self.ms)
    }
}

padded_struct! {
    Timebase {
        interval: Interval,
        spare_us: u16,
    }
}

impl Timebase {
    #[inline(never)]
    pub(super) fn lap(&mut self, scan: &Scan) -> Lap {
        let is_first = self.interval.is_first();
        let lap_us = self.interval.lap_us(scan);
        let uncounted_us = lap_us.saturating_add(self.spare_us.into());
        let ms = whole_ms(uncounted_us);
        self.spare_us = (uncounted_us - ms as u64 * 1000).min(999) as u16;
        Lap { seconds: lap_us as f32 / 1e6, ms, is_first }
    }
}

padded_struct! {
    Steadiness {
        held_ms: i32,
        level: Bool,
    }
}

impl Steadiness {
    /// Whether a signal has kept its present level for this long, counting from the call that first saw that level.
    pub(super) fn has_lasted(&mut self, level: bool, time_ms: i32, lap: Lap) -> bool {
        self.held_ms = if self.level.replace(level) == level { lap.after(self.held_ms) } else { 0 };
        self.held_ms >= time_ms
    }
}

/// A flag with hysteresis: it changes only when told to, and setting wins.
pub(super) fn latch(flag: &mut Bool, set: bool, clear: bool) {
    flag.set(set || (flag.get() && !clear));
}
