//! The extent and the value of each kind of literal.

mod number;
mod text;
mod time;

use takt_base::{Area, Elementary, Width};
use takt_diagnostics::{Diagnostic, Span, codes::syntax as codes};

pub use text::string_length;

use crate::ast::{Character, Literal, Location};
use crate::look_alike;
use crate::report::{Report, quoted};

/// What is wrong with a literal, to follow the literal itself in a sentence, and what to do about it.
struct Flaw(String, Option<String>);

impl Flaw {
    fn new(what: impl Into<String>) -> Self {
        Self(what.into(), None)
    }

    fn help(self, help: impl Into<String>) -> Self {
        Self(self.0, Some(help.into()))
    }

    fn at(self, text: &str, span: Span) -> Diagnostic {
        let title = format!("{} {}", quoted(text), self.0);
        Diagnostic { help: self.1, ..Diagnostic::new(codes::BAD_LITERAL, span, title) }
    }
}

fn prefix_type(prefix: &str) -> Option<Elementary> {
    let short =
        [("T", Elementary::Time), ("LT", Elementary::Ltime), ("D", Elementary::Date), ("LD", Elementary::Ldate)];
    let short = short.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(prefix));
    short.map(|(_, ty)| ty).or_else(|| Elementary::from_name(prefix))
}

/// How much of `rest` is the value in `prefix#rest`. An enumerator is no literal, and gives nothing.
pub fn typed_length(prefix: &str, rest: &str) -> Option<usize> {
    if rest.starts_with(['\'', '"']) {
        return string_length(rest);
    }
    let ty = prefix_type(look_alike::in_latin(prefix).as_deref().unwrap_or(prefix));
    let unsigned = rest.strip_prefix(['+', '-']).unwrap_or(rest);
    if !unsigned.starts_with(|first: char| first.is_ascii_digit()) && ty != Some(Elementary::Bool) {
        return None;
    }
    let joiners = ty.map_or("", time::separators);
    let (mut previous, mut is_based) = ('0', false);
    let length = unsigned.char_indices().find(|&(at, letter)| {
        let before_digit = unsigned[at + letter.len_utf8()..].starts_with(|next: char| next.is_ascii_digit());
        let is_exponent = matches!((previous, letter), ('e' | 'E', '+' | '-')) && !is_based;
        (previous, is_based) = (letter, is_based || letter == '#');
        let joins = before_digit && (letter == '.' || is_exponent || joiners.contains(letter));
        !(letter.is_alphanumeric() || letter == '_' || letter == '#' || joins)
    });
    Some(rest.len() - unsigned.len() + length.map_or(unsigned.len(), |(at, _)| at))
}

/// The value of a `Number` or `Literal` token. A malformed one is reported and gives nothing.
pub fn decode(text: &str, span: Span, report: &mut Report) -> Option<Literal> {
    let decoded = match text.as_bytes()[0] {
        b'0'..=b'9' => number::decode(text, None),
        b'\'' | b'"' => text::decode(text),
        _ => {
            let (prefix, value) = text.split_once('#')?;
            if let Some(latin) = look_alike::in_latin(text).filter(|_| !value.starts_with(['\'', '"'])) {
                report.add(look_alike::complaint(text, &latin, span));
                return None;
            }
            match prefix_type(prefix).filter(|&ty| time::is_temporal(ty)) {
                Some(ty) => time::decode(value, ty).map(|(value, was_cut)| {
                    if was_cut {
                        let title = format!("{} is finer than {} can hold", quoted(text), ty.name());
                        report.add(Diagnostic::new(codes::TIME_CUT, span, title).help("the fraction is dropped"));
                    }
                    Literal::Time { value, ty }
                }),
                None => typed(prefix, value),
            }
        }
    };
    decoded.map_err(|flaw| report.add(flaw.at(text, span))).ok()
}

fn typed(prefix: &str, value: &str) -> Result<Literal, Flaw> {
    let is_quoted = value.starts_with(['\'', '"']);
    match Elementary::from_name(prefix) {
        Some(Elementary::Bool) if value == "1" || value.eq_ignore_ascii_case("TRUE") => Ok(Literal::Bool(true)),
        Some(Elementary::Bool) if value == "0" || value.eq_ignore_ascii_case("FALSE") => Ok(Literal::Bool(false)),
        Some(Elementary::Bool) => Err(Flaw::new("is not a BOOL").help("a BOOL is TRUE, FALSE, 1 or 0")),
        Some(ty @ (Elementary::Char | Elementary::Wchar)) => {
            let character = match if is_quoted { text::decode(value)? } else { number::decode(value, None)? } {
                Literal::String { characters, .. } if characters.len() == 1 => characters[0],
                Literal::Integer { value, .. } if (0..=ty.bounds().1).contains(&value) => Character::Code(value as u16),
                _ => return Err(Flaw::new("is not one character")),
            };
            Ok(Literal::Char { wide: ty == Elementary::Wchar, character })
        }
        Some(ty) if !is_quoted => number::decode(value, Some(ty)),
        _ if prefix.eq_ignore_ascii_case("STRING") && value.starts_with('\'') => text::decode(value),
        _ if prefix.eq_ignore_ascii_case("WSTRING") && value.starts_with('"') => text::decode(value),
        _ => Err(Flaw::new(format!("is not a literal: {} is no elementary type with such values", quoted(prefix)))),
    }
}

/// `%IX0.0`, `%QW3`, `%M5` or `%I*`.
pub fn location(text: &str, span: Span) -> Result<Location, Box<Diagnostic>> {
    // CODESYS has `%IR` for the double word that holds a REAL.
    let width = |letter| if matches!(letter, 'R' | 'r') { Some(Width::Double) } else { Width::from_letter(letter) };
    let read = || {
        let mut letters = text.strip_prefix('%')?.chars();
        let area = Area::from_letter(letters.next()?)?;
        let width = letters.clone().next().and_then(width).inspect(|_| _ = letters.next());
        let address = match letters.as_str() {
            "*" => Box::default(),
            numbers => numbers.split('.').map(|number| number.replace('_', "").parse().ok()).collect::<Option<_>>()?,
        };
        Some(Location { area, width: width.unwrap_or(Width::Bit), address, span })
    };
    read().ok_or_else(|| {
        Box::new(match look_alike::in_latin(text) {
            Some(latin) => look_alike::complaint(text, &latin, span),
            None => Flaw::new("is not a location")
                .help("write `%`, then I, Q or M, then X, B, W, D or L, then numbers: `%IX0.3`, `%QW12`")
                .at(text, span),
        })
    })
}
