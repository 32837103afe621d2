//! Bodies and their statements.

mod body;
mod control;
mod diagram;

use takt_diagnostics::Span;
use takt_syntax::ast::{self, ArgumentKind, ExpressionKind, StatementKind};

use crate::checker::Checker;
use crate::expression::{Hint, Named, Want};
use crate::problem::{Problem, spell};
use crate::tree::{Place, RecordKind, Stmt, StmtKind, TypeId};
pub(crate) use body::BodyKey;
pub(crate) use diagram::Diagram;

/// Visits every statement of a body, each before those within it.
pub(crate) fn each_statement<'a>(body: &'a ast::Body, visit: &mut impl FnMut(&'a ast::Statement)) {
    match body {
        ast::Body::Statements(statements) => each_of(statements, visit),
        ast::Body::Diagram(networks) => networks.iter().for_each(|network| each_of(&network.statements, visit)),
        ast::Body::Error => {}
    }
}

fn each_of<'a>(statements: &'a [ast::Statement], visit: &mut impl FnMut(&'a ast::Statement)) {
    for statement in statements {
        visit(statement);
        match &statement.kind {
            StatementKind::If { branches, otherwise } => {
                branches.iter().map(|branch| &branch.body).chain([otherwise]).for_each(|body| each_of(body, visit));
            }
            StatementKind::Case { arms, otherwise, .. } => {
                arms.iter().map(|arm| &arm.body).chain([otherwise]).for_each(|body| each_of(body, visit));
            }
            StatementKind::For(counted) => each_of(&counted.body, visit),
            StatementKind::While { body, .. } | StatementKind::Repeat { body, .. } => each_of(body, visit),
            _ => {}
        }
    }
}

impl Checker<'_> {
    fn statements(&mut self, statements: &[ast::Statement]) -> Vec<Stmt> {
        let mut out = Vec::with_capacity(statements.len());
        statements.iter().for_each(|statement| self.statement(statement, &mut out));
        out
    }

    fn statement(&mut self, statement: &ast::Statement, out: &mut Vec<Stmt>) {
        let span = statement.span;
        let (kind, when) = match &statement.kind {
            StatementKind::Assign { target, value } => return self.assign(target, value, span, out),
            StatementKind::Call { callee, arguments, parentheses } => {
                if !parentheses && self.is_idle(callee) {
                    return self.report(span, Problem::IdleStatement { name: spell(callee) });
                }
                return self.call_statement(callee, arguments, span, out);
            }
            StatementKind::Place(placement) => return self.place(placement, span, out),
            StatementKind::Gcall { program, when } => {
                let mut calls = Vec::new();
                self.gcall(program, span, &mut calls);
                return self.conditionally(calls, when.as_ref(), span, out);
            }
            StatementKind::If { branches, otherwise } => {
                let branch = |it: &ast::Branch| (self.expect(&it.condition, TypeId::BOOL), self.statements(&it.body));
                let branches = branches.iter().map(branch).collect();
                (Some(StmtKind::If { branches, otherwise: self.statements(otherwise) }), &None)
            }
            StatementKind::Case { selector, arms, otherwise } => (Some(self.case(selector, arms, otherwise)), &None),
            StatementKind::For(counted) => (self.counted_loop(counted), &None),
            StatementKind::While { condition, body } => (
                Some(StmtKind::While { condition: self.expect(condition, TypeId::BOOL), body: self.loop_body(body) }),
                &None,
            ),
            StatementKind::Repeat { body, until } => {
                (Some(StmtKind::Repeat { body: self.loop_body(body), until: self.expect(until, TypeId::BOOL) }), &None)
            }
            StatementKind::Exit => (self.within_loop(StmtKind::Exit, "EXIT", span), &None),
            StatementKind::Continue => (self.within_loop(StmtKind::Continue, "CONTINUE", span), &None),
            StatementKind::Return { when } => (Some(StmtKind::Return), when),
            StatementKind::Goto { label, when } => (self.jump(label).map(StmtKind::Goto), when),
            StatementKind::Tstart { timer, when } => (self.stopwatch(timer, "TSTART").map(StmtKind::Start), when),
            StatementKind::Tstop { timer, when } => (self.stopwatch(timer, "TSTOP").map(StmtKind::Stop), when),
            StatementKind::Error => return,
        };
        let checked = kind.map(|kind| Stmt::new(kind, span));
        match when {
            None => out.extend(checked),
            Some(when) => self.conditionally(checked.into_iter().collect(), Some(when), span, out),
        }
    }

    fn conditionally(
        &mut self,
        mut statements: Vec<Stmt>,
        when: Option<&ast::Expression>,
        span: Span,
        out: &mut Vec<Stmt>,
    ) {
        match when {
            Some(when) => out.push(Stmt::branch(self.expect(when, TypeId::BOOL), statements, Vec::new(), span)),
            None => out.append(&mut statements),
        }
    }

    fn assign(&mut self, target: &ast::Expression, value: &ast::Expression, span: Span, out: &mut Vec<Stmt>) {
        let Some(destination) = self.destination(target) else {
            self.value(value, Hint::Exact(TypeId::ERROR));
            return;
        };
        let is_enable = |it: &ast::Argument| matches!(&it.kind, ArgumentKind::Input { pin, .. } if pin.is("EN"));
        match &value.kind {
            ExpressionKind::Call { callee, arguments } if arguments.iter().any(is_enable) => {
                self.assign_call(destination, callee, arguments, span, out);
            }
            _ => {
                let value = self.expect(value, destination.ty);
                out.push(self.assignment(destination, value, span));
            }
        }
    }

    /// Whether a statement that is only a name names a variable that cannot be called.
    fn is_idle(&mut self, name: &ast::Expression) -> bool {
        match self.quietly(|this| this.resolve(name, Want::Value(Hint::None))) {
            Named::Variable(access) => access.place.ty != TypeId::ERROR && !self.is_instance(access.place.ty),
            Named::Part(..) => true,
            _ => false,
        }
    }

    fn gcall(&mut self, program: &ast::Expression, span: Span, out: &mut Vec<Stmt>) {
        let is_program = match self.quietly(|this| this.resolve(program, Want::Callee)) {
            Named::Variable(access) => {
                let record = self.project.record_of(access.place.ty);
                access.place.ty == TypeId::ERROR || record.is_some_and(|record| record.kind == RecordKind::Program)
            }
            named => matches!(named, Named::Error | Named::Action { .. }),
        };
        if is_program {
            self.call_statement(program, &[], span, out);
        } else {
            self.report(program.span, Problem::NotAProgram { name: spell(program) });
        }
    }

    fn stopwatch(&mut self, timer: &ast::Expression, keyword: &'static str) -> Option<Place> {
        let place = self.writable_for(timer, keyword)?;
        if place.ty != TypeId::STOPWATCH {
            self.report(timer.span, Problem::NotAStopwatch { keyword, ty: place.ty });
        }
        Some(place)
    }
}
