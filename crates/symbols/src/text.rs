//! Strings: their bytes, their literals, and their cells in a table.

use std::fmt::Write;

use crate::Charset;

/// The text in a string's memory, up to its zero.
pub(crate) fn decode(bytes: &[u8], wide: bool, charset: Charset) -> String {
    if wide {
        let units = bytes.chunks_exact(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]]));
        String::from_utf16_lossy(&units.take_while(|&unit| unit != 0).collect::<Vec<_>>())
    } else {
        charset.decode(bytes.split(|&byte| byte == 0).next().unwrap_or_default())
    }
}

/// The bytes of a text, without a zero.
pub(crate) fn encode(text: &str, wide: bool, charset: Charset) -> Result<Vec<u8>, String> {
    if text.contains('\0') {
        return Err("it holds a zero character, which would end it".into());
    }
    if wide {
        return Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
    }
    let missing = |c| format!("the program's character set, {}, has no `{c}`", charset.name());
    text.chars().map(|c| charset.encode(c).ok_or_else(|| missing(c))).collect()
}

fn delimiter(wide: bool) -> char {
    if wide { '"' } else { '\'' }
}

pub(crate) fn quote(text: &str, wide: bool) -> String {
    let quote = delimiter(wide);
    let mut literal = String::from(quote);
    for c in text.chars() {
        let _ = match c {
            '\n' => write!(literal, "$N"),
            '\r' => write!(literal, "$R"),
            '\t' => write!(literal, "$T"),
            _ if c == '$' || c == quote => write!(literal, "${c}"),
            _ if c.is_control() => write!(literal, "${:01$X}", c as u32, if wide { 4 } else { 2 }),
            _ => write!(literal, "{c}"),
        };
    }
    literal.push(quote);
    literal
}

/// The text of a literal in either kind of quotes; `None` if it is not one.
pub(crate) fn unquote(literal: &str, charset: Charset) -> Option<String> {
    let wide = literal.starts_with('"');
    let mut rest = literal.strip_prefix(delimiter(wide))?.strip_suffix(delimiter(wide))?.chars();
    let mut text = String::new();
    while let Some(c) = rest.next() {
        if c != '$' {
            text.push(c);
            continue;
        }
        let escape = rest.as_str();
        match rest.next()?.to_ascii_uppercase() {
            'N' | 'L' => text.push('\n'),
            'R' => text.push('\r'),
            'T' => text.push('\t'),
            'P' => text.push('\x0C'),
            c @ ('$' | '\'' | '"') => text.push(c),
            _ => {
                let (digits, tail) = escape.split_at_checked(if wide { 4 } else { 2 })?;
                let code = u16::from_str_radix(digits, 16).ok()?;
                text += &if wide { char::from_u32(code.into())?.to_string() } else { charset.decode(&[code as u8]) };
                rest = tail.chars();
            }
        }
    }
    Some(text)
}

/// Whether a cell with this text needs an apostrophe before it: a spreadsheet would take it for a formula, or a
/// reader would take its own apostrophe for such a guard.
pub(crate) fn needs_guard(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    let is_number = || text.parse::<f64>().is_ok() && text.ends_with(|c: char| c.is_ascii_digit());
    text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']) && !is_number()
}

/// The text of a cell without its guard.
pub(crate) fn unguard(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| needs_guard(text)).unwrap_or(cell)
}
