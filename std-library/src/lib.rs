//! The blocks and routines that both engines call.
