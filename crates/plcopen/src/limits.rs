//! What one XML file may hold.

pub const MAX_BYTES: usize = 64 << 20;

/// Elements within each other.
pub const MAX_DEPTH: usize = 256;

/// The attributes of one element, which the XML parser compares in pairs.
pub const MAX_ATTRIBUTES: usize = 256;

/// Elements, pieces of text and comments.
pub const MAX_NODES: u32 = 8_000_000;

/// The blocks, variables, contacts and the like of one diagram.
pub const MAX_ELEMENTS: usize = 5000;

/// The wires of one diagram.
pub const MAX_WIRES: usize = 20_000;

/// The pins of one block.
pub const MAX_PINS: usize = 512;

/// The text that all the wires of a project may carry. One long expression can feed thousands.
pub(crate) const MAX_WIRED_BYTES: usize = 128 << 20;

/// The elements of a diagram that are wired one after another.
pub const MAX_CHAIN: usize = 1000;
