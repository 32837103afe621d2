//! The interpreter. It is `no_std`, has no heap, and runs a verified [`Image`] where it lies, in memory that the caller
//! supplies. It depends on `takt-bytecode` and `takt-library`.
//!
//! `meaning` says in safe code what each instruction does; all `unsafe` is in `raw`.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod meaning;
#[cfg(feature = "alloc")]
mod owned;
#[allow(unsafe_code)]
mod raw;

#[cfg(feature = "alloc")]
pub use owned::OwnedVm;
use takt_base::{Clock, Engine, Fault};
pub use takt_bytecode::{Feature, Flaw, Image, Location, Refusal, Retained, Verified};

/// A program and its memory.
pub struct Vm<'a> {
    loaded: raw::Loaded<'a>,
}

impl<'a> Vm<'a> {
    /// Prepares `memory` for the first scan. It must start at a multiple of 8 and have at least [`Image::ram`] bytes.
    pub fn new(image: Image<'a>, memory: &'a mut [u8]) -> Result<Self, Refusal> {
        let mut vm = Self::attach(image, memory)?;
        image.initialise(vm.loaded.memory_mut());
        Ok(vm)
    }

    /// Goes on with memory that an earlier [`Vm`] or [`Image::initialise`] left, at no cost.
    ///
    /// All [`Image::ram`] bytes must have been kept, since the program's constants lie beyond its data. With any other
    /// contents the results are unspecified, but safe.
    #[inline]
    pub fn attach(image: Image<'a>, memory: &'a mut [u8]) -> Result<Self, Refusal> {
        raw::Loaded::new(image, memory).map(|loaded| Self { loaded })
    }

    pub fn image(&self) -> &Image<'a> {
        self.loaded.image()
    }
}

impl Engine for Vm<'_> {
    fn memory(&self) -> &[u8] {
        self.loaded.memory().get(..self.image().reach() as usize).unwrap_or_default()
    }

    fn memory_mut(&mut self) -> &mut [u8] {
        let reach = self.image().reach() as usize;
        self.loaded.memory_mut().get_mut(..reach).unwrap_or_default()
    }

    fn scan(&mut self, clock: Clock) -> Result<(), Fault> {
        clock.write_to(self.loaded.memory_mut());
        self.loaded.scan()
    }
}
