//! The values that an `I32` can take, as an interval.

use takt_ir::{Binary, Cell, Type, Unary, Value};

/// Signed and inclusive. Values of other types have [`Range::ANY`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i32,
    pub high: i32,
}

impl Range {
    pub const ANY: Self = Self { low: i32::MIN, high: i32::MAX };

    /// Bounds that do not fit mean that the value may wrap.
    pub fn new(low: i64, high: i64) -> Self {
        match (low.try_into(), high.try_into()) {
            (Ok(low), Ok(high)) => Self { low, high },
            _ => Self::ANY,
        }
    }

    pub fn of_value(value: Value) -> Self {
        if value.ty == Type::I32 { Self::new(value.signed(), value.signed()) } else { Self::ANY }
    }

    pub fn of_cell(cell: Cell) -> Self {
        let (low, high) = cell.bounds();
        Self { low, high }
    }

    pub fn bounds(self) -> (i64, i64) {
        (self.low.into(), self.high.into())
    }

    pub fn single(self) -> Option<i32> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn is_natural(self) -> bool {
        self.low >= 0
    }

    pub fn is_within(self, other: Self) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn meet(self, other: Self) -> Option<Self> {
        let (low, high) = (self.low.max(other.low), self.high.min(other.high));
        (low <= high).then_some(Self { low, high })
    }

    /// For an operation that is monotonic in each operand.
    fn corners(self, other: Self, apply: impl Fn(i64, i64) -> i64) -> Self {
        let ((a, b), (c, d)) = (self.bounds(), other.bounds());
        let corners = [apply(a, c), apply(a, d), apply(b, c), apply(b, d)];
        Self::new(corners.into_iter().fold(i64::MAX, i64::min), corners.into_iter().fold(i64::MIN, i64::max))
    }

    /// The result of an operation on an `I32` that gives an `I32`.
    pub fn after_unary(self, op: Unary) -> Self {
        let (low, high) = self.bounds();
        match op {
            Unary::Negate => Self::new(-high, -low),
            Unary::Not => Self::new(!high, !low),
            Unary::Abs => Self::new(low.max(-high).max(0), high.max(-low)),
            Unary::Wrap(cell) if self.is_within(Self::of_cell(cell)) => self,
            Unary::Wrap(cell) => Self::of_cell(cell),
            _ => Self::ANY,
        }
    }

    /// The result of an operation on two `I32`s that gives an `I32`.
    pub fn after_binary(self, op: Binary, right: Self) -> Self {
        let natural = self.is_natural() && right.is_natural();
        let short_count = right.is_within(Self::new(0, 31));
        match op {
            Binary::Add => self.corners(right, |a, b| a + b),
            Binary::Subtract => self.corners(right, |a, b| a - b),
            Binary::Multiply => self.corners(right, |a, b| a * b),
            Binary::Divide { signed, .. } if right.low > 0 && (signed || natural) => self.corners(right, |a, b| a / b),
            Binary::Divide { signed: false, .. } if right.low > 1 => {
                Self::new(0, i64::from(u32::MAX) / i64::from(right.low))
            }
            Binary::Remainder { signed: true } => {
                let most = (i64::from(right.high).max(-i64::from(right.low)) - 1).max(0);
                Self::new(i64::from(self.low).clamp(-most, 0), i64::from(self.high).clamp(0, most))
            }
            Binary::Remainder { signed: false } if right.is_natural() => {
                Self::new(0, (i64::from(right.high) - 1).max(0))
            }
            Binary::And => {
                let ceiling =
                    [self, right].into_iter().filter(|range| range.is_natural()).map(|range| range.high).min();
                ceiling.map_or(Self::ANY, |high| Self { low: 0, high })
            }
            Binary::Or | Binary::Xor if natural => {
                Self::new(0, i64::from((self.high.max(right.high) as u32 + 1).next_power_of_two()) - 1)
            }
            Binary::ShiftLeft if short_count => self.corners(right, |a, b| a << b),
            Binary::ShiftRight { signed } if short_count && (signed || natural) => self.corners(right, |a, b| a >> b),
            Binary::ShiftRight { .. } if self.is_natural() => Self { low: 0, ..self },
            Binary::ShiftRight { signed: false } if short_count && right.low > 0 => {
                Self::new(0, i64::from(u32::MAX >> right.low))
            }
            Binary::Min { signed } if signed || natural => self.corners(right, i64::min),
            Binary::Max { signed } if signed || natural => self.corners(right, i64::max),
            _ => Self::ANY,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_result_lies_in_its_range() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut sample = || {
            let mut three = [(); 3].map(|()| random.i32(..) >> random.u32(..32));
            three.sort_unstable();
            (Range { low: three[0], high: three[2] }, Value::i32(three[random.usize(..3)]))
        };
        let signs = [true, false].map(|signed| {
            [
                Binary::Divide { signed, check: None },
                Binary::Remainder { signed },
                Binary::ShiftRight { signed },
                Binary::Min { signed },
                Binary::Max { signed },
            ]
        });
        let plain = [Binary::Add, Binary::Subtract, Binary::Multiply, Binary::And, Binary::Or, Binary::ShiftLeft];
        for _ in 0..20_000 {
            let ((a, x), (b, y)) = (sample(), sample());
            for op in [Unary::Negate, Unary::Not, Unary::Abs, Unary::Wrap(Cell::I16)] {
                assert!(Range::of_value(op.apply(x)).is_within(a.after_unary(op)), "{op:?} {a:?}");
            }
            for &op in signs.as_flattened().iter().chain(&plain) {
                let inside = |result| Range::of_value(result).is_within(a.after_binary(op, b));
                assert!(op.apply(x, y).is_none_or(inside), "{op:?} {a:?} {b:?}");
            }
        }
    }
}
