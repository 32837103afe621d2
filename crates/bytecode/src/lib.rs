//! The instruction set, the `.tkb` image format and the verifier. It is `no_std`, and needs a heap only to write images
//! and to read their symbols. It depends on `takt-base`, on `takt-library` to know which blocks a build has, and on
//! `takt-symbols`.
//!
//! An [`Image`] can be had only from the verifier, so whoever holds one may run it without further checks.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod code;
#[cfg(feature = "symbols")]
mod debug;
mod image;
mod refusal;
mod verify;

pub use code::{Decoded, ESCAPE, Instructions, Kind, Op, Operand, Relations, Shape, Slot, WINDOW, Wrap, encode};
#[cfg(feature = "symbols")]
pub use debug::{CodeMap, Debug};
#[cfg(feature = "alloc")]
pub use image::{Contents, reseal};
pub use image::{Image, Location, MAX_MEMORY, Retained, Settings, VERSION, Verified, checksum};
pub use refusal::{Feature, Flaw, Refusal};
pub use verify::Prologue;
