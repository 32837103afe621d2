use takt_firmware::Chip;

/// NOR flash, modelled in the RAM that QEMU keeps in a file. It changes a word at a time, so that killing the emulator
/// tears a write or an erase as a loss of power would.
pub struct Flash;

// SAFETY: the board has 16 MiB here, which the linker does not know of.
unsafe impl Chip for Flash {
    const START: usize = 0x2100_0000;
    const PAGE_SIZE: usize = 4096;
    /// The key, the settings, the retained values and two slots of 1 MiB.
    const PAGES: usize = 1 + 2 + crate::LAYOUT.retain_pages as usize + 2 * 256;

    unsafe fn erase(&mut self, page: *mut u32) {
        for index in 0..Self::PAGE_SIZE / 4 {
            // SAFETY: the word is in the page that the caller vouches for.
            unsafe { page.add(index).write_volatile(u32::MAX) }
        }
    }

    unsafe fn program(&mut self, word: *mut u32, value: u32) {
        // SAFETY: the caller vouches for the word.
        unsafe { word.write_volatile(word.read_volatile() & value) }
    }
}
