//! `TIMER` variables. These compute what the methods of [`Stopwatch`] do. Every place given here has been pinned.

use std::mem::offset_of;

use takt_base::{Elementary, Stopwatch};
use takt_ir::{Binary, Cell, Expr, Place, Stmt, Target, Type, Unary};

use super::clock::uptime_us;
use super::{Lowerer, number};

fn base_us(stopwatch: &Place) -> Target {
    Target::Memory(Cell::I64, stopwatch.clone().plus(offset_of!(Stopwatch, base_us) as u32))
}

fn running(stopwatch: &Place) -> Target {
    Target::Memory(Cell::I64, stopwatch.clone().plus(offset_of!(Stopwatch, running) as u32))
}

fn elapsing_us(stopwatch: &Place) -> Expr {
    number::is_nonzero(running(stopwatch).read()).select(uptime_us(), Expr::i64(0))
}

fn reading_us(stopwatch: &Place) -> Expr {
    base_us(stopwatch).read().binary(Binary::Add, elapsing_us(stopwatch))
}

/// As a TIME.
pub fn reading(stopwatch: &Place) -> Expr {
    let ms = reading_us(stopwatch).binary(Binary::Divide { signed: true, check: None }, Expr::i64(1000));
    number::cast(number::clamp(ms, true, Elementary::Lint.bounds(), Elementary::Time.bounds()), Type::I32, true)
}

impl Lowerer<'_, '_> {
    pub fn set_stopwatch(&mut self, stopwatch: Place, reading_ms: Expr) {
        let reading_us = number::cast(reading_ms, Type::I64, true).binary(Binary::Multiply, Expr::i64(1000));
        self.out.push(Stmt::Assign(base_us(&stopwatch), reading_us.binary(Binary::Subtract, elapsing_us(&stopwatch))));
    }

    pub fn start_stopwatch(&mut self, stopwatch: Place) {
        self.out.push(Stmt::Assign(base_us(&stopwatch), uptime_us().unary(Unary::Negate)));
        self.out.push(Stmt::Assign(running(&stopwatch), Expr::i64(1)));
    }

    pub fn stop_stopwatch(&mut self, stopwatch: Place) {
        self.out.push(Stmt::Assign(base_us(&stopwatch), reading_us(&stopwatch)));
        self.out.push(Stmt::Assign(running(&stopwatch), Expr::i64(0)));
    }
}
