use crate::failure::Outcome;
use crate::remote::{LiveArgs, Mirror, needs_old_bytes, write_for};

/// Set variables of a controller's program, all between the same two scans
#[derive(clap::Args)]
#[command(after_help = "Example:\n  takt set pid.SP=85.5 mode=AUTO_MODE delay=T#5s --to /dev/ttyACM0")]
pub struct Args {
    /// The variables and their new values, written as for `takt run --set`
    #[arg(value_name = "NAME=VALUE", required = true)]
    assignments: Vec<String>,
    #[command(flatten)]
    live: LiveArgs,
}

pub fn run(args: Args) -> Outcome {
    let mut controller = args.live.controller.connect()?;
    let status = controller.report()?.status;
    let (program, names) = args.live.program(&mut controller, &status)?;
    let settings = args.assignments.iter().map(|text| names.symbols().parse_assignment(text));
    let settings = settings.collect::<Result<Vec<_>, _>>().map_err(|error| args.live.refusal(&names, error))?;

    let timers = settings.iter().filter(|(variable, setting)| needs_old_bytes(variable, setting));
    let mut mirror = Mirror::with_clock(timers.map(|(variable, _)| variable));
    mirror.refresh(&mut controller, &program)?;
    let writes = settings.iter().map(|(variable, setting)| {
        let old = needs_old_bytes(variable, setting).then(|| &mirror.memory()[variable.range()]);
        write_for(variable, setting, old, mirror.uptime_us())
    });
    controller.ask(|client| client.write(program.identity, &writes.collect::<Vec<_>>()))
}
