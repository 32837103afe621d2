//! The controller for the BBC micro:bit v1 (nRF51822: Cortex-M0, 16 KB of RAM): the link on its USB serial port,
//! buttons A and B as `%IX0.0` and `%IX0.1`, and the rings 0, 1 and 2 as `%QX0.0` to `%QX0.2`.
#![no_std]
#![no_main]

mod flash;
mod serial;
mod timer;

use cortex_m::peripheral::SCB;
use cortex_m_rt::{entry, exception};
use takt_base::{Area, Width};
use takt_controller::{Board, Controller, FlashStore, Layout, Location, Program};
use takt_firmware::{Memory, Registers, Storage, Uptime};
use takt_link::{Key, Session};

const FRAME_SIZE: usize = 512;
const MEMORY_SIZE: usize = 8 * 1024;
/// A page is good for 20,000 erases.
const LAYOUT: Layout = Layout { retain_pages: 32, retain_interval_us: 10_000_000 };

// SAFETY: the GPIO port, with the offsets below.
const GPIO: Registers = unsafe { Registers::at(0x5000_0000) };
const SET: usize = 0x508;
const CLEAR: usize = 0x50C;
const LEVELS: usize = 0x510;
const MAKE_OUTPUT: usize = 0x518;
const CONFIGURE: usize = 0x700;
const INPUT_PULLED_UP: u32 = 0b1100;

const BUTTONS: [usize; 2] = [17, 26];
const RINGS: [usize; 3] = [3, 2, 1];
const ALL_RINGS: u32 = 1 << RINGS[0] | 1 << RINGS[1] | 1 << RINGS[2];

struct Microbit {
    uptime: Uptime,
    key: Option<Key>,
}

/// The pin behind a location, if that is one of the first bits of the area.
fn pin(location: Location, area: Area, pins: &[usize]) -> Option<usize> {
    match location {
        Location { width: Width::Bit, path: &[0, bit], .. } if location.area == area => pins.get(bit as usize).copied(),
        _ => None,
    }
}

impl Board for Microbit {
    fn name(&self) -> &'static str {
        "micro:bit"
    }

    fn uptime_us(&mut self) -> u64 {
        self.uptime.update(timer::now_us())
    }

    fn read_inputs(&mut self, program: &mut impl Program) {
        let levels = GPIO.read(LEVELS);
        program.visit_locations(|location, bytes| {
            if let Some(pin) = pin(location, Area::Input, &BUTTONS) {
                // A pressed button pulls its pin low.
                bytes.fill((levels >> pin & 1 == 0).into());
            }
        });
    }

    fn write_outputs(&mut self, program: &mut impl Program) {
        let mut levels = 0;
        program.visit_locations(|location, bytes| {
            if let Some(pin) = pin(location, Area::Output, &RINGS) {
                levels |= u32::from(bytes != [0]) << pin;
            }
        });
        GPIO.write(CLEAR, ALL_RINGS & !levels);
        GPIO.write(SET, levels);
    }

    fn make_outputs_safe(&mut self) {
        GPIO.write(CLEAR, ALL_RINGS);
    }

    fn key(&self) -> Option<&Key> {
        self.key.as_ref()
    }
}

#[entry]
fn main() -> ! {
    static mut MEMORY: Memory<MEMORY_SIZE> = Memory([0; MEMORY_SIZE]);
    static mut SESSION: Session<FRAME_SIZE> = Session::new();

    GPIO.write(CLEAR, ALL_RINGS);
    GPIO.write(MAKE_OUTPUT, ALL_RINGS);
    for button in BUTTONS {
        GPIO.write(CONFIGURE + 4 * button, INPUT_PULLED_UP);
    }
    timer::start();
    let mut port = serial::Serial::open();
    let storage = Storage(flash::Flash);
    let board = Microbit { uptime: Uptime::default(), key: storage.key() };
    let mut controller = Controller::new(board, FlashStore::open(storage, &mut MEMORY.0, LAYOUT));
    takt_controller::run(&mut controller, SESSION, &mut port)
}

/// The UART's and the timer's are the only interrupts that are enabled.
#[exception]
unsafe fn DefaultHandler(_: i16) {
    serial::on_interrupt();
    timer::on_interrupt();
}

fn fail() -> ! {
    GPIO.write(CLEAR, ALL_RINGS);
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
