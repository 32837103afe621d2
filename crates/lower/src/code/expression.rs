//! Expressions.

use takt_base::{Elementary, FaultKind};
use takt_check::tree::{self, ExprKind, PlaceKind, PointerKind, TypeId};
use takt_ir::{Binary, Case, Expr, Stmt, Type, Unary, Value};

use super::Lowerer;
use super::number::{self, any_nan};
use super::operand::Operand;
use super::place::Spot;

impl<'a> Lowerer<'a, '_> {
    pub fn scalar(&mut self, value: &'a tree::Expr) -> Expr {
        self.operand(value).into_scalar()
    }

    pub fn operand(&mut self, value: &'a tree::Expr) -> Operand {
        let operand = self.unwitnessed(value);
        if self.witnesses.is_empty() { operand } else { self.witness(value, operand) }
    }

    fn unwitnessed(&mut self, value: &'a tree::Expr) -> Operand {
        Operand::Scalar(match &value.kind {
            ExprKind::Const(constant) => return self.constant(constant, value.ty),
            ExprKind::Read(place) => {
                let spot = self.spot(place);
                return self.read(spot, place.ty);
            }
            ExprKind::ReadStopwatch(place) => {
                let stopwatch = self.pinned_spot(place).into_place();
                super::stopwatch::reading(&stopwatch)
            }
            ExprKind::Address(place) => self.address(place),
            ExprKind::Bit(whole, bit) => number::bit(self.scalar(whole), *bit),
            ExprKind::Convert(operand) => {
                let (from, to) = (self.scalar_of(operand.ty), self.scalar_of(value.ty));
                let converted = number::convert(self.scalar(operand), from, to);
                if from.is_real() && from != to { self.computed(converted) } else { converted }
            }
            ExprKind::Truncate(operand) => number::truncate(self.scalar(operand), self.scalar_of(value.ty)),
            ExprKind::Checked { value: operand, low, high } => self.checked(operand, (*low, *high), value),
            ExprKind::Unary(op, operand) => self.unary(*op, operand),
            ExprKind::Binary(op, operands) => self.binary(*op, operands),
            ExprKind::Compare(how, operands) => self.compare(*how, operands),
            ExprKind::Select { selector, inputs } => return self.select(selector, inputs, value.ty),
            ExprKind::Builtin(builtin, arguments) => return self.builtin(*builtin, arguments, value.ty),
            ExprKind::Call(call) => return self.function_call(call),
            ExprKind::Sequence(statements, last) => {
                self.scratch.depth += 1;
                self.statements(statements);
                self.scratch.depth -= 1;
                return self.operand(last);
            }
            ExprKind::Output => return self.output.clone().unwrap_or(Operand::Nothing),
            ExprKind::Error => unreachable!("a project with errors is not lowered"),
        })
    }

    fn constant(&self, constant: &tree::Value, ty: TypeId) -> Operand {
        Operand::Scalar(match *constant {
            tree::Value::Int(whole) => number::integer(number::cell(self.scalar_of(ty)).ty(), whole),
            tree::Value::Real(real) => Unary::Canonical.apply(Value::f32(real)).into(),
            tree::Value::Lreal(real) => Unary::Canonical.apply(Value::f64(real)).into(),
            tree::Value::Text(_) | tree::Value::WideText(_) => {
                return Operand::Literal(crate::initial::encode(constant));
            }
        })
    }

    fn address(&mut self, place: &'a tree::Place) -> Expr {
        match &place.kind {
            // An in-out that is handed on is checked where it is used.
            PlaceKind::Deref(pointer)
                if matches!(self.project[pointer.ty], tree::Type::Pointer { kind: PointerKind::InOut, .. }) =>
            {
                self.scalar(pointer)
            }
            _ => Expr::Address(Box::new(self.place(place))),
        }
    }

    /// The result of arithmetic, whose NaNs would differ between processors.
    fn computed(&self, value: Expr) -> Expr {
        if self.shared.layout.shows_nan_bits && value.ty().is_real() { value.unary(Unary::Canonical) } else { value }
    }

    fn checked(&mut self, operand: &'a tree::Expr, (low, high): (i128, i128), whole: &tree::Expr) -> Expr {
        let value = Box::new(self.scalar(operand));
        let site = self.bounded_site(whole.span, i64::try_from(low).ok().zip(i64::try_from(high).ok()));
        let ty = value.ty();
        let extended = |bound: i128| Value::wrapping(ty, bound as u64).signed();
        Expr::Checked { value, low: extended(low), high: extended(high), kind: FaultKind::OutOfRange, site }
    }

    fn unary(&mut self, op: tree::Unary, operand: &'a tree::Expr) -> Expr {
        let value = self.scalar(operand);
        match op {
            tree::Unary::Negate => value.unary(Unary::Negate),
            tree::Unary::Abs => value.unary(Unary::Abs),
            tree::Unary::Not => number::not(value, self.scalar_of(operand.ty)),
            tree::Unary::Math(function) => self.computed(any_nan(value).unary(Unary::Math(function))),
        }
    }

    fn binary(&mut self, op: tree::Binary, operands: &'a [tree::Expr; 2]) -> Expr {
        let scalar = self.scalar_of(operands[0].ty);
        let signed = scalar.is_signed();
        let (left, right) = self.pair(operands);
        let (left, right) = (left.into_scalar(), right.into_scalar());
        let arithmetic = match op {
            tree::Binary::Add => Binary::Add,
            tree::Binary::Subtract => Binary::Subtract,
            tree::Binary::Multiply => Binary::Multiply,
            tree::Binary::Divide => {
                let is_safe = scalar.is_real() || right.constant().is_some_and(|divisor| divisor.bits != 0);
                Binary::Divide { signed, check: (!is_safe).then(|| self.site(operands[1].span)) }
            }
            tree::Binary::Modulo => Binary::Remainder { signed },
            tree::Binary::Power => Binary::Power,
            tree::Binary::Atan2 => Binary::Atan2,
            tree::Binary::And => Binary::And,
            tree::Binary::Or => Binary::Or,
            tree::Binary::Xor => Binary::Xor,
            tree::Binary::Min if scalar == Elementary::Bool => Binary::And,
            tree::Binary::Max if scalar == Elementary::Bool => Binary::Or,
            tree::Binary::Min => return left.binary(Binary::Min { signed }, right),
            tree::Binary::Max => return left.binary(Binary::Max { signed }, right),
            tree::Binary::ShiftRight if signed && right.constant().is_none() => {
                return number::shift(op, self.settle(left), self.settle(right), scalar);
            }
            tree::Binary::ShiftLeft
            | tree::Binary::ShiftRight
            | tree::Binary::RotateLeft
            | tree::Binary::RotateRight => {
                return number::shift(op, left, right, scalar);
            }
        };
        self.computed(any_nan(left).binary(arithmetic, any_nan(right)))
    }

    fn compare(&mut self, how: tree::Comparison, operands: &'a [tree::Expr; 2]) -> Expr {
        let ty = operands[0].ty;
        match self.pair(operands) {
            (Operand::Scalar(left), Operand::Scalar(right)) => {
                any_nan(left).compare(how, self.scalar_of(ty).is_signed(), any_nan(right))
            }
            (left, right) => self.text_order(left, right, ty).compare(how, true, Expr::i32(0)),
        }
    }

    fn select(&mut self, selector: &'a tree::Expr, inputs: &'a [tree::Expr], ty: TypeId) -> Operand {
        let mut operands = self.operands([selector].into_iter().chain(inputs));
        if let [Operand::Scalar(choice), Operand::Scalar(first), Operand::Scalar(second)] = &mut operands[..]
            && choice.ty() == Type::Bool
        {
            let [choice, first, second] = [choice, first, second].map(|value| std::mem::replace(value, Expr::i32(0)));
            // The IR evaluates the value for TRUE first.
            let order_matters = first.can_fault() && second.can_fault();
            return Operand::Scalar(if order_matters {
                choice.unary(Unary::Not).select(first, second)
            } else {
                choice.select(second, first)
            });
        }
        let mut operands: Vec<_> = operands.into_iter().map(|operand| self.discharge(operand)).collect();
        let value = number::cast(operands.remove(0).into_scalar(), Type::I32, false);
        let result =
            if self.project.scalar(ty).is_some() { self.slot(ty).into() } else { Spot::Memory(self.scratch_place(ty)) };
        let mut cases = Vec::new();
        for (number, input) in (0..).zip(operands) {
            cases.push(Case {
                ranges: vec![(number, number)],
                body: self.nested(|this| this.store(result.clone(), ty, input)),
            });
        }
        let default = cases.pop().map(|last| last.body).unwrap_or_default();
        self.out.push(Stmt::Switch { value, cases, default });
        self.read(result, ty)
    }
}
