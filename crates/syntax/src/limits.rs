//! What one source file may hold. Every later phase recurses over the tree and counts on these.

pub const MAX_SOURCE_BYTES: usize = 32 << 20;

/// About half a million lines.
pub const MAX_TOKENS: usize = 4_000_000;

/// Parentheses, arguments, statements, types, initial values and namespaces within each other, counted together.
pub const MAX_NESTING: u32 = 256;

/// The height of an expression's tree, which each term of a sum adds to.
pub const MAX_OPERATIONS: u32 = 4096;

/// The `IF` and `ELSIF` branches of one statement.
pub const MAX_BRANCHES: usize = 4096;

/// The syntax errors reported for one file.
pub const MAX_ERRORS: usize = 200;

/// The tokens searched to make sense of a mistake.
pub(crate) const MAX_LOOKAHEAD: usize = 500;

/// Enough stack to parse anything within these limits, even in an unoptimised build.
pub const STACK_BYTES: usize = 16 << 20;
