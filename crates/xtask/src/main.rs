//! `cargo xtask`: the project's own chores, written in Rust so that they need no other tool. It drives cargo and the
//! `takt` binary from outside, and links none of the compiler.

mod bench;
#[cfg(unix)]
mod board;
#[cfg(unix)]
mod c_example;
mod checks;
mod dist;
mod fuzz;
mod shell;

use std::process::ExitCode;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Install what the tests need, and run them all
    Test,
    /// Check the formatting, and run clippy with warnings denied
    Lint,
    Bench(bench::Args),
    #[cfg(unix)]
    Board(board::Args),
    /// Build the library for C firmware, link its example and run that in QEMU
    #[cfg(unix)]
    CExample,
    /// Print a generated program of about this many lines, as the benchmark compiles it
    BigProgram {
        lines: usize,
    },
    Dist(dist::Args),
    Fuzz(fuzz::Args),
}

fn main() -> ExitCode {
    let done = match Task::parse() {
        Task::Test => checks::test(),
        Task::Lint => checks::lint(),
        Task::Bench(args) => bench::run(args),
        #[cfg(unix)]
        Task::Board(args) => board::run(args),
        #[cfg(unix)]
        Task::CExample => c_example::run(),
        Task::BigProgram { lines } => bench::print_big_program(lines),
        Task::Dist(args) => dist::run(args),
        Task::Fuzz(args) => fuzz::run(args),
    };
    done.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
