use core::f64::consts::TAU;

use bytemuck::{Pod, Zeroable};

use super::parts::{CENTISECOND_US, Watch};
use crate::block::{Interval, Scan, duration_us};

/// Periods that are TRUE first, each with the lengths that it began with.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Pulses {
    watch: Watch,
    period_us: u64,
    on_us: u64,
}

impl Pulses {
    /// The level, or `None` while a period is due and has no length.
    fn level(&mut self, period_ms: i32, on_us: u64, scan: &Scan) -> Option<bool> {
        if self.watch.every(self.period_us, scan).is_some() {
            (self.period_us, self.on_us) = (duration_us(period_ms), on_us);
        }
        (self.period_us > 0).then(|| self.watch.elapsed_us(scan) < self.on_us)
    }
}

block! {
    /// Pulse-width modulator.
    ///
    /// A period starts on the first call and whenever the last one has run out; VAL and T are read only then.
    /// Q is TRUE for the first VAL percent of it. With a T of zero or less Q holds.
    PWM = 0x1080 {
        decided "A VAL below 0 counts as 0 and one above 100 as 100, so a regulator can be wired straight to it.";
        pins {
            /// The duty, 0 to 100.
            input VAL: DINT, unit "%";
            /// The period.
            input T: TIME;
            /// The pulses.
            output Q: BOOL;
        }
        state { pulses: Pulses }
    }
    fn step(&mut self, scan: &mut Scan) {
        let on_us = self.T.max(0) as u64 * 10 * self.VAL.clamp(0, 100) as u64;
        if let Some(level) = self.pulses.level(self.T, on_us, scan) {
            self.Q.set(level);
        }
    }
}

/// Whether a period has just run out, or `None` if it has no length.
#[cfg_attr(target_os = "none", inline(never))]
fn has_run_out(watch: &mut Watch, period_ms: i32, scan: &Scan) -> Option<bool> {
    let elapsed = watch.every(duration_us(period_ms), scan);
    (period_ms > 0).then_some(matches!(elapsed, Some(1..)))
}

block! {
    /// Gives FALSE for one call in each period, and TRUE otherwise.
    ///
    /// The count starts on the first call. `RETURN WHEN tick.Q` runs the rest of a program once per period.
    /// With a T of zero or less Q holds.
    PULSE = 0x1090 {
        pins {
            /// The period.
            input T: TIME;
            /// FALSE on the call on which T has elapsed, which restarts the count.
            output Q: BOOL;
        }
        state { watch: Watch }
    }
    fn step(&mut self, scan: &mut Scan) {
        if let Some(due) = has_run_out(&mut self.watch, self.T, scan) {
            self.Q.set(!due);
        }
    }
}

block! {
    /// A square wave of period T, TRUE first.
    ///
    /// The TRUE part is half of T, rounded down to 10 ms. With a T of zero or less Q holds.
    GSQ = 0x10A0 {
        pins {
            /// The period, read at the start of each.
            input T: TIME;
            /// The wave.
            output Q: BOOL;
        }
        state { pulses: Pulses }
    }
    fn step(&mut self, scan: &mut Scan) {
        if let Some(level) = self.pulses.level(self.T, duration_us(self.T / 20 * 10), scan) {
            self.Q.set(level);
        }
    }
}

block! {
    /// A square wave of period 2 T, FALSE first.
    ///
    /// With a T of zero or less Q holds.
    GSQ1 = 0x10B0 {
        decided "The name. The manual calls both square waves GSQ.";
        pins {
            /// Half the period.
            input T: TIME;
            /// The wave.
            output Q: BOOL;
        }
        state { watch: Watch }
    }
    fn step(&mut self, scan: &mut Scan) {
        self.Q.set(self.Q.get() ^ (has_run_out(&mut self.watch, self.T, scan) == Some(true)));
    }
}

block! {
    /// A sawtooth that climbs from 0 to just below A in each period.
    ///
    /// With a T of zero or less, or an A below 2, Out holds.
    GTR = 0x10C0 {
        pins {
            /// The period.
            input T: TIME;
            /// The amplitude.
            input A: DINT;
            /// `A * elapsed / T`, rounded down.
            output Out: DINT;
        }
        state { watch: Watch }
    }
    fn step(&mut self, scan: &mut Scan) {
        if has_run_out(&mut self.watch, self.T, scan).is_some() && self.A >= 2 {
            let elapsed_ms = self.watch.elapsed_us(scan) / 1000;
            self.Out = (self.A as u64 * elapsed_ms / self.T as u64) as i32;
        }
    }
}

pins! {
    Waves {
        /// The sine, from -1 to 1.
        output F00: REAL;
        /// The same wave 90 degrees ahead.
        output F90: REAL;
    }
}

impl Waves {
    /// `phase` counts a whole turn as 2^64, so it wraps by itself and keeps its precision for ever.
    fn advance(&mut self, phase: &mut u64, turns: f64) {
        const HALF_TURN: f64 = (1_u64 << 63) as f64;
        if turns.is_finite() {
            let fraction = turns - turns as i64 as f64;
            *phase = phase.wrapping_add(((fraction * HALF_TURN) as i64 as u64) << 1);
            let angle = (*phase >> 32) as i32 as f32 * (TAU / (1_u64 << 32) as f64) as f32;
            (self.F00, self.F90) = (libm::sinf(angle), libm::cosf(angle));
        }
    }
}

block! {
    /// A sine wave, given its angular frequency.
    GsinW = 0x10D0 {
        decided "The wave comes from a phase that wraps, so its amplitude never drifts. The phase starts at 0.";
        pins {
            /// `2 * pi * f / 100` for a frequency f in hertz.
            input W: REAL, unit "rad/cs";
            group waves: Waves;
        }
        state { interval: Interval, phase: u64 }
    }
    fn step(&mut self, scan: &mut Scan) {
        let turns = f64::from(self.W) * self.interval.lap_us(scan) as f64 / (TAU * CENTISECOND_US as f64);
        self.waves.advance(&mut self.phase, turns);
    }
}

block! {
    /// A sine wave, given its period.
    ///
    /// The phase starts at 0. With a T of zero or less the outputs hold.
    GsinT = 0x10E0 {
        pins {
            /// The period.
            input T: TIME;
            group waves: Waves;
        }
        state { interval: Interval, phase: u64 }
    }
    fn step(&mut self, scan: &mut Scan) {
        self.waves.advance(&mut self.phase, self.interval.lap_us(scan) as f64 / duration_us(self.T) as f64);
    }
}
