//! Tokens to a tree.
//!
//! The grammar is predictive. A rule either declines at once, having taken nothing, or commits and always gives a
//! node, with `Error` for any part that is missing. Nothing is read twice, so time is linear for any input.
//! After a mistake the [`Reader`] is *lost* and reports nothing more until a `;` or a keyword shows it where it is.

mod body;
mod combinator;
mod complaint;
mod configuration;
mod control;
mod expression;
mod item;
mod lookahead;
mod reader;
mod recovery;
mod statement;
mod types;
mod unit;
mod variables;

use chumsky::Parser;

use crate::ast::{File, Item, Retention, Section, SectionKind};
use crate::lexer::Lexed;
use crate::report::Report;
use reader::Reader;

/// What every file of the grammar uses.
mod prelude {
    pub use chumsky::prelude::{IterParser, Parser, choice, group, recursive};
    pub use takt_diagnostics::{Diagnostic, codes::syntax as codes};

    pub use super::combinator::*;
    pub use super::reader::Reader;
    pub use crate::ast::*;
    pub use crate::lexer::Kind;
}

pub fn parse(text: &str, lexed: Lexed, report: &mut Report) -> File {
    let mut reader = Reader::new(text, &lexed, report);
    let items = item::items().lazy().parse_with_state(&lexed.tokens[..], &mut reader).into_output();
    let damaged = reader.file_damaged || lexed.cut_short;
    let mut items = items.expect("a list of items never declines");
    if let [first, .., last] | [first @ last] = &lexed.channels[..] {
        let (span, kind, retention) = (first.span.to(last.span), SectionKind::Global, Retention::Unspecified);
        items.push(Item::Globals(Section { kind, constant: false, retention, variables: lexed.channels, span }));
    }
    File { id: 0, items, damaged }
}
