//! Addresses, with their checks, and the loads, stores and copies that use them.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData, Value, types};
use takt_base::{FIRST_ADDRESS, FaultKind};
use takt_ir::{Base, Cell, Expr, Index, Place, SiteId};

use super::reuse::Computed;
use super::{Translator, native_type};
use crate::native;

/// Copies and fills up to this size are written out; longer ones are calls.
const INLINE_BYTES: u32 = 96;
/// Cannot trap, may be unaligned.
const ACCESS: MemFlagsData = MemFlagsData::new().with_notrap();

/// An address in the host's memory, in the form that an instruction takes.
#[derive(Clone, Copy)]
pub(super) struct Address {
    pub base: Value,
    pub offset: i32,
}

/// Moves that cover `size` bytes exactly, widest first.
fn pieces(size: u32, widest: ir::Type) -> impl Iterator<Item = (i32, ir::Type)> {
    let mut done = 0;
    std::iter::from_fn(move || {
        let ty =
            [widest, types::I64, types::I32, types::I16, types::I8].into_iter().find(|ty| ty.bytes() <= size - done)?;
        done += ty.bytes();
        Some(((done - ty.bytes()) as i32, ty))
    })
}

impl Translator<'_> {
    pub(super) fn memory_start(&mut self) -> Value {
        self.memory.unwrap_or_else(|| self.int(types::I64, self.shared.addresses.memory as i64))
    }

    pub(super) fn at(&mut self, address: u32) -> Address {
        Address { base: self.memory_start(), offset: address as i32 }
    }

    /// Evaluates and checks a place at which `size` bytes are used.
    pub(super) fn address(&mut self, place: &Place, size: u32) -> Address {
        let (base, start) = match &place.base {
            Base::Static => (self.memory_start(), 0),
            Base::Instance => (self.instance.expect("only a block's body refers to its instance"), 0),
            Base::Buffer(buffer) => (self.memory_start(), self.shared.layout.buffer(self.id, *buffer)),
            Base::Pointer { address, site } => return self.follow(address, *site, place, size),
        };
        let (base, offset) = self.element(base, &place.indices);
        Address { base, offset: (offset + i64::from(start) + i64::from(place.offset)) as i32 }
    }

    /// Checks the indices and adds their distance to `base`, in part as a constant.
    fn element(&mut self, mut base: Value, indices: &[Index]) -> (Value, i64) {
        let mut offset = 0;
        for index in indices {
            let value = self.value(&index.value);
            let from_low = self.add_constant(value, -i64::from(index.low));
            if let Some(site) = index.check {
                let outside =
                    self.builder.ins().icmp_imm_u(IntCC::UnsignedGreaterThanOrEqual, from_low, i64::from(index.count));
                self.fault_if(outside, FaultKind::IndexOutOfBounds, site, Some(value));
            }
            // Taking the lower bound off the offset keeps a subtraction out of the address.
            let (bias, stride) = (i64::from(index.low) * i64::from(index.stride), index.stride);
            let biased = index.low >= 0 && bias - offset < 1 << 24;
            let position = if biased { value } else { from_low };
            offset -= if biased { bias } else { 0 };
            let computed = Computed::Element { base, position, stride };
            base = self.reuse.find(computed).unwrap_or_else(|| {
                let wide = self.builder.ins().uextend(types::I64, position);
                let scaled = self.multiply_by(wide, stride.into());
                let element = self.builder.ins().iadd(base, scaled);
                self.reuse.keep(computed, element)
            });
        }
        (base, offset)
    }

    pub(super) fn add_constant(&mut self, value: Value, constant: i64) -> Value {
        if constant == 0 {
            return value;
        }
        let constant = self.int(self.type_of(value), constant);
        self.builder.ins().iadd(value, constant)
    }

    fn follow(&mut self, pointer: &Expr, site: SiteId, place: &Place, size: u32) -> Address {
        let pointer = self.value(pointer);
        let (first, reach) = (i64::from(FIRST_ADDRESS), i64::from(self.shared.program.reach()));
        let room = u64::from(place.offset) + u64::from(size);
        let last = reach - room as i64;
        let checked = self.reuse.find(Computed::Pointer { pointer, room });
        let start = checked.or_else(|| self.reuse.find(Computed::Pointer { pointer, room: 0 })).unwrap_or_else(|| {
            let (memory, wide) = (self.memory_start(), self.builder.ins().uextend(types::I64, pointer));
            self.builder.ins().iadd(memory, wide)
        });
        let (base, offset) = self.element(start, &place.indices);
        if last < first {
            let always = self.int(types::I8, 1);
            self.fault_if(always, FaultKind::BadPointer, site, None);
            return Address { base, offset: 0 };
        }
        if checked.is_none() {
            let from_first = self.add_constant(pointer, -first);
            let outside = self.builder.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, from_first, last - first);
            self.fault_if(outside, FaultKind::BadPointer, site, None);
            self.reuse.keep(Computed::Pointer { pointer, room }, start);
        }
        if !place.indices.is_empty() {
            let memory = self.memory_start();
            let reached = self.builder.ins().isub(base, memory);
            let beyond = self.builder.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, reached, last - offset);
            self.fault_if(beyond, FaultKind::BadPointer, site, None);
        }
        Address { base, offset: (offset + i64::from(place.offset)) as i32 }
    }

    /// The host's address of an instance, checked for alignment where a pointer leads to it.
    pub(super) fn instance_address(&mut self, place: &Place, size: u32, align: u32) -> Value {
        let Address { base, offset } = self.address(place, size);
        let address = self.add_constant(base, offset.into());
        if let Base::Pointer { site, .. } = place.base {
            let misaligned = self.builder.ins().band_imm_u(address, i64::from(align - 1));
            self.fault_if(misaligned, FaultKind::BadPointer, site, None);
        }
        address
    }

    /// The address as the program knows it.
    pub(super) fn program_address(&mut self, Address { base, offset }: Address) -> Value {
        let memory = self.memory_start();
        let distance = self.builder.ins().isub(base, memory);
        let distance = self.builder.ins().ireduce(types::I32, distance);
        self.add_constant(distance, offset.into())
    }

    pub(super) fn load(&mut self, cell: Cell, place: &Place) -> Value {
        let Address { base, offset } = self.address(place, cell.size());
        let ins = self.builder.ins();
        match cell {
            Cell::I8 => ins.sload8(types::I32, ACCESS, base, offset),
            Cell::U8 => ins.uload8(types::I32, ACCESS, base, offset),
            Cell::I16 => ins.sload16(types::I32, ACCESS, base, offset),
            Cell::U16 => ins.uload16(types::I32, ACCESS, base, offset),
            _ => ins.load(native_type(cell.ty()), ACCESS, base, offset),
        }
    }

    pub(super) fn store(&mut self, cell: Cell, place: &Place, value: Value) {
        let Address { base, offset } = self.address(place, cell.size());
        let ins = self.builder.ins();
        match cell {
            Cell::I8 | Cell::U8 => ins.istore8(ACCESS, value, base, offset),
            Cell::I16 | Cell::U16 => ins.istore16(ACCESS, value, base, offset),
            _ => ins.store(ACCESS, value, base, offset),
        };
    }

    pub(super) fn copy(&mut self, to: Address, from: Address, size: u32) {
        if size > INLINE_BYTES {
            let arguments = [
                self.context(),
                self.program_address(to),
                self.program_address(from),
                self.int(types::I32, size.into()),
            ];
            self.call_host(native::copy as *const (), &arguments, None);
            return;
        }
        let load = |(at, ty)| (at, self.builder.ins().load(ty, ACCESS, from.base, from.offset + at));
        let loaded: Vec<(i32, Value)> = pieces(size, types::I8X16).map(load).collect();
        for (at, value) in loaded {
            self.builder.ins().store(ACCESS, value, to.base, to.offset + at);
        }
    }

    pub(super) fn fill(&mut self, to: &Place, bytes: &[u8], size: u32) {
        let to = self.address(to, size);
        if size > INLINE_BYTES {
            let constant = self.shared.layout.constants.get_index_of(bytes).expect("the layout lists every fill");
            let arguments = [
                self.context(),
                self.program_address(to),
                self.int(types::I32, size.into()),
                self.int(types::I32, constant as i64),
            ];
            self.call_host(native::fill as *const (), &arguments, None);
            return;
        }
        for (at, ty) in pieces(size, types::I64) {
            let word = std::array::from_fn(|n| bytes.get(at as usize + n).copied().unwrap_or(0));
            let value = self.int(ty, i64::from_le_bytes(word));
            self.builder.ins().store(ACCESS, value, to.base, to.offset + at);
        }
    }
}
