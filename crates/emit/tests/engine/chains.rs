//! Short chains of operators on variables, which are what the fused instructions are for.

use std::collections::BTreeSet;

use takt_bytecode::Op;
use takt_ir::{Binary, Cell, Comparison, Expr, Function, Program, SiteId, Stmt, Type, Unary, Value};
use takt_library::routine::Routine;

use crate::{at, compare, function, load, program, store};

const RESULTS: u32 = 48;

/// Stores each value apart, with four variables of these values to compute from.
fn storing(values: Vec<Expr>, variables: [Value; 4]) -> Program {
    let mut initial = vec![0; RESULTS as usize + 8 * values.len()];
    initial[16..RESULTS as usize].copy_from_slice(variables.map(|value| value.bits.to_le_bytes()).as_flattened());
    let stores = (RESULTS..).step_by(8).zip(values).map(|(address, value)| store(value.ty().cell(), address, value));
    program(vec![function(stores.collect())], initial)
}

fn variable(cell: Cell, number: u32) -> Expr {
    Expr::load(cell, at(16 + 8 * number))
}

/// Every chain of one to three operators, each with any of the operands that `right` gives for its position.
fn chains(first: Expr, operators: &[Binary], right: impl Fn(u32) -> Vec<Expr>) -> Vec<Expr> {
    let (mut all, mut longest) = (Vec::new(), vec![first]);
    for position in 1..4 {
        let steps: Vec<_> =
            operators.iter().flat_map(|&op| right(position).into_iter().map(move |right| (op, right))).collect();
        longest = longest
            .iter()
            .flat_map(|left| steps.iter().map(|(op, right)| left.clone().binary(*op, right.clone())))
            .collect();
        all.extend(longest.iter().cloned());
    }
    all
}

fn check(program: &Program, fused: &[Op]) {
    assert_eq!(compare(program), Ok(()));
    let used: BTreeSet<_> = load(program).image().instructions().map(|instruction| instruction.op).collect();
    assert_eq!(fused.iter().find(|op| !used.contains(op)), None);
}

#[test]
fn chains_of_reals_round_at_every_step() {
    use Binary::*;
    let operators = [Add, Subtract, Multiply, Min { signed: true }, Max { signed: true }];
    let mut values = chains(variable(Cell::F32, 0), &operators, |position| vec![variable(Cell::F32, position)]);
    values.push(variable(Cell::F32, 0).unary(Unary::Round).unary(Unary::Convert { to: Type::I32, signed: true }));
    let fused = [Op::SubMulReal, Op::SubMulReal2, Op::MulAddRealTo, Op::ClampReal, Op::ClampRealTo];
    for variables in [[2.5, 1.0 / 3.0, 3.000_000_2, -7.7], [-3.5, 1e8, 0.1, 1e-3]] {
        check(&storing(values.clone(), variables.map(Value::f32)), &fused);
    }
}

#[test]
fn chains_of_integers_wrap_at_every_step() {
    use Binary::*;
    let divide = Divide { signed: true, check: Some(SiteId(1)) };
    let operators = [Add, Multiply, Xor, And, ShiftRight { signed: false }, divide];
    let mut values =
        chains(variable(Cell::I32, 0), &operators, |position| vec![variable(Cell::I32, position), Expr::i32(4)]);
    values.push(variable(Cell::I32, 1).compare(Comparison::Less, true, Expr::i32(4)));
    let fused = [Op::MulAdd2, Op::MulAdd2To, Op::DivPowerTo, Op::ShrXorTo, Op::ShrWordAnd, Op::TestWordTo];
    check(&storing(values, [-1_234_567_891, 3, 70_001, -9].map(Value::i32)), &fused);
}

#[test]
fn routines_take_and_give_64_bits() {
    let mut scan = Function::default();
    let (text, kind) = (Expr::Address(Box::new(at(24))), Expr::i32(takt_base::Elementary::Lint as i32));
    let (number, result) = (Expr::i64(-5_000_000_000), scan.add_local(Type::I64));
    scan.body = vec![
        Stmt::Routine {
            routine: Routine::Format64 as u8,
            arguments: vec![text.clone(), Expr::i32(23), number, kind.clone()],
            result: None,
        },
        Stmt::Routine {
            routine: Routine::Parse64 as u8,
            arguments: vec![text, Expr::i32(23), kind],
            result: Some(result),
        },
        store(Cell::I64, 16, result.into()),
    ];
    check(&program(vec![scan], vec![0; 48]), &[Op::ArgumentLong, Op::ResultLong]);
}

#[test]
fn constants_beyond_the_pool_are_written_where_they_are_used() {
    let values = (0..4000).map(|number| variable(Cell::I64, 0).binary(Binary::Add, Expr::i64(number << 30))).collect();
    check(&storing(values, [Value::i64(7); 4]), &[Op::Set64]);
}
