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
mod selects;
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
    let instances = footprint::instance_addresses(program);
    let mut inliner = inline::Inliner::new(program, goal);
    let mut allowance = Allowance::new(program);
    let mut summaries = Vec::with_capacity(program.functions.len());
    let reach = program.reach();
    for (number, instances) in instances.into_iter().enumerate() {
        let (callees, rest) = program.functions.split_at_mut(number);
        let function = &mut rest[0];
        let around = Surroundings { callees, summaries: &summaries, instances, reach };
        inliner.inline_calls(function, &around, &mut allowance);
        match goal {
            Goal::Compact => for_image(function, &around),
            Goal::Native => for_jit(function, &around, &mut allowance),
        }
        prune::unused_variables(function);
        inliner.note_finished(function);
        let summary = around.summarise(function);
        summaries.push(summary);
    }
    prune::uncalled_functions(program);
    debug_assert_eq!(program.validate(), Ok(()));
}

fn for_image(function: &mut Function, around: &Surroundings) {
    propagate::run(function, around, Goal::Compact);
    dead::remove(function);
    substitute::single_uses(function);
}

fn for_jit(function: &mut Function, around: &Surroundings, allowance: &mut Allowance) {
    let tidy = |function: &mut Function| {
        propagate::run(function, around, Goal::Native);
        dead::remove(function);
    };
    tidy(function);
    if promote::loop_variables(function, around) {
        tidy(function);
    }
    if selects::from_branches(function) | unroll::short_loops(function, allowance) {
        tidy(function);
        if selects::from_branches(function) {
            tidy(function);
        }
    }
    ticks::merge(&mut function.body);
}

fn drop_lines(function: &mut Function) {
    fn drop_in(body: &mut Vec<Stmt>) {
        body.retain(|statement| !matches!(statement, Stmt::Line(_)));
        body.iter_mut().for_each(|statement| statement.bodies_mut(&mut drop_in));
    }
    drop_in(&mut function.body);
}
