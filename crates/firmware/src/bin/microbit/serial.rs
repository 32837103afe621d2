//! The UART, on the pins that lead to the USB interface chip.

use takt_controller::Port;
use takt_firmware::{Inbox, Registers, enable_interrupt};

use crate::{FRAME_SIZE, timer};

// SAFETY: the UART, with the offsets below.
const UART: Registers = unsafe { Registers::at(0x4000_2000) };
const START_RECEIVING: usize = 0x000;
const START_SENDING: usize = 0x008;
const RECEIVED_EVENT: usize = 0x108;
const SENT_EVENT: usize = 0x11C;
const INTERRUPT_ENABLE: usize = 0x304;
const ENABLE: usize = 0x500;
const SEND_PIN: usize = 0x50C;
const RECEIVE_PIN: usize = 0x514;
const RECEIVED: usize = 0x518;
const SEND: usize = 0x51C;
const BAUD: usize = 0x524;
const ENABLED: u32 = 4;
const BAUD_115200: u32 = 0x01D7_E000;
const ON_RECEIVED: u32 = 1 << 2;
const UART_INTERRUPT: u32 = 2;

static INBOX: Inbox<FRAME_SIZE> = Inbox::new();

pub struct Serial;

impl Serial {
    pub fn open() -> Self {
        UART.write(SEND_PIN, 24);
        UART.write(RECEIVE_PIN, 25);
        UART.write(ENABLE, ENABLED);
        UART.write(BAUD, BAUD_115200);
        UART.write(INTERRUPT_ENABLE, ON_RECEIVED);
        UART.write(START_RECEIVING, 1);
        UART.write(START_SENDING, 1);
        // The only sign of room for a byte is that the one before has gone. A zero is nothing to a client.
        UART.write(SEND, 0);
        enable_interrupt(UART_INTERRUPT);
        Self
    }
}

impl Port for Serial {
    fn read(&mut self) -> Option<u8> {
        INBOX.pop()
    }

    fn write(&mut self, byte: u8) -> bool {
        let has_room = UART.read(SENT_EVENT) != 0;
        if has_room {
            UART.write(SENT_EVENT, 0);
            UART.write(SEND, byte.into());
        }
        has_room
    }

    fn sleep(&mut self, at_most_us: u32) {
        INBOX.sleep(|| timer::set_alarm(at_most_us));
    }
}

pub fn on_interrupt() {
    if UART.read(RECEIVED_EVENT) != 0 {
        UART.write(RECEIVED_EVENT, 0);
        INBOX.push(UART.read(RECEIVED) as u8);
    }
}
