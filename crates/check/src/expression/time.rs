//! Arithmetic on durations, dates and times of day, and the scaling between their units.

use takt_base::Elementary::{self, *};

use super::operators::Outcome;
use super::{Hint, Operand};
use crate::checker::Checker;
use crate::tree::{Binary, Expr, TypeId};

const DAY_NS: i128 = 86_400_000_000_000;

fn long_form(ty: Elementary) -> Elementary {
    match ty {
        Time => Ltime,
        Tod => Ltod,
        Date => Ldate,
        Dt => Ldt,
        long => long,
    }
}

impl Checker<'_> {
    pub(super) fn time_arithmetic(&mut self, operator: Binary, [left, right]: [Operand; 2]) -> Outcome {
        let (Some(first), Some(second)) = (left.elementary(), right.elementary()) else {
            return Err(Box::new([left, right]));
        };
        let is_number = |ty: Elementary| ty.is_integer() || ty.is_real();
        let is_moment = |ty: Elementary| ty.tick_ns().is_some() && !ty.is_duration();
        let is_long = first.size() == 8 || second.size() == 8;
        let sized = |ty| if is_long { long_form(ty) } else { ty };
        let are_durations = first.is_duration() && second.is_duration();
        let both = |this: &mut Self, operator, left: Operand, right: Operand, ty| {
            let (left, right) = (this.rescale(left.expr, ty), this.rescale(right.expr, ty));
            this.binary(operator, left, right)
        };
        Ok(Operand::plain(match operator {
            Binary::Add | Binary::Subtract | Binary::Modulo if are_durations => {
                both(self, operator, left, right, sized(Time))
            }
            Binary::Divide if are_durations => {
                let ratio = both(self, operator, left, right, sized(Time));
                self.cast_to(ratio, if is_long { Lint } else { Dint })
            }
            Binary::Add | Binary::Subtract if is_moment(first) && second.is_duration() => {
                both(self, operator, left, right, sized(first))
            }
            Binary::Add if first.is_duration() && is_moment(second) => both(self, operator, left, right, sized(second)),
            Binary::Subtract if is_moment(first) && long_form(first) == long_form(second) => {
                let ticks = both(self, operator, left, right, sized(first));
                let duration = self.cast_to(ticks, sized(Time));
                if matches!(sized(first), Date | Dt) {
                    self.with_number(duration, Binary::Multiply, 1000)
                } else {
                    duration
                }
            }
            Binary::Multiply | Binary::Divide if first.is_duration() && is_number(second) => {
                let left = self.ticks(left, second);
                return self.scaled(operator, left, right, first);
            }
            Binary::Multiply if is_number(first) && second.is_duration() => {
                let right = self.ticks(right, first);
                return self.scaled(operator, left, right, second);
            }
            _ => return Err(Box::new([left, right])),
        }))
    }

    /// A duration as a plain number, to be scaled by one of the type `factor`. A REAL would lose milliseconds.
    fn ticks(&self, duration: Operand, factor: Elementary) -> Operand {
        let whole = if duration.nominal == TypeId::TIME { Dint } else { Lint };
        Operand::plain(self.cast_to(duration.expr, if factor.is_real() { Lreal } else { whole }))
    }

    fn scaled(&mut self, operator: Binary, left: Operand, right: Operand, ty: Elementary) -> Outcome {
        let ticks = self.arithmetic(operator, left, right, Hint::None)?;
        let is_real = ticks.elementary().is_some_and(Elementary::is_real);
        let ticks = if ty == Time && !is_real { self.cast(ticks.expr, TypeId::DINT) } else { ticks.expr };
        Ok(Operand::plain(self.cast_to(ticks, ty)))
    }

    /// The same span of time in the steps of another time type, cut towards zero.
    pub fn rescale(&self, time: Expr, to: Elementary) -> Expr {
        let (Some(from_ns), Some(to_ns)) = (time.ty.elementary().and_then(Elementary::tick_ns), to.tick_ns()) else {
            return time;
        };
        let scaled = match from_ns.cmp(&to_ns) {
            std::cmp::Ordering::Equal => time,
            std::cmp::Ordering::Less => self.with_number(time, Binary::Divide, to_ns / from_ns),
            std::cmp::Ordering::Greater => self.with_number(self.cast_to(time, to), Binary::Multiply, from_ns / to_ns),
        };
        self.cast_to(scaled, to)
    }

    /// `X_TO_Y` between time types: a date drops its time of day, and a time of day its date.
    pub fn convert_time(&mut self, time: Expr, from: Elementary, to: Elementary) -> Expr {
        let keeps_date = matches!(from, Dt | Ldt) && matches!(to, Date | Ldate);
        let keeps_time = matches!(from, Date | Ldate | Dt | Ldt) && matches!(to, Tod | Ltod);
        if !keeps_date && !keeps_time {
            return self.rescale(time, to);
        }
        let (day, mut first) = (DAY_NS / from.tick_ns().unwrap_or(1), Vec::new());
        let time = if keeps_date { self.share(time, &mut first) } else { time };
        let mut since_midnight = self.with_number(time.clone(), Binary::Modulo, day);
        if from.is_signed() {
            since_midnight = self.with_number(self.with_number(since_midnight, Binary::Add, day), Binary::Modulo, day);
        }
        let kept = if keeps_date { self.binary(Binary::Subtract, time, since_midnight) } else { since_midnight };
        self.rescale(kept, to).after(first)
    }
}
