//! Names, types and AUTO inference.
