//! Remembers the addresses and pointer checks that have been computed on every path to here.

use cranelift_codegen::ir::Value;

/// Older values are better computed again than kept in registers.
const MOST_KEPT: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Computed {
    /// `base + position * stride`.
    Element { base: Value, position: Value, stride: u32 },
    /// The host's address for a pointer that is known to have `room` bytes of data after it.
    Pointer { pointer: Value, room: u64 },
}

#[derive(Default)]
pub(super) struct Reuse {
    /// With the depth at which each was computed.
    kept: Vec<(Computed, Value, usize)>,
    depth: usize,
}

impl Reuse {
    pub fn find(&self, wanted: Computed) -> Option<Value> {
        let serves = |known: Computed| match (known, wanted) {
            (Computed::Pointer { pointer, room }, Computed::Pointer { pointer: other, room: needed }) => {
                pointer == other && room >= needed
            }
            _ => known == wanted,
        };
        self.kept.iter().find(|&&(known, ..)| serves(known)).map(|&(_, value, _)| value)
    }

    pub fn keep(&mut self, computed: Computed, value: Value) -> Value {
        if self.kept.len() == MOST_KEPT {
            self.kept.remove(0);
        }
        self.kept.push((computed, value, self.depth));
        value
    }

    pub fn forget(&mut self) {
        self.kept.clear();
    }

    /// Begins code that some path may skip.
    pub fn descend(&mut self) {
        self.depth += 1;
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
        self.kept.retain(|&(.., depth)| depth <= self.depth);
    }
}
