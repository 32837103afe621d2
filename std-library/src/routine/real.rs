//! Exact conversion between reals and decimal digits, by long division.
//!
//! `core` does the same with tables that cost a controller 35 KB of flash. The tests hold the two equal.

use core::cmp::Ordering;

use super::big::Big;

/// A binary floating-point format.
pub(super) struct Format {
    fraction_bits: i32,
    exponent_bits: i32,
}

pub(super) const REAL: Format = Format { fraction_bits: 23, exponent_bits: 8 };
pub(super) const LREAL: Format = Format { fraction_bits: 52, exponent_bits: 11 };

/// How many digits of a text count in full.
pub(super) const MOST_DIGITS: i32 = 80;

/// The number 0.d₁d₂… times ten to the power of `point`.
pub(super) struct Digits {
    pub digits: [u8; 17],
    pub count: i32,
    pub point: i32,
}

impl Format {
    pub fn sign(&self) -> u64 {
        1 << (self.fraction_bits + self.exponent_bits)
    }

    pub fn infinity(&self) -> u64 {
        self.sign() - self.hidden_bit()
    }

    pub fn nan(&self) -> u64 {
        self.infinity() | self.hidden_bit() >> 1
    }

    fn hidden_bit(&self) -> u64 {
        1 << self.fraction_bits
    }

    /// The power of two of the least positive value.
    fn least_power(&self) -> i32 {
        2 - (1 << (self.exponent_bits - 1)) - self.fraction_bits
    }

    /// The fewest digits that read back as this positive finite value.
    pub fn shortest(&self, bits: u64) -> Digits {
        let (field, fraction) = ((bits >> self.fraction_bits) as i32, bits & (self.hidden_bit() - 1));
        let mantissa = if field == 0 { fraction } else { fraction | self.hidden_bit() };
        let power = self.least_power() + (field - 1).max(0);
        // The value is rest / unit. Whatever lies within a margin of it reads back as it.
        let (mut rest, mut unit, mut margin) = (Big::new(4 * mantissa), Big::new(4), Big::new(1));
        // At a power of two the next value down is half as far away as the next one up.
        let lower_margins = if fraction == 0 && field > 1 { 1 } else { 2 };
        // 1233 / 4096 is the logarithm of 2. The guess is high, and the zeros that lead are dropped.
        let mut point = (((power + 64 - mantissa.leading_zeros() as i32) * 1233) >> 12) + 2;
        for (number, sign) in [(&mut rest, 1), (&mut margin, 1), (&mut unit, -1)] {
            number.scale(2, sign * power);
            number.scale(10, -sign * point);
        }
        let is_within = |distance: &Big, margin: &Big, margins: u32| {
            let mut reach = margin.clone();
            // A tie reads back as the even mantissa.
            reach.multiply_add(margins, u32::from(mantissa % 2 == 0));
            distance.compare(&reach).is_lt()
        };
        let (mut digits, mut count) = ([0; 17], 0);
        while let Some(slot) = digits.get_mut(count) {
            rest.scale(10, 1);
            margin.scale(10, 1);
            while rest.take(&unit) {
                *slot += 1;
            }
            let mut to_next = unit.clone();
            to_next.take(&rest);
            let (low, high) = (is_within(&rest, &margin, lower_margins), is_within(&to_next, &margin, 2));
            *slot += u8::from(high && (!low || to_next.compare(&rest).is_le()));
            if count == 0 && *slot == 0 {
                point -= 1;
            } else {
                count += 1;
                if low || high {
                    break;
                }
            }
        }
        Digits { digits, count: count as i32, point }
    }

    /// The value nearest to `number` times ten to the power of `exponent`, ties to even.
    /// `number` has `count` digits, at most one more than `MOST_DIGITS`.
    pub fn nearest(&self, number: &mut Big, count: i32, exponent: i32) -> u64 {
        match count.saturating_add(exponent) {
            _ if count == 0 => return 0,
            ..-324 => return 0,
            311.. => return self.infinity(),
            _ => {}
        }
        let mut unit = Big::new(1);
        number.scale(10, exponent);
        unit.scale(10, -exponent);
        // The power of two of the quotient's next bit, which starts at or above its leading one.
        let mut power = (number.bit_length() - unit.bit_length()).max(self.least_power());
        number.scale(2, -power);
        unit.scale(2, power);
        let mut mantissa = 0;
        loop {
            mantissa = 2 * mantissa + u64::from(number.take(&unit));
            number.scale(2, 1);
            if mantissa >= self.hidden_bit() || power == self.least_power() {
                break;
            }
            power -= 1;
        }
        mantissa += match number.compare(&unit) {
            Ordering::Less => 0,
            Ordering::Equal => mantissa % 2,
            Ordering::Greater => 1,
        };
        // The hidden bit, or a carry out of it, adds itself to the exponent's field.
        self.infinity().min((((power - self.least_power()) as u64) << self.fraction_bits) + mantissa)
    }
}
