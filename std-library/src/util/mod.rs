//! The common blocks of the CODESYS Util library. Its functions are routines.

mod ramps;
mod signals;
#[cfg(test)]
mod tests;

library!(0x4000:
    signals::BLINK, signals::LIN_TRAFO, signals::HYSTERESIS, signals::LIMITALARM, signals::UNPACK,
    ramps::RAMP_INT, ramps::RAMP_REAL,
);
