//! IR to a bytecode image.
