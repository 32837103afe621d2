//! The protocol between a host and a controller, as `docs/protocol.md` specifies it: frames, messages, and both ends
//! of a session. It is `no_std`, has no heap, does no I/O, and depends on `takt-base` alone.
#![no_std]

mod caller;
mod frame;
mod key;
mod list;
mod message;
mod refusal;
pub mod rows;
mod session;

pub use caller::{Answer, Caller};
pub use frame::{CRC, Deframer, MAX_FRAME, MIN_FRAME, Rejection, VERSION, payload_room};
pub use key::{Key, Nonce};
pub use list::{List, Malformed};
pub use message::{Capacity, Figures, Patch, ProgramInfo, Purpose, Reply, Request, Scans, Span, State, Status, Step};
pub use refusal::{Refusal, Resource};
pub use session::{Service, Session};
