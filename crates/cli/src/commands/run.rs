use std::io;
use std::path::{Path, PathBuf};

use takt_project::has_extension;
use takt_remote::Address;
use takt_sim::{Recorder, Stop, Target, TraceFormat};
use takt_symbols::{Symbols, Variable, split_names};

use crate::engine::{self, AnyEngine, EngineKind, Names};
use crate::failure::{Failure, Outcome};
use crate::output::{OutputFile, PictureFile};
use crate::project::ProjectArgs;
use crate::remote::{self, LinkArgs, LockStep};
use crate::scenario::{self, ScenarioArgs};
use crate::terminal::{self, STANDARD_OUTPUT};

const EXAMPLES: &str = "\
Examples:
  takt run tank.fbd --for 10m --set pid.Kp=12 --watch level,valve --plot tank.png
  takt run pump/ --inputs day.csv --trace -
  takt run app.tkb --scans 100 --watch pid.OUT,%QX0.0";

/// Run a project or an image on virtual time, flat out, and print the watched variables' final values
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// How long to run, such as 60s or 1h30m [default: the inputs' length, else 10s]
    #[arg(long = "for", value_name = "DURATION", value_parser = scenario::cycle_us)]
    length: Option<u64>,
    /// How many scans to run
    #[arg(long, value_name = "N", conflicts_with = "length")]
    scans: Option<u64>,
    /// The variables to print, trace and plot, such as a,b.c,d[3] [default: the outputs, else the programs' variables]
    #[arg(long, value_name = "NAMES")]
    watch: Vec<String>,
    /// Write a row after each scan to FILE.csv or FILE.vcd, or with - to standard output
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Draw the watched variables in FILE.svg or FILE.png
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    scenario: ScenarioArgs,
    #[command(flatten)]
    project: ProjectArgs,
    /// Scan on this empty or stopped controller, with its outputs off: a serial device, or tcp://HOST:PORT
    #[arg(long, value_name = "ADDRESS", help_heading = remote::HEADING)]
    on: Option<Address>,
    #[command(flatten)]
    link: LinkArgs,
}

pub fn run(args: Args) -> Outcome {
    if let Some(address) = &args.on {
        return args.run_on_controller(address);
    }
    if args.link.is_given() {
        return Err(Failure::call("--key-file and --baud are for a run --on a controller"));
    }
    let (mut engine, names, files) = args.load()?;
    args.run_on(&mut engine, &names, files)
}

impl Args {
    /// The image to run, if that is what the paths name.
    fn image(&self) -> Outcome<Option<&Path>> {
        let [path] = &self.project.paths[..] else { return Ok(None) };
        let asks_for_jit = (self.scenario.engine == Some(EngineKind::Jit)).then_some("--engine jit");
        match self.project.compiling_option().or(asks_for_jit) {
            _ if !engine::is_image(path) => Ok(None),
            Some(option) => Err(Failure::call(format!("{option} needs sources, and {} is an image", path.display()))),
            None => Ok(Some(path)),
        }
    }

    /// Also gives the files that it read.
    fn load(&self) -> Outcome<(AnyEngine, Names, Vec<PathBuf>)> {
        if let Some(path) = self.image()? {
            return engine::open_image(path).map(|(engine, names)| (engine, names, vec![path.to_owned()]));
        }
        let (mut project, kind) = (self.project.open()?, self.scenario.engine.unwrap_or_default());
        let (engine, names) = kind.load(project.compile(kind.goal())?)?;
        Ok((engine, names, project.files))
    }

    fn run_on_controller(&self, address: &Address) -> Outcome {
        if self.scenario.engine == Some(EngineKind::Jit) {
            return Err(Failure::call("--engine jit cannot go with --on: a controller runs the interpreter"));
        }
        let (bytes, files) = remote::image_of(&self.project)?;
        let refused = |refusal| Failure::call(format!("cannot run {}: {refusal}", self.title()));
        let image = takt_vm::Image::open(&bytes).map_err(refused)?;
        let names = Names::of_image(&image).map_err(refused)?;
        let mut target = LockStep::open(address, &self.link, &image.strip(), &self.watched(&names)?)?;
        let outcome = self.run_on(&mut target, &names, files);
        target.close();
        outcome
    }

    fn watched(&self, names: &Names) -> Outcome<Vec<Variable>> {
        if self.watch.is_empty() {
            return Ok(names.symbols().default_watch());
        }
        let listed = self.watch.iter().flat_map(|list| split_names(list));
        names.symbols().resolve_all(listed).map_err(|error| names.refusal("--watch", error))
    }

    fn title(&self) -> String {
        let name = |path: &PathBuf| path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned();
        self.project.paths.iter().map(name).collect::<Vec<_>>().join(", ")
    }

    /// `files` are those that were read, and so must not be written.
    fn run_on(&self, target: &mut dyn Target, names: &Names, mut files: Vec<PathBuf>) -> Outcome {
        let (symbols, watched) = (names.symbols(), self.watched(names)?);
        let scans = |cycle_us| self.scans.or(self.length.map(|length| length.div_ceil(cycle_us)));
        let mut script = self.scenario.script(names, self.project.encoding, scans)?;
        let timing = script.timing();

        files.extend(self.scenario.inputs.clone());
        scenario::stop_cleanly_on_interrupt();
        let streams = self.trace.as_deref() == Some(Path::new("-"));
        let trace = self.trace.as_deref().filter(|_| !streams).map(|path| create_trace(path, &files)).transpose()?;
        let picture = self.plot.as_deref().map(|path| PictureFile::create(path, &files)).transpose()?;
        let trace_name = trace.as_ref().map_or(Path::new(STANDARD_OUTPUT), OutputFile::path).to_owned();
        let unwritten = |error| Failure::writing(&trace_name, &error);

        let mut recorder = Recorder::new(symbols, &watched, timing);
        if let Some(trace) = &trace {
            let format = if has_extension(trace.path(), "vcd") { TraceFormat::Vcd } else { TraceFormat::Csv };
            recorder.start_trace(format, trace.file()).map_err(unwritten)?;
        } else if streams {
            recorder.start_trace(TraceFormat::Csv, io::stdout()).map_err(unwritten)?;
        }
        if picture.is_some() {
            warn_of_unplotted(&recorder.start_plot());
        }

        let rows_fill_the_screen = streams && io::IsTerminal::is_terminal(&io::stdout());
        let stop = match scenario::play(target, &mut script, &mut recorder, !rows_fill_the_screen).err() {
            Some(Stop::Trace(error)) => return Err(unwritten(error)),
            stop => stop,
        };
        // What led up to a fault or an interrupt is worth keeping.
        let plot = recorder.finish().map_err(unwritten)?;
        let scans_run = match stop {
            Some(Stop::Interrupted { scan }) => Some(scan),
            _ => stop.is_none().then_some(timing.scans),
        };
        let failure = stop.map(|stop| scenario::report_stop(stop, names, timing, &trace_name));
        trace.map(OutputFile::commit).transpose()?;
        if let (Some(picture), Some(plot)) = (picture, plot) {
            picture.finish(plot.to_svg(&self.title()))?;
        }
        if let Some(scans) = scans_run.filter(|_| !streams) {
            let uptime_us = timing.clock(scans.saturating_sub(1)).uptime_us;
            terminal::print(final_values(symbols, &watched, target.last_memory(), uptime_us))?;
        }
        failure.map_or(Ok(()), Err)
    }
}

fn create_trace(path: &Path, inputs: &[PathBuf]) -> Outcome<OutputFile> {
    // These are what a forgotten argument would leave after `--trace`.
    if takt_project::SOURCE_EXTENSIONS.iter().chain(&["tkb", "svg", "png"]).any(|other| has_extension(path, other)) {
        return Err(Failure::call(format!("cannot trace to {}: a trace is FILE.csv, FILE.vcd or -", path.display())));
    }
    OutputFile::create(path, inputs)
}

fn warn_of_unplotted(left_out: &[&Variable]) {
    if let Some(first) = left_out.first() {
        let others = if left_out.len() > 1 { format!(" and {} more", left_out.len() - 1) } else { String::new() };
        let limit = takt_sim::Plot::MAX_SIGNALS;
        terminal::warning(format!(
            "the plot leaves out `{}`{others}: it shows no text, and {limit} signals at most",
            first.name
        ));
    }
}

fn final_values(symbols: &Symbols, watched: &[Variable], memory: &[u8], uptime_us: u64) -> String {
    let line = |variable: &Variable| {
        format!("{} = {}\n", variable.name, symbols.literal(variable, &memory[variable.range()], uptime_us))
    };
    watched.iter().map(line).collect()
}
