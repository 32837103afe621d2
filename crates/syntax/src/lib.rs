//! Tokens, the parser and the syntax tree of Structured Text and of diagrams written as text.
//! It depends on `takt-base` and `takt-diagnostics`, and does no I/O.

pub mod ast;
mod grammar;
mod lexer;
pub mod limits;
mod literal;
mod look_alike;
mod report;

use takt_diagnostics::Diagnostic;

use lexer::Kind;
use report::Report;

/// Reads one source. The tree holds whatever could be read, even when there are errors, which come in source order.
///
/// Text nested up to [`limits::MAX_NESTING`] needs [`limits::STACK_BYTES`] of stack.
pub fn parse(file: u32, text: &str) -> (ast::File, Vec<Diagnostic>) {
    let mut report = Report::new(file);
    let mut tree = match lexer::lex(text, &mut report) {
        Some(lexed) => grammar::parse(text, lexed, &mut report),
        None => ast::File { damaged: true, ..ast::File::default() },
    };
    tree.id = file;
    (tree, report.finish())
}

pub use lexer::is_word;

/// Whether `text` is one word that may name a variable.
pub fn is_name(text: &str) -> bool {
    lexer::is_word(text) && Kind::of_word(text).is_name()
}
