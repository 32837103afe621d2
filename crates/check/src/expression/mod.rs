//! The types of expressions, and the typed tree for each.

mod access;
mod build;
mod coerce;
mod literal;
mod name;
mod numbers;
mod operators;
mod target;
mod time;

use takt_base::Elementary;
use takt_diagnostics::Span;
use takt_syntax::ast::{self, ArgumentKind, BinaryOperator, ExpressionKind, Literal};

use crate::checker::Checker;
use crate::problem::Problem;
use crate::tree::{Expr, ExprKind, TypeId, Value};
pub(crate) use access::{Access, Named, Want};
pub(crate) use numbers::{Common, Purpose, holds};
pub(crate) use operators::comparison;
pub(crate) use target::Destination;

/// An expression whose use is not yet known.
#[derive(Clone)]
pub(crate) struct Operand {
    pub expr: Expr,
    /// The type that the language gives it. The sum of two INTs is an INT, though it is computed as a DINT.
    pub nominal: TypeId,
    pub form: Form,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    Plain,
    /// An integer made from signed and unsigned parts, which can be stored as either.
    EitherSign,
    /// An integer literal, or arithmetic on those, with no type yet.
    Integer,
    /// Likewise for a real. The expression has its value as an LREAL, and this as a REAL.
    Real(f32),
}

/// What the surroundings say about the type of an expression that has none of its own.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Hint {
    None,
    /// It is an operand beside one of this type, or within something that must have it.
    Near(TypeId),
    /// It is about to be stored as this type.
    Exact(TypeId),
}

impl Hint {
    pub fn ty(self) -> Option<TypeId> {
        match self {
            Self::None => None,
            Self::Near(ty) | Self::Exact(ty) => Some(ty),
        }
    }

    pub fn loosened(self) -> Self {
        self.ty().map_or(Self::None, Self::Near)
    }

    pub fn elementary(self) -> Option<Elementary> {
        self.ty()?.elementary()
    }

    /// The real type to compute in when no operand has one.
    pub fn real(self) -> TypeId {
        TypeId::of(self.elementary().filter(|ty| ty.is_real()).unwrap_or(Elementary::Real))
    }

    /// The hint for the operands that stand beside `known`.
    fn beside(self, known: &Operand) -> Self {
        let wants_real = self.elementary().is_some_and(Elementary::is_real);
        let is_integer = known.elementary().is_some_and(Elementary::is_integer);
        if known.is_untyped() || (wants_real && is_integer) { self } else { Self::Near(known.nominal) }
    }
}

impl Operand {
    pub fn plain(expr: Expr) -> Self {
        Self { nominal: expr.ty, expr, form: Form::Plain }
    }

    pub fn error(span: Span) -> Self {
        Self::plain(Expr::error(span))
    }

    /// An untyped integer, which has to lie within LINT or ULINT.
    pub fn whole_number(value: i128, span: Span) -> Self {
        let types = [Elementary::Dint, Elementary::Lint];
        let ty = types.into_iter().find(|&ty| holds(ty, value)).unwrap_or(Elementary::Ulint);
        Self { form: Form::Integer, ..Self::plain(Expr::integer(value, TypeId::of(ty), span)) }
    }

    pub fn real_number(double: f64, single: f32, span: Span) -> Self {
        let expr = Expr::new(ExprKind::Const(Value::Lreal(double)), TypeId::of(Elementary::Lreal), span);
        Self { expr, nominal: TypeId::of(Elementary::Real), form: Form::Real(single) }
    }

    pub fn is_error(&self) -> bool {
        self.nominal == TypeId::ERROR
    }

    pub fn is_untyped(&self) -> bool {
        matches!(self.form, Form::Integer | Form::Real(_))
    }

    pub fn elementary(&self) -> Option<Elementary> {
        self.nominal.elementary()
    }

    pub fn span(&self) -> Span {
        self.expr.span
    }

    /// The same kind of operand, computed in another way.
    pub fn map(self, change: impl FnOnce(Expr) -> Expr) -> Self {
        Self { expr: change(self.expr), ..self }
    }
}

impl Checker<'_> {
    pub fn value(&mut self, expression: &ast::Expression, hint: Hint) -> Operand {
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Literal(literal) => self.literal(literal, span),
            ExpressionKind::Binary { operator, left, right } => {
                self.binary_operation(*operator, left, right, hint, span)
            }
            ExpressionKind::Unary { operator, operand } => {
                let operand = self.value(operand, hint.loosened());
                self.operate_on_one(*operator, operand, hint, span)
            }
            ExpressionKind::Call { callee, arguments } => self.call_for_value(callee, arguments, hint, span),
            _ => {
                let named = self.resolve(expression, Want::Value(hint));
                self.read(named, expression)
            }
        }
    }

    /// The expression as a value to store in this type.
    pub fn expect(&mut self, expression: &ast::Expression, ty: TypeId) -> Expr {
        let operand = self.value(expression, Hint::Exact(ty));
        self.coerce(operand, ty)
    }

    /// What stands for a value in error where this type is wanted. While AUTO is being worked out a part of an
    /// expression may have no type yet, and the whole can still have one.
    pub fn stand_in(&self, ty: TypeId, span: Span) -> Expr {
        Expr::new(ExprKind::Error, if self.frame.muted { ty } else { TypeId::ERROR }, span)
    }

    /// Reports a problem, and gives the value that raises no more.
    pub fn refuse(&mut self, span: Span, problem: Problem) -> Operand {
        self.report(span, problem);
        Operand::error(span)
    }

    fn binary_operation(
        &mut self,
        operator: BinaryOperator,
        left: &ast::Expression,
        right: &ast::Expression,
        hint: Hint,
        span: Span,
    ) -> Operand {
        let inner = if operators::comparison(operator).is_some() { Hint::None } else { hint.loosened() };
        let (left, right) = if self.adapts(left, 3) {
            let right = self.value(right, inner);
            (self.value(left, inner.beside(&right)), right)
        } else {
            let left = self.value(left, inner);
            let right = self.value(right, inner.beside(&left));
            (left, right)
        };
        self.operate(operator, left, right, inner, span)
    }

    /// The values of operands that are to share a type. Those with a type of their own go first, to guide the others.
    pub fn peers(&mut self, expressions: &[&ast::Expression], mut hint: Hint) -> Vec<Operand> {
        let mut operands: Vec<Option<Operand>> = vec![None; expressions.len()];
        for is_second_round in [false, true] {
            for (expression, operand) in expressions.iter().zip(&mut operands) {
                if operand.is_none() && (is_second_round || !self.adapts(expression, 3)) {
                    let value = self.value(expression, hint);
                    hint = hint.beside(&value);
                    *operand = Some(value);
                }
            }
        }
        operands.into_iter().flatten().collect()
    }

    /// Whether the type of an expression may depend on its hint, judged by its top few levels.
    fn adapts(&self, expression: &ast::Expression, levels: u32) -> bool {
        let inner = |expression| levels > 0 && self.adapts(expression, levels - 1);
        let is_real = |it: &ast::Expression| matches!(it.kind, ExpressionKind::Literal(Literal::Real { ty: None, .. }));
        match &expression.kind {
            ExpressionKind::Literal(Literal::Integer { ty, .. } | Literal::Real { ty, .. }) => ty.is_none(),
            ExpressionKind::Name(name) => self.names.shared_enumerators.contains(name),
            ExpressionKind::Unary { operand, .. } => inner(operand),
            ExpressionKind::Binary { left, right, .. } => {
                is_real(left) || is_real(right) || inner(right) && inner(left)
            }
            ExpressionKind::Call { arguments, .. } => arguments.iter().take(3).any(|argument| match &argument.kind {
                ArgumentKind::Positional(value) | ArgumentKind::Input { value: Some(value), .. } => inner(value),
                _ => false,
            }),
            _ => false,
        }
    }
}
