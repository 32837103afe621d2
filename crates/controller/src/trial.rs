//! Batches of scans on virtual time, for `takt run --on`.

use takt_base::{Clock, Engine};
use takt_link::{List, Refusal, Reply, Scans, Span, rows};

use crate::Board;
use crate::commands::patch;

/// A batch ends after this long, so that the client can show progress, and can tell a busy controller from a lost one.
const BATCH_US: u64 = 200_000;

pub(crate) fn scan<'r>(
    mut program: impl Engine,
    board: &mut impl Board,
    batch: Scans,
    payload: &'r mut [u8],
) -> Result<Reply<'r>, Refusal> {
    let width = row_width(program.memory(), batch.watch, rows::widest(payload.len()))?;
    let (previous, out) = payload.split_at_mut(width);
    previous.fill(0);

    let mut clock = Clock { uptime_us: batch.uptime_us, calendar_us: batch.calendar_us };
    let (mut scans, mut busy_us, mut fault, mut length) = (0, 0, None, 0);
    let start_us = board.uptime_us();
    'batch: for step in batch.steps {
        let step = step.or(Err(Refusal::Unsupported))?;
        for _ in 0..step.scans {
            if out.len() - length < rows::worst_case(width) || busy_us >= BATCH_US || scans == u32::MAX {
                break 'batch;
            }
            patch(program.memory_mut(), step.patches)?;
            fault = program.scan(clock).err();
            busy_us = board.uptime_us() - start_us;
            if fault.is_some() {
                break 'batch;
            }
            let memory = program.memory();
            let row = batch.watch.flatten().filter_map(|span| memory.get(span.range())).flatten().copied();
            length += rows::encode(row, previous, &mut out[length..]);
            scans += 1;
            clock.uptime_us = clock.uptime_us.wrapping_add(batch.cycle_us);
            clock.calendar_us = clock.calendar_us.wrapping_add(batch.cycle_us);
        }
    }
    Ok(Reply::Scanned { scans, busy_us, fault, rows: &out[..length] })
}

fn row_width(memory: &[u8], mut watch: List<Span>, widest: usize) -> Result<usize, Refusal> {
    watch.try_fold(0, |width, span| {
        let bytes = memory.get(span.or(Err(Refusal::Unsupported))?.range());
        bytes.map(|bytes| width + bytes.len()).filter(|&width| width <= widest).ok_or(Refusal::OutOfRange)
    })
}
