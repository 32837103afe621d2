//! The types that a pin can be declared with, and the Rust type that holds each.
#![allow(clippy::upper_case_acronyms)]

#[cfg(feature = "catalogue")]
use {crate::PinType, takt_base::Elementary};

use super::{Bool, auto::Auto};

pub(crate) trait Declared {
    type Stored: bytemuck::Pod;
    /// What a default is written as.
    type Literal;
    #[cfg(feature = "catalogue")]
    const TYPE: PinType;

    #[cfg(feature = "catalogue")]
    fn bits(literal: Self::Literal) -> u64;
}

macro_rules! types {
    ($($name:ident: $stored:ty, $literal:ty, $ty:expr;)*) => {$(
        pub(crate) enum $name {}

        impl Declared for $name {
            type Stored = $stored;
            type Literal = $literal;
            #[cfg(feature = "catalogue")]
            const TYPE: PinType = $ty;

            #[cfg(feature = "catalogue")]
            fn bits(literal: $literal) -> u64 {
                let mut bytes = [0; 8];
                bytes[..size_of::<$literal>()].copy_from_slice(bytemuck::bytes_of(&literal));
                u64::from_le_bytes(bytes)
            }
        }
    )*};
}

types! {
    BOOL: Bool, bool, PinType::Fixed(Elementary::Bool);
    INT: i16, i16, PinType::Fixed(Elementary::Int);
    DINT: i32, i32, PinType::Fixed(Elementary::Dint);
    LINT: i64, i64, PinType::Fixed(Elementary::Lint);
    UDINT: u32, u32, PinType::Fixed(Elementary::Udint);
    ULINT: u64, u64, PinType::Fixed(Elementary::Ulint);
    BYTE: u8, u8, PinType::Fixed(Elementary::Byte);
    WORD: u16, u16, PinType::Fixed(Elementary::Word);
    REAL: f32, f32, PinType::Fixed(Elementary::Real);
    TIME: i32, i32, PinType::Fixed(Elementary::Time);
    LTIME: i64, i64, PinType::Fixed(Elementary::Ltime);
    DT: u32, u32, PinType::Fixed(Elementary::Dt);
    AUTO: Auto, (), PinType::Auto;
}
