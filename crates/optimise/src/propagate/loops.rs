//! What holds on every pass of a loop.

use takt_ir::{Expr, Local, Stmt, Target};

use super::Propagation;
use super::facts::Fact;
use super::range::Range;
use crate::{Goal, size};

/// Ranges are tried out only on innermost loops up to this size, which is where checks cost most.
const LARGEST_TRIED: usize = 100;
const TRIES: usize = 4;

/// For locals that a loop assigns, the range that each keeps from pass to pass.
type Invariants = Vec<(Local, Range)>;

impl Propagation<'_> {
    pub(super) fn repeat(&mut self, mut statement: Stmt, out: &mut Vec<Stmt>) {
        let counter = self.counter_range(&mut statement, out);
        let guesses = self.guesses(&statement);
        self.forget_body(std::slice::from_ref(&statement));
        self.facts.release_registers();
        let invariants = self.prove(&statement, counter, guesses);
        self.take_on(&invariants);
        if let Stmt::While { condition, .. } = &mut statement {
            self.value(condition);
            if *condition == Expr::bool(false) {
                return;
            }
        }
        let head = self.facts.mark();
        self.pass(&mut statement, counter);
        self.facts.rewind(&head);
        self.reachable = true;
        match &statement {
            Stmt::While { condition, .. } => self.assume(condition, false),
            Stmt::For(counted) => {
                if let Target::Local(counter) = counted.counter {
                    self.facts.assign(counter, Fact::in_range(Range::of_cell(counted.cell)));
                }
            }
            _ => {}
        }
        out.push(statement);
    }

    /// Simplifies the bounds of a counted loop, and gives the values that its counter has as a pass begins.
    fn counter_range(&mut self, statement: &mut Stmt, out: &mut Vec<Stmt>) -> Option<(Local, Range)> {
        let Stmt::For(counted) = statement else { return None };
        let width = Range::of_cell(counted.cell);
        let start = self.before(out, |pass| pass.value(&mut counted.start)).meet(width).unwrap_or(width);
        let mut simpler = counted.end.clone();
        let end = self.value(&mut simpler).meet(width).unwrap_or(width);
        // The limit must not become a local that the loop assigns.
        let steady = match simpler {
            Expr::Local(local) => counted.counter != Target::Local(local) && !Stmt::assigns(&counted.body, local),
            _ => simpler.constant().is_some(),
        };
        if steady {
            counted.end = simpler;
        }
        let Target::Local(counter) = counted.counter else { return None };
        let from = if Stmt::assigns(&counted.body, counter) { width } else { start };
        let (low, high) = if counted.step > 0 { (from.low, end.high) } else { (end.low, from.high) };
        Some((counter, if low <= high { Range { low, high } } else { width }))
    }

    /// Works through the body once, from the facts at the head of the loop.
    fn pass(&mut self, statement: &mut Stmt, counter: Option<(Local, Range)>) {
        if let Stmt::While { condition, .. } = statement {
            self.assume(condition, true);
        }
        self.take_on(counter.as_slice());
        statement.bodies_mut(&mut |body| self.body(body));
    }

    fn take_on(&mut self, ranges: &[(Local, Range)]) {
        ranges.iter().for_each(|&(local, range)| self.facts.assign(local, Fact::in_range(range)));
    }

    /// The present ranges of the locals that the body assigns.
    fn guesses(&self, statement: &Stmt) -> Invariants {
        let (mut guesses, mut nested) = (Invariants::new(), false);
        if self.goal == Goal::Compact || size::of_body(std::slice::from_ref(statement)) > LARGEST_TRIED {
            return guesses;
        }
        let is_counter = |local| matches!(statement, Stmt::For(counted) if counted.counter == Target::Local(local));
        statement.bodies(&mut |body| {
            Stmt::visit_all(body, &mut |inner| {
                nested |= matches!(inner, Stmt::For(_) | Stmt::While { .. });
                inner.assigned(&mut |local| {
                    let guess = (local, self.facts.get(local).range);
                    if guess.1 != Range::ANY && !is_counter(local) && !guesses.contains(&guess) {
                        guesses.push(guess);
                    }
                });
            });
        });
        if nested { Invariants::new() } else { guesses }
    }

    /// Widens the guesses until a pass that starts within them also ends within them.
    fn prove(&mut self, statement: &Stmt, counter: Option<(Local, Range)>, mut guesses: Invariants) -> Invariants {
        // The bounds of a search tend to stay between the values that they all started from.
        let hull = guesses.iter().map(|&(_, range)| range).filter(|range| range.single().is_some()).reduce(Range::hull);
        for attempt in 0..TRIES {
            if guesses.is_empty() {
                break;
            }
            let ends = self.try_pass(statement, counter, &guesses);
            if ends.iter().zip(&guesses).all(|(end, (_, guess))| end.is_within(*guess)) {
                return guesses;
            }
            for (end, (_, guess)) in ends.into_iter().zip(&mut guesses) {
                let wider = match attempt {
                    0 => hull.map_or(end, |hull| hull.hull(end)),
                    1 => [Range::new(0, 0xFF), Range::new(-0x8000, 0x7FFF), Range::new(0, 0xFFFF)]
                        .into_iter()
                        .find(|width| end.is_within(*width))
                        .unwrap_or(Range::ANY),
                    _ => Range::ANY,
                };
                guess.low = if end.low < guess.low { wider.low } else { guess.low };
                guess.high = if end.high > guess.high { wider.high } else { guess.high };
            }
            guesses.retain(|&(_, range)| range != Range::ANY);
        }
        Invariants::new()
    }

    /// The ranges at the end of a pass over a copy of the loop.
    fn try_pass(&mut self, statement: &Stmt, counter: Option<(Local, Range)>, guesses: &Invariants) -> Vec<Range> {
        let (head, outer) = (self.facts.mark(), std::mem::replace(&mut self.first_real_exit, self.exits.len()));
        self.take_on(guesses);
        let mut copy = statement.clone();
        if let Stmt::While { condition, .. } = &mut copy {
            self.value(condition);
        }
        self.pass(&mut copy, counter);
        let ends =
            guesses.iter().map(|&(local, guess)| if self.reachable { self.facts.get(local).range } else { guess });
        let ends = ends.collect();
        self.facts.rewind(&head);
        (self.reachable, self.first_real_exit) = (true, outer);
        ends
    }
}
