//! Values and the operations on them.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::immediates::{Ieee32, Ieee64};
use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData, Value, types};
use takt_base::math;
use takt_ir::{Binary, Cell, Comparison, Expr, Type, Unary};

use super::{Translator, native_type};
use crate::native;

impl Translator<'_> {
    pub(super) fn constant(&mut self, value: takt_ir::Value) -> Value {
        match value.ty {
            Type::F32 => self.builder.ins().f32const(Ieee32::with_bits(value.bits as u32)),
            Type::F64 => self.builder.ins().f64const(Ieee64::with_bits(value.bits)),
            ty => self.int(native_type(ty), value.bits as i64),
        }
    }

    pub(super) fn value(&mut self, expression: &Expr) -> Value {
        match expression {
            Expr::Const(value) => self.constant(*value),
            Expr::Local(local) => self.get(*local),
            Expr::Load(cell, place) => self.load(*cell, place),
            Expr::Address(place) => {
                let address = self.address(place, 1);
                self.program_address(address)
            }
            Expr::Unary(op, operand) => {
                let operand = self.value(operand);
                self.unary(*op, operand)
            }
            Expr::Binary(Binary::And, operands) if operands.iter().any(|operand| negated(operand).is_some()) => {
                self.and_not(operands)
            }
            Expr::Binary(op, operands) => {
                let (left, right) = (self.value(&operands[0]), self.value(&operands[1]));
                self.binary(*op, left, right, operands[1].constant())
            }
            Expr::Select(operands) => {
                let [condition, if_true, if_false] = operands.each_ref().map(|operand| self.value(operand));
                self.builder.ins().select(condition, if_true, if_false)
            }
            Expr::Checked { value, low, high, kind, site } => {
                let value = self.value(value);
                let from_low = self.add_constant(value, low.wrapping_neg());
                let width = self.int(self.type_of(value), high.wrapping_sub(*low));
                let outside = self.builder.ins().icmp(IntCC::UnsignedGreaterThan, from_low, width);
                self.fault_if(outside, *kind, *site, Some(value));
                value
            }
        }
    }

    /// `a AND NOT b` is one instruction, and right for Booleans too, since `a` has no high bits.
    fn and_not(&mut self, [left, right]: &[Expr; 2]) -> Value {
        let (kept, removed) = match (negated(right), negated(left)) {
            (Some(right), _) => (self.value(left), self.value(right)),
            (None, left_inside) => {
                let removed = self.value(left_inside.unwrap_or(left));
                (self.value(right), removed)
            }
        };
        self.builder.ins().band_not(kept, removed)
    }

    pub(super) fn wrap(&mut self, cell: Cell, x: Value) -> Value {
        let narrow = match cell {
            Cell::I8 | Cell::U8 => self.builder.ins().ireduce(types::I8, x),
            Cell::I16 | Cell::U16 => self.builder.ins().ireduce(types::I16, x),
            _ => return x,
        };
        let ins = self.builder.ins();
        if matches!(cell, Cell::I8 | Cell::I16) {
            ins.sextend(types::I32, narrow)
        } else {
            ins.uextend(types::I32, narrow)
        }
    }

    fn unary(&mut self, op: Unary, x: Value) -> Value {
        let ty = self.type_of(x);
        match op {
            Unary::Negate if ty.is_float() => self.builder.ins().fneg(x),
            Unary::Negate => self.builder.ins().ineg(x),
            Unary::Not if ty == types::I8 => self.builder.ins().bxor_imm_u(x, 1),
            Unary::Not => self.builder.ins().bnot(x),
            Unary::Abs if ty.is_float() => self.builder.ins().fabs(x),
            Unary::Abs => self.builder.ins().iabs(x),
            Unary::Wrap(cell) => self.wrap(cell, x),
            Unary::Convert { to, signed } => self.convert(x, native_type(to), signed),
            Unary::Round => self.builder.ins().nearest(x),
            Unary::Canonical => {
                // On the bits, so that no rule for reals can take one NaN for another.
                let nan = if ty == types::F32 { math::CANONICAL_NAN_F32.into() } else { math::CANONICAL_NAN_F64 };
                let nan = self.int(ty.as_int(), nan as i64);
                let nan = self.builder.ins().bitcast(ty, MemFlagsData::new(), nan);
                let is_nan = self.builder.ins().fcmp(FloatCC::Unordered, x, x);
                self.builder.ins().select(is_nan, nan, x)
            }
            // IEEE 754 fixes every bit of a square root.
            Unary::Math(math::Function::Sqrt) => self.builder.ins().sqrt(x),
            Unary::Math(function) => {
                let number = self.int(types::I32, function as i64);
                self.call_real([native::function_f32 as *const (), native::function_f64 as *const ()], [number, x])
            }
        }
    }

    /// Calls the single- or double-precision form, as the last argument asks.
    fn call_real(&mut self, forms: [*const (); 2], arguments: [Value; 2]) -> Value {
        let ty = self.type_of(arguments[1]);
        self.call_host(forms[usize::from(ty == types::F64)], &arguments, Some(ty)).expect("a result was asked for")
    }

    fn convert(&mut self, x: Value, to: ir::Type, signed: bool) -> Value {
        let from = self.type_of(x);
        if from == types::I8 {
            // The optimiser drops index checks on the strength of this being 0 or 1, whatever a host has stored.
            let wide = self.builder.ins().uextend(types::I32, x);
            let bit = self.builder.ins().band_imm_u(wide, 1);
            return self.convert(bit, to, false);
        }
        let ins = self.builder.ins();
        match (from.is_float(), to.is_float()) {
            _ if from == to => x,
            (true, true) if to == types::F64 => ins.fpromote(to, x),
            (true, true) => ins.fdemote(to, x),
            (true, false) if signed => ins.fcvt_to_sint_sat(to, x),
            (true, false) => ins.fcvt_to_uint_sat(to, x),
            (false, true) if signed => ins.fcvt_from_sint(to, x),
            (false, true) => ins.fcvt_from_uint(to, x),
            (false, false) if to == types::I32 => ins.ireduce(to, x),
            (false, false) if signed => ins.sextend(to, x),
            (false, false) => ins.uextend(to, x),
        }
    }

    /// `known` is the right operand, if that is a constant.
    fn binary(&mut self, op: Binary, x: Value, y: Value, known: Option<takt_ir::Value>) -> Value {
        let real = self.type_of(x).is_float();
        let ins = self.builder.ins();
        match op {
            Binary::Add if real => ins.fadd(x, y),
            Binary::Subtract if real => ins.fsub(x, y),
            Binary::Multiply if real => ins.fmul(x, y),
            Binary::Divide { .. } if real => ins.fdiv(x, y),
            Binary::Add => ins.iadd(x, y),
            Binary::Subtract => ins.isub(x, y),
            Binary::Multiply if let Some(factor) = known => self.multiply_by(x, factor.signed()),
            Binary::Multiply => ins.imul(x, y),
            Binary::Divide { signed, check } => self.divide(x, y, known, signed, check),
            Binary::Remainder { signed } => self.remainder(x, y, known, signed),
            Binary::And => ins.band(x, y),
            Binary::Or => ins.bor(x, y),
            Binary::Xor => ins.bxor(x, y),
            Binary::ShiftLeft | Binary::ShiftRight { .. } => self.shift(op, x, y, known),
            Binary::RotateLeft => ins.rotl(x, y),
            Binary::RotateRight => ins.rotr(x, y),
            Binary::Min { signed } => {
                let less = self.compare(Comparison::Less, signed, y, x);
                self.builder.ins().select(less, y, x)
            }
            Binary::Max { signed } => {
                let less = self.compare(Comparison::Less, signed, x, y);
                self.builder.ins().select(less, y, x)
            }
            Binary::Power => self.call_real([native::power_f32 as *const (), native::power_f64 as *const ()], [x, y]),
            Binary::Atan2 => self.call_real([native::atan2_f32 as *const (), native::atan2_f64 as *const ()], [x, y]),
            Binary::Compare { how, signed } => self.compare(how, signed, x, y),
        }
    }

    /// The processor takes a count modulo the width; the language shifts everything out.
    fn shift(&mut self, op: Binary, x: Value, count: Value, known: Option<takt_ir::Value>) -> Value {
        let ty = self.type_of(x);
        let short = known.is_some_and(|count| count.bits < u64::from(ty.bits()));
        if op == (Binary::ShiftRight { signed: true }) {
            let most = self.int(types::I32, i64::from(ty.bits() - 1));
            let count = if short { count } else { self.builder.ins().umin(count, most) };
            return self.builder.ins().sshr(x, count);
        }
        let ins = self.builder.ins();
        let shifted = if op == Binary::ShiftLeft { ins.ishl(x, count) } else { ins.ushr(x, count) };
        if short {
            return shifted;
        }
        let inside = self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, count, i64::from(ty.bits()));
        let zero = self.int(ty, 0);
        self.builder.ins().select(inside, shifted, zero)
    }

    fn compare(&mut self, how: Comparison, signed: bool, x: Value, y: Value) -> Value {
        let (real, integer) = match how {
            Comparison::Equal => (FloatCC::Equal, IntCC::Equal),
            Comparison::NotEqual => (FloatCC::NotEqual, IntCC::NotEqual),
            Comparison::Less => (FloatCC::LessThan, IntCC::SignedLessThan),
            Comparison::LessOrEqual => (FloatCC::LessThanOrEqual, IntCC::SignedLessThanOrEqual),
            Comparison::Greater => (FloatCC::GreaterThan, IntCC::SignedGreaterThan),
            Comparison::GreaterOrEqual => (FloatCC::GreaterThanOrEqual, IntCC::SignedGreaterThanOrEqual),
        };
        if self.type_of(x).is_float() {
            self.builder.ins().fcmp(real, x, y)
        } else {
            self.builder.ins().icmp(if signed { integer } else { integer.unsigned() }, x, y)
        }
    }
}

fn negated(expression: &Expr) -> Option<&Expr> {
    match expression {
        Expr::Unary(Unary::Not, inside) => Some(inside),
        _ => None,
    }
}
