//! Text to tokens. A mistake is reported here and, where its meaning is plain, yields the token that was meant.

mod export;
mod spelling;
mod token;
mod trivia;

use logos::Logos;
use takt_diagnostics::{Diagnostic, Span, codes::syntax as codes};

pub use token::{Kind, Token};

use crate::ast::Variables;
use crate::limits::{MAX_SOURCE_BYTES, MAX_TOKENS};
use crate::literal;
use crate::report::Report;

pub struct Lexed {
    /// The last is `Kind::End`.
    pub tokens: Vec<Token>,
    /// In order. Consecutive `//` lines are one comment.
    pub comments: Vec<Span>,
    /// What a CODESYS PLC configuration names.
    pub channels: Vec<Variables>,
    /// An unclosed comment or object swallowed the end of the file.
    pub cut_short: bool,
}

#[derive(Logos, Clone, Copy)]
#[logos(skip r"[ \t\x0B\x0C\x1A\u{A0}\u{FEFF}\u{2000}-\u{200B}\u{202F}\u{3000}]+")]
enum Lexeme {
    #[token(":=", |_| Kind::Assign)]
    #[token("=>", |_| Kind::Arrow)]
    #[token(":", |_| Kind::Colon)]
    #[token(";", |_| Kind::Semicolon)]
    #[token(",", |_| Kind::Comma)]
    #[token(".", |_| Kind::Dot)]
    #[token("..", |_| Kind::DotDot)]
    #[token("^", |_| Kind::Caret)]
    #[token("(", |_| Kind::Open)]
    #[token(")", |_| Kind::Close)]
    #[token("[", |_| Kind::OpenSquare)]
    #[token("]", |_| Kind::CloseSquare)]
    #[token("+", |_| Kind::Plus)]
    #[token("-", |_| Kind::Minus)]
    #[token("*", |_| Kind::Star)]
    #[token("/", |_| Kind::Slash)]
    #[token("**", |_| Kind::Power)]
    #[token("&", |_| Kind::Ampersand)]
    #[token("=", |_| Kind::Equal)]
    #[token("<>", |_| Kind::NotEqual)]
    #[token("<", |_| Kind::Less)]
    #[token("<=", |_| Kind::LessOrEqual)]
    #[token(">", |_| Kind::Greater)]
    #[token(">=", |_| Kind::GreaterOrEqual)]
    // Letters stuck to a number or a location stay in its token, to make one error of `5s` or `0x1F`.
    #[regex(r"[0-9][0-9_]*#[0-9A-Za-z_]*", |_| Kind::Number)]
    #[regex(r"[0-9][0-9_]*(\.[0-9][0-9_]*)?([eE][+-][0-9])?[0-9A-Za-z_]*", |_| Kind::Number)]
    #[regex(r"%[A-Za-zЀ-џ]+(\*|[0-9][0-9A-Za-z_]*(\.[0-9]+)*)?", |_| Kind::Location)]
    Plain(Kind),
    #[token("==", |_| Kind::Equal)]
    #[token("!=", |_| Kind::NotEqual)]
    #[token("=<", |_| Kind::LessOrEqual)]
    #[token("&&", |_| Kind::And)]
    #[token("||", |_| Kind::Or)]
    #[token("|", |_| Kind::Or)]
    #[token("!", |_| Kind::Not)]
    #[token("%", |_| Kind::Mod)]
    #[token(": =", |_| Kind::Assign)]
    OtherSpelling(Kind),
    #[regex(r"[A-Za-z_][0-9A-Za-z_]*")]
    Word,
    #[regex(r"[\r\n][\r\n \t]*")]
    LineEnd,
    #[token("#")]
    Hash,
    #[regex(r#"['"]"#)]
    Quote,
    #[token("(*")]
    #[token("/*")]
    Comment,
    #[token("//")]
    LineComment,
    #[token("{")]
    Pragma,
    #[regex(r"[^\r\n]", priority = 0)]
    Other,
}

struct Lexer<'a> {
    text: &'a str,
    lexemes: logos::Lexer<'a, Lexeme>,
    report: &'a mut Report,
    lexed: Lexed,
    starts_line: bool,
    comments_nest: bool,
    objects: export::Objects,
}

/// Gives nothing for a source beyond the limits.
pub fn lex(text: &str, report: &mut Report) -> Option<Lexed> {
    if text.len() > MAX_SOURCE_BYTES {
        let title = format!("this file is larger than {} MiB", MAX_SOURCE_BYTES >> 20);
        report.add(report.at(codes::SOURCE_TOO_LARGE, 0..0, title).help("split it into several files"));
        return None;
    }
    let tokens = Vec::with_capacity((text.len() / 4).min(MAX_TOKENS));
    let lexed = Lexed { tokens, comments: Vec::new(), channels: Vec::new(), cut_short: false };
    let (lexemes, objects) = (Lexeme::lexer(text), export::Objects::default());
    let mut lexer = Lexer { text, lexemes, report, lexed, starts_line: true, comments_nest: true, objects };
    while let Some(lexeme) = lexer.lexemes.next() {
        lexer.take(lexeme.unwrap_or(Lexeme::Other));
        if lexer.report.is_full() {
            return None;
        }
        if lexer.lexed.tokens.len() > MAX_TOKENS {
            let title = format!("this file has more than {MAX_TOKENS} tokens");
            lexer.report.add(lexer.here(codes::SOURCE_TOO_LARGE, title).help("split it into several files"));
            return None;
        }
    }
    let end = text.trim_end().len() as u32;
    lexer.lexed.tokens.push(Token { kind: Kind::End, starts_line: true, start: end, end });
    lexer.note_objects();
    spelling::repair(text, &mut lexer.lexed.tokens, lexer.report);
    Some(lexer.lexed)
}

/// Whether `text` is one word, reserved or not.
pub fn is_word(text: &str) -> bool {
    text.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first)) && word_length(text) == text.len()
}

fn word_length(text: &str) -> usize {
    text.find(|letter| !unicode_ident::is_xid_continue(letter)).unwrap_or(text.len())
}

fn line_length(text: &str) -> usize {
    text.bytes().position(|byte| byte == b'\n' || byte == b'\r').unwrap_or(text.len())
}

impl Lexer<'_> {
    fn take(&mut self, lexeme: Lexeme) {
        match lexeme {
            Lexeme::Plain(Kind::Number) => self.number(),
            Lexeme::Plain(Kind::Location) if self.is_after_dot() => self.part(),
            Lexeme::Plain(kind) => self.push(kind),
            Lexeme::OtherSpelling(kind) => {
                self.report.add(spelling::complaint(self.lexemes.slice(), kind, self.span()));
                self.push(kind);
            }
            Lexeme::Word => self.word(),
            Lexeme::LineEnd => self.starts_line = true,
            Lexeme::Hash => self.hash(),
            Lexeme::Quote => self.string(),
            Lexeme::Comment => self.comment(),
            Lexeme::LineComment => self.line_comment(),
            Lexeme::Pragma => self.pragma(),
            Lexeme::Other if is_word(self.lexemes.slice()) => self.word(),
            Lexeme::Other => self.unknown_character(),
        }
    }

    fn span(&self) -> Span {
        self.report.span(self.lexemes.span())
    }

    fn here(&self, code: &'static takt_diagnostics::Code, title: impl Into<String>) -> Diagnostic {
        Diagnostic::new(code, self.span(), title)
    }

    fn push(&mut self, kind: Kind) {
        let (Span { start, end, .. }, starts_line) = (self.span(), self.starts_line);
        self.lexed.tokens.push(Token { kind, starts_line, start, end });
        self.starts_line = false;
    }

    /// CODESYS lets a real end with its point: `10.`.
    fn number(&mut self) {
        let after_point = self.lexemes.remainder().strip_prefix('.');
        if after_point.is_some_and(|rest| !rest.starts_with(['.', '%']) && word_length(rest) == 0) {
            self.lexemes.bump(1);
        }
        self.push(Kind::Number);
    }

    fn is_after_dot(&self) -> bool {
        !self.starts_line && self.lexed.tokens.last().is_some_and(|last| last.kind == Kind::Dot)
    }

    /// In `x.%B1.7` the 7 is a bit of the byte, not more of an address.
    fn part(&mut self) {
        let mut start = self.span().start;
        for (index, piece) in self.lexemes.slice().split('.').enumerate() {
            let end = start + piece.len() as u32;
            if index > 0 {
                self.lexed.tokens.push(Token { kind: Kind::Dot, starts_line: false, start: start - 1, end: start });
            }
            let kind = if index == 0 { Kind::Location } else { Kind::Number };
            self.lexed.tokens.push(Token { kind, starts_line: false, start, end });
            start = end + 1;
        }
    }

    fn word(&mut self) {
        self.lexemes.bump(word_length(self.lexemes.remainder()));
        let kind = if self.is_after_dot() { Kind::Name } else { Kind::of_word(self.lexemes.slice()) };
        if !(kind == Kind::Name && self.starts_line && self.pass_over_object()) {
            self.push(kind);
        }
    }

    /// Joins a type's name, `#` and a value into one literal. An enumerator stays three tokens.
    fn hash(&mut self) {
        let start = self.span().start;
        let Some(&prefix) = self.lexed.tokens.last().filter(|last| last.end == start && last.kind.is_name()) else {
            return self.push(Kind::Hash);
        };
        let Some(length) = literal::typed_length(&self.text[prefix.range()], self.lexemes.remainder()) else {
            return self.push(Kind::Hash);
        };
        self.lexemes.bump(length);
        let end = self.span().end;
        self.lexed.tokens.pop();
        self.lexed.tokens.push(Token { kind: Kind::Literal, end, ..prefix });
    }

    fn string(&mut self) {
        let quote = self.lexemes.slice();
        if let Some(length) = literal::string_length(&self.text[self.lexemes.span().start..]) {
            self.lexemes.bump(length - 1);
            return self.push(Kind::Literal);
        }
        self.bump_unclosed();
        let help =
            format!("end it with `{quote}` on the same line; inside it, write `$N` for a new line and `$$` for `$`");
        self.report.add(self.here(codes::UNCLOSED_TEXT, "this string is not closed").help(help));
        self.push(Kind::Invalid);
    }

    /// Takes the rest of the line but for a final `;`, which lets the next line be read.
    fn bump_unclosed(&mut self) {
        let rest = self.lexemes.remainder();
        let line = &rest[..line_length(rest)];
        self.lexemes.bump(line.trim_end().strip_suffix(';').unwrap_or(line).len());
    }

    fn unknown_character(&mut self) {
        const QUOTES: [char; 10] = ['‘', '’', '‚', '“', '”', '„', '«', '»', '´', '`'];
        let character = self.lexemes.slice().chars().next().unwrap_or_default();
        let previous = self.lexed.tokens.last().filter(|last| last.kind == Kind::Invalid);
        if previous.is_some_and(|last| last.end == self.span().start) {
            return self.push(Kind::Invalid);
        }
        let (complaint, kind) = if QUOTES.contains(&character) {
            let complaint = self.here(codes::LOOK_ALIKE, format!("`{character}` is a typographic quote"));
            let closing = |letter| QUOTES.contains(&letter) || matches!(letter, '\'' | '"' | '\r' | '\n');
            match self.lexemes.remainder().char_indices().find(|&(_, letter)| closing(letter)) {
                Some((at, quote)) if !quote.is_control() => self.lexemes.bump(at + quote.len_utf8()),
                _ => self.bump_unclosed(),
            }
            (complaint.help("strings stand between straight apostrophes: 'text'"), Kind::Invalid)
        } else if matches!(character, '‐'..='―' | '−') {
            let complaint = self.here(codes::LOOK_ALIKE, format!("`{character}` is a typographic dash"));
            (complaint.help("write a plain minus sign, `-`"), Kind::Minus)
        } else {
            let title = format!("the character `{}` means nothing here", character.escape_debug());
            (self.here(codes::UNKNOWN_CHARACTER, title), Kind::Invalid)
        };
        self.report.add(complaint);
        self.push(kind);
    }
}
