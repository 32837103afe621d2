//! Scan time, as a multiple of the C twin's.

use std::process::Command;

use anyhow::{Result, ensure};

use super::measure::{Cost, geometric_mean};
use super::workloads::Workload;
use super::{Bench, Row};

/// Enough scans for each contender to run for about a tenth of a second.
const NATIVE_SCANS: u32 = 50_000;
const VM_SCANS: u32 = 5_000;
const LUA_SCANS: u32 = 1_500;

/// Seconds of processor time for one scan.
struct Times {
    c: f64,
    jit: f64,
    vm: f64,
    lua: Option<f64>,
}

fn measure(bench: &Bench, workload: &Workload) -> Result<Times> {
    let twin = bench.scratch("twin");
    Cost::of(&mut workload.gcc(&twin))?;
    let c = |scans: u32| {
        let mut command = Command::new(&twin);
        command.arg(scans.to_string());
        command
    };
    let takt = |engine: &str, scans: u32| {
        let mut command = bench.takt(&format!("run --engine {engine} --cycle 10ms --watch checksum --scans {scans}"));
        command.arg(&workload.source);
        command
    };
    // Each is run for one scan too, to take its start-up off.
    let mut commands =
        vec![c(NATIVE_SCANS), c(1), takt("jit", NATIVE_SCANS), takt("jit", 1), takt("vm", VM_SCANS), takt("vm", 1)];
    commands.extend([LUA_SCANS, 1].into_iter().filter_map(|scans| workload.lua(scans)));
    let costs = Cost::least(&mut commands, bench.rounds)?;

    let after_vm_scans = Cost::of(&mut c(VM_SCANS))?;
    for (engine, found, wanted) in [("JIT", &costs[2], &costs[0]), ("VM", &costs[4], &after_vm_scans)] {
        let (found, wanted) = (found.output.trim(), wanted.output.trim());
        ensure!(found == wanted, "{} on the {engine} gives `{found}`, and in C `{wanted}`", workload.name);
    }
    let per_scan = |at: usize, scans: u32| (costs[at].cpu - costs[at + 1].cpu) / f64::from(scans - 1);
    let lua = (costs.len() > 6).then(|| per_scan(6, LUA_SCANS));
    Ok(Times { c: per_scan(0, NATIVE_SCANS), jit: per_scan(2, NATIVE_SCANS), vm: per_scan(4, VM_SCANS), lua })
}

pub(super) fn times(bench: &Bench) -> Result<Vec<Row>> {
    println!("{:14} {:>12} {:>9} {:>9} {:>9}", "workload", "C, ns/scan", "JIT / C", "VM / C", "Lua / C");
    let mut all = Vec::new();
    for workload in &bench.workloads {
        let times @ Times { c, jit, vm, lua } = measure(bench, workload)?;
        let lua = lua.map_or("-".into(), |lua| format!("{:.2}", lua / c));
        println!("{:14} {:12.0} {:9.2} {:9.2} {lua:>9}", workload.name, c * 1e9, jit / c, vm / c);
        all.push(times);
    }
    let ratios = |ratio: fn(&Times) -> Option<f64>| all.iter().filter_map(ratio).collect::<Vec<_>>();
    let worst = |ratios: &[f64]| ratios.iter().copied().fold(0.0, f64::max);
    let (jit, vm) = (ratios(|times| Some(times.jit / times.c)), ratios(|times| Some(times.vm / times.c)));
    Ok(vec![
        Row::new("JIT scan time / C, geometric mean", geometric_mean(&jit), 1.15),
        Row::new("JIT scan time / C, worst workload", worst(&jit), 1.6),
        Row::new("VM scan time / C, geometric mean", geometric_mean(&vm), 10.0),
        Row::new("VM scan time / Lua, worst workload", worst(&ratios(|times| Some(times.vm / times.lua?))), 1.0),
    ])
}
