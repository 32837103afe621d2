//! Reading the document safely, and finding things in it by their local names.

use std::ops::Range;

use roxmltree::{Document, Error, Node, ParsingOptions, TextPos};
use takt_diagnostics::{Code, Diagnostic, Span, codes::import as codes};

use crate::limits::{MAX_ATTRIBUTES, MAX_BYTES, MAX_DEPTH, MAX_NODES};
use crate::markup::{self, Piece};

/// What `tc6.xsd`, `tc6_0200` and `tc6_0201` start with.
pub const NAMESPACE: &str = "http://www.plcopen.org/xml/tc6";

pub fn parse(file: u32, xml: &str) -> Result<Document<'_>, Box<Diagnostic>> {
    let error = |code: &'static Code, at: usize, title: String| {
        Box::new(Diagnostic::new(code, Span { file, start: at as u32, end: at as u32 }, title))
    };
    if let Some((at, title)) = beyond_limits(xml) {
        return Err(error(codes::XML_LIMIT, at, title));
    }
    let options = ParsingOptions { allow_dtd: false, nodes_limit: MAX_NODES };
    let document = Document::parse_with_options(xml, options).map_err(|cause| match cause {
        Error::NodesLimitReached => error(codes::XML_LIMIT, 0, format!("this file has more than {MAX_NODES} nodes")),
        Error::DtdDetected => {
            let title = "a document type declaration is not read, since it can define entities";
            Box::new(error(codes::BAD_XML, xml.find("<!DOCTYPE").unwrap_or(0), title.into()).help("remove it"))
        }
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream => {
            error(codes::BAD_XML, xml.trim_end().len(), "this XML ends before its elements are closed".into())
        }
        _ => {
            let cause_alone = cause.to_string().replace(&format!(" at {}", cause.pos()), "");
            error(codes::BAD_XML, offset(xml, cause.pos()), format!("this is not well-formed XML: {cause_alone}"))
        }
    })?;
    let root = document.root_element();
    if !root.is("project") || !root.tag_name().namespace().is_some_and(|it| it.starts_with(NAMESPACE)) {
        let help = format!("its root must be a `project` in the namespace {NAMESPACE}_0201, or an earlier one");
        let title = "this XML is not a PLCopen project".into();
        return Err(Box::new(error(codes::NOT_PLCOPEN, root.range().start, title).help(help)));
    }
    Ok(document)
}

/// The XML parser recurses, so depth is measured before it runs.
fn beyond_limits(xml: &str) -> Option<(usize, String)> {
    if xml.len() > MAX_BYTES {
        return Some((0, format!("this file is larger than {} MiB", MAX_BYTES >> 20)));
    }
    let mut depth = 0_usize;
    markup::pieces(xml).find_map(|(at, piece)| {
        match piece {
            Piece::Open { attributes, .. } if attributes > MAX_ATTRIBUTES => {
                return Some((at, format!("this element has more than {MAX_ATTRIBUTES} attributes")));
            }
            Piece::Open { is_empty: false, .. } => depth += 1,
            Piece::Close(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
        (depth > MAX_DEPTH).then(|| (at, format!("this element is nested more than {MAX_DEPTH} deep")))
    })
}

fn offset(xml: &str, position: TextPos) -> usize {
    let line: usize = xml.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    line + xml[line..].chars().take(position.col as usize - 1).map(char::len_utf8).sum::<usize>()
}

pub trait Element<'a>: Copy {
    fn tag(self) -> &'a str;
    fn elements(self) -> impl Iterator<Item = Self>;
    /// The opening tag, which is what an error points at.
    fn place(self) -> Range<usize>;
    /// All the text within, trimmed.
    fn content(self) -> String;
    /// An attribute that is there and not blank.
    fn value(self, name: &str) -> Option<&'a str>;

    fn is(self, tag: &str) -> bool {
        self.tag() == tag
    }

    fn all(self, tag: &'static str) -> impl Iterator<Item = Self> {
        self.elements().filter(move |element| element.is(tag))
    }

    fn child(self, tag: &'static str) -> Option<Self> {
        self.all(tag).next()
    }

    /// The elements called `tag` in the child called `list`.
    fn listed(self, list: &'static str, tag: &'static str) -> impl Iterator<Item = Self> {
        self.all(list).flat_map(move |list| list.all(tag))
    }

    fn flag(self, name: &str) -> bool {
        matches!(self.value(name), Some("true" | "1"))
    }
}

impl<'a> Element<'a> for Node<'a, 'a> {
    fn tag(self) -> &'a str {
        self.tag_name().name()
    }

    fn elements(self) -> impl Iterator<Item = Self> {
        self.children().filter(Node::is_element)
    }

    fn place(self) -> Range<usize> {
        let start = self.range().start;
        start..start + markup::tag(&self.document().input_text()[start..]).0
    }

    fn content(self) -> String {
        let text: String = markup::text_runs(&self.document().input_text()[self.range()]).map(|(_, run)| run).collect();
        text.trim().into()
    }

    fn value(self, name: &str) -> Option<&'a str> {
        self.attribute(name).map(str::trim).filter(|value| !value.is_empty())
    }
}
