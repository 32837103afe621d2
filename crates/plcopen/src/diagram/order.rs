//! The order in which a diagram's items are taken up. Each of them first runs whatever it is wired to.
//!
//! Items with an `executionOrderId` come first. Then, as in Beremiz, come the variables and coils that are written,
//! row by row, and last the blocks that lead to none. Where there are jumps, that is done one network at a time.

use std::collections::HashSet;

use super::sheet::{Item, Kind, Sheet};

/// Items this close in height are in one row, which is read from the left.
const ROW_HEIGHT: i64 = 10;

pub struct Order {
    /// Every item that acts.
    pub sequence: Vec<usize>,
    /// For each item, the first item of the network that it is wired into.
    pub network: Vec<usize>,
    /// The wires at which loops are cut, each as a variable and an item that reads it before it is written.
    pub cuts: HashSet<(usize, usize)>,
    /// For each item, the items that it is wired to on its right.
    pub readers: Vec<Vec<usize>>,
}

/// Every item that can be reached from `start`, which is itself one of them.
pub fn reach<I: IntoIterator<Item = usize>>(start: usize, seen: &mut [bool], next: impl Fn(usize) -> I) -> Vec<usize> {
    let mut found = vec![start];
    seen[start] = true;
    let mut done = 0;
    while let Some(&item) = found.get(done) {
        found.extend(next(item).into_iter().filter(|&other| !std::mem::replace(&mut seen[other], true)));
        done += 1;
    }
    found
}

impl Order {
    pub fn of(sheet: &Sheet) -> Self {
        let items = &sheet.items;
        let mut readers = vec![Vec::new(); items.len()];
        items
            .iter()
            .enumerate()
            .for_each(|(reader, item)| item.sources().for_each(|source| readers[source].push(reader)));

        let (mut network, mut seen) = (vec![0; items.len()], vec![false; items.len()]);
        // One power rail feeds many rungs without joining them.
        let neighbours = |item: usize| {
            let all = items[item].sources().chain(readers[item].iter().copied());
            all.filter(move |&other| items[other].kind != Kind::Rail && items[item].kind != Kind::Rail)
        };
        for first in 0..items.len() {
            if !seen[first] {
                reach(first, &mut seen, neighbours).into_iter().for_each(|member| network[member] = first);
            }
        }

        let mut cuts = HashSet::new();
        for variable in (0..items.len()).filter(|&item| items[item].kind == Kind::ReadWrite) {
            let mut is_upstream = vec![false; items.len()];
            reach(variable, &mut is_upstream, |item| items[item].sources());
            cuts.extend(
                readers[variable].iter().filter(|&&reader| is_upstream[reader]).map(|&reader| (variable, reader)),
            );
        }
        Self { sequence: sequence(items, &network), network, cuts, readers }
    }
}

/// What is known of one network.
#[derive(Clone, Copy)]
struct Extent {
    top: i64,
    bottom: i64,
    /// The least and greatest `executionOrderId`.
    orders: Option<(u64, u64)>,
}

fn sequence(items: &[Item], network: &[usize]) -> Vec<usize> {
    let mut acting: Vec<usize> = (0..items.len()).filter(|&item| items[item].acts()).collect();
    // Tools whose editors lay diagrams out by themselves write no positions, and list the networks in order.
    let has_layout = items.iter().any(|item| (item.x, item.y) != (0, 0));
    let top = |item: usize| if has_layout { items[item].y } else { item as i64 * ROW_HEIGHT };
    let by_network =
        !has_layout || items.iter().any(|item| matches!(item.kind, Kind::Label | Kind::Jump | Kind::Return));

    let mut extents = vec![Extent { top: i64::MAX, bottom: i64::MIN, orders: None }; items.len()];
    for (index, item) in items.iter().enumerate() {
        let extent = &mut extents[network[index]];
        (extent.top, extent.bottom) = (extent.top.min(top(index)), extent.bottom.max(top(index) + item.height.max(1)));
        if let Some(order) = item.order.filter(|_| item.acts()) {
            extent.orders =
                Some(extent.orders.map_or((order, order), |(least, most)| (least.min(order), most.max(order))));
        }
    }
    // A label belongs to the first network that reaches below it.
    let labelled = |label: usize| {
        let others = acting.iter().filter(|&&item| items[item].kind != Kind::Label).map(|&item| network[item]);
        others.filter(|&first| extents[first].bottom > top(label)).min_by_key(|&first| (extents[first].top, first))
    };
    let owners: Vec<_> = (0..items.len())
        .map(|item| if items[item].kind == Kind::Label { labelled(item) } else { Some(network[item]) })
        .collect();

    let class = |item: usize| match items[item].kind {
        Kind::Label => 0,
        _ if items[item].order.is_some() => 1,
        Kind::Block => 3,
        Kind::Jump | Kind::Return => 4,
        _ => 2,
    };
    acting.sort_by_key(|&item| (class(item), top(item)));
    let mut rows = vec![0; items.len()];
    let mut row = None;
    for &item in &acting {
        let is_same = |&(kind, y): &(i32, i64)| kind == class(item) && top(item) - y < ROW_HEIGHT;
        rows[item] = row.insert(row.filter(is_same).unwrap_or((class(item), top(item)))).1;
    }
    acting.sort_by_key(|&item| {
        let owner = owners[item].filter(|_| by_network);
        let inherited = owner
            .and_then(|first| extents[first].orders)
            .map(|(least, most)| if class(item) == 0 { least } else { most });
        let rank = owner.map_or((i64::MAX, 0), |first| (extents[first].top, first));
        (items[item].order.or(inherited).unwrap_or(u64::MAX), rank, class(item), rows[item], items[item].x, item)
    });
    acting
}
