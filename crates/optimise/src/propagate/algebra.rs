//! Identities that hold for every bit of every value. Each rewrites one node whose operands are already simplified.

use takt_ir::{Binary, Comparison, Expr, Type, Unary, Value};

use super::range::Range;
use crate::Goal;

pub fn take(expression: &mut Expr) -> Expr {
    std::mem::replace(expression, Expr::bool(false))
}

/// The two terms of an `I32` plus a constant.
pub fn as_sum(expression: &Expr) -> Option<(&Expr, i32)> {
    let Expr::Binary(Binary::Add, operands) = expression else { return None };
    let added = operands[1].constant().filter(|added| added.ty == Type::I32)?;
    Some((&operands[0], added.signed() as i32))
}

fn not(operand: Expr) -> Expr {
    let mut negated = operand.unary(Unary::Not);
    unary(&mut negated, Range::ANY);
    negated
}

pub fn unary(expression: &mut Expr, range: Range) {
    let Expr::Unary(op, operand) = expression else { return };
    *expression = match (*op, &mut **operand) {
        (op, Expr::Const(value)) => op.apply(*value).into(),
        (Unary::Wrap(cell), _) if range.is_within(Range::of_cell(cell)) => take(operand),
        (Unary::Wrap(outer), Expr::Unary(Unary::Wrap(inner), inside)) if outer.size() <= inner.size() => {
            take(inside).unary(Unary::Wrap(outer))
        }
        (Unary::Abs, _) if range.is_natural() => take(operand),
        (Unary::Not, Expr::Unary(Unary::Not, inside)) => take(inside),
        (Unary::Not, Expr::Binary(Binary::Compare { how, .. }, operands))
            if matches!(how, Comparison::Equal | Comparison::NotEqual) || !operands[1].ty().is_real() =>
        {
            *how = how.opposite();
            take(operand)
        }
        // The signed conversion is a single instruction.
        (Unary::Convert { to, signed: false }, _) if to.is_real() && range.is_natural() => {
            take(operand).unary(Unary::Convert { to, signed: true })
        }
        _ => return,
    };
}

pub fn binary(expression: &mut Expr, mut ranges: [Range; 2], goal: Goal) {
    let Expr::Binary(op, operands) = expression else { return };
    if let [Expr::Const(left), Expr::Const(right)] = **operands {
        op.apply(left, right).into_iter().for_each(|folded| *expression = folded.into());
        return;
    }
    if let Some(swapped) = operands[0].constant().and_then(|left| with_operands_swapped(*op, left.ty)) {
        *op = swapped;
        operands.swap(0, 1);
        ranges.swap(0, 1);
    }
    use_ranges(op, ranges, goal);
    let [left, right] = &mut **operands;
    let simpler = match (*op, right.constant()) {
        (Binary::Compare { how, signed }, _) if let Some(answer) = decided(how, signed, ranges) => {
            (!left.can_fault() && !right.can_fault()).then(|| Expr::bool(answer))
        }
        (op, Some(constant)) if constant.ty.is_real() => with_real_constant(op, left, constant),
        (op, Some(constant)) => with_constant(op, left, constant, ranges[0]),
        // One negation in place of two.
        (op @ (Binary::And | Binary::Or), None) if goal == Goal::Native => match (left, right) {
            (Expr::Unary(Unary::Not, a), Expr::Unary(Unary::Not, b)) => {
                Some(not(take(a).binary(if op == Binary::And { Binary::Or } else { Binary::And }, take(b))))
            }
            _ => None,
        },
        _ => None,
    };
    simpler.into_iter().for_each(|simpler| *expression = simpler);
}

/// Constants go on the right. Reals keep their order, which decides the bits of a NaN.
fn with_operands_swapped(op: Binary, ty: Type) -> Option<Binary> {
    match op {
        Binary::Compare { how, signed } => Some(Binary::Compare { how: how.swapped(), signed }),
        Binary::Add | Binary::Multiply | Binary::And | Binary::Or | Binary::Xor => (!ty.is_real()).then_some(op),
        _ => None,
    }
}

fn use_ranges(op: &mut Binary, [left, right]: [Range; 2], goal: Goal) {
    if let Binary::Divide { check, .. } = op
        && (right.low > 0 || right.high < 0)
    {
        *check = None;
    }
    if let Binary::Divide { signed, .. } | Binary::Remainder { signed } = op
        && left.is_natural()
        && right.is_natural()
        && (goal == Goal::Native || right.single().is_some_and(|divisor| divisor.count_ones() == 1))
    {
        *signed = false;
    }
}

fn decided(how: Comparison, signed: bool, [left, right]: [Range; 2]) -> Option<bool> {
    let ordered = signed || (left.is_natural() && right.is_natural());
    match how {
        _ if left == Range::ANY && right == Range::ANY => None,
        Comparison::Equal | Comparison::NotEqual => left.meet(right).is_none().then_some(how == Comparison::NotEqual),
        _ if !ordered => None,
        Comparison::Less if left.high < right.low => Some(true),
        Comparison::Less if left.low >= right.high => Some(false),
        Comparison::Less => None,
        Comparison::Greater => decided(Comparison::Less, signed, [right, left]),
        Comparison::LessOrEqual | Comparison::GreaterOrEqual => {
            decided(how.opposite(), signed, [left, right]).map(|no| !no)
        }
    }
}

fn with_real_constant(op: Binary, left: &mut Expr, constant: Value) -> Option<Expr> {
    // Only a power of two has an exact reciprocal; these exponents keep it normal in either precision.
    let (divisor, fraction) = (constant.real(), constant.real().to_bits() << 12);
    if !matches!(op, Binary::Divide { .. }) || fraction != 0 || !(1e-30..1e30).contains(&divisor.abs()) {
        return None;
    }
    let reciprocal = Unary::Convert { to: constant.ty, signed: true }.apply(Value::f64(1.0 / divisor));
    Some(take(left).binary(Binary::Multiply, reciprocal.into()))
}

fn with_constant(op: Binary, left: &mut Expr, constant: Value, range: Range) -> Option<Expr> {
    let (bits, ones) = (constant.bits, Value::wrapping(constant.ty, u64::MAX).bits);
    let number = |bits| Expr::Const(Value::wrapping(constant.ty, bits));
    let again = |mut rewritten: Expr| {
        if let Expr::Binary(_, operands) = &rewritten {
            let right = operands[1].constant().map_or(Range::ANY, Range::of_value);
            binary(&mut rewritten, [Range::ANY, right], Goal::Compact);
        }
        Some(rewritten)
    };
    match (op, &mut *left) {
        (Binary::Add | Binary::Subtract | Binary::Or | Binary::Xor, _) if bits == 0 => Some(take(left)),
        (op, _) if op.is_shift() && bits == 0 => Some(take(left)),
        (Binary::Multiply | Binary::Divide { .. }, _) if bits == 1 => Some(take(left)),
        (Binary::And, _) if bits == ones => Some(take(left)),
        (Binary::And, _)
            if (bits.wrapping_add(1)).is_power_of_two() && range.is_natural() && range.high as u64 <= bits =>
        {
            Some(take(left))
        }
        (Binary::And | Binary::Multiply, _) if bits == 0 => (!left.can_fault()).then(|| constant.into()),
        (Binary::Or, _) if bits == ones => (!left.can_fault()).then(|| constant.into()),
        (Binary::Xor, _) if bits == ones => Some(not(take(left))),
        (Binary::Subtract, _) => again(take(left).binary(Binary::Add, number(bits.wrapping_neg()))),
        (Binary::Add | Binary::Multiply | Binary::And, Expr::Binary(inner, operands)) if *inner == op => {
            let both = op.apply(operands[1].constant()?, constant)?;
            again(take(&mut operands[0]).binary(op, both.into()))
        }
        (Binary::And, Expr::Unary(Unary::Wrap(cell), inside)) if bits < 1 << (8 * cell.size()) => {
            Some(take(inside).binary(op, constant.into()))
        }
        (Binary::Divide { signed: false, .. }, _) if bits.is_power_of_two() => {
            Some(take(left).binary(Binary::ShiftRight { signed: false }, Expr::i32(bits.ilog2() as i32)))
        }
        (Binary::Remainder { signed: false }, _) if bits.is_power_of_two() => {
            Some(take(left).binary(Binary::And, number(bits - 1)))
        }
        (Binary::Divide { signed, check: Some(_) }, _) if bits != 0 => {
            Some(take(left).binary(Binary::Divide { signed, check: None }, constant.into()))
        }
        (Binary::Compare { how: how @ (Comparison::Equal | Comparison::NotEqual), .. }, _) => {
            equality(left, how == Comparison::Equal, constant)
        }
        _ => None,
    }
}

fn equality(left: &mut Expr, equal: bool, constant: Value) -> Option<Expr> {
    let is_true = |flag: Expr| if equal == (constant.bits == 1) { flag } else { not(flag) };
    match left {
        _ if constant.ty == Type::Bool => Some(is_true(take(left))),
        Expr::Unary(Unary::Convert { .. }, flag) if constant.bits <= 1 && flag.ty() == Type::Bool => {
            Some(is_true(take(flag)))
        }
        // Whether a number divides evenly does not depend on its sign.
        Expr::Binary(op @ Binary::Remainder { signed: true }, operands) if constant.bits == 0 => {
            let divisor =
                operands[1].constant().filter(|divisor| divisor.signed() > 0 && divisor.bits.is_power_of_two())?;
            (*op, operands[1]) = (Binary::And, Value::wrapping(divisor.ty, divisor.bits - 1).into());
            None
        }
        _ => None,
    }
}

pub fn select(expression: &mut Expr) {
    let Expr::Select(operands) = expression else { return };
    let [condition, if_true, if_false] = &mut **operands;
    let flag = |value: &Expr| value.constant().filter(|value| value.ty == Type::Bool).map(|value| value.bits != 0);
    let mut simpler = match (flag(condition), flag(if_true), flag(if_false)) {
        (Some(true), ..) if !if_false.can_fault() => take(if_true),
        (Some(false), ..) if !if_true.can_fault() => take(if_false),
        (_, Some(true), _) => take(condition).binary(Binary::Or, take(if_false)),
        (_, Some(false), _) => not(take(condition)).binary(Binary::And, take(if_false)),
        (_, _, Some(true)) => not(take(condition)).binary(Binary::Or, take(if_true)),
        (_, _, Some(false)) => take(condition).binary(Binary::And, take(if_true)),
        _ if if_true == if_false && !condition.can_fault() => take(if_true),
        _ => return,
    };
    binary(&mut simpler, [Range::ANY; 2], Goal::Compact);
    *expression = simpler;
}
