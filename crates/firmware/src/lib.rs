//! What the boards in `src/bin` have in common. This crate builds only for Cortex-M, and may depend on the `no_std`
//! crates alone.
#![no_std]

#[cfg(feature = "controller")]
mod storage;

use core::cell::RefCell;

use cortex_m::interrupt::{self, Mutex};
use heapless::Deque;
#[cfg(feature = "controller")]
pub use storage::{Chip, Storage};

/// A block of memory-mapped 32-bit registers.
#[derive(Clone, Copy)]
pub struct Registers(usize);

impl Registers {
    /// # Safety
    /// Every offset that is used with the result must be a register that cannot change memory which Rust refers to.
    pub const unsafe fn at(address: usize) -> Self {
        Self(address)
    }

    pub fn read(self, offset: usize) -> u32 {
        // SAFETY: `at` was promised that this is a register.
        unsafe { ((self.0 + offset) as *const u32).read_volatile() }
    }

    pub fn write(self, offset: usize, value: u32) {
        // SAFETY: `at` was promised that this is a register.
        unsafe { ((self.0 + offset) as *mut u32).write_volatile(value) }
    }
}

/// Lets the interrupt of this number reach `DefaultHandler`.
pub fn enable_interrupt(number: u32) {
    // SAFETY: the NVIC's first set-enable register, which every Cortex-M has. Nothing here relies on a masked interrupt.
    unsafe { Registers::at(0xE000_E100) }.write(0, 1 << number);
}

/// Bytes on their way from a receive interrupt to the main loop. It holds a whole frame, which can come during one scan.
pub struct Inbox<const SIZE: usize>(Mutex<RefCell<Deque<u8, SIZE>>>);

impl<const SIZE: usize> Inbox<SIZE> {
    pub const fn new() -> Self {
        Self(Mutex::new(RefCell::new(Deque::new())))
    }

    /// A byte that does not fit is lost, like one on a noisy line: its frame fails its checksum and is sent again.
    pub fn push(&self, byte: u8) {
        self.with(|bytes| bytes.push_back(byte).ok());
    }

    pub fn pop(&self) -> Option<u8> {
        self.with(Deque::pop_front)
    }

    /// Unless a byte is waiting, calls `set_alarm`, and if that succeeds sleeps until any interrupt.
    pub fn sleep(&self, set_alarm: impl FnOnce() -> bool) {
        // An interrupt that comes while they are masked still ends the sleep, so none is missed.
        self.with(|bytes| {
            if bytes.is_empty() && set_alarm() {
                cortex_m::asm::wfi();
            }
            Some(())
        });
    }

    fn with<T>(&self, action: impl FnOnce(&mut Deque<u8, SIZE>) -> Option<T>) -> Option<T> {
        interrupt::free(|section| action(&mut *self.0.borrow(section).try_borrow_mut().ok()?))
    }
}

impl<const SIZE: usize> Default for Inbox<SIZE> {
    fn default() -> Self {
        Self::new()
    }
}

/// Widens a 32-bit count of microseconds, which must be looked at once in every 71 minutes.
#[derive(Default)]
pub struct Uptime(u64);

impl Uptime {
    pub fn update(&mut self, count_us: u32) -> u64 {
        self.0 += u64::from(count_us.wrapping_sub(self.0 as u32));
        self.0
    }
}

/// The memory that programs run in.
#[repr(C, align(8))]
pub struct Memory<const SIZE: usize>(pub [u8; SIZE]);
