//! Writes out short loops with constant bounds, so that each pass has a constant counter.

use takt_ir::{Expr, For, Function, Label, Local, Stmt, Target, Unary, Value};

use crate::rename::Rename;
use crate::size::{self, Allowance};

const LARGEST_RESULT: u64 = 200;
const MOST_TRIPS: u64 = 16;

pub fn short_loops(function: &mut Function, allowance: &mut Allowance) -> bool {
    in_body(&mut function.body, &mut function.labels, allowance)
}

fn in_body(body: &mut Vec<Stmt>, labels: &mut u32, allowance: &mut Allowance) -> bool {
    let (mut rebuilt, mut changed) = (Vec::with_capacity(body.len()), false);
    for mut statement in body.drain(..) {
        statement.bodies_mut(&mut |inner| changed |= in_body(inner, labels, allowance));
        if let Stmt::For(counted) = &statement
            && let Some(plan) = Plan::of(counted, allowance)
        {
            plan.write_out(counted, labels, &mut rebuilt);
            changed = true;
        } else {
            rebuilt.push(statement);
        }
    }
    *body = rebuilt;
    changed
}

struct Plan {
    counter: Local,
    start: i32,
    trips: u64,
}

impl Plan {
    fn of(counted: &For, allowance: &mut Allowance) -> Option<Self> {
        let Target::Local(counter) = counted.counter else { return None };
        let [start, end] = [counted.start.constant()?, counted.end.constant()?].map(|bound| bound.signed() as i32);
        let (trips, size) = (counted.trips(start, end), size::of_body(&counted.body) as u64);
        let mut nested = false;
        Stmt::visit_all(&counted.body, &mut |inner| nested |= matches!(inner, Stmt::For(_) | Stmt::While { .. }));
        let short = trips <= 1 || (trips <= MOST_TRIPS && trips * size <= LARGEST_RESULT && !nested);
        (short && !Stmt::assigns(&counted.body, counter) && allowance.spend((trips.saturating_sub(1) * size) as usize))
            .then_some(Self { counter, start, trips })
    }

    fn write_out(&self, counted: &For, labels: &mut u32, out: &mut Vec<Stmt>) {
        let set_counter = |trip: u64| {
            let value = Value::i32(self.start.wrapping_add(counted.step.wrapping_mul(trip as i32)));
            Stmt::Assign(Target::Local(self.counter), Expr::Const(Unary::Wrap(counted.cell).apply(value)))
        };
        let mut inner_labels = Vec::new();
        Stmt::visit_all(&counted.body, &mut |inner| {
            if let Stmt::Block(label, _) = inner {
                inner_labels.push(*label);
            }
        });
        for trip in 0..self.trips {
            if trip > 0 {
                out.push(Stmt::Tick(1, counted.site));
            }
            out.push(set_counter(trip));
            let mut pass = counted.body.clone();
            Relabel { old: &inner_labels, first_new: *labels }.body(&mut pass);
            *labels += inner_labels.len() as u32;
            out.append(&mut pass);
        }
        out.push(set_counter(self.trips));
    }
}

struct Relabel<'a> {
    old: &'a [Label],
    first_new: u32,
}

impl Rename for Relabel<'_> {
    fn label(&mut self, label: &mut Label) {
        if let Some(position) = self.old.iter().position(|old| old == label) {
            *label = Label(self.first_new + position as u32);
        }
    }
}
