//! Arithmetic on the elementary types, in the IR's five. An integer narrower than 32 bits is always held extended.

use takt_base::Elementary;
use takt_check::tree;
use takt_ir::{Binary, Cell, Comparison, Expr, Type, Unary, Value};

pub fn cell(ty: Elementary) -> Cell {
    match (ty, ty.size(), ty.is_signed()) {
        (Elementary::Bool, ..) => Cell::Bool,
        (Elementary::Real, ..) => Cell::F32,
        (Elementary::Lreal, ..) => Cell::F64,
        (_, 1, true) => Cell::I8,
        (_, 1, false) => Cell::U8,
        (_, 2, true) => Cell::I16,
        (_, 2, false) => Cell::U16,
        (_, 4, _) => Cell::I32,
        _ => Cell::I64,
    }
}

/// The constant that has these bits in memory.
pub fn from_bits(ty: Elementary, bits: u64) -> Expr {
    wrap(Value::wrapping(cell(ty).ty(), bits).into(), ty)
}

/// The low bits of `number`.
pub fn integer(ty: Type, number: i128) -> Expr {
    Value::wrapping(ty, number as u64).into()
}

/// Applies `op`, at once if the operand is a constant.
pub fn apply(op: Unary, value: Expr) -> Expr {
    match value {
        Expr::Const(constant) => op.apply(constant).into(),
        _ => value.unary(op),
    }
}

/// A value in another of the IR's types, unless it has that already.
pub fn cast(value: Expr, to: Type, signed: bool) -> Expr {
    if value.ty() == to { value } else { apply(Unary::Convert { to, signed }, value) }
}

/// Drops the bits that `ty` has no room for.
pub fn wrap(value: Expr, ty: Elementary) -> Expr {
    let cell = cell(ty);
    if cell.narrow_bounds().is_some() { apply(Unary::Wrap(cell), for_cell(value, cell)) } else { value }
}

/// Leaves out a wrap that storing in `cell` makes needless.
pub fn for_cell(value: Expr, cell: Cell) -> Expr {
    match value {
        Expr::Unary(Unary::Wrap(wrapped), inner) if wrapped.size() >= cell.size() => *inner,
        _ => value,
    }
}

/// Leaves out the making of a canonical NaN, for a user that treats all NaNs alike.
pub fn any_nan(value: Expr) -> Expr {
    match value {
        Expr::Unary(Unary::Canonical, inner) => *inner,
        _ => value,
    }
}

pub fn is_nonzero(value: Expr) -> Expr {
    let ty = value.ty();
    any_nan(value).compare(Comparison::NotEqual, ty.is_real(), Value::zero(ty).into())
}

/// Holds an integer to `low..=high`, testing only the limits that its own `bounds` go beyond.
pub fn clamp(mut value: Expr, signed: bool, bounds: (i128, i128), (low, high): (i128, i128)) -> Expr {
    let ty = value.ty();
    if let Some(constant) = value.constant() {
        return integer(ty, if signed { constant.signed().into() } else { i128::from(constant.bits) }.clamp(low, high));
    }
    if bounds.0 < low {
        value = value.binary(Binary::Max { signed }, integer(ty, low));
    }
    if bounds.1 > high {
        value = value.binary(Binary::Min { signed }, integer(ty, high));
    }
    value
}

/// As [`tree::ExprKind::Convert`] says.
pub fn convert(value: Expr, from: Elementary, to: Elementary) -> Expr {
    let target = cell(to).ty();
    if cell(from) == cell(to) {
        value
    } else if to == Elementary::Bool {
        is_nonzero(value)
    } else if from.is_real() && to.is_real() {
        cast(any_nan(value), target, true)
    } else if from.is_real() {
        truncate(any_nan(value).unary(Unary::Round), to)
    } else if to.is_real() {
        let value = if from == Elementary::Bool { cast(value, Type::I32, false) } else { value };
        // Converting as signed is quicker, and the same when the top bit cannot be set.
        cast(value, target, from.is_signed() || from.size() < 4)
    } else {
        let value = cast(value, target, from.is_signed());
        if holds(to.bounds(), from.bounds()) { value } else { wrap(value, to) }
    }
}

/// Whether every number of the `inner` range lies in the `outer`.
pub fn holds(outer: (i128, i128), inner: (i128, i128)) -> bool {
    outer.0 <= inner.0 && inner.1 <= outer.1
}

/// A real to an integer, towards zero and saturating.
pub fn truncate(value: Expr, to: Elementary) -> Expr {
    let is_narrow = to.size() < 4;
    let whole = cast(any_nan(value), cell(to).ty(), is_narrow || to.is_signed());
    if is_narrow { clamp(whole, true, Elementary::Dint.bounds(), to.bounds()) } else { whole }
}

/// The bits of `ty` inverted.
pub fn not(value: Expr, ty: Elementary) -> Expr {
    match cell(ty) {
        Cell::U8 | Cell::U16 => value.binary(Binary::Xor, integer(Type::I32, ty.bounds().1)),
        _ => value.unary(Unary::Not),
    }
}

/// A shift or rotation at the width of `ty`. A signed shift to the right evaluates its count twice, and first.
pub fn shift(op: tree::Binary, value: Expr, count: Expr, ty: Elementary) -> Expr {
    const RIGHT: Binary = Binary::ShiftRight { signed: false };
    let width = ty.size() as i32 * 8;
    let unsigned = |value| match cell(ty) {
        Cell::I8 => wrap(value, Elementary::Byte),
        Cell::I16 => wrap(value, Elementary::Word),
        _ => value,
    };
    // Two copies side by side turn a narrow rotation into a shift.
    let doubled = |value| unsigned(value).binary(Binary::Multiply, Expr::i32((1 << width) + 1));
    let turns = |count: Expr| match count.constant() {
        Some(count) => Expr::i32(count.bits as i32 & (width - 1)),
        None => count.binary(Binary::And, Expr::i32(width - 1)),
    };
    let shifted = match op {
        tree::Binary::ShiftLeft => value.binary(Binary::ShiftLeft, count),
        tree::Binary::ShiftRight if !ty.is_signed() => return value.binary(RIGHT, count),
        tree::Binary::ShiftRight => {
            let zero = integer(value.ty(), 0);
            let shifted = value.binary(Binary::ShiftRight { signed: true }, count.clone());
            return match count.constant() {
                Some(count) if count.bits < width as u64 => shifted,
                _ => count.compare(Comparison::Less, false, Expr::i32(width)).select(shifted, zero),
            };
        }
        tree::Binary::RotateLeft if width >= 32 => value.binary(Binary::RotateLeft, count),
        tree::Binary::RotateLeft => {
            doubled(value).binary(Binary::ShiftLeft, turns(count)).binary(RIGHT, Expr::i32(width))
        }
        _ if width >= 32 => value.binary(Binary::RotateRight, count),
        _ => doubled(value).binary(RIGHT, turns(count)),
    };
    wrap(shifted, ty)
}

pub fn bit(value: Expr, number: u8) -> Expr {
    let mask = integer(value.ty(), 1 << number);
    is_nonzero(value.binary(Binary::And, mask))
}

/// `whole` with one bit replaced. The bit is evaluated first.
pub fn with_bit(whole: Expr, ty: Elementary, number: u8, bit: Expr) -> Expr {
    let held = whole.ty();
    let cleared = |whole: Expr| whole.binary(Binary::And, integer(held, !(1 << number)));
    let value = match bit.constant() {
        Some(Value { bits: 0, .. }) => cleared(whole),
        Some(_) => whole.binary(Binary::Or, integer(held, 1 << number)),
        None => cast(bit, held, false)
            .binary(Binary::ShiftLeft, Expr::i32(number.into()))
            .binary(Binary::Or, cleared(whole)),
    };
    if ty.is_signed() && u32::from(number) + 1 == ty.size() * 8 { wrap(value, ty) } else { value }
}
