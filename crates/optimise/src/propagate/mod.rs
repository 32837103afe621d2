//! Carries what is known forward through a function: constants, copies, ranges, and the contents of memory.
//! With that it folds expressions, drops needless checks and loads, and prunes branches that cannot be taken.

mod algebra;
mod conditions;
mod facts;
mod loops;
mod range;
mod values;

use takt_ir::{Argument, Case, Cell, Expr, Function, Label, Local, Place, Slot, Stmt, Target, Unary};
use takt_library::Kernel;

use crate::Goal;
use crate::footprint::{Region, Surroundings};
use facts::{Fact, Facts, KnownCell, Mark, Outcome, Same};
use range::Range;

/// A break after more changes than this gives up its facts, which keeps many breaks from taking quadratic time.
const MOST_CHANGES_AT_BREAK: usize = 128;

pub fn run(function: &mut Function, around: &Surroundings, goal: Goal) {
    let mut body = std::mem::take(&mut function.body);
    let mut pass = Propagation {
        function,
        around,
        goal,
        facts: Facts::default(),
        reachable: true,
        hoisted: None,
        exits: Vec::new(),
        first_real_exit: 0,
    };
    pass.body(&mut body);
    function.body = body;
}

struct Propagation<'a> {
    function: &'a mut Function,
    around: &'a Surroundings<'a>,
    goal: Goal,
    facts: Facts,
    reachable: bool,
    /// Loads that go before the statement in hand, so that later ones can reuse them. `None` where that is not wanted.
    hoisted: Option<Vec<Stmt>>,
    /// The enclosing blocks.
    exits: Vec<Exit>,
    /// Breaks to blocks before this one are not recorded, because a loop inside them is only being tried.
    first_real_exit: usize,
}

struct Exit {
    label: Label,
    entry: Mark,
    /// One for each break; `None` where its facts were given up.
    outcomes: Vec<Option<Outcome>>,
}

impl Propagation<'_> {
    fn body(&mut self, body: &mut Vec<Stmt>) {
        let statements = std::mem::replace(body, Vec::with_capacity(body.len()));
        self.append(statements, body);
    }

    fn append(&mut self, statements: Vec<Stmt>, out: &mut Vec<Stmt>) {
        for statement in statements {
            if !self.reachable {
                return;
            }
            self.statement(statement, out);
        }
    }

    /// Runs `evaluate` on the operands of a statement that is about to be added to `out`.
    fn before<T>(&mut self, out: &mut Vec<Stmt>, evaluate: impl FnOnce(&mut Self) -> T) -> T {
        if self.goal == Goal::Compact {
            return evaluate(self);
        }
        self.hoisted = Some(std::mem::take(out));
        let result = evaluate(self);
        *out = self.hoisted.take().unwrap_or_default();
        result
    }

    fn statement(&mut self, mut statement: Stmt, out: &mut Vec<Stmt>) {
        match statement {
            Stmt::Assign(Target::Local(local), value) => self.assign(local, value, out),
            Stmt::Assign(Target::Memory(cell, place), value) => self.store(cell, place, value, out),
            Stmt::If { condition, then, otherwise } => self.branch(condition, [then, otherwise], out),
            Stmt::Switch { value, cases, default } => self.switch(value, cases, default, out),
            Stmt::Block(label, body) => self.block(label, body, out),
            Stmt::Break(label) => {
                self.leave(label);
                out.push(statement);
            }
            Stmt::While { .. } | Stmt::For(_) => self.repeat(statement, out),
            _ => {
                self.before(out, |pass| pass.operands(&mut statement));
                self.forget_effects(&statement);
                if matches!(statement, Stmt::Call(_) | Stmt::Library { .. } | Stmt::Routine { .. }) {
                    self.facts.release_registers();
                }
                out.push(statement);
            }
        }
    }

    fn operands(&mut self, statement: &mut Stmt) {
        match statement {
            Stmt::Copy { to, from, size } => {
                self.bytes(from, *size);
                self.bytes(to, *size);
            }
            Stmt::Fill { to, size, .. } => self.bytes(to, *size),
            Stmt::Library { block, instance } => {
                let kernel = Kernel::find(*block).expect("lowering names only blocks that the library has");
                self.place(instance, kernel.size(), kernel.align());
            }
            Stmt::Call(call) => {
                let callee = &self.around.callees[call.function.index()];
                if let (Some(place), Some(extent)) = (&mut call.instance, callee.instance) {
                    self.place(place, extent.size, extent.align);
                }
                for pair in call.arguments.iter_mut().zip(&callee.parameters) {
                    match pair {
                        (Argument::Bytes(place), Slot::Buffer(buffer)) => {
                            let extent = callee.buffers[buffer.index()];
                            self.place(place, extent.size, extent.align);
                        }
                        (Argument::Value(value), _) => _ = self.value(value),
                        (Argument::Bytes(_), Slot::Local(_)) => {}
                    }
                }
            }
            _ => statement.operands_mut(&mut |operand| _ = self.value(operand)),
        }
    }

    fn bytes(&mut self, place: &mut Place, size: u32) {
        self.place(place, size, 1 << size.trailing_zeros().min(3));
    }

    /// Forgets whatever `statement` itself can change.
    fn forget_effects(&mut self, statement: &Stmt) {
        statement.assigned(&mut |local| self.facts.assign(local, Fact::NONE));
        if !self.facts.cells.is_empty() {
            self.around.effects(statement, &mut |access| {
                if access.writes {
                    self.facts.cells.retain(|known| !self.around.overlap(&known.region, &access.region));
                }
            });
        }
    }

    fn forget_body(&mut self, body: &[Stmt]) {
        Stmt::visit_all(body, &mut |statement| self.forget_effects(statement));
    }

    fn assign(&mut self, local: Local, mut value: Expr, out: &mut Vec<Stmt>) {
        let range = match &mut value {
            // The local itself can stand for the cell, so there is nothing to hoist.
            Expr::Load(_, place) if place.is_fixed() => self.value(&mut value),
            _ => self.before(out, |pass| pass.value(&mut value)),
        };
        if value == Expr::Local(local) {
            return;
        }
        let same = self.facts.same_as(&value);
        self.facts.assign(local, Fact { range, same });
        if let Expr::Load(cell, place) = &value {
            self.remember(*cell, place, &local.into());
        }
        out.push(Stmt::Assign(Target::Local(local), value));
    }

    /// Gives a value a local of its own.
    fn hold(&mut self, value: Expr, range: Range, out: &mut Vec<Stmt>) -> Expr {
        let local = self.function.add_local(value.ty());
        self.facts.assign(local, Fact::in_range(range));
        out.push(Stmt::Assign(Target::Local(local), value));
        local.into()
    }

    fn remember(&mut self, cell: Cell, place: &Place, value: &Expr) {
        if let Some(same) = self.facts.same_as(value).filter(|_| place.is_fixed())
            && (self.goal == Goal::Native || matches!(same, Same::Constant(_) | Same::InstanceAddress(_)))
        {
            self.facts.remember_cell(KnownCell { region: Region::of(place, cell.size()), cell, same });
        }
    }

    fn store(&mut self, cell: Cell, mut place: Place, mut value: Expr, out: &mut Vec<Stmt>) {
        // The store drops those bits anyway.
        while let Expr::Unary(Unary::Wrap(width), inside) = &mut value
            && width.size() >= cell.size()
        {
            value = algebra::take(inside);
        }
        let range = self.before(out, |pass| {
            let range = pass.value(&mut value);
            pass.place(&mut place, cell.size(), cell.size());
            range
        });
        let fits = range.is_within(Range::of_cell(cell));
        let keep = self.goal == Goal::Native && place.is_fixed();
        if keep && self.facts.same_as(&value).is_none() {
            value = self.hold(value, range, out);
        }
        let read_back = match value.constant() {
            Some(constant) => Some(Unary::Wrap(cell).apply(constant).into()),
            None if fits => self.facts.same_as(&value).map(|_| value.clone()),
            None => keep.then(|| self.hold(value.clone().unary(Unary::Wrap(cell)), Range::of_cell(cell), out)),
        };
        let region = Region::of(&place, cell.size());
        if place.is_fixed() && read_back.is_some() && self.facts.recall_cell(region, cell) == read_back {
            return;
        }
        self.facts.cells.retain(|known| !self.around.overlap(&known.region, &region));
        read_back.into_iter().for_each(|read_back| self.remember(cell, &place, &read_back));
        out.push(Stmt::Assign(Target::Memory(cell, place), value));
    }

    /// Works through one of several bodies that start from `mark`, and takes the facts back there.
    fn arm(&mut self, mark: &Mark, body: &mut Vec<Stmt>) -> Option<Outcome> {
        self.body(body);
        let outcome = self.reachable.then(|| self.facts.outcome(mark));
        self.facts.rewind(mark);
        self.reachable = true;
        outcome
    }

    fn branch(&mut self, mut condition: Expr, [mut then, mut otherwise]: [Vec<Stmt>; 2], out: &mut Vec<Stmt>) {
        self.before(out, |pass| pass.value(&mut condition));
        if let Some(known) = condition.constant() {
            return self.append(if known.bits != 0 { then } else { otherwise }, out);
        }
        let mark = self.facts.mark();
        let outcomes = [(true, &mut then), (false, &mut otherwise)].map(|(truth, body)| {
            self.assume(&condition, truth);
            self.arm(&mark, body)
        });
        self.reachable = self.facts.merge(outcomes.into_iter().flatten());
        if !(then.is_empty() && otherwise.is_empty()) || condition.can_fault() {
            out.push(Stmt::If { condition, then, otherwise });
        }
    }

    fn switch(&mut self, mut value: Expr, mut cases: Vec<Case>, mut default: Vec<Stmt>, out: &mut Vec<Stmt>) {
        self.before(out, |pass| pass.value(&mut value));
        if let Some(known) = value.constant().map(|known| known.signed() as i32) {
            let matches = |case: &Case| case.ranges.iter().any(|&(low, high)| (low..=high).contains(&known));
            return self.append(cases.into_iter().find(matches).map_or(default, |case| case.body), out);
        }
        let mark = self.facts.mark();
        let mut outcomes = Vec::new();
        for case in &mut cases {
            if let Some(range) = case.ranges.iter().map(|&(low, high)| Range { low, high }).reduce(Range::hull) {
                self.narrow(&value, range);
            }
            outcomes.extend(self.arm(&mark, &mut case.body));
        }
        outcomes.extend(self.arm(&mark, &mut default));
        self.reachable = self.facts.merge(outcomes);
        out.push(Stmt::Switch { value, cases, default });
    }

    fn leave(&mut self, label: Label) {
        self.reachable = false;
        if let Some(exit) = self.exits[self.first_real_exit..].iter_mut().rfind(|exit| exit.label == label) {
            let affordable = self.facts.changes_since(&exit.entry) <= MOST_CHANGES_AT_BREAK;
            exit.outcomes.push(affordable.then(|| self.facts.outcome(&exit.entry)));
        }
    }

    fn block(&mut self, label: Label, mut body: Vec<Stmt>, out: &mut Vec<Stmt>) {
        self.exits.push(Exit { label, entry: self.facts.mark(), outcomes: Vec::new() });
        self.body(&mut body);
        let Exit { entry, mut outcomes, .. } = self.exits.pop().expect("it was pushed above");
        let breaks = outcomes.len() - drop_final_breaks(&mut body, label);
        if !outcomes.is_empty() {
            outcomes.extend(self.reachable.then(|| Some(self.facts.outcome(&entry))));
            self.facts.rewind(&entry);
            self.reachable = true;
            match outcomes.into_iter().collect::<Option<Vec<_>>>() {
                Some(outcomes) => _ = self.facts.merge(outcomes),
                None => self.forget_body(&body),
            }
        }
        if breaks == 0 { out.append(&mut body) } else { out.push(Stmt::Block(label, body)) }
    }
}

/// Removes the breaks that go where control would go anyway, and counts them.
fn drop_final_breaks(body: &mut Vec<Stmt>, label: Label) -> usize {
    let mut dropped = 0;
    match body.last_mut() {
        Some(Stmt::Break(target)) if *target == label => {
            body.pop();
            dropped = 1;
        }
        Some(last @ (Stmt::If { .. } | Stmt::Switch { .. } | Stmt::Block(..))) => {
            last.bodies_mut(&mut |inner| dropped += drop_final_breaks(inner, label));
        }
        _ => {}
    }
    dropped
}
