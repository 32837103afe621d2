//! The heap-free interpreter.
