//! The output stage for an analog actuator: limits, anti-windup, tracking and the manual switch.

use super::law::Terms;
use super::mode::{Call, Duty};
use super::pins::{LimitFlags, OutputSettings};
use super::recovered;
use crate::mik::parts::{limit, saturate};

padded_struct! {
    AnalogStage {
        integral: f64,
        last_output: f32,
    }
}

#[derive(Default)]
pub(super) struct Output {
    pub value: f32,
    pub is_high: bool,
    pub is_low: bool,
    /// The derivative term that went into it.
    pub derivative: f32,
}

impl AnalogStage {
    /// `manual` is the output in manual. It takes the output in every mode, so entering manual holds the actuator.
    #[inline(never)]
    pub(super) fn drive(&mut self, manual: &mut f32, settings: &OutputSettings, terms: &Terms, call: &Call) -> Output {
        let output = match call.duty {
            Duty::Manual => Output { value: saturate(*manual), ..Output::default() },
            Duty::Tracking => Output { value: saturate(settings.TRK_VAL), ..Output::default() },
            Duty::Regulating => self.regulate(saturate(*manual), settings, terms, call),
        };
        (*manual, self.last_output) = (output.value, output.value);
        output
    }

    fn regulate(&mut self, manual: f32, settings: &OutputSettings, terms: &Terms, call: &Call) -> Output {
        let (low, high) = (settings.OUT_L, settings.OUT_H);
        let direct = f64::from(terms.proportional) + f64::from(terms.feedforward);
        let (integral, step, derivative) = if call.last_duty != Duty::Regulating {
            // The integral takes up whatever makes the output set off from where it was.
            let start = if call.last_duty == Duty::Manual { manual } else { self.last_output };
            (f64::from(limit(low, start, high)) - direct, 0.0, 0.0)
        } else {
            let integral = if call.lap.is_first { manual.into() } else { recovered(self.integral) };
            (integral, terms.integral_step, terms.derivative)
        };

        let before_step = direct + integral + f64::from(derivative);
        let wanted = before_step + f64::from(step);
        // The integral moves only as far as brings the output to the limit that it is heading for.
        let room = f64::from(if step > 0.0 { high } else { low }) - before_step;
        let step = f64::from(step);
        let taken = match (room * step < 0.0, room.abs() < step.abs()) {
            (true, _) => 0.0,
            (_, true) => room,
            _ => step,
        };
        self.integral = integral + taken;

        let wanted = wanted as f32;
        Output { value: limit(low, wanted, high), is_high: wanted >= high, is_low: wanted <= low, derivative }
    }
}

impl LimitFlags {
    pub(super) fn show(&mut self, output: &Output) {
        self.dOUT_H.set(output.is_high);
        self.dOUT_L.set(output.is_low);
    }
}
