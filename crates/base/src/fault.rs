use serde::{Deserialize, Serialize};

/// How many loop passes one scan may take before the watchdog stops it, unless the build says otherwise.
pub const DEFAULT_LOOP_BUDGET: u32 = 10_000_000;

/// Why a scan stopped. The numbers appear in images and on the link, so they never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[repr(u8)]
pub enum FaultKind {
    DivisionByZero = 0,
    IndexOutOfBounds = 1,
    OutOfRange = 2,
    BadPointer = 3,
    Watchdog = 4,
}

impl FaultKind {
    pub const ALL: [Self; 5] =
        [Self::DivisionByZero, Self::IndexOutOfBounds, Self::OutOfRange, Self::BadPointer, Self::Watchdog];

    pub const fn describe(self) -> &'static str {
        match self {
            Self::DivisionByZero => "division by zero",
            Self::IndexOutOfBounds => "array index out of bounds",
            Self::OutOfRange => "value out of range",
            Self::BadPointer => "bad pointer",
            Self::Watchdog => "watchdog: the scan used up its loop budget",
        }
    }
}

/// A scan that stopped. The program's variables then hold a part of that scan's work, which differs between engines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fault {
    pub kind: FaultKind,
    /// Where: a site number from the JIT, an offset into the image's code from the interpreter.
    pub at: u32,
    /// The low 32 bits of the index or value that was out of bounds; 0 for the other kinds.
    pub value: i32,
}
