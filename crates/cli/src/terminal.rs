//! Standard output and standard error. Use these and not `println!`, which panics on a closed pipe or a full disk.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use crate::failure::{Failure, Outcome};

/// What messages call standard output.
pub const STANDARD_OUTPUT: &str = "standard output";

/// Writes to standard output, adding no line end.
pub fn print(text: impl AsRef<[u8]>) -> Outcome {
    let mut out = io::stdout().lock();
    let written = out.write_all(text.as_ref()).and_then(|()| out.flush());
    written.map_err(|error| Failure::writing(Path::new(STANDARD_OUTPUT), &error))
}

/// Writes to standard error, adding no line end. If that fails there is nobody left to tell.
pub fn report(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn error(message: impl Display) {
    headed("error", 31, message);
}

pub fn warning(message: impl Display) {
    headed("warning", 33, message);
}

/// `1 file` or `2 files`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn headed(heading: &str, colour: u8, message: impl Display) {
    match is_coloured() {
        true => report(&format!("\x1B[{colour}m{heading}:\x1B[0m {message}\n")),
        false => report(&format!("{heading}: {message}\n")),
    }
}

/// Whether standard error is a terminal that wants colour.
pub fn is_coloured() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    // The old Windows console prints escape sequences as they are.
    let understands = !cfg!(windows) || is_set("WT_SESSION") || is_set("TERM") || is_set("TERM_PROGRAM");
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    io::stderr().is_terminal() && understands && !is_dumb && !is_set("NO_COLOR")
}
