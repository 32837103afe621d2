//! Puts an image together.

use alloc::vec;
use alloc::vec::Vec;

use takt_base::{Area, Width};

use super::header::{ENVELOPE, MAGIC, checksum};
use super::pack::pack;
use super::{Image, NO_START, PAGE, Retained, Section, Settings, VERSION};
use crate::Instructions;

/// Everything that goes into an image.
#[derive(Clone, Debug, Default)]
pub struct Contents<'a> {
    pub settings: Settings,
    pub code: &'a [u8],
    /// The memory before the first scan, as stretches in the order of their addresses. The rest is zeros.
    pub initial: &'a [(u32, &'a [u8])],
    /// The area, width, path and address of each.
    pub locations: Vec<(Area, Width, &'a [u32], u32)>,
    pub retained: Vec<Retained>,
    /// A hash of the variables' names and types, so that the identity tells apart programs that differ only in those.
    pub names: u32,
    /// The debug section; empty for a stripped image.
    pub debug: &'a [u8],
}

pub(super) fn write_number(out: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

impl Contents<'_> {
    /// The bytes of the image, which are not verified here.
    pub fn write(&self) -> Vec<u8> {
        let Settings { reach, memory, window, instance, loop_budget, cycle_us } = self.settings;
        let sections = [self.code, &self.pages(), &pack(self.initial), &self.locations(), &self.retained()];
        let mut image =
            [MAGIC.as_slice(), &VERSION.to_le_bytes(), &[0; 8], &u64::from(self.names).to_le_bytes()].concat();
        let settings = [reach, memory, window, instance, loop_budget, cycle_us as u32, (cycle_us >> 32) as u32];
        for number in settings.into_iter().chain(sections.map(|section| section.len() as u32)) {
            write_number(&mut image, number);
        }
        sections.into_iter().for_each(|section| image.extend_from_slice(section));

        static IDENTITY: crc::Crc<u64> = crc::Crc::<u64>::new(&crc::CRC_64_XZ);
        let identity = IDENTITY.checksum(&image[ENVELOPE..]);
        image[ENVELOPE..][..8].copy_from_slice(&identity.to_le_bytes());
        image.extend_from_slice(self.debug);
        reseal(&mut image);
        image
    }

    fn pages(&self) -> Vec<u8> {
        let mut pages = vec![NO_START; self.code.len().div_ceil(PAGE as usize)];
        for instruction in Instructions::new(self.code, 0) {
            let first = &mut pages[(instruction.start / PAGE) as usize];
            *first = (*first).min((instruction.start % PAGE) as u8);
        }
        pages
    }

    fn locations(&self) -> Vec<u8> {
        let (mut table, mut path) = (Vec::new(), Vec::new());
        for &(area, width, numbers, address) in &self.locations {
            numbers.iter().for_each(|&number| write_number(&mut path, number));
            table.push((area as u8) << 4 | width as u8);
            write_number(&mut table, address);
            write_number(&mut table, path.len() as u32);
            table.append(&mut path);
        }
        table
    }

    fn retained(&self) -> Vec<u8> {
        let mut table = Vec::new();
        for range in &self.retained {
            table.extend(range.key.to_le_bytes());
            write_number(&mut table, range.address);
            write_number(&mut table, range.size);
        }
        table
    }
}

/// Writes the length and the checksum that suit these bytes. Fuzzers use it to get their changes to the verifier.
pub fn reseal(image: &mut [u8]) {
    let length = image.len() as u32;
    if let Some((envelope, rest)) = image.split_at_mut_checked(ENVELOPE) {
        envelope[6..10].copy_from_slice(&length.to_le_bytes());
        envelope[10..].copy_from_slice(&checksum(rest).to_le_bytes());
    }
}

impl Image<'_> {
    /// The image without its names and source lines. Its identity, addresses and code offsets stay.
    pub fn strip(&self) -> Vec<u8> {
        let mut image = self.bytes[..self.bytes.len() - self.section(Section::Debug).len()].to_vec();
        reseal(&mut image);
        image
    }
}
