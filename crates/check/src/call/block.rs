//! Calls of blocks, programs and actions, in statements and in diagrams.

use takt_diagnostics::Span;
use takt_library::{Block, Library};
use takt_syntax::ast;

use super::{Bound, Pins};
use crate::checker::Checker;
use crate::declare::{Origin, VariantId};
use crate::expression::{Access, Hint};
use crate::problem::Problem;
use crate::statement::BodyKey;
use crate::tree::{
    BlockCall, ExprKind, Initial, Meaning, MemberInitial, Place, PlaceKind, Role, Stmt, StmtKind, TypeId,
};

/// Where and how a block is called.
#[derive(Clone, Copy)]
pub(crate) struct Site<'e> {
    pub name: Span,
    pub span: Span,
    /// The instance's declaration, if it is one of this unit's.
    pub declaration: Option<u32>,
    pub placement: Option<&'e ast::Placement>,
}

fn is_short_lived(place: &Place) -> bool {
    match &place.kind {
        PlaceKind::Local(_) => true,
        PlaceKind::Member(base, _) | PlaceKind::Element(base, _) => is_short_lived(base),
        _ => false,
    }
}

impl Checker<'_> {
    pub fn call_block(&mut self, instance: Place, arguments: &[ast::Argument], site: Site, out: &mut Vec<Stmt>) {
        let key = match self.origin(instance.ty) {
            Some(Origin::Variant(variant)) => Some(BodyKey { variant, action: None, open: Vec::new() }),
            _ => None,
        };
        self.call_instance(instance, key, arguments, site, out);
    }

    pub(super) fn call_action(
        &mut self,
        instance: Place,
        variant: VariantId,
        action: usize,
        arguments: &[ast::Argument],
        site: Site,
        out: &mut Vec<Stmt>,
    ) {
        let is_own = instance.kind == PlaceKind::Own;
        if !is_own && self.has_open_arrays(variant) {
            return self.report(site.name, Problem::OpenArrayOutside {});
        }
        let open = self.frame.body.as_ref().filter(|_| is_own).map(|body| body.open.clone()).unwrap_or_default();
        self.call_instance(instance, Some(BodyKey { variant, action: Some(action), open }), arguments, site, out);
    }

    /// `key` is `None` for a library block.
    fn call_instance(
        &mut self,
        instance: Place,
        mut key: Option<BodyKey>,
        arguments: &[ast::Argument],
        site: Site,
        out: &mut Vec<Stmt>,
    ) {
        let ty = instance.ty;
        let is_local = |number| self.unit().declaration(number).role == Role::Local;
        if is_short_lived(&instance) && !site.declaration.is_some_and(is_local) {
            self.report(site.name, Problem::CallsCopy {});
        }
        let variant = key.as_ref().map(|key| key.variant);
        let unit = variant.map(|variant| self.declared[variant].unit);
        let library = if let Some(Origin::Library(block)) = self.origin(ty) { Some(block) } else { None };
        let mut bound =
            self.bind(unit.map_or(Pins::Library(ty), Pins::Unit), &|this| this.project.type_name(ty), arguments);
        bound.failed |= site.placement.is_some_and(|placement| placement.damaged);
        match (unit, library.zip(site.placement)) {
            (Some(unit), _) if key.as_ref().is_some_and(|key| key.action.is_none()) => {
                self.require_pins(unit, &bound, false, site.name)
            }
            (_, Some((block, placement))) => self.require_wires(block, placement, &bound),
            _ => {}
        }
        let converts_wires = site.placement.is_some() && library.is_some_and(|block| block.library() == Library::Mik);

        let (mut inputs, mut parameters) = (Vec::with_capacity(bound.wired.len()), Vec::new());
        for wired in &bound.wired {
            let (member, pin_ty, definition) = self.pin_of(ty, variant, wired.pin, wired.value.span);
            wired.name.inspect(|name| self.mention(name, definition, Meaning::Member(ty, member)));
            let value = match (wired.role, key.as_mut().zip(unit)) {
                (Role::InOut, Some((key, unit))) => match self.in_out_variable(unit, wired) {
                    Some(variable) => self.in_out_argument(key, wired.pin, variable),
                    None => continue,
                },
                (Role::Input, _) if converts_wires => {
                    let source = self.value(wired.value, Hint::Exact(pin_ty));
                    self.mik_wire(source, pin_ty)
                }
                (Role::Input, _) => self.expect(wired.value, pin_ty),
                _ => continue,
            };
            match value.kind {
                ExprKind::Const(value) if site.placement.is_some() => {
                    parameters.push(MemberInitial { member, initial: Initial::Value(value), parameter: true });
                }
                _ => inputs.push((member, value)),
            }
        }
        if let Some(declaration) = site.declaration.filter(|_| !parameters.is_empty()) {
            self.set_parameters(declaration, parameters);
        }

        let (mut gate, mut sinks) = (self.gate(&bound, site.declaration, site.span), self.sinks(&bound));
        variant.inspect(|&variant| self.connect_eno(&mut gate, variant, &mut sinks));
        let (mut outputs, mut readings) = (Vec::new(), Vec::new());
        for sink in sinks {
            let (member, pin_ty, _) = self.pin_of(ty, variant, sink.pin, sink.span);
            if pin_ty == TypeId::STOPWATCH {
                let kind = PlaceKind::Member(Box::new(instance.clone()), member);
                let reading = self.read_variable(Access::of(Place { kind, ty: pin_ty, span: sink.span }));
                readings.push(self.drain(reading, sink));
            } else {
                outputs.push(self.output(member, pin_ty, sink));
            }
        }
        let body = key.map(|key| self.called_body(key, site.name));
        let call = Stmt::new(StmtKind::Call(Box::new(BlockCall { instance, body, inputs, outputs })), site.span);
        readings.insert(0, call);
        self.gated(gate, readings, Vec::new(), site.span, out);
    }

    /// A pin's position among the members, its type, and where it is declared.
    fn pin_of(&mut self, ty: TypeId, variant: Option<VariantId>, pin: u32, used_at: Span) -> (u32, TypeId, Span) {
        let Some(variant) = variant else {
            let member = self.project.record_of(ty).map(|record| record.members[pin as usize].ty);
            return (pin, member.unwrap_or(TypeId::ERROR), Span::default());
        };
        let ty = self.slot(variant, pin, used_at);
        let declaration = self.unit_of(variant).declaration(pin);
        (declaration.position(), ty, declaration.name.span)
    }

    fn require_wires(&mut self, block: &Block, placement: &ast::Placement, bound: &Bound) {
        let open = (0..).zip(block.pins()).filter(|(number, pin)| pin.must_be_wired && bound.get(*number).is_none());
        let pins: Vec<_> = open.map(|(_, pin)| format!("`{}`", pin.name)).collect();
        if !pins.is_empty() && !bound.failed {
            self.report(placement.name.span, Problem::Unwired { name: placement.name.clone(), pins: pins.join(", ") });
        }
    }

    /// Makes the constants on a placed block's pins its initial values.
    fn set_parameters(&mut self, declaration: u32, parameters: Vec<MemberInitial>) {
        let position = self.unit().declaration(declaration).position() as usize;
        let members = self.declared[self.frame.variant].record.map(|id| &mut self.project.records[id.index()].members);
        if let Some(member) = members.and_then(|members| members.get_mut(position)) {
            member.initial = Some(Initial::Record(parameters));
        }
    }
}
