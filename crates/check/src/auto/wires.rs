//! Reads a unit's bodies for the wires that touch its unknowns.

use petgraph::unionfind::UnionFind;
use takt_diagnostics::Span;
use takt_syntax::ast::{self, ExpressionKind, StatementKind};

use super::Owner;
use super::guess::Guess;
use super::terms::Terms;
use crate::call::{Bound, Call, Function, Pins};
use crate::checker::{Checker, Map};
use crate::declare::{Origin, Placed};
use crate::expression::{Hint, Named, Want};
use crate::names::Source;
use crate::statement::each_statement;
use crate::tree::{Role, TypeId};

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

    pub(super) fn fixed_pin(&self, ty: TypeId, role: Role) -> Terms {
        Terms::fixed(self.guess_for(if role == Role::InOut { self.inside(ty).unwrap_or(ty) } else { ty }))
    }

    pub(super) fn wire_enable(&mut self, wiring: &mut Wiring, bound: &Bound) {
        let boolean = || Terms::fixed(Guess::Known(TypeId::BOOL));
        bound.enable.inspect(|enable| self.wire_pin(wiring, boolean(), Role::Input, enable));
        bound.eno.inspect(|(target, _)| self.wire_pin(wiring, boolean(), Role::Output, target));
    }

    pub(super) fn wire_pin(&mut self, wiring: &mut Wiring, pin: Terms, role: Role, value: &ast::Expression) {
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
}
