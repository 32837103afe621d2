//! Operands as instructions use them: a type for each of `takt_bytecode::Kind`, under the same name.

use core::marker::PhantomData;

use takt_base::{FaultKind, math};
pub use takt_bytecode::Relations;

use super::bases::Bases;
use super::{Flow, Machine};

/// Plain numbers, for which any bits are valid.
pub trait Scalar: bytemuck::Pod {}
impl<T: bytemuck::Pod> Scalar for T {}

pub(super) trait Fetch {
    /// Reads an operand and moves past it.
    ///
    /// # Safety
    /// The program counter must be at an operand of this kind, and the result must not outlive the instruction.
    unsafe fn fetch(machine: &mut Machine) -> Self;
}

impl Machine<'_> {
    /// # Safety
    /// The code must have a `T` at the program counter.
    #[inline(always)]
    pub(super) unsafe fn next<T: Scalar>(&mut self) -> T {
        // SAFETY: by the caller's promise.
        unsafe { self.pass() }.read()
    }

    /// # Safety
    /// As for `next`.
    #[inline(always)]
    unsafe fn pass<T>(&mut self) -> Stored<T> {
        Stored(self.skip(size_of::<T>()).cast())
    }

    #[inline(always)]
    fn slot(&self, stored: Stored<i16>) -> Slot {
        Slot { stored, bases: self.bases }
    }

    /// The first of `count` values, of which the verifier has checked all.
    #[inline(always)]
    fn cell<T>(&self, stored: Stored<i16>, count: usize) -> Cell<T> {
        proved!(self.context.holds(self.slot(stored).locate(), count * size_of::<T>(), size_of::<T>()));
        Cell(self.slot(stored), PhantomData)
    }

    /// Moves past this many bytes, and gives its start.
    #[inline(always)]
    fn skip(&mut self, size: usize) -> *const u8 {
        proved!(self.context.holds_code(self.pc, size));
        let start = self.pc;
        self.pc = start.wrapping_add(size);
        start
    }

    /// The offset of an element, or the fault for an index that is out of bounds.
    #[inline(always)]
    pub fn scale(&mut self, Shape(stored): Shape, index: i32) -> Flow<u32> {
        let position = index.wrapping_sub(stored.part::<i8, 0>().into()) as u32;
        if position > stored.part::<u16, 2>().into() {
            return self.fault(FaultKind::IndexOutOfBounds, index.wrapping_add(stored.part::<i8, 4>().into()));
        }
        Ok(position * u32::from(stored.part::<u8, 1>()))
    }

    #[inline(always)]
    pub fn element<T>(&mut self, array: Array<T>, index: i32) -> Flow<Element<T>> {
        let offset = self.scale(array.shape, index)?;
        let element = array.first.locate().wrapping_byte_add(offset as usize);
        proved!(self.context.holds(element.cast(), size_of::<T>(), size_of::<T>()));
        Ok(Element(element))
    }

    #[inline(always)]
    pub fn gather<T: Scalar>(&mut self, run: Run<T>) {
        let (mut source, mut destination) = (run.sources, run.first.locate());
        while source < run.end {
            Element(destination).set(self.cell(Stored(source), 1).get());
            (source, destination) = (source.wrapping_add(1), destination.wrapping_add(1));
        }
    }
}

/// A part of an instruction, left in the code until it is needed: reading all at once would run out of registers.
#[derive(Clone, Copy)]
struct Stored<T>(*const T);

impl<T: Scalar> Stored<T> {
    #[inline(always)]
    fn part<Part: Scalar, const OFFSET: usize>(self) -> Part {
        const { assert!(OFFSET + size_of::<Part>() <= size_of::<T>()) };
        // SAFETY: the `T` lies in the code.
        unsafe { self.0.byte_add(OFFSET).cast::<Part>().read_unaligned() }
    }

    #[inline(always)]
    fn read(self) -> T {
        self.part::<T, 0>()
    }
}

#[derive(Clone, Copy)]
struct Slot {
    stored: Stored<i16>,
    bases: Bases,
}

impl Slot {
    #[inline(always)]
    fn locate(self) -> *mut u8 {
        let slot = self.stored.read();
        self.bases.of(slot).wrapping_offset(slot.into())
    }
}

/// Implements [`Fetch`] from the parts that an operand is stored as.
macro_rules! fetch {
    ($($(<$generic:ident>)? for $ty:ty: |$machine:pat_param $(, $part:ident: $stored:ty)+| $value:expr;)*) => {$(
        impl $(<$generic>)? Fetch for $ty {
            #[inline(always)]
            unsafe fn fetch(machine: &mut Machine) -> Self {
                // SAFETY: these parts make up an operand of this kind.
                $(let $part: Stored<$stored> = unsafe { machine.pass() };)+
                let $machine = machine;
                $value
            }
        }
    )*};
}

fetch! {
    for u8: |_, number: u8| number.read();
    for i8: |_, number: i8| number.read();
    for u16: |_, number: u16| number.read();
    for i16: |_, number: i16| number.read();
    for u32: |_, number: u32| number.read();
    for i32: |_, number: i32| number.read();
    for Relations: |_, bits: u8| Self(bits.read());
    for Shape: |_, shape: [u8; 5]| Self(shape);
    for Fault: |_, number: u8| Self::ALL.get(usize::from(number.read())).copied().unwrap_or(Self::OutOfRange);
    for Math: |_, number: u8| Self::ALL.get(usize::from(number.read())).copied().unwrap_or(Self::Sqrt);
    for Jump: |_, distance: i16| Self(distance.read().into());
    for FarJump: |_, distance: i32| Self(Jump(distance.read() as isize));
    for Callee: |_, entry: u16| Self(entry.read().into(), PhantomData);
    for FarCallee: |_, entry: u32| Self(entry.read(), PhantomData);
    for Place: |m, slot: i16| Self(m.slot(slot).locate());
    for Instance: |m, slot: i16| Self(m.slot(slot).locate());
    <T> for Cell<T>: |m, slot: i16| m.cell(slot, 1);
    for Bytes: |m, slot: i16, size: u8| Self { start: m.cell(slot, size.read().into()).locate(), size: size.read().into() };
    <T> for Array<T>: |m, slot: i16, shape: [u8; 5]| Self { first: m.cell(slot, 1), shape: Shape(shape) };
    <T> for Run<T>: |m, slot: i16, count: u8| {
        let count = usize::from(count.read());
        Self { first: m.cell(slot, count), sources: m.skip(2 * count).cast(), end: m.pc.cast() }
    };
    for Table: |m, count: u8| Self { count: count.read().into(), distances: m.skip(2 * usize::from(count.read())).cast() };
    for Data: |m, count: u8| Self { start: m.skip(count.read().into()), size: count.read().into() };
}

pub type U8 = u8;
pub type I8 = i8;
pub type U16 = u16;
pub type I16 = i16;
pub type U32 = u32;
pub type I32 = i32;
pub type Block = u16;
pub type Routine = u8;
pub type Fault = FaultKind;
pub type Math = math::Function;
pub type Byte = Cell<u8>;
pub type Half = Cell<i16>;
pub type Word = Cell<i32>;
pub type Long = Cell<i64>;
pub type Span = Bytes;
pub type Array8 = Array<u8>;
pub type Array16 = Array<i16>;
pub type Array32 = Array<i32>;
pub type Run8 = Run<u8>;
pub type Run32 = Run<i32>;
pub type Callee = Entry<u16>;
pub type FarCallee = Entry<u32>;

/// A slot that holds a `T`.
#[derive(Clone, Copy)]
pub struct Cell<T>(Slot, PhantomData<T>);

impl<T> Cell<T> {
    #[inline(always)]
    fn locate(self) -> *mut T {
        self.0.locate().cast()
    }
}

impl<T: Scalar> Cell<T> {
    #[inline(always)]
    pub fn get(self) -> T {
        Element(self.locate()).get()
    }

    #[inline(always)]
    pub fn set(self, value: T) {
        Element(self.locate()).set(value);
    }
}

/// An aligned value in the memory.
#[derive(Clone, Copy)]
pub struct Element<T>(*mut T);

impl<T: Scalar> Element<T> {
    #[inline(always)]
    pub fn get(self) -> T {
        // SAFETY: the verifier checked the bounds and the alignment, and any bits are a `Scalar`.
        unsafe { self.0.read() }
    }

    #[inline(always)]
    pub fn set(self, value: T) {
        // SAFETY: the verifier checked the bounds and the alignment.
        unsafe { self.0.write(value) }
    }
}

/// As `takt_bytecode::Shape` is stored.
#[derive(Clone, Copy)]
pub struct Shape(Stored<[u8; 5]>);

#[derive(Clone, Copy)]
pub struct Array<T> {
    first: Cell<T>,
    shape: Shape,
}

#[derive(Clone, Copy)]
pub struct Run<T> {
    first: Cell<T>,
    sources: *const i16,
    end: *const i16,
}

/// Some bytes in the memory.
#[derive(Clone, Copy)]
pub struct Bytes {
    pub(super) start: *mut u8,
    pub(super) size: u32,
}

impl Bytes {
    #[inline(always)]
    pub fn size(self) -> u32 {
        self.size
    }

    /// Copies as many bytes as both have. They may overlap.
    #[inline(always)]
    pub fn copy_from(self, from: Self) {
        // SAFETY: both lie in the memory.
        unsafe { self.start.copy_from(from.start, self.size.min(from.size) as usize) }
    }

    #[inline(always)]
    pub fn write(self, data: Data) {
        // SAFETY: these lie in the memory, and the data in the code.
        unsafe { self.start.copy_from(data.start, self.size.min(data.size) as usize) }
    }

    #[inline(always)]
    pub fn clear(self) {
        // SAFETY: these lie in the memory.
        unsafe { self.start.write_bytes(0, self.size as usize) }
    }
}

/// Some bytes in the code.
#[derive(Clone, Copy)]
pub struct Data {
    start: *const u8,
    size: u32,
}

impl Data {
    #[inline(always)]
    pub fn size(self) -> u32 {
        self.size
    }
}

#[derive(Clone, Copy)]
pub struct Table {
    count: u32,
    distances: *const u16,
}

impl Table {
    #[inline(always)]
    pub fn get(self, entry: u32) -> Option<Jump> {
        // SAFETY: the list has `count` entries.
        (entry < self.count).then(|| Jump(unsafe { self.distances.add(entry as usize).read_unaligned() } as isize))
    }
}

/// Defines an operand that is one value, which only this module can make.
macro_rules! sealed {
    ($($(#[$doc:meta])* $name:ident.$get:ident: $ty:ty;)*) => {$(
        $(#[$doc])*
        pub struct $name($ty);

        impl $name {
            #[inline(always)]
            pub fn $get(self) -> $ty {
                self.0
            }
        }
    )*};
}

sealed! {
    /// From the end of this instruction to the start of another.
    #[derive(Clone, Copy)]
    Jump.distance: isize;
    FarJump.near: Jump;
    /// Anywhere at all.
    Place.start: *mut u8;
    /// Suits the function that this instruction calls.
    Instance.start: *mut u8;
}

/// The offset of a function's body, stored as a `T`.
#[derive(Clone, Copy)]
pub struct Entry<T>(u32, PhantomData<T>);

impl<T> Entry<T> {
    #[inline(always)]
    pub(super) fn entry(self) -> u32 {
        self.0
    }
}
