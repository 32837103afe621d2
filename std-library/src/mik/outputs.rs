//! Blocks that write the hardware channels.

use super::Channels;
use super::inputs::group_channels;
use super::parts::{limit, numbered_mut};
use crate::block::Scan;

/// Writes an analog output if there is a value for it, and gives what it then holds.
#[inline(never)]
fn drive_analog(channel: i16, value: Option<f32>, scan: &mut Scan) -> f32 {
    let output = scan.area::<Channels>().and_then(|channels| numbered_mut(&mut channels.analog_outputs, channel));
    let Some(output) = output else { return 0.0 };
    if let Some(value) = value {
        *output = limit(0.0, value, 100.0);
    }
    *output
}

/// Writes a discrete output if there is a value for it, and gives what it then holds.
#[inline(never)]
fn drive_discrete(channel: i32, value: Option<bool>, scan: &mut Scan) -> bool {
    let output = scan.area::<Channels>().and_then(|channels| numbered_mut(&mut channels.discrete_outputs, channel));
    let Some(output) = output else { return false };
    if let Some(value) = value {
        *output = value.into();
    }
    *output != 0
}

/// What goes to an output that the operator can take over.
fn commanded<T>(is_tracking: bool, preset: T, is_disconnected: bool, input: T) -> Option<T> {
    if is_tracking { Some(preset) } else { (!is_disconnected).then_some(input) }
}

block! {
    /// Analog output.
    ///
    /// Channel n, from 1 to 4, is the REAL at `%QDn`. Any other channel number writes nothing. When several blocks
    /// write one output, the last to run wins.
    AOT = 0x2080 {
        shared Channels;
        decided "A value outside 0 to 100 % is clamped.";
        pins {
            /// The value.
            input INP: REAL, unit "%";
            /// The channel.
            parameter nOUT: INT = 1;
            /// No effect.
            parameter BIAS: REAL;
            /// No effect.
            parameter GAIN: REAL;
        }
    }
    fn step(&mut self, scan: &mut Scan) {
        drive_analog(self.nOUT, Some(self.INP), scan);
    }
}

block! {
    /// Discrete output.
    ///
    /// Channels 1 to 32 are `%QX0.0` to `%QX3.7`. Any other channel number writes nothing. When several blocks write
    /// one output, the last to run wins.
    DOT = 0x2090 {
        shared Channels;
        pins {
            /// TRUE closes the contact.
            input dIN: BOOL;
            /// The channel.
            parameter nOUT: INT = 1;
        }
    }
    fn step(&mut self, scan: &mut Scan) {
        drive_discrete(self.nOUT.into(), Some(self.dIN.get()), scan);
    }
}

block! {
    /// Eight discrete outputs at once.
    ///
    /// Group n, from 1 to 4, is channels 8n - 7 to 8n: group 1 is `%QX0.0` to `%QX0.7`. Every call writes all eight.
    DOT_GR = 0x24E0 {
        shared Channels;
        decided "Outputs 25 to 32 are group 4.";
        pins {
            /// The states.
            input dIN[1..=8]: BOOL;
            /// The group.
            parameter nGr: INT = 1;
        }
    }
    fn step(&mut self, scan: &mut Scan) {
        for (channel, input) in group_channels(self.nGr).zip(&self.dIN) {
            drive_discrete(channel, Some(input.get()), scan);
        }
    }
}

block! {
    /// Discrete output that can be taken away from the program.
    ///
    /// The channels are those of `DOT`.
    DOT_OP = 0x20A0 {
        shared Channels;
        decided "`dTRK` forces the preset whatever `dOP` is.";
        decided "With `dOP` alone the block stops writing, so the output keeps its value or takes an operator's.";
        pins {
            /// The program's value.
            input dIN: BOOL;
            /// The channel.
            parameter nOUT: INT = 1;
            /// Disconnects the output from the program.
            parameter dOP: BOOL;
            /// Puts `dSET` on the output.
            parameter dTRK: BOOL;
            /// The preset.
            parameter dSET: BOOL;
            /// A copy of `dOP`.
            output dOP_OUT: BOOL;
            /// What is on the output.
            output dOUT: BOOL;
        }
    }
    fn step(&mut self, scan: &mut Scan) {
        let value = commanded(self.dTRK.get(), self.dSET.get(), self.dOP.get(), self.dIN.get());
        self.dOUT.set(drive_discrete(self.nOUT.into(), value, scan));
        self.dOP_OUT.set(self.dOP.get());
    }
}

block! {
    /// Analog output that can be taken away from the program.
    ///
    /// The channels are those of `AOT`.
    AOT_OP = 0x20B0 {
        shared Channels;
        decided "`dTRK` forces the preset whatever `dOP` is.";
        decided "With `dOP` alone the block stops writing, so the output keeps its value or takes an operator's.";
        decided "`INP` is a REAL, and a value outside 0 to 100 % is clamped.";
        pins {
            /// The program's value.
            input INP: REAL, unit "%";
            /// The channel.
            parameter nOUT: INT = 1;
            /// Disconnects the output from the program.
            parameter dOP: BOOL;
            /// Puts `SP` on the output.
            parameter dTRK: BOOL;
            /// The preset.
            parameter SP: REAL, unit "%";
            /// A copy of `dOP`.
            output dOP_OUT: BOOL;
            /// What is on the output.
            output OUT: REAL, unit "%";
        }
    }
    fn step(&mut self, scan: &mut Scan) {
        self.OUT = drive_analog(self.nOUT, commanded(self.dTRK.get(), self.SP, self.dOP.get(), self.INP), scan);
        self.dOP_OUT.set(self.dOP.get());
    }
}
