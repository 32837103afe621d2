use takt_diagnostics::Span;

use super::{BodyId, Expr, Output, Place, Target};

#[derive(Clone, Debug, PartialEq)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StmtKind {
    /// The value is evaluated before the target.
    Assign(Target, Expr),
    /// An expression of any type, evaluated for its effects.
    Evaluate(Expr),
    Call(Box<BlockCall>),
    /// Runs the first branch whose condition holds. There may be very many.
    If {
        branches: Vec<(Expr, Vec<Stmt>)>,
        otherwise: Vec<Stmt>,
    },
    /// The selector is any scalar but a real.
    Case {
        selector: Expr,
        arms: Vec<Arm>,
        otherwise: Vec<Stmt>,
    },
    For(Box<For>),
    While {
        condition: Expr,
        body: Vec<Stmt>,
    },
    /// CONTINUE goes on with the condition.
    Repeat {
        body: Vec<Stmt>,
        until: Expr,
    },
    Exit,
    Continue,
    Return,
    /// A jump target. It stands only at the top level of a body, and no two there have one number.
    Label(u32),
    /// Forwards or backwards, and perhaps from inside other statements.
    Goto(u32),
    /// TSTART: restarts a stopwatch from zero.
    Start(Place),
    /// TSTOP: freezes a stopwatch.
    Stop(Place),
    /// Lets this much TIME pass in a test.
    Wait(Expr),
    Assert {
        condition: Expr,
        /// A STRING.
        message: Option<Expr>,
    },
    /// The value, the wanted value and the tolerance, all of one type: REAL, LREAL, LINT, TIME or LTIME.
    AssertNear(Box<[Expr; 3]>),
}

/// A call of a block, program or action: finds the instance, assigns each input in turn, runs, assigns each output.
#[derive(Clone, Debug, PartialEq)]
pub struct BlockCall {
    /// Never a local or within one.
    pub instance: Place,
    /// `None` for a library block, whose record has its number.
    pub body: Option<BodyId>,
    /// A member, which is never a stopwatch, and its value as for [`Target::Place`].
    pub inputs: Vec<(u32, Expr)>,
    pub outputs: Vec<Output>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Arm {
    /// Inclusive, not empty, and within the selector's type. No two ranges of one CASE overlap.
    pub ranges: Vec<(i128, i128)>,
    pub body: Vec<Stmt>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct For {
    /// An integer of any width, or an enumeration. Finding it has no effect, but it may lie behind an in-out or in an array.
    pub counter: Place,
    /// Stored as the counter is.
    pub start: Expr,
    /// An integer type that holds every value of the counter's and perhaps more, in which case the loop stops at the
    /// limit of the counter's type.
    pub end: Expr,
    /// An integer of 32 or 64 bits, which may be negative even if the counter cannot. A constant one is not zero.
    pub step: Expr,
    pub body: Vec<Stmt>,
}
