//! The `Mik` library: the blocks of the Microl MIK controllers.

mod areas;

pub use areas::{Channel, Channels, Lan, MESSAGE_VALUES, Request, Runtime};

use crate::block::{Scan, SharedArea};

impl SharedArea for Runtime {
    const ADDRESS: u32 = Self::ADDRESS;
}

impl SharedArea for Channels {
    const ADDRESS: u32 = Self::ADDRESS;
}

impl SharedArea for Lan {
    const ADDRESS: u32 = Self::ADDRESS;
}

block! {
    /// Fills a gap in the block numbering.
    NOP = 0x2000 {
        pins {}
    }
    fn step(&mut self, _: &mut Scan) {}
}

library!(0x2000: NOP);
