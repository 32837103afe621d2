//! The parser, seen through `parse`.

mod declarations;
mod exports;
mod expressions;
mod limits;
mod mistakes;
mod mutations;
mod statements;

use takt_diagnostics::Diagnostic;
use takt_syntax::ast::*;

/// The tree of a source that has nothing to report.
#[track_caller]
fn tree(text: &str) -> File {
    let (file, diagnostics) = takt_syntax::parse(0, text);
    assert!(diagnostics.is_empty(), "{text}\n{diagnostics:#?}");
    assert!(!file.damaged);
    file
}

fn units(file: &File) -> Vec<&Unit> {
    file.items.iter().filter_map(|item| if let Item::Unit(unit) = item { Some(unit) } else { None }).collect()
}

#[track_caller]
fn unit(text: &str) -> Unit {
    units(&tree(text))[0].clone()
}

#[track_caller]
fn statements(text: &str) -> Vec<Statement> {
    let Body::Statements(statements) = unit(&format!("PROGRAM p\n{text}\nEND_PROGRAM")).body else { panic!("{text}") };
    statements
}

fn slice(text: &str, span: Span) -> &str {
    &text[span.start as usize..span.end as usize]
}

fn line(text: &str, diagnostic: &Diagnostic) -> usize {
    1 + text[..diagnostic.span.start as usize].matches('\n').count()
}

/// Each diagnostic as `line code title; help`.
fn complaints(text: &str) -> Vec<String> {
    let shown = |diagnostic: &Diagnostic| {
        let help = diagnostic.help.as_deref().unwrap_or_default();
        format!("{} {} {}; {help}", line(text, diagnostic), diagnostic.code.id, diagnostic.title)
    };
    takt_syntax::parse(0, text).1.iter().map(shown).collect()
}

/// An expression with every operation in parentheses.
fn show(expression: &Expression) -> String {
    let optional = |value: &Option<Expression>| value.as_ref().map(show).unwrap_or_default();
    let argument = |argument: &Argument| match &argument.kind {
        ArgumentKind::Positional(value) => show(value),
        ArgumentKind::Input { pin, value } => format!("{pin}:={}", optional(value)),
        ArgumentKind::Output { pin, negated, target } => {
            format!("{}{pin}=>{}", if *negated { "!" } else { "" }, optional(target))
        }
    };
    match &expression.kind {
        ExpressionKind::Literal(Literal::Integer { value, .. }) => value.to_string(),
        ExpressionKind::Literal(literal) => format!("{literal:?}"),
        ExpressionKind::Name(name) => name.to_string(),
        ExpressionKind::Enumerator { ty, value } => format!("<{ty} {value}>"),
        ExpressionKind::Location(at) => format!("<{:?} {:?} {:?}>", at.area, at.width, at.address),
        ExpressionKind::Member { base, name } => format!("{}.{name}", show(base)),
        ExpressionKind::Part { base, width, index } => format!("{}<{width:?} {index}>", show(base)),
        ExpressionKind::Index { base, indices } => format!("{}[{}]", show(base), joined(indices.iter().map(show))),
        ExpressionKind::Dereference(base) => format!("{}^", show(base)),
        ExpressionKind::Call { callee, arguments } => {
            format!("{}({})", show(callee), joined(arguments.iter().map(argument)))
        }
        ExpressionKind::Unary { operator, operand } => format!("({} {})", operator.symbol(), show(operand)),
        ExpressionKind::Binary { operator, left, right } => {
            format!("({} {} {})", show(left), operator.symbol(), show(right))
        }
        ExpressionKind::Error => "?".into(),
    }
}

fn joined(parts: impl IntoIterator<Item = impl ToString>) -> String {
    parts.into_iter().map(|part| part.to_string()).collect::<Vec<_>>().join(" ")
}
