//! Writes PLCopen XML briefly. An element is at the height of its id times 20 unless it is moved.

/// `name:TYPE` for each variable; a type in small letters is derived.
pub fn variables(list: &str, declarations: &str) -> String {
    let variable = |declaration: &str| {
        let (name, ty) = declaration.split_once(':').unwrap();
        let ty = if ty.contains(char::is_lowercase) { format!("<derived name='{ty}'/>") } else { format!("<{ty}/>") };
        format!("<variable name='{name}'><type>{ty}</type></variable>\n")
    };
    format!("<{list}>\n{}</{list}>", declarations.split_whitespace().map(variable).collect::<String>())
}

pub fn pou(kind: &str, name: &str, interface: &str, language: &str, body: &[String]) -> String {
    let body = format!("<body><{language}>\n{}\n</{language}></body>", body.join("\n"));
    format!("<pou name='{name}' pouType='{kind}'>\n<interface>{interface}</interface>\n{body}\n</pou>\n")
}

pub fn project(pous: &[String]) -> String {
    format!(
        "<project xmlns='http://www.plcopen.org/xml/tc6_0201'><types><pous>\n{}</pous></types></project>\n",
        pous.concat()
    )
}

/// A project whose one program has these local variables and this diagram.
pub fn diagram(language: &str, declarations: &str, elements: &[String]) -> String {
    project(&[pou("program", "main", &variables("localVars", declarations), language, elements)])
}

/// `sources` are ids, each with an optional `.pin`, between `+` signs.
fn wired(sources: &str) -> String {
    let connection = |source: &str| match source.split_once('.') {
        Some((id, pin)) => format!("<connection refLocalId='{id}' formalParameter='{pin}'/>"),
        None => format!("<connection refLocalId='{source}'/>"),
    };
    let connections: String = sources.split('+').filter(|source| !source.is_empty()).map(connection).collect();
    format!("<connectionPointIn>{connections}</connectionPointIn>")
}

/// `head` is the tag and any attributes.
pub fn element(id: u32, head: &str, sources: &str, content: &str) -> String {
    let tag = head.split(' ').next().unwrap();
    format!("<{head} localId='{id}' height='15'><position x='10' y='{}'/>{}{content}</{tag}>", id * 20, wired(sources))
}

pub fn read(id: u32, expression: &str) -> String {
    element(id, "inVariable", "", &format!("<expression>{expression}</expression>"))
}

pub fn write(id: u32, sources: &str, variable: &str) -> String {
    element(id, "outVariable", sources, &format!("<expression>{variable}</expression>"))
}

pub fn read_write(id: u32, sources: &str, variable: &str) -> String {
    write(id, sources, variable).replace("outVariable", "inOutVariable")
}

/// A contact or a coil.
pub fn rung(id: u32, head: &str, sources: &str, variable: &str) -> String {
    element(id, head, sources, &format!("<variable>{variable}</variable>"))
}

/// `name` is `Type` or `instance:Type`. An input is `pin=sources`, and any pin may end in `/attribute`.
pub fn block(id: u32, name: &str, inputs: &str, outputs: &str) -> String {
    let pin = |pin: &str| {
        let (pin, attribute) = pin.split_once('/').unwrap_or((pin, ""));
        let (pin, sources) = pin.split_once('=').unwrap_or((pin, ""));
        format!("<variable formalParameter='{pin}' {attribute}>{}</variable>", wired(sources))
    };
    let pins = |pins: &str| pins.split_whitespace().map(pin).collect::<String>();
    let head = match name.split_once(':') {
        Some((instance, ty)) => format!("block instanceName='{instance}' typeName='{ty}'"),
        None => format!("block typeName='{name}'"),
    };
    element(
        id,
        &head,
        "",
        &format!(
            "<inputVariables>{}</inputVariables><outputVariables>{}</outputVariables>",
            pins(inputs),
            pins(outputs)
        ),
    )
}

/// The same element with one more attribute.
pub fn with(element: String, attribute: &str) -> String {
    element.replacen(" localId", &format!(" {attribute} localId"), 1)
}
