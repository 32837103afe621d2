//! Implicit conversions: what may be stored where.

use takt_base::Elementary::{self, *};
use takt_diagnostics::Span;

use super::numbers::{contains, greatest};
use super::{Form, Operand, holds};
use crate::checker::Checker;
use crate::problem::Problem;
use crate::tree::{Builtin, Expr, ExprKind, PointerKind, Role, Type, TypeId, Value};

#[derive(Clone, Copy)]
enum Conversion {
    /// Nothing to do.
    Same,
    /// The stored number stays what it is, or becomes a real.
    Cast,
    /// Between integers, which may lose bits.
    Integer,
    Real,
    ToEnumeration,
    /// From a time type to its long form.
    Lengthen(Elementary),
    Text {
        wide: bool,
        capacity: u32,
    },
    CharacterToText,
    TextToCharacter(u16),
}

impl Checker<'_> {
    /// Whether an integer is a value of a type. If not, that is reported.
    pub fn fits(&mut self, value: i128, ty: TypeId, span: Span) -> bool {
        let (low, high) = self.bounds(ty);
        let fits = (low..=high).contains(&value);
        if !fits {
            self.report(span, Problem::DoesNotFit { value: value.to_string(), ty, range: format!("{low} to {high}") });
        }
        fits
    }

    /// The least and greatest value of a scalar type that is no real.
    pub fn bounds(&self, ty: TypeId) -> (i128, i128) {
        match self.project[ty] {
            Type::Subrange { low, high, .. } => (low, high),
            _ => self.scalar(ty).unwrap_or(Lint).bounds(),
        }
    }

    /// What a message calls the type of an operand.
    pub fn describe(&self, operand: &Operand) -> String {
        match (operand.form, &self.project[operand.nominal]) {
            (Form::Integer, _) => "an integer".into(),
            (_, Type::Text { wide, .. }) => if *wide { "WSTRING" } else { "STRING" }.into(),
            (_, Type::Pointer { target: TypeId::NOTHING, .. }) => "NULL".into(),
            _ => self.project.type_name(operand.nominal),
        }
    }

    pub fn can_coerce(&self, operand: &Operand, to: TypeId) -> bool {
        self.conversion(operand, to).is_some()
    }

    fn conversion(&self, operand: &Operand, to: TypeId) -> Option<Conversion> {
        let literal = operand.expr.constant_integer().filter(|_| operand.form == Form::Integer);
        let is_address = |ty: Elementary| ty.is_integer() && ty.size() >= 4;
        Some(match (&self.project[operand.nominal], &self.project[to]) {
            (&Type::Elementary(from), &(Type::Elementary(to) | Type::Subrange { base: to, .. })) => match (from, to) {
                _ if from.is_integer() && to.is_integer() => Conversion::Integer,
                (Real | Lreal, Real | Lreal) => Conversion::Real,
                _ if from == to || (from.is_integer() && to.is_real()) => Conversion::Cast,
                (_, Bool) if matches!(literal, Some(0 | 1)) => Conversion::Cast,
                (Bool, _) if to.is_bit_string() => Conversion::Cast,
                (Time, Ltime) | (Tod, Ltod) | (Date, Ldate) | (Dt, Ldt) => Conversion::Lengthen(to),
                _ => return None,
            },
            (Type::Enumeration(_), &(Type::Elementary(to) | Type::Subrange { base: to, .. })) if to.is_integer() => {
                Conversion::Integer
            }
            (Type::Elementary(from), Type::Enumeration(_)) if from.is_integer() => Conversion::ToEnumeration,
            (Type::Enumeration(_), Type::Elementary(Real | Lreal)) => Conversion::Cast,
            (&Type::Text { wide: from, .. }, &Type::Text { wide, capacity }) if from == wide => {
                Conversion::Text { wide, capacity }
            }
            (Type::Elementary(Char), Type::Text { wide: false, .. })
            | (Type::Elementary(Wchar), Type::Text { wide: true, .. }) => Conversion::CharacterToText,
            (Type::Text { wide: false, .. }, Type::Elementary(Char))
            | (Type::Text { wide: true, .. }, Type::Elementary(Wchar)) => match operand.expr.constant()?.units()?[..] {
                [unit] => Conversion::TextToCharacter(unit),
                _ => return None,
            },
            (Type::Pointer { .. }, Type::Pointer { kind: PointerKind::Raw, .. })
            | (Type::Pointer { target: TypeId::NOTHING, .. }, Type::Pointer { .. }) => Conversion::Cast,
            (&Type::Elementary(from), Type::Pointer { kind: PointerKind::Raw, .. }) if is_address(from) => {
                Conversion::Integer
            }
            (_, Type::Pointer { .. }) if literal == Some(0) => Conversion::Cast,
            (Type::Pointer { kind: PointerKind::Raw, .. }, &Type::Elementary(to)) if is_address(to) => Conversion::Cast,
            (Type::Pointer { target: from, .. }, Type::Pointer { target, .. })
                if from == target && matches!(operand.expr.kind, ExprKind::Address(_)) =>
            {
                Conversion::Same
            }
            (Type::Nothing, _) => return None,
            (Type::OpenArray { .. }, Type::Array { .. }) | (Type::Array { .. }, Type::OpenArray { .. }) => {
                Conversion::Same
            }
            _ if operand.nominal == to => Conversion::Same,
            _ => return None,
        })
    }

    /// The operand as a value to store in a type.
    pub fn coerce(&mut self, operand: Operand, to: TypeId) -> Expr {
        let span = operand.span();
        if operand.is_error() || to == TypeId::ERROR {
            return self.stand_in(to, span);
        }
        if operand.expr.ty == to && operand.nominal == to && to.elementary().is_some() && operand.form == Form::Plain {
            return operand.expr;
        }
        let Some(conversion) = self.conversion(&operand, to) else { return self.mismatch(&operand, to) };
        match conversion {
            Conversion::Same => Expr { ty: to, ..operand.expr },
            Conversion::Cast => self.cast(operand.expr, to),
            Conversion::Integer => self.coerce_integer(operand, to),
            Conversion::Real => self.coerce_real(operand, to),
            Conversion::ToEnumeration => self.coerce_to_enumeration(operand, to),
            Conversion::Lengthen(to) => self.rescale(operand.expr, to),
            Conversion::Text { wide, capacity } => match operand.expr.constant().and_then(Value::units) {
                Some(mut units) if units.len() > capacity as usize => {
                    self.report(span, Problem::StringIsCut { length: units.len() as u32, capacity });
                    units.truncate(capacity as usize);
                    Expr::new(ExprKind::Const(Value::text(wide, units)), to, span)
                }
                _ => operand.expr,
            },
            Conversion::CharacterToText => self.character_to_text(operand.expr),
            Conversion::TextToCharacter(unit) => Expr::integer(unit.into(), to, span),
        }
    }

    pub fn character_to_text(&mut self, character: Expr) -> Expr {
        let (wide, span) = (character.ty == TypeId::of(Wchar), character.span);
        let kind = match character.constant_integer() {
            Some(unit) => ExprKind::Const(Value::text(wide, (unit != 0).then_some(unit as u16).into_iter().collect())),
            None => ExprKind::Builtin(Builtin::Format, vec![character]),
        };
        Expr::new(kind, self.text_type(wide, 1), span)
    }

    fn coerce_integer(&mut self, operand: Operand, to: TypeId) -> Expr {
        let (span, constant) = (operand.span(), operand.expr.constant_integer());
        let is_subrange = matches!(self.project[to], Type::Subrange { .. });
        let (Some(from), Some(stored)) = (self.scalar(operand.nominal), self.scalar(to)) else {
            return Expr::error(span);
        };
        if let Some(value) = constant.filter(|_| is_subrange || operand.form == Form::Integer) {
            return if self.fits(value, to, span) { Expr::integer(value, to, span) } else { Expr::error(span) };
        }
        if is_subrange {
            return self.checked(operand.expr, self.bounds(to), to);
        }
        let is_harmless = match constant {
            Some(value) => holds(stored, value) || (operand.form == Form::EitherSign && from.size() <= stored.size()),
            None => {
                contains(stored, from)
                    || (operand.form == Form::EitherSign && from.size() <= stored.size())
                    || matches!(operand.expr.kind, ExprKind::Binary(..))
                        && greatest(&operand.expr, 2).is_some_and(|high| holds(stored, high))
                    || self.enumeration_fits(operand.nominal, stored)
            }
        };
        match constant {
            _ if is_harmless => {}
            Some(value) => self.report(span, Problem::ConstantWraps { value, to }),
            None if from.size() > stored.size() => self.report(span, Problem::Narrows { from: operand.nominal, to }),
            None => self.report(span, Problem::ChangesSign { from: operand.nominal, to }),
        }
        self.cast(operand.expr, to)
    }

    /// CODESYS allows it and the standard does not.
    fn coerce_to_enumeration(&mut self, number: Operand, to: TypeId) -> Expr {
        let (span, name) = (number.span(), self.project.type_name(to));
        if number.expr.constant_integer().is_some_and(|value| !self.fits(value, to, span)) {
            return Expr::error(span);
        }
        let name = name.rsplit('.').next().filter(|name| !name.starts_with('('));
        let hint = name.map_or(String::new(), |name| format!(", or write TO_{name}(...) if the number is intended"));
        self.report(span, Problem::NumberAsEnumeration { to, hint });
        self.cast(number.expr, to)
    }

    fn enumeration_fits(&self, ty: TypeId, stored: Elementary) -> bool {
        let Type::Enumeration(id) = self.project[ty] else { return false };
        self.project[id].values.iter().all(|&(_, number)| holds(stored, number.into()))
    }

    fn coerce_real(&mut self, operand: Operand, to: TypeId) -> Expr {
        let (span, narrows) = (operand.span(), to == TypeId::of(Real));
        let double = operand.expr.constant().and_then(Value::real);
        match operand.form {
            Form::Real(single) if narrows => {
                if let Some(double) =
                    double.filter(|double| double.is_finite() && double.abs() > f32::MAX.into() && !single.is_finite())
                {
                    let range = format!("{:e} to {:e}", f32::MIN, f32::MAX);
                    return self.refuse(span, Problem::DoesNotFit { value: format!("{double:e}"), ty: to, range }).expr;
                }
                return Expr::new(ExprKind::Const(Value::Real(single)), to, span);
            }
            _ if narrows && operand.nominal != to => self.report(span, Problem::LosesPrecision {}),
            _ => {}
        }
        self.cast(operand.expr, to)
    }

    fn mismatch(&mut self, operand: &Operand, to: TypeId) -> Expr {
        let (found, wanted) = (self.describe(operand), self.scalar(to));
        let is_integer = |ty: Option<Elementary>| ty.is_some_and(Elementary::is_integer);
        let written = |from: Elementary, to: &str| format!("convert it with {}_TO_{to}(...)", from.name());
        let hint = match (&self.project[operand.nominal], &self.project[to]) {
            (Type::Elementary(Real | Lreal), Type::Elementary(_) | Type::Subrange { .. }) if is_integer(wanted) => {
                let base = wanted.map_or(to, TypeId::of);
                return self.refuse(operand.span(), Problem::RealToInteger { from: operand.nominal, to: base }).expr;
            }
            (Type::Elementary(from), Type::Elementary(Bool)) if from.is_integer() || from.is_real() => {
                "compare it with something, as in `x <> 0`".into()
            }
            (_, Type::Elementary(Time | Ltime)) if operand.is_untyped() => {
                "a duration has a unit, as in `T#500ms`".into()
            }
            (&Type::Elementary(from), Type::Elementary(to)) => written(from, to.name()),
            (&Type::Elementary(from), Type::Text { wide, .. }) => {
                written(from, if *wide { "WSTRING" } else { "STRING" })
            }
            (Type::Text { .. }, Type::Text { .. }) => {
                "a STRING is in 'single' quotes and a WSTRING in \"double\" ones".into()
            }
            (Type::Text { .. }, Type::Elementary(to)) => format!("convert it with {found}_TO_{}(...)", to.name()),
            (&Type::Pointer { target, .. }, _) if target == to => "add `^` for the value that it points to".into(),
            (_, &Type::Pointer { target, kind }) if target == operand.nominal => {
                format!("take its address with {}(...)", if kind == PointerKind::Raw { "ADR" } else { "REF" })
            }
            (Type::Record(record), _) if wanted.is_some() => {
                let outputs = self.project[*record].members.iter().filter(|it| it.role == Role::Output);
                let first = outputs.map(|output| format!("name an output, such as `.{}`", output.name)).next();
                first.unwrap_or_default()
            }
            _ => String::new(),
        };
        self.refuse(operand.span(), Problem::Mismatch { wanted: to, found, hint }).expr
    }
}
