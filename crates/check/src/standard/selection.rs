//! SEL, MUX, MIN, MAX and LIMIT.

use takt_syntax::ast;

use crate::call::Call;
use crate::checker::Checker;
use crate::expression::{Common, Hint, Operand};
use crate::problem::Problem;
use crate::tree::{Binary, Comparison, Expr, TypeId};

impl Checker<'_> {
    /// Inputs that have to share a type. `None` has been reported.
    pub(super) fn common_inputs(
        &mut self,
        call: &Call,
        inputs: &[&ast::Expression],
        hint: Hint,
    ) -> Option<(Vec<Operand>, Common)> {
        let mut operands = self.peers(inputs, hint);
        if operands.iter().any(Operand::is_error) {
            return None;
        }
        if let Some(common) = self.common_value(&mut operands, hint) {
            return Some((operands, common));
        }
        let first = operands[0].clone();
        let odd = operands
            .iter()
            .skip(1)
            .find(|other| self.common_value(&mut [first.clone(), (*other).clone()], hint).is_none());
        let odd = odd.unwrap_or(&operands[operands.len() - 1]);
        let (left, right, left_span) = (self.describe(&first), self.describe(odd), first.span());
        self.report(odd.span(), Problem::NoCommonType { callee: call.name.clone(), left, right, left_span });
        None
    }

    pub(super) fn select(&mut self, is_binary: bool, call: &Call, inputs: &[&ast::Expression]) -> Operand {
        let (choices, last) = (&inputs[1..], inputs.len() as i128 - 2);
        let selector = if is_binary {
            self.expect(inputs[0], TypeId::BOOL)
        } else {
            let selector = self.value(inputs[0], Hint::Near(TypeId::DINT));
            match self.integer(selector).map(|selector| selector.expr) {
                Some(selector)
                    if let Some(value) = selector.constant_integer().filter(|it| !(0..=last).contains(it)) =>
                {
                    self.refuse(selector.span, Problem::IndexOutOfBounds { value, low: 0, high: last }).expr
                }
                Some(selector) => self.checked(selector, (0, last), TypeId::DINT),
                None => Expr::error(inputs[0].span),
            }
        };
        let Some((operands, common)) = self.common_inputs(call, choices, call.hint.loosened()) else {
            return Operand::error(call.span);
        };
        let choices = operands.into_iter().map(|operand| self.carry(operand, common)).collect();
        common.operand(selector.select(choices, common.carrier, call.span))
    }

    /// Folds the inputs with MIN or MAX, as `operator` says for each step.
    pub(super) fn extreme(
        &mut self,
        call: &Call,
        inputs: &[&ast::Expression],
        operator: impl Fn(usize) -> Binary,
    ) -> Operand {
        let Some((operands, common)) = self.common_inputs(call, inputs, call.hint.loosened()) else {
            return Operand::error(call.span);
        };
        if !self.is_ordered(common.carrier) {
            return self.unsuitable(&operands[0], "a value that can be compared");
        }
        let values: Vec<_> = operands.into_iter().map(|operand| self.carry(operand, common)).collect();
        let (mut values, mut first) = (values.into_iter(), Vec::new());
        let mut best = values.next().unwrap_or(Expr::error(call.span));
        for (step, next) in values.enumerate() {
            if self.scalar(common.carrier).is_some() {
                best = self.binary(operator(step), best, next);
                continue;
            }
            let pair = [best, next].map(|text| self.share(text, &mut first));
            let how = if operator(step) == Binary::Min { Comparison::Less } else { Comparison::Greater };
            best = pair[1].clone().compare(how, pair[0].clone()).select(pair.into(), common.carrier, call.span);
        }
        common.operand(best.after(first))
    }
}
