//! From a diagram's statements to its graph.

mod expression;
mod wiring;

use takt_picture::label;
use takt_symbols::SourceFile;
use takt_syntax::ast::{
    Argument, ArgumentKind, Expression, ExpressionKind, Name, Network, Span, Statement, StatementKind,
};

use crate::blocks::{Blocks, Interface};
use crate::graph::{Graph, Input, Label, LabelKind, Node, Pin, Shape};
use crate::moment::Values;
use wiring::{Instance, Reference};

const LONGEST_TEXT: usize = 100;
const MOST_LINES: usize = 30;

struct Builder<'a> {
    blocks: &'a Blocks<'a>,
    sources: &'a [SourceFile],
    values: Option<&'a Values<'a>>,
    nodes: Vec<Node>,
    /// The blocks, whose pins are settled last, when it is known which are in use.
    instances: Vec<Instance>,
    references: Vec<Reference>,
    network: usize,
    statement: usize,
}

/// An input on its way into a node, with the output of a block that it reads.
struct Source {
    input: Input,
    reads: Option<(Name, Name)>,
}

pub(crate) fn graph(networks: &[Network], blocks: &Blocks, sources: &[SourceFile], values: Option<&Values>) -> Graph {
    let (nodes, instances, references) = Default::default();
    let mut builder = Builder { blocks, sources, values, nodes, instances, references, network: 0, statement: 0 };
    for (number, network) in networks.iter().enumerate() {
        builder.network = number;
        for statement in &network.statements {
            builder.statement += 1;
            builder.add_statement(statement);
        }
    }
    wiring::finish(builder.nodes, &builder.instances, &builder.references, values)
}

impl Builder<'_> {
    fn source_text(&self, span: Span) -> &str {
        let file = self.sources.get(span.file as usize);
        file.and_then(|file| file.text.get(span.start as usize..span.end as usize)).unwrap_or_default()
    }

    /// A stretch of the source on one line.
    fn written(&self, span: Span) -> String {
        label(&self.source_text(span).split_whitespace().collect::<Vec<_>>().join(" "), LONGEST_TEXT)
    }

    fn add_node(&mut self, shape: Shape, sources: Vec<Source>, numbered: bool) -> usize {
        let node = self.nodes.len();
        let mut inputs = Vec::new();
        for Source { input, reads } in sources {
            self.references.extend(reads.map(|(block, pin)| Reference { node, input: inputs.len(), block, pin }));
            inputs.push(input);
        }
        let (network, statement) = (self.network, self.statement);
        self.nodes.push(Node { shape, inputs, outputs: Vec::new(), network, statement, numbered });
        node
    }

    fn add_statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Assign { target, value } => {
                let source = self.source(value);
                self.add_node(Shape::Variable(self.written(target.span)), vec![source], true);
            }
            StatementKind::Place(placed) => {
                let interface = Interface { type_name: placed.ty.to_string(), ..self.blocks.placed(&placed.name) };
                self.add_block(Some(&placed.name), interface, &placed.arguments);
            }
            StatementKind::Call { callee, arguments, .. } => {
                let name = if let ExpressionKind::Name(name) = &callee.kind { Some(name) } else { None };
                match name.and_then(|name| self.blocks.declared(name)) {
                    Some(interface) => self.add_block(name, interface, arguments),
                    None => self.add_block(None, Interface::called(self.written(callee.span)), arguments),
                };
            }
            StatementKind::Return { when } => self.add_command("RETURN".into(), true, when),
            StatementKind::Goto { label, when } => self.add_command(format!("GOTO {label}"), true, when),
            StatementKind::Gcall { program, when } => self.add_order("GCALL", program, when),
            StatementKind::Tstart { timer, when } => self.add_order("TSTART", timer, when),
            StatementKind::Tstop { timer, when } => self.add_order("TSTOP", timer, when),
            _ => {
                self.add_node(Shape::Text(self.lines(statement.span)), Vec::new(), true);
            }
        }
    }

    fn add_order(&mut self, keyword: &str, object: &Expression, when: &Option<Expression>) {
        self.add_command(format!("{keyword} {}", self.written(object.span)), false, when);
    }

    /// A condition stays text, as written, unless it is just a block's output.
    fn add_command(&mut self, text: String, leaves: bool, when: &Option<Expression>) {
        let sources = when.iter().map(|when| self.terminal(when).named("WHEN")).collect();
        self.add_node(Shape::Command { text, leaves }, sources, true);
    }

    /// A statement's lines, without the indentation that they share.
    fn lines(&self, span: Span) -> Vec<String> {
        let text = self.source_text(span).replace('\t', "    ").replace("\r\n", "\n");
        let lines: Vec<&str> = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).collect();
        let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
        let shared = lines.iter().skip(1).map(|line| indent(line)).min().unwrap_or(0);
        let shown =
            lines.iter().take(MOST_LINES).map(|line| label(line[indent(line).min(shared)..].trim_end(), LONGEST_TEXT));
        shown.chain((lines.len() > MOST_LINES).then(|| "…".into())).collect()
    }

    /// Adds a block and the variables that its `=>` arguments assign.
    fn add_block(&mut self, name: Option<&Name>, interface: Interface, arguments: &[Argument]) -> usize {
        let (mut sources, mut targets) = (Vec::new(), Vec::new());
        let function_pins = self.blocks.function_pins(&interface.type_name);
        for (position, argument) in arguments.iter().enumerate() {
            match &argument.kind {
                ArgumentKind::Positional(value) => {
                    let pin = interface.inputs.get(position).map(Name::as_str);
                    let pin = pin.or(function_pins.get(position).copied()).unwrap_or_default();
                    sources.push(self.source(value).named(pin));
                }
                ArgumentKind::Input { pin, value: Some(value) } => {
                    sources.push(self.source(value).named(interface.pin(pin).as_str()));
                }
                ArgumentKind::Output { pin, negated, target: Some(target) } => targets.push((pin, *negated, target)),
                ArgumentKind::Input { .. } | ArgumentKind::Output { .. } => {}
            }
        }
        let instance = name.map(|name| label(name.as_str(), LONGEST_TEXT)).unwrap_or_default();
        let title = label(&interface.type_name, LONGEST_TEXT);
        let node = self.add_node(Shape::Block { title, instance, footer: String::new() }, sources, true);
        let mut assigned = Vec::new();
        for (pin, negated, target) in targets {
            let text = name.map_or(pin.to_string(), |name| format!("{name}.{pin}"));
            let label = Some(Label { text: label(&text, LONGEST_TEXT), kind: LabelKind::Variable, value: None });
            let input = Input { name: String::new(), negated, label, wire: Some(Pin { node, output: 0 }) };
            let variable = Shape::Variable(self.written(target.span));
            assigned.push((self.add_node(variable, vec![Source { input, reads: None }], false), interface.pin(pin)));
        }
        self.instances.push(Instance { node, name: name.cloned(), interface, assigned });
        node
    }
}

impl Source {
    fn named(mut self, name: &str) -> Self {
        self.input.name = label(name, LONGEST_TEXT);
        self
    }
}
