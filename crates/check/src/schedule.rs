//! What a scan runs: a configuration's tasks, else PLC_PRG, else every program that nobody calls.

use takt_base::{Area, Elementary};
use takt_diagnostics::Span;
use takt_syntax::ast::{self, ExpressionKind, Name};

use crate::call::Site;
use crate::checker::{Checker, Frame, Map};
use crate::declare::{VariantId, overlay};
use crate::names::{UnitId, UnitKind};
use crate::problem::{Problem, nearest, spell_location};
use crate::statement::BodyKey;
use crate::tree::{
    BodyId, Expr, GlobalId, Initial, MemberInitial, Place, PlaceKind, Role, Stmt, Task, Test, TypeId, Variable,
};

/// The copies that give one instance's variable a location of its own.
#[derive(Default)]
struct Exchange {
    before: Vec<Stmt>,
    after: Vec<Stmt>,
}

fn every_scan(span: Span, statements: Vec<Stmt>) -> Task {
    Task { name: String::new(), span, interval_us: None, single: None, statements }
}

impl Checker<'_> {
    /// Gives the locations in VAR_CONFIG their types, before any body names one.
    pub fn declare_configured_locations(&mut self) {
        for (setting, scope) in self.names.settings.clone() {
            self.frame = Frame::new(scope, VariantId::GLOBALS);
            let ty = self.written_type(&setting.ty, None);
            setting.location.as_ref().map(|at| self.location_for(at, ty));
        }
    }

    pub fn schedule(&mut self) {
        let mut exchanges = Map::default();
        for (setting, scope) in self.names.settings.clone() {
            self.frame = Frame::new(scope, VariantId::GLOBALS);
            self.apply_setting(setting, &mut exchanges);
        }
        let (mut ranked, mut named) = (Vec::new(), None::<&Name>);
        for (configuration, scope) in self.names.configurations.clone() {
            self.frame = Frame::new(scope, VariantId::GLOBALS);
            if let Some((name, first)) = configuration.name.as_ref().zip(named) {
                self.report(name.span, Problem::SecondConfiguration { first: first.span });
            }
            named = named.or(configuration.name.as_ref());
            for resource in &configuration.resources {
                ranked.extend(self.resource(resource, configuration.damaged, &mut exchanges));
            }
        }
        ranked.retain(|(_, task)| !task.statements.is_empty());
        ranked.sort_by_key(|&(priority, _)| priority);
        self.frame = Frame::default();
        let mut tasks: Vec<_> = ranked.into_iter().map(|(_, task)| task).collect();
        if tasks.is_empty() {
            tasks.extend(self.default_task(&mut exchanges));
        }
        // What is left belongs to programs that others call, or to globals.
        let first = self.late_initial_values(tasks.first().map_or(Span::default(), |task| task.span));
        for task in &mut tasks {
            let before = first.iter().chain(exchanges.values().flat_map(|exchange| &exchange.before));
            task.statements.splice(..0, before.cloned());
            task.statements.extend(exchanges.values().flat_map(|exchange| &exchange.after).cloned());
        }
        self.project.tasks = tasks;
        self.project.tests = self.programs().into_iter().filter_map(|unit| self.test(unit)).collect();
    }

    fn programs(&self) -> Vec<UnitId> {
        (0..self.names.units.len()).map(UnitId).filter(|&unit| self.names[unit].kind == UnitKind::Program).collect()
    }

    fn test(&mut self, unit: UnitId) -> Option<Test> {
        let instance = GlobalId(*self.names[unit].instances.first().filter(|_| self.names[unit].is_test())?);
        let key = BodyKey { variant: self.template(unit), action: None, open: Vec::new() };
        Some(Test {
            name: self.names[unit].name.clone(),
            instance,
            body: BodyId(self.bodies.get_index_of(&key)? as u32),
        })
    }

    fn default_task(&mut self, exchanges: &mut Map<u32, Exchange>) -> Option<Task> {
        let mut programs = self.programs();
        programs.retain(|&unit| !self.names[unit].is_test());
        match programs.iter().find(|&&unit| self.names[unit].name.eq_ignore_ascii_case("PLC_PRG")) {
            Some(&main) => programs = vec![main],
            None => programs.retain(|&unit| self.calls.callers(unit).all(|caller| self.names[caller].is_test())),
        }
        let mut statements = Vec::new();
        for &unit in &programs {
            self.run_program(self.names[unit].instances[0], &[], self.names[unit].span, exchanges, &mut statements);
        }
        Some(every_scan(self.names[*programs.first()?].span, statements))
    }

    /// The tasks of a resource, each with its priority.
    fn resource(
        &mut self,
        resource: &ast::Resource,
        damaged: bool,
        exchanges: &mut Map<u32, Exchange>,
    ) -> Vec<(i128, Task)> {
        let mut tasks: Map<&Name, (i128, Task)> = Map::default();
        for task in &resource.tasks {
            let checked = self.task(task);
            match tasks.get_key_value(&task.name) {
                Some((first, _)) => self.duplicate(&task.name, first.span),
                None => _ = tasks.insert(&task.name, checked),
            }
        }
        let mut unattached = Vec::new();
        for program in &resource.programs {
            let global = match &program.name {
                Some(_) => self.names.instances.get(&program.span).copied(),
                None => self.program_named(&program.ty).map(|unit| self.names[unit].instances[0]),
            };
            let statements = match program.task.as_ref().map(|name| (name, tasks.get_index_of(name))) {
                Some((_, Some(task))) => &mut tasks[task].1.statements,
                Some((name, None)) if !damaged => {
                    let hint = nearest(name, tasks.keys().map(|name| name.as_str()));
                    self.report(name.span, Problem::UnknownTask { name: name.clone(), hint });
                    &mut unattached
                }
                _ => &mut unattached,
            };
            global
                .inspect(|&global| self.run_program(global, &program.connections, program.span, exchanges, statements));
        }
        tasks.into_values().chain([(i128::MAX, every_scan(resource.span, unattached))]).collect()
    }

    fn task(&mut self, task: &ast::Task) -> (i128, Task) {
        let priority = task.priority.as_ref().and_then(|priority| self.constant_integer(priority));
        let interval = task.interval.as_ref().and_then(|interval| {
            let nanoseconds = self.constant_of(interval, TypeId::of(Elementary::Ltime))?.integer()?;
            if nanoseconds < 0 || nanoseconds % 1000 != 0 {
                self.report(interval.span, Problem::BadInterval {});
            }
            u64::try_from(nanoseconds / 1000).ok().filter(|&microseconds| microseconds > 0)
        });
        let single = task.single.as_ref().map(|single| self.expect(single, TypeId::BOOL));
        self.forbid_temporaries();
        let checked = Task {
            name: task.name.to_string(),
            span: task.span,
            interval_us: interval,
            single,
            statements: Vec::new(),
        };
        (priority.unwrap_or(i128::MAX - 1), checked)
    }

    fn run_program(
        &mut self,
        global: u32,
        connections: &[ast::Argument],
        span: Span,
        exchanges: &mut Map<u32, Exchange>,
        out: &mut Vec<Stmt>,
    ) {
        let instance = self.global_place(global, span);
        if instance.ty == TypeId::ERROR {
            return;
        }
        let Exchange { before, after } = exchanges.shift_remove(&global).unwrap_or_default();
        out.extend(before);
        self.call_block(instance, connections, Site { name: span, span, declaration: None, placement: None }, out);
        out.extend(after);
        self.forbid_temporaries();
    }

    /// A task has no locals in which to keep the parts of an expression.
    fn forbid_temporaries(&mut self) {
        if let Some(temporary) = std::mem::take(&mut self.frame.temporaries).first() {
            self.report(temporary.span, Problem::TooComplexForConfiguration {});
        }
    }

    /// One entry of VAR_CONFIG.
    fn apply_setting(&mut self, setting: &ast::InstanceSetting, exchanges: &mut Map<u32, Exchange>) {
        let Some(place) = self.setting_place(&setting.path) else { return };
        let ty = self.written_type(&setting.ty, None);
        if ty != place.ty && ty != TypeId::ERROR {
            let (name, first) = (setting.path.name.clone(), place.span);
            return self.report(setting.ty.span, Problem::ExternalDiffers { name, ty, wanted: place.ty, first });
        }
        let initial = setting.initial.as_ref().and_then(|initial| self.initial(initial, ty));
        let (mut root, mut nested) = (&place, initial.clone());
        while let PlaceKind::Member(base, member) = &root.kind {
            nested = nested
                .map(|initial| Initial::Record(vec![MemberInitial { member: *member, initial, parameter: false }]));
            root = base;
        }
        let PlaceKind::Global(global) = root.kind else {
            return self.report(setting.path.span(), Problem::NotAVariable { purpose: "VAR_CONFIG" });
        };
        let variable = &mut self.project.globals[global.index()];
        variable.initial = overlay(variable.initial.take(), nested);

        let Some((at, location)) = setting.location.as_ref().and_then(|at| Some((at, self.location_for(at, ty)?)))
        else {
            return;
        };
        // Its declaration gives the location its type.
        let declared = Variable::new(spell_location(at), at.span, ty, Role::Hidden);
        if !self.project.globals.iter().any(|global| global.location.as_ref() == Some(&location)) {
            self.project.globals.push(Variable { location: Some(location.clone()), initial, ..declared });
        }
        let (area, located) = (location.area, Place { kind: PlaceKind::Location(location), ty, span: at.span });
        let exchange = exchanges.entry(global.0).or_default();
        exchange
            .before
            .extend((area != Area::Output).then(|| Stmt::assign(place.clone(), Expr::read(located.clone()))));
        exchange.after.extend((area != Area::Input).then(|| Stmt::assign(located, Expr::read(place))));
    }

    fn setting_place(&mut self, path: &ast::Path) -> Option<Place> {
        let resources = self.names.configurations.iter().flat_map(|(configuration, _)| &configuration.resources);
        let is_resource = resources.filter_map(|it| it.name.as_ref()).any(|name| path.qualifiers.first() == Some(name));
        let mut names = path.names().skip(usize::from(is_resource)).cloned();
        let root = names.next().map(|name| ast::Expression { span: name.span, kind: ExpressionKind::Name(name) })?;
        let expression = names.fold(root, |base, name| ast::Expression {
            span: base.span.to(name.span),
            kind: ExpressionKind::Member { base: Box::new(base), name },
        });
        self.variable_for(&expression, "VAR_CONFIG").map(|access| access.place)
    }
}
