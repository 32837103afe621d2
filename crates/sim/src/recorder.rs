use std::io::{self, Write};

use takt_symbols::{Symbols, Variable};

use crate::trace::Trace;
use crate::{Plot, Stop, Timing, TraceFormat};

/// Where the watched values go after each scan. Its memory does not grow with the length of the run.
pub struct Recorder<'a> {
    symbols: &'a Symbols,
    watched: &'a [Variable],
    timing: Timing,
    trace: Option<Box<dyn Trace + 'a>>,
    plot: Option<Plot>,
    /// One cell for each watched variable, kept for their allocations.
    cells: Vec<String>,
    recorded: u64,
}

impl<'a> Recorder<'a> {
    /// It records nothing until it is given a trace or a plot.
    pub fn new(symbols: &'a Symbols, watched: &'a [Variable], timing: Timing) -> Self {
        let cells = vec![String::new(); watched.len()];
        Self { symbols, watched, timing, trace: None, plot: None, cells, recorded: 0 }
    }

    /// Writes the head of a trace, and from now on a row for each scan.
    pub fn start_trace(&mut self, format: TraceFormat, out: impl Write + 'a) -> io::Result<()> {
        self.trace = Some(format.start(self.symbols, self.watched, out)?);
        Ok(())
    }

    /// Begins a plot, and gives the watched variables that it cannot show.
    pub fn start_plot(&mut self) -> Vec<&'a Variable> {
        let (plot, left_out) = Plot::new(self.symbols, self.watched, self.timing.cycle_us);
        self.plot = Some(plot);
        left_out
    }

    pub fn watched(&self) -> &'a [Variable] {
        self.watched
    }

    /// Whether it wants every scan's values. If not, only the last scan's matter.
    pub fn is_recording(&self) -> bool {
        self.trace.is_some() || self.plot.is_some()
    }

    /// Records the memory as a scan left it. Only the bytes of the watched variables are read.
    pub fn record(&mut self, scan: u64, memory: &[u8]) -> Result<(), Stop> {
        let uptime_us = self.timing.clock(scan).uptime_us;
        self.recorded = scan + 1;
        if let Some(plot) = &mut self.plot {
            plot.record(|variable| self.symbols.number(variable, &memory[variable.range()], uptime_us));
        }
        if let Some(trace) = &mut self.trace {
            for (cell, variable) in self.cells.iter_mut().zip(self.watched) {
                cell.clear();
                self.symbols.push_cell(cell, variable, &memory[variable.range()], uptime_us);
            }
            trace.row(scan, self.timing.elapsed_us(scan), &self.cells).map_err(Stop::Trace)?;
        }
        Ok(())
    }

    /// Ends the trace, and gives the plot if there is one.
    pub fn finish(self) -> io::Result<Option<Plot>> {
        if let Some(mut trace) = self.trace {
            trace.finish(self.timing.elapsed_us(self.recorded))?;
        }
        Ok(self.plot)
    }
}
