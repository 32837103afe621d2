//! What each declaration of a variant comes to: its type, its location and its initial value.

use takt_base::Elementary;
use takt_diagnostics::Span;
use takt_syntax::ast::{self, ArgumentKind, TypeKind};

use super::{Lazy, Slot, VariantId};
use crate::call::Function;
use crate::checker::{Checker, Frame};
use crate::expression::Hint;
use crate::names::{Declaration, Item, Source, Storage, UnitKind};
use crate::problem::{Problem, nearest};
use crate::standard;
use crate::tree::{Initial, Meaning, PointerKind, Role, Type, TypeId, Value, Variable};

/// What a diagram places.
#[derive(Clone, Copy)]
pub(crate) enum Placed {
    Block(Item),
    Function(Function),
}

impl<'a> Checker<'a> {
    /// The type of a declaration.
    pub fn slot(&mut self, variant: VariantId, number: u32, used_at: Span) -> TypeId {
        if let Lazy::Done(slot) = &self.declared[variant].slots[number as usize] {
            return slot.ty;
        }
        let declaration = self.unit_of(variant).declarations[number as usize].clone();
        let frame = Frame::new(declaration.scope, variant);
        let auto = self.auto_of(variant, number, &declaration);
        match (&self.declared[variant].slots[number as usize], auto) {
            (Lazy::Done(slot), _) => slot.ty,
            (Lazy::Pending, Ok(auto)) => {
                self.declared[variant].slots[number as usize] = Lazy::Working;
                let slot = self.within(frame, used_at, |this| this.make_slot(&declaration, auto));
                let slot = slot.unwrap_or(Slot::of(TypeId::ERROR));
                let ty = slot.ty;
                self.declared[variant].slots[number as usize] = Lazy::Done(slot);
                ty
            }
            // Its AUTO type is being worked out, and that only needs what does not depend on it.
            (Lazy::Pending, Err(())) if self.frame.muted => {
                let template = |this: &mut Self| this.declared_type(&declaration, Some(TypeId::ERROR));
                self.within(Frame { muted: true, ..frame }, used_at, template).unwrap_or(TypeId::ERROR)
            }
            _ => {
                self.report(used_at, Problem::Circular { name: declaration.name.to_string() });
                TypeId::ERROR
            }
        }
    }

    /// The slot, if it has been worked out.
    pub fn done_slot(&self, variant: VariantId, number: u32) -> Option<&Slot> {
        match &self.declared[variant].slots[number as usize] {
            Lazy::Done(slot) => Some(slot),
            _ => None,
        }
    }

    pub fn variable(&mut self, variant: VariantId, number: u32) -> Variable {
        let ty = self.slot(variant, number, self.unit_of(variant).declaration(number).name.span);
        let Declaration { ref name, scope, role, retain, .. } = *self.unit_of(variant).declaration(number);
        let text = if variant == VariantId::GLOBALS { self.qualified(scope, name) } else { name.to_string() };
        let slot = self.done_slot(variant, number);
        let (initial, location) = slot.map_or((None, None), |slot| (slot.initial.clone(), slot.location.clone()));
        Variable { retain, location, initial, ..Variable::new(text, name.span, ty, role) }
    }

    pub fn variables(&mut self, variant: VariantId, wanted: impl Fn(Storage) -> bool) -> Vec<Variable> {
        let mut variables = Vec::new();
        for number in 0..self.declared[variant].slots.len() as u32 {
            if wanted(self.unit_of(variant).declaration(number).storage) {
                variables.push(self.variable(variant, number));
            }
        }
        variables
    }

    fn make_slot(&mut self, declaration: &Declaration<'a>, auto: Option<TypeId>) -> Slot {
        let mut slot = Slot::of(self.declared_type(declaration, auto));
        if let Storage::Local(_) = declaration.storage
            && self.holds_instance(slot.ty)
            && declaration.role == Role::Local
            && !matches!(declaration.source, Source::Result(_))
        {
            self.report(declaration.name.span, Problem::ShortLivedInstance { name: declaration.name.clone() });
        }
        match declaration.source {
            Source::Variables(variables) if declaration.storage == Storage::External => {
                self.check_external(&declaration.name, variables, slot.ty);
                return slot;
            }
            Source::Variables(variables) => {
                slot.location = variables.location.as_ref().and_then(|at| self.locate(declaration, at, slot.ty));
                if declaration.role != Role::InOut {
                    slot.initial = self.default_of(&variables.ty);
                }
                match &variables.initial {
                    Some(initial) if declaration.role == Role::InOut => {
                        self.report(initial.span(), Problem::InitialOfBorrowed { section: "VAR_IN_OUT" });
                    }
                    Some(ast::Initial::Value(value))
                        if declaration.may_start_late(self.unit()) && self.varies(value, slot.ty) =>
                    {
                        slot.starts_late = true;
                    }
                    Some(initial) => slot.initial = self.initial_over(slot.initial.take(), initial, slot.ty),
                    None => {}
                }
                if variables.edge.is_some() && ![TypeId::BOOL, TypeId::ERROR].contains(&slot.ty) {
                    self.report(variables.span, Problem::MisplacedEdge {});
                }
            }
            Source::Result(ty) => slot.initial = self.default_of(ty),
            Source::Flag(initial) => slot.initial = initial.then_some(Initial::Value(Value::Int(1))),
            Source::Placement(_) | Source::Program(_) => {}
        }
        self.mention(&declaration.name, declaration.name.span, Meaning::Value(slot.ty));
        slot
    }

    fn varies(&mut self, value: &ast::Expression, ty: TypeId) -> bool {
        let operand = self.quietly(|this| this.value(value, Hint::Exact(ty)));
        !operand.is_error() && operand.expr.constant().is_none()
    }

    fn holds_instance(&self, ty: TypeId) -> bool {
        match self.project[ty] {
            Type::Array { element, .. } => self.holds_instance(element),
            _ => self.is_instance(ty),
        }
    }

    pub fn declared_type(&mut self, declaration: &Declaration<'a>, auto: Option<TypeId>) -> TypeId {
        let written = match declaration.source {
            Source::Variables(variables) => &variables.ty,
            Source::Result(ty) => ty,
            Source::Placement(placement) => return self.placement_type(placement, auto),
            Source::Program(Some(unit)) => {
                let variant = self.template(unit);
                return self.declared[variant].ty;
            }
            Source::Program(None) => return TypeId::ERROR,
            Source::Flag(_) => return TypeId::BOOL,
        };
        let ty = match &written.kind {
            TypeKind::OpenArray { dimensions, element } if declaration.role == Role::InOut => {
                let element = self.written_type(element, auto);
                self.around(element, written.span, Type::OpenArray { dimensions: *dimensions, element })
            }
            // With `Mik` open, a TIMER that is called is its block and not a stopwatch.
            TypeKind::Named(path)
                if declaration.is_called
                    && path.name.is("TIMER")
                    && let Ok((Some(item), _)) = self.item(path) =>
            {
                self.type_of_item(item, path, auto)
            }
            _ => self.written_type(written, auto),
        };
        let leaves_function = self.unit().kind == UnitKind::Function
            && (declaration.role == Role::Output || matches!(declaration.source, Source::Result(_)));
        match declaration.role {
            Role::InOut => self.pointer_type(ty, PointerKind::InOut),
            // What travels on a wire is a stopwatch's reading.
            role if ty == TypeId::STOPWATCH && (role == Role::Input || leaves_function) => TypeId::TIME,
            _ => ty,
        }
    }

    /// What a placement names. `None` has been reported.
    pub fn placed(&mut self, placement: &ast::Placement) -> Option<Placed> {
        let path = &placement.ty;
        let standard = || standard::find(&path.name).filter(|_| path.qualifiers.is_empty()).map(Function::Standard);
        if self.quietly(|this| this.item(path)).is_err()
            && let Some(function) = standard().filter(|it| self.suits(*it, &placement.arguments))
        {
            return Some(Placed::Function(function));
        }
        match self.item(path).ok()? {
            (Some(Item::Unit(unit)), _) if self.names[unit].kind == UnitKind::Function => {
                Some(Placed::Function(Function::User(unit)))
            }
            (Some(Item::Block(block)), _) => {
                // An opened library does not hide a standard function of the same name: the pins tell them apart.
                let suits_block = placement.arguments.iter().all(|argument| match &argument.kind {
                    ArgumentKind::Positional(_) => false,
                    ArgumentKind::Input { pin, .. } | ArgumentKind::Output { pin, .. } => {
                        block.pin(pin.as_str()).is_some() || pin.is("EN") || pin.is("ENO")
                    }
                });
                let function = standard().filter(|it| !suits_block && self.suits(*it, &placement.arguments));
                Some(function.map_or(Placed::Block(Item::Block(block)), Placed::Function))
            }
            (Some(item), _) => Some(Placed::Block(item)),
            (None, within) => {
                let function = standard();
                if function.is_none() {
                    self.unknown_type(&path.name, within);
                }
                function.map(Placed::Function)
            }
        }
    }

    fn placement_type(&mut self, placement: &ast::Placement, auto: Option<TypeId>) -> TypeId {
        let (path, span) = (&placement.ty, placement.name.span);
        let output = |name: &str, span, ty| Variable::new(name.into(), span, ty, Role::Output);
        match self.placed(placement) {
            None => TypeId::ERROR,
            Some(Placed::Block(item)) => {
                let ty = self.type_of_item(item, path, auto);
                if ty != TypeId::ERROR && !self.is_instance(ty) {
                    self.report(path.span(), Problem::NotPlaceable { name: path.name.clone() });
                    return TypeId::ERROR;
                }
                ty
            }
            Some(Placed::Function(Function::Standard(function))) => {
                let result = auto.filter(|&ty| ty != TypeId::NOTHING).map(|ty| output("OUT", span, ty));
                let more =
                    function.signature().outputs.iter().map(|name| output(name, span, TypeId::of(Elementary::Int)));
                self.outputs_type(
                    path.name.as_str().to_uppercase(),
                    span,
                    auto,
                    result.into_iter().chain(more).collect(),
                )
            }
            Some(Placed::Function(Function::User(unit))) => {
                let variant = self.variant(unit, auto.unwrap_or(TypeId::ERROR), path.span());
                let mut members = Vec::new();
                for number in 0..self.names[unit].declarations.len() as u32 {
                    let is_result = self.names[unit].result == Some(number);
                    if is_result || self.names[unit].declaration(number).role == Role::Output {
                        let Variable { name, span, ty, .. } = self.variable(variant, number);
                        members.push(output(if is_result { "OUT" } else { &name }, span, ty));
                    }
                }
                let auto = self.declared[variant].auto;
                self.outputs_type(self.name_with_auto(&self.names[unit].name, auto), span, auto, members)
            }
        }
    }

    fn check_external(&mut self, name: &ast::Name, variables: &ast::Variables, ty: TypeId) {
        if let Some(initial) = &variables.initial {
            self.report(initial.span(), Problem::InitialOfBorrowed { section: "VAR_EXTERNAL" });
        }
        match self.find(name, |namespace| namespace.globals.get(name).copied()) {
            Ok(Some(global)) => {
                let wanted = self.slot(VariantId::GLOBALS, global, name.span);
                let first = self.unit_of(VariantId::GLOBALS).declaration(global).name.span;
                self.mention(name, first, Meaning::Value(wanted));
                if wanted != ty && wanted != TypeId::ERROR && ty != TypeId::ERROR {
                    self.report(variables.ty.span, Problem::ExternalDiffers { name: name.clone(), ty, wanted, first });
                }
            }
            Ok(None) if !self.names.damaged => {
                let known = self.searched(None).flat_map(|namespace| namespace.globals.keys());
                let hint = nearest(name, known.map(ast::Name::as_str));
                self.report(name.span, Problem::NoSuchGlobal { name: name.clone(), hint });
            }
            _ => {}
        }
    }
}
