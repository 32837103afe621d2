use chumsky::input::MapExtra;
use chumsky::pratt::{infix, left};
use takt_base::Width;

use super::prelude::*;
use crate::lexer::Token;
use crate::literal;

/// The rules that the rest of the grammar takes from here.
#[derive(Clone)]
pub struct Expressions<'a> {
    /// Never declines.
    pub any: Rule<'a, Expression>,
    /// A name or a location, with any members, indices, `^` and calls after it.
    pub variable: Rule<'a, Expression>,
    /// `(a, pin := b, pin => c)`.
    pub arguments: Rule<'a, Vec<Argument>>,
}

pub fn error(span: Span) -> Expression {
    Expression { kind: ExpressionKind::Error, span }
}

pub fn expressions<'a>() -> Expressions<'a> {
    let any = recursive(|inner| nested(operations(operand(inner.boxed())), error)).boxed();
    let start = attempt(|reader| (reader.peek().is_name() || reader.peek() == Kind::Location).then(|| reader.atom()));
    Expressions { variable: with_suffixes(start, any.clone()), arguments: arguments(any.clone()), any }
}

impl<'a> Expressions<'a> {
    /// `low..high`.
    pub fn range(&self) -> impl Part<'a, Range> + use<'a> {
        self.any.clone().then_ignore(expect(Kind::DotDot)).then(self.any.clone()).map(|(low, high)| Range { low, high })
    }
}

fn binary_operator(kind: Kind) -> Option<(BinaryOperator, u16)> {
    use BinaryOperator::*;
    Some(match kind {
        Kind::Or => (Or, 1),
        Kind::Xor => (Xor, 2),
        Kind::And | Kind::Ampersand => (And, 3),
        Kind::Equal => (Equal, 4),
        Kind::NotEqual => (NotEqual, 4),
        Kind::Less => (Less, 5),
        Kind::LessOrEqual => (LessOrEqual, 5),
        Kind::Greater => (Greater, 5),
        Kind::GreaterOrEqual => (GreaterOrEqual, 5),
        Kind::Plus => (Add, 6),
        Kind::Minus => (Subtract, 6),
        Kind::Star => (Multiply, 7),
        Kind::Slash => (Divide, 7),
        Kind::Mod => (Modulo, 7),
        Kind::Power => (Power, 8),
        _ => return None,
    })
}

/// Every binary operator groups from the left, and binds less tightly than the unary ones.
fn operations<'a>(operand: Rule<'a, Expression>) -> impl Part<'a, Expression> {
    let level = |level: u16| {
        let operator =
            token_as(move |kind| binary_operator(kind).filter(|found| found.1 == level).map(|found| found.0));
        infix(left(level), operator, binary)
    };
    operand.pratt((level(1), level(2), level(3), level(4), level(5), level(6), level(7), level(8)))
}

fn binary<'a>(
    left: Expression,
    operator: BinaryOperator,
    right: Expression,
    extra: &mut MapExtra<'a, '_, &'a [Token], Extra<'a>>,
) -> Expression {
    let span = left.span.to(right.span);
    extra.state().operation(ExpressionKind::Binary { operator, left: Box::new(left), right: Box::new(right) }, span)
}

fn operand<'a>(inner: Rule<'a, Expression>) -> Rule<'a, Expression> {
    let parenthesised = token(Kind::Open)
        .ignore_then(inner.clone())
        .then_ignore(expect(Kind::Close))
        .node(|inner, span| Expression { span, ..inner });
    let sign = attempt(|reader| {
        let operator = match reader.peek() {
            Kind::Minus => UnaryOperator::Negate,
            Kind::Plus => UnaryOperator::Plus,
            Kind::Not if !(reader.ahead(1) == Kind::Open && reader.at_pin(2)) => UnaryOperator::Not,
            _ => return None,
        };
        let index = reader.bump();
        Some((operator, reader.span_of(index)))
    });
    let constant = attempt(Reader::constant);
    let unsigned = choice((constant, with_suffixes(parenthesised.or(step(Reader::atom)), inner)));
    sign.repeated()
        .foldr_with(unsigned, |(operator, start): (_, Span), operand: Expression, extra| {
            let span = start.to(operand.span);
            extra.state().operation(ExpressionKind::Unary { operator, operand: Box::new(operand) }, span)
        })
        .boxed()
}

enum Suffix {
    Member(Name),
    Part(Width, u32),
    Index(Vec<Expression>),
    Dereference,
    Call(Vec<Argument>),
    Error,
}

fn with_suffixes<'a>(start: impl Part<'a, Expression>, inner: Rule<'a, Expression>) -> Rule<'a, Expression> {
    let suffix = choice((
        attempt(|reader| reader.eat(Kind::Dot).then(|| reader.selector())),
        token(Kind::OpenSquare)
            .ignore_then(inner.clone().list())
            .then_ignore(expect(Kind::CloseSquare))
            .map(Suffix::Index),
        token(Kind::Caret).map(|_| Suffix::Dereference),
        arguments(inner).map(Suffix::Call),
    ));
    let at_suffix = when(|reader| matches!(reader.peek(), Kind::Dot | Kind::OpenSquare | Kind::Caret | Kind::Open));
    start
        .foldl_with(at_suffix.ignore_then(suffix.boxed()).repeated(), |base, suffix, extra| {
            let tokens = extra.span().into_range();
            let span = base.span.to(extra.state().span(tokens));
            let base = Box::new(base);
            let kind = match suffix {
                Suffix::Member(name) => ExpressionKind::Member { base, name },
                Suffix::Part(width, index) => ExpressionKind::Part { base, width, index },
                Suffix::Index(indices) => ExpressionKind::Index { base, indices },
                Suffix::Dereference => ExpressionKind::Dereference(base),
                Suffix::Call(arguments) => ExpressionKind::Call { callee: base, arguments },
                Suffix::Error => ExpressionKind::Error,
            };
            extra.state().operation(kind, span)
        })
        .boxed()
}

fn arguments<'a>(value: Rule<'a, Expression>) -> Rule<'a, Vec<Argument>> {
    let pin = attempt(|reader| {
        let negated = reader.peek() == Kind::Not && reader.ahead(2) == Kind::Arrow;
        reader.at_pin(negated.into()).then(|| {
            reader.eat(Kind::Not);
            let pin = reader.bump_name();
            let is_output = reader.peek() == Kind::Arrow;
            reader.bump();
            (pin, negated, is_output)
        })
    });
    let has_value = when(|reader| !matches!(reader.peek(), Kind::Comma | Kind::Close));
    let named = pin.then(has_value.ignore_then(value.clone()).or_not()).map(|((pin, negated, is_output), value)| {
        if is_output {
            ArgumentKind::Output { pin, negated, target: value }
        } else {
            ArgumentKind::Input { pin, value }
        }
    });
    let argument = when(|reader| reader.peek() != Kind::Close)
        .ignore_then(named.or(value.map(ArgumentKind::Positional)))
        .node(|kind, span| Argument { kind, span });
    let close = step(|reader| {
        if !reader.eat(Kind::Close) {
            reader.in_brackets = true;
            reader.expected("`,` or `)`");
        }
    });
    token(Kind::Open)
        .ignore_then(argument.separated_by(token(Kind::Comma)).allow_trailing().collect())
        .then_ignore(close)
        .boxed()
}

impl Reader<'_> {
    fn constant(&mut self) -> Option<Expression> {
        let span = self.here();
        let literal = match self.peek() {
            Kind::True => Some(Literal::Bool(true)),
            Kind::False => Some(Literal::Bool(false)),
            Kind::Number | Kind::Literal => literal::decode(self.text_of(self.at), span, self.report),
            _ => return None,
        };
        self.bump();
        Some(Expression { kind: literal.map_or(ExpressionKind::Error, ExpressionKind::Literal), span })
    }

    /// A name, an enumerator or a location.
    fn atom(&mut self) -> Expression {
        use Kind::{And, Dot, Hash, Mod, Not, Open, Or, Xor};
        let from = self.at;
        let mut after_path = 1;
        while self.ahead(after_path) == Dot && self.ahead(after_path + 1).is_name() {
            after_path += 2;
        }
        let kind = match self.peek() {
            kind if kind.is_name() && self.ahead(after_path) == Hash => {
                let ty = Box::new(self.bump_path());
                self.bump();
                let value = self.expect_name("a value").map(Box::new);
                value.map_or(ExpressionKind::Error, |value| ExpressionKind::Enumerator { ty, value })
            }
            kind if kind.is_name() && !self.has_run_on() => ExpressionKind::Name(self.bump_name()),
            And | Or | Xor | Mod | Not if self.ahead(1) == Open => ExpressionKind::Name(self.bump_name()),
            Kind::Location => match self.location() {
                Some(location) if location.address.is_empty() => {
                    self.remark(Diagnostic::new(
                        codes::MISPLACED,
                        location.span,
                        "a location with `*` can only follow `AT`",
                    ));
                    ExpressionKind::Error
                }
                location => location.map_or(ExpressionKind::Error, ExpressionKind::Location),
            },
            _ => {
                self.expected("an expression");
                ExpressionKind::Error
            }
        };
        Expression { kind, span: self.span(from..self.at) }
    }

    /// Whether an unfinished line has run into the assignment or the network on the next.
    fn has_run_on(&self) -> bool {
        let wants_operand = self.previous() == Kind::Assign || binary_operator(self.previous()).is_some();
        self.starts_line(0)
            && wants_operand
            && (self.ahead(1) == Kind::Assign || self.ahead(1) == Kind::Name && self.at_structure())
    }

    /// Takes a location token.
    pub fn location(&mut self) -> Option<Location> {
        let index = self.bump();
        literal::location(self.text_of(index), self.span_of(index)).map_err(|error| self.report.add(*error)).ok()
    }

    /// What follows a dot.
    fn selector(&mut self) -> Suffix {
        let text = self.text_of(self.at);
        let part = match self.peek() {
            kind if kind.is_name() && !(self.starts_line(0) && self.ahead(1) == Kind::Assign) => {
                return Suffix::Member(self.bump_name());
            }
            Kind::Number => text.parse().ok().map(|index| (Width::Bit, index)),
            Kind::Location => text[1..]
                .chars()
                .next()
                .and_then(Width::from_letter)
                .zip(text.get(2..).and_then(|index| index.parse().ok())),
            _ => None,
        };
        let Some((width, index)) = part else {
            self.expected("a member's name or a bit's number");
            return Suffix::Error;
        };
        self.bump();
        Suffix::Part(width, index)
    }
}
