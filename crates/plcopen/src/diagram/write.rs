//! A diagram's statements, each written when something first needs it.

use std::collections::{HashMap, HashSet};

use roxmltree::Node;
use takt_diagnostics::codes::import as codes;

use super::order::Order;
use super::power::Signal;
use super::sheet::{Input, Item, Kind, Sheet, Wire, is_pin};
use crate::context::{Context, Expression};
use crate::limits::MAX_CHAIN;
use crate::text::Text;
use crate::xml::Element;

/// Contacts that several branches share are kept in a variable once their text is this long, or it would double with
/// each fork.
const LONGEST_REPEATED: usize = 200;

pub struct Writer<'a, 'w> {
    pub items: &'w [Item<'a>],
    pub order: &'w Order,
    pub context: &'w mut Context<'a>,
    flags: &'w mut Vec<String>,
    text: Text,
    /// The items that have run, or are gathering their inputs.
    started: HashSet<usize>,
    /// What each output carries.
    signals: HashMap<Wire, Signal>,
    /// The outputs that have been asked for, with how many items had started by then.
    pending: HashMap<Wire, usize>,
    /// The name of each block, and of the variable for its ENO.
    pub names: HashMap<usize, String>,
    pub enos: HashMap<usize, String>,
    /// The comments that are still to be written, by network.
    comments: HashMap<usize, Vec<Node<'a, 'a>>>,
    depth: usize,
}

pub fn write<'a>(sheet: &Sheet<'a>, order: &Order, flags: &mut Vec<String>, context: &mut Context<'a>) -> Option<Text> {
    let items = &sheet.items[..];
    let mut comments: HashMap<_, Vec<_>> = HashMap::new();
    for comment in items.iter().filter(|item| item.node.is("comment")) {
        let distance = |&&item: &&usize| (items[item].x - comment.x).abs() + (items[item].y - comment.y).abs();
        let nearest = order.sequence.iter().min_by_key(distance);
        nearest.inspect(|&&item| comments.entry(order.network[item]).or_default().push(comment.node));
    }
    let (text, started, signals, pending, names, enos) = Default::default();
    let mut writer =
        Writer { items, order, context, flags, text, started, signals, pending, names, enos, comments, depth: 0 };
    writer.text.line(0, "FBD", sheet.node);
    let mut current = None;
    for &item in &order.sequence {
        if !writer.started.contains(&item) {
            writer.open_network(item, current.replace(item))?;
            writer.run(item)?;
        }
    }
    writer.text.line(0, "END_FBD", sheet.node);
    Some(writer.text)
}

impl<'a> Writer<'a, '_> {
    fn open_network(&mut self, index: usize, previous: Option<usize>) -> Option<()> {
        let (item, network) = (&self.items[index], self.order.network[index]);
        let continues =
            |previous: usize| self.order.network[previous] == network || self.items[previous].kind == Kind::Label;
        if item.kind == Kind::Label {
            let label = self.context.name(item.node, "label")?;
            self.text.line(1, &format!("NETWORK {label}"), item.node);
        } else if !previous.is_some_and(continues) {
            self.text.line(1, "NETWORK", item.node);
        }
        for comment in self.comments.remove(&network).unwrap_or_default() {
            self.text.comment(2, &comment.child("content").map(Element::content).unwrap_or_default());
        }
        Some(())
    }

    pub fn statement(&mut self, statement: &str, node: Node) {
        self.text.line(2, statement, node);
    }

    pub fn flag(&mut self, wanted: String) -> String {
        let name = self.context.fresh_name(wanted);
        self.flags.push(name.clone());
        name
    }

    /// Writes an item's statement, after those of all that it needs, unless that has been begun.
    fn run(&mut self, index: usize) -> Option<()> {
        if !self.started.insert(index) {
            return Some(());
        }
        let item = &self.items[index];
        let is_wired = item.inputs.first().is_some_and(Input::is_wired);
        match item.kind {
            Kind::Block => self.call(index)?,
            Kind::Write | Kind::ReadWrite | Kind::Coil if is_wired => self.store(index)?,
            Kind::Jump | Kind::Return => {
                let signal = if is_wired { self.input(index, 0)? } else { Signal::default() };
                let condition =
                    if signal.is_rail() { String::new() } else { format!(" WHEN {}", signal.expression().text) };
                let action = match item.kind {
                    Kind::Jump => format!("GOTO {}", self.context.name(item.node, "label")?),
                    _ => "RETURN".into(),
                };
                self.statement(&format!("{action}{condition};"), item.node);
            }
            _ => {}
        }
        Some(())
    }

    /// The expression or the variable that an item shows.
    fn operand(&mut self, item: &Item<'a>) -> Option<Expression> {
        let tag = if matches!(item.kind, Kind::Contact | Kind::Coil) { "variable" } else { "expression" };
        let text = self.context.child(item.node, tag)?.content();
        self.context.expression(&text, item.node)
    }

    fn store(&mut self, index: usize) -> Option<()> {
        let item = &self.items[index];
        let suffix = if item.kind == Kind::ReadWrite { "In" } else { "" };
        let mut signal = self.input(index, 0)?;
        if item.kind == Kind::Coil && !self.order.readers[index].is_empty() {
            // What flows on is what arrived, whatever the coil then changes.
            signal = self.kept(signal, index);
            self.signals.insert(Wire { item: index, output: 0 }, signal.clone());
        }
        let (target, value) =
            (self.operand(item)?.text, self.shaped(signal, item.node, suffix, index).expression().text);
        let mut statement = match item.node.value(&format!("storage{suffix}")) {
            Some("set") => format!("IF {value} THEN {target} := TRUE; END_IF;"),
            Some("reset") => format!("IF {value} THEN {target} := FALSE; END_IF;"),
            _ => format!("{target} := {value};"),
        };
        // A block that is not enabled writes nothing.
        if let [wire] = item.inputs[0].wires[..]
            && item.kind != Kind::Coil
            && self.is_enabled_by_wire(wire.item)
            && !is_pin(self.items[wire.item].outputs[wire.output], "ENO")
        {
            statement = format!("IF {} THEN {statement} END_IF;", self.eno(wire.item)?);
        }
        self.statement(&statement, item.node);
        Some(())
    }

    pub fn is_enabled_by_wire(&self, index: usize) -> bool {
        self.items[index].inputs.iter().any(|input| is_pin(input.pin, "EN") && input.is_wired())
    }

    /// Applies the negation or the edge that a pin, a variable, a contact or a coil has.
    pub fn shaped(&mut self, signal: Signal, node: Node, suffix: &str, index: usize) -> Signal {
        let signal = if node.flag(&format!("negated{suffix}")) { signal.expression().negated().into() } else { signal };
        let (edge, detector) = match node.value(&format!("edge{suffix}")) {
            Some(edge @ "rising") => (edge, "R_TRIG"),
            Some(edge @ "falling") => (edge, "F_TRIG"),
            _ => return signal,
        };
        let item = &self.items[index];
        let name = self.context.fresh_name(format!("{edge}_{}", item.id));
        self.statement(&format!("{name} : {detector}(CLK := {});", signal.expression().text), item.node);
        Expression::tight(format!("{name}.Q")).into()
    }

    /// The same signal in a variable of its own.
    fn kept(&mut self, signal: Signal, index: usize) -> Signal {
        if signal.is_rail() {
            return signal;
        }
        let item = &self.items[index];
        let name = self.flag(format!("power_{}", item.id));
        self.statement(&format!("{name} := {};", signal.expression().text), item.node);
        Expression::tight(name).into()
    }

    /// What arrives at an input.
    pub fn input(&mut self, reader: usize, position: usize) -> Option<Signal> {
        let item = &self.items[reader];
        let input = &item.inputs[position];
        if let Some(expression) = input.expression {
            return self.context.expression(&expression.content(), item.node).map(Signal::from);
        }
        if input.wires.is_empty() {
            return self.context.error(codes::BROKEN_WIRE, item.node, "has nothing wired to it");
        }
        if self.depth == MAX_CHAIN {
            return self.context.error(
                codes::XML_LIMIT,
                item.node,
                &format!("leads through more than {MAX_CHAIN} elements"),
            );
        }
        self.depth += 1;
        let branches: Option<Vec<_>> = input
            .wires
            .iter()
            .map(|&wire| {
                let signal = self.wire(wire, reader)?;
                self.context.count_wired(signal.length(), item.node).map(|()| signal)
            })
            .collect();
        self.depth -= 1;
        branches.map(Signal::any)
    }

    fn wire(&mut self, wire: Wire, reader: usize) -> Option<Signal> {
        let source = &self.items[wire.item];
        let waits_its_turn = source.order.is_some() && source.kind != Kind::Coil;
        if source.acts() && !waits_its_turn && !self.order.cuts.contains(&(wire.item, reader)) {
            self.run(wire.item)?;
        }
        if let Some(known) = self.signals.get(&wire) {
            return Some(known.clone());
        }
        // To come round to a wire again is sound if a block was begun on the way: the loop is cut there.
        if self.pending.insert(wire, self.started.len()) == Some(self.started.len()) {
            return self.context.error(codes::BROKEN_WIRE, source.node, "is wired to itself");
        }
        let signal = self.output(wire)?;
        self.signals.insert(wire, signal.clone());
        Some(signal)
    }

    fn output(&mut self, wire: Wire) -> Option<Signal> {
        let (index, item) = (wire.item, &self.items[wire.item]);
        let signal = match item.kind {
            Kind::Rail => return Some(Signal::default()),
            Kind::Block => return self.block_output(wire),
            Kind::Read | Kind::ReadWrite => {
                let (value, suffix) = (self.operand(item)?, if item.kind == Kind::Read { "" } else { "Out" });
                return Some(self.shaped(value.into(), item.node, suffix, index));
            }
            Kind::Contact => {
                let (power, variable) = (self.input(index, 0)?, self.operand(item)?);
                power.and(self.shaped(variable.into(), item.node, "", index).expression())
            }
            _ => self.input(index, 0)?,
        };
        // Power is worked out once for all that it feeds, since the first of them may change a contact's variable.
        let is_power = item.kind == Kind::Contact || item.inputs[0].wires.len() > 1;
        let is_forked = is_power && self.order.readers[index].len() > 1;
        Some(if is_forked && (signal.length() > LONGEST_REPEATED || self.feeds_several(index)) {
            self.kept(signal, index)
        } else {
            signal
        })
    }

    /// Whether power from this item reaches more than one item that acts.
    fn feeds_several(&self, index: usize) -> bool {
        let mut seen = vec![false; self.items.len()];
        let onward = |item: usize| {
            self.order.readers[item].iter().copied().filter(move |_| item == index || !self.items[item].acts())
        };
        super::order::reach(index, &mut seen, onward).into_iter().filter(|&item| self.items[item].acts()).count() > 1
    }
}
