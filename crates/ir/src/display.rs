//! A text form of the IR, for tests and for whoever works on the compiler.

use std::fmt::{Display, Formatter, Result};

use crate::{Argument, Base, Binary, Expr, Function, Place, Program, Stmt, Target, Type};

impl Display for Program {
    fn fmt(&self, out: &mut Formatter) -> Result {
        self.functions.iter().enumerate().try_for_each(|(number, function)| write!(out, "f{number} {function}"))
    }
}

impl Display for Function {
    fn fmt(&self, out: &mut Formatter) -> Result {
        writeln!(out, "{} {:?} -> {:?}", self.name, self.parameters, self.results)?;
        write_body(out, &self.body, 1)
    }
}

fn write_body(out: &mut Formatter, body: &[Stmt], depth: usize) -> Result {
    let indent = "  ".repeat(depth);
    for statement in body.iter().filter(|statement| !matches!(statement, Stmt::Line(_))) {
        write!(out, "{indent}")?;
        write_head(out, statement)?;
        writeln!(out)?;
        let mut bodies = Vec::new();
        statement.bodies(&mut |inner| bodies.push(inner));
        for (number, inner) in bodies.into_iter().enumerate() {
            match statement {
                Stmt::Switch { cases, .. } if number < cases.len() => {
                    writeln!(out, "{indent}case {:?}", cases[number].ranges)?
                }
                _ if number > 0 && !inner.is_empty() => writeln!(out, "{indent}else")?,
                _ => {}
            }
            write_body(out, inner, depth + 1)?;
        }
    }
    Ok(())
}

fn write_head(out: &mut Formatter, statement: &Stmt) -> Result {
    match statement {
        Stmt::Line(site) => write!(out, "line {}", site.0),
        Stmt::Assign(target, value) => write!(out, "{target} = {value}"),
        Stmt::Copy { to, from, size } => write!(out, "copy {size} from [{from}] to [{to}]"),
        Stmt::Fill { to, bytes, size } => write!(out, "fill {size} at [{to}] with {bytes:?}"),
        Stmt::If { condition, .. } => write!(out, "if {condition}"),
        Stmt::Switch { value, .. } => write!(out, "switch {value}"),
        Stmt::Block(label, _) => write!(out, "block {}", label.0),
        Stmt::Break(label) => write!(out, "break {}", label.0),
        Stmt::While { condition, .. } => write!(out, "while {condition}"),
        Stmt::For(f) => write!(out, "for {} = {} to {} by {}", f.counter, f.start, f.end, f.step),
        Stmt::Tick(count, _) => write!(out, "tick {count}"),
        Stmt::Library { block, instance } => write!(out, "library {block:#x} on [{instance}]"),
        Stmt::Routine { routine, arguments, result } => {
            write!(out, "routine {routine} into {:?}", result.map(|local| local.number))?;
            arguments.iter().try_for_each(|value| write!(out, ", {value}"))
        }
        Stmt::Call(call) => {
            write!(out, "call f{} into {:?}", call.function.0, call.results)?;
            call.instance.iter().try_for_each(|place| write!(out, " on [{place}]"))?;
            call.arguments.iter().try_for_each(|argument| match argument {
                Argument::Value(value) => write!(out, ", {value}"),
                Argument::Bytes(place) => write!(out, ", [{place}]"),
            })
        }
    }
}

impl Display for Target {
    fn fmt(&self, out: &mut Formatter) -> Result {
        self.read().fmt(out)
    }
}

impl Display for Place {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match &self.base {
            Base::Static => {}
            Base::Instance => write!(out, "self+")?,
            Base::Buffer(buffer) => write!(out, "b{}+", buffer.0)?,
            Base::Pointer { address, .. } => write!(out, "*{address}+")?,
        }
        write!(out, "{}", self.offset)?;
        self.indices.iter().try_for_each(|index| {
            let checked = if index.check.is_some() { "?" } else { "" };
            write!(out, " + {}*({} in {}..{}{checked})", index.stride, index.value, index.low, index.high())
        })
    }
}

impl Display for Expr {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Self::Const(value) if value.ty.is_real() => write!(out, "{:?}", value.real()),
            Self::Const(value) if value.ty == Type::Bool => write!(out, "{}", value.bits != 0),
            Self::Const(value) => write!(out, "{}", value.signed()),
            Self::Local(local) => write!(out, "v{}", local.number),
            Self::Load(cell, place) => write!(out, "{cell:?}[{place}]"),
            Self::Address(place) => write!(out, "&[{place}]"),
            Self::Unary(op, value) => write!(out, "{op:?}({value})"),
            Self::Binary(op, operands) => {
                let name = match op {
                    Binary::Compare { how, .. } => format!("{how:?}"),
                    Binary::Divide { check: Some(_), .. } => "Divide?".into(),
                    _ => format!("{op:?}").split(' ').take(1).collect(),
                };
                write!(out, "{name}({}, {})", operands[0], operands[1])
            }
            Self::Select(operands) => write!(out, "Select({}, {}, {})", operands[0], operands[1], operands[2]),
            Self::Checked { value, low, high, .. } => write!(out, "({value} in {low}..{high}?)"),
        }
    }
}
