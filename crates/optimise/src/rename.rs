//! Rewrites the names in a body: its locals, its labels and the bases of its places.

use takt_ir::{Buffer, Expr, Label, Local, PartMut, Place, Slot, Stmt, Target};

pub trait Rename {
    fn local(&mut self, _: &mut Local) {}

    /// A buffer that receives a call's result.
    fn buffer(&mut self, _: &mut Buffer) {}

    fn label(&mut self, _: &mut Label) {}

    /// Called after the expressions inside the place are renamed.
    fn place(&mut self, _: &mut Place) {}

    fn slot(&mut self, slot: &mut Slot) {
        match slot {
            Slot::Local(local) => self.local(local),
            Slot::Buffer(buffer) => self.buffer(buffer),
        }
    }

    fn body(&mut self, body: &mut [Stmt]) {
        Stmt::visit_all_mut(body, &mut |statement| {
            statement.parts_mut(&mut |part| match part {
                PartMut::Value(value) => self.expression(value),
                PartMut::Place(place) => {
                    place.operands_mut(&mut |operand| self.expression(operand));
                    self.place(place);
                }
            });
            match statement {
                Stmt::Assign(Target::Local(local), _) | Stmt::Routine { result: Some(local), .. } => self.local(local),
                Stmt::For(counted) => {
                    if let Target::Local(local) = &mut counted.counter {
                        self.local(local);
                    }
                }
                Stmt::Call(call) => call.results.iter_mut().flatten().for_each(|slot| self.slot(slot)),
                Stmt::Block(label, _) | Stmt::Break(label) => self.label(label),
                _ => {}
            }
        });
    }

    fn expression(&mut self, expression: &mut Expr) {
        expression.operands_mut(&mut |operand| self.expression(operand));
        match expression {
            Expr::Local(local) => self.local(local),
            Expr::Load(_, place) | Expr::Address(place) => self.place(place),
            _ => {}
        }
    }
}
