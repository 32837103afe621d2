//! What outlives the process: the state file, its folder, and the thread that writes it.

mod folder;
mod saver;

use takt_link::CRC;

pub(crate) use self::folder::Folder;
pub(crate) use self::saver::Saver;

const MAGIC: [u8; 4] = *b"tkst";
const VERSION: u16 = 1;
const RUNS_AT_BOOT: u16 = 1;

/// The contents of a state file, as `docs/soft-plc.md` lays them out.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Saved {
    pub runs_at_boot: bool,
    /// The same record as firmware keeps: see [`takt_controller::retain`].
    pub record: Vec<u8>,
}

#[derive(Debug, PartialEq, Eq)]
enum Unreadable {
    Damaged,
    LaterVersion(u16),
}

impl Saved {
    pub fn new() -> Self {
        Self { runs_at_boot: true, record: Vec::new() }
    }

    /// Uses the room that it has, so that saving again allocates nothing.
    fn copy_from(&mut self, other: &Self) {
        self.runs_at_boot = other.runs_at_boot;
        self.record.clone_from(&other.record);
    }

    fn encode(&self) -> Vec<u8> {
        let flags = if self.runs_at_boot { RUNS_AT_BOOT } else { 0 };
        let mut bytes = [&MAGIC[..], &VERSION.to_le_bytes(), &flags.to_le_bytes(), &self.record].concat();
        bytes.extend(CRC.checksum(&bytes).to_le_bytes());
        bytes
    }

    fn decode(bytes: &[u8]) -> Result<Self, Unreadable> {
        // Every version ends in this checksum, so that damage to the version is not taken for a later one.
        let whole = bytes.split_last_chunk().filter(|(checked, sum)| CRC.checksum(checked).to_le_bytes() == **sum);
        let body = whole.and_then(|(checked, _)| checked.strip_prefix(&MAGIC)?.split_first_chunk());
        let (&[a, b, c, d], record) = body.ok_or(Unreadable::Damaged)?;
        match u16::from_le_bytes([a, b]) {
            VERSION => Ok(Self { runs_at_boot: u16::from_le_bytes([c, d]) & RUNS_AT_BOOT != 0, record: record.into() }),
            later => Err(Unreadable::LaterVersion(later)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_cut_or_flipped_bit_is_damage() {
        let saved = Saved { runs_at_boot: false, record: (0..40).collect() };
        let bytes = saved.encode();
        assert_eq!(Saved::decode(&bytes), Ok(saved));
        for bit in 0..8 * bytes.len() {
            let mut flipped = bytes.clone();
            flipped[bit / 8] ^= 1 << (bit % 8);
            assert_eq!(Saved::decode(&flipped), Err(Unreadable::Damaged));
            assert_eq!(Saved::decode(&bytes[..bit / 8]), Err(Unreadable::Damaged));
        }
    }

    #[test]
    fn a_later_version_is_not_damage() {
        let mut bytes = b"tkst\x02\0\0\0anything".to_vec();
        bytes.extend(CRC.checksum(&bytes).to_le_bytes());
        assert_eq!(Saved::decode(&bytes), Err(Unreadable::LaterVersion(2)));
    }
}
