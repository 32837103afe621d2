use takt_link::{Capacity, ProgramInfo, Refusal};

use crate::Program;

/// Where a controller's program comes from, and what it keeps through a loss of power.
///
/// A store starts with its program loaded, if it has one: initial values, overlaid with the retained ones.
pub trait Store {
    type Program<'p>: Program
    where
        Self: 'p;

    fn capacity(&self) -> Capacity;

    /// The current program, if there is one.
    fn info(&self) -> Option<ProgramInfo>;

    /// The current program, unless there is none or a trial has borrowed its memory.
    fn program(&mut self) -> Option<Self::Program<'_>>;

    /// The current program's image, from which clients take its names.
    fn image(&self) -> &[u8];

    /// Why the stored program did not load, or that storage is failing.
    fn trouble(&self) -> Option<Refusal>;

    /// Gives the current program its initial values, overlaid with the retained ones that were last saved.
    fn restart(&mut self);

    /// Whether the program is to run after a loss of power.
    fn runs_at_boot(&self) -> bool;

    fn set_runs_at_boot(&mut self, runs: bool) -> Result<(), Refusal>;

    /// The least time between two saves of retained values, other than on a stop or a deploy.
    fn retain_interval_us(&self) -> u64;

    /// Saves the retained values, with the program's uptime, if they have changed. Says whether they had.
    fn save_retained(&mut self, uptime_us: u64) -> Result<bool, Refusal>;

    /// The uptime that was saved with the retained values, or 0. The program's clock goes on from there, so that
    /// retained timers never see it go back.
    fn retained_uptime_us(&self) -> u64;

    /// Bytes that no earlier start of this controller has given: random ones, or a count kept in storage.
    fn boot_token(&mut self) -> Result<[u8; 12], Refusal>;

    /// Makes room for an image. No transfer or trial is open, and `length` is within the capacity.
    fn begin(&mut self, length: u32) -> Result<(), Refusal>;

    /// Takes the image's next bytes, which do not go past its length.
    fn append(&mut self, bytes: &[u8]) -> Result<(), Refusal>;

    /// Verifies the image and makes it the current program, to run at boot, with the retained values that were last
    /// saved. On a refusal the current program is as it was.
    fn deploy(&mut self, cycle_us: Option<u64>) -> Result<(), Refusal>;

    /// Verifies the image and loads it for a trial, with initial values. The current program is not running, and its
    /// retained values are saved.
    fn open_trial(&mut self) -> Result<(), Refusal>;

    fn trial(&mut self) -> Option<Self::Program<'_>>;

    /// Drops any transfer or trial. If that had borrowed the current program's memory, restarts the program.
    fn end(&mut self);
}
