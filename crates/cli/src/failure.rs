use std::fmt::Display;
use std::io;
use std::path::Path;
use std::process::ExitCode;

use takt_project::{ReadError, plain_cause};

use crate::terminal;

pub type Outcome<T = ()> = Result<T, Failure>;

/// Why a command ends early, which decides its exit status.
#[derive(Debug)]
pub enum Failure {
    /// Errors in the program, or a failed test. They have been reported.
    Program,
    /// A wrong call, or a file that cannot be read or written, with the message to give.
    Call(String),
    /// A run-time fault. It has been reported.
    Fault,
    /// Ctrl-C.
    Interrupted,
    /// Whoever was reading the output has seen enough.
    ClosedPipe,
}

impl Failure {
    pub fn call(message: impl Display) -> Self {
        Self::Call(message.to_string())
    }

    pub fn writing(path: &Path, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Call(format!("cannot write {}: {}", path.display(), plain_cause(error))),
        }
    }

    pub fn status(&self) -> u8 {
        match self {
            Self::ClosedPipe => 0,
            Self::Program => 1,
            Self::Call(_) => 2,
            Self::Fault => 3,
            // What shells give for a command that SIGINT ended.
            Self::Interrupted => 130,
        }
    }

    pub fn report(self) -> ExitCode {
        if let Self::Call(message) = &self {
            terminal::error(message);
        }
        self.status().into()
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::call(error)
    }
}
