use super::expression::{Expressions, error};
use super::prelude::*;
use crate::limits::MAX_BRANCHES;

/// Statements up to whatever ends them. Never declines.
pub fn statements<'a>(expressions: &Expressions<'a>) -> Rule<'a, Vec<Statement>> {
    recursive(|inner| {
        let inner = inner.boxed();
        let compound =
            choice((conditional(expressions, &inner), case(expressions, &inner), loops(expressions, &inner)));
        let kind = when(|reader| reader.peek() != Kind::Name).ignore_then(compound).or(simple(expressions));
        let statement = when(Reader::at_statement).ignore_then(kind.node(|kind, span| Statement { kind, span }));
        let blanks = || step(Reader::skip_blanks);
        nested(blanks().ignore_then(statement.then_ignore(blanks()).many()), |_| Vec::new())
    })
    .boxed()
}

/// A statement that ends with `;`.
fn simple<'a>(expressions: &Expressions<'a>) -> Rule<'a, StatementKind> {
    let Expressions { any, variable, arguments } = expressions.clone();
    let condition = token(Kind::When).ignore_then(any.clone()).or_not().boxed();
    let on_variable = |word, build: fn(Expression, Option<Expression>) -> StatementKind| {
        keyword(word)
            .ignore_then(variable.clone())
            .then(condition.clone())
            .map(move |(variable, when)| build(variable, when))
    };
    let goto = keyword(Kind::Goto).then(step(Reader::bump_name)).then(condition.clone()).build(
        |((at, label), when), _, reader| {
            reader.in_network(
                at,
                "`GOTO`",
                "add `WHEN` and a condition to it instead of an `IF` around it",
                StatementKind::Goto { label, when },
            )
        },
    );
    let by_keyword = choice((
        keyword(Kind::Exit).map(|_| StatementKind::Exit),
        keyword(Kind::Continue).map(|_| StatementKind::Continue),
        token(Kind::Return).ignore_then(condition.clone()).map(|when| StatementKind::Return { when }),
        goto,
        on_variable(Kind::Gcall, |program, when| StatementKind::Gcall { program, when }),
        on_variable(Kind::Tstart, |timer, when| StatementKind::Tstart { timer, when }),
        on_variable(Kind::Tstop, |timer, when| StatementKind::Tstop { timer, when }),
    ));
    let assign =
        attempt(|reader| matches!(reader.peek(), Kind::Assign | Kind::Equal).then(|| reader.expect(Kind::Assign)));
    let by_variable = step(|reader| (reader.operations, reader.inner_height) = (0, 0))
        .ignore_then(variable)
        .then(assign.ignore_then(any).or_not())
        .build(|(target, value), tokens, reader| match value {
            Some(value) => StatementKind::Assign { target, value },
            None => reader.call(target, tokens),
        });
    let neither = step(|reader| {
        reader.not_a_statement();
        StatementKind::Error
    });
    let whole =
        choice((when(|reader| reader.peek() != Kind::Name).ignore_then(by_keyword.boxed()), by_variable, neither))
            .then(terminator())
            .map(|(kind, is_whole)| if is_whole { kind } else { StatementKind::Error });
    placement(arguments).or(whole).boxed()
}

/// `name : Type(arguments);`.
fn placement<'a>(arguments: Rule<'a, Vec<Argument>>) -> Rule<'a, StatementKind> {
    let head = attempt(|reader| {
        (reader.peek().is_name() && reader.ahead(1) == Kind::Colon).then(|| {
            let name = reader.bump_name();
            reader.bump();
            (name, reader.type_name("a block or a function"))
        })
    });
    let misplaced = attempt(|reader| {
        (reader.peek().is_name() && reader.ahead(1) == Kind::Colon && !reader.in_diagram).then(|| {
            let complaint =
                Diagnostic::new(codes::MISPLACED, reader.here(), "a declaration cannot stand among statements");
            reader.fail(
                complaint.help("declare it between `VAR` and `END_VAR`, or place blocks between `FBD` and `END_FBD`"),
            );
            reader.bump();
            reader.resume();
            reader.losses += 1;
            StatementKind::Error
        })
    });
    let placed =
        group((head, arguments.or_not(), terminator())).build(|((name, ty), arguments, is_whole), tokens, reader| {
            let Some(ty) = ty else {
                reader.losses += 1;
                return StatementKind::Error;
            };
            let (arguments, comment) =
                (arguments.filter(|_| is_whole).unwrap_or_default(), reader.comment_beside(tokens.clone()));
            let placement =
                StatementKind::Place(Box::new(Placement { name, ty, arguments, damaged: !is_whole, comment }));
            reader.in_network(
                tokens.start,
                "a placed block",
                "declare it under `VAR` and call it here, or wire its `EN` pin",
                placement,
            )
        });
    misplaced.or(placed).boxed()
}

/// The keyword that opens a statement which `closer` will end. Gives its index.
fn opening<'a>(opener: Kind, closer: Kind) -> impl Part<'a, usize> {
    attempt(move |reader| {
        (reader.peek() == opener && !reader.ahead(1).follows_variable()).then(|| {
            reader.open.push(closer);
            reader.bump()
        })
    })
}

/// A statement from `opener` to `closer`.
fn enclosed<'a>(opener: Kind, closer: Kind, content: impl Part<'a, StatementKind>) -> Rule<'a, StatementKind> {
    opening(opener, closer)
        .then(content)
        .then_step(move |(at, kind), reader| {
            reader.open.pop();
            reader.close(at, closer);
            kind
        })
        .boxed()
}

/// An expression and the word that ends it.
fn head<'a>(expressions: &Expressions<'a>, word: Kind) -> impl Part<'a, Expression> + use<'a> {
    expressions
        .any
        .clone()
        .then_step(move |value, reader| if reader.end_head(word) { value } else { error(value.span) })
}

/// Any `ELSE` and its statements.
fn otherwise<'a>(body: &Rule<'a, Vec<Statement>>) -> impl Part<'a, Vec<Statement>> + use<'a> {
    token(Kind::Else).ignore_then(body.clone()).or_not().map(Option::unwrap_or_default)
}

fn conditional<'a>(expressions: &Expressions<'a>, body: &Rule<'a, Vec<Statement>>) -> Rule<'a, StatementKind> {
    let branch = head(expressions, Kind::Then).then(body.clone()).map(|(condition, body)| Branch { condition, body });
    let branches = branch.separated_by(token(Kind::Elsif)).collect().build(|mut branches: Vec<Branch>, _, reader| {
        if let Some(excess) = branches.get(MAX_BRANCHES) {
            let title = format!("this `IF` has more than {MAX_BRANCHES} branches");
            reader.remark(
                Diagnostic::new(codes::TOO_COMPLEX, excess.condition.span, title).help("use `CASE` or a table"),
            );
            branches.truncate(MAX_BRANCHES);
        }
        branches
    });
    let content = branches.then(otherwise(body)).map(|(branches, otherwise)| StatementKind::If { branches, otherwise });
    enclosed(Kind::If, Kind::EndIf, content)
}

fn case<'a>(expressions: &Expressions<'a>, body: &Rule<'a, Vec<Statement>>) -> Rule<'a, StatementKind> {
    let value = expressions.any.clone();
    let label = value.clone().then(token(Kind::DotDot).ignore_then(value).or_not()).map(|(low, high)| match high {
        Some(high) => CaseLabel::Range(Range { low, high }),
        None => CaseLabel::Value(low),
    });
    let labels = label.list().then_step(|labels, reader| if reader.end_labels() { labels } else { Vec::new() });
    let arm = when(|reader| !reader.at_statements_end() && !reader.at_structure())
        .ignore_then(labels)
        .then(body.clone())
        .map(|(labels, body)| Arm { labels, body });
    let content = group((head(expressions, Kind::Of), arm.many(), otherwise(body)))
        .map(|(selector, arms, otherwise)| StatementKind::Case { selector, arms, otherwise });
    enclosed(Kind::Case, Kind::EndCase, content)
}

fn loops<'a>(expressions: &Expressions<'a>, body: &Rule<'a, Vec<Statement>>) -> Rule<'a, StatementKind> {
    let Expressions { any, variable, .. } = expressions.clone();
    let counter = variable.or(step(|reader| {
        reader.expected("the loop's counter");
        error(reader.here())
    }));
    let bounds = group((
        counter.then_ignore(expect(Kind::Assign)),
        any.clone().then_ignore(expect(Kind::To)),
        any.clone(),
        token(Kind::By).ignore_then(any.clone()).or_not(),
        step(|reader| reader.end_head(Kind::Do)),
    ));
    let counted = bounds.boxed().then(body.clone()).map(|((counter, from, to, by, is_whole), body)| {
        let kept = |value: Expression| if is_whole { value } else { error(value.span) };
        StatementKind::For(Box::new(For {
            counter: kept(counter),
            from: kept(from),
            to: kept(to),
            by: by.map(kept),
            body,
        }))
    });
    let conditional = head(expressions, Kind::Do)
        .then(body.clone())
        .map(|(condition, body)| StatementKind::While { condition, body });
    let until = token(Kind::Until).ignore_then(any).then_step(|until, reader| {
        let is_whole = if reader.lost || !reader.at_landmark() { reader.terminate() } else { true };
        if is_whole { until } else { error(until.span) }
    });
    let no_until = step(|reader| {
        let is_missed = reader.unpaired || reader.last_unclosed == Some(reader.at);
        if !is_missed {
            reader.expected("`UNTIL` and a condition");
        }
        (reader.lost, reader.last_unclosed) = (false, Some(reader.at));
        error(reader.here())
    });
    let repeated = body.clone().then(until.or(no_until)).map(|(body, until)| StatementKind::Repeat { body, until });
    choice((
        enclosed(Kind::For, Kind::EndFor, counted),
        enclosed(Kind::While, Kind::EndWhile, conditional),
        enclosed(Kind::Repeat, Kind::EndRepeat, repeated),
    ))
    .boxed()
}

impl Reader<'_> {
    /// Takes empty statements, and words that close or continue nothing that is open.
    fn skip_blanks(&mut self) {
        loop {
            let is_stray = match self.peek() {
                Kind::Semicolon => {
                    self.bump();
                    continue;
                }
                Kind::Else => !self.open.contains(&Kind::EndIf) && !self.open.contains(&Kind::EndCase),
                Kind::Elsif => !self.open.contains(&Kind::EndIf),
                Kind::Until => !self.open.contains(&Kind::EndRepeat),
                Kind::EndVar | Kind::EndStruct | Kind::EndType | Kind::EndTask => true,
                Kind::EndFbd => !self.in_diagram,
                kind => kind.ends_statement() && (self.open.is_empty() || self.is_surplus_end()),
            };
            if !is_stray {
                return;
            }
            let word = self.peek();
            self.nothing_to_end();
            self.unpaired = true;
            if matches!(word, Kind::Elsif | Kind::Until) {
                self.skip_until(|reader| matches!(reader.peek(), Kind::Then | Kind::Semicolon) || reader.at_landmark());
                self.eat(Kind::Then);
            }
        }
    }

    /// Whether the closing word ahead is one too many, rather than the wrong word for the innermost statement.
    fn is_surplus_end(&mut self) -> bool {
        let (word, wanted) = (self.peek(), self.open.last().copied());
        if self.open.contains(&word) {
            return false;
        }
        let from = self.at;
        let is_next_end = |reader: &Self| reader.at > from && reader.peek().ends_statement();
        self.find(is_next_end, Self::at_structure).map(|index| self.token(index).kind) == wanted
    }

    fn at_statement(&self) -> bool {
        let in_case = || self.open.contains(&Kind::EndCase);
        !(self.at_statements_end() || self.at_structure() || self.at_case_label() && in_case())
    }

    /// Takes the `:` after the labels of an arm, and gives whether they were read whole.
    fn end_labels(&mut self) -> bool {
        let was_whole = !self.lost && self.peek() == Kind::Colon;
        self.expect(Kind::Colon);
        if !was_whole && self.previous() != Kind::Colon {
            let is_colon = |reader: &Self| reader.peek() == Kind::Colon;
            match self.find(is_colon, |reader| reader.peek() == Kind::Semicolon || reader.at_landmark()) {
                Some(colon) => self.at = colon + 1,
                None if self.at_landmark() && !self.at_case_label() => {}
                None => self.resume(),
            }
        }
        self.lost = false;
        was_whole
    }

    /// A statement that is a variable and no more is a call.
    fn call(&mut self, target: Expression, tokens: std::ops::Range<usize>) -> StatementKind {
        if let ExpressionKind::Call { callee, arguments } = target.kind {
            return StatementKind::Call { callee: *callee, arguments, parentheses: true };
        }
        self.at = tokens.end;
        if self.peek() == Kind::Semicolon {
            return StatementKind::Call { callee: target, arguments: Vec::new(), parentheses: false };
        }
        // It may be any slip, that of a keyword included.
        self.unpaired |= tokens.len() == 1;
        self.expected("`:=` or `(`");
        StatementKind::Error
    }

    fn not_a_statement(&mut self) {
        if self.peek().is_word() && self.ahead(1).follows_variable() {
            self.expect_name("a statement");
            self.lost = true;
            return;
        }
        self.expected("a statement");
        self.unpaired |= matches!(self.peek(), Kind::Then | Kind::Number | Kind::Invalid);
        self.bump();
    }

    /// Gives `statement` if it stands directly in a network, which is the only place for it.
    fn in_network(&mut self, at: usize, what: &str, help: &str, statement: StatementKind) -> StatementKind {
        if self.in_diagram && self.open.is_empty() {
            return statement;
        }
        let complaint = Diagnostic::new(
            codes::MISPLACED,
            self.span_of(at),
            format!("{what} must stand directly in a network of a diagram"),
        );
        if !self.unpaired {
            self.remark(complaint.help(if self.in_diagram {
                help
            } else {
                "Structured Text has `IF`, `EXIT` and `RETURN` instead"
            }));
        }
        self.losses += u32::from(matches!(statement, StatementKind::Place(_)));
        StatementKind::Error
    }
}
