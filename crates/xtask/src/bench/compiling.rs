//! The size of images, and the time and memory that it takes to compile.

use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};

use super::measure::{Cost, geometric_mean};
use super::{Bench, Row, generator};

const LINES: usize = 10_000;
const INSTANCES: usize = 1_000;

/// The two ways to compile a program, in the order of [`compile_commands`].
const WAYS: [&str; 2] = ["takt build", "source to first JIT scan"];

pub(super) fn sizes(bench: &Bench) -> Result<Vec<Row>> {
    println!("{:14} {:>22} {:>12}", "workload", "stripped image, bytes", "/ matiec's");
    let mut ratios = Vec::new();
    for workload in &bench.workloads {
        Cost::of(bench.takt("build --strip -o small.tkb").arg(&workload.source))?;
        let bytes = fs::metadata(bench.scratch("small.tkb"))?.len();
        let ratio = workload.matiec_bytes.map(|theirs| bytes as f64 / theirs);
        println!("{:14} {bytes:22} {:>12}", workload.name, ratio.map_or("-".into(), |ratio| format!("{ratio:.2}")));
        ratios.extend(ratio);
    }
    Ok(vec![Row::new("stripped image / matiec's Cortex-M3 code, geometric mean", geometric_mean(&ratios), 0.45)])
}

/// Writes a generated program, checks that the engines agree on it, and gives the commands to time.
fn compile_commands(bench: &Bench, name: &str, source: &str) -> Result<[Command; 2]> {
    fs::write(bench.scratch(name), source)?;
    let run = |engine, scans| bench.takt(&format!("run {name} --engine {engine} --scans {scans} --watch checksum"));
    let (jit, vm) = (Cost::of(&mut run("jit", 100))?.output, Cost::of(&mut run("vm", 100))?.output);
    ensure!(jit == vm, "the engines disagree on {name}: `{}` and `{}`", jit.trim(), vm.trim());
    Ok([bench.takt(&format!("build {name} -o big.tkb")), run("jit", 1)])
}

pub(super) fn times(bench: &Bench) -> Result<Vec<Row>> {
    let mut commands = Vec::from(compile_commands(bench, "big.st", &generator::many_lines(LINES))?);
    let reference = bench.workloads.iter().filter(|workload| workload.matiec_bytes.is_some());
    commands.extend(reference.map(|workload| workload.gcc(&bench.scratch("twin"))));
    let costs = Cost::least(&mut commands, bench.rounds)?;
    let gcc: f64 = costs[WAYS.len()..].iter().map(|cost| cost.wall).sum();
    println!("{:44} {gcc:7.3} s", "gcc -O2 over the six reference twins");
    let row = |((way, target), cost): ((&str, f64), &Cost)| {
        println!("{:44} {:7.3} s", format!("{way}, {LINES} lines"), cost.wall);
        Row::new(format!("{way}, {LINES} lines / gcc -O2 over six twins"), cost.wall / gcc, target)
    };
    Ok(WAYS.into_iter().zip([0.1, 0.5]).zip(&costs).map(row).collect())
}

pub(super) fn scaling(bench: &Bench) -> Result<Vec<Row>> {
    println!("{:44} {:>9} {:>9}", "compiling", "seconds", "peak MB");
    let (mut rows, lines) = growth(bench, "lines", LINES, generator::many_lines)?;
    rows.extend(growth(bench, "instances", INSTANCES, generator::many_instances)?.0);
    rows.push(Row::new(format!("peak memory for {} lines, MB", 10 * LINES), lines, 500.0));
    Ok(rows)
}

/// Compiles a program and one ten times as large. Also gives the most memory that the larger takes.
fn growth(bench: &Bench, what: &str, count: usize, generate: fn(usize) -> String) -> Result<(Vec<Row>, f64)> {
    let mut commands = Vec::from(compile_commands(bench, "small.st", &generate(count))?);
    commands.extend(compile_commands(bench, "large.st", &generate(10 * count))?);
    let costs = Cost::least(&mut commands, bench.rounds.min(3))?;
    let (smaller, larger) = costs.split_at(WAYS.len());
    let mut rows = Vec::new();
    for ((way, small), large) in WAYS.into_iter().zip(smaller).zip(larger) {
        for (count, cost) in [(count, small), (10 * count, large)] {
            println!("{:44} {:9.3} {:9.1}", format!("{way}, {count} {what}"), cost.wall, cost.peak_megabytes);
        }
        let memory = large.peak_megabytes / small.peak_megabytes;
        rows.push(Row::new(format!("ten times the {what}: {way}, time"), large.wall / small.wall, 13.0));
        rows.push(Row::new(format!("ten times the {what}: {way}, memory"), memory, 13.0));
    }
    Ok((rows, larger.iter().map(|cost| cost.peak_megabytes).fold(0.0, f64::max)))
}
