//! The `.tkb` format.

mod data;
mod header;
#[cfg(feature = "alloc")]
mod pack;
mod reader;
mod tables;
#[cfg(feature = "alloc")]
mod write;

use header::Header;
pub use header::{MAX_MEMORY, Settings, VERSION, checksum};
pub(crate) use header::{NO_START, PAGE, Section};
use reader::Reader;
pub use tables::{Location, Retained};
#[cfg(feature = "alloc")]
pub use write::{Contents, reseal};

use crate::verify::{Scan, verify};
use crate::{Flaw, Instructions, Refusal};

/// The bytes of the call stack that each level of calls takes.
const CALL_SIZE: u32 = 8;

/// An image that is safe to run, whatever its memory holds. It is used where it lies.
#[derive(Clone, Copy, Debug)]
pub struct Image<'a> {
    bytes: &'a [u8],
    verified: Verified,
}

/// What was learnt by verifying an image, apart from its bytes: see [`Image::reopen`].
#[derive(Clone, Copy, Debug)]
pub struct Verified {
    header: Header,
    scan: Scan,
}

impl<'a> Image<'a> {
    /// The bytes that [`Image::stated_length`] needs.
    pub const PREFIX: usize = header::ENVELOPE;

    /// The length of the image that starts with `prefix`, before anything is verified.
    pub fn stated_length(prefix: &[u8]) -> Result<u32, Refusal> {
        header::envelope(prefix).map(|(length, _)| length)
    }

    /// Checks exactly one whole image, in linear time and with no heap.
    pub fn open(bytes: &'a [u8]) -> Result<Self, Refusal> {
        let (length, sum) = header::envelope(bytes)?;
        if length as usize != bytes.len() || bytes.get(Self::PREFIX..).map(header::checksum) != Some(sum) {
            return Err(Refusal::Damaged);
        }
        let header = Header::read(bytes).ok_or(Flaw::Header.at(0))?;
        let (section, settings) = (|section| header.section(bytes, section), &header.settings);
        data::expand(section(Section::Data), settings.memory, None).ok_or(Flaw::Data.at(0))?;
        tables::check(section(Section::Locations), section(Section::Retained), settings.reach)
            .ok_or(Flaw::Table.at(0))?;
        let scan = verify(section(Section::Code), section(Section::Pages), settings)?;
        Ok(Self { bytes, verified: Verified { header, scan } })
    }

    /// Opens an image again at no cost, for an owner of its storage who cannot keep it borrowed.
    ///
    /// # Safety
    /// `bytes` must equal those of the image that `verified` came from.
    #[allow(unsafe_code)]
    pub unsafe fn reopen(bytes: &'a [u8], verified: Verified) -> Self {
        Self { bytes, verified }
    }

    pub fn verified(&self) -> Verified {
        self.verified
    }

    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// Names one build of one program. Stripping does not change it.
    pub fn identity(&self) -> u64 {
        self.verified.header.identity
    }

    pub fn is_stripped(&self) -> bool {
        self.section(Section::Debug).is_empty()
    }

    #[inline]
    pub fn settings(&self) -> &Settings {
        &self.verified.header.settings
    }

    /// The end of the program's data.
    #[inline]
    pub fn reach(&self) -> u32 {
        self.settings().reach
    }

    /// The end of the clock and of the library's shared areas that the program's blocks use.
    pub fn shared_end(&self) -> u32 {
        self.verified.scan.shared_end
    }

    /// The period that serves every task, if the project's tasks give one.
    pub fn cycle_us(&self) -> Option<u64> {
        Some(self.settings().cycle_us).filter(|&cycle| cycle != 0)
    }

    pub fn loop_budget(&self) -> u32 {
        self.settings().loop_budget
    }

    /// The same program with a loop budget of at most this, for running an image that nobody vouches for.
    pub fn with_loop_budget(mut self, most: u32) -> Self {
        self.verified.header.settings.loop_budget = self.loop_budget().min(most);
        self
    }

    /// No scan takes more instructions than this. It is what the verifier proves, and far above the usual.
    pub fn instruction_limit(&self) -> u64 {
        (u64::from(self.loop_budget()) + 1) * u64::from(self.verified.scan.work)
    }

    /// All the RAM that the program needs, its call stack included.
    #[inline]
    pub fn ram(&self) -> u32 {
        self.settings().memory + u32::from(self.verified.scan.depth) * CALL_SIZE
    }

    #[inline]
    pub fn fits(&self, available: usize) -> Result<(), Refusal> {
        let needed = self.ram();
        if needed as usize <= available {
            Ok(())
        } else {
            Err(Refusal::TooLarge { needed, available: available as u32 })
        }
    }

    /// Puts `memory` in the state before the first scan. It does nothing unless the image [fits](Self::fits).
    pub fn initialise(&self, memory: &mut [u8]) {
        if let Some(memory) = memory.get_mut(..self.ram() as usize) {
            memory.fill(0);
            data::expand(self.section(Section::Data), self.settings().memory, Some(memory));
        }
    }

    pub fn locations(&self) -> impl Iterator<Item = Location<'a>> + Clone + use<'a> {
        let mut table = Reader(self.section(Section::Locations));
        core::iter::from_fn(move || Location::read(&mut table))
    }

    /// In the order of their addresses.
    pub fn retained(&self) -> impl Iterator<Item = Retained> + Clone + use<'a> {
        let mut table = Reader(self.section(Section::Retained));
        core::iter::from_fn(move || Retained::read(&mut table))
    }

    #[inline]
    pub fn code(&self) -> &'a [u8] {
        self.section(Section::Code)
    }

    pub fn instructions(&self) -> Instructions<'a> {
        Instructions::new(self.code(), 0)
    }

    /// The offset in the code at which a scan starts.
    #[inline]
    pub fn entry(&self) -> u32 {
        self.verified.scan.entry
    }

    #[inline]
    pub(crate) fn section(&self, section: Section) -> &'a [u8] {
        self.verified.header.section(self.bytes, section)
    }
}
