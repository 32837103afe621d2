//! IR to a bytecode image. It does no I/O, and depends on `takt-ir` and `takt-bytecode`.
//!
//! `layout` gives every local and constant an address, `select` chooses the instructions of one function at a time,
//! `code` holds them and joins neighbours, and `assemble` turns them into bytes.

/// Adds an instruction to the function that an `Emitter` is writing.
macro_rules! emit {
    ($emitter:expr, $op:expr $(, $operand:expr)*) => {{
        let operands = [$(crate::code::Operand::bits($operand)),*];
        $emitter.code.push($op, &operands)
    }};
}

mod assemble;
mod code;
mod fuse;
mod layout;
mod select;
mod writes;

use std::fmt;

use takt_bytecode::{Contents, Debug, MAX_MEMORY, Retained, Settings, WINDOW};
use takt_ir::{Program, SiteId};

use crate::assemble::Assembly;
use crate::layout::{Layout, Spare};

/// An image, and what was learnt in making it.
#[derive(Clone, Debug)]
pub struct Built {
    pub image: Vec<u8>,
    pub longest_scan: LongestScan,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LongestScan {
    /// No scan takes more. A library block, a routine or a copy counts as one.
    Instructions(u64),
    /// Only the watchdog is known to end this loop.
    Unbounded(SiteId),
}

/// A program that is beyond what an image can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error {
    limit: Limit,
    site: SiteId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Limit {
    Memory,
    Temporaries,
    Calls,
}

impl Error {
    /// The declaration of the unit that goes beyond the limit.
    pub fn site(&self) -> SiteId {
        self.site
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self.limit {
            Limit::Memory => "the program needs more than the 2 GB of memory that an image can address",
            Limit::Temporaries => "an expression has too many intermediate results at once",
            Limit::Calls => "the calls nest too deeply, or multiply to more than 4 billion instructions in one scan",
        })
    }
}

impl std::error::Error for Error {}

/// The image of a program. A stripped one has no names and no source lines.
pub fn emit(program: &Program, strip: bool) -> Result<Vec<u8>, Error> {
    build(program, strip).map(|built| built.image)
}

/// [`emit`], with the bound on a scan.
pub fn build(program: &Program, strip: bool) -> Result<Built, Error> {
    // What the static window keeps for temporaries it cannot give to data, so more is tried only on need.
    match build_with(program, strip, Spare::USUAL_ROOM) {
        Err(Error { limit: Limit::Temporaries, .. }) => build_with(program, strip, Spare::MOST_ROOM),
        built => built,
    }
}

fn build_with(program: &Program, strip: bool, spare_room: u32) -> Result<Built, Error> {
    let too_large = Error { limit: Limit::Memory, site: program.function(program.scan()).site };
    let layout = Layout::new(program, spare_room).filter(|layout| layout.window + WINDOW <= MAX_MEMORY);
    let layout = layout.ok_or(too_large)?;
    let mut spare = Spare::new(&layout, spare_room);
    let mut assembly = Assembly::default();
    let longest_scan = select::program(program, &layout, &mut spare, &mut assembly)?;

    let constants = spare.into_bytes();
    let symbols = &program.symbols;
    let debug = if strip { Vec::new() } else { Debug::encode(symbols, &assembly.map) };
    let retained = symbols.retained().into_iter();
    let contents = Contents {
        settings: Settings {
            reach: program.reach(),
            memory: layout.end + constants.len() as u32,
            window: layout.window,
            instance: layout.frame(program.scan()).window.unwrap_or(0),
            loop_budget: program.loop_budget,
            cycle_us: symbols.cycle_us.unwrap_or(0),
        },
        code: &assembly.bytes,
        initial: &[(0, &program.initial), (layout.end, &constants)],
        locations: symbols.locations.iter().map(|at| (at.area, at.width, at.path.as_slice(), at.address)).collect(),
        retained: retained.map(|range| Retained { key: range.key, address: range.address, size: range.size }).collect(),
        names: Debug::hash_names(symbols),
        debug: &debug,
    };
    Ok(Built { image: contents.write(), longest_scan })
}
