//! The memory that `Mik` blocks share with each other and with the host.
//!
//! The areas lie one after another from [`FIRST_ADDRESS`]. A program has them only as far as its blocks need them,
//! and each starts as all zeros.

mod channels;
mod lan;
mod runtime;

use bytemuck::Pod;
use takt_base::FIRST_ADDRESS;

pub use channels::{Channel, Channels};
pub use lan::{Lan, MESSAGE_VALUES, Request};
pub use runtime::Runtime;

impl Runtime {
    pub const ADDRESS: u32 = FIRST_ADDRESS;
    pub const END: u32 = end_of::<Self>(Self::ADDRESS);

    /// The area of a program that has it. In any other program these bytes are variables.
    pub fn in_memory(memory: &mut [u8]) -> Option<&mut Self> {
        view(memory, Self::ADDRESS)
    }
}

impl Channels {
    pub const ADDRESS: u32 = Runtime::END;
    pub const END: u32 = end_of::<Self>(Self::ADDRESS);

    /// The area of a program that has it. In any other program these bytes are variables.
    pub fn in_memory(memory: &mut [u8]) -> Option<&mut Self> {
        view(memory, Self::ADDRESS)
    }
}

impl Lan {
    pub const ADDRESS: u32 = Channels::END;
    pub const END: u32 = end_of::<Self>(Self::ADDRESS);

    /// The area of a program that has it. In any other program these bytes are variables.
    pub fn in_memory(memory: &mut [u8]) -> Option<&mut Self> {
        view(memory, Self::ADDRESS)
    }
}

/// Rounded up, so that whatever follows is aligned for any type.
const fn end_of<T>(address: u32) -> u32 {
    (address + size_of::<T>() as u32).next_multiple_of(8)
}

fn view<T: Pod>(memory: &mut [u8], address: u32) -> Option<&mut T> {
    bytemuck::try_from_bytes_mut(memory.get_mut(address as usize..)?.get_mut(..size_of::<T>())?).ok()
}
