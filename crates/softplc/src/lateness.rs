/// Below this, a bucket is a microsecond wide.
const EXACT_US: u64 = 4096;
const COARSE_STEP_US: u64 = 64;
const BUCKETS: usize = 2 * EXACT_US as usize;

/// How late scans have started, as a histogram, which takes the same memory however long the run is.
pub(crate) struct Lateness {
    counts: Vec<u64>,
    pub worst_us: u64,
}

impl Lateness {
    pub fn new() -> Self {
        Self { counts: vec![0; BUCKETS], worst_us: 0 }
    }

    pub fn record(&mut self, late_us: u64) {
        let bucket = late_us.min(EXACT_US) + late_us.saturating_sub(EXACT_US) / COARSE_STEP_US;
        self.counts[bucket.min(BUCKETS as u64 - 1) as usize] += 1;
        self.worst_us = self.worst_us.max(late_us);
    }

    /// The lateness that this share of the scans kept within.
    pub fn percentile_us(&self, percent: u64) -> u64 {
        let (wanted, mut seen) = ((self.counts.iter().sum::<u64>() * percent).div_ceil(100), 0);
        let reached = self.counts[..BUCKETS - 1].iter().position(|count| {
            seen += count;
            seen >= wanted
        });
        match reached.map(|bucket| bucket as u64) {
            Some(bucket @ ..EXACT_US) => bucket,
            Some(bucket) => self.worst_us.min(EXACT_US + (bucket - EXACT_US + 1) * COARSE_STEP_US - 1),
            None => self.worst_us,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentiles_are_exact_when_small_and_never_understated() {
        let mut lateness = Lateness::new();
        assert_eq!(lateness.percentile_us(50), 0);
        (1..=98).chain([5000, 9_000_000]).for_each(|late_us| lateness.record(late_us));
        assert_eq!([50, 99, 100].map(|percent| lateness.percentile_us(percent)), [50, 5055, 9_000_000]);
    }
}
