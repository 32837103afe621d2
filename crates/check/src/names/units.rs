//! The declarations of one function, block or program, with those that its body implies.

use std::borrow::Cow;

use takt_syntax::ast::{self, ArgumentKind, ExpressionKind, Name, SectionKind, StatementKind};

use super::collect::Usings;
use super::{Declaration, EdgeInput, Item, ScopeId, Source, Storage, Unit, UnitId, UnitKind};
use crate::checker::Checker;
use crate::problem::{Problem, spell_location};
use crate::statement::each_statement;
use crate::tree::Role;

/// The names of a declaration; one with only a location goes by that.
pub(super) fn names_of(variables: &ast::Variables) -> impl Iterator<Item = Cow<'_, Name>> {
    let unnamed = variables.location.as_ref().filter(|_| variables.names.is_empty());
    let made_up = unnamed.map(|location| Cow::Owned(Name::new(&spell_location(location), location.span)));
    variables.names.iter().map(Cow::Borrowed).chain(made_up)
}

/// Whether the initial value is `ADR(..)` or `REF(..)`, which is known only when the program runs.
pub(super) fn starts_as_address(declaration: &Declaration) -> bool {
    let Some(ast::Initial::Value(value)) = declaration.written_initial() else { return false };
    matches!(&value.kind, ExpressionKind::Call { callee, .. } if is_name(callee, "ADR") || is_name(callee, "REF"))
}

fn is_name(expression: &ast::Expression, wanted: &str) -> bool {
    matches!(&expression.kind, ExpressionKind::Name(name) if name.is(wanted))
}

fn has_enable(arguments: &[ast::Argument]) -> bool {
    arguments.iter().any(|argument| matches!(&argument.kind, ArgumentKind::Input { pin, .. } if pin.is("EN")))
}

fn writes_eno(arguments: &[ast::Argument]) -> bool {
    let to_eno = |argument: &ast::Argument| match &argument.kind {
        ArgumentKind::Output { target: Some(target), .. } => is_name(target, "ENO"),
        _ => false,
    };
    arguments.iter().any(to_eno)
}

impl Declaration<'_> {
    /// Whether its initial value may be one that the program works out as it runs.
    pub fn may_start_late(&self, unit: &Unit) -> bool {
        match self.storage {
            Storage::Local(_) => matches!(self.role, Role::Local | Role::Output),
            _ => unit.started.is_some() && self.role != Role::Constant && starts_as_address(self),
        }
    }
}

impl<'a> Checker<'a> {
    pub(super) fn collect_unit(&mut self, syntax: &'a ast::Unit, outer: ScopeId, usings: &mut Usings<'a>) {
        let kind = match syntax.kind {
            ast::UnitKind::Function => UnitKind::Function,
            ast::UnitKind::Block => UnitKind::Block,
            ast::UnitKind::Program => UnitKind::Program,
        };
        let (id, scope) = (UnitId(self.names.units.len()), self.scope_using(outer, &syntax.usings, usings));
        let (name, span, damaged) = (self.qualified(scope, &syntax.name), syntax.name.span, syntax.damaged);
        let mut unit = Unit { name, span, kind, syntax: Some(syntax), scope, damaged, ..Unit::default() };
        let count = syntax.sections.iter().flat_map(|section| &section.variables).map(|v| v.names.len()).sum();
        unit.declarations.reserve(count + 1);
        unit.variables.reserve(count);
        self.names.units.push(unit);
        self.add_item(scope, &syntax.name, Item::Unit(id));

        if let Some(result) = &syntax.result {
            self.collect_type(result, None, scope, Some(id));
            self.names[id].result =
                Some(self.add_variable(id, &syntax.name, Source::Result(result), Role::Local, true));
        }
        for section in &syntax.sections {
            self.collect_section(id, section);
        }
        for (number, action) in syntax.actions.iter().enumerate() {
            let unit = &self.names[id];
            let variable = unit.variables.get_key_value(&action.name).map(|(first, _)| first.span);
            match variable.or(unit.actions.get_key_value(&action.name).map(|(first, _)| first.span)) {
                Some(first) => self.duplicate(&action.name, first),
                None if kind == UnitKind::Function => self.report(action.name.span, Problem::ActionOfFunction {}),
                None => _ = self.names[id].actions.insert(action.name.clone(), number),
            }
        }
        self.collect_implied(id, syntax);
    }

    fn collect_section(&mut self, id: UnitId, section: &'a ast::Section) {
        let Unit { kind, scope, .. } = self.names[id];
        let role = match section.kind {
            SectionKind::Global => return self.collect_globals(section, scope),
            SectionKind::Input => Role::Input,
            SectionKind::Output => Role::Output,
            SectionKind::InOut => Role::InOut,
            SectionKind::External => Role::Global,
            SectionKind::Local | SectionKind::Temporary if section.constant => Role::Constant,
            SectionKind::Local | SectionKind::Temporary => Role::Local,
        };
        let is_local = kind == UnitKind::Function || section.kind == SectionKind::Temporary;
        let retain = section.retention == ast::Retention::Retain && role != Role::Global;
        if retain && (is_local || role == Role::InOut) {
            let keyword = ast::Span { end: section.span.start + 3, ..section.span };
            self.report(keyword, Problem::RetainHasNoEffect {});
        }
        for variables in &section.variables {
            self.collect_type(&variables.ty, None, scope, Some(id));
            for name in names_of(variables) {
                let number = self.add_variable(id, &name, Source::Variables(variables), role, is_local);
                let declaration = &mut self.names[id].declarations[number as usize];
                declaration.read_only = section.constant;
                declaration.retain = retain && !is_local && role != Role::InOut;
                match variables.edge {
                    Some(edge) if role == Role::Input && !is_local => {
                        let previous = self.add_flag(id, &name, "previous", false);
                        let pulse = self.add_flag(id, &name, "edge", false);
                        self.names[id].edges.push(EdgeInput { edge, input: number, previous, pulse });
                    }
                    Some(_) => self.report(variables.span, Problem::MisplacedEdge {}),
                    None => {}
                }
            }
        }
    }

    /// Declares the placements, and the flags that EN, ENO and pointers with initial values need.
    fn collect_implied(&mut self, id: UnitId, syntax: &'a ast::Unit) {
        let is_function = syntax.kind == ast::UnitKind::Function;
        let (mut enabled, mut sets_eno) = (Vec::new(), false);
        for body in [&syntax.body].into_iter().chain(syntax.actions.iter().map(|action| &action.body)) {
            each_statement(body, &mut |statement| {
                let (instance, arguments) = match &statement.kind {
                    StatementKind::Place(placement) => {
                        self.add_variable(id, &placement.name, Source::Placement(placement), Role::Local, is_function);
                        (Some(&placement.name), &placement.arguments)
                    }
                    StatementKind::Call { callee, arguments, .. } => match &callee.kind {
                        ExpressionKind::Name(name) => (Some(name), arguments),
                        _ => (None, arguments),
                    },
                    StatementKind::Assign { target, .. } => return sets_eno |= is_name(target, "ENO"),
                    _ => return,
                };
                if let Some(&called) = instance.and_then(|name| self.names[id].variables.get(name)) {
                    self.names[id].declarations[called as usize].is_called = true;
                }
                sets_eno |= writes_eno(arguments);
                enabled.extend(instance.filter(|_| has_enable(arguments)));
            });
        }
        for name in enabled {
            if let Some(&instance) = self.names[id].variables.get(name)
                && !self.names[id].enables.contains_key(&instance)
            {
                let flag = self.add_flag(id, name, "ENO", false);
                self.names[id].enables.insert(instance, flag);
            }
        }
        let eno = Name::from("ENO");
        self.names[id].own_eno = match self.names[id].variables.get(&eno) {
            Some(&declared) => Some(declared).filter(|&number| self.names[id].declaration(number).role == Role::Output),
            None => sets_eno.then(|| self.add_variable(id, &eno, Source::Flag(true), Role::Output, is_function)),
        };
        let is_late = |it: &Declaration| matches!(it.storage, Storage::Member(_)) && starts_as_address(it);
        if self.names[id].declarations.iter().any(is_late) {
            self.names[id].started = Some(self.add_flag(id, &Name::from(""), "started", false));
        }
    }

    fn add_flag(&mut self, id: UnitId, owner: &Name, purpose: &str, initial: bool) -> u32 {
        let name = Name::from(format!("{owner}${purpose}").as_str());
        let is_local = self.names[id].kind == UnitKind::Function;
        self.add_declaration(id, &name, Source::Flag(initial), Role::Hidden, is_local)
    }

    pub(super) fn add_variable(&mut self, id: UnitId, name: &Name, source: Source<'a>, role: Role, local: bool) -> u32 {
        let number = self.add_declaration(id, name, source, role, local);
        let first = *self.names[id].variables.entry(name.clone()).or_insert(number);
        if first != number {
            self.duplicate(name, self.names[id].declaration(first).name.span);
        } else if matches!(role, Role::Input | Role::InOut) {
            self.names[id].parameters.push(number);
        }
        number
    }

    fn add_declaration(&mut self, id: UnitId, name: &Name, source: Source<'a>, role: Role, is_local: bool) -> u32 {
        let unit = &mut self.names[id];
        let take = |count: &mut u32| std::mem::replace(count, *count + 1);
        let storage = match role {
            Role::Global => Storage::External,
            _ if is_local => Storage::Local(take(&mut unit.locals)),
            _ => Storage::Member(take(&mut unit.members)),
        };
        let (name, scope) = (name.clone(), unit.scope);
        unit.declarations.push(Declaration {
            name,
            scope,
            source,
            storage,
            role,
            read_only: false,
            retain: false,
            is_called: false,
        });
        unit.declarations.len() as u32 - 1
    }
}
