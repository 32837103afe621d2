//! IR to native code, with Cranelift.
