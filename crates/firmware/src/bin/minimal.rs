//! The smallest useful firmware, on the MPS2 board: the verifier, the interpreter, and the standard timers and
//! counters. It has no link and no storage. It runs the image that was flashed at `IMAGE`, and shows `%QX0.0` and
//! `%QX0.1` on the LEDs.
#![no_std]
#![no_main]

use cortex_m_rt::{entry, exception};
use takt_base::{Area, Clock, Engine, Width};
use takt_firmware::{Memory, Registers, Uptime};
use takt_vm::{Image, Vm};

const IMAGE: usize = 0x2_0000;
const IMAGE_ROOM: usize = 128 * 1024;
const MEMORY_SIZE: usize = 32 * 1024;
const DEFAULT_CYCLE_US: u64 = 10_000;

const CLOCK_MHZ: u32 = 25;
// SAFETY: the FPGA's system control block, with the offsets below.
const FPGA: Registers = unsafe { Registers::at(0x4002_8000) };
const LEDS: usize = 0x00;
const COUNTER: usize = 0x18;
const PRESCALE: usize = 0x1C;

#[entry]
fn main() -> ! {
    static mut MEMORY: Memory<MEMORY_SIZE> = Memory([0; MEMORY_SIZE]);

    // SAFETY: this flash is beyond the firmware, and nothing writes it.
    let flash = unsafe { core::slice::from_raw_parts(IMAGE as *const u8, IMAGE_ROOM) };
    run(flash, &mut MEMORY.0);
    halt()
}

/// Returns if the image is refused or a scan faults.
fn run(flash: &[u8], memory: &mut [u8]) -> Option<()> {
    let image = Image::open(flash.get(..Image::stated_length(flash).ok()? as usize)?).ok()?;
    let mut vm = Vm::new(image, memory).ok()?;
    FPGA.write(PRESCALE, CLOCK_MHZ - 1);
    FPGA.write(COUNTER, 0);
    let (mut uptime, mut clock) = (Uptime::default(), Clock::default());
    loop {
        vm.scan(clock).ok()?;
        let mut leds = 0;
        for location in image.locations().filter(|at| (at.area, at.width) == (Area::Output, Width::Bit)) {
            let mut path = location.path();
            if let (Some(0), Some(led @ 0..2), None) = (path.next(), path.next(), path.next()) {
                leds |= u32::from(*vm.memory().get(location.address as usize)? != 0) << led;
            }
        }
        FPGA.write(LEDS, leds);

        let end_us = uptime.update(FPGA.read(COUNTER));
        while clock.uptime_us <= end_us {
            clock.uptime_us += image.cycle_us().unwrap_or(DEFAULT_CYCLE_US).max(1);
        }
        while uptime.update(FPGA.read(COUNTER)) < clock.uptime_us {}
    }
}

fn halt() -> ! {
    FPGA.write(LEDS, 0);
    loop {
        cortex_m::asm::wfi();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    halt()
}

#[exception(trampoline = false)]
unsafe fn HardFault() -> ! {
    halt()
}
