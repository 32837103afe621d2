//! Instructions to and from bytes.

use crate::{ESCAPE, Kind, Op, Shape, Slot};

/// Writes an instruction but for its list. Each operand is given as the number whose low bytes it consists of.
pub fn encode(op: Op, operands: &[i64], out: &mut impl Extend<u8>) {
    debug_assert_eq!(op.kinds().count(), operands.len(), "the operands of {}", op.name());
    out.extend(op.is_long().then_some(ESCAPE));
    out.extend([op.number()]);
    for (kind, operand) in op.kinds().zip(operands) {
        out.extend(operand.to_le_bytes().into_iter().take(kind.size()));
    }
}

/// One instruction, where it lies in the code.
#[derive(Clone, Copy, Debug)]
pub struct Decoded<'a> {
    pub op: Op,
    pub start: u32,
    pub end: u32,
    /// What follows the opcode.
    bytes: &'a [u8],
}

impl<'a> Decoded<'a> {
    /// `None` if the opcode is unknown or the code ends too soon.
    pub fn at(code: &'a [u8], start: u32) -> Option<Self> {
        let rest = code.get(start as usize..)?;
        let op = Op::read(rest)?;
        let opcode_size = 1 + usize::from(op.is_long());
        let mut size = opcode_size;
        for kind in op.kinds() {
            size += kind.size();
            size += kind.item_size() * usize::from(*rest.get(size - 1)?);
        }
        Some(Self { op, start, end: start + size as u32, bytes: rest.get(opcode_size..size)? })
    }

    pub fn operands(&self) -> impl Iterator<Item = Operand<'a>> + use<'a> {
        let mut rest = self.bytes;
        self.op.kinds().map_while(move |kind| {
            let bytes;
            (bytes, rest) = rest.split_at_checked(kind.size())?;
            Some(Operand { kind, bytes, list: if kind.item_size() == 0 { &[] } else { rest } })
        })
    }
}

/// The instructions of some code in order, as far as they can be decoded.
#[derive(Clone, Debug)]
pub struct Instructions<'a> {
    code: &'a [u8],
    next: u32,
}

impl<'a> Instructions<'a> {
    pub fn new(code: &'a [u8], start: u32) -> Self {
        Self { code, next: start }
    }
}

impl<'a> Iterator for Instructions<'a> {
    type Item = Decoded<'a>;

    fn next(&mut self) -> Option<Self::Item> {
        Decoded::at(self.code, self.next).inspect(|decoded| self.next = decoded.end)
    }
}

/// An operand as it is stored.
#[derive(Clone, Copy, Debug)]
pub struct Operand<'a> {
    pub kind: Kind,
    bytes: &'a [u8],
    list: &'a [u8],
}

fn little_endian(bytes: &[u8]) -> u32 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u32::from(byte))
}

impl<'a> Operand<'a> {
    /// The first four bytes at most.
    pub fn unsigned(&self) -> u32 {
        little_endian(self.bytes)
    }

    pub fn signed(&self) -> i32 {
        let spare = 32u32.saturating_sub(8 * self.bytes.len() as u32);
        (self.unsigned().wrapping_shl(spare) as i32).wrapping_shr(spare)
    }

    /// The slot that the operand starts with.
    pub fn slot(&self) -> Slot {
        Slot(self.unsigned() as u16)
    }

    /// The shape that the operand ends with.
    pub fn shape(&self) -> Shape {
        Shape::from_bytes(self.bytes.last_chunk().copied().unwrap_or_default())
    }

    /// The size or count that the operand ends with.
    pub fn count(&self) -> u32 {
        self.bytes.last().map_or(0, |&count| count.into())
    }

    pub fn items(&self) -> impl Iterator<Item = u16> + use<'a> {
        self.list.chunks(self.kind.item_size().max(1)).map(|item| little_endian(item) as u16)
    }
}
