//! What every regulator with one loop does before its output stage.

use super::law::{self, Law, Terms, Thresholds};
use super::mode::{Call, Mode, Selector};
use super::pins::{Action, Additions, AlarmFlags, Command, ExclusiveModeFlags, ModeFlags, Range, Service, Tuning};
use super::setpoint::{self, Setpoint};
use crate::block::Scan;

/// Runs the loop of a block whose fields have the usual names.
macro_rules! evaluate {
    ($block:ident, $scan:ident, $mode:expr) => {
        evaluate!($block, $scan, $mode, incremental: false, feedback: 0.0)
    };
    ($block:ident, $scan:ident, $mode:expr, incremental: $incremental:expr, feedback: $feedback:expr) => {{
        let mut pins = $crate::mik::regulators::single_loop::Pins {
            process_value: $block.PV,
            action: &$block.action,
            command: &$block.command,
            tuning: &mut $block.tuning,
            range: &$block.range,
            thresholds: bytemuck::cast_ref(&$block.thresholds),
            additions: &$block.additions,
            alarms: &mut $block.alarms,
            deviation: &mut $block.DELTA,
            working_setpoint: &mut $block.SP_WORK,
            is_incremental: $incremental,
            feedback: $feedback,
        };
        $block.control.evaluate(&mut pins, $mode, $scan)
    }};
}

pub(super) struct Pins<'a> {
    pub process_value: f32,
    pub action: &'a Action,
    pub command: &'a Command,
    pub tuning: &'a mut Tuning,
    pub range: &'a Range,
    pub thresholds: &'a Thresholds,
    pub additions: &'a Additions,
    pub alarms: &'a mut AlarmFlags,
    pub deviation: &'a mut f32,
    pub working_setpoint: &'a mut f32,
    pub is_incremental: bool,
    pub feedback: f32,
}

/// What the output stage works from.
pub(super) struct Demand {
    pub call: Call,
    pub terms: Terms,
    /// The setpoint, limited but not ramped.
    pub target: f32,
}

padded_struct! {
    SingleLoop {
        selector: Selector,
        setpoint: Setpoint,
        law: Law,
    }
}

impl SingleLoop {
    #[inline(never)]
    pub(super) fn evaluate(&mut self, pins: &mut Pins, mode: Mode, scan: &Scan) -> Demand {
        let call = self.selector.begin(mode, pins.command.dTRK.get(), scan);

        let settings = setpoint::Settings {
            external: pins.tuning.SP_EXTERN,
            is_incremental: pins.is_incremental,
            low: pins.range.SP_L,
            high: pins.range.SP_H,
            rate: pins.range.SP_RATE,
        };
        let target = self.setpoint.follow(&mut pins.tuning.SP, &settings, pins.process_value, &call);
        *pins.working_setpoint = self.setpoint.working as f32;
        pins.alarms.watch(pins.thresholds, pins.process_value, *pins.working_setpoint);

        let settings = law::Settings {
            range: pins.range.PV_RANGE,
            shaping: pins.command.nCONV,
            is_direct: pins.action.nDIR != 0,
            is_mixed: pins.action.nSTR != 0,
            gain: pins.tuning.KP,
            integral_ms: pins.tuning.TI,
            derivative_ms: pins.tuning.TD,
            additions: bytemuck::cast(*pins.additions),
            feedback: pins.feedback,
        };
        let terms = self.law.evaluate(&settings, pins.process_value, self.setpoint.working, call.lap);
        *pins.deviation = terms.deviation;
        Demand { call, terms, target }
    }
}

impl ModeFlags {
    pub(super) fn show(&mut self, mode: Mode) {
        self.dMAN.set(mode == Mode::Manual);
        self.dLOC.set(mode != Mode::Cascade);
    }
}

impl ExclusiveModeFlags {
    pub(super) fn show(&mut self, mode: Mode) {
        self.dMAN.set(mode == Mode::Manual);
        self.dLOC.set(mode == Mode::Local);
        self.dCAS.set(mode == Mode::Cascade);
    }
}

impl Service {
    pub(super) fn show(&mut self, demand: &Demand, derivative: f32) {
        let terms = &demand.terms;
        (self.OUT_FB, self.Old_DELTA, self.Old_DDELTA) = (terms.deviation, terms.error, terms.error_change);
        (self.D_part, self.Old_FF, self.SP_OUT) = (derivative, terms.feedforward, demand.target);
    }
}
