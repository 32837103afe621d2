//! Lets locals that are never live together share one of Cranelift's variables. It keeps a table of all blocks for
//! each variable, so one for each local would make the memory for a long function quadratic.

use std::ops::Range;

use takt_ir::{Expr, Function, Local, Stmt};

use super::scalars;

/// For each local, the number of the one whose variable it uses.
pub(super) fn owners(function: &Function) -> Vec<usize> {
    let mut survey = Survey { lives: vec![None; function.locals.len()], now: 0, loops: Vec::new() };
    scalars(&function.parameters).for_each(|local| survey.mention(local));
    survey.body(&function.body);
    scalars(&function.results).for_each(|local| survey.mention(local));

    let lives = survey.lives.iter().enumerate().filter_map(|(local, life)| Some((local, life.as_ref()?)));
    let mut events: Vec<_> =
        lives.flat_map(|(local, life)| [(life.start, false, local), (life.end, true, local)]).collect();
    events.sort_unstable();
    let (mut owners, mut free): (Vec<_>, Vec<usize>) = ((0..function.locals.len()).collect(), Vec::new());
    for (_, is_end, local) in events {
        if is_end {
            free.push(owners[local]);
        } else if let Some(at) = free.iter().rposition(|&owner| function.locals[owner] == function.locals[local]) {
            owners[local] = free.swap_remove(at);
        }
    }
    owners
}

struct Survey {
    /// From each local's first mention to its last, in the order of the text.
    lives: Vec<Option<Range<usize>>>,
    now: usize,
    /// The enclosing loops, outermost first: where each starts, and the earlier locals that must outlast it.
    loops: Vec<(usize, Vec<Local>)>,
}

impl Survey {
    /// Every path writes a local before reading it, so only one from before a loop carries a value round it.
    fn mention(&mut self, local: Local) {
        let life = self.lives[local.index()].get_or_insert(self.now..self.now);
        life.end = self.now;
        let later = self.loops.partition_point(|&(start, _)| start < life.start);
        if let Some((_, carried)) = self.loops.get_mut(later) {
            carried.push(local);
        }
    }

    fn body(&mut self, body: &[Stmt]) {
        for statement in body {
            self.now += 1;
            let is_loop = matches!(statement, Stmt::While { .. } | Stmt::For(_));
            if is_loop {
                self.loops.push((self.now, Vec::new()));
            }
            statement.assigned(&mut |local| self.mention(local));
            statement.operands(&mut |operand| {
                operand.visit_all(&mut |part| {
                    if let Expr::Local(local) = part {
                        self.mention(*local);
                    }
                })
            });
            statement.bodies(&mut |inner| self.body(inner));
            if is_loop && let Some((_, carried)) = self.loops.pop() {
                carried.into_iter().for_each(|local| self.mention(local));
            }
        }
        self.now += 1;
    }
}
