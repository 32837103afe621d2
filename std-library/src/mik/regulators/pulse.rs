//! The regulators for a motor-driven actuator with "more" and "less" contacts.

use super::law::span;
use super::mode::Mode;
use super::pins::*;
use super::pulse_stage::{self, PulseStage};
use super::single_loop::SingleLoop;
use crate::block::Scan;

/// Runs the output stage of a block whose fields have the usual names.
macro_rules! drive {
    ($block:ident, $demand:ident, sensor: $sensor:expr, dead_band: $dead_band:expr) => {{
        $block.flags.show($demand.call.mode);
        let mut pins = pulse_stage::Pins {
            keys: &$block.keys,
            motor: &$block.motor,
            valve: &mut $block.valve,
            manual_travel: &mut $block.manual.Delta_OUT,
            contacts: &mut $block.contacts,
            has_sensor: $sensor,
            dead_band: 100.0 * $dead_band / span($block.range.PV_RANGE),
        };
        let output = $block.stage.drive(&mut pins, &$demand.terms, &$demand.call);
        $block.POZ_OUT = $block.valve.POZ;
        output
    }};
}

block! {
    /// PID regulator for a motor-driven actuator with "more" and "less" contacts.
    ///
    /// The modes, setpoint, alarms and law are those of `PID`. A change of x % in the law's output is worth
    /// `tCTRL * x / 100` of contact time. Small changes pile up until they are worth `tMIN`; then a pulse goes out.
    /// The two contacts are never on together, and `tDELAY` separates opposite pulses. Inside the dead band the
    /// regulation stops.
    ///
    /// In manual, a signed percentage written once to `Delta_OUT` moves the actuator that far, and the keys move it
    /// while they are held. A `Delta_OUT` that is written on every scan drives it without end.
    ///
    /// To size `tMIN`, multiply `tCTRL` by the smallest useful change of the process value and divide by its change
    /// over the full travel. Make `DB` half the deviation that can be tolerated.
    PID_IMP = 0x23E0 {
        decided "A pulse runs until the travel owed is made, to the nearest scan, and the remainder carries over.";
        decided "`tMIN` binds automatic pulses only; `tDELAY` binds in every mode.";
        decided "The travel owed is dropped, and a running pulse cut, on the first call, when regulation resumes, \
                 and on entering the dead band. A change of the feedforward still moves the actuator inside the band.";
        decided "The integral never asks for more speed than the actuator has, and at most a full travel is owed, \
                 so nothing winds up. The contacts keep working with `POZ` at 0 or 100: end switches are the \
                 actuator's affair.";
        decided "While tracking, a `TRK_VAL` between 0 and 100 leaves both contacts off.";
        decided "The keys and `POZ_OUT` are added, for the panel. The vendor also calls `PV` `INP`, and `DB` `FB`.";
        decided "The points decided for `PID` about modes, setpoint, alarms and error hold here too.";
        pins {
            /// The process value.
            input PV: REAL;
            group keys: Keys;
            group action: Action;
            /// 0 computes `POZ` from the contacts; 1 leaves it to a sensor.
            parameter nTYPE: INT;
            /// 2 allows cascade.
            parameter SP_Q: INT;
            group command: Command;
            group motor: Motor;
            group tuning: Tuning;
            group manual: ManualTravel;
            group range: Range;
            group valve: Valve;
            group thresholds: PlainThresholds;
            group additions: Additions;
            /// The dead band on each side of the setpoint, in the units of the process value.
            parameter DB: REAL;
            group flags: ModeFlags;
            group alarms: AlarmFlags;
            group contacts: Contacts;
            /// The travel still owed.
            output OUT: REAL, unit "%";
            /// The process value minus the working setpoint, as a share of the range.
            output DELTA: REAL, unit "%";
            /// The working setpoint; added, for the panel's display.
            output SP_WORK: REAL;
            /// A copy of `POZ`.
            output POZ_OUT: REAL, unit "%";
        }
        state { control: SingleLoop, stage: PulseStage }
    }
    fn step(&mut self, scan: &mut Scan) {
        let demand = evaluate!(self, scan, Mode::from_number(self.command.nMODE, self.SP_Q == 2));
        self.OUT = drive!(self, demand, sensor: self.nTYPE != 0, dead_band: self.DB).owed;
    }
}

block! {
    /// PID regulator for a motor-driven actuator, whose mode three inputs can force.
    ///
    /// It regulates as `PID_IMP` does, and takes its mode as `PID_R` does.
    PID_I_R = 0x25B0 {
        decided "With `dCAS_En` FALSE, `eCAS` is read as FALSE.";
        decided "The points decided for `PID_IMP` hold here too.";
        pins {
            group forced: ModeInputs;
            /// The process value.
            input PV: REAL;
            group keys: Keys;
            group action: Action;
            /// 0 computes `POZ` from the contacts; 1 leaves it to a sensor.
            parameter nTYPE: INT;
            /// Allows cascade.
            parameter dCAS_En: BOOL;
            group command: Command;
            group motor: Motor;
            group tuning: Tuning;
            group manual: ManualTravel;
            group range: Range;
            group valve: Valve;
            group thresholds: PlainThresholds;
            group additions: Additions;
            /// The dead band on each side of the setpoint, in the units of the process value.
            parameter DB: REAL;
            group flags: ExclusiveModeFlags;
            group alarms: AlarmFlags;
            group contacts: Contacts;
            /// A copy of `POZ`; the vendor's output `POZ`.
            output POZ_OUT: REAL, unit "%";
            /// The process value minus the working setpoint, as a share of the range.
            output DELTA: REAL, unit "%";
            /// The setpoint, limited but not ramped; the vendor's output `SP`.
            output SP_OUT: REAL;
            /// The working setpoint; added, for the panel's display.
            output SP_WORK: REAL;
        }
        state { control: SingleLoop, stage: PulseStage }
    }
    fn step(&mut self, scan: &mut Scan) {
        let demand = evaluate!(self, scan, Mode::from_inputs(&self.forced, self.command.nMODE, self.dCAS_En.get()));
        drive!(self, demand, sensor: self.nTYPE != 0, dead_band: self.DB);
        self.SP_OUT = demand.target;
    }
}

block! {
    /// "Delta" regulator for a motor-driven actuator.
    ///
    /// It regulates as `PID_IMP` does without a dead band, and has the two additions of `D_PID`.
    D_PID_I = 0x2600 {
        decided "It always computes `POZ`; a wired sensor overwrites that before each call.";
        decided "The vendor names one output both `DELTA` and `OUT_FB`; both exist.";
        decided "The points decided for `PID_IMP` and `D_PID` hold here too.";
        pins {
            /// The process value.
            input PV: REAL;
            group keys: Keys;
            group action: Action;
            /// 0 follows the changes of `SP_EXTERN`; 1 follows its value.
            parameter nTYPE_SP: INT;
            /// 2 allows cascade.
            parameter SP_Q: INT;
            group command: Command;
            group motor: Motor;
            group tuning: Tuning;
            group manual: ManualTravel;
            group range: Range;
            group valve: Valve;
            group thresholds: PvThresholds;
            group additions: Additions;
            /// Feedback that weakens the error.
            parameter FB: REAL, unit "%";
            group flags: ModeFlags;
            group alarms: AlarmFlags;
            group contacts: Contacts;
            /// The travel still owed.
            output OUT: REAL, unit "%";
            /// The process value minus the working setpoint, as a share of the range.
            output DELTA: REAL, unit "%";
            group service: Service;
            /// For service: the length of the running pulse, or of the last one.
            output tSTOP: TIME;
            /// A copy of `SP_EXTERN`.
            output SP_EXT: REAL;
            /// The working setpoint; added, for the panel's display.
            output SP_WORK: REAL;
            /// A copy of `POZ`.
            output POZ_OUT: REAL, unit "%";
        }
        state { control: SingleLoop, stage: PulseStage }
    }
    fn step(&mut self, scan: &mut Scan) {
        let mode = Mode::from_number(self.command.nMODE, self.SP_Q == 2);
        let demand = evaluate!(self, scan, mode, incremental: self.nTYPE_SP == 0, feedback: self.FB);
        let output = drive!(self, demand, sensor: false, dead_band: 0.0);
        self.service.show(&demand, output.derivative);
        (self.OUT, self.tSTOP, self.SP_EXT) = (output.owed, self.stage.former.on_ms, self.tuning.SP_EXTERN);
    }
}
