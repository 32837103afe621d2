//! Names, types, constants and AUTO: from syntax trees to one typed [`tree::Project`], and every diagnostic that
//! needs meaning. It depends on the syntax, the library's declarations and the shared definitions, and does no I/O.
//!
//! `names` gathers what is declared. `declare` works out types and constants on demand, since they may come in any
//! order, and asks `auto` for the types that wires decide. Then each body is checked once for each AUTO type in use
//! (`statement`, `expression`, `call`, `standard`), and `schedule` says what a scan runs.

mod auto;
mod call;
mod checker;
mod declare;
mod expression;
mod library;
mod limits;
mod names;
mod problem;
mod schedule;
mod standard;
mod statement;
pub mod tree;

use takt_diagnostics::Diagnostic;
use takt_syntax::ast;

use checker::Checker;
pub use library::{block_name, pin_default};
pub use standard::{StandardFunction, standard_functions};
use tree::{Charset, Project};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Namespaces that are open in every file. A name that is no namespace is passed over.
    pub using: Vec<String>,
    /// Without one it is Windows-1251 if a STRING literal holds Cyrillic, else Windows-1252.
    pub charset: Option<Charset>,
    /// Whether to fill [`Project::index`].
    pub index: bool,
}

/// Checks the files as one project. The diagnostics come in source order; the project is whole if none is an error
/// and the parser reported none.
pub fn check(files: &[ast::File], options: &Options) -> (Project, Vec<Diagnostic>) {
    let mut checker = Checker::run(files, options, options.charset.unwrap_or_default());
    // Few projects hold Cyrillic strings, so a second run for those costs less than a search in all.
    if checker.saw_cyrillic && options.charset.is_none() {
        checker = Checker::run(files, options, Charset::Windows1251);
    }
    checker.finish()
}
