//! The first pass over the files: namespaces, types, units, globals and the instances of programs.

use takt_base::Elementary;
use takt_diagnostics::Span;
use takt_syntax::ast::{self, Name};

use super::{
    Declaration, EnumerationSource, Item, NamedTypeId, Namespace, NamespaceId, Scope, ScopeId, Source, Spelled,
    Storage, Unit, UnitId, UnitKind, innermost,
};
use crate::checker::Checker;
use crate::problem::Problem;
use crate::tree::{Enumeration, EnumerationId, GlobalId, Role};

/// Each USING waits until every namespace is known.
pub(super) type Usings<'a> = Vec<(ScopeId, &'a ast::Path)>;

impl<'a> Checker<'a> {
    pub fn collect(&mut self, files: &'a [ast::File], using: &[String]) {
        let mut usings = Vec::new();
        for file in files {
            self.names.damaged |= file.damaged;
            let scope = self.open_scope(ScopeId::default(), NamespaceId::ROOT);
            self.collect_items(&file.items, scope, &mut usings);
        }
        for path in using {
            let names: Vec<Name> = path.split('.').map(Name::from).collect();
            let namespace = self.quietly(|this| this.namespace(&names));
            self.names[ScopeId::default()].usings.extend(namespace);
        }
        for (scope, path) in usings {
            self.frame.scope = scope;
            match self.namespace(&path.names().cloned().collect::<Vec<_>>()) {
                Some(namespace) => self.names[scope].usings.push(namespace),
                None => self.names.damaged = true,
            }
        }
        self.collect_instances();
        for id in (0..self.names.units.len()).map(UnitId) {
            let unit = &self.names[id];
            let is_auto = |declaration: &Declaration| self.auto_layers(declaration).is_some();
            self.names[id].is_generic =
                matches!(unit.kind, UnitKind::Function | UnitKind::Block) && unit.declarations.iter().any(is_auto);
        }
    }

    pub(super) fn open_scope(&mut self, parent: ScopeId, namespace: NamespaceId) -> ScopeId {
        self.names.scopes.push(Scope { namespace, parent: Some(parent), usings: Vec::new() });
        ScopeId(self.names.scopes.len() - 1)
    }

    /// A scope of its own, for something that has USING directives.
    pub(super) fn scope_using(&mut self, outer: ScopeId, paths: &'a [ast::Path], usings: &mut Usings<'a>) -> ScopeId {
        let scope = if paths.is_empty() { outer } else { self.open_scope(outer, self.names[outer].namespace) };
        usings.extend(paths.iter().map(|path| (scope, path)));
        scope
    }

    fn collect_items(&mut self, items: &'a [ast::Item], scope: ScopeId, usings: &mut Usings<'a>) {
        for item in items {
            match item {
                ast::Item::Namespace(namespace) => {
                    let inner = namespace.name.names().fold(scope, |scope, name| self.enter_namespace(scope, name));
                    self.collect_items(&namespace.items, inner, usings);
                }
                ast::Item::Using(path) => usings.push((scope, path)),
                ast::Item::Type(declaration) => {
                    self.names.types.push((declaration, scope));
                    self.add_item(scope, &declaration.name, Item::Type(NamedTypeId(self.names.types.len() - 1)));
                    self.collect_type(&declaration.ty, Some(&declaration.name), scope, None);
                }
                ast::Item::Globals(section) => self.collect_globals(section, scope),
                ast::Item::Unit(unit) => self.collect_unit(unit, scope, usings),
                ast::Item::Configuration(configuration) => {
                    let scope = self.scope_using(scope, &configuration.usings, usings);
                    self.names.damaged |= configuration.damaged;
                    self.names.configurations.push((configuration, scope));
                    let of_resources = configuration.resources.iter().flat_map(|resource| &resource.globals);
                    for section in configuration.globals.iter().chain(of_resources) {
                        self.collect_globals(section, scope);
                    }
                }
                ast::Item::InstanceSetting(setting) => self.names.settings.push((setting, scope)),
            }
        }
    }

    fn enter_namespace(&mut self, scope: ScopeId, name: &Name) -> ScopeId {
        let (outer, next) = (self.names[scope].namespace, NamespaceId(self.names.namespaces.len()));
        let inner = *self.names[outer].children.entry(name.clone()).or_insert(next);
        if inner == next {
            let prefix = format!("{}{name}.", self.names[outer].prefix);
            self.names.namespaces.push(Namespace { prefix, ..Namespace::default() });
        }
        self.open_scope(scope, inner)
    }

    pub fn qualified(&self, scope: ScopeId, name: &Name) -> String {
        [&self.names[self.names[scope].namespace].prefix, name.as_str()].concat()
    }

    pub(super) fn add_item(&mut self, scope: ScopeId, name: &Name, item: Item) {
        let namespace = self.names[scope].namespace;
        match self.names[namespace].items.get_key_value(name) {
            Some((first, _)) => self.duplicate(name, first.span),
            None => _ = self.names[namespace].items.insert(name.clone(), item),
        }
    }

    pub fn duplicate(&mut self, name: &Name, first: Span) {
        self.report(name.span, Problem::Duplicate { name: name.clone(), first });
    }

    /// Notes the structure or enumeration that a type spells out. The enumerators are seen in `owner`, if there is
    /// one, and else in the namespace.
    pub(super) fn collect_type(
        &mut self,
        ty: &'a ast::Type,
        name: Option<&Name>,
        scope: ScopeId,
        owner: Option<UnitId>,
    ) {
        let (ty, layers) = innermost(ty);
        let name = name.filter(|_| layers == 0);
        let span = name.map_or(ty.span, |name| name.span);
        let spelled = match &ty.kind {
            ast::TypeKind::Structure { fields, damaged } => {
                let name = name.map_or("STRUCT".into(), |name| self.qualified(scope, name));
                let id = UnitId(self.names.units.len());
                let kind = UnitKind::Structure;
                self.names.units.push(Unit { name, span, kind, scope, damaged: *damaged, ..Unit::default() });
                for field in fields {
                    self.collect_type(&field.ty, None, scope, owner);
                    for name in &field.names {
                        self.add_variable(id, name, Source::Variables(field), Role::Local, false);
                    }
                }
                Spelled::Structure(id)
            }
            ast::TypeKind::Enumeration { base, values } => {
                let id = EnumerationId(self.names.enumerations.len() as u32);
                let listed = || values.iter().map(|value| value.name.as_str()).collect::<Vec<_>>().join(", ");
                let name = name.map_or_else(|| format!("({})", listed()), |name| self.qualified(scope, name));
                self.names.enumerations.push(EnumerationSource { base: base.as_ref(), values, scope });
                self.project.enumerations.push(Enumeration { name, span, base: Elementary::Int, values: Vec::new() });
                for (position, value) in values.iter().enumerate() {
                    self.add_enumerator(&value.name, (id, position), scope, owner);
                }
                Spelled::Enumeration(id)
            }
            _ => return,
        };
        self.names.spelled.insert(ty.span, spelled);
    }

    fn add_enumerator(&mut self, name: &Name, entry: (EnumerationId, usize), scope: ScopeId, owner: Option<UnitId>) {
        let namespace = self.names[scope].namespace;
        let table = match owner {
            Some(unit) => &mut self.names[unit].enumerators,
            None => &mut self.names[namespace].enumerators,
        };
        let entries = table.entry(name.clone()).or_default();
        match entries.last() {
            Some(&(enumeration, first)) if enumeration == entry.0 => {
                self.duplicate(name, self.names.enumerations[enumeration.index()].values[first].name.span);
            }
            earlier => {
                let is_shared = earlier.is_some();
                entries.push(entry);
                self.names.shared_enumerators.extend(is_shared.then(|| name.clone()));
            }
        }
    }

    pub(super) fn collect_globals(&mut self, section: &'a ast::Section, scope: ScopeId) {
        let role = if section.constant { Role::Constant } else { Role::Global };
        for variables in &section.variables {
            self.collect_type(&variables.ty, None, scope, None);
            for name in super::units::names_of(variables) {
                let retain = section.retention == ast::Retention::Retain;
                self.add_global(&name, scope, Source::Variables(variables), role, retain);
            }
        }
    }

    fn add_global(&mut self, name: &Name, scope: ScopeId, source: Source<'a>, role: Role, retain: bool) -> u32 {
        let declarations = &mut self.names[UnitId::GLOBALS].declarations;
        let number = declarations.len() as u32;
        let (storage, read_only) = (Storage::Global(GlobalId(number)), role == Role::Constant);
        declarations.push(Declaration {
            name: name.clone(),
            scope,
            source,
            storage,
            role,
            read_only,
            retain,
            is_called: false,
        });
        let namespace = self.names[scope].namespace;
        match self.names[namespace].globals.get_key_value(name) {
            Some((first, _)) => self.duplicate(name, first.span),
            None => _ = self.names[namespace].globals.insert(name.clone(), number),
        }
        number
    }

    /// Declares the instances that configurations name, and one under its own name for each program with none.
    fn collect_instances(&mut self) {
        for (configuration, scope) in self.names.configurations.clone() {
            self.frame.scope = scope;
            for instance in configuration.resources.iter().flat_map(|resource| &resource.programs) {
                let Some(name) = &instance.name else { continue };
                let program = self.program_named(&instance.ty);
                let retain = instance.retention == ast::Retention::Retain;
                let global = self.add_global(name, scope, Source::Program(program), Role::Global, retain);
                self.names.instances.insert(instance.span, global);
                if let Some(program) = program {
                    self.names[program].instances.push(global);
                }
            }
        }
        for id in (0..self.names.units.len()).map(UnitId) {
            let Unit { kind: UnitKind::Program, syntax: Some(syntax), scope, .. } = self.names[id] else { continue };
            if self.names[id].instances.is_empty() {
                let global = self.add_global(&syntax.name, scope, Source::Program(Some(id)), Role::Global, false);
                self.names[id].instances.push(global);
            }
        }
        let globals = &self.names[UnitId::GLOBALS].declarations;
        if globals.iter().any(super::units::starts_as_address) {
            let (name, scope) = (Name::from("$started"), ScopeId::default());
            let flag = self.add_global(&name, scope, Source::Flag(false), Role::Hidden, false);
            self.names[UnitId::GLOBALS].started = Some(flag);
        }
    }
}
