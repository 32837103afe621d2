//! An IF on one bit of a number that only chooses a variable's value. Such a bit is as good as random, as in a CRC, so
//! computing both values costs less than the jump that a processor would guess wrong every other time.

use takt_bytecode::{Op, Slot};
use takt_ir::{Base, Binary, Cell, Comparison, Expr, Place, Stmt, Target, Type};

use super::Emitter;
use super::operand::{bare, integer};

/// The most operations that the two values may take together.
const MOST_OPERATIONS: usize = 4;

fn only_assignment(body: &[Stmt]) -> Result<Option<(&Target, &Expr)>, ()> {
    let mut statements = body.iter().filter(|statement| !matches!(statement, Stmt::Line(_)));
    match (statements.next(), statements.next()) {
        (None, _) => Ok(None),
        (Some(Stmt::Assign(target, value)), None) => Ok(Some((target, value))),
        _ => Err(()),
    }
}

impl Emitter<'_> {
    /// Emits the statement without a jump, if it is of this kind.
    pub(super) fn pick(&mut self, condition: &Expr, then: &[Stmt], otherwise: &[Stmt]) -> bool {
        let Some((byte, mask, wanted)) = self.bit_test(condition) else { return false };
        let (Ok(Some((target, chosen))), Ok(other)) = (only_assignment(then), only_assignment(otherwise)) else {
            return false;
        };
        let unchanged = target.read();
        let Some((cell, destination)) = self.direct(&unchanged) else { return false };
        let (other_target, other) = other.unwrap_or((target, &unchanged));
        let operations = self.operations(chosen).zip(self.operations(other)).map(|(a, b)| a + b);
        if other_target != target || cell.ty() != Type::I32 || operations.is_none_or(|count| count > MOST_OPERATIONS) {
            return false;
        }
        let (chosen, other) = (bare(chosen, cell.size()), bare(other, 4));
        let saved = self.slot(other);
        match chosen {
            Expr::Binary(op, operands) if bare(&operands[0], 4) == other && saved.is_static() => {
                let shared = Expr::load(Cell::I32, Place::new(Base::Static, self.layout.window + saved.offset()));
                self.value(&shared.binary(*op, operands[1].clone()));
            }
            _ => self.value(chosen),
        }
        emit!(self, Op::Pick, byte, mask, wanted, saved);
        self.code.store(cell, destination);
        true
    }

    /// The byte and the bit that a condition looks at, and what it wants there.
    fn bit_test(&mut self, condition: &Expr) -> Option<(Slot, u8, u8)> {
        let Expr::Binary(Binary::Compare { how, .. }, compared) = condition else { return None };
        let Expr::Binary(Binary::And, masked) = bare(&compared[0], 4) else { return None };
        let (bit, against) = (integer(&masked[1]).filter(|bit| bit.count_ones() == 1)?, integer(&compared[1])?);
        let (cell, slot) = self.direct(bare(&masked[0], 4)).filter(|(cell, _)| cell.ty() == Type::I32)?;
        let wants_set = match how {
            Comparison::Equal | Comparison::NotEqual if against == 0 || against == bit => {
                (against == bit) == (*how == Comparison::Equal)
            }
            _ => return None,
        };
        let (byte, mask) = (bit.trailing_zeros() / 8, 1 << (bit.trailing_zeros() % 8));
        (byte < cell.size()).then(|| (Slot(slot.0 + byte as u16), mask, if wants_set { mask } else { 0 }))
    }

    /// How many operations a value takes, if they are all quick and safe whatever the condition is.
    fn operations(&mut self, value: &Expr) -> Option<usize> {
        use Binary::*;
        match bare(value, 4) {
            value if self.is_simple(value) => Some(0),
            Expr::Unary(takt_ir::Unary::Wrap(_), operand) => self.operations(operand),
            Expr::Binary(Add | Subtract | And | Or | Xor | ShiftLeft | ShiftRight { .. }, operands) => {
                Some(1 + self.operations(&operands[0])? + self.operations(&operands[1])?)
            }
            _ => None,
        }
    }
}
