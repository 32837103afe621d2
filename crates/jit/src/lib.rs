//! Compiles IR to native code with Cranelift, for the whole scan. Only library blocks, routines and real functions
//! are calls back into Rust. It depends on the IR and the library, and on no part of the front end.

mod compile;
mod conduct;
mod layout;
mod native;
mod translate;

use takt_base::{Clock, Engine, Fault};
use takt_ir::Program;

/// A program as native code, with its memory.
pub struct Jit(native::Machine);

/// Why a program could not be turned into native code.
#[derive(Debug)]
pub struct JitError(String);

impl Jit {
    /// The machine code trusts the IR's static rules, so `program` must come from lowering or the optimiser.
    pub fn compile(program: &Program) -> Result<Self, JitError> {
        let layout = layout::Layout::of(program)?;
        let memory = native::Memory::new(program, &layout);
        let code = compile::compile(program, &layout, memory.addresses())?;
        Ok(Self(native::Machine::new(code, memory, program.loop_budget)))
    }
}

impl Engine for Jit {
    #[inline]
    fn memory(&self) -> &[u8] {
        self.0.data()
    }

    #[inline]
    fn memory_mut(&mut self) -> &mut [u8] {
        self.0.data_mut()
    }

    /// A fault's `at` is the number of its site.
    #[inline]
    fn scan(&mut self, clock: Clock) -> Result<(), Fault> {
        clock.write_to(self.0.data_mut());
        self.0.scan()
    }
}

impl JitError {
    fn new(cause: impl std::fmt::Display) -> Self {
        Self(cause.to_string())
    }
}

impl std::fmt::Display for JitError {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "cannot compile to native code: {}", self.0)
    }
}

impl std::error::Error for JitError {}
