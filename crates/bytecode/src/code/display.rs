//! The disassembler.

use core::fmt::{Display, Formatter, Result};

use takt_base::{FaultKind, math};

use crate::{Decoded, Kind, Operand, Relations, Shape, Slot};

impl Display for Slot {
    /// An offset into the instance as `.4`, one into the static window as `@4`.
    fn fmt(&self, out: &mut Formatter) -> Result {
        write!(out, "{}{}", if self.is_static() { '@' } else { '.' }, self.offset())
    }
}

impl Display for Shape {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let low = i32::from(self.low) + i32::from(self.bias);
        write!(out, "[{low}..{} by {}]", low + i32::from(self.last), self.stride)?;
        if self.bias == 0 { Ok(()) } else { write!(out, "{:+}", self.bias) }
    }
}

impl Display for Relations {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let order = ["never", "<", "=", "<=", ">", "<>", ">=", "<=>"][usize::from(self.0 & 7)];
        write!(out, "{order}{}", if self.0 & Self::UNORDERED == 0 { "" } else { " or NaN" })
    }
}

impl Display for Decoded<'_> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let name = self.op.name();
        out.write_str(name)?;
        for (position, operand) in self.operands().enumerate() {
            match position {
                0 => write!(out, "{:1$} ", "", 14usize.saturating_sub(name.len()))?,
                _ => out.write_str(", ")?,
            }
            write_operand(out, &operand, self.end)?;
        }
        Ok(())
    }
}

fn write_operand(out: &mut Formatter, operand: &Operand, end: u32) -> Result {
    let number = operand.unsigned();
    match operand.kind {
        Kind::Byte | Kind::Half | Kind::Word | Kind::Long | Kind::Place | Kind::Instance => operand.slot().fmt(out),
        Kind::Span => write!(out, "{}:{}", operand.slot(), operand.count()),
        Kind::Shape => operand.shape().fmt(out),
        Kind::Array8 | Kind::Array16 | Kind::Array32 => write!(out, "{}{}", operand.slot(), operand.shape()),
        Kind::U8 | Kind::U16 | Kind::U32 => write!(out, "{number}"),
        Kind::I8 | Kind::I16 | Kind::I32 => write!(out, "{}", operand.signed()),
        Kind::Relations => Relations(number as u8).fmt(out),
        Kind::Fault => write_named(out, FaultKind::ALL.get(number as usize), number),
        Kind::Math => write_named(out, math::Function::ALL.get(number as usize), number),
        Kind::Routine => write_named(out, takt_library::routine::Routine::from_number(number as u8), number),
        Kind::Block => write!(out, "{number:#06x}"),
        Kind::Jump | Kind::FarJump => write!(out, "-> {:04x}", end.wrapping_add_signed(operand.signed())),
        Kind::Callee | Kind::FarCallee => write!(out, "-> {number:04x}"),
        Kind::Run8 | Kind::Run32 => {
            write!(out, "{} <-", operand.slot())?;
            operand.items().try_for_each(|source| write!(out, " {}", Slot(source)))
        }
        Kind::Table => {
            out.write_str("->")?;
            operand.items().try_for_each(|distance| write!(out, " {:04x}", end.wrapping_add(distance.into())))
        }
        Kind::Data => operand.items().try_for_each(|byte| write!(out, "{byte:02x}")),
    }
}

fn write_named(out: &mut Formatter, known: Option<impl core::fmt::Debug>, number: u32) -> Result {
    match known {
        Some(known) => write!(out, "{known:?}"),
        None => write!(out, "{number}"),
    }
}
