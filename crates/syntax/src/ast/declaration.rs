use super::{Expression, Location, Name, Path, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SectionKind {
    Local,
    Input,
    Output,
    InOut,
    Temporary,
    External,
    Global,
}

/// `VAR... END_VAR`. The parser takes any qualifier on any kind, and any kind in any unit.
#[derive(Clone, Debug)]
pub struct Section {
    pub kind: SectionKind,
    pub constant: bool,
    pub retention: Retention,
    pub variables: Vec<Variables>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Retention {
    #[default]
    Unspecified,
    /// `RETAIN`, `PERSISTENT`, or both.
    Retain,
    NonRetain,
}

/// `a, b : INT := 1;`, in a section or a structure.
#[derive(Clone, Debug)]
pub struct Variables {
    /// Empty only in `AT %IX0.0 : BOOL;`.
    pub names: Vec<Name>,
    /// With a location there is at most one name. A structure's fields have none.
    pub location: Option<Location>,
    pub ty: Type,
    pub edge: Option<Edge>,
    pub initial: Option<Initial>,
    /// The comment after it on its line, else the one on the line above, delimiters included.
    pub comment: Option<Span>,
    pub span: Span,
}

/// `R_EDGE` or `F_EDGE`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Edge {
    Rising,
    Falling,
}

#[derive(Clone, Debug)]
pub struct TypeDeclaration {
    pub name: Name,
    pub ty: Type,
    pub initial: Option<Initial>,
    pub comment: Option<Span>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    /// Also the elementary types, `AUTO` and `TIMER`, none of which is a reserved word.
    Named(Path),
    /// `STRING`, `STRING(20)`, `WSTRING[n]`.
    String {
        wide: bool,
        length: Option<Box<Expression>>,
    },
    Array {
        ranges: Vec<Range>,
        element: Box<Type>,
    },
    /// `ARRAY[*, *] OF INT`.
    OpenArray {
        dimensions: u32,
        element: Box<Type>,
    },
    /// `INT(0..100)`.
    Subrange {
        base: Path,
        range: Box<Range>,
    },
    /// `(Off, On := 5)`, with a base type before or after it.
    Enumeration {
        base: Option<Path>,
        values: Vec<Enumerator>,
    },
    /// When `damaged`, some fields were lost.
    Structure {
        fields: Vec<Variables>,
        damaged: bool,
    },
    /// `POINTER TO`.
    Pointer(Box<Type>),
    /// `REF_TO`.
    Reference(Box<Type>),
    Error,
}

#[derive(Clone, Debug)]
pub struct Range {
    pub low: Expression,
    pub high: Expression,
}

#[derive(Clone, Debug)]
pub struct Enumerator {
    pub name: Name,
    pub value: Option<Expression>,
}

#[derive(Clone, Debug)]
pub enum Initial {
    /// One value. It may yet be for an array: `:= 7` is a bare list of one element.
    Value(Expression),
    /// `[1, 3(0)]`, or the same without brackets.
    Array { elements: Vec<Element>, span: Span },
    /// `(field := 1)`, for a structure or a block.
    Structure { fields: Vec<(Name, Initial)>, span: Span },
}

#[derive(Clone, Debug)]
pub struct Element {
    /// The 3 of `3(0)`, otherwise 1. A count that is a name, `N(0)`, reads as a call.
    pub count: u64,
    /// `3()` has none.
    pub value: Option<Initial>,
    pub span: Span,
}

impl Initial {
    pub fn span(&self) -> Span {
        match self {
            Self::Value(value) => value.span,
            Self::Array { span, .. } | Self::Structure { span, .. } => *span,
        }
    }
}
