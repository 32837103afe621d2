//! Names, types, constants and AUTO: from syntax trees to one typed [`tree::Project`], and every diagnostic that
//! needs meaning. It depends on the syntax, the library's declarations and the shared definitions, and does no I/O.

pub mod tree;
