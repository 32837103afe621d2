//! UART0, and SysTick as the alarm that ends a sleep.

use cortex_m_rt::exception;
use takt_controller::Port;
use takt_firmware::{Inbox, Registers, enable_interrupt};

use crate::{CLOCK_MHZ, FRAME_SIZE};

const BAUD: u32 = 115_200;

// SAFETY: UART0, with the offsets below.
const UART: Registers = unsafe { Registers::at(0x4000_4000) };
const DATA: usize = 0x00;
const STATE: usize = 0x04;
const CONTROL: usize = 0x08;
const INTERRUPT_CLEAR: usize = 0x0C;
const DIVIDER: usize = 0x10;
const TRANSMIT: u32 = 1;
const RECEIVE: u32 = 2;
const RECEIVE_INTERRUPT_ENABLE: u32 = 8;
const UART_RECEIVE_INTERRUPT: u32 = 0;

// SAFETY: SysTick, with the offsets below.
const SYSTICK: Registers = unsafe { Registers::at(0xE000_E010) };
const TICK_CONTROL: usize = 0x0;
const TICK_RELOAD: usize = 0x4;
const TICK_CURRENT: usize = 0x8;
const TICK_RUN_AND_INTERRUPT: u32 = 0b111;
const LONGEST_SLEEP_US: u32 = (1 << 24) / CLOCK_MHZ;

static INBOX: Inbox<FRAME_SIZE> = Inbox::new();

pub struct Serial;

impl Serial {
    pub fn open() -> Self {
        UART.write(DIVIDER, CLOCK_MHZ * 1_000_000 / BAUD);
        UART.write(CONTROL, TRANSMIT | RECEIVE | RECEIVE_INTERRUPT_ENABLE);
        // QEMU delivers what was sent before now only after a read. The byte lost, if any, is a frame's leading zero.
        UART.read(DATA);
        enable_interrupt(UART_RECEIVE_INTERRUPT);
        Self
    }
}

impl Port for Serial {
    fn read(&mut self) -> Option<u8> {
        INBOX.pop()
    }

    fn write(&mut self, byte: u8) -> bool {
        let has_room = UART.read(STATE) & TRANSMIT == 0;
        if has_room {
            UART.write(DATA, byte.into());
        }
        has_room
    }

    fn sleep(&mut self, at_most_us: u32) {
        INBOX.sleep(|| {
            SYSTICK.write(TICK_RELOAD, at_most_us.clamp(1, LONGEST_SLEEP_US) * CLOCK_MHZ);
            SYSTICK.write(TICK_CURRENT, 0);
            SYSTICK.write(TICK_CONTROL, TICK_RUN_AND_INTERRUPT);
            true
        });
    }
}

#[exception]
fn SysTick() {
    SYSTICK.write(TICK_CONTROL, 0);
}

/// The UART's is the only interrupt that is enabled.
#[exception]
unsafe fn DefaultHandler(_: i16) {
    UART.write(INTERRUPT_CLEAR, RECEIVE);
    if UART.read(STATE) & RECEIVE != 0 {
        INBOX.push(UART.read(DATA) as u8);
    }
}
