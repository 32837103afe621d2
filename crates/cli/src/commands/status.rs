use takt_link::{Capacity, Figures, State};
use takt_project::Reporter;
use takt_symbols::time::format_microseconds;

use crate::failure::Outcome;
use crate::remote::{LiveArgs, describe};
use crate::terminal;

/// Show a controller's state, its program, its scan times and any fault
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    live: LiveArgs,
}

pub fn run(args: Args) -> Outcome {
    let mut controller = args.live.controller.connect()?;
    let report = controller.report()?;
    let status = report.status;
    let Figures { scans, overruns, total_us, last_us, longest_us, latest_us } = status.figures;
    let line = |label: &str, text: String| terminal::print(format!("{:10} {text}\n", format!("{label}:")));

    let state = match status.state {
        State::Empty => "empty",
        State::Stopped => "stopped",
        State::Running => "running",
        State::Faulted(_) => "faulted",
    };
    line("state", state.into())?;
    if let State::Faulted(fault) = status.state {
        let (_, names) = args.live.program(&mut controller, &status)?;
        let place = match names.site(&fault) {
            Some(site) => Reporter::new(&names.symbols().files, false).place_of_site(site),
            None => format!("offset {} of a stripped image (--image gives the line)", fault.at),
        };
        line("fault", format!("{} in scan {scans}, at {place}", fault.kind.describe()))?;
    } else if args.live.image.is_some() {
        // No names are needed, but a script can ask in this way whether the right program is there.
        args.live.program(&mut controller, &status)?;
    }
    if let Some(trouble) = status.trouble {
        line("trouble", describe(trouble))?;
    }
    if let Some(program) = status.program {
        let (identity, flash, ram) = (program.identity, program.image_size, program.memory_size);
        line("program", format!("{identity:016x}, {flash} bytes of flash, {ram} of RAM"))?;
        line("cycle", format_microseconds(program.cycle_us))?;
        line("scans", scans.to_string())?;
        line("overruns", overruns.to_string())?;
        let mean_us = total_us.checked_div(scans).unwrap_or(0);
        line("scan time", format!("last {last_us} us, mean {mean_us} us, longest {longest_us} us"))?;
        line("lateness", format!("{latest_us} us at worst"))?;
    }
    let uptime = format_microseconds(status.uptime_us - status.uptime_us % 1_000_000);
    line("board", format!("{}, up for {uptime}", report.board))?;
    let Capacity { image, memory, retain } = status.capacity;
    line("room", format!("{image} bytes of flash, {memory} of RAM, {retain} for RETAIN values"))
}
