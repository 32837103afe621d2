//! A diagram as a graph whose every wire is known to lead somewhere.

use std::collections::HashMap;

use roxmltree::Node;
use takt_diagnostics::codes::import as codes;
use takt_syntax::ast::Name;

use crate::context::Context;
use crate::limits::{MAX_ELEMENTS, MAX_PINS, MAX_WIRES};
use crate::xml::Element;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Block,
    Read,
    Write,
    ReadWrite,
    Connector,
    Continuation,
    Rail,
    Contact,
    Coil,
    Label,
    Jump,
    Return,
    /// A comment, a right power rail, or a vendor's note.
    Inert,
}

pub struct Item<'a> {
    pub node: Node<'a, 'a>,
    pub kind: Kind,
    pub id: u64,
    pub x: i64,
    pub y: i64,
    pub height: i64,
    /// `executionOrderId`, if it is set.
    pub order: Option<u64>,
    /// A block's pins; any other item has at most one input.
    pub inputs: Vec<Input<'a>>,
    pub outputs: Vec<Node<'a, 'a>>,
}

pub struct Input<'a> {
    /// A block's `variable`, or else the item itself.
    pub pin: Node<'a, 'a>,
    /// Several are joined by OR.
    pub wires: Vec<Wire>,
    /// An expression at the pin instead of a wire.
    pub expression: Option<Node<'a, 'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Wire {
    pub item: usize,
    /// Which of a block's outputs.
    pub output: usize,
}

pub struct Sheet<'a> {
    pub node: Node<'a, 'a>,
    pub items: Vec<Item<'a>>,
}

pub fn pin_name<'a>(pin: Node<'a, 'a>) -> &'a str {
    pin.value("formalParameter").unwrap_or_default()
}

pub fn is_pin(pin: Node, name: &str) -> bool {
    pin_name(pin).eq_ignore_ascii_case(name)
}

fn number(element: Node, attribute: &str) -> i64 {
    let number = element.value(attribute).and_then(|number| number.parse::<f64>().ok());
    i64::from(number.unwrap_or(0.0) as i32)
}

fn point(element: Option<Node>) -> (i64, i64) {
    element.map_or((0, 0), |point| (number(point, "x"), number(point, "y")))
}

impl Input<'_> {
    pub fn is_wired(&self) -> bool {
        !self.wires.is_empty() || self.expression.is_some()
    }
}

impl<'a> Item<'a> {
    fn read(node: Node<'a, 'a>, context: &mut Context<'a>) -> Option<Self> {
        let is_wired = || node.descendants().any(|inner| inner.is("connection"));
        let kind = match node.tag() {
            "block" => Kind::Block,
            "inVariable" => Kind::Read,
            "outVariable" => Kind::Write,
            "inOutVariable" => Kind::ReadWrite,
            "connector" => Kind::Connector,
            "continuation" => Kind::Continuation,
            "leftPowerRail" => Kind::Rail,
            "contact" => Kind::Contact,
            "coil" => Kind::Coil,
            "label" => Kind::Label,
            "jump" => Kind::Jump,
            "return" => Kind::Return,
            "comment" | "rightPowerRail" => Kind::Inert,
            "vendorElement" if !is_wired() => Kind::Inert,
            _ => return context.error(codes::UNSUPPORTED_ELEMENT, node, "is not supported in a diagram"),
        };
        if node.descendants().filter(|inner| inner.is("variable")).nth(MAX_PINS).is_some() {
            return context.error(codes::XML_LIMIT, node, &format!("has more than {MAX_PINS} pins"));
        }
        let id = context.required(node, "localId")?;
        let id = context.checked(id.parse::<u64>().is_ok(), id, node, "a number")?.parse().ok()?;
        let (x, y) = point(node.child("position"));
        let order = node.value("executionOrderId").and_then(|order| order.parse().ok()).filter(|&order| order > 0);
        let outputs =
            node.listed("outputVariables", "variable").chain(node.listed("inOutVariables", "variable")).collect();
        Some(Self { node, kind, id, x, y, height: number(node, "height"), order, inputs: Vec::new(), outputs })
    }

    pub fn sources(&self) -> impl Iterator<Item = usize> {
        self.inputs.iter().flat_map(|input| &input.wires).map(|wire| wire.item)
    }

    /// Whether it does something, and so has a place in the order.
    pub fn acts(&self) -> bool {
        matches!(
            self.kind,
            Kind::Block | Kind::Write | Kind::ReadWrite | Kind::Coil | Kind::Label | Kind::Jump | Kind::Return
        )
    }

    /// The output that a connection names, or else ends at.
    fn output_for(&self, connection: Node) -> Option<usize> {
        if self.kind != Kind::Block {
            return (!matches!(
                self.kind,
                Kind::Write | Kind::Connector | Kind::Label | Kind::Jump | Kind::Return | Kind::Inert
            ))
            .then_some(0);
        }
        if let Some(name) = connection.value("formalParameter") {
            return self.outputs.iter().position(|&pin| is_pin(pin, name));
        }
        let end = connection.all("position").last().map(|end| point(Some(end)));
        let is_at_end = |pin: &Node| {
            let (x, y) = point(pin.child("connectionPointOut").and_then(|it| it.child("relPosition")));
            end == Some((self.x + x, self.y + y))
        };
        let mut results = (0..self.outputs.len()).filter(|&index| !is_pin(self.outputs[index], "ENO"));
        let only = results.next().filter(|_| results.next().is_none());
        self.outputs.iter().position(is_at_end).or(only)
    }
}

impl<'a> Sheet<'a> {
    pub fn read(node: Node<'a, 'a>, context: &mut Context<'a>) -> Option<Self> {
        let elements = || node.elements().filter(|element| !element.is("addData") && !element.is("documentation"));
        if elements().nth(MAX_ELEMENTS).is_some() {
            return context.error(codes::XML_LIMIT, node, &format!("has more than {MAX_ELEMENTS} elements"));
        }
        if node.descendants().filter(|inner| inner.is("connection")).nth(MAX_WIRES).is_some() {
            return context.error(codes::XML_LIMIT, node, &format!("has more than {MAX_WIRES} wires"));
        }
        let items: Vec<_> = elements().map(|element| Item::read(element, context)).collect();
        let mut sheet = Self { node, items: items.into_iter().collect::<Option<_>>()? };
        let (mut by_id, mut connectors) = (HashMap::new(), HashMap::new());
        for (index, item) in sheet.items.iter().enumerate().filter(|(_, item)| item.kind != Kind::Inert) {
            if by_id.insert(item.id, index).is_some() {
                return context.error(codes::BROKEN_WIRE, item.node, "has the same `localId` as another element");
            }
            if item.kind == Kind::Connector
                && connectors.insert(Name::from(context.required(item.node, "name")?), index).is_some()
            {
                return context.error(codes::BROKEN_WIRE, item.node, "has the same name as another connector");
            }
        }
        let inputs: Vec<_> = sheet.items.iter().map(|item| sheet.inputs(item, &by_id, &connectors, context)).collect();
        for (item, inputs) in sheet.items.iter_mut().zip(inputs) {
            item.inputs = inputs?;
        }
        Some(sheet)
    }

    fn inputs(
        &self,
        item: &Item<'a>,
        by_id: &HashMap<u64, usize>,
        connectors: &HashMap<Name, usize>,
        context: &mut Context<'a>,
    ) -> Option<Vec<Input<'a>>> {
        let node = item.node;
        let pins = match item.kind {
            Kind::Block => {
                node.listed("inputVariables", "variable").chain(node.listed("inOutVariables", "variable")).collect()
            }
            Kind::Read | Kind::Rail | Kind::Label | Kind::Inert => Vec::new(),
            Kind::Continuation => {
                let Some(&item) = connectors.get(&context.required(node, "name")?.into()) else {
                    return context.error(codes::BROKEN_WIRE, node, "has no connector of that name");
                };
                return Some(vec![Input { pin: node, wires: vec![Wire { item, output: 0 }], expression: None }]);
            }
            _ => vec![node],
        };
        let input = |pin: Node<'a, 'a>| {
            let wires = pin.listed("connectionPointIn", "connection").map(|connection| {
                let id = context.required(connection, "refLocalId")?;
                let Some(&item) = id.parse().ok().and_then(|id| by_id.get(&id)) else {
                    return context.error(
                        codes::BROKEN_WIRE,
                        node,
                        &format!("is wired to localId {id}, which is not there"),
                    );
                };
                match self.items[item].output_for(connection) {
                    Some(output) => Some(Wire { item, output }),
                    None => context.error(
                        codes::BROKEN_WIRE,
                        node,
                        &format!("is wired to an output that localId {id} does not have"),
                    ),
                }
            });
            let wires = wires.collect::<Option<_>>()?;
            Some(Input { pin, wires, expression: pin.listed("connectionPointIn", "expression").next() })
        };
        pins.into_iter().map(input).collect()
    }
}
