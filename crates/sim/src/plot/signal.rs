//! One variable's course, and the lines that show it.

use takt_base::Elementary;
use takt_symbols::{Kind, Symbols, Variable};

/// What a signal's numbers mean. Only signals of one nature share an axis.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Nature {
    Boolean,
    Number,
    Seconds,
    States(Vec<(String, i64)>),
}

pub(super) struct Signal {
    pub variable: Variable,
    pub nature: Nature,
    pub is_real: bool,
    pub spans: Vec<Span>,
}

/// Some scans in a row. The four values are NaN if none of the scans had a finite one.
#[derive(Clone, Copy)]
pub(super) struct Span {
    first: f64,
    last: f64,
    low: f64,
    high: f64,
    /// Whether a scan had NaN or an infinity.
    pub broken: bool,
}

/// Larger values would overflow an axis's arithmetic.
const LARGEST: f64 = 1e300;

impl Span {
    fn of(value: f64) -> Self {
        let broken = !value.is_finite();
        let value = if broken { f64::NAN } else { value.clamp(-LARGEST, LARGEST) };
        Self { first: value, last: value, low: value, high: value, broken }
    }

    fn then(self, next: Self) -> Self {
        Self {
            first: if self.first.is_nan() { next.first } else { self.first },
            last: if next.last.is_nan() { self.last } else { next.last },
            low: self.low.min(next.low),
            high: self.high.max(next.high),
            broken: self.broken || next.broken,
        }
    }
}

impl Signal {
    pub fn new(symbols: &Symbols, variable: &Variable) -> Self {
        let kind = symbols.kind(variable);
        let nature = match (kind, kind.base()) {
            (Kind::Enumeration { values, .. }, _) => Nature::States(values.clone()),
            (_, Some(Elementary::Bool)) => Nature::Boolean,
            (_, Some(base)) if base.is_integer() || base.is_real() => Nature::Number,
            _ => Nature::Seconds,
        };
        let is_real = kind.base().is_some_and(Elementary::is_real);
        Self { variable: variable.clone(), nature, is_real, spans: Vec::new() }
    }

    pub fn push(&mut self, value: f64, opens_span: bool) {
        match self.spans.last_mut() {
            Some(span) if !opens_span => *span = span.then(Span::of(value)),
            _ => self.spans.push(Span::of(value)),
        }
    }

    pub fn halve(&mut self) {
        self.spans = self.spans.chunks_exact(2).map(|pair| pair[0].then(pair[1])).collect();
    }

    /// The least and the greatest finite value, if there is one.
    pub fn range(&self) -> Option<(f64, f64)> {
        let all = self.spans.iter().copied().reduce(Span::then)?;
        (!all.low.is_nan()).then_some((all.low, all.high))
    }

    /// Its lines as points of (span, value), broken wherever it has no finite value. With `steps`, a value holds
    /// until the next instead of sloping towards it.
    pub fn lines(&self, scans_per_span: u64, steps: bool) -> Vec<Vec<(f64, f64)>> {
        let mut lines = Vec::new();
        let mut line: Vec<(f64, f64)> = Vec::new();
        for (number, span) in self.spans.iter().enumerate() {
            let x = number as f64;
            if !span.low.is_nan() {
                let extremes = if span.first <= span.last { [span.low, span.high] } else { [span.high, span.low] };
                let last_x = if steps { x } else { x + 1.0 - 1.0 / scans_per_span as f64 };
                let peaks = extremes.into_iter().filter(|&y| y != span.first && y != span.last);
                [span.first].into_iter().chain(peaks).for_each(|y| extend(&mut line, (x, y)));
                extend(&mut line, (last_x, span.last));
                let ends = span.broken || self.spans.get(number + 1).is_none_or(|next| next.low.is_nan());
                if steps || ends {
                    extend(&mut line, (x + 1.0, span.last));
                }
            }
            if span.broken {
                lines.push(std::mem::take(&mut line));
            }
        }
        lines.push(line);
        lines.retain(|line| !line.is_empty());
        lines
    }
}

/// Adds a point, keeping only the two ends of a level stretch.
fn extend(line: &mut Vec<(f64, f64)>, point: (f64, f64)) {
    match line.as_mut_slice() {
        [.., last] if *last == point => {}
        [.., before, last] if before.1 == point.1 && last.1 == point.1 => *last = point,
        _ => line.push(point),
    }
}

#[cfg(test)]
mod tests {
    use takt_symbols::TypeId;

    use super::super::{MAX_SPANS, Plot};
    use super::*;

    fn plot_of(values: impl Iterator<Item = f64>) -> Plot {
        let variable = Variable { name: "x".into(), address: 16, size: 4, ty: TypeId(0), bit: None, constant: false };
        let signals = vec![Signal { variable, nature: Nature::Number, is_real: true, spans: Vec::new() }];
        let mut plot = Plot { signals, cycle_us: 1000, scans: 0, scans_per_span: 1 };
        values.for_each(|value| plot.record(|_| Some(value)));
        plot
    }

    #[test]
    fn a_long_run_keeps_a_single_scans_peak_in_bounded_memory() {
        let plot = plot_of((0..300_000).map(|scan| if scan == 123_457 { 9.0 } else { 1.0 }));
        assert!(plot.signals[0].spans.len() <= MAX_SPANS);
        let peak = (123_457 / plot.scans_per_span) as f64;
        assert!(plot.signals[0].lines(plot.scans_per_span, false)[0].contains(&(peak, 9.0)));
    }

    #[test]
    fn a_line_breaks_where_there_is_no_number() {
        let plot = plot_of([1.0, 2.0, f64::NAN, f64::INFINITY, 3.0].into_iter());
        let lines = plot.signals[0].lines(plot.scans_per_span, false);
        assert_eq!(lines, [vec![(0.0, 1.0), (1.0, 2.0), (2.0, 2.0)], vec![(4.0, 3.0), (5.0, 3.0)]]);
        assert_eq!(plot.signals[0].range(), Some((1.0, 3.0)));
    }
}
