//! Operations that give an `I64` or an `F64`.

use takt_bytecode::{Op, Slot};
use takt_ir::{Binary, Comparison, Expr, Place, Type, Unary, Value};

use super::Emitter;
use super::condition::{relations, wide_test};
use crate::code::Operand;

impl Emitter<'_> {
    /// A slot that holds the value.
    pub(super) fn wide(&mut self, value: &Expr) -> Slot {
        self.wide_into(value, None)
    }

    /// As `wide`, but an instruction that computes the value puts it in `destination`.
    pub(super) fn wide_into(&mut self, value: &Expr, destination: Option<Slot>) -> Slot {
        match value {
            _ if let Some((_, slot)) = self.direct(value) => return slot,
            Expr::Const(value) => return self.constant(*value),
            Expr::Checked { value, low, high, kind, site } => {
                let slot = self.wide(value);
                self.scoped(|this| {
                    let [low, span] = [*low, high.wrapping_sub(*low)].map(|bound| this.constant(Value::i64(bound)));
                    emit!(this, Op::CheckLong, slot, low, span, *kind as u8);
                });
                self.code.blame(*site);
                return slot;
            }
            _ => {}
        }
        // An instruction reads before it writes, so the result may take an operand's temporary.
        let (op, mut operands) = self.scoped(|this| this.wide_operation(value));
        let result = destination.unwrap_or_else(|| self.temporary());
        operands.push(result.bits());
        self.code.push(op, &operands);
        if let Expr::Binary(Binary::Divide { check, .. }, _) = value {
            self.code.blame(*check);
        }
        result
    }

    /// Evaluates the operands, and gives the last instruction but for its destination.
    fn wide_operation(&mut self, value: &Expr) -> (Op, Vec<i64>) {
        let fetch = |this: &mut Self, place: &Place| {
            this.address(place, 8, 1);
            (Op::Load64At, Vec::new())
        };
        match value {
            Expr::Local(local) => fetch(self, &self.home(*local)),
            Expr::Load(_, place) => fetch(self, place),
            Expr::Unary(Unary::Convert { to, signed }, from) => self.wide_from(from, *to, *signed),
            Expr::Unary(op, operand) => self.wide_unary(*op, operand),
            Expr::Binary(op, operands) => self.wide_binary(*op, operands),
            Expr::Select(operands) => {
                let (a, b) = self.choice(operands, Self::wide);
                (Op::SelectLong, vec![a.bits(), b.bits()])
            }
            _ => unreachable!("{value} is no operation"),
        }
    }

    fn wide_from(&mut self, from: &Expr, to: Type, signed: bool) -> (Op, Vec<i64>) {
        use Op::*;
        let source = from.ty();
        let [of_unsigned, of_signed] = match (source, to) {
            (Type::F32, Type::F64) => [RealToLreal; 2],
            (Type::F32, _) => [RealToLongUnsigned, RealToLong],
            (Type::F64, _) => [LrealToLongUnsigned, LrealToLong],
            (Type::I64, _) => [LongUnsignedToLreal, LongToLreal],
            (_, Type::F64) => [UnsignedToLreal, IntToLreal],
            _ => [ExtendUnsigned, Extend],
        };
        let op = if signed { of_signed } else { of_unsigned };
        if source.cell().size() == 8 {
            return (op, vec![self.wide(from).bits()]);
        }
        self.value(from);
        (op, Vec::new())
    }

    fn wide_unary(&mut self, op: Unary, operand: &Expr) -> (Op, Vec<i64>) {
        let slot = self.wide(operand).bits();
        match (op, operand.ty()) {
            (Unary::Negate, Type::I64) => (Op::SubLong, vec![self.constant(Value::i64(0)).bits(), slot]),
            (Unary::Negate, _) => (Op::NegLreal, vec![slot]),
            (Unary::Abs, Type::I64) => (Op::AbsLong, vec![slot]),
            (Unary::Abs, _) => (Op::AbsLreal, vec![slot]),
            (Unary::Not, _) => (Op::XorLong, vec![slot, self.constant(Value::i64(-1)).bits()]),
            (Unary::Round, _) => (Op::RoundLreal, vec![slot]),
            (Unary::Canonical, _) => (Op::CanonicalLreal, vec![slot]),
            (Unary::Math(function), _) => (Op::MathLreal, vec![function as i64, slot]),
            (Unary::Wrap(_) | Unary::Convert { .. }, _) => unreachable!("{op:?} keeps no 64-bit type"),
        }
    }

    fn wide_binary(&mut self, op: Binary, [left, right]: &[Expr; 2]) -> (Op, Vec<i64>) {
        use Op::*;
        let ty = right.ty();
        let pick = |real: Op, integer: Op| if ty.is_real() { real } else { integer };
        let chosen = match op {
            Binary::Add => pick(AddLreal, AddLong),
            Binary::Subtract => pick(SubLreal, SubLong),
            Binary::Multiply => pick(MulLreal, MulLong),
            Binary::Divide { signed: true, .. } => pick(DivLreal, DivLong),
            Binary::Divide { .. } => DivLongUnsigned,
            Binary::Remainder { signed: true } => ModLong,
            Binary::Remainder { .. } => ModLongUnsigned,
            Binary::And => AndLong,
            Binary::Or => OrLong,
            Binary::Xor => XorLong,
            Binary::ShiftLeft => ShlLong,
            Binary::ShiftRight { signed: true } => SarLong,
            Binary::ShiftRight { .. } => ShrLong,
            Binary::RotateLeft => RolLong,
            Binary::RotateRight => RorLong,
            Binary::Min { .. } | Binary::Max { .. } => SelectLong,
            Binary::Power => PowLreal,
            Binary::Atan2 => Atan2Lreal,
            Binary::Compare { .. } => unreachable!("a comparison gives a Bool"),
        };
        let a = self.wide(left);
        if op.is_shift() {
            self.value(right);
            return (chosen, vec![a.bits()]);
        }
        let b = self.wide(right);
        let (how, signed) = match op {
            Binary::Min { signed } => (Comparison::Less, signed),
            Binary::Max { signed } => (Comparison::Greater, signed),
            _ => return (chosen, vec![a.bits(), b.bits()]),
        };
        emit!(self, wide_test(ty, signed), b, a, relations(how, true));
        (chosen, vec![b.bits(), a.bits()])
    }
}
