//! Which signals share a vertical axis.

use super::signal::{Nature, Signal};

pub(super) const MAX_PER_PANEL: usize = 8;

/// The least part of a panel's height that a changing signal must fill.
const LEAST_SHARE: f64 = 0.12;

pub(super) struct Panel<'a> {
    pub signals: Vec<&'a Signal>,
}

fn union(ranges: impl Iterator<Item = (f64, f64)>) -> Option<(f64, f64)> {
    ranges.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

/// Whether signals with these ranges can all be read on one axis.
fn go_together(ranges: &[(f64, f64)]) -> bool {
    let Some((low, high)) = union(ranges.iter().copied()) else { return true };
    let changing = || ranges.iter().copied().filter(|range| range.0 < range.1);
    match union(changing()) {
        // A constant, such as a setpoint, may stretch the axis, but not squash what moves.
        Some(moving) => {
            moving.1 - moving.0 >= 0.4 * (high - low)
                && changing().all(|range| range.1 - range.0 >= LEAST_SHARE * (high - low))
        }
        None => ranges.iter().all(|range| range.0 == 0.0 || range.0.abs() >= LEAST_SHARE * low.abs().max(high.abs())),
    }
}

impl Panel<'_> {
    pub fn nature(&self) -> &Nature {
        &self.signals[0].nature
    }

    fn takes(&self, signal: &Signal) -> bool {
        let ranges: Vec<_> = self.signals.iter().chain([&signal]).filter_map(|signal| signal.range()).collect();
        let is_states = matches!(signal.nature, Nature::States(_));
        self.signals.len() < MAX_PER_PANEL && *self.nature() == signal.nature && (is_states || go_together(&ranges))
    }

    /// The ends of the axis, with a margin. They are never equal.
    pub fn axis(&self) -> (f64, f64) {
        let (low, high) = union(self.signals.iter().filter_map(|signal| signal.range())).unwrap_or_default();
        let size = low.abs().max(high.abs());
        let margin = match self.nature() {
            Nature::States(_) => 0.4_f64.max(0.06 * (high - low)),
            _ if size < 1e-300 => 1.0,
            _ if low == high => 0.12 * size,
            _ => (0.06 * (high - low)).max(1e-9 * size),
        };
        (low - margin, high + margin)
    }
}

/// Puts each signal but the Booleans in the first panel where it can be read, keeping the order of the watch list.
pub(super) fn group(signals: &[Signal]) -> Vec<Panel<'_>> {
    let is_constant = |signal: &Signal| signal.range().is_none_or(|(low, high)| low == high);
    let mut order: Vec<&Signal> = signals.iter().filter(|signal| signal.nature != Nature::Boolean).collect();
    order.sort_by_key(|signal| is_constant(signal));
    let mut panels: Vec<Panel> = Vec::new();
    for signal in order {
        match panels.iter_mut().find(|panel| panel.takes(signal)) {
            Some(panel) => panel.signals.push(signal),
            None => panels.push(Panel { signals: vec![signal] }),
        }
    }
    let position = |signal: &Signal| signals.iter().position(|other| std::ptr::eq(other, signal));
    panels.iter_mut().for_each(|panel| panel.signals.sort_by_key(|signal| position(signal)));
    panels.sort_by_key(|panel| position(panel.signals[0]));
    panels
}

#[cfg(test)]
mod tests {
    use super::go_together;

    #[test]
    fn a_setpoint_goes_with_its_process_value_but_a_fraction_does_not() {
        assert!(go_together(&[(20.0, 85.0), (90.0, 90.0)]));
        assert!(!go_together(&[(20.0, 85.0), (0.0, 1.0)]));
        assert!(!go_together(&[(0.0, 1.0), (90.0, 90.0)]));
        assert!(!go_together(&[(0.5, 0.5), (90.0, 90.0)]));
    }
}
