//! The blocks that make a regulator's correction signal.

use super::law::function;
use super::setpoint::approach;
use crate::block::{Bool, Scan};
use crate::mik::parts::{Timebase, limit};

pins! {
    Corrector {
        /// The signals.
        input INP[1..=8]: REAL, optional;
        /// TRUE stops the corrector, and its output returns to 0.
        parameter dCOR_DIS: BOOL = true;
        /// Each channel's function: 0 none, 1 square root, 2 logarithm, 3 exponential, 4 square, 5 reciprocal.
        parameter nFUNC[1..=8]: INT;
        /// The function of the sum.
        parameter nFUNC_OUT: INT;
        /// The gain of the sum.
        parameter COR_GAIN: REAL = 1.0;
        /// The highest output.
        parameter COR_H: REAL = 100.0, unit "%";
        /// The lowest output.
        parameter COR_L: REAL, unit "%";
        /// The fastest change of the output; 0 is no limit.
        parameter COR_RATE: REAL, unit "%/min";
        /// The gain of each channel.
        parameter gains[1..=8]: REAL = 1.0, named "COR_GAIN";
        /// The upper limit of each channel.
        parameter highs[1..=8]: REAL = 100.0, named "COR_H";
        /// The lower limit of each channel.
        parameter lows[1..=8]: REAL, named "COR_L";
    }
}

padded_struct! {
    Correction {
        time: Timebase,
        value: f64,
    }
}

impl Correction {
    #[inline(never)]
    fn follow(&mut self, pins: &Corrector, points: &[f32; 8], scan: &Scan) -> f32 {
        let goal = if pins.dCOR_DIS.get() { 0.0 } else { pins.goal(points) };
        self.value = approach(self.value, goal, pins.COR_RATE, self.time.lap(scan));
        self.value as f32
    }
}

impl Corrector {
    fn goal(&self, points: &[f32; 8]) -> f32 {
        let share = |(channel, point): (usize, &f32)| {
            let distance = function(self.nFUNC[channel], self.INP[channel] - point);
            limit(self.lows[channel], self.gains[channel] * distance, self.highs[channel])
        };
        let sum = points.iter().enumerate().map(share).sum();
        limit(self.COR_L, self.COR_GAIN * function(self.nFUNC_OUT, sum), self.COR_H)
    }
}

block! {
    /// Static corrector: a correction from the distances of up to eight signals to fixed points.
    ///
    /// Its output is meant for a regulator's `COR_VAL`. Mind the defaults: it starts out stopped, and its lower limits
    /// of 0 block negative corrections.
    COR_S = 0x25D0 {
        decided "Each distance goes through its channel's function, gain and limits. \
                 The sum then goes through its own function, gain and limits, and last the rate limit.";
        decided "The functions apply as written, to signed values. The logarithm is decimal, a result is 0 where its \
                 function is undefined, and functions 1 to 5 are held to plus or minus 1E6.";
        pins {
            group settings: Corrector;
            /// The correction point of each channel.
            parameter COR_SP[1..=8]: REAL;
            /// The corrector is running.
            output dCOR: BOOL;
            /// The correction.
            output OUT: REAL, unit "%";
        }
        state { correction: Correction }
    }
    fn step(&mut self, scan: &mut Scan) {
        self.dCOR.set(!self.settings.dCOR_DIS.get());
        self.OUT = self.correction.follow(&self.settings, &self.COR_SP, scan);
    }
}

block! {
    /// Dynamic corrector: a correction from how far up to eight signals have moved since it was started.
    ///
    /// It works as `COR_S` does, on points that it captures.
    COR_D = 0x25E0 {
        decided "The vendor captures the points when a regulator leaves manual, but the block has no pin for that. \
                 They are captured at each start, so wire the regulator's `dMAN` to `dCOR_DIS`.";
        decided "The points decided for `COR_S` hold here too.";
        pins {
            group settings: Corrector;
            /// The corrector is running.
            output dCOR: BOOL;
            /// The correction.
            output OUT: REAL, unit "%";
        }
        state { correction: Correction, points: [f32; 8], was_running: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        self.dCOR.set(!self.settings.dCOR_DIS.get());
        if self.was_running.rises(self.dCOR.get()) {
            self.points = self.settings.INP;
        }
        self.OUT = self.correction.follow(&self.settings, &self.points, scan);
    }
}
