//! Who calls whom: no recursion, a limit on depth, and an order with every callee first.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use takt_diagnostics::Span;

use crate::checker::{Checker, Frame, Map};
use crate::limits::{MAX_CALL_DEPTH, MAX_VARIANTS};
use crate::names::UnitId;
use crate::problem::Problem;
use crate::statement::BodyKey;
use crate::tree::BodyId;

/// A body as it is written, whatever it is compiled for: a unit, or one of its actions.
type Written = (UnitId, Option<usize>);

#[derive(Default)]
pub(crate) struct CallGraph {
    graph: DiGraph<Written, Span>,
    nodes: Map<Written, NodeIndex>,
    /// How many choices of `ARRAY[*]` arguments each has been called with.
    open_counts: Map<Written, u32>,
}

impl CallGraph {
    fn node(&mut self, written: Written) -> NodeIndex {
        *self.nodes.entry(written).or_insert_with(|| self.graph.add_node(written))
    }

    /// The units that call the main body of this one.
    pub fn callers(&self, unit: UnitId) -> impl Iterator<Item = UnitId> {
        let callers = |&node| self.graph.neighbors_directed(node, petgraph::Incoming);
        self.nodes.get(&(unit, None)).into_iter().flat_map(callers).map(|caller| self.graph[caller].0)
    }
}

impl Checker<'_> {
    fn written(&self, key: &BodyKey) -> Written {
        (self.declared[key.variant].unit, key.action)
    }

    /// The body that a call runs, which is checked in its turn.
    pub fn called_body(&mut self, mut key: BodyKey, span: Span) -> BodyId {
        if self.frame.muted {
            return BodyId(0);
        }
        let callee = self.written(&key);
        if let Some(caller) = &self.frame.body {
            let (caller, callee) = (self.calls.node(self.written(caller)), self.calls.node(callee));
            self.calls.graph.add_edge(caller, callee, span);
        }
        key.open.sort();
        if !key.open.is_empty() && !self.bodies.contains(&key) {
            let count = self.calls.open_counts.entry(callee).or_default();
            *count += 1;
            if *count > MAX_VARIANTS {
                self.report(
                    span,
                    Problem::TooManyVariants { name: self.names[callee.0].name.clone(), limit: MAX_VARIANTS },
                );
                key.open.clear();
            }
        }
        BodyId(self.bodies.insert_full(key).0 as u32)
    }

    pub fn order_calls(&mut self) {
        self.frame = Frame::default();
        let nodes: Vec<_> = (0..self.bodies.len()).map(|id| self.calls.node(self.written(&self.bodies[id]))).collect();
        let graph = std::mem::take(&mut self.calls.graph);
        let (mut ranks, mut depths) = (vec![usize::MAX; graph.node_count()], vec![0; graph.node_count()]);
        for (rank, group) in kosaraju_scc(&graph).into_iter().enumerate() {
            group.iter().for_each(|node| ranks[node.index()] = rank);
            let calls = || group.iter().flat_map(|&node| graph.edges(node)).map(|edge| (*edge.weight(), edge.target()));
            if let Some((span, callee)) = calls().filter(|(_, callee)| ranks[callee.index()] == rank).max() {
                self.recursion(span, graph[callee], group.iter().map(|&node| graph[node]).collect());
            } else if let Some((span, callee)) = calls().max_by_key(|&(span, callee)| (depths[callee.index()], span)) {
                depths[group[0].index()] = depths[callee.index()] + 1;
                if depths[callee.index()] == MAX_CALL_DEPTH {
                    self.report(span, Problem::CallsTooDeep { limit: MAX_CALL_DEPTH });
                }
            }
        }
        let mut order: Vec<_> = (0..nodes.len() as u32).map(BodyId).collect();
        order.sort_by_key(|id| ranks[nodes[id.index()].index()]);
        self.project.call_order = order;
    }

    fn recursion(&mut self, span: Span, callee: Written, mut group: Vec<Written>) {
        group.sort_by_key(|&(unit, action)| (unit.0, action));
        let others = group.iter().filter(|&&other| other != callee).take(5);
        let others: Vec<_> = others
            .map(|&(unit, action)| format!("`{}`", self.body_name(&self.names[unit].name, unit, action)))
            .collect();
        let through = if others.is_empty() { String::new() } else { format!(" through {}", others.join(", ")) };
        let name = self.body_name(&self.names[callee.0].name, callee.0, callee.1);
        self.report(span, Problem::Recursion { name, through });
    }

    pub fn body_name(&self, unit_name: &str, unit: UnitId, action: Option<usize>) -> String {
        match self.names[unit].syntax.zip(action) {
            Some((syntax, action)) => format!("{unit_name}.{}", syntax.actions[action].name),
            None => unit_name.into(),
        }
    }
}
