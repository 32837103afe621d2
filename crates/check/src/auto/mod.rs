//! AUTO: the types that wires decide.
//!
//! Each AUTO variable of a program, each instance of a block with AUTO pins and each placed function is one *unknown*.
//! `wires` reads a unit's bodies for what feeds each unknown and what it feeds, and `solve` finds their types. What
//! flows into an unknown, and a `=>` from it, must agree. Where it merely flows on to is a suggestion, since an
//! integer may well be assigned to a real. So is what a block's own body says about its AUTO.

mod guess;
mod solve;
mod terms;
mod wires;

use takt_diagnostics::Span;
use takt_syntax::ast::{self, Name, TypeKind};

use crate::call::Function;
use crate::checker::{Checker, Frame, Map};
use crate::declare::{Lazy, Placed, VariantId, built_in_type};
use crate::expression::Hint;
use crate::names::{Declaration, Item, Source, Storage, UnitId, UnitKind};
use crate::tree::{Role, TypeId};
use guess::{Guess, Unknown};

/// What the wires of one variant come to.
#[derive(Clone, Default)]
pub(crate) struct Inference {
    /// By declaration.
    types: Map<u32, TypeId>,
    /// In a template, what the unit's body says about its own AUTO.
    own: Unknown,
}

/// One wire's word on a type.
pub(crate) struct Evidence {
    pub guess: Guess,
    pub span: Span,
    /// It is an in-out, whose type cannot be widened.
    pub is_exact: bool,
}

/// Why a declaration has an unknown of its own.
#[derive(Clone, Copy)]
enum Owner {
    /// It is AUTO, within this many arrays or pointers.
    Variable(u32),
    Block(Item),
    Function(Function),
}

/// A pointer has no unknown of its own: it would point to an instance of another type, and read it wrongly.
fn within_arrays(ty: &ast::Type) -> &TypeKind {
    if let TypeKind::Array { element, .. } = &ty.kind { within_arrays(element) } else { &ty.kind }
}

impl<'a> Checker<'a> {
    /// What AUTO stands for in a declaration. `Err` while that is being worked out.
    pub fn auto_of(
        &mut self,
        variant: VariantId,
        number: u32,
        declaration: &Declaration<'a>,
    ) -> Result<Option<TypeId>, ()> {
        let is_auto = self.auto_layers(declaration).is_some();
        if is_auto && self.unit_of(variant).is_generic {
            return Ok(self.declared[variant].auto);
        }
        let has_body = self.unit_of(variant).syntax.is_some();
        if is_auto && (!has_body || declaration.role == Role::Constant) {
            let Some(ast::Initial::Value(value)) = declaration.written_initial() else { return Ok(None) };
            return self.auto_of_initial(variant, number, declaration, value);
        }
        let Some(owner) = self.owner(variant, declaration) else { return Ok(None) };
        if !has_body {
            let Some(ast::Initial::Structure { fields, .. }) = declaration.written_initial() else { return Ok(None) };
            return match fields.iter().find(|(pin, _)| self.pin_layers(owner, pin) == Some(0)) {
                Some((_, ast::Initial::Value(value))) => self.auto_of_initial(variant, number, declaration, value),
                _ => Ok(None),
            };
        }
        Ok(self.inference(variant).ok_or(())?.types.get(&number).copied())
    }

    /// A constant, a global or a field has only an initial value to go by: its own, or that of its first AUTO pin.
    fn auto_of_initial(
        &mut self,
        variant: VariantId,
        number: u32,
        declaration: &Declaration<'a>,
        value: &ast::Expression,
    ) -> Result<Option<TypeId>, ()> {
        let Lazy::Pending = std::mem::replace(&mut self.declared[variant].slots[number as usize], Lazy::Working) else {
            return Err(());
        };
        let operand =
            self.within(Frame::new(declaration.scope, variant), value.span, |this| this.value(value, Hint::None));
        self.declared[variant].slots[number as usize] = Lazy::Pending;
        Ok(Some(operand.map_or(TypeId::ERROR, |operand| self.guess_of(&operand).or_default())))
    }

    fn owner(&mut self, variant: VariantId, declaration: &Declaration<'a>) -> Option<Owner> {
        if declaration.storage == Storage::External {
            return None;
        }
        if let Some(layers) = self.auto_layers(declaration) {
            return Some(Owner::Variable(layers));
        }
        let frame = Frame { muted: true, ..Frame::new(declaration.scope, variant) };
        let placed = match (declaration.source, declaration.written_type().map(within_arrays)) {
            (Source::Placement(placement), _) => {
                self.within(frame, declaration.name.span, |this| this.placed(placement))??
            }
            (_, Some(TypeKind::Named(path)))
                if declaration.role != Role::InOut && built_in_type(&path.name).is_none() =>
            {
                Placed::Block(self.within(frame, path.span(), |this| this.item(path))?.ok()?.0?)
            }
            _ => return None,
        };
        match placed {
            Placed::Block(Item::Unit(unit)) if self.names[unit].kind != UnitKind::Block => None,
            Placed::Block(item) => self.is_generic(item).then_some(Owner::Block(item)),
            Placed::Function(Function::User(unit)) if !self.names[unit].is_generic => None,
            Placed::Function(function) => Some(Owner::Function(function)),
        }
    }

    /// `None` while it is being worked out.
    fn inference(&mut self, variant: VariantId) -> Option<&Inference> {
        if let Lazy::Pending = self.declared[variant].inference {
            self.declared[variant].inference = Lazy::Working;
            let (frame, span) = (Frame::new(self.unit_of(variant).scope, variant), self.unit_of(variant).span);
            let inference = self.within(frame, span, |this| {
                let wiring = this.quietly(Self::wiring);
                this.solve(wiring)
            });
            self.declared[variant].inference = Lazy::Done(inference.unwrap_or_default());
        }
        if let Lazy::Done(inference) = &self.declared[variant].inference { Some(inference) } else { None }
    }

    /// What the body of a block or function says about its own AUTO.
    fn intrinsic(&mut self, unit: UnitId) -> Unknown {
        let template = self.template(unit);
        self.inference(template).map(|inference| inference.own).unwrap_or_default()
    }

    /// The AUTO type for one call of a function. The error type has been reported.
    pub fn auto_of_call(&mut self, unit: UnitId, name: &Name, evidence: &[Evidence], hint: Hint) -> TypeId {
        let is_in_error = evidence.iter().any(|it| it.guess == Guess::Known(TypeId::ERROR));
        if is_in_error || !self.all_agree(name, evidence) {
            return TypeId::ERROR;
        }
        let mut unknown = Unknown::default();
        evidence.iter().for_each(|it| _ = self.feed(&mut unknown, it.guess, it.is_exact));
        match hint {
            Hint::Exact(ty) => _ = self.suggest(&mut unknown, self.guess_for(ty), true),
            // A narrow neighbour is no reason to compute in fewer bits than literals have by themselves.
            Hint::Near(ty) if ty.elementary().is_some_and(|ty| ty.size() == 8 || ty.is_real()) => {
                self.suggest(&mut unknown, Guess::Known(ty), false);
            }
            Hint::Near(_) | Hint::None => {}
        }
        let inside = self.intrinsic(unit);
        self.suggest(&mut unknown, inside.guess, inside.is_fed);
        unknown.guess.or_default()
    }
}
