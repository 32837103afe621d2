//! Adds up the ticks of an unrolled loop wherever nothing between them can fault or leave.

use takt_ir::Stmt;

pub fn merge(body: &mut Vec<Stmt>) {
    let mut rebuilt: Vec<Stmt> = Vec::with_capacity(body.len());
    let mut open = None;
    for mut statement in body.drain(..) {
        statement.bodies_mut(&mut merge);
        if let Stmt::Tick(count, site) = statement {
            if let Some(Stmt::Tick(total, first_site)) = open.and_then(|at: usize| rebuilt.get_mut(at))
                && *first_site == site
            {
                *total += count;
                continue;
            }
            open = Some(rebuilt.len());
        } else if open.is_some() && !always_ends(&statement) {
            open = None;
        }
        rebuilt.push(statement);
    }
    *body = rebuilt;
}

fn always_ends(statement: &Stmt) -> bool {
    let mut ends = true;
    Stmt::visit_all(std::slice::from_ref(statement), &mut |inner| {
        ends &= matches!(inner, Stmt::Assign(..) | Stmt::If { .. } | Stmt::Copy { .. } | Stmt::Fill { .. });
        inner.parts(&mut |part| {
            ends &= match part {
                takt_ir::Part::Value(value) => !value.can_fault(),
                takt_ir::Part::Place(place) => !place.can_fault(),
            };
        });
    });
    ends
}
