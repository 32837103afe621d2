//! A board, and NOR flash that enforces its rules.

use std::cell::RefCell;
use std::ops::Range;

use bumpalo::Bump;
use embedded_storage::nor_flash::{self, ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use takt_controller::{Board, MappedFlash, Program};
use takt_link::Key;

const PAGE_SIZE: usize = 256;
pub const CAPACITY: usize = 22 * PAGE_SIZE;

pub struct FuzzBoard {
    pub now_us: u64,
    pub key: Option<Key>,
}

impl Board for FuzzBoard {
    fn name(&self) -> &'static str {
        "fuzz"
    }

    /// Time flies, so that a long batch of scans soon ends.
    fn uptime_us(&mut self) -> u64 {
        self.now_us += 10_000;
        self.now_us
    }

    fn read_inputs(&mut self, program: &mut impl Program) {
        program.visit_locations(|_, bytes| bytes[0] ^= 1);
    }

    fn write_outputs(&mut self, _: &mut impl Program) {}

    fn make_outputs_safe(&mut self) {}

    fn key(&self) -> Option<&Key> {
        self.key.as_ref()
    }
}

pub struct Flash<'a> {
    pub cells: &'a RefCell<Vec<u8>>,
    /// Each mapping is a copy, which lasts until the power fails.
    pub mappings: &'a Bump,
}

impl<'a> MappedFlash<'a> for Flash<'a> {
    fn map(&self, range: Range<u32>) -> &'a [u8] {
        self.mappings.alloc_slice_copy(&self.cells.borrow()[range.start as usize..range.end as usize])
    }
}

impl ErrorType for Flash<'_> {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Flash<'_> {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        bytes.copy_from_slice(&self.cells.borrow()[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        CAPACITY
    }
}

impl NorFlash for Flash<'_> {
    const WRITE_SIZE: usize = 8;
    const ERASE_SIZE: usize = PAGE_SIZE;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        nor_flash::check_erase(self, from, to).unwrap();
        self.cells.borrow_mut()[from as usize..to as usize].fill(0xFF);
        Ok(())
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        nor_flash::check_write(self, offset, bytes.len()).unwrap();
        let cells = &mut self.cells.borrow_mut()[offset as usize..][..bytes.len()];
        assert!(cells.iter().all(|&byte| byte == 0xFF), "{offset:#x} is programmed without an erase");
        cells.copy_from_slice(bytes);
        Ok(())
    }
}
