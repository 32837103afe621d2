//! The registers, and the operations that move them or use an address.

use core::ops::Range;

use takt_base::{FIRST_ADDRESS, Fault, FaultKind};
use takt_bytecode::{Prologue, WINDOW};
use takt_library::routine::{self, MAX_ARGUMENTS};

use super::Loaded;
use super::bases::Bases;
use super::operand::{Bytes, Callee, FarCallee, Instance, Jump, Place, Scalar};

/// Why no next instruction runs.
#[derive(Clone, Copy)]
pub enum Halt {
    Stop,
    Fault(FaultKind),
}

pub type Flow<T = ()> = Result<T, Halt>;

/// What changes with nearly every instruction, and so is kept in the processor's registers.
#[derive(Clone, Copy)]
pub(super) struct Registers {
    /// Within an instruction it has already moved past the operands.
    pub pc: *const u8,
    pub instance: *mut u8,
    pub statics: *mut u8,
    pub acc: i32,
    pub real: f32,
}

/// The rest of the state of one scan. Its pointers are valid while the scan borrows its [`Loaded`].
pub(super) struct Context {
    /// Where to start or go on.
    pub saved: Registers,
    /// See `dispatch`.
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    pub stack_floor: usize,
    pub halt: Option<Halt>,
    code: Range<*const u8>,
    memory: *mut u8,
    /// The end of what instructions can address. The call stack starts there.
    size: u32,
    reach: u32,
    budget: i32,
    /// The next free entry of the call stack: an offset into the code, and the address of an instance.
    calls: *mut [u32; 2],
    calls_end: *mut [u32; 2],
    fault_value: i32,
    arguments: [u64; MAX_ARGUMENTS],
}

impl Context {
    #[inline(always)]
    pub fn new(Loaded { image, memory }: &mut Loaded) -> Self {
        let (settings, code, memory) = (image.settings(), image.code().as_ptr_range(), memory.as_mut_ptr());
        let at = |address: u32| memory.wrapping_add(address as usize);
        let pc = code.start.wrapping_add(image.entry() as usize);
        Self {
            saved: Registers {
                pc,
                instance: at(settings.instance),
                statics: at(settings.window + WINDOW),
                acc: 0,
                real: 0.0,
            },
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            stack_floor: 0,
            halt: None,
            code,
            memory,
            size: settings.memory,
            reach: settings.reach,
            budget: settings.loop_budget as i32,
            calls: at(settings.memory).cast(),
            calls_end: at(image.ram()).cast(),
            fault_value: 0,
            arguments: [0; MAX_ARGUMENTS],
        }
    }

    pub fn outcome(&self) -> Result<(), Fault> {
        match self.halt {
            Some(Halt::Fault(kind)) => Err(Fault { kind, at: self.offset(self.saved.pc) - 1, value: self.fault_value }),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn offset(&self, pc: *const u8) -> u32 {
        pc.addr().wrapping_sub(self.code.start.addr()) as u32
    }

    #[inline(always)]
    fn address(&self, place: *mut u8) -> u32 {
        place.addr().wrapping_sub(self.memory.addr()) as u32
    }

    pub fn holds_code(&self, start: *const u8, size: usize) -> bool {
        self.code.start <= start && start.wrapping_add(size) <= self.code.end
    }

    pub fn holds(&self, start: *mut u8, size: usize, align: usize) -> bool {
        let end = self.memory.wrapping_add(self.size as usize);
        self.memory <= start && start.wrapping_add(size) <= end && start.addr().is_multiple_of(align)
    }
}

/// A scan in progress.
pub struct Machine<'a> {
    pub acc: i32,
    pub real: f32,
    pub(super) pc: *const u8,
    pub(super) bases: Bases,
    pub(super) context: &'a mut Context,
}

const BAD_POINTER: Halt = Halt::Fault(FaultKind::BadPointer);

impl<'a> Machine<'a> {
    #[inline(always)]
    pub(super) fn resume(bases: Bases, context: &'a mut Context) -> Self {
        let Registers { pc, acc, real, .. } = context.saved;
        Self { acc, real, pc, bases, context }
    }

    #[inline(always)]
    pub(super) fn halt(self, halt: Halt) {
        self.context.saved.pc = self.pc;
        self.context.halt = Some(halt);
    }

    /// A fault that reports a value.
    #[inline(always)]
    pub fn fault<T>(&mut self, kind: FaultKind, value: i32) -> Flow<T> {
        core::hint::cold_path();
        self.context.fault_value = value;
        Err(Halt::Fault(kind))
    }

    #[inline(always)]
    pub fn tick(&mut self, passes: u32) -> Flow {
        match (self.context.budget as u32).checked_sub(passes) {
            Some(left) => self.context.budget = left as i32,
            None => return self.fault(FaultKind::Watchdog, 0),
        }
        Ok(())
    }

    /// A backward jump takes one of the loop budget.
    #[inline(always)]
    pub fn jump(&mut self, to: Jump) -> Flow {
        if to.distance() < 0 {
            self.tick(1)?;
        }
        self.pc = self.pc.wrapping_offset(to.distance());
        Ok(())
    }

    #[inline(always)]
    pub fn jump_if(&mut self, condition: bool, to: Jump) -> Flow {
        if condition { self.jump(to) } else { Ok(()) }
    }

    #[inline(always)]
    fn enter(&mut self, entry: u32, instance: *mut u8) {
        let context = &mut *self.context;
        proved!(context.calls < context.calls_end);
        // SAFETY: the call stack is aligned, and has an entry for each level of calls that the verifier found.
        unsafe { context.calls.write([context.offset(self.pc), context.address(self.bases.instance())]) };
        context.calls = context.calls.wrapping_add(1);
        self.pc = context.code.start.wrapping_add(entry as usize);
        self.bases.set_instance(instance);
    }

    #[inline(always)]
    pub fn call(&mut self, function: Callee, instance: Option<Instance>) {
        self.enter(function.entry(), instance.map_or(self.bases.instance(), Instance::start));
    }

    /// Calls on an instance that the verifier could not see.
    #[inline(always)]
    pub fn call_at(&mut self, function: FarCallee, address: i32) -> Flow {
        let prologue = self.context.code.start.wrapping_add(function.entry() as usize - Prologue::SIZE);
        proved!(self.context.holds_code(prologue, Prologue::SIZE));
        // SAFETY: a function's prologue comes just before its entry.
        let Prologue { extent, align, .. } =
            Prologue::from_bytes(unsafe { prologue.cast::<[u8; Prologue::SIZE]>().read() });
        let instance = self.bytes_at(address, extent.into())?;
        if address & (i32::from(align) - 1) != 0 {
            return Err(BAD_POINTER);
        }
        self.enter(function.entry(), instance.start);
        Ok(())
    }

    /// Only `Return` may call this, which is never in the scan's own body.
    #[inline(always)]
    pub(super) fn leave(&mut self) {
        let context = &mut *self.context;
        context.calls = context.calls.wrapping_sub(1);
        proved!(context.address(context.calls.cast()) >= context.size);
        // SAFETY: a call in this scan wrote the entry, and no instruction can address it.
        let [pc, instance] = unsafe { context.calls.read() };
        self.pc = context.code.start.wrapping_add(pc as usize);
        self.bases.set_instance(context.memory.wrapping_add(instance as usize));
    }

    #[inline(always)]
    pub fn address(&self, place: Place) -> i32 {
        self.context.address(place.start()) as i32
    }

    /// The bytes at any address. Compiled code has checked it already, so this is for the sake of safety alone.
    #[inline(always)]
    pub fn bytes_at(&self, address: i32, size: u32) -> Flow<Bytes> {
        if u64::from(address as u32) + u64::from(size) > self.context.size.into() {
            core::hint::cold_path();
            return Err(BAD_POINTER);
        }
        Ok(Bytes { start: self.context.memory.wrapping_add(address as u32 as usize), size })
    }

    /// The address `offset` past a pointer, if `size` bytes there are within the pointer's reach.
    #[inline(always)]
    pub fn follow(&self, pointer: u32, offset: u64, size: u32) -> Flow<u32> {
        let address = u64::from(pointer) + offset;
        if pointer < FIRST_ADDRESS || address.saturating_add(size.into()) > self.context.reach.into() {
            core::hint::cold_path();
            return Err(BAD_POINTER);
        }
        Ok(address as u32)
    }

    /// The value at any address, aligned or not.
    #[inline(always)]
    pub fn at<T: Scalar>(&self, address: i32) -> Flow<Unaligned<T>> {
        self.bytes_at(address, size_of::<T>() as u32).map(|bytes| Unaligned(bytes.start.cast()))
    }

    /// The value `offset` past a pointer, aligned or not.
    #[inline(always)]
    pub fn via<T: Scalar>(&self, pointer: u32, offset: u16) -> Flow<Unaligned<T>> {
        let address = self.follow(pointer, offset.into(), size_of::<T>() as u32)?;
        Ok(Unaligned(self.context.memory.wrapping_add(address as usize).cast()))
    }

    #[inline(always)]
    fn memory(&mut self) -> &mut [u8] {
        // SAFETY: the scan has the only borrow of these bytes, and operands hold no references into them.
        unsafe { core::slice::from_raw_parts_mut(self.context.memory, self.context.size as usize) }
    }

    #[inline(always)]
    pub fn step_block(&mut self, block: u16, instance: i32) {
        // Inlined, its locals would keep the handler from ending in a jump.
        #[inline(never)]
        fn step(block: u16, memory: &mut [u8], instance: u32) {
            takt_library::step(block, memory, instance);
        }
        step(block, self.memory(), instance as u32);
    }

    /// An argument of the next routine. The first also holds the result of the last.
    #[inline(always)]
    pub fn argument(&mut self, number: u8) -> &mut u64 {
        &mut self.context.arguments[usize::from(number) % MAX_ARGUMENTS]
    }

    #[inline(always)]
    pub fn call_routine(&mut self, number: u8) {
        let context = &mut *self.context;
        // SAFETY: as in `memory`.
        let memory = unsafe { core::slice::from_raw_parts_mut(context.memory, context.size as usize) };
        context.arguments[0] = routine::call(number, memory, context.reach, &context.arguments);
    }
}

/// A value that lies wholly in the memory.
#[derive(Clone, Copy)]
pub struct Unaligned<T>(*mut T);

impl<T: Scalar> Unaligned<T> {
    #[inline(always)]
    pub fn get(self) -> T {
        // SAFETY: `at` or `via` checked the bounds, and any bits are a `Scalar`.
        unsafe { self.0.read_unaligned() }
    }

    #[inline(always)]
    pub fn set(self, value: T) {
        // SAFETY: `at` or `via` checked the bounds.
        unsafe { self.0.write_unaligned(value) }
    }
}
