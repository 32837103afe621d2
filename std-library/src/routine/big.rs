//! Whole numbers long enough to hold any real exactly.

use core::cmp::Ordering;

/// Room for ten to the power of 410, which is the least LREAL's denominator with 80 more digits.
const LIMBS: usize = 46;

#[derive(Clone)]
pub(super) struct Big {
    /// The least significant first; zeros from `used` on.
    limbs: [u32; LIMBS],
    used: usize,
}

impl Big {
    pub fn new(value: u64) -> Self {
        let mut limbs = [0; LIMBS];
        (limbs[0], limbs[1]) = (value as u32, (value >> 32) as u32);
        Self { limbs, used: 2 }
    }

    pub fn bit_length(&self) -> i32 {
        let top = self.limbs.iter().enumerate().take(self.used).rfind(|&(_, &limb)| limb != 0);
        top.map_or(0, |(at, limb)| 32 * (at as i32 + 1) - limb.leading_zeros() as i32)
    }

    #[inline(never)]
    pub fn multiply_add(&mut self, factor: u32, addend: u32) {
        let mut carry = u64::from(addend);
        for limb in self.limbs.iter_mut().take(self.used) {
            carry += u64::from(*limb) * u64::from(factor);
            (*limb, carry) = (carry as u32, carry >> 32);
        }
        if let Some(limb) = self.limbs.get_mut(self.used).filter(|_| carry != 0) {
            (*limb, self.used) = (carry as u32, self.used + 1);
        }
    }

    /// Multiplies by `base`, at most 10, to the power of `count`; a count below 1 does nothing.
    #[inline(never)]
    pub fn scale(&mut self, base: u32, mut count: i32) {
        while count > 0 {
            self.multiply_add(base.pow(count.min(9) as u32), 0);
            count -= 9;
        }
    }

    /// Subtracts `other` unless that is the greater, and tells whether it did.
    #[inline(never)]
    pub fn take(&mut self, other: &Self) -> bool {
        let fits = self.compare(other).is_ge();
        if fits {
            let mut borrow = 0;
            for (limb, &taken) in self.limbs.iter_mut().zip(&other.limbs).take(self.used) {
                borrow += i64::from(*limb) - i64::from(taken);
                (*limb, borrow) = (borrow as u32, borrow >> 32);
            }
        }
        fits
    }

    #[inline(never)]
    pub fn compare(&self, other: &Self) -> Ordering {
        let mut pairs = self.limbs.iter().zip(&other.limbs).take(self.used.max(other.used));
        pairs.rfind(|(a, b)| a != b).map_or(Ordering::Equal, |(a, b)| a.cmp(b))
    }
}
