//! The options that say what happens to a program on virtual time, and the run itself.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use takt_base::Clock;
use takt_sim::{Recorder, Remark, Script, Stop, Table, Target, Timing};
use takt_symbols::time;
use takt_text::Encoding;

use crate::engine::{EngineKind, Names};
use crate::failure::{Failure, Outcome};
use crate::progress::Progress;
use crate::terminal;

pub const DEFAULT_CYCLE_US: u64 = 10_000;
const DEFAULT_LENGTH_US: u64 = 10_000_000;

#[derive(clap::Args)]
pub struct ScenarioArgs {
    /// The time from one scan to the next [default: the project's tasks, else 10ms]
    #[arg(long, value_name = "DURATION", value_parser = cycle_us)]
    cycle: Option<u64>,
    /// A table that sets variables over time: a `time`, `time_ms` or `scan` column, and a column for each variable
    #[arg(long, value_name = "FILE.csv")]
    pub inputs: Option<PathBuf>,
    /// Set a variable before the first scan; may be repeated
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// The calendar at the first scan, such as 2024-03-01T08:00:00 [default: the inputs' first stamp, else 1970]
    #[arg(long, value_name = "DATE", value_parser = calendar_us)]
    start_time: Option<u64>,
    /// The clock at the first scan, such as 49d17h
    #[arg(long, value_name = "DURATION", value_parser = duration_us)]
    uptime: Option<u64>,
    /// Native code, or the interpreter that controllers run [default: jit, or vm for an image]
    #[arg(long, value_name = "jit|vm", hide_possible_values = true)]
    pub engine: Option<EngineKind>,
}

/// Reads an option such as `1.5s` or `T#1m30s`.
pub fn duration_us(text: &str) -> Result<u64, String> {
    let length = if text == "0" { Some(0) } else { time::parse_duration(text) };
    match length.ok_or("give a duration with its unit, such as 500ms, 60s or 1h30m")? {
        ..0 => Err("it cannot be negative".into()),
        length if length % time::MICROSECOND != 0 => Err("the clock counts whole microseconds".into()),
        length => {
            i64::try_from(length / time::MICROSECOND).map(i64::cast_unsigned).map_err(|_| "it is too long".into())
        }
    }
}

/// Reads a duration that is more than zero.
pub fn cycle_us(text: &str) -> Result<u64, String> {
    Some(duration_us(text)?).filter(|&length| length > 0).ok_or_else(|| "it must be more than zero".into())
}

pub fn calendar_us(text: &str) -> Result<u64, &'static str> {
    let moment = time::parse_date_time(text.trim_end_matches('Z')).or_else(|| time::parse_time_of_day(text));
    let moment = moment.ok_or("give a date, a time or both, such as 2024-03-01T08:00:00")?;
    u64::try_from(moment / time::MICROSECOND).map_err(|_| "the calendar begins in 1970")
}

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

impl ScenarioArgs {
    /// `scans` gives the length of the run for a cycle, if the user has chosen one.
    pub fn script(
        &self,
        names: &Names,
        encoding: Option<Encoding>,
        scans: impl FnOnce(u64) -> Option<u64>,
    ) -> Outcome<Script<'static>> {
        let symbols = names.symbols();
        let cycle_us = self.cycle.or(symbols.cycle_us).unwrap_or(DEFAULT_CYCLE_US);
        let presets =
            self.set.iter().map(|text| symbols.parse_assignment(text).map_err(|error| names.refusal("--set", error)));
        let presets = presets.collect::<Outcome<_>>()?;
        let table = self.inputs.as_ref().map(|path| read_table(path, names, encoding, cycle_us)).transpose()?;
        let scans = scans(cycle_us).or(table.as_ref().map(|table| table.scans));
        let scans = scans.unwrap_or(DEFAULT_LENGTH_US.div_ceil(cycle_us));
        let table = table.unwrap_or_default();
        let calendar_us = self.start_time.or(table.calendar_us).unwrap_or(0);
        let start = Clock { uptime_us: self.uptime.unwrap_or(0), calendar_us };
        let end = scans.checked_mul(cycle_us).and_then(|length| length.checked_add(start.uptime_us.max(calendar_us)));
        if end.is_none() {
            return Err(Failure::call("the run is longer than the clock can count"));
        }
        Ok(Script::new(Timing { cycle_us, scans, start }, presets, table, &INTERRUPTED))
    }

    /// The first of these options that was given.
    pub fn any_option(&self) -> Option<&'static str> {
        let given = [
            ("--cycle", self.cycle.is_some()),
            ("--inputs", self.inputs.is_some()),
            ("--set", !self.set.is_empty()),
            ("--start-time", self.start_time.is_some()),
            ("--uptime", self.uptime.is_some()),
            ("--engine", self.engine.is_some()),
        ];
        given.into_iter().find_map(|(option, given)| given.then_some(option))
    }
}

fn read_table(path: &Path, names: &Names, encoding: Option<Encoding>, cycle_us: u64) -> Outcome<Table> {
    let place = |remark: &Remark| format!("{}:{}:{}", path.display(), remark.row, remark.column);
    let table = Table::read(&takt_project::read_text(path, encoding)?, names.symbols(), cycle_us);
    let table = table.map_err(|remark| names.refusal(&place(&remark), remark))?;
    table.warnings.iter().for_each(|remark| terminal::warning(format!("{}: {remark}", place(remark))));
    Ok(table)
}

/// From now on Ctrl-C ends a run after its current scan, and a second one ends the process. Call it before creating
/// output files, whose scratch copies would otherwise be left behind.
pub fn stop_cleanly_on_interrupt() {
    // Without a handler Ctrl-C still stops the run, only less tidily.
    let _ = ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(Failure::Interrupted.status().into());
        }
    });
}

/// Runs a script, with a progress bar if it takes long and `shows_progress`.
pub fn play(
    target: &mut dyn Target,
    script: &mut Script,
    recorder: &mut Recorder,
    shows_progress: bool,
) -> Result<(), Stop> {
    let mut progress = shows_progress.then(|| Progress::new(script.timing()));
    takt_sim::simulate(target, script, recorder, &mut |done| {
        progress.iter_mut().for_each(|progress| progress.show(done))
    })
}

/// Tells the user why a run ended early. `trace` is where its trace was going.
pub fn report_stop(stop: Stop, names: &Names, timing: Timing, trace: &Path) -> Failure {
    let at = |scan| format!("scan {scan} (at {})", time::format_microseconds(timing.elapsed_us(scan)));
    match stop {
        Stop::Fault { scan, fault } => names.report_fault(&fault, &format!("in {}", at(scan))),
        Stop::Interrupted { scan } => {
            terminal::report(&format!("interrupted before {}\n", at(scan)));
            Failure::Interrupted
        }
        Stop::Trace(error) => Failure::writing(trace, &error),
        Stop::Target(error) => Failure::call(error),
    }
}
