//! The optimiser that both back ends share: small passes from IR to IR. It depends on the IR and the library.
//!
//! No pass changes a bit of the data that a scan leaves, nor which fault stops a scan, nor where.

mod dead;
mod footprint;
mod inline;
mod library;
mod liveness;
mod promote;
mod propagate;
mod prune;
mod rename;
mod scatter;
mod selects;
mod settle;
mod size;
mod split;
mod substitute;
mod ticks;
mod unroll;

use takt_ir::{Function, Program, Stmt};

use footprint::Surroundings;
use size::Allowance;

/// What the code is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// An image: few instructions, in few bytes.
    Compact,
    /// The JIT: values in registers and few branches, at some cost in size. Drops the marks of source lines.
    Native,
}

pub fn optimise(program: &mut Program, goal: Goal) {
    if goal == Goal::Native {
        program.functions.iter_mut().for_each(drop_lines);
        library::expand(program);
        split::long_functions(program);
    }
    let mut inliner = inline::Inliner::new(program, goal);
    let mut allowance = Allowance::new(program);
    callees_first(program, |function, around| {
        inliner.inline_calls(function, around, &mut allowance);
        tidy(function, around, goal);
        match goal {
            Goal::Compact => substitute::single_uses(function),
            Goal::Native => into_registers(function, around),
        }
        prune::unused_variables(function);
        inliner.note_finished(function);
    });
    prune::uncalled_functions(program);
    // Unrolling comes last, so that it does not make functions look too large to inline.
    if goal == Goal::Native {
        callees_first(program, |function, around| {
            if unroll::short_loops(function, &mut allowance) {
                tidy(function, around, goal);
                into_registers(function, around);
                ticks::merge(&mut function.body);
            }
        });
    }
    debug_assert_eq!(program.validate(), Ok(()));
}

fn callees_first(program: &mut Program, mut work: impl FnMut(&mut Function, &Surroundings)) {
    let (mut summaries, reach) = (Vec::with_capacity(program.functions.len()), program.reach());
    for (number, instances) in footprint::instance_addresses(program).into_iter().enumerate() {
        let (callees, rest) = program.functions.split_at_mut(number);
        let around = Surroundings { callees, summaries: &summaries, instances, reach };
        work(&mut rest[0], &around);
        let summary = around.summarise(&rest[0]);
        summaries.push(summary);
    }
}

fn tidy(function: &mut Function, around: &Surroundings, goal: Goal) {
    propagate::run(function, around, goal);
    dead::remove(function);
}

fn into_registers(function: &mut Function, around: &Surroundings) {
    if scatter::small_buffers(function) | promote::loop_variables(function, around) {
        tidy(function, around, Goal::Native);
    }
    // A second round takes the branches around those of the first.
    for _ in 0..2 {
        if !selects::from_branches(function) {
            break;
        }
        tidy(function, around, Goal::Native);
    }
}

fn drop_lines(function: &mut Function) {
    fn drop_in(body: &mut Vec<Stmt>) {
        body.retain(|statement| !matches!(statement, Stmt::Line(_)));
        body.iter_mut().for_each(|statement| statement.bodies_mut(&mut drop_in));
    }
    drop_in(&mut function.body);
}
