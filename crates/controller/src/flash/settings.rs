//! The record that says which slot is current. Writing it is the one step that makes a deploy happen.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Settings {
    /// 0 or 1.
    pub slot: u8,
    pub runs_at_boot: bool,
    /// 0 when there is no program.
    pub image_size: u32,
    /// 0 for the image's own.
    pub cycle_us: u64,
    /// How many boots have asked for a token.
    pub boots: u64,
}

impl Settings {
    pub const SIZE: usize = 24;

    pub fn to_bytes(self) -> [[u8; 8]; Self::SIZE / 8] {
        let [a, b, c, d] = self.image_size.to_le_bytes();
        [[self.slot, self.runs_at_boot.into(), 0, 0, a, b, c, d], self.cycle_us.to_le_bytes(), self.boots.to_le_bytes()]
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let &[[slot, runs_at_boot, _, _, a, b, c, d], cycle_us, boots] = bytes.as_chunks().0.first_chunk()?;
        Some(Self {
            slot: slot & 1,
            runs_at_boot: runs_at_boot != 0,
            image_size: u32::from_le_bytes([a, b, c, d]),
            cycle_us: u64::from_le_bytes(cycle_us),
            boots: u64::from_le_bytes(boots),
        })
    }
}
