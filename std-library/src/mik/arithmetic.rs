//! Functions of the present inputs. Every result stops at the ends of the REAL range and is never a NaN.

use super::parts::{in_use, limit, saturate};
use crate::block::Scan;

block! {
    /// Product of two signals and a coefficient.
    MUL = 0x20C0 {
        pins {
            /// The factors.
            input INP[1..=2]: REAL;
            /// A scale, or a third factor.
            parameter GAIN: REAL = 1.0;
            /// `INP1 * INP2 * GAIN`.
            output OUT: REAL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.OUT = saturate(self.INP[0] * self.INP[1] * self.GAIN);
    }
}

block! {
    /// Weighted sum of up to 12 signals.
    SUMM = 0x20D0 {
        decided "There is no pin for the number of inputs: all twelve are summed, and an unused one is 0.";
        pins {
            /// The terms.
            input INP[1..=12]: REAL, optional;
            /// A constant term, which is not weighted.
            parameter OFFSET: REAL;
            /// The weight of the input of the same number.
            parameter GAIN[1..=12]: REAL = 1.0;
            /// `OFFSET + INP1 * GAIN1 + INP2 * GAIN2` and so on.
            output OUT: REAL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.OUT = saturate(self.INP.iter().zip(&self.GAIN).fold(self.OFFSET, |sum, (term, gain)| sum + term * gain));
    }
}

block! {
    /// Scaled quotient.
    DIV = 0x20E0 {
        decided "A zero divisor gives the largest REAL with the sign of `INP1 * GAIN`, or 0 if that product is 0.";
        pins {
            /// The dividend.
            input INP1: REAL;
            /// The divisor.
            input INP2: REAL;
            /// Multiplies the dividend.
            parameter GAIN: REAL = 1.0;
            /// `INP1 * GAIN / INP2`.
            output OUT: REAL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        // The sign of a zero divisor must not reach the result.
        let divisor = if self.INP2 == 0.0 { 0.0 } else { self.INP2 };
        self.OUT = saturate(self.INP1 * self.GAIN / divisor);
    }
}

block! {
    /// Square root that keeps the sign, for linearising a flow sensor.
    SQRT = 0x20F0 {
        pins {
            /// The argument.
            input INP: REAL;
            /// Multiplies the root.
            parameter GAIN: REAL = 1.0;
            /// The scaled root of the magnitude of `INP`, negated if `INP` is negative.
            output OUT: REAL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.OUT = saturate(self.GAIN * libm::sqrtf(self.INP.abs()).copysign(self.INP));
    }
}

block! {
    /// Magnitude of a signal.
    ABS = 0x2100 {
        decided "The input is `INP`; the vendor also calls it `INP1`.";
        pins {
            /// The argument.
            input INP: REAL;
            /// Its magnitude.
            output OUT: REAL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.OUT = saturate(self.INP.abs());
    }
}

block! {
    /// Natural exponential.
    ///
    /// Above about 88.72 the result is the largest REAL.
    EXP = 0x2480 {
        pins {
            /// The exponent.
            input INP: REAL;
            /// e to the power `INP`.
            output OUT: REAL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.OUT = saturate(libm::expf(self.INP));
    }
}

fn logarithm(function: fn(f32) -> f32, x: f32) -> f32 {
    if x > 0.0 { saturate(function(x)) } else { f32::MIN }
}

block! {
    /// Natural logarithm.
    LN = 0x2490 {
        decided "Zero and negative inputs give the lowest REAL, which keeps the output monotonic.";
        pins {
            /// The argument.
            input INP: REAL;
            /// Its logarithm to base e.
            output OUT: REAL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.OUT = logarithm(libm::logf, self.INP);
    }
}

block! {
    /// Decimal logarithm.
    LOG = 0x24A0 {
        decided "Zero and negative inputs give the lowest REAL, which keeps the output monotonic.";
        pins {
            /// The argument.
            input INP: REAL;
            /// Its logarithm to base 10.
            output OUT: REAL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.OUT = logarithm(libm::log10f, self.INP);
    }
}

block! {
    /// Relative humidity of air, from a dry and a wet thermometer.
    ///
    /// Both temperatures are held to -50 to 200 degrees. A wet bulb that is no colder than the dry one gives 100 %.
    HMDT = 0x2460 {
        decided "The vendor refers to a table that it does not name. takt uses the psychrometer equation with \
                 Magnus's formula over water, a coefficient of 7.947E-4 per kelvin and a pressure of 1000 hPa. \
                 A real controller may differ by several points.";
        pins {
            /// The dry bulb's temperature.
            input INP1: REAL, unit "°C";
            /// The wet bulb's temperature.
            input INP2: REAL, unit "°C";
            /// The relative humidity, 0 to 100.
            output OUT: REAL, unit "%";
        }
    }
    fn step(&mut self, _: &mut Scan) {
        const HPA_PER_KELVIN: f32 = 0.7947;
        let (dry, wet) = (limit(-50.0, self.INP1, 200.0), limit(-50.0, self.INP2, 200.0));
        self.OUT = if wet >= dry {
            100.0
        } else {
            let vapour_hpa = saturation_hpa(wet) - HPA_PER_KELVIN * (dry - wet);
            limit(0.0, 100.0 * vapour_hpa / saturation_hpa(dry), 100.0)
        };
    }
}

/// The pressure of saturated water vapour, by Magnus's formula.
fn saturation_hpa(celsius: f32) -> f32 {
    6.112 * libm::expf(17.62 * celsius / (243.12 + celsius))
}

block! {
    /// Scales and shifts a signal.
    SCALL = 0x2330 {
        pins {
            /// The signal.
            input INP: REAL;
            /// The shift.
            parameter OFFSET: REAL;
            /// The factor.
            parameter GAIN: REAL = 1.0;
            /// `GAIN * INP + OFFSET`.
            output OUT: REAL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self.OUT = saturate(self.GAIN * self.INP + self.OFFSET);
    }
}

block! {
    /// Piecewise-linear function through up to 49 points.
    ///
    /// The segment in use ends at the first point whose X is not below `INP`. Two points with one X make a jump.
    LINEAR = 0x2340 {
        decided "The input is `INP`; the vendor also calls it `IN`. `M` is added, for the number of points.";
        decided "Outside the points the output is the Y of the nearer end.";
        decided "A segment has the number of the point that ends it, and that point belongs to it.";
        pins {
            /// The argument.
            input INP: REAL;
            /// The abscissas of the points, normally increasing.
            parameter X[1..=49]: REAL;
            /// Their ordinates.
            parameter Y[1..=49]: REAL;
            /// How many points are in use, 1 to 49.
            parameter M: INT = 2;
            /// The number of the segment in use.
            output NUM: INT;
            /// The function's value.
            output OUT: REAL;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        let (x, y) = (in_use(&self.X, self.M), &self.Y);
        let (end, value) = match x.iter().position(|&x| self.INP <= x) {
            None => (x.len() - 1, y[x.len() - 1]),
            Some(0) => (0, y[0]),
            Some(end) => (end, y[end - 1] + (y[end] - y[end - 1]) * (self.INP - x[end - 1]) / (x[end] - x[end - 1])),
        };
        (self.NUM, self.OUT) = (end as i16 + 1, saturate(value));
    }
}
