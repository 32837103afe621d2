//! Types, their names, and the one rule for their sizes.

use takt_base::{Elementary, Stopwatch};
use takt_diagnostics::Span;

use super::{EnumerationId, Project, RecordId, TypeId, Variable};

/// The length of a STRING or WSTRING that is declared without one.
pub const DEFAULT_STRING_CAPACITY: u32 = 80;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Elementary(Elementary),
    Subrange {
        base: Elementary,
        low: i128,
        high: i128,
    },
    Enumeration(EnumerationId),
    /// Room for `capacity` characters and a zero: bytes, or UTF-16 units if `wide`.
    Text {
        wide: bool,
        capacity: u32,
    },
    /// A 32-bit address. The target may be the record that holds the pointer.
    Pointer {
        target: TypeId,
        kind: PointerKind,
    },
    /// A `TIMER`, laid out as [`Stopwatch`].
    Stopwatch,
    /// Inclusive bounds for each dimension, none empty; the last varies fastest.
    Array {
        bounds: Vec<(i32, i32)>,
        element: TypeId,
    },
    /// `ARRAY[*]`. It is only ever the target of an in-out; a [`Place`](super::Place) has the argument's real type.
    OpenArray {
        dimensions: u32,
        element: TypeId,
    },
    Record(RecordId),
    /// What a call of a function with no result gives.
    Nothing,
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PointerKind {
    /// `POINTER TO`: it may hold any address.
    Raw,
    /// `REF_TO`: null, or the address of a variable of the target's type.
    Reference,
    /// A `VAR_IN_OUT`: as a reference, and every call of the unit's main body binds it.
    InOut,
}

impl TypeId {
    pub const BOOL: Self = Self::of(Elementary::Bool);
    pub const DINT: Self = Self::of(Elementary::Dint);
    pub const UDINT: Self = Self::of(Elementary::Udint);
    pub const TIME: Self = Self::of(Elementary::Time);
    pub const STOPWATCH: Self = Self(Elementary::ALL.len() as u32);
    pub const NOTHING: Self = Self(Self::STOPWATCH.0 + 1);
    pub const ERROR: Self = Self(Self::STOPWATCH.0 + 2);

    pub const fn of(elementary: Elementary) -> Self {
        Self(elementary as u32)
    }

    /// The elementary type that this is, exactly. See also [`Project::scalar`].
    pub fn elementary(self) -> Option<Elementary> {
        Elementary::ALL.get(self.index()).copied()
    }
}

#[derive(Clone, Debug)]
pub struct Enumeration {
    pub name: String,
    pub span: Span,
    pub base: Elementary,
    /// At least one.
    pub values: Vec<(String, i64)>,
}

/// A structure, or the state of a block or program.
#[derive(Clone, Debug)]
pub struct Record {
    /// With its namespace, and its AUTO type in angle brackets.
    pub name: String,
    pub span: Span,
    pub kind: RecordKind,
    /// The type that its AUTO pins have.
    pub auto: Option<TypeId>,
    /// In declared order, each with its offset. Those of a library block are its pins.
    pub members: Vec<Variable>,
    pub extent: Extent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordKind {
    /// A STRUCT, or the outputs of a function placed in a diagram.
    Structure,
    Block,
    Program,
    /// The library block with this number. The library gives the default of its bytes.
    Library(u16),
}

/// A size in bytes, which is a multiple of the alignment: 1, 2, 4 or 8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    pub size: u32,
    pub align: u32,
}

impl Extent {
    pub const EMPTY: Self = Self { size: 0, align: 1 };
}

impl Project {
    /// The room that a value of this type takes: natural alignment, members in declared order. The checker refuses
    /// any type of more than a gibibyte, so the size is exact.
    pub fn extent(&self, ty: TypeId) -> Extent {
        match &self[ty] {
            &Type::Text { wide, capacity } => {
                let unit = if wide { 2 } else { 1 };
                Extent { size: (capacity + 1) * unit, align: unit }
            }
            Type::Stopwatch => Extent { size: size_of::<Stopwatch>() as u32, align: 8 },
            Type::Array { bounds, element } => {
                let element = self.extent(*element);
                Extent { size: element.size.saturating_mul(element_count(bounds)), ..element }
            }
            Type::Record(record) => self[*record].extent,
            _ => self.scalar(ty).map_or(Extent::EMPTY, |scalar| Extent { size: scalar.size(), align: scalar.size() }),
        }
    }

    /// How a value of this type is stored, if it fits in a register. A pointer is a UDINT.
    pub fn scalar(&self, ty: TypeId) -> Option<Elementary> {
        match self[ty] {
            Type::Elementary(base) | Type::Subrange { base, .. } => Some(base),
            Type::Enumeration(enumeration) => Some(self[enumeration].base),
            Type::Pointer { .. } => Some(Elementary::Udint),
            _ => None,
        }
    }

    pub fn record_of(&self, ty: TypeId) -> Option<&Record> {
        match self[ty] {
            Type::Record(record) => Some(&self[record]),
            _ => None,
        }
    }

    /// The type as a declaration would spell it.
    pub fn type_name(&self, ty: TypeId) -> String {
        match &self[ty] {
            Type::Elementary(elementary) => elementary.name().into(),
            Type::Subrange { base, low, high } => format!("{}({low}..{high})", base.name()),
            Type::Enumeration(enumeration) => self[*enumeration].name.clone(),
            &Type::Text { wide, capacity } => {
                let name = if wide { "WSTRING" } else { "STRING" };
                if capacity == DEFAULT_STRING_CAPACITY { name.into() } else { format!("{name}[{capacity}]") }
            }
            Type::Pointer { target, kind: PointerKind::Raw } => format!("POINTER TO {}", self.type_name(*target)),
            Type::Pointer { target, kind: PointerKind::Reference } => format!("REF_TO {}", self.type_name(*target)),
            Type::Pointer { target, kind: PointerKind::InOut } => self.type_name(*target),
            Type::Stopwatch => "TIMER".into(),
            Type::Array { bounds, element } => {
                let bounds: Vec<_> = bounds.iter().map(|(low, high)| format!("{low}..{high}")).collect();
                format!("ARRAY[{}] OF {}", bounds.join(", "), self.type_name(*element))
            }
            Type::OpenArray { dimensions, element } => {
                format!("ARRAY[{}] OF {}", vec!["*"; *dimensions as usize].join(", "), self.type_name(*element))
            }
            Type::Record(record) => self[*record].name.clone(),
            Type::Nothing => "no value".into(),
            Type::Error => "?".into(),
        }
    }
}

/// How many elements an array with these bounds has, or `u32::MAX` if it is more.
pub fn element_count(bounds: &[(i32, i32)]) -> u32 {
    bounds.iter().fold(1, |count: u32, &(low, high)| count.saturating_mul(high.abs_diff(low).saturating_add(1)))
}
