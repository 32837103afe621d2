//! IF and CASE.

use takt_check::tree::{self, Arm};
use takt_ir::{Binary, Case, Comparison, Expr, Stmt, Type};

use super::{Lowerer, number};

/// A chain of more branches than this is laid out flat, since later passes recurse on nesting.
const MAX_NESTED_BRANCHES: usize = 16;

struct Branch {
    /// What must run before the condition can be read.
    before: Vec<Stmt>,
    condition: Expr,
    body: Vec<Stmt>,
}

impl<'a> Lowerer<'a, '_> {
    pub fn if_statement(&mut self, branches: &'a [(tree::Expr, Vec<tree::Stmt>)], otherwise: &'a [tree::Stmt]) {
        let mut chain = Vec::with_capacity(branches.len());
        for (condition, body) in branches {
            let start = self.out.len();
            if !chain.is_empty() {
                self.line(condition.span);
            }
            let condition = self.scalar(condition);
            chain.push(Branch { before: self.out.split_off(start), condition, body: self.body(body) });
        }
        let otherwise = self.body(otherwise);
        self.first_of(chain, otherwise);
    }

    /// Runs the first branch whose condition holds.
    fn first_of(&mut self, chain: Vec<Branch>, otherwise: Vec<Stmt>) {
        if chain.len() <= MAX_NESTED_BRANCHES {
            let nest = |otherwise, Branch { mut before, condition, body }| {
                before.push(Stmt::If { condition, then: body, otherwise });
                before
            };
            return self.out.extend(chain.into_iter().rev().fold(otherwise, nest));
        }
        let end = self.function.add_label();
        let flat = self.nested(|this| {
            for Branch { before, condition, mut body } in chain {
                body.push(Stmt::Break(end));
                this.out.extend(before);
                this.when(condition, body);
            }
            this.out.extend(otherwise);
        });
        self.block(Some(end), flat);
    }

    pub fn case(&mut self, selector: &'a tree::Expr, arms: &'a [Arm], otherwise: &'a [tree::Stmt]) {
        let value = self.scalar(selector);
        if value.ty() == Type::I64 {
            return self.long_case(value, arms, otherwise);
        }
        let mut cases = Vec::with_capacity(arms.len());
        for arm in arms {
            let ranges = arm.ranges.iter().flat_map(|&range| signed_ranges(range)).collect();
            cases.push(Case { ranges, body: self.body(&arm.body) });
        }
        let default = self.body(otherwise);
        self.out.push(Stmt::Switch { value: number::cast(value, Type::I32, false), cases, default });
    }

    /// The IR's switch takes 32 bits, so a longer selector is first turned into the number of its arm.
    fn long_case(&mut self, value: Expr, arms: &'a [Arm], otherwise: &'a [tree::Stmt]) {
        let (value, chosen) = (self.settle(value), self.temporary(Expr::i32(-1)));
        for (position, arm) in (0..).zip(arms) {
            for &(low, high) in &arm.ranges {
                let above = value.clone().binary(Binary::Subtract, number::integer(Type::I64, low));
                let inside = above.compare(Comparison::LessOrEqual, false, number::integer(Type::I64, high - low));
                self.set(chosen, inside.select(Expr::i32(position), chosen.into()));
            }
        }
        let case =
            |(position, arm): (i32, &'a Arm)| Case { ranges: vec![(position, position)], body: self.body(&arm.body) };
        let cases = (0..).zip(arms).map(case).collect();
        let default = self.body(otherwise);
        self.out.push(Stmt::Switch { value: chosen.into(), cases, default });
    }
}

/// A range of signed or unsigned numbers as the ranges of `i32` that have the same bits.
fn signed_ranges((low, high): (i128, i128)) -> impl Iterator<Item = (i32, i32)> {
    let last_positive = i128::from(i32::MAX);
    let halves = [(low, high.min(last_positive)), (low.max(last_positive + 1), high)];
    halves.into_iter().filter(|(low, high)| low <= high).map(|(low, high)| (low as i32, high as i32))
}
