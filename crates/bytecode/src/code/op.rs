//! Opcodes, and what is known of each.

use crate::{Feature, Kind};

/// The first byte of every instruction of the long page.
pub const ESCAPE: u8 = 0xFF;

/// An instruction's operands as one number, to keep the table small: five bits for each, the first lowest.
const fn signature(kinds: &[Kind]) -> u32 {
    match kinds {
        [] => 0,
        [first, rest @ ..] => {
            assert!(rest.len() < 6, "an instruction has at most six operands");
            assert!(rest.is_empty() || first.item_size() == 0, "only the last operand can have a list");
            (*first as u32 + 1) | signature(rest) << 5
        }
    }
}

macro_rules! define_ops {
    (short { $($short:tt)* } long { $($long:tt)* }) => {
        define_ops!(@count $($short)*);
        define_ops!(@all $($short)* $($long)*);
    };
    (@count $($name:ident $operands:tt $([$($needs:ident)*])? $meaning:literal;)*) => {
        const SHORT_OPS: usize = [$(Op::$name),*].len();
    };
    (@all $($name:ident($($operand:ident: $kind:ident),*) $([$($needs:ident)*])? $meaning:literal;)*) => {
        /// What an instruction does.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[repr(u16)]
        pub enum Op {
            $(#[doc = concat!("`", $meaning, "`")] $name,)*
        }

        #[allow(non_upper_case_globals)]
        mod positions {
            $(pub const $name: usize = super::Op::$name as usize;)*
        }

        static SIGNATURES: [u32; Op::ALL.len()] = [$(signature(&[$(Kind::$kind),*])),*];

        impl Op {
            pub const ALL: &[Self] = &[$(Self::$name),*];

            pub const fn name(self) -> &'static str {
                match self { $(Self::$name => stringify!($name),)* }
            }

            pub const fn meaning(self) -> &'static str {
                match self { $(Self::$name => $meaning,)* }
            }

            pub const fn operand_names(self) -> &'static [&'static str] {
                match self { $(Self::$name => &[$(stringify!($operand)),*],)* }
            }

            /// The first feature that this needs and the build lacks.
            pub const fn missing_feature(self) -> Option<Feature> {
                match self {
                    $($($(Self::$name if !Feature::$needs.is_built() => Some(Feature::$needs),)*)?)*
                    _ => None,
                }
            }

            pub const fn features(self) -> &'static [Feature] {
                match self { $(Self::$name => &[$($(Feature::$needs),*)?],)* }
            }

            /// A match, since it compiles to a comparison where `ALL` would be a table in flash.
            const fn from_position(position: usize) -> Option<Self> {
                match position {
                    $(positions::$name => Some(Self::$name),)*
                    _ => None,
                }
            }
        }
    };
}

crate::with_instructions!(define_ops);

const _: () = assert!(SHORT_OPS <= ESCAPE as usize && Op::ALL.len() - SHORT_OPS <= 256);

impl Op {
    /// The opcode that `code` starts with.
    pub(crate) fn read(code: &[u8]) -> Option<Self> {
        match *code {
            [ESCAPE, number, ..] => Self::from_position(SHORT_OPS + usize::from(number)),
            [number, ..] if usize::from(number) < SHORT_OPS => Self::from_position(number.into()),
            _ => None,
        }
    }

    /// Whether [`ESCAPE`] comes before the number.
    pub const fn is_long(self) -> bool {
        self as usize >= SHORT_OPS
    }

    /// The position on its page.
    pub const fn number(self) -> u8 {
        (self as usize - if self.is_long() { SHORT_OPS } else { 0 }) as u8
    }

    pub fn kinds(self) -> impl Iterator<Item = Kind> + Clone {
        let mut signature = SIGNATURES[self as usize];
        core::iter::from_fn(move || {
            let kind = Kind::ALL.get((signature as usize & 31).wrapping_sub(1));
            signature >>= 5;
            kind.copied()
        })
    }

    /// The kind of the last operand, which is where a jump or a list is.
    pub fn last_kind(self) -> Option<Kind> {
        let signature = SIGNATURES[self as usize];
        Some(Kind::ALL[(signature >> (signature.checked_ilog2()? / 5 * 5)) as usize - 1])
    }

    /// The bytes of the opcode and the operands, without the list that may follow them.
    pub fn size(self) -> usize {
        1 + usize::from(self.is_long()) + self.kinds().map(Kind::size).sum::<usize>()
    }

    /// Whether the next instruction can follow this one without a jump to it.
    pub const fn goes_on(self) -> bool {
        !matches!(self, Self::Stop | Self::Return | Self::Jump | Self::JumpFar)
    }
}
