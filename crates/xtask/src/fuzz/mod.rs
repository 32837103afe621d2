//! Runs the targets in `fuzz/`, as `docs/fuzzing.md` describes.

mod seeds;

use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};
use clap::ValueEnum;

use crate::shell::{self, cargo, repository, target_folder};

/// Fuzz with the address sanitizer
#[derive(clap::Args)]
pub struct Args {
    /// [default: each in turn]
    target: Option<Target>,
    /// How long to run each target
    #[arg(long, default_value_t = 600, value_parser = clap::value_parser!(u32).range(1..))]
    seconds: u32,
    /// Only write the seeds, to fuzz/corpus
    #[arg(long)]
    seeds: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Target {
    Source,
    Input,
    Image,
    Link,
    Engines,
}

impl Target {
    fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

/// No input is longer than this, and no seed.
const MOST_BYTES: usize = 8192;

pub fn run(args: Args) -> Result<()> {
    seeds::write()?;
    if args.seeds {
        return Ok(());
    }
    shell::install(&[("g++", "g++"), ("llvm-symbolizer", "llvm")])?;
    if !cargo("fuzz --version").output().is_ok_and(|output| output.status.success()) {
        shell::run(&mut cargo("install --debug --locked cargo-fuzz"))?;
    }
    share_lock_file()?;
    let mut findings = Vec::new();
    for target in args.target.as_ref().map_or(Target::value_variants(), std::slice::from_ref) {
        let outcome = shell::run(&mut fuzz(*target, args.seconds));
        let found = fs::read_dir(repository("fuzz/artifacts").join(target.name())).into_iter().flatten().flatten();
        let found = found.filter(|file| !file.file_name().to_string_lossy().starts_with("slow-unit"));
        findings.extend(found.map(|file| file.path().display().to_string()));
        if findings.is_empty() {
            outcome?;
        }
    }
    ensure!(findings.is_empty(), "these inputs fail; delete each once it is fixed:\n{}", findings.join("\n"));
    Ok(())
}

/// Checks that the targets build, in the workspace's target folder, which has most of their dependencies already.
pub fn lint() -> Result<()> {
    share_lock_file()?;
    shell::run(&mut cargo("fmt --manifest-path fuzz/Cargo.toml --check"))?;
    let mut clippy = cargo("clippy --manifest-path fuzz/Cargo.toml -- --deny warnings");
    shell::run(clippy.env("CARGO_TARGET_DIR", target_folder()))
}

/// What is fuzzed has the versions that ship. Cargo adds libFuzzer to the copy.
fn share_lock_file() -> Result<()> {
    Ok(fs::copy(repository("Cargo.lock"), repository("fuzz/Cargo.lock")).map(drop)?)
}

fn fuzz(target: Target, seconds: u32) -> Command {
    let mut command = cargo("fuzz run --release --codegen-units 16 --features libfuzzer --target-dir");
    // Sanitizers are not yet stable.
    command.env("RUSTC_BOOTSTRAP", "1").arg(target_folder().join("fuzz")).args([&target.name(), "--"]);
    // In a child process, so that the run goes on past a finding.
    command.args(["-fork=1", "-ignore_crashes=1", "-timeout=30"]);
    command.args([format!("-max_total_time={seconds}"), format!("-max_len={MOST_BYTES}")]);
    command
}
