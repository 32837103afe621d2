use serde::{Deserialize, Serialize};
use takt_base::{Area, Elementary, Width};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Symbols {
    /// A type comes after the types of its members and elements.
    pub types: Vec<Type>,
    /// Program instances and globals, in source order. Their offsets are addresses.
    pub roots: Vec<Member>,
    pub locations: Vec<Location>,
    /// The period that serves every task, if the project's tasks give one.
    pub cycle_us: Option<u64>,
    pub charset: Charset,
    pub files: Vec<SourceFile>,
    /// Indexed by [`SiteId`].
    pub sites: Vec<Site>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct TypeId(pub u32);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Type {
    /// As a declaration would spell it, with AUTO resolved.
    pub name: String,
    pub size: u32,
    pub kind: Kind,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Kind {
    Elementary(Elementary),
    Subrange {
        base: Elementary,
        low: i128,
        high: i128,
    },
    Enumeration {
        base: Elementary,
        values: Vec<(String, i64)>,
    },
    /// Room for `capacity` characters and a zero: bytes, or UTF-16 units if `wide`.
    Text {
        wide: bool,
        capacity: u32,
    },
    /// A 32-bit address: a pointer, a reference or an in-out.
    Pointer,
    /// A `TIMER`, laid out as `takt_base::Stopwatch`.
    Stopwatch,
    /// Inclusive bounds for each dimension; the last varies fastest.
    Array {
        bounds: Vec<(i32, i32)>,
        element: TypeId,
    },
    Structure(Vec<Member>),
    /// An instance of a block. `library` is a library block's number.
    Block {
        members: Vec<Member>,
        library: Option<u16>,
    },
    Program(Vec<Member>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Member {
    pub name: String,
    pub ty: TypeId,
    /// From the start of what holds it, unless `absolute`.
    pub offset: u32,
    /// Whether `offset` is an address, as for a located variable declared in a block.
    pub absolute: bool,
    pub role: Role,
    /// Whether this, with all that it holds, outlives a loss of power.
    pub retain: bool,
    /// Whether a diagram gives this pin a constant, stored once as its initial value.
    pub parameter: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    Input,
    Output,
    InOut,
    Local,
    Global,
    /// The code has its value built in, so it can be read but not set.
    Constant,
    /// State with no name in the source: an edge's memory, a task's deadline, a library block's own.
    Hidden,
}

/// One entry of the process image, such as `%QX1.2`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Location {
    pub area: Area,
    pub width: Width,
    /// The numbers between the dots.
    pub path: Vec<u32>,
    pub address: u32,
    /// The type of the variable declared there, else the bit string of that width.
    pub ty: TypeId,
}

/// The one-byte character set of a program's STRING values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Charset {
    #[default]
    Windows1252,
    Windows1251,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SourceFile {
    pub name: String,
    pub text: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct SiteId(pub u32);

/// A stretch of source text, in bytes, that a fault or a listing can point at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Site {
    pub file: u32,
    pub start: u32,
    pub end: u32,
    /// For an index or a subrange, the bounds that the value must keep.
    pub bounds: Option<(i64, i64)>,
}
