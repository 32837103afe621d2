//! The blocks and routines that both engines call. It is `no_std`, has no heap and depends only on `takt-base`.
//!
//! Engines use [`step`], [`Kernel`] and [`routine::call`], which are safe and total for any bytes. The compiler uses
//! the catalogue: `Library`, `Block` and `Pin`. All of it derives from one `block!` declaration for each block.
//!
//! A block's number is four hexadecimal digits, `0xLBBV`: the library, the block within it, and the type variant of an
//! AUTO block. Images hold these numbers, so they never change.
//!
//! Helpers marked `inline(never)` for `target_os = "none"` would otherwise be copied into a controller's flash many
//! times.
#![no_std]
// The parts that libraries share go unused when firmware leaves those libraries out.
#![cfg_attr(not(feature = "full"), allow(dead_code, unused_imports, unused_macros))]

#[cfg(test)]
extern crate std;

#[macro_use]
mod block;
#[cfg(feature = "catalogue")]
mod catalogue;
mod kernel;
#[cfg(feature = "mik")]
pub mod mik;
#[cfg(feature = "owen")]
mod owen;
#[cfg(test)]
mod properties;
pub mod routine;
mod standard;
#[cfg(test)]
mod testing;
#[cfg(feature = "ul")]
mod ul;
#[cfg(feature = "util")]
mod util;

#[cfg(feature = "catalogue")]
pub use catalogue::{Block, Hidden, Library, Pin, PinKind, PinName, PinRow, PinType};
pub use kernel::{DirectStep, Kernel, Memory, step};

/// Tells a program, before its first scan, that the device has booted into it, as against having just been given it.
/// `shared_end` is the end of the shared areas that its blocks use.
#[cfg_attr(not(feature = "mik"), allow(unused_variables))]
pub fn note_power_on(memory: &mut [u8], shared_end: u32) {
    #[cfg(feature = "mik")]
    if let Some(runtime) = mik::Runtime::in_memory(memory).filter(|_| shared_end >= mik::Runtime::END) {
        runtime.note_power_on();
    }
}
