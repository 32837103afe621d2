//! Arithmetic in 32 bits.

use super::{DIVISION_BY_ZERO, Flow, Machine};

meanings! { m;
    Add(b) => m.acc = m.acc.wrapping_add(b.get());
    Add2(a, b) => m.acc = a.get().wrapping_add(b.get());
    AddTo(b, d) => m.put(m.acc.wrapping_add(b.get()), d);
    Add2To(a, b, d) => m.put(a.get().wrapping_add(b.get()), d);
    AddHalf(b) => m.acc = m.acc.wrapping_add(b.signed());
    AddImm(k) => m.acc = m.acc.wrapping_add(k.into());
    AddWordImm(a, k) => m.acc = a.get().wrapping_add(k.into());
    AddWordImmTo(a, k, d) => m.put(a.get().wrapping_add(k.into()), d);
    AddHalfImm(a, k) => m.acc = a.signed() + i32::from(k);
    AddHalfImmTo(a, k, d) => {
        m.acc = a.signed() + i32::from(k);
        d.set(m.acc as i16)
    };
    AddIntImmTo(a, k, d) => m.put((a.get() as i16).wrapping_add(k).into(), d);
    Sub(b) => m.acc = m.acc.wrapping_sub(b.get());
    Sub2(a, b) => m.acc = a.get().wrapping_sub(b.get());
    SubTo(b, d) => m.put(m.acc.wrapping_sub(b.get()), d);
    Sub2To(a, b, d) => m.put(a.get().wrapping_sub(b.get()), d);
    SubHalf(b) => m.acc = m.acc.wrapping_sub(b.signed());
    SubFrom(a) => m.acc = a.get().wrapping_sub(m.acc);
    Mul(b) => m.acc = m.acc.wrapping_mul(b.get());
    MulHalf(b) => m.acc = m.acc.wrapping_mul(b.signed());
    Mul2(a, b) => m.acc = a.get().wrapping_mul(b.get());
    MulTo(b, d) => m.put(m.acc.wrapping_mul(b.get()), d);
    Mul2To(a, b, d) => m.put(a.get().wrapping_mul(b.get()), d);

    Div(b) => m.acc = divide(m.acc, b.get())?;
    Div2(a, b) => m.acc = divide(a.get(), b.get())?;
    DivPower(n) => m.acc = round_towards_zero(m.acc, n).wrapping_shr(n.into());
    DivUnsigned(b) => m.acc = (m.acc as u32).checked_div(b.unsigned()).ok_or(DIVISION_BY_ZERO)? as i32;
    Mod(b) => m.acc = remainder(m.acc, b.get());
    Mod2(a, b) => m.acc = remainder(a.get(), b.get());
    ModTo(b, d) => m.put(remainder(m.acc, b.get()), d);
    ModPower(n) => m.acc = m.acc.wrapping_sub(round_towards_zero(m.acc, n));
    ModUnsigned(b) => m.acc = (m.acc as u32).checked_rem(b.unsigned()).unwrap_or(0) as i32;

    And(b) => m.acc &= b.get();
    And2(a, b) => m.acc = a.get() & b.get();
    AndTo(b, d) => m.put(m.acc & b.get(), d);
    Xor(b) => m.acc ^= b.get();
    Xor2(a, b) => m.acc = a.get() ^ b.get();
    XorTo(b, d) => m.put(m.acc ^ b.get(), d);
    Or(b) => m.acc |= b.get();
    OrTo(b, d) => m.put(m.acc | b.get(), d);

    ShlImm(n) => m.acc = m.acc.wrapping_shl(n.into());
    ShlWordImm(a, n) => m.acc = a.get().wrapping_shl(n.into());
    ShrImm(n) => m.acc = (m.acc as u32).wrapping_shr(n.into()) as i32;
    ShrWordImm(a, n) => m.acc = a.unsigned().wrapping_shr(n.into()) as i32;
    ShrWordImmTo(a, n, d) => m.put(a.unsigned().wrapping_shr(n.into()) as i32, d);
    Shl(b) => m.acc = m.acc.unbounded_shl(b.unsigned());
    Shr(b) => m.acc = (m.acc as u32).unbounded_shr(b.unsigned()) as i32;
    Sar(b) => m.acc = m.acc.unbounded_shr(b.unsigned());
    Rol(b) => m.acc = m.acc.rotate_left(b.unsigned());
    Ror(b) => m.acc = m.acc.rotate_right(b.unsigned());

    Min(b) => m.acc = m.acc.min(b.get());
    Max(b) => m.acc = m.acc.max(b.get());
    MinUnsigned(b) => m.acc = b.unsigned().min(m.acc as u32) as i32;
    MaxUnsigned(b) => m.acc = b.unsigned().max(m.acc as u32) as i32;
    Neg() => m.acc = m.acc.wrapping_neg();
    Abs() => m.acc = m.acc.wrapping_abs();
    WrapI8() => m.acc = (m.acc as i8).into();
    WrapU8() => m.acc = (m.acc as u8).into();
    WrapI16() => m.acc = (m.acc as i16).into();
    WrapU16() => m.acc = (m.acc as u16).into();
    WrapI16To(d) => m.put((m.acc as i16).into(), d);
    WrapU16To(d) => m.put((m.acc as u16).into(), d);
    Check(low, span, kind) => if m.acc.wrapping_sub(low) as u32 > span { m.fault(kind, m.acc)? };
}

#[inline(always)]
fn divide(dividend: i32, divisor: i32) -> Flow<i32> {
    if divisor == 0 { Err(DIVISION_BY_ZERO) } else { Ok(dividend.wrapping_div(divisor)) }
}

#[inline(always)]
fn remainder(dividend: i32, divisor: i32) -> i32 {
    // The two divisors that the processor may trap on both leave 0.
    if divisor == 0 || divisor == -1 { 0 } else { dividend % divisor }
}

/// To a multiple of `2^power`.
#[inline(always)]
fn round_towards_zero(value: i32, power: u8) -> i32 {
    let multiples = (-1i32).wrapping_shl(power.into());
    value.wrapping_add(value >> 31 & !multiples) & multiples
}
