//! WAIT, ASSERT and ASSERT_NEAR.

use std::collections::HashSet;

use takt_check::tree::{self, ExprKind, TypeId};
use takt_diagnostics::Span;
use takt_ir::{Base, Binary, Cell, Comparison, Expr, Place, SiteId, Stmt, Target, Unary, Value};
use takt_symbols::Variable;

use super::Lowerer;
use super::operand::Operand;
use super::place::Spot;
use crate::test::{Assertion, control};

/// The parts of the current assertion whose values a failure reports.
#[derive(Default)]
pub struct Witnesses {
    wanted: HashSet<*const tree::Expr>,
    values: Vec<(SiteId, Variable)>,
}

impl Witnesses {
    pub fn is_empty(&self) -> bool {
        self.wanted.is_empty()
    }

    /// Wants the variables, constants and calls that `value` is computed from, each side of a comparison, and, if
    /// `whole`, the value itself. `outer` is the text of what holds it.
    fn want(&mut self, value: &tree::Expr, whole: bool, outer: Span) {
        let text = text_of(value);
        let parts: &[tree::Expr] = match &value.kind {
            // An enumeration reads better before it is widened.
            ExprKind::Convert(operand) if matches!(&operand.kind, ExprKind::Read(place) if place.span == text) => {
                return self.want(operand, whole, outer);
            }
            ExprKind::Binary(_, operands) | ExprKind::Compare(_, operands) => &**operands,
            ExprKind::Unary(_, operand) | ExprKind::Convert(operand) => std::slice::from_ref(operand),
            _ => &[],
        };
        let holder = if lies_within(text, outer) { text } else { outer };
        parts.iter().for_each(|part| self.want(part, matches!(value.kind, ExprKind::Compare(..)), holder));
        // Steps that the checker wrote out share one text, which describes only the last of them.
        let is_opaque = parts.is_empty() || parts.iter().any(|part| !lies_within(text_of(part), text));
        if lies_within(text, outer) && (whole || is_opaque) {
            self.wanted.insert(value);
        }
    }
}

fn text_of(value: &tree::Expr) -> Span {
    match &value.kind {
        ExprKind::Read(place) | ExprKind::ReadStopwatch(place) => place.span,
        _ => value.span,
    }
}

fn lies_within(inner: Span, outer: Span) -> bool {
    inner != outer && inner.file == outer.file && [outer.start, inner.start, inner.end, outer.end].is_sorted()
}

impl<'a> Lowerer<'a, '_> {
    /// One of the words that a test shares with its host.
    pub fn control(&self, word: u32) -> Target {
        Target::Memory(Cell::I32, Place::new(Base::Static, self.shared.harness.control + word))
    }

    /// Room in the data that no variable of the source has.
    pub fn allocate(&mut self, ty: TypeId) -> Variable {
        let extent = self.project.extent(ty);
        let (address, ty) = (self.shared.layout.allocate(extent), self.shared.table.ty(ty, &self.shared.layout));
        Variable { name: String::new(), address, size: extent.size, ty, bit: None, constant: false }
    }

    pub fn wait(&mut self, duration: &'a tree::Expr) {
        let duration = self.scalar(duration);
        self.out.push(Stmt::Assign(self.control(control::WAIT_MS), duration));
        self.out.push(Stmt::Break(*self.wait.get_or_insert_with(|| self.function.add_label())));
    }

    /// Leaves a copy of the operand where the host can read it.
    fn record(&mut self, operand: Operand, ty: TypeId) -> (Variable, Operand) {
        let variable = self.allocate(ty);
        let spot = Spot::Memory(Place::new(Base::Static, variable.address));
        self.store(spot.clone(), ty, operand);
        (variable, self.read(spot, ty))
    }

    pub fn witness(&mut self, value: &tree::Expr, operand: Operand) -> Operand {
        if !self.witnesses.wanted.remove(&std::ptr::from_ref(value)) {
            return operand;
        }
        let (site, (variable, operand)) = (self.site(text_of(value)), self.record(operand, value.ty));
        self.witnesses.values.push((site, Variable { constant: matches!(value.kind, ExprKind::Const(_)), ..variable }));
        operand
    }

    pub fn assert(&mut self, condition: &'a tree::Expr, message: Option<&'a tree::Expr>, span: Span) {
        self.witnesses.want(condition, false, span);
        let holds = self.scalar(condition);
        self.fail_unless(holds, message, span);
    }

    pub fn assert_near(&mut self, operands: &'a [tree::Expr; 3], span: Span) {
        operands.iter().for_each(|operand| self.witnesses.want(operand, true, span));
        let mut operands = self.operands(operands).into_iter().map(Operand::into_scalar);
        let [value, wanted, tolerance] = std::array::from_fn(|_| self.settle(operands.next().unwrap_or(Expr::i32(0))));
        let ty = value.ty();
        let minus = |left: &Expr, right: &Expr| left.clone().binary(Binary::Subtract, right.clone());
        let is = |how| value.clone().compare(how, true, wanted.clone());
        // The distance between two integers is unsigned, and so never wraps. Equal infinities have none.
        let distance = is(Comparison::Less).select(minus(&wanted, &value), minus(&value, &wanted));
        let near = distance
            .compare(Comparison::LessOrEqual, ty.is_real(), tolerance.clone())
            .binary(Binary::Or, is(Comparison::Equal));
        let is_sound = tolerance.compare(Comparison::GreaterOrEqual, true, Value::zero(ty).into());
        self.fail_unless(near.binary(Binary::And, is_sound), None, span);
    }

    fn fail_unless(&mut self, holds: Expr, message: Option<&'a tree::Expr>, span: Span) {
        let Witnesses { values, .. } = std::mem::take(&mut self.witnesses);
        let mut assertion = Assertion { site: self.site(span), message: None, values };
        let failure = self.nested(|this| {
            if let Some(message) = message {
                let text = this.operand(message);
                assertion.message = Some(this.record(text, message.ty).0);
            }
            let number = Expr::i32(this.shared.harness.assertions.len() as i32 + 1);
            let (report, leave) = (Stmt::Assign(this.control(control::FAILED), number), this.leave());
            this.out.extend([report, leave]);
        });
        self.shared.harness.assertions.push(assertion);
        self.when(holds.unary(Unary::Not), failure);
    }
}
