//! What the writer remembers of the program so far.

use std::fmt::{Display, Formatter, Result};
use std::rc::Rc;

use takt_base::Elementary;

#[derive(Clone, PartialEq)]
pub enum Type {
    Scalar(Elementary),
    /// A DINT or INT with these bounds.
    Subrange(Elementary, i32, i32),
    Text(u32),
    Array(Vec<(i32, i32)>, Rc<Type>),
    Structure(Rc<Unit>),
    Block(Rc<Unit>),
    Pointer(Rc<Type>),
}

/// A structure, a block or a function.
#[derive(PartialEq)]
pub struct Unit {
    pub name: String,
    pub members: Vec<Variable>,
    pub result: Option<Type>,
}

#[derive(Clone, PartialEq)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    pub section: Section,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Section {
    Input,
    Output,
    InOut,
    Local,
    Temporary,
    Global,
}

impl Section {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Input => "VAR_INPUT",
            Self::Output => "VAR_OUTPUT",
            Self::InOut => "VAR_IN_OUT",
            Self::Local => "VAR",
            Self::Temporary => "VAR_TEMP",
            Self::Global => "VAR_GLOBAL",
        }
    }
}

impl Type {
    /// Whether a variable of this type has, or leads to, a part that `wanted` accepts.
    pub fn offers(&self, wanted: &dyn Fn(&Type) -> bool, writing: bool) -> bool {
        wanted(self)
            || match self {
                Self::Array(_, inner) | Self::Pointer(inner) => inner.offers(wanted, writing),
                Self::Structure(_) | Self::Block(_) => self.parts(writing).any(|part| part.ty.offers(wanted, writing)),
                _ => false,
            }
    }

    /// The members that code outside may use.
    pub fn parts(&self, writing: bool) -> impl Iterator<Item = &Variable> {
        let members = match self {
            Self::Structure(unit) | Self::Block(unit) => unit.members.as_slice(),
            _ => &[],
        };
        members.iter().filter(move |member| {
            matches!(self, Self::Structure(_))
                || member.section == Section::Input
                || (member.section == Section::Output && !writing)
        })
    }
}

impl Display for Type {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Self::Scalar(ty) => write!(out, "{}", ty.name()),
            Self::Subrange(ty, low, high) => write!(out, "{}({low}..{high})", ty.name()),
            Self::Text(capacity) => write!(out, "STRING({capacity})"),
            Self::Array(bounds, element) => {
                let bounds: Vec<String> = bounds.iter().map(|(low, high)| format!("{low}..{high}")).collect();
                write!(out, "ARRAY[{}] OF {element}", bounds.join(", "))
            }
            Self::Structure(unit) | Self::Block(unit) => write!(out, "{}", unit.name),
            Self::Pointer(target) => write!(out, "POINTER TO {target}"),
        }
    }
}
