//! The function blocks of IEC 61131-3.

mod timers;

library!(0x0000: timers::TON);
