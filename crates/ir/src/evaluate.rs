//! The meaning of every operation, on constants. The engines are tested against it.

use takt_base::math;

use crate::{Binary, Cell, Comparison, Type, Unary, Value};

impl Value {
    /// The low bits of `bits`, as many as the type has.
    pub fn wrapping(ty: Type, bits: u64) -> Self {
        let mask = match ty {
            Type::Bool => 1,
            Type::I32 | Type::F32 => u64::from(u32::MAX),
            Type::I64 | Type::F64 => u64::MAX,
        };
        Self { ty, bits: bits & mask }
    }

    pub fn zero(ty: Type) -> Self {
        Self { ty, bits: 0 }
    }

    pub fn bool(value: bool) -> Self {
        Self { ty: Type::Bool, bits: value.into() }
    }

    pub fn i32(value: i32) -> Self {
        Self::wrapping(Type::I32, value as u64)
    }

    pub fn i64(value: i64) -> Self {
        Self { ty: Type::I64, bits: value as u64 }
    }

    pub fn f32(value: f32) -> Self {
        Self { ty: Type::F32, bits: value.to_bits().into() }
    }

    pub fn f64(value: f64) -> Self {
        Self { ty: Type::F64, bits: value.to_bits() }
    }

    /// An integer, taken as signed.
    pub fn signed(self) -> i64 {
        if self.ty == Type::I32 { i64::from(self.bits as i32) } else { self.bits as i64 }
    }

    /// A real, widened without loss.
    pub fn real(self) -> f64 {
        if self.ty == Type::F32 { self.single().into() } else { f64::from_bits(self.bits) }
    }

    fn single(self) -> f32 {
        f32::from_bits(self.bits as u32)
    }

    fn integer(self, signed: bool) -> i128 {
        if signed { self.signed().into() } else { self.bits.into() }
    }

    fn width(self) -> u64 {
        u64::from(self.ty.cell().size()) * 8
    }

    fn map_real(self, single: impl Fn(f32) -> f32, double: impl Fn(f64) -> f64) -> Self {
        if self.ty == Type::F32 { Self::f32(single(self.single())) } else { Self::f64(double(self.real())) }
    }
}

impl Unary {
    pub fn apply(self, x: Value) -> Value {
        let same_type = |bits| Value::wrapping(x.ty, bits);
        let sign_bit = 1 << (x.width() - 1);
        match self {
            Self::Negate if x.ty.is_real() => same_type(x.bits ^ sign_bit),
            Self::Negate => same_type(x.bits.wrapping_neg()),
            Self::Not => same_type(!x.bits),
            Self::Abs if x.ty.is_real() => same_type(x.bits & !sign_bit),
            Self::Abs => same_type(x.signed().unsigned_abs()),
            Self::Wrap(Cell::I8) => Value::i32((x.bits as i8).into()),
            Self::Wrap(Cell::U8) => Value::i32((x.bits as u8).into()),
            Self::Wrap(Cell::I16) => Value::i32((x.bits as i16).into()),
            Self::Wrap(Cell::U16) => Value::i32((x.bits as u16).into()),
            Self::Wrap(_) => x,
            Self::Convert { to, signed } => convert(x, to, signed),
            Self::Round => x.map_real(math::round_f32, math::round_f64),
            Self::Canonical => x.map_real(math::canonical_f32, math::canonical_f64),
            Self::Math(function) => x.map_real(|x| function.of_f32(x), |x| function.of_f64(x)),
        }
    }
}

fn convert(x: Value, to: Type, signed: bool) -> Value {
    match (x.ty.is_real(), to, signed) {
        _ if x.ty == to => x,
        (true, Type::F32, _) => Value::f32(x.real() as f32),
        (true, Type::F64, _) => Value::f64(x.real()),
        (true, Type::I32, true) => Value::i32(x.real() as i32),
        (true, Type::I32, false) => Value::i32(x.real() as u32 as i32),
        (true, _, true) => Value::i64(x.real() as i64),
        (true, _, false) => Value::i64(x.real() as u64 as i64),
        (false, Type::F32, _) => Value::f32(x.integer(signed) as f32),
        (false, Type::F64, _) => Value::f64(x.integer(signed) as f64),
        (false, ..) => Value::wrapping(to, x.integer(signed) as u64),
    }
}

fn compare(how: Comparison, signed: bool, left: Value, right: Value) -> bool {
    if left.ty.is_real() {
        how.holds(left.real(), right.real())
    } else {
        how.holds(left.integer(signed), right.integer(signed))
    }
}

impl Binary {
    /// `None` for an integer division by zero.
    pub fn apply(self, left: Value, right: Value) -> Option<Value> {
        let (ty, width) = (left.ty, left.width());
        let reals = |single: fn(f32, f32) -> f32, double: fn(f64, f64) -> f64| {
            left.map_real(|x| single(x, right.single()), |x| double(x, right.real()))
        };
        let right_if = |how: Comparison, signed| if compare(how, signed, right, left) { right } else { left };
        let rotated_left =
            |count: u64| (left.bits << count) | left.bits.checked_shr((width - count) as u32).unwrap_or(0);
        let bits = match self {
            Self::Add if ty.is_real() => return Some(reals(|a, b| a + b, |a, b| a + b)),
            Self::Subtract if ty.is_real() => return Some(reals(|a, b| a - b, |a, b| a - b)),
            Self::Multiply if ty.is_real() => return Some(reals(|a, b| a * b, |a, b| a * b)),
            Self::Divide { .. } if ty.is_real() => return Some(reals(|a, b| a / b, |a, b| a / b)),
            Self::Power => return Some(reals(math::powf, math::pow)),
            Self::Atan2 => return Some(reals(math::atan2f, math::atan2)),
            Self::Min { signed } => return Some(right_if(Comparison::Less, signed)),
            Self::Max { signed } => return Some(right_if(Comparison::Greater, signed)),
            Self::Compare { how, signed } => return Some(Value::bool(compare(how, signed, left, right))),
            Self::Add => left.bits.wrapping_add(right.bits),
            Self::Subtract => left.bits.wrapping_sub(right.bits),
            Self::Multiply => left.bits.wrapping_mul(right.bits),
            Self::Divide { signed, .. } => left.integer(signed).checked_div(right.integer(signed))? as u64,
            Self::Remainder { signed } => left.integer(signed).checked_rem(right.integer(signed)).unwrap_or(0) as u64,
            Self::And => left.bits & right.bits,
            Self::Or => left.bits | right.bits,
            Self::Xor => left.bits ^ right.bits,
            Self::ShiftLeft => (u128::from(left.bits) << right.bits.min(width)) as u64,
            Self::ShiftRight { signed } => (left.integer(signed) >> right.bits.min(width)) as u64,
            Self::RotateLeft => rotated_left(right.bits % width),
            Self::RotateRight => rotated_left(right.bits.wrapping_neg() % width),
        };
        Some(Value::wrapping(ty, bits))
    }
}
