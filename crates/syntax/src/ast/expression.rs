use takt_base::{Area, Elementary, Width};

use super::{Name, Path, Span};

/// Parentheses leave no node; they only widen the span.
#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExpressionKind {
    Literal(Literal),
    /// A variable, a constant, an enumerator, a unit, a namespace, or `NULL`.
    Name(Name),
    /// `Colour#Red`.
    Enumerator {
        ty: Box<Path>,
        value: Box<Name>,
    },
    /// `%IX0.0`.
    Location(Location),
    /// `a.b`, where `a` may also be a namespace, a program or an enumeration.
    Member {
        base: Box<Expression>,
        name: Name,
    },
    /// `x.3`, `x.%X3` or `x.%B1`.
    Part {
        base: Box<Expression>,
        width: Width,
        index: u32,
    },
    Index {
        base: Box<Expression>,
        indices: Vec<Expression>,
    },
    /// `p^`.
    Dereference(Box<Expression>),
    /// Also `ADR(x)`, `REF(x)`, `SIZEOF(x)`, `TIME()`, and `AND(a, b)` or `NOT(IN := a)`, whose callee is a name.
    Call {
        callee: Box<Expression>,
        arguments: Vec<Argument>,
    },
    /// `-128` is a negation of 128; only a typed literal (`SINT#-128`) holds its own sign.
    Unary {
        operator: UnaryOperator,
        operand: Box<Expression>,
    },
    Binary {
        operator: BinaryOperator,
        left: Box<Expression>,
        right: Box<Expression>,
    },
    Error,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    /// `TRUE`, `FALSE`, `BOOL#1`.
    Bool(bool),
    /// Within 64 bits, but not yet held against `ty`, which is an integer or bit string type. `based` is for `16#FF`.
    Integer { value: i128, ty: Option<Elementary>, based: bool },
    /// The digits rounded once to each width. `double` is finite; `single` may be infinite. Also `REAL#5`.
    Real { double: f64, single: f32, ty: Option<Elementary> },
    /// A duration, date or time of day as `ty` stores it, known to fit.
    Time { value: i64, ty: Elementary },
    /// `'text'`, or `"text"` when wide.
    String { wide: bool, characters: Vec<Character> },
    /// `CHAR#'a'`, `WCHAR#"a"`, `CHAR#65`.
    Char { wide: bool, character: Character },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Character {
    /// To be encoded in the program's character set, or in UTF-16.
    Unicode(char),
    /// `$C0`, or `$0410` in a wide string: stored as it is.
    Code(u16),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub area: Area,
    /// `Bit` when no letter is written.
    pub width: Width,
    /// The dotted numbers. There are none in a partly located `%I*`, which stands only after `AT`.
    pub address: Box<[u32]>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub kind: ArgumentKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ArgumentKind {
    Positional(Expression),
    /// `pin := value`. An empty argument, `pin := ,`, has no value.
    Input {
        pin: Name,
        value: Option<Expression>,
    },
    /// `pin => target` or `NOT pin => target`. An empty argument has no target.
    Output {
        pin: Name,
        negated: bool,
        target: Option<Expression>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOperator {
    Plus,
    Negate,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOperator {
    Or,
    Xor,
    /// `AND` or `&`.
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
}

impl UnaryOperator {
    pub const fn symbol(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Negate => "-",
            Self::Not => "NOT",
        }
    }
}

impl BinaryOperator {
    pub const fn symbol(self) -> &'static str {
        match self {
            Self::Or => "OR",
            Self::Xor => "XOR",
            Self::And => "AND",
            Self::Equal => "=",
            Self::NotEqual => "<>",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Modulo => "MOD",
            Self::Power => "**",
        }
    }
}
