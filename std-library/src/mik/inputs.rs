//! Blocks that read the hardware channels.

use super::Channels;
use super::parts::{Lap, Steadiness, Timebase, lag, latch, not_negative, numbered, saturate};
use crate::block::{Bool, Scan};

block! {
    /// Analog input with a filter, scaling and two alarms.
    ///
    /// Channel n, from 1 to 9, is the REAL at `%IDn`, in percent of the sensor's span. The value goes through the
    /// sensor's curve, the filter and the scale, in that order. Any other channel number reads 0 and sets `dERROR`.
    AIN = 0x2050 {
        shared Channels;
        decided "Type 1 takes a square root. Every other type is linear: the driver applies the sensor's curve.";
        decided "The scale is calibrated at 0 and 100 %, whatever `IN_L` and `IN_H` hold.";
        decided "`dERROR` is set outside -5 to 105 %. The value is not clamped and is still computed; \
                 only a sample that is not finite leaves the other outputs as they are.";
        decided "`BIAS`, `MAX`, `MIN` and `HYS` are in the units of `OUT_SCAL`. \
                 The hysteresis lies on the normal side of each level.";
        decided "The filter starts at its first sample. An input that is switched off freezes its outputs.";
        decided "`PV` is an output, although the vendor lists it among the parameters.";
        pins {
            /// The channel.
            parameter nINP: INT = 1;
            /// The sensor: 0 linear, 1 quadratic, 2 to 7 resistance thermometers, 8 to 14 thermocouples.
            parameter nTYPE: INT;
            /// The filter's time constant; 0 switches the input off.
            parameter tFLT: TIME = 100;
            /// An offset, such as the temperature of a cold junction.
            parameter BIAS: REAL;
            /// The top of the scale.
            parameter OUT_H: REAL = 100.0;
            /// The bottom of the scale.
            parameter OUT_L: REAL;
            /// The high alarm level.
            parameter MAX: REAL = 90.0;
            /// The low alarm level.
            parameter MIN: REAL = 10.0;
            /// The hysteresis of both alarms.
            parameter HYS: REAL;
            /// The upper calibration value; no effect.
            parameter IN_H: REAL;
            /// The lower calibration value; no effect.
            parameter IN_L: REAL;
            /// Outside the measuring range, as with a broken sensor.
            output dERROR: BOOL;
            /// High alarm.
            output dMAX: BOOL;
            /// Low alarm.
            output dMIN: BOOL;
            /// The value on the scale from `OUT_L` to `OUT_H`.
            output OUT_SCAL: REAL;
            /// The value as a share of the scale.
            output OUT: REAL, unit "%";
            /// A copy of `OUT_SCAL`.
            output PV: REAL;
        }
        state { time: Timebase, percent: f32, sampled: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        let lap = self.time.lap(scan);
        if self.tFLT <= 0 {
            return;
        }
        let sample = scan.area::<Channels>().and_then(|channels| numbered(&channels.analog_inputs, self.nINP)).copied();
        self.dERROR.set(!sample.is_some_and(|sample| (-5.0..=105.0).contains(&sample)));
        let sample = sample.unwrap_or(0.0);
        if !sample.is_finite() {
            return;
        }
        let sample = if self.nTYPE == 1 { 10.0 * libm::sqrtf(not_negative(sample)) } else { sample };
        let percent = if self.sampled.first_call() { sample } else { lag(self.percent, sample, self.tFLT, lap) };
        let span = self.OUT_H - self.OUT_L;
        let value = saturate(self.OUT_L + percent * span / 100.0 + self.BIAS);
        (self.percent, self.OUT_SCAL, self.PV) = (percent, value, value);
        self.OUT = if span == 0.0 { percent } else { saturate(percent + 100.0 * self.BIAS / span) };
        latch(&mut self.dMAX, value >= self.MAX, value <= self.MAX - self.HYS);
        latch(&mut self.dMIN, value <= self.MIN, value >= self.MIN + self.HYS);
    }
}

/// Reads a discrete input through its contact-bounce filter.
#[inline(never)]
fn debounce(output: &mut Bool, filter: &mut Steadiness, channel: i32, time_ms: i32, lap: Lap, scan: &mut Scan) {
    let contact = scan.area::<Channels>().and_then(|channels| numbered(&channels.discrete_inputs, channel));
    let closed = contact.is_some_and(|&contact| contact != 0);
    if filter.has_lasted(closed, time_ms, lap) || lap.is_first {
        output.set(closed);
    }
}

block! {
    /// Discrete input with a contact-bounce filter.
    ///
    /// Channels 1 to 32 are `%IX0.0` to `%IX3.7`. Any other channel number reads FALSE.
    DIN = 0x2060 {
        shared Channels;
        decided "The filter delays both edges, counting from the scan that first sees the new level.";
        decided "The first call takes the input as it is.";
        pins {
            /// The channel.
            parameter nINP: INT = 1;
            /// The shortest pulse that gets through.
            parameter tFLT: TIME;
            /// The filtered state.
            output dOUT: BOOL;
        }
        state { time: Timebase, filter: Steadiness }
    }
    fn step(&mut self, scan: &mut Scan) {
        let lap = self.time.lap(scan);
        debounce(&mut self.dOUT, &mut self.filter, self.nINP.into(), self.tFLT, lap, scan);
    }
}

block! {
    /// Eight discrete inputs at once.
    ///
    /// Group n, from 1 to 4, is channels 8n - 7 to 8n: group 1 is `%IX0.0` to `%IX0.7`. Each is filtered as by `DIN`.
    DIN_GR = 0x24D0 {
        shared Channels;
        decided "Each input has its own filter timer.";
        decided "Inputs 25 to 32 are group 4.";
        pins {
            /// The group.
            parameter nGr: INT = 1;
            /// The shortest pulse that gets through.
            parameter tFLT: TIME;
            /// The filtered states.
            output dOUT[1..=8]: BOOL;
        }
        state { time: Timebase, filters: [Steadiness; 8] }
    }
    fn step(&mut self, scan: &mut Scan) {
        let lap = self.time.lap(scan);
        for (channel, (output, filter)) in group_channels(self.nGr).zip(self.dOUT.iter_mut().zip(&mut self.filters)) {
            debounce(output, filter, channel, self.tFLT, lap, scan);
        }
    }
}

/// The numbers of the eight discrete channels in a group.
pub(super) fn group_channels(group: i16) -> core::ops::Range<i32> {
    8 * i32::from(group) - 7..8 * i32::from(group) + 1
}

block! {
    /// Counts the pulses on a fast discrete input.
    ///
    /// The driver keeps a free-running count for each channel from 1 to 9, as a DINT at `%ID11` to `%ID19`. The block
    /// adds up what that count has gained between its calls, so the count may wrap. `QNT` stops at the largest DINT.
    DIN_CTU = 0x2070 {
        shared Channels;
        decided "`dMIN` means above `MIN`, as the vendor prints it, although it means below in other blocks.";
        decided "Both comparisons are strict.";
        decided "The reset acts by level and wins. Pulses during a reset, or while counting is disabled, are lost.";
        pins {
            /// Resets the count.
            input dRST: BOOL;
            /// The channel.
            parameter nINP: INT = 3;
            /// Do not count.
            parameter dCNT_DIS: BOOL;
            /// The starting value, an offset of the count.
            parameter SP0: DINT;
            /// The level for `dMAX`.
            parameter MAX: DINT = 20;
            /// The level for `dMIN`.
            parameter MIN: DINT = 10;
            /// The count is above `MAX`.
            output dMAX: BOOL;
            /// The count is above `MIN`.
            output dMIN: BOOL;
            /// The count.
            output QNT: DINT;
        }
        state { total: i32, last_count: i32, last_channel: i16, called: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        let count = scan.area::<Channels>().and_then(|channels| numbered(&channels.pulse_counts, self.nINP));
        let count = count.copied().unwrap_or(0);
        let is_comparable = !self.called.first_call() && self.nINP == self.last_channel;
        let pulses = if is_comparable { count.wrapping_sub(self.last_count).max(0) } else { 0 };
        (self.last_count, self.last_channel) = (count, self.nINP);
        if self.dRST.get() {
            self.total = 0;
        } else if !self.dCNT_DIS.get() {
            self.total = self.total.saturating_add(pulses);
        }
        self.QNT = self.SP0.saturating_add(self.total);
        self.dMAX.set(self.QNT > self.MAX);
        self.dMIN.set(self.QNT > self.MIN);
    }
}

block! {
    /// The frequency of the pulses on a fast discrete input.
    ///
    /// The driver gives the rate for each channel from 1 to 9 as a REAL at `%ID21` to `%ID29`.
    DIN_FRQ = 0x2020 {
        shared Channels;
        decided "A frequency below `FRQ_e` reads as 0, and `FRQ_e` may have any value.";
        pins {
            /// The channel.
            parameter nINP: INT = 3;
            /// The lowest frequency measured.
            parameter FRQ_e: REAL = 0.01, unit "Hz";
            /// The frequency.
            output FRQ: REAL, unit "Hz";
        }
    }
    fn step(&mut self, scan: &mut Scan) {
        let rate = scan.area::<Channels>().and_then(|channels| numbered(&channels.pulse_rates, self.nINP));
        let rate = saturate(rate.copied().unwrap_or(0.0));
        self.FRQ = if rate >= self.FRQ_e { rate } else { 0.0 };
    }
}
