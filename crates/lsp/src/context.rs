//! What is being typed at the cursor, judged from the text before it: a half-typed statement has no tree.

use takt_syntax::ast::Name;

/// One step of a path such as `line.drives[i]^`.
#[derive(Debug, PartialEq)]
pub enum Step {
    Name(Name),
    /// An index or a `^`.
    Inside,
}

#[derive(Debug, PartialEq)]
pub enum Context {
    /// In a comment, a string or a number, or where a new name is declared.
    Nothing,
    /// After a dot or a `#`.
    Member(Vec<Step>),
    /// At the start of an argument. It has the callee, whether that is being placed, and the pins already named.
    Argument {
        callee: Vec<Step>,
        is_placed: bool,
        given: Vec<Name>,
    },
    /// After the colon of a declaration, or of a placement.
    Type {
        is_placed: bool,
    },
    Namespace,
    Label,
    /// At the start of a declaration.
    Declaration,
    Value,
}

pub fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The length of the comment, pragma or string that the text starts with, or `None` if it does not end.
fn skipped(text: &str) -> Option<usize> {
    let through = |end: &str| text[1..].find(end).map(|at| at + 1 + end.len());
    match text.as_bytes() {
        [b'(', b'*', ..] => {
            let (mut depth, mut at) = (1, 2);
            while depth > 0 {
                let pair = text.as_bytes().get(at..at + 2)?;
                let change = i32::from(pair == b"(*") - i32::from(pair == b"*)");
                (depth, at) = (depth + change, at + if change == 0 { 1 } else { 2 });
            }
            Some(at)
        }
        [b'/', b'*', ..] => through("*/"),
        [b'/', b'/', ..] => text.find(['\n', '\r']),
        [b'{', ..] => through("}"),
        [quote @ (b'\'' | b'"'), rest @ ..] => {
            let mut is_escaped = false;
            let ends = |&byte: &u8| {
                let was_escaped = std::mem::replace(&mut is_escaped, false);
                is_escaped = byte == b'$' && !was_escaped;
                byte == b'\n' || (byte == *quote && !was_escaped)
            };
            rest.iter().position(ends).map(|at| at + 2)
        }
        _ => Some(0),
    }
}

/// Words and signs. `None` if the text ends within a comment or a string.
fn tokens(mut text: &str) -> Option<Vec<&str>> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let (length, is_kept) = match skipped(text)? {
            0 if is_word(first) => (text.find(|it| !is_word(it)).unwrap_or(text.len()), true),
            0 if text.starts_with(":=") || text.starts_with("=>") || text.starts_with("..") => (2, true),
            0 => (first.len_utf8(), !first.is_whitespace()),
            length => (length, matches!(first, '\'' | '"')),
        };
        tokens.extend(is_kept.then(|| &text[..length]));
        text = &text[length..];
    }
    Some(tokens)
}

/// The position of the bracket that is open at the end of these tokens, within their last statement.
fn open_bracket(tokens: &[&str]) -> Option<usize> {
    let mut depth = 0;
    let statement = tokens.iter().enumerate().rev().take_while(|(_, token)| **token != ";");
    statement
        .map(|(at, token)| (at, i32::from(matches!(*token, ")" | "]")) - i32::from(matches!(*token, "(" | "["))))
        .find_map(|(at, change)| {
            depth += change;
            (depth < 0).then_some(at)
        })
}

/// The path that these tokens end in, and the tokens before it.
fn path<'t>(mut tokens: &'t [&'t str]) -> Option<(Vec<Step>, &'t [&'t str])> {
    let mut steps = Vec::new();
    loop {
        let (&last, before) = tokens.split_last()?;
        tokens = if last == "]" { &before[..open_bracket(before)?] } else { before };
        if last == "]" || last == "^" {
            steps.push(Step::Inside);
            continue;
        }
        steps.push(Step::Name(last.starts_with(|it: char| is_word(it) && !it.is_ascii_digit()).then(|| last.into())?));
        match tokens {
            [before @ .., "."] => tokens = before,
            _ => break,
        }
    }
    steps.reverse();
    Some((steps, tokens))
}

#[derive(PartialEq)]
enum Region {
    Declarations,
    Diagram,
    Statements,
}

fn region(tokens: &[&str]) -> Region {
    let opened = |token: &&str| match token.to_ascii_uppercase().as_str() {
        "FBD" | "NETWORK" => Some(Region::Diagram),
        "END_VAR" | "END_FBD" | "END_TYPE" | "PROGRAM" | "FUNCTION_BLOCK" | "CASE" => Some(Region::Statements),
        "VAR" | "VAR_INPUT" | "VAR_OUTPUT" | "VAR_IN_OUT" | "VAR_TEMP" | "VAR_GLOBAL" | "VAR_EXTERNAL" | "TYPE"
        | "FUNCTION" => Some(Region::Declarations),
        _ => None,
    };
    tokens.iter().rev().find_map(opened).unwrap_or(Region::Statements)
}

impl Context {
    pub fn at_end_of(text: &str) -> Self {
        let before = text.trim_end_matches(is_word);
        let is_number = text[before.len()..].starts_with(|it: char| it.is_ascii_digit());
        tokens(before).filter(|_| !is_number).and_then(|tokens| Self::after(&tokens)).unwrap_or(Self::Nothing)
    }

    fn after(tokens: &[&str]) -> Option<Self> {
        let Some((&last, before)) = tokens.split_last() else { return Some(Self::Value) };
        let (region, is) = (region(tokens), |word: &str| last.eq_ignore_ascii_case(word));
        Some(match last {
            "." | "#" => Self::Member(path(before)?.0),
            "(" | "," if let Some(open) = open_bracket(tokens) => {
                match path(&tokens[..open]).filter(|_| tokens[open] == "(") {
                    Some((callee, before)) => {
                        let named = tokens[open..].windows(2).filter(|pair| matches!(pair[1], ":=" | "=>"));
                        let is_placed = before.last() == Some(&":") && region != Region::Statements;
                        Self::Argument { callee, is_placed, given: named.map(|pair| pair[0].into()).collect() }
                    }
                    None => Self::Value,
                }
            }
            ":" if region != Region::Statements => Self::Type { is_placed: region == Region::Diagram },
            _ if is("USING") => Self::Namespace,
            _ if is("GOTO") => Self::Label,
            _ if region != Region::Declarations => Self::Value,
            _ if is("OF") || is("TO") || is("REF_TO") => Self::Type { is_placed: false },
            _ if last == ";" || last == "," || last.starts_with(is_word) => Self::Declaration,
            _ => Self::Value,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_strings_and_numbers_have_no_completion() {
        for text in ["x := (* a (* b *) c", "x := 'it$'s ", "x := 1; // a.", "x := 1.", "t := T#5", "{ pra"] {
            assert_eq!(Context::at_end_of(text), Context::Nothing, "{text}");
        }
        assert_eq!(Context::at_end_of("x := '$$' (* a. *) + y"), Context::Value);
    }

    #[test]
    fn a_path_is_read_backwards_over_its_indices() {
        let steps = vec![Step::Name("цех".into()), Step::Name("v".into()), Step::Inside, Step::Inside];
        assert_eq!(Context::at_end_of("x := цех.v[f(a.b), 2]^.le"), Context::Member(steps));
    }

    #[test]
    fn a_colon_asks_for_a_type_only_where_one_can_stand() {
        assert_eq!(Context::at_end_of("VAR x : RE"), Context::Type { is_placed: false });
        assert_eq!(Context::at_end_of("END_VAR FBD x : "), Context::Type { is_placed: true });
        assert_eq!(Context::at_end_of("END_VAR CASE x OF 1 : "), Context::Value);
    }
}
