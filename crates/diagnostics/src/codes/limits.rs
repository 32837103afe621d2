//! 0700 to 0799: programs that are correct but cannot be built.

codes! {}
