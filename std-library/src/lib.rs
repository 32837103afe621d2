//! The blocks and routines that both engines call.
#![no_std]

pub mod mik;
