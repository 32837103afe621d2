//! The `takt` command. It parses the call, does the I/O and words the outcome; the work is done by the other crates,
//! any of which it may depend on.

mod changes;
mod commands;
mod engine;
mod failure;
mod listing;
mod output;
mod progress;
mod project;
mod reference;
mod remote;
mod scenario;
mod terminal;
mod testing;

use std::process::ExitCode;

use clap::Parser;

use crate::failure::Failure;

const AFTER_HELP: &str = "\
A PATH is a source file (.st, .fbd, .exp, PLCopen .xml) or a folder of them. Together they are one project.

Exit status: 0 fine; 1 errors in the program, or a failed test; 2 a wrong call or an unreadable file; 3 a run-time fault.";

/// Write a control program as text, prove it on a PC faster than real time, and deploy it to a small controller.
#[derive(Parser)]
#[command(name = "takt", bin_name = "takt", version, after_help = AFTER_HELP)]
struct Call {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    let outcome = match Call::try_parse() {
        Ok(call) => takt_project::on_big_stack(|| call.command.run()),
        Err(mistake) if mistake.use_stderr() => mistake.exit(),
        // Left to itself, clap says nothing when it cannot write the help.
        Err(help) => help.print().map_err(|error| Failure::writing(terminal::STANDARD_OUTPUT.as_ref(), &error)),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
