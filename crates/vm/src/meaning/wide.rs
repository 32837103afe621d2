//! Arithmetic in 64 bits, which has no accumulator.

use takt_base::math;

use super::{DIVISION_BY_ZERO, Flow, Long, Machine};

meanings! { m;
    Extend(d) => d.set(m.acc.into());
    ExtendUnsigned(d) => d.set((m.acc as u32).into());
    AddLong(a, b, d) => d.set(a.get().wrapping_add(b.get()));
    SubLong(a, b, d) => d.set(a.get().wrapping_sub(b.get()));
    MulLong(a, b, d) => d.set(a.get().wrapping_mul(b.get()));
    DivLong(a, b, d) => match b.get() {
        0 => return Err(DIVISION_BY_ZERO),
        divisor => d.set(a.get().wrapping_div(divisor)),
    };
    DivLongUnsigned(a, b, d) => d.set(a.unsigned().checked_div(b.unsigned()).ok_or(DIVISION_BY_ZERO)? as i64);
    ModLong(a, b, d) => d.set(a.get().checked_rem(b.get()).unwrap_or(0));
    ModLongUnsigned(a, b, d) => d.set(a.unsigned().checked_rem(b.unsigned()).unwrap_or(0) as i64);
    AndLong(a, b, d) => d.set(a.get() & b.get());
    OrLong(a, b, d) => d.set(a.get() | b.get());
    XorLong(a, b, d) => d.set(a.get() ^ b.get());
    AbsLong(a, d) => d.set(a.get().wrapping_abs());
    ShlLong(a, d) => d.set(a.get().unbounded_shl(m.acc as u32));
    ShrLong(a, d) => d.set(a.unsigned().unbounded_shr(m.acc as u32) as i64);
    SarLong(a, d) => d.set(a.get().unbounded_shr(m.acc as u32));
    RolLong(a, d) => d.set(a.get().rotate_left(m.acc as u32));
    RorLong(a, d) => d.set(a.get().rotate_right(m.acc as u32));
    CheckLong(a, low, span, kind) => {
        if a.unsigned().wrapping_sub(low.unsigned()) > span.unsigned() { m.fault(kind, a.get() as i32)? }
    };

    AddLreal(a, b, d) => d.set_real(a.real() + b.real());
    SubLreal(a, b, d) => d.set_real(a.real() - b.real());
    MulLreal(a, b, d) => d.set_real(a.real() * b.real());
    DivLreal(a, b, d) => d.set_real(a.real() / b.real());
    NegLreal(a, d) => d.set_real(-a.real());
    AbsLreal(a, d) => d.set_real(a.real().abs());
    RoundLreal(a, d) => d.set_real(math::round_f64(a.real()));
    CanonicalLreal(a, d) => d.set_real(math::canonical_f64(a.real()));
    MathLreal(function, a, d) => d.set_real(function.of_f64(a.real()));
    PowLreal(a, b, d) => d.set_real(math::pow(a.real(), b.real()));
    Atan2Lreal(a, b, d) => d.set_real(math::atan2(a.real(), b.real()));

    LongToReal(a) => m.real = a.get() as f32;
    LongUnsignedToReal(a) => m.real = a.unsigned() as f32;
    RealToLong(d) => d.set(m.real as i64);
    RealToLongUnsigned(d) => d.set(m.real as u64 as i64);
    RealToLreal(d) => d.set_real(m.real.into());
    LrealToReal(a) => m.real = a.real() as f32;
    IntToLreal(d) => d.set_real(m.acc.into());
    UnsignedToLreal(d) => d.set_real((m.acc as u32).into());
    LrealToInt(a) => m.acc = a.real() as i32;
    LrealToUnsigned(a) => m.acc = a.real() as u32 as i32;
    LongToLreal(a, d) => d.set_real(a.get() as f64);
    LongUnsignedToLreal(a, d) => d.set_real(a.unsigned() as f64);
    LrealToLong(a, d) => d.set(a.real() as i64);
    LrealToLongUnsigned(a, d) => d.set(a.real() as u64 as i64);
}

impl Long {
    #[inline(always)]
    fn set_real(self, value: f64) {
        self.set(value.to_bits() as i64);
    }
}
