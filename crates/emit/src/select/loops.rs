//! Loops. Each has its test at the end, so that a pass takes one jump, and that jump takes from the loop budget.

use takt_bytecode::{Op, Slot, Wrap};
use takt_ir::{Cell, Comparison, Expr, For, Place, SiteId, Stmt, Target};

use super::Emitter;
use super::operand::integer;
use crate::code::{Label, by_size};

impl Emitter<'_> {
    pub(super) fn while_loop(&mut self, condition: &Expr, body: &[Stmt], site: SiteId) {
        self.unbounded.get_or_insert(site);
        let test = self.code.label();
        emit!(self, Op::Jump, test);
        let head = self.code.loop_head(site);
        self.body(body);
        self.code.bind(test);
        self.code.line(site);
        self.branch(condition, true, head);
    }

    pub(super) fn for_loop(&mut self, counted: &For) {
        let For { counter, start, end, step, body, site, .. } = counted;
        self.assign_target(counter, start);
        let distance = integer(start).zip(integer(end)).map(|(start, end)| i64::from(end) - i64::from(start));
        let exit = self.code.label();
        match distance {
            Some(distance) if distance * i64::from(step.signum()) < 0 => return,
            Some(_) => {}
            None => {
                let past = if *step > 0 { Comparison::Greater } else { Comparison::Less };
                let first = if start.constant().is_some() { start.clone() } else { counter.read() };
                self.branch(&first.compare(past, true, end.clone()), true, exit);
            }
        }
        let is_steady = integer(end).is_some() && !self.writes.can_change_counter(counted);
        let passes = distance.filter(|_| is_steady).map(|distance| (distance / i64::from(*step)) as u64 + 1);
        if passes.is_none() {
            self.unbounded.get_or_insert(*site);
        }

        let before = std::mem::take(&mut self.code.longest);
        let head = self.code.loop_head(*site);
        self.body(body);
        if self.code.is_reachable() {
            self.code.line(*site);
            self.next_pass(counted, is_steady, head, exit);
        }
        self.code.longest = self.code.longest.saturating_mul(passes.unwrap_or(1)).saturating_add(before);
        self.code.bind(exit);
        self.code.forget();
    }

    /// Steps the counter and goes back to `head` unless it is past the end.
    fn next_pass(&mut self, counted: &For, is_steady: bool, head: Label, exit: Label) {
        let For { counter, cell, end, step, .. } = counted;
        let (stored, place) = match counter {
            Target::Local(local) => (Cell::I32, self.home(*local)),
            Target::Memory(cell, place) => (*cell, place.clone()),
        };
        let wrap = Wrap::new(cell.size(), !matches!(cell, Cell::U8 | Cell::U16)).0;
        let Some(slot) = self.near(&place, stored.size()) else {
            return self.next_pass_far(counted, (stored, &place), wrap, head, exit);
        };
        let never_wraps =
            is_steady && integer(end).zip(cell.narrow_bounds()).is_some_and(|(end, (_, most))| end < most);
        let by_one = match (stored, cell) {
            _ if *step != 1 => None,
            (Cell::I16, _) => Some((Op::NextHalf, Op::NextHalfImm)),
            (Cell::I32, _) if *cell == Cell::I32 || never_wraps => Some((Op::Next, Op::NextImm)),
            (Cell::I32, Cell::I16) => Some((Op::NextInt, Op::NextIntImm)),
            _ => None,
        };
        match (by_one, integer(end).filter(|&end| i16::try_from(end).is_ok())) {
            (Some((_, op)), Some(end)) => emit!(self, op, slot, end, head),
            (Some((op, _)), None) => emit!(self, op, slot, self.slot(end), head),
            (None, _) => {
                let op = by_size(stored, [Op::NextByteBy, Op::NextHalfBy, Op::NextBy]);
                emit!(self, op, slot, self.slot(end), *step, wrap, head);
            }
        }
    }

    /// For a counter that no slot reaches: steps a copy, and stores it on either way out.
    fn next_pass_far(&mut self, counted: &For, (stored, place): (Cell, &Place), wrap: u8, head: Label, exit: Label) {
        let (copy, again): (Slot, _) = (self.slot(&counted.counter.read()), self.code.label());
        emit!(self, Op::NextBy, copy, self.slot(&counted.end), counted.step, wrap, again);
        self.store_slot(stored.size(), copy, place);
        emit!(self, Op::Jump, exit);
        self.code.bind(again);
        self.store_slot(stored.size(), copy, place);
        emit!(self, Op::Jump, head);
    }
}
