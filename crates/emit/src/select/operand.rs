//! Gets values to where instructions take them: slots, constants, temporaries and the accumulators.

use takt_bytecode::{Op, Slot, WINDOW};
use takt_ir::{Base, Binary, Cell, Expr, Local, Place, Type, Unary, Value};

use super::Emitter;

/// The forms that an operator of two 32-bit operands has.
#[derive(Clone, Copy)]
pub struct Forms {
    /// With the left operand in the accumulator.
    pub left: Op,
    /// With the right one there.
    pub right: Option<Op>,
    pub slots: Option<Op>,
}

impl Forms {
    pub fn new(left: Op, right: Option<Op>, slots: Option<Op>) -> Self {
        Self { left, right, slots }
    }

    pub fn commuting(op: Op, slots: Option<Op>) -> Self {
        Self::new(op, Some(op), slots)
    }

    pub fn only(left: Op) -> Self {
        Self::new(left, None, None)
    }
}

/// Where two operands are.
pub enum Pair {
    AccAnd(Slot),
    AndAcc(Slot),
    Slots(Slot, Slot),
}

pub fn integer(value: &Expr) -> Option<i32> {
    value.constant().filter(|value| !value.ty.is_real()).map(|value| value.bits as i32)
}

/// The least and greatest that an `I32` or a `Bool` can be, as far as a look at its top few operations shows.
pub fn bounds(value: &Expr) -> (i32, i32) {
    bounds_within(value, 4)
}

fn bounds_within(value: &Expr, depth: u32) -> (i32, i32) {
    const ANY: (i32, i32) = (i32::MIN, i32::MAX);
    let of_cell = |cell: Cell| if cell == Cell::Bool { (0, 1) } else { cell.narrow_bounds().unwrap_or(ANY) };
    match value {
        Expr::Const(value) => (value.bits as i32, value.bits as i32),
        Expr::Local(local) => of_cell(local.ty.cell()),
        Expr::Load(cell, _) | Expr::Unary(Unary::Wrap(cell), _) => of_cell(*cell),
        Expr::Unary(Unary::Convert { .. }, from) if from.ty() == Type::Bool => (0, 1),
        Expr::Binary(op, operands) if depth > 0 => {
            let [(low, high), (right_low, right_high)] = [0, 1].map(|side| bounds_within(&operands[side], depth - 1));
            match op {
                Binary::And if right_low >= 0 => (0, right_high),
                Binary::And | Binary::ShiftRight { .. } if low >= 0 => (0, high),
                Binary::Or | Binary::Xor if low >= 0 && right_low >= 0 => {
                    (0, u32::MAX.unbounded_shr((high | right_high).leading_zeros()) as i32)
                }
                Binary::Remainder { signed: true } if right_low > 0 => {
                    (if low < 0 { 1 - right_high } else { 0 }, right_high - 1)
                }
                _ => ANY,
            }
        }
        _ => ANY,
    }
}

/// The value without the operations around it that change none of the low `size` bytes of the accumulator.
pub fn bare(mut value: &Expr, size: u32) -> &Expr {
    loop {
        value = match value {
            Expr::Unary(Unary::Convert { to: Type::I32, .. }, inner) if inner.ty() == Type::Bool => inner,
            Expr::Unary(Unary::Wrap(cell), inner) => {
                let ((low, high), (least, most)) = (bounds(inner), bounds(value));
                if cell.size() < size && (low < least || high > most) {
                    return value;
                }
                inner
            }
            _ => return value,
        };
    }
}

/// The cell that says which accumulator has this value.
pub fn bank(value: &Expr) -> Cell {
    if value.ty() == Type::F32 { Cell::F32 } else { Cell::I32 }
}

impl Emitter<'_> {
    /// Frees the temporaries that `work` takes.
    pub(super) fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.temporaries;
        let result = work(self);
        self.temporaries = before;
        result
    }

    pub(super) fn temporary(&mut self) -> Slot {
        self.temporaries += 1;
        self.spare.temporary(self.temporaries - 1)
    }

    /// Saves an accumulator in a new temporary.
    pub(super) fn spill(&mut self, cell: Cell) -> Slot {
        let slot = self.temporary();
        self.code.store(cell, slot);
        slot
    }

    pub(super) fn home(&self, local: Local) -> Place {
        Place::new(Base::Static, self.frame.locals[local.index()])
    }

    /// The slot at which a place starts, leaving its indices aside, if slots reach `size` bytes from there.
    pub(super) fn near(&mut self, place: &Place, size: u32) -> Option<Slot> {
        let within = |offset: &u32| *offset < WINDOW && size <= WINDOW - offset;
        let offset = match self.frame.address(place) {
            Some(address) if address >= self.layout.window => {
                return Some(Slot::new(true, address - self.layout.window));
            }
            Some(address) => address.checked_sub(self.frame.window?).filter(within)?,
            None => Some(place.offset).filter(|offset| !place.is_pointer() && within(offset))?,
        };
        self.extent = self.extent.max(offset + size);
        Some(Slot::new(false, offset))
    }

    /// The slot that a value lies in already, unless it is a constant.
    pub(super) fn direct(&mut self, value: &Expr) -> Option<(Cell, Slot)> {
        let with = |cell: Cell, slot: Option<Slot>| slot.map(|slot| (cell, slot));
        match value {
            Expr::Local(local) => with(local.ty.cell(), self.near(&self.home(*local), local.ty.cell().size())),
            Expr::Load(cell, place) if place.indices.is_empty() => with(*cell, self.near(place, cell.size())),
            _ => None,
        }
    }

    /// The word that a variable lies in, unless an accumulator has it too.
    pub(super) fn idle_word(&mut self, value: &Expr) -> Option<Slot> {
        self.direct(value)
            .filter(|&(cell, slot)| cell.size() == 4 && !self.code.holds(cell, slot))
            .map(|(_, slot)| slot)
    }

    /// The slot of an INT variable.
    pub(super) fn half(&mut self, value: &Expr) -> Option<Slot> {
        self.direct(value).filter(|(cell, _)| *cell == Cell::I16).map(|(_, slot)| slot)
    }

    /// Whether a value is in a word of its own without any instruction, as constants nearly always are.
    fn is_word(&mut self, value: &Expr) -> bool {
        value.constant().is_some() || self.direct(value).is_some_and(|(cell, _)| cell.size() == 4)
    }

    /// Whether [`Self::slot`] gives this value without a fault and without the accumulators.
    pub(super) fn is_simple(&mut self, value: &Expr) -> bool {
        let value = bare(value, 4);
        value.constant().is_some() || self.direct(value).is_some_and(|(cell, _)| cell != Cell::I8)
    }

    /// A word or a double word with these bits. It leaves the accumulators alone.
    pub(super) fn constant(&mut self, value: Value) -> Slot {
        let size = value.ty.cell().size().max(4);
        self.spare.constant(value.bits, size as usize).unwrap_or_else(|| {
            let slot = self.temporary();
            match size {
                4 => emit!(self, Op::Set32, value.bits as i32, slot),
                _ => emit!(self, Op::Set64, value.bits as u32, (value.bits >> 32) as u32, slot),
            }
            slot
        })
    }

    /// Extends a narrow variable to a word without the accumulators, if an instruction can.
    pub(super) fn widening(cell: Cell) -> Option<Op> {
        match cell {
            Cell::Bool | Cell::U8 => Some(Op::WidenU8),
            Cell::I16 => Some(Op::WidenI16),
            Cell::U16 => Some(Op::WidenU16),
            _ => None,
        }
    }

    /// A slot whose low `size` bytes, up to 4, are those of the value.
    pub(super) fn slot_of(&mut self, value: &Expr, size: u32) -> Slot {
        let value = bare(value, size);
        if let Some(value) = value.constant() {
            return self.constant(value);
        }
        match self.direct(value) {
            Some((cell, slot)) if cell.size() >= size => slot,
            Some((cell, slot)) if let Some(op) = Self::widening(cell) => {
                let word = self.temporary();
                emit!(self, op, slot, word);
                word
            }
            _ => {
                self.value(value);
                self.spill(bank(value))
            }
        }
    }

    /// A word that holds the value.
    pub(super) fn slot(&mut self, value: &Expr) -> Slot {
        self.slot_of(value, 4)
    }

    /// Computes a value of up to 32 bits in its accumulator.
    pub(super) fn value(&mut self, value: &Expr) {
        self.scoped(|this| match bare(value, 4) {
            Expr::Const(value) if value.ty != Type::F32 && i8::try_from(value.bits as i32).is_ok() => {
                emit!(this, Op::Const8, value.bits as i32)
            }
            Expr::Const(value) => emit!(this, Op::Const32, value.bits as i32),
            Expr::Local(local) => this.load(local.ty.cell(), &this.home(*local)),
            Expr::Load(cell, place) => this.load(*cell, place),
            Expr::Address(place) => this.address(place, 1, 1),
            Expr::Checked { value, low, high, kind, site } => {
                this.value(value);
                emit!(this, Op::Check, *low, high - low, *kind as u8);
                this.code.blame(*site);
            }
            value => match (value, value.ty()) {
                (_, Type::Bool) => this.logic(value),
                (Expr::Select(operands), _) => {
                    let (a, b) = this.choice(operands, Self::slot);
                    emit!(this, Op::Select, a, b);
                }
                (_, Type::F32) => this.real(value),
                _ => this.integer(value),
            },
        })
    }

    /// Puts the condition of a `Select` in the accumulator, and its two values in slots.
    pub(super) fn choice(&mut self, [condition, a, b]: &[Expr; 3], slot: fn(&mut Self, &Expr) -> Slot) -> (Slot, Slot) {
        if self.is_simple(a) && self.is_simple(b) {
            self.value(condition);
            return (slot(self, a), slot(self, b));
        }
        let saved = condition.can_fault().then(|| self.slot(condition));
        let slots = (slot(self, a), slot(self, b));
        match saved {
            Some(saved) => emit!(self, Op::Load32, saved),
            None => self.value(condition),
        }
        slots
    }

    /// Evaluates two 32-bit operands so that their faults come in order. `forms` says which results are of use.
    pub(super) fn pair(&mut self, left: &Expr, right: &Expr, reversible: bool, takes_slots: bool) -> Pair {
        let (left, right) = (bare(left, 4), bare(right, 4));
        let is_held =
            |this: &mut Self, value| this.direct(value).is_some_and(|(cell, slot)| this.code.holds(cell, slot));
        let right_is_ready = self.is_word(right) && !(reversible && is_held(self, right));
        if right_is_ready && takes_slots && self.is_word(left) && !is_held(self, left) {
            return Pair::Slots(self.slot(left), self.slot(right));
        }
        let prefers_right = !right_is_ready && reversible && self.is_word(left);
        if self.is_simple(right) && !prefers_right {
            self.value(left);
            Pair::AccAnd(self.slot(right))
        } else if self.is_simple(left) && reversible {
            self.value(right);
            Pair::AndAcc(self.slot(left))
        } else if self.is_simple(left) && !(takes_slots && self.is_word(left)) {
            let right = self.slot(right);
            self.value(left);
            Pair::AccAnd(right)
        } else if reversible {
            let left = self.slot(left);
            self.value(right);
            Pair::AndAcc(left)
        } else {
            let (left, right) = (self.slot(left), self.slot(right));
            if takes_slots {
                return Pair::Slots(left, right);
            }
            emit!(self, Op::Load32, left);
            Pair::AccAnd(right)
        }
    }

    pub(super) fn operate(&mut self, forms: Forms, [left, right]: &[Expr; 2]) {
        match (self.pair(left, right, forms.right.is_some(), forms.slots.is_some()), forms) {
            (Pair::AccAnd(slot), Forms { left: op, .. }) | (Pair::AndAcc(slot), Forms { right: Some(op), .. }) => {
                emit!(self, op, slot)
            }
            (Pair::Slots(a, b), Forms { slots: Some(op), .. }) => emit!(self, op, a, b),
            _ => unreachable!("a pair is only ever of a form that was asked for"),
        }
    }
}
