//! `run --on`: a run whose scans happen on a controller.

use std::ops::Range;

use takt_remote::{Address, Batch, Error, Trial};
use takt_sim::{Recorder, Script, Stop, Target};
use takt_symbols::Variable;

use super::live::span_of;
use super::{LinkArgs, Mirror, explain, failure, needs_old_bytes, write_for};
use crate::failure::Outcome;

/// The most scans that are planned ahead of the controller.
const LOOKAHEAD: u64 = 16_384;

pub struct LockStep<'a> {
    trial: Trial,
    address: &'a Address,
    watched: Mirror,
    /// The first scan that has not run.
    next_scan: u64,
}

impl<'a> LockStep<'a> {
    pub fn open(address: &'a Address, link: &LinkArgs, image: &[u8], watched: &[Variable]) -> Outcome<Self> {
        let trial = link.connect(address)?.trial(image).map_err(|error| failure(address, &error))?;
        let mut target = Self { trial, address, watched: Mirror::of(watched), next_scan: 0 };
        target.read_watched().map_err(|error| failure(address, &error))?;
        Ok(target)
    }

    fn read_watched(&mut self) -> Result<(), Error> {
        self.watched.update(&self.trial.read(self.watched.spans())?);
        Ok(())
    }

    pub fn close(self) {
        // The run's outcome stands either way, and a controller ends a forgotten trial when it needs to.
        let _ = self.trial.end();
    }

    fn plan_and_run(&mut self, scans: Range<u64>, script: &mut Script, recorder: &mut Recorder) -> Result<(), Stop> {
        let timing = script.timing();
        let mut batch = Batch::new(timing.clock(scans.start), timing.cycle_us);
        for scan in scans {
            // Scans that were planned before an interrupt still run, since it reports them as done.
            let begun = script.begin(scan);
            let reads_first = script.writes().iter().any(|(variable, setting)| needs_old_bytes(variable, setting));
            if begun.is_err() || reads_first || scan - self.next_scan >= LOOKAHEAD {
                self.drain(&mut batch, recorder)?;
            }
            let uptime_us = begun?.uptime_us;
            let mut writes = Vec::new();
            for (variable, setting) in script.writes() {
                let old = needs_old_bytes(variable, setting).then(|| self.trial.read(&[span_of(variable)]));
                let old = old.transpose().map_err(|error| stop(self.address, &error))?;
                writes.push(write_for(variable, setting, old.as_deref(), uptime_us));
            }
            batch.push(writes);
        }
        self.drain(&mut batch, recorder)
    }

    fn drain(&mut self, batch: &mut Batch, recorder: &mut Recorder) -> Result<(), Stop> {
        while !batch.is_empty() {
            let watch = if recorder.is_recording() { self.watched.spans() } else { &[] };
            let scanned = self.trial.scan(batch, watch).map_err(|error| stop(self.address, &error))?;
            for row in scanned.rows {
                if recorder.is_recording() {
                    recorder.record(self.next_scan, self.watched.update(&row))?;
                }
                self.next_scan += 1;
            }
            if let Some(fault) = scanned.fault {
                return Err(Stop::Fault { scan: self.next_scan, fault });
            }
        }
        Ok(())
    }
}

impl Target for LockStep<'_> {
    fn run(&mut self, scans: Range<u64>, script: &mut Script, recorder: &mut Recorder) -> Result<(), Stop> {
        let is_last = scans.end == script.timing().scans;
        let outcome = self.plan_and_run(scans, script, recorder);
        if matches!((&outcome, is_last), (Ok(()), true) | (Err(Stop::Interrupted { .. }), _)) {
            self.read_watched().map_err(|error| stop(self.address, &error))?;
        }
        outcome
    }

    fn last_memory(&self) -> &[u8] {
        self.watched.memory()
    }
}

fn stop(address: &Address, error: &Error) -> Stop {
    Stop::Target(explain(address, error).into())
}
