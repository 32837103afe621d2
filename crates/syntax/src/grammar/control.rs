//! The statements that hold others: `IF`, `CASE` and the loops.

use super::expression::{Expressions, error};
use super::prelude::*;
use crate::limits::MAX_BRANCHES;

/// `body` is the rule for a list of statements.
pub fn control<'a>(expressions: &Expressions<'a>, body: &Rule<'a, Vec<Statement>>) -> Rule<'a, StatementKind> {
    choice((conditional(expressions, body), case(expressions, body), loops(expressions, body))).boxed()
}

/// The keyword that opens a statement which `closer` will end. Gives its index.
fn opening<'a>(opener: Kind, closer: Kind) -> impl Part<'a, usize> {
    attempt(move |reader| {
        (reader.peek() == opener && (reader.starts_line(1) || !reader.ahead(1).follows_variable())).then(|| {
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
}
