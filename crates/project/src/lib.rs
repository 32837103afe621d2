//! From files to a compiled program: finds and reads a project's sources, drives the compiler's stages over them, and
//! renders diagnostics and faults. Only [`find_sources`] and [`read_sources`] touch the disk, so an editor can pass
//! in text of its own. It depends on the compiler's crates and on no engine.

mod excerpt;
mod lines;
mod report;
mod stack;

pub use lines::{Lines, Position};
pub use report::Reporter;
pub use stack::on_big_stack;
pub use takt_symbols::SourceFile;
