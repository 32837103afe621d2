//! Where the boxes and wires go. Boxes stand in columns, on a grid of rows one pin apart. A wire runs along a row of
//! its own through any column that it passes, and turns only in the channels between columns: so it crosses no box.

mod channel;
mod columns;
mod rows;

use std::collections::BTreeMap;

use crate::graph::{Graph, Pin};
use crate::shapes::Size;
pub(crate) use channel::{Channel, Stroke};
use channel::{Net, Terminal};
pub(crate) use columns::{Part, parts};
use rows::{Item, Link};

/// The place of everything in one connected part of a network.
pub(crate) struct Layout {
    pub columns: Vec<Column>,
    /// One more than the columns: the first is to the left of them all.
    pub channels: Vec<Channel>,
    pub rows: i32,
}

#[derive(Default)]
pub(crate) struct Column {
    /// Each node, and the row of its top.
    pub nodes: Vec<(usize, i32)>,
    /// The wires that run right through it.
    pub passing: Vec<Run>,
    /// The wires that start at its outputs.
    pub leaving: Vec<Run>,
}

/// A stretch of wire along a row.
pub(crate) struct Run {
    pub net: Pin,
    pub row: i32,
    pub feedback: bool,
}

/// A feedback wire, which returns under the boxes.
#[derive(Default)]
struct Return {
    /// The item and the row within it of each input that it feeds.
    targets: Vec<(usize, i32)>,
}

/// `sizes` has an entry for each node of the graph.
pub(crate) fn arrange(graph: &Graph, part: &Part, sizes: &[Size]) -> Layout {
    let item_of = |node| part.binary_search_by_key(&node, |&(node, _)| node).expect("a wire stays within its part");
    let output_of = |net: Pin| (item_of(net.node), sizes[net.node].first_pin + net.output as i32);
    let mut items: Vec<Item> =
        part.iter().map(|&(node, column)| Item::new(column, sizes[node].rows, sizes[node].is_thin)).collect();
    let mut links = Vec::new();
    let mut passes: BTreeMap<(Pin, usize), usize> = BTreeMap::new();
    let mut returns: BTreeMap<Pin, Return> = BTreeMap::new();
    for (item, &(node, column)) in part.iter().enumerate() {
        for (row, input) in (sizes[node].first_pin..).zip(&graph.nodes[node].inputs) {
            let Some(net) = input.wire else { continue };
            if input.is_feedback() {
                returns.entry(net).or_default().targets.push((item, row));
                continue;
            }
            let mut from = output_of(net);
            for passed in items[from.0].column + 1..column {
                let pass = *passes.entry((net, passed)).or_insert_with(|| {
                    links.push(Link { net, from, to: (items.len(), 0) });
                    items.push(Item::new(passed, 1, true));
                    items.len() - 1
                });
                from = (pass, 0);
            }
            links.push(Link { net, from, to: (item, row) });
        }
    }
    rows::assign(&mut items, &links);

    let count = items.iter().map(|item| item.column + 1).max().unwrap_or(0);
    let mut columns: Vec<Column> = (0..count).map(|_| Column::default()).collect();
    let mut bottoms = vec![0; count];
    items.iter().for_each(|item| bottoms[item.column] = bottoms[item.column].max(item.top + item.rows));
    part.iter().zip(&items).for_each(|(&(node, column), item)| columns[column].nodes.push((node, item.top)));
    for (&(net, column), &item) in &passes {
        columns[column].passing.push(Run { net, row: items[item].top, feedback: false });
    }

    // A net that returns to a column is kept apart from one that arrives there in this scan.
    let mut nets: Vec<BTreeMap<(Pin, bool), Net>> = (0..=count).map(|_| BTreeMap::new()).collect();
    let row_of = |(item, row): (usize, i32)| items[item].top + row;
    for link in &links {
        let net = nets[items[link.to.0].column].entry((link.net, false)).or_default();
        net.add(Terminal::left(row_of(link.from), false));
        net.add(Terminal::right(row_of(link.to), false));
    }
    let mut returns: Vec<_> = returns.into_iter().collect();
    let first_column = |back: &Return| back.targets.iter().map(|&(item, _)| items[item].column).min().unwrap_or(0);
    // Short loops go inside long ones.
    returns.sort_by_key(|(net, back)| items[item_of(net.node)].column - first_column(back));
    for (net, back) in returns {
        let (first, last) = (first_column(&back), items[item_of(net.node)].column);
        let lane = bottoms[first..=last].iter().copied().max().unwrap_or(0);
        bottoms[first..=last].fill(lane + 1);
        let turn = nets[last + 1].entry((net, false)).or_default();
        turn.add(Terminal::left(row_of(output_of(net)), true));
        turn.add(Terminal::left(lane, true));
        for column in first..=last {
            columns[column].passing.push(Run { net, row: lane, feedback: true });
            let along = nets[column].entry((net, true)).or_default();
            along.add(Terminal::right(lane, true));
            if column > first {
                along.add(Terminal::left(lane, true));
            }
        }
        for target in back.targets {
            nets[items[target.0].column].entry((net, true)).or_default().add(Terminal::right(row_of(target), true));
        }
    }
    for (column, nets) in columns.iter_mut().zip(&nets[1..]) {
        let starts_here =
            |&&(net, returning): &&(Pin, bool)| !returning && column.nodes.iter().any(|&(node, _)| node == net.node);
        let leaving = nets.keys().filter(starts_here).map(|&(net, _)| Run {
            net,
            row: row_of(output_of(net)),
            feedback: links.iter().all(|link| link.net != net),
        });
        column.leaving = leaving.collect();
    }
    let channels =
        nets.into_iter().map(|nets| Channel::route(nets.into_iter().map(|((pin, _), net)| (pin, net)))).collect();
    Layout { columns, channels, rows: bottoms.into_iter().max().unwrap_or(0) }
}
