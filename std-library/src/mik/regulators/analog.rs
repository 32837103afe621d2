//! The single-loop regulators for an analog actuator.

use super::analog_stage::AnalogStage;
use super::mode::Mode;
use super::pins::*;
use super::single_loop::SingleLoop;
use crate::block::Scan;

/// Runs the output stage of a block whose fields have the usual names.
macro_rules! drive {
    ($block:ident, $demand:ident) => {{
        $block.flags.show($demand.call.mode);
        let output = $block.stage.drive(&mut $block.manual.OUT_MAN, &$block.output, &$demand.terms, &$demand.call);
        $block.OUT = output.value;
        output
    }};
}

block! {
    /// PID regulator for an analog actuator.
    ///
    /// **Modes.** In manual, the default, the output is `OUT_MAN`. Local regulates to `SP`, and cascade to
    /// `SP_EXTERN`. In those two `dTRK` replaces the output by `TRK_VAL`. The automatic output sets off without a
    /// bump from the manual or tracked one.
    ///
    /// **Setpoint.** The working setpoint follows the selected one, within `SP_L` and `SP_H`. With dynamic balancing
    /// it moves at `SP_RATE`, and sets off from `PV` when manual ends. With static balancing it moves at once, and `SP`
    /// takes the value of `PV` when manual ends or follows local. Leaving cascade stores the external setpoint in `SP`.
    ///
    /// **Law.** The error E is `DELTA`, shaped by `nCONV`, negated for reverse action, plus the correction. The output
    /// is `KP * E`, plus the integral of `E / TI`, plus `TD` times the slope of E, plus the feedforward. `KP` scales
    /// the integral only in the mixed structure, and never the derivative, which has no filter. The limits of
    /// correction and feedforward are 0 by default, so neither acts until they are opened.
    ///
    /// **Pins that the block writes.** Set `SP` or `OUT_MAN` once, as an operator would, and what the block later
    /// stores there stays. Wired to a signal, or named in every call, the pin is overwritten each time: that undoes
    /// static balancing, and makes the output jump on entering manual.
    PID = 0x23C0 {
        decided "A request for cascade that is not allowed gives local. Any other `nMODE` gives manual.";
        decided "Manual overrides tracking, and `OUT_H` and `OUT_L` restrict neither.";
        decided "The first call is no change of mode: the working setpoint starts at its target, \
                 and the integral at `OUT_MAN`.";
        decided "Going from manual to cascade is balanced like going to local. In manual the working setpoint goes on \
                 following `SP`. Values that the block stores in `SP` are limited.";
        decided "The integral moves only as far as brings the output to a limit, so it does not wind up.";
        decided "The alarms measure from the working setpoint, in every mode, and clear once the process value has \
                 come back by more than the hysteresis.";
        decided "Shaping applies to the size of the error and keeps its sign; its result is held to 0 to 1E6, \
                 and the logarithm is decimal.";
        decided "A `TI` of 0 leaves the integral as a constant bias.";
        decided "A range of 0 or less counts as 100, a negative time as 0, a rate by its magnitude, an unknown \
                 function as 0, and any other value than 0 of `nDIR` or `nSTR` as 1.";
        decided "A process value that is not finite counts as no deviation, and is never balanced to.";
        decided "A program may have any number of regulators. Only an instance declared RETAIN outlives a power loss.";
        pins {
            /// The process value.
            input PV: REAL;
            group action: Action;
            /// The kind of regulator; no effect.
            parameter nTYPE: INT;
            /// 2 allows cascade.
            parameter SP_Q: INT;
            group command: Command;
            group tuning: Tuning;
            group manual: ManualOutput;
            group range: Range;
            group output: OutputSettings;
            group thresholds: DevThresholds;
            group additions: Additions;
            /// Reserved; no effect.
            parameter FB: REAL;
            group flags: ModeFlags;
            group alarms: AlarmFlags;
            group limits: LimitFlags;
            /// The control output.
            output OUT: REAL, unit "%";
            /// The process value minus the working setpoint, as a share of the range.
            output DELTA: REAL, unit "%";
            /// The working setpoint; added, for the panel's display.
            output SP_WORK: REAL;
        }
        state { control: SingleLoop, stage: AnalogStage }
    }
    fn step(&mut self, scan: &mut Scan) {
        let demand = evaluate!(self, scan, Mode::from_number(self.command.nMODE, self.SP_Q == 2));
        self.limits.show(&drive!(self, demand));
    }
}

block! {
    /// PID regulator for an analog actuator, whose mode three inputs can force.
    ///
    /// It regulates as `PID` does. `nMODE` counts only while all three mode inputs are FALSE, and a change of mode is
    /// balanced alike whatever caused it. Exactly one of `dMAN`, `dLOC` and `dCAS` is TRUE.
    PID_R = 0x25A0 {
        decided "With `dCAS_En` FALSE, `eCAS` is read as FALSE.";
        decided "The points decided for `PID` hold here too.";
        pins {
            group forced: ModeInputs;
            /// The process value.
            input PV: REAL;
            group action: Action;
            /// The kind of regulator; no effect.
            parameter nTYPE: INT;
            /// Allows cascade.
            parameter dCAS_En: BOOL;
            group command: Command;
            group tuning: Tuning;
            group manual: ManualOutput;
            group range: Range;
            group output: OutputSettings;
            group thresholds: DevThresholds;
            group additions: Additions;
            /// Reserved; no effect.
            parameter FB: REAL;
            group flags: ExclusiveModeFlags;
            group alarms: AlarmFlags;
            /// The control output.
            output OUT: REAL, unit "%";
            /// The process value minus the working setpoint, as a share of the range.
            output DELTA: REAL, unit "%";
            /// The setpoint, limited but not ramped; the vendor's output `SP`.
            output SP_OUT: REAL;
            /// The working setpoint; added, for the panel's display.
            output SP_WORK: REAL;
        }
        state { control: SingleLoop, stage: AnalogStage }
    }
    fn step(&mut self, scan: &mut Scan) {
        let demand = evaluate!(self, scan, Mode::from_inputs(&self.forced, self.command.nMODE, self.dCAS_En.get()));
        drive!(self, demand);
        self.SP_OUT = demand.target;
    }
}

block! {
    /// Analog "delta" regulator, for chains and parallel groups of loops.
    ///
    /// It regulates as `PID` does, with two additions. In cascade it can follow the changes of `SP_EXTERN` instead of
    /// its value, so that it joins a chain without a bump. And `FB` weakens its error.
    D_PID = 0x25F0 {
        decided "With `nTYPE_SP` at 0 the setpoint in cascade starts at the internal one, \
                 and moves as far as `SP_EXTERN` has moved since.";
        decided "The error is multiplied by `(100 - FB) / 100`: 50 halves it, and 100 or more removes it.";
        decided "`OUT_FB` is the deviation. The vendor does not define the service outputs; their meanings are takt's.";
        decided "The points decided for `PID` hold here too.";
        pins {
            /// The process value.
            input PV: REAL;
            group action: Action;
            /// 0 follows the changes of `SP_EXTERN`; 1 follows its value.
            parameter nTYPE_SP: INT;
            /// 2 allows cascade.
            parameter SP_Q: INT;
            group command: Command;
            group tuning: Tuning;
            group manual: ManualOutput;
            group range: Range;
            group output: OutputSettings;
            group thresholds: PvThresholds;
            group additions: Additions;
            /// Feedback that weakens the error.
            parameter FB: REAL, unit "%";
            group flags: ModeFlags;
            group alarms: AlarmFlags;
            /// The process value minus the working setpoint, as a share of the range.
            output DELTA: REAL, unit "%";
            /// The control output.
            output OUT: REAL, unit "%";
            group service: Service;
            /// A copy of `SP_EXTERN`.
            output SP_EXT: REAL;
            /// The working setpoint; added, for the panel's display.
            output SP_WORK: REAL;
        }
        state { control: SingleLoop, stage: AnalogStage }
    }
    fn step(&mut self, scan: &mut Scan) {
        let mode = Mode::from_number(self.command.nMODE, self.SP_Q == 2);
        let demand = evaluate!(self, scan, mode, incremental: self.nTYPE_SP == 0, feedback: self.FB);
        let output = drive!(self, demand);
        self.service.show(&demand, output.derivative);
        self.SP_EXT = self.tuning.SP_EXTERN;
    }
}
