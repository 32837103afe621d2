//! What a client can ask and what it gets back. A variant's position is its number on the wire, so new ones go at the
//! end, and the fields of an existing one never change.

use serde::{Deserialize, Serialize};
use takt_base::Fault;

use crate::{List, Refusal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Request<'a> {
    Status,
    /// Resumes a stopped program, or restarts a faulted one.
    Start,
    /// Pauses a running program, or resets a faulted one.
    Stop,
    /// Tells a controller with no calendar of its own what time it is, in microseconds since 1970.
    SetCalendar {
        calendar_us: u64,
    },
    /// Reads variables between two scans of the program with this identity.
    Read {
        identity: u64,
        #[serde(borrow)]
        spans: List<'a, Span>,
    },
    /// Writes variables between two scans: all of the patches, or none.
    Write {
        identity: u64,
        patches: List<'a, Patch<'a>>,
    },
    /// Reads the stored image back.
    ReadImage {
        identity: u64,
        span: Span,
    },
    /// Starts to transfer an image, and ends any earlier transfer or trial.
    Begin {
        length: u32,
        purpose: Purpose,
    },
    /// The image's next bytes.
    Append {
        bytes: &'a [u8],
    },
    /// Verifies the image and puts it to its purpose.
    Finish,
    /// Scans the program on trial.
    TrialScan(Scans<'a>),
    TrialRead {
        spans: List<'a, Span>,
    },
    TrialWrite {
        patches: List<'a, Patch<'a>>,
    },
    /// Ends this client's transfer or trial.
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Purpose {
    /// Replace the stored program and start, on the image's own cycle unless one is given.
    Deploy { cycle_us: Option<u64> },
    /// Scan when asked, on virtual time, with no inputs or outputs, and leave the stored program alone.
    Trial,
}

/// A stretch of a program's memory, or of an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Span {
    pub start: u32,
    pub length: u32,
}

impl Span {
    pub const fn range(self) -> core::ops::Range<usize> {
        self.start as usize..self.start.saturating_add(self.length) as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Patch<'a> {
    pub address: u32,
    /// The bits of each byte to write, so that setting one bit cannot undo a scan's work on the others.
    pub mask: u8,
    pub bytes: &'a [u8],
}

/// A batch of scans on virtual time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Scans<'a> {
    /// The first scan's clock.
    pub uptime_us: u64,
    pub calendar_us: u64,
    pub cycle_us: u64,
    /// What to report after each scan.
    #[serde(borrow)]
    pub watch: List<'a, Span>,
    pub steps: List<'a, Step<'a>>,
}

/// Some scans, with the same patches written before each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Step<'a> {
    pub scans: u32,
    #[serde(borrow)]
    pub patches: List<'a, Patch<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reply<'a> {
    Done,
    Refused(Refusal),
    Status(#[serde(borrow)] Status<'a>),
    Bytes(&'a [u8]),
    /// A batch ends early when the reply is full, its time is up, or a scan faults.
    Scanned {
        /// Those that ran to their end.
        scans: u32,
        /// The time that they took, by the controller's clock.
        busy_us: u64,
        fault: Option<Fault>,
        /// One for each scan: see [`crate::rows`].
        rows: &'a [u8],
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Status<'a> {
    pub board: &'a str,
    pub uptime_us: u64,
    pub state: State,
    pub program: Option<ProgramInfo>,
    pub figures: Figures,
    pub capacity: Capacity,
    /// Why the stored program did not load, or that storage is failing.
    pub trouble: Option<Refusal>,
}

/// Outputs are safe in every state but `Running`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum State {
    Empty,
    Stopped,
    Running,
    Faulted(Fault),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ProgramInfo {
    pub identity: u64,
    pub image_size: u32,
    pub memory_size: u32,
    pub cycle_us: u64,
}

/// Counted since the program was loaded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Figures {
    /// Those that ran to their end, which is also the number of a scan that has faulted.
    pub scans: u64,
    /// Deadlines that went by without a scan.
    pub overruns: u64,
    pub total_us: u64,
    pub last_us: u32,
    pub longest_us: u32,
    /// The longest that a scan has started after its deadline.
    pub latest_us: u32,
}

/// The most bytes that a program may need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Capacity {
    pub image: u32,
    pub memory: u32,
    pub retain: u32,
}
