//! What a host needs to know about a compiled program: its variables and their types, its locations, and the source
//! lines behind its faults. [`Symbols`] is plain data, which an unstripped image carries; its methods find variables
//! by name and turn their bytes into text and back. Of takt's crates it depends on `takt-base` alone.
//!
//! The methods trust the data. Call [`Symbols::validate`] first on symbols that did not come from the compiler.

mod charset;
mod format;
mod leaves;
mod migrate;
mod model;
mod parse;
mod path;
mod resolve;
mod retain;
mod text;
pub mod time;
mod validate;
mod variable;

pub use migrate::Migration;
pub use model::*;
pub use parse::Setting;
pub use path::split_names;
pub use retain::Retained;
pub use variable::Variable;

/// Why a name, a value or a table of symbols was refused, in words for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}
