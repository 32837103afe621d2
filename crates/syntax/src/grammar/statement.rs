//! Lists of statements, and the statements that hold no others.

use super::control::control;
use super::expression::Expressions;
use super::prelude::*;

/// Statements up to whatever ends them. Never declines.
pub fn statements<'a>(expressions: &Expressions<'a>) -> Rule<'a, Vec<Statement>> {
    recursive(|inner| {
        let compound = control(expressions, &inner.boxed());
        let kind = when(|reader| reader.peek() != Kind::Name).ignore_then(compound).or(simple(expressions));
        let statement = when(Reader::at_statement).ignore_then(kind.node(|kind, span| Statement { kind, span }));
        let blanks = || step(Reader::skip_blanks);
        let list = blanks().map(|()| Vec::new()).foldl_with(
            statement.then_ignore(blanks()).advancing().repeated(),
            |mut list, statement, extra| {
                list.append(&mut extra.state().chained);
                list.push(statement);
                list
            },
        );
        nested(list, |_| Vec::new())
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
    let by_variable = step(|reader| (reader.operations, reader.inner_height) = (0, 0))
        .ignore_then(variable)
        .then(assign().ignore_then(any.clone()).then(token(Kind::Assign).ignore_then(any).many()).or_not())
        .build(|(target, value), tokens, reader| match value {
            Some((value, further)) => StatementKind::Assign { target, value: reader.unchain(value, further) },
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

    /// Turns CODESYS's `a := b := c` into `b := c; a := b`, given `b` and `c`. Gives the value for `a`.
    fn unchain(&mut self, first: Expression, mut further: Vec<Expression>) -> Expression {
        let Some(mut value) = further.pop() else { return first };
        for target in further.into_iter().rev().chain([first]) {
            // It is evaluated twice, so it must be free of calls.
            let tokens = &self.tokens[self.tokens.partition_point(|token| token.start < target.span.start)..];
            let mut tokens = tokens.iter().take_while(|token| token.end <= target.span.end);
            let is_variable = !matches!(
                target.kind,
                ExpressionKind::Literal(_) | ExpressionKind::Unary { .. } | ExpressionKind::Binary { .. }
            );
            if !is_variable || tokens.any(|token| token.kind == Kind::Open) {
                let complaint =
                    Diagnostic::new(codes::UNEXPECTED, target.span, "only a plain variable can stand between two `:=`");
                self.fail(complaint.help("end the first assignment with `;`, or compare with `=`"));
            }
            if self.lost {
                self.chained.clear();
                break;
            }
            let (span, assigned) = (target.span.to(value.span), std::mem::replace(&mut value, target.clone()));
            self.chained.push(Statement { kind: StatementKind::Assign { target, value: assigned }, span });
        }
        value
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
        // It may be the label of an arm whose `CASE` was lost.
        self.lost |= self.unpaired && self.at_case_label();
        self.expected_start("a statement", None);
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
