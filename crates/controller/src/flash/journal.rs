//! A value in flash that is replaced whole or not at all, with even wear.
//!
//! The area is two banks. Records are appended to one until it is full or its end is spoilt, and then to the other
//! from its start, so the latest whole record is never erased. A record is a mark, a sequence number and a length,
//! that many bytes, and a checksum of all of those.

use core::ops::Range;

use takt_link::{CRC, Refusal};

use super::pages::{ERASED, MappedFlash, Writer, padded};

/// The last byte is the version of the storage format.
const MARK: [u8; 4] = *b"tkj\x01";
const HEADER_SIZE: u32 = 12;
const OVERHEAD: u32 = HEADER_SIZE + 4;

pub(super) struct Journal {
    start: u32,
    bank_size: u32,
    latest: Option<Record>,
    /// Whether the flash after the latest record can be programmed.
    can_append: bool,
}

#[derive(Clone, Copy)]
struct Record {
    start: u32,
    sequence: u32,
    length: u32,
}

impl Record {
    fn end<'a, F: MappedFlash<'a>>(self) -> u32 {
        self.start + padded::<F>(self.length + OVERHEAD)
    }

    /// The record at the start of `room`, if a whole one is there.
    fn read<'a>(flash: &impl MappedFlash<'a>, room: Range<u32>) -> Option<Self> {
        let spare = (room.end - room.start).checked_sub(OVERHEAD)?;
        let (&[mark, sequence, length], _) = flash.map(room.start..room.start + HEADER_SIZE).as_chunks() else {
            return None;
        };
        let (sequence, length) = (u32::from_le_bytes(sequence), u32::from_le_bytes(length));
        if mark != MARK || length > spare {
            return None;
        }
        let (checked, crc) = flash.map(room.start..room.start + length + OVERHEAD).split_last_chunk()?;
        (CRC.checksum(checked) == u32::from_le_bytes(*crc)).then_some(Self { start: room.start, sequence, length })
    }
}

/// Takes a value's bytes, piece by piece.
pub(super) type Sink<'s> = &'s mut dyn FnMut(&[u8]) -> Result<(), Refusal>;

impl Journal {
    /// `area` is an even number of pages.
    pub fn open<'a, F: MappedFlash<'a>>(flash: &F, area: Range<u32>) -> Self {
        let bank_size = (area.end - area.start) / 2;
        let mut journal = Self { start: area.start, bank_size, latest: None, can_append: false };
        for bank in [area.start, area.start + bank_size] {
            // Pages are erased only when reached, so older records may follow a bank's last.
            let mut last: Option<Record> = None;
            while let Some(record) = Record::read(flash, last.map_or(bank, Record::end::<F>)..bank + bank_size)
                && last.is_none_or(|last| record.sequence == last.sequence.wrapping_add(1))
            {
                last = Some(record);
            }
            if let Some(last) = last
                && journal.latest.is_none_or(|latest| last.sequence.wrapping_sub(latest.sequence) as i32 > 0)
            {
                journal.latest = Some(last);
            }
        }
        if let Some(end) = journal.latest.map(Record::end::<F>) {
            let rest_of_page = flash.map(end..end.next_multiple_of(F::ERASE_SIZE as u32));
            journal.can_append = rest_of_page.iter().all(|&byte| byte == ERASED);
        }
        journal
    }

    /// The longest value.
    pub fn capacity(&self) -> u32 {
        self.bank_size.saturating_sub(OVERHEAD)
    }

    pub fn latest<'a>(&self, flash: &impl MappedFlash<'a>) -> Option<&'a [u8]> {
        self.latest.map(|record| flash.map(record.start + HEADER_SIZE..record.start + HEADER_SIZE + record.length))
    }

    /// Replaces the value by the `length` bytes that `produce` gives to its sink.
    pub fn append<'a, F: MappedFlash<'a>>(
        &mut self,
        flash: &mut F,
        length: u32,
        produce: &dyn Fn(Sink) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        if length > self.capacity() {
            return Err(Refusal::Storage);
        }
        let start = self.place_for::<F>(length);
        let sequence = self.latest.map_or(0, |latest| latest.sequence.wrapping_add(1));
        self.can_append = false;

        let (mut writer, mut digest) = (Writer::new(start), CRC.digest());
        let mut sink = |bytes: &[u8]| {
            digest.update(bytes);
            writer.write(flash, bytes)
        };
        sink([MARK, sequence.to_le_bytes(), length.to_le_bytes()].as_flattened())?;
        produce(&mut sink)?;
        writer.write(flash, &digest.finalize().to_le_bytes())?;
        writer.flush(flash)?;

        // Worn flash can report success and hold something else, such as the record that it failed to erase.
        let written = Record::read(flash, start..start + length + OVERHEAD).filter(|read| read.sequence == sequence);
        self.latest = Some(written.ok_or(Refusal::Storage)?);
        self.can_append = true;
        Ok(())
    }

    fn place_for<'a, F: MappedFlash<'a>>(&self, length: u32) -> u32 {
        let Some(latest) = self.latest else { return self.start };
        let middle = self.start + self.bank_size;
        let (bank, other) = if latest.start < middle { (self.start, middle) } else { (middle, self.start) };
        let end = latest.end::<F>();
        if self.can_append && end + length + OVERHEAD <= bank + self.bank_size { end } else { other }
    }
}
