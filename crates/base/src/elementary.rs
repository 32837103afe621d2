use serde::{Deserialize, Serialize};

macro_rules! elementary {
    ($($(#[$doc:meta])* $variant:ident $name:literal $size:literal $signed:literal,)*) => {
        /// The types that fit in a register. Images store a variant's position, so new ones go at the end.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
        pub enum Elementary {
            $($(#[$doc])* $variant,)*
        }

        impl Elementary {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The size in bytes, which is also the alignment.
            pub const fn size(self) -> u32 {
                match self { $(Self::$variant => $size,)* }
            }

            /// Whether the stored number can be negative.
            pub const fn is_signed(self) -> bool {
                match self { $(Self::$variant => $signed,)* }
            }
        }
    };
}

elementary! {
    Bool "BOOL" 1 false,
    Sint "SINT" 1 true,
    Int "INT" 2 true,
    Dint "DINT" 4 true,
    Lint "LINT" 8 true,
    Usint "USINT" 1 false,
    Uint "UINT" 2 false,
    Udint "UDINT" 4 false,
    Ulint "ULINT" 8 false,
    Byte "BYTE" 1 false,
    Word "WORD" 2 false,
    Dword "DWORD" 4 false,
    Lword "LWORD" 8 false,
    Real "REAL" 4 true,
    Lreal "LREAL" 8 true,
    /// Milliseconds.
    Time "TIME" 4 true,
    /// Nanoseconds.
    Ltime "LTIME" 8 true,
    /// Seconds since 1970.
    Date "DATE" 4 false,
    /// Milliseconds since midnight.
    Tod "TOD" 4 false,
    /// Seconds since 1970.
    Dt "DT" 4 false,
    /// Nanoseconds since 1970.
    Ldate "LDATE" 8 true,
    /// Nanoseconds since midnight.
    Ltod "LTOD" 8 true,
    /// Nanoseconds since 1970.
    Ldt "LDT" 8 true,
    /// One byte in the program's character set.
    Char "CHAR" 1 false,
    /// One UTF-16 unit.
    Wchar "WCHAR" 2 false,
}

const OTHER_NAMES: [(&str, Elementary); 7] = [
    ("BOOLEAN", Elementary::Bool),
    ("INTEGER", Elementary::Dint),
    ("FLOAT", Elementary::Real),
    ("TIME_OF_DAY", Elementary::Tod),
    ("DATE_AND_TIME", Elementary::Dt),
    ("LTIME_OF_DAY", Elementary::Ltod),
    ("LDATE_AND_TIME", Elementary::Ldt),
];

impl Elementary {
    /// The type with this name, long or short, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        let mut names = Self::ALL.iter().map(|&ty| (ty.name(), ty)).chain(OTHER_NAMES);
        names.find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, ty)| ty)
    }

    pub const fn is_real(self) -> bool {
        matches!(self, Self::Real | Self::Lreal)
    }

    pub const fn is_bit_string(self) -> bool {
        matches!(self, Self::Byte | Self::Word | Self::Dword | Self::Lword)
    }

    /// Integers and bit strings, which the language lets mix.
    pub const fn is_integer(self) -> bool {
        use Elementary::*;
        self.is_bit_string() || matches!(self, Sint | Int | Dint | Lint | Usint | Uint | Udint | Ulint)
    }

    pub const fn is_duration(self) -> bool {
        matches!(self, Self::Time | Self::Ltime)
    }

    /// The nanoseconds in one count of a duration, a date or a time of day; `None` for any other type.
    #[inline]
    pub const fn tick_ns(self) -> Option<i128> {
        match self {
            Self::Time | Self::Tod => Some(1_000_000),
            Self::Date | Self::Dt => Some(1_000_000_000),
            Self::Ltime | Self::Ltod | Self::Ldate | Self::Ldt => Some(1),
            _ => None,
        }
    }

    /// The least and greatest stored number of any type but a real.
    pub const fn bounds(self) -> (i128, i128) {
        let bits = self.size() * 8;
        match self {
            Self::Bool => (0, 1),
            _ if self.is_signed() => (-(1 << (bits - 1)), (1 << (bits - 1)) - 1),
            _ => (0, (1 << bits) - 1),
        }
    }
}
