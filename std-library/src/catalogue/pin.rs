use core::fmt;

use takt_base::Elementary;

use super::Library;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PinKind {
    Input,
    /// An input that usually holds a constant.
    Parameter,
    Output,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PinType {
    Fixed(Elementary),
    /// The instance's AUTO type.
    Auto,
}

impl PinType {
    /// As a declaration would spell it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Fixed(ty) => ty.name(),
            Self::Auto => "AUTO",
        }
    }

    /// The bytes set aside for a pin. An AUTO pin's value lies at the start of its eight.
    pub const fn room(self) -> u32 {
        match self {
            Self::Fixed(ty) => ty.size(),
            Self::Auto => 8,
        }
    }
}

/// A pin's name, such as `PT` or `INP12`. `to_string` spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PinName {
    stem: &'static str,
    number: Option<u32>,
    /// The number is padded with zeros to this many.
    digits: usize,
}

impl PinName {
    /// Whether this is `name`, in any letter case.
    pub fn matches(self, name: &str) -> bool {
        let Some((stem, rest)) = name.split_at_checked(self.stem.len()) else { return false };
        let spells = |number: u32| {
            let digits = self.digits.max(number.max(1).ilog10() as usize + 1);
            rest.len() == digits && !rest.starts_with('+') && rest.parse() == Ok(number)
        };
        stem.eq_ignore_ascii_case(self.stem) && self.number.map_or(rest.is_empty(), spells)
    }
}

impl fmt::Display for PinName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.stem)?;
        self.number.map_or(Ok(()), |number| write!(out, "{number:00$}", self.digits))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Pin {
    pub name: PinName,
    pub aliases: &'static [&'static str],
    pub kind: PinKind,
    pub ty: PinType,
    pub offset: u32,
    /// The bits that it starts with, zero-extended. Always 0 for an AUTO pin.
    pub default: u64,
    /// Empty if it has none.
    pub unit: &'static str,
    pub documentation: &'static str,
    /// Whether a diagram that leaves it open is in error.
    pub must_be_wired: bool,
    /// Whether it outlives a loss of power even in an instance that is not declared RETAIN.
    pub retained: bool,
}

/// One pin, or a numbered run of like pins that lie side by side.
#[derive(Clone, Copy, Debug)]
pub struct PinRow {
    first: Pin,
    count: u32,
    default: Option<fn() -> u64>,
}

impl PinRow {
    pub fn pins(self) -> impl DoubleEndedIterator<Item = Pin> {
        let (first, default) = (self.first, self.default.map_or(0, |bits| bits()));
        (0..self.count).map(move |at| Pin {
            name: PinName { number: first.name.number.map(|number| number + at), ..first.name },
            offset: first.offset + at * first.ty.room(),
            default,
            documentation: first.documentation.trim_start(),
            ..first
        })
    }

    /// Only `Mik` has the rule that inputs must be wired.
    pub(super) fn within(mut self, library: Library) -> Self {
        self.first.must_be_wired &= library == Library::Mik;
        self
    }
}

/// One line of a declaration's pins.
#[derive(Debug)]
pub(crate) enum Member {
    Row(PinRow),
    /// Where the group lies, and its rows.
    Group(u32, &'static [Member]),
}

impl Member {
    pub(super) fn rows(&'static self) -> impl Iterator<Item = PinRow> {
        let (start, members) = match self {
            Self::Row(_) => (0, core::slice::from_ref(self)),
            Self::Group(start, members) => (*start, *members),
        };
        members.iter().map(move |member| match *member {
            Self::Row(row) => PinRow { first: Pin { offset: start + row.first.offset, ..row.first }, ..row },
            Self::Group(..) => unreachable!("groups do not nest"),
        })
    }
}

/// The words of a pin's declaration in `block!`.
impl PinRow {
    pub(crate) const fn new(stem: &'static str, ty: PinType, offset: usize, documentation: &'static str) -> Self {
        let first = Pin {
            name: PinName { stem, number: None, digits: 0 },
            aliases: &[],
            kind: PinKind::Input,
            ty,
            offset: offset as u32,
            default: 0,
            unit: "",
            documentation,
            must_be_wired: false,
            retained: false,
        };
        Self { first, count: 1, default: None }
    }

    pub(crate) const fn input(mut self) -> Self {
        self.first.must_be_wired = true;
        self
    }

    pub(crate) const fn parameter(mut self) -> Self {
        self.first.kind = PinKind::Parameter;
        self
    }

    pub(crate) const fn output(mut self) -> Self {
        self.first.kind = PinKind::Output;
        self
    }

    pub(crate) const fn run(mut self, first: u32, last: u32, digits: usize) -> Self {
        self.first.name = PinName { number: Some(first), digits, ..self.first.name };
        self.count = last + 1 - first;
        self
    }

    pub(crate) const fn default(mut self, bits: fn() -> u64) -> Self {
        self.default = Some(bits);
        self
    }

    pub(crate) const fn unit(mut self, [unit]: &[&'static str; 1]) -> Self {
        self.first.unit = unit;
        self
    }

    /// For a run whose stem is the name of another pin, and so cannot name its field.
    pub(crate) const fn named(mut self, [stem]: &[&'static str; 1]) -> Self {
        self.first.name.stem = stem;
        self
    }

    pub(crate) const fn alias(mut self, alias: &'static [&'static str]) -> Self {
        self.first.aliases = alias;
        self
    }

    /// A `Mik` input that a diagram may leave open.
    pub(crate) const fn optional(mut self) -> Self {
        self.first.must_be_wired = false;
        self
    }

    pub(crate) const fn retained(mut self) -> Self {
        self.first.retained = true;
        self
    }
}
