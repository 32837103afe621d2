//! What the project declares, and where each name can be seen. Nothing here knows a type yet.

mod collect;
mod lookup;
mod units;

use std::ops::{Index, IndexMut};

use takt_diagnostics::Span;
use takt_library::{Block, Library};
use takt_syntax::ast::{self, Name};

use crate::checker::{Map, Set};
use crate::tree::{EnumerationId, GlobalId, Role};
pub(crate) use lookup::Found;

macro_rules! ids {
    ($($id:ident in $table:ident: $item:ty;)*) => {$(
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub(crate) struct $id(pub usize);

        impl<'a> Index<$id> for Names<'a> {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$table[id.0]
            }
        }

        impl<'a> IndexMut<$id> for Names<'a> {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$table[id.0]
            }
        }
    )*};
}

ids! {
    NamespaceId in namespaces: Namespace;
    ScopeId in scopes: Scope;
    UnitId in units: Unit<'a>;
    NamedTypeId in types: (&'a ast::TypeDeclaration, ScopeId);
}

impl NamespaceId {
    pub const ROOT: Self = Self(0);
    /// Holds the libraries, and the blocks of those that are always open. Everything else hides it.
    const BUILT_IN: Self = Self(1);
}

impl UnitId {
    /// The globals and the instances of programs are the declarations of this unit.
    pub const GLOBALS: Self = Self(0);
}

#[derive(Default)]
pub(crate) struct Names<'a> {
    namespaces: Vec<Namespace>,
    scopes: Vec<Scope>,
    pub units: Vec<Unit<'a>>,
    pub types: Vec<(&'a ast::TypeDeclaration, ScopeId)>,
    /// By `EnumerationId`.
    pub enumerations: Vec<EnumerationSource<'a>>,
    /// The structures and enumerations, by the span of the type that spells each out.
    pub spelled: Map<Span, Spelled>,
    /// Names that more than one enumeration has.
    pub shared_enumerators: Set<Name>,
    pub configurations: Vec<(&'a ast::Configuration, ScopeId)>,
    pub settings: Vec<(&'a ast::InstanceSetting, ScopeId)>,
    /// The global for each instance that a configuration names, by the span of its declaration.
    pub instances: Map<Span, u32>,
    /// Some declaration was lost to a syntax error, so an unknown name is no new mistake.
    pub damaged: bool,
}

#[derive(Default)]
pub(crate) struct Namespace {
    /// Its full name and a dot; empty for the root.
    pub prefix: String,
    pub is_library: bool,
    pub children: Map<Name, NamespaceId>,
    pub items: Map<Name, Item>,
    /// Declarations of [`UnitId::GLOBALS`].
    pub globals: Map<Name, u32>,
    pub enumerators: Enumerators,
}

/// For each name, the enumerations that have it and its position in each.
pub(crate) type Enumerators = Map<Name, Vec<(EnumerationId, usize)>>;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Item {
    Type(NamedTypeId),
    Unit(UnitId),
    Block(&'static Block),
}

pub(crate) struct Scope {
    pub namespace: NamespaceId,
    parent: Option<ScopeId>,
    usings: Vec<NamespaceId>,
}

#[derive(Clone, Copy)]
pub(crate) enum Spelled {
    Structure(UnitId),
    Enumeration(EnumerationId),
}

#[derive(Clone, Copy)]
pub(crate) struct EnumerationSource<'a> {
    pub base: Option<&'a ast::Path>,
    pub values: &'a [ast::Enumerator],
    pub scope: ScopeId,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum UnitKind {
    #[default]
    Globals,
    Structure,
    Function,
    Block,
    Program,
}

/// Anything that declares variables.
#[derive(Default)]
pub(crate) struct Unit<'a> {
    pub name: String,
    pub span: Span,
    pub kind: UnitKind,
    pub syntax: Option<&'a ast::Unit>,
    pub scope: ScopeId,
    pub declarations: Vec<Declaration<'a>>,
    pub variables: Map<Name, u32>,
    /// Those of the enumerations that its variables spell out.
    pub enumerators: Enumerators,
    pub actions: Map<Name, usize>,
    pub damaged: bool,
    /// Whether it is a function or block with AUTO in its declarations.
    pub is_generic: bool,
    pub members: u32,
    pub locals: u32,
    /// The inputs and in-outs, in declared order.
    pub parameters: Vec<u32>,
    pub result: Option<u32>,
    /// The output that a body makes by assigning to ENO.
    pub own_eno: Option<u32>,
    /// For each instance that is called with EN, the flag that keeps its ENO.
    pub enables: Map<u32, u32>,
    pub edges: Vec<EdgeInput>,
    /// The flag that says whether pointers have been given their first addresses.
    pub started: Option<u32>,
    /// The globals that are instances of this program.
    pub instances: Vec<u32>,
}

impl Unit<'_> {
    pub fn is_test(&self) -> bool {
        self.syntax.is_some_and(|syntax| syntax.is_test)
    }

    pub fn declaration(&self, number: u32) -> &Declaration<'_> {
        &self.declarations[number as usize]
    }
}

/// The declarations behind an `R_EDGE` or `F_EDGE` input.
#[derive(Clone, Copy)]
pub(crate) struct EdgeInput {
    pub edge: ast::Edge,
    pub input: u32,
    pub previous: u32,
    /// What the body sees under the input's name.
    pub pulse: u32,
}

#[derive(Clone)]
pub(crate) struct Declaration<'a> {
    pub name: Name,
    pub scope: ScopeId,
    pub source: Source<'a>,
    pub storage: Storage,
    pub role: Role,
    /// Whether its own unit may not write it.
    pub read_only: bool,
    pub retain: bool,
    /// Whether a statement of its own unit calls it.
    pub is_called: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    Variables(&'a ast::Variables),
    Placement(&'a ast::Placement),
    Result(&'a ast::Type),
    /// The instance of a program, unless its type is none.
    Program(Option<UnitId>),
    /// A BOOL that the checker made up, and its initial value.
    Flag(bool),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Storage {
    Member(u32),
    Local(u32),
    Global(GlobalId),
    External,
}

impl<'a> Declaration<'a> {
    pub fn written_type(&self) -> Option<&'a ast::Type> {
        match self.source {
            Source::Variables(variables) => Some(&variables.ty),
            Source::Result(ty) => Some(ty),
            _ => None,
        }
    }

    pub fn written_initial(&self) -> Option<&'a ast::Initial> {
        match self.source {
            Source::Variables(variables) => variables.initial.as_ref(),
            _ => None,
        }
    }

    /// Its number among the members, the locals or the globals.
    pub fn position(&self) -> u32 {
        match self.storage {
            Storage::Member(position) | Storage::Local(position) | Storage::Global(GlobalId(position)) => position,
            Storage::External => 0,
        }
    }
}

impl Names<'_> {
    pub fn new() -> Self {
        let mut names = Self {
            namespaces: vec![Namespace::default(), Namespace::default()],
            scopes: vec![Scope { namespace: NamespaceId::ROOT, parent: None, usings: Vec::new() }],
            units: vec![Unit::default()],
            ..Self::default()
        };
        for library in Library::ALL {
            let spellings = |block: &'static Block| {
                block.aliases.iter().chain([&block.name]).map(move |&name| (Name::from(name), Item::Block(block)))
            };
            let items: Map<_, _> = library.blocks().iter().flat_map(spellings).collect();
            if library.is_always_open() {
                names[NamespaceId::BUILT_IN].items.extend(items.clone());
            }
            let id = NamespaceId(names.namespaces.len());
            names[NamespaceId::BUILT_IN].children.insert(library.name().into(), id);
            let prefix = format!("{}.", library.name());
            names.namespaces.push(Namespace { prefix, is_library: true, items, ..Namespace::default() });
        }
        names
    }
}

/// The type within any arrays and pointers, and how many of those there are.
pub(crate) fn innermost(mut ty: &ast::Type) -> (&ast::Type, u32) {
    use ast::TypeKind::{Array, OpenArray, Pointer, Reference};
    let mut layers = 0;
    while let Array { element: inner, .. } | OpenArray { element: inner, .. } | Pointer(inner) | Reference(inner) =
        &ty.kind
    {
        (ty, layers) = (inner, layers + 1);
    }
    (ty, layers)
}
