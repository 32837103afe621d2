use std::sync::{Arc, mpsc};

use takt_base::Fault;

use crate::Build;

/// What a soft PLC has to tell its user. Its threads print nothing, since a terminal or a pipe can block.
pub enum Event {
    Note(String),
    Warning(String),
    /// The fault's place is an offset in the build's image, on either engine.
    Faulted {
        fault: Fault,
        scan: u64,
        build: Arc<Build>,
    },
    /// Scanning is over, and [`SoftPlc::finish`](crate::SoftPlc::finish) is next.
    Ended,
}

/// How well a run kept time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Summary {
    /// Since the program was loaded, as `takt status` counts them.
    pub scans: u64,
    pub overruns: u64,
    /// How long after its deadline a scan started, over the whole run.
    pub median_lateness_us: u64,
    pub lateness_99_us: u64,
    pub worst_lateness_us: u64,
}

#[derive(Clone)]
pub(crate) struct Events(pub mpsc::Sender<Event>);

impl Events {
    /// Never blocks.
    pub fn send(&self, event: Event) {
        // With no listener there is nobody to tell.
        let _ = self.0.send(event);
    }

    pub fn note(&self, text: String) {
        self.send(Event::Note(text));
    }

    pub fn warn(&self, text: String) {
        self.send(Event::Warning(text));
    }
}
