//! The host's client for a controller or a soft PLC, over a serial line or TCP. It deals in images, addresses and
//! bytes, knows no names, and depends on the link.

mod channel;
mod client;
mod error;
mod line;
mod trial;

pub use client::{Client, Report, Write};
pub use error::Error;
pub use line::{Address, DEFAULT_BAUD, Line, connect_tcp};
pub use trial::{Batch, Scanned, Trial};
