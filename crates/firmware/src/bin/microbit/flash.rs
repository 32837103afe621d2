use takt_firmware::{Chip, Registers};

// SAFETY: the flash controller, with the offsets below. It is only told to change what `Chip`'s callers vouch for.
const NVMC: Registers = unsafe { Registers::at(0x4001_E000) };
const READY: usize = 0x400;
const MODE: usize = 0x504;
const ERASE_PAGE: usize = 0x508;
const READ_ONLY: u32 = 0;
const WRITING: u32 = 1;
const ERASING: u32 = 2;

/// The upper half of the chip's own flash.
pub struct Flash;

// SAFETY: memory.x keeps the firmware to the lower half.
unsafe impl Chip for Flash {
    const START: usize = 0x2_0000;
    const PAGE_SIZE: usize = 1024;
    const PAGES: usize = 128;

    unsafe fn erase(&mut self, page: *mut u32) {
        in_mode(ERASING, || NVMC.write(ERASE_PAGE, page as u32));
    }

    unsafe fn program(&mut self, word: *mut u32, value: u32) {
        // SAFETY: the caller vouches for the word.
        in_mode(WRITING, || unsafe { word.write_volatile(value) });
    }
}

fn in_mode(mode: u32, operation: impl FnOnce()) {
    NVMC.write(MODE, mode);
    operation();
    while NVMC.read(READY) == 0 {}
    NVMC.write(MODE, READ_ONLY);
}
