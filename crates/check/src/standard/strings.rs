//! The functions on strings.

use takt_base::Elementary;
use takt_diagnostics::Span;
use takt_syntax::ast;

use super::builtin;
use crate::checker::Checker;
use crate::expression::{Form, Hint, Operand};
use crate::limits::MAX_STRING_LENGTH;
use crate::tree::{Builtin, DEFAULT_STRING_CAPACITY, Expr, ExprKind, Type, TypeId, Value};

impl Checker<'_> {
    /// Whether an operand is a wide string or character, if it is a string or character at all.
    pub(super) fn width_of(&self, operand: &Operand) -> Option<bool> {
        match self.project[operand.nominal] {
            Type::Text { wide, .. } => Some(wide),
            Type::Elementary(Elementary::Char) => Some(false),
            Type::Elementary(Elementary::Wchar) => Some(true),
            _ => None,
        }
    }

    /// An operand as a string of its own length.
    pub(super) fn text(&mut self, operand: Operand, wide: bool) -> Expr {
        let is_suitable = self.width_of(&operand) == Some(wide);
        let ty = self.text_type(wide, if is_suitable { MAX_STRING_LENGTH } else { DEFAULT_STRING_CAPACITY });
        self.coerce(operand, ty)
    }

    pub(super) fn capacity(&self, ty: TypeId) -> u32 {
        if let Type::Text { capacity, .. } = self.project[ty] { capacity } else { 0 }
    }

    pub(super) fn text_function(
        &mut self,
        function: Builtin,
        strings: usize,
        inputs: &[&ast::Expression],
        span: Span,
    ) -> Operand {
        let (texts, counts) = inputs.split_at(strings.min(inputs.len()));
        let texts: Vec<_> = texts.iter().map(|text| self.value(text, Hint::None)).collect();
        let wide = texts.iter().find_map(|text| self.width_of(text)).unwrap_or(false);
        let mut arguments: Vec<_> = texts.into_iter().map(|text| self.text(text, wide)).collect();
        let room = arguments.iter().fold(0_u32, |room, text| room.saturating_add(self.capacity(text.ty)));
        arguments.extend(counts.iter().map(|count| self.count(count)));
        let constants: Option<Vec<_>> = arguments.iter().map(|argument| argument.constant()?.units()).collect();

        if matches!(function, Builtin::Len | Builtin::Find) {
            let nominal =
                TypeId::of(if self.capacity(arguments[0].ty) > 32_767 { Elementary::Dint } else { Elementary::Int });
            let expr = match constants {
                Some(texts) if function == Builtin::Len => Expr::integer(texts[0].len() as i128, TypeId::DINT, span),
                _ => builtin(function, arguments, TypeId::DINT, span),
            };
            return if expr.ty == TypeId::ERROR {
                Operand::plain(expr)
            } else {
                Operand { expr, nominal, form: Form::EitherSign }
            };
        }
        let ty = self.text_type(wide, room.max(1));
        Operand::plain(match constants.filter(|_| function == Builtin::Concat) {
            Some(texts) => {
                let units = texts.into_iter().flatten().take(MAX_STRING_LENGTH as usize).collect();
                Expr::new(ExprKind::Const(Value::text(wide, units)), ty, span)
            }
            None => builtin(function, arguments, ty, span),
        })
    }
}
