//! The thread that scans.

use std::sync::Arc;
use std::thread::{self, JoinHandle, Thread};
use std::time::Duration;

use takt_controller::{Board, Controller};
use takt_library::mik::Lan;
use takt_link::State;

use crate::board::{Pc, Wiring};
use crate::event::Events;
use crate::jobs::Queue;
use crate::store::PcStore;
use crate::{Error, Event, Summary};

/// So close to a deadline the thread only sleeps, and jobs wait until after the scan: a thread that has been idle is
/// woken more promptly. On Windows only a plain sleep has a precise timer, and any other wait may take 16 ms more.
const QUIET: Duration = Duration::from_millis(if cfg!(windows) { 20 } else { 2 });

/// All that the scan thread owns.
pub(crate) struct Core {
    pub controller: Controller<Pc, PcStore>,
    pub is_ending: bool,
    jobs: Arc<Queue<Self>>,
    events: Events,
    is_faulted: bool,
}

/// Sends jobs to the scan thread.
#[derive(Clone)]
pub(crate) struct Scanner {
    jobs: Arc<Queue<Core>>,
    thread: Thread,
}

impl Scanner {
    pub fn start(
        board: Pc,
        store: PcStore,
        events: Events,
    ) -> Result<(Self, JoinHandle<Result<Summary, Error>>), Error> {
        let jobs = Arc::new(Queue::new());
        let core = Core {
            controller: Controller::new(board, store),
            is_ending: false,
            jobs: jobs.clone(),
            events,
            is_faulted: false,
        };
        let handle = crate::spawn("scan", move || core.run())?;
        Ok((Self { jobs, thread: handle.thread().clone() }, handle))
    }

    /// Does a short piece of work between two scans and waits for its result, of which there is none once scanning is
    /// over. Whatever is slow to free should come back in the result.
    pub fn call<T: Send + 'static>(&self, work: impl FnOnce(&mut Core) -> T + Send + 'static) -> Option<T> {
        self.jobs.call(&self.thread, work)
    }
}

impl Core {
    fn run(mut self) -> Result<Summary, Error> {
        self.publish();
        while !self.is_ending {
            let due_us = self.controller.poll();
            self.controller.store().hand_over();
            self.report_new_fault();
            match self.jobs.take() {
                Some(job) => job.run(&mut self),
                None => self.wait(due_us),
            }
        }
        let remembered = self.controller.shut_down().map_err(|refusal| Error(refusal.to_string()));
        // The modules get their safe outputs while the disk is busy.
        self.jobs.close();
        self.controller.store().close().and(remembered).map(|()| self.summary())
    }

    /// Until a job comes or it is time to poll.
    fn wait(&mut self, due_us: u64) {
        let left = Duration::from_micros(due_us.saturating_sub(self.controller.board().uptime_us()));
        if left > QUIET { thread::park_timeout(left - QUIET) } else { thread::sleep(left) }
    }

    fn report_new_fault(&mut self) {
        let status = self.controller.status();
        let was_faulted = std::mem::replace(&mut self.is_faulted, matches!(status.state, State::Faulted(_)));
        if let (false, State::Faulted(fault)) = (was_faulted, status.state) {
            let build = self.controller.store().current.build.clone();
            self.events.send(Event::Faulted { fault, scan: status.figures.scans, build });
        }
    }

    fn summary(&mut self) -> Summary {
        let figures = self.controller.status().figures;
        let lateness = &self.controller.board().lateness;
        Summary {
            scans: figures.scans,
            overruns: figures.overruns,
            median_lateness_us: lateness.percentile_us(50),
            lateness_99_us: lateness.percentile_us(99),
            worst_lateness_us: lateness.worst_us,
        }
    }

    pub fn state(&mut self) -> State {
        self.controller.status().state
    }

    /// The board and the program's memory, unless a fault has left that with a part of a scan.
    pub fn whole(&mut self) -> Option<(&mut Pc, &mut [u8])> {
        let is_whole = !matches!(self.state(), State::Faulted(_));
        let (board, store) = self.controller.parts();
        is_whole.then(|| (board, store.current.engine.memory_mut()))
    }

    /// The board and the message store, if the program has one and is running.
    pub fn lan(&mut self) -> Option<(&mut Pc, &mut Lan)> {
        let is_running = self.state() == State::Running;
        let (board, memory) = self.whole().filter(|_| is_running)?;
        let lan = board.wiring.lan(memory)?;
        Some((board, lan))
    }

    /// Shows Modbus clients a change that no scan made.
    pub fn publish(&mut self) {
        if let Some((board, memory)) = self.whole() {
            board.publish(memory);
        }
    }

    /// Follows a command or a change of program. Of `wiring` and the board's, gives back the one that is not in use.
    pub fn settle(&mut self, mut wiring: Option<Wiring>) -> Option<Wiring> {
        let (board, store) = self.controller.parts();
        if let Some(new) = wiring.take_if(|wiring| Arc::ptr_eq(&wiring.build, &store.current.build)) {
            wiring = Some(board.rewire(new));
        }
        let state = self.state();
        // The very next scan may fault again.
        self.is_faulted &= matches!(state, State::Faulted(_));
        if state == State::Stopped {
            self.publish();
        }
        wiring
    }
}

impl Drop for Core {
    fn drop(&mut self) {
        // Here, so that it also happens after a panic.
        self.controller.board().make_outputs_safe();
        self.jobs.close();
        self.events.send(Event::Ended);
    }
}
