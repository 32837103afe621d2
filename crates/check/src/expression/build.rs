//! Constructors of typed expressions. Each folds constants, to exactly the bits that the engines would compute.

use takt_base::{Elementary, math};
use takt_diagnostics::Span;

use super::holds;
use super::numbers::contains;
use crate::checker::Checker;
use crate::tree::{
    Binary, Comparison, Expr, ExprKind, Place, PlaceKind, Role, Stmt, StmtKind, Target, TypeId, Unary, Value, Variable,
};

/// The number that is left when `value` is stored in `ty`.
fn wrapped(value: i128, ty: Elementary) -> i128 {
    let spare = 128 - ty.size() * 8;
    match ty {
        Elementary::Bool => value & 1,
        _ if ty.is_signed() => value << spare >> spare,
        _ => ((value as u128) << spare >> spare) as i128,
    }
}

fn saturated(value: f64, ty: Elementary) -> i128 {
    let (low, high) = ty.bounds();
    (value as i128).clamp(low, high)
}

impl Value {
    pub(crate) fn text(wide: bool, units: Vec<u16>) -> Self {
        if wide { Self::WideText(units) } else { Self::Text(units.into_iter().map(|unit| unit as u8).collect()) }
    }

    pub(crate) fn units(&self) -> Option<Vec<u16>> {
        match self {
            Self::Text(bytes) => Some(bytes.iter().map(|&byte| byte.into()).collect()),
            Self::WideText(units) => Some(units.clone()),
            _ => None,
        }
    }

    pub(crate) fn integer(&self) -> Option<i128> {
        if let Self::Int(value) = *self { Some(value) } else { None }
    }

    pub(crate) fn real(&self) -> Option<f64> {
        match *self {
            Self::Real(value) => Some(value.into()),
            Self::Lreal(value) => Some(value),
            _ => None,
        }
    }

    /// What [`ExprKind::Convert`] makes of a scalar.
    pub(crate) fn converted(&self, to: Elementary) -> Self {
        match (self.integer(), self.real().unwrap_or_default(), to) {
            (Some(value), _, Elementary::Bool) => Self::Int((value != 0).into()),
            (Some(value), _, Elementary::Real) => Self::Real(value as f32),
            (Some(value), _, Elementary::Lreal) => Self::Lreal(value as f64),
            (Some(value), ..) => Self::Int(wrapped(value, to)),
            (None, value, Elementary::Bool) => Self::Int((value != 0.0).into()),
            (None, value, Elementary::Real) => Self::Real(math::canonical_f32(value as f32)),
            (None, value, Elementary::Lreal) => Self::Lreal(math::canonical_f64(value)),
            (None, value, _) => Self::Int(saturated(math::round_f64(value), to)),
        }
    }
}

macro_rules! real_arithmetic {
    ($name:ident, $real:ty, $power:ident, $atan2:ident, $canonical:ident) => {
        pub(super) fn $name(operator: Binary, left: $real, right: $real) -> $real {
            math::$canonical(match operator {
                Binary::Add => left + right,
                Binary::Subtract => left - right,
                Binary::Multiply => left * right,
                Binary::Divide => left / right,
                Binary::Power => math::$power(left, right),
                Binary::Atan2 => math::$atan2(left, right),
                Binary::Min if right < left => right,
                Binary::Max if right > left => right,
                _ => left,
            })
        }
    };
}

real_arithmetic!(single_arithmetic, f32, powf, atan2f, canonical_f32);
real_arithmetic!(double_arithmetic, f64, pow, atan2, canonical_f64);

/// `None` for a division by zero. Only a product can be inexact, and then its low 128 bits are right.
pub(super) fn integer_arithmetic(operator: Binary, left: i128, right: i128, ty: Elementary) -> Option<i128> {
    let width = i128::from(ty.size() * 8);
    let bits = left & ((1 << width) - 1);
    let rotated_left = |count: i128| bits << count | bits >> (width - count);
    Some(match operator {
        Binary::Add => left + right,
        Binary::Subtract => left - right,
        Binary::Multiply => left.wrapping_mul(right),
        Binary::Divide => left.checked_div(right)?,
        Binary::Modulo => left.checked_rem(right).unwrap_or(0),
        Binary::And => left & right,
        Binary::Or => left | right,
        Binary::Xor => left ^ right,
        Binary::ShiftLeft => bits << right.min(width),
        Binary::ShiftRight if right < width => left >> right,
        Binary::ShiftRight => 0,
        Binary::RotateLeft => rotated_left(right % width),
        Binary::RotateRight => rotated_left((-right).rem_euclid(width)),
        Binary::Min => left.min(right),
        Binary::Max => left.max(right),
        Binary::Power | Binary::Atan2 => return None,
    })
}

impl Expr {
    pub(crate) fn new(kind: ExprKind, ty: TypeId, span: Span) -> Self {
        Self { kind, ty, span }
    }

    pub(crate) fn error(span: Span) -> Self {
        Self::new(ExprKind::Error, TypeId::ERROR, span)
    }

    pub(crate) fn integer(value: i128, ty: TypeId, span: Span) -> Self {
        Self::new(ExprKind::Const(Value::Int(value)), ty, span)
    }

    pub(crate) fn boolean(value: bool, span: Span) -> Self {
        Self::integer(value.into(), TypeId::BOOL, span)
    }

    pub(crate) fn read(place: Place) -> Self {
        let (ty, span) = (place.ty, place.span);
        Self::new(ExprKind::Read(Box::new(place)), ty, span)
    }

    pub(crate) fn constant(&self) -> Option<&Value> {
        if let ExprKind::Const(value) = &self.kind { Some(value) } else { None }
    }

    pub(crate) fn constant_integer(&self) -> Option<i128> {
        self.constant()?.integer()
    }

    pub(crate) fn at(self, span: Span) -> Self {
        Self { span, ..self }
    }

    /// This value, once the statements have run.
    pub(crate) fn after(self, statements: Vec<Stmt>) -> Self {
        if statements.is_empty() || self.ty == TypeId::ERROR {
            return self;
        }
        let (ty, span) = (self.ty, self.span);
        Self::new(ExprKind::Sequence(statements, Box::new(self)), ty, span)
    }

    pub(crate) fn compare(self, how: Comparison, right: Self) -> Self {
        let span = self.span.to(right.span);
        match (self.constant(), right.constant()) {
            _ if self.ty == TypeId::ERROR || right.ty == TypeId::ERROR => Self::error(span),
            (Some(Value::Int(left)), Some(Value::Int(right))) => Self::boolean(how.holds(left, right), span),
            (Some(left), Some(right)) if left.real().is_some() => {
                Self::boolean(how.holds(left.real(), right.real()), span)
            }
            (Some(left), Some(right)) => Self::boolean(how.holds(left.units(), right.units()), span),
            _ => Self::new(ExprKind::Compare(how, Box::new([self, right])), TypeId::BOOL, span),
        }
    }

    /// The input that this selector numbers.
    pub(crate) fn select(self, mut inputs: Vec<Self>, ty: TypeId, span: Span) -> Self {
        if self.ty == TypeId::ERROR || inputs.iter().any(|input| input.ty == TypeId::ERROR) {
            return Self::error(span);
        }
        match self.constant_integer() {
            Some(number) if inputs.iter().all(|input| input.constant().is_some()) => {
                Self { ty, span, ..inputs.swap_remove(number as usize) }
            }
            _ => Self::new(ExprKind::Select { selector: Box::new(self), inputs }, ty, span),
        }
    }

    /// A real cut to an integer.
    pub(crate) fn truncated(self, to: Elementary) -> Self {
        let (ty, span) = (TypeId::of(to), self.span);
        match self.constant().and_then(Value::real) {
            Some(value) => Self::integer(saturated(value, to), ty, span),
            None => Self::new(ExprKind::Truncate(Box::new(self)), ty, span),
        }
    }
}

impl Stmt {
    pub(crate) fn new(kind: StmtKind, span: Span) -> Self {
        Self { kind, span }
    }

    pub(crate) fn assign(place: Place, value: Expr) -> Self {
        let span = value.span;
        Self::new(StmtKind::Assign(Target::Place(place), value), span)
    }

    pub(crate) fn branch(condition: Expr, then: Vec<Self>, otherwise: Vec<Self>, span: Span) -> Self {
        Self::new(StmtKind::If { branches: vec![(condition, then)], otherwise }, span)
    }
}

impl Checker<'_> {
    pub fn scalar(&self, ty: TypeId) -> Option<Elementary> {
        ty.elementary().or_else(|| self.project.scalar(ty))
    }

    /// [`ExprKind::Convert`], left out or simplified where that gives the same value.
    pub fn cast(&self, expr: Expr, ty: TypeId) -> Expr {
        if expr.ty == ty {
            return expr;
        }
        let span = expr.span;
        let (Some(from), Some(to)) = (self.scalar(expr.ty), self.scalar(ty)) else { return Expr::error(span) };
        let drops_high_word = from.is_integer() && from.size() == 8 && to.is_integer() && to.size() < 8;
        let kind = match expr.kind {
            ExprKind::Const(value) if from != to => ExprKind::Const(value.converted(to)),
            kind @ (ExprKind::Const(_) | ExprKind::Read(_)) if from == to => kind,
            ExprKind::Convert(inner) if self.scalar(inner.ty).is_some_and(|first| contains(from, first)) => {
                return self.cast(*inner, ty).at(span);
            }
            // Mixed signs are computed in 64 bits, which is wasted if only the low ones are kept.
            ExprKind::Binary(operator @ (Binary::Add | Binary::Subtract | Binary::Multiply), operands)
                if drops_high_word =>
            {
                let word = if to.size() == 4 { ty } else { TypeId::DINT };
                let [left, right] = operands.map(|operand| self.cast(operand, word));
                return self.cast(self.binary(operator, left, right).at(span), ty);
            }
            kind => ExprKind::Convert(Box::new(Expr { kind, ..expr })),
        };
        Expr { kind, ty, span }
    }

    pub fn cast_to(&self, expr: Expr, ty: Elementary) -> Expr {
        self.cast(expr, TypeId::of(ty))
    }

    /// The result has the type of the left operand.
    pub fn binary(&self, operator: Binary, left: Expr, right: Expr) -> Expr {
        let (ty, span) = (left.ty, left.span.to(right.span));
        let Some(scalar) = self.scalar(ty).filter(|_| right.ty != TypeId::ERROR) else { return Expr::error(span) };
        let folded = match (left.constant(), right.constant()) {
            (Some(&Value::Int(left)), Some(&Value::Int(right))) => {
                integer_arithmetic(operator, left, right, scalar).map(|value| Value::Int(wrapped(value, scalar)))
            }
            (Some(&Value::Real(left)), Some(&Value::Real(right))) => {
                Some(Value::Real(single_arithmetic(operator, left, right)))
            }
            (Some(&Value::Lreal(left)), Some(&Value::Lreal(right))) => {
                Some(Value::Lreal(double_arithmetic(operator, left, right)))
            }
            _ => None,
        };
        Expr::new(folded.map_or_else(|| ExprKind::Binary(operator, Box::new([left, right])), ExprKind::Const), ty, span)
    }

    /// A number of the same type as `like`.
    pub fn number_like(&self, value: i128, like: &Expr) -> Expr {
        self.cast(Expr::integer(value, TypeId::of(Elementary::Lint), like.span), like.ty)
    }

    /// An operation with a number on the right.
    pub fn with_number(&self, left: Expr, operator: Binary, right: i128) -> Expr {
        let right = self.number_like(right, &left);
        self.binary(operator, left, right)
    }

    pub fn unary(&self, operator: Unary, operand: Expr) -> Expr {
        let (ty, span) = (operand.ty, operand.span);
        let Some(scalar) = self.scalar(ty) else { return Expr::error(span) };
        let value = match (operator, operand.constant()) {
            (Unary::Negate, Some(&Value::Int(x))) => Value::Int(wrapped(-x, scalar)),
            (Unary::Abs, Some(&Value::Int(x))) => Value::Int(wrapped(x.abs(), scalar)),
            (Unary::Not, Some(&Value::Int(x))) => Value::Int(wrapped(!x, scalar)),
            (Unary::Negate, Some(&Value::Real(x))) => Value::Real(math::canonical_f32(-x)),
            (Unary::Negate, Some(&Value::Lreal(x))) => Value::Lreal(math::canonical_f64(-x)),
            (Unary::Abs, Some(&Value::Real(x))) => Value::Real(x.abs()),
            (Unary::Abs, Some(&Value::Lreal(x))) => Value::Lreal(x.abs()),
            (Unary::Math(function), Some(&Value::Real(x))) => Value::Real(math::canonical_f32(function.of_f32(x))),
            (Unary::Math(function), Some(&Value::Lreal(x))) => Value::Lreal(math::canonical_f64(function.of_f64(x))),
            _ => return Expr::new(ExprKind::Unary(operator, Box::new(operand)), ty, span),
        };
        Expr::new(ExprKind::Const(value), ty, span)
    }

    /// An integer as the type `ty`, with a fault unless it lies in `low..=high`, which `ty` can hold.
    pub fn checked(&self, value: Expr, (low, high): (i128, i128), ty: TypeId) -> Expr {
        let Some(scalar) = self.scalar(value.ty) else { return value };
        let (least, greatest) = value.constant_integer().map_or(scalar.bounds(), |known| (known, known));
        if low <= least && greatest <= high {
            return self.cast(value, ty);
        }
        let candidates = [scalar, Elementary::Dint, Elementary::Lint];
        let wide = candidates.into_iter().find(|&wide| contains(wide, scalar) && holds(wide, low) && holds(wide, high));
        // Only between the two types of 64 bits is there none, and there the bounds can give way.
        let wide = wide.unwrap_or(scalar);
        let [low, high] = [low, high].map(|bound| bound.clamp(wide.bounds().0, wide.bounds().1));
        let (span, value) = (value.span, self.cast_to(value, wide));
        self.cast(Expr::new(ExprKind::Checked { value: Box::new(value), low, high }, TypeId::of(wide), span), ty)
    }

    pub fn temporary(&mut self, ty: TypeId, span: Span) -> Place {
        let number = self.unit().locals + self.frame.temporaries.len() as u32;
        self.frame.temporaries.push(Variable::new(format!("${number}"), span, ty, Role::Hidden));
        Place { kind: PlaceKind::Local(number), ty, span }
    }

    /// An expression for the same value that can be used many times, once `first` has run.
    pub fn share(&mut self, expr: Expr, first: &mut Vec<Stmt>) -> Expr {
        if matches!(expr.kind, ExprKind::Const(_) | ExprKind::Error) {
            return expr;
        }
        let place = self.temporary(expr.ty, expr.span);
        first.push(Stmt::assign(place.clone(), expr));
        Expr::read(place)
    }
}
