use takt_base::math::canonical_f32;

use super::parts::{Differentiator, Integrator};
use crate::block::Scan;
use crate::block::auto::{Number, limit};

block! {
    /// Switches on above `Ref + Range` and off below `Ref - Range`.
    HRegul = 0x1240 {
        auto INTEGERS | REALS;
        pins {
            /// The measured value.
            input Inp: AUTO;
            /// The setpoint.
            input Ref: AUTO;
            /// The hysteresis on each side of it.
            input Range: AUTO;
            /// The value is high.
            output Out: BOOL;
        }
    }
    fn step(&mut self, scan: &mut Scan) {
        by_type!(self.run(scan));
    }

    fn run<N: Number>(&mut self, scan: &Scan) {
        let (value, setpoint, range): (N, N, N) = (self.Inp.get(scan), self.Ref.get(scan), self.Range.get(scan));
        self.Out.set(value > setpoint + range || (self.Out.get() && value >= setpoint - range));
    }
}

block! {
    /// A proportional regulator.
    ///
    /// A larger Kp leaves a smaller steady error, until the loop begins to oscillate. Integer results wrap as they do
    /// in Structured Text, so give it a signed type with room to spare.
    P_Regul = 0x1250 {
        auto INTEGERS | REALS;
        pins {
            /// The measured value.
            input Inp: AUTO;
            /// The setpoint.
            input Ref: AUTO;
            /// The gain.
            input Kp: AUTO;
            /// The error, `Ref - Inp`.
            output Dlt: AUTO;
            /// `Dlt * Kp`.
            output Out: AUTO;
        }
    }
    fn step(&mut self, scan: &mut Scan) {
        by_type!(self.run(scan));
    }

    fn run<N: Number>(&mut self, scan: &Scan) {
        let error = self.Ref.get::<N>(scan) - self.Inp.get(scan);
        self.Dlt.set(error);
        self.Out.set(error.times(self.Kp.get(scan)));
    }
}

block! {
    /// Integrates a signal over time in centiseconds.
    ///
    /// Each sample adds the mean of this input and the last, times dt. An input of 1.0 gives 100.0 after a second.
    Integral = 0x1260 {
        pins {
            /// The signal.
            input Inp: REAL;
            /// Its integral.
            output Out: REAL;
        }
        state { integrator: Integrator }
    }
    fn step(&mut self, scan: &mut Scan) {
        self.Out = self.integrator.add(self.Out, self.Inp, scan);
    }
}

block! {
    /// The change of a signal per centisecond.
    Differential = 0x1270 {
        pins {
            /// The signal.
            input Inp: REAL;
            /// The time between samples, which counts as at least 10 ms.
            input dT: TIME;
            /// The slope between the last two samples.
            output Out: REAL, unit "1/cs";
        }
        state { differentiator: Differentiator }
    }
    fn step(&mut self, scan: &mut Scan) {
        self.Out = self.differentiator.slope(self.Inp, self.dT, scan);
    }
}

pins! {
    PiInputs {
        /// The measured value.
        input Inp: REAL;
        /// The setpoint.
        input Ref: REAL;
        /// The proportional gain.
        input Kp: REAL;
        /// The integral gain.
        input Ki: REAL, unit "1/cs";
        /// The integrator's lower limit.
        input Imin: REAL = f32::MIN;
        /// The integrator's upper limit.
        input Imax: REAL = f32::MAX;
        /// The integrator itself. Write it once to preset it; left unwired it runs freely.
        input Ival: REAL;
    }
}

impl PiInputs {
    /// The error and the output.
    fn regulate(&mut self, integrator: &mut Integrator, scan: &Scan) -> (f32, f32) {
        let error = canonical_f32(self.Ref - self.Inp);
        self.Ival = limit(self.Imin, integrator.add(self.Ival, self.Ki * error, scan), self.Imax);
        (error, canonical_f32(self.Kp * error + self.Ival))
    }
}

block! {
    /// A proportional and integral regulator.
    ///
    /// Ival takes in `Ki * Dlt` as Integral does, and is held between Imin and Imax. Set those to the actuator's range,
    /// so that it does not wind up.
    PI_Regul = 0x1280 {
        decided "Imin and Imax default to no limit.";
        pins {
            group pi: PiInputs;
            /// The error, `Ref - Inp`.
            output Dlt: REAL;
            /// `Kp * Dlt + Ival`.
            output Out: REAL;
        }
        state { integrator: Integrator }
    }
    fn step(&mut self, scan: &mut Scan) {
        (self.Dlt, self.Out) = self.pi.regulate(&mut self.integrator, scan);
    }
}

block! {
    /// A proportional, integral and derivative regulator.
    ///
    /// It is PI_Regul less Kd times the Differential of Inp, so a jump of the setpoint gives no derivative kick.
    PID_Regul = 0x1290 {
        decided "Imin and Imax default to no limit.";
        pins {
            group pi: PiInputs;
            /// The derivative gain.
            input Kd: REAL, unit "cs";
            /// The time over which Inp is differentiated, which counts as at least 10 ms.
            input dT: TIME;
            /// The error, `Ref - Inp`.
            output Dlt: REAL;
            /// `Kp * Dlt + Ival - Kd * slope`.
            output Out: REAL;
        }
        state { integrator: Integrator, differentiator: Differentiator }
    }
    fn step(&mut self, scan: &mut Scan) {
        let (error, output) = self.pi.regulate(&mut self.integrator, scan);
        let slope = self.differentiator.slope(self.pi.Inp, self.dT, scan);
        (self.Dlt, self.Out) = (error, canonical_f32(output - self.Kd * slope));
    }
}
