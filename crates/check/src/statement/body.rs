//! Checking each body once for each variant, and what runs before its first statement.

use takt_diagnostics::Span;
use takt_syntax::ast::{self, TypeKind};

use crate::checker::{Checker, Frame};
use crate::declare::VariantId;
use crate::expression::Destination;
use crate::names::{EdgeInput, Source, Storage, UnitKind};
use crate::tree::{Binary, Body, Expr, Role, Stmt, TypeId, Unary};

/// What makes one [`Body`] differ from another.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct BodyKey {
    pub variant: VariantId,
    pub action: Option<usize>,
    /// The array that is passed for each `ARRAY[*]`, by declaration. Empty in that body's template.
    pub open: Vec<(u32, TypeId)>,
}

impl Checker<'_> {
    /// Checks every body that has not been, and those that they turn out to need.
    pub fn check_bodies(&mut self) {
        loop {
            while self.declared.queued < self.declared.variants.len() {
                self.queue_variant(VariantId(self.declared.queued));
                self.declared.queued += 1;
            }
            let Some(key) = self.bodies.get_index(self.project.bodies.len()).cloned() else { return };
            self.frame = Frame { body: Some(key.clone()), ..Frame::new(self.unit_of(key.variant).scope, key.variant) };
            let body = self.body(&key);
            self.project.bodies.push(body);
            self.frame = Frame::default();
        }
    }

    fn queue_variant(&mut self, variant: VariantId) {
        let unit = self.unit_of(variant);
        // A function's variant may have been made only to learn a type; a call will ask for its body.
        let waits_for_call =
            unit.kind == UnitKind::Function && self.declared[variant].auto.is_some_and(|it| it != TypeId::ERROR);
        let Some(syntax) = unit.syntax.filter(|_| !waits_for_call) else { return };
        let actions = (0..syntax.actions.len()).filter(|_| syntax.kind != ast::UnitKind::Function);
        self.declare_variant(variant);
        let bodies = [None].into_iter().chain(actions.map(Some));
        self.bodies.extend(bodies.map(|action| BodyKey { variant, action, open: Vec::new() }));
    }

    pub fn has_open_arrays(&self, variant: VariantId) -> bool {
        let unit = self.unit_of(variant);
        let mut types = unit.parameters.iter().filter_map(|&number| unit.declaration(number).written_type());
        types.any(|ty| matches!(ty.kind, TypeKind::OpenArray { .. }))
    }

    /// The type of the array that this body is being checked for, as one of its `ARRAY[*]` in-outs.
    pub fn open_argument(&self, declaration: u32) -> Option<TypeId> {
        self.frame.body.as_ref()?.open.iter().find(|open| open.0 == declaration).map(|open| open.1)
    }

    fn body(&mut self, key: &BodyKey) -> Body {
        let (unit, variant) = (self.unit(), &self.declared[key.variant]);
        let action = unit.syntax.zip(key.action).map(|(syntax, action)| &syntax.actions[action]);
        let written = action.map(|action| &action.body).or(unit.syntax.map(|syntax| &syntax.body));
        let name = self.body_name(&self.name_with_auto(&unit.name, variant.auto), variant.unit, key.action);
        let (span, instance) = (action.map_or(unit.span, |action| action.name.span), variant.record);
        let is_template =
            variant.auto == Some(TypeId::ERROR) || (key.open.is_empty() && self.has_open_arrays(key.variant));
        let position = |&number: &u32| unit.declaration(number).position();
        let parameters = unit.parameters.iter().filter(|_| instance.is_none()).map(position).collect();
        let result = unit.result.as_ref().map(position);

        let mut locals = self.variables(key.variant, |storage| matches!(storage, Storage::Local(_)));
        let mut statements = self.late_initial_values(span);
        if key.action.is_none() {
            self.prologue(span, &mut statements);
        }
        let mut placements = Vec::new();
        match written {
            Some(ast::Body::Statements(written)) => written.iter().for_each(|it| self.statement(it, &mut statements)),
            Some(ast::Body::Diagram(networks)) => placements = self.diagram(networks, &mut statements),
            Some(ast::Body::Error) | None => {}
        }
        locals.append(&mut self.frame.temporaries);
        if is_template {
            statements.clear();
        }
        Body { name, span, instance, locals, parameters, result, statements, placements }
    }

    /// Assigns the initial values that are no constants: to locals in every call, and to anything else in the first.
    pub fn late_initial_values(&mut self, span: Span) -> Vec<Stmt> {
        let (mut each_call, mut once) = (Vec::new(), Vec::new());
        for number in 0..self.unit().declarations.len() as u32 {
            let declaration = &self.unit().declarations[number as usize];
            if self.done_slot(self.frame.variant, number).is_some_and(|slot| slot.starts_late)
                && let Some(ast::Initial::Value(value)) = declaration.written_initial()
            {
                let statements =
                    if matches!(declaration.storage, Storage::Local(_)) { &mut each_call } else { &mut once };
                self.frame.scope = declaration.scope;
                let destination = Destination::of(self.own_place(number, value.span));
                let assigned = self.expect(value, destination.ty);
                statements.push(self.assignment(destination, assigned, value.span));
            }
        }
        if let Some(started) = self.unit().started {
            let started = self.own_place(started, span);
            once.push(Stmt::assign(started.clone(), Expr::boolean(true, span)));
            each_call.insert(0, Stmt::branch(Expr::read(started), Vec::new(), once, span));
        }
        each_call
    }

    /// Finds the edges of the inputs that ask for that, and sets ENO.
    fn prologue(&mut self, span: Span, out: &mut Vec<Stmt>) {
        for EdgeInput { edge, input, previous, pulse } in self.unit().edges.clone() {
            let span = self.unit().declaration(input).name.span;
            let [input, previous, pulse] = [input, previous, pulse].map(|number| self.own_place(number, span));
            let active = match edge {
                ast::Edge::Rising => Expr::read(input),
                ast::Edge::Falling => self.unary(Unary::Not, Expr::read(input)),
            };
            let was_idle = self.unary(Unary::Not, Expr::read(previous.clone()));
            out.push(Stmt::assign(pulse, self.binary(Binary::And, active.clone(), was_idle)));
            out.push(Stmt::assign(previous, active));
        }
        let is_implied = |&eno: &u32| {
            let declaration = self.unit().declaration(eno);
            matches!(declaration.source, Source::Flag(_)) && declaration.role == Role::Output
        };
        if let Some(eno) = self.unit().own_eno.filter(is_implied) {
            out.push(Stmt::assign(self.own_place(eno, span), Expr::boolean(true, span)));
        }
    }
}
