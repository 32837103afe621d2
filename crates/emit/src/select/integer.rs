//! Operations that give an `I32`.

use takt_bytecode::Op;
use takt_ir::{Binary, Cell, Expr, Type, Unary, Value};

use super::Emitter;
use super::operand::{Forms, bare, bounds, integer};

/// The operands of `x + k`, `k + x` or `x - k`, as a value and a small number to add to it.
pub fn offset(value: &Expr) -> Option<(&Expr, i32)> {
    let Expr::Binary(op, operands) = value else { return None };
    let (value, amount) = match (op, integer(&operands[0]), integer(&operands[1])) {
        (Binary::Add, _, Some(amount)) => (&operands[0], amount),
        (Binary::Add, Some(amount), _) => (&operands[1], amount),
        (Binary::Subtract, _, Some(amount)) => (&operands[0], amount.wrapping_neg()),
        _ => return None,
    };
    i16::try_from(amount).is_ok().then(|| (bare(value, 4), amount))
}

impl Emitter<'_> {
    pub(super) fn integer(&mut self, value: &Expr) {
        match value {
            _ if let Some((value, amount)) = offset(value) => self.add_small(value, amount),
            Expr::Unary(Unary::Convert { signed, .. }, from) => self.integer_from(from, *signed),
            Expr::Unary(op, operand) => self.integer_unary(*op, operand),
            Expr::Binary(op, operands) => {
                if !integer(&operands[1]).is_some_and(|constant| self.with_constant(*op, &operands[0], constant)) {
                    self.integer_binary(*op, operands);
                }
            }
            _ => unreachable!("{value} is no operation"),
        }
    }

    fn add_small(&mut self, value: &Expr, amount: i32) {
        if let Some(word) = self.idle_word(value) {
            emit!(self, Op::AddWordImm, word, amount);
        } else if let Some(half) = self.half(value) {
            emit!(self, Op::AddHalfImm, half, amount);
        } else {
            self.value(value);
            emit!(self, Op::AddImm, amount);
        }
    }

    fn integer_from(&mut self, from: &Expr, signed: bool) {
        match (from.ty(), from) {
            (Type::F32, Expr::Unary(Unary::Round, real)) if signed => self.then(real, Op::RoundToInt),
            (Type::F32, _) => self.then(from, if signed { Op::Truncate } else { Op::TruncateUnsigned }),
            (Type::F64, _) => emit!(self, if signed { Op::LrealToInt } else { Op::LrealToUnsigned }, self.wide(from)),
            _ => emit!(self, Op::Load32, self.wide(from)),
        }
    }

    /// Computes a value, and applies an instruction that has no operands.
    pub(super) fn then(&mut self, value: &Expr, op: Op) {
        self.value(value);
        emit!(self, op);
    }

    fn integer_unary(&mut self, op: Unary, operand: &Expr) {
        match op {
            Unary::Negate => self.then(operand, Op::Neg),
            Unary::Abs => self.then(operand, Op::Abs),
            Unary::Wrap(cell) => {
                let op = match cell {
                    Cell::I8 => Op::WrapI8,
                    Cell::U8 => Op::WrapU8,
                    Cell::I16 => Op::WrapI16,
                    _ => Op::WrapU16,
                };
                self.then(bare(operand, cell.size()), op);
            }
            _ => {
                self.value(operand);
                emit!(self, Op::Xor, self.constant(Value::i32(-1)));
            }
        }
    }

    /// Uses an instruction for this very right operand, if there is one.
    fn with_constant(&mut self, op: Binary, left: &Expr, right: i32) -> bool {
        let left = bare(left, 4);
        let power = (right > 0 && right.count_ones() == 1).then(|| right.ilog2() as i32);
        let is_natural = |signed: bool| !signed || bounds(left).0 >= 0;
        let (on_acc, on_word, count) = match (op, power) {
            (Binary::ShiftLeft, _) if (0..32).contains(&right) => (Op::ShlImm, Some(Op::ShlWordImm), right),
            (Binary::ShiftRight { signed }, _) if (0..32).contains(&right) && is_natural(signed) => {
                (Op::ShrImm, Some(Op::ShrWordImm), right)
            }
            (Binary::Divide { signed, .. }, Some(power)) if is_natural(signed) => {
                (Op::ShrImm, Some(Op::ShrWordImm), power)
            }
            (Binary::Divide { .. }, Some(power)) => (Op::DivPower, None, power),
            (Binary::Remainder { signed: true }, Some(power)) => (Op::ModPower, None, power),
            (Binary::Remainder { signed: false }, Some(_)) => {
                self.value(left);
                emit!(self, Op::And, self.constant(Value::i32(right - 1)));
                return true;
            }
            _ => return false,
        };
        match on_word.zip(self.idle_word(left)) {
            Some((op, word)) => emit!(self, op, word, count),
            None => {
                self.value(left);
                emit!(self, on_acc, count);
            }
        }
        true
    }

    /// Uses an instruction that takes an INT variable as it lies, if there is one.
    fn with_half(&mut self, op: Binary, left: &Expr, right: &Expr) -> bool {
        let (op, commutes) = match op {
            Binary::Add => (Op::AddHalf, true),
            Binary::Subtract => (Op::SubHalf, false),
            Binary::Multiply => (Op::MulHalf, true),
            _ => return false,
        };
        let (other, half) = match (self.half(left), self.half(right)) {
            (_, Some(half)) => (left, half),
            (Some(half), _) if commutes && !self.is_simple(right) => (right, half),
            _ => return false,
        };
        self.value(other);
        emit!(self, op, half);
        true
    }

    fn integer_binary(&mut self, op: Binary, operands: &[Expr; 2]) {
        use Op::*;
        if self.with_half(op, bare(&operands[0], 4), bare(&operands[1], 4)) {
            return;
        }
        let as_signed = |signed: bool| signed || operands.iter().all(|operand| bounds(operand).0 >= 0);
        let forms = match op {
            Binary::Add => Forms::commuting(Add, Some(Add2)),
            Binary::Subtract => Forms::new(Sub, Some(SubFrom), Some(Sub2)),
            Binary::Multiply => Forms::commuting(Mul, Some(Mul2)),
            Binary::Divide { signed, .. } if as_signed(signed) => Forms::new(Div, None, Some(Div2)),
            Binary::Divide { .. } => Forms::only(DivUnsigned),
            Binary::Remainder { signed } if as_signed(signed) => Forms::new(Mod, None, Some(Mod2)),
            Binary::Remainder { .. } => Forms::only(ModUnsigned),
            Binary::And => Forms::commuting(And, Some(And2)),
            Binary::Or => Forms::commuting(Or, None),
            Binary::Xor => Forms::commuting(Xor, Some(Xor2)),
            Binary::ShiftLeft => Forms::only(Shl),
            Binary::ShiftRight { signed } => Forms::only(if signed { Sar } else { Shr }),
            Binary::RotateLeft => Forms::only(Rol),
            Binary::RotateRight => Forms::only(Ror),
            Binary::Min { signed } => Forms::commuting(if as_signed(signed) { Min } else { MinUnsigned }, None),
            Binary::Max { signed } => Forms::commuting(if as_signed(signed) { Max } else { MaxUnsigned }, None),
            Binary::Power | Binary::Atan2 | Binary::Compare { .. } => unreachable!("{op:?} gives no integer"),
        };
        self.operate(forms, operands);
        if let Binary::Divide { check, .. } = op {
            self.code.blame(check);
        }
    }
}
