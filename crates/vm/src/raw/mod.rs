//! All of the interpreter's `unsafe`. It rests on what `takt_bytecode`'s verifier proves of every [`Image`].
//!
//! Only this module can make an operand, and it makes each from the bytes that the verifier checked for that kind. So
//! what it hands to `meaning` is safe to use. Addresses computed at run time are checked here on each use.

/// Asserts something that the verifier has proved, in builds that ask for it.
macro_rules! proved {
    ($holds:expr) => {
        if cfg!(any(debug_assertions, feature = "checked")) {
            assert!($holds);
        }
    };
}

mod bases;
mod dispatch;
mod machine;
pub mod operand;

pub use dispatch::operands;
pub use machine::{Flow, Halt, Machine};
use takt_base::Fault;
use takt_bytecode::{Image, Refusal};

/// An image with memory that is large enough for it, and aligned.
pub struct Loaded<'a> {
    image: Image<'a>,
    memory: &'a mut [u8],
}

impl<'a> Loaded<'a> {
    #[inline]
    pub fn new(image: Image<'a>, memory: &'a mut [u8]) -> Result<Self, Refusal> {
        image.fits(memory.len())?;
        if memory.as_ptr().addr().is_multiple_of(8) {
            Ok(Self { image, memory })
        } else {
            Err(Refusal::MisalignedMemory)
        }
    }

    pub fn image(&self) -> &Image<'a> {
        &self.image
    }

    pub fn memory(&self) -> &[u8] {
        self.memory
    }

    pub fn memory_mut(&mut self) -> &mut [u8] {
        self.memory
    }

    pub fn scan(&mut self) -> Result<(), Fault> {
        let mut context = machine::Context::new(self);
        dispatch::run(&mut context);
        context.outcome()
    }
}

/// The bytes of a verified image, which nobody else can change.
#[cfg(feature = "alloc")]
pub struct OwnedImage {
    bytes: alloc::vec::Vec<u8>,
    verified: takt_bytecode::Verified,
}

#[cfg(feature = "alloc")]
impl OwnedImage {
    pub fn open(bytes: alloc::vec::Vec<u8>) -> Result<Self, Refusal> {
        Ok(Self { verified: Image::open(&bytes)?.verified(), bytes })
    }

    #[inline]
    pub fn get(&self) -> Image<'_> {
        // SAFETY: these are the bytes that were verified, and nothing writes to them.
        unsafe { Image::reopen(&self.bytes, self.verified) }
    }
}
