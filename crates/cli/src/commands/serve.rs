use std::net::{Ipv4Addr, SocketAddr, ToSocketAddrs};
use std::path::{Path, PathBuf};
use std::time::Duration;

use takt_optimise::Goal;
use takt_softplc::{
    Changed, Event, LinkOptions, ModbusOptions, Network, Options, Program, RemoteIo, SoftPlc, Stopper, Summary,
};
use takt_symbols::time::format_microseconds;

use crate::changes::Sources;
use crate::engine::{self, Names};
use crate::failure::{Failure, Outcome};
use crate::project::ProjectArgs;
use crate::{remote, scenario, terminal};

const EXAMPLES: &str = "\
Examples:
  takt serve tank.fbd --listen 4000 --reload
  takt serve plant/ --modbus 5020 --state state/ --io modules.toml
  takt serve plant/ --print-map";

const SERVERS: &str = "Serving";

/// How often the sources are looked at. A change counts once it has stood for this long, so that a file is not read
/// while an editor is writing it.
const LOOK_INTERVAL: Duration = Duration::from_millis(100);

/// Run a project in real time as a soft PLC, with Modbus, retained values and online change
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The time from one scan to the next [default: the project's tasks, else 10ms]
    #[arg(long, value_name = "DURATION", value_parser = scenario::cycle_us)]
    cycle: Option<u64>,
    /// Keep the RETAIN values in this folder
    #[arg(long, value_name = "DIR")]
    state: Option<PathBuf>,
    /// Swap in the new code whenever a source is saved, keeping the variables' values
    #[arg(long)]
    reload: bool,
    /// Poll the Modbus modules and LAN peers that this file describes
    #[arg(long, value_name = "FILE.toml")]
    io: Option<PathBuf>,
    /// List the program's variables by Modbus register, and end
    #[arg(long)]
    print_map: bool,
    /// Serve status, watch, set, start, stop and deploy; the host is 127.0.0.1 unless given, and port 0 is any free one
    #[arg(long, value_name = "[HOST:]PORT", value_parser = socket_address, help_heading = SERVERS)]
    listen: Option<SocketAddr>,
    /// A file with the key that the link's clients must hold; it is needed on any address but loopback
    #[arg(long, value_name = "FILE", requires = "listen", help_heading = SERVERS)]
    key_file: Option<PathBuf>,
    /// Serve Modbus TCP, which has no authentication
    #[arg(long, value_name = "[HOST:]PORT", value_parser = socket_address, help_heading = SERVERS)]
    modbus: Option<SocketAddr>,
    /// Refuse every Modbus write
    #[arg(long, requires = "modbus", help_heading = SERVERS)]
    modbus_read_only: bool,
    /// Serve only Modbus clients at these addresses, such as 192.168.1.5,10.0.0.0/24
    #[arg(long, value_name = "ADDRESS", value_delimiter = ',', requires = "modbus", help_heading = SERVERS)]
    modbus_allow: Vec<Network>,
    /// The most Modbus connections at a time
    #[arg(long, value_name = "N", default_value_t = 64, requires = "modbus", help_heading = SERVERS)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1000))]
    modbus_clients: u16,
    /// Close a connection that has made no request for this long
    #[arg(long, value_name = "DURATION", default_value = "60s", value_parser = scenario::cycle_us, help_heading = SERVERS)]
    idle_timeout: u64,
    #[command(flatten)]
    project: ProjectArgs,
}

fn socket_address(text: &str) -> Result<SocketAddr, String> {
    let text = text.trim_start_matches("tcp://");
    if let Ok(port) = text.trim_start_matches(':').parse() {
        return Ok((Ipv4Addr::LOCALHOST, port).into());
    }
    // `localhost` may stand for both families, and most Modbus clients know only the older.
    let found = text.to_socket_addrs().ok().and_then(|found| found.min_by_key(SocketAddr::is_ipv6));
    found.ok_or_else(|| "give a port, such as 5020, or an address of this computer and a port".into())
}

pub fn run(args: Args) -> Outcome {
    if args.print_map {
        return print_map(&args.project);
    }
    let options = args.options()?;
    let sources = args.reload.then(|| Sources::of(&args.project.paths));
    let program = args.load()?;
    let cycle = format_microseconds(program.build().cycle_us());
    let plc = SoftPlc::start(program, options).map_err(Failure::call)?;
    let outcome = stop_on_signals(plc.stopper()).map_err(Failure::call).and_then(|()| {
        announce(&plc, &cycle);
        args.attend(&plc, sources)
    });

    let Summary { scans, overruns, median_lateness_us, lateness_99_us, worst_lateness_us } =
        plc.finish(show).map_err(Failure::call)?;
    say(format!(
        "ended after {scans} scans and {overruns} overruns\n\
         lateness: median {median_lateness_us} us, 99th percentile {lateness_99_us} us, worst {worst_lateness_us} us"
    ));
    outcome
}

#[cfg(not(unix))]
fn stop_on_signals(stopper: Stopper) -> Result<(), ctrlc::Error> {
    ctrlc::set_handler(move || stopper.stop())
}

/// `ctrlc` would take a hang-up for a Ctrl-C even under `nohup`, and so stop a plant when its operator logs out.
#[cfg(unix)]
fn stop_on_signals(stopper: Stopper) -> std::io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    let has_terminal = std::io::IsTerminal::is_terminal(&std::io::stderr());
    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGHUP])?;
    let wait =
        move || signals.forever().filter(|&signal| signal != SIGHUP || has_terminal).for_each(|_| stopper.stop());
    std::thread::Builder::new().name("signals".into()).spawn(wait).map(drop)
}

fn print_map(project: &ProjectArgs) -> Outcome {
    let (image, _) = remote::image_of(project)?;
    let names = takt_vm::Image::open(&image).and_then(|image| Names::of_image(&image));
    terminal::print(takt_softplc::describe_map(names.map_err(|refusal| refused(project, refusal))?.symbols()))
}

fn refused(project: &ProjectArgs, refusal: takt_vm::Refusal) -> Failure {
    Failure::call(format!("cannot run {}: {refusal}", project.paths[0].display()))
}

/// A controller goes on whether or not anybody reads its output.
fn say(line: impl std::fmt::Display) {
    let _ = terminal::print(format!("{line}\n"));
}

fn announce(plc: &SoftPlc, cycle: &str) {
    plc.link_address().inspect(|address| say(format_args!("link: tcp://{address}")));
    plc.modbus_address().inspect(|address| say(format_args!("modbus: {address}")));
    match (plc.starts_stopped(), plc.link_address()) {
        (false, _) => say(format_args!("running with a cycle of {cycle}; Ctrl-C ends it")),
        (true, Some(_)) => say("stopped, as it was when it last ended; `takt start` starts it"),
        (true, None) => say("stopped, as it was when it last ended; serve it with --listen, and use `takt start`"),
    }
}

fn show(event: Event) {
    match event {
        Event::Note(text) => say(text),
        Event::Warning(text) => terminal::warning(text),
        Event::Faulted { fault, scan, build } => match Names::of_image(&build.image()) {
            Ok(names) => drop(names.report_fault(&fault, &format!("in scan {scan}"))),
            Err(_) => terminal::error(fault.kind.describe()),
        },
        Event::Ended => {}
    }
}

impl Args {
    fn options(&self) -> Outcome<Options> {
        let key = self.key_file.as_deref().map(remote::read_key).transpose()?;
        let link = self.listen.map(|address| LinkOptions::new(address, key)).transpose();
        let link = link.map_err(|error| Failure::call(format!("{error}; give one with --key-file")))?;
        let modbus = self.modbus.map(|address| ModbusOptions {
            address,
            read_only: self.modbus_read_only,
            allowed: self.modbus_allow.clone(),
            most_clients: self.modbus_clients.into(),
        });
        if let Some(exposure) = modbus.as_ref().and_then(ModbusOptions::exposure) {
            terminal::warning(format!("{exposure} (see --modbus-read-only and --modbus-allow)"));
        }
        let read = |path: &Path| {
            RemoteIo::parse(&path.display().to_string(), &takt_project::read_text(path, None)?).map_err(Failure::call)
        };
        let remote_io = self.io.as_deref().map(read).transpose()?.unwrap_or_default();
        let idle_timeout = Duration::from_micros(self.idle_timeout);
        Ok(Options { link, modbus, idle_timeout, state: self.state.clone(), remote_io })
    }

    fn load(&self) -> Outcome<Program> {
        let program = match &self.project.paths[..] {
            [path] if takt_project::has_extension(path, "tkb") => {
                Program::interpreted(remote::image_of(&self.project)?.0, self.cycle)
            }
            _ => {
                let mut project = self.project.open()?;
                // The image gives clients the names, and has the identity that `takt build` would give it.
                let image = engine::build_image(&project.compile(Goal::Compact)?, false)?.image;
                let native = project.analysis.lower(&project.sources, &project.lowering, project.goal(Goal::Native));
                let (jit, _) = engine::EngineKind::Jit.load(native.ok_or(Failure::Program)?)?;
                Program::native(jit, image, self.cycle)
            }
        };
        let program = program.map_err(|refusal| refused(&self.project, refusal))?;
        if self.state.is_none() && program.build().image().retained().next().is_some() {
            terminal::warning(
                "the program has RETAIN variables, and without --state DIR their values end with this run",
            );
        }
        Ok(program)
    }

    /// Reports what happens, and reloads, until scanning is over.
    fn attend(&self, plc: &SoftPlc, mut sources: Option<Sources>) -> Outcome {
        let is_in_reach = self.listen.is_some() || self.modbus.is_some() || self.reload;
        loop {
            match plc.next_event(LOOK_INTERVAL) {
                Some(Event::Ended) => return Ok(()),
                // Nobody could see it in this state, or get it out.
                Some(fault @ Event::Faulted { .. }) if !is_in_reach => {
                    show(fault);
                    return Err(Failure::Fault);
                }
                Some(event) => show(event),
                None if sources.as_mut().is_some_and(Sources::have_changed) => self.reload(plc),
                None => {}
            }
        }
    }

    fn reload(&self, plc: &SoftPlc) {
        match self.load().map(|program| plc.change(program)) {
            Ok(Some(Changed::KeepingAll)) => say("reloaded"),
            Ok(Some(Changed::KeepingRetained)) => say("reloaded, and restarted from the initial and RETAIN values"),
            Ok(None) => {}
            Err(failure) => {
                failure.report();
                terminal::warning("not reloaded: the old program goes on");
            }
        }
    }
}
