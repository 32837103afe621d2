//! Running a `{test}` program, and saying how it went.

mod drive;
mod junit;
mod verdict;

pub use drive::{Pace, drive};
pub use junit::junit;
pub use verdict::{Scene, Verdict};
