//! The wording of syntax errors, and their hints.

use super::prelude::*;
use crate::limits::MAX_LOOKAHEAD;
use crate::look_alike;
use crate::report::quoted;

/// The keyword that `word` is probably a slip for.
fn nearest_keyword(word: &str) -> Option<Kind> {
    let capitals = word.get(..word.len().min(24))?.to_ascii_uppercase();
    let distance = |kind: &Kind| strsim::osa_distance(&capitals, kind.text());
    let nearest = Kind::KEYWORDS.iter().copied().min_by_key(distance)?;
    (word.len() > 2 && (1..=1 + word.len() / 10).contains(&distance(&nearest))).then_some(nearest)
}

impl Reader<'_> {
    fn found(&self) -> String {
        match self.peek() {
            Kind::End => Kind::End.text().into(),
            _ => quoted(self.text_of(self.at)),
        }
    }

    /// Whether a mistake at the next token has been reported already, by the lexer or as an earlier one.
    pub fn is_old_news(&self) -> bool {
        self.lost || self.doubtful || self.peek() == Kind::Invalid || self.peek() == Kind::End && self.cut_short
    }

    /// Reports that `what` should come next, and becomes lost.
    pub fn expected(&mut self, what: &str) {
        self.expected_with(what, None);
    }

    pub fn expected_with(&mut self, what: &str, help: Option<&str>) {
        // What is missing at the end of a line is missing there, however far below the next token is.
        self.complain(what, help, self.starts_line(0) && self.at > 0 && !self.at_start());
    }

    /// Like `expected_with`, where all before the next token is known to be complete.
    pub fn expected_start(&mut self, what: &str, help: Option<&str>) {
        self.complain(what, help, false);
    }

    fn complain(&mut self, what: &str, help: Option<&str>, is_unfinished: bool) {
        if !self.is_old_news() {
            let diagnostic = self.explain(what, help, is_unfinished);
            self.report.add(diagnostic);
        }
        self.lost = true;
        self.cut_short |= self.peek() == Kind::End;
    }

    fn explain(&self, what: &str, help: Option<&str>, is_unfinished: bool) -> Diagnostic {
        let word = self.text_of(self.at);
        if let Some(latin) = look_alike::in_latin(word).filter(|latin| quoted(latin).eq_ignore_ascii_case(what)) {
            return look_alike::complaint(word, &latin, self.here());
        }
        if self.peek() == Kind::Test {
            return Diagnostic::new(codes::MISPLACED, self.here(), "`{test}` marks only a program")
                .help("write it before `PROGRAM`");
        }

        let span = if is_unfinished { self.span_of(self.at - 1) } else { self.here() };
        let title = match is_unfinished {
            true => format!("expected {what} after {}, found {}", quoted(self.text_of(self.at - 1)), self.found()),
            false => format!("expected {what}, found {}", self.found()),
        };
        Diagnostic {
            help: help.map(String::from).or_else(|| self.hint(what)),
            ..Diagnostic::new(codes::UNEXPECTED, span, title)
        }
    }

    /// Whether the tokens so far end something, so that the next one starts afresh.
    fn at_start(&self) -> bool {
        use Kind::*;
        let previous = self.previous();
        matches!(previous, Semicolon | Then | Else | Do | Of | Repeat | Fbd | Struct | Invalid)
            || previous.ends_statement()
            || previous.is_structural() && previous != FunctionBlock
    }

    fn hint(&self, what: &str) -> Option<String> {
        use Kind::*;
        let (previous, next) = (self.previous(), self.peek());
        let hint = match (previous, next) {
            (_, Assign) if matches!(what, "`THEN`" | "`DO`" | "`)`") => "`:=` assigns; to compare, write `=`",
            (_, Arrow) if what != "a statement" => "`=>` takes an output in a call; \"at least\" is `>=`",
            _ if self.word_among(0, &["AND_THEN", "OR_ELSE"]).is_some() => {
                "`AND` and `OR` evaluate both sides; to skip the second, nest two `IF`s"
            }
            (_, Name) if self.ahead(1) == Equal && self.word_among(0, &["S", "R"]).is_some() => {
                "to set or reset, write `IF condition THEN q := TRUE; END_IF`"
            }
            (_, Name) if self.ahead(1) == Equal && self.word_among(0, &["REF"]).is_some() => "write `r := REF(x)`",
            (Less, Less) | (Greater, Greater) => "to shift, write `SHL(x, n)` or `SHR(x, n)`",
            (Number, Comma) if self.ahead(1) == Number && what == "`;`" => "a real number has a point, not a comma",
            (_, Number) if previous == Caret => "`^` follows a pointer; a power is written `x ** y`",
            (_, Plus | Minus | Star | Slash) if self.ahead(1) == Equal || self.ahead(1) == next => {
                "there is no such shorthand; write it out, as in `n := n + 1`"
            }
            (_, Dot) if self.ahead(1) == Number => "a real number starts with a digit: `0.5`",
            (_, Star) if self.ahead(1) == Close => "this `*)` closes no comment",
            (Star, Close) => "this `*)` closes no comment",
            _ => {
                let words = [self.at.saturating_sub(1), self.at].into_iter().rev();
                let mut slips = words.filter(|&index| self.token(index).kind == Name);
                return slips.find_map(|index| {
                    let keyword = nearest_keyword(self.text_of(index))?;
                    let is_plausible =
                        what.contains(keyword.text()) || self.token(index).starts_line && !what.starts_with("`;");
                    is_plausible.then(|| format!("did you mean `{}`?", keyword.text()))
                });
            }
        };
        Some(hint.into())
    }

    pub fn expect(&mut self, kind: Kind) {
        if self.eat(kind) {
            return;
        }
        if kind == Kind::Assign && self.peek() == Kind::Equal {
            return self.take_equal_as_assign();
        }
        self.in_brackets |= matches!(kind, Kind::Close | Kind::CloseSquare);
        self.expected(&quoted(kind.text()));
    }

    pub fn take_equal_as_assign(&mut self) {
        let complaint = Diagnostic::new(codes::OTHER_SPELLING, self.here(), "`=` compares and does not assign");
        self.remark(complaint.help("write `:=`"));
        self.doubtful = true;
        self.bump();
    }

    pub fn expect_name(&mut self, what: &str) -> Option<Name> {
        let kind = self.peek();
        if kind.is_name() {
            return Some(self.bump_name());
        }
        let is_meant_as_name = self.ahead(1).follows_variable() || !self.starts_line(0) && !kind.is_structural();
        if kind.is_word() && is_meant_as_name {
            let title = format!("`{}` is a reserved word and cannot be a name", self.text_of(self.at));
            self.remark(Diagnostic::new(codes::RESERVED_WORD, self.here(), title).help("choose another name"));
            return Some(self.bump_name());
        }
        self.expected(what);
        None
    }

    pub fn unsupported(&self, what: &str) -> Diagnostic {
        Diagnostic::new(codes::NOT_SUPPORTED, self.here(), format!("{what} not supported"))
    }

    pub fn missing_semicolon(&mut self) {
        let last = self.at.saturating_sub(1);
        let title = format!("expected `;` after {}", quoted(self.text_of(last)));
        let slip = nearest_keyword(self.text_of(last)).filter(|_| self.token(last).starts_line);
        let help = slip.map_or("add `;`".into(), |keyword| format!("did you mean `{}`?", keyword.text()));
        self.remark(Diagnostic::new(codes::MISSING_SEMICOLON, self.span_of(last), title).help(help));
    }

    /// Reports the next token, which closes or continues something that is not open, and takes it.
    pub fn nothing_to_end(&mut self) {
        let word = self.peek().text();
        let opener = match self.peek() {
            Kind::Else => "IF` or `CASE",
            Kind::Elsif => "IF",
            Kind::Until => "REPEAT",
            _ => word.trim_start_matches("END_"),
        };
        if !self.unpaired {
            let title = format!("this `{word}` belongs to no `{opener}`");
            self.remark(Diagnostic::new(codes::NOTHING_TO_END, self.here(), title));
        }
        self.bump();
    }

    /// Reports that what the token at `opener` began has not been closed by the next token.
    pub fn missing_end(&mut self, opener: usize, closer: Kind) {
        let is_repeat = self.last_unclosed.replace(self.at) == Some(self.at);
        if is_repeat || self.unpaired || self.lost || self.peek() == Kind::End && self.cut_short {
            return;
        }
        self.cut_short |= self.peek() == Kind::End;
        let (culprit, word) = (self.likeliest_unclosed(opener, closer), closer.text());
        if let Some(stray) = self.misspelled_end(culprit) {
            let title = format!("expected `{word}`, found `{}`", self.text_of(stray));
            let complaint = Diagnostic::new(codes::MISSING_END, self.span_of(stray), title);
            self.remark(complaint.label(self.span_of(culprit), "this is still open"));
            if stray == self.at {
                self.bump();
            }
            // So that the word is not reported again as an unknown name.
            self.losses += 1;
            return;
        }
        let title = format!("this `{}` has no `{word}`", self.token(culprit).kind.text());
        let complaint = if self.is_else_if(culprit) {
            Diagnostic::new(codes::MISSING_END, self.span(culprit - 1..culprit + 1), title)
                .help("`ELSE IF` opens a second `IF`, which needs its own `END_IF`; write `ELSIF`")
        } else {
            Diagnostic::new(codes::MISSING_END, self.span_of(culprit), title).help(format!("add `{word}`"))
        };
        let has_label = self.peek() != Kind::End;
        self.remark(if has_label {
            complaint.label(self.here(), format!("expected `{word}` before this"))
        } else {
            complaint
        });
    }

    /// A word that stands alone after `opener` and was likely meant to end it, such as `END_FI`, `END` or `NEXT`.
    fn misspelled_end(&self, opener: usize) -> Option<usize> {
        let is_meant = |index: usize| {
            let (word, next) = (self.text_of(index).to_ascii_uppercase(), self.token(index + 1));
            let is_alone = next.kind == Kind::Semicolon || next.starts_line && !next.kind.follows_variable();
            is_alone && (word.starts_with("END_") || ["END", "FI", "NEXT", "WEND"].contains(&word.as_str()))
        };
        let follows_statement = |index: usize| self.token(index - 1).kind == Kind::Semicolon;
        (opener + 1..=self.at.min(opener + MAX_LOOKAHEAD))
            .find(|&index| self.token(index).kind == Kind::Name && follows_statement(index) && is_meant(index))
    }

    fn is_else_if(&self, index: usize) -> bool {
        let token = self.token(index);
        token.kind == Kind::If && !token.starts_line && self.token(index - 1).kind == Kind::Else
    }

    /// An inner statement that lacks its end takes the outer one's. Indentation shows where that began.
    fn likeliest_unclosed(&self, opener: usize, closer: Kind) -> usize {
        if !closer.ends_statement() || self.at - opener > 20_000 {
            return opener;
        }
        let indent = |index: usize| {
            let before = &self.text[..self.token(index).start as usize];
            self.token(index).starts_line.then(|| before.len() - before.trim_end_matches([' ', '\t']).len())
        };
        let (mut open, mut else_if) = (Vec::new(), None);
        for index in opener + 1..self.at {
            if self.token(index).kind == self.token(opener).kind {
                open.push(index);
                else_if = else_if.or(self.is_else_if(index).then_some(index));
            } else if self.token(index).kind == closer
                && let Some(inner) = open.pop()
                && indent(inner).zip(indent(index)).is_some_and(|(opened, closed)| closed < opened)
            {
                return else_if.filter(|&else_if| else_if > inner).unwrap_or(inner);
            }
        }
        else_if.unwrap_or(opener)
    }
}
