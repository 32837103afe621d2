//! Every code, a file for each phase. A released code keeps its meaning.

/// One kind of diagnostic.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Code {
    /// `E`, `W` or `N`, and four digits.
    pub id: &'static str,
    /// What it means and what to do about it, as the manual prints it.
    pub meaning: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

impl Code {
    pub fn severity(&self) -> Severity {
        match self.id.as_bytes().first() {
            Some(b'W') => Severity::Warning,
            Some(b'N') => Severity::Note,
            _ => Severity::Error,
        }
    }
}

/// Declares a constant for each code, with its documentation as its meaning, and `ALL`, which lists them.
macro_rules! codes {
    ($($(#[doc = $doc:literal])+ $name:ident = $id:ident;)*) => {
        $($(#[doc = $doc])+
        pub const $name: &super::Code = &super::Code { id: stringify!($id), meaning: concat!($($doc),+) };)*

        pub(super) const ALL: &[&super::Code] = &[$($name),*];
    };
}

pub mod check;
pub mod import;
pub mod limits;
pub mod syntax;

pub fn all() -> impl Iterator<Item = &'static Code> {
    [syntax::ALL, check::ALL, limits::ALL, import::ALL].into_iter().flatten().copied()
}
