//! The statement that runs a block, and the names of its outputs.
//!
//! An instance keeps its declaration and is called, not placed, so that a constant on its pin is copied on every scan
//! and does not become a parameter. A function is placed, which gives its output a name and a type.

use roxmltree::Node;

use super::power::Signal;
use super::sheet::{Input, Item, Kind, Wire, is_pin, pin_name};
use super::write::Writer;
use crate::context::Expression;
use crate::xml::Element;

impl<'a> Writer<'a, '_> {
    fn name(&mut self, index: usize) -> Option<String> {
        if let Some(name) = self.names.get(&index) {
            return Some(name.clone());
        }
        let item = &self.items[index];
        let name = match item.node.value("instanceName") {
            Some(instance) => self.context.expression(instance, item.node)?.text,
            None => {
                let ty = self.context.path(item.node, "typeName")?;
                self.context.fresh_name(format!("{}_{}", ty.replace('.', "_").to_lowercase(), item.id))
            }
        };
        self.names.insert(index, name.clone());
        Some(name)
    }

    pub fn eno(&mut self, index: usize) -> Option<String> {
        if !self.enos.contains_key(&index) {
            let stem = self.name(index)?.replace(|letter: char| !letter.is_alphanumeric(), "_");
            let flag = self.flag(format!("{stem}_ran"));
            self.enos.insert(index, flag);
        }
        self.enos.get(&index).cloned()
    }

    pub fn block_output(&mut self, wire: Wire) -> Option<Signal> {
        let (index, item) = (wire.item, &self.items[wire.item]);
        let pin = item.outputs[wire.output];
        if let Some(through) = item.inputs.iter().position(|input| is_pin(input.pin, pin_name(pin))) {
            return self.input(index, through);
        }
        let value = if is_pin(pin, "ENO") {
            self.eno(index)?
        } else if self.is_result(item, pin) {
            format!("{}.OUT", self.name(index)?)
        } else {
            format!("{}.{}", self.name(index)?, self.context.name(pin, "formalParameter")?)
        };
        Some(self.shaped(Expression::tight(value).into(), pin, "", index))
    }

    /// Tools call a function's result `OUT`, `Out1`, by the function's name, or nothing.
    fn is_result(&self, item: &Item<'a>, pin: Node<'a, 'a>) -> bool {
        let first = item.outputs.iter().find(|&&output| !is_pin(output, "ENO"));
        let is_result = match item.node.value("typeName").and_then(|ty| self.context.declaration(ty)) {
            Some(function) => {
                let mut outputs = function.listed("interface", "outputVars").flat_map(|list| list.all("variable"));
                !outputs.any(|output| output.value("name").is_some_and(|name| is_pin(pin, name)))
            }
            None => first == Some(&pin),
        };
        is_result && item.node.value("instanceName").is_none()
    }

    pub fn call(&mut self, index: usize) -> Option<()> {
        let item = &self.items[index];
        let is_function = item.node.value("instanceName").is_none();
        if is_function
            && !item.inputs.is_empty()
            && !item.inputs.iter().any(Input::is_wired)
            && self.order.readers[index].is_empty()
        {
            return Some(());
        }
        let (name, ty) = (self.name(index)?, self.context.path(item.node, "typeName")?);
        let wired: Vec<usize> = (0..item.inputs.len()).filter(|&position| item.inputs[position].is_wired()).collect();
        let mut arguments = Vec::new();
        for &position in &wired {
            let pin = item.inputs[position].pin;
            let signal = self.input(index, position)?;
            let value = self.shaped(signal, pin, "", index).expression().text;
            arguments.push(format!("{} := {value}", self.argument_name(item, position)?));
        }
        let is_eno_read = self.order.readers[index].iter().any(|&reader| {
            let is_guarded =
                matches!(self.items[reader].kind, Kind::Write | Kind::ReadWrite) && self.is_enabled_by_wire(index);
            let mut wires = self.items[reader].inputs.iter().flat_map(|input| &input.wires);
            is_guarded || wires.any(|wire| wire.item == index && is_pin(item.outputs[wire.output], "ENO"))
        });
        if is_eno_read {
            arguments.push(format!("ENO => {}", self.eno(index)?));
        }
        let callee = if is_function { format!("{name} : {ty}") } else { name };
        self.statement(&format!("{callee}({});", arguments.join(", ")), item.node);
        Some(())
    }

    /// CODESYS numbers the pins of every standard function `In1`, `In2`..., where the standard has names.
    fn argument_name(&mut self, item: &Item<'a>, position: usize) -> Option<String> {
        let name = self.context.name(item.inputs[position].pin, "formalParameter")?;
        let ty = item.node.value("typeName").unwrap_or_default();
        let is_numbered = name.strip_prefix("In").is_some_and(|number| number.parse::<u32>().is_ok());
        if !is_numbered || item.node.value("instanceName").is_some() || self.context.declaration(ty).is_some() {
            return Some(name.into());
        }
        let is_data = |input: &&Input| !is_pin(input.pin, "EN");
        let (place, count) =
            (item.inputs[..position].iter().filter(is_data).count(), item.inputs.iter().filter(is_data).count());
        Some(match (ty.to_uppercase().as_str(), place) {
            ("SEL", 0) => "G".into(),
            ("MUX", 0) => "K".into(),
            ("SEL" | "MUX", _) => format!("IN{}", place - 1),
            ("LIMIT", 0..3) => ["MN", "IN", "MX"][place].into(),
            ("SHL" | "SHR" | "ROL" | "ROR", 0..2) => ["IN", "N"][place].into(),
            _ if count == 1 => "IN".into(),
            _ => format!("IN{}", place + 1),
        })
    }
}
