//! Between the compiler's bytes and paths and the protocol's UTF-16 positions and URIs.

use std::path::{Path, PathBuf};

use lsp_types::{Position, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use takt_diagnostics::Span;
use takt_project::Lines;

pub fn position(lines: &Lines, offset: u32) -> Position {
    let offset = lines.text().floor_char_boundary(offset as usize);
    let before = &lines.text()[lines.line_at(offset).start..offset];
    Position::new(lines.position(offset).line as u32 - 1, before.encode_utf16().count() as u32)
}

pub fn range(lines: &Lines, span: Span) -> Range {
    Range::new(position(lines, span.start), position(lines, span.end))
}

/// A position past the end of its line, or of the text, counts as that end.
pub fn offset(text: &str, position: Position) -> usize {
    let lines = Lines::new(text);
    let Some(start) = lines.start_of(position.line as usize + 1) else { return text.len() };
    let (line, mut units) = (lines.line_at(start), 0);
    let beyond = text[line.clone()].char_indices().find(|(_, character)| {
        units += character.len_utf16() as u32;
        units > position.character
    });
    beyond.map_or(line.end, |(at, _)| start + at)
}

/// `None` for a document that is no file, such as one that has never been saved.
pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    let rest = uri.as_str().strip_prefix("file://")?;
    let path = percent_decode_str(rest.strip_prefix("localhost/").map_or(rest, |_| &rest[9..])).decode_utf8().ok()?;
    Some(match path.strip_prefix('/') {
        Some(with_drive) if cfg!(windows) => with_drive.into(),
        None if cfg!(windows) => format!("//{path}").into(),
        _ => path.as_ref().into(),
    })
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');
    let path = if cfg!(windows) { path.to_str()?.replace('\\', "/") } else { path.to_str()?.into() };
    let lead = ["file:///", "file://", "file:"][path.bytes().take(2).take_while(|&byte| byte == b'/').count()];
    format!("{lead}{}", utf8_percent_encode(&path, ESCAPED)).parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_utf16_units() {
        let text = "a\r\nя😀b\rc";
        let b = text.find('b').unwrap();
        assert_eq!(position(&Lines::new(text), b as u32), Position::new(1, 3));
        assert_eq!(offset(text, Position::new(1, 3)), b);
        assert_eq!(offset(text, Position::new(1, 99)), b + 1);
        assert_eq!(offset(text, Position::new(9, 0)), text.len());
    }

    #[test]
    fn a_path_comes_back_from_its_uri() {
        let path = std::env::temp_dir().join("котёл #1.st");
        assert_eq!(path_of(&uri_of(&path).unwrap()), Some(path));
    }
}
