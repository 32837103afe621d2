//! The types and initial values of declarations. Each is worked out when it is first needed.

mod enumerations;
mod initial;
mod locations;
mod records;
mod types;
mod variables;

use std::ops::{Index, IndexMut};

use takt_diagnostics::Span;
use takt_library::Block;

use crate::auto::Inference;
use crate::checker::{Checker, Map};
use crate::limits::MAX_VARIANTS;
use crate::names::{NamedTypeId, UnitId, UnitKind};
use crate::problem::Problem;
use crate::tree::{EnumerationId, Initial, Location, RecordId, RecordKind, Type, TypeId};
pub(crate) use initial::{Constant, Step, overlay};
pub(crate) use types::built_in_type;
pub(crate) use variables::Placed;

/// Something that is worked out on demand, and may turn out to need itself.
#[derive(Clone, Default)]
pub(crate) enum Lazy<T> {
    #[default]
    Pending,
    Working,
    Done(T),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct VariantId(pub usize);

impl VariantId {
    pub const GLOBALS: Self = Self(0);
}

/// A unit with one AUTO type. With the error type for that it is the unit's *template*, in which only the mistakes
/// that hold for every type come to light.
pub(crate) struct Variant {
    pub unit: UnitId,
    pub auto: Option<TypeId>,
    /// Where it was first asked for.
    pub origin: Span,
    /// One for each declaration.
    pub slots: Vec<Lazy<Slot>>,
    pub record: Option<RecordId>,
    /// The record's type, or `NOTHING` for a function.
    pub ty: TypeId,
    pub inference: Lazy<Inference>,
}

/// What a declaration comes to.
#[derive(Clone)]
pub(crate) struct Slot {
    pub ty: TypeId,
    pub initial: Option<Initial>,
    pub location: Option<Location>,
    /// The initial value is no constant, so the body assigns it.
    pub starts_late: bool,
}

impl Slot {
    fn of(ty: TypeId) -> Self {
        Self { ty, initial: None, location: None, starts_late: false }
    }
}

/// What a record was made from.
#[derive(Clone, Copy)]
pub(crate) enum Origin {
    Variant(VariantId),
    Library(&'static Block),
    /// The outputs of a function in a diagram.
    Outputs,
}

#[derive(Default)]
pub(crate) struct Declared {
    pub variants: Vec<Variant>,
    variant_ids: Map<(UnitId, Option<TypeId>), VariantId>,
    /// How many variants each unit has.
    variant_counts: Vec<u32>,
    /// How many variants have had their bodies put in line.
    pub queued: usize,
    /// By `RecordId`.
    pub origins: Vec<Origin>,
    /// By `RecordId`: how many types deep it is, once its members are laid out.
    depths: Vec<Lazy<u32>>,
    library_records: Map<(u16, Option<TypeId>), TypeId>,
    /// By `NamedTypeId`.
    named_types: Vec<Lazy<TypeId>>,
    named_defaults: Vec<Lazy<Option<Initial>>>,
    /// By `EnumerationId`.
    enumerations: Vec<Lazy<()>>,
    /// The arrays that are written in the source, whose sizes are known only when every record is laid out.
    arrays: Vec<(TypeId, Span)>,
    /// The type of the first variable declared at each location.
    pub locations: Map<Location, TypeId>,
    /// Each `AT`: as written, its meaning, and the type that stands there.
    located: Vec<(takt_syntax::ast::Location, Location, TypeId)>,
}

impl Index<VariantId> for Declared {
    type Output = Variant;

    fn index(&self, id: VariantId) -> &Variant {
        &self.variants[id.0]
    }
}

impl IndexMut<VariantId> for Declared {
    fn index_mut(&mut self, id: VariantId) -> &mut Variant {
        &mut self.variants[id.0]
    }
}

impl Checker<'_> {
    /// Works out every declaration, in source order.
    pub fn declare_all(&mut self) {
        self.declared.named_types = vec![Lazy::Pending; self.names.types.len()];
        self.declared.named_defaults = vec![Lazy::Pending; self.names.types.len()];
        self.declared.enumerations = vec![Lazy::Pending; self.names.enumerations.len()];
        self.declared.variant_counts = vec![0; self.names.units.len()];
        for unit in (0..self.names.units.len()).map(UnitId) {
            self.template(unit);
        }
        for id in 0..self.names.enumerations.len() {
            self.enumeration(EnumerationId(id as u32));
        }
        for id in (0..self.names.types.len()).map(NamedTypeId) {
            let span = self.names[id].0.name.span;
            self.named_type(id, span);
            self.named_default(id, span);
        }
        for variant in (0..self.declared.variants.len()).map(VariantId) {
            self.declare_variant(variant);
        }
        let globals = 0..self.names[UnitId::GLOBALS].declarations.len() as u32;
        self.project.globals = globals.map(|number| self.variable(VariantId::GLOBALS, number)).collect();
    }

    pub fn declare_variant(&mut self, variant: VariantId) {
        let span = self.unit_of(variant).span;
        for number in 0..self.declared[variant].slots.len() as u32 {
            self.slot(variant, number, span);
        }
        self.lay_out(self.declared[variant].ty, span);
    }

    /// The template of a unit with AUTO, and the only variant of any other.
    pub fn template(&mut self, unit: UnitId) -> VariantId {
        self.variant(unit, TypeId::ERROR, self.names[unit].span)
    }

    /// The unit with this AUTO type, if it has any use for one.
    pub fn variant(&mut self, unit: UnitId, auto: TypeId, origin: Span) -> VariantId {
        let auto = self.names[unit].is_generic.then_some(auto);
        if let Some(&known) = self.declared.variant_ids.get(&(unit, auto)) {
            return known;
        }
        if self.declared.variant_counts[unit.0] > MAX_VARIANTS {
            self.report(origin, Problem::TooManyVariants { name: self.names[unit].name.clone(), limit: MAX_VARIANTS });
            return self.template(unit);
        }
        let id = VariantId(self.declared.variants.len());
        self.declared.variant_counts[unit.0] += 1;
        self.declared.variant_ids.insert((unit, auto), id);
        let kind = match self.names[unit].kind {
            UnitKind::Globals | UnitKind::Function => None,
            UnitKind::Structure => Some(RecordKind::Structure),
            UnitKind::Block => Some(RecordKind::Block),
            UnitKind::Program => Some(RecordKind::Program),
        };
        let name = self.name_with_auto(&self.names[unit].name, auto);
        let record = kind.map(|kind| self.add_record(name, self.names[unit].span, kind, auto, Origin::Variant(id)));
        let ty = record.map_or(TypeId::NOTHING, |record| self.intern(Type::Record(record)));
        let slots = vec![Lazy::Pending; self.names[unit].declarations.len()];
        self.declared.variants.push(Variant { unit, auto, origin, slots, record, ty, inference: Lazy::Pending });
        id
    }

    pub fn name_with_auto(&self, name: &str, auto: Option<TypeId>) -> String {
        match auto.filter(|&auto| auto != TypeId::ERROR) {
            Some(auto) => format!("{name}<{}>", self.project.type_name(auto)),
            None => name.into(),
        }
    }

    pub fn origin(&self, ty: TypeId) -> Option<Origin> {
        match self.project[ty] {
            Type::Record(record) => Some(self.declared.origins[record.index()]),
            _ => None,
        }
    }

    /// Whether a type is a block or a program, which can be called.
    pub fn is_instance(&self, ty: TypeId) -> bool {
        self.project.record_of(ty).is_some_and(|record| record.kind != RecordKind::Structure)
    }
}
