//! The compiler's stages in order. Nothing here does I/O.

pub use takt_check::Options as CheckOptions;
use takt_check::{check, tree};
use takt_diagnostics::{Diagnostic, codes};
use takt_ir::Program;
use takt_optimise::Goal;
use takt_symbols::SourceFile;
use takt_syntax::ast;

use crate::{Imports, on_big_stack};

/// What the front end makes of a project, whether or not it has errors. Keep it [`on_big_stack`].
pub struct Analysis {
    /// One tree for each source.
    pub syntax: Vec<ast::File>,
    pub checked: tree::Project,
    /// In order of place.
    pub diagnostics: Vec<Diagnostic>,
    /// For an XML source, the spans of the trees are in the text that this holds.
    pub imports: Imports,
}

impl Analysis {
    /// Parses and checks the sources as one project.
    pub fn of(sources: &[SourceFile], options: &CheckOptions) -> Self {
        on_big_stack(|| {
            let mut imports = Imports::default();
            let (syntax, reported): (Vec<_>, Vec<_>) =
                (0..).zip(sources).map(|(id, source)| imports.parse(id, &source.text)).unzip();
            let (checked, found) = check(&syntax, options);
            let found = found.into_iter().map(|diagnostic| imports.relocate(diagnostic));
            let mut diagnostics: Vec<Diagnostic> = reported.into_iter().flatten().chain(found).collect();
            diagnostics.sort_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
            // Each file of an export has objects that are not source, and saying so once is enough.
            let mut is_noted = false;
            diagnostics
                .retain(|found| found.code != codes::syntax::PASSED_OVER || !std::mem::replace(&mut is_noted, true));
            Self { syntax, checked, diagnostics, imports }
        })
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The project as IR, optimised if there is a goal. `None` if it has errors, to which this may add.
    pub fn lower(
        &mut self,
        sources: &[SourceFile],
        options: &takt_lower::Options,
        goal: Option<Goal>,
    ) -> Option<Program> {
        if self.has_errors() {
            return None;
        }
        on_big_stack(|| {
            let lowered = takt_lower::lower(&self.checked, self.imports.compiled(sources), options);
            let relocate = |error| self.imports.relocate(error);
            let mut program =
                lowered.map_err(|errors| self.diagnostics.extend(errors.into_iter().map(relocate))).ok()?;
            self.imports.relocate_sites(&mut program.symbols, sources);
            if let Some(goal) = goal {
                takt_optimise::optimise(&mut program, goal);
            }
            Some(program)
        })
    }
}
