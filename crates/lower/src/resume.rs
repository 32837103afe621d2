//! Turns the body of a test into a function that can stop at a WAIT and go on from there on its next call.
//!
//! A local holds the number of the WAIT being returned to, or 0 once that is reached. On the way back every other
//! statement is skipped, and each branch is taken as before, because its condition was kept in a local and all locals
//! are saved between calls.

use takt_ir::{Base, Binary, Cell, Comparison, Expr, For, Function, Label, Local, Place, Stmt, Target, Type, Unary};

/// Each WAIT of the body is a break to `wait`, a label that names no block yet. The word at `resume` keeps the number
/// of the WAIT, and `allocate` gives the address of room for one local.
pub fn make_resumable(function: &mut Function, wait: Label, resume: u32, mut allocate: impl FnMut(Cell) -> u32) {
    let body = std::mem::take(&mut function.body);
    let state = function.add_local(Type::I32);
    let mut rewriter = Rewriter { function, wait, state, waits: 0 };
    let body = rewriter.list(body);
    let (mut restore, mut save) = (Vec::new(), Vec::new());
    for (number, &ty) in (0..).zip(&function.locals) {
        let local = Local { number, ty };
        let address = if local == state { resume } else { allocate(ty.cell()) };
        let home = Target::Memory(ty.cell(), Place::new(Base::Static, address));
        restore.push(set(local, home.read()));
        save.push(Stmt::Assign(home, local.into()));
    }
    function.body = restore.into_iter().chain([Stmt::Block(wait, body)]).chain(save).collect();
}

struct Rewriter<'a> {
    function: &'a mut Function,
    wait: Label,
    state: Local,
    waits: i32,
}

impl Rewriter<'_> {
    fn has_wait(&self, statement: &Stmt) -> bool {
        let mut found = false;
        Stmt::visit_all(std::slice::from_ref(statement), &mut |inner| found |= *inner == Stmt::Break(self.wait));
        found
    }

    fn state_is(&self, how: Comparison, number: i32) -> Expr {
        Expr::from(self.state).compare(how, true, Expr::i32(number))
    }

    fn unless_returning(&self, body: Vec<Stmt>) -> Stmt {
        when(self.state_is(Comparison::Equal, 0), body)
    }

    fn list(&mut self, statements: Vec<Stmt>) -> Vec<Stmt> {
        let (mut done, mut plain) = (Vec::new(), Vec::new());
        for statement in statements {
            if !self.has_wait(&statement) {
                plain.push(statement);
                continue;
            }
            let rewritten = self.waiting(statement, &mut plain);
            done.push(self.unless_returning(std::mem::take(&mut plain)));
            done.push(when(self.state_is(Comparison::LessOrEqual, self.waits), rewritten));
        }
        // Whoever gets past the last WAIT of a list is not returning to it.
        done.append(&mut plain);
        done
    }

    /// Rewrites a statement that has a WAIT in it. What it must do on the way in, but not on the way back, goes to
    /// `before`.
    fn waiting(&mut self, mut statement: Stmt, before: &mut Vec<Stmt>) -> Vec<Stmt> {
        match statement {
            Stmt::Break(_) => {
                self.waits += 1;
                let stop = vec![set(self.state, Expr::i32(self.waits)), statement];
                return vec![self.unless_returning(stop), set(self.state, Expr::i32(0))];
            }
            Stmt::For(counted) => {
                let unfolded = self.unfold(*counted, before);
                return self.waiting(unfolded, before);
            }
            Stmt::While { condition, mut body, site } => {
                let exit = self.function.add_label();
                body.insert(0, when(condition.unary(Unary::Not), vec![Stmt::Break(exit)]));
                let endless = Stmt::While { condition: Expr::bool(true), body: self.list(body), site };
                return vec![Stmt::Block(exit, vec![endless])];
            }
            Stmt::If { condition: ref mut choice, .. } | Stmt::Switch { value: ref mut choice, .. } => {
                let kept = self.function.add_local(choice.ty());
                before.push(set(kept, std::mem::replace(choice, kept.into())));
            }
            _ => {}
        }
        statement.bodies_mut(&mut |body| *body = self.list(std::mem::take(body)));
        vec![statement]
    }

    /// A counted loop as a `While`, which can be entered without resetting its counter.
    fn unfold(&mut self, counted: For, before: &mut Vec<Stmt>) -> Stmt {
        let For { counter, cell, start, end, step, mut body, site } = counted;
        let (going, next) = (self.function.add_local(Type::Bool), self.function.add_local(Type::I64));
        let long = |value: Expr| value.unary(Unary::Convert { to: Type::I64, signed: true });
        let how = if step > 0 { Comparison::LessOrEqual } else { Comparison::GreaterOrEqual };
        before.push(Stmt::Assign(counter.clone(), start));
        before.push(set(going, counter.read().compare(how, true, end.clone())));
        let short = Expr::from(next).unary(Unary::Convert { to: Type::I32, signed: true });
        body.extend([
            set(next, long(counter.read()).binary(Binary::Add, Expr::i64(step.into()))),
            Stmt::Assign(counter, if cell == Cell::I32 { short } else { short.unary(Unary::Wrap(cell)) }),
            set(going, Expr::from(next).compare(how, true, long(end))),
        ]);
        Stmt::While { condition: going.into(), body, site }
    }
}

fn set(local: Local, value: Expr) -> Stmt {
    Stmt::Assign(Target::Local(local), value)
}

fn when(condition: Expr, then: Vec<Stmt>) -> Stmt {
    Stmt::If { condition, then, otherwise: Vec::new() }
}
