//! Most wires have no variable behind them, and a variable may change later in the scan. To show what really passed
//! along each wire, the program is made to store it.

use std::collections::HashMap;
use std::mem;

use takt_base::Elementary;
use takt_check::tree::{
    Builtin, Expr, ExprKind, GlobalId, Initial, Place, PlaceKind, Project, Role, Stmt, StmtKind, Target, TypeId, Value,
    Variable,
};
use takt_syntax::ast::Span;

use crate::Diagram;

/// The global that holds an expression's value. No source can spell such a name.
pub(crate) fn value_probe(expression: Span) -> String {
    format!("value {}:{}:{}", expression.file, expression.start, expression.end)
}

/// The global that holds the uptime at which an expression, or the body with this name, last ran; else -1.
pub(crate) fn time_probe(span: Span) -> String {
    format!("time of {}", value_probe(span))
}

/// Makes each expression in these diagrams store its value in a global of its own. Nothing else that the program
/// does is changed.
pub fn add_probes(project: &mut Project, diagrams: &[Diagram]) {
    let mut prober = Prober { project, probes: HashMap::new() };
    for number in 0..prober.project.bodies.len() {
        if diagrams.iter().any(|diagram| diagram.declared == prober.project.bodies[number].span) {
            let mut statements = mem::take(&mut prober.project.bodies[number].statements);
            prober.statements(&mut statements);
            statements.insert(0, prober.note_time(prober.project.bodies[number].span));
            prober.project.bodies[number].statements = statements;
        }
    }
}

struct Prober<'a> {
    project: &'a mut Project,
    probes: HashMap<(String, TypeId), GlobalId>,
}

impl Prober<'_> {
    /// Loops and CASE are drawn as text, and so have no wires.
    fn statements(&mut self, statements: &mut [Stmt]) {
        for statement in statements {
            match &mut statement.kind {
                StmtKind::Assign(_, value) | StmtKind::Evaluate(value) => self.expression(value, None),
                StmtKind::Call(call) => call.inputs.iter_mut().for_each(|(_, value)| self.expression(value, None)),
                StmtKind::If { branches, otherwise } => {
                    for (condition, body) in branches {
                        self.expression(condition, None);
                        self.statements(body);
                    }
                    self.statements(otherwise);
                }
                _ => {}
            }
        }
    }

    /// One written expression can become several with its span. `probed` is the span of the nearest probe around.
    fn expression(&mut self, expression: &mut Expr, probed: Option<Span>) {
        let Expr { span, ty, .. } = *expression;
        let is_wire = match &expression.kind {
            ExprKind::Convert(inner) | ExprKind::Checked { value: inner, .. } => inner.span != span,
            ExprKind::Const(_) | ExprKind::Address(_) | ExprKind::Output => false,
            _ => true,
        };
        let is_wire = is_wire && probed != Some(span) && self.project.scalar(ty).is_some();
        let around = if is_wire { Some(span) } else { probed };
        if let ExprKind::Sequence(statements, _) = &mut expression.kind {
            self.statements(statements);
        }
        operands(expression).into_iter().for_each(|operand| self.expression(operand, around));
        if is_wire {
            let place = self.global(value_probe(span), span, ty, None);
            let read = Expr { kind: ExprKind::Read(Box::new(place.clone())), ty, span };
            let store = StmtKind::Assign(Target::Place(place), mem::replace(expression, read.clone()));
            expression.kind =
                ExprKind::Sequence(vec![Stmt { kind: store, span }, self.note_time(span)], Box::new(read));
        }
    }

    fn note_time(&mut self, span: Span) -> Stmt {
        let ty = TypeId::of(Elementary::Ltime);
        let place = self.global(time_probe(span), span, ty, Some(Initial::Value(Value::Int(-1))));
        let now = Expr { kind: ExprKind::Builtin(Builtin::LongTime, Vec::new()), ty, span };
        Stmt { kind: StmtKind::Assign(Target::Place(place), now), span }
    }

    fn global(&mut self, name: String, span: Span, ty: TypeId, initial: Option<Initial>) -> Place {
        let id = self.probes.entry((name.clone(), ty)).or_insert_with(|| {
            let (role, retain, location) = (Role::Global, false, None);
            self.project.globals.push(Variable { name, span, ty, role, retain, location, initial, offset: 0 });
            GlobalId(self.project.globals.len() as u32 - 1)
        });
        Place { kind: PlaceKind::Global(*id), ty, span }
    }
}

fn operands(expression: &mut Expr) -> Vec<&mut Expr> {
    match &mut expression.kind {
        ExprKind::Bit(value, _)
        | ExprKind::Convert(value)
        | ExprKind::Truncate(value)
        | ExprKind::Checked { value, .. }
        | ExprKind::Unary(_, value)
        | ExprKind::Sequence(_, value) => vec![value],
        ExprKind::Binary(_, pair) | ExprKind::Compare(_, pair) => pair.iter_mut().collect(),
        ExprKind::Select { selector, inputs } => inputs.iter_mut().chain([&mut **selector]).collect(),
        ExprKind::Builtin(_, arguments) => arguments.iter_mut().collect(),
        ExprKind::Call(call) => call.arguments.iter_mut().flatten().collect(),
        _ => Vec::new(),
    }
}
