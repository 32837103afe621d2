//! Starting a soft PLC, changing its program, and ending it.

use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::thread::JoinHandle;
use std::time::Duration;

use takt_controller::Store;
use takt_link::State;
use takt_symbols::Migration;

use crate::board::{Pc, TimeZone, Wiring};
use crate::event::Events;
use crate::listen::Listener;
use crate::scan::{Core, Scanner};
use crate::state::{Folder, Saver};
use crate::store::PcStore;
use crate::{Build, Error, Event, Options, Program, RemoteIo, Summary, lan, link, modbus, modules};

/// A running soft PLC. Its servers last as long as the process.
pub struct SoftPlc {
    link_address: Option<SocketAddr>,
    modbus_address: Option<SocketAddr>,
    starts_stopped: bool,
    context: Context,
    time_zone: TimeZone,
    events: Receiver<Event>,
    scan_thread: JoinHandle<Result<Summary, Error>>,
    line_threads: Vec<JoinHandle<()>>,
}

/// What the threads beside the scan's have in common.
#[derive(Clone)]
pub(crate) struct Context {
    pub scanner: Scanner,
    pub events: Events,
    pub remote_io: Arc<RemoteIo>,
}

impl Context {
    pub fn wire(&self, program: &Program) -> Wiring {
        Wiring::new(&program.build, &self.remote_io, |lack| self.events.warn(lack))
    }
}

/// What an online change kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Changed {
    /// Every variable of unchanged name and type.
    KeepingAll,
    /// Only the retained values: the old program had faulted, or one of the two has no names.
    KeepingRetained,
}

/// Ends the scans from any thread.
pub struct Stopper(Scanner);

impl Stopper {
    pub fn stop(&self) {
        self.0.call(|core| core.is_ending = true);
    }
}

impl SoftPlc {
    /// Whatever the user may have got wrong is found before the first scan.
    pub fn start(program: Program, options: Options) -> Result<Self, Error> {
        let Options { link, modbus, idle_timeout, state, remote_io } = options;
        let (sender, receiver) = mpsc::channel();
        let events = Events(sender);
        remote_io.check_status_variables(&program.build)?;
        let link_listener = link.as_ref().map(|link| Listener::bind(link.address, idle_timeout)).transpose()?;
        let modbus_listener = modbus.as_ref().map(|modbus| Listener::bind(modbus.address, idle_timeout)).transpose()?;
        let [link_address, modbus_address] =
            [&link_listener, &modbus_listener].map(|listener| listener.as_ref().map(|listener| listener.address));

        let folder = state.as_deref().map(Folder::open).transpose()?;
        let saved = folder.as_ref().map(|folder| folder.load(&program.build, &events)).transpose()?.flatten();
        let saver = folder.map(|folder| Saver::start(folder, events.clone())).transpose()?;
        let wiring = Wiring::new(&program.build, &remote_io, |lack| events.warn(lack));
        let store = PcStore::new(program, saved, saver);
        let board = Pc::new(wiring, &remote_io, store.retained_uptime_us());
        let (tables, alarm, time_zone) = (board.tables.clone(), board.latches.alarm(), board.time_zone.clone());
        let starts_stopped = !store.runs_at_boot();
        let (scanner, scan_thread) = Scanner::start(board, store, events.clone())?;
        // No client is served until the tables hold the first scan.
        scanner.call(|_| ());

        let context = Context { scanner, events, remote_io: Arc::new(remote_io) };
        if let Some((listener, options)) = link_listener.zip(link) {
            link::serve(listener, options, context.clone())?;
        }
        if let Some((listener, options)) = modbus_listener.zip(modbus) {
            modbus::serve(listener, options, tables, &context)?;
        }
        lan::start(&context)?;
        Ok(Self {
            link_address,
            modbus_address,
            starts_stopped,
            line_threads: modules::start(&context, &alarm)?,
            context,
            time_zone,
            events: receiver,
            scan_thread,
        })
    }

    /// Where the link is served, with the port that the system chose if 0 was asked for.
    pub fn link_address(&self) -> Option<SocketAddr> {
        self.link_address
    }

    pub fn modbus_address(&self) -> Option<SocketAddr> {
        self.modbus_address
    }

    /// Whether the program was stopped when the last run ended, and so has not been started.
    pub fn starts_stopped(&self) -> bool {
        self.starts_stopped
    }

    pub fn stopper(&self) -> Stopper {
        Stopper(self.context.scanner.clone())
    }

    /// Call this every second or so: it also keeps the calendar in step with summer time.
    pub fn next_event(&self, patience: Duration) -> Option<Event> {
        self.time_zone.refresh();
        self.events.recv_timeout(patience).ok()
    }

    /// Swaps the program between two scans. A stopped one stays stopped, and a faulted one is restarted. It does
    /// nothing once scanning is over.
    pub fn change(&self, program: Program) -> Option<Changed> {
        let wiring = self.context.wire(&program);
        let mut next = (program, wiring);
        loop {
            let old = self.context.scanner.call(|core| core.controller.store().current.build.clone())?;
            let migration = next.0.build.migration_from(&old);
            match self.context.scanner.call(move |core| (swap(core, &old, next, migration.as_ref()), migration))?.0 {
                Swap::Done(changed, _to_free) => return Some(changed),
                Swap::Overtaken(unused) => next = unused,
            }
        }
    }

    /// Ends the scans, and waits until the modules have been sent safe outputs and the state is on the disk. `tell`
    /// gets the last events.
    pub fn finish(self, tell: impl FnMut(Event)) -> Result<Summary, Error> {
        self.stopper().stop();
        for thread in self.line_threads {
            // A line's panic has been printed, and must not keep the state from being saved.
            let _ = thread.join();
        }
        let outcome = self.scan_thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        self.events.try_iter().for_each(tell);
        outcome
    }
}

enum Swap {
    Done(Changed, (Program, Option<Wiring>)),
    /// A deploy has replaced the build that the migration was planned for.
    Overtaken((Program, Wiring)),
}

fn swap(core: &mut Core, old: &Arc<Build>, next: (Program, Wiring), migration: Option<&Migration>) -> Swap {
    if !Arc::ptr_eq(old, &core.controller.store().current.build) {
        return Swap::Overtaken(next);
    }
    let is_faulted = matches!(core.state(), State::Faulted(_));
    let migration = migration.filter(|_| !is_faulted);
    // This store cannot refuse either of these.
    let _ = core.controller.save_retained();
    let retired = core.controller.store().replace(next.0, migration);
    if is_faulted {
        let _ = core.controller.start();
    }
    let changed = if migration.is_some() { Changed::KeepingAll } else { Changed::KeepingRetained };
    Swap::Done(changed, (retired, core.settle(Some(next.1))))
}
