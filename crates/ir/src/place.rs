use crate::{Buffer, Expr, SiteId, Type};

/// How a value lies in memory. Narrow cells extend to 32 bits when loaded and drop the high bits when stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Cell {
    /// A byte known to hold 0 or 1. Where a pointer could have left anything else, load `U8` and compare with 0.
    Bool,
    I8,
    U8,
    I16,
    U16,
    I32,
    I64,
    F32,
    F64,
}

impl Cell {
    pub const fn size(self) -> u32 {
        match self {
            Self::Bool | Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::F32 => 4,
            Self::I64 | Self::F64 => 8,
        }
    }

    pub const fn ty(self) -> Type {
        match self {
            Self::Bool => Type::Bool,
            Self::I8 | Self::U8 | Self::I16 | Self::U16 | Self::I32 => Type::I32,
            Self::I64 => Type::I64,
            Self::F32 => Type::F32,
            Self::F64 => Type::F64,
        }
    }

    /// The values that a cell of fewer than 32 bits can hold.
    pub const fn narrow_bounds(self) -> Option<(i32, i32)> {
        match self {
            Self::I8 => Some((i8::MIN as i32, i8::MAX as i32)),
            Self::U8 => Some((0, u8::MAX as i32)),
            Self::I16 => Some((i16::MIN as i32, i16::MAX as i32)),
            Self::U16 => Some((0, u16::MAX as i32)),
            _ => None,
        }
    }

    /// The values that loading this cell as an `I32` can give.
    pub fn bounds(self) -> (i32, i32) {
        self.narrow_bounds().unwrap_or((i32::MIN, i32::MAX))
    }
}

/// An address: `base + offset + sum((index - low) * stride)`, evaluated in that order. Whoever uses it gives the size.
///
/// Unless the base is a pointer, the address is aligned for its use and inside its base for every index in bounds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub base: Base,
    pub offset: u32,
    pub indices: Vec<Index>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Base {
    /// Address 0.
    Static,
    /// The block instance that this function was called on.
    Instance,
    Buffer(Buffer),
    /// A pointer, reference or in-out. After the indices are checked, the use faults with `BadPointer` if the pointer
    /// is below `FIRST_ADDRESS`, or if the bytes used, with nothing wrapping, end beyond the program's reach. Loads,
    /// stores and copies may be unaligned; a call on a misaligned instance faults too.
    Pointer {
        address: Box<Expr>,
        site: SiteId,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Index {
    /// An `I32`.
    pub value: Expr,
    pub low: i32,
    /// At least 1, and `low + count - 1` fits in an `i32`.
    pub count: u32,
    pub stride: u32,
    /// Where to report a value outside `low..low + count`; `None` once it is known to be inside.
    pub check: Option<SiteId>,
}

impl Index {
    pub fn high(&self) -> i32 {
        self.low.wrapping_add_unsigned(self.count - 1)
    }
}

impl Place {
    pub fn new(base: Base, offset: u32) -> Self {
        Self { base, offset, indices: Vec::new() }
    }

    /// The place `bytes` further on, such as a member.
    pub fn plus(mut self, bytes: u32) -> Self {
        self.offset += bytes;
        self
    }

    pub fn is_pointer(&self) -> bool {
        matches!(self.base, Base::Pointer { .. })
    }

    /// Whether the address is a constant distance from a base that needs no check.
    pub fn is_fixed(&self) -> bool {
        self.indices.is_empty() && !self.is_pointer()
    }

    /// The distance from the lowest address that the indices can give to the highest.
    pub fn span(&self) -> u64 {
        self.indices.iter().map(|index| u64::from(index.count - 1) * u64::from(index.stride)).sum()
    }

    pub fn can_fault(&self) -> bool {
        self.is_pointer() || self.indices.iter().any(|index| index.check.is_some() || index.value.can_fault())
    }
}
