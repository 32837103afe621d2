//! Why an image cannot run here.

use core::fmt::{Display, Formatter, Result};

use serde::{Deserialize, Serialize};

/// A part of the instruction set that firmware may leave out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Feature {
    /// 64-bit integers, beyond the moves, sums, differences and comparisons that the clock needs.
    Int64,
    Lreal,
    /// SQRT, SIN, powers and the like.
    Math,
}

impl Feature {
    pub(crate) const fn is_built(self) -> bool {
        match self {
            Self::Int64 => cfg!(feature = "int64"),
            Self::Lreal => cfg!(feature = "lreal"),
            Self::Math => cfg!(feature = "math"),
        }
    }

    /// The name of the Cargo feature.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Int64 => "int64",
            Self::Lreal => "lreal",
            Self::Math => "math",
        }
    }
}

/// Refusals travel on the link by the position of their variant, so new ones go at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Refusal {
    NotAnImage,
    /// The length or the checksum is wrong.
    Damaged,
    LaterFormat {
        version: u16,
    },
    /// In bytes of RAM.
    TooLarge {
        needed: u32,
        available: u32,
    },
    MissingBlock(u16),
    MissingRoutine(u8),
    MissingFeature(Feature),
    /// The checksum is right, but no compiler wrote this. `at` is an offset into the code, or 0 for other parts.
    Invalid {
        flaw: Flaw,
        at: u32,
    },
    /// The memory offered for the program does not start at a multiple of 8.
    MisalignedMemory,
}

/// The rule that an image breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Flaw {
    Header,
    Data,
    Table,
    Instruction,
    Operand,
    Slot,
    Jump,
    Call,
    Function,
    Symbols,
}

impl Flaw {
    pub(crate) const fn at(self, at: u32) -> Refusal {
        Refusal::Invalid { flaw: self, at }
    }

    const fn describe(self) -> &'static str {
        match self {
            Self::Header => "its header contradicts itself",
            Self::Data => "its initial data does not fit its memory",
            Self::Table => "a location or a retained range is outside its data",
            Self::Instruction => "an instruction is unknown, cut short or wrongly indexed",
            Self::Operand => "an operand has no meaning",
            Self::Slot => "an operand is misaligned or outside its memory",
            Self::Jump => "a jump does not lead to an instruction of its own function",
            Self::Call => "a call does not suit an earlier function",
            Self::Function => "a function does not start or end as it must",
            Self::Symbols => "its names and source lines are unreadable",
        }
    }
}

impl Display for Refusal {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match *self {
            Self::NotAnImage => out.write_str("this is not a takt image"),
            Self::Damaged => out.write_str("the image is damaged: its length or checksum is wrong"),
            Self::LaterFormat { version } => {
                write!(out, "the image is of format {version}, which is later than this runtime reads")
            }
            Self::TooLarge { needed, available } => {
                write!(out, "the program needs {needed} bytes of RAM, and there are {available}")
            }
            Self::MissingBlock(number) => {
                #[cfg(feature = "full")]
                if let Some((block, _)) = takt_library::Block::from_number(number) {
                    let library = block.library().name();
                    return write!(
                        out,
                        "the program uses the block {library}.{}, which this runtime lacks",
                        block.name
                    );
                }
                write!(out, "the program uses library block {number:#06x}, which this runtime lacks")
            }
            Self::MissingRoutine(number) => match takt_library::routine::Routine::from_number(number) {
                Some(routine) => {
                    write!(out, "the program uses the routine {}, which this runtime lacks", routine.name())
                }
                None => write!(out, "the program uses library routine {number}, which this runtime lacks"),
            },
            Self::MissingFeature(feature) => {
                let what = match feature {
                    Feature::Int64 => "64-bit integers",
                    Feature::Lreal => "LREAL",
                    Feature::Math => "real functions",
                };
                write!(out, "the program uses {what}, and this runtime lacks the feature `{}`", feature.name())
            }
            Self::Invalid { flaw, at: 0 } => write!(out, "the image is invalid: {}", flaw.describe()),
            Self::Invalid { flaw, at } => write!(out, "the image is invalid at {at:04x}: {}", flaw.describe()),
            Self::MisalignedMemory => out.write_str("the memory for the program is not aligned to 8 bytes"),
        }
    }
}

impl core::error::Error for Refusal {}
