//! ADR, REF, SIZEOF and the bounds of arrays.

use takt_syntax::ast;

use crate::checker::Checker;
use crate::expression::{Hint, Named, Operand, Want};
use crate::problem::Problem;
use crate::tree::{Binary, Expr, ExprKind, PointerKind, Type, TypeId};

impl Checker<'_> {
    pub(super) fn address(&mut self, is_reference: bool, input: &ast::Expression) -> Operand {
        // A pointer is often only for reading, so ADR takes a constant; a reference promises a variable.
        let (place, kind) = match is_reference {
            true => (self.writable_for(input, "REF"), PointerKind::Reference),
            false => (self.variable_for(input, "ADR").map(|access| access.place), PointerKind::Raw),
        };
        let Some(place) = place else { return Operand::error(input.span) };
        let ty = self.pointer_type(place.ty, kind);
        Operand::plain(Expr::new(ExprKind::Address(Box::new(place)), ty, input.span))
    }

    pub(super) fn size_of(&mut self, input: &ast::Expression) -> Operand {
        let ty = match self.resolve(input, Want::Value(Hint::None)) {
            Named::Type(ty) if ty != TypeId::NOTHING => ty,
            Named::Variable(access) => access.place.ty,
            other => self.read(other, input).nominal,
        };
        // Only a template sees an `ARRAY[*]` as it is declared.
        if matches!(self.project[ty], Type::OpenArray { .. } | Type::Error) || self.lay_out(ty, input.span).is_none() {
            return Operand::error(input.span);
        }
        Operand::whole_number(self.project.extent(ty).size.into(), input.span)
    }

    pub(super) fn array_bound(
        &mut self,
        is_upper: bool,
        array: &ast::Expression,
        dimension: &ast::Expression,
    ) -> Operand {
        let (array, number) = (self.value(array, Hint::None), self.count(dimension));
        let bounds = match &self.project[array.nominal] {
            Type::Array { bounds, .. } => bounds.clone(),
            Type::OpenArray { .. } => return Operand::error(dimension.span),
            _ => return self.unsuitable(&array, "an array"),
        };
        let count = bounds.len() as i128;
        if let Some(value) = number.constant_integer().filter(|value| !(1..=count).contains(value)) {
            return self.refuse(dimension.span, Problem::IndexOutOfBounds { value, low: 1, high: count });
        }
        let ends = bounds.iter().map(|&(low, high)| if is_upper { high } else { low });
        let ends = ends.map(|end| Expr::integer(end.into(), TypeId::DINT, dimension.span)).collect();
        let position = self.with_number(self.checked(number, (1, count), TypeId::DINT), Binary::Subtract, 1);
        Operand::plain(position.select(ends, TypeId::DINT, dimension.span))
    }
}
