//! The source lines under a message. Each is cut out and cleaned before ariadne sees it, so that the output is
//! bounded and harmless to a terminal whatever the file holds.

use std::fmt::Display;
use std::ops::Range;

use ariadne::{Cache, Color, Config, Label, Report, ReportKind, Source};
use takt_diagnostics::Span;

use crate::Lines;

/// The most bytes of a line shown before and after the start of a label.
const BEFORE: usize = 120;
const AFTER: usize = 160;

/// Stands in ariadne's output for an excerpt's place, which it would work out wrongly for a line that was cut.
const PLACE: char = '\0';

/// A stretch of one line.
struct Excerpt {
    file: u32,
    bytes: Range<usize>,
    /// How many characters were put before the stretch.
    lead: usize,
    place: String,
    source: Source<String>,
}

#[derive(Default)]
pub(crate) struct Excerpts {
    excerpts: Vec<Excerpt>,
    labels: Vec<Label<(usize, Range<usize>)>>,
}

/// A character that cannot move the cursor, end the line or turn the text around.
pub(crate) fn harmless(c: char) -> char {
    let reorders = matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    if c.is_control() && c != '\t' || reorders { '\u{FFFD}' } else { c }
}

impl Excerpt {
    fn around(lines: &Lines, file: u32, offset: usize, place: String) -> Self {
        let (text, line) = (lines.text(), lines.line_at(offset));
        let start = text.floor_char_boundary(offset.saturating_sub(BEFORE)).clamp(line.start, line.end);
        let end = text.floor_char_boundary(offset + AFTER).clamp(start, line.end);
        let (before, after) = (if start > line.start { "…" } else { "" }, if end < line.end { "…" } else { " " });
        let shown: String = before.chars().chain(text[start..end].chars().map(harmless)).chain(after.chars()).collect();
        let source = Source::from(shown).with_display_line_offset(lines.position(offset).line - 1);
        Self { file, bytes: start..end, lead: before.chars().count(), place, source }
    }
}

impl Excerpts {
    /// Marks a span, or as much of it as lies on its first line. `place` is its `FILE:LINE:COLUMN`.
    pub fn mark(&mut self, lines: &Lines, span: Span, place: String, remark: &str, colour: Color) {
        let (text, line) = (lines.text(), lines.line_at(span.start as usize));
        let start = text.floor_char_boundary(span.start as usize).min(line.end);
        let shows =
            |excerpt: &Excerpt| excerpt.file == span.file && (excerpt.bytes.start..=excerpt.bytes.end).contains(&start);
        let number = self.excerpts.iter().position(shows).unwrap_or_else(|| {
            self.excerpts.push(Excerpt::around(lines, span.file, start, place));
            self.excerpts.len() - 1
        });
        let excerpt = &self.excerpts[number];
        let column = |offset| excerpt.lead + text[excerpt.bytes.start..offset].chars().count();
        let end = text.floor_char_boundary(span.end as usize).clamp(start, excerpt.bytes.end);
        let label = Label::new((number, column(start)..column(end).max(column(start) + 1)));
        self.labels.push(label.with_message(remark).with_color(colour).with_order(number as i32));
    }

    pub fn render(mut self, heading: &str, colour: Color, title: &str, help: Option<&str>, coloured: bool) -> String {
        let kind = if coloured { ReportKind::Custom(heading, colour) } else { ReportKind::Error };
        let mut report = Report::build(kind, (0, 0..0))
            .with_config(Config::new().with_color(coloured))
            .with_message(title)
            .with_labels(std::mem::take(&mut self.labels));
        report.with_helps(help);
        let mut drawn = Vec::new();
        let _ = report.finish().write(&mut self, &mut drawn);
        let mut text = String::new();
        for (number, line) in String::from_utf8_lossy(&drawn).lines().enumerate() {
            match self.with_place(line) {
                // Ariadne colours a heading of one's own even when told not to.
                _ if number == 0 && !coloured => text += &format!("{heading}: {title}"),
                Some(placed) => text += &placed,
                None => text += line.trim_end(),
            }
            text.push('\n');
        }
        text
    }

    fn with_place(&self, line: &str) -> Option<String> {
        let (before, rest) = line.split_once(PLACE)?;
        let (number, after) = (rest.split_once(':')?.0, rest.split_once(' ')?.1);
        Some(format!("{before}{} {after}", self.excerpts.get(number.parse::<usize>().ok()?)?.place))
    }
}

impl Cache<usize> for Excerpts {
    type Storage = String;

    fn fetch(&mut self, number: &usize) -> Result<&Source<String>, impl std::fmt::Debug> {
        self.excerpts.get(*number).map(|excerpt| &excerpt.source).ok_or("no such excerpt")
    }

    fn display<'a>(&self, number: &'a usize) -> Option<impl Display + 'a> {
        Some(format!("{PLACE}{number}"))
    }
}
