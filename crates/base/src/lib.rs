//! What every part of takt must agree on: the elementary types, the arithmetic whose bits are promised, when two
//! names are the same, the start of a program's memory, and faults. It is `no_std` and depends on no other part.
#![no_std]

mod clock;
mod comparison;
mod elementary;
mod engine;
mod fault;
mod location;
pub mod math;
mod name;
mod stopwatch;

pub use clock::{Clock, FIRST_ADDRESS};
pub use comparison::Comparison;
pub use elementary::Elementary;
pub use engine::Engine;
pub use fault::{DEFAULT_LOOP_BUDGET, Fault, FaultKind};
pub use location::{Area, Width};
pub use name::folded;
pub use stopwatch::Stopwatch;
