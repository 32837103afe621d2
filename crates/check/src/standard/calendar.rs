//! Dates and times of day, from their parts and to them.

use takt_base::Elementary::{self, Date, Dint, Sint, Tod};
use takt_library::routine::Routine;
use takt_syntax::ast;

use super::builtin;
use crate::call::{OUTPUTS, Sink};
use crate::checker::Checker;
use crate::expression::{Form, Hint, Operand};
use crate::tree::{Binary, Builtin, Expr, TypeId};

const DAY_NS: i128 = 86_400_000_000_000;

/// The milliseconds in an hour, a minute, a second and a millisecond, each with how many make the next.
const TIME_PARTS: [(i128, i128); 4] = [(3_600_000, 24), (60_000, 60), (1000, 60), (1, 1000)];

/// Which parts a function has as its pins.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pieces {
    Date,
    Time,
    Both,
}

fn routine(routine: Routine, arguments: Vec<Expr>) -> Expr {
    let span = arguments[0].span;
    builtin(Builtin::Routine(routine), arguments, TypeId::DINT, span)
}

/// The ticks of a date type in one day.
fn day_in(ty: Elementary) -> i128 {
    DAY_NS / ty.tick_ns().unwrap_or(1)
}

impl Checker<'_> {
    pub(super) fn compose(&mut self, pieces: Pieces, ty: Elementary, inputs: &[&ast::Expression]) -> Operand {
        let mut parts: Vec<_> = inputs.iter().map(|input| self.count(input)).collect();
        let clock = parts.split_off(if pieces == Pieces::Time { 0 } else { 3 });
        let date = (!parts.is_empty()).then(|| {
            let days = self.cast_to(routine(Routine::DaysFromDate, parts), ty);
            self.with_number(days, Binary::Multiply, day_in(ty))
        });
        let weighted =
            clock.into_iter().zip(TIME_PARTS).map(|(part, (ms, _))| self.with_number(part, Binary::Multiply, ms));
        let time = weighted.reduce(|sum, part| self.binary(Binary::Add, sum, part));
        let time = time.map(|ms| self.rescale(self.cast_to(ms, Tod), ty));
        let moment = date.into_iter().chain(time).reduce(|date, time| self.binary(Binary::Add, date, time));
        Operand::plain(moment.unwrap_or(Expr::error(inputs[0].span)))
    }

    /// Days since 1970, as a DINT.
    fn days(&mut self, moment: Expr, ty: Elementary) -> Expr {
        let midnight = if ty == Elementary::Ldt { self.convert_time(moment, ty, Elementary::Ldate) } else { moment };
        self.cast_to(self.with_number(midnight, Binary::Divide, day_in(ty)), Dint)
    }

    pub(super) fn split(
        &mut self,
        pieces: Pieces,
        ty: Elementary,
        input: &ast::Expression,
        sinks: Vec<Sink>,
    ) -> Operand {
        let (moment, mut statements, mut parts) = (self.expect(input, TypeId::of(ty)), Vec::new(), Vec::new());
        let moment = self.share(moment, &mut statements);
        if pieces != Pieces::Time {
            let days = self.days(moment.clone(), ty);
            let days = self.share(days, &mut statements);
            let fields = [(Routine::Year, Elementary::Int), (Routine::Month, Sint), (Routine::Day, Sint)];
            parts.extend(fields.map(|(field, fits)| (routine(field, vec![days.clone()]), fits)));
        }
        if pieces != Pieces::Date {
            let ms = self.convert_time(moment, ty, Tod);
            let ms = self.share(ms, &mut statements);
            parts.extend(TIME_PARTS.map(|(unit, count)| {
                let part = self.with_number(self.with_number(ms.clone(), Binary::Divide, unit), Binary::Modulo, count);
                (self.cast_to(part, Dint), if count > 100 { Elementary::Int } else { Sint })
            }));
        }
        for sink in sinks {
            let (expr, fits) = parts[(sink.pin - OUTPUTS) as usize].clone();
            statements.push(self.drain(Operand { expr, nominal: TypeId::of(fits), form: Form::EitherSign }, sink));
        }
        Operand { nominal: TypeId::NOTHING, ..Operand::plain(Expr::boolean(true, input.span).after(statements)) }
    }

    pub(super) fn day_of_week(&mut self, input: &ast::Expression) -> Operand {
        let date = self.value(input, Hint::None);
        let is_dated = |ty: &Elementary| matches!(ty, Elementary::Dt | Elementary::Ldate | Elementary::Ldt);
        let ty = date.elementary().filter(is_dated).unwrap_or(Date);
        let date = self.coerce(date, TypeId::of(ty));
        match routine(Routine::DayOfWeek, vec![self.days(date, ty)]) {
            expr if expr.ty == TypeId::ERROR => Operand::plain(expr),
            expr => Operand { expr, nominal: TypeId::of(Elementary::Int), form: Form::EitherSign },
        }
    }
}
