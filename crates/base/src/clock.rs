use bytemuck::{Pod, Zeroable};

/// The lowest address that a variable can have. The [`Clock`] lies below it, out of reach of every pointer.
pub const FIRST_ADDRESS: u32 = size_of::<Clock>() as u32;

/// The time as one scan sees it. The host writes it at address 0 before each scan; programs only read it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Clock {
    /// Microseconds since the controller started.
    pub uptime_us: u64,
    /// Microseconds since 1970-01-01 00:00 on the controller's own calendar, which has no time zone.
    pub calendar_us: u64,
}

impl Clock {
    pub const UPTIME_ADDRESS: u32 = core::mem::offset_of!(Clock, uptime_us) as u32;

    /// Puts this time at the start of a program's memory.
    #[inline]
    pub fn write_to(&self, memory: &mut [u8]) {
        if let Some(start) = memory.get_mut(..size_of::<Clock>()) {
            start.copy_from_slice(bytemuck::bytes_of(self));
        }
    }
}

#[cfg(target_endian = "big")]
compile_error!("a program's memory is little-endian, and the engines use it in place");
