//! Finding the place to go on from after a mistake.

use super::lookahead::OBJECT_ORIENTED;
use super::prelude::*;
use crate::limits::{MAX_NESTING, MAX_OPERATIONS};

impl Reader<'_> {
    /// Takes the `;` that ends a statement or a declaration, and gives whether all before it was read whole.
    pub fn terminate(&mut self) -> bool {
        if !self.lost {
            if self.eat(Kind::Semicolon) {
                self.doubtful = false;
                return true;
            }
            let could_start = self.peek().is_name() || matches!(self.peek(), Kind::Location | Kind::Number);
            let starts_anew = self.starts_line(0) || self.ahead(1) == Kind::Assign || self.at_declaration(0);
            if self.at_landmark() || could_start && starts_anew {
                if self.is_old_news() {
                    self.unpaired |= self.doubtful;
                } else {
                    self.missing_semicolon();
                }
                self.doubtful = !self.starts_line(0) && !self.at_landmark();
                self.cut_short |= self.peek() == Kind::End;
                return true;
            }
            self.expected("`;`");
        }
        self.resume();
        false
    }

    /// Skips the rest of a statement or a declaration.
    pub fn resume(&mut self) {
        if self.report.is_full() {
            self.skip_until(|_| false);
            self.file_damaged = true;
        }
        if std::mem::take(&mut self.in_brackets) {
            self.leave_brackets();
        }
        let from = self.at;
        // A keyword amid a line of wreckage is more likely part of it than a fresh start.
        let is_fresh = |reader: &Self| reader.starts_line(0) || reader.at_statements_end() || reader.at_structure();
        self.skip_until(|reader| reader.peek() == Kind::Semicolon || reader.at_landmark() && is_fresh(reader));
        use Kind::*;
        let pairs = |kind| matches!(kind, Then | Do | Of | If | Case | For | While | Repeat | Invalid);
        self.unpaired |= self.tokens[from..self.at].iter().any(|token| pairs(token.kind));
        self.cut_short |= self.peek() == End;
        self.eat(Semicolon);
        (self.lost, self.doubtful) = (false, false);
    }

    /// Goes to the bracket that closes the open one, if there is one, in case a `;` was typed for a `,` before it.
    fn leave_brackets(&mut self) {
        let depth = std::cell::Cell::new(1);
        let closes = |reader: &Self| {
            match reader.peek() {
                _ if depth.get() == 0 => {}
                Kind::Open | Kind::OpenSquare => depth.set(depth.get() + 1),
                Kind::Close | Kind::CloseSquare => depth.set(depth.get() - 1),
                _ => {}
            }
            depth.get() == 0
        };
        self.at = self.find(closes, Self::at_landmark).unwrap_or(self.at);
    }

    /// Takes the word that ends a statement's head, such as `THEN`, and gives whether the head was read whole.
    pub fn end_head(&mut self, word: Kind) -> bool {
        let was_whole = !self.lost;
        if self.eat(word) {
            (self.lost, self.doubtful, self.in_brackets) = (false, false, false);
            return was_whole;
        }
        self.expect(word);
        let ends_head = |reader: &Self| matches!(reader.peek(), Kind::Then | Kind::Do | Kind::Of);
        match self.find(ends_head, |reader| reader.peek() == Kind::Semicolon || reader.at_landmark()) {
            Some(index) => self.at = index + 1,
            None if was_whole && (self.ahead(1).follows_variable() || self.ahead(1) == Kind::Open) => {}
            None => self
                .skip_until(|reader| reader.starts_line(0) || reader.peek() == Kind::Semicolon || reader.at_landmark()),
        }
        (self.lost, self.doubtful, self.in_brackets) = (false, false, false);
        self.cut_short |= self.peek() == Kind::End;
        false
    }

    /// Takes `closer`, which ends what the token at `opener` began, and the optional `;` after it.
    pub fn close(&mut self, opener: usize, closer: Kind) {
        let next = self.peek();
        let is_wrong_word = next.ends_unit() && closer.ends_unit()
            || next.ends_statement() && closer.ends_statement() && !self.open.contains(&next);
        if next != closer && !is_wrong_word {
            return self.missing_end(opener, closer);
        }
        if next != closer && !self.unpaired {
            let title = format!("expected `{}`, found `{}`", closer.text(), next.text());
            let complaint = Diagnostic::new(codes::MISSING_END, self.here(), title);
            self.remark(complaint.label(self.span_of(opener), "this is still open"));
        }
        self.bump();
        self.eat(Kind::Semicolon);
        self.lost = false;
    }

    /// Gives up on the rest of the file, whose nesting is too deep to follow.
    pub fn refuse_depth(&mut self) -> Span {
        let span = self.here();
        let complaint =
            Diagnostic::new(codes::TOO_COMPLEX, span, format!("this is nested more than {MAX_NESTING} deep"));
        if !(self.peek() == Kind::End && self.cut_short) {
            self.fail(complaint.help("move the inner part into a variable, a function or a type of its own"));
        }
        self.skip_until(|_| false);
        (self.unpaired, self.file_damaged, self.cut_short) = (true, true, true);
        self.losses += 1;
        span
    }

    /// Makes the node of an operation, unless its expression has grown too high.
    #[inline]
    pub fn operation(&mut self, kind: ExpressionKind, span: Span) -> Expression {
        self.operations += 1;
        if self.operations + self.inner_height <= MAX_OPERATIONS {
            return Expression { kind, span };
        }
        self.refuse_height(span)
    }

    #[cold]
    fn refuse_height(&mut self, span: Span) -> Expression {
        if !self.lost {
            let title = format!("this expression chains more than {MAX_OPERATIONS} operations");
            let start = Span { end: span.start, ..span };
            self.fail(Diagnostic::new(codes::TOO_COMPLEX, start, title).help("compute it in parts, or in a loop"));
        }
        Expression { kind: ExpressionKind::Error, span }
    }

    /// Reports and skips a class, an interface, a method or a property, if one is next.
    pub fn skip_object_orientation(&mut self) -> Option<()> {
        let word = self.word_among(0, OBJECT_ORIENTED).filter(|_| self.at_object_orientation())?;
        let complaint =
            self.unsupported(&format!("`{word}` is")).help("takt has no classes; use blocks, actions and functions");
        let (from, end) = (self.bump(), format!("END_{word}"));
        let is_end = |reader: &Self| reader.text_of(reader.at).eq_ignore_ascii_case(&end);
        self.skip_until(|reader| is_end(reader) || reader.at_unit_end());
        if is_end(self) {
            self.bump();
        }
        self.report.add_foreign(complaint, self.span(from..self.at));
        self.losses += 1;
        Some(())
    }
}
