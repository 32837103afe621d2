//! The few SVG elements that diagrams are made of.

use std::fmt::Write;

use takt_picture::{FONT_FAMILY, Weight, text_width};

pub(crate) const INK: &str = "#24292f";
pub(crate) const FAINT: &str = "#656d76";
pub(crate) const RULE: &str = "#d0d7de";
pub(crate) const FEEDBACK: &str = "#bc4c00";

#[derive(Clone, Copy)]
pub(crate) struct Font {
    pub size: f64,
    pub weight: Weight,
    pub colour: &'static str,
}

impl Font {
    pub const fn regular(size: f64, colour: &'static str) -> Self {
        Self { size, weight: Weight::Regular, colour }
    }

    pub const fn bold(size: f64, colour: &'static str) -> Self {
        Self { size, weight: Weight::Bold, colour }
    }

    pub fn width(self, text: &str) -> f64 {
        text_width(text, self.size, self.weight).ceil()
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Align {
    Start,
    Middle,
    End,
}

pub(crate) type Point = (f64, f64);

#[derive(Default)]
pub(crate) struct Svg(String);

impl Svg {
    /// One line of text, centred on the height `y`. It must hold no character that XML forbids.
    pub fn text(&mut self, text: &str, (x, y): Point, align: Align, font: Font) {
        if text.is_empty() {
            return;
        }
        let anchor = ["", r#" text-anchor="middle""#, r#" text-anchor="end""#][align as usize];
        let weight = if font.weight == Weight::Bold { r#" font-weight="bold""# } else { "" };
        let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let (baseline, size, colour) = ((y + 0.36 * font.size).round(), font.size, font.colour);
        let _ = writeln!(
            self.0,
            r#"<text x="{x}" y="{baseline}" font-size="{size}" fill="{colour}"{anchor}{weight}>{text}</text>"#
        );
    }

    /// `paint` holds the remaining attributes.
    pub fn rectangle(&mut self, (x, y): Point, (width, height): Point, paint: &str) {
        let _ = writeln!(self.0, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" {paint}/>"#);
    }

    pub fn line(&mut self, (x1, y1): Point, (x2, y2): Point, paint: &str) {
        let _ = writeln!(self.0, r#"<line x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}" {paint}/>"#);
    }

    pub fn circle(&mut self, (x, y): Point, radius: f64, paint: &str) {
        let _ = writeln!(self.0, r#"<circle cx="{x}" cy="{y}" r="{radius}" {paint}/>"#);
    }

    pub fn polygon(&mut self, corners: &[Point], paint: &str) {
        let corners: Vec<String> = corners.iter().map(|(x, y)| format!("{x},{y}")).collect();
        let _ = writeln!(self.0, r#"<polygon points="{}" {paint}/>"#, corners.join(" "));
    }

    pub fn group(&mut self, attributes: &str, contents: &Self) {
        let _ = writeln!(self.0, "<g {attributes}>\n{}</g>", contents.0);
    }

    pub fn append(&mut self, other: &Self) {
        self.0 += &other.0;
    }

    pub fn document(&self, (width, height): Point) -> String {
        let size = format!(r#"width="{width}" height="{height}""#);
        let head = format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {height}""#);
        format!("{head} font-family=\"{FONT_FAMILY}\">\n<rect {size} fill=\"white\"/>\n{}</svg>\n", self.0)
    }
}
