//! Turns a PLCopen TC6 XML project into Structured Text and diagrams as text, and remembers where in the XML each
//! piece came from. Running the XML compiles this very text, so the two cannot differ.
//! It depends on `takt-diagnostics` and `takt-syntax`, and does no I/O.

mod configuration;
mod context;
mod declarations;
mod diagram;
pub mod limits;
mod markup;
mod text;
mod unit;
mod xml;

use std::collections::HashSet;

use roxmltree::Node;
use takt_diagnostics::Diagnostic;

use context::Context;
pub use text::{Origin, Text};
use xml::Element;

/// One file of text: a unit, a configuration, or the data types.
#[derive(Clone, Debug)]
pub struct Source {
    /// A file name with no folder, different from the others' in any letter case.
    pub name: String,
    pub text: Text,
}

/// Whether the text is XML of any kind. No other source starts this way.
pub fn is_xml(text: &str) -> bool {
    text.trim_start().starts_with('<')
}

/// Whether the text claims to be a PLCopen project, sound or not.
pub fn is_plcopen(text: &str) -> bool {
    is_xml(text) && text.contains(xml::NAMESPACE)
}

/// Converts the project in `xml`, which is file number `file`. If there is an error, the sources lack what it is about.
///
/// Whether names and types agree is for the compiler to say, as is that a body is in SFC or IL.
/// It needs the stack that the parser does.
pub fn convert(file: u32, xml: &str) -> (Vec<Source>, Vec<Diagnostic>) {
    let document = match xml::parse(file, xml) {
        Ok(document) => document,
        Err(error) => return (Vec::new(), vec![*error]),
    };
    let project = document.root_element();
    let mut context = Context::new(file, project);
    // CODESYS keeps most objects under `addData`, so they are looked for everywhere.
    let all = |tag: &'static str| project.descendants().filter(move |node| node.is(tag));
    let mut files = vec![("data-types".into(), "st", declarations::data_types(all("dataType"), &mut context))];
    let mut globals = Text::default();
    let is_owned =
        |list: &Node| list.parent().is_some_and(|it| ["configuration", "resource", "interface"].contains(&it.tag()));
    all("globalVars")
        .filter(|list| !is_owned(list))
        .for_each(|list| declarations::section(list, 0, &mut globals, &mut context));
    files.push(("global-variables".into(), "st", globals));

    // With no configuration, programs run in the order of their files' names.
    let is_program = |pou: &Node| pou.attribute("pouType") == Some("program");
    let programs = all("pou").filter(is_program).count();
    let digits = (programs > 1 && all("pouInstance").next().is_none()).then(|| programs.to_string().len());
    let mut number = 0;
    for pou in all("pou") {
        let Some(unit) = unit::unit(pou, &mut context) else { continue };
        number += usize::from(is_program(&pou));
        let prefix =
            digits.filter(|_| is_program(&pou)).map(|digits| format!("{number:0digits$}-")).unwrap_or_default();
        files.push((prefix + unit.name, if unit.has_diagram { "fbd" } else { "st" }, unit.text));
    }
    for element in all("configuration") {
        files.push(("configuration".into(), "st", configuration::configuration(element, &mut context)));
    }
    (named(files), context.finish())
}

fn named(files: Vec<(String, &str, Text)>) -> Vec<Source> {
    let mut taken = HashSet::new();
    let files = files.into_iter().filter(|(.., text)| !text.as_str().is_empty()).enumerate();
    let source = |(index, (stem, extension, text)): (usize, (String, &str, Text))| {
        let is_free = taken.insert(stem.to_lowercase());
        Source {
            name: if is_free { format!("{stem}.{extension}") } else { format!("{stem}-{index}.{extension}") },
            text,
        }
    };
    files.map(source).collect()
}
