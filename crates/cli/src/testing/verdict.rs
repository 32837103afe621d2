//! What to say of a test that has ended.

use std::time::Duration;

use takt_base::{Clock, Engine};
use takt_diagnostics::Span;
use takt_lower::test::Assertion;
use takt_project::Reporter;
use takt_symbols::{SiteId, Symbols, Variable, time};

use super::drive::Ending;
use crate::engine::{AnyEngine, Names};
use crate::terminal;

pub struct Verdict {
    pub name: String,
    pub file: String,
    pub virtual_us: u64,
    pub took: Duration,
    pub problem: Option<Problem>,
}

pub struct Problem {
    /// Whether the test was stopped before it could tell, as against having found something wrong.
    pub is_fault: bool,
    pub summary: String,
    /// With the source line, for standard error and for a file.
    pub shown: String,
    pub plain: String,
}

/// A test at the moment when it ended.
pub struct Scene<'a> {
    pub name: &'a str,
    pub span: Span,
    pub virtual_us: u64,
    pub clock: Clock,
    pub symbols: &'a Symbols,
    pub names: &'a Names,
    pub engine: &'a AnyEngine,
}

impl Scene<'_> {
    pub fn problem(&self, ending: Ending) -> Option<Problem> {
        let when = format!("in test `{}` at {}", self.name, time::format_microseconds(self.virtual_us));
        Some(match ending {
            Ending::Passed => return None,
            Ending::Failed(assertion) => {
                let message = assertion.message.as_ref().map(|message| format!(": {}", self.text(message)));
                let (title, values) =
                    (format!("assertion failed {when}{}", message.unwrap_or_default()), self.values(assertion));
                let summary = if values.is_empty() { title.clone() } else { format!("{title} ({values})") };
                let label = (self.span_of(assertion.site), values.as_str());
                self.worded(false, summary, |reporter| reporter.message("failure", &title, &[label], None))
            }
            Ending::Fault(fault) => {
                let summary = format!("{} {when}", fault.kind.describe());
                self.worded(true, summary, |reporter| reporter.fault(&fault, self.names.site(&fault), &when))
            }
            Ending::Endless(scans) => {
                let title = format!("no end after {scans} scans {when}");
                let help = "give each loop that waits a way out, or raise --max-scans";
                self.worded(true, title.clone(), |reporter| {
                    reporter.message("failure", &title, &[(self.span, "")], Some(help))
                })
            }
        })
    }

    fn worded(&self, is_fault: bool, summary: String, render: impl Fn(Reporter) -> String) -> Problem {
        let [shown, plain] =
            [terminal::is_coloured(), false].map(|coloured| render(Reporter::new(&self.symbols.files, coloured)));
        Problem { is_fault, summary, shown, plain }
    }

    fn span_of(&self, site: SiteId) -> Span {
        let site = &self.symbols.sites[site.0 as usize];
        Span { file: site.file, start: site.start, end: site.end }
    }

    fn literal(&self, variable: &Variable) -> String {
        self.symbols.literal(variable, &self.engine.memory()[variable.range()], self.clock.uptime_us)
    }

    fn text(&self, message: &Variable) -> String {
        let bytes = &self.engine.memory()[message.range()];
        self.symbols.charset.decode(bytes.split(|&byte| byte == 0).next().unwrap_or_default())
    }

    /// `level = 3.2, limit = 5.0`.
    fn values(&self, assertion: &Assertion) -> String {
        let mut values = Vec::new();
        for (site, variable) in &assertion.values {
            let span = self.span_of(*site);
            let source = &self.symbols.files[span.file as usize].text[span.start as usize..span.end as usize];
            let (source, value) = (source.split_whitespace().collect::<Vec<_>>().join(" "), self.literal(variable));
            let is_name = source.starts_with(char::is_alphabetic) && !source.contains('#');
            let speaks_for_itself = variable.constant && (!is_name || source.eq_ignore_ascii_case(&value));
            let entry = format!("{source} = {value}");
            if !speaks_for_itself && !values.contains(&entry) {
                values.push(entry);
            }
        }
        values.join(", ")
    }
}
