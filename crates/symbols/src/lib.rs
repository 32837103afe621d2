//! What a host needs to know about a compiled program: its variables and their types, its locations, and the source
//! lines behind its faults. Plain data, which an unstripped image carries. It depends on `takt-base` alone.

mod model;

pub use model::*;
