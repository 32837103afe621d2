//! Loads, stores and addresses of places.

use takt_bytecode::{Op, Shape, Slot};
use takt_ir::{Base, Cell, Expr, Index, Place, SiteId, Value};

use super::Emitter;
use super::integer::offset;
use super::operand::{bank, bare};
use crate::code::by_size;

/// The most direct way to a value of up to 4 bytes.
enum Access<'e> {
    Slot(Slot),
    Element { array: (Slot, Shape), index: &'e Expr, check: Option<SiteId> },
    Via { pointer: &'e Expr, offset: u16, site: SiteId },
    Computed,
}

/// An index as a small array's instructions take it.
fn shaped(index: &Index) -> Option<(Shape, &Expr)> {
    let shape = |bias: i32| {
        let (stride, last) = (index.stride.try_into().ok()?, (index.count - 1).try_into().ok()?);
        Some(Shape { low: index.low.checked_sub(bias)?.try_into().ok()?, stride, last, bias: bias.try_into().ok()? })
    };
    let value = bare(&index.value, 4);
    offset(value).and_then(|(value, amount)| Some((shape(amount)?, value))).or(shape(0).zip(Some(value)))
}

/// The choice for an unsigned byte, a signed half, an unsigned half or a word. A signed byte must then be wrapped.
fn by_load<T: Copy>(cell: Cell, choices: [T; 4]) -> T {
    choices[if cell == Cell::U16 { 2 } else { by_size(cell, [0, 1, 3]) }]
}

impl Emitter<'_> {
    fn access<'e>(&mut self, place: &'e Place, size: u32) -> Access<'e> {
        let found = match (&place.base, place.indices.as_slice()) {
            (Base::Pointer { address, site }, []) => {
                place.offset.try_into().ok().map(|offset| Access::Via { pointer: address, offset, site: *site })
            }
            (_, []) => self.near(place, size).map(Access::Slot),
            (_, [only]) => shaped(only).and_then(|(shape, index)| {
                let array = (self.near(place, shape.span() + size)?, shape);
                Some(Access::Element { array, index, check: only.check })
            }),
            _ => None,
        };
        found.unwrap_or(Access::Computed)
    }

    /// Of instructions for an index in the accumulator, a word and a half, the one to use, and its slot if it has one.
    fn by_index(&mut self, index: &Expr, [by_acc, by_word, by_half]: [Op; 3]) -> (Op, Option<Slot>) {
        match (self.idle_word(index), self.half(index)) {
            (None, None) => {
                self.value(index);
                (by_acc, None)
            }
            (None, half) => (by_half, half),
            (word, _) => (by_word, word),
        }
    }

    pub(super) fn load(&mut self, cell: Cell, place: &Place) {
        use Op::*;
        match self.access(place, cell.size()) {
            Access::Slot(slot) if self.code.holds(cell, slot) => {}
            Access::Slot(slot) => emit!(self, by_load(cell, [LoadU8, LoadI16, LoadU16, Load32]), slot),
            Access::Element { array, index, check } => {
                let forms = [
                    [GetU8, GetU8ByWord, GetU8ByHalf],
                    [GetI16, GetI16ByWord, GetI16ByHalf],
                    [GetU16, GetU16ByWord, GetU16ByHalf],
                    [Get32, Get32ByWord, Get32ByHalf],
                ];
                match self.by_index(index, by_load(cell, forms)) {
                    (op, Some(index)) => emit!(self, op, array, index),
                    (op, None) => emit!(self, op, array),
                }
                self.code.blame(check);
            }
            Access::Via { pointer, offset, site } => {
                emit!(self, by_load(cell, [LoadU8Via, LoadI16Via, LoadU16Via, Load32Via]), self.slot(pointer), offset);
                self.code.blame(site);
            }
            Access::Computed => {
                self.address(place, cell.size(), 1);
                emit!(self, by_load(cell, [LoadU8At, LoadI16At, LoadU16At, Load32At]));
            }
        }
        if cell == Cell::I8 {
            emit!(self, WrapI8);
        }
    }

    pub(super) fn assign(&mut self, cell: Cell, place: &Place, value: &Expr) {
        use Op::*;
        let size = cell.size();
        if size == 8 {
            let destination = if place.is_fixed() { self.near(place, size) } else { None };
            let source = self.wide_into(value, destination);
            return self.store_slot(size, source, place);
        }
        let value = bare(value, size);
        match self.access(place, size) {
            Access::Slot(slot) => self.assign_slot(cell, slot, value),
            Access::Element { array, index, check } => {
                let by_slot = match self.direct(index) {
                    Some((Cell::I32, word)) => Some(([Put8ByWord, Put16ByWord, Put32ByWord], PutRealByWord, word)),
                    Some((Cell::I16, half)) => Some(([Put8ByHalf, Put16ByHalf, Put32ByHalf], PutRealByHalf, half)),
                    _ => None,
                };
                if let Some((integers, real, index)) = by_slot {
                    self.value(value);
                    emit!(self, if cell == Cell::F32 { real } else { by_size(cell, integers) }, array, index);
                } else {
                    let source = self.slot_of(value, size);
                    self.value(index);
                    emit!(self, by_size(cell, [Put8, Put16, Put32]), array, source);
                }
                self.code.blame(check);
            }
            Access::Via { pointer, offset, site } if self.is_simple(pointer) => {
                self.bits(value);
                emit!(self, by_size(cell, [Store8Via, Store16Via, Store32Via]), self.slot(pointer), offset);
                self.code.blame(site);
            }
            _ => {
                let source = self.slot_of(value, size);
                self.store_slot(size, source, place);
            }
        }
    }

    /// Computes the bits of a value of up to 32 in the integer accumulator.
    pub(super) fn bits(&mut self, value: &Expr) {
        self.value(value);
        if bank(value) == Cell::F32 {
            emit!(self, Op::RealBits);
        }
    }

    fn assign_slot(&mut self, cell: Cell, to: Slot, value: &Expr) {
        let (size, in_run) = (cell.size(), self.code.continues_run(cell.size(), to));
        match (value.constant(), self.direct(value)) {
            (Some(constant), _) => match (size, i8::try_from(constant.bits as i32)) {
                (1, _) if !in_run => emit!(self, Op::Set8, constant.bits as u8, to),
                (2, _) => emit!(self, Op::Set16, constant.bits as u16, to),
                (4, Ok(small)) if !in_run => emit!(self, Op::SetSmall, i32::from(small), to),
                _ => {
                    let from = self.constant(constant);
                    self.code.copy(size, from, to);
                }
            },
            (_, Some((own, from))) if own.size() >= size && !self.code.holds(own, from) => {
                self.code.copy(size, from, to)
            }
            (_, Some((own, from))) if let (4, Some(op)) = (size, Self::widening(own)) => emit!(self, op, from, to),
            _ if let (Cell::I32, Expr::Unary(takt_ir::Unary::Wrap(Cell::I16), sum)) = (cell, value)
                && let Some((term, amount)) = offset(sum)
                && let Some((Cell::I32, word)) = self.direct(term) =>
            {
                emit!(self, Op::AddIntImmTo, word, amount, to);
                self.code.now_holds(cell, to);
            }
            _ => {
                self.value(value);
                self.code.store(cell, to);
            }
        }
    }

    /// Stores 1, 2, 4 or 8 bytes from a slot.
    pub(super) fn store_slot(&mut self, size: u32, source: Slot, place: &Place) {
        if place.is_fixed()
            && let Some(to) = self.near(place, size)
        {
            return self.code.copy(size, source, to);
        }
        self.address(place, size, 1);
        match size {
            1 => emit!(self, Op::Store8At, source),
            2 => emit!(self, Op::Store16At, source),
            4 => emit!(self, Op::Store32At, source),
            _ => emit!(self, Op::Store64At, source),
        }
    }

    /// Computes the address of a place, checked for the use of `size` bytes with this alignment.
    pub(super) fn address(&mut self, place: &Place, size: u32, align: u32) {
        self.scoped(|this| {
            let Base::Pointer { address, site } = &place.base else { return this.address_within(place) };
            let pointer = this.slot(address);
            let rest = match place.indices.split_first() {
                Some((first, rest)) if let Some((shape, index)) = shaped(first) => {
                    this.value(index);
                    emit!(this, Op::Scale, shape);
                    this.code.blame(first.check);
                    rest
                }
                _ => {
                    emit!(this, Op::Const8, 0);
                    &place.indices
                }
            };
            rest.iter().for_each(|index| this.add_index(index));
            match (u16::try_from(place.offset), u8::try_from(size), align) {
                (Ok(offset), Ok(size), 1) => emit!(this, Op::Follow, pointer, offset, size),
                _ => emit!(this, Op::FollowWide, pointer, place.offset, size, align),
            }
            this.code.blame(*site);
        })
    }

    fn address_within(&mut self, place: &Place) {
        let mut indices = place.indices.as_slice();
        match (self.near(place, 0), self.frame.address(place)) {
            (Some(array), _) if let Some((shape, index)) = indices.first().and_then(shaped) => {
                match self.by_index(index, [Op::Element, Op::ElementByWord, Op::ElementByHalf]) {
                    (op, Some(index)) => emit!(self, op, array, shape, index),
                    (op, None) => emit!(self, op, array, shape),
                }
                self.code.blame(indices[0].check);
                indices = &indices[1..];
            }
            (Some(slot), _) => emit!(self, Op::Address, slot),
            (None, Some(address)) => emit!(self, Op::Const32, address),
            (None, None) => {
                emit!(self, Op::Address, Slot::new(false, 0));
                emit!(self, Op::Add, self.constant(Value::i32(place.offset as i32)));
            }
        }
        indices.iter().for_each(|index| self.add_index(index));
    }

    /// Adds the offset of an element to the address in the accumulator.
    fn add_index(&mut self, index: &Index) {
        self.scoped(|this| {
            match shaped(index) {
                Some((shape, value)) if let Some(half) = this.half(value) => emit!(this, Op::IndexByHalf, shape, half),
                Some((shape, value)) if this.is_simple(value) => emit!(this, Op::IndexByWord, shape, this.slot(value)),
                Some((shape, value)) => {
                    let address = this.spill(Cell::I32);
                    this.value(value);
                    emit!(this, Op::Scale, shape);
                    this.code.blame(index.check);
                    return emit!(this, Op::Add, address);
                }
                None => {
                    let address = (!this.is_simple(&index.value)).then(|| this.spill(Cell::I32));
                    let value = this.slot(&index.value);
                    address.into_iter().for_each(|address| emit!(this, Op::Load32, address));
                    emit!(this, Op::IndexWide, index.low, index.count - 1, index.stride, value);
                }
            }
            this.code.blame(index.check);
        })
    }
}
