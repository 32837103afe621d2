//! WAIT, ASSERT and ASSERT_NEAR, the statements of a test.

use takt_base::Elementary;
use takt_syntax::ast;

use super::{Kind, Standard};
use crate::call::{Call, Pins};
use crate::checker::Checker;
use crate::expression::Hint;
use crate::problem::Problem;
use crate::tree::{DEFAULT_STRING_CAPACITY, Meaning, Stmt, StmtKind, Type, TypeId};

impl Checker<'_> {
    pub fn test_statement(&mut self, standard: Standard, call: &Call) -> Option<Stmt> {
        self.mention(&call.name, Default::default(), Meaning::Function(TypeId::NOTHING));
        if !self.unit().is_test() || self.frame.body.as_ref().is_none_or(|body| body.action.is_some()) {
            self.report(call.name.span, Problem::OutsideTest { name: call.name.clone() });
        }
        let bound = self.bind(Pins::Standard(standard), &|_| call.name.to_string(), call.arguments);
        let inputs = self.inputs(standard, call, &bound)?;
        let enable = bound.enable.map(|enable| self.expect(enable, TypeId::BOOL));
        let kind = match standard.kind()? {
            Kind::Wait => StmtKind::Wait(self.expect(inputs[0], TypeId::TIME)),
            Kind::Assert => {
                let (condition, text) =
                    (self.expect(inputs[0], TypeId::BOOL), self.text_type(false, DEFAULT_STRING_CAPACITY));
                let message = inputs.get(1).map(|message| {
                    let message = self.value(message, Hint::Exact(text));
                    let is_text = matches!(self.project[message.nominal], Type::Text { wide: false, .. });
                    if is_text { message.expr } else { self.coerce(message, text) }
                });
                StmtKind::Assert { condition, message }
            }
            _ => self.assert_near(call, &inputs)?,
        };
        let statement = Stmt::new(kind, call.span);
        Some(match enable {
            Some(enable) => Stmt::branch(enable, vec![statement], Vec::new(), call.span),
            None => statement,
        })
    }

    fn assert_near(&mut self, call: &Call, inputs: &[&ast::Expression]) -> Option<StmtKind> {
        let (operands, common) = self.common_inputs(call, inputs, Hint::None)?;
        let ty = match common.carrier.elementary() {
            Some(ty) if ty.is_real() || ty.is_duration() => ty,
            Some(ty) if ty.is_integer() => Elementary::Lint,
            _ => {
                self.unsuitable(&operands[0], "a number or a duration");
                return None;
            }
        };
        let carried: Vec<_> = operands.into_iter().map(|operand| self.carry(operand, common)).collect();
        let values: Vec<_> = carried.into_iter().map(|value| self.cast_to(value, ty)).collect();
        Some(StmtKind::AssertNear(Box::new(values.try_into().ok()?)))
    }
}
