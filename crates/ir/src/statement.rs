use crate::{Cell, Expr, FunctionId, Label, Local, Place, SiteId};

#[derive(Clone, Debug, PartialEq)]
pub enum Stmt {
    /// What follows comes from this line of the source. It does nothing; listings show it.
    Line(SiteId),
    /// The value is evaluated before the target's place.
    Assign(Target, Expr),
    /// `from` is evaluated and checked first. The two may overlap: all is read before any is written.
    Copy {
        to: Place,
        from: Place,
        size: u32,
    },
    /// Writes `bytes`, then zeros up to `size`.
    Fill {
        to: Place,
        bytes: Vec<u8>,
        size: u32,
    },
    If {
        condition: Expr,
        then: Vec<Stmt>,
        otherwise: Vec<Stmt>,
    },
    /// On an `I32`. No two ranges overlap.
    Switch {
        value: Expr,
        cases: Vec<Case>,
        default: Vec<Stmt>,
    },
    Block(Label, Vec<Stmt>),
    /// Goes on after the enclosing block with this label.
    Break(Label),
    /// Each pass costs one of the loop budget, taken after the condition is found true.
    While {
        condition: Expr,
        body: Vec<Stmt>,
        site: SiteId,
    },
    For(Box<For>),
    /// Takes this much of the loop budget, for the passes of an unrolled loop.
    Tick(u32, SiteId),
    Call(Box<Call>),
    /// Steps the library block with this number. It uses its instance, the clock, and the shared areas it declares.
    Library {
        block: u16,
        instance: Place,
    },
    /// Calls the library routine with this number, which may use any memory that its arguments address.
    Routine {
        routine: u8,
        arguments: Vec<Expr>,
        result: Option<Local>,
    },
}

/// Somewhere to put a value.
#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    Local(Local),
    Memory(Cell, Place),
}

impl Target {
    /// The expression that reads this back.
    pub fn read(&self) -> Expr {
        match self {
            Self::Local(local) => Expr::Local(*local),
            Self::Memory(cell, place) => Expr::load(*cell, place.clone()),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    /// Signed and inclusive.
    pub ranges: Vec<(i32, i32)>,
    pub body: Vec<Stmt>,
}

/// A counted loop, for counters whose values all fit in an `i32`:
///
/// ```text
/// counter := start
/// if start is not past end:
///     repeat:
///         body
///         next := counter + step      (read afresh, since the body may assign it; the sum does not wrap)
///         counter := next, wrapped to `cell`
///         if next is past end: stop
///         take one of the loop budget
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct For {
    /// A local, or a fixed place.
    pub counter: Target,
    /// The counter's width, which matters for a local too.
    pub cell: Cell,
    /// Within the bounds of `cell`.
    pub start: Expr,
    /// A constant, or a local that neither the loop nor its body assigns. Within the bounds of `cell`.
    pub end: Expr,
    /// Not zero.
    pub step: i32,
    pub body: Vec<Stmt>,
    pub site: SiteId,
}

impl For {
    /// How often the body runs between these bounds, if it neither assigns the counter nor breaks out.
    pub fn trips(&self, start: i32, end: i32) -> u64 {
        let distance = (i64::from(end) - i64::from(start)) * i64::from(self.step.signum());
        u64::try_from(distance).map_or(0, |distance| distance / u64::from(self.step.unsigned_abs()) + 1)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub function: FunctionId,
    /// Evaluated first. Present exactly when the function has an instance; never in a buffer.
    pub instance: Option<Place>,
    /// One for each parameter, evaluated in order.
    pub arguments: Vec<Argument>,
    /// One for each result: a local for a local, a whole buffer of the same size for a buffer, or nothing.
    pub results: Vec<Option<crate::Slot>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Value(Expr),
    /// Fills a buffer parameter with as many bytes as that has.
    Bytes(Place),
}
