//! A controller on a PC. It gives `takt_controller::Controller` a board and a store, and puts a link server, a Modbus
//! server and a Modbus client around it. It depends on the controller and the interpreter, and on no compiler: native
//! code comes ready made, in a [`Program`].
//!
//! One thread scans, and owns the controller. It never waits for another: they send it short jobs to do between two
//! scans (`jobs`), read what it publishes (`modbus::tables`), and take what it leaves for the disk (`state::saver`).

mod board;
mod event;
mod jobs;
mod lan;
mod lateness;
mod link;
mod listen;
mod modbus;
mod modules;
mod options;
mod plc;
mod program;
mod scan;
mod state;
mod store;

pub use event::{Event, Summary};
pub use modbus::describe_map;
pub use modules::RemoteIo;
pub use options::{LinkOptions, ModbusOptions, Network, Options};
pub use plc::{Changed, SoftPlc, Stopper};
pub use program::{Build, Program};

/// Why a soft PLC cannot start or go on, in words for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

impl Error {
    /// `doing` is such as `write state/retain`.
    fn cannot(doing: impl std::fmt::Display, cause: &std::io::Error) -> Self {
        Self(format!("cannot {doing}: {}", plain(cause)))
    }
}

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// The system's words for an error, without its number.
fn plain(cause: &std::io::Error) -> String {
    cause.to_string().split(" (os error").take(1).collect()
}

fn spawn<T: Send + 'static>(
    name: &str,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<std::thread::JoinHandle<T>, Error> {
    std::thread::Builder::new().name(name.into()).spawn(work).map_err(|cause| Error::cannot("start a thread", &cause))
}
