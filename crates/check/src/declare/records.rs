//! Records: their members, offsets and sizes.

use takt_diagnostics::Span;
use takt_library::{Block, PinKind, PinType};
use takt_syntax::ast::Name;

use super::{Lazy, Origin, VariantId};
use crate::checker::{Checker, Frame};
use crate::limits::{MAX_TYPE_DEPTH, MAX_TYPE_SIZE};
use crate::names::Storage;
use crate::problem::Problem;
use crate::tree::{Extent, Record, RecordId, RecordKind, Role, Type, TypeId, Variable};

/// A member of a record, found by its name.
#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub position: u32,
    pub ty: TypeId,
    pub role: Role,
    pub definition: Span,
    /// Its declaration, if it has one.
    pub slot: Option<(VariantId, u32)>,
}

impl Variable {
    pub(crate) fn new(name: String, span: Span, ty: TypeId, role: Role) -> Self {
        Self { name, span, ty, role, retain: false, location: None, initial: None, offset: 0 }
    }
}

impl Checker<'_> {
    pub(super) fn add_record(
        &mut self,
        name: String,
        span: Span,
        kind: RecordKind,
        auto: Option<TypeId>,
        origin: Origin,
    ) -> RecordId {
        self.project.records.push(Record { name, span, kind, auto, members: Vec::new(), extent: Extent::EMPTY });
        self.declared.origins.push(origin);
        self.declared.depths.push(Lazy::Pending);
        RecordId(self.project.records.len() as u32 - 1)
    }

    /// The record of a library block. An AUTO type that the block cannot take gives its template.
    pub fn library_type(&mut self, block: &'static Block, auto: TypeId) -> TypeId {
        let number = block.number_for(auto.elementary());
        let auto = block.is_auto().then_some(if number.is_some() { auto } else { TypeId::ERROR });
        if let Some(&known) = self.declared.library_records.get(&(block.number, auto)) {
            return known;
        }
        let name = self.name_with_auto(&crate::block_name(block), auto);
        let kind = RecordKind::Library(number.unwrap_or(block.number));
        let id = self.add_record(name, Span::default(), kind, auto, Origin::Library(block));
        let members = block.pins().map(|pin| {
            let ty = match pin.ty {
                PinType::Fixed(ty) => TypeId::of(ty),
                PinType::Auto => auto.unwrap_or(TypeId::ERROR),
            };
            let role = if pin.kind == PinKind::Output { Role::Output } else { Role::Input };
            let variable = Variable::new(pin.name.to_string(), Span::default(), ty, role);
            Variable { offset: pin.offset, retain: pin.retained, ..variable }
        });
        let record = &mut self.project.records[id.index()];
        (record.members, record.extent) = (members.collect(), Extent { size: block.size, align: block.align });
        self.declared.depths[id.index()] = Lazy::Done(1);
        let ty = self.intern(Type::Record(id));
        self.declared.library_records.insert((block.number, auto), ty);
        ty
    }

    /// A structure for what a function in a diagram gives.
    pub(super) fn outputs_type(
        &mut self,
        name: String,
        span: Span,
        auto: Option<TypeId>,
        members: Vec<Variable>,
    ) -> TypeId {
        let id = self.add_record(name, span, RecordKind::Structure, auto, Origin::Outputs);
        self.project.records[id.index()].members = members;
        self.intern(Type::Record(id))
    }

    pub fn member(&mut self, ty: TypeId, name: &Name) -> Option<Member> {
        let members = &self.project.record_of(ty)?.members;
        let by_name = || members.iter().position(|member| name.is(&member.name));
        let position = match self.origin(ty)? {
            Origin::Variant(variant) => {
                let number = *self.unit_of(variant).variables.get(name)?;
                let declaration = self.unit_of(variant).declaration(number);
                let Storage::Member(position) = declaration.storage else { return None };
                let (role, definition) = (declaration.role, declaration.name.span);
                let ty = self.slot(variant, number, name.span);
                return Some(Member { position, ty, role, definition, slot: Some((variant, number)) });
            }
            Origin::Library(block) => {
                by_name().or_else(|| block.pins().position(|pin| pin.aliases.iter().any(|alias| name.is(alias))))?
            }
            Origin::Outputs => by_name()?,
        };
        let Variable { ty, role, span, .. } = members[position];
        Some(Member { position: position as u32, ty, role, definition: span, slot: None })
    }

    /// The names that [`Self::member`] finds.
    pub fn member_names(&self, ty: TypeId) -> Vec<&str> {
        match (self.origin(ty), self.project.record_of(ty)) {
            (Some(Origin::Variant(variant)), _) => {
                let members = self.unit_of(variant).declarations.iter();
                let named = members.filter(|it| matches!(it.storage, Storage::Member(_)) && it.role != Role::Hidden);
                named.map(|declaration| declaration.name.as_str()).collect()
            }
            (_, record) => record.iter().flat_map(|it| &it.members).map(|member| member.name.as_str()).collect(),
        }
    }

    /// Makes sure that the size of a type is known, and gives its depth. `None` has been reported.
    pub fn lay_out(&mut self, ty: TypeId, used_at: Span) -> Option<u32> {
        let id = match self.project[ty] {
            Type::Array { element, .. } => return Some(self.lay_out(element, used_at)? + 1),
            Type::Record(id) => id,
            _ => return Some(0),
        };
        match self.declared.depths[id.index()] {
            Lazy::Done(depth) => return Some(depth).filter(|&depth| depth <= MAX_TYPE_DEPTH),
            Lazy::Working => {
                self.report(used_at, Problem::ContainsItself { ty });
                return None;
            }
            Lazy::Pending => self.declared.depths[id.index()] = Lazy::Working,
        }
        let depth = self.within(Frame::default(), used_at, |this| this.lay_out_members(id)).unwrap_or(u32::MAX);
        self.declared.depths[id.index()] = Lazy::Done(depth);
        Some(depth).filter(|&depth| depth <= MAX_TYPE_DEPTH)
    }

    fn lay_out_members(&mut self, id: RecordId) -> u32 {
        let mut members = match self.declared.origins[id.index()] {
            Origin::Variant(variant) => self.variables(variant, |storage| matches!(storage, Storage::Member(_))),
            _ => self.project[id].members.clone(),
        };
        let (mut end, mut align, mut depth, mut holds_too_large) = (0_u64, 1, 1, false);
        for member in members.iter_mut().filter(|member| member.location.is_none()) {
            match self.lay_out(member.ty, member.span) {
                Some(inner) => depth = depth.max(inner + 1),
                None => member.ty = TypeId::ERROR,
            }
            let extent = self.project.extent(member.ty);
            let offset = end.next_multiple_of(extent.align.into());
            member.offset = offset as u32;
            (end, align) = (offset + u64::from(extent.size), align.max(extent.align));
            holds_too_large |= extent.size > MAX_TYPE_SIZE;
        }
        // A byte even for an empty one, so that the limit on size is a limit on instances too.
        let size = u32::try_from(end.max(1).next_multiple_of(align.into())).unwrap_or(u32::MAX);
        let Record { span, ref name, auto, .. } = self.project[id];
        if size > MAX_TYPE_SIZE && !holds_too_large && auto != Some(TypeId::ERROR) {
            self.report(span, Problem::TooLarge { what: format!("`{name}`") });
        } else if depth > MAX_TYPE_DEPTH {
            self.report(span, Problem::TypesTooDeep { limit: MAX_TYPE_DEPTH });
        }
        let record = &mut self.project.records[id.index()];
        (record.members, record.extent) = (members, Extent { size, align });
        depth
    }

    /// Lays out whatever is left, and holds the arrays to the limit.
    pub fn check_sizes(&mut self) {
        self.frame = Frame::default();
        for id in (0..self.project.records.len() as u32).map(RecordId) {
            let ty = self.intern(Type::Record(id));
            self.lay_out(ty, self.project[id].span);
        }
        for (array, span) in std::mem::take(&mut self.declared.arrays) {
            let is_too_large = |ty| self.project.extent(ty).size > MAX_TYPE_SIZE;
            if is_too_large(array) && !self.inside(array).is_some_and(is_too_large) {
                self.report(span, Problem::TooLarge { what: "this array".into() });
            }
        }
    }
}
