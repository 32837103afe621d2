//! Operators written as functions, and the functions on numbers and bits.

use takt_base::Elementary::{self, Dint, Dword, Lint, Udint};
use takt_syntax::ast::{self, BinaryOperator};

use crate::checker::Checker;
use crate::expression::{Form, Hint, Operand};
use crate::problem::Problem;
use crate::tree::{Binary, Comparison, Expr, ExprKind, TypeId, Unary, Value};

impl Checker<'_> {
    pub(super) fn fold_operator(
        &mut self,
        operator: BinaryOperator,
        inputs: &[&ast::Expression],
        hint: Hint,
    ) -> Operand {
        let folded = self.peers(inputs, hint).into_iter().reduce(|left, right| {
            let span = left.span().to(right.span());
            self.operate(operator, left, right, hint, span)
        });
        folded.unwrap_or(Operand::error(inputs[0].span))
    }

    /// `GT(a, b, c)` is `a > b AND b > c`, with each input evaluated once.
    pub(super) fn compare_all(&mut self, operator: BinaryOperator, inputs: &[&ast::Expression]) -> Operand {
        let (mut operands, mut first) = (self.peers(inputs, Hint::None), Vec::new());
        if operands.len() > 2 {
            operands = operands.into_iter().map(|operand| operand.map(|expr| self.share(expr, &mut first))).collect();
        }
        let span = inputs[0].span;
        let pairs =
            operands.windows(2).map(|pair| self.operate(operator, pair[0].clone(), pair[1].clone(), Hint::None, span));
        let all = pairs
            .map(|it| it.expr)
            .collect::<Vec<_>>()
            .into_iter()
            .reduce(|all, next| self.binary(Binary::And, all, next));
        Operand::plain(all.unwrap_or(Expr::error(span)).after(first))
    }

    pub(super) fn abs(&mut self, input: &ast::Expression, hint: Hint) -> Operand {
        let operand = self.value(input, hint);
        match operand.elementary() {
            Some(ty) if ty.is_integer() || ty.is_real() || ty.is_duration() => self.negate_or_abs(Unary::Abs, operand),
            _ => self.wrong_operand("ABS", &operand),
        }
    }

    /// A real input as an LREAL if it is a literal, and else as it is.
    fn real_input(&mut self, input: &ast::Expression) -> Expr {
        let operand = self.value(input, Hint::None);
        let ty = if operand.elementary() == Some(Elementary::Real) && !operand.is_untyped() {
            Elementary::Real
        } else {
            Elementary::Lreal
        };
        self.coerce(operand, TypeId::of(ty))
    }

    /// It gives a DINT, and whatever integer type it is stored in directly.
    pub(super) fn trunc(&mut self, input: &ast::Expression, hint: Hint) -> Operand {
        let real = self.real_input(input);
        let wanted = hint.elementary().filter(|ty| ty.is_integer());
        if real.ty == TypeId::ERROR {
            return Operand::plain(real);
        }
        let carrier = match (hint, wanted) {
            (Hint::Exact(_), Some(ty)) => ty,
            (_, Some(ty)) if ty.size() == 8 => Lint,
            _ => Dint,
        };
        let nominal = TypeId::of(wanted.filter(|ty| ty.size() < 4).unwrap_or(carrier));
        Operand { expr: real.truncated(carrier), nominal, form: Form::EitherSign }
    }

    pub(super) fn is_valid(&mut self, input: &ast::Expression) -> Operand {
        let real = self.real_input(input);
        let infinity = Expr::new(ExprKind::Const(Value::Real(f32::INFINITY)), TypeId::of(Elementary::Real), real.span);
        let infinity = self.cast(infinity, real.ty);
        Operand::plain(self.unary(Unary::Abs, real).compare(Comparison::Less, infinity))
    }

    /// An integer at its own width. `None` has been reported.
    pub(super) fn bits_input(&mut self, input: &ast::Expression, hint: Hint) -> Option<Operand> {
        let operand = self.value(input, hint);
        let operand = self.integer(operand)?;
        Some(self.at_own_width(operand, hint))
    }

    pub(super) fn shift(
        &mut self,
        operator: Binary,
        name: &'static str,
        inputs: &[&ast::Expression],
        hint: Hint,
    ) -> Operand {
        // Something narrow beside the shift must not decide at which bit it overflows.
        let inner = if hint.elementary().is_some_and(|ty| ty.size() >= 4) { hint } else { Hint::None };
        let (value, count) = (self.value(inputs[0], inner), self.value(inputs[1], Hint::Near(TypeId::DINT)));
        let (value, count) = (self.numeric(value), self.integer(count));
        if !value.elementary().is_some_and(Elementary::is_integer) {
            return self.wrong_operand(name, &value);
        }
        let Some(Operand { expr: count, .. }) = count else { return Operand::error(value.span()) };
        let shifts = matches!(operator, Binary::ShiftLeft | Binary::ShiftRight);
        let is_literal = value.form == Form::Integer;
        let mut value = self.at_own_width(value, hint);
        // A literal beside a BYTE is not thereby a BYTE: `low + SHL(1, 10)` keeps its bit.
        if is_literal
            && shifts
            && let Some(ty) = value.elementary().filter(|ty| ty.size() < 4)
        {
            value.expr = self.cast_to(value.expr, if ty.is_signed() { Dint } else { Dword });
        }
        let bits = value.elementary().map_or(0, |ty| i128::from(ty.size()) * 8);
        if let Some(by) = count.constant_integer().filter(|&by| shifts && by >= bits) {
            self.report(count.span, Problem::ShiftLeavesNothing { ty: value.expr.ty, count: by });
        }
        // A count of 64 bits has to be brought within 32 without changing what it does.
        let count = match count.ty.elementary() {
            Some(ty) if ty.size() == 8 && shifts => self.saturate(self.cast_to(count, Elementary::Ulint), Udint),
            _ => self.cast_to(count, Udint),
        };
        value.map(|value| self.binary(operator, value, count))
    }

    pub(super) fn reorder(&mut self, reverses: bool, input: &ast::Expression, hint: Hint) -> Operand {
        let Some(operand) = self.bits_input(input, hint) else { return Operand::error(input.span) };
        let size = operand.elementary().map_or(1, Elementary::size);
        if !reverses || size == 1 {
            return operand;
        }
        let mut first = Vec::new();
        let whole = self.share(operand.expr, &mut first);
        let bits = |bytes: u32| Expr::integer((bytes * 8).into(), TypeId::UDINT, input.span);
        let moved = (0..size).map(|byte| {
            let lowest =
                self.with_number(self.binary(Binary::ShiftRight, whole.clone(), bits(byte)), Binary::And, 0xFF);
            self.binary(Binary::ShiftLeft, lowest, bits(size - 1 - byte))
        });
        let reversed = moved.reduce(|all, byte| self.binary(Binary::Or, all, byte));
        Operand::plain(reversed.unwrap_or(whole).after(first))
    }
}
