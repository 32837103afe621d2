//! Which register stands for which location. It is the map of OpenPLC v3.

use std::collections::HashMap;
use std::ops::Range;

use takt_base::{Area, Width};
use takt_symbols::{Kind, Symbols};

use crate::Build;
use crate::program::Place;

/// The four tables. The server keeps them in one row of cells, in this order, so that the outputs come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Table {
    Coil,
    Holding,
    Discrete,
    Input,
}

/// The cells of the coils and of the holding registers of `%QW`.
pub(super) const OUTPUT_CELLS: Range<usize> = 0..Table::Holding.first_cell() + LOCATIONS_OF_A_KIND as usize;
pub(super) const ALL_CELLS: usize = Table::Input.first_cell() + LOCATIONS_OF_A_KIND as usize;

const TABLE_SIZE: usize = 8192;
const LOCATIONS_OF_A_KIND: u32 = 1024;

impl Table {
    pub fn holds_bits(self) -> bool {
        matches!(self, Self::Coil | Self::Discrete)
    }

    pub fn is_writable(self) -> bool {
        matches!(self, Self::Coil | Self::Holding)
    }

    /// The specification's limits for one request.
    pub fn most_read(self) -> usize {
        if self.holds_bits() { 2000 } else { 125 }
    }

    pub fn most_written(self) -> usize {
        if self.holds_bits() { 1968 } else { 123 }
    }

    /// The bytes that so many values take in a frame.
    pub fn bytes_for(self, count: usize) -> usize {
        if self.holds_bits() { count.div_ceil(8) } else { 2 * count }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Coil => "coil",
            Self::Holding => "holding register",
            Self::Discrete => "discrete input",
            Self::Input => "input register",
        }
    }

    const fn first_cell(self) -> usize {
        self as usize * TABLE_SIZE
    }

    /// The cells of these addresses, if the server's table has them all.
    pub(super) fn cells(self, address: u16, count: usize) -> Option<Range<usize>> {
        let first = self.first_cell() + usize::from(address);
        (first + count <= ALL_CELLS.min(self.first_cell() + TABLE_SIZE)).then_some(first..first + count)
    }
}

/// A bit or a register, and the bytes of the program's memory that it stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell {
    pub(super) index: usize,
    address: usize,
    is_bit: bool,
}

impl Cell {
    pub(super) fn load(self, memory: &[u8]) -> u16 {
        match self.is_bit {
            true => (memory[self.address] != 0).into(),
            false => u16::from_le_bytes([memory[self.address], memory[self.address + 1]]),
        }
    }

    pub(super) fn store(self, memory: &mut [u8], value: u16) {
        match self.is_bit {
            true => memory[self.address] = (value != 0).into(),
            false => memory[self.address..][..2].copy_from_slice(&value.to_le_bytes()),
        }
    }
}

/// The table of a location, and its addresses there.
fn registers_of(place: &Place) -> Option<(Table, Range<usize>)> {
    let (table, first, count) = match (place.area, place.width, &place.path[..]) {
        (_, _, &[number, ..]) if number >= LOCATIONS_OF_A_KIND => return None,
        (Area::Output, Width::Bit, &[byte, bit @ 0..8]) => (Table::Coil, 8 * byte + bit, 1),
        (Area::Input, Width::Bit, &[byte, bit @ 0..8]) => (Table::Discrete, 8 * byte + bit, 1),
        (Area::Input, Width::Word, &[number]) => (Table::Input, number, 1),
        (Area::Output, Width::Word, &[number]) => (Table::Holding, number, 1),
        (Area::Memory, Width::Word, &[number]) => (Table::Holding, 1024 + number, 1),
        (Area::Memory, Width::Double, &[number]) => (Table::Holding, 2048 + 2 * number, 2),
        (Area::Memory, Width::Long, &[number]) => (Table::Holding, 4096 + 4 * number, 4),
        _ => return None,
    };
    Some((table, first as usize..first as usize + count))
}

/// A build's cells, in order.
pub(crate) fn cells_of(build: &Build) -> Vec<Cell> {
    let mut cells = Vec::new();
    for (place, address) in &build.locations {
        let Some((table, registers)) = registers_of(place) else { continue };
        // The high word comes first in the table, and last in memory.
        cells.extend(registers.rev().zip((*address..).step_by(2)).map(|(register, address)| Cell {
            index: table.first_cell() + register,
            address,
            is_bit: table.holds_bits(),
        }));
    }
    cells.sort_by_key(|cell| cell.index);
    cells
}

/// A table of a program's located variables, by register. Those that have no register come last.
pub fn describe_map(symbols: &Symbols) -> String {
    let names = names_by_address(symbols);
    let mut rows = Vec::new();
    for location in &symbols.locations {
        let place = Place { area: location.area, width: location.width, path: location.path.clone() };
        let (order, table, registers) = match registers_of(&place) {
            Some((table, Range { start, end })) => {
                let last = if end - start > 1 { format!("..{}", end - 1) } else { String::new() };
                (table.first_cell() + start, table.name(), format!("{start}{last}"))
            }
            None => (usize::MAX, "none", String::new()),
        };
        let variables = names.get(&location.address).map(|names| names.join(", ")).unwrap_or_default();
        let ty = symbols.ty(location.ty).name.clone();
        rows.push((order, [table.into(), registers, place.to_string(), ty, variables]));
    }
    rows.sort_by_key(|(order, _)| *order);
    rows.insert(0, (0, ["table", "address", "location", "type", "variable"].map(String::from)));
    let [a, b, c, d] = [0, 1, 2, 3].map(|column| rows.iter().map(|(_, row)| row[column].len()).max().unwrap_or(0));
    let line = |(_, [table, registers, place, ty, variables]): &(usize, [String; 5])| {
        format!("{table:a$}  {registers:b$}  {place:c$}  {ty:d$}  {variables}").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

/// The single values that the program names, in blocks too, by their addresses.
fn names_by_address(symbols: &Symbols) -> HashMap<u32, Vec<String>> {
    let mut names: HashMap<u32, Vec<String>> = HashMap::new();
    for (variable, _) in symbols.declared() {
        let is_block = matches!(symbols.kind(&variable), Kind::Block { library: None, .. });
        let parts = if is_block { symbols.leaves(&variable).unwrap_or_default() } else { vec![variable] };
        parts.into_iter().for_each(|part| names.entry(part.address).or_default().push(part.name));
    }
    names
}
