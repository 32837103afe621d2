//! The record of retained values: the program's uptime, then for each range its key, its size and its bytes.
//!
//! A key stands for a name and a type, so the record suits any build of the program. That carries values over a
//! deploy, and lets the power fail between storing the image and storing the values.

use takt_link::{Refusal, Span};
use takt_vm::Image;

use super::journal::Sink;

const UPTIME_SIZE: usize = 8;
const ENTRY_HEADER_SIZE: u32 = 12;

/// The size of the image's record.
pub fn size(image: Image) -> u32 {
    image.retained().fold(UPTIME_SIZE as u32, |size, range| size.saturating_add(ENTRY_HEADER_SIZE + range.size))
}

pub fn uptime_us(record: &[u8]) -> u64 {
    record.first_chunk().copied().map_or(0, u64::from_le_bytes)
}

pub fn write(image: Image, memory: &[u8], uptime_us: u64, sink: Sink) -> Result<(), Refusal> {
    sink(&uptime_us.to_le_bytes())?;
    values(image, memory).try_for_each(|(key, bytes)| {
        sink(&key.to_le_bytes())?;
        sink(&(bytes.len() as u32).to_le_bytes())?;
        sink(bytes)
    })
}

/// Whether the record holds just what the memory does.
pub fn is_current(record: &[u8], image: Image, memory: &[u8]) -> bool {
    Entries::of(record).eq(values(image, memory))
}

/// The key of each value that the record holds.
pub fn keys(record: &[u8]) -> impl Iterator<Item = u64> {
    Entries::of(record).map(|(key, _)| key)
}

/// Copies in each value that the image retains and the record holds.
pub fn restore(record: &[u8], image: Image, memory: &mut [u8]) {
    // Two builds mostly keep their ranges in one order, so each search starts after the last find.
    let mut after_last = Entries::of(record);
    for range in image.retained() {
        let matches = |&(key, bytes): &(u64, &[u8])| key == range.key && bytes.len() == range.size as usize;
        let found =
            [after_last, Entries::of(record)].into_iter().find_map(|mut rest| Some((rest.find(matches)?, rest)));
        if let Some(((_, bytes), rest)) = found
            && let Some(place) = memory.get_mut(Span { start: range.address, length: range.size }.range())
        {
            place.copy_from_slice(bytes);
            after_last = rest;
        }
    }
}

fn values<'m>(image: Image, memory: &'m [u8]) -> impl Iterator<Item = (u64, &'m [u8])> {
    let bytes = |start, length| memory.get(Span { start, length }.range()).unwrap_or_default();
    image.retained().map(move |range| (range.key, bytes(range.address, range.size)))
}

#[derive(Clone, Copy)]
struct Entries<'a>(&'a [u8]);

impl<'a> Entries<'a> {
    fn of(record: &'a [u8]) -> Self {
        Self(record.get(UPTIME_SIZE..).unwrap_or_default())
    }
}

impl<'a> Iterator for Entries<'a> {
    type Item = (u64, &'a [u8]);

    fn next(&mut self) -> Option<Self::Item> {
        let (key, rest) = self.0.split_first_chunk()?;
        let (size, rest) = rest.split_first_chunk()?;
        let (bytes, rest) = rest.split_at_checked(u32::from_le_bytes(*size) as usize)?;
        self.0 = rest;
        Some((u64::from_le_bytes(*key), bytes))
    }
}
