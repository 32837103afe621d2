//! A flat view of XML, for the two things that a tree cannot give: its depth before it is built, and the exact place
//! of each character of text.

use std::borrow::Cow;

pub enum Piece<'a> {
    /// Characters as they stand, in a CDATA section or outside.
    Text(&'a str),
    /// `&...;`.
    Reference(&'a str),
    /// An opening tag, with the number of its attributes, and whether it closes itself.
    Open {
        tag: &'a str,
        attributes: usize,
        is_empty: bool,
    },
    Close(&'a str),
    /// A comment, a declaration or a processing instruction.
    Other,
}

/// The pieces of `xml` and their offsets. It takes any text, well formed or not.
pub fn pieces(xml: &str) -> impl Iterator<Item = (usize, Piece<'_>)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let rest = Some(&xml[next..]).filter(|rest| !rest.is_empty())?;
        let through = |skip: usize, end: &str| rest[skip..].find(end).map_or(rest.len(), |at| skip + at + end.len());
        let (skip, length, piece) = if let Some(data) = rest.strip_prefix("<![CDATA[") {
            let skip = rest.len() - data.len();
            (skip, through(skip, "]]>"), Piece::Text(data.split("]]>").next().unwrap_or(data)))
        } else if rest.starts_with("<!--") {
            (0, through(4, "-->"), Piece::Other)
        } else if rest.starts_with("<?") {
            (0, through(2, "?>"), Piece::Other)
        } else if rest.starts_with('<') {
            let (length, piece) = tag(rest);
            (0, length, piece)
        } else if rest.starts_with('&') {
            (0, through(1, ";"), Piece::Reference(&rest[..through(1, ";")]))
        } else {
            let length = rest.find(['<', '&']).unwrap_or(rest.len());
            (0, length, Piece::Text(&rest[..length]))
        };
        let offset = next + skip;
        next += length;
        Some((offset, piece))
    })
}

/// The tag that `text` starts with, and its length.
pub fn tag(text: &str) -> (usize, Piece<'_>) {
    let (mut quote, mut attributes) = (None, 0);
    let end = text.bytes().position(|byte| {
        match (quote, byte) {
            (None, b'"' | b'\'') => (quote, attributes) = (Some(byte), attributes + 1),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
        quote.is_none() && byte == b'>'
    });
    let whole = &text[..end.map_or(text.len(), |end| end + 1)];
    let name = whole.trim_start_matches(['<', '/']).split(['/', '>', ' ', '\t', '\r', '\n']).next().unwrap_or_default();
    let tag = name.rsplit(':').next().unwrap_or(name);
    let piece = match whole.as_bytes().get(1) {
        Some(b'/') => Piece::Close(tag),
        Some(b'!') => Piece::Other,
        _ => Piece::Open { tag, attributes, is_empty: whole.ends_with("/>") },
    };
    (whole.len(), piece)
}

/// The text of a well-formed element, in runs with their offsets. XHTML's breaks and paragraphs end lines.
pub fn text_runs(element: &str) -> impl Iterator<Item = (usize, Cow<'_, str>)> {
    pieces(element).filter_map(|(offset, piece)| match piece {
        Piece::Text(text) => Some((offset, text.into())),
        Piece::Reference(reference) => Some((offset, character(reference)?.to_string().into())),
        Piece::Open { tag: "br", .. } | Piece::Close("p" | "div") => Some((offset, "\n".into())),
        _ => None,
    })
}

fn character(reference: &str) -> Option<char> {
    match reference.strip_prefix('&')?.strip_suffix(';')? {
        "lt" => Some('<'),
        "gt" => Some('>'),
        "amp" => Some('&'),
        "apos" => Some('\''),
        "quot" => Some('"'),
        number => char::from_u32(match number.strip_prefix("#x") {
            Some(hex) => u32::from_str_radix(hex, 16).ok()?,
            None => number.strip_prefix('#')?.parse().ok()?,
        }),
    }
}
