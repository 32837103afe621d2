use std::ops::Range;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU16, AtomicUsize, fence};

use super::map::{ALL_CELLS, Cell, OUTPUT_CELLS};

/// What Modbus clients read: the process image as the last scan left it.
///
/// This is a sequence lock. The scan thread alone writes, and never waits; a reader that it overtakes reads again.
pub(crate) struct Tables {
    /// Odd during a change.
    version: AtomicUsize,
    cells: Box<[AtomicU16]>,
}

impl Tables {
    pub fn new() -> Self {
        Self { version: AtomicUsize::new(0), cells: (0..ALL_CELLS).map(|_| AtomicU16::new(0)).collect() }
    }

    /// Values that were all there at one time.
    pub(super) fn read(&self, cells: Range<usize>) -> Vec<u16> {
        loop {
            let version = self.version.load(Acquire);
            let values = self.cells[cells.clone()].iter().map(|cell| cell.load(Relaxed)).collect();
            fence(Acquire);
            if version.is_multiple_of(2) && self.version.load(Relaxed) == version {
                return values;
            }
            std::thread::yield_now();
        }
    }

    /// Copies from the program's memory. `afresh` also clears the cells that stand for nothing in it.
    pub fn publish(&self, cells: &[Cell], memory: &[u8], with_outputs: bool, afresh: bool) {
        self.change(|| {
            if afresh {
                self.clear(0..ALL_CELLS);
            }
            cells.iter().for_each(|cell| self.show(cell.index, cell.load(memory), with_outputs));
        });
    }

    /// Puts a client's values in the tables and in the program's memory.
    pub fn accept(&self, first: usize, values: &[u16], cells: &[Cell], memory: &mut [u8], with_outputs: bool) {
        let from_first = &cells[cells.partition_point(|cell| cell.index < first)..];
        for cell in from_first.iter().take_while(|cell| cell.index < first + values.len()) {
            cell.store(memory, values[cell.index - first]);
        }
        self.change(|| (first..).zip(values).for_each(|(index, &value)| self.show(index, value, with_outputs)));
    }

    pub fn clear_outputs(&self) {
        self.change(|| self.clear(OUTPUT_CELLS));
    }

    fn show(&self, index: usize, value: u16, with_outputs: bool) {
        if with_outputs || !OUTPUT_CELLS.contains(&index) {
            self.cells[index].store(value, Relaxed);
        }
    }

    fn clear(&self, cells: Range<usize>) {
        self.cells[cells].iter().for_each(|cell| cell.store(0, Relaxed));
    }

    fn change(&self, store: impl FnOnce()) {
        self.version.fetch_add(1, Relaxed);
        fence(Release);
        store();
        self.version.fetch_add(1, Release);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reader_never_sees_half_of_a_change() {
        const LAST: u16 = 20_000;
        let tables = Tables::new();
        std::thread::scope(|scope| {
            scope.spawn(|| (1..=LAST).for_each(|value| tables.accept(0, &[value; 100], &[], &mut [], true)));
            let mut seen = 0;
            while seen != LAST {
                let values = tables.read(0..100);
                seen = values[0];
                assert_eq!(values, [seen; 100]);
            }
        });
    }
}
