//! Integer multiplication and division. Division must not trap, and by a constant each has a quicker form.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value, types};
use takt_base::FaultKind;
use takt_ir::{SiteId, Type};

use super::Translator;

/// `m` and `s` such that `n * m >> s` is `n / divisor` for every `n` from 0 to `2^bits`, with `m` as small as can be.
fn reciprocal(divisor: u32, bits: u32) -> (u64, u32) {
    let divisor = u128::from(divisor);
    let with_shift = |shift: u32| {
        // Always rounded up, even when exact: the sign correction below counts on an error above zero.
        let multiplier = (1u128 << shift) / divisor + 1;
        let error = multiplier * divisor - (1 << shift);
        (error << bits <= 1 << shift).then_some((multiplier as u64, shift))
    };
    // Beyond 32 bits, the caller takes the high word of the product.
    let least_shift = if bits > 32 { 64 } else { bits };
    (least_shift..).find_map(with_shift).expect("the error is at most the divisor, so some shift outgrows it")
}

impl Translator<'_> {
    pub(super) fn divide(
        &mut self,
        x: Value,
        y: Value,
        known: Option<takt_ir::Value>,
        signed: bool,
        check: Option<SiteId>,
    ) -> Value {
        if let Some(quotient) = known.and_then(|divisor| self.divide_by_constant(x, y, divisor, signed)) {
            return quotient;
        }
        if let Some(site) = check {
            let zero = self.builder.ins().icmp_imm_u(IntCC::Equal, y, 0);
            self.fault_if(zero, FaultKind::DivisionByZero, site, None);
        }
        if !signed {
            return self.builder.ins().udiv(x, y);
        }
        // The processor traps on the least value over -1, so negate instead.
        let minus_one = self.builder.ins().icmp_imm_s(IntCC::Equal, y, -1);
        let (negated, one) = (self.builder.ins().ineg(x), self.int(self.type_of(x), 1));
        let x = self.builder.ins().select(minus_one, negated, x);
        let y = self.builder.ins().select(minus_one, one, y);
        self.builder.ins().sdiv(x, y)
    }

    pub(super) fn remainder(&mut self, x: Value, y: Value, known: Option<takt_ir::Value>, signed: bool) -> Value {
        if let Some(divisor) = known
            && let Some(quotient) = self.divide_by_constant(x, y, divisor, signed)
        {
            let whole = self.multiply_by(quotient, divisor.signed());
            return self.builder.ins().isub(x, whole);
        }
        // Over 1 the remainder is 0, as it must be over 0.
        let one = self.int(self.type_of(x), 1);
        let y = self.builder.ins().select(y, y, one);
        if signed { self.builder.ins().srem(x, y) } else { self.builder.ins().urem(x, y) }
    }

    pub(super) fn multiply_by(&mut self, x: Value, factor: i64) -> Value {
        let shift = factor.trailing_zeros() % 64;
        let odd = match factor >> shift {
            1 => x,
            // One address calculation, which is quicker than a multiplication.
            odd @ (3 | 5 | 9) => {
                let shifted = self.builder.ins().ishl_imm_u(x, i64::from((odd - 1).ilog2()));
                self.builder.ins().iadd(x, shifted)
            }
            _ => {
                let factor = self.int(self.type_of(x), factor);
                return self.builder.ins().imul(x, factor);
            }
        };
        if shift == 0 { odd } else { self.builder.ins().ishl_imm_u(odd, i64::from(shift)) }
    }

    fn divide_by_power_of_two(&mut self, x: Value, power: u32, signed: bool) -> Value {
        if power == 0 {
            return x;
        }
        if !signed {
            return self.builder.ins().ushr_imm_u(x, i64::from(power));
        }
        // A shift rounds down, so a negative number is first raised by all but one of the divisor.
        let raised = self.add_constant(x, (1 << power) - 1);
        let negative = self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, x, 0);
        let adjusted = self.builder.ins().select(negative, raised, x);
        self.builder.ins().sshr_imm_u(adjusted, i64::from(power))
    }

    fn divide_by_constant(&mut self, x: Value, y: Value, divisor: takt_ir::Value, signed: bool) -> Option<Value> {
        let size = if signed { divisor.signed() } else { divisor.bits as i64 };
        if matches!(size, -1 | 0) {
            return None;
        }
        if size > 0 && size.count_ones() == 1 {
            return Some(self.divide_by_power_of_two(x, size.ilog2(), signed));
        }
        if size < 0 || (divisor.ty == Type::I64 && (signed || size % 2 == 1 || size > i64::from(u32::MAX))) {
            return Some(if signed { self.builder.ins().sdiv(x, y) } else { self.builder.ins().udiv(x, y) });
        }
        if divisor.ty == Type::I64 {
            // An even divisor, as for units of time: halving both first makes the reciprocal fit in 64 bits.
            let halvings = size.trailing_zeros();
            let (multiplier, shift) = reciprocal((size >> halvings) as u32, 63);
            let (halved, multiplier) =
                (self.builder.ins().ushr_imm_u(x, i64::from(halvings)), self.int(types::I64, multiplier as i64));
            let high = self.builder.ins().umulhi(halved, multiplier);
            return Some(self.builder.ins().ushr_imm_u(high, i64::from(shift - 64)));
        }
        let (multiplier, shift) = reciprocal(size as u32, if signed { 31 } else { 32 });
        if signed {
            let wide = self.builder.ins().sextend(types::I64, x);
            let product = self.builder.ins().imul_imm_u(wide, multiplier as i64);
            let floor = self.builder.ins().sshr_imm_u(product, i64::from(shift));
            let floor = self.builder.ins().ireduce(types::I32, floor);
            let sign = self.builder.ins().sshr_imm_u(x, 31);
            return Some(self.builder.ins().isub(floor, sign));
        }
        let wide = self.builder.ins().uextend(types::I64, x);
        let quotient = if multiplier <= u64::from(u32::MAX) {
            let product = self.builder.ins().imul_imm_u(wide, multiplier as i64);
            self.builder.ins().ushr_imm_u(product, i64::from(shift))
        } else {
            let aligned = self.int(types::I64, (multiplier << (64 - shift)) as i64);
            self.builder.ins().umulhi(wide, aligned)
        };
        Some(self.builder.ins().ireduce(types::I32, quotient))
    }
}

#[cfg(test)]
mod tests {
    use super::reciprocal;

    #[test]
    fn reciprocals_are_exact_where_the_error_is_greatest() {
        let mut random = fastrand::Rng::with_seed(1);
        let divisors = (3..2000).chain((0..2000).map(|_| random.u32(3..=i32::MAX as u32)));
        for divisor in divisors.filter(|divisor| !divisor.is_power_of_two()) {
            let (multiplier, shift) = reciprocal(divisor, 31);
            let d = divisor as i32;
            let near_ends = [i32::MAX, i32::MIN].map(|end| end / d * d);
            for n in near_ends.into_iter().chain([0, i32::MIN]).flat_map(|n| [n.wrapping_sub(1), n, n.wrapping_add(1)])
            {
                assert_eq!(((i64::from(n) * multiplier as i64) >> shift) as i32 - (n >> 31), n / d, "{n} / {d}");
            }
            let (multiplier, shift) = reciprocal(divisor, 63);
            let (d, top) = (u128::from(divisor), i64::MAX as u128);
            for n in [top, top / d * d, top / d * d - 1] {
                assert!(shift >= 64 && (n * u128::from(multiplier)) >> shift == n / d, "{n} / {d}");
            }
            let (multiplier, shift) = reciprocal(divisor, 32);
            for n in [u32::MAX, u32::MAX / divisor * divisor, u32::MAX / divisor * divisor - 1] {
                assert_eq!(((u128::from(n) * u128::from(multiplier)) >> shift) as u32, n / divisor, "{n} / {divisor}");
            }
        }
    }
}
