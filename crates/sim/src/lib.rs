//! Runs a program on virtual time: a [`Script`] says what to set before each scan, a [`Target`] scans, and a
//! [`Recorder`] streams the watched values to a trace and a plot. It depends on the symbols and on `takt-picture`,
//! knows no particular engine, and opens no file.

mod plot;
mod recorder;
mod run;
mod script;
mod table;
mod trace;

pub use plot::Plot;
pub use recorder::Recorder;
pub use run::{Stop, Target, simulate};
pub use script::{Script, Timing};
pub use table::{Remark, Table};
pub use trace::TraceFormat;
