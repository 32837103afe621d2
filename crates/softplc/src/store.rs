//! The current program and its retained values, as a controller's store. Nothing here waits: images are verified
//! before they come, and the disk is another thread's.

use takt_controller::{Store, retain};
use takt_link::{Capacity, ProgramInfo, Refusal};
use takt_symbols::Migration;

use crate::Program;
use crate::state::{Saved, Saver};

/// The most that a deployed image may ask for.
pub(crate) const CAPACITY: Capacity = Capacity { image: 64 << 20, memory: 256 << 20, retain: 256 << 20 };

/// This leaves half of the promised second to the disk.
const RETAIN_INTERVAL_US: u64 = 500_000;

pub(crate) struct PcStore {
    pub current: Program,
    /// What the link's thread made of the image that it received, for the request that ends the transfer.
    pub staged: Option<Result<Program, Refusal>>,
    /// The program that a deploy has replaced, for another thread to free.
    pub retired: Option<Program>,
    trial: Option<Program>,
    /// Kept even with no folder, since a restart and a deploy take their values from it.
    saved: Saved,
    saver: Option<Saver>,
    /// Whether the saver has yet to be given `saved`.
    unsent: bool,
}

impl PcStore {
    /// `saved` is what an earlier run left, if there was one.
    pub fn new(mut current: Program, saved: Option<Saved>, saver: Option<Saver>) -> Self {
        if let Some(saved) = &saved {
            current.restore(&saved.record);
            takt_library::note_power_on(current.engine.memory_mut(), current.build.image().shared_end());
        }
        let unsent = saved.is_none();
        let saved = saved.unwrap_or_else(Saved::new);
        Self { current, staged: None, retired: None, trial: None, saved, saver, unsent }
    }

    /// Makes `next` the current program, and gives the old one. Without a migration only retained values go across.
    pub fn replace(&mut self, mut next: Program, migration: Option<&Migration>) -> Program {
        match migration {
            Some(migration) => migration.apply(self.current.engine.memory(), next.engine.memory_mut()),
            None => next.restore(&self.saved.record),
        }
        std::mem::replace(&mut self.current, next)
    }

    /// Passes on what is to be saved, unless the saver is taking the last lot at this very moment.
    pub fn hand_over(&mut self) {
        if let (true, Some(saver)) = (self.unsent, &self.saver) {
            self.unsent = !saver.offer(&self.saved);
        }
    }

    /// Waits for the last save.
    pub fn close(&mut self) -> Result<(), crate::Error> {
        self.saver.take().map_or(Ok(()), |saver| saver.finish(self.unsent.then_some(&self.saved)))
    }

    fn take_staged(&mut self) -> Result<Program, Refusal> {
        self.staged.take().ok_or(Refusal::NoTransfer)?
    }
}

impl Store for PcStore {
    type Program<'p> = &'p mut Program;

    fn capacity(&self) -> Capacity {
        CAPACITY
    }

    fn info(&self) -> Option<ProgramInfo> {
        Some(self.current.build.info())
    }

    fn program(&mut self) -> Option<&mut Program> {
        Some(&mut self.current)
    }

    fn image(&self) -> &[u8] {
        self.current.build.image().bytes()
    }

    fn trouble(&self) -> Option<Refusal> {
        self.saver.as_ref().is_some_and(Saver::is_failing).then_some(Refusal::Storage)
    }

    fn restart(&mut self) {
        self.current.reset();
        self.current.restore(&self.saved.record);
    }

    fn runs_at_boot(&self) -> bool {
        self.saved.runs_at_boot
    }

    fn set_runs_at_boot(&mut self, runs: bool) -> Result<(), Refusal> {
        self.unsent |= std::mem::replace(&mut self.saved.runs_at_boot, runs) != runs;
        Ok(())
    }

    fn retain_interval_us(&self) -> u64 {
        RETAIN_INTERVAL_US
    }

    fn save_retained(&mut self, uptime_us: u64) -> Result<bool, Refusal> {
        let (image, memory, record) =
            (self.current.build.image(), self.current.engine.memory(), &mut self.saved.record);
        if retain::is_current(record, image, memory) {
            return Ok(false);
        }
        record.clear();
        retain::write(image, memory, uptime_us, &mut |bytes| {
            record.extend_from_slice(bytes);
            Ok(())
        })?;
        self.unsent = true;
        Ok(true)
    }

    fn retained_uptime_us(&self) -> u64 {
        retain::uptime_us(&self.saved.record)
    }

    fn boot_token(&mut self) -> Result<[u8; 12], Refusal> {
        crate::link::random().ok_or(Refusal::Storage)
    }

    // The link's thread gathers the bytes, and stages the result.
    fn begin(&mut self, _length: u32) -> Result<(), Refusal> {
        Ok(())
    }

    fn append(&mut self, _bytes: &[u8]) -> Result<(), Refusal> {
        Ok(())
    }

    /// The staged program has its cycle already.
    fn deploy(&mut self, _cycle_us: Option<u64>) -> Result<(), Refusal> {
        let next = self.take_staged()?;
        self.retired = Some(self.replace(next, None));
        self.set_runs_at_boot(true)
    }

    fn open_trial(&mut self) -> Result<(), Refusal> {
        self.trial = Some(self.take_staged()?);
        Ok(())
    }

    fn trial(&mut self) -> Option<&mut Program> {
        self.trial.as_mut()
    }

    fn end(&mut self) {
        self.trial = None;
    }
}
