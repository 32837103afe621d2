//! Instruction selection. A value of up to 32 bits is computed in an accumulator, a wider one in a slot.

mod access;
mod call;
mod condition;
mod integer;
mod logic;
mod loops;
mod operand;
mod pick;
mod real;
mod statement;
mod switch;
mod wide;

use takt_bytecode::{Op, Prologue};
use takt_ir::{Function, Program, SiteId};

use crate::assemble::{Arranged, Assembly};
use crate::code::{Code, Label};
use crate::layout::{Frame, Layout, Spare};
use crate::writes::Writes;
use crate::{Error, Limit, LongestScan};

/// What callers need to know of a function that is already written.
struct Emitted {
    entry: u32,
    prologue: Prologue,
    longest: u64,
    unbounded: Option<SiteId>,
}

/// Writes one function.
struct Emitter<'a> {
    program: &'a Program,
    layout: &'a Layout,
    writes: &'a Writes<'a>,
    emitted: &'a [Emitted],
    frame: &'a Frame,
    spare: &'a mut Spare,
    code: Code,
    /// Where each of the IR's blocks ends.
    block_ends: Vec<Label>,
    /// How many temporaries are in use.
    temporaries: usize,
    /// The bytes of the instance that slots have reached.
    extent: u32,
    /// The levels of calls below this function, and the work of those calls.
    depth: u32,
    work: u64,
    /// The first loop, here or in a callee, whose passes have no known bound.
    unbounded: Option<SiteId>,
}

pub fn program(
    program: &Program,
    layout: &Layout,
    spare: &mut Spare,
    assembly: &mut Assembly,
) -> Result<LongestScan, Error> {
    let writes = Writes::new(program);
    let mut emitted = Vec::with_capacity(program.functions.len());
    for (number, function) in program.functions.iter().enumerate() {
        let id = takt_ir::FunctionId(number as u32);
        let mut code = Code::default();
        let emitter = Emitter {
            program,
            layout,
            writes: &writes,
            emitted: &emitted,
            frame: layout.frame(id),
            spare,
            block_ends: (0..function.labels).map(|_| code.label()).collect(),
            code,
            temporaries: 0,
            extent: 0,
            depth: 0,
            work: 0,
            unbounded: None,
        };
        let done = emitter.function(function, if id == program.scan() { Op::Stop } else { Op::Return }, assembly);
        emitted.push(done.map_err(|limit| Error { limit, site: function.site })?);
    }
    let scan = &emitted[program.scan().index()];
    Ok(scan.unbounded.map_or(LongestScan::Instructions(scan.longest), LongestScan::Unbounded))
}

impl Emitter<'_> {
    fn function(mut self, function: &Function, end: Op, assembly: &mut Assembly) -> Result<Emitted, Limit> {
        self.body(&function.body);
        emit!(self, end);
        if self.spare.has_overflowed() {
            return Err(Limit::Temporaries);
        }
        let arranged = Arranged::new(self.code);
        let prologue = Prologue {
            extent: self.extent as u16,
            align: function.instance.map_or(8, |instance| instance.align as u8),
            depth: self.depth.try_into().map_err(|_| Limit::Calls)?,
            work: (self.work + arranged.count() as u64).try_into().map_err(|_| Limit::Calls)?,
        };
        let entry = assembly.function(&function.name, prologue, &arranged);
        Ok(Emitted { entry, prologue, longest: arranged.longest(), unbounded: self.unbounded })
    }
}
