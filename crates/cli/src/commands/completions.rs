use clap::CommandFactory;

use crate::failure::Outcome;
use crate::terminal;

/// Print a script that completes takt's commands in a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  takt completions bash > ~/.local/share/bash-completion/completions/takt")]
pub struct Args {
    shell: clap_complete::Shell,
}

pub fn run(args: Args) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut crate::Call::command(), "takt", &mut script);
    terminal::print(script)
}
