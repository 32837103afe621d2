//! GOTO, as structured code.
//!
//! The labels cut a body into stretches. A jump notes the stretch to go on from and leaves its own; each stretch that
//! a jump can pass over looks at that note first. A backward jump also makes a loop around the whole body repeat.

use std::collections::BTreeMap;

use takt_check::tree::{self, StmtKind};
use takt_diagnostics::Span;
use takt_ir::{Cell, Comparison, Expr, For, Label, Local, SiteId, Stmt, Target};

use super::Lowerer;

/// Each backward jump has a loop of its own, so that the watchdog names it. Past this many, they share the last.
const MAX_LOOPS: usize = 32;

#[derive(Default)]
pub struct Jumps {
    /// The stretch that each label starts.
    stretches: BTreeMap<u32, usize>,
    current: usize,
    /// The end of the current stretch, once a jump has needed it.
    end: Option<Label>,
    /// The stretch to go on from.
    next: Option<Local>,
    /// Each run of stretches that a jump passes over.
    passed: Vec<std::ops::Range<usize>>,
    loops: Vec<Repeat>,
}

/// A counted loop from 0 to 0, which costs the watchdog nothing until a jump sets its counter back.
#[derive(Clone, Copy)]
struct Repeat {
    counter: Local,
    end: Label,
    site: SiteId,
}

impl<'a> Lowerer<'a, '_> {
    pub fn top_level(&mut self, statements: &'a [tree::Stmt]) {
        if self.usage.targets.is_empty() {
            return self.statements(statements);
        }
        let targets = &self.usage.targets;
        let label = |statement: &tree::Stmt| match statement.kind {
            StmtKind::Label(label) if targets.contains(&label) => Some(label),
            _ => None,
        };
        self.jumps.stretches = statements.iter().filter_map(label).zip(1..).collect();
        let next = self.temporary(Expr::i32(0));
        self.jumps.next = Some(next);
        let mut stretches = Vec::new();
        for statements in statements.split(|statement| label(statement).is_some()) {
            self.jumps.current = stretches.len();
            let body = self.body(statements);
            stretches.push((self.jumps.end.take(), body));
        }

        let mut passed_until = vec![0; stretches.len()];
        self.jumps.passed.iter().for_each(|run| passed_until[run.start] = run.end.max(passed_until[run.start]));
        let mut body = self.nested(|this| {
            let mut guarded_until = 0;
            for (position, (end, body)) in stretches.into_iter().enumerate() {
                guarded_until = passed_until[position].max(guarded_until);
                let stretch = this.nested(|this| this.block(end, body));
                if position < guarded_until {
                    this.when(
                        Expr::from(next).compare(Comparison::LessOrEqual, true, Expr::i32(position as i32)),
                        stretch,
                    );
                } else {
                    this.out.extend(stretch);
                }
            }
        });
        for Repeat { counter, end, site } in std::mem::take(&mut self.jumps.loops) {
            let (counter, zero) = (Target::Local(counter), Expr::i32(0));
            let pass = vec![Stmt::Block(end, body)];
            let repeat = For { counter, cell: Cell::I32, start: zero.clone(), end: zero, step: 1, body: pass, site };
            body = vec![Stmt::For(Box::new(repeat))];
        }
        self.out.extend(body);
    }

    pub fn goto(&mut self, label: u32, span: Span) {
        let (from, to) = (self.jumps.current, self.jumps.stretches[&label]);
        let passed = if to > from { from + 1..to } else { 0..to };
        if let Some(next) = self.jumps.next.filter(|_| !passed.is_empty()) {
            self.set(next, Expr::i32(to as i32));
            self.jumps.passed.push(passed);
        }
        let end = if to > from {
            *self.jumps.end.get_or_insert_with(|| self.function.add_label())
        } else {
            let repeat = self.repeat_for(span);
            self.set(repeat.counter, Expr::i32(-1));
            repeat.end
        };
        self.out.push(Stmt::Break(end));
    }

    fn repeat_for(&mut self, goto: Span) -> Repeat {
        if self.jumps.loops.len() < MAX_LOOPS {
            let (counter, end) = (self.function.add_local(takt_ir::Type::I32), self.function.add_label());
            let site = self.site(goto);
            self.jumps.loops.push(Repeat { counter, end, site });
        }
        self.jumps.loops[self.jumps.loops.len() - 1]
    }
}
