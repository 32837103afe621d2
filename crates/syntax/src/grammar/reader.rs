//! The parser's state: where it is, what is open, and whether it is lost.

use std::ops::Range;

use chumsky::input::{Checkpoint, Cursor};
use chumsky::inspector::Inspector;
use takt_diagnostics::{Diagnostic, Span};

use crate::ast::{Name, Path, Statement};
use crate::lexer::{Kind, Lexed, Token};
use crate::report::Report;

pub struct Reader<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
    comments: &'a [Span],
    /// Why the file ends where it does has been reported.
    pub cut_short: bool,
    pub report: &'a mut Report,
    /// The next token. Only `attempt` and its kin keep this up to date.
    pub at: usize,
    /// A mistake has been reported, and the place to go on from is not yet found.
    pub lost: bool,
    /// A mistake in this statement was mended by a guess, so a further one may only show that the guess was wrong.
    pub doubtful: bool,
    /// The mistake left a bracket open.
    pub in_brackets: bool,
    /// A word that opens or closes a statement may have been skipped in this body, so it is no news if they do not pair.
    pub unpaired: bool,
    /// Where a closing word was last missed. Everything else that is open ends there too, for the same reason.
    pub last_unclosed: Option<usize>,
    /// How many declarations have been lost.
    pub losses: u32,
    pub file_damaged: bool,
    /// The word that closes each open statement, outermost first.
    pub open: Vec<Kind>,
    pub in_diagram: bool,
    /// The name of the unit being read, for messages.
    pub unit: Option<Name>,
    /// The inner assignments of `a := b := c`, which go before the statement that is being read.
    pub chained: Vec<Statement>,
    pub depth: u32,
    /// The operations of the innermost expression, and the greatest height among those in brackets within it.
    pub operations: u32,
    pub inner_height: u32,
}

impl<'a> Inspector<'a, &'a [Token]> for Reader<'a> {
    type Checkpoint = ();

    fn on_token(&mut self, _: &Token) {}

    fn on_save<'p>(&self, _: &Cursor<'a, 'p, &'a [Token]>) {}

    fn on_rewind<'p>(&mut self, _: &Checkpoint<'a, 'p, &'a [Token], ()>) {}
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, lexed: &'a Lexed, report: &'a mut Report) -> Self {
        Self {
            text,
            tokens: &lexed.tokens,
            comments: &lexed.comments,
            cut_short: lexed.cut_short,
            report,
            at: 0,
            lost: false,
            doubtful: false,
            in_brackets: false,
            unpaired: false,
            last_unclosed: None,
            losses: 0,
            file_damaged: false,
            open: Vec::new(),
            in_diagram: false,
            unit: None,
            chained: Vec::new(),
            depth: 0,
            operations: 0,
            inner_height: 0,
        }
    }

    /// The token at `index`; past the last there is only `End`.
    pub fn token(&self, index: usize) -> Token {
        self.tokens[index.min(self.tokens.len() - 1)]
    }

    pub fn peek(&self) -> Kind {
        self.ahead(0)
    }

    pub fn ahead(&self, distance: usize) -> Kind {
        self.tokens.get(self.at + distance).map_or(Kind::End, |token| token.kind)
    }

    pub fn previous(&self) -> Kind {
        self.at.checked_sub(1).map_or(Kind::End, |index| self.tokens[index].kind)
    }

    pub fn starts_line(&self, distance: usize) -> bool {
        self.token(self.at + distance).starts_line
    }

    pub fn text_of(&self, index: usize) -> &'a str {
        &self.text[self.token(index).range()]
    }

    /// Whether the token `distance` ahead is one of `words`, which the lexer does not know.
    pub fn word_among(&self, distance: usize, words: &[&'static str]) -> Option<&'static str> {
        let text = self.text_of(self.at + distance);
        words.iter().copied().find(|word| word.eq_ignore_ascii_case(text))
    }

    pub fn span_of(&self, index: usize) -> Span {
        self.report.span(self.token(index).range())
    }

    pub fn here(&self) -> Span {
        self.span_of(self.at)
    }

    /// The text of some tokens. That of none is the point after the token before.
    pub fn span(&self, tokens: Range<usize>) -> Span {
        let end = tokens.end.checked_sub(1).map_or(0, |last| self.tokens[last].end);
        self.report.span(self.tokens[tokens.start].start.min(end) as usize..end as usize)
    }

    /// Takes the next token and gives its index.
    pub fn bump(&mut self) -> usize {
        let index = self.at;
        self.at = (index + 1).min(self.tokens.len() - 1);
        index
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek() == kind;
        self.at += usize::from(found);
        found
    }

    /// Takes the next token as a name, whatever it is.
    pub fn bump_name(&mut self) -> Name {
        let index = self.bump();
        Name::new(self.text_of(index), self.span_of(index))
    }

    /// Takes the next token and any `.name` after it.
    pub fn bump_path(&mut self) -> Path {
        let mut path = Path::from(self.bump_name());
        while self.peek() == Kind::Dot && self.ahead(1).is_name() {
            self.bump();
            let name = self.bump_name();
            path.qualifiers.push(std::mem::replace(&mut path.name, name));
        }
        path
    }

    pub fn skip_until(&mut self, stop: impl Fn(&Self) -> bool) {
        while self.peek() != Kind::End && !stop(self) {
            self.at += 1;
        }
    }

    /// Reports a mistake that does not hinder reading on.
    pub fn remark(&mut self, diagnostic: Diagnostic) {
        if !self.lost {
            self.report.add(diagnostic);
        }
    }

    /// Reports a mistake and becomes lost.
    pub fn fail(&mut self, diagnostic: Diagnostic) {
        self.remark(diagnostic);
        self.lost = true;
    }

    /// The comment within or after `tokens` on their last line, else the one that has the line above to itself.
    pub fn comment_beside(&self, tokens: Range<usize>) -> Option<Span> {
        if self.comments.is_empty() || tokens.is_empty() {
            return None;
        }
        let (first, last) = (self.token(tokens.start), self.token(tokens.end - 1));
        let breaks_line = |from: u32, to: u32| self.text[from as usize..to as usize].contains(['\r', '\n']);
        let first_from = |offset: u32| self.comments.partition_point(|comment| comment.start < offset);
        let next = self.token(tokens.end);
        let from =
            if last.kind == Kind::Semicolon && tokens.len() > 1 { self.token(tokens.end - 2).end } else { last.end };
        let after = self.comments.get(first_from(from)).filter(|comment| {
            (comment.end <= next.start || next.kind == Kind::End) && !breaks_line(from, comment.start)
        });
        let above = || {
            let comment = self.comments[..first_from(first.start)].last()?;
            let before = tokens.start.checked_sub(1).map(|index| self.tokens[index].end);
            before.is_none_or(|end| end <= comment.start && breaks_line(end, comment.start)).then_some(comment)
        };
        after.or_else(above).copied()
    }
}
