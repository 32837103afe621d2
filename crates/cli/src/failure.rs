use std::fmt::Display;
use std::io;
use std::path::Path;
use std::process::ExitCode;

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

    pub fn reading(path: &Path, error: &io::Error) -> Self {
        Self::Call(format!("cannot read {}: {}", path.display(), plain(error)))
    }

    pub fn writing(path: &Path, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Call(format!("cannot write {}: {}", path.display(), plain(error))),
        }
    }

    pub fn report(self) -> ExitCode {
        ExitCode::from(match self {
            Self::ClosedPipe => 0,
            Self::Program => 1,
            Self::Call(message) => {
                terminal::error(message);
                2
            }
            Self::Fault => 3,
            // What shells give for a command that SIGINT ended.
            Self::Interrupted => 130,
        })
    }
}

/// The system's words for an error, without its number.
fn plain(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}
