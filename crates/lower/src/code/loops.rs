//! FOR, WHILE and REPEAT.

use takt_base::Elementary;
use takt_check::tree::{self, ExprKind};
use takt_diagnostics::Span;
use takt_ir::{Binary, Comparison, Expr, For, Label, SiteId, Stmt, Target, Type, Unary};

use super::operand::Operand;
use super::place::Spot;
use super::{Lowerer, number};

/// The labels that EXIT and CONTINUE break to, once one has needed them.
#[derive(Default)]
pub struct Exits {
    exit: Option<Label>,
    next: Option<Label>,
}

/// A FOR loop whose parts have been evaluated.
struct Count<'a> {
    source: &'a tree::For,
    counter: Spot,
    scalar: Elementary,
    start: Expr,
    end: Expr,
    step: Expr,
    site: SiteId,
}

impl<'a> Lowerer<'a, '_> {
    pub fn exit_loop(&mut self) {
        if let Some(exits) = self.loops.last_mut() {
            self.out.push(Stmt::Break(*exits.exit.get_or_insert_with(|| self.function.add_label())));
        }
    }

    pub fn continue_loop(&mut self) {
        if let Some(exits) = self.loops.last_mut() {
            self.out.push(Stmt::Break(*exits.next.get_or_insert_with(|| self.function.add_label())));
        }
    }

    /// Appends the loop that `lower` appends, as something that EXIT can leave.
    fn exitable(&mut self, lower: impl FnOnce(&mut Self)) {
        self.loops.push(Exits::default());
        let whole = self.nested(lower);
        let exit = self.loops.pop().and_then(|exits| exits.exit);
        self.block(exit, whole);
    }

    /// Appends the body of the innermost loop, as something that CONTINUE can leave.
    fn pass(&mut self, statements: &'a [tree::Stmt]) {
        let body = self.body(statements);
        self.block(self.loops.last().and_then(|exits| exits.next), body);
    }

    fn exit_when(&mut self, condition: Expr) {
        let exit = self.nested(Self::exit_loop);
        self.when(condition, exit);
    }

    pub fn while_loop(&mut self, condition: &'a tree::Expr, statements: &'a [tree::Stmt], span: Span) {
        let site = self.site(span);
        self.exitable(|this| {
            let start = this.out.len();
            let mut condition = this.scalar(condition);
            // A condition that needs statements is tested inside the loop.
            if this.out.len() > start {
                this.exit_when(std::mem::replace(&mut condition, Expr::bool(true)).unary(Unary::Not));
            }
            this.pass(statements);
            let body = this.out.split_off(start);
            this.out.push(Stmt::While { condition, body, site });
        });
    }

    pub fn repeat_loop(&mut self, statements: &'a [tree::Stmt], until: &'a tree::Expr, span: Span) {
        let site = self.site(span);
        self.exitable(|this| {
            let body = this.nested(|this| {
                this.pass(statements);
                this.line(until.span);
                let done = this.scalar(until);
                this.exit_when(done);
            });
            this.out.push(Stmt::While { condition: Expr::bool(true), body, site });
        });
    }

    pub fn for_loop(&mut self, source: &'a tree::For, span: Span) {
        let counter = self.pinned_spot(&source.counter);
        let mut parts = self.operands([&source.start, &source.end, &source.step]).into_iter().map(Operand::into_scalar);
        let [start, end, step] = std::array::from_fn(|_| parts.next().unwrap_or(Expr::i32(0)));
        let (scalar, site) = (self.scalar_of(source.counter.ty), self.site(span));
        let is_plain = number::holds(Elementary::Dint.bounds(), scalar.bounds())
            && !matches!(&counter, Spot::Memory(place) if !place.is_fixed());
        let count = Count { source, counter, scalar, start, end, step, site };
        match source.step.kind {
            ExprKind::Const(tree::Value::Int(step)) if is_plain && i32::try_from(step).is_ok() => {
                self.exitable(|this| this.counted_loop(count, step as i32))
            }
            _ => self.exitable(|this| this.general_loop(count)),
        }
    }

    fn counted_loop(&mut self, count: Count<'a>, step: i32) {
        let Count { source, counter, scalar, mut start, mut end, site, .. } = count;
        let (signed, bounds) = (self.scalar_of(source.end.ty).is_signed(), self.bounds(&source.end));
        let (least, greatest) = scalar.bounds();
        if start.can_fault() && end.can_fault() {
            start = self.settle(start);
        }
        // An end that lies before all of the counter's values must not be moved to the first of them.
        let mut runs = None;
        let reachable = if step > 0 { (bounds.0.max(least), bounds.1) } else { (bounds.0, bounds.1.min(greatest)) };
        if reachable != bounds {
            end = self.settle(end);
            let (how, first) =
                if step > 0 { (Comparison::GreaterOrEqual, least) } else { (Comparison::LessOrEqual, greatest) };
            runs = Some(end.clone().compare(how, signed, number::integer(end.ty(), first)));
        }
        let end = number::cast(number::clamp(end, signed, reachable, (least, greatest)), Type::I32, signed);
        let (counter, end) = (counter.target(scalar), self.settle(end));
        let skipped = runs.map(|runs| (runs, Stmt::Assign(counter.clone(), start.clone())));
        let body = self.nested(|this| this.pass(&source.body));
        let counted = Stmt::For(Box::new(For { counter, cell: number::cell(scalar), start, end, step, body, site }));
        self.out.push(match skipped {
            Some((condition, begin)) => Stmt::If { condition, then: vec![counted], otherwise: vec![begin] },
            None => counted,
        });
    }

    /// For any counter and step. It measures the distance to the end, so that nothing depends on a sum that may wrap.
    fn general_loop(&mut self, count: Count<'a>) {
        let Count { source, counter, scalar, start, end, step, site } = count;
        let (end_scalar, step_scalar) = (self.scalar_of(source.end.ty), self.scalar_of(source.step.ty));
        let signed = end_scalar.is_signed();
        let ty = if end_scalar.size().max(step_scalar.size()) == 8 { Type::I64 } else { Type::I32 };
        let start = self.settle(start);
        let end = self.settle(number::cast(end, ty, signed));
        let step = self.settle(number::cast(step, ty, step_scalar.is_signed()));
        let upward = match self.bounds(&source.step) {
            (0.., _) => Expr::bool(true),
            (_, ..0) => Expr::bool(false),
            _ => self.settle(step.clone().compare(Comparison::GreaterOrEqual, true, number::integer(ty, 0))),
        };
        let either = |up: Expr, down: Expr| match upward.constant() {
            Some(upward) => {
                if upward.bits != 0 {
                    up
                } else {
                    down
                }
            }
            None => upward.clone().select(up, down),
        };
        let not_past = |value: &Expr, end: &Expr| {
            let compared = |how| value.clone().compare(how, signed, end.clone());
            either(compared(Comparison::LessOrEqual), compared(Comparison::GreaterOrEqual))
        };
        let widened = |value| number::cast(value, ty, scalar.is_signed());
        let last = self.settle(number::clamp(end.clone(), signed, self.bounds(&source.end), scalar.bounds()));
        let stride = self.settle(either(step.clone(), number::apply(Unary::Negate, step.clone())));
        let going = self.temporary(not_past(&widened(start.clone()), &end));
        self.store(counter.clone(), source.counter.ty, Operand::Scalar(start));
        let body = self.nested(|this| {
            this.pass(&source.body);
            let now = this.settle(widened(counter.clone().target(scalar).read()));
            let distance = |from: &Expr, to: &Expr| to.clone().binary(Binary::Subtract, from.clone());
            let has_room =
                either(distance(&now, &last), distance(&last, &now)).compare(Comparison::GreaterOrEqual, false, stride);
            this.out.push(Stmt::Assign(Target::Local(going), not_past(&now, &last).binary(Binary::And, has_room)));
            let next = number::cast(now.binary(Binary::Add, step), number::cell(scalar).ty(), signed);
            this.store(counter, source.counter.ty, Operand::Scalar(number::wrap(next, scalar)));
        });
        self.out.push(Stmt::While { condition: going.into(), body, site });
    }

    /// What can be said at a glance of the values that an integer expression takes.
    fn bounds(&self, value: &tree::Expr) -> (i128, i128) {
        let own = self.scalar_of(value.ty).bounds();
        let exact = match &value.kind {
            &ExprKind::Const(tree::Value::Int(constant)) => (constant, constant),
            ExprKind::Convert(operand) if self.scalar_of(operand.ty).is_integer() => self.bounds(operand),
            ExprKind::Binary(op @ (tree::Binary::Add | tree::Binary::Subtract), operands) => {
                let (left, right) = (self.bounds(&operands[0]), self.bounds(&operands[1]));
                if *op == tree::Binary::Add {
                    (left.0 + right.0, left.1 + right.1)
                } else {
                    (left.0 - right.1, left.1 - right.0)
                }
            }
            _ => own,
        };
        if number::holds(own, exact) { exact } else { own }
    }
}
