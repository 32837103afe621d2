use std::ops::Range;
use std::time::{Duration, Instant};

use takt_base::{Engine, Fault};

use crate::{Recorder, Script};

/// Why a run ended before its last scan.
#[derive(Debug)]
pub enum Stop {
    Fault {
        scan: u64,
        fault: Fault,
    },
    /// The script's interrupt was set, and this scan did not run.
    Interrupted {
        scan: u64,
    },
    /// The trace could not be written.
    Trace(std::io::Error),
    /// The target could not be reached or refused to go on.
    Target(Box<dyn std::error::Error + Send + Sync>),
}

/// Something that can scan: an [`Engine`] in this process, or a controller at the end of a link.
pub trait Target {
    /// For each scan in turn: calls [`Script::begin`], makes its [writes](Script::writes), scans, and calls
    /// [`Recorder::record`]. It may read ahead in the script, to send many scans at once.
    fn run(&mut self, scans: Range<u64>, script: &mut Script, recorder: &mut Recorder) -> Result<(), Stop>;

    /// The memory after the last scan. Only the bytes of the [watched](Recorder::watched) variables need be right.
    fn last_memory(&self) -> &[u8];
}

impl<E: Engine> Target for E {
    fn run(&mut self, scans: Range<u64>, script: &mut Script, recorder: &mut Recorder) -> Result<(), Stop> {
        let recording = recorder.is_recording();
        for scan in scans {
            let clock = script.begin(scan)?;
            for (variable, setting) in script.writes() {
                setting.apply(&mut self.memory_mut()[variable.range()], clock.uptime_us);
            }
            self.scan(clock).map_err(|fault| Stop::Fault { scan, fault })?;
            if recording {
                recorder.record(scan, self.memory())?;
            }
        }
        Ok(())
    }

    fn last_memory(&self) -> &[u8] {
        self.memory()
    }
}

/// How often to report progress, roughly.
const REPORT_PERIOD: Duration = Duration::from_millis(100);

/// Runs the whole script, telling `progress` now and then how many scans are done.
pub fn simulate(
    target: &mut dyn Target,
    script: &mut Script,
    recorder: &mut Recorder,
    progress: &mut dyn FnMut(u64),
) -> Result<(), Stop> {
    let (total, mut done, mut batch) = (script.timing().scans, 0, 64_u64);
    while done < total {
        let (began, end) = (Instant::now(), done + batch.min(total - done));
        target.run(done..end, script, recorder)?;
        done = end;
        progress(done);
        batch = if began.elapsed() < REPORT_PERIOD { batch.saturating_mul(2) } else { batch.div_ceil(2) };
    }
    Ok(())
}
