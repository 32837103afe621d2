//! PLCopen XML among a project's sources.
//!
//! The compiler sees the text that the XML converts to, under the XML's file number, so the spans of its trees are in
//! that text. Whatever reaches the user is first moved back to the XML.

use std::collections::BTreeMap;

use takt_diagnostics::{Diagnostic, Label, Span};
use takt_plcopen::Text;
use takt_symbols::{SourceFile, Symbols};
use takt_syntax::ast;

/// The text of each XML source, by file number.
#[derive(Default)]
pub struct Imports(BTreeMap<u32, Text>);

impl Imports {
    /// Parses a source of any kind. The diagnostics are at their places in `text`.
    pub(crate) fn parse(&mut self, file: u32, text: &str) -> (ast::File, Vec<Diagnostic>) {
        if !takt_plcopen::is_xml(text) {
            return takt_syntax::parse(file, text);
        }
        let (converted, mut diagnostics) = takt_plcopen::convert(file, text);
        let converted = Text::joined(converted.into_iter().map(|source| source.text));
        let (mut tree, found) = takt_syntax::parse(file, converted.as_str());
        if !diagnostics.is_empty() {
            // What could not be converted is missing, and its uses are no new mistakes.
            tree.damaged = true;
            for item in &mut tree.items {
                if let ast::Item::Unit(unit) = item {
                    unit.damaged = true;
                }
            }
        }
        self.0.insert(file, converted);
        diagnostics.extend(found.into_iter().map(|diagnostic| self.relocate(diagnostic)));
        (tree, diagnostics)
    }

    /// The sources as the compiler saw them, which is what the spans of its trees refer to.
    pub fn compiled(&self, sources: &[SourceFile]) -> Vec<SourceFile> {
        let compiled = |(file, source): (u32, &SourceFile)| {
            let text = self.0.get(&file).map_or(source.text.as_str(), Text::as_str).into();
            SourceFile { name: source.name.clone(), text }
        };
        (0..).zip(sources).map(compiled).collect()
    }

    /// Where a span of the compiler's is in the source, and what the element there was read as.
    pub fn origin(&self, span: Span) -> (Span, Option<String>) {
        let Some(text) = self.0.get(&span.file) else { return (span, None) };
        let origin = text.origin(span.start as usize..span.end as usize);
        (Span { start: origin.xml.start as u32, end: origin.xml.end as u32, ..span }, origin.explanation)
    }

    /// Moves a diagnostic of the checker's or of lowering to the source.
    pub fn relocate(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let (span, explanation) = self.origin(diagnostic.span);
        diagnostic.span = span;
        diagnostic.labels.iter_mut().for_each(|label| label.span = self.origin(label.span).0);
        diagnostic.labels.splice(..0, explanation.map(|text| Label { span, text }));
        diagnostic
    }

    /// Makes a program that was lowered from the [`compiled`](Self::compiled) sources point into `sources`.
    pub fn relocate_sites(&self, symbols: &mut Symbols, sources: &[SourceFile]) {
        for site in &mut symbols.sites {
            let (span, _) = self.origin(Span { file: site.file, start: site.start, end: site.end });
            (site.start, site.end) = (span.start, span.end);
        }
        for &file in self.0.keys() {
            symbols.files[file as usize].clone_from(&sources[file as usize]);
        }
    }
}
