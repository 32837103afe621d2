use takt_base::math::canonical_f32;

use super::parts::{Integrator, Lag};
use crate::block::auto::Number;
use crate::block::{Bool, Scan};

pins! {
    GainFilter {
        /// The signal.
        input Inp: REAL;
        /// Above 0 and below 1, else Out holds. The time constant is `1 / K` centiseconds.
        input K: REAL, unit "1/cs";
        /// The filtered signal.
        output Out: REAL;
    }
}

impl GainFilter {
    /// The next value of a lag that stood at `low`.
    fn lag(&self, low: f32, integrator: &mut Integrator, scan: &Scan) -> Option<f32> {
        let usable = self.K > 0.0 && self.K < 1.0;
        let next = integrator.add(low, if usable { self.K * (self.Inp - low) } else { 0.0 }, scan);
        usable.then_some(next)
    }
}

block! {
    /// A first-order low-pass filter, set by a gain.
    ///
    /// Out starts at 0 and is the Integral of `K * (Inp - Out)`. It is stable only while K times the cycle, in
    /// centiseconds, stays well below 1; LPF1 is stable at any cycle.
    LPF = 0x10F0 {
        pins { group pins: GainFilter; }
        state { integrator: Integrator }
    }
    fn step(&mut self, scan: &mut Scan) {
        if let Some(low) = self.pins.lag(self.pins.Out, &mut self.integrator, scan) {
            self.pins.Out = low;
        }
    }
}

block! {
    /// A first-order high-pass filter, set by a gain: Inp minus LPF of Inp.
    HPF = 0x1100 {
        decided "The second pin is K. The manual's list of pins says T, and its text K.";
        pins { group pins: GainFilter; }
        state { low: f32, integrator: Integrator }
    }
    fn step(&mut self, scan: &mut Scan) {
        if let Some(low) = self.pins.lag(self.low, &mut self.integrator, scan) {
            (self.low, self.pins.Out) = (low, canonical_f32(self.pins.Inp - low));
        }
    }
}

pins! {
    TimeFilter {
        /// The signal.
        input Inp: REAL;
        /// The time constant. While it is negative Out holds.
        input T: TIME;
        /// The filtered signal.
        output Out: REAL;
    }
}

impl TimeFilter {
    fn high_pass(&self, lag: &mut Lag, scan: &Scan) -> Option<f32> {
        lag.follow(self.Inp, self.T, scan).map(|low| canonical_f32(self.Inp - low))
    }
}

block! {
    /// A first-order low-pass filter, set by its time constant.
    ///
    /// Out starts at Inp and covers 63 % of a step in T. Each sample adds `(Inp - Out) / (T / dt + 1)` to it.
    LPF1 = 0x1110 {
        pins { group pins: TimeFilter; }
        state { lag: Lag }
    }
    fn step(&mut self, scan: &mut Scan) {
        self.pins.Out = self.lag.follow(self.pins.Inp, self.pins.T, scan).unwrap_or(self.pins.Out);
    }
}

block! {
    /// A first-order high-pass filter, set by its time constant: Inp minus LPF1 of Inp.
    HPF1 = 0x1120 {
        pins { group pins: TimeFilter; }
        state { lag: Lag }
    }
    fn step(&mut self, scan: &mut Scan) {
        self.pins.Out = self.pins.high_pass(&mut self.lag, scan).unwrap_or(self.pins.Out);
    }
}

block! {
    /// A band-pass filter with its peak at the frequency `1 / (2 * pi * T)`.
    BPF1 = 0x1130 {
        decided "It is HPF1 followed by LPF1, both with T, so the gain at the peak is 0.5.";
        pins { group pins: TimeFilter; }
        state { first: Lag, second: Lag }
    }
    fn step(&mut self, scan: &mut Scan) {
        let high = self.pins.high_pass(&mut self.first, scan).unwrap_or(0.0);
        self.pins.Out = self.second.follow(high, self.pins.T, scan).unwrap_or(self.pins.Out);
    }
}

block! {
    /// A running average.
    ///
    /// Out starts at Inp, and each call adds `(Inp - Out) / N` to it. Integers truncate, so an integer Out stops
    /// short of Inp by less than N.
    AVR = 0x1140 {
        auto INTEGERS | REALS;
        pins {
            /// The signal.
            input Inp: AUTO;
            /// The number of calls to average over. While it is below 1 Out holds.
            input N: AUTO;
            /// The average.
            output Out: AUTO;
        }
        state { started: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        by_type!(self.run(scan));
    }

    fn run<N: Number>(&mut self, scan: &Scan) {
        let (input, count, mean): (N, N, N) = (self.Inp.get(scan), self.N.get(scan), self.Out.get(scan));
        if count >= N::ONE {
            self.Out.set(if self.started.first_call() { input } else { mean + (input - mean).over(count) });
        }
    }
}

block! {
    /// The mean of the last eight inputs, this one included.
    ///
    /// The history starts as zeros. The sum cannot overflow, and the mean is cut towards zero.
    AVR8 = 0x1150 {
        pins {
            /// The signal.
            input Inp: DINT;
            /// The mean.
            output Out: DINT;
        }
        state { history: [i32; 8], next: u32 }
    }
    fn step(&mut self, _: &mut Scan) {
        self.history[self.next as usize % 8] = self.Inp;
        self.next = self.next.wrapping_add(1);
        self.Out = (self.history.iter().copied().map(i64::from).sum::<i64>() / 8) as i32;
    }
}
