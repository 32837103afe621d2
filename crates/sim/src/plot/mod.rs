//! Plots: analog signals in panels, Booleans in lanes, all on one time axis.

mod panels;
mod render;
mod signal;

use takt_symbols::{Symbols, Variable};

use signal::Signal;

/// Once there are this many spans, neighbours are merged. Half of it is still more than the picture has pixels.
const MAX_SPANS: usize = 4096;

/// The course of some variables over a run of any length, in bounded memory. It keeps the extremes of each span of
/// scans, so even a pulse of one scan shows.
pub struct Plot {
    signals: Vec<Signal>,
    cycle_us: u64,
    scans: u64,
    /// A power of two.
    scans_per_span: u64,
}

impl Plot {
    /// More signals than this make no readable picture.
    pub const MAX_SIGNALS: usize = 64;

    /// Also gives the variables that it leaves out: text, and those beyond the limit.
    pub(crate) fn new<'a>(symbols: &Symbols, watched: &'a [Variable], cycle_us: u64) -> (Self, Vec<&'a Variable>) {
        let (mut signals, mut left_out) = (Vec::new(), Vec::new());
        for variable in watched {
            match symbols.is_text(variable) || signals.len() == Self::MAX_SIGNALS {
                true => left_out.push(variable),
                false => signals.push(Signal::new(symbols, variable)),
            }
        }
        (Self { signals, cycle_us, scans: 0, scans_per_span: 1 }, left_out)
    }

    pub(crate) fn record(&mut self, value: impl Fn(&Variable) -> Option<f64>) {
        if self.scans == MAX_SPANS as u64 * self.scans_per_span {
            self.signals.iter_mut().for_each(Signal::halve);
            self.scans_per_span *= 2;
        }
        let opens_span = self.scans & (self.scans_per_span - 1) == 0;
        for signal in &mut self.signals {
            signal.push(value(&signal.variable).unwrap_or(f64::NAN), opens_span);
        }
        self.scans += 1;
    }

    /// Draws it. The error says why that cannot be done.
    pub fn to_svg(&self, title: &str) -> Result<String, String> {
        render::svg(self, title).map_err(|error| error.to_string())
    }
}
