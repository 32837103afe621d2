//! The diagnostics of one file.

use std::ops::Range;

use takt_diagnostics::{Code, Diagnostic, Span, codes::syntax as codes};

use crate::limits::MAX_ERRORS;

/// Past this many nothing is kept, so that garbage cannot fill the memory.
const MAX_KEPT: usize = 50 * MAX_ERRORS;

pub struct Report {
    file: u32,
    diagnostics: Vec<Diagnostic>,
    /// Stretches that turned out not to be Structured Text, in order. The lexer's complaints about them are void.
    foreign: Vec<Span>,
}

impl Report {
    pub fn new(file: u32) -> Self {
        Self { file, diagnostics: Vec::new(), foreign: Vec::new() }
    }

    pub fn span(&self, range: Range<usize>) -> Span {
        Span { file: self.file, start: range.start as u32, end: range.end as u32 }
    }

    pub fn at(&self, code: &'static Code, range: Range<usize>, title: impl Into<String>) -> Diagnostic {
        Diagnostic::new(code, self.span(range), title)
    }

    pub fn is_full(&self) -> bool {
        self.diagnostics.len() >= MAX_KEPT
    }

    pub fn add(&mut self, diagnostic: Diagnostic) {
        // Warnings stop earlier, so that they can never crowd out an error.
        if self.diagnostics.len() < if diagnostic.is_error() { MAX_KEPT } else { MAX_KEPT / 2 } {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Reports a construct that takt does not read, in place of whatever was found wrong within `extent`.
    pub fn add_foreign(&mut self, diagnostic: Diagnostic, extent: Span) {
        self.diagnostics.push(diagnostic);
        self.foreign.push(extent);
    }

    pub fn finish(self) -> Vec<Diagnostic> {
        let Self { mut diagnostics, foreign, .. } = self;
        diagnostics.retain(|diagnostic| {
            let start = diagnostic.span.start;
            let before = foreign.partition_point(|extent| extent.start < start);
            before == 0 || foreign[before - 1].end <= start
        });
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        let excess = diagnostics.iter().enumerate().filter(|(_, diagnostic)| diagnostic.is_error()).nth(MAX_ERRORS);
        if let Some((index, &Diagnostic { span, .. })) = excess {
            diagnostics.truncate(index);
            let title = format!("more than {MAX_ERRORS} syntax errors; the rest of this file's are not shown");
            diagnostics.push(Diagnostic::new(codes::TOO_MANY_ERRORS, span, title));
        }
        diagnostics
    }
}

/// Source text in backticks, cut short if it is long.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((cut, _)) => format!("`{}...`", &text[..cut]),
        None => format!("`{text}`"),
    }
}
