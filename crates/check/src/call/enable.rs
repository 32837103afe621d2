//! EN and ENO, as ordinary statements around a call.

use takt_diagnostics::Span;

use super::{Bound, Sink};
use crate::checker::Checker;
use crate::declare::VariantId;
use crate::expression::{Destination, Operand};
use crate::tree::{Expr, Stmt, TypeId};

#[derive(Default)]
pub(crate) struct Gate {
    enable: Option<Expr>,
    /// Where ENO goes.
    flags: Vec<Sink>,
    /// Whether the callee's own ENO sets the flags when it runs.
    is_set_by_callee: bool,
}

impl Gate {
    pub fn is_absent(&self) -> bool {
        self.enable.is_none() && (self.flags.is_empty() || self.is_set_by_callee)
    }
}

impl Checker<'_> {
    /// `instance` is the declaration of what is called, if it is one of this unit's.
    pub(super) fn gate(&mut self, bound: &Bound, instance: Option<u32>, span: Span) -> Gate {
        let enable = bound.enable.map(|enable| self.expect(enable, TypeId::BOOL));
        let mut flags: Vec<Sink> =
            bound.eno.and_then(|(target, negated)| self.sink(0, target, negated)).into_iter().collect();
        if let Some(&kept) = instance.and_then(|instance| self.unit().enables.get(&instance)) {
            flags.push(Sink { pin: 0, to: Destination::of(self.own_place(kept, span)), negated: false, span });
        }
        Gate { enable, flags, is_set_by_callee: false }
    }

    /// Lets a unit that has an ENO of its own set the flags, by adding them to its outputs.
    pub(super) fn connect_eno(&mut self, gate: &mut Gate, callee: VariantId, outputs: &mut Vec<Sink>) {
        let Some(pin) = self.unit_of(callee).own_eno else { return };
        if self.slot(callee, pin, Span::default()) != TypeId::BOOL {
            return;
        }
        let declared: Vec<Sink> = outputs.iter().filter(|sink| sink.pin == pin).cloned().collect();
        outputs.extend(gate.flags.iter().map(|flag| Sink { pin, ..flag.clone() }));
        gate.flags.extend(declared);
        gate.is_set_by_callee = true;
    }

    /// Runs `enabled` if EN allows it, else `disabled`, and sets ENO to match.
    pub(super) fn gated(
        &mut self,
        gate: Gate,
        mut enabled: Vec<Stmt>,
        mut disabled: Vec<Stmt>,
        span: Span,
        out: &mut Vec<Stmt>,
    ) {
        for flag in &gate.flags {
            if !gate.is_set_by_callee {
                enabled.push(self.drain(Operand::plain(Expr::boolean(true, flag.span)), flag.clone()));
            }
            disabled.push(self.drain(Operand::plain(Expr::boolean(false, flag.span)), flag.clone()));
        }
        match gate.enable {
            Some(enable) => out.push(Stmt::branch(enable, enabled, disabled, span)),
            None => out.append(&mut enabled),
        }
    }
}
