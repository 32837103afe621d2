//! Values in hand, and keeping the order of evaluation.
//!
//! The IR's expressions have no effects, so a call inside an expression becomes a statement before it. Operands to
//! the left of such a call have been lowered but not yet evaluated; they are saved first if it could matter.

use takt_check::tree::{self, TypeId};
use takt_ir::{Base, Buffer, Expr, Extent, Function, Place};

use super::Lowerer;
use super::place::Spot;

#[derive(Clone)]
pub enum Operand {
    Scalar(Expr),
    /// A string, array or record.
    Bytes(Place, TypeId),
    /// The characters of a string constant, which is stored only where it is needed.
    Literal(Vec<u8>),
    /// What a function with no result gives.
    Nothing,
}

impl Operand {
    pub fn into_scalar(self) -> Expr {
        match self {
            Self::Scalar(value) => value,
            _ => unreachable!("the checker allows only a scalar here"),
        }
    }
}

/// A point in the statements so far.
#[derive(Clone, Copy)]
pub struct Mark {
    position: usize,
    effects: u64,
}

/// The temporaries of one function.
#[derive(Default)]
pub struct Scratch {
    /// Locals and buffers from these numbers on are temporaries.
    first_local: u32,
    first_buffer: u32,
    /// Counts the statements so far that may have changed a variable.
    effects: u64,
    /// Temporary buffers serve one source statement and then the next, which keeps frames small.
    busy: Vec<(Extent, Buffer)>,
    free: std::collections::HashMap<Extent, Vec<Buffer>>,
    /// How many expressions the current statement lies within.
    pub depth: u32,
}

impl Scratch {
    pub fn start_after(&mut self, variables: &Function) {
        (self.first_local, self.first_buffer) = (variables.locals.len() as u32, variables.buffers.len() as u32);
    }

    pub fn note_effect(&mut self) {
        self.effects += 1;
    }

    pub fn release(&mut self) {
        self.busy.drain(..).rev().for_each(|(extent, buffer)| self.free.entry(extent).or_default().push(buffer));
    }

    pub fn is_temporary(&self, place: &Place) -> bool {
        matches!(place.base, Base::Buffer(buffer) if buffer.0 >= self.first_buffer)
    }
}

impl<'a> Lowerer<'a, '_> {
    /// Room until the end of the source statement. A string in it is written only up to its zero.
    pub fn scratch_buffer(&mut self, extent: Extent) -> Buffer {
        let reused = self.scratch.free.get_mut(&extent).and_then(Vec::pop);
        let buffer = reused.unwrap_or_else(|| self.function.add_buffer(extent));
        self.scratch.busy.push((extent, buffer));
        buffer
    }

    pub fn scratch_place(&mut self, ty: TypeId) -> Place {
        Place::new(Base::Buffer(self.scratch_buffer(super::extent(self.project.extent(ty)))), 0)
    }

    /// Copies a string, array or record into a temporary of type `ty`.
    pub fn copy_to_scratch(&mut self, value: Operand, ty: TypeId) -> Place {
        let copy = self.scratch_place(ty);
        self.store(Spot::Memory(copy.clone()), ty, value);
        copy
    }

    pub fn mark(&self) -> Mark {
        Mark { position: self.out.len(), effects: self.scratch.effects }
    }

    /// Lowers operands that are evaluated from left to right.
    pub fn operands(&mut self, values: impl IntoIterator<Item = &'a tree::Expr>) -> Vec<Operand> {
        let marked = values.into_iter().map(|value| (self.operand(value), self.mark())).collect();
        self.keep_all(marked)
    }

    pub fn keep_all(&mut self, marked: Vec<(Operand, Mark)>) -> Vec<Operand> {
        // From the last, so that what is inserted moves no mark that is still needed.
        let mut operands: Vec<_> = marked.into_iter().rev().map(|(operand, mark)| self.keep(operand, mark)).collect();
        operands.reverse();
        operands
    }

    pub fn pair(&mut self, [left, right]: &'a [tree::Expr; 2]) -> (Operand, Operand) {
        let (left, mark) = (self.operand(left), self.mark());
        let right = self.operand(right);
        (self.keep(left, mark), right)
    }

    /// An operand that was lowered at `mark`, in a form that gives now what it would have given then.
    pub fn keep(&mut self, operand: Operand, mark: Mark) -> Operand {
        if self.out.len() == mark.position {
            return operand;
        }
        let disturbed = self.scratch.effects != mark.effects;
        let locals_hold = !(disturbed && self.usage.assigns_in_expressions);
        match operand {
            Operand::Scalar(Expr::Local(_)) if locals_hold => operand,
            Operand::Scalar(Expr::Load(_, ref place)) if place.is_fixed() && !disturbed => operand,
            Operand::Scalar(value) => Operand::Scalar(self.at(mark, |this| this.settle(value))),
            Operand::Bytes(place, ty) => {
                let is_private = matches!(place.base, Base::Buffer(_));
                let holds = !disturbed || self.scratch.is_temporary(&place) || (is_private && locals_hold);
                let place = if holds {
                    self.keep_place(place, mark)
                } else {
                    self.at(mark, |this| this.copy_to_scratch(Operand::Bytes(place, ty), ty))
                };
                Operand::Bytes(place, ty)
            }
            Operand::Literal(_) | Operand::Nothing => operand,
        }
    }

    /// A place that was lowered at `mark`, with the address that it had then.
    pub fn keep_place(&mut self, place: Place, mark: Mark) -> Place {
        if self.out.len() == mark.position || place.is_fixed() { place } else { self.at(mark, |this| this.pin(place)) }
    }

    /// Inserts at `mark` the statements that `lower` appends.
    fn at<T>(&mut self, mark: Mark, lower: impl FnOnce(&mut Self) -> T) -> T {
        let end = self.out.len();
        let result = lower(self);
        let added = self.out.len() - end;
        self.out[mark.position..].rotate_right(added);
        result
    }

    /// Evaluates a value now. The result costs nothing to repeat, and no later statement changes it.
    pub fn settle(&mut self, value: Expr) -> Expr {
        match &value {
            Expr::Const(_) => value,
            Expr::Local(local) if local.number >= self.scratch.first_local => value,
            Expr::Address(place) if place.is_fixed() => value,
            _ => self.temporary(value).into(),
        }
    }

    /// Has an operand fault now if it is going to, so that it need not be evaluated later.
    pub fn discharge(&mut self, operand: Operand) -> Operand {
        match operand {
            Operand::Scalar(value) if value.can_fault() => Operand::Scalar(self.settle(value)),
            Operand::Bytes(place, ty) if place.can_fault() => {
                let place = self.pin(place);
                if place.is_pointer() {
                    self.temporary(Expr::Address(Box::new(place.clone())));
                }
                Operand::Bytes(place, ty)
            }
            _ => operand,
        }
    }
}
