//! Gives each local a place in its function's frame. Those that are never alive together share one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use takt_ir::{Expr, Function, FunctionId, Local, Program, Slot, Stmt, Target};

#[derive(Clone, Copy)]
pub enum Home {
    /// At this offset in the frame.
    Own(u32),
    /// Where a call leaves it, since it is dead before the next call.
    Callee(FunctionId, Local),
}

/// From the first statement that names a local to the last, by their numbers.
#[derive(Clone, Copy)]
struct Life {
    first: u32,
    last: u32,
    /// A loop that it lives through, which it must then outlast.
    outlasts: Option<usize>,
    home: Option<Home>,
}

struct Survey<'a> {
    program: &'a Program,
    now: u32,
    lives: Vec<Option<Life>>,
    /// The first and last statement of each loop.
    loops: Vec<(u32, u32)>,
    open_loops: Vec<usize>,
    calls: Vec<u32>,
}

/// The home of each local, and the size of the frame.
pub fn allocate(program: &Program, function: &Function) -> (Vec<Home>, u64) {
    let lives = vec![None; function.locals.len()];
    let mut survey = Survey { program, now: 0, lives, loops: Vec::new(), open_loops: Vec::new(), calls: Vec::new() };
    survey.slots(&function.parameters);
    survey.body(&function.body);
    // The caller may make another call while it still needs the results.
    survey.now += 1;
    survey.calls.push(survey.now);
    survey.slots(&function.results);

    let mut lives: Vec<_> =
        survey.lives.iter().enumerate().filter_map(|(local, life)| Some((local, (*life)?))).collect();
    lives.sort_by_key(|(_, life)| life.first);
    let mut homes = vec![Home::Own(0); function.locals.len()];
    let mut size = 0u32;
    // For words and for double words: when each place falls free.
    let mut taken = [BinaryHeap::new(), BinaryHeap::new()];
    for (local, life) in lives {
        let last = life.outlasts.map_or(life.last, |inner| life.last.max(survey.loops[inner].1));
        let next_call = survey.calls.get(survey.calls.partition_point(|&call| call <= life.first));
        homes[local] = life.home.filter(|_| next_call.is_none_or(|&call| call > last)).unwrap_or_else(|| {
            let width = function.locals[local].cell().size().max(4);
            let taken = &mut taken[usize::from(width == 8)];
            let offset = match taken.peek() {
                Some(&Reverse((until, offset))) if until < life.first => {
                    taken.pop();
                    offset
                }
                _ => {
                    size = size.next_multiple_of(width) + width;
                    size - width
                }
            };
            taken.push(Reverse((last, offset)));
            Home::Own(offset)
        });
    }
    (homes, size.into())
}

impl Survey<'_> {
    /// A local is written on every path to a read, so only one that is older than a loop carries a value round it.
    fn note(&mut self, local: Local, home: Option<Home>) {
        let life = self.lives[local.index()].get_or_insert(Life { first: self.now, last: 0, outlasts: None, home });
        life.last = self.now;
        let older = self.open_loops.partition_point(|&open| self.loops[open].0 < life.first);
        life.outlasts = self.open_loops.get(older).copied().or(life.outlasts);
    }

    fn slots<'a>(&mut self, slots: impl IntoIterator<Item = &'a Slot>) {
        for slot in slots {
            if let Slot::Local(local) = slot {
                self.note(*local, None);
            }
        }
    }

    fn body(&mut self, body: &[Stmt]) {
        for statement in body {
            self.now += 1;
            let is_loop = matches!(statement, Stmt::While { .. } | Stmt::For(_));
            if is_loop {
                self.open_loops.push(self.loops.len());
                self.loops.push((self.now, self.now));
            }
            self.statement(statement);
            statement.bodies(&mut |inner| self.body(inner));
            if let Some(closed) = self.open_loops.pop_if(|_| is_loop) {
                self.loops[closed].1 = self.now;
            }
        }
    }

    fn statement(&mut self, statement: &Stmt) {
        statement.operands(&mut |value| {
            value.visit_all(&mut |value| {
                if let Expr::Local(local) = value {
                    self.note(*local, None);
                }
            });
        });
        match statement {
            Stmt::Assign(Target::Local(local), _) | Stmt::Routine { result: Some(local), .. } => {
                self.note(*local, None)
            }
            Stmt::For(counted) => {
                if let Target::Local(local) = counted.counter {
                    self.note(local, None);
                }
            }
            Stmt::Call(call) => {
                self.calls.push(self.now);
                let results = &self.program.function(call.function).results;
                if let (Some(Some(Slot::Local(ours))), Some(Slot::Local(theirs))) =
                    (call.results.last(), results.last())
                {
                    self.note(*ours, Some(Home::Callee(call.function, *theirs)).filter(|_| results.len() == 1));
                }
                self.slots(call.results.iter().flatten());
            }
            _ => {}
        }
    }
}
