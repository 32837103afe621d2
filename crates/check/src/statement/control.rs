//! CASE and the loops.

use std::collections::BTreeMap;

use takt_base::Elementary;
use takt_diagnostics::Span;
use takt_syntax::ast;

use crate::checker::Checker;
use crate::expression::{Access, Form, Hint, Operand, Purpose};
use crate::problem::Problem;
use crate::tree::{Arm, Expr, ExprKind, For, Place, Stmt, StmtKind, Type, TypeId};

/// The values that the labels so far have taken: for the first of each range, its last and its label.
type Taken = BTreeMap<i128, (i128, Span)>;

impl Checker<'_> {
    pub(super) fn case(
        &mut self,
        selector: &ast::Expression,
        arms: &[ast::Arm],
        otherwise: &[ast::Statement],
    ) -> StmtKind {
        let mut selector = self.value(selector, Hint::None);
        if self.scalar(selector.nominal).is_none_or(Elementary::is_real) {
            selector = self.unsuitable(&selector, "an integer or an enumeration");
        }
        let (mut taken, mut checked) = (Taken::new(), Vec::with_capacity(arms.len()));
        for arm in arms {
            let mut ranges = Vec::new();
            for label in &arm.labels {
                if let Some((range, span)) = self.case_label(label, &selector) {
                    self.take_range(range, span, &mut taken, &mut ranges);
                }
            }
            let body = self.statements(&arm.body);
            checked.extend((!ranges.is_empty()).then_some(Arm { ranges, body }));
        }
        StmtKind::Case { selector: selector.expr, arms: checked, otherwise: self.statements(otherwise) }
    }

    fn case_label(&mut self, label: &ast::CaseLabel, selector: &Operand) -> Option<((i128, i128), Span)> {
        let mut value = |label: &ast::Expression| {
            let mut operand = self.value(label, Hint::Exact(selector.nominal));
            let is_number = |it: &Operand| it.elementary().is_some_and(Elementary::is_integer);
            // Numbers and an enumeration's values may stand for each other, as they may in a comparison.
            if is_number(&operand) || is_number(selector) {
                operand = self.numeric(operand);
            }
            let stored = self.scalar(selector.expr.ty).filter(|ty| ty.is_integer() && is_number(&operand));
            let Some(stored) = stored else {
                let label = self.coerce(operand, selector.nominal);
                return self.require_constant(label)?.integer();
            };
            self.require_constant(operand.expr)?
                .integer()
                .filter(|&value| self.fits(value, TypeId::of(stored), label.span))
        };
        let (low, high, span) = match label {
            ast::CaseLabel::Value(only) => return value(only).map(|value| ((value, value), only.span)),
            ast::CaseLabel::Range(range) => (value(&range.low), value(&range.high), range.low.span.to(range.high.span)),
        };
        let (low, high) = (low?, high?);
        if low > high {
            self.report(span, Problem::EmptyRange { low, high });
        }
        (low <= high).then_some(((low, high), span))
    }

    /// Adds the parts of a range that no earlier label has, since the first label that matches wins.
    fn take_range(&mut self, (low, high): (i128, i128), span: Span, taken: &mut Taken, ranges: &mut Vec<(i128, i128)>) {
        let overlaps = taken.range(..=high).rev().take_while(|(_, (last, _))| *last >= low);
        let overlaps: Vec<_> = overlaps.map(|(&first, &(last, label))| (first, last, label)).collect();
        if let Some(&(first, _, label)) = overlaps.last() {
            self.report(span, Problem::LabelRepeats { value: first.max(low), first: label });
        }
        let mut next = low;
        for (first, last, _) in overlaps.into_iter().rev().chain([(high + 1, high, span)]) {
            if next < first {
                ranges.push((next, first - 1));
                taken.insert(next, (first - 1, span));
            }
            next = last + 1;
        }
    }

    pub(super) fn loop_body(&mut self, body: &[ast::Statement]) -> Vec<Stmt> {
        self.frame.loops += 1;
        let body = self.statements(body);
        self.frame.loops -= 1;
        body
    }

    pub(super) fn within_loop(&mut self, kind: StmtKind, keyword: &'static str, span: Span) -> Option<StmtKind> {
        if self.frame.loops == 0 {
            self.report(span, Problem::OutsideLoop { keyword });
        }
        (self.frame.loops > 0).then_some(kind)
    }

    pub(super) fn counted_loop(&mut self, written: &ast::For) -> Option<StmtKind> {
        let counter = self.counter(&written.counter);
        let ty = counter.as_ref().and_then(|counter| self.scalar(counter.ty)).map_or(TypeId::ERROR, TypeId::of);
        let start = self.expect(&written.from, ty);
        let end = self.loop_end(&written.to, ty);
        let step = written.by.as_ref().map_or(Expr::integer(1, TypeId::DINT, written.to.span), |by| self.loop_step(by));
        let outer = self.frame.counters.len();
        if let ast::ExpressionKind::Name(name) = &written.counter.kind {
            self.frame.counters.push(name.clone());
        }
        let body = self.loop_body(&written.body);
        self.frame.counters.truncate(outer);
        let (mut body, counter) = (body, counter?);
        if let Type::Subrange { low, high, .. } = self.project[counter.ty] {
            let is_inside = |end: &Expr| end.constant_integer().is_some_and(|end| (low..=high).contains(&end));
            if !is_inside(&start) || !is_inside(&end) {
                let value = self.read_variable(Access::of(counter.clone())).expr;
                body.insert(0, Stmt::new(StmtKind::Evaluate(self.checked(value, (low, high), ty)), counter.span));
            }
        }
        Some(StmtKind::For(Box::new(For { counter, start, end, step, body })))
    }

    fn counter(&mut self, counter: &ast::Expression) -> Option<Place> {
        let place = self.writable_for(counter, "a FOR loop")?;
        self.guard_counter(counter);
        let value = self.read_variable(Access::of(place.clone()));
        let value = self.numeric(value);
        if !value.elementary().is_some_and(Elementary::is_integer) {
            self.unsuitable(&value, "an integer to count with");
            return None;
        }
        Some(place)
    }

    /// The limit, in a type that holds both its own value and every value of the counter.
    fn loop_end(&mut self, end: &ast::Expression, counter: TypeId) -> Expr {
        let operand = self.value(end, Hint::Near(counter));
        let Some(operand) = self.integer(operand).filter(|_| counter != TypeId::ERROR) else {
            return Expr::error(end.span);
        };
        let any_count = Operand::plain(Expr::new(ExprKind::Error, counter, end.span));
        match self.common_number(&[&any_count, &operand], Hint::None, Purpose::Values) {
            Some(common) if !common.is_lossy && operand.form != Form::Integer => self.carry(operand, common),
            _ => self.coerce(operand, counter),
        }
    }

    fn loop_step(&mut self, step: &ast::Expression) -> Expr {
        let operand = self.value(step, Hint::Near(TypeId::DINT));
        let Some(Operand { expr, .. }) = self.integer(operand) else { return Expr::error(step.span) };
        if expr.constant_integer() == Some(0) {
            self.report(step.span, Problem::StepIsZero {});
        }
        if expr.ty.elementary().is_some_and(|ty| ty.size() < 4) { self.cast(expr, TypeId::DINT) } else { expr }
    }
}
