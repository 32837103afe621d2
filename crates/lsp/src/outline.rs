//! What a file declares, straight from its syntax tree, so that it is there even when the file has errors.

use takt_diagnostics::Span;
use takt_syntax::ast::{self, Name, SectionKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Namespace,
    Unit(ast::UnitKind),
    Structure,
    Enumeration,
    /// Any other named type.
    Type,
    Enumerator,
    Field,
    Variable {
        section: SectionKind,
        constant: bool,
    },
    Placement,
    Network,
    Action,
    Configuration,
    Task,
    Instance,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: Name,
    pub kind: Kind,
    /// The whole declaration.
    pub span: Span,
    /// Its type, or a function's result.
    pub ty: Option<Span>,
    pub initial: Option<Span>,
    pub comment: Option<Span>,
    pub children: Vec<Symbol>,
}

impl Symbol {
    fn new(name: &Name, kind: Kind, span: Span) -> Self {
        let span = Span { start: span.start.min(name.span.start), end: span.end.max(name.span.end), ..span };
        Self { name: name.clone(), kind, span, ty: None, initial: None, comment: None, children: Vec::new() }
    }

    /// Its children, and what lies in those that only group: networks, actions and configurations.
    pub fn members(&self) -> impl Iterator<Item = &Symbol> {
        flattened(&self.children).into_iter()
    }

    pub fn section(&self) -> Option<SectionKind> {
        if let Kind::Variable { section, .. } = self.kind { Some(section) } else { None }
    }

    pub fn is_pin(&self) -> bool {
        matches!(self.section(), Some(SectionKind::Input | SectionKind::Output | SectionKind::InOut))
    }
}

/// The symbols, with everything that can be seen beside them though it is written within one of them.
pub fn flattened(symbols: &[Symbol]) -> Vec<&Symbol> {
    let mut all = Vec::new();
    for symbol in symbols {
        all.push(symbol);
        if matches!(
            symbol.kind,
            Kind::Network | Kind::Action | Kind::Configuration | Kind::Enumeration | Kind::Variable { .. }
        ) {
            all.extend(symbol.members().filter(|inner| inner.kind != Kind::Field));
        }
    }
    all
}

pub fn find(symbols: &[Symbol], offset: u32) -> Option<&Symbol> {
    symbols.iter().find_map(|symbol| match symbol.name.span {
        name if (name.start..=name.end).contains(&offset) => Some(symbol),
        _ => find(&symbol.children, offset),
    })
}

pub fn of(file: &ast::File) -> Vec<Symbol> {
    of_items(&file.items)
}

fn of_items(items: &[ast::Item]) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for item in items {
        match item {
            ast::Item::Namespace(namespace) => {
                let around =
                    |children, name| vec![Symbol { children, ..Symbol::new(name, Kind::Namespace, namespace.span) }];
                symbols.extend(namespace.name.names().rev().fold(of_items(&namespace.items), around));
            }
            ast::Item::Type(declaration) => symbols.push(of_type(declaration)),
            ast::Item::Globals(section) => symbols.extend(of_section(section)),
            ast::Item::Unit(unit) => symbols.push(of_unit(unit)),
            ast::Item::Configuration(configuration) => symbols.extend(of_configuration(configuration)),
            ast::Item::Using(_) | ast::Item::InstanceSetting(_) => {}
        }
    }
    symbols
}

fn of_type(declaration: &ast::TypeDeclaration) -> Symbol {
    let (kind, ty) = match declaration.ty.kind {
        ast::TypeKind::Structure { .. } => (Kind::Structure, None),
        ast::TypeKind::Enumeration { .. } => (Kind::Enumeration, Some(declaration.ty.span)),
        _ => (Kind::Type, Some(declaration.ty.span)),
    };
    let (initial, children) = (declaration.initial.as_ref().map(ast::Initial::span), within_type(&declaration.ty));
    Symbol {
        ty,
        initial,
        comment: declaration.comment,
        children,
        ..Symbol::new(&declaration.name, kind, declaration.span)
    }
}

fn within_type(ty: &ast::Type) -> Vec<Symbol> {
    match &ty.kind {
        ast::TypeKind::Structure { fields, .. } => fields.iter().flat_map(|it| of_variables(it, Kind::Field)).collect(),
        ast::TypeKind::Enumeration { values, .. } => {
            values.iter().map(|value| Symbol::new(&value.name, Kind::Enumerator, value.name.span)).collect()
        }
        _ => Vec::new(),
    }
}

fn of_variables(variables: &ast::Variables, kind: Kind) -> impl Iterator<Item = Symbol> {
    variables.names.iter().map(move |name| Symbol {
        ty: Some(variables.ty.span),
        initial: variables.initial.as_ref().map(ast::Initial::span),
        comment: variables.comment,
        children: within_type(&variables.ty),
        ..Symbol::new(name, kind, variables.span)
    })
}

fn of_section(section: &ast::Section) -> impl Iterator<Item = Symbol> {
    let kind = Kind::Variable { section: section.kind, constant: section.constant };
    section.variables.iter().flat_map(move |variables| of_variables(variables, kind))
}

fn of_unit(unit: &ast::Unit) -> Symbol {
    let action =
        |it: &ast::Action| Symbol { children: of_body(&it.body), ..Symbol::new(&it.name, Kind::Action, it.span) };
    let variables = unit.sections.iter().flat_map(of_section);
    let children: Vec<_> = variables.chain(of_body(&unit.body)).chain(unit.actions.iter().map(action)).collect();
    // An action may follow the end of its unit.
    let span = Span { end: children.iter().map(|child| child.span.end).fold(unit.span.end, u32::max), ..unit.span };
    let ty = unit.result.as_ref().map(|result| result.span);
    Symbol { ty, comment: unit.comment, children, ..Symbol::new(&unit.name, Kind::Unit(unit.kind), span) }
}

fn of_body(body: &ast::Body) -> Vec<Symbol> {
    let ast::Body::Diagram(networks) = body else { return Vec::new() };
    let of_network = |network: &ast::Network| {
        let placed = network.statements.iter().filter_map(|statement| match &statement.kind {
            ast::StatementKind::Place(it) => Some(Symbol {
                ty: Some(it.ty.span()),
                comment: it.comment,
                ..Symbol::new(&it.name, Kind::Placement, statement.span)
            }),
            _ => None,
        });
        match &network.label {
            Some(label) => {
                vec![Symbol { children: placed.collect(), ..Symbol::new(label, Kind::Network, network.span) }]
            }
            None => placed.collect(),
        }
    };
    networks.iter().flat_map(of_network).collect()
}

fn of_configuration(configuration: &ast::Configuration) -> Vec<Symbol> {
    let mut children: Vec<_> = configuration.globals.iter().flat_map(of_section).collect();
    for resource in &configuration.resources {
        children.extend(resource.globals.iter().flat_map(of_section));
        children.extend(resource.tasks.iter().map(|task| Symbol::new(&task.name, Kind::Task, task.span)));
        children.extend(resource.programs.iter().filter_map(|program| {
            Some(Symbol {
                ty: Some(program.ty.span()),
                ..Symbol::new(program.name.as_ref()?, Kind::Instance, program.span)
            })
        }));
    }
    match &configuration.name {
        Some(name) => vec![Symbol { children, ..Symbol::new(name, Kind::Configuration, configuration.span) }],
        None => children,
    }
}
