//! Which wires are drawn, which nodes they hold together, and the column of each node.

use std::collections::BTreeMap;

use crate::graph::{Graph, Node, Shape};

/// A statement that would stand further right than this starts again at the left, and reads the blocks before it
/// by name, as a long diagram goes on over connectors.
const LAST_COLUMN: usize = 8;
/// Likewise after this many statements, which also bounds the work of laying out one part.
const MOST_STATEMENTS: usize = 100;

/// Nodes that wires hold together, in order, each with its column.
pub(crate) type Part = Vec<(usize, usize)>;

/// Takes out the wires that are better shown by name, and gives the connected parts in the order of their first nodes.
pub(crate) fn parts(graph: &mut Graph) -> Vec<Part> {
    cut_long_wires(&mut graph.nodes);
    let nodes = &graph.nodes;
    // Each says that the second node is at least so many columns to the right of the first.
    let mut constraints: Vec<(usize, usize, usize)> = Vec::new();
    for (number, node) in nodes.iter().enumerate() {
        for input in &node.inputs {
            let Some(wire) = input.wire.filter(|wire| wire.node != number) else { continue };
            constraints.push(if input.is_feedback() { (number, wire.node, 0) } else { (wire.node, number, 1) });
        }
    }

    let mut columns = vec![0; nodes.len()];
    constraints.sort_by_key(|&(_, later, _)| later);
    constraints.iter().for_each(|&(earlier, later, gap)| columns[later] = columns[later].max(columns[earlier] + gap));
    // Draw each node up to those that it feeds, where that shortens more wires than it lengthens.
    constraints.sort_by_key(|&(earlier, ..)| std::cmp::Reverse(earlier));
    for group in constraints.chunk_by(|a, b| a.0 == b.0) {
        let (node, feeds) = (group[0].0, group.iter().filter(|&&(.., gap)| gap > 0).count());
        let fed = nodes[node].inputs.iter().filter(|input| input.wire.is_some() && !input.is_feedback()).count();
        if feeds > 0 && feeds >= fed {
            columns[node] = group.iter().map(|&(_, later, gap)| columns[later] - gap).min().unwrap_or(0);
        }
    }

    let mut leaders: Vec<usize> = (0..nodes.len()).collect();
    for &(earlier, later, _) in &constraints {
        let (a, b) = (leader(&mut leaders, earlier), leader(&mut leaders, later));
        leaders[a.max(b)] = a.min(b);
    }
    let mut parts: BTreeMap<usize, Part> = BTreeMap::new();
    (0..nodes.len()).for_each(|node| parts.entry(leader(&mut leaders, node)).or_default().push((node, columns[node])));
    parts.into_values().map(without_empty_columns).collect()
}

fn leader(leaders: &mut [usize], mut node: usize) -> usize {
    while leaders[node] != node {
        leaders[node] = leaders[leaders[node]];
        node = leaders[node];
    }
    node
}

fn without_empty_columns(part: Part) -> Part {
    let mut used: Vec<usize> = part.iter().map(|&(_, column)| column).collect();
    used.sort_unstable();
    used.dedup();
    part.into_iter().map(|(node, column)| (node, used.partition_point(|&other| other < column))).collect()
}

/// Divides the statements into bands, and keeps only the wires within one.
fn cut_long_wires(nodes: &mut [Node]) {
    let (mut bands, mut columns) = (Vec::<usize>::new(), Vec::<usize>::new());
    let (mut band, mut band_start, mut network) = (0, 0, 0);
    for statement in nodes.chunk_by(|a, b| a.statement == b.statement) {
        let (first, head) = (bands.len(), &statement[0]);
        // What follows a jump may not run, and so must stand under it.
        let follows_jump = first > 0 && matches!(nodes[first - 1].shape, Shape::Command { leaves: true, .. });
        let mut starts_band = follows_jump || head.network != network || head.statement - band_start > MOST_STATEMENTS;
        loop {
            if starts_band {
                (band, band_start, network) = (band + 1, head.statement, head.network);
            }
            for node in statement {
                let sources = node.inputs.iter().filter(|input| !input.is_feedback()).filter_map(|input| input.wire);
                let column = sources.filter(|wire| bands[wire.node] == band).map(|wire| columns[wire.node] + 1).max();
                bands.push(band);
                columns.push(column.unwrap_or(0));
            }
            // A variable or a jump at the end of a wire is small, and stays with its block.
            let overflows =
                statement.iter().zip(&columns[first..]).any(|(node, &at)| at > LAST_COLUMN && !node.outputs.is_empty());
            if starts_band || !overflows {
                break;
            }
            bands.truncate(first);
            columns.truncate(first);
            starts_band = true;
        }
    }
    for (node, band) in nodes.iter_mut().zip(&bands) {
        node.inputs.iter_mut().for_each(|input| input.wire = input.wire.filter(|wire| bands[wire.node] == *band));
    }
}
