use bytemuck::{Pod, Zeroable};
use takt_base::math::canonical_f32;

use crate::block::auto::limit;
use crate::block::{Bool, Scan};

block! {
    /// An on-off regulator for a heater and a cooler.
    ///
    /// The heater switches about `SP - DB / 2` and the cooler about `SP + DB / 2`, each with a hysteresis of `HYST / 2`
    /// on either side.
    ON_OFF_HIST_REG = 0x3050 {
        decided "A PV that is not a number turns both off.";
        pins {
            /// The measured value.
            input PV: REAL;
            /// The setpoint.
            input SP: REAL;
            /// The width of each output's hysteresis.
            parameter HYST: REAL;
            /// The width of the dead band between the two.
            parameter DB: REAL;
            /// The cooler.
            output COOLER: BOOL;
            /// The heater.
            output HEATER: BOOL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        let (low, high, margin) = (self.SP - self.DB / 2.0, self.SP + self.DB / 2.0, self.HYST / 2.0);
        self.HEATER.set(self.PV < low - margin || (self.HEATER.get() && self.PV <= low + margin));
        self.COOLER.set(self.PV > high + margin || (self.COOLER.get() && self.PV >= high - margin));
    }
}

pins! {
    Measurement {
        /// The measured value.
        input PV: REAL;
        /// When it was measured. It wraps at 65536; without a stamp, use `LTIME_TO_WORD(LTIME() / 10_000_000)`.
        input PV_TIME: WORD, unit "cs";
        /// The setpoint.
        input SP: REAL;
    }
}

impl Measurement {
    pub(super) fn error(&self) -> f32 {
        self.SP - self.PV
    }
}

pins! {
    IntegralLimits {
        /// The integral's lower limit, where -1 is an output of -100.
        parameter _IMIN: REAL = -1.0;
        /// Its upper limit.
        parameter _IMAX: REAL = 1.0;
    }
}

impl IntegralLimits {
    pub(super) fn hold(&self, integral: f32) -> f32 {
        canonical_f32(limit(self._IMIN, integral, self._IMAX))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Tuning {
    pub band: f32,
    pub integral_s: i32,
    pub derivative_s: f32,
}

/// The control law, and the time stamps that pace it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Pid {
    /// An LREAL, since a long TI at a short cycle takes steps too small for a REAL.
    integral: f64,
    previous_error: f32,
    stamp: u16,
    pub(super) started: Bool,
    has_previous: Bool,
}

impl Pid {
    /// The centiseconds since the last measurement, if this is a new one. The first gives 0.
    pub(super) fn sample(&mut self, measurement: &Measurement) -> Option<u16> {
        let elapsed = measurement.PV_TIME.wrapping_sub(core::mem::replace(&mut self.stamp, measurement.PV_TIME));
        if self.started.first_call() { Some(0) } else { Some(elapsed).filter(|&elapsed| elapsed != 0) }
    }

    /// Goes on from this integral, with no derivative on the next sample.
    pub(super) fn preset(&mut self, integral: f32) {
        self.integral = takt_base::math::canonical_f64(integral.into());
        self.has_previous.set(false);
    }

    /// How much of its rate the integral may have, so as not to wind up against the actuator's limits.
    fn pace(&self, proportional: f32) -> f32 {
        let output = proportional + self.integral as f32;
        if output * proportional.signum() >= 1.0 {
            0.0
        } else if output < 0.0 && self.integral > 0.0 {
            // A heater is at its limit here, but a heater with a cooler is not, and must still be able to get across.
            0.2
        } else {
            1.0
        }
    }

    /// With `guarded`, the integral is kept from winding up.
    pub(super) fn regulate(
        &mut self,
        error: f32,
        dt_cs: u16,
        tuning: Tuning,
        limits: &IntegralLimits,
        guarded: bool,
    ) -> f32 {
        let usable = tuning.band > 0.0 && error.is_finite();
        let has_previous = self.has_previous.replace(usable);
        if !usable {
            return 0.0;
        }
        let (dt, previous) = (f32::from(dt_cs) / 100.0, core::mem::replace(&mut self.previous_error, error));
        let derivative = if has_previous && dt_cs > 0 { tuning.derivative_s * (error - previous) / dt } else { 0.0 };
        let pace = if guarded { self.pace(error / tuning.band) } else { 1.0 };
        if tuning.integral_s <= 0 {
            self.integral = 0.0;
        } else if dt_cs > 0 {
            let sum = self.integral + f64::from(pace * error * dt / (tuning.band * tuning.integral_s as f32));
            self.integral = if sum.is_nan() { 0.0 } else { limit(limits._IMIN.into(), sum, limits._IMAX.into()) };
        }
        let output = 100.0 * ((error + derivative) / tuning.band + self.integral as f32);
        if output.is_nan() { 0.0 } else { limit(-100.0, output, 100.0) }
    }
}

block! {
    /// A PID regulator.
    ///
    /// It computes only when PV_TIME changes, and dt is that change in seconds. With `E = SP - PV`:
    ///
    /// ```text
    /// I   := LIMIT(_IMIN, I + E * dt / (PB * TI_), _IMAX);
    /// OUT := LIMIT(-100, 100 * ((E + TD_ * (E - E_previous) / dt) / PB + I), 100);
    /// ```
    PID_FUNCTION = 0x3060 {
        decided "The factor of 100, which the manual's range for OUT and both its programs need.";
        decided "The first call gives the proportional part alone.";
        decided "A TI_ of 0 or less turns the integral off, and a PB of 0 or less gives 0.";
        decided "A PV or SP that is a NaN or an infinity gives 0 and leaves the integral as it is.";
        pins {
            group measurement: Measurement;
            /// The proportional band: the error, in the units of PV, that gives an output of 100.
            parameter PB: REAL;
            /// The integral time.
            parameter TI_: DINT, unit "s";
            /// The derivative time.
            parameter TD_: REAL, unit "s";
            group limits: IntegralLimits;
            /// The power, -100 to 100.
            output OUT: REAL, unit "%", alias "OUT_VAL";
        }
        state { pid: Pid }
    }
    fn step(&mut self, _: &mut Scan) {
        if let Some(dt_cs) = self.pid.sample(&self.measurement) {
            let tuning = Tuning { band: self.PB, integral_s: self.TI_, derivative_s: self.TD_ };
            self.OUT = self.pid.regulate(self.measurement.error(), dt_cs, tuning, &self.limits, false);
        }
    }
}
