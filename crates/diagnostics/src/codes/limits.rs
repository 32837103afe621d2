//! 0700 to 0799: programs that are correct but cannot be built.

codes! {
    /// The program's variables need more than 256 MiB, counting those of the functions that can be active together.
    /// Make the largest arrays smaller.
    TOO_MUCH_DATA = E0701;
    /// The program has more than 1,000,000 block instances, counting those inside other blocks and in arrays.
    TOO_MANY_INSTANCES = E0702;
    /// One scan could run more than 50,000,000 statements without going round a loop, because calls multiply: each
    /// unit in a long chain calls the next more than once. The watchdog counts only loop passes and would not stop it.
    TOO_MUCH_WORK = E0703;
}
