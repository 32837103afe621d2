//! What the checker knows of the blocks in one diagram.

use std::collections::{HashMap, HashSet};

use takt_check::tree::{Body, Placement, Project, Record, RecordKind, Role, TypeId};
use takt_syntax::ast::{Name, Span};

pub(crate) struct Blocks<'a> {
    project: &'a Project,
    /// By the span of its name; one for each AUTO type of the diagram itself.
    placements: HashMap<Span, Vec<&'a Placement>>,
    /// The types of the variables that the diagram can call.
    declared: HashMap<Name, TypeId>,
    feedback: HashSet<(u32, u32)>,
    functions: HashMap<Name, &'a Body>,
}

/// The pins of one block.
#[derive(Default)]
pub(crate) struct Interface {
    pub type_name: String,
    pub inputs: Vec<Name>,
    pub outputs: Vec<Name>,
    pub auto: Option<String>,
    pub library: Option<&'static takt_library::Block>,
}

/// The names of some types, each once.
pub(crate) fn auto_types(project: &Project, types: impl Iterator<Item = TypeId>) -> Option<String> {
    let mut types: Vec<TypeId> = types.filter(|&ty| ty != TypeId::ERROR).collect();
    types.sort();
    types.dedup();
    let names: Vec<String> = types.into_iter().map(|ty| project.type_name(ty)).collect();
    (!names.is_empty()).then(|| names.join(" or "))
}

fn without_auto(name: &str) -> &str {
    name.split('<').next().unwrap_or(name)
}

impl<'a> Blocks<'a> {
    pub fn new(project: &'a Project, bodies: &[&'a Body]) -> Self {
        let functions = project.bodies.iter().filter(|body| body.instance.is_none());
        let functions = functions.map(|body| (Name::from(without_auto(&body.name)), body)).collect();
        let mut blocks =
            Self { project, placements: HashMap::new(), declared: HashMap::new(), feedback: HashSet::new(), functions };
        for placement in bodies.iter().flat_map(|body| &body.placements) {
            blocks.placements.entry(placement.span).or_default().push(placement);
            blocks.feedback.extend(placement.feedback.iter().map(|span| (span.file, span.start)));
        }
        let own = bodies.last().and_then(|body| body.instance).map_or(&[][..], |record| &project[record].members);
        let variables = project.globals.iter().chain(own).filter(|variable| project.record_of(variable.ty).is_some());
        blocks.declared.extend(variables.map(|variable| (Name::from(variable.name.as_str()), variable.ty)));
        blocks
    }

    /// Whether the mention of a block that begins here reads it before it has run.
    pub fn is_feedback(&self, mention: Span) -> bool {
        self.feedback.contains(&(mention.file, mention.start))
    }

    /// The names of a function's inputs; none if they are just `IN1`, `IN2` and so on.
    pub fn function_pins(&self, name: &str) -> Vec<&'a str> {
        if let Some(body) = self.functions.get(&Name::from(name)) {
            return body.parameters.iter().map(|&local| body.locals[local as usize].name.as_str()).collect();
        }
        let standard =
            takt_check::standard_functions().iter().find(|function| function.name.eq_ignore_ascii_case(name));
        let listed = standard
            .map_or("", |function| function.pins)
            .split_whitespace()
            .take_while(|pin| !["...", "=>"].contains(pin));
        let pins: Vec<&str> = listed.filter_map(|names| names.split('|').next()).collect();
        if pins.iter().all(|pin| pin.starts_with("IN")) { Vec::new() } else { pins }
    }

    pub fn placed(&self, name: &Name) -> Interface {
        let placements = self.placements.get(&name.span).map_or(&[][..], Vec::as_slice);
        let record = placements.last().and_then(|placement| self.project.record_of(placement.ty));
        let auto = auto_types(self.project, placements.iter().filter_map(|placement| placement.auto));
        Interface { auto, ..record.map(Interface::of).unwrap_or_default() }
    }

    /// An instance that a VAR section declares, or a program.
    pub fn declared(&self, name: &Name) -> Option<Interface> {
        let record = self.project.record_of(*self.declared.get(name)?)?;
        Some(Interface { auto: auto_types(self.project, record.auto.into_iter()), ..Interface::of(record) })
    }
}

impl Interface {
    /// Of something whose pins are known only from the call.
    pub fn called(type_name: String) -> Self {
        Self { type_name, ..Self::default() }
    }

    fn of(record: &Record) -> Self {
        let pins = |wanted: &dyn Fn(Role) -> bool| {
            record.members.iter().filter(|member| wanted(member.role)).map(|member| Name::from(&*member.name)).collect()
        };
        // The record of a placed function holds its outputs and nothing else.
        let is_function = record.kind == RecordKind::Structure;
        let library = match record.kind {
            RecordKind::Library(number) => takt_library::Block::from_number(number).map(|(block, _)| block),
            _ => None,
        };
        Self {
            type_name: without_auto(&record.name).to_owned(),
            inputs: pins(&|role| !is_function && matches!(role, Role::Input | Role::InOut)),
            outputs: pins(&|role| role == Role::Output || is_function && role != Role::Hidden),
            auto: None,
            library,
        }
    }

    /// A pin's own name, given that or one of its other names.
    pub fn pin(&self, written: &Name) -> Name {
        let aliased = self.library.and_then(|block| block.pin(written.as_str()));
        aliased.map_or_else(|| written.clone(), |pin| Name::from(pin.name.to_string().as_str()))
    }
}
