//! From the deviation to the alarms and the terms of the PID law.

use super::pins::AlarmFlags;
use crate::mik::parts::{Lap, latch, limit, not_negative, saturate, seconds};

/// A signal with its gain and limits, in the order of their pins: value, gain, upper limit, lower limit.
pub(super) type Addition = [f32; 4];

/// In the order of their pins: the high threshold, the low threshold, the hysteresis.
pub(super) type Thresholds = [f32; 3];

#[derive(Default)]
pub(super) struct Settings {
    pub range: f32,
    pub shaping: i16,
    pub is_direct: bool,
    pub is_mixed: bool,
    pub gain: f32,
    pub integral_ms: i32,
    pub derivative_ms: i32,
    /// The feedforward, then the correction.
    pub additions: [Addition; 2],
    /// The percentage by which the error is weakened.
    pub feedback: f32,
}

/// All in percent, and all finite.
pub(super) struct Terms {
    pub deviation: f32,
    pub error: f32,
    pub error_change: f32,
    pub feedforward: f32,
    pub feedforward_change: f32,
    pub proportional: f32,
    pub proportional_change: f32,
    pub integral_step: f32,
    pub derivative: f32,
}

padded_struct! {
    Law {
        error: f32,
        feedforward: f32,
    }
}

impl Law {
    #[inline(never)]
    pub(super) fn evaluate(&mut self, settings: &Settings, process_value: f32, setpoint: f64, lap: Lap) -> Terms {
        // A failed sensor counts as no deviation, which leaves the integral as it is until the sensor is back.
        let difference = if process_value.is_finite() { (f64::from(process_value) - setpoint) as f32 } else { 0.0 };
        let deviation = saturate(100.0 * difference / span(settings.range));
        let [feedforward, correction] = &settings.additions;
        let shaped = shape(settings.shaping, deviation);
        let mut error = saturate(if settings.is_direct { shaped } else { -shaped } + added(correction));
        if settings.feedback != 0.0 {
            error = saturate(error * not_negative(100.0 - settings.feedback) / 100.0);
        }
        let feedforward = added(feedforward);

        let last = if lap.is_first { (error, feedforward) } else { (self.error, self.feedforward) };
        (self.error, self.feedforward) = (error, feedforward);
        let error_change = saturate(error - last.0);
        let proportional = saturate(settings.gain * error);
        let integrated = if settings.is_mixed { proportional } else { error };
        Terms {
            deviation,
            error,
            error_change,
            feedforward,
            feedforward_change: saturate(feedforward - last.1),
            proportional,
            proportional_change: saturate(settings.gain * error_change),
            integral_step: ratio(integrated * lap.seconds, seconds(settings.integral_ms)),
            derivative: ratio(seconds(settings.derivative_ms) * error_change, lap.seconds),
        }
    }
}

/// A term whose time is 0 is switched off.
fn ratio(amount: f32, time: f32) -> f32 {
    if time > 0.0 { saturate(amount / time) } else { 0.0 }
}

fn added(&[value, gain, high, low]: &Addition) -> f32 {
    limit(low, gain * value, high)
}

/// The span that counts as 100 %.
pub(super) fn span(range: f32) -> f32 {
    if range > 0.0 { range } else { 100.0 }
}

/// One of the six numbered functions, as written: 0 where it is undefined, and never huge unless it is the identity.
#[inline(never)]
pub(super) fn function(number: i16, x: f32) -> f32 {
    let value = match number {
        1 => libm::sqrtf(x),
        2 if x > 0.0 => libm::log10f(x),
        3 => libm::expf(x),
        4 => x * x,
        5 if x != 0.0 => 1.0 / x,
        2 | 5 => 0.0,
        _ => return x,
    };
    limit(-1e6, value, 1e6)
}

/// The function of the deviation's size, with the deviation's sign, on which the direction of action rests.
fn shape(number: i16, deviation: f32) -> f32 {
    if deviation == 0.0 { 0.0 } else { not_negative(function(number, deviation.abs())).copysign(deviation) }
}

impl AlarmFlags {
    #[inline(never)]
    pub(super) fn watch(&mut self, &[high, low, hysteresis]: &Thresholds, process_value: f32, setpoint: f32) {
        let (top, bottom) = (setpoint + high, setpoint - low);
        latch(&mut self.dMAX, process_value >= top, process_value < top - hysteresis);
        latch(&mut self.dMIN, process_value <= bottom, process_value > bottom + hysteresis);
    }
}
