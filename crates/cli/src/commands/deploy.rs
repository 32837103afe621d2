use takt_link::State;
use takt_symbols::time;

use crate::failure::Outcome;
use crate::project::ProjectArgs;
use crate::remote::{ControllerArgs, image_of, transfer_bar};
use crate::{scenario, terminal};

const EXAMPLES: &str = "\
Examples:
  takt deploy app.tkb --to /dev/ttyACM0
  takt deploy tank.fbd --to tcp://127.0.0.1:4000";

/// Store an image or a project on a controller and start it, keeping the RETAIN values of the same name and type
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The time from one scan to the next [default: the project's tasks, else 10ms]
    #[arg(long, value_name = "DURATION", value_parser = scenario::cycle_us)]
    cycle: Option<u64>,
    #[command(flatten)]
    controller: ControllerArgs,
    #[command(flatten)]
    project: ProjectArgs,
}

pub fn run(args: Args) -> Outcome {
    // An image goes as it is: the controller is the judge of what it can run, and may be newer than this program.
    let (image, _) = image_of(&args.project)?;
    let mut controller = args.controller.connect()?;
    controller.set_calendar()?;
    let bar = transfer_bar("deploying", image.len());
    controller.ask(|client| {
        let deployed = client.deploy(&image, args.cycle, |done| bar.set_position(done as u64));
        drop(bar);
        deployed
    })?;

    let report = controller.report()?;
    let cycle = time::format_microseconds(report.status.program.map_or(0, |program| program.cycle_us));
    terminal::print(format!("deployed {} bytes to {}; running with a cycle of {cycle}\n", image.len(), report.board))?;
    if let State::Faulted(fault) = report.status.state {
        terminal::warning(format!("it has faulted already ({}); `takt status` shows where", fault.kind.describe()));
    }
    Ok(())
}
