//! `X_TO_Y`, `TO_Y`, and their forms that truncate or use BCD.

use takt_base::Elementary::{self, Char, Ulint, Wchar};
use takt_syntax::ast::{self, Name};

use super::builtin;
use crate::checker::Checker;
use crate::expression::{Form, Hint, Operand};
use crate::names::Item;
use crate::tree::{Builtin, Comparison, DEFAULT_STRING_CAPACITY, Expr, Type, TypeId};

/// A type as the name of a conversion spells it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    Scalar(Elementary),
    Text { wide: bool },
}

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Plain,
    Truncate,
    FromBcd,
    ToBcd,
}

#[derive(Clone, Copy)]
pub(crate) struct Conversion {
    /// Without one it takes whatever it is given.
    from: Option<Side>,
    to: Side,
    method: Method,
}

impl Side {
    fn named(name: &str) -> Option<Self> {
        match name {
            "STRING" => Some(Self::Text { wide: false }),
            "WSTRING" => Some(Self::Text { wide: true }),
            _ => Elementary::from_name(name).map(Self::Scalar),
        }
    }

    fn is(self, test: fn(Elementary) -> bool) -> bool {
        matches!(self, Self::Scalar(ty) if test(ty))
    }
}

impl Conversion {
    pub(super) fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_uppercase();
        // The first edition of the standard, and CODESYS, leave out the type of the digits.
        let name = if name == "INT_TO_BCD" { "INT_TO_BCD_WORD" } else { &name };
        let words = [
            ("BCD_TO_", Method::FromBcd),
            ("TO_BCD_", Method::ToBcd),
            ("TRUNC_", Method::Truncate),
            ("TO_", Method::Plain),
        ];
        let (from, to, method) =
            words.into_iter().find_map(|(word, method)| name.split_once(word).map(|(from, to)| (from, to, method)))?;
        let from = if from.is_empty() { None } else { Some(Side::named(from.strip_suffix('_')?)?) };
        let to = Side::named(to)?;
        let takes = if method == Method::Truncate { Elementary::is_real } else { Elementary::is_integer };
        let is_valid =
            method == Method::Plain || (to.is(Elementary::is_integer) && from.is_none_or(|from| from.is(takes)));
        is_valid.then_some(Self { from, to, method })
    }

    pub(super) fn input(self) -> Option<TypeId> {
        if let Some(Side::Scalar(ty)) = self.from { Some(TypeId::of(ty)) } else { None }
    }
}

/// Advice for an unknown name that looks like a conversion.
pub(crate) fn conversion_hint(name: &Name) -> String {
    let name = name.as_str().to_ascii_uppercase();
    let unknown = name.split_once("_TO_").and_then(|(from, to)| match (Side::named(from), Side::named(to)) {
        (Some(_), None) => Some(to),
        (None, Some(_)) => Some(from),
        _ => None,
    });
    unknown.map_or(String::new(), |name| format!("a conversion names two elementary types, and {name} is not one"))
}

impl Checker<'_> {
    fn type_of_side(&mut self, side: Side) -> TypeId {
        match side {
            Side::Scalar(ty) => TypeId::of(ty),
            Side::Text { wide } => self.text_type(wide, DEFAULT_STRING_CAPACITY),
        }
    }

    pub(super) fn convert(&mut self, conversion: Conversion, input: &ast::Expression) -> Operand {
        let Conversion { from, to, method } = conversion;
        let value = match from {
            Some(Side::Scalar(ty)) => self.expect(input, TypeId::of(ty)),
            Some(Side::Text { wide }) => {
                let operand = self.value(input, Hint::None);
                self.text(operand, wide)
            }
            None => self.any_input(conversion, input),
        };
        let (span, from) = (
            value.span,
            match self.project[value.ty] {
                Type::Text { wide, .. } => Side::Text { wide },
                Type::Elementary(ty) => Side::Scalar(ty),
                _ => return Operand::error(input.span),
            },
        );
        let digits = |this: &Self, function, value, to| {
            this.cast_to(builtin(function, vec![this.unsigned(value)], TypeId::of(Ulint), span), to)
        };
        Operand::plain(match (method, to) {
            (Method::Truncate, Side::Scalar(to)) => value.truncated(to),
            (Method::FromBcd, Side::Scalar(to)) => digits(self, Builtin::FromBcd, value, to),
            (Method::ToBcd, Side::Scalar(to)) => digits(self, Builtin::ToBcd, value, to),
            _ => self.convert_value(value, from, to),
        })
    }

    /// The bits of an integer as a ULINT.
    fn unsigned(&self, value: Expr) -> Expr {
        let size = value.ty.elementary().map_or(8, Elementary::size);
        let bits = Elementary::ALL.iter().copied().find(|ty| ty.is_bit_string() && ty.size() == size);
        self.cast_to(self.cast_to(value, bits.unwrap_or(Ulint)), Ulint)
    }

    /// The input of a conversion that does not name its type.
    fn any_input(&mut self, conversion: Conversion, input: &ast::Expression) -> Expr {
        let hint = if let Side::Scalar(to) = conversion.to
            && to.is_real()
        {
            Hint::Near(TypeId::of(to))
        } else {
            Hint::None
        };
        let operand = self.value(input, hint);
        let operand = self.numeric(operand);
        let is = |test: fn(Elementary) -> bool| operand.elementary().is_some_and(test);
        match conversion.method {
            _ if operand.is_error() => self.stand_in(TypeId::DINT, input.span),
            Method::Truncate if !is(Elementary::is_real) => self.unsuitable(&operand, "a real").expr,
            Method::FromBcd | Method::ToBcd if !is(Elementary::is_integer) => {
                self.unsuitable(&operand, "an integer").expr
            }
            _ if !self.is_ordered(operand.nominal) => self.unsuitable(&operand, "an elementary value or a string").expr,
            _ if matches!(self.project[operand.nominal], Type::Pointer { .. }) => {
                self.cast_to(operand.expr, Elementary::Dword)
            }
            _ if matches!(operand.form, Form::Real(_)) && hint != Hint::None => self.coerce(operand, hint.real()),
            _ => operand.expr,
        }
    }

    fn convert_value(&mut self, value: Expr, from: Side, to: Side) -> Expr {
        const NARROW: Side = Side::Text { wide: false };
        const WIDE: Side = Side::Text { wide: true };
        let span = value.span;
        let through = |this: &mut Self, value, middle| {
            let halfway = this.convert_value(value, from, middle);
            this.convert_value(halfway, middle, to)
        };
        match (from, to) {
            _ if from == to || value.ty == TypeId::ERROR => value,
            (Side::Scalar(Char), NARROW) | (Side::Scalar(Wchar), WIDE) => self.character_to_text(value),
            (NARROW, Side::Scalar(Wchar)) | (Side::Scalar(Wchar), NARROW | Side::Scalar(Char)) => {
                through(self, value, WIDE)
            }
            (Side::Scalar(_), WIDE) | (Side::Scalar(Char), Side::Scalar(Wchar)) => through(self, value, NARROW),
            (WIDE, Side::Scalar(to)) if to != Wchar => through(self, value, NARROW),
            (Side::Text { .. }, Side::Text { wide }) => {
                let ty = self.text_type(wide, self.capacity(value.ty).max(1));
                builtin(Builtin::Recode, vec![value], ty, span)
            }
            (Side::Scalar(_), Side::Text { .. }) => builtin(Builtin::Format, vec![value], self.type_of_side(to), span),
            (Side::Text { .. }, Side::Scalar(to)) => builtin(Builtin::Parse, vec![value], TypeId::of(to), span),
            (Side::Scalar(from), Side::Scalar(to)) if from.tick_ns().and(to.tick_ns()).is_some() => {
                self.convert_time(value, from, to)
            }
            (Side::Scalar(_), Side::Scalar(to)) => self.cast_to(value, to),
        }
    }

    pub(super) fn is_valid_bcd(&mut self, input: &ast::Expression) -> Operand {
        let Some(bits) = self.bits_input(input, Hint::None) else { return Operand::error(input.span) };
        let mut first = Vec::new();
        let bits = self.share(self.unsigned(bits.expr), &mut first);
        let steps = [Builtin::FromBcd, Builtin::ToBcd];
        let again = steps.into_iter().fold(bits.clone(), |value, step| builtin(step, vec![value], bits.ty, input.span));
        Operand::plain(again.compare(Comparison::Equal, bits).after(first))
    }

    /// The enumeration that a name such as `TO_Colour` or `INT_TO_Colour` converts to.
    pub fn enumeration_conversion(&mut self, name: &Name) -> Option<TypeId> {
        let text = name.as_str();
        let at = text.to_ascii_uppercase().find("TO_")?;
        let is_from_integer = |from: &str| Elementary::from_name(from).is_some_and(Elementary::is_integer);
        let wanted = Name::from(&text[at + 3..]);
        let item = self.names.find(self.frame.scope, |namespace| namespace.items.get(&wanted).copied()).one();
        let Item::Type(id) = item.filter(|_| at == 0 || text[..at].strip_suffix('_').is_some_and(is_from_integer))?
        else {
            return None;
        };
        Some(self.named_type(id, name.span)).filter(|&ty| matches!(self.project[ty], Type::Enumeration(_)))
    }

    pub(super) fn convert_to_enumeration(&mut self, ty: TypeId, input: &ast::Expression) -> Operand {
        let base = self.scalar(ty).map_or(TypeId::ERROR, TypeId::of);
        let number = self.expect(input, base);
        Operand::plain(self.cast(number, ty))
    }
}
