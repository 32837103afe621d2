//! Functions, blocks and programs.

use roxmltree::Node;
use takt_diagnostics::codes::import as codes;

use crate::context::Context;
use crate::declarations::{documentation, section, type_in};
use crate::diagram;
use crate::text::Text;
use crate::xml::Element;

pub struct Unit<'a> {
    pub name: &'a str,
    pub text: Text,
    pub has_diagram: bool,
}

/// The bodies of a unit and its actions, and what they need declared.
struct Bodies {
    /// Each a BOOL.
    flags: Vec<String>,
    has_diagram: bool,
}

pub fn unit<'a>(pou: Node<'a, 'a>, context: &mut Context<'a>) -> Option<Unit<'a>> {
    let name = context.name(pou, "name")?;
    let keyword = match context.required(pou, "pouType")? {
        "function" => "FUNCTION",
        "functionBlock" => "FUNCTION_BLOCK",
        "program" => "PROGRAM",
        _ => return context.error(codes::BAD_ELEMENT, pou, "is not a function, a function block or a program"),
    };
    context.start_unit();
    let vendors = pou.descendants().filter(|node| ["Method", "Property", "Inheritance", "CFC"].contains(&node.tag()));
    for element in vendors.filter(|element| element.elements().next().is_some()) {
        context.error::<()>(codes::UNSUPPORTED_ELEMENT, element, "is not supported");
    }
    let mut bodies = Bodies { flags: Vec::new(), has_diagram: false };
    let (body, actions) = (bodies.body(pou, context), bodies.actions(pou, context));

    let mut text = Text::default();
    text.comment(0, &documentation(pou));
    let interface = pou.child("interface");
    let result = interface.and_then(|interface| interface.child("returnType")).filter(|_| keyword == "FUNCTION");
    let result = result.and_then(|result| type_in(result, context)).map(|ty| format!(" : {ty}"));
    text.line(0, &format!("{keyword} {name}{}", result.unwrap_or_default()), pou);
    interface.into_iter().flat_map(Element::elements).for_each(|list| section(list, 0, &mut text, context));
    if !bodies.flags.is_empty() {
        text.line(0, "VAR", pou);
        bodies.flags.iter().for_each(|flag| text.plain(1, &format!("{flag} : BOOL;")));
        text.plain(0, "END_VAR");
    }
    text.append(body);
    text.line(0, &format!("END_{keyword}"), pou);
    text.append(actions);
    Some(Unit { name, text, has_diagram: bodies.has_diagram })
}

fn languages<'a>(owner: Node<'a, 'a>) -> impl Iterator<Item = Node<'a, 'a>> {
    owner.all("body").flat_map(Element::elements).filter(|it| !it.is("documentation") && !it.is("addData"))
}

impl Bodies {
    fn body<'a>(&mut self, owner: Node<'a, 'a>, context: &mut Context<'a>) -> Text {
        let mut text = Text::default();
        let is_all_text = languages(owner).all(|language| language.is("ST"));
        for (index, language) in languages(owner).enumerate() {
            match language.tag() {
                _ if index > 0 && !is_all_text => {
                    context.error::<()>(
                        codes::UNSUPPORTED_ELEMENT,
                        language,
                        "is a second sheet of one body, which is not supported",
                    );
                }
                "ST" => text.verbatim(language),
                "FBD" | "LD" => {
                    self.has_diagram = true;
                    text = diagram::diagram(language, &mut self.flags, context).unwrap_or_default();
                }
                // The parser refuses this marker by name, so such a unit can never run as if it were empty.
                "SFC" | "IL" => {
                    text.line(0, &format!("_{}_BODY // Write this body again as text.", language.tag()), language);
                    text.comment(0, &if language.is("IL") { language.content() } else { String::new() });
                }
                _ => _ = context.error::<()>(codes::UNSUPPORTED_ELEMENT, language, "is not a language that takt reads"),
            }
        }
        text
    }

    fn actions<'a>(&mut self, pou: Node<'a, 'a>, context: &mut Context<'a>) -> Text {
        let mut text = Text::default();
        for action in pou.listed("actions", "action") {
            let Some(name) = context.name(action, "name") else { continue };
            text.plain(0, "");
            text.comment(0, &documentation(action));
            text.line(0, &format!("ACTION {name}:"), action);
            text.append(self.body(action, context));
            text.line(0, "END_ACTION", action);
        }
        text
    }
}
