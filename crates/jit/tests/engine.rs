//! The JIT against the IR's own definitions, on hand-built programs.

use takt_base::{Clock, Engine, FIRST_ADDRESS, math};
use takt_ir::{Base, Binary, Cell, Comparison, Expr, Function, Place, Program, Stmt, Target, Type, Unary, Value};
use takt_jit::Jit;
use takt_library::Library;
use takt_optimise::{Goal, optimise};

fn program(body: Vec<Stmt>, data: u32) -> Program {
    let mut program = Program {
        functions: vec![Function { body, ..Function::default() }],
        initial: vec![0; (FIRST_ADDRESS + data).next_multiple_of(8) as usize],
        loop_budget: 1,
        symbols: Default::default(),
    };
    program.symbols.sites.push(takt_symbols::Site { file: 0, start: 0, end: 0, bounds: None });
    program
}

fn word(number: usize) -> Place {
    Place::new(Base::Static, FIRST_ADDRESS + 8 * number as u32)
}

fn samples(ty: Type) -> Vec<Value> {
    let integers = [0, 1, 2, 3, 7, 31, 32, 63, 64, 1000, -1, -2, -7, 0x7FFF_FFFF, -0x8000_0000, i64::MAX, i64::MIN];
    let reals = [0.0, -0.0, 0.5, 1.5, -2.5, 4.0, 3e9, -3e9, 1e19, 2e19, f64::INFINITY, f64::NEG_INFINITY, f64::NAN];
    match ty {
        Type::Bool => vec![Value::bool(false), Value::bool(true)],
        Type::I32 | Type::I64 => integers.map(|n| Value::wrapping(ty, n as u64)).to_vec(),
        Type::F32 => reals.map(|x| Value::f32(x as f32)).to_vec(),
        Type::F64 => reals.map(Value::f64).to_vec(),
    }
}

/// Computes every expression on each pair of operands, which they read from the first two words.
fn compare(expressions: &[Expr], pairs: &[(Value, Value)], expected: impl Fn(usize, Value, Value) -> Value) {
    let store =
        |(n, value): (usize, &Expr)| Stmt::Assign(Target::Memory(value.ty().cell(), word(2 + n)), value.clone());
    let mut program = program(expressions.iter().enumerate().map(store).collect(), 8 * (2 + expressions.len() as u32));
    let plain = Jit::compile(&program).unwrap();
    optimise(&mut program, Goal::Native);
    let settled = |value: Value| if value.ty.is_real() { Unary::Canonical.apply(value) } else { value };
    for mut jit in [plain, Jit::compile(&program).unwrap()] {
        for &(x, y) in pairs {
            let operands = [x.bits.to_le_bytes(), y.bits.to_le_bytes()];
            jit.memory_mut()[word(0).offset as usize..][..16].copy_from_slice(operands.as_flattened());
            jit.scan(Clock::default()).unwrap();
            for (n, expression) in expressions.iter().enumerate() {
                let bits = u64::from_le_bytes(jit.memory()[word(2 + n).offset as usize..][..8].try_into().unwrap());
                let got = Value { ty: expression.ty(), bits };
                assert_eq!(settled(got), settled(expected(n, x, y)), "{expression} of {x:?} and {y:?}");
            }
        }
    }
}

const TYPES: [Type; 5] = [Type::Bool, Type::I32, Type::I64, Type::F32, Type::F64];

#[test]
fn unary_operations_mean_what_the_ir_says() {
    for ty in TYPES {
        let mut ops = match ty {
            Type::Bool => vec![Unary::Not],
            Type::I32 | Type::I64 => vec![Unary::Not, Unary::Negate, Unary::Abs],
            _ => vec![Unary::Negate, Unary::Abs, Unary::Round, Unary::Canonical],
        };
        ops.extend([Cell::I8, Cell::U8, Cell::I16, Cell::U16].map(Unary::Wrap).into_iter().filter(|_| ty == Type::I32));
        ops.extend(math::Function::ALL.iter().map(|&function| Unary::Math(function)).filter(|_| ty.is_real()));
        for &to in TYPES[1..].iter().filter(|&&to| to != ty && !(ty == Type::Bool && to.is_real())) {
            ops.extend([false, ty != Type::Bool].map(|signed| Unary::Convert { to, signed }));
        }
        let expressions: Vec<Expr> = ops.iter().map(|&op| Expr::load(ty.cell(), word(0)).unary(op)).collect();
        let pairs: Vec<_> = samples(ty).into_iter().map(|x| (x, x)).collect();
        compare(&expressions, &pairs, |n, x, _| ops[n].apply(x));
    }
}

fn binary_operations(ty: Type) -> Vec<Binary> {
    use Comparison::*;
    let signs: &[bool] = if ty.is_real() {
        &[true]
    } else if ty == Type::Bool {
        &[false]
    } else {
        &[true, false]
    };
    let mut ops = Vec::new();
    for &signed in signs {
        ops.extend(
            [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual].map(|how| Binary::Compare { how, signed }),
        );
        ops.extend([Binary::Min { signed }, Binary::Max { signed }]);
        if matches!(ty, Type::I32 | Type::I64) {
            ops.extend([
                Binary::Divide { signed, check: None },
                Binary::Remainder { signed },
                Binary::ShiftRight { signed },
            ]);
        }
    }
    let arithmetic = [Binary::Add, Binary::Subtract, Binary::Multiply];
    let logic = [Binary::And, Binary::Or, Binary::Xor];
    ops.extend(match ty {
        Type::Bool => logic.to_vec(),
        Type::I32 | Type::I64 => {
            [arithmetic, logic, [Binary::ShiftLeft, Binary::RotateLeft, Binary::RotateRight]].concat()
        }
        _ => [arithmetic, [Binary::Divide { signed: true, check: None }, Binary::Power, Binary::Atan2]].concat(),
    });
    ops
}

#[test]
fn binary_operations_mean_what_the_ir_says_with_variables_and_with_constants() {
    for ty in TYPES {
        for op in binary_operations(ty) {
            let right_ty = if op.is_shift() { Type::I32 } else { ty };
            let rights: Vec<Value> =
                samples(right_ty).into_iter().filter(|&y| op.apply(samples(ty)[0], y).is_some()).collect();
            let operands = rights.iter().map(|&y| Expr::Const(y)).chain([Expr::load(right_ty.cell(), word(1))]);
            let expressions: Vec<Expr> =
                operands.map(|right| Expr::load(ty.cell(), word(0)).binary(op, right)).collect();
            let pairs: Vec<_> = samples(ty).into_iter().flat_map(|x| rights.iter().map(move |&y| (x, y))).collect();
            compare(&expressions, &pairs, |n, x, y| op.apply(x, rights.get(n).copied().unwrap_or(y)).unwrap());
        }
    }
}

#[test]
fn every_constant_divisor_and_factor_gives_what_a_variable_would() {
    let mut random = fastrand::Rng::with_seed(4);
    for ty in [Type::I32, Type::I64] {
        let mut any = || Value::wrapping(ty, (random.i64(..) >> random.u32(..64)) as u64);
        let small = (-3..130).map(|n: i64| Value::wrapping(ty, n as u64));
        let constants: Vec<Value> =
            small.chain((0..100).map(|_| any())).filter(|constant| constant.bits != 0).collect();
        let pairs: Vec<_> = samples(ty).into_iter().chain((0..100).map(|_| any())).map(|x| (x, x)).collect();
        let divisions =
            [true, false].map(|signed| [Binary::Divide { signed, check: None }, Binary::Remainder { signed }]);
        for &op in divisions.as_flattened().iter().chain(&[Binary::Multiply]) {
            let by = |&constant: &Value| Expr::load(ty.cell(), word(0)).binary(op, constant.into());
            compare(&constants.iter().map(by).collect::<Vec<_>>(), &pairs, |n, x, _| {
                op.apply(x, constants[n]).unwrap()
            });
        }
    }
}

#[test]
fn inlined_blocks_equal_the_library_for_any_state() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut inlined = 0;
    for block in Library::ALL[0].blocks() {
        let mut program = program(vec![Stmt::Library { block: block.number, instance: word(0) }], block.size);
        optimise(&mut program, Goal::Native);
        inlined += usize::from(!matches!(program.functions[0].body[..], [Stmt::Library { .. }]));
        let mut jit = Jit::compile(&program).unwrap();
        let mut uptime_us = 0u64;
        for _ in 0..20_000 {
            for _ in 0..random.usize(..4) {
                let any = random.u8(..);
                let byte = random.choice([0, 0, 0, 1, 1, 0x7F, 0x80, 0xFF, any]).unwrap();
                jit.memory_mut()[(FIRST_ADDRESS + random.u32(..block.size)) as usize] = byte;
            }
            uptime_us = if random.u8(..) == 0 {
                random.u64(..) >> random.u32(..64)
            } else {
                uptime_us.wrapping_add(random.u64(..9000))
            };
            let clock = Clock { uptime_us, calendar_us: 0 };
            let mut words = vec![0u64; jit.memory().len() / 8];
            let expected: &mut [u8] = bytemuck::cast_slice_mut(&mut words);
            expected.copy_from_slice(jit.memory());
            clock.write_to(expected);
            takt_library::step(block.number, expected, FIRST_ADDRESS);
            jit.scan(clock).unwrap();
            assert_eq!(jit.memory(), expected, "{}", block.name);
        }
    }
    assert_eq!(inlined, 11);
}
