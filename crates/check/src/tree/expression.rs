//! Values, places and expressions. Operands are evaluated left to right, and always all of them.

pub use takt_base::Comparison;
use takt_base::math;
use takt_diagnostics::Span;
use takt_library::routine::Routine;

use super::{BodyId, GlobalId, Location, Stmt, TypeId};

/// A constant. Its type is that of the expression or variable that holds it.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// The stored number of any scalar but a real: 0 or 1 for a BOOL, milliseconds for a TIME, an address.
    Int(i128),
    Real(f32),
    Lreal(f64),
    /// A STRING in the project's character set, with no zero in it or after it.
    Text(Vec<u8>),
    /// A WSTRING, likewise.
    WideText(Vec<u16>),
}

/// Somewhere in memory.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub kind: PlaceKind,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum PlaceKind {
    /// One of the body's locals.
    Local(u32),
    /// The instance that the body runs on. It is the base of a `Member`, or the instance of a call of an action.
    Own,
    Global(GlobalId),
    /// A location named in a statement. Its type is that of a variable declared there, else its width's bit string.
    Location(Location),
    /// A member of a record. Mind that the member may be located.
    Member(Box<Place>, u32),
    /// An element of an array, with one index for each dimension. An index is a DINT, or else a UDINT, LINT or ULINT
    /// whose value may not fit in one. It must be checked, even if it is a constant.
    Element(Box<Place>, Vec<Expr>),
    /// What a pointer, reference or in-out points to.
    Deref(Box<Expr>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Const(Value),
    /// The value of a place of any type but a stopwatch.
    Read(Box<Place>),
    /// The reading of a stopwatch, a TIME.
    ReadStopwatch(Box<Place>),
    /// ADR, REF, or the argument for an in-out. The expression's type is a pointer of that kind.
    Address(Box<Place>),
    /// One bit of an integer, counted from the lowest, as a BOOL.
    Bit(Box<Expr>, u8),
    /// The stored number of one scalar as that of another (see [`Project::scalar`](super::Project::scalar)); no unit
    /// is scaled. To a BOOL it is `<> 0`. Between integers the high bits are dropped. A real becomes an integer by
    /// rounding, ties to even; it saturates at the bounds of the target, and a NaN gives 0.
    Convert(Box<Expr>),
    /// A real to an integer, cut towards zero. It saturates at the bounds of the target, and a NaN gives 0.
    Truncate(Box<Expr>),
    /// Faults with `OutOfRange` unless the operand lies in `low..=high`. The operand and the result have one scalar
    /// type, and the bounds lie within it.
    Checked {
        value: Box<Expr>,
        low: i128,
        high: i128,
    },
    Unary(Unary, Box<Expr>),
    Binary(Binary, Box<[Expr; 2]>),
    /// Two scalars that are stored alike, or two strings of one width, compared by character code.
    Compare(Comparison, Box<[Expr; 2]>),
    /// SEL and MUX: the input that the selector numbers from 0. The selector is a BOOL, or a DINT known to number one
    /// of the inputs. These are stored as the result is, and may be strings, arrays or structures.
    Select {
        selector: Box<Expr>,
        inputs: Vec<Expr>,
    },
    Builtin(Builtin, Vec<Expr>),
    Call(Box<FunctionCall>),
    /// Runs the statements, which contain no jump and no loop, and then gives the value.
    Sequence(Vec<Stmt>, Box<Expr>),
    /// Within the value of an [`Output`]: what the callee left in that output. Never a stopwatch.
    Output,
    Error,
}

/// The operand and the result are stored alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    /// Of a real, or of an integer of 32 or 64 bits, which wraps.
    Negate,
    /// Of a real, or of a signed integer of 32 or 64 bits, which wraps.
    Abs,
    /// Of a BOOL, or of an integer of any width, at that width.
    Not,
    /// Of a real.
    Math(math::Function),
}

/// Both operands and the result are stored alike, except for the count of a shift or rotation, which is a UDINT.
/// That scalar type says whether the operation is signed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    /// These four take reals, or integers of 32 or 64 bits, which wrap. An integer divisor may be zero.
    Add,
    Subtract,
    Multiply,
    Divide,
    /// Of integers of 32 or 64 bits.
    Modulo,
    /// These two take reals.
    Power,
    Atan2,
    /// These three take BOOLs, or integers of any width.
    And,
    Or,
    Xor,
    /// These four take an integer of any width, and work on that many bits. Shifts fill with zeros, but a signed
    /// integer keeps its sign to the right; both give 0 from the width on. A rotation takes its count modulo the width.
    ShiftLeft,
    ShiftRight,
    RotateLeft,
    RotateRight,
    /// Of any scalars: `if right < left { right } else { left }`.
    Min,
    /// Of any scalars: `if right > left { right } else { left }`.
    Max,
}

/// The standard functions that are more than arithmetic. Lengths and positions are DINTs. The strings of one call
/// have one width, and a string result is cut to the capacity of the expression's type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    /// `TIME()`: the uptime in milliseconds, wrapped.
    Time,
    /// `LTIME()`: the uptime in nanoseconds.
    LongTime,
    /// (string) to DINT.
    Len,
    /// (string, length).
    Left,
    /// (string, length).
    Right,
    /// (string, length, position).
    Mid,
    /// Two or more strings.
    Concat,
    /// (string, inserted, position).
    Insert,
    /// (string, length, position).
    Delete,
    /// (string, inserted, length, position).
    Replace,
    /// (string, sought) to DINT.
    Find,
    /// An elementary value to a STRING, as `X_TO_STRING` writes it. A CHAR gives a STRING and a WCHAR a WSTRING of
    /// that one character.
    Format,
    /// A STRING to the expression's elementary type, as `STRING_TO_X` reads it. A CHAR is the first character of a
    /// STRING, and a WCHAR that of a WSTRING.
    Parse,
    /// A STRING to a WSTRING or back, through the project's character set.
    Recode,
    /// A ULINT of decimal digits, four bits each, to its value as a ULINT.
    FromBcd,
    /// The lowest 16 decimal digits of a ULINT, four bits each, as a ULINT.
    ToBcd,
    /// A library routine that takes and gives only scalars. Each argument is a BOOL or an integer that the routine's
    /// parameter can hold, and the result lies within the expression's type.
    Routine(Routine),
}

#[derive(Clone, Debug, PartialEq)]
pub struct FunctionCall {
    pub body: BodyId,
    /// One for each of the body's parameters, stored as that is. `None` stands for its initial value.
    pub arguments: Vec<Option<Expr>>,
    pub outputs: Vec<Output>,
}

/// `pin => target`, done after the call.
#[derive(Clone, Debug, PartialEq)]
pub struct Output {
    /// A local of the function, or a member of the instance.
    pub variable: u32,
    /// [`ExprKind::Output`], converted for the target.
    pub value: Expr,
    pub target: Target,
}

/// Something to assign to.
#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    /// Takes a scalar that is stored alike; a string of the same width, which is cut to fit; or an array or record of
    /// the same size.
    Place(Place),
    /// One bit of an integer. Takes a BOOL.
    Bit(Place, u8),
    /// Takes a TIME, and neither starts nor stops.
    Stopwatch(Place),
}
