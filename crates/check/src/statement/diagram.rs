//! Diagrams: networks and their labels, placements, and wires that run backwards.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use takt_diagnostics::Span;
use takt_syntax::ast::{self, Name};

use crate::call::{Call, Site};
use crate::checker::{Checker, Map};
use crate::declare::Placed;
use crate::expression::{Destination, Hint, Named, Want};
use crate::names::Source;
use crate::problem::{Problem, nearest};
use crate::tree::{Meaning, Place, PlaceKind, Placement, Stmt, StmtKind, TypeId};

/// What is known of the diagram that is being checked. Its statements are numbered in written order.
#[derive(Default)]
pub(crate) struct Diagram {
    /// The number of the first statement after each label.
    labels: Map<Name, u32>,
    current: u32,
    uses: Vec<Use>,
    /// By declaration, each with the number of its statement.
    placements: Map<u32, (u32, Placement)>,
    /// The first and last statement that each backward jump repeats.
    repeats: Vec<(u32, u32)>,
}

/// A mention of one of the unit's own variables.
struct Use {
    declaration: u32,
    statement: u32,
    span: Span,
    writes: bool,
}

impl Checker<'_> {
    pub(super) fn diagram(&mut self, networks: &[ast::Network], out: &mut Vec<Stmt>) -> Vec<Placement> {
        let (mut diagram, mut count) = (Diagram::default(), 0);
        for network in networks {
            match network.label.as_ref().map(|label| (label, diagram.labels.get_key_value(label))) {
                Some((label, Some((first, _)))) => self.duplicate(label, first.span),
                Some((label, None)) => _ = diagram.labels.insert(label.clone(), count),
                None => {}
            }
            count += network.statements.len() as u32;
        }
        let numbers: Vec<_> = networks.iter().map(|it| diagram.labels.get_index_of(it.label.as_ref()?)).collect();
        self.frame.diagram = Some(Box::new(diagram));
        for (network, number) in networks.iter().zip(numbers) {
            out.extend(number.map(|number| Stmt::new(StmtKind::Label(number as u32), network.span)));
            for statement in &network.statements {
                self.statement(statement, out);
                self.frame.diagram.iter_mut().for_each(|diagram| diagram.current += 1);
            }
        }
        let mut diagram = self.frame.diagram.take().unwrap_or_default();
        self.find_feedback(&mut diagram);
        diagram.placements.into_values().map(|(_, placement)| placement).collect()
    }

    pub(super) fn jump(&mut self, label: &Name) -> Option<u32> {
        let diagram = self.frame.diagram.as_mut()?;
        let Some((number, definition, &target)) = diagram.labels.get_full(label) else {
            let hint = nearest(label, diagram.labels.keys().map(Name::as_str));
            let hint = if hint.is_empty() { format!("label a network, as in `NETWORK {label}`") } else { hint };
            self.report(label.span, Problem::UnknownLabel { name: label.clone(), hint });
            return None;
        };
        let definition = definition.span;
        diagram.repeats.extend((target <= diagram.current).then_some((target, diagram.current)));
        self.mention(label, definition, Meaning::Label);
        Some(number as u32)
    }

    pub fn note_use(&mut self, declaration: u32, span: Span) {
        if let Some(diagram) = self.frame.diagram.as_mut().filter(|_| !self.frame.muted) {
            diagram.uses.push(Use { declaration, statement: diagram.current, span, writes: false });
        }
    }

    /// As [`Self::resolve`], for something that is about to be written or called.
    pub fn resolve_written(&mut self, expression: &ast::Expression, want: Want) -> Named {
        let next = self.frame.diagram.as_ref().map_or(0, |diagram| diagram.uses.len());
        let named = self.resolve(expression, want);
        let root = self.frame.diagram.as_mut().and_then(|diagram| diagram.uses.get_mut(next));
        root.into_iter().filter(|it| it.span.start == expression.span.start).for_each(|it| it.writes = true);
        named
    }

    pub(super) fn place(&mut self, placement: &ast::Placement, span: Span, out: &mut Vec<Stmt>) {
        let name = &placement.name;
        let is_this = |&number: &u32| matches!(self.unit().declaration(number).source, Source::Placement(it) if std::ptr::eq(it, placement));
        let Some(number) = self.unit().variables.get(name).copied().filter(is_this) else {
            return self.check_unbound(&placement.arguments);
        };
        let instance = self.own_place(number, name.span);
        let (ty, auto) = (instance.ty, self.project.record_of(instance.ty).and_then(|record| record.auto));
        if let Some(diagram) = &mut self.frame.diagram {
            let auto = auto.filter(|&auto| auto != TypeId::ERROR && auto != TypeId::NOTHING);
            let placed = Placement { name: name.to_string(), span: name.span, ty, auto, feedback: Vec::new() };
            diagram.placements.insert(number, (diagram.current, placed));
            diagram.uses.push(Use { declaration: number, statement: diagram.current, span: name.span, writes: true });
        }
        match self.placed(placement).filter(|_| ty != TypeId::ERROR) {
            Some(Placed::Block(_)) => {
                let site = Site { name: name.span, span, declaration: Some(number), placement: Some(placement) };
                self.call_block(instance, &placement.arguments, site, out);
            }
            Some(Placed::Function(_)) if placement.damaged => self.check_unbound(&placement.arguments),
            Some(Placed::Function(function)) => {
                let result =
                    self.member(ty, &"OUT".into()).filter(|_| self.has_result(function.into())).map(|member| {
                        let kind = PlaceKind::Member(Box::new(instance.clone()), member.position);
                        Destination::of(Place { kind, ty: member.ty, span: name.span })
                    });
                let hint = result.as_ref().map_or(Hint::None, |result| Hint::Exact(result.ty));
                let (name, arguments) = (placement.ty.name.clone(), &placement.arguments[..]);
                let invocation =
                    self.invoke(function, &Call { name, arguments, hint, span, placed: Some((number, instance)) });
                self.invocation_statements(invocation, result, span, out);
            }
            None => self.check_unbound(&placement.arguments),
        }
    }

    /// Marks each wire from a block that runs later, and warns of those that no loop explains.
    fn find_feedback(&mut self, diagram: &mut Diagram) {
        let is_late = |it: &&Use| {
            !it.writes && diagram.placements.get(&it.declaration).is_some_and(|(at, _)| *at >= it.statement)
        };
        let late: Vec<&Use> = diagram.uses.iter().filter(is_late).collect();
        if late.is_empty() {
            return;
        }
        // Data flows from a variable to each statement that reads it, and on to the variables which that one writes.
        let node_of = |declaration: u32| diagram.current + declaration;
        let flow = |it: &Use| {
            if it.writes { (it.statement, node_of(it.declaration)) } else { (node_of(it.declaration), it.statement) }
        };
        let graph = DiGraph::<(), ()>::from_edges(diagram.uses.iter().map(flow));
        let mut loops = vec![0; graph.node_count()];
        for (number, group) in kosaraju_scc(&graph).into_iter().enumerate() {
            group.into_iter().for_each(|node| loops[node.index()] = number);
        }
        for wire in late {
            let is_in_loop = loops[wire.statement as usize] == loops[node_of(wire.declaration) as usize];
            let (at, placement) = &mut diagram.placements[&wire.declaration];
            placement.feedback.push(wire.span);
            if !is_in_loop && !diagram.repeats.iter().any(|&(first, last)| first <= wire.statement && *at <= last) {
                self.report(wire.span, Problem::LateWire { name: placement.name.clone(), placed: placement.span });
            }
        }
    }
}
