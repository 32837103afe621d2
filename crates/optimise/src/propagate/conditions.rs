//! What a branch or a passed check says of the locals in it.

use takt_ir::{Binary, Comparison, Expr, Type, Unary, Value};

use super::facts::{Fact, Same};
use super::range::Range;
use super::{Propagation, algebra};

impl Propagation<'_> {
    /// A quick bound on an expression that has been simplified already.
    pub(super) fn range_of(&self, expression: &Expr) -> Range {
        match expression {
            Expr::Const(value) => Range::of_value(*value),
            Expr::Local(local) => self.facts.get(*local).range,
            Expr::Load(cell, _) => Range::of_cell(*cell),
            _ => algebra::as_sum(expression).map_or(Range::ANY, |(term, added)| {
                self.range_of(term).after_binary(Binary::Add, Range::of_value(Value::i32(added)))
            }),
        }
    }

    /// Takes it as known that an `I32` expression lies in `range`.
    pub(super) fn narrow(&mut self, expression: &Expr, range: Range) {
        if let Expr::Local(local) = expression {
            let fact = self.facts.get(*local);
            if let Some(range) = fact.range.meet(range) {
                self.facts.refine(*local, Fact { range, ..fact });
            }
        } else if let Some((term, added)) = algebra::as_sum(expression) {
            self.narrow(term, range.after_binary(Binary::Subtract, Range::of_value(Value::i32(added))));
        }
    }

    pub(super) fn assume(&mut self, condition: &Expr, truth: bool) {
        match condition {
            Expr::Local(local) => {
                self.facts.refine(*local, Fact { range: Range::ANY, same: Some(Same::Constant(Value::bool(truth))) });
            }
            Expr::Unary(Unary::Not, opposite) => self.assume(opposite, !truth),
            Expr::Binary(op @ (Binary::And | Binary::Or), operands) if truth == (*op == Binary::And) => {
                operands.iter().for_each(|operand| self.assume(operand, truth));
            }
            Expr::Binary(Binary::Compare { how, signed }, operands) if operands[1].ty() == Type::I32 => {
                let how = if truth { *how } else { how.opposite() };
                let [left, right] = &**operands;
                let (of_left, of_right) = (self.range_of(left), self.range_of(right));
                self.narrow(left, satisfying(of_left, how, *signed, of_right));
                self.narrow(right, satisfying(of_right, how.swapped(), *signed, of_left));
            }
            _ => {}
        }
    }
}

/// The values of `left` for which the comparison can hold.
fn satisfying(left: Range, how: Comparison, signed: bool, right: Range) -> Range {
    let (low, high) = right.bounds();
    let least = if signed { i32::MIN.into() } else { 0 };
    let ordered = signed || right.is_natural();
    match how {
        Comparison::Equal => right,
        Comparison::NotEqual if right.single() == Some(left.low) => Range::new(low + 1, left.high.into()),
        Comparison::NotEqual if right.single() == Some(left.high) => Range::new(left.low.into(), low - 1),
        Comparison::Less if ordered => Range::new(least, high - 1),
        Comparison::LessOrEqual if ordered => Range::new(least, high),
        Comparison::Greater if signed || (ordered && left.is_natural()) => Range::new(low + 1, i32::MAX.into()),
        Comparison::GreaterOrEqual if signed || (ordered && left.is_natural()) => Range::new(low, i32::MAX.into()),
        _ => Range::ANY,
    }
}
