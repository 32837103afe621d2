//! The blocks of OWEN's PID_Regulators library.

library!(0x3000:);
