//! Finding places, and reading and writing them.

use takt_base::{Elementary, FaultKind};
use takt_check::tree::{self, PlaceKind, TypeId};
use takt_ir::{Base, Binary, Cell, Expr, Index, Local, Place, Slot, Stmt, Target, Type};

use super::operand::Operand;
use super::{Lowerer, number};

/// Where a variable is.
#[derive(Clone)]
pub enum Spot {
    Local(Local),
    Memory(Place),
}

impl Spot {
    pub fn into_place(self) -> Place {
        match self {
            Self::Memory(place) => place,
            Self::Local(_) => unreachable!("only a scalar whose address is never taken is a local"),
        }
    }

    /// For the home of a variable, the local or buffer that it is.
    pub fn slot(&self) -> Option<Slot> {
        match *self {
            Self::Local(local) => Some(Slot::Local(local)),
            Self::Memory(Place { base: Base::Buffer(buffer), .. }) => Some(Slot::Buffer(buffer)),
            Self::Memory(_) => None,
        }
    }

    pub fn target(self, scalar: Elementary) -> Target {
        match self {
            Self::Local(local) => Target::Local(local),
            Self::Memory(place) => Target::Memory(number::cell(scalar), place),
        }
    }
}

impl From<Slot> for Spot {
    fn from(slot: Slot) -> Self {
        match slot {
            Slot::Local(local) => Self::Local(local),
            Slot::Buffer(buffer) => Self::Memory(Place::new(Base::Buffer(buffer), 0)),
        }
    }
}

impl<'a> Lowerer<'a, '_> {
    pub fn scalar_of(&self, ty: TypeId) -> Elementary {
        self.project.scalar(ty).unwrap_or_else(|| unreachable!("the checker allows only a scalar here"))
    }

    pub fn spot(&mut self, place: &'a tree::Place) -> Spot {
        Spot::Memory(match &place.kind {
            PlaceKind::Local(number) => return self.homes[*number as usize].clone(),
            PlaceKind::Own => self.own.clone(),
            PlaceKind::Global(global) => Place::new(Base::Static, self.shared.layout.global(*global)),
            PlaceKind::Location(location) => Place::new(Base::Static, self.shared.layout.location(location)),
            PlaceKind::Member(base, member) => {
                let record = self.place(base);
                self.member(record, base.ty, *member).0
            }
            PlaceKind::Element(base, indices) => self.element(base, indices),
            PlaceKind::Deref(pointer) => {
                let address = Box::new(self.scalar(pointer));
                Place::new(Base::Pointer { address, site: self.site(place.span) }, 0)
            }
        })
    }

    pub fn place(&mut self, place: &'a tree::Place) -> Place {
        self.spot(place).into_place()
    }

    /// A member of the record at `place`, and its type.
    pub fn member(&mut self, place: Place, record: TypeId, member: u32) -> (Place, TypeId) {
        let tree::Type::Record(id) = self.project[record] else { unreachable!("only a record has members") };
        let member = &self.project[id].members[member as usize];
        let Some(location) = &member.location else { return (place.plus(member.offset), member.ty) };
        self.discharge(Operand::Bytes(place, record));
        (Place::new(Base::Static, self.shared.layout.location(location)), member.ty)
    }

    fn element(&mut self, array: &'a tree::Place, indices: &'a [tree::Expr]) -> Place {
        let tree::Type::Array { bounds, element } = &self.project[array.ty] else {
            unreachable!("only an array has elements")
        };
        let mut place = self.place(array);
        for (dimension, (index, &(low, high))) in indices.iter().zip(bounds).enumerate() {
            let stride = self.project.extent(*element).size * tree::element_count(&bounds[dimension + 1..]);
            let mark = self.mark();
            let value = self.scalar(index);
            place = self.keep_place(place, mark);
            match index.kind {
                tree::ExprKind::Const(tree::Value::Int(at)) if (low.into()..=high.into()).contains(&at) => {
                    place.offset += (at - i128::from(low)) as u32 * stride;
                }
                _ => place.indices.push(self.index(value, index, (low, high), stride)),
            }
        }
        place
    }

    fn index(&mut self, mut value: Expr, source: &tree::Expr, (low, high): (i32, i32), stride: u32) -> Index {
        let site = self.bounded_site(source.span, Some((low.into(), high.into())));
        let (scalar, count) = (self.scalar_of(source.ty), high.abs_diff(low).saturating_add(1));
        // A large unsigned index reads as a negative one, which matters only where those are in bounds.
        let could_pass_as_negative = !scalar.is_signed() && scalar.size() >= 4 && low < 0;
        if could_pass_as_negative {
            value = number::cast(value, Type::I64, false).binary(Binary::Min { signed: false }, Expr::i64(i64::MAX));
        }
        if value.ty() == Type::I32 {
            return Index { value, low, count, stride, check: Some(site) };
        }
        let (value, kind) = (Box::new(value), FaultKind::IndexOutOfBounds);
        let checked = Expr::Checked { value, low: low.into(), high: high.into(), kind, site };
        Index { value: number::cast(checked, Type::I32, true), low, count, stride, check: None }
    }

    /// Evaluates the pointer and the indices now, so that the place can be used more than once.
    pub fn pin(&mut self, mut place: Place) -> Place {
        if let Base::Pointer { address, .. } = &mut place.base {
            **address = self.settle(std::mem::replace(address, Expr::i32(0)));
        }
        for index in &mut place.indices {
            let mut value = std::mem::replace(&mut index.value, Expr::i32(0));
            if let Some(site) = index.check.take() {
                let (low, high, kind) = (index.low.into(), index.high().into(), FaultKind::IndexOutOfBounds);
                value = Expr::Checked { value: Box::new(value), low, high, kind, site };
            }
            index.value = self.settle(value);
        }
        place
    }

    pub fn pinned_spot(&mut self, place: &'a tree::Place) -> Spot {
        match self.spot(place) {
            Spot::Memory(place) => Spot::Memory(self.pin(place)),
            local => local,
        }
    }

    pub fn read(&self, spot: Spot, ty: TypeId) -> Operand {
        match (spot, self.project.scalar(ty)) {
            (Spot::Local(local), _) => Operand::Scalar(local.into()),
            (Spot::Memory(place), Some(Elementary::Bool)) if self.shared.survey.loose_bools => {
                Operand::Scalar(number::is_nonzero(Expr::load(Cell::U8, place)))
            }
            (Spot::Memory(place), Some(scalar)) => Operand::Scalar(Expr::load(number::cell(scalar), place)),
            (Spot::Memory(place), None) => Operand::Bytes(place, ty),
        }
    }

    /// Writes `value` to a variable of type `ty`.
    pub fn store(&mut self, spot: Spot, ty: TypeId, value: Operand) {
        match (value, &self.project[ty]) {
            (Operand::Nothing, _) => {}
            (Operand::Scalar(value), _) => {
                let target = spot.target(self.scalar_of(ty));
                let value = if let Target::Memory(cell, _) = target { number::for_cell(value, cell) } else { value };
                self.out.push(Stmt::Assign(target, value));
            }
            (value, tree::Type::Text { .. }) | (value @ Operand::Literal(_), _) => {
                self.store_text(spot.into_place(), ty, value)
            }
            (Operand::Bytes(from, _), _) => {
                let size = self.project.extent(ty).size;
                self.out.extend((size > 0).then(|| Stmt::Copy { to: spot.into_place(), from, size }));
            }
        }
    }

    /// Assigns a value that has just been lowered.
    pub fn assign(&mut self, target: &'a tree::Target, value: Operand) {
        let mark = self.mark();
        match target {
            tree::Target::Place(place) => {
                let spot = self.spot(place);
                let value = self.keep(value, mark);
                if !self.redirect_text(&spot, place.ty, &value) {
                    self.store(spot, place.ty, value);
                }
            }
            tree::Target::Bit(place, bit) => {
                let spot = self.pinned_spot(place);
                let (value, whole) =
                    (self.keep(value, mark).into_scalar(), self.read(spot.clone(), place.ty).into_scalar());
                let changed = number::with_bit(whole, self.scalar_of(place.ty), *bit, value);
                self.store(spot, place.ty, Operand::Scalar(changed));
            }
            tree::Target::Stopwatch(place) => {
                let stopwatch = self.pinned_spot(place).into_place();
                let reading = self.keep(value, mark).into_scalar();
                self.set_stopwatch(stopwatch, reading);
            }
        }
        self.scratch.note_effect();
    }
}
