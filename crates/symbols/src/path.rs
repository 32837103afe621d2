//! The syntax of a variable's name.

use takt_base::{Area, Width};

use crate::Error;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Step<'a> {
    Member(&'a str),
    Index(i64),
    Bit(u32),
}

/// Splits a list such as `a,b[1,2],c` at the commas that are outside brackets.
pub fn split_names(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0_usize;
    let separator = move |c| {
        match c {
            '[' => depth += 1,
            ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        c == ',' && depth == 0
    };
    list.split(separator).map(str::trim).filter(|name| !name.is_empty())
}

/// The steps of a name such as `a.b[3,1].c.7`. `[3,1]` and `[3][1]` give the same steps.
pub(crate) fn steps(name: &str) -> Result<Vec<Step<'_>>, Error> {
    let malformed = || Error(format!("`{name}` is not a variable's name, such as `level`, `pid.OUT` or `table[3]`"));
    let mut steps = Vec::new();
    let mut rest = name;
    loop {
        let (word, tail) = rest.split_at(rest.find(['.', '[']).unwrap_or(rest.len()));
        let word = word.trim();
        steps.push(match word.strip_prefix("%X").or(word.strip_prefix("%x")).unwrap_or(word).parse() {
            Ok(bit) if !steps.is_empty() => Step::Bit(bit),
            _ if word.is_empty() => return Err(malformed()),
            _ => Step::Member(word),
        });
        rest = tail;
        while let Some(tail) = rest.strip_prefix('[') {
            let (indices, tail) = tail.split_once(']').ok_or_else(malformed)?;
            for index in indices.split(',') {
                steps.push(Step::Index(index.trim().parse().map_err(|_| malformed())?));
            }
            rest = tail.trim_start();
        }
        if rest.is_empty() {
            return Ok(steps);
        }
        rest = rest.strip_prefix('.').ok_or_else(malformed)?;
    }
}

/// The parts of a location, given without its `%`.
pub(crate) fn location(text: &str) -> Option<(Area, Width, Vec<u32>)> {
    let mut letters = text.chars();
    let area = Area::from_letter(letters.next()?)?;
    let after_area = letters.as_str();
    let (width, numbers) = match letters.next().and_then(Width::from_letter) {
        Some(width) => (width, letters.as_str()),
        None => (Width::Bit, after_area),
    };
    let path = numbers.split('.').map(|number| number.parse().ok()).collect::<Option<_>>()?;
    Some((area, width, path))
}
