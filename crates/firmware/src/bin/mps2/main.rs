//! The controller for Arm's MPS2 board with the AN385 image (Cortex-M3), as QEMU emulates it: every library, the link
//! on UART0, and the two user LEDs as `%QX0.0` and `%QX0.1`. The emulated board has no inputs.
#![no_std]
#![no_main]

mod flash;
mod serial;

use cortex_m::peripheral::SCB;
use cortex_m_rt::{entry, exception};
use takt_base::{Area, Width};
use takt_controller::{Board, Controller, FlashStore, Layout, Location, Program};
use takt_firmware::{Memory, Registers, Storage, Uptime};
use takt_link::{Key, Session};

const FRAME_SIZE: usize = 2048;
const MEMORY_SIZE: usize = 1 << 20;
const LAYOUT: Layout = Layout { retain_pages: 64, retain_interval_us: 1_000_000 };

const CLOCK_MHZ: u32 = 25;
// SAFETY: the FPGA's system control block, with the offsets below.
const FPGA: Registers = unsafe { Registers::at(0x4002_8000) };
const LEDS: usize = 0x00;
const COUNTER: usize = 0x18;
const PRESCALE: usize = 0x1C;

struct Mps2 {
    uptime: Uptime,
    key: Option<Key>,
}

impl Board for Mps2 {
    fn name(&self) -> &'static str {
        "mps2-an385"
    }

    fn uptime_us(&mut self) -> u64 {
        self.uptime.update(FPGA.read(COUNTER))
    }

    fn read_inputs(&mut self, _: &mut impl Program) {}

    fn write_outputs(&mut self, program: &mut impl Program) {
        let mut leds = 0;
        program.visit_locations(|location, bytes| {
            if let Location { area: Area::Output, width: Width::Bit, path: &[0, led @ 0..2] } = location {
                leds |= u32::from(bytes != [0]) << led;
            }
        });
        FPGA.write(LEDS, leds);
    }

    fn make_outputs_safe(&mut self) {
        FPGA.write(LEDS, 0);
    }

    fn key(&self) -> Option<&Key> {
        self.key.as_ref()
    }
}

#[entry]
fn main() -> ! {
    static mut MEMORY: Memory<MEMORY_SIZE> = Memory([0; MEMORY_SIZE]);
    static mut SESSION: Session<FRAME_SIZE> = Session::new();

    FPGA.write(PRESCALE, CLOCK_MHZ - 1);
    FPGA.write(COUNTER, 0);
    let mut port = serial::Serial::open();
    let storage = Storage(flash::Flash);
    let board = Mps2 { uptime: Uptime::default(), key: storage.key() };
    let mut controller = Controller::new(board, FlashStore::open(storage, &mut MEMORY.0, LAYOUT));
    takt_controller::run(&mut controller, SESSION, &mut port)
}

fn fail() -> ! {
    FPGA.write(LEDS, 0);
    SCB::sys_reset()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    fail()
}

#[exception(trampoline = false)]
unsafe fn HardFault() -> ! {
    fail()
}
