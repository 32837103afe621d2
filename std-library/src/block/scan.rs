use takt_base::{Clock, FIRST_ADDRESS};

use super::view;

/// Data at a fixed address that several blocks use. It starts as zeros.
pub(crate) trait SharedArea: bytemuck::Pod {
    /// A multiple of 8, from `FIRST_ADDRESS` on.
    const ADDRESS: u32;
    const END: u32 = Self::ADDRESS + size_of::<Self>().next_multiple_of(8) as u32;
}

/// What a step can see besides its own instance.
pub(crate) struct Scan<'a> {
    clock: &'a Clock,
    /// From `FIRST_ADDRESS` up to the instance.
    shared: &'a mut [u8],
    pub(super) variant: u8,
}

impl<'a> Scan<'a> {
    #[inline]
    pub fn new(below: &'a mut [u8], variant: u8) -> Option<Self> {
        let (clock, shared) = below.split_at_mut_checked(FIRST_ADDRESS as usize)?;
        Some(Self { clock: view(clock)?, shared, variant })
    }

    #[inline]
    pub fn uptime_us(&self) -> u64 {
        self.clock.uptime_us
    }

    #[inline]
    pub fn clock(&self) -> &'a Clock {
        self.clock
    }

    /// `None` only if a stray pointer has put the instance on top of the area.
    #[inline]
    pub fn area<A: SharedArea>(&mut self) -> Option<&mut A> {
        view(self.shared.get_mut((A::ADDRESS - FIRST_ADDRESS) as usize..)?)
    }
}
