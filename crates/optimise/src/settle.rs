//! Prepares a place for being used many times where the program used it once.

use takt_base::FaultKind;
use takt_ir::{Expr, Function, Place, Stmt, Target, Type};

/// Evaluates and checks the indices in `out`, and gives a place that only reads the results.
pub fn settle(mut place: Place, function: &mut Function, out: &mut Vec<Stmt>) -> Place {
    for index in &mut place.indices {
        let held = function.add_local(Type::I32);
        let mut value = std::mem::replace(&mut index.value, held.into());
        if let Some(site) = index.check.take() {
            let (low, high) = (index.low.into(), index.high().into());
            value = Expr::Checked { value: Box::new(value), low, high, kind: FaultKind::IndexOutOfBounds, site };
        }
        out.push(Stmt::Assign(Target::Local(held), value));
    }
    place
}
