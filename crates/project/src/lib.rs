//! From files to a compiled program: finds and reads a project's sources, drives the compiler's stages over them, and
//! renders diagnostics and faults. Only the `find_` and `read_` functions touch the disk, so an editor can pass in
//! text of its own. It depends on the compiler's crates and on no engine.

mod excerpt;
mod files;
mod imports;
mod lines;
mod pipeline;
mod report;
mod stack;

pub use files::{
    ReadError, SOURCE_EXTENSIONS, find_sources, has_extension, plain_cause, read_bytes, read_sources, read_text,
};
pub use imports::Imports;
pub use lines::{Lines, Position};
pub use pipeline::{Analysis, CheckOptions};
pub use report::Reporter;
pub use stack::on_big_stack;
pub use takt_symbols::SourceFile;
