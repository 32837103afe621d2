//! Firmware's main loop: one controller and one serial line.

use takt_link::Session;

use crate::{Board, Controller, Store};

/// The most bytes moved between two looks at the clock, so that a flood of noise cannot hold a scan back.
const BYTES_PER_TURN: usize = 32;
/// A line that takes no byte for this long has no listener, and is not worth staying awake for.
const STALLED_US: u64 = 10_000;

/// A serial line. Only `sleep` may wait.
pub trait Port {
    fn read(&mut self) -> Option<u8>;

    /// Says whether there was room for the byte.
    fn write(&mut self, byte: u8) -> bool;

    /// Waits until there is a byte to read, for at most this long. It may return sooner.
    fn sleep(&mut self, at_most_us: u32);
}

pub fn run<const FRAME_SIZE: usize>(
    controller: &mut Controller<impl Board, impl Store>,
    session: &mut Session<FRAME_SIZE>,
    port: &mut impl Port,
) -> ! {
    let mut moved_at_us = 0;
    loop {
        let due_us = controller.poll();
        let moved = (0..BYTES_PER_TURN).take_while(|_| move_byte(controller, session, port)).count();
        let now_us = controller.board().uptime_us();
        if moved > 0 {
            moved_at_us = now_us;
        } else if now_us < due_us && (session.unsent().is_empty() || now_us - moved_at_us > STALLED_US) {
            port.sleep(u32::try_from(due_us - now_us).unwrap_or(u32::MAX));
        }
    }
}

fn move_byte<const FRAME_SIZE: usize>(
    controller: &mut Controller<impl Board, impl Store>,
    session: &mut Session<FRAME_SIZE>,
    port: &mut impl Port,
) -> bool {
    match session.unsent().first() {
        Some(&byte) => port.write(byte).then(|| session.mark_sent(1)).is_some(),
        None => port.read().map(|byte| session.receive(byte, controller)).is_some(),
    }
}
