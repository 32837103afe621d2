//! The size of code, in rough instructions, and how much a program may grow.

use takt_ir::{Expr, Program, Stmt};

pub fn of_expression(expression: &Expr) -> usize {
    let mut size = 0;
    expression.visit_all(&mut |inner| size += usize::from(!matches!(inner, Expr::Const(_) | Expr::Local(_))));
    size
}

pub fn of_body(body: &[Stmt]) -> usize {
    let mut size = 0;
    Stmt::visit_all(body, &mut |statement| {
        size += match statement {
            Stmt::Line(_) | Stmt::Block(..) | Stmt::Assign(takt_ir::Target::Local(_), _) => 0,
            Stmt::Call(call) => 3 + call.arguments.len(),
            Stmt::Library { .. } | Stmt::Routine { .. } | Stmt::For(_) | Stmt::While { .. } | Stmt::Copy { .. } => 4,
            Stmt::Switch { cases, .. } => 3 + cases.len(),
            _ => 1,
        };
        statement.operands(&mut |operand| size += of_expression(operand));
    });
    size
}

/// The code that inlining and unrolling may still add. It keeps the time to compile in step with the source.
pub struct Allowance(usize);

impl Allowance {
    /// What any program may add, less a share of its own size: a large program gains least and pays most.
    const BASE: usize = 12_000;

    pub fn new(program: &Program) -> Self {
        let size: usize = program.functions.iter().map(|function| of_body(&function.body)).sum();
        Self(Self::BASE.saturating_sub(size / 2).max(size / 32))
    }

    pub fn spend(&mut self, size: usize) -> bool {
        self.0.checked_sub(size).map(|left| self.0 = left).is_some()
    }
}
