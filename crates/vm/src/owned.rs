use alloc::vec::Vec;

use takt_base::{Clock, Engine, Fault};

use crate::raw::OwnedImage;
use crate::{Image, Refusal, Vm};

/// An interpreter that owns its image and its memory, for hosts.
pub struct OwnedVm {
    image: OwnedImage,
    /// As words, for their alignment.
    memory: Vec<u64>,
}

impl OwnedVm {
    /// Verifies the image and prepares its first scan.
    pub fn new(image: Vec<u8>) -> Result<Self, Refusal> {
        let image = OwnedImage::open(image)?;
        let (needed, mut memory) = (image.get().ram(), Vec::new());
        let words = needed.div_ceil(8) as usize;
        memory.try_reserve_exact(words).map_err(|_| Refusal::TooLarge { needed, available: 0 })?;
        memory.resize(words, 0);
        Vm::new(image.get(), bytemuck::cast_slice_mut(&mut memory))?;
        Ok(Self { image, memory })
    }

    pub fn image(&self) -> Image<'_> {
        self.image.get()
    }
}

impl Engine for OwnedVm {
    fn memory(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.memory)[..self.image().reach() as usize]
    }

    fn memory_mut(&mut self) -> &mut [u8] {
        let reach = self.image().reach() as usize;
        &mut bytemuck::cast_slice_mut(&mut self.memory)[..reach]
    }

    fn scan(&mut self, clock: Clock) -> Result<(), Fault> {
        let vm = Vm::attach(self.image.get(), bytemuck::cast_slice_mut(&mut self.memory));
        vm.expect("the memory was accepted when it was initialised").scan(clock)
    }
}
