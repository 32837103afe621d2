use std::ops::Range;

use takt_base::{Elementary, folded};

use crate::{Kind, Location, Member, Role, Symbols, Type, TypeId};

/// A variable, or a part of one, at its address.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    /// A name that [`Symbols::resolve`] takes back to this variable.
    pub name: String,
    pub address: u32,
    pub size: u32,
    pub ty: TypeId,
    /// For a name such as `w.3`, the bit within the one byte at `address`.
    pub bit: Option<u8>,
    /// Whether it is a constant or a part of one, and so cannot be set.
    pub constant: bool,
}

impl Variable {
    /// Where its bytes lie in the program's memory.
    pub fn range(&self) -> Range<usize> {
        self.address as usize..self.address as usize + self.size as usize
    }
}

impl Kind {
    /// The members of a structure, block or program; none for any other kind.
    pub fn members(&self) -> &[Member] {
        match self {
            Self::Structure(members) | Self::Block { members, .. } | Self::Program(members) => members,
            _ => &[],
        }
    }

    /// Whether this is one value, with no members or elements.
    pub fn is_leaf(&self) -> bool {
        !matches!(self, Self::Array { .. } | Self::Structure(_) | Self::Block { .. } | Self::Program(_))
    }

    /// The elementary type as which a value of this kind reads.
    pub fn base(&self) -> Option<Elementary> {
        match self {
            Self::Elementary(base) | Self::Subrange { base, .. } | Self::Enumeration { base, .. } => Some(*base),
            Self::Pointer => Some(Elementary::Udint),
            Self::Stopwatch => Some(Elementary::Time),
            _ => None,
        }
    }
}

impl Member {
    /// Its address, when what holds it is at `holder`.
    pub fn address(&self, holder: u32) -> u32 {
        if self.absolute { self.offset } else { holder + self.offset }
    }
}

impl Location {
    /// As a program spells it, such as `%QX1.2`.
    pub fn name(&self) -> String {
        let path: Vec<String> = self.path.iter().map(u32::to_string).collect();
        format!("%{}{}{}", self.area.letter(), self.width.letter(), path.join("."))
    }
}

impl Symbols {
    pub fn ty(&self, id: TypeId) -> &Type {
        &self.types[id.0 as usize]
    }

    /// The kind of a variable's value, which for one bit of a word is BOOL.
    pub fn kind(&self, variable: &Variable) -> &Kind {
        if variable.bit.is_some() { &Kind::Elementary(Elementary::Bool) } else { &self.ty(variable.ty).kind }
    }

    pub fn type_name(&self, variable: &Variable) -> &str {
        if variable.bit.is_some() { Elementary::Bool.name() } else { &self.ty(variable.ty).name }
    }

    /// The variable at a location.
    pub fn located(&self, location: &Location) -> Variable {
        self.variable(location.name(), location.address, location.ty, false)
    }

    pub(crate) fn variable(&self, name: String, address: u32, ty: TypeId, constant: bool) -> Variable {
        Variable { name, address, size: self.ty(ty).size, ty, bit: None, constant }
    }

    pub(crate) fn root(&self, root: &Member) -> Variable {
        self.variable(root.name.clone(), root.offset, root.ty, root.role == Role::Constant)
    }

    pub(crate) fn member(&self, holder: &Variable, member: &Member) -> Variable {
        let name = format!("{}.{}", holder.name, member.name);
        let constant = holder.constant || member.role == Role::Constant;
        self.variable(name, member.address(holder.address), member.ty, constant)
    }

    /// The element at `position`, counted from 0 in the order of memory.
    pub(crate) fn element(&self, array: &Variable, bounds: &[(i32, i32)], element: TypeId, position: u64) -> Variable {
        let mut rest = position;
        let mut indices = vec![String::new(); bounds.len()];
        for (index, &dimension) in indices.iter_mut().zip(bounds).rev() {
            *index = (i64::from(dimension.0) + (rest % length(dimension)) as i64).to_string();
            rest /= length(dimension);
        }
        let address = array.address + position as u32 * self.ty(element).size;
        self.variable(format!("{}[{}]", array.name, indices.join(",")), address, element, array.constant)
    }
}

pub(crate) fn length((low, high): (i32, i32)) -> u64 {
    (i64::from(high) - i64::from(low) + 1).max(0) as u64
}

pub(crate) fn element_count(bounds: &[(i32, i32)]) -> u64 {
    bounds.iter().fold(1, |count, &dimension| count.saturating_mul(length(dimension)))
}

pub(crate) fn same_name(a: &str, b: &str) -> bool {
    if a.is_ascii() && b.is_ascii() { a.eq_ignore_ascii_case(b) } else { folded(a).eq(folded(b)) }
}
