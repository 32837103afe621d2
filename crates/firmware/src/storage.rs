//! Storage in flash that lies in the address space and is programmed a word at a time: a page for the key, which the
//! firmware never writes, and then the controller's store.

use core::ops::Range;

use embedded_storage::nor_flash::{self, ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use takt_controller::MappedFlash;
use takt_link::Key;

/// What differs from one such flash to another.
///
/// # Safety
/// The `PAGES` pages from `START` must be readable, and nothing but one [`Storage`] may write them.
pub unsafe trait Chip {
    const START: usize;
    const PAGE_SIZE: usize;
    const PAGES: usize;

    /// # Safety
    /// `page` is the start of one of the pages, and nothing refers to it.
    unsafe fn erase(&mut self, page: *mut u32);

    /// # Safety
    /// `word` is aligned and in one of the pages, and nothing refers to it.
    unsafe fn program(&mut self, word: *mut u32, value: u32);
}

pub struct Storage<C>(pub C);

impl<C: Chip> Storage<C> {
    pub fn key(&self) -> Option<Key> {
        // SAFETY: the chip's first page is readable, and is never written.
        Key::from_record(unsafe { core::slice::from_raw_parts(C::START as *const u8, C::PAGE_SIZE) })
    }

    fn address(offset: u32) -> usize {
        C::START + C::PAGE_SIZE + offset as usize
    }
}

impl<C: Chip> MappedFlash<'static> for Storage<C> {
    fn map(&self, range: Range<u32>) -> &'static [u8] {
        assert!(range.start <= range.end && range.end as usize <= self.capacity());
        // SAFETY: the range is within the chip's pages, and the store is done with it before it writes there.
        unsafe { core::slice::from_raw_parts(Self::address(range.start) as *const u8, range.len()) }
    }
}

impl<C> ErrorType for Storage<C> {
    type Error = NorFlashErrorKind;
}

impl<C: Chip> ReadNorFlash for Storage<C> {
    const READ_SIZE: usize = 1;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        nor_flash::check_read(self, offset, bytes.len())?;
        bytes.copy_from_slice(self.map(offset..offset + bytes.len() as u32));
        Ok(())
    }

    fn capacity(&self) -> usize {
        (C::PAGES - 1) * C::PAGE_SIZE
    }
}

impl<C: Chip> NorFlash for Storage<C> {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = C::PAGE_SIZE;

    fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        nor_flash::check_erase(self, from, to)?;
        for page in (from..to).step_by(C::PAGE_SIZE) {
            // SAFETY: the bounds and the alignment are checked, and the store holds no view of what it erases.
            unsafe { self.0.erase(Self::address(page) as *mut u32) }
        }
        Ok(())
    }

    fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        nor_flash::check_write(self, offset, bytes.len())?;
        for (index, &word) in bytes.as_chunks().0.iter().enumerate() {
            // SAFETY: the bounds and the alignment are checked, and the store holds no view of what it writes.
            unsafe { self.0.program((Self::address(offset) + 4 * index) as *mut u32, u32::from_le_bytes(word)) }
        }
        Ok(())
    }
}
