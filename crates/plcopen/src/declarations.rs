//! Types, variables and initial values.

use roxmltree::Node;
use takt_diagnostics::codes::import as codes;

use crate::context::Context;
use crate::text::Text;
use crate::xml::Element;

const SECTIONS: [(&str, &str); 7] = [
    ("localVars", "VAR"),
    ("inputVars", "VAR_INPUT"),
    ("outputVars", "VAR_OUTPUT"),
    ("inOutVars", "VAR_IN_OUT"),
    ("tempVars", "VAR_TEMP"),
    ("externalVars", "VAR_EXTERNAL"),
    ("globalVars", "VAR_GLOBAL"),
];

pub fn documentation(element: Node) -> String {
    element.child("documentation").map(Element::content).unwrap_or_default()
}

pub fn data_types<'a>(elements: impl Iterator<Item = Node<'a, 'a>>, context: &mut Context<'a>) -> Text {
    let mut declarations = Text::default();
    for element in elements {
        let name = context.name(element, "name");
        name.and_then(|name| declaration(name, element, "baseType", 1, &mut declarations, context));
    }
    let mut text = Text::default();
    if !declarations.as_str().is_empty() {
        text.plain(0, "TYPE");
        text.append(declarations);
        text.plain(0, "END_TYPE");
    }
    text
}

/// Writes `list` if it is a list of variables with any in it.
pub fn section<'a>(list: Node<'a, 'a>, indent: usize, text: &mut Text, context: &mut Context<'a>) {
    let keyword = SECTIONS.iter().find(|(tag, _)| list.is(tag)).filter(|_| list.child("variable").is_some());
    let Some((_, keyword)) = keyword else { return };
    let qualifiers =
        [("constant", " CONSTANT"), ("retain", " RETAIN"), ("nonretain", " NON_RETAIN"), ("persistent", " PERSISTENT")];
    let qualifiers: String = qualifiers.iter().filter(|(flag, _)| list.flag(flag)).map(|(_, word)| *word).collect();
    text.line(indent, &format!("{keyword}{qualifiers}"), list);
    variables(list, indent + 1, text, context);
    text.plain(indent, "END_VAR");
}

fn variables<'a>(list: Node<'a, 'a>, indent: usize, text: &mut Text, context: &mut Context<'a>) {
    for variable in list.all("variable") {
        let name = context.name(variable, "name");
        name.and_then(|name| declaration(name, variable, "type", indent, text, context));
    }
}

/// Writes `name AT address : type := value;`, the type being in the child called `type_tag`.
pub fn declaration<'a>(
    name: &str,
    element: Node<'a, 'a>,
    type_tag: &'static str,
    indent: usize,
    text: &mut Text,
    context: &mut Context<'a>,
) -> Option<()> {
    let holder = context.child(element, type_tag)?;
    let location = match element.value("address") {
        Some(address) => {
            let is_sound = address.starts_with('%')
                && address[1..].bytes().all(|it| it.is_ascii_alphanumeric() || b".*".contains(&it));
            format!(" AT {}", context.checked(is_sound, address, element, "a location")?)
        }
        None => String::new(),
    };
    let initial = match element.child("initialValue").filter(|initial| initial.elements().next().is_some()) {
        Some(initial) => format!(" := {}", value(initial, Some(holder), context)?),
        None => String::new(),
    };
    let comment = documentation(element);
    if let Some(structure) = holder.child("struct") {
        text.comment(indent, &comment);
        text.line(indent, &format!("{name}{location} : STRUCT"), element);
        variables(structure, indent + 1, text, context);
        text.line(indent, &format!("END_STRUCT{initial};"), element);
        return Some(());
    }
    let mut line = format!("{name}{location} : {}{initial};", type_in(holder, context)?);
    if comment.is_empty() || comment.contains(['\r', '\n']) {
        text.comment(indent, &comment);
    } else {
        line += &format!(" // {comment}");
    }
    text.line(indent, &line, element);
    Some(())
}

/// The type that is the one child of `holder`, on one line.
pub fn type_in<'a>(holder: Node<'a, 'a>, context: &mut Context<'a>) -> Option<String> {
    let Some(ty) = holder.elements().next() else { return context.error(codes::BAD_ELEMENT, holder, "is empty") };
    let base = |context: &mut Context<'a>| type_in(context.child(ty, "baseType")?, context);
    let range = |range: Node<'a, 'a>, context: &mut Context<'a>| {
        let bound = |name| range.value(name).filter(|bound| *bound == "*");
        let open = bound("lower").or(bound("upper")).map(String::from);
        open.or_else(|| {
            Some(format!("{}..{}", context.expression_in(range, "lower")?, context.expression_in(range, "upper")?))
        })
    };
    Some(match ty.tag() {
        "derived" => context.path(ty, "name")?.into(),
        "string" | "wstring" if ty.value("length").is_some() => {
            format!("{}({})", ty.tag().to_uppercase(), context.expression_in(ty, "length")?)
        }
        "array" => {
            let ranges: Option<Vec<_>> = ty.all("dimension").map(|dimension| range(dimension, context)).collect();
            format!("ARRAY[{}] OF {}", ranges?.join(", "), base(context)?)
        }
        "subrangeSigned" | "subrangeUnsigned" => {
            format!("{}({})", base(context)?, range(context.child(ty, "range")?, context)?)
        }
        "pointer" => format!("POINTER TO {}", base(context)?),
        "enum" => {
            let enumerator = |value: Node<'a, 'a>| match value.value("value") {
                Some(_) => {
                    Some(format!("{} := {}", context.name(value, "name")?, context.expression_in(value, "value")?))
                }
                None => context.name(value, "name").map(String::from),
            };
            let values: Option<Vec<_>> = ty.listed("values", "value").map(enumerator).collect();
            let base = if ty.child("baseType").is_some() { format!(" {}", base(context)?) } else { String::new() };
            format!("({}){base}", values?.join(", "))
        }
        "struct" => {
            let mut fields = Text::default();
            variables(ty, 0, &mut fields, context);
            format!("STRUCT\n{}END_STRUCT", fields.as_str())
        }
        tag if tag.starts_with("ANY") => {
            return context.error(codes::UNSUPPORTED_ELEMENT, ty, "is a generic type; takt has AUTO instead");
        }
        tag => context.checked(takt_syntax::is_word(tag), tag, ty, "a type")?.to_uppercase(),
    })
}

/// The type in `holder`, with other names for it followed.
fn resolved<'a>(holder: Option<Node<'a, 'a>>, context: &Context<'a>) -> Option<Node<'a, 'a>> {
    let alias = |ty: &Node<'a, 'a>| {
        let name = ty.value("name").filter(|_| ty.is("derived"))?;
        context.declaration(name)?.child("baseType")?.elements().next()
    };
    // Names that lead round in a circle are for the checker to report.
    std::iter::successors(holder?.elements().next(), alias).take(32).last()
}

/// The value that is the one child of `holder`.
fn value<'a>(holder: Node<'a, 'a>, type_holder: Option<Node<'a, 'a>>, context: &mut Context<'a>) -> Option<String> {
    let Some(element) = holder.elements().next() else { return context.error(codes::BAD_ELEMENT, holder, "is empty") };
    let ty = resolved(type_holder, context);
    match element.tag() {
        "arrayValue" => {
            let entries = element.all("value").map(|entry| {
                let value = value(entry, ty.and_then(|ty| ty.child("baseType")), context)?;
                let Some(count) = entry.value("repetitionValue").filter(|count| *count != "1") else {
                    return Some(value);
                };
                Some(format!("{}({value})", context.checked(count.parse::<u32>().is_ok(), count, entry, "a count")?))
            });
            Some(format!("[{}]", entries.collect::<Option<Vec<_>>>()?.join(", ")))
        }
        "structValue" => {
            let fields = element.all("value").map(|entry| {
                let member = context.name(entry, "member")?;
                let is_member =
                    |field: &Node| field.value("name").is_some_and(|name| name.eq_ignore_ascii_case(member));
                let field = ty.and_then(|ty| ty.all("variable").find(is_member));
                Some(format!("{member} := {}", value(entry, field.and_then(|field| field.child("type")), context)?))
            });
            Some(format!("({})", fields.collect::<Option<Vec<_>>>()?.join(", ")))
        }
        _ => {
            let quote = ty.and_then(|ty| match (ty.tag(), ty.value("name")) {
                // Beremiz declares this one in a library of its own.
                ("string", _) | ("derived", Some("HMI_STRING")) => Some('\''),
                ("wstring", _) => Some('"'),
                _ => None,
            });
            match (element.attribute("value").unwrap_or_default(), quote) {
                // Beremiz leaves a string's quotes out.
                (bare, Some(quote)) if !bare.starts_with(quote) => {
                    let quoted = format!("{quote}{}{quote}", bare.replace(quote, &format!("${quote}")));
                    context.expression(&quoted, element).map(|expression| expression.text)
                }
                _ => context.expression_in(element, "value"),
            }
        }
    }
}
