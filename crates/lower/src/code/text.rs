//! Strings, and the other standard functions that the library's routines compute.

use takt_base::Elementary;
use takt_check::tree::{self, Builtin, Charset, TypeId};
use takt_ir::{Base, Binary, Expr, Extent, Place, Stmt, Type};
use takt_library::routine::{Parameter, Routine, Scalar};

use super::operand::Operand;
use super::place::Spot;
use super::{Lowerer, clock, number};

impl<'a> Lowerer<'a, '_> {
    /// Whether a string type is wide, and how many characters it holds.
    fn text_type(&self, ty: TypeId) -> Option<(bool, u32)> {
        match self.project[ty] {
            tree::Type::Text { wide, capacity } => Some((wide, capacity)),
            _ => None,
        }
    }

    fn is_wide(&self, ty: TypeId) -> bool {
        self.text_type(ty).is_some_and(|(wide, _)| wide)
    }

    fn capacity(&self, ty: TypeId) -> u32 {
        self.text_type(ty).map_or(0, |(_, capacity)| capacity)
    }

    /// Writes the characters and their zero, and nothing beyond.
    pub fn store_text(&mut self, to: Place, ty: TypeId, value: Operand) {
        let wide = self.is_wide(ty);
        if let Operand::Literal(mut bytes) = value {
            bytes.truncate((self.capacity(ty) * unit(wide)) as usize);
            return self.out.push(Stmt::Fill { to, size: bytes.len() as u32 + unit(wide), bytes });
        }
        let value = if to.can_fault() { self.discharge(value) } else { value };
        self.routine(Routine::Copy, wide, [Operand::Bytes(to, ty), value]);
    }

    /// If the last statement is a routine that has just made `value` in a temporary, has it write to `spot` instead.
    pub fn redirect_text(&mut self, spot: &Spot, ty: TypeId, value: &Operand) -> bool {
        let (Spot::Memory(to), Operand::Bytes(made, made_ty)) = (spot, value) else { return false };
        let (Some((_, capacity)), made_capacity) = (self.text_type(ty), self.capacity(*made_ty)) else { return false };
        let Some(Stmt::Routine { routine, arguments, .. }) = self.out.last_mut() else { return false };
        let writes =
            Routine::from_number(*routine).is_some_and(|known| known.parameters()[0] == Parameter::Destination);
        let wrote_it = writes && matches!(&arguments[0], Expr::Address(place) if **place == *made);
        let redirects = wrote_it && self.scratch.is_temporary(made) && !to.can_fault();
        if redirects {
            arguments[0] = Expr::Address(Box::new(to.clone()));
            arguments[1] = Expr::i32(capacity.min(made_capacity) as i32);
        }
        redirects
    }

    /// Negative, zero or positive.
    pub fn text_order(&mut self, left: Operand, right: Operand, ty: TypeId) -> Expr {
        self.routine(Routine::Compare, self.is_wide(ty), [left, right]).into_scalar()
    }

    /// `wide` is for the strings among the operands.
    fn routine(&mut self, routine: Routine, wide: bool, operands: impl IntoIterator<Item = Operand>) -> Operand {
        let mut arguments = Vec::new();
        for operand in operands {
            let (place, capacity) = match operand {
                Operand::Bytes(place, ty) => (place, self.capacity(ty)),
                Operand::Literal(bytes) => {
                    let (capacity, size) = (bytes.len() as u32 / unit(wide), bytes.len() as u32 + unit(wide));
                    // Few sizes, so that constants share their buffers.
                    let buffer = self.scratch_buffer(Extent { size: size.next_power_of_two().max(16), align: 2 });
                    let place = Place::new(Base::Buffer(buffer), 0);
                    self.out.push(Stmt::Fill { to: place.clone(), bytes, size });
                    (place, capacity)
                }
                scalar => {
                    let value = scalar.into_scalar();
                    arguments.push(if value.ty() == Type::Bool {
                        number::cast(value, Type::I32, false)
                    } else {
                        value
                    });
                    continue;
                }
            };
            arguments.extend([Expr::Address(Box::new(place)), Expr::i32(capacity as i32)]);
        }
        let result = routine.result().map(|scalar| {
            self.function.add_local(match scalar {
                Scalar::I32 => Type::I32,
                Scalar::I64 => Type::I64,
                Scalar::F32 => Type::F32,
                Scalar::F64 => Type::F64,
            })
        });
        let has_one_form = matches!(routine, Routine::Widen | Routine::Narrow);
        self.out.push(Stmt::Routine { routine: routine.number(wide && !has_one_form), arguments, result });
        result.map_or(Operand::Nothing, |local| Operand::Scalar(local.into()))
    }

    pub fn builtin(&mut self, builtin: Builtin, arguments: &'a [tree::Expr], ty: TypeId) -> Operand {
        let mut operands = self.operands(arguments);
        let first = arguments.first().map_or(ty, |first| first.ty);
        let wide = self.is_wide(if self.text_type(first).is_some() { first } else { ty });
        let routine = match builtin {
            Builtin::Time => return Operand::Scalar(clock::uptime_ms()),
            Builtin::LongTime => {
                return Operand::Scalar(clock::uptime_us().binary(Binary::Multiply, Expr::i64(1000)));
            }
            Builtin::Len => Routine::Len,
            Builtin::Left => Routine::Left,
            Builtin::Right => Routine::Right,
            Builtin::Mid => Routine::Mid,
            Builtin::Concat => return self.concatenate(operands, ty),
            Builtin::Insert => Routine::Insert,
            Builtin::Delete => Routine::Delete,
            Builtin::Replace => Routine::Replace,
            Builtin::Find => Routine::Find,
            Builtin::Format => {
                let routines = [Routine::Format32, Routine::Format64, Routine::FormatReal, Routine::FormatLreal];
                for_scalar(routines, self.scalar_of(first), &mut operands)
            }
            Builtin::Parse => {
                let routines = [Routine::Parse32, Routine::Parse64, Routine::ParseReal, Routine::ParseLreal];
                for_scalar(routines, self.scalar_of(ty), &mut operands)
            }
            Builtin::Recode => {
                let code_page = if self.project.charset == Charset::Windows1251 { 1251 } else { 1252 };
                operands.push(Operand::Scalar(Expr::i32(code_page)));
                if wide { Routine::Narrow } else { Routine::Widen }
            }
            Builtin::Routine(routine) => routine,
            Builtin::FromBcd => Routine::FromBcd,
            Builtin::ToBcd => Routine::ToBcd,
        };
        if routine.result().is_none() {
            let made = Operand::Bytes(self.scratch_place(ty), ty);
            self.routine(routine, wide, [made.clone()].into_iter().chain(operands));
            return made;
        }
        match self.routine(routine, wide, operands) {
            Operand::Scalar(value) if self.project.scalar(ty) == Some(Elementary::Bool) => {
                Operand::Scalar(number::is_nonzero(value))
            }
            result => result,
        }
    }

    fn concatenate(&mut self, parts: Vec<Operand>, ty: TypeId) -> Operand {
        let made = Operand::Bytes(self.scratch_place(ty), ty);
        let joined = parts.into_iter().reduce(|start, part| {
            self.routine(Routine::Concat, self.is_wide(ty), [made.clone(), start, part]);
            made.clone()
        });
        joined.unwrap_or(Operand::Literal(Vec::new()))
    }
}

/// The bytes of one character.
fn unit(wide: bool) -> u32 {
    if wide { 2 } else { 1 }
}

/// Picks the routine for how `scalar` is held: in an `I32`, `I64`, `F32` or `F64`. The first two also take the type.
fn for_scalar([short, long, single, double]: [Routine; 4], scalar: Elementary, operands: &mut Vec<Operand>) -> Routine {
    operands.extend((!scalar.is_real()).then(|| Operand::Scalar(Expr::i32(scalar as i32))));
    match number::cell(scalar).ty() {
        Type::Bool | Type::I32 => short,
        Type::I64 => long,
        Type::F32 => single,
        Type::F64 => double,
    }
}
