//! Statements.

use takt_check::tree::{self, StmtKind};
use takt_diagnostics::Span;
use takt_ir::Stmt;

use super::Lowerer;

impl<'a> Lowerer<'a, '_> {
    pub fn statements(&mut self, statements: &'a [tree::Stmt]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    pub fn body(&mut self, statements: &'a [tree::Stmt]) -> Vec<Stmt> {
        self.nested(|this| this.statements(statements))
    }

    /// Starts the code of a piece of source, unless that lies within an expression.
    pub fn line(&mut self, span: Span) {
        if self.scratch.depth == 0 {
            self.scratch.release();
            let site = self.site(span);
            self.out.push(Stmt::Line(site));
        }
    }

    /// Leaves the body.
    pub fn leave(&mut self) -> Stmt {
        Stmt::Break(*self.leave.get_or_insert_with(|| self.function.add_label()))
    }

    fn statement(&mut self, statement: &'a tree::Stmt) {
        let span = statement.span;
        if !matches!(statement.kind, StmtKind::Label(_)) {
            self.line(span);
        }
        match &statement.kind {
            StmtKind::Assign(target, value) => {
                let value = self.operand(value);
                self.assign(target, value);
            }
            StmtKind::Evaluate(value) => {
                let value = self.operand(value);
                self.discharge(value);
            }
            StmtKind::Call(call) => self.block_call(call),
            StmtKind::If { branches, otherwise } => self.if_statement(branches, otherwise),
            StmtKind::Case { selector, arms, otherwise } => self.case(selector, arms, otherwise),
            StmtKind::For(counted) => self.for_loop(counted, span),
            StmtKind::While { condition, body } => self.while_loop(condition, body, span),
            StmtKind::Repeat { body, until } => self.repeat_loop(body, until, span),
            StmtKind::Exit => self.exit_loop(),
            StmtKind::Continue => self.continue_loop(),
            StmtKind::Return => {
                let leave = self.leave();
                self.out.push(leave);
            }
            StmtKind::Label(_) => {}
            StmtKind::Goto(label) => self.goto(*label, span),
            StmtKind::Start(place) | StmtKind::Stop(place) => {
                let stopwatch = self.pinned_spot(place).into_place();
                match statement.kind {
                    StmtKind::Start(_) => self.start_stopwatch(stopwatch),
                    _ => self.stop_stopwatch(stopwatch),
                }
                self.scratch.note_effect();
            }
            StmtKind::Wait(duration) => self.wait(duration),
            StmtKind::Assert { condition, message } => self.assert(condition, message.as_ref(), span),
            StmtKind::AssertNear(operands) => self.assert_near(operands, span),
        }
    }
}
