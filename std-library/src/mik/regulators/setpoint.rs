//! The working setpoint: its limits, its ramp, and the balancing that makes a change of mode bumpless.

use super::mode::{Call, Mode};
use super::recovered;
use crate::mik::parts::{Lap, limit, saturate};

pub(super) struct Settings {
    pub external: f32,
    /// Whether cascade follows the changes of the external setpoint instead of its value.
    pub is_incremental: bool,
    pub low: f32,
    pub high: f32,
    /// In units a minute; 0 selects static balancing.
    pub rate: f32,
}

padded_struct! {
    Setpoint {
        working: f64,
        offset: f64,
    }
}

impl Setpoint {
    /// Balances the internal setpoint if the mode has changed, moves the working one, and gives its target.
    #[inline(never)]
    pub(super) fn follow(&mut self, internal: &mut f32, settings: &Settings, process_value: f32, call: &Call) -> f32 {
        let limited = |value| limit(settings.low, value, settings.high);
        let external = |offset| match settings.is_incremental {
            true => limited((f64::from(settings.external) + recovered(offset)) as f32),
            false => limited(settings.external),
        };
        // A failed sensor is nothing to balance to.
        let (is_measured, is_static) = (process_value.is_finite(), saturate(settings.rate) == 0.0);

        if call.last_mode == Mode::Cascade && call.mode != Mode::Cascade {
            *internal = external(self.offset);
        } else if is_static && is_measured && call.balances_to_process_value() {
            *internal = limited(process_value);
        }
        let mut target = limited(*internal);
        if call.mode == Mode::Cascade {
            if call.lap.is_first || call.last_mode != Mode::Cascade {
                self.offset = f64::from(target) - f64::from(saturate(settings.external));
            }
            target = external(self.offset);
        }

        self.working = if call.lap.is_first {
            target.into()
        } else if call.leaves_manual() && is_measured && !is_static {
            process_value.into()
        } else {
            approach(self.working, target, settings.rate, call.lap)
        };
        target
    }
}

/// Moves `value` towards `goal` at a rate in units a minute, or all the way if that is 0.
#[inline(never)]
pub(super) fn approach(value: f64, goal: f32, rate: f32, lap: Lap) -> f64 {
    let (value, goal, rate) = (recovered(value), f64::from(goal), saturate(rate).abs());
    let (gap, most) = (goal - value, f64::from(rate * lap.seconds / 60.0));
    if rate == 0.0 || gap.abs() <= most { goal } else { value + most.copysign(gap) }
}
