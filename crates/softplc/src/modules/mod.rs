//! Remote I/O: modules whose registers a Modbus client copies to and from the program's locations.

mod file;
mod latch;
mod point;
mod poll;

use std::time::Duration;

use takt_base::{Elementary, Width};
use takt_symbols::Kind;

pub(crate) use self::latch::{Binding, Latches};
use self::point::Point;
pub(crate) use self::poll::start;
use crate::modbus::Endpoint;
use crate::{Build, Error};

/// The modules and the LAN peers that a soft PLC talks to. The default is none.
#[derive(Debug, Default)]
pub struct RemoteIo {
    modules: Vec<Module>,
    /// This controller's own address for the LAN blocks.
    pub(crate) lan_address: Option<u8>,
    pub(crate) peers: Vec<Peer>,
}

#[derive(Debug)]
struct Module {
    name: String,
    endpoint: Endpoint,
    unit: u8,
    every: Duration,
    timeout: Duration,
    /// The BOOL that is TRUE while the module answers, by name or location.
    status: Option<String>,
    writes_singly: bool,
    /// Each in order of table and address.
    inputs: Vec<Point>,
    outputs: Vec<Point>,
}

/// Another soft PLC, for the LAN blocks.
#[derive(Clone, Debug)]
pub(crate) struct Peer {
    pub address: u8,
    pub endpoint: Endpoint,
    pub every: Duration,
}

impl RemoteIo {
    /// A program that cannot learn of a lost module would go on with stale inputs, so that keeps it from starting.
    pub(crate) fn check_status_variables(&self, build: &Build) -> Result<(), Error> {
        self.modules.iter().try_for_each(|module| module.status_address(build).map(drop).map_err(Error))
    }
}

impl Module {
    fn status_address(&self, build: &Build) -> Result<Option<usize>, String> {
        let Some(name) = &self.status else { return Ok(None) };
        let found = match (point::parse_place(name), &build.symbols) {
            (Some(wanted), _) => {
                let bit = build.locations.iter().find(|(place, _)| *place == wanted && place.width == Width::Bit);
                bit.map(|(_, address)| *address).ok_or_else(|| format!("the program has no BOOL at {wanted}"))
            }
            (None, Some(symbols)) => symbols.resolve(name).map_err(|error| error.to_string()).and_then(|variable| {
                let is_bool = symbols.ty(variable.ty).kind == Kind::Elementary(Elementary::Bool) && !variable.constant;
                is_bool.then_some(variable.address as usize).ok_or_else(|| format!("`{name}` is not a BOOL variable"))
            }),
            (None, None) => Err(format!("a stripped image has no names, such as `{name}`")),
        };
        found.map(Some).map_err(|cause| format!("the status of module `{}`: {cause}", self.name))
    }
}
