//! What plots and diagrams share: one embedded font, its measurements, and PNG output that needs nothing from the
//! system. It depends on no other part of takt and does no I/O.

use std::sync::LazyLock;

use resvg::{tiny_skia, usvg};

/// The `font-family` of every picture. Verdana is as wide, so a viewer without DejaVu keeps the layout.
pub const FONT_FAMILY: &str = "DejaVu Sans, Verdana, sans-serif";

/// A PNG has two pixels for each of the SVG's, unless that would be more than this many.
const MAX_PIXELS: f32 = 100e6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weight {
    Regular,
    Bold,
}

fn fonts() -> [&'static [u8]; 2] {
    [dejavu::sans::regular(), dejavu::sans::bold()]
}

/// The width of one line of text, in the unit of `size`.
pub fn text_width(text: &str, size: f64, weight: Weight) -> f64 {
    static FACES: LazyLock<[Option<ttf_parser::Face>; 2]> =
        LazyLock::new(|| fonts().map(|font| ttf_parser::Face::parse(font, 0).ok()));
    let advance = |c| {
        let face = FACES[weight as usize].as_ref()?;
        Some(f64::from(face.glyph_hor_advance(face.glyph_index(c)?)?) / f64::from(face.units_per_em()))
    };
    // A viewer takes what the font lacks from another, in which it may be a full square.
    text.chars().map(|c| advance(c).unwrap_or(1.0)).sum::<f64>() * size
}

/// A user's text as one line of at most `limit` characters, with none that XML forbids.
pub fn label(text: &str, limit: usize) -> String {
    let allowed = |c: char| if c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}') { '\u{FFFD}' } else { c };
    let cut = text.chars().nth(limit).is_some();
    text.chars().take(limit - usize::from(cut)).map(allowed).chain(cut.then_some('…')).collect()
}

/// Renders an SVG picture. The error says why it cannot be done.
pub fn to_png(svg: &str) -> Result<Vec<u8>, String> {
    let mut options = usvg::Options::default();
    for font in fonts() {
        options.fontdb_mut().load_font_source(usvg::fontdb::Source::Binary(std::sync::Arc::new(font)));
    }
    let tree = usvg::Tree::from_str(svg, &options).map_err(|error| error.to_string())?;
    let (width, height) = (tree.size().width(), tree.size().height());
    let scale = (MAX_PIXELS / (width * height)).sqrt().min(2.0);
    let pixmap = (scale >= 0.75).then(|| tiny_skia::Pixmap::new((width * scale) as u32, (height * scale) as u32));
    let mut pixmap = pixmap.flatten().ok_or("the picture is too large for a PNG file; write it as SVG")?;
    resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    pixmap.encode_png().map_err(|error| error.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_are_short_and_valid_in_xml() {
        assert_eq!(label("a\u{1}b", 3), "a\u{FFFD}b");
        assert_eq!(label("уровень", 4), "уро…");
    }

    #[test]
    fn widths_come_from_the_font() {
        assert!(text_width("WWW", 10.0, Weight::Regular) > 2.0 * text_width("iii", 10.0, Weight::Regular));
        assert!(text_width("Бак", 10.0, Weight::Bold) > text_width("Бак", 10.0, Weight::Regular));
    }

    #[test]
    fn text_is_rendered_with_no_system_font() {
        let picture = |text| {
            let text = format!(r#"<text y="15" font-family="{FONT_FAMILY}">{text}</text>"#);
            to_png(&format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20">{text}</svg>"#))
        };
        assert_ne!(picture("Бак").unwrap(), picture("").unwrap());
    }
}
