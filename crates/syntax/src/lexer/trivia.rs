//! Comments and pragmas.

use takt_diagnostics::codes::syntax as codes;

use super::{Kind, Lexer, line_length};

/// Keeps a line of many pragmas with unpaired quotes from being read again for each.
const LONGEST_PRAGMA_STRING: usize = 512;

/// The length of `rest` up to and including the mark that closes a comment which is already open.
fn comment_length(rest: &str, open: &[u8], close: &[u8], nests: bool) -> Option<usize> {
    let (bytes, mut depth, mut at) = (rest.as_bytes(), 1_usize, 0);
    loop {
        let pair = bytes.get(at..at + 2)?;
        if pair[0] == close[0] && pair[1] == close[1] {
            (depth, at) = (depth - 1, at + 2);
            if depth == 0 {
                return Some(at);
            }
        } else if pair[0] == open[0] && pair[1] == open[1] && nests {
            (depth, at) = (depth + 1, at + 2);
        } else {
            at += 1;
        }
    }
}

/// The length of `rest` up to and including the `}` that closes a pragma. One in a quoted string does not.
fn pragma_length(rest: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += rest[at..].find(['}', '\''])?;
        let starts_string = rest[at..].starts_with('\'') && !rest[..at].ends_with(char::is_alphanumeric);
        let window = &rest[at..rest.floor_char_boundary(at + LONGEST_PRAGMA_STRING)];
        match starts_string.then(|| crate::literal::string_length(window)).flatten() {
            Some(length) => at += length,
            None if rest[at..].starts_with('}') => return Some(at + 1),
            None if starts_string => return rest[at..].find('}').map(|brace| at + brace + 1),
            None => at += 1,
        }
    }
}

impl Lexer<'_> {
    pub(super) fn comment(&mut self) {
        let (open, rest) = (self.lexemes.slice(), self.lexemes.remainder());
        let close = if open == "(*" { "*)" } else { "*/" };
        let length = comment_length(rest, open.as_bytes(), close.as_bytes(), self.comments_nest).unwrap_or_else(|| {
            let flat = rest.find(close);
            let help = match flat {
                Some(_) => format!("comments nest: each `{open}` inside one needs a `{close}` of its own"),
                None => format!("end it with `{close}`"),
            };
            self.report.add(self.here(codes::UNCLOSED_TEXT, "this comment is not closed").help(help));
            // Which of the marks is at fault cannot be told, so nothing after it can be trusted.
            self.lexed.cut_short = true;
            rest.len()
        });
        self.lexemes.bump(length);
        let comment = self.lexemes.slice();
        self.starts_line |= line_length(comment) < comment.len();
        match comment.strip_prefix("(* @") {
            Some(record) if record.starts_with("NESTEDCOMMENTS") => self.comments_nest = !record.contains("'No'"),
            Some(_) => {}
            None => self.lexed.comments.push(self.span()),
        }
    }

    pub(super) fn line_comment(&mut self) {
        self.lexemes.bump(line_length(self.lexemes.remainder()));
        let span = self.span();
        let last_token = self.lexed.tokens.last().map(|token| token.end as usize);
        if let Some(last) = self.lexed.comments.last_mut() {
            let (start, end) = (last.start as usize, last.end as usize);
            let has_own_line =
                last_token.is_none_or(|token| token <= start && line_length(&self.text[token..start]) < start - token);
            let is_next_line =
                || matches!(self.text[end..span.start as usize].trim_matches([' ', '\t']), "\n" | "\r" | "\r\n");
            if self.text[start..].starts_with("//") && has_own_line && is_next_line() {
                last.end = span.end;
                return;
            }
        }
        self.lexed.comments.push(span);
    }

    pub(super) fn pragma(&mut self) {
        let rest = self.lexemes.remainder();
        if rest.starts_with('{') {
            self.report.add(self.here(codes::NOT_SUPPORTED, "C code between `{{` and `}}` is not supported"));
            let end = rest.find("}}").map(|end| rest.len() - rest[end..].trim_start_matches('}').len());
            self.lexed.cut_short |= end.is_none();
            return self.lexemes.bump(end.unwrap_or(rest.len()));
        }
        let Some(length) = pragma_length(rest) else {
            self.report.add(self.here(codes::UNCLOSED_TEXT, "this pragma is not closed").help("end it with `}`"));
            self.lexed.cut_short = true;
            return self.lexemes.bump(rest.len());
        };
        self.lexemes.bump(length);
        let content = rest[..length - 1].trim();
        let word = &content[..super::word_length(content)];
        if content.eq_ignore_ascii_case("test") {
            self.push(Kind::Test);
        } else if word.eq_ignore_ascii_case("IF") && !content.contains(';') {
            // Passing over it would compile every branch.
            self.report.add(self.here(codes::NOT_SUPPORTED, "conditional compilation is not supported"));
        } else if word.eq_ignore_ascii_case("attribute") && content.to_ascii_lowercase().contains("'pack_mode'") {
            let warning = self.here(codes::NO_EFFECT, "`pack_mode` has no effect");
            self.report.add(
                warning.help("every member lies at a multiple of its own alignment, which `SIZEOF` and pointers show"),
            );
        } else if word == "event_task" {
            self.system_event(content);
        } else if content.ends_with(';') {
            let warning = self.here(codes::NO_EFFECT, "this is a pragma, so the statements in it do not run");
            self.report.add(
                warning.help("Structured Text groups statements with keywords, not braces, and takt runs no C code"),
            );
        }
    }
}
