use std::time::Duration;

use takt_link::State;
use takt_remote::Address;
use takt_symbols::split_names;

use crate::failure::Outcome;
use crate::remote::{LiveArgs, Mirror};
use crate::{scenario, terminal};

const EXAMPLES: &str = "\
Examples:
  takt watch level pid.OUT %QX0.0 --to /dev/ttyACM0
  takt watch starts --once --image app.tkb --to tcp://127.0.0.1:4000";

/// Print variables of a controller's program as `name = value`, and again whenever they change
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The variables, such as a b.c d[3] [default: the outputs, else the programs' variables]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// Print the values once, and end
    #[arg(long)]
    once: bool,
    /// How long to wait between two looks
    #[arg(long, value_name = "DURATION", default_value = "250ms", value_parser = scenario::cycle_us)]
    every: u64,
    #[command(flatten)]
    live: LiveArgs,
}

pub fn run(args: Args) -> Outcome {
    let mut controller = args.live.controller.connect()?;
    let mut status = controller.report()?.status;
    let (program, names) = args.live.program(&mut controller, &status)?;
    let (symbols, listed) = (names.symbols(), args.names.iter().flat_map(|list| split_names(list)));
    let watched = if args.names.is_empty() { Ok(symbols.default_watch()) } else { symbols.resolve_all(listed) };
    let watched = watched.map_err(|error| args.live.refusal(&names, error))?;

    let mut mirror = Mirror::with_clock(&watched);
    let (mut shown, mut shown_state) = (vec![None; watched.len()], State::Running);
    loop {
        if std::mem::replace(&mut shown_state, status.state) != status.state {
            warn_unless_running(status.state);
        }
        mirror.refresh(&mut controller, &program)?;
        let mut lines = String::new();
        for (variable, shown) in watched.iter().zip(&mut shown) {
            let value = symbols.literal(variable, &mirror.memory()[variable.range()], mirror.uptime_us());
            if shown.as_ref() != Some(&value) {
                lines += &format!("{} = {}\n", variable.name, shown.insert(value));
            }
        }
        terminal::print(lines)?;
        if args.once {
            return Ok(());
        }

        // An emulator or a serial bridge takes one connection at a time, so other commands get theirs meanwhile.
        let kept = matches!(args.live.controller.to, Address::Serial(_)).then_some(controller);
        std::thread::sleep(Duration::from_micros(args.every));
        controller = kept.map_or_else(|| args.live.controller.connect(), Ok)?;
        status = controller.report()?.status;
    }
}

fn warn_unless_running(state: State) {
    match state {
        State::Stopped => terminal::warning("the program is stopped"),
        State::Faulted(_) => terminal::warning("the program has faulted, in the middle of a scan"),
        State::Empty | State::Running => {}
    }
}
