//! Branches and loops.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, JumpTableData, Value, types};
use takt_ir::{Binary, Case, Expr, For, Label, SiteId, Stmt, Target};

use super::Translator;

/// Fewer ranges than this are quicker to find by halving than through a table, whose jump is harder to predict.
const RANGES_FOR_TABLE: usize = 12;
/// Fewer still are tried in turn.
const RANGES_FOR_HALVING: usize = 4;
const TABLE_ENTRIES_PER_RANGE: i64 = 16;

/// Values from `low` to `high` go to `block`.
#[derive(Clone, Copy)]
struct Route {
    low: i32,
    high: i32,
    block: Block,
}

impl Translator<'_> {
    fn exit_of(&mut self, label: Label) -> Block {
        *self.exits[label.0 as usize].get_or_insert_with(|| self.builder.create_block())
    }

    pub(super) fn block(&mut self, label: Label, body: &[Stmt]) {
        self.body(body);
        if let Some(exit) = self.exits[label.0 as usize].take() {
            self.builder.ins().jump(exit, &[]);
            self.enter(exit);
        }
    }

    pub(super) fn leave(&mut self, label: Label) {
        let exit = self.exit_of(label);
        self.builder.ins().jump(exit, &[]);
        let unreachable = self.builder.create_block();
        self.enter(unreachable);
    }

    /// Translates `body` into `block`, which then goes on at `after`.
    fn arm(&mut self, block: Block, body: &[Stmt], after: Block) {
        self.enter(block);
        let (body, next) = match body {
            [before @ .., Stmt::Break(label)] => (before, self.exit_of(*label)),
            _ => (body, after),
        };
        self.body(body);
        self.builder.ins().jump(next, &[]);
    }

    pub(super) fn branch(&mut self, condition: &Expr, then: &[Stmt], otherwise: &[Stmt]) {
        let after = self.builder.create_block();
        let arms = [then, otherwise].map(|body| if body.is_empty() { after } else { self.builder.create_block() });
        // A jump costs a short arm much and a long one little, so the short one goes in the straight line.
        for (short, long, block) in [(then, otherwise, arms[1]), (otherwise, then, arms[0])] {
            if !short.is_empty() && !is_longer(short, 3) && is_longer(long, 6) {
                self.builder.set_cold_block(block);
            }
        }
        self.test(condition, arms[0], arms[1]);
        for (block, body) in arms.into_iter().zip([then, otherwise]).filter(|&(block, _)| block != after) {
            self.arm(block, body, after);
        }
        self.enter(after);
    }

    fn test(&mut self, condition: &Expr, if_true: Block, if_false: Block) {
        if let Expr::Unary(takt_ir::Unary::Not, opposite) = condition {
            return self.test(opposite, if_false, if_true);
        }
        if let Expr::Binary(op @ (Binary::And | Binary::Or), operands) = condition
            && let [first, second] = &**operands
            && !matches!(second, Expr::Local(_))
            && !second.can_fault()
        {
            // The rest need not be computed once the first operand decides.
            let undecided = self.builder.create_block();
            if *op == Binary::And {
                self.test(first, undecided, if_false)
            } else {
                self.test(first, if_true, undecided)
            }
            self.enter(undecided);
            self.reuse.descend();
            self.test(second, if_true, if_false);
            return self.reuse.ascend();
        }
        let holds = self.value(condition);
        self.builder.ins().brif(holds, if_true, &[], if_false, &[]);
    }

    pub(super) fn switch(&mut self, value: &Expr, cases: &[Case], default: &[Stmt]) {
        let value = self.value(value);
        let blocks: Vec<Block> = cases.iter().map(|_| self.builder.create_block()).collect();
        let (otherwise, after) = (self.builder.create_block(), self.builder.create_block());
        let mut routes: Vec<Route> = (cases.iter().zip(&blocks))
            .flat_map(|(case, &block)| case.ranges.iter().map(move |&(low, high)| Route { low, high, block }))
            .collect();
        routes.sort_by_key(|route| route.low);
        self.dispatch(value, &routes, otherwise);
        for (case, block) in cases.iter().zip(blocks) {
            self.arm(block, &case.body, after);
        }
        self.arm(otherwise, default, after);
        self.enter(after);
    }

    fn dispatch(&mut self, value: Value, routes: &[Route], otherwise: Block) {
        if routes.len() < RANGES_FOR_HALVING {
            for route in routes {
                let from_low = self.add_constant(value, -i64::from(route.low));
                let width = i64::from(route.high) - i64::from(route.low);
                let inside = self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThanOrEqual, from_low, width);
                let next = self.builder.create_block();
                self.builder.ins().brif(inside, route.block, &[], next, &[]);
                self.enter(next);
            }
            self.builder.ins().jump(otherwise, &[]);
            return;
        }
        let (low, high) = (i64::from(routes[0].low), i64::from(routes[routes.len() - 1].high));
        if routes.len() >= RANGES_FOR_TABLE && high - low < TABLE_ENTRIES_PER_RANGE * routes.len() as i64 {
            let mut targets = vec![otherwise; (high - low + 1) as usize];
            for route in routes {
                targets[(i64::from(route.low) - low) as usize..=(i64::from(route.high) - low) as usize]
                    .fill(route.block);
            }
            let mut to = |block| self.builder.func.dfg.block_call(block, &[]);
            let table = JumpTableData::new(to(otherwise), &targets.into_iter().map(to).collect::<Vec<_>>());
            let table = self.builder.create_jump_table(table);
            let from_low = self.add_constant(value, -low);
            self.builder.ins().br_table(from_low, table);
            return;
        }
        let (lower, upper) = routes.split_at(routes.len() / 2);
        let halves = [self.builder.create_block(), self.builder.create_block()];
        let below = self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, value, i64::from(upper[0].low));
        self.builder.ins().brif(below, halves[0], &[], halves[1], &[]);
        for (block, half) in halves.into_iter().zip([lower, upper]) {
            self.enter(block);
            self.dispatch(value, half, otherwise);
        }
    }

    /// The condition is tested before the loop and again at its end, so that a pass takes one branch.
    pub(super) fn while_loop(&mut self, condition: &Expr, body: &[Stmt], site: SiteId) {
        let (top, after) = (self.builder.create_block(), self.builder.create_block());
        self.test(condition, top, after);
        self.builder.switch_to_block(top);
        self.tick(1, site);
        self.body(body);
        self.test(condition, top, after);
        self.builder.seal_block(top);
        self.enter(after);
    }

    pub(super) fn for_loop(&mut self, counted: &For) {
        let [first, top, done, after] = std::array::from_fn(|_| self.builder.create_block());
        let within = if counted.step > 0 { IntCC::SignedLessThanOrEqual } else { IntCC::SignedGreaterThanOrEqual };
        let (start, end) = (self.value(&counted.start), self.value(&counted.end));
        self.assign(&counted.counter, start);
        let enters = self.builder.ins().icmp(within, start, end);
        self.builder.ins().brif(enters, first, &[], after, &[]);
        self.enter(first);
        let prepaid = can_prepay(counted);
        if prepaid {
            let (low, high) = if counted.step > 0 { (start, end) } else { (end, start) };
            let distance = self.builder.ins().isub(high, low);
            self.take_fuel(distance, counted.site);
        } else {
            // The first pass is free. Paying it back here lets every pass tick at the top.
            self.refund_tick();
        }
        self.builder.ins().jump(top, &[]);

        self.builder.switch_to_block(top);
        if !prepaid {
            self.tick(1, counted.site);
        }
        self.body(&counted.body);
        let counter = self.value(&counted.counter.read());
        let next = self.add_constant(counter, counted.step.into());
        self.assign(&counted.counter, next);
        let again = if sum_fits(counted) {
            self.builder.ins().icmp(within, next, end)
        } else {
            let [counter, end] = [counter, end].map(|value| self.builder.ins().sextend(types::I64, value));
            let next = self.add_constant(counter, counted.step.into());
            self.builder.ins().icmp(within, next, end)
        };
        self.builder.ins().brif(again, top, &[], done, &[]);
        self.builder.seal_block(top);

        self.enter(done);
        if let Target::Local(counter) = counted.counter {
            let wrapped = self.wrap(counted.cell, next);
            self.set(counter, wrapped);
        }
        self.builder.ins().jump(after, &[]);
        self.enter(after);
    }
}

/// Whether `body` has more than this many statements, at any depth. It looks no further than it must.
fn is_longer(body: &[Stmt], statements: usize) -> bool {
    fn use_up(body: &[Stmt], left: &mut isize) {
        *left -= body.len() as isize;
        for statement in body {
            if *left < 0 {
                return;
            }
            statement.bodies(&mut |inner| use_up(inner, left));
        }
    }
    let mut left = statements as isize;
    use_up(body, &mut left);
    left < 0
}

/// Whether every pass is sure to be made, so that all of them can be taken from the budget at once.
fn can_prepay(counted: &For) -> bool {
    matches!(counted.counter, Target::Local(counter) if !Stmt::assigns(&counted.body, counter))
        && counted.step.unsigned_abs() == 1
        && Stmt::always_complete(&counted.body)
}

/// Whether the counter plus the step is sure to fit in 32 bits.
fn sum_fits(counted: &For) -> bool {
    let (low, high) = match (&counted.counter, counted.end.constant()) {
        (Target::Local(counter), Some(end)) if !Stmt::assigns(&counted.body, *counter) => {
            (end.signed() as i32, end.signed() as i32)
        }
        _ => counted.cell.bounds(),
    };
    let furthest = if counted.step > 0 { high } else { low };
    furthest.checked_add(counted.step).is_some()
}
