//! The end of the static window: constants, and the temporaries of expressions.
//!
//! No expression holds a call, so all functions share the same temporaries.

use std::collections::HashMap;

use takt_bytecode::{Slot, WINDOW};

use super::Layout;

/// How much of the reserve constants may take.
const RESERVED_CONSTANTS: u32 = 4 << 10;

pub struct Spare {
    /// Where this starts in the static window.
    start: u32,
    bytes: Vec<u8>,
    /// By bits and size.
    constants: HashMap<(u64, usize), Slot>,
    /// Once this is used up, a new constant is written to a temporary at each use.
    constant_room: usize,
    temporaries: Vec<Slot>,
}

impl Spare {
    pub const USUAL_ROOM: u32 = 6 << 10;
    pub const MOST_ROOM: u32 = 31 << 10;

    /// The layout has kept at least `reserve` bytes of the window. Constants also get all that it left beyond those.
    pub fn new(layout: &Layout, reserve: u32) -> Self {
        let start = layout.end - layout.window;
        let constant_room = (WINDOW - start - reserve + RESERVED_CONSTANTS) as usize;
        Self { start, bytes: Vec::new(), constants: HashMap::new(), constant_room, temporaries: Vec::new() }
    }

    fn add(&mut self, bytes: &[u8]) -> Slot {
        self.bytes.resize(self.bytes.len().next_multiple_of(bytes.len()), 0);
        let slot = Slot::new(true, self.start + self.bytes.len() as u32);
        self.bytes.extend_from_slice(bytes);
        slot
    }

    /// A slot of 4 or 8 bytes that always holds these bits.
    pub fn constant(&mut self, bits: u64, size: usize) -> Option<Slot> {
        let known = self.constants.get(&(bits, size)).copied();
        if known.is_some() || self.constant_room == 0 {
            return known;
        }
        let before = self.bytes.len();
        let slot = self.add(&bits.to_le_bytes()[..size]);
        self.constant_room = self.constant_room.saturating_sub(self.bytes.len() - before);
        self.constants.insert((bits, size), slot);
        Some(slot)
    }

    /// The temporary of 8 bytes with this number, which is at most one more than any before.
    pub fn temporary(&mut self, number: usize) -> Slot {
        if number == self.temporaries.len() {
            let slot = self.add(&[0; 8]);
            self.temporaries.push(slot);
        }
        self.temporaries[number]
    }

    /// If so, some of the slots given out are wrong.
    pub fn has_overflowed(&self) -> bool {
        self.start as usize + self.bytes.len() > WINDOW as usize
    }

    pub fn into_bytes(mut self) -> Vec<u8> {
        self.bytes.resize(self.bytes.len().next_multiple_of(8), 0);
        self.bytes
    }
}
