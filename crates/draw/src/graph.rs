//! A diagram as boxes and wires, with no geometry.

/// The nodes are in the order in which they run, so a wire comes from an earlier node unless it is feedback.
#[derive(Default)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
}

pub(crate) struct Node {
    pub shape: Shape,
    pub inputs: Vec<Input>,
    pub outputs: Vec<Output>,
    pub network: usize,
    /// The statement that it is part of, counted from 1 through the whole diagram.
    pub statement: usize,
    /// Whether it is the statement itself, and so shows the number.
    pub numbered: bool,
}

pub(crate) enum Shape {
    /// A block or a function that is placed or called by a statement.
    Block {
        title: String,
        instance: String,
        /// Its AUTO type, and how many pins are not shown.
        footer: String,
    },
    /// An operator, or a function within an expression. Its pins have names only if those say something.
    Operator(String),
    /// The target of an assignment.
    Variable(String),
    /// GOTO, RETURN, GCALL, TSTART or TSTOP.
    Command { text: String, leaves: bool },
    /// A statement that has no picture, such as a loop.
    Text(Vec<String>),
}

pub(crate) struct Input {
    pub name: String,
    pub negated: bool,
    /// What it reads, as written. `None` for a pin that is left open.
    pub label: Option<Label>,
    /// Where the label's value comes from, if a wire is drawn in its place.
    pub wire: Option<Pin>,
}

pub(crate) struct Label {
    pub text: String,
    pub kind: LabelKind,
    pub value: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LabelKind {
    Constant,
    Variable,
    /// A block that runs later, so the value is the previous scan's.
    Feedback,
}

pub(crate) struct Output {
    pub name: String,
    pub value: Option<String>,
}

/// An output of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pin {
    pub node: usize,
    pub output: usize,
}

impl Input {
    pub fn is_feedback(&self) -> bool {
        self.label.as_ref().is_some_and(|label| label.kind == LabelKind::Feedback)
    }
}
