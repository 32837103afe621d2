use std::cell::OnceCell;

use ariadne::Color;
use takt_base::{Fault, FaultKind};
use takt_diagnostics::{Diagnostic, Severity, Span};
use takt_symbols::{Site, SourceFile};

use crate::Lines;
use crate::excerpt::{Excerpts, harmless};

/// So many diagnostics are shown with their source; the rest get a line each, up to [`MOST_LISTED`].
const MOST_IN_FULL: usize = 100;
const MOST_LISTED: usize = 1000;
const MOST_LABELS: usize = 8;
/// A message can quote a name, and a name can be any length.
const LONGEST_MESSAGE: usize = 600;

/// Words diagnostics and faults for a terminal.
pub struct Reporter<'a> {
    files: &'a [SourceFile],
    lines: Vec<OnceCell<Lines<'a>>>,
    coloured: bool,
}

fn clean(text: &str) -> String {
    let cut = text.chars().nth(LONGEST_MESSAGE).map(|_| '…');
    text.chars().take(LONGEST_MESSAGE).map(|c| if c == '\n' { ' ' } else { harmless(c) }).chain(cut).collect()
}

fn heading(diagnostic: &Diagnostic) -> (String, Color) {
    let (word, colour) = match diagnostic.code.severity() {
        Severity::Error => ("error", Color::Red),
        Severity::Warning => ("warning", Color::Yellow),
        Severity::Note => ("note", Color::Cyan),
    };
    (format!("{word}[{}]", diagnostic.code.id), colour)
}

fn span_of(site: &Site) -> Span {
    Span { file: site.file, start: site.start, end: site.end }
}

impl<'a> Reporter<'a> {
    pub fn new(files: &'a [SourceFile], coloured: bool) -> Self {
        Self { files, lines: files.iter().map(|_| OnceCell::new()).collect(), coloured }
    }

    fn lines(&self, span: Span) -> Option<&Lines<'a>> {
        let file = self.files.get(span.file as usize)?;
        Some(self.lines[span.file as usize].get_or_init(|| Lines::new(&file.text)))
    }

    /// `FILE:LINE:COLUMN`.
    pub fn place(&self, span: Span) -> String {
        let Some(lines) = self.lines(span) else { return "(no source)".into() };
        let position = lines.position(span.start as usize);
        format!("{}:{}:{}", clean(&self.files[span.file as usize].name), position.line, position.column)
    }

    /// `FILE:LINE:COLUMN`.
    pub fn place_of_site(&self, site: &Site) -> String {
        self.place(span_of(site))
    }

    /// A message with the source lines that it is about. The first label is its place.
    pub fn message(&self, heading: &str, title: &str, labels: &[(Span, &str)], help: Option<&str>) -> String {
        self.draw((heading, Color::Red), title, labels, help)
    }

    fn draw(
        &self,
        (heading, colour): (&str, Color),
        title: &str,
        labels: &[(Span, &str)],
        help: Option<&str>,
    ) -> String {
        let mut excerpts = Excerpts::default();
        for (number, &(span, remark)) in labels.iter().take(MOST_LABELS).enumerate() {
            if let Some(lines) = self.lines(span) {
                excerpts.mark(
                    lines,
                    span,
                    self.place(span),
                    &clean(remark),
                    if number == 0 { colour } else { Color::Blue },
                );
            }
        }
        excerpts.render(heading, colour, &clean(title), help.map(clean).as_deref(), self.coloured)
    }

    pub fn diagnostic(&self, diagnostic: &Diagnostic) -> String {
        let mut labels: Vec<(Span, &str)> = diagnostic.labels.iter().map(|label| (label.span, &*label.text)).collect();
        let own = labels
            .iter()
            .position(|(span, _)| (span.file, span.start) == (diagnostic.span.file, diagnostic.span.start));
        let first = own.map_or((diagnostic.span, ""), |own| labels.remove(own));
        labels.insert(0, first);
        let (heading, colour) = heading(diagnostic);
        self.draw((&heading, colour), &diagnostic.title, &labels, diagnostic.help.as_deref())
    }

    /// All of them, errors last so that they stay on the screen. The length is bounded, and errors get first call
    /// on the room.
    pub fn diagnostics(&self, diagnostics: &[Diagnostic]) -> String {
        let (errors, others): (Vec<_>, Vec<_>) = diagnostics.iter().partition(|diagnostic| diagnostic.is_error());
        self.list(&others, errors.len(), "warnings") + &self.list(&errors, 0, "errors")
    }

    fn list(&self, diagnostics: &[&Diagnostic], room_taken: usize, what: &str) -> String {
        let mut text = String::new();
        for (number, diagnostic) in (room_taken..).zip(diagnostics) {
            text += &match number {
                ..MOST_IN_FULL => self.diagnostic(diagnostic),
                MOST_IN_FULL..MOST_LISTED => {
                    format!(
                        "{}: {}: {}\n",
                        self.place(diagnostic.span),
                        heading(diagnostic).0,
                        clean(&diagnostic.title)
                    )
                }
                _ => return text + &format!("... and {} more {what}\n", room_taken + diagnostics.len() - number),
            };
        }
        text
    }

    /// A fault, at its site if the program has its source lines. `when` ends the title, as in `in scan 7`.
    pub fn fault(&self, fault: &Fault, site: Option<&Site>, when: &str) -> String {
        let title = format!("{} {when}", fault.kind.describe());
        let Some(site) = site else {
            return format!("fault: {title}, at offset {} of an image with no source lines\n", fault.at);
        };
        let remark = match (fault.kind, site.bounds) {
            (FaultKind::IndexOutOfBounds | FaultKind::OutOfRange, Some((low, high))) => {
                // Only the low 32 bits are known, which for a wider value may themselves be in bounds.
                let known = !(low..=high).contains(&fault.value.into());
                format!("{} is outside {low}..{high}", if known { fault.value.to_string() } else { "the value".into() })
            }
            (FaultKind::DivisionByZero, _) => "the divisor is 0".into(),
            (FaultKind::BadPointer, _) => "this is not within the program's variables".into(),
            (FaultKind::Watchdog, _) => "the budget ran out here".into(),
            _ => String::new(),
        };
        let help = "every scan must end; wait across scans instead of in a loop, or raise --loop-budget";
        self.message("fault", &title, &[(span_of(site), &remark)], (fault.kind == FaultKind::Watchdog).then_some(help))
    }
}
