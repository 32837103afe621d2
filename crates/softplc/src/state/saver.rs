use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::{Folder, Saved};
use crate::Error;
use crate::event::Events;
use crate::jobs::lock;

const RETRY: Duration = Duration::from_secs(1);

/// The thread that writes the state file. If the disk is slow, a newer state takes the place of one that is waiting.
pub(crate) struct Saver {
    shared: Arc<Shared>,
    thread: JoinHandle<Result<(), Error>>,
}

struct Shared {
    tray: Mutex<Tray>,
    is_failing: AtomicBool,
}

struct Tray {
    saved: Saved,
    is_new: bool,
    is_last: bool,
}

impl Saver {
    pub fn start(folder: Folder, events: Events) -> Result<Self, Error> {
        let tray = Mutex::new(Tray { saved: Saved::new(), is_new: false, is_last: false });
        let shared = Arc::new(Shared { tray, is_failing: AtomicBool::new(false) });
        let theirs = shared.clone();
        Ok(Self { shared, thread: crate::spawn("state", move || theirs.keep_saving(&folder, &events))? })
    }

    /// Never waits, and says whether the state was taken.
    pub fn offer(&self, saved: &Saved) -> bool {
        let is_taken = self.shared.tray.try_lock().map(|mut tray| tray.fill(saved)).is_ok();
        self.thread.thread().unpark();
        is_taken
    }

    pub fn is_failing(&self) -> bool {
        self.shared.is_failing.load(Relaxed)
    }

    /// Waits until the newest state is on the disk.
    pub fn finish(self, newest: Option<&Saved>) -> Result<(), Error> {
        let mut tray = lock(&self.shared.tray);
        newest.into_iter().for_each(|saved| tray.fill(saved));
        tray.is_last = true;
        drop(tray);
        self.thread.thread().unpark();
        self.thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}

impl Tray {
    fn fill(&mut self, saved: &Saved) {
        self.saved.copy_from(saved);
        self.is_new = true;
    }
}

impl Shared {
    fn keep_saving(&self, folder: &Folder, events: &Events) -> Result<(), Error> {
        let (mut saved, mut outcome) = (Saved::new(), Ok(()));
        loop {
            let mut tray = lock(&self.tray);
            let (is_new, is_last) = (std::mem::take(&mut tray.is_new), tray.is_last);
            if is_new {
                std::mem::swap(&mut saved, &mut tray.saved);
            }
            drop(tray);
            if is_new || outcome.is_err() {
                outcome = folder.save(&saved);
            }
            if is_last {
                return outcome;
            }
            match (self.is_failing.swap(outcome.is_err(), Relaxed), &outcome) {
                (false, Err(error)) => events.warn(format!("{error}; RETAIN values are not being saved")),
                (true, Ok(())) => events.note("RETAIN values are being saved again".into()),
                _ => {}
            }
            thread::park_timeout(RETRY);
        }
    }
}
