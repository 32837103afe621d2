//! The tables that even a stripped image has: locations and retained ranges.

use takt_base::{Area, FIRST_ADDRESS, Width};

use super::reader::Reader;

/// One entry of the process image, such as `%QX1.2`. It lies within the program's data.
#[derive(Clone, Copy, Debug)]
pub struct Location<'a> {
    pub area: Area,
    pub width: Width,
    pub address: u32,
    path: &'a [u8],
}

impl<'a> Location<'a> {
    /// The numbers between the dots.
    pub fn path(&self) -> impl Iterator<Item = u32> + Clone + use<'a> {
        let mut path = Reader(self.path);
        core::iter::from_fn(move || path.number())
    }

    pub(crate) fn read(table: &mut Reader<'a>) -> Option<Self> {
        let [head] = table.array()?;
        let (area, width) = (*Area::ALL.get(usize::from(head >> 4))?, *Width::ALL.get(usize::from(head & 0xF))?);
        let (address, path_size) = (table.number()?, table.number()?);
        Some(Self { area, width, address, path: table.bytes(path_size)? })
    }
}

/// A variable that outlives a loss of power. It lies within the program's data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Retained {
    /// A hash of its full name and its type: where two images have the same key, the bytes can be carried over.
    pub key: u64,
    pub address: u32,
    pub size: u32,
}

impl Retained {
    pub(crate) fn read(table: &mut Reader) -> Option<Self> {
        Some(Self { key: u64::from_le_bytes(table.array()?), address: table.number()?, size: table.number()? })
    }
}

/// Checks that both tables can be read to their ends, and that every entry is among the variables.
pub(crate) fn check(locations: &[u8], retained: &[u8], reach: u32) -> Option<()> {
    let inside = |address: u32, size| (address >= FIRST_ADDRESS && address.checked_add(size)? <= reach).then_some(());
    let (mut locations, mut retained) = (Reader(locations), Reader(retained));
    while !locations.is_empty() {
        let location = Location::read(&mut locations)?;
        inside(location.address, location.width.size())?;
    }
    while !retained.is_empty() {
        let range = Retained::read(&mut retained)?;
        inside(range.address, range.size)?;
    }
    Some(())
}
