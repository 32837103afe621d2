//! AUTO pins. Each has eight bytes to itself whatever its type, so a block has one layout, and its arithmetic is
//! compiled three times (integers, REAL, LREAL) instead of sixteen.

use core::ops::{Add, Neg, Sub};

use bytemuck::{Pod, Zeroable};
use takt_base::{Elementary, math};

use super::Scan;

/// The type that each variant stands for.
pub(crate) const TYPES: [Elementary; 16] = {
    use Elementary::*;
    [Sint, Int, Dint, Lint, Usint, Uint, Udint, Ulint, Byte, Word, Dword, Lword, Real, Lreal, Time, Ltime]
};

pub(crate) const INTEGERS: u16 = 0x0FFF;
pub(crate) const REALS: u16 = 0x3000;
pub(crate) const DURATIONS: u16 = 0xC000;

/// A value of the instance's type in the low bytes; the others mean nothing.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Auto(u64);

impl Scan<'_> {
    #[inline]
    pub fn auto_type(&self) -> Elementary {
        TYPES[usize::from(self.variant & 0xF)]
    }
}

impl Auto {
    #[inline]
    pub fn get<N: Number>(&self, scan: &Scan) -> N {
        N::load(self, scan.auto_type())
    }

    #[inline]
    pub fn set<N: Number>(&mut self, value: N) {
        self.0 = value.bits();
    }
}

/// Calls a method that is generic over [`Number`] with the one that suits the instance.
macro_rules! by_type {
    ($instance:ident.$method:ident($scan:ident)) => {
        match $scan.auto_type() {
            takt_base::Elementary::Real => $instance.$method::<f32>($scan),
            takt_base::Elementary::Lreal => $instance.$method::<f64>($scan),
            _ => $instance.$method::<i128>($scan),
        }
    };
}

/// What AUTO blocks compute in. `i128` holds every integer and duration, with room for their sums and differences.
pub(crate) trait Number:
    Copy + PartialOrd + Add<Output = Self> + Sub<Output = Self> + Neg<Output = Self>
{
    const ZERO: Self;
    const ONE: Self;

    fn load(cell: &Auto, ty: Elementary) -> Self;
    fn bits(self) -> u64;
    /// Integers wrap.
    fn times(self, other: Self) -> Self;
    /// For a positive divisor. Integers truncate, and their magnitudes must fit in 64 bits.
    fn over(self, divisor: Self) -> Self;
    fn magnitude(self) -> Self;
}

impl Number for i128 {
    const ZERO: Self = 0;
    const ONE: Self = 1;

    #[cfg_attr(target_os = "none", inline(never))]
    fn load(cell: &Auto, ty: Elementary) -> Self {
        let unused = 64 - 8 * ty.size();
        let high = cell.0 << unused;
        if ty.is_signed() { (high as i64 >> unused).into() } else { (high >> unused).into() }
    }

    fn bits(self) -> u64 {
        self as u64
    }

    fn times(self, other: Self) -> Self {
        (self as i64).wrapping_mul(other as i64).into()
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn over(self, divisor: Self) -> Self {
        let quotient = Self::from((self.unsigned_abs() as u64).checked_div(divisor as u64).unwrap_or(0));
        if self < 0 { -quotient } else { quotient }
    }

    fn magnitude(self) -> Self {
        self.abs()
    }
}

macro_rules! real_number {
    ($real:ty, $canonical:path) => {
        impl Number for $real {
            const ZERO: Self = 0.0;
            const ONE: Self = 1.0;

            fn load(cell: &Auto, _: Elementary) -> Self {
                // Reading no more than the caller has just written lets the processor forward that store.
                bytemuck::cast_slice(core::slice::from_ref(&cell.0))[0]
            }

            fn bits(self) -> u64 {
                $canonical(self).to_bits().into()
            }

            fn times(self, other: Self) -> Self {
                self * other
            }

            fn over(self, divisor: Self) -> Self {
                self / divisor
            }

            fn magnitude(self) -> Self {
                self.abs()
            }
        }
    };
}

real_number!(f32, math::canonical_f32);
real_number!(f64, math::canonical_f64);

/// `MIN(MAX(value, low), high)` as the language defines them: a NaN value stays, and a NaN limit does not act.
#[inline]
pub(crate) fn limit<N: PartialOrd>(low: N, value: N, high: N) -> N {
    let value = if low > value { low } else { value };
    if high < value { high } else { value }
}
