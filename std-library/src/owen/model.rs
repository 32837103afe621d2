//! A record of a relay experiment, and the lag-plus-dead-time model that explains it best.
//!
//! The classical relay formulas read a period and a peak. Noise spoils the peak, a one-sided actuator skews the period,
//! and neither tells the lag, which the integral time should match. A least-squares fit of the whole record has none of
//! these troubles.

use bytemuck::{Pod, Zeroable};
use takt_base::math::canonical_f32;

const SLOTS: usize = 64;
/// Two and a half oscillations.
pub(super) const MOVES: usize = 5;

/// The actuator runs from one position to another at a steady speed, and stays there until the next move.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Move {
    pub from: f32,
    pub to: f32,
    pub travel_s: f32,
    /// The time until the next move, or until now.
    pub lasted_s: f32,
}

impl Move {
    /// The share of its travel that the actuator has behind it.
    fn progress(&self, time_s: f32) -> f32 {
        if time_s < self.travel_s { time_s / self.travel_s } else { 1.0 }
    }

    pub fn end(&self) -> f32 {
        self.from + (self.to - self.from) * self.progress(self.lasted_s)
    }

    /// Of the position, from the move's start.
    fn integral(&self, time_s: f32) -> f32 {
        let shortfall_s = time_s.min(self.travel_s) * (1.0 - self.progress(time_s) / 2.0);
        self.to * time_s - (self.to - self.from) * shortfall_s
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Record {
    /// The plant's input.
    pub moves: [Move; MOVES],
    /// Its output, over equal slots of time. When they are all full they double in length.
    means: [f32; SLOTS],
    full_slots: u32,
    slot_cs: u32,
    /// Of the slot after the full ones.
    filled_cs: u32,
}

/// `slope of the output = gain * input(t - dead_s) - decay * output + a constant`
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Model {
    pub dead_s: f32,
    /// Per second. 0 stands for no model.
    pub gain: f32,
    /// One over the lag.
    pub decay: f32,
    /// The sum of the squares that it leaves unexplained.
    pub misfit: f32,
}

impl Record {
    pub fn add(&mut self, output: f32, dt_cs: u16) {
        let mut left = u32::from(dt_cs);
        if self.slot_cs == 0 {
            self.slot_cs = left;
        }
        while left > 0 {
            let Some(mean) = self.means.get_mut(self.full_slots as usize) else {
                self.compress();
                continue;
            };
            let taken = left.min(self.slot_cs.saturating_sub(self.filled_cs));
            let so_far = if self.filled_cs == 0 { 0.0 } else { *mean };
            *mean = canonical_f32(so_far + output * (taken as f32 / self.slot_cs as f32));
            (left, self.filled_cs) = (left - taken, self.filled_cs + taken);
            if self.filled_cs >= self.slot_cs {
                (self.full_slots, self.filled_cs) = (self.full_slots + 1, 0);
            }
        }
    }

    fn compress(&mut self) {
        for at in 0..SLOTS / 2 {
            self.means[at] = canonical_f32((self.means[2 * at] + self.means[2 * at + 1]) / 2.0);
        }
        (self.full_slots, self.slot_cs) = (SLOTS as u32 / 2, self.slot_cs.saturating_mul(2));
    }

    /// The best model with this dead time. Every candidate is judged on the slots after the `longest_dead_s`.
    ///
    /// Integrating the model's equation makes it linear in its unknowns, and averages the noise instead of
    /// differentiating it: `output = a + b * t + gain * ∫input - decay * ∫output`.
    pub fn fit(&self, dead_s: f32, longest_dead_s: f32) -> Model {
        let slot_s = self.slot_cs as f32 / 100.0;
        let (mut products, mut output_integral) = ([[0.0; 5]; 5], 0.0);
        for (at, &output) in self.means.iter().enumerate().take(self.full_slots as usize) {
            let time_s = (at as f32 + 0.5) * slot_s;
            if at as f32 * slot_s >= longest_dead_s {
                // The output is a mean over the slot, so this must be too: Gauss's rule with two points.
                let [early, late] = [-0.2887, 0.2887].map(|node| self.input_integral(time_s + node * slot_s - dead_s));
                let terms = [1.0, time_s, (early + late) / 2.0, -(output_integral + output * slot_s / 2.0), output];
                for (first, row) in products.iter_mut().enumerate() {
                    (first..5).for_each(|second| row[second] += f64::from(terms[first]) * f64::from(terms[second]));
                }
            }
            output_integral += output * slot_s;
        }
        // Gaussian elimination of the normal equations, of which only the upper triangle is kept.
        for pivot in 0..3 {
            let pivots = products[pivot];
            for (first, row) in products.iter_mut().enumerate().skip(pivot + 1) {
                (first..5).for_each(|second| row[second] -= pivots[first] * pivots[second] / pivots[pivot]);
            }
        }
        let [_, _, input, output, rest] = products;
        // A plant that seems to run away by itself is taken for a pure integrator.
        let decay = if output[4] > 0.0 { output[4] / output[3] } else { 0.0 };
        let gain = (input[4] - input[3] * decay) / input[2];
        Model { dead_s, gain: gain as f32, decay: decay as f32, misfit: (rest[4] - decay * output[4]) as f32 }
    }

    #[inline(never)]
    fn input_integral(&self, mut time_s: f32) -> f32 {
        let mut sum = 0.0;
        for step in &self.moves {
            if time_s > 0.0 {
                sum += step.integral(time_s.min(step.lasted_s));
                time_s -= step.lasted_s;
            }
        }
        sum
    }
}
