//! The blocks of UltraLogik.

mod limiters;

library!(0x1000: limiters::Lim);
