//! The type in which several operands meet.

use takt_base::Elementary::{self, Dint, Int, Lint, Lreal, Real, Sint, Udint, Uint, Ulint, Usint};

use super::{Form, Hint, Operand};
use crate::checker::Checker;
use crate::problem::Problem;
use crate::tree::{Binary, Expr, ExprKind, PointerKind, Type, TypeId};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// Needs at least 32 bits.
    Arithmetic,
    /// Needs every operand's exact value.
    Values,
    /// Needs only their bits.
    Bits,
}

/// How to compute on some operands, and what to call the result.
#[derive(Clone, Copy)]
pub(crate) struct Common {
    pub carrier: TypeId,
    pub nominal: TypeId,
    pub form: Form,
    /// A ULINT met a signed value, and no type holds both.
    pub is_lossy: bool,
}

impl Common {
    fn exactly(ty: TypeId) -> Self {
        Self { carrier: ty, nominal: ty, form: Form::Plain, is_lossy: false }
    }

    pub fn operand(self, expr: Expr) -> Operand {
        if expr.ty == TypeId::ERROR {
            Operand::plain(expr)
        } else {
            Operand { expr, nominal: self.nominal, form: self.form }
        }
    }
}

pub(crate) fn holds(ty: Elementary, value: i128) -> bool {
    let (low, high) = ty.bounds();
    (low..=high).contains(&value)
}

/// Whether every stored number of `inner` is one of `outer`, neither being a real.
pub(super) fn contains(outer: Elementary, inner: Elementary) -> bool {
    let (low, high) = inner.bounds();
    !outer.is_real() && !inner.is_real() && holds(outer, low) && holds(outer, high)
}

/// The greatest value of an integer expression, if it is plain to see that it cannot be negative.
pub(super) fn greatest(expr: &Expr, levels: u32) -> Option<i128> {
    let ty = expr.ty.elementary().filter(|ty| !ty.is_real())?;
    let inner = |expr| greatest(expr, levels.checked_sub(1)?);
    let known = match &expr.kind {
        ExprKind::Const(value) => return value.integer().filter(|&value| value >= 0),
        ExprKind::Convert(value) => inner(value),
        ExprKind::Binary(operator, operands) => match (operator, inner(&operands[0]), inner(&operands[1])) {
            (Binary::Add, Some(left), Some(right)) => Some(left + right),
            (Binary::Multiply, Some(left), Some(right)) => left.checked_mul(right),
            (Binary::Divide, left, Some(_)) | (Binary::Modulo, left, _) => left,
            (Binary::And, left, right) => left.into_iter().chain(right).min(),
            _ => None,
        },
        _ => None,
    };
    known.filter(|&known| holds(ty, known)).or((!ty.is_signed()).then_some(ty.bounds().1))
}

fn can_carry(carrier: Elementary, operand: &Operand) -> bool {
    match (operand.expr.constant_integer(), operand.expr.ty.elementary()) {
        (Some(value), _) => holds(carrier, value),
        (None, Some(ty)) => {
            contains(carrier, ty)
                || carrier.size() >= ty.size() && greatest(&operand.expr, 4).is_some_and(|high| holds(carrier, high))
        }
        (None, None) => false,
    }
}

/// The wider of two integer types, the unsigned if they are as wide, and whether that fails to hold the other.
fn wider(left: Elementary, right: Elementary) -> (Elementary, bool) {
    let rank = |ty: Elementary| (ty.size(), !ty.is_signed());
    let (wide, narrow) = if rank(right) > rank(left) { (right, left) } else { (left, right) };
    (wide, !contains(wide, narrow))
}

fn common_integer(operands: &[&Operand], hint: Hint, purpose: Purpose) -> Common {
    let literals = || operands.iter().filter(|it| it.form == Form::Integer).filter_map(|it| it.expr.constant_integer());
    let (mut typed, mut is_mixed) = (None, false);
    for (ty, form) in operands.iter().filter(|it| !it.is_untyped()).filter_map(|it| Some((it.elementary()?, it.form))) {
        let (wide, mixes) = typed.map_or((ty, false), |known| wider(known, ty));
        (typed, is_mixed) = (Some(wide), is_mixed || mixes || form == Form::EitherSign);
    }
    let hinted = || hint.elementary().filter(|&ty| ty.is_integer() && literals().all(|value| holds(ty, value)));
    let mut nominal = typed.or_else(hinted).unwrap_or(Dint);
    for value in literals() {
        if !holds(nominal, value) {
            let smallest = [Sint, Usint, Int, Uint, Dint, Udint, Lint].into_iter().find(|&ty| holds(ty, value));
            (nominal, is_mixed) = (wider(nominal, smallest.unwrap_or(Ulint)).0, true);
        }
    }

    let sizes = operands.iter().filter(|it| !it.is_untyped()).filter_map(|it| it.expr.ty.elementary());
    let least = if purpose == Purpose::Arithmetic { 4 } else { 1 };
    let size = sizes.map(Elementary::size).fold(nominal.size().max(least), u32::max);
    let carries_all = |&ty: &Elementary| ty.size() >= size && operands.iter().all(|operand| can_carry(ty, operand));
    let carrier = match purpose {
        Purpose::Bits if nominal.size() >= 4 => Some(nominal),
        // Narrow operands never wrap at zero, even when a product of two has made them a UDINT.
        Purpose::Arithmetic if nominal.size() < 4 => [Dint, Lint].into_iter().find(carries_all),
        _ => [nominal, Dint, Udint, Lint, Ulint].into_iter().find(carries_all),
    };
    Common {
        carrier: TypeId::of(carrier.unwrap_or(Ulint)),
        nominal: TypeId::of(nominal),
        form: if is_mixed { Form::EitherSign } else { Form::Plain },
        is_lossy: carrier.is_none(),
    }
}

impl Checker<'_> {
    /// The operand with an enumeration's value taken as its number.
    pub fn numeric(&self, operand: Operand) -> Operand {
        match self.project[operand.nominal] {
            Type::Enumeration(id) => Operand::plain(self.cast_to(operand.expr, self.project[id].base)),
            _ => operand,
        }
    }

    /// The operand, if it is an integer. `None` has been reported.
    pub fn integer(&mut self, operand: Operand) -> Option<Operand> {
        let operand = self.numeric(operand);
        if operand.elementary().is_some_and(Elementary::is_integer) {
            return Some(operand);
        }
        self.unsuitable(&operand, "an integer");
        Some(Operand::plain(self.stand_in(TypeId::DINT, operand.span()))).filter(|it| !it.is_error())
    }

    pub fn unsuitable(&mut self, operand: &Operand, wanted: &'static str) -> Operand {
        if !operand.is_error() {
            self.report(operand.span(), Problem::Unsuitable { wanted, found: self.describe(operand) });
        }
        Operand::error(operand.span())
    }

    /// The type for operands that are all integers or reals.
    pub fn common_number(&self, operands: &[&Operand], hint: Hint, purpose: Purpose) -> Option<Common> {
        let (mut real, mut has_real_literal) = (None, false);
        for operand in operands {
            match operand.elementary()? {
                _ if matches!(operand.form, Form::Real(_)) => has_real_literal = true,
                ty @ (Real | Lreal) => real = real.max(Some(ty)),
                ty if ty.is_integer() => {}
                _ => return None,
            }
        }
        Some(match real {
            Some(ty) => Common::exactly(TypeId::of(ty)),
            None if has_real_literal => Common::exactly(hint.real()),
            None => common_integer(operands, hint, purpose),
        })
    }

    /// The type in which any operands can be compared or chosen between. Enumerations that meet numbers become numbers.
    pub fn common_value(&mut self, operands: &mut [Operand], hint: Hint) -> Option<Common> {
        if operands.iter().all(|operand| operand.elementary().is_none()) {
            return self.common_other(operands, hint);
        }
        for operand in operands.iter_mut().filter(|operand| operand.elementary().is_none()) {
            *operand = self.numeric(std::mem::replace(operand, Operand::error(operand.span())));
        }
        let are_bits = hint.ty() == Some(TypeId::BOOL) && operands.iter().all(|it| self.can_coerce(it, TypeId::BOOL));
        let number = match &*operands {
            _ if are_bits => None,
            [left, right] => self.common_number(&[left, right], hint, Purpose::Values),
            all => self.common_number(&all.iter().collect::<Vec<_>>(), hint, Purpose::Values),
        };
        number.or_else(|| self.common_other(operands, hint))
    }

    fn common_other(&mut self, operands: &[Operand], hint: Hint) -> Option<Common> {
        let text = |operand: &Operand| match self.project[operand.nominal] {
            Type::Text { wide, capacity } => Some((capacity, wide)),
            _ => None,
        };
        let longest =
            operands.iter().filter_map(text).max().map(|(capacity, wide)| self.text_type(wide, capacity.max(1)));
        let is_pointer = |operand: &Operand| matches!(self.project[operand.nominal], Type::Pointer { .. });
        let address = operands.iter().any(is_pointer).then(|| self.pointer_type(TypeId::NOTHING, PointerKind::Raw));
        let own = operands.iter().filter(|it| !it.is_untyped() && it.nominal != TypeId::NOTHING).map(|it| it.nominal);
        let mut candidates = own.filter(|&ty| !matches!(self.project[ty], Type::Text { .. })).take(8).chain(longest);
        let suits_all = |&ty: &TypeId| operands.iter().all(|operand| self.can_coerce(operand, ty));
        let hinted = hint.ty().filter(|_| operands.iter().all(Operand::is_untyped));
        candidates.find(suits_all).or(address.or(hinted).filter(suits_all)).map(Common::exactly)
    }

    /// The operand in the type that was found for it and its peers.
    pub fn carry(&mut self, operand: Operand, common: Common) -> Expr {
        let is_integer = |ty: TypeId| ty.elementary().is_some_and(Elementary::is_integer);
        if operand.expr.ty == common.carrier && !matches!(operand.form, Form::Real(_)) {
            operand.expr
        } else if is_integer(common.carrier) && is_integer(operand.nominal) {
            if common.is_lossy && !can_carry(Ulint, &operand) {
                self.report(operand.span(), Problem::ChangesSign { from: operand.nominal, to: common.carrier });
            }
            self.cast(operand.expr, common.carrier)
        } else {
            self.coerce(operand, common.carrier)
        }
    }

    /// An operand with nothing around it to give it a type, at the width that the language says it has.
    pub fn settled(&mut self, operand: Operand) -> Expr {
        let ty = operand.nominal;
        self.carry(operand, Common::exactly(ty))
    }

    /// An integer as another type, held to the bounds of that.
    pub fn saturate(&self, mut value: Expr, to: Elementary) -> Expr {
        let ((least, greatest), (low, high)) = (self.bounds(value.ty), to.bounds());
        if greatest > high {
            value = self.with_number(value, Binary::Min, high);
        }
        if least < low {
            value = self.with_number(value, Binary::Max, low);
        }
        self.cast_to(value, to)
    }

    /// An integer argument as a DINT: a length, a position, a part of a date.
    pub fn count(&mut self, argument: &takt_syntax::ast::Expression) -> Expr {
        let operand = self.value(argument, Hint::Near(TypeId::DINT));
        self.integer(operand).map_or(Expr::error(argument.span), |integer| self.saturate(integer.expr, Dint))
    }
}
