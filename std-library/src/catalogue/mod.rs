//! Names, pins and documentation: what the compiler and the reference pages know of the blocks.

mod pin;

pub(crate) use pin::Member;
pub use pin::{Pin, PinKind, PinName, PinRow, PinType};
use takt_base::Elementary;

use crate::block::auto;

/// In the order of the first digit of their blocks' numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Library {
    Standard,
    Ul,
    Mik,
    Owen,
    Util,
}

impl Library {
    pub const ALL: [Self; 5] = [Self::Standard, Self::Ul, Self::Mik, Self::Owen, Self::Util];

    pub const fn name(self) -> &'static str {
        ["Standard", "UL", "Mik", "Owen", "Util"][self as usize]
    }

    /// The library with this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|library| library.name().eq_ignore_ascii_case(name))
    }

    /// Whether its blocks are visible without `USING`.
    pub const fn is_always_open(self) -> bool {
        matches!(self, Self::Standard | Self::Util)
    }

    /// The rules that hold for all its blocks, in Markdown. The first line says what the library is.
    pub const fn introduction(self) -> &'static str {
        match self {
            Self::Standard => include_str!("../standard/introduction.md"),
            Self::Ul => include_str!("../ul/introduction.md"),
            Self::Mik => include_str!("../mik/introduction.md"),
            Self::Owen => include_str!("../owen/introduction.md"),
            Self::Util => include_str!("../util/introduction.md"),
        }
    }

    pub fn blocks(self) -> &'static [Block] {
        match self {
            Self::Standard => crate::standard::BLOCKS,
            #[cfg(feature = "ul")]
            Self::Ul => crate::ul::BLOCKS,
            #[cfg(feature = "mik")]
            Self::Mik => crate::mik::BLOCKS,
            #[cfg(feature = "owen")]
            Self::Owen => crate::owen::BLOCKS,
            #[cfg(feature = "util")]
            Self::Util => crate::util::BLOCKS,
            #[cfg(not(all(feature = "ul", feature = "mik", feature = "owen", feature = "util")))]
            _ => &[],
        }
    }

    /// The block with this name or alias, in any letter case.
    pub fn find(self, name: &str) -> Option<&'static Block> {
        self.blocks().iter().find(|block| is_among(name, &[block.name]) || is_among(name, block.aliases))
    }

    const fn of(number: u16) -> Self {
        Self::ALL[number as usize >> 12]
    }
}

fn is_among(name: &str, names: &[&str]) -> bool {
    names.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// A block's declaration. The layout is the same for every type that its AUTO pins take.
#[derive(Debug)]
pub struct Block {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    /// For an AUTO block this is the first of sixteen: see [`Block::number_for`].
    pub number: u16,
    /// A multiple of `align`, and never 0.
    pub size: u32,
    pub align: u32,
    /// The address up to which memory must be set aside for the clock and the shared areas that this block uses.
    pub shared_end: u32,
    /// Whether one NaN gives another result than another does.
    pub reads_nan_bits: bool,
    /// The points that the block's manual leaves open, and what takt does there.
    pub decided: &'static [&'static str],
    pub hidden: &'static [Hidden],
    pub(crate) rows: &'static [Member],
    pub(crate) documentation: &'static str,
    pub(crate) auto: u16,
}

/// A part of a block's state that is not a pin. It starts as zeros.
#[derive(Clone, Copy, Debug)]
pub struct Hidden {
    pub name: &'static str,
    pub offset: u32,
    pub size: u32,
}

impl Block {
    pub fn all() -> impl Iterator<Item = &'static Self> {
        Library::ALL.into_iter().flat_map(Library::blocks)
    }

    /// The block with this number, and the type of its AUTO pins if it has any.
    pub fn from_number(number: u16) -> Option<(&'static Self, Option<Elementary>)> {
        crate::Kernel::find(number)?;
        let block = Library::of(number).blocks().iter().find(|block| block.number == number & !0xF)?;
        Some((block, block.is_auto().then(|| auto::TYPES[usize::from(number & 0xF)])))
    }

    pub const fn library(&self) -> Library {
        Library::of(self.number)
    }

    pub const fn is_auto(&self) -> bool {
        self.auto != 0
    }

    /// The types that the AUTO pins may take.
    pub fn auto_types(&self) -> impl Iterator<Item = Elementary> {
        auto::TYPES.into_iter().filter(|&ty| self.is_auto() && self.number_for(Some(ty)).is_some())
    }

    /// The number to step when the AUTO pins have this type, or `None` if they cannot have it.
    /// A block without AUTO pins has one number, whatever `auto` is.
    pub fn number_for(&self, auto: Option<Elementary>) -> Option<u16> {
        if !self.is_auto() {
            return Some(self.number);
        }
        let variant = auto::TYPES.iter().position(|&ty| Some(ty) == auto)? as u16;
        (self.auto >> variant & 1 != 0).then_some(self.number | variant)
    }

    /// The pins as a data sheet lists them, with a numbered run in one row.
    pub fn rows(&self) -> impl Iterator<Item = PinRow> + use<> {
        let library = self.library();
        self.rows.iter().flat_map(Member::rows).map(move |row| row.within(library))
    }

    /// Every pin in the order of declaration, with numbered runs spelled out.
    pub fn pins(&self) -> impl Iterator<Item = Pin> + use<> {
        self.rows().flat_map(PinRow::pins)
    }

    /// The pin with this name or alias, in any letter case.
    pub fn pin(&self, name: &str) -> Option<Pin> {
        self.pins().find(|pin| pin.name.matches(name) || is_among(name, pin.aliases))
    }

    /// Sets up a fresh instance in the first `size` bytes.
    pub fn write_initial(&self, instance: &mut [u8]) {
        instance[..self.size as usize].fill(0);
        for pin in self.pins() {
            let size = pin.ty.room() as usize;
            instance[pin.offset as usize..][..size].copy_from_slice(&pin.default.to_le_bytes()[..size]);
        }
    }

    /// The lines of the documentation, in Markdown. The first paragraph says what the block is for.
    pub fn documentation(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.documentation.lines().map(|line| line.strip_prefix(' ').unwrap_or(line))
    }

    /// The first line of the documentation.
    pub fn summary(&self) -> &'static str {
        self.documentation().next().unwrap_or_default()
    }
}

impl PartialEq for Block {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Eq for Block {}
