use std::io;
use std::time::Duration;

use takt_link::{Refusal, Rejection, VERSION};

/// The messages speak of the controller as "it", to follow its address.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("cannot connect: {0}")]
    Connect(io::Error),
    #[error("the connection was lost: {0}")]
    Lost(io::Error),
    #[error("no answer in {} s", .0.as_secs())]
    NoAnswer(Duration),
    #[error("it has restarted, or another client has taken the line; the command may or may not have been carried out")]
    SessionLost,
    #[error("it takes commands only from a client that has its key")]
    KeyNeeded,
    #[error("it holds no key, so it cannot prove that it is the controller that this key is for")]
    KeyUnused,
    #[error("it holds a different key")]
    WrongKey,
    #[error("it speaks version {0} of the protocol, and this takt version {VERSION}")]
    Version(u8),
    #[error("its answer makes no sense to this version of takt")]
    Unreadable,
    #[error("that is more than it can take in one message")]
    TooLong,
    #[error("{0}")]
    Refused(Refusal),
}

impl From<Rejection> for Error {
    fn from(rejection: Rejection) -> Self {
        match rejection {
            Rejection::Version(version) => Self::Version(version),
            Rejection::NoSession => Self::SessionLost,
            Rejection::Key => Self::WrongKey,
            Rejection::NoChallenge => Self::Refused(Refusal::Storage),
        }
    }
}
