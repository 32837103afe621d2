//! A regulator's mode, and what it does with its output in that mode.

use super::pins::ModeInputs;
use crate::block::{Bool, Scan};
use crate::mik::parts::{Lap, Timebase};

/// In the order of the values of `nMODE`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Manual,
    Local,
    Cascade,
}

/// Where the output comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Duty {
    Manual,
    Tracking,
    Regulating,
}

impl Mode {
    pub fn from_number(number: i16, allows_cascade: bool) -> Self {
        match number {
            2 if allows_cascade => Self::Cascade,
            1 | 2 => Self::Local,
            _ => Self::Manual,
        }
    }

    /// The mode inputs come before the number.
    pub fn from_inputs(inputs: &ModeInputs, number: i16, allows_cascade: bool) -> Self {
        if inputs.eCAS.get() && allows_cascade {
            Self::Cascade
        } else if inputs.eLOC.get() {
            Self::Local
        } else if inputs.eMAN.get() {
            Self::Manual
        } else {
            Self::from_number(number, allows_cascade)
        }
    }
}

/// The mode in one call, and in the call before it. The first call is no change of mode.
#[derive(Clone, Copy)]
pub(super) struct Call {
    pub lap: Lap,
    pub mode: Mode,
    pub last_mode: Mode,
    pub duty: Duty,
    pub last_duty: Duty,
}

impl Call {
    pub fn leaves_manual(&self) -> bool {
        self.last_mode == Mode::Manual && self.mode != Mode::Manual
    }

    /// Whether static balancing stores the process value in the setpoint.
    pub fn balances_to_process_value(&self) -> bool {
        self.leaves_manual() || (self.last_mode == Mode::Local && self.mode == Mode::Manual)
    }
}

padded_struct! {
    Selector {
        time: Timebase,
        mode: u8,
        tracking: Bool,
    }
}

impl Selector {
    #[inline(never)]
    pub(super) fn begin(&mut self, mode: Mode, is_tracking: bool, scan: &Scan) -> Call {
        let lap = self.time.lap(scan);
        let last = (Mode::from_number(self.mode.into(), true), self.tracking.get());
        let (last_mode, was_tracking) = if lap.is_first { (mode, is_tracking) } else { last };
        (self.mode, self.tracking) = (mode as u8, is_tracking.into());
        Call { lap, mode, last_mode, duty: duty(mode, is_tracking), last_duty: duty(last_mode, was_tracking) }
    }
}

fn duty(mode: Mode, is_tracking: bool) -> Duty {
    match mode {
        Mode::Manual => Duty::Manual,
        _ if is_tracking => Duty::Tracking,
        _ => Duty::Regulating,
    }
}
