use takt_remote::Client;

use crate::failure::Outcome;
use crate::remote::ControllerArgs;
use crate::terminal;

/// Let a controller's stopped program go on, or restart a faulted one
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    controller: ControllerArgs,
}

pub fn run(args: Args) -> Outcome {
    let mut controller = args.controller.connect()?;
    controller.set_calendar()?;
    controller.ask(Client::start)?;
    terminal::print("running\n")
}
