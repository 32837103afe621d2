//! How much the checker accepts. Each limit is far above real programs, and keeps later stages quick and shallow.

/// The bytes in one variable or type.
pub const MAX_TYPE_SIZE: u32 = 1 << 30;

/// The characters in a string.
pub const MAX_STRING_LENGTH: u32 = 65_535;

/// How deep arrays, structures and block instances may lie within each other.
pub const MAX_TYPE_DEPTH: u32 = 100;

/// How long a chain of declarations may be in which each needs one that comes later.
pub const MAX_DECLARATION_DEPTH: u32 = 250;

/// How long a chain of calls may be.
pub const MAX_CALL_DEPTH: u32 = 250;

/// How many times one unit may be compiled for different AUTO types, or for different `ARRAY[*]` arguments.
pub const MAX_VARIANTS: u32 = 256;

/// The elements of an array that is declared `AT` a location, each of which is a location of its own.
pub const MAX_LOCATED_ELEMENTS: u64 = 10_000;
