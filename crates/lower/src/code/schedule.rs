//! The scan: which tasks are due.

use takt_base::Elementary;
use takt_check::tree::{Task, TypeId};
use takt_ir::{Base, Binary, Expr, Place, Stmt, Unary};

use super::operand::Operand;
use super::place::Spot;
use super::{Lowerer, number};
use crate::symbols::hidden;
use crate::test::control;

impl<'a> Lowerer<'a, '_> {
    pub fn scan(&mut self) {
        let tasks = self.nested(|this| this.project.tasks.iter().for_each(|task| this.task(task)));
        let Some(test) = self.shared.survey.test else { return self.out.extend(tasks) };
        let instance = Place::new(Base::Static, self.shared.layout.global(test.instance));
        let then = self.nested(|this| this.run(test.body, instance));
        let condition = number::is_nonzero(self.control(control::TURN).read());
        self.out.push(Stmt::If { condition, then, otherwise: tasks });
    }

    fn task(&mut self, task: &'a Task) {
        if task.interval_us.is_none() && task.single.is_none() {
            return self.statements(&task.statements);
        }
        self.line(task.span);
        let periodic = task.interval_us.map(|interval_us| {
            let deadline = self.task_state(task, "deadline", Elementary::Ulint);
            self.period_begins(deadline, interval_us)
        });
        let due = match (&task.single, periodic) {
            (Some(trigger), periodic) => {
                let level = self.scalar(trigger);
                let level = self.settle(level);
                let rose = self.rise(task, level.clone());
                periodic.into_iter().fold(rose, |rose, periodic| level.clone().select(rose, periodic))
            }
            (None, periodic) => periodic.unwrap_or(Expr::bool(true)),
        };
        let body = self.body(&task.statements);
        self.when(due, body);
    }

    fn rise(&mut self, task: &Task, level: Expr) -> Expr {
        let memory = Spot::Memory(self.task_state(task, "trigger", Elementary::Bool));
        let before = self.read(memory.clone(), TypeId::BOOL).into_scalar();
        let rose = self.settle(level.clone().binary(Binary::And, before.unary(Unary::Not)));
        self.store(memory, TypeId::BOOL, Operand::Scalar(level));
        rose
    }

    fn task_state(&mut self, task: &Task, what: &str, scalar: Elementary) -> Place {
        let state = self.allocate(TypeId::of(scalar));
        let roots = &mut self.shared.table.symbols.roots;
        // Tasks of different resources may share a name.
        let stem = format!("{what} of task {} ", task.name);
        let namesakes = roots.iter().rev().take_while(|root| root.role == takt_symbols::Role::Hidden);
        let name = format!("{stem}{}", namesakes.filter(|root| root.name.starts_with(&stem)).count());
        roots.push(hidden(name, state.ty, state.address));
        Place::new(Base::Static, state.address)
    }
}
