//! Names looked up from the text alone, for a statement that is too broken to have been checked.

use takt_check::tree::{Meaning, Mention, PointerKind, RecordKind, Type, TypeId};
use takt_library::{Block, Library};
use takt_syntax::ast::{self, Name, UnitKind};

use crate::context::{Context, Step, is_word};
use crate::outline::{Kind, Symbol, flattened};
use crate::snapshot::Snapshot;

/// What a path stands for.
pub enum Target<'s> {
    Value(TypeId),
    /// A type, block or function of the project's.
    Declared(&'s Symbol),
    Block(&'static Block),
    Library(Library),
    /// What one namespace holds, in every file.
    Namespace(Vec<&'s Symbol>),
}

/// What can be seen from the cursor.
pub struct View<'s> {
    pub snapshot: &'s Snapshot,
    /// Those of the unit that the cursor is in come first.
    pub symbols: Vec<&'s Symbol>,
    pub libraries: Vec<Library>,
}

fn within<'s>(namespaces: impl Iterator<Item = &'s Symbol>, name: &Name) -> Vec<&'s Symbol> {
    namespaces.filter(|it| it.kind == Kind::Namespace && it.name == *name).flat_map(Symbol::members).collect()
}

/// The USING directives in some items, at any depth.
fn usings<'s>(items: &'s [ast::Item], found: &mut Vec<&'s ast::Path>) {
    for item in items {
        match item {
            ast::Item::Using(path) => found.push(path),
            ast::Item::Unit(unit) => found.extend(&unit.usings),
            ast::Item::Namespace(namespace) => usings(&namespace.items, found),
            _ => {}
        }
    }
}

impl Snapshot {
    pub fn view(&self, file: u32, offset: u32) -> View<'_> {
        let top: Vec<_> = self.outlines.iter().flat_map(|symbols| flattened(symbols)).collect();
        let (mut layers, mut here) = (vec![top.clone()], &self.outlines[file as usize]);
        // A unit that is being typed may have no end yet, so it is the last one to start before the cursor.
        while let Some(around) = here.iter().rfind(|symbol| symbol.span.start <= offset) {
            match around.kind {
                Kind::Namespace if offset <= around.span.end => {
                    layers.push(within(layers[layers.len() - 1].iter().copied(), &around.name))
                }
                Kind::Unit(_) => layers.push(around.members().collect()),
                _ => break,
            }
            here = &around.children;
        }
        let mut paths = Vec::new();
        usings(&self.syntax(file).items, &mut paths);
        let written = paths.into_iter().map(|path| path.names().cloned().collect::<Vec<_>>());
        let opened: Vec<_> =
            written.chain(self.using.iter().map(|path| path.split('.').map(Name::from).collect())).collect();
        let of_project =
            opened.iter().flat_map(|path| path.iter().fold(top.clone(), |outer, name| within(outer.into_iter(), name)));
        let is_open =
            |library: &Library| library.is_always_open() || opened.iter().any(|path| path[0].is(library.name()));
        let symbols = layers.into_iter().rev().flatten().chain(of_project).collect();
        View { snapshot: self, symbols, libraries: Library::ALL.into_iter().filter(is_open).collect() }
    }

    /// The declaration that the word at an offset most likely stands for.
    pub fn likely_symbol(&self, file: u32, offset: u32) -> Option<&Symbol> {
        let text = &self.sources[file as usize].text;
        let through = &text[..text.len() - text[offset as usize..].trim_start_matches(is_word).len()];
        let (view, name) = (self.view(file, offset), Name::from(&through[through.trim_end_matches(is_word).len()..]));
        let is_named = |symbol: &&Symbol| symbol.name == name;
        match Context::at_end_of(through) {
            Context::Nothing | Context::Declaration => None,
            Context::Member(path) => match view.resolve(&path, false)? {
                Target::Value(ty) => {
                    let members = &self.project().record_of(view.behind_in_out(ty))?.members;
                    self.symbol(members.iter().find(|member| name.is(&member.name))?.span)
                }
                Target::Declared(owner) => owner.members().find(is_named),
                Target::Namespace(symbols) => symbols.into_iter().find(is_named),
                Target::Block(_) | Target::Library(_) => None,
            },
            _ => view.symbols.into_iter().find(is_named),
        }
    }
}

impl<'s> View<'s> {
    fn target(&self, symbol: &'s Symbol, among: &[&'s Symbol]) -> Option<Target<'s>> {
        let value = |mention: &Mention| {
            if let Meaning::Value(ty) = mention.meaning { Some(ty) } else { None }
        };
        match symbol.kind {
            Kind::Namespace => Some(Target::Namespace(within(among.iter().copied(), &symbol.name))),
            Kind::Unit(UnitKind::Block) | Kind::Structure | Kind::Enumeration => Some(Target::Declared(symbol)),
            Kind::Unit(_) => Some(
                self.snapshot
                    .mentions(symbol.name.span)
                    .find_map(value)
                    .filter(|&ty| self.is_structure(ty))
                    .map_or(Target::Declared(symbol), Target::Value),
            ),
            _ => self
                .snapshot
                .mentions(symbol.name.span)
                .filter_map(value)
                .find(|&ty| ty != TypeId::ERROR)
                .map(Target::Value),
        }
    }

    fn is_structure(&self, ty: TypeId) -> bool {
        self.snapshot.project().record_of(ty).is_some_and(|record| record.kind == RecordKind::Structure)
    }

    /// `is_unit` if the path can only name a block or a function, as that of a placement does.
    pub fn resolve(&self, path: &[Step], is_unit: bool) -> Option<Target<'s>> {
        let (Step::Name(first), rest) = path.split_first()? else { return None };
        let named = self.symbols.iter().filter(|it| it.name == *first && it.kind != Kind::Network);
        let mut target = match named.clone().find(|it| !is_unit || matches!(it.kind, Kind::Unit(_) | Kind::Namespace)) {
            Some(symbol) if is_unit && symbol.kind != Kind::Namespace => Target::Declared(symbol),
            Some(symbol) => self.target(symbol, &self.symbols)?,
            None => match Library::from_name(first.as_str()) {
                Some(library) => Target::Library(library),
                None => Target::Block(self.libraries.iter().find_map(|library| library.find(first.as_str()))?),
            },
        };
        let project = self.snapshot.project();
        for step in rest {
            target = match (target, step) {
                (Target::Library(library), Step::Name(name)) => Target::Block(library.find(name.as_str())?),
                (Target::Namespace(symbols), Step::Name(name)) => {
                    self.target(symbols.iter().find(|it| it.name == *name)?, &symbols)?
                }
                (Target::Declared(unit), Step::Name(name)) => {
                    self.target(unit.members().find(|it| it.name == *name)?, &[])?
                }
                (Target::Value(ty), Step::Name(name)) => Target::Value(
                    project.record_of(self.behind_in_out(ty))?.members.iter().find(|it| name.is(&it.name))?.ty,
                ),
                (Target::Value(ty), Step::Inside) => match project[self.behind_in_out(ty)] {
                    Type::Array { element: inner, .. }
                    | Type::OpenArray { element: inner, .. }
                    | Type::Pointer { target: inner, .. } => Target::Value(inner),
                    _ => return None,
                },
                _ => return None,
            };
        }
        Some(target)
    }

    pub fn behind_in_out(&self, ty: TypeId) -> TypeId {
        match self.snapshot.project()[ty] {
            Type::Pointer { target, kind: PointerKind::InOut } => target,
            _ => ty,
        }
    }
}
