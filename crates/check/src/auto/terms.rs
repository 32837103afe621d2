//! The type of an expression in terms of the unknowns in it.

use takt_diagnostics::Span;
use takt_library::PinType;
use takt_syntax::ast::{self, ExpressionKind, Name};

use super::Owner;
use super::guess::Guess;
use super::wires::{Wire, Wiring};
use crate::call::Function;
use crate::checker::Checker;
use crate::expression::{Hint, Named, Want};
use crate::names::Item;
use crate::standard::Flow;
use crate::tree::{Role, TypeId};

/// The type of an expression: that of arithmetic on a fixed part and some unknowns.
#[derive(Clone, Default)]
pub(super) struct Terms {
    pub fixed: Guess,
    pub unknowns: Vec<usize>,
    /// If the expression is one unknown and nothing more, how many arrays or pointers lie around that.
    pub layers: Option<u32>,
    /// If it is a difference or a ratio, whose type for times is not that of its operands: which, and of what.
    pub pair: Option<(Flow, Vec<Terms>)>,
}

impl Terms {
    /// An error says nothing: it may only be that an unknown has no type yet, and nothing would ever report that.
    pub fn fixed(fixed: Guess) -> Self {
        let fixed = if fixed == Guess::Known(TypeId::ERROR) { Guess::Nothing } else { fixed };
        Self { fixed, ..Self::default() }
    }

    pub fn unknown(unknown: usize, layers: u32) -> Self {
        Self { unknowns: vec![unknown], layers: Some(layers), ..Self::default() }
    }
}

impl Checker<'_> {
    /// The type of an expression that has no unknown in it.
    pub(super) fn probe(&mut self, expression: &ast::Expression) -> Terms {
        let operand = self.value(expression, Hint::None);
        Terms::fixed(self.guess_of(&operand))
    }

    /// The unknown of the instance that an expression names.
    pub(super) fn instance_in(&self, wiring: &Wiring, expression: &ast::Expression) -> Option<usize> {
        match &expression.kind {
            ExpressionKind::Name(name) => {
                let (unknown, _, owner) = wiring.owners.get_full(self.unit().variables.get(name)?)?;
                (!matches!(owner, Owner::Variable(_))).then_some(unknown)
            }
            ExpressionKind::Index { base, .. } => self.instance_in(wiring, base),
            _ => None,
        }
    }

    /// If a pin or member is AUTO, how many arrays or pointers lie around that.
    pub(super) fn pin_layers(&self, owner: Owner, name: &Name) -> Option<u32> {
        match owner {
            Owner::Block(Item::Block(block)) => (block.pin(name.as_str())?.ty == PinType::Auto).then_some(0),
            Owner::Block(Item::Unit(unit)) | Owner::Function(Function::User(unit)) => {
                let unit = &self.names[unit];
                let number = unit.result.filter(|_| name.is("OUT")).or_else(|| unit.variables.get(name).copied())?;
                self.auto_layers(unit.declaration(number))
            }
            Owner::Function(Function::Standard(_)) => name.is("OUT").then_some(0),
            Owner::Block(Item::Type(_)) | Owner::Variable(_) => None,
        }
    }

    /// `None` if the type of the expression depends on no unknown. Wires within it are noted either way.
    pub(super) fn terms(&mut self, wiring: &mut Wiring, expression: &ast::Expression) -> Option<Terms> {
        match &expression.kind {
            ExpressionKind::Name(name) => match wiring.owners.get_full(self.unit().variables.get(name)?)? {
                (unknown, _, &Owner::Variable(layers)) => Some(Terms::unknown(unknown, layers)),
                _ => None,
            },
            ExpressionKind::Member { base, name } => {
                let unknown = self.instance_in(wiring, base)?;
                Some(Terms::unknown(unknown, self.pin_layers(wiring.owners[unknown], name)?))
            }
            ExpressionKind::Index { base, .. } | ExpressionKind::Dereference(base) => {
                let outer = self.terms(wiring, base)?;
                Some(Terms { layers: Some(outer.layers?.checked_sub(1)?), ..outer })
            }
            ExpressionKind::Part { base, width: takt_base::Width::Bit, .. } => {
                self.terms(wiring, base).map(|_| Terms::fixed(Guess::Known(TypeId::BOOL)))
            }
            ExpressionKind::Unary { operand, .. } => {
                self.terms(wiring, operand).map(|terms| Terms { layers: None, ..terms })
            }
            ExpressionKind::Binary { operator, left, right } => {
                self.combined(wiring, &[left, right], &Flow::of(*operator))
            }
            ExpressionKind::Call { callee, arguments } => match self.resolve(callee, Want::Function) {
                Named::Function(function) => self.call_terms(wiring, function, None, arguments),
                _ => None,
            },
            _ => None,
        }
    }

    /// The terms of an operation on operands that share a type.
    fn combined(&mut self, wiring: &mut Wiring, operands: &[&ast::Expression], flow: &Flow) -> Option<Terms> {
        let each: Vec<_> = operands.iter().map(|operand| self.terms(wiring, operand)).collect();
        if each.iter().all(Option::is_none) {
            return None;
        }
        let mut all = Terms::fixed(if matches!(flow, Flow::Real) { Guess::Real } else { Guess::Nothing });
        let each = each.into_iter().zip(operands).map(|(terms, operand)| terms.unwrap_or_else(|| self.probe(operand)));
        let each: Vec<_> = each.map(|terms| Terms { pair: None, ..terms }).collect();
        all.pair =
            matches!((flow, each.len()), (Flow::Difference | Flow::Ratio, 2)).then(|| (flow.clone(), each.clone()));
        for mut terms in each {
            all.fixed = self.join(all.fixed, terms.fixed);
            if all.unknowns.is_empty() {
                all.unknowns = terms.unknowns
            } else {
                all.unknowns.append(&mut terms.unknowns)
            }
        }
        if !matches!(flow, Flow::Compares) {
            return Some(all);
        }
        let source = Terms { unknowns: all.unknowns.clone(), ..Terms::default() };
        wiring.wires.push(Wire { source, sink: all, feeds: false, is_exact: false, span: operands[0].span });
        Some(Terms::fixed(Guess::Known(TypeId::BOOL)))
    }

    /// The terms of a function's result. `placed` is the unknown that it has in a diagram.
    pub(super) fn call_terms(
        &mut self,
        wiring: &mut Wiring,
        function: Function,
        placed: Option<usize>,
        arguments: &[ast::Argument],
    ) -> Option<Terms> {
        let mut bound = self.bind(function.into(), &|_| String::new(), arguments);
        bound.wired.sort_by_key(|wired| wired.pin);
        self.wire_enable(wiring, &bound);
        let (mut shared, mut flow) = (Vec::new(), Flow::Fixed(None));
        for wired in &bound.wired {
            let pin = match function {
                Function::User(unit) => match (self.auto_layers(self.names[unit].declaration(wired.pin)), placed) {
                    (Some(layers), Some(unknown)) => Some(Terms::unknown(unknown, layers)),
                    (Some(0), None) if wired.role != Role::Output => None,
                    (Some(_), None) => Some(Terms::default()),
                    (None, _) => {
                        let template = self.template(unit);
                        let ty = self.slot(template, wired.pin, wired.value.span);
                        Some(self.fixed_pin(ty, wired.role))
                    }
                },
                Function::Standard(standard) => match standard.flow() {
                    Flow::Fixed(wanted) => Some(Terms::fixed(wanted.map_or(Guess::Nothing, Guess::Known))),
                    Flow::Through(pins) if !pins.contains(&wired.pin) => Some(Terms::default()),
                    _ => None,
                },
            };
            match pin {
                Some(pin) => self.wire_pin(wiring, pin, wired.role, wired.value),
                None => shared.push(wired.value),
            }
        }
        let mut result = placed.map(|unknown| Terms::unknown(unknown, 0));
        match function {
            Function::Standard(standard) => flow = standard.flow(),
            Function::User(unit) => {
                match self.names[unit].result.map(|it| (it, self.auto_layers(self.names[unit].declaration(it)))) {
                    Some((_, Some(0))) => flow = Flow::Through(0..0),
                    Some((number, None)) => {
                        let template = self.template(unit);
                        let ty = self.slot(template, number, Span::default());
                        result = Some(Terms::fixed(self.guess_for(ty)));
                    }
                    _ => result = None,
                }
            }
        }
        if let Some(((target, _), result)) = bound.result.zip(result) {
            self.wire_pin(wiring, result, Role::Output, target);
        }
        let terms = self.combined(wiring, &shared, &flow).filter(|_| !matches!(flow, Flow::Fixed(_)));
        if terms.is_some() || placed.is_none() || !matches!(flow, Flow::Through(_)) {
            return terms;
        }
        // A choice among literals is as open as a literal is.
        let guesses: Vec<_> = shared.iter().map(|value| self.probe(value).fixed).collect();
        let guess = guesses.into_iter().fold(Guess::Nothing, |all, next| self.join(all, next));
        matches!(guess, Guess::Integer | Guess::Real).then(|| Terms::fixed(guess))
    }
}
