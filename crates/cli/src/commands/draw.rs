use std::path::{Path, PathBuf};

use takt_base::Engine;
use takt_draw::{Diagram, Moment};
use takt_sim::Recorder;
use takt_symbols::time;
use takt_syntax::ast;

use crate::engine::{AnyEngine, Names};
use crate::failure::{Failure, Outcome};
use crate::output::PictureFile;
use crate::project::{Project, ProjectArgs};
use crate::scenario::{self, ScenarioArgs};

const EXAMPLES: &str = "\
Examples:
  takt draw tank.fbd -o tank.svg
  takt draw plant/ --unit Dryer --at 30s --inputs day.csv -o dryer.png";

/// Draw the project's diagrams, with the values on their wires at some moment if asked
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The picture to write: FILE.svg or FILE.png
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Draw only this program, block or action
    #[arg(long, value_name = "NAME")]
    unit: Option<String>,
    /// Run to this time, such as 30s, and show the values on the wires
    #[arg(long, value_name = "DURATION", value_parser = scenario::duration_us)]
    at: Option<u64>,
    #[command(flatten)]
    scenario: ScenarioArgs,
    #[command(flatten)]
    project: ProjectArgs,
}

/// A run that has reached the moment to show.
struct Reached {
    engine: AnyEngine,
    names: Names,
    initial: Vec<u8>,
    uptime_us: u64,
    elapsed_us: u64,
}

pub fn run(args: Args) -> Outcome {
    if let (None, Some(option)) = (args.at, args.scenario.any_option()) {
        return Err(Failure::call(format!("{option} is for a run, so it needs --at, such as --at 30s")));
    }
    let mut project = args.project.open()?;
    let reached = match args.at.filter(|_| !project.analysis.has_errors()) {
        Some(at_us) => Some(args.run_to(at_us, &mut project)?),
        None => project.report().map(|()| None)?,
    };
    let moment = reached.as_ref().map(|reached| Moment {
        symbols: reached.names.symbols(),
        initial: &reached.initial,
        memory: reached.engine.memory(),
        uptime_us: reached.uptime_us,
        time: time::format_microseconds(reached.elapsed_us),
    });
    let diagrams = args.diagrams(&project.analysis.syntax)?;
    let compiled = project.analysis.imports.compiled(&project.sources);
    let svg = takt_draw::draw(&diagrams, &project.analysis.checked, &compiled, moment.as_ref());
    project.files.extend(args.scenario.inputs);
    PictureFile::create(&args.output, &project.files)?.finish(Ok(svg))
}

impl Args {
    fn diagrams<'a>(&self, syntax: &'a [ast::File]) -> Outcome<Vec<Diagram<'a>>> {
        let is_wanted = |diagram: &Diagram| self.unit.as_ref().is_none_or(|unit| diagram.is_called(unit));
        let (wanted, others): (Vec<_>, Vec<_>) = takt_draw::diagrams(syntax).into_iter().partition(is_wanted);
        let names: Vec<&str> = others.iter().take(20).map(|diagram| diagram.name.as_str()).collect();
        match (&self.unit, wanted.is_empty()) {
            (_, false) => Ok(wanted),
            (Some(unit), _) if !names.is_empty() => {
                Err(Failure::call(format!("--unit {unit}: no diagram has this name; there are {}", names.join(", "))))
            }
            _ => Err(Failure::call("there is nothing to draw: no unit has a diagram (FBD ... END_FBD) for its body")),
        }
    }

    /// Runs every scan up to the last that is not after `at_us`.
    fn run_to(&self, at_us: u64, project: &mut Project) -> Outcome<Reached> {
        takt_draw::add_probes(&mut project.analysis.checked, &self.diagrams(&project.analysis.syntax)?);
        let kind = self.scenario.engine.unwrap_or_default();
        let (mut engine, names) = kind.load(project.compile(kind.goal())?)?;
        let initial = engine.memory().to_vec();
        let mut script = self.scenario.script(&names, self.project.encoding, |cycle_us| Some(at_us / cycle_us + 1))?;
        let timing = script.timing();
        let played = scenario::play(&mut engine, &mut script, &mut Recorder::new(names.symbols(), &[], timing), true);
        played.map_err(|stop| scenario::report_stop(stop, &names, timing, Path::new("")))?;
        let last = timing.scans - 1;
        Ok(Reached {
            engine,
            names,
            initial,
            uptime_us: timing.clock(last).uptime_us,
            elapsed_us: timing.elapsed_us(last),
        })
    }
}
