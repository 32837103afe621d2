//! Writing a stream of bytes to flash that is erased by the page and programmed by the unit.

use core::ops::Range;

use embedded_storage::nor_flash::NorFlash;
use takt_link::Refusal;

/// Bytes are gathered to this many for each write, so a flash's `WRITE_SIZE` must divide it.
const CHUNK: usize = 32;
pub(super) const ERASED: u8 = 0xFF;

/// NOR flash that the processor can read in place, so that an image runs where it lies.
pub trait MappedFlash<'a>: NorFlash {
    /// The bytes at these offsets, which lie within the capacity. A [`FlashStore`](crate::FlashStore) is done with
    /// them before it erases or writes any of them.
    fn map(&self, range: Range<u32>) -> &'a [u8];
}

/// `length`, rounded up to what the flash can program.
pub(super) const fn padded<F: NorFlash>(length: u32) -> u32 {
    length.next_multiple_of(F::WRITE_SIZE as u32)
}

/// Programs rising addresses, each unit once, and erases each page on reaching its start.
pub(super) struct Writer {
    position: u32,
    chunk: [u8; CHUNK],
    filled: usize,
}

impl Writer {
    /// From `position` to the end of its page the flash must be erased, unless that is the whole page.
    pub fn new(position: u32) -> Self {
        Self { position, chunk: [ERASED; CHUNK], filled: 0 }
    }

    pub fn write<F: NorFlash>(&mut self, flash: &mut F, bytes: &[u8]) -> Result<(), Refusal> {
        const { assert!(CHUNK.is_multiple_of(F::WRITE_SIZE) && F::ERASE_SIZE.is_multiple_of(CHUNK)) };
        for &byte in bytes {
            self.chunk[self.filled % CHUNK] = byte;
            self.filled += 1;
            // Chunks end on multiples of their size, so none crosses a page.
            if (self.position as usize + self.filled).is_multiple_of(CHUNK) {
                self.flush(flash)?;
            }
        }
        Ok(())
    }

    /// Programs the bytes that are waiting, padded to a whole unit.
    pub fn flush<F: NorFlash>(&mut self, flash: &mut F) -> Result<(), Refusal> {
        let length = padded::<F>(core::mem::take(&mut self.filled) as u32);
        let chunk = core::mem::replace(&mut self.chunk, [ERASED; CHUNK]);
        if length == 0 {
            return Ok(());
        }
        let page_size = F::ERASE_SIZE as u32;
        if self.position.is_multiple_of(page_size) {
            flash.erase(self.position, self.position + page_size).or(Err(Refusal::Storage))?;
        }
        flash.write(self.position, &chunk[..length as usize]).or(Err(Refusal::Storage))?;
        self.position += length;
        Ok(())
    }
}
