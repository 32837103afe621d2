//! The states and the timed scan.

use takt_base::{Clock, Engine};
use takt_link::{Figures, Refusal, State, Status};

use crate::commands::Transfer;
use crate::schedule::Schedule;
use crate::{Board, Store};

/// Unchanged retained values are looked at this many times in each interval, so that a change is saved soon.
const RETAIN_CHECKS: u64 = 10;

pub struct Controller<B, S> {
    pub(crate) board: B,
    pub(crate) store: S,
    pub(crate) state: State,
    pub(crate) transfer: Option<Transfer>,
    /// Added to the board's uptime to give the calendar, when the board has none.
    pub(crate) calendar_offset_us: u64,
    pub(crate) boot_token: Option<[u8; 12]>,
    pub(crate) challenges: u32,
    /// Added to the board's uptime to give the program's.
    uptime_offset_us: u64,
    schedule: Schedule,
    retain_due_us: u64,
    figures: Figures,
}

impl<B: Board, S: Store> Controller<B, S> {
    /// Starts the store's program, unless it was stopped when the power failed.
    pub fn new(mut board: B, store: S) -> Self {
        board.make_outputs_safe();
        let mut controller = Self {
            board,
            state: if store.info().is_some() { State::Stopped } else { State::Empty },
            transfer: None,
            calendar_offset_us: 0,
            boot_token: None,
            challenges: 0,
            uptime_offset_us: store.retained_uptime_us(),
            schedule: Schedule::default(),
            retain_due_us: 0,
            figures: Figures::default(),
            store,
        };
        if controller.store.runs_at_boot() {
            controller.resume();
        }
        controller
    }

    pub fn board(&mut self) -> &mut B {
        &mut self.board
    }

    /// A host may swap the store's program between two polls; the next scan keeps its deadline.
    pub fn store(&mut self) -> &mut S {
        &mut self.store
    }

    /// Both at once, for a host that moves values between them outside a scan.
    pub fn parts(&mut self) -> (&mut B, &mut S) {
        (&mut self.board, &mut self.store)
    }

    pub fn status(&mut self) -> Status<'static> {
        Status {
            board: self.board.name(),
            uptime_us: self.board.uptime_us(),
            state: self.state,
            program: self.store.info(),
            figures: self.figures,
            capacity: self.store.capacity(),
            trouble: self.store.trouble(),
        }
    }

    /// Scans and saves if it is time to, and gives the board's uptime at which to poll next. A command can bring that
    /// time forward, so poll after each as well.
    pub fn poll(&mut self) -> u64 {
        let now_us = self.board.uptime_us();
        if self.state == State::Running && now_us >= self.schedule.deadline_us {
            self.scan(now_us);
        }
        if now_us >= self.retain_due_us {
            let interval_us = self.store.retain_interval_us();
            // A failure shows in the status, and is tried again no sooner than a success would be.
            let unchanged = self.save_retained() == Ok(false);
            self.retain_due_us = now_us + if unchanged { interval_us / RETAIN_CHECKS } else { interval_us };
        }
        match self.state {
            State::Running => self.retain_due_us.min(self.schedule.deadline_us),
            _ => self.retain_due_us,
        }
    }

    /// Resumes a stopped program, or restarts a faulted one.
    pub fn start(&mut self) -> Result<(), Refusal> {
        if self.state != State::Running {
            self.store.info().ok_or(Refusal::Empty)?;
            self.store.set_runs_at_boot(true)?;
            self.end_trial();
            self.clear_fault();
            self.resume();
        }
        Ok(())
    }

    /// Pauses a running program, or resets a faulted one. It stays stopped after a loss of power. An error is about
    /// storage only: the program has stopped all the same.
    pub fn stop(&mut self) -> Result<(), Refusal> {
        if self.state == State::Empty {
            return Ok(());
        }
        self.board.make_outputs_safe();
        self.clear_fault();
        self.state = State::Stopped;
        let remembered = self.store.set_runs_at_boot(false);
        self.save_retained().and(remembered)
    }

    /// Makes the outputs safe and saves the retained values. The next boot finds the program running if it was.
    pub fn shut_down(&mut self) -> Result<(), Refusal> {
        self.board.make_outputs_safe();
        if self.state == State::Running {
            self.state = State::Stopped;
        }
        self.save_retained().map(drop)
    }

    /// Saves the retained values unless a fault has left them with a part of one scan's work.
    pub fn save_retained(&mut self) -> Result<bool, Refusal> {
        match self.state {
            State::Empty | State::Faulted(_) => Ok(false),
            State::Running | State::Stopped => {
                let uptime_us = self.board.uptime_us().wrapping_add(self.uptime_offset_us);
                self.store.save_retained(uptime_us)
            }
        }
    }

    /// Runs the program that the store has just loaded.
    pub(crate) fn run_afresh(&mut self) {
        self.figures = Figures::default();
        self.resume();
    }

    fn clear_fault(&mut self) {
        if let State::Faulted(_) = self.state {
            self.store.restart();
            self.figures = Figures::default();
        }
    }

    fn resume(&mut self) {
        if self.store.info().is_some() {
            self.state = State::Running;
            self.schedule.deadline_us = self.board.uptime_us();
        }
    }

    fn scan(&mut self, start_us: u64) {
        let (Some(info), Some(mut program)) = (self.store.info(), self.store.program()) else { return };
        self.schedule.cycle_us = info.cycle_us;
        self.figures.overruns += self.schedule.catch_up(start_us);

        // The scan sees its deadline, so a program computes what it would on virtual time, whatever the jitter.
        let deadline_us = self.schedule.deadline_us;
        let late_us = start_us - deadline_us;
        let calendar_us = match self.board.calendar_us() {
            Some(now_us) => now_us.saturating_sub(late_us),
            None => self.calendar_offset_us.wrapping_add(deadline_us),
        };
        self.board.read_inputs(&mut program);
        if let Err(fault) =
            program.scan(Clock { uptime_us: deadline_us.wrapping_add(self.uptime_offset_us), calendar_us })
        {
            self.board.make_outputs_safe();
            self.state = State::Faulted(fault);
            return;
        }
        self.board.write_outputs(&mut program);

        let end_us = self.board.uptime_us();
        let narrow = |us: u64| u32::try_from(us).unwrap_or(u32::MAX);
        let figures = &mut self.figures;
        figures.scans += 1;
        figures.overruns += self.schedule.advance(end_us);
        figures.total_us += end_us - start_us;
        figures.last_us = narrow(end_us - start_us);
        figures.longest_us = figures.longest_us.max(figures.last_us);
        figures.latest_us = figures.latest_us.max(narrow(late_us));
    }
}
