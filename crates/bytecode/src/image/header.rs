//! The start of an image, which says where everything else is.

use takt_base::FIRST_ADDRESS;

use super::reader::Reader;
use crate::Refusal;

/// The format that this crate writes, and the latest that it reads.
pub const VERSION: u16 = 1;

/// The most memory that an image may ask for.
pub const MAX_MEMORY: u32 = 0x7FF0_0000;

/// The code is indexed in pages of this many bytes, by the offset of the first instruction that starts in each.
pub(crate) const PAGE: u32 = 128;
/// The index of a page in which no instruction starts.
pub(crate) const NO_START: u8 = 0xFF;

pub(crate) const MAGIC: [u8; 4] = *b"\x7FTKB";
/// The magic, the version, the length and the checksum, which covers all that follows it. These never move.
pub(crate) const ENVELOPE: usize = 14;

/// A table is faster, and takes 1 KB of flash.
#[cfg(target_os = "none")]
type Lookup = crc::NoTable;
#[cfg(not(target_os = "none"))]
type Lookup = crc::Table<16>;

/// CRC-32 as Ethernet and zip have it.
pub fn checksum(bytes: &[u8]) -> u32 {
    static CRC: crc::Crc<u32, Lookup> = crc::Crc::<u32, Lookup>::new(&crc::CRC_32_ISO_HDLC);
    CRC.checksum(bytes)
}

/// The length and the checksum that an image claims.
pub(crate) fn envelope(prefix: &[u8]) -> Result<(u32, u32), Refusal> {
    let mut prefix = Reader(prefix);
    if prefix.array() != Some(MAGIC) {
        return Err(Refusal::NotAnImage);
    }
    match (prefix.array().map(u16::from_le_bytes), prefix.array(), prefix.array()) {
        (Some(VERSION), Some(length), Some(sum)) => Ok((u32::from_le_bytes(length), u32::from_le_bytes(sum))),
        (Some(version), ..) if version > VERSION => Err(Refusal::LaterFormat { version }),
        _ => Err(Refusal::Damaged),
    }
}

/// How a program's memory is arranged and how it is scanned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// The end of the program's data, and of what pointers can reach.
    pub reach: u32,
    /// The end of what instructions can address: the data, then frames, temporaries and constants. A multiple of 8.
    pub memory: u32,
    /// The address of the static window.
    pub window: u32,
    /// The address of the instance that the scan starts with.
    pub instance: u32,
    pub loop_budget: u32,
    /// 0 if the project's tasks give no period.
    pub cycle_us: u64,
}

/// The parts of an image after its header, in order.
#[derive(Clone, Copy)]
pub(crate) enum Section {
    Code,
    Pages,
    Data,
    Locations,
    Retained,
    Debug,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Header {
    pub identity: u64,
    pub settings: Settings,
    /// Where each section starts, then where the image ends.
    pub bounds: [u32; 7],
}

impl Header {
    pub fn read(image: &[u8]) -> Option<Self> {
        let mut header = Reader(image.get(ENVELOPE..)?);
        let identity = u64::from_le_bytes(header.array()?);
        let mut numbers = [0; 12];
        for number in &mut numbers {
            *number = header.number()?;
        }
        let [reach, memory, window, instance, loop_budget, cycle_low, cycle_high, sizes @ ..] = numbers;
        let mut bounds = [image.len() as u32; 7];
        let mut start = (image.len() - header.0.len()) as u32;
        for (bound, size) in bounds.iter_mut().zip(sizes) {
            *bound = start;
            start = start.checked_add(size).filter(|&end| end as usize <= image.len())?;
        }
        bounds[Section::Debug as usize] = start;
        let cycle_us = u64::from(cycle_low) | u64::from(cycle_high) << 32;
        let is_sound = (FIRST_ADDRESS..=memory).contains(&reach)
            && memory.is_multiple_of(8)
            && window.is_multiple_of(8)
            && instance.is_multiple_of(8)
            && memory <= MAX_MEMORY
            && window.max(instance) <= memory
            && (loop_budget | image.len() as u32) <= i32::MAX as u32;
        let settings = Settings { reach, memory, window, instance, loop_budget, cycle_us };
        is_sound.then_some(Self { identity, settings, bounds })
    }

    pub fn section<'a>(&self, image: &'a [u8], section: Section) -> &'a [u8] {
        let (start, end) = (self.bounds[section as usize], self.bounds[section as usize + 1]);
        image.get(start as usize..end as usize).unwrap_or_default()
    }
}
