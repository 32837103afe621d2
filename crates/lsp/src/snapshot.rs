//! One project as it was at one moment, checked.

use std::collections::BTreeMap;

use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, Location, NumberOrString, PublishDiagnosticsParams, Uri,
};
use takt_check::tree::{Mention, Project};
use takt_diagnostics::{Diagnostic, Severity, Span};
use takt_project::{Analysis, CheckOptions, Lines, SourceFile};

use crate::outline::{self, Symbol};
use crate::text;

pub struct Snapshot {
    /// For each source its URI, and its version if it is open.
    pub files: Vec<(Uri, Option<i32>)>,
    pub sources: Vec<SourceFile>,
    /// What the spans of the trees are in, which differs from the source for XML.
    compiled: Vec<SourceFile>,
    analysis: Analysis,
    /// For each source, what it declares.
    pub outlines: Vec<Vec<Symbol>>,
    /// The namespaces that are open in every file.
    pub using: Vec<String>,
}

impl Snapshot {
    pub fn new(files: Vec<(Uri, Option<i32>)>, sources: Vec<SourceFile>, options: &CheckOptions) -> Self {
        let analysis = Analysis::of(&sources, options);
        let (compiled, outlines) =
            (analysis.imports.compiled(&sources), analysis.syntax.iter().map(outline::of).collect());
        Self { files, sources, compiled, analysis, outlines, using: options.using.clone() }
    }

    pub fn project(&self) -> &Project {
        &self.analysis.checked
    }

    pub fn syntax(&self, file: u32) -> &takt_syntax::ast::File {
        &self.analysis.syntax[file as usize]
    }

    /// Whether positions in a source are those of its tree.
    pub fn is_text(&self, file: u32) -> bool {
        self.sources[file as usize].text == self.compiled[file as usize].text
    }

    pub fn text(&self, span: Span) -> &str {
        self.compiled[span.file as usize].text.get(span.start as usize..span.end as usize).unwrap_or_default()
    }

    pub fn lines(&self, file: u32) -> Lines<'_> {
        Lines::new(&self.sources[file as usize].text)
    }

    pub fn location(&self, span: Span) -> Location {
        let span = self.analysis.imports.origin(span).0;
        Location::new(self.files[span.file as usize].0.clone(), text::range(&self.lines(span.file), span))
    }

    /// What the checker made of a name, once for each AUTO type.
    pub fn mentions(&self, name: Span) -> impl Iterator<Item = &Mention> {
        self.project().index.at(name.file, name.start).iter().filter(move |mention| mention.span == name)
    }

    /// The declaration whose name is at or around this offset.
    pub fn symbol_at(&self, file: u32, offset: u32) -> Option<&Symbol> {
        outline::find(&self.outlines[file as usize], offset)
    }

    /// The diagnostics of each file that has any.
    pub fn diagnostics(&self) -> Vec<PublishDiagnosticsParams> {
        let spans =
            self.analysis.diagnostics.iter().flat_map(|it| it.labels.iter().map(|label| label.span).chain([it.span]));
        let mut lines = BTreeMap::new();
        for span in spans {
            lines.entry(span.file).or_insert_with(|| self.lines(span.file));
        }
        let by_file = self.analysis.diagnostics.chunk_by(|a, b| a.span.file == b.span.file).map(|found| {
            let (uri, version) = self.files[found[0].span.file as usize].clone();
            PublishDiagnosticsParams::new(uri, found.iter().map(|it| self.diagnostic(it, &lines)).collect(), version)
        });
        by_file.collect()
    }

    fn diagnostic(&self, found: &Diagnostic, lines: &BTreeMap<u32, Lines>) -> lsp_types::Diagnostic {
        let range = |span: Span| text::range(&lines[&span.file], span);
        let elsewhere = found.labels.iter().filter(|label| label.span != found.span).map(|label| {
            let location = Location::new(self.files[label.span.file as usize].0.clone(), range(label.span));
            DiagnosticRelatedInformation { location, message: label.text.clone() }
        });
        lsp_types::Diagnostic {
            range: range(found.span),
            severity: Some(match found.code.severity() {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Note => DiagnosticSeverity::INFORMATION,
            }),
            code: Some(NumberOrString::String(found.code.id.into())),
            source: Some("takt".into()),
            message: found.help.iter().fold(found.title.clone(), |title, help| format!("{title}\nhelp: {help}")),
            related_information: Some(elsewhere.collect()),
            ..Default::default()
        }
    }
}
