//! The `Mik` library: the blocks of the Microl MIK controllers.

mod areas;

pub use areas::{Channel, Channels, Lan, MESSAGE_VALUES, Request, Runtime};
