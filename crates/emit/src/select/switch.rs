//! CASE: jump tables where the labels are dense, and a search by halves down to those.

use takt_bytecode::Op;
use takt_ir::{Case, Comparison, Expr, Stmt};

use super::Emitter;
use crate::code::Label;

/// So few ranges are tested one by one.
const FEW: usize = 2;

/// The least and greatest value of a range, and where it leads.
type Arm = (i32, i32, Label);

impl Emitter<'_> {
    pub(super) fn switch(&mut self, value: &Expr, cases: &[Case], default: &[Stmt]) {
        let (otherwise, end) = (self.code.label(), self.code.label());
        let labels: Vec<_> = cases.iter().map(|_| self.code.label()).collect();
        let mut arms: Vec<Arm> = Vec::new();
        for (case, &label) in cases.iter().zip(&labels) {
            arms.extend(case.ranges.iter().map(|&(low, high)| (low, high, label)));
        }
        arms.sort_unstable_by_key(|arm| arm.0);
        self.value(value);
        self.search(&arms, otherwise);
        let bodies = cases.iter().zip(labels).map(|(case, label)| (Some(label), case.body.as_slice()));
        self.alternatives([(Some(otherwise), default)].into_iter().chain(bodies), end);
    }

    /// Jumps by the accumulator.
    fn search(&mut self, arms: &[Arm], otherwise: Label) {
        if arms.len() <= FEW {
            for &(low, high, label) in arms {
                if low == high {
                    self.branch_on_acc(Comparison::Equal, low, label);
                } else {
                    self.branch_on_acc(Comparison::Less, low, otherwise);
                    self.branch_on_acc(Comparison::LessOrEqual, high, label);
                }
            }
        } else if let Some((step, table)) = table(arms, otherwise) {
            self.code.push_with_list(Op::Switch, &[arms[0].0.into(), step.into(), table.len() as i64], table);
        } else {
            let ((lower, upper), label) = (arms.split_at(arms.len() / 2), self.code.label());
            self.branch_on_acc(Comparison::GreaterOrEqual, upper[0].0, label);
            let before = self.code.longest;
            self.search(lower, otherwise);
            let longest = std::mem::replace(&mut self.code.longest, before);
            self.code.bind(label);
            self.search(upper, otherwise);
            self.code.longest = self.code.longest.max(longest);
            return;
        }
        emit!(self, Op::Jump, otherwise);
    }
}

/// The step between the entries and their labels, if a table is not much larger than a search. States are often
/// numbered in tens, which a step makes dense.
fn table(arms: &[Arm], otherwise: Label) -> Option<(u32, Vec<u32>)> {
    let (first, last) = (i16::try_from(arms.first()?.0).ok()?.into(), arms.last()?.1);
    let entries = |step: u32| u64::from(last.abs_diff(first) / step) + 1;
    let is_dense = |&step: &u32| step <= u8::MAX.into() && entries(step) <= (4 * arms.len() as u64).min(u8::MAX.into());
    let common =
        arms.iter().fold(0, |step, &(low, high, _)| if low == high { gcd(step, low.abs_diff(first)) } else { 1 });
    let step = [1, common].into_iter().find(is_dense)?;
    let mut table = vec![otherwise.0; entries(step) as usize];
    for &(low, high, label) in arms {
        table[(low.abs_diff(first) / step) as usize..=(high.abs_diff(first) / step) as usize].fill(label.0);
    }
    Some((step, table))
}

fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}
