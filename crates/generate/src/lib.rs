//! The optimiser's safety net: seeded, well-typed random programs, on which every engine must leave the same bits and
//! stop at the same faults, optimised or not. It sits above the whole compiler, and only tests depend on it.

mod compare;
mod dice;
mod expressions;
mod model;
mod statements;
mod units;

pub use compare::{Agreement, compare, lower};
pub use dice::Dice;
pub use units::program;

/// Writes one program and compares the engines on it. The error holds the difference and the source.
pub fn try_one(dice: &mut Dice) -> Result<Agreement, String> {
    let loop_budget = dice.pick(&[1_000_000, 5000, 5000, 300, 40]);
    let source = program(dice);
    compare(&source, loop_budget)
        .map_err(|difference| format!("{difference}\n(* loop budget {loop_budget} *)\n{source}"))
}
