//! How a host drives a `{test}` program.
//!
//! The test and the ordinary programs share one scan function, and a flag in memory says whose turn it is. The test
//! runs until it waits, fails or ends; on its next turn it goes on from where it waited.

use takt_symbols::{SiteId, Variable};

#[derive(Clone, Debug, Default)]
pub struct Harness {
    /// The address of the words that the host and the test share.
    pub(crate) control: u32,
    pub(crate) assertions: Vec<Assertion>,
}

/// Offsets of the shared words, each of 32 bits.
pub(crate) mod control {
    /// Not zero on the test's turn.
    pub const TURN: u32 = 0;
    /// Which WAIT to go on from, counted from 1; 0 at the start and at the end.
    pub const RESUME: u32 = 4;
    pub const WAIT_MS: u32 = 8;
    /// Which assertion failed, counted from 1.
    pub const FAILED: u32 = 12;
    pub const SIZE: u32 = 16;
}

/// An `ASSERT` or `ASSERT_NEAR`, and where it leaves what it saw.
#[derive(Clone, Debug)]
pub struct Assertion {
    pub site: SiteId,
    pub message: Option<Variable>,
    /// The expressions that it depends on, in the order of evaluation, and their values.
    pub values: Vec<(SiteId, Variable)>,
}

/// How the test's turn ended.
#[derive(Clone, Copy, Debug)]
pub enum Progress<'a> {
    Waiting { ms: i32 },
    Failed(&'a Assertion),
    Passed,
}

impl Harness {
    /// Makes the next scans run the test, or else the ordinary programs.
    pub fn give_turn(&self, memory: &mut [u8], to_test: bool) {
        memory[(self.control + control::TURN) as usize..][..4].copy_from_slice(&u32::from(to_test).to_le_bytes());
    }

    /// To be read after a scan that was the test's turn.
    pub fn progress(&self, memory: &[u8]) -> Progress<'_> {
        let word = |offset: u32| bytemuck::pod_read_unaligned::<u32>(&memory[(self.control + offset) as usize..][..4]);
        match self.assertions.get((word(control::FAILED) as usize).wrapping_sub(1)) {
            Some(assertion) => Progress::Failed(assertion),
            None if word(control::RESUME) == 0 => Progress::Passed,
            None => Progress::Waiting { ms: word(control::WAIT_MS) as i32 },
        }
    }
}
