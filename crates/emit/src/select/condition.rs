//! Comparisons, and conditions that decide a jump.

use takt_bytecode::{Op, Relations, Slot};
use takt_ir::{Binary, Cell, Comparison, Expr, Type, Unary, Value};

use super::Emitter;
use super::operand::{Pair, bare, bounds, integer};
use crate::code::Label;

/// The outcomes for which a comparison gives `wanted`.
pub fn relations(how: Comparison, wanted: bool) -> Relations {
    let holds = match how {
        Comparison::Equal => Relations::EQUAL,
        Comparison::NotEqual => Relations::LESS | Relations::GREATER | Relations::UNORDERED,
        Comparison::Less => Relations::LESS,
        Comparison::LessOrEqual => Relations::LESS | Relations::EQUAL,
        Comparison::Greater => Relations::GREATER,
        Comparison::GreaterOrEqual => Relations::GREATER | Relations::EQUAL,
    };
    Relations(if wanted { holds } else { holds ^ 0xF })
}

fn of_integers(how: Comparison) -> Relations {
    Relations(relations(how, true).0 & !Relations::UNORDERED)
}

pub fn wide_test(ty: Type, signed: bool) -> Op {
    match (ty, signed) {
        (Type::F64, _) => Op::TestLreal,
        (_, true) => Op::TestLong,
        (_, false) => Op::TestLongUnsigned,
    }
}

/// A comparison of two `I32`s, with a constant on the right if it has one.
struct Compared<'e> {
    how: Comparison,
    signed: bool,
    left: &'e Expr,
    right: &'e Expr,
}

impl<'e> Compared<'e> {
    fn new(how: Comparison, signed: bool, [left, right]: &'e [Expr; 2]) -> Self {
        let is_equality = matches!(how, Comparison::Equal | Comparison::NotEqual);
        let signed = signed || is_equality || (bounds(left).0 >= 0 && bounds(right).0 >= 0);
        let (left, right) = (bare(left, 4), bare(right, 4));
        match left.constant() {
            Some(_) => Self { how: how.swapped(), signed, left: right, right: left },
            None => Self { how, signed, left, right },
        }
    }

    fn constant(&self) -> Option<i32> {
        integer(self.right).filter(|_| self.signed)
    }

    /// The values of a narrow cell for which it holds: the first, and how many more follow it, wrapping round.
    fn range(&self, cell: Cell) -> Option<(i32, i32)> {
        let ((least, most), constant) = (cell.narrow_bounds()?, self.constant()?);
        let (low, high) = match self.how {
            _ if !(least..=most).contains(&constant) => return None,
            Comparison::Equal => (constant, constant),
            Comparison::NotEqual => (constant + 1, constant + most - least),
            Comparison::Less => (least, constant - 1),
            Comparison::LessOrEqual => (least, constant),
            Comparison::Greater => (constant + 1, most),
            Comparison::GreaterOrEqual => (constant, most),
        };
        (low <= high).then_some((low, high - low))
    }
}

/// The instructions for `= k`, `<> k`, `< k` and `>= k`.
type WithImmediate = [Op; 4];
const ACC_WITH_IMMEDIATE: WithImmediate = [Op::JumpEqImm, Op::JumpNeImm, Op::JumpLtImm, Op::JumpGeImm];
const WORD_WITH_IMMEDIATE: WithImmediate = [Op::JumpWordEq, Op::JumpWordNe, Op::JumpWordLt, Op::JumpWordGe];

fn with_immediate(ops: WithImmediate, how: Comparison, constant: i32) -> Option<(Op, i32)> {
    let (op, constant) = match how {
        Comparison::Equal => (ops[0], constant),
        Comparison::NotEqual => (ops[1], constant),
        Comparison::Less => (ops[2], constant),
        Comparison::LessOrEqual => (ops[2], constant.checked_add(1)?),
        Comparison::GreaterOrEqual => (ops[3], constant),
        Comparison::Greater => (ops[3], constant.checked_add(1)?),
    };
    i16::try_from(constant).is_ok().then_some((op, constant))
}

fn acc_with_slot(how: Comparison) -> Op {
    match how {
        Comparison::Equal => Op::JumpEq,
        Comparison::NotEqual => Op::JumpNe,
        Comparison::Less => Op::JumpLt,
        Comparison::LessOrEqual => Op::JumpLe,
        Comparison::Greater => Op::JumpGt,
        Comparison::GreaterOrEqual => Op::JumpGe,
    }
}

/// Whether the top of a condition has a comparison in it, which is cheaper as a jump than as a value.
fn compares(condition: &Expr, depth: u32) -> bool {
    match condition {
        Expr::Binary(Binary::Compare { .. }, _) => true,
        Expr::Binary(_, operands) if depth > 0 => operands.iter().any(|operand| compares(operand, depth - 1)),
        Expr::Unary(_, operand) => compares(operand, depth),
        _ => false,
    }
}

/// A variable, or its negation.
fn is_variable(condition: &Expr) -> bool {
    match condition {
        Expr::Unary(Unary::Not, operand) => is_variable(operand),
        _ => matches!(condition, Expr::Local(_) | Expr::Load(..)),
    }
}

impl Emitter<'_> {
    /// Computes a comparison of anything but `Bool`s.
    pub(super) fn test(&mut self, how: Comparison, signed: bool, operands: &[Expr; 2]) {
        let [left, right] = operands;
        match right.ty() {
            Type::F32 => {
                let (how, slot) = self.against_acc(how, left, right);
                emit!(self, Op::TestReal, slot, relations(how, true));
            }
            ty @ (Type::I64 | Type::F64) => {
                emit!(self, wide_test(ty, signed), self.wide(left), self.wide(right), relations(how, true))
            }
            _ => self.test_integers(&Compared::new(how, signed, operands)),
        }
    }

    /// Puts one operand in its accumulator, and gives the other with the comparison as seen from the accumulator.
    fn against_acc(&mut self, how: Comparison, left: &Expr, right: &Expr) -> (Comparison, Slot) {
        match self.pair(left, right, true, false) {
            Pair::AndAcc(slot) => (how.swapped(), slot),
            Pair::AccAnd(slot) | Pair::Slots(_, slot) => (how, slot),
        }
    }

    /// A narrow variable, and the range of it in which the comparison holds.
    fn narrow_range(&mut self, compared: &Compared) -> Option<(Cell, Slot, i32, i32)> {
        let (cell, slot) = self.direct(compared.left)?;
        compared.range(cell).map(|(low, span)| (cell, slot, low, span))
    }

    fn test_integers(&mut self, compared: &Compared) {
        let &Compared { how, signed, left, right } = compared;
        if let Some((Cell::I16 | Cell::U16, half, low, span)) = self.narrow_range(compared) {
            emit!(self, Op::TestHalfIn, half, low, span);
        } else if let Some(constant) = compared.constant().filter(|&constant| i16::try_from(constant).is_ok()) {
            if let Some(word) = self.idle_word(left) {
                return emit!(self, Op::TestWord, word, constant, of_integers(how));
            }
            self.value(left);
            emit!(self, Op::TestImm, constant, of_integers(how));
        } else {
            let (how, slot) = self.against_acc(how, left, right);
            emit!(self, if signed { Op::Test } else { Op::TestUnsigned }, slot, of_integers(how));
        }
    }

    /// Jumps if the condition is `wanted`.
    pub(super) fn branch(&mut self, condition: &Expr, wanted: bool, to: Label) {
        self.scoped(|this| match condition {
            Expr::Const(value) if (value.bits != 0) == wanted => emit!(this, Op::Jump, to),
            Expr::Const(_) => {}
            Expr::Unary(Unary::Not, operand) => this.branch(operand, !wanted, to),
            Expr::Binary(op @ (Binary::And | Binary::Or), operands)
                if (compares(condition, 3) || operands.iter().all(is_variable)) && !operands[1].can_fault() =>
            {
                let deciding = *op == Binary::Or;
                let decided = if wanted == deciding { to } else { this.code.label() };
                this.branch(&operands[0], deciding, decided);
                this.branch(&operands[1], wanted, to);
                if decided != to {
                    this.code.bind(decided);
                }
            }
            Expr::Binary(Binary::Compare { how, signed }, operands) => match operands[1].ty() {
                Type::I32 => {
                    let compared = Compared::new(if wanted { *how } else { how.opposite() }, *signed, operands);
                    this.branch_on_integers(&compared, to);
                }
                Type::F32 => match this.pair(&operands[0], &operands[1], true, true) {
                    Pair::AccAnd(b) => emit!(this, Op::JumpReal, b, relations(*how, wanted), to),
                    Pair::AndAcc(a) => emit!(this, Op::JumpReal, a, relations(how.swapped(), wanted), to),
                    Pair::Slots(a, b) => emit!(this, Op::JumpReal2, a, b, relations(*how, wanted), to),
                },
                Type::F64 => {
                    emit!(
                        this,
                        Op::JumpLreal,
                        this.wide(&operands[0]),
                        this.wide(&operands[1]),
                        relations(*how, wanted),
                        to
                    )
                }
                Type::Bool | Type::I64 => this.branch_on_value(condition, wanted, to),
            },
            _ => this.branch_on_value(condition, wanted, to),
        })
    }

    fn branch_on_value(&mut self, condition: &Expr, wanted: bool, to: Label) {
        match self.direct(condition).filter(|&(cell, slot)| !self.code.holds(cell, slot)) {
            Some((_, slot)) => emit!(self, if wanted { Op::JumpTrue } else { Op::JumpFalse }, slot, to),
            None => {
                self.value(condition);
                emit!(self, if wanted { Op::JumpNeImm } else { Op::JumpEqImm }, 0, to);
            }
        }
    }

    /// Jumps if the accumulator, which it keeps, compares so with a constant.
    pub(super) fn branch_on_acc(&mut self, how: Comparison, constant: i32, to: Label) {
        match with_immediate(ACC_WITH_IMMEDIATE, how, constant) {
            Some((op, constant)) => emit!(self, op, constant, to),
            None => self.scoped(|this| emit!(this, acc_with_slot(how), this.constant(Value::i32(constant)), to)),
        }
    }

    fn branch_on_integers(&mut self, compared: &Compared, to: Label) {
        let &Compared { how, signed, left, right } = compared;
        if !signed {
            self.test_integers(compared);
            emit!(self, Op::JumpNeImm, 0, to);
        } else if let Some((cell, slot, low, span)) = self.narrow_range(compared) {
            emit!(self, if cell.size() == 1 { Op::JumpByteIn } else { Op::JumpHalfIn }, slot, low, span, to);
        } else if let Some(constant) = compared.constant() {
            self.branch_on_constant(how, left, constant, to);
        } else if let Some((how, other, half)) = [(how, left, right), (how.swapped(), right, left)]
            .into_iter()
            .find_map(|(how, other, variable)| Some((how, other, self.half(variable)?)))
        {
            self.value(other);
            emit!(self, Op::JumpHalf, half, of_integers(how), to);
        } else {
            match (self.pair(left, right, true, true), how) {
                (Pair::AccAnd(b), _) => emit!(self, acc_with_slot(how), b, to),
                (Pair::AndAcc(a), _) => emit!(self, acc_with_slot(how.swapped()), a, to),
                (Pair::Slots(a, b), Comparison::Equal) => emit!(self, Op::JumpEq2, a, b, to),
                (Pair::Slots(a, b), Comparison::NotEqual) => emit!(self, Op::JumpNe2, a, b, to),
                (Pair::Slots(a, b), Comparison::Less) | (Pair::Slots(b, a), Comparison::Greater) => {
                    emit!(self, Op::JumpLt2, a, b, to)
                }
                (Pair::Slots(a, b), Comparison::LessOrEqual) | (Pair::Slots(b, a), Comparison::GreaterOrEqual) => {
                    emit!(self, Op::JumpLe2, a, b, to)
                }
            }
        }
    }

    fn branch_on_constant(&mut self, how: Comparison, left: &Expr, constant: i32, to: Label) {
        if let (Comparison::Equal | Comparison::NotEqual, 0, Expr::Binary(Binary::And, operands)) =
            (how, constant, left)
            && let Some(mask) = integer(&operands[1]).and_then(|mask| u16::try_from(mask).ok())
            && let Some((Cell::I16 | Cell::U16 | Cell::I32, half)) = self.direct(bare(&operands[0], 2))
        {
            emit!(self, if how == Comparison::Equal { Op::JumpNone } else { Op::JumpAny }, half, mask, to);
        } else if let Some((word, (op, constant))) =
            self.idle_word(left).zip(with_immediate(WORD_WITH_IMMEDIATE, how, constant))
        {
            emit!(self, op, word, constant, to);
        } else {
            self.value(left);
            self.branch_on_acc(how, constant, to);
        }
    }
}
