//! A long round of random programs: `cargo run --release -p takt-generate -- 100000`.

use std::process::ExitCode;

use clap::Parser;
use takt_base::FaultKind;
use takt_generate::{Dice, try_one};

/// Compare the engines on random programs
#[derive(Parser)]
struct Args {
    /// How many programs
    count: u64,
    /// The seed of the first
    #[arg(long, default_value_t = 0)]
    first: u64,
}

fn main() -> ExitCode {
    let Args { count, first } = Args::parse();
    let (mut scans, mut faults, mut failures) = (0, [0; FaultKind::ALL.len()], 0);
    for seed in first..first.saturating_add(count) {
        match std::panic::catch_unwind(|| try_one(&mut Dice::seeded(seed))).unwrap_or(Err("a panic".into())) {
            Ok(agreement) => {
                scans += agreement.scans;
                agreement.fault.into_iter().for_each(|fault| faults[fault.kind as usize] += 1);
            }
            Err(difference) => {
                // The source is worth printing only when one program was asked for.
                println!(
                    "seed {seed}: {}",
                    if count == 1 { &difference } else { difference.lines().next().unwrap_or("") }
                );
                failures += 1;
            }
        }
    }
    println!("{count} programs, {scans} whole scans, {failures} disagreements");
    FaultKind::ALL.into_iter().zip(faults).for_each(|(kind, count)| println!("{count:8} ended in {kind:?}"));
    if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
