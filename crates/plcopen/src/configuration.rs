//! Configurations, resources and tasks.

use roxmltree::Node;

use crate::context::Context;
use crate::declarations::{declaration, documentation, section};
use crate::text::Text;
use crate::xml::Element;

/// Vendors name these freely, and nothing in a program refers to them.
fn label(element: Node) -> String {
    let name = element.value("name").unwrap_or_default().replace(|letter: char| !letter.is_alphanumeric(), "_");
    if takt_syntax::is_name(&name) {
        name
    } else {
        format!("{}_{}", element.tag(), name.replace(|it: char| !it.is_ascii(), "_"))
    }
}

pub fn configuration<'a>(element: Node<'a, 'a>, context: &mut Context<'a>) -> Text {
    let mut text = Text::default();
    text.comment(0, &documentation(element));
    text.line(0, &format!("CONFIGURATION {}", label(element)), element);
    element.all("globalVars").for_each(|list| section(list, 1, &mut text, context));
    element.all("resource").for_each(|it| resource(it, &mut text, context));
    for list in element.all("configVars").filter(|list| list.child("configVariable").is_some()) {
        text.line(1, "VAR_CONFIG", list);
        for variable in list.all("configVariable") {
            let path = context.path(variable, "instancePathAndName");
            path.and_then(|path| declaration(path, variable, "type", 2, &mut text, context));
        }
        text.plain(1, "END_VAR");
    }
    text.plain(0, "END_CONFIGURATION");
    text
}

fn resource<'a>(element: Node<'a, 'a>, text: &mut Text, context: &mut Context<'a>) {
    text.line(1, &format!("RESOURCE {} ON PLC", label(element)), element);
    element.all("globalVars").for_each(|list| section(list, 2, text, context));
    for task in element.all("task") {
        let properties = ["single", "interval", "priority"].into_iter().filter_map(|property| {
            let value = task.value(property)?;
            let value = duration(value).filter(|_| property == "interval").unwrap_or_else(|| value.into());
            Some(format!("{} := {}", property.to_uppercase(), context.expression(&value, task)?.text))
        });
        text.line(2, &format!("TASK {} ({});", label(task), properties.collect::<Vec<_>>().join(", ")), task);
    }
    let of_tasks = element
        .all("task")
        .flat_map(|task| task.all("pouInstance").map(move |it| (it, format!(" WITH {}", label(task)))));
    for (instance, task) in of_tasks.chain(element.all("pouInstance").map(|instance| (instance, String::new()))) {
        // TC6 1.0 calls it `type`, and CODESYS gives only the program's own name.
        let ty = ["typeName", "type"].into_iter().find(|name| instance.value(name).is_some()).unwrap_or("name");
        if let Some(name) = context.name(instance, "name")
            && let Some(ty) = context.path(instance, ty)
        {
            text.line(2, &format!("PROGRAM {name}{task} : {ty};"), instance);
        }
    }
    text.plain(1, "END_RESOURCE");
}

/// An interval written as a time of day (`00:00:00.100`, before TC6 2.01) or as XML's duration (`PT0.02S`).
fn duration(text: &str) -> Option<String> {
    if let Some(parts) = text.strip_prefix("PT").filter(|parts| parts.starts_with(|first: char| first.is_ascii_digit()))
    {
        return Some(format!("T#{}", parts.to_lowercase()));
    }
    let [hours, minutes, seconds] = text.split(':').collect::<Vec<_>>()[..] else { return None };
    let parts = [(hours, 'h'), (minutes, 'm')].into_iter().filter(|(number, _)| *number != "00");
    let larger: String = parts.map(|(number, unit)| format!("{number}{unit}")).collect();
    let seconds = seconds.parse::<f64>().ok()?;
    Some(format!("T#{larger}{seconds}s"))
}
