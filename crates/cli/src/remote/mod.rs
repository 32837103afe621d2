//! What the commands that talk to a controller share: its options, its session and the wording of its errors.

mod live;
mod lock_step;

use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use takt_link::{Key, Refusal};
use takt_optimise::Goal;
use takt_remote::{Address, Client, DEFAULT_BAUD, Error, Report};
use takt_symbols::{Setting, Variable};

pub use self::live::{LiveArgs, Mirror};
pub use self::lock_step::LockStep;
use crate::failure::{Failure, Outcome};
use crate::project::ProjectArgs;
use crate::{engine, terminal};

pub const HEADING: &str = "Connecting";

#[derive(clap::Args)]
pub struct LinkArgs {
    /// A file with the controller's key, if it holds one
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    key_file: Option<PathBuf>,
    /// The speed of a serial device [default: 115200]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..), help_heading = HEADING)]
    baud: Option<u32>,
}

#[derive(clap::Args)]
pub struct ControllerArgs {
    /// The controller: a serial device, or tcp://HOST:PORT
    #[arg(long, value_name = "ADDRESS", help_heading = HEADING)]
    pub to: Address,
    #[command(flatten)]
    link: LinkArgs,
}

impl LinkArgs {
    pub fn is_given(&self) -> bool {
        self.key_file.is_some() || self.baud.is_some()
    }

    fn connect(&self, address: &Address) -> Outcome<Client> {
        let key = self.key_file.as_deref().map(read_key).transpose()?;
        Client::connect(address, self.baud.unwrap_or(DEFAULT_BAUD), key).map_err(|error| failure(address, &error))
    }
}

impl ControllerArgs {
    pub fn connect(&self) -> Outcome<Controller<'_>> {
        Ok(Controller { client: self.link.connect(&self.to)?, address: &self.to })
    }
}

/// The image that the paths name, unverified, or else the one that they compile to; and the files that were read.
pub fn image_of(project: &ProjectArgs) -> Outcome<(Vec<u8>, Vec<PathBuf>)> {
    if let [path] = &project.paths[..]
        && takt_project::has_extension(path, "tkb")
    {
        if let Some(option) = project.compiling_option() {
            return Err(Failure::call(format!("{option} needs sources, and {} is an image", path.display())));
        }
        return Ok((takt_project::read_bytes(path)?, project.paths.clone()));
    }
    let mut project = project.open()?;
    Ok((engine::build_image(&project.compile(Goal::Compact)?, false)?.image, project.files))
}

pub fn read_key(path: &Path) -> Outcome<Key> {
    Key::from_secret(&takt_project::read_bytes(path)?).ok_or_else(|| {
        Failure::call(format!("the key in {} is too short: it needs {} bytes", path.display(), Key::SHORTEST_SECRET))
    })
}

pub struct Controller<'a> {
    client: Client,
    address: &'a Address,
}

impl Controller<'_> {
    pub fn ask<T>(&mut self, question: impl FnOnce(&mut Client) -> Result<T, Error>) -> Outcome<T> {
        question(&mut self.client).map_err(|error| failure(self.address, &error))
    }

    pub fn report(&mut self) -> Outcome<Report> {
        self.ask(Client::status)
    }

    /// Most boards have no calendar that outlives a loss of power, so they are given this computer's.
    pub fn set_calendar(&mut self) -> Outcome {
        let now_us = chrono::Local::now().naive_local().and_utc().timestamp_micros();
        self.ask(|client| client.set_calendar(now_us.try_into().unwrap_or(0)))
    }
}

fn failure(address: &Address, error: &Error) -> Failure {
    match error {
        Error::Refused(refusal) if refusal.concerns_the_image() => {
            terminal::error(format!("{address} refused the image: {}", describe(*refusal)));
            Failure::Program
        }
        _ => Failure::Call(explain(address, error)),
    }
}

fn explain(address: &Address, error: &Error) -> String {
    let hint = match error {
        Error::Connect(cause) => return format!("cannot connect to {address}: {}", takt_project::plain_cause(cause)),
        Error::KeyNeeded => "; give that with --key-file",
        Error::KeyUnused => "; leave out --key-file",
        Error::NoAnswer(_) if matches!(address, Address::Serial(_)) => "; is it powered, and is --baud right?",
        Error::NoAnswer(_) => "; is it a takt controller, and is another client using it?",
        Error::Refused(Refusal::Empty) => "; `takt deploy` gives it one",
        Error::Refused(Refusal::Running) => "; `takt stop` stops it",
        Error::Refused(Refusal::Faulted) => "; `takt status` shows where, and `takt stop` resets it",
        _ => "",
    };
    format!("{address}: {error}{hint}")
}

/// A refusal, with the names that firmware has no room for.
pub fn describe(refusal: Refusal) -> String {
    match refusal {
        Refusal::MissingBlock(number) => takt_vm::Refusal::MissingBlock(number).to_string(),
        Refusal::MissingRoutine(number) => takt_vm::Refusal::MissingRoutine(number).to_string(),
        _ => refusal.to_string(),
    }
}

/// A bar on standard error, if that is a terminal. It clears itself when dropped.
pub fn transfer_bar(doing: &'static str, size: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {percent:>3}% {wide_bar} {bytes} of {total_bytes}");
    let bar = ProgressBar::new(size as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    bar.with_message(doing).with_finish(ProgressFinish::AndClear)
}

/// Whether a setting's bytes depend on what is there, as a `TIMER`'s do on whether it is running.
pub fn needs_old_bytes(variable: &Variable, setting: &Setting) -> bool {
    setting.is_partial() && variable.bit.is_none()
}

/// What to send for a setting. `old` matters only if it [`needs_old_bytes`].
pub fn write_for(variable: &Variable, setting: &Setting, old: Option<&[u8]>, uptime_us: u64) -> takt_remote::Write {
    let mut bytes = old.map_or_else(|| vec![0; variable.size as usize], Vec::from);
    setting.apply(&mut bytes, uptime_us);
    takt_remote::Write { address: variable.address, mask: variable.bit.map_or(u8::MAX, |bit| 1 << bit), bytes }
}
