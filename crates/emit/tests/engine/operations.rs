//! Every operation on awkward values, with its operands in each place that they can come from.

use takt_base::{Engine, FaultKind, math};
use takt_ir::{Binary, Cell, Comparison, Expr, SiteId, Stmt, Type, Unary, Value};

use crate::{at, function, load, program, scan, store};

pub const TYPES: [Type; 5] = [Type::Bool, Type::I32, Type::I64, Type::F32, Type::F64];
const COMPARISONS: [Comparison; 6] = {
    use Comparison::*;
    [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual]
};

pub fn samples(ty: Type) -> Vec<Value> {
    let integers = [0, 1, -1, 2, 7, -8, 31, 32, 64, 255, 32767, -32768, 65536, i32::MAX.into(), i32::MIN.into()];
    let reals = [0.0, -0.0, 0.5, 2.5, -3.5, 1e-40, 3e9, -3e9, 1e19, 1e300, f64::NEG_INFINITY, f64::NAN];
    match ty {
        Type::Bool => vec![Value::bool(false), Value::bool(true)],
        Type::I32 => integers.map(|number: i64| Value::i32(number as i32)).into(),
        Type::I64 => integers.into_iter().chain([i64::MAX, i64::MIN, 0x1234_5678_9ABC_DEF0]).map(Value::i64).collect(),
        Type::F32 => reals.map(|number| Value::f32(number as f32)).into(),
        Type::F64 => reals.map(Value::f64).into(),
    }
}

pub fn unary_operations(ty: Type) -> Vec<Unary> {
    let converts = |to: &Type| *to != ty && *to != Type::Bool && (ty != Type::Bool || !to.is_real());
    let mut all: Vec<_> = TYPES
        .into_iter()
        .filter(converts)
        .flat_map(|to| [false, true].map(|signed| Unary::Convert { to, signed }))
        .collect();
    match ty {
        Type::Bool => all.push(Unary::Not),
        Type::I32 | Type::I64 => all.extend([Unary::Not, Unary::Negate, Unary::Abs]),
        Type::F32 | Type::F64 => {
            all.extend([Unary::Negate, Unary::Abs, Unary::Round, Unary::Canonical]);
            all.extend(math::Function::ALL.iter().copied().map(Unary::Math));
        }
    }
    all.extend([Cell::I8, Cell::U8, Cell::I16, Cell::U16].map(Unary::Wrap).into_iter().filter(|_| ty == Type::I32));
    all
}

pub fn binary_operations(ty: Type) -> Vec<Binary> {
    use Binary::*;
    let is_integer = matches!(ty, Type::I32 | Type::I64);
    let mut all = match ty {
        Type::Bool => vec![And, Or, Xor],
        Type::I32 | Type::I64 => vec![Add, Subtract, Multiply, And, Or, Xor, ShiftLeft, RotateLeft, RotateRight],
        Type::F32 | Type::F64 => vec![Add, Subtract, Multiply, Divide { signed: true, check: None }, Power, Atan2],
    };
    for signed in [false, true].into_iter().filter(|&signed| is_integer || signed == ty.is_real()) {
        all.extend([Min { signed }, Max { signed }]);
        all.extend(COMPARISONS.map(|how| Compare { how, signed }));
        if is_integer {
            all.extend([Divide { signed, check: Some(SiteId(1)) }, Remainder { signed }, ShiftRight { signed }]);
        }
    }
    all
}

const LEFT: u32 = 16;
const RIGHT: u32 = 24;
const RESULTS: u32 = 32;

/// A variable, and the same value as the result of a computation.
fn sources(ty: Type, address: u32) -> [Expr; 2] {
    let variable = Expr::load(ty.cell(), at(address));
    [variable.clone(), Expr::bool(true).select(variable, Value::zero(ty).into())]
}

/// Runs `values` on each pair of operands, as stored values and as conditions; each must give what `expected` does.
fn check(
    values: &[Expr],
    operands: impl Iterator<Item = [Value; 2]>,
    expected: impl Fn(Value, Value) -> Option<Value>,
) {
    let ty = values[0].ty();
    let mut body = Vec::new();
    for value in values {
        let mut add = |make: &dyn Fn(u32) -> Stmt| body.push(make(RESULTS + 8 * body.len() as u32));
        add(&|result| store(ty.cell(), result, value.clone()));
        for negated in [false, true].into_iter().filter(|_| ty == Type::Bool) {
            add(&|result| Stmt::If {
                condition: if negated { value.clone().unary(Unary::Not) } else { value.clone() },
                then: vec![store(Cell::Bool, result, Expr::bool(!negated))],
                otherwise: vec![store(Cell::Bool, result, Expr::bool(negated))],
            });
        }
    }
    let size = RESULTS as usize + 8 * body.len();
    let mut vm = load(&program(vec![function(body)], vec![0; size]));
    let comparable = |value: Value| if ty.is_real() { Unary::Canonical.apply(value) } else { value };
    for [left, right] in operands {
        vm.memory_mut()[LEFT as usize..][..16]
            .copy_from_slice([left.bits, right.bits].map(u64::to_le_bytes).as_flattened());
        let Some(expected) = expected(left, right) else {
            assert_eq!(scan(&mut vm), Err((FaultKind::DivisionByZero, SiteId(1), 0)));
            continue;
        };
        scan(&mut vm).unwrap();
        for (form, result) in vm.memory()[RESULTS as usize..].as_chunks().0.iter().enumerate() {
            let actual = Value { ty, bits: u64::from_le_bytes(*result) };
            assert_eq!(comparable(actual), comparable(expected), "form {form} of {} on {left:?}, {right:?}", values[0]);
        }
    }
}

#[test]
fn unary_operations_give_the_bits_that_the_ir_defines() {
    for ty in TYPES {
        for op in unary_operations(ty) {
            let values = sources(ty, LEFT).map(|operand| operand.unary(op));
            check(&values, samples(ty).into_iter().map(|value| [value; 2]), |value, _| Some(op.apply(value)));
        }
    }
}

#[test]
fn binary_operations_give_the_bits_that_the_ir_defines() {
    for ty in TYPES {
        for op in binary_operations(ty) {
            let right_type = if op.is_shift() { Type::I32 } else { ty };
            let (lefts, rights) = (samples(ty), samples(right_type));
            let apply = |left, right| op.apply(left, right);
            let both =
                sources(ty, LEFT).map(|left| sources(right_type, RIGHT).map(|right| left.clone().binary(op, right)));
            check(
                both.as_flattened(),
                lefts.iter().flat_map(|&left| rights.iter().map(move |&right| [left, right])),
                apply,
            );
            for &right in &rights {
                let values = sources(ty, LEFT).map(|left| left.binary(op, right.into()));
                check(&values, lefts.iter().map(|&left| [left, right]), apply);
            }
            for &left in &lefts {
                let values = sources(right_type, RIGHT).map(|right| Expr::from(left).binary(op, right));
                check(&values, rights.iter().map(|&right| [left, right]), apply);
            }
        }
    }
}

#[test]
fn narrow_variables_compare_with_any_constant() {
    for cell in [Cell::I8, Cell::U8, Cell::I16, Cell::U16] {
        let (least, most) = cell.narrow_bounds().unwrap();
        let edges = [least - 1, least, least + 1, 5, most - 1, most, most + 1].map(Value::i32);
        for op in binary_operations(Type::I32).into_iter().filter(|op| matches!(op, Binary::Compare { .. })) {
            for constant in edges {
                let value = Expr::load(cell, at(LEFT)).binary(op, constant.into());
                let expected = |left, right| op.apply(Unary::Wrap(cell).apply(left), right);
                check(&[value], edges.into_iter().map(|left| [left, constant]), expected);
            }
        }
    }
}
