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

/// Stands in ariadne's output for an excerpt's place.
const PLACE: char = '\0';

/// A stretch of one line.
struct Excerpt {
    file: u32,
    bytes: Range<usize>,
    /// How many characters were put before the stretch.
    lead: usize,
    line: usize,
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
        let source = Source::from(shown);
        Self { file, bytes: start..end, lead: before.chars().count(), line: lines.position(offset).line, place, source }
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
        self.labels.push(
            label
                .with_message(if remark.is_empty() { "here" } else { remark })
                .with_color(colour)
                .with_order(number as i32),
        );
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
        let drawn = String::from_utf8_lossy(&drawn);
        let (first, body) = drawn.split_once('\n').unwrap_or_default();
        // Ariadne colours a heading of one's own even when told not to.
        let first = if coloured { first.to_owned() } else { format!("{heading}: {title}") };
        format!("{first}\n{}", self.with_true_places(body))
    }

    /// To ariadne each excerpt is line 1 of a file of its own. This puts the real places in its drawing.
    fn with_true_places(&self, body: &str) -> String {
        let width = self.excerpts.iter().map(|excerpt| excerpt.line.to_string().len()).max().unwrap_or(1);
        let (mut text, mut unnumbered) = (String::new(), None);
        for line in body.lines().map(str::trim_end) {
            let indent = " ".repeat(width - 1);
            if let Some((excerpt, placed)) = self.with_place(line) {
                unnumbered = Some(excerpt);
                text += &format!("{indent}{placed}\n");
            } else if let Some(excerpt) = unnumbered.take_if(|_| line.contains("1 │")) {
                text += &format!("{}\n", line.replacen("1 │", &format!("{:width$} │", excerpt.line), 1));
            } else {
                text += &format!("{indent}{line}\n");
            }
        }
        text
    }

    fn with_place(&self, line: &str) -> Option<(&Excerpt, String)> {
        let (before, rest) = line.split_once(PLACE)?;
        let (number, after) = (rest.split_once(':')?.0, rest.split_once(' ')?.1);
        let excerpt = self.excerpts.get(number.parse::<usize>().ok()?)?;
        Some((excerpt, format!("{before}{} {after}", excerpt.place)))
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
