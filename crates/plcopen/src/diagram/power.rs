//! What a wire carries, in a form that lets the branches of a rung share the contacts before them.

use crate::context::{Binding, Expression};

/// Terms that are all ANDed. With none it is the power rail's TRUE; an ordinary wire has one.
#[derive(Clone, Default)]
pub struct Signal(Vec<Expression>);

impl From<Expression> for Signal {
    fn from(expression: Expression) -> Self {
        Self(vec![expression])
    }
}

impl Signal {
    pub fn and(mut self, term: Expression) -> Self {
        self.0.push(term);
        self
    }

    /// Parallel branches, of which there is at least one.
    pub fn any(mut branches: Vec<Self>) -> Self {
        let (first, others) = (&branches[0].0, &branches[1..]);
        let is_common = |&index: &usize| others.iter().all(|other| other.0.get(index) == Some(&first[index]));
        let common = (0..first.len()).take_while(is_common).count();
        let rests: Vec<Self> = branches.iter_mut().map(|branch| Self(branch.0.split_off(common))).collect();
        let shared = branches.swap_remove(0);
        // A branch that is a bare wire bridges the others.
        if rests.iter().any(|rest| rest.0.is_empty()) {
            return shared;
        }
        let texts: Vec<_> = rests.iter().map(|rest| rest.expression().operand(Binding::Tight)).collect();
        shared.and(Expression { text: texts.join(" OR "), binding: Binding::Loose })
    }

    pub fn is_rail(&self) -> bool {
        self.0.is_empty()
    }

    pub fn length(&self) -> usize {
        self.0.iter().map(|term| term.text.len()).sum()
    }

    pub fn expression(&self) -> Expression {
        match &self.0[..] {
            [] => Expression::tight("TRUE"),
            [only] => only.clone(),
            terms => {
                let texts: Vec<_> = terms.iter().map(|term| term.operand(Binding::And)).collect();
                Expression { text: texts.join(" AND "), binding: Binding::And }
            }
        }
    }
}
