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
        } else if open.is_some() && !Stmt::always_complete(std::slice::from_ref(&statement)) {
            open = None;
        }
        rebuilt.push(statement);
    }
    *body = rebuilt;
}
