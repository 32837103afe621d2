//! The few primitives from which the rules are combined.
//!
//! chumsky skips `map` closures whose result is not used, so whatever must happen regardless goes in `attempt`.

use std::ops::Range;

use chumsky::error::EmptyErr;
use chumsky::input::InputRef;
use chumsky::prelude::{Boxed, IterParser, Parser, custom};
use takt_diagnostics::Span;

use super::reader::Reader;
use crate::ast::{Name, Path};
use crate::lexer::{Kind, Token};
use crate::limits::MAX_NESTING;

pub type Extra<'a> = chumsky::extra::Full<EmptyErr, Reader<'a>, ()>;

/// A finished rule. Boxing each one keeps the types, and so the build time, small.
pub type Rule<'a, O> = Boxed<'a, 'a, &'a [Token], O, Extra<'a>>;

pub trait Part<'a, O>: Parser<'a, &'a [Token], O, Extra<'a>> + Clone + 'a {
    /// Builds a node from the output and the indices of the tokens that it came from.
    fn build<U>(self, build: impl Fn(O, Range<usize>, &mut Reader<'a>) -> U + Clone + 'a) -> impl Part<'a, U>
    where
        O: 'a,
        U: 'a,
    {
        self.map_with(move |output, extra| build(output, extra.span().into_range(), extra.state()))
    }

    fn node<U>(self, build: impl Fn(O, Span) -> U + Clone + 'a) -> impl Part<'a, U>
    where
        O: 'a,
        U: 'a,
    {
        self.build(move |output, tokens, reader| build(output, reader.span(tokens)))
    }

    /// Goes on with the reader, which may take further tokens.
    fn then_step<U>(self, action: impl Fn(O, &mut Reader<'a>) -> U + Clone + 'a) -> impl Part<'a, U>
    where
        O: 'a,
        U: 'a,
    {
        custom(move |input| {
            let output = input.parse(&self)?;
            Ok(with_reader(input, |reader| action(output, reader)))
        })
    }

    /// One or more, with commas between.
    fn list(self) -> impl Part<'a, Vec<O>>
    where
        O: 'a,
    {
        self.separated_by(token(Kind::Comma)).at_least(1).collect()
    }

    /// Declines if it took nothing, so that repeating it must end, whatever the mistake.
    fn advancing(self) -> impl Part<'a, O>
    where
        O: 'a,
    {
        custom(move |input| {
            let before = input.cursor();
            let output = input.parse(&self)?;
            if input.cursor() == before { Err(EmptyErr::default()) } else { Ok(output) }
        })
    }

    fn many(self) -> impl Part<'a, Vec<O>>
    where
        O: 'a,
    {
        self.advancing().repeated().collect()
    }
}

impl<'a, O, P: Parser<'a, &'a [Token], O, Extra<'a>> + Clone + 'a> Part<'a, O> for P {}

type Input<'a, 'p> = InputRef<'a, 'p, &'a [Token], Extra<'a>>;

/// Lends the reader at the input's position, and moves the input past whatever it takes.
#[inline]
fn with_reader<'a, O>(input: &mut Input<'a, '_>, action: impl FnOnce(&mut Reader<'a>) -> O) -> O {
    let from = *input.cursor().inner();
    let reader = input.state();
    reader.at = from;
    let output = action(reader);
    for _ in from..reader.at {
        input.skip();
    }
    output
}

/// Works on the reader directly. To decline it gives nothing, and must have taken and reported nothing.
pub fn attempt<'a, O: 'a>(action: impl Fn(&mut Reader<'a>) -> Option<O> + Clone + 'a) -> impl Part<'a, O> {
    custom(move |input| with_reader(input, &action).ok_or_else(EmptyErr::default))
}

/// Like `attempt`, but never declines.
pub fn step<'a, O: 'a>(action: impl Fn(&mut Reader<'a>) -> O + Clone + 'a) -> impl Part<'a, O> {
    custom(move |input| Ok(with_reader(input, &action)))
}

/// Takes nothing, and declines unless the test holds.
pub fn when<'a>(test: impl Fn(&Reader<'a>) -> bool + Clone + 'a) -> impl Part<'a, ()> {
    attempt(move |reader| test(reader).then_some(()))
}

/// Takes one token if the test holds, and gives its index.
pub fn token_when<'a>(test: impl Fn(&Reader<'a>) -> bool + Clone + 'a) -> impl Part<'a, usize> {
    attempt(move |reader| test(reader).then(|| reader.bump()))
}

pub fn token<'a>(kind: Kind) -> impl Part<'a, usize> {
    token_when(move |reader| reader.peek() == kind)
}

/// A contextual keyword, where a name could stand too.
pub fn keyword<'a>(kind: Kind) -> impl Part<'a, usize> {
    token_when(move |reader| reader.peek() == kind && reader.is_keyword())
}

/// One of several tokens, each with its meaning.
pub fn token_as<'a, O: 'a>(meaning: impl Fn(Kind) -> Option<O> + Clone + 'a) -> impl Part<'a, O> {
    attempt(move |reader| meaning(reader.peek()).inspect(|_| reader.at += 1))
}

pub fn expect<'a>(kind: Kind) -> impl Part<'a, ()> {
    step(move |reader| reader.expect(kind))
}

/// `:=`, or an `=` that was meant as one.
pub fn assign<'a>() -> impl Part<'a, ()> {
    attempt(|reader| matches!(reader.peek(), Kind::Assign | Kind::Equal).then(|| reader.expect(Kind::Assign)))
}

/// `what` says what the name is of, should it be missing.
pub fn name<'a>(what: &'static str) -> impl Part<'a, Option<Name>> {
    step(move |reader| reader.expect_name(what))
}

pub fn path<'a>(what: &'static str) -> impl Part<'a, Option<Path>> {
    step(move |reader| {
        if reader.peek().is_name() {
            return Some(reader.bump_path());
        }
        reader.expected(what);
        None
    })
}

/// The `;` that ends a statement or a declaration. Gives whether what it ends was read whole.
pub fn terminator<'a>() -> impl Part<'a, bool> {
    step(Reader::terminate)
}

/// Also gives whether any declaration was lost within `part`.
pub fn with_damage<'a, O: 'a>(part: impl Part<'a, O>) -> impl Part<'a, (O, bool)> {
    let losses = || step(|reader| reader.losses);
    losses().then(part).then(losses()).map(|((before, output), after)| (output, before != after))
}

/// Every cycle in the grammar passes through here, which bounds the recursion and the height of the tree.
/// `rule` must never decline.
pub fn nested<'a, O: 'a>(rule: impl Part<'a, O>, refused: fn(Span) -> O) -> Rule<'a, O> {
    custom(move |input: &mut Input<'a, '_>| {
        let reader = input.state();
        if reader.depth > MAX_NESTING {
            return Ok(refused(with_reader(input, Reader::refuse_depth)));
        }
        reader.depth += 1;
        let outer = (std::mem::take(&mut reader.operations), std::mem::take(&mut reader.inner_height));
        let output = input.parse(&rule);
        let reader = input.state();
        reader.depth -= 1;
        (reader.operations, reader.inner_height) = (outer.0, outer.1.max(reader.operations + reader.inner_height));
        output
    })
    .boxed()
}
