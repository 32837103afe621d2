//! The relay experiment that both autotuners run, and the rule that turns its result into a tuning.

use bytemuck::{Pod, Zeroable};
use takt_base::math::canonical_f32;

use super::model::{MOVES, Model, Move, Record};
use super::regulators::Tuning;
use crate::block::auto::limit;

/// The record runs from the first switch to this one.
const SWITCHES: u32 = MOVES as u32 + 1;
/// The dead times that are tried, one on each call so that no scan takes long.
const CANDIDATES: u32 = COARSE_CANDIDATES + 10;
/// These are evenly spaced. The others lie on each side of the best so far, ever closer.
const COARSE_CANDIDATES: u32 = 16;
/// The relay waits for this many measurements, to learn how noisy they are.
const FIRST_SAMPLES: u32 = 8;
/// Two hours.
const PATIENCE_CS: u32 = 720_000;

/// What an autotuner's pins ask for.
pub(super) struct Relay {
    /// The two outputs.
    pub levels: [f32; 2],
    /// The output before the experiment.
    pub rest: f32,
    /// The actuator is taken to do nothing more below this output.
    pub floor: f32,
    pub stroke_s: f32,
    pub amplitude: f32,
}

pub(super) enum Outcome {
    Running,
    NoOscillation,
    /// With the mean power that held the plant at its setpoint.
    Tuned(Tuning, f32),
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Experiment {
    record: Record,
    best: Model,
    candidates: u32,
    samples: u32,
    switches: u32,
    /// 1 while the relay gives the higher output.
    side: u32,
    /// What the actuator is taken to be doing.
    latest: Move,
    /// The last two measurements, the latest first.
    recent: [f32; 2],
    /// The record counts from this value, to keep its precision.
    origin: f32,
    /// The standard deviation of the measurement.
    noise: f32,
    /// The least distance to the next switch that the plant has reached, and for how long that has stood.
    nearest: f32,
    stuck_cs: u32,
    stay_cs: u32,
}

impl Experiment {
    pub(super) fn begin(&mut self, value: f32, setpoint: f32, relay: &Relay) {
        bytemuck::write_zeroes(self);
        (self.side, self.origin) = ((value <= setpoint).into(), setpoint);
        (self.recent, self.nearest) = ([value; 2], f32::MAX);
        self.start_move(relay.rest, relay);
    }

    pub(super) fn output(&self, relay: &Relay) -> f32 {
        relay.levels[self.side as usize % 2]
    }

    /// Tries the next dead time, once the record is complete.
    pub(super) fn think(&mut self) {
        if self.switches >= SWITCHES && self.candidates < CANDIDATES {
            self.candidates += 1;
            // The plant cannot turn back sooner than its dead time, so no stay on one side is shorter.
            let longest = self.shortest_stay_s();
            let spacing = longest / COARSE_CANDIDATES as f32;
            let dead_s = match self.candidates.checked_sub(COARSE_CANDIDATES + 1) {
                None => spacing * self.candidates as f32,
                Some(fine) => self.best.dead_s + spacing / ([2, -2][fine as usize % 2] << (fine / 2)) as f32,
            };
            let model = self.record.fit(dead_s, longest);
            let is_sound = model.gain > 0.0 && (dead_s + model.gain + model.decay + model.misfit).is_finite();
            if is_sound && (self.best.gain == 0.0 || model.misfit < self.best.misfit) {
                self.best = model;
            }
        }
    }

    /// Takes in a new measurement.
    pub(super) fn observe(&mut self, value: f32, setpoint: f32, dt_cs: u16, relay: &Relay) -> Outcome {
        let dt = f32::from(dt_cs) / 100.0;
        if (1..SWITCHES).contains(&self.switches) {
            self.record.add((value + self.recent[0]) / 2.0 - self.origin, dt_cs);
        }
        self.measure_noise(value);
        self.stay_cs = self.stay_cs.saturating_add(dt_cs.into());
        self.stuck_cs = self.stuck_cs.saturating_add(dt_cs.into());

        let hysteresis = (6.0 * self.noise).max(relay.amplitude / 50.0);
        let distance = if self.side % 2 == 1 { setpoint - value } else { value - setpoint };
        if distance < -hysteresis && self.samples >= FIRST_SAMPLES {
            self.switch(relay);
            // Regulation takes over at a switch, when the plant is nearest to its setpoint.
            if self.candidates >= CANDIDATES {
                return self.conclude(dt, relay);
            }
        } else if distance < self.nearest - hysteresis {
            (self.nearest, self.stuck_cs) = (distance, 0);
        }
        if self.stuck_cs > PATIENCE_CS { Outcome::NoOscillation } else { Outcome::Running }
    }

    /// A plant's own motion hardly shows in the second differences, whose mean size is twice the noise's deviation.
    fn measure_noise(&mut self, value: f32) {
        let [last, before] = self.recent;
        self.recent = [value, last];
        self.samples = self.samples.saturating_add(1);
        let deviation = ((value - last) - (last - before)).abs() / 2.0;
        self.noise = canonical_f32(self.noise + (deviation - self.noise) / self.samples.min(64) as f32);
    }

    fn switch(&mut self, relay: &Relay) {
        self.latest.lasted_s = self.stay_cs as f32 / 100.0;
        if let Some(recorded) = self.record.moves.get_mut(self.switches.wrapping_sub(1) as usize) {
            *recorded = self.latest;
        }
        (self.side, self.switches) = (self.side ^ 1, self.switches.saturating_add(1));
        (self.stay_cs, self.stuck_cs, self.nearest) = (0, 0, f32::MAX);
        self.start_move(canonical_f32(self.latest.end()), relay);
    }

    fn start_move(&mut self, from: f32, relay: &Relay) {
        let to = self.output(relay).max(relay.floor);
        let travel_s = canonical_f32((to - from).abs() / 100.0 * relay.stroke_s);
        self.latest = Move { from, to, travel_s, lasted_s: 0.0 };
    }

    /// Two whole oscillations. The first move ends an approach from afar, and is not like the others.
    fn steady_moves(&self) -> &[Move] {
        &self.record.moves[1..]
    }

    fn shortest_stay_s(&self) -> f32 {
        self.steady_moves().iter().fold(f32::MAX, |shortest, step| shortest.min(step.lasted_s))
    }

    /// Internal-model control: the integral time cancels the lag, and the dead time alone limits the gain.
    fn conclude(&self, dt: f32, relay: &Relay) -> Outcome {
        // Sampling delays the loop too, and a setpoint step asks a valve for a good part of its stroke.
        let delay = self.best.dead_s.max(self.shortest_stay_s() / 10.0) + dt + relay.stroke_s / 6.0;
        let band = 100.0 * self.best.gain * delay / 0.4;
        if !(band > 0.0 && band.is_finite()) {
            return Outcome::NoOscillation;
        }
        let integral_s = limit(1.5 * delay + relay.stroke_s / 2.0, 1.0 / self.best.decay + delay / 4.0, 12.0 * delay);
        // The law has no filter, so the derivative may add no more than 1 % of noise to the output.
        let derivative_s = (delay / 4.0).min(0.007 * band * dt / self.noise);
        let add = |(work, time), step: &Move| (work + step.to * step.lasted_s, time + step.lasted_s);
        let (work, time) = self.steady_moves().iter().fold((0.0, 0.0), add);
        let integral_s = (integral_s as i32).saturating_add(1);
        Outcome::Tuned(Tuning { band, integral_s, derivative_s: canonical_f32(derivative_s) }, work / time)
    }
}
