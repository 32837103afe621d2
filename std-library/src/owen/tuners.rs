use bytemuck::{Pod, Zeroable};

use super::experiment::{Experiment, Outcome, Relay};
use super::regulators::{IntegralLimits, Measurement, Pid, Tuning};
use crate::block::auto::limit;
use crate::block::{Bool, Scan, Since};

const TUNING: u8 = 0;
const DONE: u8 = 1;
const NO_OSCILLATION: u8 = 2;
const UNUSABLE: u8 = 3;

/// PV_TIME cannot tell a longer gap than this, so a stamp that stands for longer is stuck.
const LONGEST_GAP_MS: i32 = 655_350;

pins! {
    Request {
        /// Starts an experiment as it rises, and abandons it as it falls.
        input START_ANR: BOOL;
        /// The swing of PV that the experiment may cause. The relay's hysteresis is at least a fiftieth of it.
        parameter YDOP: REAL;
    }
}

pins! {
    Results {
        /// The power, -100 to 100.
        output OUT: REAL, unit "%", alias "OUT_VAL";
        /// 0 not tuned, or tuning; 1 done; 2 no oscillation; 3 unusable inputs.
        output STATE_ANR: BYTE;
        /// The proportional band found, as PID_FUNCTION takes it; 0 until then.
        output PB: REAL, retained;
        /// The integral time found.
        output TI_: DINT, unit "s", retained;
        /// The derivative time found.
        output TD_: REAL, unit "s", retained;
    }
}

/// A regulator that hands its output to an experiment on request.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Tuner {
    pid: Pid,
    measured: Since,
    experiment: Experiment,
    was_requested: Bool,
    experimenting: Bool,
    _padding: [u8; 6],
}

/// One call's view of a block's pins.
struct Wiring<'a> {
    measurement: &'a Measurement,
    requested: bool,
    limits: &'a IntegralLimits,
    relay: Relay,
    /// Whether regulation starts from the relay's `rest`, rather than from the experiment's mean power.
    resumes_at_rest: bool,
}

impl Wiring<'_> {
    fn is_usable(&self) -> bool {
        let Relay { levels: [low, high], rest, floor, stroke_s, amplitude } = self.relay;
        (self.measurement.error() + low + rest + stroke_s + amplitude).is_finite()
            && low.max(floor) < high
            && amplitude > 0.0
            && stroke_s >= 0.0
            && self.limits._IMIN <= self.limits._IMAX
    }
}

impl Tuner {
    fn run(&mut self, wiring: &Wiring, results: &mut Results, scan: &Scan) {
        let rest = if wiring.relay.rest.is_nan() { 0.0 } else { wiring.relay.rest };
        let is_tuned = |results: &Results| results.PB > 0.0;
        if !self.pid.started.get() || !is_tuned(results) {
            self.pid.preset(rest / 100.0);
        }
        let mut sample = self.pid.sample(wiring.measurement);
        let starts = self.was_requested.rises(wiring.requested);
        if starts || self.experimenting.get() {
            let ending = self.experiment(starts, sample, wiring, results, scan);
            self.experimenting.set(ending.is_none());
            results.STATE_ANR = ending.unwrap_or(TUNING);
            if ending.is_none() {
                results.OUT = self.experiment.output(&wiring.relay);
                return;
            }
            // The relay's output must not stand until the next measurement, which may never come.
            sample = Some(0);
        }
        if !is_tuned(results) {
            results.OUT = rest;
        } else if let Some(dt_cs) = sample {
            let tuning = Tuning { band: results.PB, integral_s: results.TI_, derivative_s: results.TD_ };
            results.OUT = self.pid.regulate(wiring.measurement.error(), dt_cs, tuning, wiring.limits, true);
        }
    }

    /// Takes the experiment a step further, and gives STATE_ANR if that ends it.
    fn experiment(
        &mut self,
        starts: bool,
        sample: Option<u16>,
        wiring: &Wiring,
        results: &mut Results,
        scan: &Scan,
    ) -> Option<u8> {
        let Wiring { measurement, relay, .. } = wiring;
        if !wiring.requested || !wiring.is_usable() {
            return Some(if wiring.requested { UNUSABLE } else { TUNING });
        }
        if starts {
            self.experiment.begin(measurement.PV, measurement.SP, relay);
            self.measured.restart(scan);
            return None;
        }
        self.experiment.think();
        let Some(dt_cs) = sample else {
            return (self.measured.elapsed_ms(scan) > LONGEST_GAP_MS).then_some(NO_OSCILLATION);
        };
        self.measured.restart(scan);
        match self.experiment.observe(measurement.PV, measurement.SP, dt_cs, relay) {
            Outcome::Running => None,
            Outcome::NoOscillation => Some(NO_OSCILLATION),
            Outcome::Tuned(tuning, power) => {
                (results.PB, results.TI_, results.TD_) = (tuning.band, tuning.integral_s, tuning.derivative_s);
                let bumpless = relay.rest / 100.0 - measurement.error() / tuning.band;
                self.pid.preset(wiring.limits.hold(if wiring.resumes_at_rest { bumpless } else { power / 100.0 }));
                Some(DONE)
            }
        }
    }
}

block! {
    /// A PID regulator that tunes itself, for actuators that act at once, such as heaters.
    ///
    /// When START_ANR rises it runs a relay experiment: OUT swings between 100 and -100, so that PV oscillates about SP
    /// about three times. It fits a lag and a dead time to what it saw, works out PB, TI_ and TD_ from those, and sets
    /// STATE_ANR to 1. From then on, and whenever START_ANR is FALSE, it regulates as PID_FUNCTION does. Wire
    /// `START_ANR := STATE_ANR = 0` to tune once after each start. PV must rise with OUT.
    PID_2POS_IM_ANR = 0x3070 {
        decided "The tuning rule, which the manual does not give. It aims at an overshoot under 25 % on a setpoint \
            step, for a dead time of 2 % to 50 % of the lag.";
        decided "The rule takes the actuator to be one-sided, as behind `MAX(OUT, 0)`. One that also acts on a \
            negative OUT gets half the gain that it could bear.";
        decided "PB, TI_ and TD_ are extra outputs, and are retained. Until there is a tuning, OUT is 0 outside an \
            experiment.";
        decided "Error 2: for two hours PV has come no nearer to crossing SP, or PV_TIME has stood for 11 minutes. \
            Error 3: YDOP is not above 0, _IMIN is above _IMAX, or an input is a NaN or an infinity. Both keep the old \
            tuning.";
        decided "A swing beyond YDOP is not an error: with a long dead time a relay at full power cannot avoid one.";
        decided "The integral does not grow while the output is at 100 or -100, and a positive one falls at a fifth \
            of its rate while the output is below 0.";
        pins {
            group measurement: Measurement;
            group request: Request;
            group limits: IntegralLimits;
            group results: Results;
        }
        state { tuner: Tuner }
    }
    fn step(&mut self, scan: &mut Scan) {
        let relay =
            Relay { levels: [-100.0, 100.0], rest: 0.0, floor: 0.0, stroke_s: 0.0, amplitude: self.request.YDOP };
        let (measurement, requested, limits) = (&self.measurement, self.request.START_ANR.get(), &self.limits);
        let wiring = Wiring { measurement, requested, limits, relay, resumes_at_rest: false };
        self.tuner.run(&wiring, &mut self.results, scan);
    }
}

block! {
    /// A PID regulator that tunes itself, for valves and dampers whose travel time counts.
    ///
    /// First bring the plant near SP at the power PST, then raise START_ANR. The experiment swings OUT between
    /// `PST + PTOL` and `PST - PTOL`. All else is as in PID_2POS_IM_ANR, whose decided points hold here too.
    PID_3POS_IM_ANR = 0x3080 {
        decided "Until there is a tuning, OUT is PST outside an experiment. Regulation starts from PST without a bump.";
        decided "The tuning allows for a valve that moves 100 % in TVAL and, unless PST is negative, stops at 0.";
        decided "A PTOL that is not above 0, or a negative TVAL, is error 3.";
        pins {
            group measurement: Measurement;
            group request: Request;
            /// The time of the actuator's full stroke.
            parameter TVAL: REAL, unit "s";
            /// The power that holds the plant near SP.
            parameter PST: REAL, unit "%";
            /// How far the experiment moves the power to each side.
            parameter PTOL: REAL, unit "%";
            group limits: IntegralLimits;
            group results: Results;
        }
        state { tuner: Tuner }
    }
    fn step(&mut self, scan: &mut Scan) {
        let [low, rest, high] = [-self.PTOL, 0.0, self.PTOL].map(|offset| limit(-100.0, self.PST + offset, 100.0));
        let floor = if rest < 0.0 { -100.0 } else { 0.0 };
        let relay = Relay { levels: [low, high], rest, floor, stroke_s: self.TVAL, amplitude: self.request.YDOP };
        let (measurement, requested, limits) = (&self.measurement, self.request.START_ANR.get(), &self.limits);
        let wiring = Wiring { measurement, requested, limits, relay, resumes_at_rest: true };
        self.tuner.run(&wiring, &mut self.results, scan);
    }
}
