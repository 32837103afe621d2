//! What tools need beyond the code: the blocks of each diagram, and what each name stands for.

use takt_diagnostics::Span;

use super::TypeId;

/// A block or function placed in a diagram.
#[derive(Clone, Debug)]
pub struct Placement {
    pub name: String,
    /// Its name in the diagram.
    pub span: Span,
    /// A record: the block, or a structure of the function's `OUT` and other outputs.
    pub ty: TypeId,
    /// What its AUTO pins resolved to.
    pub auto: Option<TypeId>,
    /// Each mention of this placement's name that reads it before it has run, and so gets the previous scan's value.
    pub feedback: Vec<Span>,
}

#[derive(Clone, Debug, Default)]
pub struct Index {
    /// Sorted by span. A name in a unit with AUTO appears once for each type that it has.
    pub mentions: Vec<Mention>,
}

/// A name in the source.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mention {
    pub span: Span,
    /// Its name in its declaration, unless the library or the language declares it.
    pub definition: Option<Span>,
    pub meaning: Meaning,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Meaning {
    /// A variable or a value of this type.
    Value(TypeId),
    /// The member with this number of the record with this type.
    Member(TypeId, u32),
    Type(TypeId),
    /// A function, with the type of this call's result.
    Function(TypeId),
    Action,
    Label,
}

impl Index {
    /// The mentions that cover this offset or end at it.
    pub fn at(&self, file: u32, offset: u32) -> &[Mention] {
        let end = self.mentions.partition_point(|mention| (mention.span.file, mention.span.start) <= (file, offset));
        let before = &self.mentions[..end];
        let covering = |mention: &&Mention| mention.span.file == file && mention.span.end >= offset;
        &before[end - before.iter().rev().take_while(covering).count()..]
    }
}
