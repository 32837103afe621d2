//! Calls of functions, and what they share with those of blocks: in-outs and outputs.

use takt_diagnostics::Span;
use takt_syntax::ast::{self, ExpressionKind, Name, UnaryOperator};

use super::arguments::Wired;
use super::enable::Gate;
use super::{Bound, Function, OUTPUTS};
use crate::auto::Evidence;
use crate::checker::Checker;
use crate::declare::VariantId;
use crate::expression::{Destination, Hint, Operand};
use crate::names::UnitId;
use crate::problem::Problem;
use crate::statement::BodyKey;
use crate::tree::{
    Expr, ExprKind, FunctionCall, Meaning, Output, Place, PlaceKind, PointerKind, Role, Stmt, StmtKind, Type, TypeId,
};

/// A call of a function as it is written.
pub(crate) struct Call<'e> {
    pub name: Name,
    pub arguments: &'e [ast::Argument],
    pub hint: Hint,
    pub span: Span,
    /// In a diagram, its declaration and the structure that keeps its outputs.
    pub placed: Option<(u32, Place)>,
}

impl<'e> Call<'e> {
    pub fn written(callee: &ast::Expression, arguments: &'e [ast::Argument], hint: Hint, span: Span) -> Self {
        let name = match &callee.kind {
            ExpressionKind::Name(name) | ExpressionKind::Member { name, .. } => name.clone(),
            _ => Name::new("", callee.span),
        };
        Self { name, arguments, hint, span, placed: None }
    }
}

/// Where an output goes.
#[derive(Clone)]
pub(crate) struct Sink {
    pub pin: u32,
    pub to: Destination,
    pub negated: bool,
    pub span: Span,
}

/// A checked call whose result has yet to be put anywhere.
pub(crate) struct Invocation {
    pub value: Operand,
    gate: Gate,
    result: Option<Sink>,
}

impl Checker<'_> {
    pub fn invoke(&mut self, function: Function, call: &Call) -> Invocation {
        let bound = self.bind(function.into(), &|_| call.name.to_string(), call.arguments);
        let mut gate = self.gate(&bound, call.placed.as_ref().map(|placed| placed.0), call.span);
        let result = bound.result.and_then(|(target, negated)| self.sink(0, target, negated));
        let mut sinks = self.sinks(&bound);
        if let Some((_, outputs)) = &call.placed {
            sinks.extend(self.kept_outputs(function, outputs));
        }
        let (value, definition) = match function {
            Function::User(unit) => (self.call_user(unit, call, &bound, sinks, &mut gate), self.names[unit].span),
            Function::Standard(standard) => (self.call_standard(standard, call, &bound, sinks), Span::default()),
        };
        self.mention(&call.name, definition, Meaning::Function(value.nominal));
        Invocation { value, gate, result }
    }

    pub(super) fn invocation_value(&mut self, invocation: Invocation) -> Operand {
        if invocation.value.is_error() || (invocation.gate.is_absent() && invocation.result.is_none()) {
            return invocation.value;
        }
        let Invocation { value, gate, result } = invocation;
        let (ty, span) = (value.nominal, value.span());
        let (kept, blank) = (self.temporary(ty, span), self.temporary(ty, span));
        let mut enabled = vec![Stmt::assign(kept.clone(), self.settled(value))];
        enabled.extend(result.map(|sink| self.drain(Operand::plain(Expr::read(kept.clone())), sink)));
        let mut first = Vec::new();
        self.gated(gate, enabled, vec![Stmt::assign(kept.clone(), Expr::read(blank))], span, &mut first);
        Operand::plain(Expr::read(kept).after(first))
    }

    pub fn invocation_statements(
        &mut self,
        invocation: Invocation,
        to: Option<Destination>,
        span: Span,
        out: &mut Vec<Stmt>,
    ) {
        let Invocation { mut value, gate, result } = invocation;
        let mut enabled = Vec::new();
        if let Some(sink) = result {
            value = value.map(|expr| self.share(expr, &mut enabled));
            enabled.push(self.drain(value.clone(), sink));
        }
        enabled.push(match to {
            Some(to) => {
                let value = self.coerce(value, to.ty);
                self.assignment(to, value, span)
            }
            None => Stmt::new(StmtKind::Evaluate(value.expr), span),
        });
        self.gated(gate, enabled, Vec::new(), span, out);
    }

    pub(super) fn sink(&mut self, pin: u32, target: &ast::Expression, negated: bool) -> Option<Sink> {
        Some(Sink { pin, to: self.destination(target)?, negated, span: target.span })
    }

    pub(super) fn sinks(&mut self, bound: &Bound) -> Vec<Sink> {
        let outputs = bound.wired.iter().filter(|wired| wired.role == Role::Output);
        outputs.filter_map(|wired| self.sink(wired.pin, wired.value, wired.negated)).collect()
    }

    /// The members in which a placed function keeps its outputs, all but its result.
    fn kept_outputs(&mut self, function: Function, outputs: &Place) -> Vec<Sink> {
        let pins: Vec<u32> = match function {
            Function::User(unit) => {
                let declarations = (0..).zip(&self.names[unit].declarations);
                declarations.filter(|(_, declaration)| declaration.role == Role::Output).map(|(pin, _)| pin).collect()
            }
            Function::Standard(standard) => (OUTPUTS..).take(standard.signature().outputs.len()).collect(),
        };
        let members = self.project.record_of(outputs.ty).map_or(&[][..], |record| &record.members);
        let kept = members.iter().enumerate().rev().zip(pins.into_iter().rev()).map(|((position, member), pin)| {
            let kind = PlaceKind::Member(Box::new(outputs.clone()), position as u32);
            let to = Destination::of(Place { kind, ty: member.ty, span: outputs.span });
            Sink { pin, to, negated: false, span: outputs.span }
        });
        kept.collect()
    }

    fn converted_for(&mut self, mut value: Operand, sink: &Sink) -> Expr {
        if sink.negated {
            value = self.operate_on_one(UnaryOperator::Not, value, Hint::None, sink.span);
        }
        self.coerce(value.map(|expr| expr.at(sink.span)), sink.to.ty)
    }

    /// The statement that puts a value where an output goes.
    pub fn drain(&mut self, value: Operand, sink: Sink) -> Stmt {
        let value = self.converted_for(value, &sink);
        self.assignment(sink.to, value, sink.span)
    }

    /// An output of a call, which the callee has as `variable`.
    pub(super) fn output(&mut self, variable: u32, ty: TypeId, sink: Sink) -> Output {
        let value = self.converted_for(self.computed(ExprKind::Output, ty, sink.span), &sink);
        let (target, value) = self.store(sink.to, value);
        Output { variable, value, target }
    }

    /// A value as an operand, in which a subrange is only its base type.
    fn computed(&self, kind: ExprKind, ty: TypeId, span: Span) -> Operand {
        let ty = if let Type::Subrange { base, .. } = self.project[ty] { TypeId::of(base) } else { ty };
        Operand::plain(Expr::new(kind, ty, span))
    }

    /// The variable that is wired to an in-out of this unit.
    pub(super) fn in_out_variable(&mut self, unit: UnitId, wired: &Wired) -> Option<Place> {
        if self.names[unit].declaration(wired.pin).read_only {
            return self.variable_for(wired.value, "a VAR_IN_OUT").map(|access| access.place);
        }
        self.writable_for(wired.value, "a VAR_IN_OUT")
    }

    /// The address to pass for an in-out. An `ARRAY[*]` adds the argument's own type to the callee's key.
    pub(super) fn in_out_argument(&mut self, callee: &mut BodyKey, pin: u32, variable: Place) -> Expr {
        let (ty, span) = (self.slot(callee.variant, pin, variable.span), variable.span);
        let Some(wanted) = self.inside(ty) else { return Expr::error(span) };
        let declaration = self.unit_of(callee.variant).declaration(pin);
        let suits = match (&self.project[wanted], &self.project[variable.ty]) {
            (Type::OpenArray { dimensions, element }, Type::Array { bounds, element: given }) => {
                callee.open.push((pin, variable.ty));
                *dimensions as usize == bounds.len() && element == given
            }
            // A shorter string would be overrun, unless the callee only reads it.
            (Type::Text { wide, capacity }, Type::Text { wide: is_wide, capacity: given }) => {
                wide == is_wide && (given >= capacity || declaration.read_only)
            }
            _ => wanted == variable.ty,
        };
        if !suits {
            let name = declaration.name.clone();
            return self.refuse(span, Problem::InOutDiffers { name, wanted, found: variable.ty }).expr;
        }
        let ty = self.pointer_type(wanted, PointerKind::InOut);
        Expr::new(ExprKind::Address(Box::new(variable)), ty, span)
    }

    /// Reports the pins of a unit that this call has to wire and does not.
    pub(super) fn require_pins(&mut self, unit: UnitId, bound: &Bound, needs_inputs: bool, span: Span) {
        let unit = &self.names[unit];
        let missing = unit.parameters.iter().map(|&pin| (pin, unit.declaration(pin))).find(|(pin, declaration)| {
            let is_needed =
                declaration.role == Role::InOut || (needs_inputs && declaration.written_initial().is_none());
            is_needed && bound.get(*pin).is_none()
        });
        if let Some((_, declaration)) = missing.filter(|_| !bound.failed) {
            let hint = match declaration.role {
                Role::InOut => "a VAR_IN_OUT needs a variable in every call",
                _ => "give every input, or name those that you give, as in `x := 1`",
            };
            self.report(
                span,
                Problem::MissingArgument { callee: unit.name.clone(), name: declaration.name.to_string(), hint },
            );
        }
    }

    fn call_user(
        &mut self,
        unit: UnitId,
        call: &Call,
        bound: &Bound,
        mut sinks: Vec<Sink>,
        gate: &mut Gate,
    ) -> Operand {
        self.require_pins(unit, bound, bound.is_positional, call.name.span);
        let in_outs = bound.wired.iter().filter(|wired| wired.role == Role::InOut);
        let mut variables: Vec<_> = in_outs.filter_map(|it| Some((it.pin, self.in_out_variable(unit, it)?))).collect();
        let (variant, mut operands) = self.function_variant(unit, call, bound, &variables, &sinks);
        let mut key = BodyKey { variant, action: None, open: Vec::new() };

        let mut arguments = Vec::with_capacity(self.names[unit].parameters.len());
        for position in 0..self.names[unit].parameters.len() {
            let pin = self.names[unit].parameters[position];
            let Some(wired) = bound.get(pin) else {
                arguments.push(None);
                continue;
            };
            let ty = self.slot(variant, pin, wired.value.span);
            wired
                .name
                .inspect(|name| self.mention(name, self.names[unit].declaration(pin).name.span, Meaning::Value(ty)));
            arguments.push(Some(match (take(&mut variables, pin), take(&mut operands, pin)) {
                (Some(variable), _) => self.in_out_argument(&mut key, pin, variable),
                (_, Some(operand)) => self.coerce(operand, ty),
                _ if wired.role == Role::InOut => Expr::error(wired.value.span),
                _ => self.expect(wired.value, ty),
            }));
        }
        self.connect_eno(gate, variant, &mut sinks);
        let mut outputs = Vec::new();
        for sink in sinks {
            let ty = self.slot(variant, sink.pin, sink.span);
            outputs.push(self.output(self.names[unit].declaration(sink.pin).position(), ty, sink));
        }
        let ty = self.names[unit].result.map_or(TypeId::NOTHING, |result| self.slot(variant, result, call.span));
        let body = self.called_body(key, call.name.span);
        self.computed(ExprKind::Call(Box::new(FunctionCall { body, arguments, outputs })), ty, call.span)
    }

    /// The variant that a call is of, and the values of its AUTO inputs, which are needed to find that.
    fn function_variant(
        &mut self,
        unit: UnitId,
        call: &Call,
        bound: &Bound,
        variables: &[(u32, Place)],
        sinks: &[Sink],
    ) -> (VariantId, Vec<(u32, Operand)>) {
        if !self.names[unit].is_generic {
            return (self.template(unit), Vec::new());
        }
        if let Some(auto) = call.placed.as_ref().and_then(|(_, outputs)| self.project.record_of(outputs.ty)?.auto) {
            return (self.variant(unit, auto, call.span), Vec::new());
        }
        let layers = |this: &Self, pin| this.auto_layers(this.names[unit].declaration(pin));
        let inputs: Vec<_> =
            bound.wired.iter().filter(|it| it.role == Role::Input && layers(self, it.pin).is_some()).collect();
        let has_auto_result = self.names[unit].result.and_then(|result| layers(self, result)) == Some(0);
        let hint = if has_auto_result { call.hint } else { Hint::None };
        let values: Vec<_> = inputs.iter().map(|wired| wired.value).collect();
        let operands: Vec<_> = inputs.iter().map(|wired| wired.pin).zip(self.peers(&values, hint.loosened())).collect();

        let wires: Vec<_> = operands.iter().map(|(pin, it)| (*pin, self.guess_of(it), it.span(), false)).collect();
        let borrowed = variables.iter().map(|(pin, place)| (*pin, self.guess_for(place.ty), place.span, true));
        let drained = sinks.iter().map(|sink| (sink.pin, self.guess_for(sink.to.ty), sink.span, false));
        let evidence = wires.into_iter().chain(borrowed).chain(drained).filter_map(|(pin, guess, span, is_exact)| {
            Some(Evidence { guess: self.peeled(guess, layers(self, pin)?), span, is_exact })
        });
        let mut evidence: Vec<_> = evidence.collect();
        evidence.sort_by_key(|it| it.span);
        let auto = self.auto_of_call(unit, &call.name, &evidence, hint);
        (self.variant(unit, auto, call.span), operands)
    }
}

fn take<T>(by_pin: &mut Vec<(u32, T)>, pin: u32) -> Option<T> {
    Some(by_pin.swap_remove(by_pin.iter().position(|entry| entry.0 == pin)?).1)
}
