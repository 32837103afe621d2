//! The numbers of an enumeration's values.

use takt_base::Elementary;
use takt_syntax::ast::Name;

use super::{Lazy, VariantId};
use crate::checker::{Checker, Frame};
use crate::expression::Operand;
use crate::problem::{Problem, nearest};
use crate::tree::{EnumerationId, Expr, Meaning, Type, TypeId};

impl Checker<'_> {
    /// The enumeration's type. While its values are being worked out, those before the current one can be used.
    pub fn enumeration(&mut self, id: EnumerationId) -> TypeId {
        if let Lazy::Pending = self.declared.enumerations[id.index()] {
            self.declared.enumerations[id.index()] = Lazy::Working;
            let frame = Frame::new(self.names.enumerations[id.index()].scope, VariantId::GLOBALS);
            self.within(frame, self.project[id].span, |this| this.number_values(id));
            self.declared.enumerations[id.index()] = Lazy::Done(());
        }
        self.intern(Type::Enumeration(id))
    }

    fn number_values(&mut self, id: EnumerationId) {
        let source = self.names.enumerations[id.index()];
        let written = source.base.map(|base| self.integer_type(base).unwrap_or(Elementary::Lint));
        // With no base it is an INT, or a DINT if its values need that.
        self.project.enumerations[id.index()].base = written.unwrap_or(Elementary::Dint);
        let limit = TypeId::of(self.project[id].base);
        let mut next = 0;
        for value in source.values {
            let number = value.value.as_ref().and_then(|value| self.constant_integer(value)).unwrap_or(next);
            let span = value.value.as_ref().map_or(value.name.span, |value| value.span);
            let fits = self.fits(number, limit, span) && self.fits(number, TypeId::of(Elementary::Lint), span);
            let number = if fits { number } else { 0 };
            self.project.enumerations[id.index()].values.push((value.name.to_string(), number as i64));
            next = number + 1;
        }
        let enumeration = &mut self.project.enumerations[id.index()];
        if written.is_none() && enumeration.values.iter().all(|&(_, number)| i16::try_from(number).is_ok()) {
            enumeration.base = Elementary::Int;
        }
    }

    pub fn enumerator(&mut self, id: EnumerationId, position: usize, name: &Name) -> Operand {
        let ty = self.enumeration(id);
        self.mention(name, self.names.enumerations[id.index()].values[position].name.span, Meaning::Value(ty));
        match self.project[id].values.get(position) {
            Some(&(_, number)) => Operand::plain(Expr::integer(number.into(), ty, name.span)),
            None if matches!(self.declared.enumerations[id.index()], Lazy::Done(())) => Operand::error(name.span),
            None => self.refuse(name.span, Problem::Circular { name: name.to_string() }),
        }
    }

    /// Where a name stands among the values of a type, if that is an enumeration with such a value.
    pub fn position_in(&self, ty: TypeId, name: &Name) -> Option<(EnumerationId, usize)> {
        let Type::Enumeration(id) = self.project[ty] else { return None };
        Some((id, self.names.enumerations[id.index()].values.iter().position(|value| value.name == *name)?))
    }

    /// `Colour#Red` or `Colour.Red`.
    pub fn enumerator_of(&mut self, ty: TypeId, name: &Name) -> Operand {
        if let Some((id, position)) = self.position_in(ty, name) {
            return self.enumerator(id, position, name);
        }
        let hint = match self.project[ty] {
            Type::Error => return Operand::error(name.span),
            Type::Enumeration(id) => nearest(name, self.project[id].values.iter().map(|(value, _)| value.as_str())),
            _ => "only an enumeration has named values".into(),
        };
        self.refuse(name.span, Problem::UnknownEnumerator { ty, name: name.clone(), hint })
    }
}
