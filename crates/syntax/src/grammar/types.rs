//! Types and initial values.

use super::expression::{Expressions, error};
use super::prelude::*;
use super::variables::declarations;

#[derive(Clone)]
pub struct Types<'a> {
    /// Never declines.
    pub ty: Rule<'a, Type>,
    /// Any `:=` and the value after it.
    pub initial: Rule<'a, Option<Initial>>,
}

pub fn types<'a>(expressions: &Expressions<'a>) -> Types<'a> {
    let initial = initial(expressions);
    let ty = recursive(|inner| {
        let inner = Types { ty: inner.boxed(), initial: initial.clone() };
        let kind = choice((
            attempt(Reader::skip_unsupported_type),
            string(expressions),
            array(expressions, &inner.ty),
            pointer(&inner.ty),
            structure(&inner),
            enumeration(expressions),
            named(expressions),
        ));
        nested(kind.node(|kind, span| Type { kind, span }), |span| Type { kind: TypeKind::Error, span })
    });
    Types { ty: ty.boxed(), initial }
}

fn string<'a>(expressions: &Expressions<'a>) -> Rule<'a, TypeKind> {
    let wide = token_as(|kind| matches!(kind, Kind::String | Kind::Wstring).then_some(kind == Kind::Wstring));
    let length = |open, close| token(open).ignore_then(expressions.any.clone()).then_ignore(expect(close));
    wide.then(length(Kind::Open, Kind::Close).or(length(Kind::OpenSquare, Kind::CloseSquare)).or_not())
        .map(|(wide, length)| TypeKind::String { wide, length: length.map(Box::new) })
        .boxed()
}

fn array<'a>(expressions: &Expressions<'a>, element: &Rule<'a, Type>) -> Rule<'a, TypeKind> {
    let element = expect(Kind::CloseSquare).then(expect(Kind::Of)).ignore_then(element.clone()).map(Box::new);
    let open = token(Kind::Star).list().then(element.clone());
    let open = open.map(|(stars, element)| TypeKind::OpenArray { dimensions: stars.len() as u32, element });
    let bounded = expressions.range().list().then(element).map(|(ranges, element)| TypeKind::Array { ranges, element });
    token(Kind::Array).then(expect(Kind::OpenSquare)).ignore_then(open.or(bounded)).boxed()
}

fn pointer<'a>(target: &Rule<'a, Type>) -> Rule<'a, TypeKind> {
    let target = target.clone().map(Box::new);
    let pointer = keyword(Kind::Pointer).then(expect(Kind::To)).ignore_then(target.clone()).map(TypeKind::Pointer);
    pointer.or(token(Kind::RefTo).ignore_then(target).map(TypeKind::Reference)).boxed()
}

fn structure<'a>(types: &Types<'a>) -> Rule<'a, TypeKind> {
    let overlap = step(|reader| {
        if reader.word_among(0, &["OVERLAP"]).is_some() && !reader.at_declaration(0) {
            reader.remark(reader.unsupported("structures with `OVERLAP` are"));
            reader.bump();
        }
    });
    token(Kind::Struct)
        .then_ignore(overlap)
        .then(with_damage(declarations(types, Kind::EndStruct)))
        .then_step(|(opener, (fields, damaged)), reader| {
            if !reader.eat(Kind::EndStruct) {
                reader.missing_end(opener, Kind::EndStruct);
            }
            TypeKind::Structure { fields, damaged }
        })
        .boxed()
}

fn enumeration<'a>(expressions: &Expressions<'a>) -> Rule<'a, TypeKind> {
    let opening = attempt(|reader| {
        let ends_first_value = matches!(reader.ahead(3), Kind::Assign | Kind::Comma | Kind::Close);
        let has_base = reader.ahead(1) == Kind::Open && reader.ahead(2).is_name() && ends_first_value;
        let is_elementary = || takt_base::Elementary::from_name(reader.text_of(reader.at)).is_some();
        let base = (has_base && is_elementary()).then(|| reader.bump_path());
        reader.eat(Kind::Open).then_some(base)
    });
    let value = token(Kind::Assign).ignore_then(expressions.any.clone()).or_not();
    let enumerator = name("a value's name").then(value).map(|(name, value)| Some(Enumerator { name: name?, value }));
    opening
        .then(enumerator.list())
        .then_step(|(base, values), reader| {
            reader.expect(Kind::Close);
            let has_base = base.is_none()
                && reader.peek() == Kind::Name
                && matches!(reader.ahead(1), Kind::Semicolon | Kind::Assign);
            let base = if has_base { Some(reader.bump_path()) } else { base };
            TypeKind::Enumeration { base, values: values.into_iter().flatten().collect() }
        })
        .boxed()
}

fn named<'a>(expressions: &Expressions<'a>) -> Rule<'a, TypeKind> {
    let opening = attempt(|reader| {
        if reader.peek() == Kind::Open && reader.at_pin(1) {
            reader.expected_with(
                "`;` or `:=`",
                Some("an instance's initial values follow `:=`, as in `delay : TON := (PT := T#1s);`"),
            );
        }
        reader.eat(Kind::Open).then_some(())
    });
    let range = opening.ignore_then(expressions.range()).then_ignore(expect(Kind::Close));
    step(|reader| reader.type_name("a type"))
        .then(range.or_not())
        .map(|parts| match parts {
            (Some(base), Some(range)) => TypeKind::Subrange { base, range: Box::new(range) },
            (Some(path), None) => TypeKind::Named(path),
            (None, _) => TypeKind::Error,
        })
        .boxed()
}

fn initial<'a>(expressions: &Expressions<'a>) -> Rule<'a, Option<Initial>> {
    let value = recursive(|inner| {
        let inner = inner.boxed();
        let array = token(Kind::OpenSquare)
            .ignore_then(element(&inner).list())
            .then_ignore(expect(Kind::CloseSquare))
            .node(|elements, span| Initial::Array { elements, span });
        let value = choice((array, fields(&inner), expressions.any.clone().map(Initial::Value)));
        nested(value, |span| Initial::Value(error(span)))
    });
    assign().ignore_then(bare_list(&value.boxed())).or_not().boxed()
}

/// `(field := value, ...)`.
fn fields<'a>(value: &Rule<'a, Initial>) -> Rule<'a, Initial> {
    let field = name("a member's name").then_ignore(expect(Kind::Assign)).then(bare_list(value));
    token_when(|reader| reader.peek() == Kind::Open && reader.at_pin(1))
        .ignore_then(field.map(|(name, value)| Some((name?, value))).list())
        .then_ignore(expect(Kind::Close))
        .node(|fields, span| Initial::Structure { fields: fields.into_iter().flatten().collect(), span })
        .boxed()
}

/// A value, or a count and the value to repeat.
fn element<'a>(value: &Rule<'a, Initial>) -> Rule<'a, Element> {
    let count = attempt(|reader| {
        (reader.peek() == Kind::Number && reader.ahead(1) == Kind::Open).then(|| {
            let mut count = 1;
            match crate::literal::decode(reader.text_of(reader.at), reader.here(), reader.report) {
                Some(Literal::Integer { value, .. }) => count = value as u64,
                Some(_) => reader.expected("a whole number of repetitions"),
                None => reader.lost = true,
            }
            reader.bump();
            count
        })
    });
    let repeated = when(|reader| reader.peek() != Kind::Close).ignore_then(value.clone()).or_not();
    let structure = when(|reader| reader.peek() == Kind::Open && reader.at_pin(1)).ignore_then(value.clone());
    let repeated = structure.map(Some).or(token(Kind::Open).ignore_then(repeated).then_ignore(expect(Kind::Close)));
    count
        .then(repeated)
        .or(value.clone().map(|value| (1, Some(value))))
        .node(|(count, value), span| Element { count, value, span })
        .boxed()
}

/// One value, or the elements of an array without their brackets, as CODESYS writes them.
fn bare_list<'a>(value: &Rule<'a, Initial>) -> Rule<'a, Initial> {
    let comma = token_when(|reader| reader.peek() == Kind::Comma && !reader.at_pin(1));
    element(value)
        .separated_by(comma)
        .collect()
        .node(|mut elements: Vec<Element>, span| {
            let only = match &mut elements[..] {
                [only] => only.value.take_if(|value| value.span() == only.span),
                _ => None,
            };
            only.unwrap_or(Initial::Array { elements, span })
        })
        .boxed()
}

impl Reader<'_> {
    /// A library's blocks may be named like keywords: `Mik.IF`, or just `AND`.
    pub fn type_name(&mut self, what: &str) -> Option<Path> {
        let kind = self.peek();
        let is_on_its_own =
            !self.starts_line(0) && matches!(self.ahead(1), Kind::Semicolon | Kind::Assign | Kind::Open);
        let is_next_declaration = self.starts_line(0) && self.at_declaration(0);
        if kind.is_name() && !is_next_declaration || kind.is_word() && !kind.is_structural() && is_on_its_own {
            return Some(self.bump_path());
        }
        self.expected(what);
        None
    }

    fn skip_unsupported_type(&mut self) -> Option<TypeKind> {
        if self.ahead(1) == Kind::To && self.word_among(0, &["REFERENCE"]).is_some() {
            self.fail(self.unsupported("`REFERENCE TO` is").help("use `REF_TO` or `POINTER TO`, with `^`"));
        } else if self.at_declaration(1) && self.word_among(0, &["UNION"]).is_some() {
            self.fail(self.unsupported("`UNION` is").help("to see a value as another type, read it through a pointer"));
            self.skip_until(|reader| reader.word_among(0, &["END_UNION"]).is_some() || reader.at_structure());
        } else {
            return None;
        }
        Some(TypeKind::Error)
    }
}
