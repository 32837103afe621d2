//! The behaviour of each block, through its pins.

mod analog_regulators;
mod calendar;
mod hardware;
mod logic;
mod network;
mod pulse_regulators;
mod sequencers;
mod signals;
mod timers;

use std::format;

use crate::testing::Rig;

const RMAX: f64 = f32::MAX as f64;

/// A block at the vendor's cycle of 100 ms, with these pins set. A time is in milliseconds.
fn mik(name: &str, pins: &[(&str, f64)]) -> Rig {
    let mut rig = Rig::new(&format!("Mik.{name}")).cycle_ms(100);
    rig.with(pins);
    rig
}

trait Pins {
    fn with(&mut self, pins: &[(&str, f64)]) -> &mut Self;

    fn all<const N: usize>(&self, pins: [&str; N]) -> [f64; N];
}

impl Pins for Rig {
    fn with(&mut self, pins: &[(&str, f64)]) -> &mut Self {
        pins.iter().fold(self, |rig, &(pin, value)| rig.set(pin, value))
    }

    fn all<const N: usize>(&self, pins: [&str; N]) -> [f64; N] {
        pins.map(|pin| self.get(pin))
    }
}

#[test]
fn the_library_has_all_its_blocks() {
    assert_eq!(super::BLOCKS.len(), 81);
}
