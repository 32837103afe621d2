//! Operations on strings, dates and bits that are too long to be instructions.
//!
//! A routine takes scalar arguments as raw bits, zero-extended. A string takes two: its address, and its capacity in
//! characters, not counting the terminating zero. One that starts below the program's reach never runs past it.
//! Routines never fault, let the destination be one of the sources, and write nothing beyond the terminating zero.

mod table;

#[cfg(feature = "catalogue")]
pub use table::{FUNCTIONS, Function};
pub use table::{MAX_ARGUMENTS, Parameter, Routine, Scalar, WIDE};

/// Runs the routine with this number and gives the bits of its result, zero-extended. An unknown number does nothing.
pub fn call(_number: u8, _memory: &mut [u8], _reach: u32, _arguments: &[u64]) -> u64 {
    0
}
