//! The conversions that a wire to a `Mik` pin makes by itself. One unit of a number stands for a tenth of a second,
//! fractions are dropped, and every result saturates.

use takt_base::Elementary::{self, Bool, Dint, Lint, Real, Time};

use crate::checker::Checker;
use crate::expression::{Form, Hint, Operand};
use crate::tree::{Binary, Comparison, Expr, Stmt, StmtKind, TypeId};

const MS_PER_UNIT: i128 = 100;

impl Checker<'_> {
    pub(super) fn mik_wire(&mut self, source: Operand, pin: TypeId) -> Expr {
        let (span, source) = (source.span(), self.numeric(source));
        let is_wired = |ty: &Elementary| ty.is_integer() || ty.is_real() || matches!(ty, Bool | Time);
        let (Some(from), Some(to)) = (source.elementary().filter(is_wired), pin.elementary().filter(is_wired)) else {
            return self.coerce(source, pin);
        };
        let is_plain = from == to || (to.is_real() && !matches!(from, Bool | Time));
        if is_plain || (source.form == Form::Integer && to.is_integer()) {
            return self.coerce(source, pin);
        }
        let value =
            if matches!(source.form, Form::Real(_)) { self.coerce(source, Hint::None.real()) } else { source.expr };
        let converted = match (from, to) {
            (Time, Bool) if value.constant().is_some() => Expr::boolean(true, span),
            (Time, Bool) => Expr::boolean(true, span).after(vec![Stmt::new(StmtKind::Evaluate(value), span)]),
            (_, Bool) => {
                let zero = self.number_like(0, &value);
                value.compare(Comparison::Greater, zero)
            }
            (Time, _) if to.is_real() => {
                self.cast(self.with_number(self.cast_to(value, Real), Binary::Divide, MS_PER_UNIT), pin)
            }
            (Time, _) => self.saturate(self.with_number(self.cast_to(value, Dint), Binary::Divide, MS_PER_UNIT), to),
            (_, Time) => {
                let units = if from.is_real() { value.truncated(Dint) } else { self.saturate(value, Dint) };
                self.saturate(self.with_number(self.cast_to(units, Lint), Binary::Multiply, MS_PER_UNIT), Time)
            }
            _ if from.is_real() => value.truncated(to),
            (Bool, _) => self.cast(value, pin),
            _ => self.saturate(value, to),
        };
        converted.at(span)
    }
}
