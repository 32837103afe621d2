//! Tokens, the parser and the syntax tree of Structured Text and of diagrams written as text.
//! It depends on `takt-base` and `takt-diagnostics`, and does no I/O.

pub mod ast;

use takt_diagnostics::{Diagnostic, Span, codes};

/// Reads one source. The tree holds whatever could be read, even when there are errors.
pub fn parse(file: u32, text: &str) -> (ast::File, Vec<Diagnostic>) {
    let span = Span { file, start: 0, end: text.len().min(1) as u32 };
    let error = Diagnostic::new(codes::syntax::NOT_SUPPORTED, span, "this build has no grammar");
    (ast::File { id: file, items: Vec::new(), damaged: true }, vec![error])
}
