//! The PC as a controller's board: its clocks, the Modbus server's tables and the remote modules.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::time::{Instant, SystemTime};

use takt_base::Clock;
use takt_controller::{Board, Program};
use takt_library::mik::Lan;

use crate::lan::Exchange;
use crate::lateness::Lateness;
use crate::modbus::{Cell, Tables, cells_of};
use crate::modules::{Binding, Latches};
use crate::{Build, RemoteIo};

pub(crate) const NAME: &str = "soft PLC";

/// Where one build's variables meet the world, worked out ahead so that a scan only copies.
pub(crate) struct Wiring {
    pub build: Arc<Build>,
    cells: Vec<Cell>,
    modules: Vec<Binding>,
}

impl Wiring {
    /// `complain` is told of each location or variable that the modules need and the build lacks.
    pub fn new(build: &Arc<Build>, remote_io: &RemoteIo, complain: impl FnMut(String)) -> Self {
        Self { build: build.clone(), cells: cells_of(build), modules: Binding::all(remote_io, build, complain) }
    }

    /// The message store in this build's memory, if it has one.
    pub fn lan<'m>(&self, memory: &'m mut [u8]) -> Option<&'m mut Lan> {
        Lan::in_memory(memory).filter(|_| self.build.image().shared_end() >= Lan::END)
    }
}

/// How far local time is ahead of UTC. Finding that out can read a file, so another thread keeps it up to date.
#[derive(Clone, Default)]
pub(crate) struct TimeZone(Arc<AtomicI64>);

impl TimeZone {
    pub fn refresh(&self) {
        self.0.store(chrono::Local::now().offset().local_minus_utc().into(), Relaxed);
    }
}

pub(crate) struct Pc {
    pub wiring: Wiring,
    pub tables: Arc<Tables>,
    pub latches: Latches,
    pub lan: Exchange,
    pub lateness: Lateness,
    pub time_zone: TimeZone,
    started: Instant,
    /// How far the program's uptime is ahead of the board's.
    uptime_offset_us: u64,
    /// The deadline after the last scan's, while scans follow one another.
    next_deadline_us: Option<u64>,
    outputs_are_live: bool,
    /// Whether the tables still hold registers of an earlier build.
    tables_are_stale: bool,
}

impl Pc {
    pub fn new(wiring: Wiring, remote_io: &RemoteIo, uptime_offset_us: u64) -> Self {
        let time_zone = TimeZone::default();
        time_zone.refresh();
        Self {
            wiring,
            tables: Arc::new(Tables::new()),
            latches: Latches::new(remote_io),
            lan: Exchange::new(remote_io),
            lateness: Lateness::new(),
            time_zone,
            started: Instant::now(),
            uptime_offset_us,
            next_deadline_us: None,
            outputs_are_live: false,
            tables_are_stale: false,
        }
    }

    /// Gives back the old wiring, for another thread to free.
    pub fn rewire(&mut self, wiring: Wiring) -> Wiring {
        (self.tables_are_stale, self.next_deadline_us) = (true, None);
        std::mem::replace(&mut self.wiring, wiring)
    }

    /// Shows the memory to Modbus clients. It must not hold a part of a scan.
    pub fn publish(&mut self, memory: &[u8]) {
        self.tables.publish(&self.wiring.cells, memory, self.outputs_are_live, self.tables_are_stale);
        self.tables_are_stale = false;
    }

    /// Carries out a Modbus client's write.
    pub fn accept(&mut self, first: usize, values: &[u16], memory: &mut [u8]) {
        self.tables.accept(first, values, &self.wiring.cells, memory, self.outputs_are_live);
    }
}

impl Board for Pc {
    fn name(&self) -> &'static str {
        NAME
    }

    fn uptime_us(&mut self) -> u64 {
        self.started.elapsed().as_micros() as u64
    }

    fn read_inputs(&mut self, program: &mut impl Program) {
        // Against the first deadline that had no scan, so that dropping deadlines cannot hide a long wait.
        if let Some(deadline_us) = self.next_deadline_us {
            let late_us = self.uptime_us().saturating_sub(deadline_us);
            self.lateness.record(late_us);
        }
        self.latches.give_inputs(&self.wiring.modules, program.memory_mut());
        if let Some(lan) = self.wiring.lan(program.memory_mut()) {
            self.lan.answer_at_home(lan);
        }
    }

    fn write_outputs(&mut self, program: &mut impl Program) {
        let memory = program.memory();
        let scan_us = memory[Clock::UPTIME_ADDRESS as usize..].first_chunk().copied().map_or(0, u64::from_le_bytes);
        let deadline_us = scan_us.wrapping_sub(self.uptime_offset_us);
        self.next_deadline_us = Some(deadline_us.saturating_add(self.wiring.build.cycle_us()));
        self.outputs_are_live = true;
        self.publish(memory);
        self.latches.take_outputs(&self.wiring.modules, memory);
    }

    fn make_outputs_safe(&mut self) {
        (self.outputs_are_live, self.next_deadline_us) = (false, None);
        self.tables.clear_outputs();
        self.latches.clear_outputs();
    }

    fn calendar_us(&mut self) -> Option<u64> {
        let utc_us = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros() as u64;
        Some(utc_us.saturating_add_signed(self.time_zone.0.load(Relaxed) * 1_000_000))
    }
}
