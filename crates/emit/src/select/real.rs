//! Operations that give an `F32`.

use takt_bytecode::Op;
use takt_ir::{Binary, Expr, Type, Unary};

use super::Emitter;
use super::operand::Forms;

impl Emitter<'_> {
    pub(super) fn real(&mut self, value: &Expr) {
        use Op::*;
        match value {
            Expr::Unary(op, operand) => match *op {
                Unary::Convert { signed, .. } => match operand.ty() {
                    Type::F64 => emit!(self, LrealToReal, self.wide(operand)),
                    Type::I64 => emit!(self, if signed { LongToReal } else { LongUnsignedToReal }, self.wide(operand)),
                    _ => self.then(operand, if signed { IntToReal } else { UnsignedToReal }),
                },
                Unary::Negate => self.then(operand, NegReal),
                Unary::Abs => self.then(operand, AbsReal),
                Unary::Round => self.then(operand, RoundReal),
                Unary::Canonical => self.then(operand, Canonical),
                Unary::Math(function) => {
                    self.value(operand);
                    emit!(self, MathReal, function as u8);
                }
                Unary::Not | Unary::Wrap(_) => unreachable!("{op:?} takes no real"),
            },
            Expr::Binary(op, operands) => {
                // Which NaN a sum or a product of two gives depends on the order, but no program can see that.
                let forms = match op {
                    Binary::Add => Forms::commuting(AddReal, Some(AddReal2)),
                    Binary::Subtract => Forms::new(SubReal, Some(SubRealFrom), Some(SubReal2)),
                    Binary::Multiply => Forms::commuting(MulReal, Some(MulReal2)),
                    Binary::Divide { .. } => Forms::new(DivReal, Some(DivRealInto), Some(DivReal2)),
                    Binary::Min { .. } => Forms::new(MinReal, Some(MinRealOf), None),
                    Binary::Max { .. } => Forms::new(MaxReal, Some(MaxRealOf), None),
                    Binary::Power => Forms::only(PowReal),
                    Binary::Atan2 => Forms::only(Atan2Real),
                    _ => unreachable!("{op:?} gives no real"),
                };
                self.operate(forms, operands);
            }
            _ => unreachable!("{value} is no operation"),
        }
    }
}
