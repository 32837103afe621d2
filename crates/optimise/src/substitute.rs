//! Moves a value that is computed once and used once, by the next statement, into that statement.

use takt_ir::{Expr, Function, Local, Slot, Stmt, Target};

use crate::size;

/// Keeps a long chain of statements from becoming one deep expression.
const LARGEST_VALUE: usize = 64;

pub fn single_uses(function: &mut Function) {
    let mut mentions = vec![0u32; function.locals.len()];
    Stmt::visit_all(&function.body, &mut |statement| {
        statement.assigned(&mut |local| mentions[local.index()] += 1);
        statement.operands(&mut |operand| {
            operand.visit_all(&mut |inner| {
                if let Expr::Local(local) = inner {
                    mentions[local.index()] += 1;
                }
            });
        });
    });
    for slot in function.parameters.iter().chain(&function.results) {
        if let Slot::Local(local) = slot {
            mentions[local.index()] = u32::MAX;
        }
    }
    in_body(&mut function.body, &mentions);
}

fn in_body(body: &mut Vec<Stmt>, mentions: &[u32]) {
    let mut rebuilt: Vec<Stmt> = Vec::with_capacity(body.len());
    for mut statement in body.drain(..) {
        statement.bodies_mut(&mut |inner| in_body(inner, mentions));
        // A loop evaluates its operands again and again.
        while !matches!(statement, Stmt::While { .. } | Stmt::For(_) | Stmt::Line(_))
            && let Some(previous) = rebuilt.iter().rposition(|earlier| !matches!(earlier, Stmt::Line(_)))
            && let Stmt::Assign(Target::Local(local), value) = &mut rebuilt[previous]
            && mentions[local.index()] == 2
            && move_into(&mut statement, *local, value)
        {
            rebuilt.remove(previous);
        }
        rebuilt.push(statement);
    }
    *body = rebuilt;
}

fn move_into(statement: &mut Stmt, local: Local, value: &mut Expr) -> bool {
    if size::of_expression(value) > LARGEST_VALUE {
        return false;
    }
    // Two faults must keep their order, and an unchecked index may count on the check in `value`.
    if value.can_fault() && !is_plain(statement) {
        return false;
    }
    let mut moved = false;
    statement.operands_mut(&mut |operand| moved = moved || replace(operand, local, value));
    moved
}

/// Whether a statement evaluates nothing that is checked, or that once was.
fn is_plain(statement: &Stmt) -> bool {
    let mut plain = true;
    statement.parts(&mut |part| {
        if let takt_ir::Part::Place(place) = part {
            plain &= place.is_fixed();
        }
    });
    statement.operands(&mut |operand| {
        operand.visit_all(&mut |inner| {
            plain &= match inner {
                Expr::Load(_, place) | Expr::Address(place) => place.is_fixed(),
                Expr::Binary(takt_ir::Binary::Divide { .. }, operands) => operands[1].constant().is_some(),
                _ => true,
            };
        });
        plain &= !operand.can_fault();
    });
    plain
}

fn replace(expression: &mut Expr, local: Local, value: &mut Expr) -> bool {
    if matches!(expression, Expr::Local(found) if *found == local) {
        std::mem::swap(expression, value);
        return true;
    }
    let mut replaced = false;
    expression.operands_mut(&mut |operand| replaced = replaced || replace(operand, local, value));
    replaced
}
