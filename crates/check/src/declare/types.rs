//! From a type as it is written to a [`Type`].

use takt_base::Elementary;
use takt_diagnostics::Span;
use takt_syntax::ast::{self, Name, TypeKind};

use super::{Lazy, VariantId};
use crate::checker::{Checker, Frame};
use crate::limits::{MAX_STRING_LENGTH, MAX_TYPE_DEPTH, MAX_TYPE_SIZE};
use crate::names::{Item, NamedTypeId, NamespaceId, Spelled, UnitKind};
use crate::problem::{Problem, nearest};
use crate::tree::{DEFAULT_STRING_CAPACITY, Meaning, PointerKind, Type, TypeId};

/// The type that the language itself has under a name.
pub(crate) fn built_in_type(name: &Name) -> Option<TypeId> {
    Elementary::from_name(name.as_str()).map(TypeId::of).or(name.is("TIMER").then_some(TypeId::STOPWATCH))
}

impl Checker<'_> {
    /// `auto` is what AUTO stands for here, as a type and as that of a block's pins.
    pub fn written_type(&mut self, ty: &ast::Type, auto: Option<TypeId>) -> TypeId {
        match &ty.kind {
            TypeKind::Named(path) => self.type_named(path, auto),
            TypeKind::String { wide, length } => {
                let capacity = match length {
                    Some(length) => self.string_length(length),
                    None => Some(DEFAULT_STRING_CAPACITY),
                };
                capacity.map_or(TypeId::ERROR, |capacity| self.text_type(*wide, capacity))
            }
            TypeKind::Array { ranges, element } => {
                let bounds: Vec<_> = ranges.iter().map(|range| self.array_bounds(range, ty.span)).collect();
                let element = self.written_type(element, auto);
                let Some(bounds) = bounds.into_iter().collect() else { return TypeId::ERROR };
                let array = self.around(element, ty.span, Type::Array { bounds, element });
                self.declared.arrays.push((array, ty.span));
                array
            }
            TypeKind::OpenArray { .. } => {
                self.report(ty.span, Problem::MisplacedOpenArray {});
                TypeId::ERROR
            }
            TypeKind::Subrange { base, range } => self.subrange(base, range).unwrap_or(TypeId::ERROR),
            TypeKind::Enumeration { .. } | TypeKind::Structure { .. } => match self.names.spelled.get(&ty.span) {
                Some(&Spelled::Enumeration(id)) => self.enumeration(id),
                Some(&Spelled::Structure(unit)) => {
                    let variant = self.template(unit);
                    self.declared[variant].ty
                }
                None => TypeId::ERROR,
            },
            TypeKind::Pointer(target) | TypeKind::Reference(target) => {
                let is_raw = matches!(ty.kind, TypeKind::Pointer(_));
                let kind = if is_raw { PointerKind::Raw } else { PointerKind::Reference };
                let target = self.written_type(target, auto);
                self.around(target, ty.span, Type::Pointer { target, kind })
            }
            TypeKind::Error => TypeId::ERROR,
        }
    }

    /// A type that is made from `inner`, unless that is in error or already too deep.
    pub(super) fn around(&mut self, inner: TypeId, span: Span, outer: Type) -> TypeId {
        let layers = std::iter::successors(Some(inner), |&ty| self.inside(ty));
        if layers.count() > MAX_TYPE_DEPTH as usize {
            self.report(span, Problem::TypesTooDeep { limit: MAX_TYPE_DEPTH });
            return TypeId::ERROR;
        }
        if inner == TypeId::ERROR { inner } else { self.intern(outer) }
    }

    /// The element of an array, or the target of a pointer.
    pub fn inside(&self, ty: TypeId) -> Option<TypeId> {
        match self.project[ty] {
            Type::Array { element, .. } | Type::OpenArray { element, .. } => Some(element),
            Type::Pointer { target, .. } => Some(target),
            _ => None,
        }
    }

    pub fn text_type(&mut self, wide: bool, capacity: u32) -> TypeId {
        self.intern(Type::Text { wide, capacity: capacity.min(MAX_STRING_LENGTH) })
    }

    pub fn pointer_type(&mut self, target: TypeId, kind: PointerKind) -> TypeId {
        if target == TypeId::ERROR { target } else { self.intern(Type::Pointer { target, kind }) }
    }

    fn string_length(&mut self, length: &ast::Expression) -> Option<u32> {
        let value = self.constant_integer(length)?;
        let capacity = u32::try_from(value).ok().filter(|capacity| (1..=MAX_STRING_LENGTH).contains(capacity));
        if capacity.is_none() {
            self.report(length.span, Problem::BadStringLength { value, limit: MAX_STRING_LENGTH });
        }
        capacity
    }

    fn range(&mut self, range: &ast::Range) -> Option<(i128, i128)> {
        let (low, high) = (self.constant_integer(&range.low), self.constant_integer(&range.high));
        let (low, high) = (low?, high?);
        if low > high {
            self.report(range.low.span.to(range.high.span), Problem::EmptyRange { low, high });
        }
        (low <= high).then_some((low, high))
    }

    fn array_bounds(&mut self, range: &ast::Range, array: Span) -> Option<(i32, i32)> {
        let (low, high) = self.range(range)?;
        if high - low >= MAX_TYPE_SIZE.into() {
            self.report(array, Problem::TooLarge { what: "this array".into() });
            return None;
        }
        let fits = self.fits(low, TypeId::DINT, range.low.span) && self.fits(high, TypeId::DINT, range.high.span);
        fits.then_some((low as i32, high as i32))
    }

    fn subrange(&mut self, base: &ast::Path, range: &ast::Range) -> Option<TypeId> {
        let (base, bounds) = (self.integer_type(base), self.range(range));
        let (base, (low, high)) = (base?, bounds?);
        let fits =
            self.fits(low, TypeId::of(base), range.low.span) && self.fits(high, TypeId::of(base), range.high.span);
        fits.then(|| self.intern(Type::Subrange { base, low, high }))
    }

    /// The base of a subrange or an enumeration.
    pub(super) fn integer_type(&mut self, path: &ast::Path) -> Option<Elementary> {
        let ty = self.type_named(path, None);
        let integer = ty.elementary().filter(|base| base.is_integer());
        if integer.is_none() && ty != TypeId::ERROR {
            self.report(path.span(), Problem::BaseNotInteger { found: ty });
        }
        integer
    }

    pub fn type_named(&mut self, path: &ast::Path, auto: Option<TypeId>) -> TypeId {
        let (name, is_bare) = (&path.name, path.qualifiers.is_empty());
        // Only the other names, such as FLOAT, can be a user's.
        if is_bare && let Some(ty) = Elementary::from_name(name.as_str()).filter(|ty| name.is(ty.name())) {
            return TypeId::of(ty);
        }
        if self.is_auto(path, self.frame.scope) {
            let ty = self.required_auto(auto, path);
            self.mention(name, Span::default(), Meaning::Type(ty));
            return ty;
        }
        let Ok((item, within)) = self.item(path) else { return TypeId::ERROR };
        let is_users_type = match item {
            Some(Item::Unit(unit)) => self.names[unit].kind == UnitKind::Block,
            other => matches!(other, Some(Item::Type(_))),
        };
        match (item, built_in_type(name).filter(|_| is_bare && !is_users_type)) {
            (_, Some(ty)) => ty,
            (Some(item), _) => self.type_of_item(item, path, auto),
            (None, _) => self.unknown_type(name, within),
        }
    }

    pub fn type_of_item(&mut self, item: Item, path: &ast::Path, auto: Option<TypeId>) -> TypeId {
        let auto = match auto {
            _ if !self.is_generic(item) => TypeId::ERROR,
            Some(auto) => auto,
            None => return self.required_auto(None, path),
        };
        let (ty, definition) = match item {
            Item::Type(id) => (self.named_type(id, path.span()), self.names[id].0.name.span),
            Item::Block(block) => (self.library_type(block, auto), Span::default()),
            Item::Unit(unit) if self.names[unit].kind == UnitKind::Block => {
                let variant = self.variant(unit, auto, path.span());
                (self.declared[variant].ty, self.names[unit].span)
            }
            Item::Unit(unit) => {
                let what = if self.names[unit].kind == UnitKind::Program { "a program" } else { "a function" };
                self.report(path.span(), Problem::NotAType { name: path.name.clone(), what });
                return TypeId::ERROR;
            }
        };
        self.mention(&path.name, definition, Meaning::Type(ty));
        ty
    }

    /// Whether an item is a block or function with AUTO in it.
    pub fn is_generic(&self, item: Item) -> bool {
        match item {
            Item::Type(_) => false,
            Item::Unit(unit) => self.names[unit].is_generic,
            Item::Block(block) => block.is_auto(),
        }
    }

    fn required_auto(&mut self, auto: Option<TypeId>, path: &ast::Path) -> TypeId {
        auto.unwrap_or_else(|| {
            self.report(path.span(), Problem::AutoWithoutWires { name: path.to_string() });
            TypeId::ERROR
        })
    }

    pub fn unknown_type(&mut self, name: &Name, within: Option<NamespaceId>) -> TypeId {
        if !self.names.damaged {
            let declared = self.searched(within).flat_map(|namespace| namespace.items.keys()).map(Name::as_str);
            let built_in = Elementary::ALL.iter().map(|ty| ty.name()).chain(["STRING", "WSTRING", "TIMER", "AUTO"]);
            let known = declared.chain(built_in.filter(|_| within.is_none()));
            let hint = self.library_hint(name).unwrap_or_else(|| nearest(name, known));
            self.report(name.span, Problem::UnknownType { name: name.clone(), hint });
        }
        TypeId::ERROR
    }

    pub fn named_type(&mut self, id: NamedTypeId, used_at: Span) -> TypeId {
        let (declaration, scope) = self.names[id];
        match self.declared.named_types[id.0] {
            Lazy::Done(ty) => return ty,
            Lazy::Working => {
                self.report(used_at, Problem::Circular { name: declaration.name.to_string() });
                return TypeId::ERROR;
            }
            Lazy::Pending => self.declared.named_types[id.0] = Lazy::Working,
        }
        let work = |this: &mut Self| {
            let ty = this.written_type(&declaration.ty, None);
            this.mention(&declaration.name, declaration.name.span, Meaning::Type(ty));
            ty
        };
        let ty = self.within(Frame::new(scope, VariantId::GLOBALS), used_at, work).unwrap_or(TypeId::ERROR);
        self.declared.named_types[id.0] = Lazy::Done(ty);
        ty
    }
}
