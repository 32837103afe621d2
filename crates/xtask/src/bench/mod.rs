//! The benchmarks. Every figure is a ratio to something measured in the same run, or a count of bytes.

mod compiling;
mod editing;
#[cfg(unix)]
mod firmware;
mod generator;
#[cfg(target_os = "linux")]
mod jitter;
mod measure;
mod scanning;
mod workloads;

use std::io::Write;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::shell;

/// Time both engines beside the C and Lua twins, check the checksums, and hold each figure against its target
#[derive(clap::Args)]
pub struct Args {
    /// Measure this binary instead of building one
    #[arg(long, value_name = "PATH")]
    takt: Option<PathBuf>,
    /// How often to repeat each measurement; the least counts
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// Run only these parts
    #[arg(value_enum)]
    parts: Vec<Part>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    /// Scan time on each engine
    Scan,
    /// The size of stripped images
    Size,
    /// Compile time
    Compile,
    /// Compile time and memory as programs grow
    Scaling,
    /// The firmware's budgets, and its instructions for each scan
    #[cfg(unix)]
    Firmware,
    /// How late the soft PLC's scans start, idle and under load
    #[cfg(target_os = "linux")]
    Jitter,
    /// How soon the language server answers after a keystroke
    Editor,
}

/// What every part needs.
struct Bench {
    takt: PathBuf,
    rounds: u32,
    scratch: tempfile::TempDir,
    workloads: Vec<workloads::Workload>,
}

impl Bench {
    fn scratch(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// `takt` in the scratch folder, with arguments that spaces separate.
    fn takt(&self, arguments: &str) -> Command {
        let mut command = Command::new(&self.takt);
        command.args(arguments.split_whitespace()).current_dir(self.scratch.path());
        command
    }
}

/// A figure and the most that it may be.
struct Row {
    measure: String,
    found: f64,
    target: f64,
}

impl Row {
    fn new(measure: impl Into<String>, found: f64, target: f64) -> Self {
        Self { measure: measure.into(), found, target }
    }
}

pub fn run(args: Args) -> Result<()> {
    shell::install(&[("gcc", "gcc"), ("lua5.4", "lua5.4")])?;
    let (takt, workloads) = (shell::takt_binary(args.takt)?, workloads::all()?);
    let bench = Bench { takt, rounds: args.rounds, scratch: tempfile::tempdir()?, workloads };
    let mut rows = Vec::new();
    for part in if args.parts.is_empty() { clap::ValueEnum::value_variants() } else { &args.parts[..] } {
        rows.extend(match part {
            Part::Scan => scanning::times(&bench)?,
            Part::Size => compiling::sizes(&bench)?,
            Part::Compile => compiling::times(&bench)?,
            Part::Editor => editing::times(&bench)?,
            Part::Scaling => compiling::scaling(&bench)?,
            #[cfg(unix)]
            Part::Firmware => firmware::run(&bench)?,
            #[cfg(target_os = "linux")]
            Part::Jitter => jitter::run(&bench)?,
        });
        println!();
    }
    println!("{:66} {:>9} {:>9}", "measure", "found", "at most");
    for Row { measure, found, target } in rows {
        println!("{measure:66} {found:9.3} {target:9.2}  {}", if found <= target { "met" } else { "MISSED" });
    }
    Ok(())
}

pub fn print_big_program(lines: usize) -> Result<()> {
    Ok(std::io::stdout().write_all(generator::many_lines(lines).as_bytes())?)
}
