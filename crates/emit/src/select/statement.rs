//! Statements, but for loops, switches and calls.

use takt_bytecode::{Op, Slot};
use takt_ir::{Cell, Expr, Place, Stmt, Target};

use super::Emitter;
use crate::code::Label;

/// Fewer zeros than this are cheaper to write out than to clear.
const LEAST_CLEARED: usize = 7;

impl Emitter<'_> {
    pub(super) fn body(&mut self, body: &[Stmt]) {
        for statement in body {
            if self.code.is_reachable() {
                self.scoped(|this| this.statement(statement));
            }
        }
    }

    fn statement(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Line(site) => self.code.line(*site),
            Stmt::Assign(target, value) => self.assign_target(target, value),
            Stmt::Copy { to, from, size } => self.copy(from, to, *size),
            Stmt::Fill { to, bytes, size } => self.fill(to, bytes, *size),
            Stmt::If { condition, then, otherwise } if self.pick(condition, then, otherwise) => {}
            Stmt::If { condition, then, otherwise } => self.conditional(condition, then, otherwise),
            Stmt::Switch { value, cases, default } => self.switch(value, cases, default),
            Stmt::Block(label, body) => {
                self.body(body);
                self.code.bind(self.block_ends[label.0 as usize]);
            }
            Stmt::Break(label) => emit!(self, Op::Jump, self.block_ends[label.0 as usize]),
            Stmt::While { condition, body, site } => self.while_loop(condition, body, *site),
            Stmt::For(counted) => self.for_loop(counted),
            Stmt::Tick(passes, site) => {
                emit!(self, Op::Tick, *passes);
                self.code.blame(*site);
            }
            Stmt::Call(call) => self.call(call),
            Stmt::Library { block, instance } => self.library(*block, instance),
            Stmt::Routine { routine, arguments, result } => self.routine(*routine, arguments, *result),
        }
    }

    pub(super) fn assign_target(&mut self, target: &Target, value: &Expr) {
        match target {
            Target::Local(local) => self.assign(local.ty.cell(), &self.home(*local), value),
            Target::Memory(cell, place) => self.assign(*cell, place, value),
        }
    }

    /// Where a body goes if all that it does is to leave a block.
    pub(super) fn exit(&self, body: &[Stmt]) -> Option<Label> {
        match body.iter().find(|statement| !matches!(statement, Stmt::Line(_)))? {
            Stmt::Break(label) => Some(self.block_ends[label.0 as usize]),
            _ => None,
        }
    }

    /// Emits bodies of which one runs, each at its label and then going on at `end`.
    pub(super) fn alternatives<'s>(
        &mut self,
        bodies: impl IntoIterator<Item = (Option<Label>, &'s [Stmt])>,
        end: Label,
    ) {
        let (before, mut longest) = (self.code.longest, self.code.longest);
        let mut bodies = bodies.into_iter().peekable();
        while let Some((label, body)) = bodies.next() {
            self.code.longest = before;
            label.into_iter().for_each(|label| self.code.bind(label));
            self.body(body);
            if bodies.peek().is_some() {
                emit!(self, Op::Jump, end);
            }
            longest = longest.max(self.code.longest);
        }
        self.code.longest = longest;
        self.code.bind(end);
    }

    fn conditional(&mut self, condition: &Expr, then: &[Stmt], otherwise: &[Stmt]) {
        let is_empty = |body: &[Stmt]| body.iter().all(|statement| matches!(statement, Stmt::Line(_)));
        let end = self.code.label();
        let bypass = |this: &Self, body| if is_empty(body) { Some(end) } else { this.exit(body) };
        let (wanted, to, rest) = match (bypass(self, then), bypass(self, otherwise)) {
            (Some(to), _) => (true, to, otherwise),
            (None, Some(to)) => (false, to, then),
            (None, None) => {
                let second = self.code.label();
                self.branch(condition, false, second);
                return self.alternatives([(None, then), (Some(second), otherwise)], end);
            }
        };
        self.branch(condition, wanted, to);
        self.body(rest);
        self.code.bind(end);
    }

    fn span(&mut self, place: &Place, size: u32) -> Option<(Slot, u8)> {
        let small = u8::try_from(size).ok().filter(|_| place.is_fixed())?;
        Some((self.near(place, size)?, small))
    }

    pub(super) fn copy(&mut self, from: &Place, to: &Place, size: u32) {
        match (self.span(from, size), self.span(to, size)) {
            (Some(from), Some(to)) => emit!(self, Op::Copy, from, to),
            (Some(from), None) => {
                self.address(to, size, 1);
                emit!(self, Op::CopyOut, from);
            }
            (None, Some(to)) => {
                self.address(from, size, 1);
                emit!(self, Op::CopyIn, to);
            }
            (None, None) => {
                self.address(from, size, 1);
                let source = self.spill(Cell::I32);
                self.address(to, size, 1);
                emit!(self, Op::CopyAt, source, size);
            }
        }
    }

    fn fill(&mut self, to: &Place, bytes: &[u8], size: u32) {
        self.address(to, size, 1);
        let mut written = bytes[..bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)].to_vec();
        if size as usize - written.len() < LEAST_CLEARED {
            written.resize(size as usize, 0);
        }
        for piece in written.chunks(u8::MAX.into()) {
            self.code.push_with_list(Op::Write, &[piece.len() as i64], piece.iter().map(|&byte| byte.into()).collect());
        }
        if written.len() < size as usize {
            emit!(self, Op::Zero, size - written.len() as u32);
        }
    }
}
