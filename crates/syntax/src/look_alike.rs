//! Cyrillic letters that pass for Latin ones, which a forgotten keyboard layout leaves in keywords.

use takt_diagnostics::{Diagnostic, Span, codes::syntax as codes};

use crate::report::quoted;

const CYRILLIC: &str = "АВЕІКМНОРСТУХЅаеіорсухѕктм";
const LATIN: &str = "ABEIKMHOPCTYXSaeiopcyxsktm";

fn twin(letter: char) -> Option<char> {
    CYRILLIC.chars().zip(LATIN.chars()).find(|&(cyrillic, _)| cyrillic == letter).map(|(_, latin)| latin)
}

/// What `text` looks like, if it has look-alike letters and is otherwise ASCII.
pub fn in_latin(text: &str) -> Option<String> {
    if text.is_ascii() {
        return None;
    }
    text.chars().map(|letter| if letter.is_ascii() { Some(letter) } else { twin(letter) }).collect()
}

pub fn complaint(text: &str, latin: &str, span: Span) -> Diagnostic {
    let letter = text.chars().find(|letter| !letter.is_ascii()).unwrap_or_default();
    let title = format!("{} has a Cyrillic `{letter}` that looks like a Latin letter", quoted(text));
    Diagnostic::new(codes::LOOK_ALIKE, span, title).help(format!("type {} again in Latin letters", quoted(latin)))
}
