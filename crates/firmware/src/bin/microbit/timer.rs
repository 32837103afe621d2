//! TIMER0, counting microseconds: the clock, and the alarm that ends a sleep. The nRF51 has no SysTick.

use takt_firmware::{Registers, enable_interrupt};

// SAFETY: the clock controller, of which only the first task is used.
const CLOCK: Registers = unsafe { Registers::at(0x4000_0000) };
const START_CRYSTAL: usize = 0x000;

// SAFETY: TIMER0, with the offsets below.
const TIMER: Registers = unsafe { Registers::at(0x4000_8000) };
const START: usize = 0x000;
const CAPTURE_1: usize = 0x044;
const ALARM_EVENT: usize = 0x140;
const INTERRUPT_ENABLE: usize = 0x304;
const WIDTH: usize = 0x508;
const PRESCALER: usize = 0x510;
const ALARM: usize = 0x540;
const CAPTURED_1: usize = 0x544;
const WIDTH_32: u32 = 3;
const DIVIDE_BY_16: u32 = 4;
const ON_ALARM: u32 = 1 << 16;
const TIMER_INTERRUPT: u32 = 8;

/// Also bounds how long QEMU can sit on input that came before the UART was open.
const LONGEST_SLEEP_US: u32 = 100_000;

pub fn start() {
    CLOCK.write(START_CRYSTAL, 1);
    TIMER.write(WIDTH, WIDTH_32);
    TIMER.write(PRESCALER, DIVIDE_BY_16);
    TIMER.write(INTERRUPT_ENABLE, ON_ALARM);
    TIMER.write(START, 1);
    enable_interrupt(TIMER_INTERRUPT);
}

pub fn now_us() -> u32 {
    TIMER.write(CAPTURE_1, 1);
    TIMER.read(CAPTURED_1)
}

/// Says whether the alarm is still ahead. One that the count has passed would not ring until it wrapped.
pub fn set_alarm(after_us: u32) -> bool {
    let (start_us, after_us) = (now_us(), after_us.min(LONGEST_SLEEP_US));
    TIMER.write(ALARM, start_us.wrapping_add(after_us));
    now_us().wrapping_sub(start_us) < after_us
}

pub fn on_interrupt() {
    if TIMER.read(ALARM_EVENT) != 0 {
        TIMER.write(ALARM_EVENT, 0);
    }
}
