//! What each function can do, with all that it calls. A function pays only for what it needs.

use takt_ir::{Base, Expr, For, Function, Part, Place, Program, Slot, Stmt, Target};

#[derive(Clone, Copy, Default)]
pub struct Conduct {
    /// It returns a flag that says whether it faulted.
    pub faults: bool,
    /// It takes from the loop budget.
    pub ticks: bool,
    /// It is passed the address of the program's memory.
    pub uses_memory: bool,
}

pub fn study(program: &Program) -> Vec<Conduct> {
    let watchdog = most_passes(program) > u64::from(program.loop_budget);
    let mut known = Vec::with_capacity(program.functions.len());
    for function in &program.functions {
        known.push(conduct_of(function, &known, watchdog));
    }
    known
}

fn conduct_of(function: &Function, callees: &[Conduct], watchdog: bool) -> Conduct {
    let mut found = Conduct::default();
    let outside_instance = |place: &Place| place.base != Base::Instance;
    Stmt::visit_all(&function.body, &mut |statement| {
        match statement {
            Stmt::While { .. } | Stmt::For(_) | Stmt::Tick(..) => found.ticks |= watchdog,
            Stmt::Call(call) => {
                let callee = callees[call.function.index()];
                let copies = call.results.iter().any(|slot| matches!(slot, Some(Slot::Buffer(_))))
                    || call.arguments.iter().any(|argument| matches!(argument, takt_ir::Argument::Bytes(_)));
                found.faults |= callee.faults;
                found.ticks |= callee.ticks;
                found.uses_memory |= callee.uses_memory || copies;
            }
            _ => {}
        }
        statement.parts(&mut |part| match part {
            Part::Value(value) => found.faults |= value.can_fault(),
            Part::Place(place) => {
                found.faults |= place.can_fault();
                found.uses_memory |= outside_instance(place);
            }
        });
        statement.operands(&mut |operand| {
            operand.visit_all(&mut |inner| {
                if let Expr::Load(_, place) = inner {
                    found.uses_memory |= outside_instance(place);
                }
            });
        });
    });
    found.faults |= found.ticks;
    found
}

/// An upper bound on what one scan takes from the loop budget. Within the budget, no watchdog is needed.
fn most_passes(program: &Program) -> u64 {
    let mut known = Vec::with_capacity(program.functions.len());
    for function in &program.functions {
        known.push(passes_in(&function.body, &known));
    }
    known[program.scan().index()]
}

fn passes_in(body: &[Stmt], callees: &[u64]) -> u64 {
    let passes_of = |statement: &Stmt| match statement {
        Stmt::While { .. } => u64::MAX,
        Stmt::For(counted) => most_trips(counted).saturating_mul(passes_in(&counted.body, callees).saturating_add(1)),
        Stmt::Tick(count, _) => u64::from(*count),
        Stmt::Call(call) => callees[call.function.index()],
        _ => {
            let mut most = 0;
            statement.bodies(&mut |inner| most = passes_in(inner, callees).max(most));
            most
        }
    };
    body.iter().map(passes_of).fold(0, u64::saturating_add)
}

fn most_trips(counted: &For) -> u64 {
    match counted.counter {
        Target::Local(counter) if !Stmt::assigns(&counted.body, counter) => {
            let (low, high) = counted.cell.bounds();
            let (first, last) = if counted.step > 0 { (low, high) } else { (high, low) };
            let known = |bound: &Expr, or: i32| bound.constant().map_or(or, |value| value.signed() as i32);
            counted.trips(known(&counted.start, first), known(&counted.end, last))
        }
        _ => u64::MAX,
    }
}
