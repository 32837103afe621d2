//! Reading the clock. `TIME()` and tasks work on the two halves of the uptime, so that they run on a controller that
//! is built without 64-bit integers.

use takt_base::Clock;
use takt_ir::{Base, Binary, Cell, Comparison, Expr, Place, Stmt, Target, Type};

use super::{Lowerer, number};

const QUOTIENT: Binary = Binary::Divide { signed: false, check: None };
const REMAINDER: Binary = Binary::Remainder { signed: false };

fn uptime() -> Place {
    Place::new(Base::Static, Clock::UPTIME_ADDRESS)
}

pub fn uptime_us() -> Expr {
    Expr::load(Cell::I64, uptime())
}

/// The low and the high word of a 64-bit number.
fn halves(place: Place) -> [Target; 2] {
    [place.clone(), place.plus(4)].map(|half| Target::Memory(Cell::I32, half))
}

/// The uptime in milliseconds, wrapped to 32 bits.
pub fn uptime_ms() -> Expr {
    const WORD_US: u64 = 1 << 32;
    let [low, high] = halves(uptime()).map(|half| half.read());
    let by = |value: Expr, op, number: u64| value.binary(op, Expr::i32(number as i32));
    // Each thousand in the high word is a whole wrap of the milliseconds.
    let words = by(high, REMAINDER, 1000);
    let whole_ms =
        by(words.clone(), Binary::Multiply, WORD_US / 1000).binary(Binary::Add, by(low.clone(), QUOTIENT, 1000));
    let odd_us = by(words, Binary::Multiply, WORD_US % 1000).binary(Binary::Add, by(low, REMAINDER, 1000));
    whole_ms.binary(Binary::Add, by(odd_us, QUOTIENT, 1000))
}

/// 1 if `left` is below `right`, else 0.
fn carry(left: Expr, right: Expr) -> Expr {
    number::cast(left.compare(Comparison::Less, false, right), Type::I32, false)
}

impl Lowerer<'_, '_> {
    /// Whether the uptime has reached `deadline`, which is zero before the first scan. If so, moves that to the start
    /// of the next period. Periods count from the first scan and never drift; those that no scan falls in are dropped.
    pub fn period_begins(&mut self, deadline: Place, interval_us: u64) -> Expr {
        let Ok(interval_us) = u32::try_from(interval_us) else { return self.long_period_begins(deadline, interval_us) };
        let interval = Expr::i32(interval_us as i32);
        let ([now_low, now_high], [low, high]) = (halves(uptime()).map(|half| half.read()), halves(deadline));
        let late_low = now_low.clone().binary(Binary::Subtract, low.read());
        let borrow = carry(now_low.clone(), low.read());
        let late_high =
            self.settle(now_high.clone().binary(Binary::Subtract, high.read()).binary(Binary::Subtract, borrow));
        // A scan that comes over an hour late starts the count afresh, as the first does.
        let has_started = number::is_nonzero(low.read().binary(Binary::Or, high.read()));
        let keeps_step =
            late_high.clone().compare(Comparison::Equal, true, Expr::i32(0)).binary(Binary::And, has_started);
        let into_period = keeps_step.select(late_low.binary(REMAINDER, interval.clone()), Expr::i32(0));
        let next_low = now_low.clone().binary(Binary::Subtract, into_period).binary(Binary::Add, interval);
        let next_high = now_high.binary(Binary::Add, carry(low.read(), now_low));
        let due = late_high.compare(Comparison::GreaterOrEqual, true, Expr::i32(0));
        self.when(due.clone(), vec![Stmt::Assign(low, next_low), Stmt::Assign(high, next_high)]);
        due
    }

    fn long_period_begins(&mut self, deadline: Place, interval_us: u64) -> Expr {
        let (deadline, interval) = (Target::Memory(Cell::I64, deadline), Expr::i64(interval_us as i64));
        let due = self.settle(uptime_us().compare(Comparison::GreaterOrEqual, false, deadline.read()));
        let into_period = uptime_us().binary(Binary::Subtract, deadline.read()).binary(REMAINDER, interval.clone());
        let into_period = number::is_nonzero(deadline.read()).select(into_period, Expr::i64(0));
        let next = uptime_us().binary(Binary::Subtract, into_period).binary(Binary::Add, interval);
        self.when(due.clone(), vec![Stmt::Assign(deadline, next)]);
        due
    }
}
