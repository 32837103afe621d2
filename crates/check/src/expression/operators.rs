//! What each operator does to each kind of operand.

use takt_base::{Elementary, math};
use takt_diagnostics::Span;
use takt_syntax::ast::{BinaryOperator, UnaryOperator};

use super::build::{double_arithmetic, integer_arithmetic, single_arithmetic};
use super::numbers::greatest;
use super::{Form, Hint, Operand, Purpose, holds};
use crate::checker::Checker;
use crate::problem::Problem;
use crate::tree::{Binary, Comparison, Expr, PointerKind, Type, TypeId, Unary, Value};

pub(crate) fn comparison(operator: BinaryOperator) -> Option<Comparison> {
    Some(match operator {
        BinaryOperator::Equal => Comparison::Equal,
        BinaryOperator::NotEqual => Comparison::NotEqual,
        BinaryOperator::Less => Comparison::Less,
        BinaryOperator::LessOrEqual => Comparison::LessOrEqual,
        BinaryOperator::Greater => Comparison::Greater,
        BinaryOperator::GreaterOrEqual => Comparison::GreaterOrEqual,
        _ => return None,
    })
}

/// An untyped number as an LREAL and as a REAL.
fn both_reals(operand: &Operand) -> Option<(f64, f32)> {
    match (operand.form, operand.expr.constant()?) {
        (Form::Integer, &Value::Int(value)) => Some((value as f64, value as f32)),
        (Form::Real(single), &Value::Lreal(double)) => Some((double, single)),
        _ => None,
    }
}

/// Operands that an operator does not take, handed back for the message.
pub(super) type Outcome = Result<Operand, Box<[Operand; 2]>>;

impl Checker<'_> {
    pub fn operate(
        &mut self,
        operator: BinaryOperator,
        left: Operand,
        right: Operand,
        hint: Hint,
        span: Span,
    ) -> Operand {
        if left.is_error() || right.is_error() {
            return Operand::error(span);
        }
        let outcome = match operator {
            BinaryOperator::Or => self.logic(Binary::Or, left, right, hint),
            BinaryOperator::Xor => self.logic(Binary::Xor, left, right, hint),
            BinaryOperator::And => self.logic(Binary::And, left, right, hint),
            BinaryOperator::Add => self.arithmetic(Binary::Add, left, right, hint),
            BinaryOperator::Subtract => self.arithmetic(Binary::Subtract, left, right, hint),
            BinaryOperator::Multiply => self.arithmetic(Binary::Multiply, left, right, hint),
            BinaryOperator::Divide => self.arithmetic(Binary::Divide, left, right, hint),
            BinaryOperator::Modulo => self.arithmetic(Binary::Modulo, left, right, hint),
            BinaryOperator::Power => Ok(self.real_function(Binary::Power, left, right, hint)),
            _ => self.comparison(comparison(operator).unwrap_or(Comparison::Equal), left, right),
        };
        match outcome {
            Ok(result) => result.map(|expr| expr.at(span)),
            Err(operands) => self.wrong_operands(operator, &operands, span),
        }
    }

    fn wrong_operands(&mut self, operator: BinaryOperator, operands: &[Operand; 2], span: Span) -> Operand {
        let any = |test: fn(Elementary) -> bool| operands.iter().any(|it| it.elementary().is_some_and(test));
        let is_text = |operand: &Operand| matches!(self.project[operand.nominal], Type::Text { .. });
        let is_logic = matches!(operator, BinaryOperator::And | BinaryOperator::Or | BinaryOperator::Xor);
        let hint = match operator {
            BinaryOperator::Add if operands.iter().all(is_text) => "join strings with CONCAT(a, b)",
            BinaryOperator::Modulo if any(Elementary::is_real) => "MOD takes integers; convert with TRUNC(...)",
            _ if is_logic && any(|ty| ty == Elementary::Bool) => "compare the number with something, as in `x <> 0`",
            _ if any(|ty| ty == Elementary::Bool) && comparison(operator).is_some() => {
                "comparisons do not chain: write `a < b AND b < c`"
            }
            _ if any(|ty| ty == Elementary::Bool) => "convert the BOOL with BOOL_TO_INT(...)",
            _ if any(Elementary::is_duration) && any(|ty| ty.is_integer() || ty.is_real()) => {
                "a duration has a unit, as in `T#500ms`; TIME_TO_DINT(...) gives its milliseconds"
            }
            _ if operands.iter().any(|it| self.is_instance(it.nominal)) => "name one of the block's outputs",
            _ => "",
        };
        let [left, right] = operands.each_ref().map(|operand| self.describe(operand));
        let [left_span, right_span] = operands.each_ref().map(Operand::span);
        self.refuse(
            span,
            Problem::WrongOperands { operator: operator.symbol(), left, right, left_span, right_span, hint },
        )
    }

    fn logic(&mut self, operator: Binary, left: Operand, right: Operand, hint: Hint) -> Outcome {
        if left.nominal == TypeId::BOOL || right.nominal == TypeId::BOOL {
            if !self.can_coerce(&left, TypeId::BOOL) || !self.can_coerce(&right, TypeId::BOOL) {
                return Err(Box::new([left, right]));
            }
            let [left, right] = [left, right].map(|operand| self.cast(operand.expr, TypeId::BOOL));
            return Ok(Operand::plain(self.binary(operator, left, right)));
        }
        let (left, right) = (self.numeric(left), self.numeric(right));
        if let Some(result) = self.on_literals(operator, &left, &right, hint) {
            return Ok(result);
        }
        let common = self.common_number(&[&left, &right], hint, Purpose::Bits);
        let Some(common) = common.filter(|it| it.carrier.elementary().is_some_and(Elementary::is_integer)) else {
            return Err(Box::new([left, right]));
        };
        let (left, right) = (self.carry(left, common), self.carry(right, common));
        Ok(common.operand(self.binary(operator, left, right)))
    }

    pub(super) fn arithmetic(&mut self, operator: Binary, left: Operand, right: Operand, hint: Hint) -> Outcome {
        let (left, right) = (self.numeric(left), self.numeric(right));
        if let Some(result) = self.on_literals(operator, &left, &right, hint) {
            return Ok(result);
        }
        let Some(mut common) = self.common_number(&[&left, &right], hint, Purpose::Arithmetic) else {
            return self.pointer_arithmetic(operator, left, right).or_else(|it| self.time_arithmetic(operator, *it));
        };
        let is_real = common.carrier.elementary().is_some_and(Elementary::is_real);
        if is_real && operator == Binary::Modulo {
            return Err(Box::new([left, right]));
        }
        if operator == Binary::Divide && !is_real && right.expr.constant_integer() == Some(0) {
            if right.form == Form::Integer {
                return Ok(self.refuse(right.span(), Problem::DivisionByZero {}));
            }
            self.report(right.span(), Problem::DivisorIsZero {});
        }
        // The product of two UINTs needs all 32 bits, so it must not be taken as signed.
        if operator == Binary::Multiply
            && common.carrier == TypeId::DINT
            && common.nominal.elementary().is_some_and(|ty| !ty.is_signed())
            && let (Some(left), Some(right)) = (greatest(&left.expr, 4), greatest(&right.expr, 4))
            && !holds(Elementary::Dint, left * right)
        {
            common.carrier = TypeId::UDINT;
        }
        let (left, right) = (self.carry(left, common), self.carry(right, common));
        Ok(common.operand(self.binary(operator, left, right)))
    }

    /// Arithmetic on two literals gives another: exactly for integers, and at both widths for reals.
    fn on_literals(&mut self, operator: Binary, left: &Operand, right: &Operand, hint: Hint) -> Option<Operand> {
        let (first, second, span) = (both_reals(left)?, both_reals(right)?, left.span().to(right.span()));
        if let (Some(left), Some(right)) = (left.expr.constant_integer(), right.expr.constant_integer()) {
            let exact = match operator {
                Binary::Multiply => Some(left.saturating_mul(right)),
                Binary::Power => u32::try_from(right)
                    .ok()
                    .and_then(|right| left.checked_pow(right))
                    .filter(|&power| holds(Elementary::Lint, power)),
                _ => integer_arithmetic(operator, left, right, Elementary::Lint),
            };
            if let Some(value) = exact {
                if operator == Binary::Divide && left % right != 0 && hint.elementary().is_some_and(Elementary::is_real)
                {
                    self.report(span, Problem::IntegerDivision { left, right, value });
                }
                return Some(self.untyped_integer(value, span));
            }
            if operator == Binary::Divide {
                return None;
            }
        }
        let takes_reals = !matches!(operator, Binary::Modulo | Binary::And | Binary::Or | Binary::Xor);
        takes_reals.then(|| {
            let single = single_arithmetic(operator, first.1, second.1);
            Operand::real_number(double_arithmetic(operator, first.0, second.0), single, span)
        })
    }

    /// A power or ATAN2, which are computed in reals whatever their operands are.
    pub fn real_function(&mut self, operator: Binary, left: Operand, right: Operand, hint: Hint) -> Operand {
        if let Some(result) = self.on_literals(operator, &left, &right, hint) {
            return result;
        }
        let typed = [&left, &right].into_iter().filter(|it| !it.is_untyped()).filter_map(Operand::elementary);
        let ty = typed.filter(|ty| ty.is_real()).max().map_or(hint.real(), TypeId::of);
        let (left, right) = (self.coerce(left, ty), self.coerce(right, ty));
        Operand::plain(self.binary(operator, left, right))
    }

    pub fn math(&mut self, function: math::Function, operand: Operand, hint: Hint) -> Operand {
        if let Some((double, single)) = both_reals(&operand) {
            let single = math::canonical_f32(function.of_f32(single));
            return Operand::real_number(math::canonical_f64(function.of_f64(double)), single, operand.span());
        }
        let ty = operand.elementary().filter(|ty| ty.is_real()).map_or(hint.real(), TypeId::of);
        let operand = self.coerce(operand, ty);
        Operand::plain(self.unary(Unary::Math(function), operand))
    }

    /// A pointer moves by bytes, and the distance between two is a DWORD.
    fn pointer_arithmetic(&mut self, operator: Binary, left: Operand, right: Operand) -> Outcome {
        let is_pointer =
            |it: &Operand| matches!(self.project[it.nominal], Type::Pointer { kind: PointerKind::Raw, .. });
        let is_integer = |it: &Operand| it.elementary().is_some_and(Elementary::is_integer);
        let ty = match operator {
            Binary::Add | Binary::Subtract if is_pointer(&left) && is_integer(&right) => left.nominal,
            Binary::Add if is_integer(&left) && is_pointer(&right) => right.nominal,
            Binary::Subtract if is_pointer(&left) && is_pointer(&right) => TypeId::of(Elementary::Dword),
            _ => return Err(Box::new([left, right])),
        };
        let [left, right] = [left, right].map(|operand| self.cast(operand.expr, TypeId::UDINT));
        let form = if ty.elementary().is_some() { Form::EitherSign } else { Form::Plain };
        Ok(Operand { form, ..Operand::plain(self.cast(self.binary(operator, left, right), ty)) })
    }

    fn comparison(&mut self, how: Comparison, left: Operand, right: Operand) -> Outcome {
        let mut operands = [left, right];
        // Nothing says that two literals are only REALs.
        let hint = if operands.iter().all(Operand::is_untyped) {
            Hint::Near(TypeId::of(Elementary::Lreal))
        } else {
            Hint::None
        };
        let common = self.common_value(&mut operands, hint);
        let Some(common) = common.filter(|common| self.is_ordered(common.carrier)) else {
            return Err(Box::new(operands));
        };
        self.warn_if_settled(how, &operands);
        let [left, right] = operands;
        if common.is_lossy {
            return Ok(Operand::plain(self.compare_mixed(how, left.expr, right.expr)));
        }
        let (left, right) = (self.carry(left, common), self.carry(right, common));
        Ok(Operand::plain(left.compare(how, right)))
    }

    pub fn is_ordered(&self, ty: TypeId) -> bool {
        self.scalar(ty).is_some() || matches!(self.project[ty], Type::Text { .. })
    }

    /// Warns of a comparison with a literal that the other side can never reach.
    fn warn_if_settled(&mut self, how: Comparison, operands: &[Operand; 2]) {
        let Some(side) = operands.iter().position(|operand| operand.form == Form::Integer) else { return };
        let (literal, other) = (&operands[side], &operands[1 - side]);
        if let (Some(value), Some(ty)) = (literal.expr.constant_integer(), other.expr.ty.elementary())
            && ty.is_integer()
            && other.expr.constant().is_none()
            && !holds(ty, value)
        {
            let always = if side == 0 { how.holds(value, 0) } else { how.holds(0, value) };
            let always = if always { "TRUE" } else { "FALSE" };
            self.report(literal.span(), Problem::ComparisonIsSettled { always, value, ty: other.expr.ty });
        }
    }

    /// Compares a ULINT with a signed integer by their true values.
    fn compare_mixed(&mut self, how: Comparison, left: Expr, right: Expr) -> Expr {
        let mut first = Vec::new();
        let (left, right) = (self.share(left, &mut first), self.share(right, &mut first));
        let left_is_signed = left.ty.elementary().is_some_and(Elementary::is_signed);
        let (signed, span) = (if left_is_signed { &left } else { &right }, left.span);
        let is_negative = signed.clone().compare(Comparison::Less, self.number_like(0, signed));
        let if_negative = Expr::boolean(if left_is_signed { how.holds(-1, 0) } else { how.holds(0, -1) }, span);
        let unsigned = self.cast_to(left, Elementary::Ulint).compare(how, self.cast_to(right, Elementary::Ulint));
        is_negative.select(vec![unsigned, if_negative], TypeId::BOOL, span).after(first)
    }

    pub fn operate_on_one(&mut self, operator: UnaryOperator, operand: Operand, hint: Hint, span: Span) -> Operand {
        let operand = self.numeric(operand).map(|expr| expr.at(span));
        let Some(ty) = operand.elementary() else { return self.wrong_operand(operator.symbol(), &operand) };
        let is_number = ty.is_integer() || ty.is_real() || ty.is_duration();
        match operator {
            UnaryOperator::Plus if is_number => operand,
            UnaryOperator::Negate if is_number => self.negate_or_abs(Unary::Negate, operand),
            UnaryOperator::Not if hint.ty() == Some(TypeId::BOOL) && self.can_coerce(&operand, TypeId::BOOL) => {
                Operand::plain(self.unary(Unary::Not, self.cast(operand.expr, TypeId::BOOL)))
            }
            UnaryOperator::Not if ty.is_integer() || ty == Elementary::Bool => {
                self.at_own_width(operand, hint).map(|expr| self.unary(Unary::Not, expr))
            }
            _ => self.wrong_operand(operator.symbol(), &operand),
        }
    }

    pub fn wrong_operand(&mut self, operator: &'static str, operand: &Operand) -> Operand {
        if operand.is_error() {
            return Operand::error(operand.span());
        }
        self.refuse(operand.span(), Problem::WrongOperand { operator, found: self.describe(operand) })
    }

    /// An integer cut to the width that the language gives it. A literal has that of its surroundings.
    pub fn at_own_width(&mut self, operand: Operand, hint: Hint) -> Operand {
        let Some(value) = operand.expr.constant_integer().filter(|_| operand.form == Form::Integer) else {
            return Operand { expr: self.cast(operand.expr, operand.nominal), ..operand };
        };
        let fitting = |&ty: &Elementary| ty.is_integer() && holds(ty, value);
        let ty =
            hint.elementary().into_iter().chain([Elementary::Dword, Elementary::Dint, Elementary::Lword]).find(fitting);
        Operand { form: Form::EitherSign, ..Operand::plain(self.cast_to(operand.expr, ty.unwrap_or(Elementary::Lint))) }
    }

    /// Of a number or a duration.
    pub fn negate_or_abs(&mut self, operator: Unary, operand: Operand) -> Operand {
        let (span, negates) = (operand.span(), operator == Unary::Negate);
        match (operand.form, operand.expr.constant()) {
            (Form::Integer, Some(&Value::Int(value))) => {
                return self.untyped_integer(if negates { -value } else { value.abs() }, span);
            }
            (Form::Real(single), Some(&Value::Lreal(double))) => {
                let (double, single) = if negates { (-double, -single) } else { (double.abs(), single.abs()) };
                return Operand::real_number(math::canonical_f64(double), math::canonical_f32(single), span);
            }
            _ => {}
        }
        let Some(ty) = operand.expr.ty.elementary() else { return operand };
        if !negates && !ty.is_signed() {
            return operand;
        }
        let carrier = match ty {
            _ if ty.size() < 4 => Elementary::Dint,
            // The negative of an unsigned value is its true negative, which wraps only when it is stored.
            _ if !ty.is_signed() && ty.size() == 4 => Elementary::Lint,
            _ => ty,
        };
        let is_unsigned = operand.elementary().is_some_and(|nominal| !nominal.is_signed());
        let form = if is_unsigned && negates { Form::EitherSign } else { operand.form };
        Operand { expr: self.unary(operator, self.cast_to(operand.expr, carrier)), nominal: operand.nominal, form }
    }
}
