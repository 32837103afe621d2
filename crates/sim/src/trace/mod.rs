//! Traces, written a row at a time.

mod table;
mod waves;

use std::io::{self, Write};

use takt_symbols::{Symbols, Variable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TraceFormat {
    Csv,
    /// Value change dump, which waveform viewers read.
    Vcd,
}

pub(crate) trait Trace {
    fn row(&mut self, scan: u64, elapsed_us: u64, cells: &[String]) -> io::Result<()>;

    /// `end_us` is when the last row's values cease to hold.
    fn finish(&mut self, end_us: u64) -> io::Result<()>;
}

const BUFFER_SIZE: usize = 1 << 16;

impl TraceFormat {
    pub(crate) fn start<'a>(
        self,
        symbols: &Symbols,
        watched: &[Variable],
        out: impl Write + 'a,
    ) -> io::Result<Box<dyn Trace + 'a>> {
        Ok(match self {
            Self::Csv => Box::new(table::Csv::start(watched, out)?),
            Self::Vcd => Box::new(waves::Vcd::start(symbols, watched, out)?),
        })
    }
}
