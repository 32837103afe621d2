//! Runs hand-built and random IR on the interpreter, and compares it with what the IR says it means.

mod chains;
mod format;
mod limits;
mod mutation;
mod operations;
mod random;
mod reference;

use takt_base::{Clock, Engine, FaultKind};
use takt_ir::{Base, Cell, Expr, Function, Place, Program, SiteId, Stmt, Target};
use takt_symbols::{Site, SourceFile, Symbols};
use takt_vm::OwnedVm;

/// How many random programs to try. `TAKT_PROGRAMS` asks for a longer round.
fn programs(usual: u64) -> u64 {
    std::env::var("TAKT_PROGRAMS").map_or(usual, |count| count.parse().unwrap())
}

const SITES: u32 = 64;

/// A fault's kind, site and value.
type Stopped = (FaultKind, SiteId, i32);

fn program(functions: Vec<Function>, initial: Vec<u8>) -> Program {
    let symbols = Symbols {
        files: vec![SourceFile { name: "test.st".into(), text: String::new() }],
        sites: vec![Site { file: 0, start: 0, end: 0, bounds: None }; SITES as usize],
        ..Symbols::default()
    };
    Program { functions, initial, loop_budget: 1000, symbols }
}

fn function(body: Vec<Stmt>) -> Function {
    Function { body, ..Function::default() }
}

fn at(address: u32) -> Place {
    Place::new(Base::Static, address)
}

fn store(cell: Cell, address: u32, value: Expr) -> Stmt {
    Stmt::Assign(Target::Memory(cell, at(address)), value)
}

fn load(program: &Program) -> OwnedVm {
    program.validate().unwrap_or_else(|broken| panic!("{broken}\n{program}"));
    OwnedVm::new(takt_emit::emit(program, false).unwrap()).unwrap_or_else(|refusal| panic!("{refusal}\n{program}"))
}

fn scan(vm: &mut OwnedVm) -> Result<(), Stopped> {
    vm.scan(Clock::default()).map_err(|fault| {
        let site = vm.image().debug().unwrap().unwrap().site(&fault);
        (fault.kind, site.unwrap_or_else(|| panic!("{fault:?} has no site")), fault.value)
    })
}

/// Scans twice on the interpreter and on the reference, and gives the outcome if they agree.
fn compare(program: &Program) -> Result<(), Stopped> {
    let (mut vm, mut memory) = (load(program), program.initial.clone());
    for _ in 0..2 {
        let (actual, expected) = (scan(&mut vm), reference::scan(program, &mut memory));
        if actual != expected || (actual.is_ok() && vm.memory() != memory) {
            let address = vm.memory().iter().zip(&memory).position(|(a, b)| a != b);
            let listing: String =
                vm.image().instructions().map(|next| format!("{:04x} {next}\n", next.start)).collect();
            panic!("{program}\n{listing}\n{actual:?} should be {expected:?}; memory first differs at {address:?}");
        }
        actual?;
    }
    Ok(())
}
