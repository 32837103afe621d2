/// The source of every choice: given bytes while they last, so that a fuzzer can steer, then a seeded generator.
pub struct Dice {
    given: std::vec::IntoIter<u8>,
    random: fastrand::Rng,
}

impl Dice {
    pub fn seeded(seed: u64) -> Self {
        Self { given: Vec::new().into_iter(), random: fastrand::Rng::with_seed(seed) }
    }

    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self { given: Vec::from(bytes).into_iter(), ..Self::seeded(0) }
    }

    /// From 0 to `count - 1`.
    pub(crate) fn below(&mut self, count: usize) -> usize {
        self.given.next().map_or_else(|| self.random.usize(..count), |byte| usize::from(byte) % count)
    }

    pub(crate) fn between(&mut self, low: i32, high: i32) -> i32 {
        low + self.below((high - low + 1) as usize) as i32
    }

    pub(crate) fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    pub(crate) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    pub(crate) fn bits(&mut self) -> u64 {
        self.random.u64(..)
    }
}
