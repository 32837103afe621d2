//! Real functions from one software library, so that every processor gives the same bits.

macro_rules! functions {
    ($($variant:ident $single:ident $double:ident,)*) => {
        /// A function of one real. Images store a variant's position, so new ones go at the end.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum Function {
            $($variant,)*
        }

        impl Function {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn of_f32(self, x: f32) -> f32 {
                match self { $(Self::$variant => libm::$single(x),)* }
            }

            pub fn of_f64(self, x: f64) -> f64 {
                match self { $(Self::$variant => libm::$double(x),)* }
            }
        }
    };
}

functions! {
    Sqrt sqrtf sqrt,
    Ln logf log,
    Log log10f log10,
    Exp expf exp,
    Sin sinf sin,
    Cos cosf cos,
    Tan tanf tan,
    Asin asinf asin,
    Acos acosf acos,
    Atan atanf atan,
}

pub use libm::{atan2, atan2f, pow, powf};

/// Rounds to the nearest whole number, ties to even.
#[inline]
pub fn round_f32(x: f32) -> f32 {
    // From 2^23 on every value is whole; below, adding it leaves no room for a fraction.
    const WHOLE: f32 = 8_388_608.0;
    if x.abs() < WHOLE { (x.abs() + WHOLE - WHOLE).copysign(x) } else { x }
}

/// Rounds to the nearest whole number, ties to even.
#[inline]
pub fn round_f64(x: f64) -> f64 {
    const WHOLE: f64 = 4_503_599_627_370_496.0;
    if x.abs() < WHOLE { (x.abs() + WHOLE - WHOLE).copysign(x) } else { x }
}

pub const CANONICAL_NAN_F32: u32 = 0x7FC0_0000;
pub const CANONICAL_NAN_F64: u64 = 0x7FF8_0000_0000_0000;

/// Replaces any NaN by the one NaN that programs see, since processors produce different ones.
#[inline]
pub fn canonical_f32(x: f32) -> f32 {
    // On the bits: a compiler may treat one NaN as being as good as another.
    let bits = x.to_bits();
    f32::from_bits(if bits << 1 > f32::INFINITY.to_bits() << 1 { CANONICAL_NAN_F32 } else { bits })
}

/// Replaces any NaN by the one NaN that programs see, since processors produce different ones.
#[inline]
pub fn canonical_f64(x: f64) -> f64 {
    let bits = x.to_bits();
    f64::from_bits(if bits << 1 > f64::INFINITY.to_bits() << 1 { CANONICAL_NAN_F64 } else { bits })
}
