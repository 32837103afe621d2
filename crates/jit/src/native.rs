//! The boundary between Rust and generated code: the memory that both use, the call into a scan, and the calls back.
#![allow(unsafe_code)]

use std::mem::ManuallyDrop;
use std::ptr::NonNull;

use cranelift_jit::JITModule;
use takt_base::{Fault, FaultKind, math};
use takt_ir::Program;

use crate::layout::Layout;

/// What generated code and the host tell each other.
#[repr(C)]
pub struct Context {
    /// What is left of the loop budget.
    pub fuel: i32,
    pub fault_value: i32,
    pub fault_kind: u32,
    pub fault_site: u32,
    /// The arguments of the routine being called.
    pub arguments: [u64; Self::MOST_ARGUMENTS],
    /// Laid out as a `takt_library::Memory`, so its address can be passed to a block's step.
    pub memory: NonNull<[u8]>,
    reach: u32,
    constants: Vec<Vec<u8>>,
}

impl Context {
    pub const MOST_ARGUMENTS: usize = 16;
}

/// Where a [`Memory`] lies, for generated code to have built in.
#[derive(Clone, Copy)]
pub struct Addresses {
    pub context: usize,
    pub memory: usize,
}

/// Owns a context and the program's memory through raw pointers, since generated code holds their addresses too.
pub struct Memory(NonNull<Context>);

impl Memory {
    pub fn new(program: &Program, layout: &Layout) -> Self {
        let words = vec![0u64; (layout.size as usize).div_ceil(8)].into_boxed_slice();
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(Box::leak(words));
        bytes[..program.initial.len()].copy_from_slice(&program.initial);
        let context = Context {
            fuel: 0,
            fault_kind: 0,
            fault_site: 0,
            fault_value: 0,
            arguments: [0; Context::MOST_ARGUMENTS],
            memory: NonNull::from(bytes),
            reach: program.reach(),
            constants: layout.constants.iter().map(|bytes| bytes.to_vec()).collect(),
        };
        Self(NonNull::from(Box::leak(Box::new(context))))
    }

    pub fn addresses(&self) -> Addresses {
        Addresses {
            context: self.0.expose_provenance().get(),
            memory: self.context().memory.cast::<u8>().expose_provenance().get(),
        }
    }

    #[inline]
    fn context(&self) -> &Context {
        // SAFETY: `self` owns the context, and generated code runs only under `&mut Machine`.
        unsafe { self.0.as_ref() }
    }

    #[inline]
    fn context_mut(&mut self) -> &mut Context {
        // SAFETY: as in `context`, and the borrow is exclusive.
        unsafe { self.0.as_mut() }
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        // SAFETY: both came from `Box::leak` in `new`, the memory as words, and no generated code is running.
        unsafe {
            let bytes = Box::from_raw(self.0.as_ptr()).memory;
            drop(Box::from_raw(NonNull::slice_from_raw_parts(bytes.cast::<u64>(), bytes.len() / 8).as_ptr()));
        }
    }
}

impl Context {
    #[inline]
    fn bytes(&self) -> &[u8] {
        // SAFETY: the memory lives as long as its context, which is borrowed.
        unsafe { self.memory.as_ref() }
    }

    #[inline]
    fn bytes_mut(&mut self) -> &mut [u8] {
        // SAFETY: the memory lives as long as its context, which is borrowed exclusively.
        unsafe { self.memory.as_mut() }
    }
}

/// Finished machine code.
pub struct Code {
    module: ManuallyDrop<JITModule>,
    /// A C function of no arguments that runs a scan and returns 1 if it faulted, else 0.
    entry: *const u8,
}

impl Code {
    pub fn new(module: JITModule, entry: *const u8) -> Self {
        Self { module: ManuallyDrop::new(module), entry }
    }
}

impl Drop for Code {
    fn drop(&mut self) {
        // SAFETY: the module is taken once, and `entry`, the only pointer into it, goes with it.
        unsafe { ManuallyDrop::take(&mut self.module).free_memory() }
    }
}

/// Code, with the memory that it was compiled for.
pub struct Machine {
    code: Code,
    memory: Memory,
    loop_budget: i32,
}

// SAFETY: a machine owns all that its pointers lead to, and none of it is tied to a thread.
unsafe impl Send for Machine {}

impl Machine {
    pub fn new(code: Code, memory: Memory, loop_budget: u32) -> Self {
        Self { code, memory, loop_budget: i32::try_from(loop_budget).unwrap_or(i32::MAX) }
    }

    #[inline]
    pub fn data(&self) -> &[u8] {
        let context = self.memory.context();
        &context.bytes()[..context.reach as usize]
    }

    #[inline]
    pub fn data_mut(&mut self) -> &mut [u8] {
        let context = self.memory.context_mut();
        let reach = context.reach as usize;
        &mut context.bytes_mut()[..reach]
    }

    #[inline]
    pub fn scan(&mut self) -> Result<(), Fault> {
        self.memory.context_mut().fuel = self.loop_budget;
        // SAFETY: `entry` has this signature. It touches only `self.memory`, to which no reference is alive: every
        // address is either checked by the code or in range by the rules of the IR.
        let faulted = unsafe { std::mem::transmute::<*const u8, extern "C" fn() -> u32>(self.code.entry)() };
        if faulted == 0 {
            return Ok(());
        }
        let context = self.memory.context();
        Err(Fault {
            kind: FaultKind::ALL[context.fault_kind as usize],
            at: context.fault_site,
            value: context.fault_value,
        })
    }
}

/// Generated code passes its own context, and makes no use of it or of the memory until the call returns.
pub extern "C" fn call_routine(context: &mut Context, routine: u32, count: u32) -> u64 {
    let (arguments, reach) = (context.arguments, context.reach);
    takt_library::routine::call(routine as u8, context.bytes_mut(), reach, &arguments[..count as usize])
}

pub extern "C" fn copy(context: &mut Context, to: u32, from: u32, size: u32) {
    context.bytes_mut().copy_within(from as usize..(from + size) as usize, to as usize);
}

/// Writes the constant with this number, then zeros up to `size`.
pub extern "C" fn fill(context: &mut Context, to: u32, size: u32, constant: u32) {
    let constants = std::mem::take(&mut context.constants);
    let bytes = &constants[constant as usize];
    let (given, rest) = context.bytes_mut()[to as usize..][..size as usize].split_at_mut(bytes.len());
    given.copy_from_slice(bytes);
    rest.fill(0);
    context.constants = constants;
}

pub extern "C" fn function_f32(function: u32, x: f32) -> f32 {
    math::Function::ALL[function as usize].of_f32(x)
}

pub extern "C" fn function_f64(function: u32, x: f64) -> f64 {
    math::Function::ALL[function as usize].of_f64(x)
}

pub extern "C" fn power_f32(x: f32, y: f32) -> f32 {
    math::powf(x, y)
}

pub extern "C" fn power_f64(x: f64, y: f64) -> f64 {
    math::pow(x, y)
}

pub extern "C" fn atan2_f32(y: f32, x: f32) -> f32 {
    math::atan2f(y, x)
}

pub extern "C" fn atan2_f64(y: f64, x: f64) -> f64 {
    math::atan2(y, x)
}
