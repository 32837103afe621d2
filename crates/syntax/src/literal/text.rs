use super::Flaw;
use crate::ast::{Character, Literal};

/// The length of the string that `text` starts with, quotes included, if it is closed on its line.
pub fn string_length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().take_while(|&(_, byte)| byte != b'\n' && byte != b'\r');
    let (_, quote) = bytes.next().filter(|&(_, quote)| quote == b'\'' || quote == b'"')?;
    loop {
        match bytes.next()? {
            (_, b'$') => _ = bytes.next(),
            (at, byte) if byte == quote => return Some(at + 1),
            _ => {}
        }
    }
}

pub fn decode(text: &str) -> Result<Literal, Flaw> {
    let wide = text.starts_with('"');
    let mut rest = text[1..text.len() - 1].chars();
    let mut characters = Vec::new();
    while let Some(letter) = rest.next() {
        if letter != '$' {
            characters.push(Character::Unicode(letter));
            continue;
        }
        let digits = if wide { 4 } else { 2 };
        let hex = rest.as_str().get(..digits).filter(|hex| hex.bytes().all(|digit| digit.is_ascii_hexdigit()));
        if let Some(code) = hex.and_then(|hex| u16::from_str_radix(hex, 16).ok()) {
            characters.push(Character::Code(code));
            rest.nth(digits - 1);
            continue;
        }
        let escape = rest.next().unwrap_or('$');
        characters.push(Character::Unicode(match escape.to_ascii_uppercase() {
            '$' | '\'' | '"' => escape,
            'L' | 'N' => '\n',
            'P' => '\x0C',
            'R' => '\r',
            'T' => '\t',
            _ => {
                let help = format!("after `$` come $, a quote, L, N, P, R, T or {digits} hexadecimal digits");
                return Err(Flaw::new(format!("has the unknown escape `${escape}`")).help(help));
            }
        }));
    }
    Ok(Literal::String { wide, characters })
}
