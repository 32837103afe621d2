//! What an engine knows of a block, and the dispatch by number.

use takt_base::FIRST_ADDRESS;

use crate::block::{Scan, Step};

/// One entry of a library's table, which is indexed by the middle digits of a block's number.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub step: Step,
    #[cfg(feature = "catalogue")]
    pub direct: DirectStep,
    pub size: u16,
    pub shared_end: u16,
    /// A bit for each type variant that exists.
    pub variants: u16,
    pub align: u8,
}

impl Entry {
    pub const VACANT: Self = Self {
        step: |_, _| {},
        #[cfg(feature = "catalogue")]
        direct: {
            extern "C" fn nothing(_: &mut Memory, _: u32, _: u32) {}
            nothing
        },
        size: 0,
        shared_end: 0,
        variants: 0,
        align: 1,
    };
}

/// A program's memory, as generated code passes it.
#[repr(transparent)]
pub struct Memory<'a>(pub &'a mut [u8]);

/// [`Kernel::step`] for one block, given the memory, the instance's address and the type variant.
pub type DirectStep = extern "C" fn(&mut Memory, u32, u32);

#[inline(always)]
pub(crate) fn enter(step: impl FnOnce(&mut [u8], &mut Scan), memory: &mut [u8], instance: u32, variant: u8) {
    if let Some((below, instance)) = memory.split_at_mut_checked(instance as usize)
        && let Some(mut scan) = Scan::new(below, variant)
    {
        step(instance, &mut scan);
    }
}

/// A block in one type variant, ready to run. It holds no names, so it is all that firmware links.
#[derive(Clone, Copy)]
pub struct Kernel {
    entry: &'static Entry,
    variant: u8,
}

impl Kernel {
    /// `None` if no block has this number, or if this build leaves it out.
    #[inline]
    pub fn find(number: u16) -> Option<Self> {
        let table: &[Entry] = match number >> 12 {
            0 => &crate::standard::ENTRIES,
            #[cfg(feature = "ul")]
            1 => &crate::ul::ENTRIES,
            #[cfg(feature = "mik")]
            2 => &crate::mik::ENTRIES,
            #[cfg(feature = "owen")]
            3 => &crate::owen::ENTRIES,
            #[cfg(feature = "util")]
            4 => &crate::util::ENTRIES,
            _ => return None,
        };
        let (entry, variant) = (table.get(index_of(number))?, number as u8 & 0xF);
        (entry.variants >> variant & 1 != 0).then_some(Self { entry, variant })
    }

    /// The bytes of one instance: a multiple of the alignment, and never 0.
    pub fn size(self) -> u32 {
        self.entry.size.into()
    }

    pub fn align(self) -> u32 {
        self.entry.align.into()
    }

    /// The address up to which memory must be set aside for the clock and the shared areas that this block uses.
    pub fn shared_end(self) -> u32 {
        FIRST_ADDRESS.max(self.entry.shared_end.into())
    }

    /// Calls the instance at this address of `memory`, which must itself be aligned to 8 bytes.
    /// An instance that is misaligned, or that does not lie between the clock and the end, does nothing.
    #[inline]
    pub fn step(self, memory: &mut [u8], instance: u32) {
        enter(self.entry.step, memory, instance, self.variant);
    }

    /// The function that generated code calls, with no dispatch, and the type variant to pass it.
    #[cfg(feature = "catalogue")]
    pub fn direct(self) -> (DirectStep, u32) {
        (self.entry.direct, self.variant.into())
    }
}

/// [`Kernel::step`] by number. An unknown number does nothing.
#[inline]
pub fn step(number: u16, memory: &mut [u8], instance: u32) {
    if let Some(kernel) = Kernel::find(number) {
        kernel.step(memory, instance);
    }
}

pub(crate) const fn index_of(number: u16) -> usize {
    (number >> 4 & 0xFF) as usize
}

pub(crate) const fn table_length(blocks: &[(u16, Entry)]) -> usize {
    let (mut length, mut at) = (0, 0);
    while at < blocks.len() {
        if index_of(blocks[at].0) >= length {
            length = index_of(blocks[at].0) + 1;
        }
        at += 1;
    }
    length
}

/// Puts each block at its index, and refuses to compile a number that is out of place or taken.
pub(crate) const fn table<const N: usize>(library: u16, blocks: &[(u16, Entry)]) -> [Entry; N] {
    let (mut table, mut at) = ([Entry::VACANT; N], 0);
    while at < blocks.len() {
        let (number, entry) = blocks[at];
        assert!(number & 0xF00F == library, "a block's number is its library's digit, two digits of its own, and 0");
        assert!(table[index_of(number)].variants == 0, "two blocks have one number");
        table[index_of(number)] = entry;
        at += 1;
    }
    table
}
