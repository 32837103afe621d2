//! What can be assigned to.

use takt_base::Elementary;
use takt_diagnostics::Span;
use takt_syntax::ast;

use super::access::{Guard, Part};
use super::{Access, Hint, Named, Want};
use crate::checker::Checker;
use crate::problem::{Problem, spell};
use crate::tree::{Binary, Expr, Place, Stmt, StmtKind, Target, TypeId, Unary};

/// A variable, or a part of one, that may be written.
#[derive(Clone)]
pub(crate) struct Destination {
    place: Place,
    part: Option<Part>,
    /// The type of the values that it takes.
    pub ty: TypeId,
}

impl Destination {
    pub fn of(place: Place) -> Self {
        let ty = if place.ty == TypeId::STOPWATCH { TypeId::TIME } else { place.ty };
        Self { place, part: None, ty }
    }
}

impl Checker<'_> {
    /// `None` has been reported.
    pub fn destination(&mut self, expression: &ast::Expression) -> Option<Destination> {
        let (access, part) = match self.resolve_written(expression, Want::Value(Hint::None)) {
            Named::Variable(access) => (access, None),
            Named::Part(access, part) => (access, Some(part)),
            other => {
                self.not_a_variable(other, expression, "an assignment");
                return None;
            }
        };
        let place = self.writable(access, expression)?;
        self.guard_counter(expression);
        Some(match part {
            Some(part) => Destination { place, part: Some(part), ty: TypeId::of(part.ty) },
            None => Destination::of(place),
        })
    }

    /// Reports a variable that is written while a FOR loop counts with it.
    pub fn guard_counter(&mut self, written: &ast::Expression) {
        let ast::ExpressionKind::Name(name) = &written.kind else { return };
        if let Some(counter) = self.frame.counters.iter().find(|counter| *counter == name) {
            self.report(written.span, Problem::WritesCounter { name: name.clone(), first: counter.span });
        }
    }

    /// A whole variable, which `purpose` needs. `None` has been reported.
    pub fn variable_for(&mut self, expression: &ast::Expression, purpose: &'static str) -> Option<Access> {
        match self.resolve(expression, Want::Value(Hint::None)) {
            Named::Variable(access) => return Some(access).filter(|access| access.place.ty != TypeId::ERROR),
            other => self.not_a_variable(other, expression, purpose),
        }
        None
    }

    /// A whole variable that `purpose` is going to write. `None` has been reported.
    pub fn writable_for(&mut self, expression: &ast::Expression, purpose: &'static str) -> Option<Place> {
        let access = self.variable_for(expression, purpose)?;
        self.writable(access, expression)
    }

    /// An instance that is about to be called, which would change a constant one.
    pub fn called_instance(&mut self, access: Access, expression: &ast::Expression) -> Place {
        if let Some(Guard::Constant(first)) = access.guard {
            self.report(expression.span, Problem::WritesConstant { name: spell(expression), first });
        }
        access.place
    }

    fn not_a_variable(&mut self, named: Named, expression: &ast::Expression, purpose: &'static str) {
        if !self.read(named, expression).is_error() {
            self.report(expression.span, Problem::NotAVariable { purpose });
        }
    }

    fn writable(&mut self, access: Access, expression: &ast::Expression) -> Option<Place> {
        let problem = match access.guard {
            _ if access.place.ty == TypeId::ERROR => return None,
            None => return Some(access.place),
            Some(Guard::Constant(first)) => Problem::WritesConstant { name: spell(expression), first },
            Some(Guard::Inside(ty)) => Problem::WritesInside { name: spell(expression), ty },
            Some(Guard::Edge) => Problem::WritesEdge { name: spell(expression) },
        };
        self.report(expression.span, problem);
        None
    }

    /// What stores a value of the destination's type there.
    pub fn store(&self, destination: Destination, value: Expr) -> (Target, Expr) {
        let Destination { place, part, .. } = destination;
        match part {
            None if place.ty == TypeId::STOPWATCH => (Target::Stopwatch(place), value),
            None => (Target::Place(place), value),
            Some(Part { ty: Elementary::Bool, lowest_bit }) => (Target::Bit(place, lowest_bit), value),
            Some(Part { ty, lowest_bit }) => {
                let span = value.span;
                let moved = |part: Expr| {
                    let count = Expr::integer(lowest_bit.into(), TypeId::UDINT, span);
                    self.binary(Binary::ShiftLeft, self.cast(part, place.ty), count)
                };
                let others = self.unary(Unary::Not, moved(Expr::integer(ty.bounds().1, TypeId::of(ty), span)));
                let kept = self.binary(Binary::And, Expr::read(place.clone()), others);
                let whole = self.binary(Binary::Or, moved(value), kept);
                (Target::Place(place), whole.at(span))
            }
        }
    }

    pub fn assignment(&self, destination: Destination, value: Expr, span: Span) -> Stmt {
        let (target, value) = self.store(destination, value);
        Stmt::new(StmtKind::Assign(target, value), span)
    }
}
