//! Questions about the tokens ahead, which tell keywords from names and one construct from another.

use super::prelude::*;
use crate::limits::MAX_LOOKAHEAD;

/// What opens a construct of object orientation, all of which end with `END_` and the same word.
pub const OBJECT_ORIENTED: &[&str] = &["CLASS", "INTERFACE", "METHOD", "PROPERTY"];

impl Reader<'_> {
    /// Whether the next word, if it is a contextual keyword at the start of something, is meant as one.
    pub fn is_keyword(&self) -> bool {
        let next = self.ahead(1);
        match self.peek() {
            Kind::Exit | Kind::Continue => !next.follows_variable() && next != Kind::Open,
            Kind::Fbd | Kind::Network => next.is_word() || matches!(next, Kind::Location | Kind::Number | Kind::End),
            Kind::Resource if next == Kind::EndResource => true,
            kind if kind.is_name() => next.is_name() && next != Kind::At,
            _ => true,
        }
    }

    /// At the start of a unit, a type, a configuration or a namespace, or at the end of the last or of the file.
    pub fn at_item(&self) -> bool {
        use Kind::*;
        match self.peek() {
            End | FunctionBlock | EndNamespace => true,
            Test => self.ahead(1) == Program,
            Function | Program | Type | Configuration | Namespace | Resource => {
                self.is_keyword()
                    && (self.starts_line(0) || self.previous() == Semicolon || self.previous().is_structural())
            }
            _ => false,
        }
    }

    pub fn at_unit_end(&self) -> bool {
        self.peek().ends_unit() || self.at_item()
    }

    pub fn at_object_orientation(&self) -> bool {
        self.peek() == Kind::Name && self.ahead(1).is_name() && self.word_among(0, OBJECT_ORIENTED).is_some()
    }

    /// At something that no statement or declaration can contain.
    pub fn at_structure(&self) -> bool {
        match self.peek() {
            Kind::Action => self.is_keyword(),
            Kind::Network => self.in_diagram && self.is_keyword(),
            Kind::Name => self.at_object_orientation(),
            kind => kind.is_structural() || self.at_item(),
        }
    }

    /// At a word that ends the statements of a branch or a loop.
    pub fn at_statements_end(&self) -> bool {
        self.peek().ends_statement() || matches!(self.peek(), Kind::Else | Kind::Elsif | Kind::Until)
    }

    /// At a keyword from which reading can go on after a mistake.
    pub fn at_landmark(&self) -> bool {
        use Kind::*;
        matches!(self.peek(), If | Case | For | While | Repeat | Return)
            || self.peek() == Fbd && self.is_keyword()
            || self.at_statements_end()
            || self.at_structure()
    }

    /// At what can only be the labels of a `CASE` arm.
    pub fn at_case_label(&self) -> bool {
        use Kind::*;
        if !self.peek().is_name() {
            return matches!(self.peek(), Number | Literal | Minus | Plus | Open | True | False);
        }
        let mut distance = 1;
        while matches!(self.ahead(distance), Dot | Hash) {
            distance += 2;
        }
        let is_operator = matches!(self.ahead(distance), Plus | Minus | Star | Slash | Mod | Or | And);
        matches!(self.ahead(distance), Colon | Comma | DotDot) || is_operator && self.ahead(distance + 1) != Equal
    }

    pub fn at_declaration(&self, distance: usize) -> bool {
        let (first, second) = (self.ahead(distance), self.ahead(distance + 1));
        first.is_word()
            && matches!(second, Kind::Colon | Kind::Comma | Kind::At)
            && (first.is_name() || second != Kind::At)
            || first == Kind::At && second == Kind::Location
    }

    /// At `word :=` or `word =>`.
    pub fn at_pin(&self, distance: usize) -> bool {
        self.ahead(distance).is_name() && matches!(self.ahead(distance + 1), Kind::Assign | Kind::Arrow)
    }

    /// The index of the first token ahead that `wanted` holds for, among the next few hundred and before any `stop`.
    pub fn find(&mut self, wanted: impl Fn(&Self) -> bool, stop: impl Fn(&Self) -> bool) -> Option<usize> {
        let from = self.at;
        self.skip_until(|reader| wanted(reader) || stop(reader) || reader.at > from + MAX_LOOKAHEAD);
        let found = wanted(self).then_some(self.at);
        self.at = from;
        found
    }
}
