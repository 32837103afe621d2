use crate::{Clock, Fault};

/// A program that is ready to scan, on the JIT or the interpreter.
pub trait Engine {
    /// The clock and the data, at the addresses that the program's symbols give.
    fn memory(&self) -> &[u8];

    /// Whoever writes a BOOL here writes 0 or 1. Any other byte gives an unspecified result, but never an unsafe one.
    fn memory_mut(&mut self) -> &mut [u8];

    /// Runs one scan at the given time.
    fn scan(&mut self, clock: Clock) -> Result<(), Fault>;
}
