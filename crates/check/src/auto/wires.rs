//! Reads a unit's bodies for the wires that touch its unknowns.

use petgraph::unionfind::UnionFind;
use takt_diagnostics::Span;
use takt_library::PinType;
use takt_syntax::ast::{self, BinaryOperator, ExpressionKind, Name, StatementKind};

use super::Owner;
use super::guess::Guess;
use crate::call::{Bound, Call, Function, Pins};
use crate::checker::{Checker, Map};
use crate::declare::{Origin, Placed};
use crate::expression::{Hint, Named, Want, comparison};
use crate::names::{Item, Source};
use crate::standard::Flow;
use crate::statement::each_statement;
use crate::tree::{Role, TypeId};

/// The type of an expression: that of arithmetic on a fixed part and some unknowns.
#[derive(Clone, Default)]
pub(super) struct Terms {
    pub fixed: Guess,
    pub unknowns: Vec<usize>,
    /// If the expression is one unknown and nothing more, how many arrays or pointers lie around that.
    pub layers: Option<u32>,
}

impl Terms {
    /// An error says nothing: it may only be that an unknown has no type yet, and nothing would ever report that.
    fn fixed(fixed: Guess) -> Self {
        let fixed = if fixed == Guess::Known(TypeId::ERROR) { Guess::Nothing } else { fixed };
        Self { fixed, ..Self::default() }
    }

    pub fn unknown(unknown: usize, layers: u32) -> Self {
        Self { fixed: Guess::Nothing, unknowns: vec![unknown], layers: Some(layers) }
    }
}

pub(super) struct Wire {
    pub source: Terms,
    pub sink: Terms,
    /// Whether the sink is an unknown that has to hold the source. If not, the sink only suggests a type.
    pub feeds: bool,
    pub is_exact: bool,
    pub span: Span,
}

pub(super) struct Wiring {
    /// The declarations with unknowns. The position of each is its unknown's number.
    pub owners: Map<u32, Owner>,
    /// The unknowns that are wired straight to each other.
    pub joined: UnionFind<usize>,
    pub wires: Vec<Wire>,
}

impl Wiring {
    /// The result of a standard function has the type that its inputs give it, whatever it is wired to.
    pub fn is_rigid(&self, unknown: usize) -> bool {
        matches!(self.owners[unknown], Owner::Function(Function::Standard(_)))
    }
}

impl<'a> Checker<'a> {
    pub(super) fn wiring(&mut self) -> Wiring {
        let (variant, mut owners) = (self.frame.variant, Map::default());
        let has_own_auto = self.declared[variant].auto.is_some_and(|auto| auto != TypeId::ERROR);
        for number in 0..self.unit().declarations.len() as u32 {
            let declaration = self.unit().declarations[number as usize].clone();
            let is_settled = has_own_auto || (declaration.role == Role::Constant && !self.unit().is_generic);
            let owner =
                self.owner(variant, &declaration).filter(|it| !(is_settled && matches!(it, Owner::Variable(_))));
            owners.extend(owner.map(|owner| (number, owner)));
        }
        let mut wiring = Wiring { joined: UnionFind::new(owners.len()), owners, wires: Vec::new() };
        let mut own = None;
        for unknown in 0..wiring.owners.len() {
            let Some((&number, &owner)) = wiring.owners.get_index(unknown) else { continue };
            if matches!(owner, Owner::Variable(_)) && self.unit().is_generic {
                wiring.joined.union(*own.get_or_insert(unknown), unknown);
            }
            if let Some(initial) = self.unit().declarations[number as usize].written_initial() {
                self.wire_initial(&mut wiring, unknown, owner, initial);
            }
        }
        let Some(syntax) = self.unit().syntax else { return wiring };
        for body in [&syntax.body].into_iter().chain(syntax.actions.iter().map(|action| &action.body)) {
            each_statement(body, &mut |statement| self.wire_statement(&mut wiring, statement));
        }
        wiring
    }

    fn wire_initial(&mut self, wiring: &mut Wiring, unknown: usize, owner: Owner, initial: &ast::Initial) {
        match (initial, owner) {
            (ast::Initial::Value(value), Owner::Variable(_)) => {
                self.wire_value(wiring, value, Terms::unknown(unknown, 0), false)
            }
            (ast::Initial::Array { elements, .. }, _) => {
                let values = elements.iter().filter_map(|element| element.value.as_ref());
                values.for_each(|value| self.wire_initial(wiring, unknown, owner, value));
            }
            (ast::Initial::Structure { fields, .. }, Owner::Block(_)) => {
                for (_, value) in
                    fields.iter().filter(|(name, _)| self.pin_layers(owner, name).is_some()).collect::<Vec<_>>()
                {
                    self.wire_initial(wiring, unknown, Owner::Variable(0), value);
                }
            }
            _ => {}
        }
    }

    fn wire_statement(&mut self, wiring: &mut Wiring, statement: &ast::Statement) {
        let mut condition = |this: &mut Self, value: &ast::Expression| {
            this.wire_value(wiring, value, Terms::fixed(Guess::Known(TypeId::BOOL)), false);
        };
        match &statement.kind {
            StatementKind::Assign { target, value } => self.wire_assignment(wiring, target, value),
            StatementKind::If { branches, .. } => branches.iter().for_each(|branch| condition(self, &branch.condition)),
            StatementKind::While { condition: value, .. }
            | StatementKind::Repeat { until: value, .. }
            | StatementKind::Return { when: Some(value) }
            | StatementKind::Goto { when: Some(value), .. }
            | StatementKind::Gcall { when: Some(value), .. }
            | StatementKind::Tstart { when: Some(value), .. }
            | StatementKind::Tstop { when: Some(value), .. } => condition(self, value),
            StatementKind::For(counted) => {
                [&counted.from, &counted.to]
                    .into_iter()
                    .for_each(|end| self.wire_assignment(wiring, &counted.counter, end));
            }
            StatementKind::Call { callee, arguments, .. } => match self.resolve(callee, Want::Callee) {
                Named::Variable(access) => {
                    let unknown = self.instance_in(wiring, callee);
                    self.wire_block(wiring, access.place.ty, unknown, arguments);
                }
                Named::Action { instance, .. } => {
                    let owner = if let ExpressionKind::Member { base, .. } = &callee.kind { Some(base) } else { None };
                    self.wire_block(
                        wiring,
                        instance.ty,
                        owner.and_then(|base| self.instance_in(wiring, base)),
                        arguments,
                    );
                }
                Named::Function(function) => _ = self.call_terms(wiring, function, None, arguments),
                _ => {}
            },
            StatementKind::Place(placement) => self.wire_placement(wiring, placement),
            _ => {}
        }
    }

    fn wire_assignment(&mut self, wiring: &mut Wiring, target: &ast::Expression, value: &ast::Expression) {
        match (self.terms(wiring, target), self.terms(wiring, value)) {
            (None, None) => {}
            (sink, source) => {
                let sink = sink.unwrap_or_else(|| self.probe(target));
                let source = source.unwrap_or_else(|| self.probe(value));
                self.connect(wiring, source, sink, false, value.span);
            }
        }
    }

    fn wire_placement(&mut self, wiring: &mut Wiring, placement: &ast::Placement) {
        let Some(&number) = self.unit().variables.get(&placement.name) else { return };
        if !matches!(self.unit().declaration(number).source, Source::Placement(it) if std::ptr::eq(it, placement)) {
            return;
        }
        let (unknown, span) = (wiring.owners.get_index_of(&number), placement.name.span);
        match self.placed(placement) {
            Some(Placed::Function(function)) => {
                let result = self.call_terms(wiring, function, unknown, &placement.arguments);
                let (Function::Standard(_), Some(unknown)) = (function, unknown) else { return };
                let source = result.unwrap_or_else(|| {
                    let (name, arguments) = (placement.ty.name.clone(), &placement.arguments[..]);
                    let value =
                        self.invoke(function, &Call { name, arguments, hint: Hint::None, span, placed: None }).value;
                    Terms::fixed(self.guess_of(&value))
                });
                wiring.wires.push(Wire {
                    source,
                    sink: Terms::unknown(unknown, 0),
                    feeds: true,
                    is_exact: false,
                    span,
                });
            }
            _ => {
                let ty = self.slot(self.frame.variant, number, span);
                self.wire_block(wiring, ty, unknown, &placement.arguments);
            }
        }
    }

    /// `ty` is the block's template if it has AUTO pins, which are then those of `unknown`.
    fn wire_block(&mut self, wiring: &mut Wiring, ty: TypeId, unknown: Option<usize>, arguments: &[ast::Argument]) {
        let pins = match self.origin(ty) {
            Some(Origin::Variant(variant)) => Pins::Unit(self.declared[variant].unit),
            Some(Origin::Library(_)) => Pins::Library(ty),
            _ => return,
        };
        let bound = self.bind(pins, &|_| String::new(), arguments);
        self.wire_enable(wiring, &bound);
        for wired in &bound.wired {
            let (layers, pin_ty) = match (pins, self.origin(ty)) {
                (Pins::Unit(unit), Some(Origin::Variant(variant))) => (
                    self.auto_layers(self.names[unit].declaration(wired.pin)),
                    self.slot(variant, wired.pin, wired.value.span),
                ),
                _ => {
                    let pin_ty =
                        self.project.record_of(ty).map_or(TypeId::ERROR, |it| it.members[wired.pin as usize].ty);
                    ((pin_ty == TypeId::ERROR).then_some(0), pin_ty)
                }
            };
            let pin = unknown.zip(layers).map(|(unknown, layers)| Terms::unknown(unknown, layers));
            self.wire_pin(wiring, pin.unwrap_or_else(|| self.fixed_pin(pin_ty, wired.role)), wired.role, wired.value);
        }
    }

    fn fixed_pin(&self, ty: TypeId, role: Role) -> Terms {
        Terms::fixed(self.guess_for(if role == Role::InOut { self.inside(ty).unwrap_or(ty) } else { ty }))
    }

    fn wire_enable(&mut self, wiring: &mut Wiring, bound: &Bound) {
        let boolean = || Terms::fixed(Guess::Known(TypeId::BOOL));
        bound.enable.inspect(|enable| self.wire_pin(wiring, boolean(), Role::Input, enable));
        bound.eno.inspect(|(target, _)| self.wire_pin(wiring, boolean(), Role::Output, target));
    }

    fn wire_pin(&mut self, wiring: &mut Wiring, pin: Terms, role: Role, value: &ast::Expression) {
        if role == Role::Input {
            return self.wire_value(wiring, value, pin, false);
        }
        match (self.terms(wiring, value), pin.unknowns.first()) {
            (Some(variable), _) => self.connect(wiring, pin, variable, role == Role::InOut, value.span),
            (None, Some(&unknown)) if wiring.is_rigid(unknown) => {
                let variable = self.probe(value);
                self.connect(wiring, pin, variable, false, value.span);
            }
            // A variable on an AUTO output speaks for the type as firmly as one on an input.
            (None, Some(_)) => {
                let variable = self.probe(value);
                self.connect(wiring, variable, pin, role == Role::InOut, value.span);
            }
            (None, None) => {}
        }
    }

    fn wire_value(&mut self, wiring: &mut Wiring, value: &ast::Expression, sink: Terms, is_exact: bool) {
        match self.terms(wiring, value) {
            None if sink.unknowns.is_empty() => {}
            source => {
                let source = source.unwrap_or_else(|| self.probe(value));
                self.connect(wiring, source, sink, is_exact, value.span);
            }
        }
    }

    fn connect(&self, wiring: &mut Wiring, mut source: Terms, mut sink: Terms, is_exact: bool, span: Span) {
        let sole = |terms: &Terms| terms.layers.map(|_| terms.unknowns[0]);
        if let Some((from, to)) = sole(&source).zip(sole(&sink))
            && !wiring.is_rigid(from)
            && !wiring.is_rigid(to)
        {
            wiring.joined.union(from, to);
            return;
        }
        source.fixed = self.peeled(source.fixed, sink.layers.unwrap_or(0));
        sink.fixed = self.peeled(sink.fixed, source.layers.unwrap_or(0));
        wiring.wires.push(Wire { feeds: sole(&sink).is_some(), source, sink, is_exact, span });
    }

    /// The type of an expression that has no unknown in it.
    fn probe(&mut self, expression: &ast::Expression) -> Terms {
        let operand = self.value(expression, Hint::None);
        Terms::fixed(self.guess_of(&operand))
    }

    /// The unknown of the instance that an expression names.
    fn instance_in(&self, wiring: &Wiring, expression: &ast::Expression) -> Option<usize> {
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
    fn pin_layers(&self, owner: Owner, name: &Name) -> Option<u32> {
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
    fn terms(&mut self, wiring: &mut Wiring, expression: &ast::Expression) -> Option<Terms> {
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
                let flow = match operator {
                    BinaryOperator::Power => Flow::Real,
                    _ if comparison(*operator).is_some() => Flow::Compares,
                    _ => Flow::Through(0..2),
                };
                self.combined(wiring, &[left, right], &flow)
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
        for (terms, operand) in each.into_iter().zip(operands) {
            let mut terms = terms.unwrap_or_else(|| self.probe(operand));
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
    fn call_terms(
        &mut self,
        wiring: &mut Wiring,
        function: Function,
        placed: Option<usize>,
        arguments: &[ast::Argument],
    ) -> Option<Terms> {
        let bound = self.bind(function.into(), &|_| String::new(), arguments);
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
