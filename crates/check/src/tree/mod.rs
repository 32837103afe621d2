//! The checked project: what is left when every question about the source has been answered.
//!
//! - Names are ids, each unit appears once for each AUTO type in use, and constants are folded.
//! - Every conversion is written out, the widening of narrow integers before arithmetic included. So the value of an
//!   [`Expr`] always lies within its type, and both sides of an assignment have one representation.
//! - Diagrams, EN and ENO, edge inputs, default arguments, `ARRAY[*]` and the scaling between units of time have
//!   become plain statements, expressions and hidden variables.
//! - The `Error` variants appear only in a project for which an error was reported.

mod expression;
mod index;
mod statement;
mod types;

pub use expression::*;
pub use index::*;
pub use statement::*;
pub use takt_symbols::{Charset, Role};
pub use types::*;

use takt_base::{Area, Width};
use takt_diagnostics::Span;

macro_rules! ids {
    ($($(#[$doc:meta])* $id:ident in $table:ident: $item:ty;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $id(pub u32);

        impl $id {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::ops::Index<$id> for Project {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$table[id.index()]
            }
        }
    )*};
}

ids! {
    /// Equal types have equal ids. Aliases are resolved.
    TypeId in types: Type;
    RecordId in records: Record;
    EnumerationId in enumerations: Enumeration;
    GlobalId in globals: Variable;
    BodyId in bodies: Body;
}

#[derive(Debug, Default)]
pub struct Project {
    pub types: Vec<Type>,
    pub records: Vec<Record>,
    pub enumerations: Vec<Enumeration>,
    /// Global variables and the instances of programs, in source order.
    pub globals: Vec<Variable>,
    /// Every body, whether or not anything calls it.
    pub bodies: Vec<Body>,
    /// Every body, after all those that it calls.
    pub call_order: Vec<BodyId>,
    /// What a scan runs, in the order in which to run it. Empty for a library.
    pub tasks: Vec<Task>,
    /// The programs marked `{test}`, in source order. No task runs them and nothing else refers to their instances.
    pub tests: Vec<Test>,
    /// How the STRING constants are encoded.
    pub charset: Charset,
    /// What each name in the source stands for, if that was asked for.
    pub index: Index,
}

/// A global, a member of a record, or a local of a body.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    /// Its name in its declaration. Empty for the pin of a library block.
    pub span: Span,
    /// An in-out has a [`PointerKind::InOut`] type.
    pub ty: TypeId,
    /// [`Role::Hidden`] for what the checker made up. A scalar or string constant is folded into its uses.
    pub role: Role,
    pub retain: bool,
    /// `AT %...`. A located member takes no room in its record: every instance shares the location.
    pub location: Option<Location>,
    /// Laid over the default of the type. That default is the first value of an enumeration, the lower limit of a
    /// subrange, the initial values of a record's members, the default of an array's elements, and else zero.
    pub initial: Option<Initial>,
    /// For a member, the bytes from the start of its record.
    pub offset: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Location {
    pub area: Area,
    pub width: Width,
    /// The numbers between the dots.
    pub path: Vec<u32>,
}

impl Project {
    /// What is within all of a type's arrays, and how many of those it holds.
    pub fn flattened(&self, mut ty: TypeId) -> (TypeId, u64) {
        let mut count = 1_u64;
        while let Type::Array { bounds, element } = &self[ty] {
            let lengths = bounds.iter().map(|&(low, high)| u64::from(high.abs_diff(low)) + 1);
            (ty, count) = (*element, lengths.fold(count, u64::saturating_mul));
        }
        (ty, count)
    }

    /// The locations that a variable at `first` takes, with their type: one, or one for each element of an array.
    pub fn locations_from(&self, first: &Location, ty: TypeId) -> impl Iterator<Item = (Location, TypeId)> + use<> {
        let (first, (element, count)) = (first.clone(), self.flattened(ty));
        (0..count as u32).map(move |index| {
            let mut location = first.clone();
            if let Some(number) = location.path.last_mut() {
                *number += index;
            }
            (location, element)
        })
    }
}

/// An initial value. What it does not mention stays as it was.
#[derive(Clone, Debug, PartialEq)]
pub enum Initial {
    /// A scalar of the variable's own type, a string that fits it, or the `Int` milliseconds of a stopwatch.
    Value(Value),
    /// Runs of elements from the first on, all dimensions taken as one: a count, and what to lay over each. The
    /// counts add up to no more than the array's length.
    Array(Vec<(u32, Option<Initial>)>),
    /// To be applied in order; a member may appear twice.
    Record(Vec<MemberInitial>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct MemberInitial {
    pub member: u32,
    pub initial: Initial,
    /// Whether this is a constant on the pin of a placed block.
    pub parameter: bool,
}

/// The code of a function, block, program or action, for one AUTO type and one choice of `ARRAY[*]` arguments.
#[derive(Clone, Debug)]
pub struct Body {
    /// `Unit` or `Unit.Action`, with the AUTO type.
    pub name: String,
    /// Its name in its declaration.
    pub span: Span,
    /// What [`PlaceKind::Own`] refers to. A function has none.
    pub instance: Option<RecordId>,
    /// Variables that live for one call. All but the parameters start each call from their initial values.
    pub locals: Vec<Variable>,
    /// The locals that receive the arguments of a [`FunctionCall`]: inputs and in-outs, in declared order.
    pub parameters: Vec<u32>,
    /// The local that holds a function's result.
    pub result: Option<u32>,
    pub statements: Vec<Stmt>,
    /// For the body of a diagram, its placements in written order.
    pub placements: Vec<Placement>,
}

/// Programs that run together.
#[derive(Clone, Debug)]
pub struct Task {
    /// Empty if the project declares no task for these programs.
    pub name: String,
    pub span: Span,
    /// It runs once in each such period, from the first scan on. Never zero.
    pub interval_us: Option<u64>,
    /// It runs when this BOOL rises. It reads only globals and locations. With an interval too, the periodic runs
    /// happen only while this is FALSE. With neither, the task runs in every scan.
    pub single: Option<Expr>,
    /// The calls of its programs. They use only globals and locations.
    pub statements: Vec<Stmt>,
}

#[derive(Clone, Debug)]
pub struct Test {
    pub name: String,
    pub instance: GlobalId,
    /// The only kind of body with [`StmtKind::Wait`] or an assertion in it. Nothing calls it.
    pub body: BodyId,
}
