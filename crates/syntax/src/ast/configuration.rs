use super::{Argument, Expression, Initial, Location, Name, Path, Retention, Section, Span, Type};

#[derive(Clone, Debug)]
pub struct Configuration {
    /// A CODESYS task configuration has none.
    pub name: Option<Name>,
    pub usings: Vec<Path>,
    pub globals: Vec<Section>,
    pub resources: Vec<Resource>,
    /// Some globals, tasks or programs were lost.
    pub damaged: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Resource {
    /// There is none in CODESYS, nor when tasks and programs stand directly in the configuration.
    pub name: Option<Name>,
    pub globals: Vec<Section>,
    pub tasks: Vec<Task>,
    pub programs: Vec<ProgramInstance>,
    pub span: Span,
}

/// With neither `interval` nor `single`, it runs every cycle.
#[derive(Clone, Debug)]
pub struct Task {
    pub name: Name,
    pub interval: Option<Expression>,
    pub single: Option<Expression>,
    pub priority: Option<Expression>,
    pub span: Span,
}

/// `PROGRAM name WITH task : Type (connections);`, or `Prog();` inside a CODESYS task.
#[derive(Clone, Debug)]
pub struct ProgramInstance {
    /// A CODESYS task makes no instance: it calls the program itself, the one that other programs see by that name.
    pub name: Option<Name>,
    pub task: Option<Name>,
    pub ty: Path,
    pub retention: Retention,
    /// `input := source` and `output => sink`.
    pub connections: Vec<Argument>,
    pub span: Span,
}

/// `resource.program.variable AT %IX0.0 : BOOL := TRUE;`. CODESYS starts the path at the program.
#[derive(Clone, Debug)]
pub struct InstanceSetting {
    pub path: Path,
    pub location: Option<Location>,
    pub ty: Type,
    pub initial: Option<Initial>,
    pub span: Span,
}
