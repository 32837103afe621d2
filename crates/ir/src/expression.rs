use takt_base::{Comparison, FaultKind, math};

use crate::{Cell, Local, Place, SiteId};

/// The type of a value. Integers have no sign; the operations do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Type {
    Bool,
    I32,
    I64,
    F32,
    F64,
}

impl Type {
    pub const fn is_real(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }

    /// The cell that holds a whole value of this type.
    pub const fn cell(self) -> Cell {
        match self {
            Self::Bool => Cell::Bool,
            Self::I32 => Cell::I32,
            Self::I64 => Cell::I64,
            Self::F32 => Cell::F32,
            Self::F64 => Cell::F64,
        }
    }
}

/// A constant, as its bits; those beyond the type's width are zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value {
    pub ty: Type,
    pub bits: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    /// Wraps for integers; flips the sign bit of a real.
    Negate,
    /// Of a `Bool`, or of every bit of an integer.
    Not,
    /// Of a signed integer, wrapping; clears the sign bit of a real.
    Abs,
    /// What an `I32` would be after a store to this narrow cell and a load.
    Wrap(Cell),
    /// Between `I32` and `I64` (extending as `signed` says), from `Bool` to either, from either to a real, between
    /// reals, and from a real to `I32` or `I64`: cut towards zero, saturating as `signed` says, NaN to 0.
    Convert {
        to: Type,
        signed: bool,
    },
    /// A real to the nearest whole real, ties to even.
    Round,
    /// A real, with any NaN replaced by the canonical one.
    Canonical,
    Math(math::Function),
}

/// Both operands have one type, except that the count of a shift or rotation is always an `I32`.
/// `signed` is true for reals and false for `Bool`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    /// Integers truncate, and the least value over -1 wraps. `check` is where to report a zero divisor: `None` for
    /// reals, and for an integer known not to be zero.
    Divide {
        signed: bool,
        check: Option<SiteId>,
    },
    /// Of integers, with the sign of the dividend; 0 for a zero divisor.
    Remainder {
        signed: bool,
    },
    /// These three take `Bool` or integers.
    And,
    Or,
    Xor,
    /// The count is unsigned. From the width on, the result is 0, or all sign bits for a signed shift to the right.
    ShiftLeft,
    ShiftRight {
        signed: bool,
    },
    /// The count is taken modulo the width.
    RotateLeft,
    RotateRight,
    /// `if right < left { right } else { left }`, so with a NaN it gives the left operand.
    Min {
        signed: bool,
    },
    /// `if right > left { right } else { left }`.
    Max {
        signed: bool,
    },
    /// Of reals.
    Power,
    Atan2,
    /// Gives a `Bool`. With a NaN only `NotEqual` holds.
    Compare {
        how: Comparison,
        signed: bool,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Const(Value),
    Local(Local),
    Load(Cell, Box<Place>),
    /// An `I32`. A pointer base is checked as for one byte. The address of a buffer may only be an argument of a
    /// routine, written in that call itself.
    Address(Box<Place>),
    Unary(Unary, Box<Expr>),
    Binary(Binary, Box<[Expr; 2]>),
    /// A condition, the value if it holds, and the value if not.
    Select(Box<[Expr; 3]>),
    /// An `I32` or `I64` that faults unless `value - low <= high - low`, both taken as unsigned. The bounds have the
    /// value's type, sign-extended.
    Checked {
        value: Box<Expr>,
        low: i64,
        high: i64,
        kind: FaultKind,
        site: SiteId,
    },
}

impl Expr {
    pub fn bool(value: bool) -> Self {
        Self::Const(Value::bool(value))
    }

    pub fn i32(value: i32) -> Self {
        Self::Const(Value::i32(value))
    }

    pub fn i64(value: i64) -> Self {
        Self::Const(Value::i64(value))
    }

    pub fn load(cell: Cell, place: Place) -> Self {
        Self::Load(cell, Box::new(place))
    }

    pub fn unary(self, op: Unary) -> Self {
        Self::Unary(op, Box::new(self))
    }

    pub fn binary(self, op: Binary, right: Self) -> Self {
        Self::Binary(op, Box::new([self, right]))
    }

    pub fn compare(self, how: Comparison, signed: bool, right: Self) -> Self {
        self.binary(Binary::Compare { how, signed }, right)
    }

    pub fn select(self, if_true: Self, if_false: Self) -> Self {
        Self::Select(Box::new([self, if_true, if_false]))
    }

    pub fn constant(&self) -> Option<Value> {
        match self {
            Self::Const(value) => Some(*value),
            _ => None,
        }
    }

    pub fn ty(&self) -> Type {
        match self {
            Self::Const(value) => value.ty,
            Self::Local(local) => local.ty,
            Self::Load(cell, _) => cell.ty(),
            Self::Address(_) => Type::I32,
            Self::Unary(Unary::Convert { to, .. }, _) => *to,
            Self::Unary(_, value) | Self::Checked { value, .. } => value.ty(),
            Self::Binary(Binary::Compare { .. }, _) => Type::Bool,
            // Long chains lean left, so the right operand answers sooner where it has the same type.
            Self::Binary(op, operands) => operands[usize::from(!op.is_shift())].ty(),
            Self::Select(operands) => operands[1].ty(),
        }
    }

    pub fn can_fault(&self) -> bool {
        match self {
            Self::Const(_) | Self::Local(_) => false,
            Self::Checked { .. } | Self::Binary(Binary::Divide { check: Some(_), .. }, _) => true,
            Self::Load(_, place) | Self::Address(place) => place.can_fault(),
            Self::Unary(_, operand) => operand.can_fault(),
            Self::Binary(_, operands) => operands.iter().any(Self::can_fault),
            Self::Select(operands) => operands.iter().any(Self::can_fault),
        }
    }
}

impl From<Local> for Expr {
    fn from(local: Local) -> Self {
        Self::Local(local)
    }
}

impl From<Value> for Expr {
    fn from(value: Value) -> Self {
        Self::Const(value)
    }
}

impl Binary {
    /// Whether the right operand is a count of bits.
    pub fn is_shift(self) -> bool {
        matches!(self, Self::ShiftLeft | Self::ShiftRight { .. } | Self::RotateLeft | Self::RotateRight)
    }
}
