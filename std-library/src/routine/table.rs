//! The list of routines, with their numbers and signatures.

#[cfg(feature = "catalogue")]
use takt_base::Elementary;

/// Added to the number of a routine that takes strings, to make them all WSTRINGs.
pub const WIDE: u8 = 0x80;

/// The most scalar arguments that a routine takes.
pub const MAX_ARGUMENTS: usize = 8;

/// The type of an argument or a result. A BOOL travels as an `I32` that is 0 or 1, and a narrow integer extended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    I32,
    I64,
    F32,
    F64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    /// A string that is written: two `I32` arguments. Only ever the first parameter.
    Destination,
    /// A string that is read: two `I32` arguments.
    Source,
    Value(Scalar),
}

macro_rules! parameter {
    (Destination) => {
        Parameter::Destination
    };
    (Source) => {
        Parameter::Source
    };
    ($scalar:ident) => {
        Parameter::Value(Scalar::$scalar)
    };
}

macro_rules! routines {
    ($($feature:literal {
        $($(#[$doc:meta])* $name:ident = $number:literal ($($parameter:ident),*) $(-> $result:ident)?;)*
    })*) => {
        /// Images hold these numbers, so they never change.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum Routine {
            $($($(#[$doc])* $name = $number,)*)*
        }

        impl Routine {
            pub const ALL: &[Self] = &[$($(Self::$name,)*)*];

            /// The routine with this number, with or without [`WIDE`], unless this build leaves it out.
            #[inline]
            pub const fn from_number(number: u8) -> Option<Self> {
                match number & !WIDE {
                    $($(#[cfg(feature = $feature)] $number => Some(Self::$name),)*)*
                    _ => None,
                }
            }

            pub const fn name(self) -> &'static str {
                match self { $($(Self::$name => stringify!($name),)*)* }
            }

            pub const fn parameters(self) -> &'static [Parameter] {
                match self { $($(Self::$name => &[$(parameter!($parameter)),*],)*)* }
            }

            pub const fn result(self) -> Option<Scalar> {
                match self { $($(Self::$name => first!($(Some(Scalar::$result),)? None,),)*)* }
            }
        }
    };
}

routines! {
    "strings" {
        Copy = 0 (Destination, Source);
        /// -1, 0 or 1, by unsigned characters.
        Compare = 1 (Source, Source) -> I32;
        Len = 2 (Source) -> I32;
        /// IN, L.
        Left = 3 (Destination, Source, I32);
        /// IN, L.
        Right = 4 (Destination, Source, I32);
        /// IN, L, P.
        Mid = 5 (Destination, Source, I32, I32);
        Concat = 6 (Destination, Source, Source);
        /// IN1, IN2, P.
        Insert = 7 (Destination, Source, Source, I32);
        /// IN, L, P.
        Delete = 8 (Destination, Source, I32, I32);
        /// IN1, IN2, L, P.
        Replace = 9 (Destination, Source, Source, I32, I32);
        Find = 10 (Source, Source) -> I32;
        /// STRING to WSTRING. The last argument is the code page, 1251 or 1252.
        Widen = 11 (Destination, Source, I32);
        /// WSTRING to STRING, with `?` for a character that the code page lacks.
        Narrow = 12 (Destination, Source, I32);
    }
    "text" {
        /// A value of any type of up to 32 bits but REAL, then that type as `Elementary as u32`.
        Format32 = 16 (Destination, I32, I32);
        /// A value of any 64-bit type but LREAL, then that type.
        Format64 = 17 (Destination, I64, I32);
        FormatReal = 18 (Destination, F32);
        FormatLreal = 19 (Destination, F64);
        /// The text, then the type wanted. The result is already wrapped and extended as that type is.
        Parse32 = 20 (Source, I32) -> I32;
        Parse64 = 21 (Source, I32) -> I64;
        ParseReal = 22 (Source) -> F32;
        ParseLreal = 23 (Source) -> F64;
    }
    "dates" {
        /// Year, month and day to days since 1970. A month or day out of range carries over.
        DaysFromDate = 32 (I32, I32, I32) -> I32;
        /// This and the next three take days since 1970.
        Year = 33 (I32) -> I32;
        Month = 34 (I32) -> I32;
        Day = 35 (I32) -> I32;
        /// 0 is Sunday.
        DayOfWeek = 36 (I32) -> I32;
        /// The low 16 decimal digits of an unsigned number.
        ToBcd = 37 (I64) -> I64;
        FromBcd = 38 (I64) -> I64;
    }
    "util" {
        Pack = 48 (I32, I32, I32, I32, I32, I32, I32, I32) -> I32;
        Extract = 49 (I32, I32) -> I32;
        PutBit = 50 (I32, I32, I32) -> I32;
    }
}

impl Routine {
    /// The number to call it by. `Widen` and `Narrow` take no notice of `wide`.
    pub const fn number(self, wide: bool) -> u8 {
        if wide { self as u8 | WIDE } else { self as u8 }
    }

    /// The type of each scalar argument, with strings spelled out as two.
    pub fn arguments(self) -> impl Iterator<Item = Scalar> {
        self.parameters().iter().flat_map(|parameter| match *parameter {
            Parameter::Value(scalar) => core::iter::repeat_n(scalar, 1),
            Parameter::Destination | Parameter::Source => core::iter::repeat_n(Scalar::I32, 2),
        })
    }
}

/// A library function that is one call of a routine, with its inputs as the arguments. It is visible without `USING`.
#[cfg(feature = "catalogue")]
#[derive(Debug, PartialEq, Eq)]
pub struct Function {
    pub name: &'static str,
    pub inputs: &'static [(&'static str, Elementary)],
    pub result: Elementary,
    pub routine: Routine,
    pub documentation: &'static str,
}

/// The functions of the Util library.
#[cfg(feature = "catalogue")]
pub static FUNCTIONS: &[Function] = {
    use Elementary::{Bool, Byte, Dword};
    &[
        Function {
            name: "PACK",
            inputs: &[
                ("B0", Bool),
                ("B1", Bool),
                ("B2", Bool),
                ("B3", Bool),
                ("B4", Bool),
                ("B5", Bool),
                ("B6", Bool),
                ("B7", Bool),
            ],
            result: Byte,
            routine: Routine::Pack,
            documentation: "Makes a byte of eight bits, B0 the least significant.",
        },
        Function {
            name: "EXTRACT",
            inputs: &[("X", Dword), ("N", Byte)],
            result: Bool,
            routine: Routine::Extract,
            documentation: "Gives bit N of X, counting from 0; FALSE from 32 on.",
        },
        Function {
            name: "PUTBIT",
            inputs: &[("X", Dword), ("N", Byte), ("B", Bool)],
            result: Dword,
            routine: Routine::PutBit,
            documentation: "Gives X with bit N, counting from 0, set to B; X itself from 32 on.",
        },
    ]
};
