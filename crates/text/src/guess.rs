//! The encoding of bytes that have no mark.

use chardetng::EncodingDetector;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252};

/// The detector is slow, and sure long before this.
const SAMPLE_BYTES: usize = 16 << 10;

pub fn encoding(bytes: &[u8]) -> &'static Encoding {
    utf16(bytes).unwrap_or_else(|| if is_meant_as_utf8(bytes) { UTF_8 } else { code_page(bytes) })
}

/// Spaces, digits and punctuation give UTF-16 in any script many zeros, nearly all on one side.
fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = bytes[..bytes.len().min(SAMPLE_BYTES)].as_chunks::<2>();
    let zeros = |side: usize| units.iter().filter(|unit| unit[side] == 0 && unit[1 - side] != 0).count();
    let prevails = |side: usize| zeros(side) > (4 * zeros(1 - side)).max(units.len() / 16).max(1);
    [UTF_16BE, UTF_16LE].into_iter().enumerate().find(|&(side, _)| prevails(side)).map(|(_, encoding)| encoding)
}

/// UTF-8 with a few bad bytes is damaged UTF-8. To read it as a code page would garble all the rest in silence.
fn is_meant_as_utf8(bytes: &[u8]) -> bool {
    if str::from_utf8(bytes).is_ok() {
        return true;
    }
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        broken += chunk.invalid().len();
    }
    sound > broken
}

fn code_page(bytes: &[u8]) -> &'static Encoding {
    // Only the words with other letters in them say anything, and code has few.
    let words = bytes.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic()).filter(|word| !word.is_ascii());
    let sample: Vec<u8> = words.flat_map(|word| word.iter().copied().chain([b' '])).take(SAMPLE_BYTES).collect();
    let mut detector = EncodingDetector::new();
    detector.feed(&sample, true);
    if detector.guess(None, false) == WINDOWS_1251 {
        return WINDOWS_1251;
    }
    // On a few words the detector may name any code page. Accented letters stand among Latin ones, and Cyrillic
    // letters among themselves.
    let is_letter = |byte: u8| byte >= 0xC0 || byte == 0xA8 || byte == 0xB8;
    let pairs = |test: &dyn Fn(u8, u8) -> bool| sample.windows(2).filter(|pair| test(pair[0], pair[1])).count();
    let together = pairs(&|a, b| is_letter(a) && is_letter(b));
    let mixed = pairs(&|a, b| is_letter(a) && b.is_ascii_alphabetic() || a.is_ascii_alphabetic() && is_letter(b));
    if together > mixed { WINDOWS_1251 } else { WINDOWS_1252 }
}
