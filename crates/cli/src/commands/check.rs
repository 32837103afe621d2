use std::io::IsTerminal;

use takt_diagnostics::Severity;

use crate::failure::{Failure, Outcome};
use crate::project::ProjectArgs;
use crate::terminal::{self, counted};

/// Report every error and warning in a project
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    project: ProjectArgs,
}

pub fn run(args: Args) -> Outcome {
    let mut project = args.project.open()?;
    // Lowering finds the programs that are correct but too large.
    let is_sound = project.analysis.lower(&project.sources, &project.lowering, None).is_some();
    let diagnostics = &project.analysis.diagnostics;
    terminal::report(&project.reporter().diagnostics(diagnostics));
    // A script goes by the exit status, and a person by this.
    if std::io::stderr().is_terminal() {
        let count = |severity| diagnostics.iter().filter(|found| found.code.severity() == severity).count();
        let (errors, warnings) =
            (counted(count(Severity::Error), "error"), counted(count(Severity::Warning), "warning"));
        terminal::report(&format!("{}: {errors}, {warnings}\n", counted(project.files.len(), "file")));
    }
    if is_sound { Ok(()) } else { Err(Failure::Program) }
}
