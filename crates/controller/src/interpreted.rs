//! An image on the interpreter, as a controller's program.

use takt_base::{Clock, Engine, Fault};
use takt_link::{Refusal, Resource};
use takt_vm::{Image, Vm};

use crate::{Location, Program};

/// The cycle of a program that has no tasks, unless its deploy gives one.
pub const DEFAULT_CYCLE_US: u64 = 10_000;

/// No board has a terminal whose address has more numbers than this.
const LONGEST_PATH: usize = 4;

/// Verifies an image, and that this build has all that it needs.
pub fn open_image(bytes: &[u8]) -> Result<Image<'_>, Refusal> {
    Image::open(bytes).map_err(for_the_link)
}

fn for_the_link(refusal: takt_vm::Refusal) -> Refusal {
    use takt_vm::Refusal as Image;
    match refusal {
        Image::NotAnImage => Refusal::NotAnImage,
        Image::Damaged => Refusal::Damaged,
        Image::LaterFormat { version } => Refusal::LaterFormat(version),
        Image::TooLarge { needed, available } => Refusal::TooLarge { resource: Resource::Memory, needed, available },
        Image::MissingBlock(number) => Refusal::MissingBlock(number),
        Image::MissingRoutine(number) => Refusal::MissingRoutine(number),
        Image::MissingFeature(feature) => Refusal::MissingFeature(feature as u8),
        Image::Invalid { .. } => Refusal::Invalid,
        Image::MisalignedMemory => Refusal::Unsupported,
    }
}

pub struct Interpreted<'a> {
    image: Image<'a>,
    vm: Vm<'a>,
}

impl<'a> Interpreted<'a> {
    /// `memory` is aligned to 8 and holds the program's state as it is.
    pub fn attach(image: Image<'a>, memory: &'a mut [u8]) -> Result<Self, Refusal> {
        Ok(Self { image, vm: Vm::attach(image, memory).map_err(for_the_link)? })
    }
}

impl Engine for Interpreted<'_> {
    fn memory(&self) -> &[u8] {
        self.vm.memory()
    }

    fn memory_mut(&mut self) -> &mut [u8] {
        self.vm.memory_mut()
    }

    fn scan(&mut self, clock: Clock) -> Result<(), Fault> {
        self.vm.scan(clock)
    }
}

impl Program for Interpreted<'_> {
    fn visit_locations(&mut self, mut visit: impl FnMut(Location<'_>, &mut [u8])) {
        for location in self.image.locations() {
            let mut path = [0; LONGEST_PATH + 1];
            let length = path.iter_mut().zip(location.path()).map(|(place, number)| *place = number).count();
            let start = location.address as usize;
            if length <= LONGEST_PATH
                && let Some(bytes) = self.vm.memory_mut().get_mut(start..start + location.width.size() as usize)
            {
                visit(Location { area: location.area, width: location.width, path: &path[..length] }, bytes);
            }
        }
    }
}
