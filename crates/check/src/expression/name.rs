//! What a name stands for in an expression: a variable, a value, a function, an action, a type or a namespace.

use takt_diagnostics::Span;
use takt_syntax::ast::{Expression, ExpressionKind, Name};

use super::access::Guard;
use super::{Access, Hint, Named, Operand, Want};
use crate::call::{Call, Function};
use crate::checker::Checker;
use crate::declare::{Constant, VariantId, built_in_type};
use crate::names::{Declaration, Found, Item, Namespace, NamespaceId, Source, Storage, UnitId, UnitKind};
use crate::problem::{Problem, nearest};
use crate::standard;
use crate::tree::{EnumerationId, Expr, GlobalId, Meaning, Place, PlaceKind, PointerKind, Role, Type, TypeId};

impl Checker<'_> {
    pub(super) fn resolve_name(&mut self, name: &Name, want: Want) -> Named {
        let (variant, unit) = (self.frame.variant, self.unit());
        let mut passed_over = None;
        if let Some(&number) = unit.variables.get(name) {
            let named = self.own_variable(number, name);
            if self.serves(&named, want) {
                return named;
            }
            passed_over = Some(named);
        } else if let Some(&action) = unit.actions.get(name) {
            return self.action(self.own_instance(name.span), variant, action, name);
        }
        if let Want::Value(hint) = want {
            if let Some(entries) = self.unit().enumerators.get(name) {
                return Named::Value(self.choose_enumerator(&entries.clone(), name, hint));
            }
            // Where a value of an enumeration is wanted, its names hide the globals.
            if let Some((id, position)) = hint.ty().and_then(|ty| self.position_in(ty, name)) {
                return Named::Value(self.enumerator(id, position, name));
            }
        }
        match (self.resolve_outside(None, name, want), passed_over) {
            (Some(named), None) => named,
            (Some(named), Some(_)) if self.serves(&named, want) => named,
            (_, Some(variable)) => variable,
            (None, None) => self.resolve_word(name, want),
        }
    }

    /// Whether a meaning will do. A call passes over a variable that cannot be called, so that `max := MAX(a, b)` works.
    fn serves(&self, named: &Named, want: Want) -> bool {
        match (named, want) {
            (Named::Variable(_), Want::Function) => false,
            (Named::Variable(access), Want::Callee) => {
                access.place.ty == TypeId::ERROR || self.is_instance(access.place.ty)
            }
            _ => true,
        }
    }

    /// The enumeration or namespace that has `name`, and is hidden by a variable with no members: `mode := Mode.Auto`.
    pub(super) fn hidden_qualifier(
        &mut self,
        named: &Named,
        base: &Expression,
        name: &Name,
        want: Want,
    ) -> Option<Named> {
        let (Named::Variable(access), ExpressionKind::Name(qualifier)) = (named, &base.kind) else { return None };
        if self.project.record_of(access.place.ty).is_some() {
            return None;
        }
        if let Ok((Some(Item::Type(id)), _)) = self.quietly(|this| this.item(&qualifier.clone().into())) {
            let ty = self.named_type(id, base.span);
            return self.position_in(ty, name).map(|_| Named::Type(ty));
        }
        self.quietly(|this| {
            let namespace = this.find(qualifier, |it| it.children.get(qualifier).copied()).ok()??;
            this.resolve_outside(Some(namespace), name, want).map(|_| Named::Namespace(namespace))
        })
    }

    /// The result of a function that has no pins, whose call may drop its parentheses.
    pub(super) fn bare_call(&mut self, function: Function, written: &Expression) -> Option<Operand> {
        let (ExpressionKind::Name(name) | ExpressionKind::Member { name, .. }) = &written.kind else { return None };
        let Function::User(unit) = function else { return None };
        let unit = &self.names[unit];
        if unit.result.is_none() || unit.declarations.iter().any(|it| matches!(it.role, Role::Input | Role::InOut)) {
            return None;
        }
        let call = Call { name: name.clone(), arguments: &[], hint: Hint::None, span: written.span, placed: None };
        Some(self.invoke(function, &call).value)
    }

    /// A name in one namespace, or in those that can be seen from here.
    pub(super) fn resolve_outside(&mut self, within: Option<NamespaceId>, name: &Name, want: Want) -> Option<Named> {
        macro_rules! look_in {
            ($table:ident) => {
                match within {
                    Some(namespace) => self.names[namespace].$table.get(name).cloned(),
                    None => match self.find(name, |namespace| namespace.$table.get(name).cloned()) {
                        Ok(found) => found,
                        Err(()) => return Some(Named::Error),
                    },
                }
            };
        }
        let is_users = |item: &Item| !matches!(item, Item::Block(_));
        let global = look_in!(globals).map(|number| self.global(number, name));
        if global.as_ref().is_some_and(|global| self.serves(global, want)) {
            return global;
        }
        if let Want::Value(hint) = want {
            if let Some(entries) = look_in!(enumerators) {
                return Some(Named::Value(self.choose_enumerator(&entries, name, hint)));
            }
            let is_declared = |it: &Namespace| it.items.get(name).is_some_and(is_users);
            if let Some(namespace) = look_in!(children)
                && !(self.names[namespace].is_library && self.names.visible(self.frame.scope).any(is_declared))
            {
                return Some(Named::Namespace(namespace));
            }
        }
        let item = match (within, self.names.find(self.frame.scope, |it| it.items.get(name).copied().filter(is_users)))
        {
            (None, Found::One(item)) if matches!(item, Item::Unit(_)) || matches!(want, Want::Value(_)) => Some(item),
            (None, _)
                if !matches!(want, Want::Value(_))
                    && let Some(function) = standard::find(name) =>
            {
                return Some(Named::Function(Function::Standard(function)));
            }
            _ => look_in!(items),
        };
        Some(match item {
            Some(Item::Unit(unit)) if self.names[unit].kind == UnitKind::Function => {
                Named::Function(Function::User(unit))
            }
            Some(Item::Unit(unit)) if self.names[unit].kind == UnitKind::Program => self.program(unit, name),
            _ if global.is_some() => return global,
            Some(item) if self.is_generic(item) => Named::Type(TypeId::NOTHING),
            Some(item) => Named::Type(self.type_of_item(item, &name.clone().into(), None)),
            None => return None,
        })
    }

    /// The words that mean something only if nothing is declared under them.
    fn resolve_word(&mut self, name: &Name, want: Want) -> Named {
        let is_value = matches!(want, Want::Value(_));
        if is_value && name.is("NULL") {
            let ty = self.pointer_type(TypeId::NOTHING, PointerKind::Reference);
            return Named::Value(Operand::plain(Expr::integer(0, ty, name.span)));
        }
        // A body runs only when EN is TRUE, and ENO stays TRUE unless the body assigns it.
        if is_value && self.frame.body.is_some() && (name.is("EN") || name.is("ENO")) {
            return Named::Value(Operand::plain(Expr::boolean(true, name.span)));
        }
        if let Some(ty) = built_in_type(name).filter(|_| is_value) {
            return Named::Type(ty);
        }
        if let Some(ty) = self.enumeration_conversion(name).filter(|_| !is_value) {
            return Named::Function(Function::Standard(standard::Standard::ToEnumeration(ty)));
        }
        self.unknown_name(None, name, want)
    }

    pub(super) fn unknown_name(&mut self, within: Option<NamespaceId>, name: &Name, want: Want) -> Named {
        if self.names.damaged || self.unit().damaged || self.frame.muted || !self.is_first_use(name) {
            return Named::Error;
        }
        let unit = Some(self.unit()).filter(|_| within.is_none() && self.wants_hints());
        let own =
            unit.into_iter().flat_map(|it| it.variables.keys().chain(it.actions.keys()).chain(it.enumerators.keys()));
        let outer = self.searched(within).filter(|namespace| !namespace.is_library || within.is_some());
        let outer = outer.flat_map(|it| {
            it.globals.keys().chain(it.enumerators.keys()).chain(it.children.keys()).chain(it.items.keys())
        });
        let is_call = !matches!(want, Want::Value(_)) && unit.is_some();
        let words = standard::names().filter(|_| is_call).chain(["TRUE", "FALSE"]);
        let known = own.chain(outer).map(Name::as_str).chain(words.map(|word| -> &str { word }));
        let hint = match nearest(name, known) {
            hint if !hint.is_empty() => hint,
            _ if is_call => self.library_hint(name).unwrap_or_else(|| standard::conversion_hint(name)),
            _ if within.is_none() => "declare it in a VAR section".into(),
            none => none,
        };
        self.report(name.span, Problem::UnknownName { name: name.clone(), hint });
        Named::Error
    }

    fn choose_enumerator(&mut self, entries: &[(EnumerationId, usize)], name: &Name, hint: Hint) -> Operand {
        let hinted = hint.ty().and_then(|ty| self.position_in(ty, name));
        match (hinted, entries) {
            (Some((id, position)), _) | (None, &[(id, position)]) => self.enumerator(id, position, name),
            (None, _) if hint.ty() == Some(TypeId::ERROR) => Operand::error(name.span),
            // A type that is declared twice has been reported.
            (None, &[(id, position), ref others @ ..])
                if others.iter().all(|other| self.project[other.0].name == self.project[id].name) =>
            {
                self.enumerator(id, position, name)
            }
            (None, _) => {
                let [first, second] = [0, 1].map(|n| format!("{}#{name}", self.project[entries[n].0].name));
                self.refuse(name.span, Problem::Ambiguous { name: name.clone(), first, second })
            }
        }
    }

    pub fn own_instance(&self, span: Span) -> Place {
        Place { kind: PlaceKind::Own, ty: self.declared[self.frame.variant].ty, span }
    }

    /// Where a declaration of this unit is stored, with no regard for in-outs or edges.
    pub fn own_place(&mut self, number: u32, span: Span) -> Place {
        let ty = self.slot(self.frame.variant, number, span);
        let kind = match self.unit().declaration(number).storage {
            Storage::Member(position) => PlaceKind::Member(Box::new(self.own_instance(span)), position),
            Storage::Local(position) => PlaceKind::Local(position),
            Storage::Global(id) => PlaceKind::Global(id),
            Storage::External => PlaceKind::Own,
        };
        Place { kind, ty, span }
    }

    fn own_variable(&mut self, number: u32, name: &Name) -> Named {
        let unit = self.unit();
        let Declaration { storage, role, read_only, name: Name { span: definition, .. }, .. } =
            *unit.declaration(number);
        let edge = unit.edges.iter().find(|edge| edge.input == number).map(|edge| edge.pulse);
        if storage == Storage::External {
            let global = self.names.find(self.frame.scope, |namespace| namespace.globals.get(name).copied()).one();
            return match global.map(|global| self.global(global, name)) {
                Some(Named::Variable(access)) if read_only => {
                    Named::Variable(Access { guard: Some(Guard::Constant(definition)), ..access })
                }
                other => other.unwrap_or(Named::Error),
            };
        }
        let place = self.own_place(edge.unwrap_or(number), name.span);
        let mut access = Access::of(self.through_in_out(place));
        if let (Type::OpenArray { .. }, Some(actual)) = (&self.project[access.place.ty], self.open_argument(number)) {
            access.place.ty = actual;
        }
        access.guard = edge.map(|_| Guard::Edge).or(read_only.then_some(Guard::Constant(definition)));
        access.constant =
            (role == Role::Constant).then(|| Constant { slot: (self.frame.variant, number), steps: Vec::new() });
        self.mention(name, definition, Meaning::Value(access.place.ty));
        self.note_use(number, name.span);
        Named::Variable(access)
    }

    pub fn global_place(&mut self, number: u32, span: Span) -> Place {
        let ty = self.slot(VariantId::GLOBALS, number, span);
        Place { kind: PlaceKind::Global(GlobalId(number)), ty, span }
    }

    fn global(&mut self, number: u32, name: &Name) -> Named {
        let mut access = Access::of(self.global_place(number, name.span));
        let declaration = self.names[UnitId::GLOBALS].declaration(number);
        let definition = declaration.name.span;
        if declaration.role == Role::Constant {
            access.guard = Some(Guard::Constant(definition));
            access.constant = Some(Constant { slot: (VariantId::GLOBALS, number), steps: Vec::new() });
        }
        if matches!(declaration.source, Source::Program(Some(unit)) if self.names[unit].is_test()) {
            self.report(name.span, Problem::TestIsUsed { name: name.clone() });
            return Named::Error;
        }
        self.mention(name, definition, Meaning::Value(access.place.ty));
        Named::Variable(access)
    }

    /// A program by its own name, which stands for its instance.
    fn program(&mut self, unit: UnitId, name: &Name) -> Named {
        match self.names[unit].instances[..] {
            [only] => self.global(only, name),
            ref several => {
                let globals = &self.names[UnitId::GLOBALS];
                let [first, second] = [0, 1].map(|n| globals.declaration(several[n]).name.to_string());
                self.report(name.span, Problem::Ambiguous { name: name.clone(), first, second });
                Named::Error
            }
        }
    }

    pub(super) fn action(&mut self, instance: Place, variant: VariantId, action: usize, name: &Name) -> Named {
        let definition = self.unit_of(variant).syntax.map(|syntax| syntax.actions[action].name.span);
        self.mention(name, definition.unwrap_or_default(), Meaning::Action);
        Named::Action { instance, variant, action }
    }
}
