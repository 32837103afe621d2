//! Keeps the variables that a loop uses in locals while it runs, where nothing else in it can touch them.

use indexmap::IndexMap;
use takt_ir::{Cell, Expr, Function, Label, Local, Place, Stmt, Target, Unary};

use crate::footprint::{Access, Region, Surroundings};
use crate::size;

/// More would only be spilled.
const MOST_VARIABLES: usize = 12;
/// In a larger loop around other loops, registers are better left to those.
const LARGEST_OUTER_LOOP: usize = 100;

struct Promoted {
    cell: Cell,
    place: Place,
    local: Local,
    written: bool,
}

pub fn loop_variables(function: &mut Function, around: &Surroundings) -> bool {
    let mut body = std::mem::take(&mut function.body);
    let changed = in_body(&mut body, function, around);
    function.body = body;
    changed
}

fn in_body(body: &mut Vec<Stmt>, function: &mut Function, around: &Surroundings) -> bool {
    let (mut rebuilt, mut changed) = (Vec::with_capacity(body.len()), false);
    for mut statement in body.drain(..) {
        let promoted = if is_loop(&statement) { choose(&statement, function, around) } else { Vec::new() };
        if !promoted.is_empty() {
            changed = true;
            let load = |p: &Promoted| Stmt::Assign(Target::Local(p.local), Expr::load(p.cell, p.place.clone()));
            rebuilt.extend(promoted.iter().map(load));
            redirect(&mut statement, &promoted);
            statement.bodies_mut(&mut |inner| store_before_leaving(inner, &promoted, &mut Vec::new()));
        }
        statement.bodies_mut(&mut |inner| changed |= in_body(inner, function, around));
        rebuilt.push(statement);
        rebuilt.extend(stores(&promoted));
    }
    *body = rebuilt;
    changed
}

fn is_loop(statement: &Stmt) -> bool {
    matches!(statement, Stmt::For(_) | Stmt::While { .. })
}

fn choose(statement: &Stmt, function: &mut Function, around: &Surroundings) -> Vec<Promoted> {
    let whole = std::slice::from_ref(statement);
    let mut uses: IndexMap<(Region, Option<Cell>), (usize, bool)> = IndexMap::new();
    around.accesses(whole, &mut |Access { region, writes, cell }| {
        let (count, written) = uses.entry((region, cell)).or_default();
        *count += 1;
        *written |= writes;
    });
    let counter = match statement {
        Stmt::For(counted) => match &counted.counter {
            Target::Memory(cell, place) => Some(Region::of(place, cell.size())),
            Target::Local(_) => None,
        },
        _ => None,
    };
    let mut loops = 0;
    Stmt::visit_all(whole, &mut |inner| loops += usize::from(is_loop(inner)));
    let only_counter = loops > 1 && size::of_body(whole) > LARGEST_OUTER_LOOP;
    let mut candidates: Vec<(Region, Cell, usize, bool)> = (uses.iter())
        .filter_map(|(&(region, cell), &(count, written))| Some((region, cell?, count, written)))
        .filter(|&(region, ..)| !only_counter || Some(region) == counter)
        .collect();
    candidates.sort_by_key(|&(region, _, count, written)| std::cmp::Reverse((Some(region) == counter, written, count)));
    candidates.truncate(4 * MOST_VARIABLES);
    let undisturbed = |&(region, cell, _, written): &(Region, Cell, usize, bool)| {
        let mut others = uses.iter().filter(|(key, _)| **key != (region, Some(cell)));
        others.all(|((other, _), &(_, other_writes))| !((written || other_writes) && around.overlap(&region, other)))
    };
    let chosen = candidates.into_iter().filter(undisturbed).take(MOST_VARIABLES);
    let promote = |(region, cell, _, written): (Region, Cell, usize, bool)| Promoted {
        cell,
        place: region.place(),
        local: function.add_local(cell.ty()),
        written,
    };
    chosen.map(promote).collect()
}

fn stores(promoted: &[Promoted]) -> impl Iterator<Item = Stmt> {
    promoted.iter().filter(|p| p.written).map(|p| Stmt::Assign(Target::Memory(p.cell, p.place.clone()), p.local.into()))
}

fn redirect(statement: &mut Stmt, promoted: &[Promoted]) {
    fn local_for(cell: Cell, place: &Place, promoted: &[Promoted]) -> Option<Local> {
        promoted.iter().find(|p| p.cell == cell && p.place == *place).map(|p| p.local)
    }
    fn redirect_loads(expression: &mut Expr, promoted: &[Promoted]) {
        if let Expr::Load(cell, place) = expression
            && let Some(local) = local_for(*cell, place, promoted)
        {
            *expression = local.into();
        }
        expression.operands_mut(&mut |operand| redirect_loads(operand, promoted));
    }
    Stmt::visit_all_mut(std::slice::from_mut(statement), &mut |inner| {
        inner.operands_mut(&mut |operand| redirect_loads(operand, promoted));
        let (target, value) = match inner {
            Stmt::Assign(target, value) => (target, Some(value)),
            Stmt::For(counted) => (&mut counted.counter, None),
            _ => return,
        };
        if let Target::Memory(cell, place) = target
            && let Some(local) = local_for(*cell, place, promoted)
        {
            if let Some(value) = value.filter(|_| cell.narrow_bounds().is_some()) {
                *value = std::mem::replace(value, Expr::i32(0)).unary(Unary::Wrap(*cell));
            }
            *target = Target::Local(local);
        }
    });
}

/// Puts the stores before each break that leaves the loop. `inside` holds the labels that do not.
fn store_before_leaving(body: &mut Vec<Stmt>, promoted: &[Promoted], inside: &mut Vec<Label>) {
    for mut statement in std::mem::take(body) {
        let depth = inside.len();
        match &statement {
            Stmt::Break(label) if !inside.contains(label) => body.extend(stores(promoted)),
            Stmt::Block(label, _) => inside.push(*label),
            _ => {}
        }
        statement.bodies_mut(&mut |inner| store_before_leaving(inner, promoted, inside));
        inside.truncate(depth);
        body.push(statement);
    }
}
