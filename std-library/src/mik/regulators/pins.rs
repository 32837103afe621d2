//! The runs of pins that several regulators have, in the order of the vendor's tables.

pins! {
    ModeInputs {
        /// While TRUE, asks for manual.
        input eMAN: BOOL;
        /// While TRUE, asks for local; overrides `eMAN`.
        input eLOC: BOOL;
        /// While TRUE, asks for cascade; overrides both.
        input eCAS: BOOL;
    }
}

pins! {
    Keys {
        /// The panel's "more" key; acts in manual only.
        parameter dKEY_UP: BOOL;
        /// The panel's "less" key; acts in manual only.
        parameter dKEY_DN: BOOL;
    }
}

pins! {
    Action {
        /// The panel's page; no effect.
        parameter nDISP: INT = 1;
        /// 0 reverse action: a process value below the setpoint raises the output. 1 direct action.
        parameter nDIR: INT;
        /// 0 parallel; 1 mixed, in which `KP` scales the integral too.
        parameter nSTR: INT;
    }
}

pins! {
    Command {
        /// The shaping of the error: 0 none, 1 square root, 2 logarithm, 3 exponential, 4 square, 5 reciprocal.
        parameter nCONV: INT;
        /// Tracking: puts the actuator in the safe state that `TRK_VAL` gives.
        parameter dTRK: BOOL;
        /// 0 manual, 1 local, 2 cascade.
        parameter nMODE: INT;
    }
}

pins! {
    Motor {
        /// The actuator's full travel time; at least 100 ms.
        parameter tCTRL: TIME = 63_000;
        /// The shortest automatic pulse.
        parameter tMIN: TIME = 100;
        /// The pause before a pulse in the opposite direction.
        parameter tDELAY: TIME = 100;
    }
}

pins! {
    Tuning {
        /// The integral time; 0 is off.
        parameter TI: TIME = 120_000;
        /// The derivative time.
        parameter TD: TIME;
        /// The proportional gain.
        parameter KP: REAL = 1.0;
        /// The internal setpoint. Balancing writes it too.
        parameter SP: REAL;
        /// The external setpoint, for cascade.
        parameter SP_EXTERN: REAL;
    }
}

pins! {
    ManualOutput {
        /// The output in manual, and at the start; the vendor's parameter `OUT`. The block keeps it equal to `OUT`.
        parameter OUT_MAN: REAL, unit "%";
    }
}

pins! {
    ManualTravel {
        /// In manual, the travel still to make, from -100 to 100. The block counts it down to 0.
        parameter Delta_OUT: REAL, unit "%";
    }
}

pins! {
    Range {
        /// The span of the process value that counts as 100 %.
        parameter PV_RANGE: REAL = 100.0;
        /// The highest setpoint.
        parameter SP_H: REAL = 100.0;
        /// The lowest setpoint.
        parameter SP_L: REAL;
        /// The setpoint's ramp; 0 selects static balancing.
        parameter SP_RATE: REAL = 100.0, unit "units/min";
    }
}

pins! {
    OutputSettings {
        /// The highest automatic output.
        parameter OUT_H: REAL = 100.0, unit "%";
        /// The lowest automatic output.
        parameter OUT_L: REAL, unit "%";
        /// The output while tracking.
        parameter TRK_VAL: REAL, unit "%";
    }
}

pins! {
    Valve {
        /// The actuator's position, for display only. The block writes it too.
        parameter POZ: REAL, unit "%";
        /// While tracking, 0 closes the actuator and 100 opens it.
        parameter TRK_VAL: REAL;
    }
}

/// The alarms' thresholds, which the vendor names in three ways.
macro_rules! thresholds {
    ($($group:ident: $high:ident $low:ident $hysteresis:ident;)*) => {$(
        pins! {
            $group {
                /// How far above the working setpoint the high alarm sets.
                parameter $high: REAL;
                /// How far below it the low alarm sets.
                parameter $low: REAL;
                /// The hysteresis of both alarms.
                parameter $hysteresis: REAL;
            }
        }
    )*};
}

thresholds! {
    PlainThresholds: MAX MIN HYS;
    DevThresholds: DEV_MAX DEV_MIN DEV_HYS;
    PvThresholds: PV_MAX PV_MIN PV_HYS;
}

/// Feedforward and correction, whose names in the cascade say which loop they belong to.
macro_rules! additions {
    ($($group:ident: $feedforward:ident $correction:ident;)*) => {$(
        pastey::paste! {
            pins! {
                $group {
                    /// The feedforward signal, which is added to the output.
                    parameter [<$feedforward _VAL>]: REAL;
                    /// Its gain.
                    parameter [<$feedforward _GAIN>]: REAL;
                    /// Its upper limit, after the gain.
                    parameter [<$feedforward _H>]: REAL, unit "%";
                    /// Its lower limit, after the gain.
                    parameter [<$feedforward _L>]: REAL, unit "%";
                    /// The correction signal, which is added to the error.
                    parameter [<$correction _VAL>]: REAL;
                    /// Its gain.
                    parameter [<$correction _GAIN>]: REAL;
                    /// Its upper limit, after the gain.
                    parameter [<$correction _H>]: REAL, unit "%";
                    /// Its lower limit, after the gain.
                    parameter [<$correction _L>]: REAL, unit "%";
                }
            }
        }
    )*};
}

additions! {
    Additions: FF COR;
    MasterAdditions: FF_M COR_M;
    SlaveAdditions: FF_S COR_S;
}

pins! {
    ModeFlags {
        /// The mode is manual.
        output dMAN: BOOL;
        /// The internal setpoint is in use: the mode is not cascade.
        output dLOC: BOOL;
    }
}

pins! {
    ExclusiveModeFlags {
        /// The mode is manual.
        output dMAN: BOOL;
        /// The mode is local.
        output dLOC: BOOL;
        /// The mode is cascade.
        output dCAS: BOOL;
    }
}

pins! {
    AlarmFlags {
        /// High deviation alarm.
        output dMAX: BOOL;
        /// Low deviation alarm.
        output dMIN: BOOL;
    }
}

pins! {
    LimitFlags {
        /// The automatic output is at `OUT_H`.
        output dOUT_H: BOOL;
        /// The automatic output is at `OUT_L`.
        output dOUT_L: BOOL;
    }
}

pins! {
    Contacts {
        /// The "more" contact, which opens the actuator.
        output dUP: BOOL;
        /// The "less" contact, which closes it.
        output dDN: BOOL;
    }
}

pins! {
    Service {
        /// The same as `DELTA`, for wiring to another regulator.
        output OUT_FB: REAL, unit "%";
        /// For service: this call's error, after shaping, correction and feedback.
        output Old_DELTA: REAL, unit "%";
        /// For service: the derivative term; 0 when not regulating.
        output D_part: REAL, unit "%";
        /// For service: the change of the error since the previous call.
        output Old_DDELTA: REAL, unit "%";
        /// The feedforward term.
        output Old_FF: REAL, unit "%";
        /// The setpoint, limited but not ramped; the vendor's output `SP`.
        output SP_OUT: REAL;
    }
}
