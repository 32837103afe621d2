//! Reads the bytes of a file as text: UTF-8 and UTF-16 with or without a byte order mark, Windows-1251 and
//! Windows-1252. Line ends stay as they are. It depends on no other part of takt and does no I/O.

mod guess;

use std::str::FromStr;

use encoding_rs::{DecoderResult, REPLACEMENT, UTF_8, UTF_16BE, UTF_16LE};

/// An encoding, parsed from a label such as `utf-8`, `utf-16le`, `windows-1251`, `cp866` or `1252`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl Encoding {
    pub fn name(self) -> &'static str {
        self.0.name()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("no such encoding; try utf-8, utf-16le, utf-16be, windows-1251 or windows-1252")]
pub struct UnknownEncoding;

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(label: &str) -> Result<Self, UnknownEncoding> {
        let label = label.to_ascii_lowercase().replace('_', "-");
        let labels = [label.clone(), format!("cp{label}"), label.replace("utf", "utf-"), label.replace("cp-", "cp")];
        let found = labels.iter().find_map(|label| encoding_rs::Encoding::for_label(label.as_bytes()));
        found.filter(|&encoding| encoding != REPLACEMENT).map(Self).ok_or(UnknownEncoding)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error(
        "line {line} has bytes that are not {encoding}; if the file is in another encoding, name it with --encoding"
    )]
    Malformed { encoding: &'static str, line: usize },
    #[error("it is not text, or not in UTF-8, UTF-16, Windows-1251 or Windows-1252")]
    NotText,
}

/// Decodes `bytes` by their byte order mark if they have one, else as `encoding`, else by the best guess.
/// The mark is left out. No byte is ever replaced or dropped, but for zeros that pad the end.
pub fn decode(bytes: &[u8], encoding: Option<Encoding>) -> Result<String, Error> {
    let (encoding, bytes) = match (encoding_rs::Encoding::for_bom(bytes), encoding) {
        (Some((marked, length)), _) => (marked, &bytes[length..]),
        (None, Some(Encoding(given))) => (given, bytes),
        (None, None) => (guess::encoding(bytes), bytes),
    };
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len()).ok_or(Error::NotText)?;
    let mut text = String::with_capacity(room);
    let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    text.truncate(text.trim_end_matches('\0').len());
    if text.contains('\0') {
        return Err(Error::NotText);
    }
    if result != DecoderResult::InputEmpty {
        let line = 1 + text.matches(['\r', '\n']).count() - text.matches("\r\n").count();
        let is_wide = [UTF_16LE, UTF_16BE].contains(&encoding);
        return Err(Error::Malformed { encoding: if is_wide { "UTF-16" } else { encoding.name() }, line });
    }
    if encoding != UTF_8 {
        text.shrink_to_fit();
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use encoding_rs::{WINDOWS_1251, WINDOWS_1252};

    use super::*;

    const RUSSIAN: &str = "(* Сушильный шкаф *)\r\nнагрев := 'включён';\r\n";

    fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    }

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let marked = format!("\u{FEFF}{RUSSIAN}");
        let saved = [
            RUSSIAN.into(),
            marked.clone().into(),
            utf16(RUSSIAN, u16::to_le_bytes),
            utf16(RUSSIAN, u16::to_be_bytes),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            WINDOWS_1251.encode(RUSSIAN).0.into_owned(),
            format!("{RUSSIAN}\0").into(),
        ];
        for bytes in saved {
            assert_eq!(decode(&bytes, None).as_deref(), Ok(RUSSIAN), "{bytes:?}");
        }
    }

    #[test]
    fn a_few_letters_tell_the_code_pages_apart() {
        let russian =
            ["s := 'Да';", "ТЭН := TRUE;", "time;Т_воды\n0;1", "(* в норме *)", "s := 'Ёж';", "(* Тиск і рівень *)"];
        let western =
            ["s := 'März';", "(* 20 °C *)", "s := 'ä';", "Größe := 1;", "s := 'é à';", "s := 'ÄÖÜ'; (* für *)", "'µs'"];
        for (encoding, texts) in [(WINDOWS_1251, &russian[..]), (WINDOWS_1252, &western)] {
            for text in texts {
                assert_eq!(decode(&encoding.encode(text).0, None).as_deref(), Ok(*text));
            }
        }
    }

    #[test]
    fn a_given_encoding_overrides_the_guess_but_not_a_mark() {
        let given = "1252".parse().ok();
        assert_eq!(decode(&WINDOWS_1251.encode("насос").0, given).as_deref(), Ok("íàñîñ"));
        assert_eq!(decode("\u{FEFF}насос".as_bytes(), given).as_deref(), Ok("насос"));
    }

    #[test]
    fn labels_are_taken_as_people_write_them() {
        let name = |label: &str| label.parse::<Encoding>().map(Encoding::name);
        assert_eq!(
            ["UTF8", "utf16", "CP1251", "866"].map(name),
            ["UTF-8", "UTF-16LE", "windows-1251", "IBM866"].map(Ok)
        );
        assert_eq!(name("klingon"), Err(UnknownEncoding));
    }

    #[test]
    fn damaged_text_is_refused_with_its_line() {
        let damaged = [RUSSIAN.as_bytes(), b"x := '\xFF';"].concat();
        assert_eq!(decode(&damaged, None), Err(Error::Malformed { encoding: "UTF-8", line: 3 }));
        assert_eq!(decode(b"\xFF\xFEa\0\r\0b", None), Err(Error::Malformed { encoding: "UTF-16", line: 2 }));
        assert_eq!(decode(b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\x03", None), Err(Error::NotText));
        assert_eq!(decode(b"", None).as_deref(), Ok(""));
    }
}
