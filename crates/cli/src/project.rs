//! The options that name a project and say how to compile it.

use std::path::PathBuf;

use takt_ir::Program;
use takt_optimise::Goal;
use takt_project::{Analysis, Reporter, SourceFile};
use takt_symbols::Charset;
use takt_syntax::ast;
use takt_text::Encoding;

use crate::failure::{Failure, Outcome};
use crate::terminal;

const HEADING: &str = "Compiling";

/// Before the work that was asked for, this many warnings are enough; `takt check` shows them all.
const MOST_WARNINGS_IN_PASSING: usize = 10;

#[derive(clap::Args)]
pub struct ProjectArgs {
    /// Source files (.st, .fbd, .exp, PLCopen .xml) or folders of them; together they are one project
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// Open a namespace, such as UL, Mik or Owen, in every file
    #[arg(long, value_name = "NAMESPACE", value_delimiter = ',', help_heading = HEADING)]
    using: Vec<String>,
    /// The character set of STRING values: 1251 or 1252 [default: 1251 if the literals hold Cyrillic]
    #[arg(long, value_name = "SET", value_parser = charset, help_heading = HEADING)]
    charset: Option<Charset>,
    /// The encoding of the files, such as utf-8, utf-16, 1251 or 1252 [default: detected]
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    pub encoding: Option<Encoding>,
    /// How many loop passes one scan may take before the watchdog stops it [default: 10000000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i32::MAX.into()), help_heading = HEADING)]
    loop_budget: Option<u32>,
    /// For telling a fault of the optimiser from one elsewhere
    #[arg(long, hide = true)]
    no_optimise: bool,
}

fn charset(label: &str) -> Result<Charset, &'static str> {
    Charset::from_label(label).ok_or("the character sets are windows-1251 and windows-1252")
}

/// A project that has been read and checked. Its diagnostics have not been shown yet.
pub struct Project {
    pub files: Vec<PathBuf>,
    pub sources: Vec<SourceFile>,
    pub analysis: Analysis,
    pub lowering: takt_lower::Options,
    optimises: bool,
}

impl ProjectArgs {
    pub fn open(&self) -> Outcome<Project> {
        if let Some(image) = self.paths.iter().find(|path| crate::engine::is_image(path)) {
            return Err(Failure::call(format!("{} is an image, and sources are needed here", image.display())));
        }
        let files = takt_project::find_sources(&self.paths)?;
        let sources = takt_project::read_sources(&files, self.encoding)?;
        let options = takt_project::CheckOptions { using: self.using.clone(), charset: self.charset, index: false };
        let analysis = Analysis::of(&sources, &options);
        if let Some(unknown) = self.using.iter().find(|name| !is_namespace(name, &analysis.syntax)) {
            return Err(Failure::call(format!(
                "--using {unknown}: no such namespace; the libraries are UL, Mik and Owen"
            )));
        }
        let lowering =
            self.loop_budget.map_or_else(Default::default, |loop_budget| takt_lower::Options { loop_budget });
        Ok(Project { files, sources, analysis, lowering, optimises: !self.no_optimise })
    }

    /// The first option that was given and has no meaning for an image, which is compiled already.
    pub fn compiling_option(&self) -> Option<&'static str> {
        let given = [
            ("--using", !self.using.is_empty()),
            ("--charset", self.charset.is_some()),
            ("--loop-budget", self.loop_budget.is_some()),
        ];
        given.into_iter().find_map(|(option, given)| given.then_some(option))
    }
}

/// Whether a name begins with a library's or with that of a namespace in the project.
fn is_namespace(name: &str, syntax: &[ast::File]) -> bool {
    let first = name.split('.').next().unwrap_or(name);
    let declares = |item: &ast::Item| matches!(item, ast::Item::Namespace(namespace) if namespace.name.names().take(1).any(|name| name.is(first)));
    takt_library::Library::from_name(first).is_some()
        || syntax.iter().any(|file| file.damaged || file.items.iter().any(declares))
}

impl Project {
    pub fn reporter(&self) -> Reporter<'_> {
        Reporter::new(&self.sources, terminal::is_coloured())
    }

    /// The goal to optimise for, unless the user has switched that off.
    pub fn goal(&self, goal: Goal) -> Option<Goal> {
        self.optimises.then_some(goal)
    }

    /// Shows the errors and the first few warnings, and fails if there is an error.
    pub fn report(&self) -> Outcome {
        let (errors, warnings): (Vec<_>, Vec<_>) = self.analysis.diagnostics.iter().partition(|found| found.is_error());
        let shown: Vec<_> = warnings.iter().take(MOST_WARNINGS_IN_PASSING).chain(&errors).copied().cloned().collect();
        terminal::report(&self.reporter().diagnostics(&shown));
        if let Some(more @ 1..) = warnings.len().checked_sub(MOST_WARNINGS_IN_PASSING) {
            terminal::report(&format!("... and {more} more warnings, which `takt check` shows\n"));
        }
        if errors.is_empty() { Ok(()) } else { Err(Failure::Program) }
    }

    /// The program to run or build, after showing what [`report`](Self::report) shows.
    pub fn compile(&mut self, goal: Goal) -> Outcome<Program> {
        let program = self.analysis.lower(&self.sources, &self.lowering, self.goal(goal));
        self.report()?;
        if self.analysis.checked.tasks.is_empty() {
            let only_tests =
                if self.analysis.checked.tests.is_empty() { "" } else { " but tests, which `takt test` runs" };
            terminal::error(format!("{} has no PROGRAM to run{only_tests}", self.name()));
            return Err(Failure::Program);
        }
        program.ok_or(Failure::Program)
    }

    fn name(&self) -> &str {
        if let [source] = &self.sources[..] { &source.name } else { "the project" }
    }
}
