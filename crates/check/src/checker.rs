//! The state that the whole check shares, and the order of its stages.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use takt_base::Elementary;
use takt_diagnostics::{Diagnostic, Span};
use takt_syntax::ast::{self, Name};

use crate::Options;
use crate::call::CallGraph;
use crate::declare::{Declared, Variant, VariantId};
use crate::limits::MAX_DECLARATION_DEPTH;
use crate::names::{Names, ScopeId, Unit, UnitId};
use crate::problem::Problem;
use crate::statement::{BodyKey, Diagram};
use crate::tree::{Charset, Meaning, Mention, Project, Type, TypeId, Variable};

pub(crate) type Map<K, V> = IndexMap<K, V, FxBuildHasher>;
pub(crate) type Set<K> = IndexSet<K, FxBuildHasher>;

pub(crate) struct Checker<'a> {
    options: &'a Options,
    pub project: Project,
    pub names: Names<'a>,
    pub declared: Declared,
    /// Every body that is needed, by `BodyId`.
    pub bodies: Set<BodyKey>,
    pub calls: CallGraph,
    pub frame: Frame,
    pub saw_cyrillic: bool,
    type_ids: Map<Type, TypeId>,
    diagnostics: Vec<Diagnostic>,
    reported: Set<(&'static str, Span)>,
    unknown: Set<(UnitId, Name)>,
    /// How many frames are waiting for this one.
    depth: u32,
}

/// Where the checker is: in one declaration or one body.
#[derive(Default)]
pub(crate) struct Frame {
    pub scope: ScopeId,
    pub variant: VariantId,
    pub body: Option<BodyKey>,
    /// Set while an expression is only being asked for its type.
    pub muted: bool,
    /// The locals that follow the declared ones.
    pub temporaries: Vec<Variable>,
    /// How many loops enclose the statement.
    pub loops: u32,
    /// The counters of the FOR loops among them.
    pub counters: Vec<Name>,
    pub diagram: Option<Box<Diagram>>,
}

impl Frame {
    pub fn new(scope: ScopeId, variant: VariantId) -> Self {
        Self { scope, variant, ..Self::default() }
    }
}

impl<'a> Checker<'a> {
    pub fn run(files: &'a [ast::File], options: &'a Options, charset: Charset) -> Self {
        let mut checker = Self {
            options,
            project: Project { charset, ..Project::default() },
            names: Names::new(),
            declared: Declared::default(),
            bodies: Set::default(),
            calls: CallGraph::default(),
            frame: Frame::default(),
            saw_cyrillic: false,
            type_ids: Map::default(),
            diagnostics: Vec::new(),
            reported: Set::default(),
            unknown: Set::default(),
            depth: 0,
        };
        // In the order that the constants of `TypeId` count on.
        let elementary = Elementary::ALL.iter().map(|&ty| Type::Elementary(ty));
        for ty in elementary.chain([Type::Stopwatch, Type::Nothing, Type::Error]) {
            checker.intern(ty);
        }
        checker.collect(files, &options.using);
        checker.declare_all();
        checker.declare_configured_locations();
        checker.check_bodies();
        checker.schedule();
        // What a task's connections call may be new.
        checker.check_bodies();
        checker.check_sizes();
        checker.check_channels();
        checker.order_calls();
        checker
    }

    pub fn finish(mut self) -> (Project, Vec<Diagnostic>) {
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        self.project.index.mentions.sort();
        self.project.index.mentions.dedup();
        (self.project, self.diagnostics)
    }

    pub fn intern(&mut self, ty: Type) -> TypeId {
        *self.type_ids.entry(ty).or_insert_with_key(|ty| {
            self.project.types.push(ty.clone());
            TypeId(self.project.types.len() as u32 - 1)
        })
    }

    /// Reports a problem once, however many times its place is checked.
    pub fn report(&mut self, span: Span, problem: Problem) {
        let place = if problem.is_reported_once() { Span::default() } else { span };
        if self.frame.muted || !self.reported.insert((problem.code().id, place)) {
            return;
        }
        let mut diagnostic = problem.into_diagnostic(span, &self.project);
        if let Some(Variant { auto: Some(auto), origin, .. }) = self.declared.variants.get(self.frame.variant.0)
            && *auto != TypeId::ERROR
        {
            diagnostic = diagnostic.label(*origin, format!("AUTO is {} here", self.project.type_name(*auto)));
        }
        self.diagnostics.push(diagnostic);
    }

    /// Whether the latest error lies within this stretch, so that another for all of it would only be an echo.
    pub fn has_reported_within(&self, span: Span) -> bool {
        let is_within = |inner: Span| inner.file == span.file && span.start <= inner.start && inner.end <= span.end;
        self.diagnostics.last().is_some_and(|last| last.is_error() && is_within(last.span))
    }

    /// Whether an unknown name is new to this unit. One that is used ten times is still one mistake.
    pub fn is_first_use(&mut self, name: &Name) -> bool {
        self.unknown.insert((self.declared[self.frame.variant].unit, name.clone()))
    }

    /// Whether a search for the nearest name is worth its time: nobody reads a thousand hints.
    pub fn wants_hints(&self) -> bool {
        !self.frame.muted && self.diagnostics.len() < 100
    }

    pub fn mention(&mut self, name: &Name, definition: Span, meaning: Meaning) {
        if self.options.index && !self.frame.muted && name.span != Span::default() {
            let definition = Some(definition).filter(|&span| span != Span::default());
            self.project.index.mentions.push(Mention { span: name.span, definition, meaning });
        }
    }

    /// Does some work elsewhere and comes back. `None` if too much is already waiting, which is reported at `span`.
    pub fn within<T>(&mut self, frame: Frame, span: Span, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let outer = std::mem::replace(&mut self.frame, frame);
        self.depth += 1;
        let result = if self.depth > MAX_DECLARATION_DEPTH {
            self.report(span, Problem::DeclarationsTooDeep { limit: MAX_DECLARATION_DEPTH });
            None
        } else {
            Some(work(self))
        };
        self.depth -= 1;
        self.frame = outer;
        result
    }

    /// Does some work for its answer alone, leaving no diagnostic and no trace in the body.
    pub fn quietly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let muted = std::mem::replace(&mut self.frame.muted, true);
        let temporaries = self.frame.temporaries.len();
        let result = work(self);
        self.frame.temporaries.truncate(temporaries);
        self.frame.muted = muted;
        result
    }

    pub fn unit_of(&self, variant: VariantId) -> &Unit<'a> {
        &self.names[self.declared[variant].unit]
    }

    /// The unit that the checker is in.
    pub fn unit(&self) -> &Unit<'a> {
        self.unit_of(self.frame.variant)
    }
}
