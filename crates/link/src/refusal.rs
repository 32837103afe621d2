use core::fmt;

use serde::{Deserialize, Serialize};

/// Why a controller did not do what it was asked. New reasons go at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Refusal {
    /// The request is malformed, or of a later version.
    Unsupported,
    Empty,
    Running,
    Faulted,
    /// The request names the identity of another program.
    OtherProgram,
    /// A span lies outside the program's data or the image, or does not fit in a reply.
    OutOfRange,
    /// This client has no transfer or trial, or is not at that step of it.
    NoTransfer,
    Storage,
    TooLarge {
        resource: Resource,
        needed: u32,
        available: u32,
    },
    NotAnImage,
    Damaged,
    /// The image's format, which is later than any that the firmware reads.
    LaterFormat(u16),
    /// The image's checksum is right, but the verifier does not accept it.
    Invalid,
    /// A library block's number.
    MissingBlock(u16),
    /// A library routine's number.
    MissingRoutine(u8),
    /// A part of the instruction set: 0 for 64-bit integers, 1 for LREAL, 2 for real functions.
    MissingFeature(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Resource {
    Image,
    Memory,
    Retain,
}

impl Refusal {
    /// Whether the fault lies with the image, and not with the moment or the controller.
    pub fn concerns_the_image(self) -> bool {
        use Refusal::*;
        !matches!(self, Unsupported | Empty | Running | Faulted | OtherProgram | OutOfRange | NoTransfer | Storage)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Unsupported => write!(f, "the firmware does not know this request"),
            Self::Empty => write!(f, "it holds no program"),
            Self::Running => write!(f, "its program is running"),
            Self::Faulted => write!(f, "its program has faulted"),
            Self::OtherProgram => write!(f, "it now holds a different program"),
            Self::OutOfRange => write!(f, "the address lies outside the program's variables"),
            Self::NoTransfer => write!(f, "another client's command has interrupted this one"),
            Self::Storage => write!(f, "writing to its storage failed"),
            Self::TooLarge { resource, needed, available } => {
                let resource = match resource {
                    Resource::Image => "flash",
                    Resource::Memory => "RAM",
                    Resource::Retain => "storage for RETAIN values",
                };
                write!(f, "the image is too large: it needs {needed} bytes of {resource}, and there are {available}")
            }
            Self::NotAnImage => write!(f, "the file is not a takt image, or its start is damaged"),
            Self::Damaged => write!(f, "the image is damaged: its length or its checksum is wrong"),
            Self::LaterFormat(format) => write!(f, "the image is of format {format}, which is later than the firmware"),
            Self::Invalid => write!(f, "the image is damaged: its contents fail verification"),
            Self::MissingBlock(number) => write!(f, "the image needs block {number:#06x}, which the firmware lacks"),
            Self::MissingRoutine(number) => write!(f, "the image needs routine {number}, which the firmware lacks"),
            Self::MissingFeature(number) => {
                let features = ["64-bit integers", "LREAL", "real functions such as SQRT and SIN"];
                let feature = features.get(usize::from(number)).unwrap_or(&"a later part of the instruction set");
                write!(f, "the image needs {feature}, which the firmware lacks")
            }
        }
    }
}
