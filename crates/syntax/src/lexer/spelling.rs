//! Words that depend on their neighbours: pins named like keywords, and keywords that are spelled wrongly.

use takt_diagnostics::{Diagnostic, Span, codes::syntax as codes};

use super::{Kind, Token};
use crate::limits::MAX_LOOKAHEAD;
use crate::look_alike;
use crate::report::Report;

pub fn complaint(written: &str, meant: Kind, span: Span) -> Diagnostic {
    Diagnostic::new(codes::OTHER_SPELLING, span, format!("`{written}` is not Structured Text"))
        .help(format!("write `{}`", meant.text()))
}

pub fn repair(text: &str, tokens: &mut Vec<Token>, report: &mut Report) {
    let (mut read, mut kept) = (0, 0);
    while read < tokens.len() {
        let mut token = tokens[read];
        let previous = if kept == 0 { Kind::End } else { tokens[kept - 1].kind };
        read += 1;
        if token.kind == Kind::Name {
            let (word, rest) = (&text[token.range()], &tokens[read..]);
            if previous == Kind::Dot || rest[0].kind.follows_variable() {
                // A variable may have any name.
            } else if let Some((meant, latin)) = look_alike_keyword(word) {
                report.add(look_alike::complaint(word, &latin, report.span(token.range())));
                token.kind = meant;
            } else if let Some((meant, extra)) = misspelled_keyword(text, word, previous, rest) {
                read += extra;
                token = Token { kind: meant, end: tokens[read - 1].end, ..token };
                report.add(complaint(&text[token.range()], meant, report.span(token.range())));
            }
        } else if token.kind == Kind::At && !locates(previous, token, tokens[read].kind)
            || token.kind.is_word() && names_pin(previous, tokens[read].kind)
        {
            token.kind = Kind::Name;
        }
        tokens[kept] = token;
        kept += 1;
    }
    tokens.truncate(kept);
}

/// `AT` is a keyword before a location, or before a word in its place.
fn locates(previous: Kind, at: Token, next: Kind) -> bool {
    next == Kind::Location || previous == Kind::Name && matches!(next, Kind::Name | Kind::End) && !at.starts_line
}

fn names_pin(previous: Kind, next: Kind) -> bool {
    next == Kind::Arrow || next == Kind::Assign && matches!(previous, Kind::Open | Kind::Comma)
}

/// A word wholly in Cyrillic is a name, whatever it looks like.
fn look_alike_keyword(word: &str) -> Option<(Kind, String)> {
    let latin = look_alike::in_latin(word).filter(|_| word.bytes().any(|byte| byte.is_ascii_alphabetic()))?;
    let kind = Kind::of_word(&latin);
    (kind != Kind::Name).then_some((kind, latin))
}

/// `ENDIF`, `END IF`, `ELSEIF` and their like: the keyword, and how many further tokens are part of it.
fn misspelled_keyword(text: &str, word: &str, previous: Kind, rest: &[Token]) -> Option<(Kind, usize)> {
    if !word.starts_with(['E', 'e'])
        || !(previous == Kind::Semicolon || previous.ends_statement() || previous == Kind::EndVar)
    {
        return None;
    }
    let next = rest[0];
    if word.eq_ignore_ascii_case("ELSEIF") || word.eq_ignore_ascii_case("ELIF") || word.eq_ignore_ascii_case("ELSE_IF")
    {
        let end = rest
            .iter()
            .take(MAX_LOOKAHEAD)
            .find(|token| matches!(token.kind, Kind::Then | Kind::Semicolon | Kind::End))?;
        return (end.kind == Kind::Then).then_some((Kind::Elsif, 0));
    }
    let suffix = word.get(3..).filter(|_| word[..3].eq_ignore_ascii_case("END") && next.kind != Kind::Open)?;
    let (suffix, extra) = if suffix.is_empty() && !next.starts_line { (&text[next.range()], 1) } else { (suffix, 0) };
    let kind = Kind::of_word(&format!("END_{suffix}"));
    // `EndTask;` and `EndAction;` are likelier to be calls.
    let is_call = extra == 0 && next.kind == Kind::Semicolon && !kind.ends_statement();
    (kind != Kind::Name && !is_call).then_some((kind, extra))
}
