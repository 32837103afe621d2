use serde::{Deserialize, Serialize};

/// The first letter of a location such as `%QW3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[repr(u8)]
pub enum Area {
    Input = 0,
    Output = 1,
    Memory = 2,
}

/// The second letter of a location. Each pair of area and width is a table of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[repr(u8)]
pub enum Width {
    Bit = 0,
    Byte = 1,
    Word = 2,
    Double = 3,
    Long = 4,
}

impl Area {
    pub const ALL: [Self; 3] = [Self::Input, Self::Output, Self::Memory];

    pub const fn letter(self) -> char {
        ['I', 'Q', 'M'][self as usize]
    }

    pub fn from_letter(letter: char) -> Option<Self> {
        Self::ALL.into_iter().find(|area| area.letter() == letter.to_ascii_uppercase())
    }
}

impl Width {
    pub const ALL: [Self; 5] = [Self::Bit, Self::Byte, Self::Word, Self::Double, Self::Long];

    pub const fn letter(self) -> char {
        ['X', 'B', 'W', 'D', 'L'][self as usize]
    }

    pub fn from_letter(letter: char) -> Option<Self> {
        Self::ALL.into_iter().find(|width| width.letter() == letter.to_ascii_uppercase())
    }

    /// The bytes that one location takes in memory; a bit has a byte to itself.
    pub const fn size(self) -> u32 {
        [1, 1, 2, 4, 8][self as usize]
    }
}
