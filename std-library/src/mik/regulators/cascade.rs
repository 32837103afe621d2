//! Two analog loops in one block.

use super::analog_stage::AnalogStage;
use super::law::{self, Law, span};
use super::mode::{Call, Duty, Mode, Selector};
use super::pins::{
    AlarmFlags, LimitFlags, ManualOutput, MasterAdditions, OutputSettings, PlainThresholds, SlaveAdditions,
};
use super::setpoint::{self, Setpoint};
use crate::block::Scan;
use crate::mik::parts::limit;

block! {
    /// Two analog PID loops in series: the master's output is the slave's setpoint.
    ///
    /// Each loop works as `PID` does, without shaping, on the pins with `_M` or `_S`. The alarms and `DELTA` belong to
    /// the master, in every mode; the output, its limits, tracking and manual belong to the slave. The slave's setpoint
    /// is never ramped, and takes the value of `PV_S` when manual ends or follows local.
    PID_CAS = 0x23D0 {
        decided "Local mode is the slave alone, on `SP_S`.";
        decided "The master balances its setpoint as if it were in manual outside cascade, \
                 so entering cascade ramps from `PV_M`, or with static balancing stores `PV_M` in `SP_M`.";
        decided "The master regulates only in cascade without tracking, and sets off from `SP_S`. \
                 Its output is in percent of `PV_S_RANGE`, within the slave's setpoint limits.";
        decided "The master does not integrate in a direction that would push the slave further into a limit.";
        decided "The points decided for `PID` hold here too.";
        pins {
            /// The process value of the master, the outer loop.
            input PV_M: REAL;
            /// The process value of the slave, the inner loop.
            input PV_S: REAL;
            /// The panel's page; no effect.
            parameter nDISP: INT = 1;
            /// The master's action: 0 reverse, 1 direct.
            parameter nDIR_M: INT;
            /// The slave's action: 0 reverse, 1 direct.
            parameter nDIR_S: INT;
            /// The structure of both loops: 0 parallel, 1 mixed.
            parameter nSTR: INT;
            /// The kind of regulator; no effect.
            parameter nTYPE: INT;
            /// Tracking: makes the output `TRK_VAL`.
            parameter dTRK: BOOL;
            /// 0 manual, 1 local, 2 cascade.
            parameter nMODE: INT;
            /// The master's integral time; 0 is off.
            parameter Ti_M: TIME = 2000;
            /// The slave's integral time; 0 is off.
            parameter Ti_S: TIME = 4000;
            /// The master's derivative time.
            parameter Td_M: TIME;
            /// The slave's derivative time.
            parameter Td_S: TIME;
            /// The master's gain.
            parameter Kp_M: REAL = 1.0;
            /// The slave's gain.
            parameter Kp_S: REAL = 1.0;
            /// The master's setpoint. Balancing writes it too.
            parameter SP_M: REAL;
            /// The slave's setpoint. Balancing and the master write it too.
            parameter SP_S: REAL;
            group manual: ManualOutput;
            /// The span of `PV_M` that counts as 100 %.
            parameter PV_M_RANGE: REAL = 100.0;
            /// The master's highest setpoint.
            parameter SP_M_H: REAL = 100.0;
            /// The master's lowest setpoint.
            parameter SP_M_L: REAL;
            /// The ramp of the master's setpoint; 0 selects static balancing.
            parameter SP_M_RATE: REAL = 100.0, unit "units/min";
            group thresholds: PlainThresholds;
            group master_additions: MasterAdditions;
            /// Reserved; no effect.
            parameter FB_M: REAL;
            /// The span of `PV_S` that counts as 100 %.
            parameter PV_S_RANGE: REAL = 100.0;
            /// The slave's highest setpoint.
            parameter SP_S_H: REAL = 100.0;
            /// The slave's lowest setpoint.
            parameter SP_S_L: REAL;
            group output: OutputSettings;
            group slave_additions: SlaveAdditions;
            /// Reserved; no effect.
            parameter FB_S: REAL;
            /// The mode is manual.
            output dMAN: BOOL;
            /// The mode is local.
            output dLOC: BOOL;
            group limits: LimitFlags;
            group alarms: AlarmFlags;
            /// The control output.
            output OUT: REAL, unit "%";
            /// `PV_M` minus the master's working setpoint, as a share of `PV_M_RANGE`.
            output DELTA: REAL, unit "%";
            /// The master's working setpoint; added, for the panel's display.
            output SP_M_WORK: REAL;
            /// The slave's working setpoint; added, for the panel's display.
            output SP_S_WORK: REAL;
        }
        state {
            selector: Selector,
            master_setpoint: Setpoint,
            master_law: Law,
            master_stage: AnalogStage,
            slave_law: Law,
            slave_stage: AnalogStage,
        }
    }
    fn step(&mut self, scan: &mut Scan) {
        let call = self.selector.begin(Mode::from_number(self.nMODE, true), self.dTRK.get(), scan);
        if call.balances_to_process_value() && self.PV_S.is_finite() {
            self.SP_S = self.slave_limited(self.PV_S);
        }
        self.run_master(&as_master(&call));
        self.run_slave(&call);
        self.dMAN.set(call.mode == Mode::Manual);
        self.dLOC.set(call.mode == Mode::Local);
    }
}

/// To the master, cascade is local, and whenever it does not regulate `SP_S` is its manual output.
fn as_master(call: &Call) -> Call {
    let seen = |mode, duty| match (mode, duty) {
        (Mode::Cascade, Duty::Regulating) => (Mode::Local, Duty::Regulating),
        (Mode::Cascade, _) => (Mode::Local, Duty::Manual),
        _ => (Mode::Manual, Duty::Manual),
    };
    let ((mode, duty), (last_mode, last_duty)) = (seen(call.mode, call.duty), seen(call.last_mode, call.last_duty));
    Call { lap: call.lap, mode, last_mode, duty, last_duty }
}

impl PID_CAS {
    fn slave_limited(&self, setpoint: f32) -> f32 {
        limit(self.SP_S_L, setpoint, self.SP_S_H)
    }

    fn run_master(&mut self, call: &Call) {
        let (low, high, rate) = (self.SP_M_L, self.SP_M_H, self.SP_M_RATE);
        let settings = setpoint::Settings { external: 0.0, is_incremental: false, low, high, rate };
        self.master_setpoint.follow(&mut self.SP_M, &settings, self.PV_M, call);
        self.SP_M_WORK = self.master_setpoint.working as f32;
        self.alarms.watch(bytemuck::cast_ref(&self.thresholds), self.PV_M, self.SP_M_WORK);

        let settings = law::Settings {
            range: self.PV_M_RANGE,
            is_direct: self.nDIR_M != 0,
            is_mixed: self.nSTR != 0,
            gain: self.Kp_M,
            integral_ms: self.Ti_M,
            derivative_ms: self.Td_M,
            additions: bytemuck::cast(self.master_additions),
            ..Default::default()
        };
        let mut terms = self.master_law.evaluate(&settings, self.PV_M, self.master_setpoint.working, call.lap);
        self.DELTA = terms.deviation;
        let raises_output = (terms.integral_step > 0.0) == (self.nDIR_S == 0);
        let is_blocked = if raises_output { self.limits.dOUT_H } else { self.limits.dOUT_L };
        if is_blocked.get() {
            terms.integral_step = 0.0;
        }

        let percent = 100.0 / span(self.PV_S_RANGE);
        let mut limits = self.output;
        (limits.OUT_L, limits.OUT_H) = (percent * self.SP_S_L, percent * self.SP_S_H);
        let output = self.master_stage.drive(&mut (percent * self.slave_limited(self.SP_S)), &limits, &terms, call);
        if call.duty == Duty::Regulating {
            self.SP_S = self.slave_limited(output.value / percent);
        }
    }

    fn run_slave(&mut self, call: &Call) {
        self.SP_S_WORK = self.slave_limited(self.SP_S);
        let settings = law::Settings {
            range: self.PV_S_RANGE,
            is_direct: self.nDIR_S != 0,
            is_mixed: self.nSTR != 0,
            gain: self.Kp_S,
            integral_ms: self.Ti_S,
            derivative_ms: self.Td_S,
            additions: bytemuck::cast(self.slave_additions),
            ..Default::default()
        };
        let terms = self.slave_law.evaluate(&settings, self.PV_S, self.SP_S_WORK.into(), call.lap);
        let output = self.slave_stage.drive(&mut self.manual.OUT_MAN, &self.output, &terms, call);
        self.OUT = output.value;
        self.limits.show(&output);
    }
}
