use std::fmt::Write as _;
use std::io::{self, Write};

use takt_symbols::{Variable, time};

use super::{BUFFER_SIZE, Trace};

pub(super) struct Csv<W: Write> {
    writer: csv::Writer<W>,
    stamps: [String; 2],
}

impl<W: Write> Csv<W> {
    pub(super) fn start(watched: &[Variable], out: W) -> io::Result<Self> {
        let mut writer = csv::WriterBuilder::new().buffer_capacity(BUFFER_SIZE).from_writer(out);
        let names = watched.iter().map(|variable| variable.name.as_str());
        writer.write_record(["scan", "time_ms"].into_iter().chain(names)).map_err(cause)?;
        Ok(Self { writer, stamps: Default::default() })
    }
}

impl<W: Write> Trace for Csv<W> {
    fn row(&mut self, scan: u64, elapsed_us: u64, cells: &[String]) -> io::Result<()> {
        self.stamps.iter_mut().for_each(String::clear);
        let _ = write!(self.stamps[0], "{scan}");
        time::push_milliseconds(&mut self.stamps[1], i128::from(elapsed_us) * time::MICROSECOND);
        self.writer.write_record(self.stamps.iter().chain(cells)).map_err(cause)
    }

    fn finish(&mut self, _: u64) -> io::Result<()> {
        self.writer.flush()
    }
}

/// The crate's own conversion hides the kind, by which callers know a closed pipe.
fn cause(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
