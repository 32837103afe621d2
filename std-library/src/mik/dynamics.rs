//! Blocks that shape an analog signal over time.

use super::parts::{Timebase, lag, limit, not_negative, saturate};
use crate::block::Scan;

block! {
    /// Integrator with limits, direction inhibits and a threshold flag.
    INTEG = 0x2110 {
        decided "The unit of time is the second: an input of 1 with a gain of 1 adds 1 a second.";
        decided "The first call starts from `SP0`, which afterwards matters only during a reset.";
        decided "The limits act on the stored value, `SP0` included, so nothing winds up. \
                 If they cross, the output is `OUT_L`.";
        decided "The inhibits stop integration only: a reset or a moved limit still changes the output.";
        decided "All three flags are TRUE on equality.";
        pins {
            /// While TRUE, the output is `SP0`.
            input dRST: BOOL;
            /// The signal to integrate.
            input INP: REAL;
            /// The output may not rise.
            parameter dUP_DIS: BOOL;
            /// The output may not fall.
            parameter dDN_DIS: BOOL;
            /// The gain.
            parameter GAIN: REAL = 1.0, unit "1/s";
            /// The initial value.
            parameter SP0: REAL;
            /// The upper limit.
            parameter OUT_H: REAL = 100.0;
            /// The lower limit.
            parameter OUT_L: REAL;
            /// The threshold for `dMAX`.
            parameter MAX: REAL = 90.0;
            /// The output is at the upper limit.
            output dOUT_H: BOOL;
            /// The output is at the lower limit.
            output dOUT_L: BOOL;
            /// The output has reached `MAX`.
            output dMAX: BOOL;
            /// The integral.
            output OUT: REAL;
        }
        state { time: Timebase }
    }
    fn step(&mut self, scan: &mut Scan) {
        let lap = self.time.lap(scan);
        let step = saturate(self.GAIN * self.INP * lap.seconds);
        let inhibit = if step > 0.0 { self.dUP_DIS } else { self.dDN_DIS };
        let step = if inhibit.get() { 0.0 } else { step };
        let sum = if lap.is_first || self.dRST.get() { self.SP0 } else { self.OUT + step };
        self.OUT = limit(self.OUT_L, limit(f32::MIN, sum, self.OUT_H), f32::MAX);
        self.dOUT_H.set(self.OUT >= self.OUT_H);
        self.dOUT_L.set(self.OUT <= self.OUT_L);
        self.dMAX.set(self.OUT >= self.MAX);
    }
}

block! {
    /// Differentiator with a lag.
    ///
    /// A step of height h gives about `GAIN * h` at once, which decays with the time constant `tLAG`. A ramp of r a
    /// second settles at `GAIN * tLAG * r`, with `tLAG` in seconds.
    DERIV = 0x2120 {
        decided "The lag is discretised by backward Euler, which is stable at any cycle.";
        decided "Neither the first call nor the end of a reset causes a kick. With `tLAG` at 0 the output is 0.";
        pins {
            /// While TRUE, the output is 0.
            input dRST: BOOL;
            /// The signal.
            input INP: REAL;
            /// The time constant.
            parameter tLAG: TIME = 100;
            /// The gain.
            parameter GAIN: REAL = 1.0;
            /// The filtered derivative.
            output OUT: REAL;
        }
        state { time: Timebase, lagging: f32 }
    }
    fn step(&mut self, scan: &mut Scan) {
        let (lap, input) = (self.time.lap(scan), saturate(self.INP));
        self.lagging = if lap.is_first || self.dRST.get() { input } else { lag(self.lagging, input, self.tLAG, lap) };
        self.OUT = saturate(self.GAIN * (input - self.lagging));
    }
}

block! {
    /// First-order low-pass filter.
    FILTER = 0x2320 {
        decided "The time constant is `tFLT`, as in the other blocks; the vendor also calls it `TIME` and `Tm`.";
        decided "The output starts at the input. The lag is discretised by backward Euler.";
        pins {
            /// The signal.
            input INP: REAL;
            /// The time constant; 0 passes the signal on as it is.
            parameter tFLT: TIME = 100;
            /// The filtered signal.
            output OUT: REAL;
        }
        state { time: Timebase }
    }
    fn step(&mut self, scan: &mut Scan) {
        let lap = self.time.lap(scan);
        self.OUT = if lap.is_first { saturate(self.INP) } else { lag(self.OUT, self.INP, self.tFLT, lap) };
    }
}

block! {
    /// Limits how fast a signal may change.
    LIMIT_RT = 0x2230 {
        decided "The output starts at the input.";
        decided "A forbidden direction holds the output, with both flags FALSE. A negative rate acts as 0.";
        pins {
            /// The signal.
            input INP: REAL;
            /// The output may not rise.
            parameter dUP_DIS: BOOL;
            /// The output may not fall.
            parameter dDN_DIS: BOOL;
            /// The highest speed.
            parameter LIMIT_RATE: REAL = 100.0, unit "units/s";
            /// Rising at the highest speed.
            output dUP_LIM: BOOL;
            /// Falling at the highest speed.
            output dDN_LIM: BOOL;
            /// Follows the input.
            output OUT: REAL;
        }
        state { time: Timebase }
    }
    fn step(&mut self, scan: &mut Scan) {
        let lap = self.time.lap(scan);
        let now = saturate(if lap.is_first { self.INP } else { self.OUT });
        let (gap, most) = (self.INP - now, saturate(not_negative(self.LIMIT_RATE) * lap.seconds));
        let (rises, falls) = (gap > 0.0 && !self.dUP_DIS.get(), gap < 0.0 && !self.dDN_DIS.get());
        let is_limited = gap.abs() >= most;
        self.OUT = match (rises || falls, is_limited) {
            (false, _) => now,
            (true, false) => self.INP,
            (true, true) => saturate(now + most.copysign(gap)),
        };
        self.dUP_LIM.set(rises && is_limited);
        self.dDN_LIM.set(falls && is_limited);
    }
}

block! {
    /// Moves a setpoint by "more" and "less" commands, slowly at first and then faster.
    ///
    /// While a command lasts, the speed grows by a tenth on every scan, up to `RATE`. Each new command starts again
    /// from the lowest speed. Both commands together are the same as none.
    RAMP = 0x23B0 {
        decided "The lowest speed is a hundredth of `RATE`, so the 50th scan of a command is the first at full speed.";
        decided "The first call and a reset load `SP0`, within the limits.";
        decided "A forbidden command still cancels the opposite one.";
        pins {
            /// More.
            input dUP: BOOL;
            /// Less.
            input dDN: BOOL;
            /// Loads `SP0`.
            input dRST: BOOL;
            /// `dUP` has no effect.
            parameter dUP_DIS: BOOL;
            /// `dDN` has no effect.
            parameter dDN_DIS: BOOL;
            /// The initial value.
            parameter SP0: REAL;
            /// The highest speed.
            parameter RATE: REAL = 100.0, unit "units/s";
            /// The upper limit.
            parameter LIM_H: REAL = 100.0;
            /// The lower limit.
            parameter LIM_L: REAL;
            /// At the upper limit.
            output dLIM_H: BOOL;
            /// At the lower limit.
            output dLIM_L: BOOL;
            /// The setpoint.
            output OUT: REAL;
        }
        state { time: Timebase, speed: f32, direction: i8 }
    }
    fn step(&mut self, scan: &mut Scan) {
        let lap = self.time.lap(scan);
        let is_reset = lap.is_first || self.dRST.get();
        let direction = match (self.dUP.get(), self.dDN.get()) {
            (true, false) if !is_reset && !self.dUP_DIS.get() => 1,
            (false, true) if !is_reset && !self.dDN_DIS.get() => -1,
            _ => 0,
        };
        let mut value = if is_reset { self.SP0 } else { self.OUT };
        if direction != 0 {
            let top = not_negative(self.RATE);
            self.speed = limit(0.0, if direction == self.direction { 1.1 * self.speed } else { top / 100.0 }, top);
            value += f32::from(direction) * self.speed * lap.seconds;
        }
        self.direction = direction;
        self.OUT = limit(self.LIM_L, value, self.LIM_H);
        self.dLIM_H.set(self.OUT >= self.LIM_H);
        self.dLIM_L.set(self.OUT <= self.LIM_L);
    }
}
