//! Which pins each block shows, and the wires from its outputs.

use std::collections::HashMap;

use takt_syntax::ast::Name;

use crate::blocks::Interface;
use crate::graph::{Graph, Input, LabelKind, Node, Output, Pin, Shape};
use crate::moment::Values;

/// A block with more pins than this shows only those in use.
const MOST_PINS: usize = 8;

pub(super) struct Instance {
    pub node: usize,
    /// A function that is called for its effects has none.
    pub name: Option<Name>,
    pub interface: Interface,
    /// The node of each `=>` argument's variable, and its pin.
    pub assigned: Vec<(usize, Name)>,
}

/// An input that reads `block.pin`.
pub(super) struct Reference {
    pub node: usize,
    pub input: usize,
    pub block: Name,
    pub pin: Name,
}

/// An input, as its node and its number, and the output that it reads.
type Use = (usize, usize, Name);

pub(super) fn finish(
    mut nodes: Vec<Node>,
    instances: &[Instance],
    references: &[Reference],
    values: Option<&Values>,
) -> Graph {
    let mut calls: HashMap<&Name, Vec<usize>> = HashMap::new();
    for (number, instance) in instances.iter().enumerate() {
        instance.name.iter().for_each(|name| calls.entry(name).or_default().push(number));
    }
    let assigned = |instance: &Instance| instance.assigned.iter().map(|(node, pin)| (*node, 0, pin.clone())).collect();
    let mut uses: Vec<Vec<Use>> = instances.iter().map(assigned).collect();
    for reference in references {
        let Some(calls) = calls.get(&reference.block) else { continue };
        // An instance may be called twice. What is read comes from the last call so far, or of the previous scan.
        let so_far = calls.partition_point(|&call| instances[call].node < reference.node);
        let call = calls[so_far.checked_sub(1).unwrap_or(calls.len() - 1)];
        let pin = instances[call].interface.pin(&reference.pin);
        if instances[call].interface.outputs.contains(&pin) || pin.is("ENO") {
            uses[call].push((reference.node, reference.input, pin));
        }
    }

    let mut hidden = Vec::new();
    for (instance, uses) in instances.iter().zip(&uses) {
        let outputs = instance.shown(&instance.interface.outputs, uses.iter().map(|(_, _, pin)| pin));
        for (node, input, pin) in uses {
            let output = outputs.iter().position(|shown| shown == pin).unwrap_or_default();
            let input = &mut nodes[*node].inputs[*input];
            input.wire = Some(Pin { node: instance.node, output });
            if let Some(label) = input.label.as_mut().filter(|_| *node <= instance.node) {
                label.kind = LabelKind::Feedback;
            }
        }
        hidden.push(instance.interface.outputs.iter().filter(|pin| !outputs.contains(pin)).count());
        let value = |pin: &Name| values?.variable(&format!("{}.{pin}", instance.name.as_ref()?));
        nodes[instance.node].outputs =
            outputs.iter().map(|pin| Output { name: pin.to_string(), value: value(pin) }).collect();
    }
    // Last, because the references count inputs in written order.
    for (instance, hidden_outputs) in instances.iter().zip(hidden) {
        instance.settle_inputs(&mut nodes[instance.node], hidden_outputs, values);
    }
    Graph { nodes }
}

impl Instance {
    /// The pins of one side in declared order, after any that are not declared, such as EN.
    fn shown<'a>(&self, declared: &'a [Name], used: impl Iterator<Item = &'a Name> + Clone) -> Vec<Name> {
        let is_small = self.interface.inputs.len() + self.interface.outputs.len() <= MOST_PINS;
        let mut shown: Vec<Name> = Vec::new();
        for pin in used.clone().filter(|pin| !declared.contains(pin)) {
            if !shown.contains(pin) {
                shown.push(pin.clone());
            }
        }
        shown.extend(declared.iter().filter(|pin| is_small || used.clone().any(|used| used == *pin)).cloned());
        shown
    }

    fn settle_inputs(&self, node: &mut Node, hidden_outputs: usize, values: Option<&Values>) {
        let declared = &self.interface.inputs;
        let used: Vec<Name> = node.inputs.iter().map(|input| Name::from(&*input.name)).collect();
        let shown = self.shown(declared, used.iter());
        let open = shown.iter().filter(|pin| !used.contains(pin));
        node.inputs.extend(open.map(|pin| Input { name: pin.to_string(), negated: false, label: None, wire: None }));
        for input in &mut node.inputs {
            if let Some(pin) = declared.iter().find(|pin| pin.is(&input.name)) {
                input.name = pin.to_string();
            }
            if let (Some(values), Some(block), Some(label)) = (values, &self.name, &mut input.label)
                && label.kind == LabelKind::Constant
            {
                label.value = values.if_tuned(&format!("{block}.{}", input.name));
            }
        }
        node.inputs.sort_by_key(|input| shown.iter().position(|pin| pin.is(&input.name)));

        let hidden = hidden_outputs + declared.iter().filter(|pin| !shown.contains(pin)).count();
        let more = (hidden > 0).then(|| format!("+{hidden} pin{}", if hidden == 1 { "" } else { "s" }));
        if let Shape::Block { footer, .. } = &mut node.shape {
            *footer = self.interface.auto.iter().cloned().chain(more).collect::<Vec<_>>().join(", ");
        }
    }
}
