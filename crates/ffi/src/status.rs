use core::ffi::c_char;

use takt_base::FaultKind;
use takt_vm::Refusal;

/// How a call ended. The numbers never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum TaktStatus {
    Ok = 0,
    /// A null pointer, or memory that is not aligned to 8.
    BadArgument = 1,
    NotAnImage = 2,
    Damaged = 3,
    LaterFormat = 4,
    /// The program needs more memory than it was given.
    TooLarge = 5,
    /// The program needs a block, a routine or a feature that the library was built without.
    MissingFeature = 6,
    DivisionByZero = 16,
    IndexOutOfBounds = 17,
    OutOfRange = 18,
    BadPointer = 19,
    Watchdog = 20,
}

/// Where a scan stopped.
#[repr(C)]
pub struct TaktFault {
    /// An offset into the code, which `takt dis` lists beside the source.
    pub at: u32,
    /// The index or value that was out of bounds.
    pub value: i32,
}

impl From<Refusal> for TaktStatus {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::NotAnImage => Self::NotAnImage,
            Refusal::Damaged | Refusal::Invalid { .. } => Self::Damaged,
            Refusal::LaterFormat { .. } => Self::LaterFormat,
            Refusal::TooLarge { .. } => Self::TooLarge,
            Refusal::MissingBlock(_) | Refusal::MissingRoutine(_) | Refusal::MissingFeature(_) => Self::MissingFeature,
            Refusal::MisalignedMemory => Self::BadArgument,
        }
    }
}

impl From<FaultKind> for TaktStatus {
    fn from(kind: FaultKind) -> Self {
        match kind {
            FaultKind::DivisionByZero => Self::DivisionByZero,
            FaultKind::IndexOutOfBounds => Self::IndexOutOfBounds,
            FaultKind::OutOfRange => Self::OutOfRange,
            FaultKind::BadPointer => Self::BadPointer,
            FaultKind::Watchdog => Self::Watchdog,
        }
    }
}

/// A few words for a status that takt has given, in static storage.
#[unsafe(no_mangle)]
pub extern "C" fn takt_status_text(status: TaktStatus) -> *const c_char {
    let text = match status {
        TaktStatus::Ok => c"fine",
        TaktStatus::BadArgument => c"a null pointer, or misaligned memory",
        TaktStatus::NotAnImage => c"not a takt image",
        TaktStatus::Damaged => c"the image is damaged",
        TaktStatus::LaterFormat => c"the image is of a later format",
        TaktStatus::TooLarge => c"the program needs more memory",
        TaktStatus::MissingFeature => c"the program needs a feature that this build lacks",
        TaktStatus::DivisionByZero => c"division by zero",
        TaktStatus::IndexOutOfBounds => c"array index out of bounds",
        TaktStatus::OutOfRange => c"value out of range",
        TaktStatus::BadPointer => c"bad pointer",
        TaktStatus::Watchdog => c"the scan used up its loop budget",
    };
    text.as_ptr()
}
