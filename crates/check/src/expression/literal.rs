//! Literals, and the encoding of their characters.

use takt_base::Elementary;
use takt_diagnostics::Span;
use takt_syntax::ast::{Character, Literal};

use super::Operand;
use crate::checker::Checker;
use crate::limits::MAX_STRING_LENGTH;
use crate::problem::Problem;
use crate::tree::{Expr, ExprKind, TypeId, Value};

impl Checker<'_> {
    pub(super) fn literal(&mut self, literal: &Literal, span: Span) -> Operand {
        let typed = |value: i128, ty| Operand::plain(Expr::integer(value, TypeId::of(ty), span));
        let (untyped, ty) = match *literal {
            Literal::Bool(value) => return typed(value.into(), Elementary::Bool),
            Literal::Time { value, ty } => return typed(value.into(), ty),
            Literal::String { wide, ref characters } => return self.string_literal(wide, characters, span),
            Literal::Char { wide, character } => {
                let ty = if wide { Elementary::Wchar } else { Elementary::Char };
                return match self.encode(wide, &[character], span).as_deref() {
                    Some(&[unit]) => typed(unit.into(), ty),
                    Some(_) => self.unencodable(character, ty.name(), span),
                    None => Operand::error(span),
                };
            }
            Literal::Integer { value, ty, .. } => (self.untyped_integer(value, span), ty),
            Literal::Real { double, single, ty } => (Operand::real_number(double, single, span), ty),
        };
        match ty {
            Some(ty) => Operand::plain(self.coerce(untyped, TypeId::of(ty))),
            None => untyped,
        }
    }

    /// An untyped integer, unless no type could hold it.
    pub(super) fn untyped_integer(&mut self, value: i128, span: Span) -> Operand {
        let widest = TypeId::of(if value < 0 { Elementary::Lint } else { Elementary::Ulint });
        if self.fits(value, widest, span) { Operand::whole_number(value, span) } else { Operand::error(span) }
    }

    fn string_literal(&mut self, wide: bool, characters: &[Character], span: Span) -> Operand {
        let Some(mut units) = self.encode(wide, characters, span) else { return Operand::error(span) };
        // A string ends at its first zero, as it does when the program runs.
        units.truncate(units.iter().position(|&unit| unit == 0).unwrap_or(units.len()));
        if units.len() > MAX_STRING_LENGTH as usize {
            return self
                .refuse(span, Problem::BadStringLength { value: units.len() as i128, limit: MAX_STRING_LENGTH });
        }
        let ty = self.text_type(wide, units.len() as u32);
        Operand::plain(Expr::new(ExprKind::Const(Value::text(wide, units)), ty, span))
    }

    fn encode(&mut self, wide: bool, characters: &[Character], span: Span) -> Option<Vec<u16>> {
        let (mut units, mut lacking) = (Vec::with_capacity(characters.len()), None);
        for &character in characters {
            match character {
                Character::Code(code) if wide || code < 0x100 => units.push(code),
                Character::Code(_) => lacking = lacking.or(Some(character)),
                Character::Unicode(letter) if wide || letter.is_ascii() => {
                    units.extend(&*letter.encode_utf16(&mut [0; 2]));
                }
                Character::Unicode(letter) => {
                    self.saw_cyrillic |= ('\u{400}'..='\u{4FF}').contains(&letter);
                    match self.project.charset.encode(letter) {
                        Some(byte) => units.push(byte.into()),
                        None => lacking = lacking.or(Some(character)),
                    }
                }
            }
        }
        match lacking {
            Some(character) => _ = self.unencodable(character, self.project.charset.name(), span),
            None => return Some(units),
        }
        None
    }

    fn unencodable(&mut self, character: Character, charset: &'static str, span: Span) -> Operand {
        let character = match character {
            Character::Unicode(letter) => letter.to_string(),
            Character::Code(code) => format!("${code:04X}"),
        };
        self.refuse(span, Problem::NotInCharset { character, charset })
    }
}
