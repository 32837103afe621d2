//! The firmware's budgets, and its instructions for each scan on an emulated Cortex-M3.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Error, Result};
use takt_base::Clock;
use takt_boards::{Emulator, Firmware, Machine, size_of_minimal, size_of_program};
use takt_boards::{FULL_FLASH_BUDGET, MINIMAL_FLASH_BUDGET, MINIMAL_RAM_BUDGET};
use takt_remote::{Batch, Client, DEFAULT_BAUD};

use super::measure::{Cost, geometric_mean};
use super::{Bench, Row};
use crate::shell::repository;

const SCANS: u32 = 100;
const CYCLE_US: u64 = 10_000;

pub(super) fn run(bench: &Bench) -> Result<Vec<Row>> {
    instructions(bench).and_then(|()| budgets(bench)).map_err(Error::from_boxed)
}

fn stripped_image(bench: &Bench, source: &Path) -> takt_boards::Result<PathBuf> {
    Cost::of(bench.takt("build --strip -o board.tkb").arg(source))?;
    Ok(bench.scratch("board.tkb"))
}

fn instructions(bench: &Bench) -> takt_boards::Result<()> {
    let elf = Firmware::Mps2.build(true)?;
    let board = Emulator::on_tcp(Machine::mps2(&elf, None)?.counting_instructions())?;
    println!("{:14} {:>28} {:>10} {:>8}", "workload", "Cortex-M3 instructions/scan", "C twin", "/ C");
    let mut ratios = Vec::new();
    for workload in &bench.workloads {
        let (twin, checksum) = takt_boards::count_c_twin(&workload.source.with_extension("c"), SCANS)?;
        let run = format!("run --on {} --scans {SCANS} --cycle {CYCLE_US}us --watch checksum", board.address());
        let printed = Cost::of(bench.takt(&run).arg(&workload.source))?.output;
        if printed.trim() != format!("checksum = {checksum}") {
            return Err(format!("{} on the board: {}, and C gives {checksum}", workload.name, printed.trim()).into());
        }
        let ours = count_on(&board, &fs::read(stripped_image(bench, &workload.source)?)?)?;
        let (ratio, scans) = (ours as f64 / twin as f64, u64::from(SCANS));
        println!("{:14} {:28} {:10} {ratio:8.1}", workload.name, ours / scans, twin / scans);
        ratios.push(ratio);
    }
    println!("{:54} {:8.1}\n", "geometric mean", geometric_mean(&ratios));
    Ok(())
}

/// The board's clock counts a nanosecond for each instruction.
fn count_on(board: &Emulator, image: &[u8]) -> takt_boards::Result<u64> {
    let mut trial = Client::connect(&board.address().parse()?, DEFAULT_BAUD, None)?.trial(image)?;
    let (mut batch, mut busy_us) = (Batch::new(Clock::default(), CYCLE_US), 0);
    (0..SCANS).for_each(|_| batch.push(Vec::new()));
    while !batch.is_empty() {
        let scanned = trial.scan(&mut batch, &[])?;
        if let Some(fault) = scanned.fault {
            return Err(fault.kind.describe().into());
        }
        busy_us += scanned.busy_us;
    }
    Ok(1000 * busy_us)
}

fn budgets(bench: &Bench) -> takt_boards::Result<Vec<Row>> {
    let minimal = size_of_minimal(&stripped_image(bench, &repository("tests/bench/conveyor.st"))?)?;
    let full = size_of_program(&Firmware::Mps2.build(true)?)?;
    let microbit = size_of_program(&Firmware::Microbit.build(true)?)?;
    println!("{:14} {:>14}", "firmware", "flash, bytes");
    for (name, size) in [("minimal", minimal), ("micro:bit", microbit), ("full", full)] {
        println!("{name:14} {:14}", size.flash);
    }
    let row = |measure: &str, found, budget| Row::new(measure, f64::from(found) / 1024.0, f64::from(budget) / 1024.0);
    Ok(vec![
        row("minimal firmware, KB of flash", minimal.flash, MINIMAL_FLASH_BUDGET),
        row("minimal firmware, KB of RAM beyond the program's, with its stack", minimal.ram, MINIMAL_RAM_BUDGET),
        row("full firmware, KB of flash", full.flash, FULL_FLASH_BUDGET),
    ])
}
