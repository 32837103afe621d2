//! Arithmetic on REAL.

use takt_base::math;

use super::{Flow, Machine};

/// The four forms of one operator.
macro_rules! forms {
    ($($acc:ident $slots:ident $acc_to:ident $slots_to:ident: $operator:tt $assign:tt;)*) => {$(
        meanings! { m;
            $acc(b) => m.real $assign b.real();
            $slots(a, b) => m.real = a.real() $operator b.real();
            $acc_to(b, d) => m.put_real(m.real $operator b.real(), d);
            $slots_to(a, b, d) => m.put_real(a.real() $operator b.real(), d);
        }
    )*};
}

forms! {
    AddReal AddReal2 AddRealTo AddReal2To: + +=;
    SubReal SubReal2 SubRealTo SubReal2To: - -=;
    MulReal MulReal2 MulRealTo MulReal2To: * *=;
    DivReal DivReal2 DivRealTo DivReal2To: / /=;
}

meanings! { m;
    SubRealFrom(a) => m.real = a.real() - m.real;
    DivRealInto(a) => m.real = a.real() / m.real;
    MinReal(b) => m.real = min(m.real, b.real());
    MaxReal(b) => m.real = max(m.real, b.real());
    MinRealOf(a) => m.real = min(a.real(), m.real);
    MaxRealOf(a) => m.real = max(a.real(), m.real);
    NegReal() => m.real = -m.real;
    AbsReal() => m.real = m.real.abs();
    RoundReal() => m.real = math::round_f32(m.real);
    Canonical() => m.real = math::canonical_f32(m.real);
    MathReal(function) => m.real = function.of_f32(m.real);
    PowReal(b) => m.real = math::powf(m.real, b.real());
    Atan2Real(b) => m.real = math::atan2f(m.real, b.real());

    IntToReal() => m.real = m.acc as f32;
    UnsignedToReal() => m.real = m.acc as u32 as f32;
    Truncate() => m.acc = m.real as i32;
    TruncateUnsigned() => m.acc = m.real as u32 as i32;
    RoundToInt() => m.acc = math::round_f32(m.real) as i32;
    RealBits() => m.acc = m.real.to_bits() as i32;
}

#[inline(always)]
fn min(left: f32, right: f32) -> f32 {
    if right < left { right } else { left }
}

#[inline(always)]
fn max(left: f32, right: f32) -> f32 {
    if right > left { right } else { left }
}
