//! Paths to variables: members, elements, bits, pointers and locations.

use takt_base::{Elementary, Width};
use takt_diagnostics::Span;
use takt_syntax::ast::{self, ExpressionKind, Name};

use super::{Form, Hint, Operand};
use crate::call::Function;
use crate::checker::Checker;
use crate::declare::{Constant, Origin, Step, VariantId};
use crate::names::NamespaceId;
use crate::problem::{Problem, nearest, or_list, spell};
use crate::tree::{
    Binary, Expr, ExprKind, Location, Meaning, Place, PlaceKind, PointerKind, RecordKind, Role, Stmt, Type, TypeId,
};

/// What the place in which an expression stands calls for.
#[derive(Clone, Copy)]
pub(crate) enum Want {
    Value(Hint),
    /// It is called for its result.
    Function,
    /// It is called as a statement.
    Callee,
}

/// What an expression stands for.
pub(crate) enum Named {
    Variable(Access),
    /// A bit, byte or word of an integer variable.
    Part(Access, Part),
    Value(Operand),
    Namespace(NamespaceId),
    /// `NOTHING` for a block with AUTO pins.
    Type(TypeId),
    Function(Function),
    Action {
        instance: Place,
        variant: VariantId,
        action: usize,
    },
    Error,
}

pub(crate) struct Access {
    pub place: Place,
    /// Why it may not be written.
    pub guard: Option<Guard>,
    pub constant: Option<Constant>,
}

#[derive(Clone, Copy)]
pub(crate) enum Guard {
    /// It is, or is within, the constant that is declared there.
    Constant(Span),
    /// It belongs to a block of this type, and is no input.
    Inside(TypeId),
    Edge,
}

#[derive(Clone, Copy)]
pub(crate) struct Part {
    pub ty: Elementary,
    pub lowest_bit: u8,
}

impl Access {
    pub fn of(place: Place) -> Self {
        Self { place, guard: None, constant: None }
    }

    fn further(self, ty: TypeId, span: Span, step: Option<Step>, kind: impl FnOnce(Box<Place>) -> PlaceKind) -> Self {
        let constant = self.constant.zip(step).map(|(mut constant, step)| {
            constant.steps.push(step);
            constant
        });
        Self { place: Place { kind: kind(Box::new(self.place)), ty, span }, guard: self.guard, constant }
    }
}

pub(super) fn bit_string(width: Width) -> Elementary {
    [Elementary::Bool, Elementary::Byte, Elementary::Word, Elementary::Dword, Elementary::Lword][width as usize]
}

impl Checker<'_> {
    pub fn resolve(&mut self, expression: &ast::Expression, want: Want) -> Named {
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Name(name) => self.resolve_name(name, want),
            ExpressionKind::Enumerator { ty, value } => {
                let ty = self.type_named(ty, None);
                Named::Value(self.enumerator_of(ty, value).map(|expr| expr.at(span)))
            }
            ExpressionKind::Location(at) => Named::Variable(Access::of(self.location(at))),
            ExpressionKind::Member { base, name } => self.resolve_member(base, name, want, span),
            ExpressionKind::Part { base, width, index } => {
                let named = self.resolve(base, Want::Value(Hint::None));
                self.part(named, base, *width, (*index).into(), span)
            }
            ExpressionKind::Index { base, indices } => {
                let named = self.resolve(base, Want::Value(Hint::None));
                let indices: Vec<_> = indices.iter().map(|index| self.value(index, Hint::Near(TypeId::DINT))).collect();
                self.within_variable(named, base, |this, access| this.element(access, indices, span))
            }
            ExpressionKind::Dereference(base) => {
                let pointer = self.value(base, Hint::None);
                self.dereference(pointer, span)
            }
            ExpressionKind::Error => Named::Error,
            _ => Named::Value(self.value(expression, if let Want::Value(hint) = want { hint } else { Hint::None })),
        }
    }

    pub fn read(&mut self, named: Named, expression: &ast::Expression) -> Operand {
        let span = expression.span;
        let (what, hint) = match named {
            Named::Variable(access) => return self.read_variable(access).map(|expr| expr.at(span)),
            Named::Part(access, part) => {
                let whole = self.read_variable(access).expr.at(span);
                return Operand::plain(self.part_of(whole, part));
            }
            Named::Value(operand) => return operand.map(|expr| expr.at(span)),
            Named::Error | Named::Type(TypeId::ERROR) => return Operand::error(span),
            Named::Namespace(_) => ("a namespace", ""),
            Named::Type(_) => ("a type", "declare a variable of this type, and use that"),
            Named::Function(function) => match self.bare_call(function, expression) {
                Some(result) => return result,
                None => ("a function", "call it with its arguments in parentheses"),
            },
            Named::Action { .. } => ("an action", "call it in a statement of its own"),
        };
        self.refuse(span, Problem::NotAValue { name: spell(expression), what, hint })
    }

    pub fn read_variable(&mut self, access: Access) -> Operand {
        let Place { ty, span, .. } = access.place;
        let constant = access.constant.and_then(|constant| self.constant_value(&constant, ty));
        let ty = match self.project[ty] {
            Type::Error => return Operand::error(span),
            Type::Stopwatch => {
                return Operand::plain(Expr::new(ExprKind::ReadStopwatch(Box::new(access.place)), TypeId::TIME, span));
            }
            Type::Subrange { base, .. } => TypeId::of(base),
            _ => ty,
        };
        Operand::plain(Expr::new(
            constant.map_or_else(|| ExprKind::Read(Box::new(access.place)), ExprKind::Const),
            ty,
            span,
        ))
    }

    /// The variable that an in-out stands for; any other place as it is.
    pub fn through_in_out(&self, place: Place) -> Place {
        match self.project[place.ty] {
            Type::Pointer { target, kind: PointerKind::InOut } => {
                Place { span: place.span, ty: target, kind: PlaceKind::Deref(Box::new(Expr::read(place))) }
            }
            _ => place,
        }
    }

    /// Takes a step into a variable, or into a temporary copy of a value such as a function's result.
    fn within_variable(
        &mut self,
        named: Named,
        base: &ast::Expression,
        step: impl FnOnce(&mut Self, Access) -> Named,
    ) -> Named {
        let value = match named {
            Named::Variable(access) if access.place.ty == TypeId::ERROR => return Named::Error,
            Named::Variable(access) => return step(self, access),
            other => self.read(other, base),
        };
        if value.is_error() {
            return Named::Error;
        }
        let copy = self.temporary(value.expr.ty, base.span);
        let inner = step(self, Access::of(copy.clone()));
        Named::Value(self.read(inner, base).map(|expr| expr.after(vec![Stmt::assign(copy, value.expr)])))
    }

    fn resolve_member(&mut self, base: &ast::Expression, name: &Name, want: Want, span: Span) -> Named {
        let named = self.resolve(base, Want::Value(Hint::None));
        match self.hidden_qualifier(&named, base, name, want).unwrap_or(named) {
            Named::Namespace(namespace) => match self.resolve_outside(Some(namespace), name, want) {
                Some(named) => named,
                None => self.unknown_name(Some(namespace), name, want),
            },
            Named::Type(ty) if matches!(self.project[ty], Type::Enumeration(_)) => {
                Named::Value(self.enumerator_of(ty, name))
            }
            Named::Variable(access)
                if name.is("ENO")
                    && let Some(eno) = self.eno_of(&access, base, span) =>
            {
                eno
            }
            named => self.within_variable(named, base, |this, access| this.member_of(access, base, name, span)),
        }
    }

    /// `instance.ENO`, unless the block has an output of that name and is never disabled.
    fn eno_of(&mut self, instance: &Access, base: &ast::Expression, span: Span) -> Option<Named> {
        let ExpressionKind::Name(name) = &base.kind else { return None };
        let (ty, number) = (instance.place.ty, self.unit().variables.get(name)?);
        if let Some(&flag) = self.unit().enables.get(number) {
            let place = self.own_place(flag, span);
            return Some(Named::Variable(Access { guard: Some(Guard::Inside(ty)), ..Access::of(place) }));
        }
        let is_called = self.is_instance(ty) || matches!(self.origin(ty), Some(Origin::Outputs));
        (is_called && self.member(ty, &"ENO".into()).is_none())
            .then(|| Named::Value(Operand::plain(Expr::boolean(true, span))))
    }

    fn member_of(&mut self, access: Access, base: &ast::Expression, name: &Name, span: Span) -> Named {
        let owner = access.place.ty;
        let Some(member) = self.member(owner, name) else {
            if let Some(Origin::Variant(variant)) = self.origin(owner)
                && let Some(&action) = self.unit_of(variant).actions.get(name)
            {
                let instance = self.called_instance(access, base);
                return self.action(instance, variant, action, name);
            }
            // CODESYS lets a constant name a bit.
            let bit = ast::Expression { kind: ExpressionKind::Name(name.clone()), span: name.span };
            if self.scalar(owner).is_some_and(Elementary::is_integer)
                && !matches!(self.project[owner], Type::Enumeration(_))
                && let Some(index) = self.quietly(|this| this.constant_integer(&bit))
            {
                return self.part(Named::Variable(access), base, Width::Bit, index, span);
            }
            self.unknown_member(owner, name);
            return Named::Error;
        };
        self.mention(name, member.definition, Meaning::Member(owner, member.position));
        if self.is_private(owner, member.role) {
            self.report(name.span, Problem::Private { name: name.clone(), ty: owner, first: member.definition });
        }
        let is_open = match (self.origin(owner), self.project.record_of(owner).map(|record| record.kind)) {
            (Some(Origin::Outputs), _) => false,
            (_, Some(RecordKind::Structure | RecordKind::Program)) => true,
            _ => matches!(member.role, Role::Input | Role::InOut) || self.unit().is_test(),
        };
        let step = member.slot.map(|slot| Step::Member(member.position, slot));
        let mut access = access.further(member.ty, span, step, |base| PlaceKind::Member(base, member.position));
        access.place = self.through_in_out(access.place);
        if let Some(slot) = member.slot.filter(|_| member.role == Role::Constant) {
            access.guard = Some(Guard::Constant(member.definition));
            access.constant = Some(Constant { slot, steps: Vec::new() });
        }
        if matches!(self.project[access.place.ty], Type::OpenArray { .. }) {
            self.report(span, Problem::OpenArrayOutside {});
            return Named::Error;
        }
        access.guard = access.guard.or((!is_open).then_some(Guard::Inside(owner)));
        Named::Variable(access)
    }

    /// Whether a member is a block's own business. A test and VAR_CONFIG may look at it all the same.
    fn is_private(&self, owner: TypeId, role: Role) -> bool {
        let is_outside = self.frame.body.is_some() && self.declared[self.frame.variant].ty != owner;
        let is_block = self.project.record_of(owner).is_some_and(|record| record.kind == RecordKind::Block);
        role == Role::Local && is_block && is_outside && !self.unit().is_test()
    }

    pub fn unknown_member(&mut self, ty: TypeId, name: &Name) {
        if matches!(self.origin(ty), Some(Origin::Variant(variant)) if self.unit_of(variant).damaged) {
            return;
        }
        let names = self.member_names(ty);
        let hint = match self.project[ty] {
            Type::Pointer { .. } => format!("it is a pointer: write `^.{name}`"),
            Type::Array { .. } => "it is an array: pick an element first, as in `[1]`".into(),
            _ if name.is("ENO") => "take ENO where the block is called, as in `ENO => ok`".into(),
            _ => or_list(nearest(name, names.iter().copied()), "it has", &names),
        };
        self.report(name.span, Problem::UnknownMember { ty, name: name.clone(), hint });
    }

    fn element(&mut self, access: Access, indices: Vec<Operand>, span: Span) -> Named {
        let (array, given) = (access.place.ty, indices.len());
        let (bounds, element) = match &self.project[array] {
            Type::Array { bounds, element } => (bounds.clone(), *element),
            &Type::OpenArray { dimensions, element } => (vec![(i32::MIN, i32::MAX); dimensions as usize], element),
            &Type::Pointer { target, kind: PointerKind::Raw } if given == 1 => {
                return self.element_behind(access, target, indices, span);
            }
            _ => {
                let is_text = matches!(self.project[array], Type::Text { .. });
                let hint = if is_text { "take a character with MID(text, 1, position)" } else { "" };
                self.report(access.place.span, Problem::NotAnArray { ty: array, hint });
                return Named::Error;
            }
        };
        if given != bounds.len() {
            self.report(span, Problem::WrongIndexCount { ty: array, wanted: bounds.len(), given });
            return Named::Error;
        }
        let (mut flat, mut exprs) = (Some(0_u32), Vec::with_capacity(given));
        for (index, (low, high)) in indices.into_iter().zip(bounds) {
            let index = self.index(index, low, high);
            let offset = index.constant_integer().and_then(|value| u32::try_from(value - i128::from(low)).ok());
            let count = high.abs_diff(low).saturating_add(1);
            flat = flat
                .zip(offset.filter(|&it| it < count))
                .and_then(|(flat, it)| flat.checked_mul(count)?.checked_add(it));
            exprs.push(index);
        }
        Named::Variable(access.further(element, span, flat.map(Step::Element), |base| PlaceKind::Element(base, exprs)))
    }

    fn index(&mut self, index: Operand, low: i32, high: i32) -> Expr {
        let span = index.span();
        let Some(index) = self.integer(index) else { return Expr::error(span) };
        // The bounds of an `ARRAY[*]` differ from call to call, and the body may well test them first.
        let are_bounds_written = self.frame.body.as_ref().is_none_or(|body| body.open.is_empty());
        let carrier = match (index.expr.constant_integer(), index.expr.ty.elementary()) {
            (Some(value), _) if (low.into()..=high.into()).contains(&value) => Elementary::Dint,
            (Some(value), _) if are_bounds_written => {
                return self.refuse(span, Problem::IndexOutOfBounds { value, low: low.into(), high: high.into() }).expr;
            }
            (_, Some(ty)) if ty.size() == 8 => {
                if ty.is_signed() {
                    Elementary::Lint
                } else {
                    Elementary::Ulint
                }
            }
            (_, Some(Elementary::Udint | Elementary::Dword)) => Elementary::Udint,
            _ => Elementary::Dint,
        };
        self.cast_to(index.expr, carrier)
    }

    /// `p[i]`: the i-th value from where a pointer points.
    fn element_behind(&mut self, pointer: Access, target: TypeId, mut indices: Vec<Operand>, span: Span) -> Named {
        let (pointer, index) = (self.read_variable(pointer), indices.pop().and_then(|index| self.integer(index)));
        let (Some(index), Some(_)) = (index, self.lay_out(target, span)) else { return Named::Error };
        let size = self.project.extent(target).size.into();
        let offset = self.with_number(self.cast(index.expr, TypeId::UDINT), Binary::Multiply, size);
        let address = self.binary(Binary::Add, self.cast(pointer.expr, TypeId::UDINT), offset);
        self.dereference(Operand::plain(self.cast(address, pointer.nominal)), span)
    }

    fn dereference(&mut self, pointer: Operand, span: Span) -> Named {
        match self.project[pointer.nominal] {
            Type::Pointer { target, .. } if target != TypeId::NOTHING => {
                Named::Variable(Access::of(Place { kind: PlaceKind::Deref(Box::new(pointer.expr)), ty: target, span }))
            }
            _ => Named::Value(self.unsuitable(&pointer, "a pointer or a reference")),
        }
    }

    fn part(&mut self, named: Named, base: &ast::Expression, width: Width, index: i128, span: Span) -> Named {
        let (access, value) = match named {
            Named::Variable(access) => {
                let value = self.read_variable(Access::of(access.place.clone()));
                (Some(access), value)
            }
            other => (None, self.read(other, base)),
        };
        let Some(value) = self.integer(value) else { return Named::Error };
        let (ty, whole) = (bit_string(width), value.elementary().map_or(0, |whole| whole.size() * 8));
        let bits = if width == Width::Bit { 1 } else { ty.size() * 8 };
        if !(0..(whole / bits).into()).contains(&index) {
            let what = ["bit", "byte", "word", "double word", "long word"][width as usize];
            self.report(span, Problem::NoSuchPart { what, index, ty: value.nominal, bits: whole });
            return Named::Error;
        }
        let part = Part { ty, lowest_bit: (index as u32 * bits) as u8 };
        match access {
            Some(access) => Named::Part(access, part),
            None => {
                let whole = self.settled(Operand { form: Form::Plain, ..value });
                Named::Value(Operand::plain(self.part_of(whole, part)))
            }
        }
    }

    fn part_of(&self, whole: Expr, part: Part) -> Expr {
        let span = whole.span;
        match (part.ty, whole.constant_integer()) {
            (Elementary::Bool, Some(value)) => Expr::boolean(value >> part.lowest_bit & 1 != 0, span),
            (Elementary::Bool, None) => Expr::new(ExprKind::Bit(Box::new(whole), part.lowest_bit), TypeId::BOOL, span),
            _ => {
                let count = Expr::integer(part.lowest_bit.into(), TypeId::UDINT, span);
                self.cast_to(self.binary(Binary::ShiftRight, whole, count), part.ty)
            }
        }
    }

    fn location(&mut self, at: &ast::Location) -> Place {
        let location = Location { area: at.area, width: at.width, path: at.address.to_vec() };
        let ty =
            self.declared.locations.get(&location).copied().or_else(|| self.channel_type(&location).map(TypeId::of));
        Place { kind: PlaceKind::Location(location), ty: ty.unwrap_or(TypeId::of(bit_string(at.width))), span: at.span }
    }
}
