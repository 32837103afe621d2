//! Rewrites expressions and places with what is known.

use takt_base::FIRST_ADDRESS;
use takt_ir::{Base, Binary, Cell, Expr, Index, Place, Type, Unary};

use super::facts::FLAG_AS_NUMBER;
use super::range::Range;
use super::{Propagation, algebra};
use crate::Goal;
use crate::footprint::Region;

impl Propagation<'_> {
    /// Simplifies `expression`, and gives the values that it can take.
    pub(super) fn value(&mut self, expression: &mut Expr) -> Range {
        let range = match expression {
            Expr::Const(value) => return Range::of_value(*value),
            Expr::Local(local) => {
                let fact = self.facts.get(*local);
                match fact.same.and_then(|same| self.facts.recall(same)) {
                    Some(same) => {
                        *expression = same;
                        self.range_of(expression).meet(fact.range).unwrap_or(fact.range)
                    }
                    None => fact.range,
                }
            }
            Expr::Load(..) => self.load(expression),
            Expr::Address(place) => {
                self.place(place, 1, 1);
                if place.base == Base::Static && place.is_fixed() {
                    *expression = Expr::i32(place.offset as i32);
                }
                Range::ANY
            }
            Expr::Unary(op, operand) => {
                let inside = self.value(operand);
                let range = match (*op, operand.ty()) {
                    (Unary::Convert { to: Type::I32, .. }, Type::Bool) => Range::new(0, 1),
                    (op, _) if inside == Range::ANY && !matches!(op, Unary::Wrap(_)) => Range::ANY,
                    (op, _) => inside.after_unary(op),
                };
                algebra::unary(expression, inside);
                range
            }
            Expr::Binary(op, operands) => {
                let ranges = operands.each_mut().map(|operand| self.value(operand));
                let typed = &operands[usize::from(!op.is_shift())];
                let counts =
                    !matches!(op, Binary::Compare { .. }) && ranges != [Range::ANY; 2] && typed.ty() == Type::I32;
                let range = if counts { ranges[0].after_binary(*op, ranges[1]) } else { Range::ANY };
                algebra::binary(expression, ranges, self.goal);
                range
            }
            Expr::Select(operands) => {
                let [_, if_true, if_false] = operands.each_mut().map(|operand| self.value(operand));
                algebra::select(expression);
                if_true.hull(if_false)
            }
            Expr::Checked { .. } => self.checked(expression),
        };
        if let Some(only) = range.single().filter(|_| !expression.can_fault()) {
            *expression = Expr::i32(only);
        }
        expression.constant().map_or(range, Range::of_value)
    }

    fn load(&mut self, expression: &mut Expr) -> Range {
        let Expr::Load(cell, place) = expression else { return Range::ANY };
        let (cell, range) = (*cell, Range::of_cell(*cell));
        self.place(place, cell.size(), cell.size());
        if !place.is_fixed() {
            return range;
        }
        let region = Region::of(place, cell.size());
        if let Some(known) = self.facts.recall_cell(region, cell) {
            *expression = known;
            return self.value(expression).meet(range).unwrap_or(range);
        }
        if let Some(flag) = (cell == Cell::U8).then(|| self.facts.recall_cell(region, Cell::Bool)).flatten() {
            *expression = flag.unary(FLAG_AS_NUMBER);
            return self.value(expression);
        }
        if let Some(mut hoisted) = self.hoisted.take() {
            *expression = self.hold(algebra::take(expression), range, &mut hoisted);
            self.remember(cell, &region.place(), expression);
            self.hoisted = Some(hoisted);
        }
        range
    }

    fn checked(&mut self, expression: &mut Expr) -> Range {
        let Expr::Checked { value, low, high, .. } = expression else { return Range::ANY };
        let range = self.value(value);
        if value.ty() != Type::I32 || low > high {
            return range;
        }
        let allowed = Range::new(*low, *high);
        if range.is_within(allowed) {
            *expression = algebra::take(value);
            return range;
        }
        self.passed_check(value, allowed);
        range.meet(allowed).unwrap_or(allowed)
    }

    /// What follows a check may count on it. An image keeps its checks, which cost the interpreter nothing more.
    fn passed_check(&mut self, value: &Expr, allowed: Range) {
        if self.goal == Goal::Native {
            self.narrow(value, allowed);
        }
    }

    /// Simplifies a place at which `size` bytes are used.
    pub(super) fn place(&mut self, place: &mut Place, size: u32, align: u32) {
        if let Base::Pointer { address, .. } = &mut place.base {
            self.value(address);
        }
        place.indices.retain_mut(|index| {
            let constant_offset = self.index(index).and_then(|offset| place.offset.checked_add(offset));
            constant_offset.map(|offset| place.offset = offset).is_none()
        });
        self.resolve_pointer(place, size, align);
    }

    /// Gives the index's offset if that is constant.
    fn index(&mut self, index: &mut Index) -> Option<u32> {
        let allowed = Range { low: index.low, high: index.high() };
        let range = self.value(&mut index.value);
        if range.is_within(allowed) {
            index.check = None;
            if let Some(known) = index.value.constant() {
                return (known.signed() as i32).abs_diff(index.low).checked_mul(index.stride);
            }
        } else if index.check.is_some() {
            self.passed_check(&index.value, allowed);
            return None;
        }
        // With no check to report the index, a constant added to it can move into the bounds.
        if let Some((_, added)) = algebra::as_sum(&index.value)
            && let (Some(low), Some(_)) = (allowed.low.checked_sub(added), allowed.high.checked_sub(added))
            && let Expr::Binary(_, operands) = &mut index.value
        {
            index.value = algebra::take(&mut operands[0]);
            index.low = low;
        }
        None
    }

    /// Uses the variable itself where a pointer is known to lead to it.
    fn resolve_pointer(&self, place: &mut Place, size: u32, align: u32) {
        let Base::Pointer { address, .. } = &place.base else { return };
        let (base, start, limit) = match (&**address, self.function.instance) {
            (Expr::Const(value), _) if value.bits >= u64::from(FIRST_ADDRESS) => {
                (Base::Static, value.bits, self.around.reach)
            }
            (Expr::Address(to), Some(extent))
                if to.base == Base::Instance && to.is_fixed() && align <= extent.align =>
            {
                (Base::Instance, to.offset.into(), extent.size)
            }
            _ => return,
        };
        let offset = start + u64::from(place.offset);
        let aligned = offset % u64::from(align) == 0 && place.indices.iter().all(|index| index.stride % align == 0);
        if aligned && (offset + u64::from(size)).saturating_add(place.span()) <= u64::from(limit) {
            (place.base, place.offset) = (base, offset as u32);
        }
    }
}
