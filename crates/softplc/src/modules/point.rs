//! One value of a module: where it lies there, which location it is here, and how its bits are ordered.

use std::ops::Range;

use takt_base::{Area, Width};

use crate::modbus::Table;
use crate::program::Place;

#[derive(Clone, Debug)]
pub(super) struct Point {
    pub place: Place,
    pub table: Table,
    pub address: usize,
    /// For a BOOL that is one bit of a register.
    pub bit: Option<u8>,
    pub swap_words: bool,
    pub swap_bytes: bool,
}

impl Point {
    /// Its bits or registers.
    pub fn addresses(&self) -> Range<usize> {
        self.address..self.address + (self.place.width.size() as usize).div_ceil(2)
    }

    /// The location's value, from its own registers.
    pub fn decode(&self, registers: &[u16]) -> u64 {
        let join = |value: u64, &register: &u16| value << 16 | u64::from(self.ordered(register));
        let value = if self.swap_words { registers.iter().rfold(0, join) } else { registers.iter().fold(0, join) };
        self.bit.map_or(value, |bit| value >> bit & 1)
    }

    /// Puts the location's value in its own registers, which start as zeros.
    pub fn encode(&self, value: u64, registers: &mut [u16]) {
        let (value, last) = (self.bit.map_or(value, |bit| u64::from(value != 0) << bit), registers.len() - 1);
        for (index, register) in registers.iter_mut().enumerate() {
            *register |= self.ordered((value >> (16 * if self.swap_words { index } else { last - index })) as u16);
        }
    }

    fn ordered(&self, register: u16) -> u16 {
        if self.swap_bytes { register.swap_bytes() } else { register }
    }

    /// The point that follows this one, both in the module and in the process image.
    pub fn next(&self) -> Option<Self> {
        let mut next = self.clone();
        match (self.place.width, &mut next.place.path[..]) {
            (Width::Bit, [.., byte, bit @ 7]) => (*byte, *bit) = (byte.checked_add(1)?, 0),
            (_, [.., last]) => *last = last.checked_add(1)?,
            (_, []) => return None,
        }
        next.bit = self.bit.map(|bit| (bit + 1) % 16);
        if matches!(next.bit, None | Some(0)) {
            next.address = self.addresses().end;
        }
        Some(next)
    }
}

/// Some neighbouring points, which one request serves.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Batch {
    pub table: Table,
    pub addresses: Range<usize>,
    pub points: Range<usize>,
}

impl Batch {
    /// The requests for points that are in order. None spans a gap, which a module may refuse, or splits a value.
    pub fn plan(points: &[Point], most: impl Fn(Table) -> usize) -> Vec<Self> {
        let mut batches: Vec<Self> = Vec::new();
        for (index, point) in points.iter().enumerate() {
            let Range { start, end } = point.addresses();
            match batches.last_mut().filter(|last| last.table == point.table && start <= last.addresses.end) {
                Some(last) if end <= last.addresses.end.max(last.addresses.start + most(last.table)) => {
                    (last.addresses.end, last.points.end) = (last.addresses.end.max(end), index + 1);
                }
                _ => batches.push(Self { table: point.table, addresses: start..end, points: index..index + 1 }),
            }
        }
        batches
    }

    /// Where a point's registers lie among the batch's.
    pub fn share_of(&self, point: &Point) -> Range<usize> {
        point.address - self.addresses.start..point.addresses().end - self.addresses.start
    }
}

/// Reads a location such as `%IX0.3`.
pub(super) fn parse_place(text: &str) -> Option<Place> {
    let mut letters = text.strip_prefix('%')?.chars();
    let area = Area::from_letter(letters.next()?)?;
    let rest = letters.as_str();
    let (width, numbers) = match letters.next().and_then(Width::from_letter) {
        Some(width) => (width, letters.as_str()),
        None => (Width::Bit, rest),
    };
    let path = numbers.split('.').map(|number| number.parse().ok()).collect::<Option<_>>()?;
    Some(Place { area, width, path })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn point(place: &str, address: usize) -> Point {
        let place = parse_place(place).unwrap();
        Point { place, table: Table::Holding, address, bit: None, swap_words: false, swap_bytes: false }
    }

    #[test]
    fn all_four_orders_go_both_ways() {
        let orders = [[0x0A0B, 0x0C0D], [0x0C0D, 0x0A0B], [0x0B0A, 0x0D0C], [0x0D0C, 0x0B0A]];
        for (index, registers) in orders.into_iter().enumerate() {
            let point = Point { swap_words: index & 1 != 0, swap_bytes: index & 2 != 0, ..point("%ID0", 0) };
            let mut encoded = [0; 2];
            point.encode(0x0A0B_0C0D, &mut encoded);
            assert_eq!((encoded, point.decode(&registers)), (registers, 0x0A0B_0C0D));
        }
    }

    #[test]
    fn bits_count_on_into_the_next_byte_and_the_next_register() {
        let next = Point { bit: Some(15), ..point("%IX0.7", 4) }.next().unwrap();
        assert_eq!((next.place.to_string(), next.address, next.bit), ("%IX1.0".into(), 5, Some(0)));
    }

    #[test]
    fn requests_end_at_gaps_and_limits_but_never_inside_a_value() {
        let points = [point("%IW0", 0), point("%ID0", 1), point("%IL0", 3), point("%IW1", 8)];
        let spans = |most| Batch::plan(&points, |_| most).into_iter().map(|batch| batch.addresses).collect::<Vec<_>>();
        assert_eq!(spans(125), [0..7, 8..9]);
        assert_eq!(spans(5), [0..3, 3..7, 8..9]);
        assert_eq!(spans(1), [0..1, 1..3, 3..7, 8..9]);
    }
}
