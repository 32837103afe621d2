use std::fmt;
use std::hash::{Hash, Hasher};

use smol_str::SmolStr;
use takt_base::folded;
use takt_diagnostics::Span;

/// A name as it was spelled. Equality and hashing ignore letter case and the span, so it serves as a table's key.
/// Its hash is computed once, and cloning it never allocates.
#[derive(Clone)]
pub struct Name {
    text: SmolStr,
    hash: u32,
    pub span: Span,
}

impl Name {
    pub fn new(text: &str, span: Span) -> Self {
        let mix = |hash: u32, letter: u32| (hash ^ letter).wrapping_mul(0x0100_0193);
        let hash = if text.is_ascii() {
            text.bytes().map(|byte| byte.to_ascii_uppercase().into()).fold(0x811C_9DC5, mix)
        } else {
            folded(text).map(u32::from).fold(0x811C_9DC5, mix)
        };
        Self { text: SmolStr::new(text), hash, span }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Whether this is `text`, in any letter case.
    pub fn is(&self, text: &str) -> bool {
        self.text.eq_ignore_ascii_case(text)
            || !(self.text.is_ascii() && text.is_ascii()) && folded(&self.text).eq(folded(text))
    }
}

/// A name that stands in no source.
impl From<&str> for Name {
    fn from(text: &str) -> Self {
        Self::new(text, Span::default())
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.hash == other.hash && self.is(&other.text)
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.hash);
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

/// Names joined by dots, such as `Owen.DIG_FLTR`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Path {
    /// All but the last name, outermost first.
    pub qualifiers: Vec<Name>,
    pub name: Name,
}

impl Path {
    pub fn span(&self) -> Span {
        self.qualifiers.first().unwrap_or(&self.name).span.to(self.name.span)
    }

    pub fn names(&self) -> impl DoubleEndedIterator<Item = &Name> + Clone {
        self.qualifiers.iter().chain([&self.name])
    }
}

impl From<Name> for Path {
    fn from(name: Name) -> Self {
        Self { qualifiers: Vec::new(), name }
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.qualifiers.iter().try_for_each(|qualifier| write!(f, "{qualifier}."))?;
        write!(f, "{}", self.name)
    }
}
