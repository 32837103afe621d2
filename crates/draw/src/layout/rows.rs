//! The order of things in each column, and their rows: few crossings, and as many straight wires as can be had.

use crate::graph::Pin;

/// A node, or a wire on its way through a column.
#[derive(Clone)]
pub(super) struct Item {
    pub column: usize,
    pub rows: i32,
    pub top: i32,
    /// Two thin items need no empty row between them.
    is_thin: bool,
}

/// A wire between neighbouring columns. Each end is an item and a row within it.
pub(super) struct Link {
    pub net: Pin,
    pub from: (usize, i32),
    pub to: (usize, i32),
}

impl Item {
    pub fn new(column: usize, rows: i32, is_thin: bool) -> Self {
        Self { column, rows, top: 0, is_thin }
    }
}

/// Which neighbours a sweep lines items up with.
#[derive(Clone, Copy, PartialEq)]
enum Towards {
    Sources,
    Targets,
    Both,
}

const ROUNDS: usize = 6;

/// Sets the `top` of each item. The highest is at 0.
pub(super) fn assign(items: &mut Vec<Item>, links: &[Link]) {
    let mut grid = Grid::new(items.clone(), links);
    let mut best = i64::MAX;
    for _ in 0..ROUNDS {
        for towards in [Towards::Targets, Towards::Sources] {
            grid.sweep(towards);
            // Polish a copy, so that the next sweep is free to try something else.
            let mut polished = grid.clone();
            for _ in 0..3 {
                let cost = polished.cost();
                if cost < best {
                    (best, *items) = (cost, polished.items.clone());
                }
                polished.sweep(Towards::Both);
            }
        }
    }
    let highest = items.iter().map(|item| item.top).min().unwrap_or(0);
    items.iter_mut().for_each(|item| item.top -= highest);
}

#[derive(Clone)]
struct Grid<'a> {
    items: Vec<Item>,
    links: &'a [Link],
    /// The items of each column, from the top.
    columns: Vec<Vec<usize>>,
    /// The links at each item.
    ends: Vec<Vec<&'a Link>>,
}

impl<'a> Grid<'a> {
    fn new(items: Vec<Item>, links: &'a [Link]) -> Self {
        let mut ends = vec![Vec::new(); items.len()];
        links.iter().for_each(|link| [link.from.0, link.to.0].into_iter().for_each(|item| ends[item].push(link)));
        let columns = vec![Vec::new(); items.iter().map(|item| item.column + 1).max().unwrap_or(0)];
        let mut grid = Self { items, links, columns, ends };
        // Going back from each result through its inputs in turn leaves no crossing in a tree.
        let mut seen = vec![false; grid.items.len()];
        let is_result = |item: &usize| grid.ends[*item].iter().all(|link| link.to.0 == *item);
        let mut pending: Vec<usize> = (0..seen.len()).rev().filter(is_result).collect();
        while let Some(item) = pending.pop() {
            if !std::mem::replace(&mut seen[item], true) {
                grid.columns[grid.items[item].column].push(item);
                pending.extend(grid.ends[item].iter().rev().filter(|link| link.to.0 == item).map(|link| link.from.0));
            }
        }
        (0..grid.columns.len()).for_each(|column| grid.place(column, |_, _| Vec::new()));
        grid
    }

    fn row(&self, (item, row): (usize, i32)) -> i32 {
        self.items[item].top + row
    }

    /// For each of an item's wires on that side, the row of its own end and that of the other.
    fn pulls(&self, item: usize, towards: Towards) -> Vec<(i32, i32)> {
        let on = |towards: Towards| {
            let pull = |link: &&Link| match link.to.0 == item {
                true => (towards != Towards::Targets).then(|| (link.to.1, self.row(link.from))),
                false => (towards != Towards::Sources).then(|| (link.from.1, self.row(link.to))),
            };
            self.ends[item].iter().filter_map(pull).collect::<Vec<_>>()
        };
        Some(on(towards)).filter(|pulls| !pulls.is_empty()).unwrap_or_else(|| on(Towards::Both))
    }

    fn sweep(&mut self, towards: Towards) {
        let count = self.columns.len();
        for step in 0..count {
            let column = if towards == Towards::Targets { count - 1 - step } else { step };
            // The first column of a sweep has no neighbours on that side, and is what the rest line up with.
            if step == 0 && towards != Towards::Both {
                continue;
            }
            if towards != Towards::Both {
                let centre = |item: usize| {
                    let pulls = self.pulls(item, towards);
                    let sum: i32 = pulls.iter().map(|(_, other)| other).sum();
                    (16 * sum).checked_div(pulls.len() as i32).unwrap_or(16 * self.items[item].top)
                };
                let mut order = self.columns[column].clone();
                order.sort_by_cached_key(|&item| centre(item));
                self.columns[column] = order;
            }
            self.place(column, |grid, item| grid.pulls(item, towards).iter().map(|(own, other)| other - own).collect());
        }
    }

    /// Moves a column's items, in their order, as near as can be to the tops that they want. Neighbours that would
    /// overlap move as one, to the median of their wishes, which keeps at least one wire straight.
    fn place(&mut self, column: usize, wanted: impl Fn(&Self, usize) -> Vec<i32>) {
        let order = &self.columns[column];
        let mut offsets = vec![0; order.len()];
        for (position, pair) in order.windows(2).enumerate() {
            let (above, below) = (&self.items[pair[0]], &self.items[pair[1]]);
            offsets[position + 1] = offsets[position] + above.rows + i32::from(!(above.is_thin && below.is_thin));
        }
        let median = |wishes: &[i32]| wishes[(wishes.len() - 1) / 2];
        let mut runs: Vec<(usize, Vec<i32>)> = Vec::new();
        for (position, &item) in order.iter().enumerate() {
            let mut wishes =
                Some(wanted(self, item)).filter(|wishes| !wishes.is_empty()).unwrap_or(vec![self.items[item].top]);
            wishes.iter_mut().for_each(|wish| *wish -= offsets[position]);
            wishes.sort_unstable();
            let mut start = position;
            while let Some((earlier, above)) = runs.pop_if(|(_, above)| median(above) > median(&wishes)) {
                start = earlier;
                wishes.extend(above);
                wishes.sort();
            }
            runs.push((start, wishes));
        }
        let mut end = order.len();
        for (start, wishes) in runs.into_iter().rev() {
            (start..end).for_each(|position| self.items[order[position]].top = median(&wishes) + offsets[position]);
            end = start;
        }
    }

    /// How untidy it looks.
    fn cost(&self) -> i64 {
        let mut wires: Vec<_> = self
            .links
            .iter()
            .map(|link| (self.items[link.from.0].column, self.row(link.from), self.row(link.to)))
            .collect();
        wires.sort_unstable();
        let mut cost = 0;
        for (number, &(column, from, to)) in wires.iter().enumerate() {
            let below = wires[number + 1..].iter().take_while(|other| other.0 == column);
            cost += 30 * below.filter(|other| other.1 > from && other.2 < to).count() as i64;
            cost += 8 * i64::from(from != to) + i64::from(from.abs_diff(to));
        }
        let (highest, lowest) =
            (self.items.iter().map(|item| item.top).min(), self.items.iter().map(|item| item.top + item.rows).max());
        cost + 2 * i64::from(lowest.unwrap_or(0) - highest.unwrap_or(0))
    }
}
