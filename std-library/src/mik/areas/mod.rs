//! The memory that `Mik` blocks share with each other and with the host.
//!
//! The areas lie one after another from [`FIRST_ADDRESS`]. A program has them only as far as its blocks need them,
//! and each starts as all zeros.

mod channels;
mod lan;
mod runtime;

use takt_base::FIRST_ADDRESS;

pub use channels::{Channel, Channels};
pub use lan::{Lan, MESSAGE_VALUES, Request};
pub use runtime::Runtime;

use crate::block::{SharedArea, view};

/// Places each area at its address.
macro_rules! areas {
    ($($area:ident at $address:expr;)*) => {$(
        impl SharedArea for $area {
            const ADDRESS: u32 = $address;
        }

        impl $area {
            pub const ADDRESS: u32 = <Self as SharedArea>::ADDRESS;
            pub const END: u32 = <Self as SharedArea>::END;

            /// The area of a program that has it. In any other program these bytes are variables.
            pub fn in_memory(memory: &mut [u8]) -> Option<&mut Self> {
                view(memory.get_mut(Self::ADDRESS as usize..)?)
            }
        }
    )*};
}

areas! {
    Runtime at FIRST_ADDRESS;
    Channels at Runtime::END;
    Lan at Channels::END;
}
