use takt_base::math::{canonical_f32, canonical_f64};

use crate::block::auto::limit;
use crate::block::{Bool, Interval, Scan};

block! {
    /// Separates a measurement from the error code that a sensor module sends in its place.
    ///
    /// | _ERR | meaning |
    /// |---|---|
    /// | 0 | a good measurement |
    /// | 6 | no data |
    /// | 7 | the sensor is switched off |
    /// | 8, 9 | the cold junction is too hot, too cold |
    /// | 10, 11 | the result is too large, too small |
    /// | 12, 13 | a short circuit, an open circuit |
    /// | 14 | no link to the converter |
    /// | 15 | a bad calibration |
    DECODE_FLOAT = 0x3000 {
        reads_nan_bits true;
        decided "An error is a REAL whose most significant byte is `16#F0` plus the code; the manual does not give the \
            encoding. Any other NaN or infinity is code 6.";
        pins {
            /// What the module sent.
            input VALUE: REAL;
            /// What to give in place of a failed measurement.
            input DEF_VALUE: REAL;
            /// VALUE if it is good, else DEF_VALUE.
            output OUT_VALUE: REAL;
            /// The error code.
            output _ERR: BYTE;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        self._ERR = match self.VALUE.to_be_bytes()[0] {
            top @ 0xF6.. => top - 0xF0,
            _ if self.VALUE.is_finite() => 0,
            _ => 6,
        };
        self.OUT_VALUE = if self._ERR == 0 { self.VALUE } else { self.DEF_VALUE };
    }
}

/// The share of a step that a lag covers in this many time constants.
fn covered(constants: f32) -> f32 {
    // Near 0 the subtraction would leave few digits, and the series is exact enough.
    if constants < 0.01 { constants * (1.0 - constants / 2.0) } else { 1.0 - libm::expf(-constants) }
}

block! {
    /// Removes spikes from a measurement, then smooths it.
    ///
    /// A sample further than PB from the last accepted one is ignored once, and the next is accepted whatever it is. So
    /// a single spike vanishes, and a real step passes one call late. The accepted value then goes through a
    /// first-order lag. OUT_VAL starts at IN_VAL.
    DIG_FLTR = 0x3010 {
        decided "A PB or a TI of 0 or less turns its stage off.";
        decided "A NaN or an infinity is never accepted.";
        pins {
            /// The measurement.
            input IN_VAL: REAL;
            /// The largest believable change between two calls, in the units of IN_VAL.
            parameter PB: REAL;
            /// The time in which the lag covers 63 % of a step.
            parameter TI: REAL, unit "ms";
            /// The filtered measurement.
            output OUT_VAL: REAL;
        }
        state { interval: Interval, smooth: f64, accepted: f32, started: Bool, has_ignored: Bool }
    }
    fn step(&mut self, scan: &mut Scan) {
        if self.IN_VAL.is_finite() {
            if self.started.first_call() {
                (self.accepted, self.smooth) = (self.IN_VAL, self.IN_VAL.into());
            }
            let ignore = self.PB > 0.0 && (self.IN_VAL - self.accepted).abs() > self.PB && !self.has_ignored.get();
            self.has_ignored.set(ignore);
            if !ignore {
                self.accepted = self.IN_VAL;
            }
        }
        let elapsed_ms = self.interval.lap_us(scan) as f32 / 1000.0;
        // In an LREAL, since a long lag at a short cycle takes steps too small for a REAL.
        let mut smooth = f64::from(self.accepted);
        if self.TI > 0.0 {
            smooth = self.smooth + (smooth - self.smooth) * f64::from(covered(elapsed_ms / self.TI));
        }
        (self.smooth, self.OUT_VAL) = (canonical_f64(smooth), canonical_f32(smooth as f32));
    }
}

/// In hectopascals, by the Magnus formula.
fn saturation_pressure(celsius: f32) -> f32 {
    6.112 * libm::expf(17.62 * celsius / (243.12 + celsius))
}

block! {
    /// Relative humidity from a dry and a wet thermometer.
    ///
    /// `Res = 100 * (E(T_Moist) - A * Pressure * (T_Dry - T_Moist)) / E(T_Dry)`, where E is the saturation pressure of
    /// water vapour. So 20 and 15 degrees give 58.6 %.
    PSI_MOIST = 0x3020 {
        decided "A is `A_Koeff / 100`, since the manual's 0.064 is a hundred times the physical constant.";
        decided "`E(T) = 6.112 * EXP(17.62 * T / (243.12 + T))` hPa, and temperatures from 0 to 100 are valid.";
        pins {
            /// The dry thermometer.
            input T_Dry: REAL, unit "°C";
            /// The wet thermometer.
            input T_Moist: REAL, unit "°C";
            /// The psychrometer's coefficient.
            parameter A_Koeff: REAL = 0.0662;
            /// The air pressure.
            parameter Pressure: REAL = 1013.25, unit "hPa";
            /// The humidity, 0 to 100. It holds during an error.
            output Res: REAL, unit "%";
            /// 0 none; 1 and 2 the dry thermometer too low and too high; 3 and 4 the same for the wet one.
            output _err: BYTE;
        }
    }
    fn step(&mut self, _: &mut Scan) {
        let fault = |celsius: f32| if (0.0..=100.0).contains(&celsius) { 0 } else { 1 + u8::from(celsius > 100.0) };
        self._err = match (fault(self.T_Dry), fault(self.T_Moist)) {
            (0, wet @ 1..) => 2 + wet,
            (dry, _) => dry,
        };
        if self._err == 0 {
            let cooling = self.A_Koeff / 100.0 * self.Pressure * (self.T_Dry - self.T_Moist);
            let humidity = (saturation_pressure(self.T_Moist) - cooling) / saturation_pressure(self.T_Dry) * 100.0;
            self.Res = canonical_f32(limit(0.0, humidity, 100.0));
        }
    }
}
