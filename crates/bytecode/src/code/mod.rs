//! Instructions: the list, and the opcodes, encoder, decoder and disassembler that derive from it.

mod codec;
mod display;
mod list;
mod op;
mod operand;

pub use codec::{Decoded, Instructions, Operand, encode};
pub use op::{ESCAPE, Op};
pub use operand::{Kind, Relations, Shape, Slot, WINDOW, Wrap};
