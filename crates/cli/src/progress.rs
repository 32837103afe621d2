use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};
use takt_sim::Timing;
use takt_symbols::time;

/// A run that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(500);

/// A bar on standard error, if that is a terminal. It clears itself when dropped.
pub struct Progress {
    timing: Timing,
    began: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new(timing: Timing) -> Self {
        Self { timing, began: Instant::now(), bar: None }
    }

    pub fn show(&mut self, scans_done: u64) {
        if self.began.elapsed() < PATIENCE {
            return;
        }
        let bar = self.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{percent:>3}% {wide_bar} {msg}");
            let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
            ProgressBar::new(self.timing.scans)
                .with_style(style)
                .with_position(scans_done)
                .with_finish(ProgressFinish::AndClear)
        });
        let elapsed_us = self.timing.elapsed_us(scans_done);
        let pace = elapsed_us as f64 / self.began.elapsed().as_micros() as f64;
        let share_left = (self.timing.scans - scans_done) as f64 / scans_done as f64;
        let to_go = Duration::try_from_secs_f64(self.began.elapsed().as_secs_f64() * share_left).unwrap_or_default();
        let simulated = time::format_microseconds(elapsed_us - elapsed_us % 1_000_000);
        bar.set_message(format!(
            "{simulated:>10} simulated, {pace:.0} times real time, {} to go",
            HumanDuration(to_go)
        ));
        bar.set_position(scans_done);
    }
}
