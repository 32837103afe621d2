//! Boolean expressions, cut into functions of four slots and the accumulator, each given by its truth table.

use takt_bytecode::{Op, Relations, Slot};
use takt_ir::{Binary, Cell, Expr, Type, Unary, Value};

use super::Emitter;
use crate::code::Operand;

const MOST_SLOTS: usize = 4;

enum Input<'e> {
    Slot(Slot),
    /// Anything but a Boolean operator.
    Value(&'e Expr),
    /// A part that did not fit.
    Gate(Gate<'e>),
}

/// A function that one instruction computes, once its inputs are ready.
struct Gate<'e> {
    /// In the order of evaluation.
    inputs: Vec<Input<'e>>,
    /// Bit `n` is the result when each input has the corresponding bit of `n`.
    table: u32,
}

/// The table of each input alone.
const COLUMNS: [u32; MOST_SLOTS + 1] = [0xAAAA_AAAA, 0xCCCC_CCCC, 0xF0F0_F0F0, 0xFF00_FF00, 0xFFFF_0000];

/// The table of a function of other functions, from its own table and theirs.
fn compose(table: u32, inputs: &[u32]) -> u32 {
    match inputs.split_last() {
        None => (table & 1).wrapping_neg(),
        Some((last, rest)) => last & compose(table >> (1 << rest.len()), rest) | !last & compose(table, rest),
    }
}

impl<'e> Gate<'e> {
    fn of(input: Input<'e>) -> Self {
        Self { inputs: vec![input], table: COLUMNS[0] }
    }

    fn fit_together(gates: &[Self]) -> bool {
        let (mut slots, mut computed) = (Vec::new(), 0);
        for input in gates.iter().flat_map(|gate| &gate.inputs) {
            match input {
                Input::Slot(slot) if slots.contains(slot) => {}
                Input::Slot(slot) => slots.push(*slot),
                _ => computed += 1,
            }
        }
        slots.len() + computed <= MOST_SLOTS + usize::from(computed > 0)
    }

    /// The function with this table of those gates.
    fn join<const N: usize>(table: u32, mut gates: [Self; N]) -> Self {
        while !Self::fit_together(&gates)
            && let Some(largest) = gates.iter_mut().rev().max_by_key(|gate| gate.inputs.len())
        {
            let whole = std::mem::replace(largest, Self { inputs: Vec::new(), table: 0 });
            *largest = Self::of(Input::Gate(whole));
        }
        let mut inputs: Vec<Input> = Vec::new();
        let tables = gates.map(|gate| {
            let mut columns = [0; MOST_SLOTS + 1];
            let count = gate.inputs.len();
            for (column, input) in columns.iter_mut().zip(gate.inputs) {
                let is_same = |known: &Input| matches!((known, &input), (Input::Slot(a), Input::Slot(b)) if a == b);
                *column = COLUMNS[inputs.iter().position(is_same).unwrap_or_else(|| {
                    inputs.push(input);
                    inputs.len() - 1
                })];
            }
            compose(gate.table, &columns[..count])
        });
        Self { inputs, table: compose(table, &tables) }
    }
}

impl Emitter<'_> {
    /// Computes a `Bool` that is not a constant or a variable.
    pub(super) fn logic(&mut self, value: &Expr) {
        match value {
            Expr::Binary(Binary::Compare { how, signed }, operands) if operands[1].ty() != Type::Bool => {
                self.test(*how, *signed, operands)
            }
            _ => {
                let gate = self.cover(value);
                self.gate(gate);
            }
        }
    }

    fn cover<'e>(&mut self, value: &'e Expr) -> Gate<'e> {
        match value {
            Expr::Const(value) => Gate { inputs: Vec::new(), table: (value.bits as u32).wrapping_neg() },
            Expr::Unary(Unary::Not, operand) => {
                let gate = self.cover(operand);
                Gate { table: !gate.table, ..gate }
            }
            Expr::Binary(op, operands) if operands[1].ty() == Type::Bool => {
                let result = |row: u32| op.apply(Value::bool(row & 1 != 0), Value::bool(row & 2 != 0));
                let table = (0..4).map(|row| u32::from(result(row) == Some(Value::bool(true))) << row).sum();
                Gate::join(table, operands.each_ref().map(|operand| self.cover(operand)))
            }
            Expr::Select(operands) => {
                let table = COLUMNS[0] & COLUMNS[1] | !COLUMNS[0] & COLUMNS[2];
                Gate::join(table, operands.each_ref().map(|operand| self.cover(operand)))
            }
            _ => Gate::of(self.direct(value).map_or(Input::Value(value), |(_, slot)| Input::Slot(slot))),
        }
    }

    /// The last input to be computed stays in the accumulator.
    fn gate(&mut self, gate: Gate) {
        let before = self.temporaries;
        let in_acc = gate.inputs.iter().rposition(|input| !matches!(input, Input::Slot(_))).or_else(|| {
            gate.inputs
                .iter()
                .position(|input| matches!(input, Input::Slot(slot) if self.code.holds(Cell::Bool, *slot)))
        });
        let acc_column = COLUMNS[gate.inputs.len() - usize::from(in_acc.is_some())];
        let (mut operands, mut columns) = (vec![0], Vec::new());
        for (position, input) in gate.inputs.into_iter().enumerate() {
            let slot = match input {
                Input::Slot(slot) => Some(slot),
                Input::Value(value) => {
                    self.value(value);
                    None
                }
                Input::Gate(inner) => {
                    self.gate(inner);
                    None
                }
            };
            if Some(position) == in_acc {
                columns.push(acc_column);
            } else {
                columns.push(COLUMNS[operands.len() - 1]);
                operands.push(slot.unwrap_or_else(|| self.spill(Cell::Bool)).bits());
            }
        }
        operands[0] = compose(gate.table, &columns).into();
        match (operands.len() - 1, operands[0] & 3) {
            (0, 0b10) => {}
            (0, 0b01) => emit!(self, Op::TestImm, 0, Relations(Relations::EQUAL)),
            (0, constant) => emit!(self, Op::Const8, constant & 1),
            (slots, _) => self.code.push([Op::Logic1, Op::Logic2, Op::Logic3, Op::Logic4][slots - 1], &operands),
        }
        self.temporaries = before;
    }
}
