use std::time::Duration;

use takt_link::{ProgramInfo, State, Status};
use takt_remote::Address;
use takt_symbols::{Variable, split_names};

use crate::engine::Names;
use crate::failure::Outcome;
use crate::remote::{Controller, LiveArgs, Mirror};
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
    let (mut view, mut shown_state) = (None, State::Running);
    loop {
        let status = controller.report()?.status;
        if std::mem::replace(&mut shown_state, status.state) != status.state {
            warn_unless_running(status.state);
        }
        match args.look(&mut controller, &status, &mut view) {
            // The program was replaced in the middle of this look, so its names are read again.
            Err(_) if controller.report().is_ok_and(|report| report.status.program != status.program) => continue,
            lines => terminal::print(lines?)?,
        }
        if args.once {
            return Ok(());
        }

        // An emulator or a serial bridge takes one connection at a time, so other commands get theirs meanwhile.
        let kept = matches!(args.live.controller.to, Address::Serial(_)).then_some(controller);
        std::thread::sleep(Duration::from_micros(args.every));
        controller = kept.map_or_else(|| args.live.controller.connect(), Ok)?;
    }
}

/// The watched variables of one program, and the values last shown.
struct View {
    program: ProgramInfo,
    names: Names,
    watched: Vec<Variable>,
    mirror: Mirror,
    shown: Vec<Option<String>>,
}

impl Args {
    /// The lines for the values that have changed. After a deploy or an online change, that is all of them.
    fn look(&self, controller: &mut Controller, status: &Status, view: &mut Option<View>) -> Outcome<String> {
        let current = view.take().filter(|view| Some(view.program) == status.program);
        let View { program, names, watched, mirror, shown } =
            view.insert(current.map_or_else(|| self.view(controller, status), Ok)?);
        mirror.refresh(controller, program)?;
        let mut lines = String::new();
        for (variable, shown) in watched.iter().zip(shown) {
            let value = names.symbols().literal(variable, &mirror.memory()[variable.range()], mirror.uptime_us());
            if shown.as_ref() != Some(&value) {
                lines += &format!("{} = {}\n", variable.name, shown.insert(value));
            }
        }
        Ok(lines)
    }

    fn view(&self, controller: &mut Controller, status: &Status) -> Outcome<View> {
        let (program, names) = self.live.program(controller, status)?;
        let (symbols, listed) = (names.symbols(), self.names.iter().flat_map(|list| split_names(list)));
        let watched = if self.names.is_empty() { Ok(symbols.default_watch()) } else { symbols.resolve_all(listed) };
        let watched = watched.map_err(|error| self.live.refusal(&names, error))?;
        Ok(View { program, names, mirror: Mirror::with_clock(&watched), shown: vec![None; watched.len()], watched })
    }
}

fn warn_unless_running(state: State) {
    match state {
        State::Stopped => terminal::warning("the program is stopped"),
        State::Faulted(_) => terminal::warning("the program has faulted, in the middle of a scan"),
        State::Empty | State::Running => {}
    }
}
