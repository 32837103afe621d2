//! The autotuners in closed loop, over a grid of plants. `--nocapture` shows the worst results.

use std::{collections::VecDeque, println, vec::Vec};

use crate::testing::Rig;

const LAG_S: f64 = 200.0;
/// The plant's output at full power; it is 0 at none.
const SPAN: f64 = 150.0;

#[derive(Clone, Copy, Debug)]
struct Plant {
    /// The dead time, the lag of a sensor and the valve's stroke are shares of the main lag.
    dead: f64,
    sensor: f64,
    stroke: f64,
    /// The power that holds the setpoint.
    load: f64,
    /// The standard deviation of the measurement.
    noise: f64,
    /// The least power that the actuator gives.
    floor: f64,
    sample_s: f64,
}

struct Loop {
    plant: Plant,
    tuner: Rig,
    pipe: VecDeque<f64>,
    position: f64,
    value: f64,
    sensed: f64,
    time_s: f64,
    random: fastrand::Rng,
}

impl Loop {
    fn step(&mut self, setpoint: f64) {
        let Plant { sensor, stroke, noise, floor, sample_s, .. } = self.plant;
        let noise = noise * 2.0 * (0..3).map(|_| self.random.f64() - 0.5).sum::<f64>();
        let tuning = !self.tuner.is("STATE_ANR");
        self.tuner.set("START_ANR", tuning).set("SP", setpoint).set("PV", self.sensed + noise);
        let wanted = self.tuner.set("PV_TIME", (self.time_s * 100.0).round() % 65536.0).step().get("OUT").max(floor);
        let travel = 100.0 * sample_s / (stroke * LAG_S);
        self.position += (wanted - self.position).clamp(-travel, travel);
        self.pipe.push_back(self.position);
        let settled = SPAN * self.pipe.pop_front().unwrap() / 100.0;
        self.value += (settled - self.value) * (1.0 - (-sample_s / LAG_S).exp());
        self.sensed += (self.value - self.sensed) * (1.0 - (-sample_s / (sensor * LAG_S)).exp());
        self.time_s += sample_s;
    }

    /// The overshoot in percent, and the lags that it takes to stay within 5 % of the step.
    fn follow(&mut self, from: f64, to: f64) -> (f64, f64) {
        let (start_s, mut overshoot, mut settling) = (self.time_s, 0.0_f64, 0.0);
        while self.time_s < start_s + 30.0 * LAG_S {
            self.step(to);
            let excess = 100.0 * (self.sensed - to) / (to - from);
            overshoot = overshoot.max(excess);
            if excess.abs() > 5.0 {
                settling = (self.time_s - start_s) / LAG_S;
            }
        }
        (overshoot, settling)
    }
}

/// Tunes, then steps the setpoint up and down. Gives the overshoot, the settling time and the time to tune.
fn try_on(name: &str, plant: Plant, seed: u64) -> [f64; 3] {
    let mut tuner = Rig::new(name).cycle_ms((plant.sample_s * 1000.0) as u64);
    tuner.set("YDOP", 10);
    // One starts from cold, the other near its setpoint, as their data sheets say.
    let rest = if name.contains("3POS") { plant.load - 2.0 } else { 0.0 };
    if rest > 0.0 {
        tuner.set("PST", rest).set("PTOL", 15).set("TVAL", plant.stroke * LAG_S);
    }
    let pipe = std::vec![rest; (plant.dead * LAG_S / plant.sample_s) as usize].into();
    let (value, random) = (SPAN * rest / 100.0, fastrand::Rng::with_seed(seed));
    let mut closed = Loop { plant, tuner, pipe, position: rest, value, sensed: value, time_s: 0.0, random };
    let setpoint = SPAN * plant.load / 100.0;
    while !closed.tuner.is("STATE_ANR") {
        closed.step(setpoint);
    }
    assert_eq!(closed.tuner.get("STATE_ANR"), 1.0, "{plant:?}");
    if rest > 0.0 {
        closed.tuner.assert_near("OUT", rest, 0.01);
    }
    let tuning = closed.time_s / LAG_S;
    closed.follow(0.0, setpoint);
    let (up, down) = (closed.follow(setpoint, setpoint + 10.0), closed.follow(setpoint + 10.0, setpoint));
    [up.0.max(down.0), up.1.max(down.1), tuning]
}

fn grid(strokes: &[f64], floors: &[f64]) -> Vec<Plant> {
    let mut plants = Vec::new();
    for dead in [0.02, 0.05, 0.1, 0.25, 0.5] {
        for load in [20.0, 50.0, 80.0] {
            for (noise, sample_s, sensor) in [(0.0, 2.0, 0.0), (0.2, 1.0, 0.0), (0.05, 1.0, 0.1)] {
                let plant = Plant { dead, sensor, stroke: 0.0, load, noise, floor: 0.0, sample_s };
                plants.extend(strokes.iter().map(|&stroke| Plant { stroke, ..plant }));
                plants.extend(floors.iter().map(|&floor| Plant { floor, ..plant }));
            }
        }
    }
    plants
}

fn check(name: &str, plants: &[Plant]) {
    // The tuners' model has neither a second lag nor an actuator that works both ways.
    for (is_modelled, settling_limit) in [(true, 10.0), (false, 24.0)] {
        let chosen = plants.iter().filter(|plant| (plant.sensor == 0.0 && plant.floor == 0.0) == is_modelled);
        let results: Vec<_> = (0..).zip(chosen).map(|(seed, &plant)| (try_on(name, plant, seed), plant)).collect();
        let limits = [("% overshoot", 25.0), ("lags to settle", settling_limit), ("lags to tune", 12.0)];
        for (at, (measure, limit)) in limits.into_iter().enumerate() {
            let (worst, plant) = results.iter().max_by(|a, b| a.0[at].total_cmp(&b.0[at])).unwrap();
            println!("{name}, worst of {}: {:.1} {measure}, on {plant:?}", results.len(), worst[at]);
            assert!(worst[at] < limit, "{:.1} {measure} on {plant:?}", worst[at]);
        }
    }
}

#[test]
fn the_heater_tuner_tunes_every_plant() {
    check("Owen.PID_2POS_IM_ANR", &grid(&[0.0, 0.05], &[-100.0]));
}

#[test]
fn the_valve_tuner_tunes_every_plant() {
    check("Owen.PID_3POS_IM_ANR", &grid(&[0.05, 0.3, 1.0], &[]));
}
