use takt_base::{Area, Engine, Width};
use takt_link::Key;

/// The machine that a controller runs on.
pub trait Board {
    fn name(&self) -> &'static str;

    /// Microseconds since the board started. It never goes back.
    fn uptime_us(&mut self) -> u64;

    /// Copies the physical inputs to the program's `%I` locations, before each scan.
    fn read_inputs(&mut self, program: &mut impl Program);

    /// Drives the physical outputs from the program's `%Q` locations, after each scan that ran to its end. One that
    /// the program has no location for goes safe, since the program before it may have left it on.
    fn write_outputs(&mut self, program: &mut impl Program);

    /// Puts every physical output in its safe state, where it stays until the next `write_outputs`.
    fn make_outputs_safe(&mut self);

    /// Microseconds since 1970 in local time, if the board has a calendar. Otherwise clients set one.
    fn calendar_us(&mut self) -> Option<u64> {
        None
    }

    /// With a key, only clients that hold it are served.
    fn key(&self) -> Option<&Key> {
        None
    }
}

/// A program that is ready to scan.
pub trait Program: Engine {
    /// Calls `visit` with each entry of the process image and its little-endian bytes. A bit is a byte, 0 or 1.
    fn visit_locations(&mut self, visit: impl FnMut(Location<'_>, &mut [u8]));
}

/// An address such as `%QX1.2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location<'a> {
    pub area: Area,
    pub width: Width,
    /// The numbers between the dots.
    pub path: &'a [u32],
}
