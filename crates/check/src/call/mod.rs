//! Calls of functions, blocks, programs and actions.

mod arguments;
mod block;
mod enable;
mod function;
mod graph;
mod mik;

use takt_diagnostics::Span;
use takt_syntax::ast;

use crate::checker::Checker;
use crate::expression::{Destination, Hint, Named, Operand, Want};
use crate::names::UnitId;
use crate::problem::{Problem, spell};
use crate::standard::Standard;
use crate::tree::{Stmt, TypeId};
pub(crate) use arguments::{Bound, OUTPUTS, Pins};
pub(crate) use block::Site;
pub(crate) use function::{Call, Sink};
pub(crate) use graph::CallGraph;

#[derive(Clone, Copy)]
pub(crate) enum Function {
    User(UnitId),
    Standard(Standard),
}

impl Checker<'_> {
    pub fn call_for_value(
        &mut self,
        callee: &ast::Expression,
        arguments: &[ast::Argument],
        hint: Hint,
        span: Span,
    ) -> Operand {
        let named = self.resolve(callee, Want::Function);
        let Named::Function(function) = named else {
            self.not_callable(named, callee, arguments);
            return Operand::error(span);
        };
        let invocation = self.invoke(function, &Call::written(callee, arguments, hint, span));
        if invocation.value.nominal == TypeId::NOTHING {
            return self.refuse(span, Problem::NoResult { name: spell(callee) });
        }
        self.invocation_value(invocation).map(|expr| expr.at(span))
    }

    /// `target := f(EN := ..)`, which leaves the target alone when the function does not run.
    pub fn assign_call(
        &mut self,
        to: Destination,
        callee: &ast::Expression,
        arguments: &[ast::Argument],
        span: Span,
        out: &mut Vec<Stmt>,
    ) {
        let named = self.resolve(callee, Want::Function);
        let Named::Function(function) = named else { return self.not_callable(named, callee, arguments) };
        let invocation = self.invoke(function, &Call::written(callee, arguments, Hint::Exact(to.ty), span));
        self.invocation_statements(invocation, Some(to), span, out);
    }

    pub fn call_statement(
        &mut self,
        callee: &ast::Expression,
        arguments: &[ast::Argument],
        span: Span,
        out: &mut Vec<Stmt>,
    ) {
        let name = callee.span;
        match self.resolve_written(callee, Want::Callee) {
            Named::Function(Function::Standard(standard)) if standard.is_for_tests() => {
                out.extend(self.test_statement(standard, &Call::written(callee, arguments, Hint::None, span)));
            }
            Named::Function(function) => {
                let invocation = self.invoke(function, &Call::written(callee, arguments, Hint::None, span));
                self.invocation_statements(invocation, None, span, out);
            }
            Named::Variable(access) if self.is_instance(access.place.ty) => {
                let declaration = match &callee.kind {
                    ast::ExpressionKind::Name(name) => self.unit().variables.get(name).copied(),
                    _ => None,
                };
                let instance = self.called_instance(access, callee);
                self.call_block(instance, arguments, Site { name, span, declaration, placement: None }, out);
            }
            Named::Action { instance, variant, action } => {
                let site = Site { name, span, declaration: None, placement: None };
                self.call_action(instance, variant, action, arguments, site, out);
            }
            named => self.not_callable(named, callee, arguments),
        }
    }

    fn not_callable(&mut self, named: Named, callee: &ast::Expression, arguments: &[ast::Argument]) {
        let name = spell(callee);
        let (what, hint) = match named {
            Named::Error | Named::Type(TypeId::ERROR) | Named::Function(_) => (String::new(), String::new()),
            Named::Variable(access) if access.place.ty == TypeId::ERROR => (String::new(), String::new()),
            Named::Value(operand) if operand.is_error() => (String::new(), String::new()),
            Named::Variable(access) if self.is_instance(access.place.ty) => (
                "a block, and its call has no value".into(),
                "call it in a statement of its own, and then read an output".into(),
            ),
            Named::Variable(access) => {
                let hint = match access.place.ty {
                    TypeId::STOPWATCH => "a stopwatch is run by TSTART and TSTOP; the MIK block is `Mik.TIMER`",
                    ty if self.inside(ty).is_some() => "an index goes in square brackets, and `^` follows a pointer",
                    _ => "",
                };
                (format!("a variable of type {}", self.project.type_name(access.place.ty)), hint.into())
            }
            Named::Type(ty) if ty == TypeId::NOTHING || self.is_instance(ty) => {
                ("a type of block".into(), format!("declare an instance, as in `my_block : {name};`, and call that"))
            }
            Named::Type(_) => ("a type".into(), String::new()),
            Named::Action { .. } => ("an action, and its call has no value".into(), String::new()),
            Named::Namespace(_) => ("a namespace".into(), String::new()),
            Named::Value(_) | Named::Part(..) => ("a value".into(), String::new()),
        };
        if !what.is_empty() {
            self.report(callee.span, Problem::NotCallable { name, what, hint });
        }
        self.check_unbound(arguments);
    }

    /// Looks for mistakes of their own in arguments that have no pin to go to.
    pub fn check_unbound(&mut self, arguments: &[ast::Argument]) {
        for value in arguments.iter().filter_map(arguments::value_of) {
            self.value(value, Hint::Exact(TypeId::ERROR));
        }
    }
}
