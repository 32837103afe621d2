use std::path::PathBuf;
use std::time::Instant;

use takt_base::Clock;
use takt_check::tree::Test;
use takt_symbols::time;

use crate::engine::EngineKind;
use crate::failure::{Failure, Outcome};
use crate::output::OutputFile;
use crate::project::{Project, ProjectArgs};
use crate::scenario::{DEFAULT_CYCLE_US, calendar_us, cycle_us, duration_us};
use crate::terminal::{self, counted};
use crate::testing::{self, Pace, Verdict};

/// Run the programs that are marked {test}, each from a fresh state
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    project: ProjectArgs,
    /// Run only the tests whose names contain this text, in any letter case
    #[arg(long, short, value_name = "TEXT")]
    filter: Option<String>,
    /// Native code, or the interpreter that controllers run
    #[arg(long, value_name = "jit|vm", hide_possible_values = true, default_value = "jit")]
    engine: EngineKind,
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// The time between scans during a WAIT [default: the project's tasks, else 10ms]
    #[arg(long, value_name = "DURATION", value_parser = cycle_us)]
    cycle: Option<u64>,
    /// The calendar when each test starts, such as 2024-03-01T08:00:00 [default: 1970]
    #[arg(long, value_name = "DATE", value_parser = calendar_us)]
    start_time: Option<u64>,
    /// The clock when each test starts, such as 49d17h
    #[arg(long, value_name = "DURATION", value_parser = duration_us)]
    uptime: Option<u64>,
    /// Fail a test that has not ended after this many scans and waits
    #[arg(long, value_name = "N", default_value_t = 20_000_000)]
    max_scans: u64,
}

pub fn run(args: Args) -> Outcome {
    let project = args.project.open()?;
    project.report()?;
    let tests = chosen(&project.analysis.checked.tests, args.filter.as_deref())?;
    let junit = args.junit.as_ref().map(|path| OutputFile::create(path, &project.files)).transpose()?;
    let mut verdicts = Vec::new();
    for test in &tests {
        let verdict = run_one(&args, &project, test)?;
        let word = if verdict.problem.is_some() { "FAIL" } else { "ok  " };
        show(format!("{word} {} ({})\n", test.name, time::format_microseconds(verdict.virtual_us)))?;
        verdict.problem.iter().for_each(|problem| terminal::report(&problem.shown));
        verdicts.push(verdict);
    }
    let failed = verdicts.iter().filter(|verdict| verdict.problem.is_some()).count();
    junit.into_iter().try_for_each(|file| file.finish(testing::junit(&verdicts)))?;
    let left_out = match project.analysis.checked.tests.len() - tests.len() {
        0 => String::new(),
        count => format!(", {count} filtered out"),
    };
    show(format!("{}: {} passed, {failed} failed{left_out}\n", counted(tests.len(), "test"), tests.len() - failed))?;
    if failed == 0 { Ok(()) } else { Err(Failure::Program) }
}

/// The exit status must tell of a failed test even if nobody reads the list.
fn show(line: String) -> Outcome {
    terminal::print(line).or_else(|failure| if matches!(failure, Failure::ClosedPipe) { Ok(()) } else { Err(failure) })
}

fn chosen<'a>(tests: &'a [Test], filter: Option<&str>) -> Outcome<Vec<&'a Test>> {
    if tests.is_empty() {
        terminal::error("the project has no tests; write {test} before a PROGRAM to make it one");
        return Err(Failure::Program);
    }
    let filter = filter.unwrap_or_default();
    let chosen: Vec<_> =
        tests.iter().filter(|test| test.name.to_uppercase().contains(&filter.to_uppercase())).collect();
    if chosen.is_empty() {
        return Err(Failure::call(format!("--filter {filter}: no test has that in its name")));
    }
    Ok(chosen)
}

fn run_one(args: &Args, project: &Project, test: &Test) -> Outcome<Verdict> {
    let (began, checked) = (Instant::now(), &project.analysis.checked);
    let imports = &project.analysis.imports;
    let lowered = takt_lower::lower_test(checked, test, imports.compiled(&project.sources), &project.lowering);
    let (mut program, harness) = lowered.map_err(|errors| {
        let errors: Vec<_> = errors.into_iter().map(|error| imports.relocate(error)).collect();
        terminal::report(&project.reporter().diagnostics(&errors));
        Failure::Program
    })?;
    imports.relocate_sites(&mut program.symbols, &project.sources);
    if let Some(goal) = project.goal(args.engine.goal()) {
        takt_optimise::optimise(&mut program, goal);
    }
    // An image need not keep the sites and types that only assertions use.
    let symbols = program.symbols.clone();
    let pace = Pace {
        cycle_us: (!checked.tasks.is_empty()).then(|| args.cycle.or(symbols.cycle_us).unwrap_or(DEFAULT_CYCLE_US)),
        start: Clock { uptime_us: args.uptime.unwrap_or(0), calendar_us: args.start_time.unwrap_or(0) },
        max_scans: args.max_scans,
    };
    let (mut engine, names) = args.engine.load(program)?;
    let (clock, ending) = testing::drive(&mut engine, &harness, pace);
    let (virtual_us, span) = (clock.uptime_us.wrapping_sub(pace.start.uptime_us), checked[test.body].span);
    let scene =
        testing::Scene { name: &test.name, span, virtual_us, clock, symbols: &symbols, names: &names, engine: &engine };
    Ok(Verdict {
        name: test.name.clone(),
        file: project.sources[span.file as usize].name.clone(),
        virtual_us,
        took: began.elapsed(),
        problem: scene.problem(ending),
    })
}
