//! The syntax tree. It records what was written and resolves nothing.
//!
//! Every `Error` variant and every `damaged` flag stands for a mistake that the parser has already reported.

mod configuration;
mod declaration;
mod expression;
mod name;
mod statement;

pub use configuration::*;
pub use declaration::*;
pub use expression::*;
pub use name::{Name, Path};
pub use statement::*;
pub use takt_diagnostics::Span;

#[derive(Clone, Debug, Default)]
pub struct File {
    /// The `file` of every span in the tree.
    pub id: u32,
    pub items: Vec<Item>,
    /// Text that may have declared a unit, a type or a global was lost, so an unknown name is no new mistake.
    pub damaged: bool,
}

#[derive(Clone, Debug)]
pub enum Item {
    Namespace(Namespace),
    /// `USING A.B;`, an item for each namespace that it lists.
    Using(Path),
    /// One entry of `TYPE ... END_TYPE`.
    Type(TypeDeclaration),
    /// `VAR_GLOBAL` outside a configuration, or the variables that a CODESYS PLC configuration names.
    Globals(Section),
    Unit(Unit),
    Configuration(Configuration),
    /// One entry of `VAR_CONFIG`, inside a configuration or outside.
    InstanceSetting(InstanceSetting),
}

#[derive(Clone, Debug)]
pub struct Namespace {
    pub name: Path,
    pub items: Vec<Item>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnitKind {
    Function,
    Block,
    Program,
}

/// A function, a function block or a program.
#[derive(Clone, Debug)]
pub struct Unit {
    pub kind: UnitKind,
    pub name: Name,
    /// A function's result type, if it has one.
    pub result: Option<Type>,
    pub usings: Vec<Path>,
    pub sections: Vec<Section>,
    pub body: Body,
    /// Those written before the unit's end and those that follow it.
    pub actions: Vec<Action>,
    /// Marked `{test}`, before `PROGRAM` or after the name. Only a program can be.
    pub is_test: bool,
    /// Some declarations were lost, so an unknown variable or pin of this unit is no new mistake.
    pub damaged: bool,
    /// The comment before the unit or beside its name, delimiters included.
    pub comment: Option<Span>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Action {
    pub name: Name,
    pub body: Body,
    pub span: Span,
}

impl UnitKind {
    pub const fn keyword(self) -> &'static str {
        match self {
            Self::Function => "FUNCTION",
            Self::Block => "FUNCTION_BLOCK",
            Self::Program => "PROGRAM",
        }
    }
}
