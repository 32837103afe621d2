//! End-to-end tests, which run the `takt` binary as a user would. They are one binary, with a module for each subject.

mod support;
mod trace;

mod blocks;
mod cases;
mod checking;
mod command_line;
mod draw;
mod encodings;
mod errors;
#[cfg(target_os = "linux")]
mod firmware;
mod images;
mod inputs;
mod limits;
mod lsp;
mod manual;
mod mik;
mod mutations;
#[cfg(target_os = "linux")]
mod outputs;
mod plcopen;
mod programs;
mod run;
#[cfg(unix)]
mod serve;
mod testing;
