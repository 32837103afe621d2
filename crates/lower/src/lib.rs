//! From the checked project to IR: the layout of memory, its first contents, the symbols, and the code of every unit
//! that a scan can reach. It depends on the checker's tree, the IR and the library's declarations, and does no I/O.

mod code;
mod initial;
mod layout;
mod limits;
mod resume;
mod survey;
mod symbols;
pub mod test;

use takt_check::tree::{Project, Test};
use takt_diagnostics::Diagnostic;
use takt_ir::Program;
use takt_symbols::SourceFile;

#[derive(Clone, Debug)]
pub struct Options {
    /// The loop passes that one scan may take before the watchdog stops it.
    pub loop_budget: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self { loop_budget: takt_base::DEFAULT_LOOP_BUDGET }
    }
}

/// Lowers a project that has no errors, leaving out its tests. A library gives a scan that does nothing. The only
/// errors are those of a program that is too large.
pub fn lower(project: &Project, sources: Vec<SourceFile>, options: &Options) -> Result<Program, Vec<Diagnostic>> {
    build(project, None, sources, options).map(|(program, _)| program)
}

/// Lowers one `{test}` program together with the project's ordinary programs.
pub fn lower_test(
    project: &Project,
    test: &Test,
    sources: Vec<SourceFile>,
    options: &Options,
) -> Result<(Program, test::Harness), Vec<Diagnostic>> {
    build(project, Some(test), sources, options)
}

fn build(
    project: &Project,
    test: Option<&Test>,
    sources: Vec<SourceFile>,
    options: &Options,
) -> Result<(Program, test::Harness), Vec<Diagnostic>> {
    let survey = survey::Survey::of(project, test);
    limits::check_instances(project, &survey.globals)?;
    let layout = layout::Layout::new(project, &survey)?;
    let mut shared = code::Shared::new(project, &survey, layout);
    survey.order.iter().try_for_each(|&body| shared.add_body(body))?;
    shared.add_scan()?;
    let (mut program, harness) = shared.finish(options.loop_budget.min(i32::MAX as u32));
    program.symbols.files = sources;
    debug_assert_eq!(program.validate(), Ok(()));
    Ok((program, harness))
}
