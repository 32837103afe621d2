//! Turns short branches on integers and Booleans into selects, which cannot be mispredicted.

use takt_ir::{Binary, Expr, Function, Local, Slot, Stmt, Target, Type, Unary};

use crate::footprint::Region;
use crate::liveness::{self, Live, Verdict};
use crate::rename::Rename;
use crate::size;

/// The most that both arms and their selects may cost together.
const MOST_WORK: usize = 7;

pub fn from_branches(function: &mut Function) -> bool {
    let mut changed = false;
    liveness::rewrite(function, |statement, live, function| {
        let Stmt::If { condition, then, otherwise } = statement else { return Verdict::Keep };
        if otherwise.is_empty() && wraps_around(condition, then) {
            return Verdict::Keep;
        }
        let Some(targets) = merged_targets([then, otherwise], live) else { return Verdict::Keep };
        changed = true;
        let test = function.add_local(Type::Bool);
        let mut out = vec![Stmt::Assign(Target::Local(test), condition.clone())];
        let [then, otherwise] = [then, otherwise].map(|arm| Speculated::new(std::mem::take(arm), function, &mut out));
        for target in targets {
            let value = Expr::from(test).select(then.value_of(&target), otherwise.value_of(&target));
            out.push(Stmt::Assign(target, value));
        }
        Verdict::Replace(out)
    });
    changed
}

/// An index that starts again at its end does so seldom, and a select would lengthen every step of it.
fn wraps_around(condition: &Expr, then: &[Stmt]) -> bool {
    match (condition, then) {
        (
            Expr::Binary(Binary::Compare { .. }, operands),
            [Stmt::Assign(Target::Local(index), start @ Expr::Const(_))],
        ) => operands[0] == Expr::Local(*index) && operands[1] != *start,
        _ => false,
    }
}

/// What the arms assign that outlives them, if running both is safe and cheap.
fn merged_targets(arms: [&[Stmt]; 2], live: &Live) -> Option<Vec<Target>> {
    let (mut targets, mut work) = (Vec::new(), 0);
    for arm in arms {
        let mut stored = false;
        for statement in arm {
            let Stmt::Assign(target, value) = statement else { return None };
            work += size::of_expression(value);
            if work > MOST_WORK || !can_speculate(value, stored) {
                return None;
            }
            let outlives = match target {
                Target::Local(local) => live.contains(Slot::Local(*local)),
                Target::Memory(_, place) if place.is_fixed() => true,
                Target::Memory(..) => return None,
            };
            stored |= matches!(target, Target::Memory(..));
            if outlives && !targets.contains(target) {
                // Choosing between reals takes a branch anyway.
                if value.ty().is_real() || targets.iter().any(|other| may_overlap(target, other)) {
                    return None;
                }
                work += 1;
                targets.push(target.clone());
            }
        }
    }
    // A variable that only one arm stores to is mostly a state that seldom changes, and such a branch is nearly free.
    let in_both =
        |target: &Target| arms.iter().all(|arm| arm.iter().any(|s| matches!(s, Stmt::Assign(to, _) if to == target)));
    let adds_no_store = targets.iter().all(|target| matches!(target, Target::Local(_)) || in_both(target));
    (work <= MOST_WORK && adds_no_store).then_some(targets)
}

fn may_overlap(a: &Target, b: &Target) -> bool {
    let (Target::Memory(cell_a, a), Target::Memory(cell_b, b)) = (a, b) else { return false };
    let (one, other) = (Region::of(a, cell_a.size()), Region::of(b, cell_b.size()));
    one.space != other.space || (one.start < other.end && other.start < one.end)
}

/// An unchecked index or divisor may be safe only because of the branch, so neither is evaluated outside it.
fn can_speculate(value: &Expr, after_store: bool) -> bool {
    let mut safe = true;
    value.visit_all(&mut |inner| {
        safe &= match inner {
            Expr::Load(_, place) | Expr::Address(place) => place.is_fixed() && !after_store,
            Expr::Checked { .. } | Expr::Unary(Unary::Math(_), _) => false,
            Expr::Binary(op, _) => {
                !matches!(op, Binary::Divide { .. } | Binary::Remainder { .. } | Binary::Power | Binary::Atan2)
            }
            _ => true,
        };
    });
    safe
}

/// An arm whose assignments have gone to fresh locals, and which of them stands for each target.
struct Speculated(Vec<(Target, Local)>);

impl Speculated {
    fn new(arm: Vec<Stmt>, function: &mut Function, out: &mut Vec<Stmt>) -> Self {
        let mut results = Self(Vec::new());
        for statement in arm {
            if let Stmt::Assign(target, mut value) = statement {
                results.expression(&mut value);
                let held = function.add_local(value.ty());
                out.push(Stmt::Assign(Target::Local(held), value));
                results.0.push((target, held));
            }
        }
        results
    }

    fn find(&self, target: &Target) -> Option<Local> {
        self.0.iter().rfind(|(known, _)| known == target).map(|&(_, held)| held)
    }

    fn value_of(&self, target: &Target) -> Expr {
        self.find(target).map_or_else(|| target.read(), Expr::Local)
    }
}

impl Rename for Speculated {
    fn local(&mut self, local: &mut Local) {
        *local = self.find(&Target::Local(*local)).unwrap_or(*local);
    }
}
