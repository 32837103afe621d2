use takt_remote::Client;

use crate::failure::Outcome;
use crate::remote::ControllerArgs;
use crate::terminal;

/// Stop a controller's program and make its outputs safe, or reset a faulted one
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    controller: ControllerArgs,
}

pub fn run(args: Args) -> Outcome {
    let mut controller = args.controller.connect()?;
    controller.ask(Client::stop)?;
    terminal::print(if controller.report()?.status.program.is_some() { "stopped\n" } else { "empty\n" })
}
