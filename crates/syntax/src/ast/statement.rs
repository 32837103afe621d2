use super::{Argument, Expression, Name, Path, Range, Span};

#[derive(Clone, Debug)]
pub enum Body {
    Statements(Vec<Statement>),
    /// `FBD ... END_FBD`. Whatever precedes the first `NETWORK` is a network with no label.
    Diagram(Vec<Network>),
    /// A body in a language that takt does not read.
    Error,
}

#[derive(Clone, Debug)]
pub struct Network {
    pub label: Option<Name>,
    /// Any statement may stand here, and `Place` and `Goto` only here, not nested in another.
    pub statements: Vec<Statement>,
    pub span: Span,
}

/// Empty statements leave no node.
#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    /// The target is any name or location with members, indices, `^` or calls after it.
    Assign {
        target: Expression,
        value: Expression,
    },
    /// `f(a, b);`, or `Prog;` with no parentheses at all. `WAIT` and `ASSERT` are ordinary calls.
    Call {
        callee: Expression,
        arguments: Vec<Argument>,
        parentheses: bool,
    },
    /// `IF` and each `ELSIF`, side by side however many there are.
    If {
        branches: Vec<Branch>,
        otherwise: Vec<Statement>,
    },
    Case {
        selector: Expression,
        arms: Vec<Arm>,
        otherwise: Vec<Statement>,
    },
    For(Box<For>),
    While {
        condition: Expression,
        body: Vec<Statement>,
    },
    Repeat {
        body: Vec<Statement>,
        until: Expression,
    },
    Exit,
    Continue,
    Return {
        when: Option<Expression>,
    },
    /// `name : Type(pin := source);`.
    Place(Box<Placement>),
    Goto {
        label: Name,
        when: Option<Expression>,
    },
    /// `GCALL program`.
    Gcall {
        program: Expression,
        when: Option<Expression>,
    },
    /// `TSTART timer`.
    Tstart {
        timer: Expression,
        when: Option<Expression>,
    },
    /// `TSTOP timer`.
    Tstop {
        timer: Expression,
        when: Option<Expression>,
    },
    Error,
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub condition: Expression,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub labels: Vec<CaseLabel>,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub enum CaseLabel {
    Value(Expression),
    Range(Range),
}

#[derive(Clone, Debug)]
pub struct For {
    pub counter: Expression,
    pub from: Expression,
    pub to: Expression,
    pub by: Option<Expression>,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct Placement {
    pub name: Name,
    /// A block or a function.
    pub ty: Path,
    pub arguments: Vec<Argument>,
    /// Some arguments were lost, so an unwired pin is no new mistake.
    pub damaged: bool,
    /// The comment beside it, delimiters included.
    pub comment: Option<Span>,
}
