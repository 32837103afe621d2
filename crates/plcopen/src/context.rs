//! What the whole conversion shares: the project's names, and the errors so far.
//!
//! Nothing from the XML goes into the text unchecked, so an attribute can never become code of another shape.

use std::collections::{HashMap, HashSet};

use roxmltree::Node;
use takt_diagnostics::{Code, Diagnostic, Span, codes::import as codes};
use takt_syntax::ast::{Body, ExpressionKind, Item, Name, StatementKind};
use takt_syntax::limits::MAX_ERRORS;

use crate::limits::MAX_WIRED_BYTES;
use crate::text::describe;
use crate::xml::Element;

pub struct Context<'a> {
    file: u32,
    diagnostics: Vec<Diagnostic>,
    /// Data types and units.
    declared: HashMap<Name, Node<'a, 'a>>,
    /// Every name in the project, and those made up for the current unit.
    taken: HashSet<Name>,
    made_up: HashSet<Name>,
    wired_bytes: usize,
}

impl<'a> Context<'a> {
    pub fn new(file: u32, project: Node<'a, 'a>) -> Self {
        let named = project.descendants().filter_map(|node| Some((Name::from(node.value("name")?), node)));
        let taken = named.clone().map(|(name, _)| name).collect();
        let declared = named.filter(|(_, node)| node.is("pou") || node.is("dataType")).collect();
        Self { file, diagnostics: Vec::new(), declared, taken, made_up: HashSet::new(), wired_bytes: 0 }
    }

    pub fn finish(self) -> Vec<Diagnostic> {
        self.diagnostics
    }

    /// Reports that `element` is as `predicate` says, and gives nothing.
    pub fn error<T>(&mut self, code: &'static Code, element: Node, predicate: &str) -> Option<T> {
        if self.diagnostics.len() < MAX_ERRORS {
            let place = element.place();
            let span = Span { file: self.file, start: place.start as u32, end: place.end as u32 };
            self.diagnostics.push(Diagnostic::new(code, span, format!("{} {predicate}", describe(element))));
        }
        None
    }

    pub fn declaration(&self, name: &str) -> Option<Node<'a, 'a>> {
        self.declared.get(&name.into()).copied()
    }

    /// Counts the text that a wire brings to `element`, and gives nothing once there has been too much.
    pub fn count_wired(&mut self, bytes: usize, element: Node) -> Option<()> {
        self.wired_bytes += bytes;
        if self.wired_bytes <= MAX_WIRED_BYTES {
            return Some(());
        }
        self.error(
            codes::XML_LIMIT,
            element,
            &format!("takes the text on this project's wires past {} MiB", MAX_WIRED_BYTES >> 20),
        )
    }

    pub fn start_unit(&mut self) {
        self.made_up.clear();
    }

    /// A name like `wanted` that hides no other.
    pub fn fresh_name(&mut self, mut wanted: String) -> String {
        while self.taken.contains(&wanted.as_str().into()) || !self.made_up.insert(wanted.as_str().into()) {
            wanted.push('_');
        }
        wanted
    }

    pub fn required(&mut self, element: Node<'a, 'a>, attribute: &str) -> Option<&'a str> {
        element.value(attribute).or_else(|| self.error(codes::BAD_ELEMENT, element, &format!("has no `{attribute}`")))
    }

    pub fn child(&mut self, element: Node<'a, 'a>, tag: &'static str) -> Option<Node<'a, 'a>> {
        element.child(tag).or_else(|| self.error(codes::BAD_ELEMENT, element, &format!("has no `{tag}`")))
    }

    /// An attribute that must be one word.
    pub fn name(&mut self, element: Node<'a, 'a>, attribute: &str) -> Option<&'a str> {
        let name = self.required(element, attribute)?;
        self.checked(takt_syntax::is_word(name), name, element, "a name")
    }

    /// An attribute that must be words joined by dots.
    pub fn path(&mut self, element: Node<'a, 'a>, attribute: &str) -> Option<&'a str> {
        let path = self.required(element, attribute)?;
        self.checked(path.split('.').all(takt_syntax::is_word), path, element, "a name")
    }

    pub fn checked<'t>(&mut self, is_sound: bool, text: &'t str, element: Node, what: &str) -> Option<&'t str> {
        let shown = || text.chars().take(80).collect::<String>().replace(['\r', '\n'], " ");
        is_sound
            .then_some(text)
            .or_else(|| self.error(codes::BAD_ELEMENT, element, &format!("has `{}`, which is not {what}", shown())))
    }

    /// An attribute that must be one expression.
    pub fn expression_in(&mut self, element: Node<'a, 'a>, attribute: &str) -> Option<String> {
        let text = self.required(element, attribute)?;
        self.expression(text, element).map(|expression| expression.text)
    }

    pub fn expression(&mut self, text: &str, element: Node) -> Option<Expression> {
        let binding = if is_plain(text) { Some(Binding::Tight) } else { binding(text) };
        self.checked(binding.is_some(), text, element, "an expression")?;
        Some(Expression { text: text.into(), binding: binding? })
    }
}

/// Whether `text` is a variable or a literal that needs no parser to show that it is no more.
fn is_plain(text: &str) -> bool {
    if let Some(string) = text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
        return !string.contains(['\'', '$', '\r', '\n']);
    }
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let is_one_token = unsigned.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.#".contains(&byte));
    let is_literal = unsigned.starts_with(|first: char| first.is_ascii_digit()) || unsigned.contains('#');
    is_one_token && is_literal || matches!(text, "TRUE" | "FALSE") || text.split('.').all(takt_syntax::is_name)
}

/// How tightly an expression holds together, if `text` is exactly one.
fn binding(text: &str) -> Option<Binding> {
    const BEFORE: &str = "PROGRAM p x := ";
    let (file, complaints) = takt_syntax::parse(0, &format!("{BEFORE}{text}; END_PROGRAM"));
    let [Item::Unit(unit)] = &file.items[..] else { return None };
    let Body::Statements(statements) = &unit.body else { return None };
    let [statement] = &statements[..] else { return None };
    let StatementKind::Assign { value, .. } = &statement.kind else { return None };
    let is_whole = statement.span.end as usize == BEFORE.len() + text.len() + 1;
    let is_sound = is_whole && !complaints.iter().any(Diagnostic::is_error);
    is_sound.then_some(if matches!(value.kind, ExpressionKind::Binary { .. }) {
        Binding::Loose
    } else {
        Binding::Tight
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Loose,
    And,
    Tight,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expression {
    pub text: String,
    pub binding: Binding,
}

impl Expression {
    pub fn tight(text: impl Into<String>) -> Self {
        Self { text: text.into(), binding: Binding::Tight }
    }

    /// As an operand that must bind at least this tightly.
    pub fn operand(&self, binding: Binding) -> String {
        if self.binding < binding { format!("({})", self.text) } else { self.text.clone() }
    }

    pub fn negated(&self) -> Self {
        Self::tight(format!("NOT {}", self.operand(Binding::Tight)))
    }
}
