//! Generated text that knows where it came from.

use std::ops::Range;
use std::sync::Arc;

use roxmltree::Node;

use crate::markup;
use crate::xml::Element;

#[derive(Clone, Debug, Default)]
pub struct Text {
    text: String,
    /// In order. Each holds until the next.
    marks: Vec<Mark>,
}

#[derive(Clone, Debug)]
struct Mark {
    start: usize,
    xml: Range<usize>,
    /// Without one, the text stands in the XML character for character.
    element: Option<Arc<str>>,
}

/// The part of the XML that some generated text stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    pub xml: Range<usize>,
    /// Which element of which unit it is and what it became, unless the XML has the very text.
    pub explanation: Option<String>,
}

/// An element and the unit that it is in, as a message names them.
pub(crate) fn describe(element: Node) -> String {
    let part = |before: &str, text: Option<&str>, after: &str| {
        text.map(|text| format!(" {before}{text:.80}{after}")).unwrap_or_default()
    };
    let name = ["instanceName", "name", "typeName"].into_iter().find_map(|name| element.value(name));
    let unit = element.ancestors().skip(1).find(|outer| outer.is("pou")).and_then(|pou| pou.value("name"));
    let id = part("(localId ", element.value("localId"), ")");
    format!("{:.80}{}{id}{}", element.tag(), part("`", name, "`"), part("in `", unit, "`"))
}

impl Text {
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Joins sources into one, with an empty line between them.
    pub fn joined(texts: impl IntoIterator<Item = Self>) -> Self {
        texts.into_iter().fold(Self::default(), |mut all, text| {
            if !all.text.is_empty() {
                all.text.push('\n');
            }
            all.append(text);
            all
        })
    }

    /// Where in the XML a range of this text came from.
    pub fn origin(&self, range: Range<usize>) -> Origin {
        let mark_at = |offset| self.marks[..self.marks.partition_point(|mark| mark.start <= offset)].last();
        let Some(first) = mark_at(range.start) else { return Origin { xml: 0..0, explanation: None } };
        let Some(element) = &first.element else {
            let in_xml = |mark: &Mark, offset: usize| (mark.xml.start + offset - mark.start).min(mark.xml.end);
            let last = mark_at(range.end.saturating_sub(1).max(range.start)).filter(|last| last.element.is_none());
            let (start, end) = (in_xml(first, range.start), in_xml(last.unwrap_or(first), range.end));
            return Origin { xml: start..end.max(start), explanation: None };
        };
        let line = self.text[first.start..].lines().next().unwrap_or_default().trim();
        let line: String = line.chars().take(200).collect();
        Origin { xml: first.xml.clone(), explanation: Some(format!("{element}, read as: {line}")) }
    }

    pub(crate) fn append(&mut self, other: Self) {
        let shift = self.text.len();
        self.marks.extend(other.marks.into_iter().map(|mark| Mark { start: mark.start + shift, ..mark }));
        self.text += &other.text;
    }

    /// Adds a line that stands for `element`.
    pub(crate) fn line(&mut self, indent: usize, line: &str, element: Node) {
        self.marks.push(Mark { start: self.text.len(), xml: element.place(), element: Some(describe(element).into()) });
        self.plain(indent, line);
    }

    /// Adds a line that can have no mistake of its own.
    pub(crate) fn plain(&mut self, indent: usize, line: &str) {
        self.text.extend(["  ".repeat(indent).as_str(), line, "\n"]);
    }

    /// Adds any text as comments, which nothing in it can end.
    pub(crate) fn comment(&mut self, indent: usize, comment: &str) {
        for line in comment.split(['\r', '\n']).filter(|line| !line.trim().is_empty()) {
            self.plain(indent, &format!("// {}", line.trim_end()));
        }
    }

    /// Adds the text within `element` as it is, but for blank lines around it.
    pub(crate) fn verbatim(&mut self, element: Node) {
        let (start, from) = (self.text.len(), element.range().start);
        for (offset, run) in markup::text_runs(&element.document().input_text()[element.range()]) {
            let blank = if self.text.len() == start { run.len() - run.trim_start().len() } else { 0 };
            // The first line keeps its indentation.
            let blank = if blank == run.len() { blank } else { run[..blank].rfind('\n').map_or(0, |end| end + 1) };
            let mut at = from + offset + blank;
            for piece in run[blank..].split_inclusive("\r\n") {
                self.marks.push(Mark { start: self.text.len(), xml: at..at + piece.len(), element: None });
                self.text += &piece.replace("\r\n", "\n");
                at += piece.len();
            }
        }
        let end = start + self.text[start..].trim_end().len();
        self.text.truncate(end);
        self.marks.truncate(self.marks.partition_point(|mark| mark.start < end));
        if end > start {
            self.text.push('\n');
        }
    }
}
