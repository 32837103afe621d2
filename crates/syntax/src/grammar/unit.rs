//! Functions, function blocks, programs and their actions.

use super::prelude::*;
use super::types::Types;

/// `USING A, B.C;`.
pub fn using<'a>() -> Rule<'a, Vec<Path>> {
    keyword(Kind::Using)
        .ignore_then(path("a namespace").list())
        .then_ignore(terminator())
        .map(|paths| paths.into_iter().flatten().collect())
        .boxed()
}

pub fn action<'a>(body: &Rule<'a, Body>) -> Rule<'a, Action> {
    let head = keyword(Kind::Action).then(step(|reader| {
        let name = reader.bump_name();
        reader.eat(Kind::Colon);
        reader.unpaired = false;
        let qualified = reader.unit.as_ref().map(|unit| Name::new(&format!("{unit}.{name}"), name.span));
        (name, std::mem::replace(&mut reader.unit, qualified))
    }));
    head.then(body.clone())
        .then_step(|((opener, (name, unit)), body), reader| {
            reader.close(opener, Kind::EndAction);
            reader.unit = unit;
            (name, body)
        })
        .node(|(name, body), span| Action { name, body, span })
        .boxed()
}

struct Heading {
    opener: usize,
    kind: UnitKind,
    name: Option<Name>,
    is_test: bool,
}

/// Whatever may stand between a unit's heading and its end.
enum Member {
    Usings(Vec<Path>),
    Section(Section),
    Action(Action),
    Body(Body),
    Skipped,
}

/// Gives nothing for a unit with no name.
pub fn unit<'a>(types: &Types<'a>, section: &Rule<'a, Section>, body: &Rule<'a, Body>) -> Rule<'a, Option<Unit>> {
    let result = token(Kind::Colon).ignore_then(types.ty.clone()).or_not();
    let heading = attempt(Reader::heading).then(result).then_step(|(heading, result), reader| {
        let result = reader.end_heading(&heading, result);
        (heading, result)
    });
    let heading = heading.build(|(heading, result), tokens, reader| (heading, result, reader.comment_beside(tokens)));
    let action = action(body);
    let member = when(|reader| !reader.at_unit_end()).ignore_then(choice((
        section.clone().map(Member::Section),
        using().map(Member::Usings),
        action.clone().map(Member::Action),
        attempt(Reader::skip_misplaced_member).map(|()| Member::Skipped),
        body.clone().map(Member::Body),
    )));
    let members = member.node(|member, span| (member, span)).boxed().many();
    let whole = heading.then(members).then_step(|(heading, members), reader| {
        let closer = match heading.0.kind {
            UnitKind::Function => Kind::EndFunction,
            UnitKind::Block => Kind::EndFunctionBlock,
            UnitKind::Program => Kind::EndProgram,
        };
        reader.close(heading.0.opener, closer);
        (heading, members)
    });
    with_damage(whole.node(|parts, span| (parts, span)).then(action.many()))
        .build(|(((((heading, result, comment), members), span), actions), damaged), _, reader| {
            let Heading { kind, name, is_test, .. } = heading;
            reader.file_damaged |= name.is_none();
            let (usings, sections, body) = (Vec::new(), Vec::new(), Body::Statements(Vec::new()));
            let mut unit = Unit {
                kind,
                name: name?,
                result,
                usings,
                sections,
                body,
                actions: Vec::new(),
                is_test,
                damaged,
                comment,
                span,
            };
            assemble(&mut unit, members, reader);
            unit.actions.extend(actions);
            Some(unit)
        })
        .boxed()
}

/// Members are read in any order, so that one out of place costs one error and loses nothing.
fn assemble(unit: &mut Unit, members: Vec<(Member, Span)>, reader: &mut Reader) {
    let mut has_body = false;
    let mut misplaced = |span: Span, title: &str, help: &str| {
        let first_line = reader.text[span.start as usize..span.end as usize].lines().next().unwrap_or_default();
        let span = Span { end: span.start + first_line.len() as u32, ..span };
        if !unit.damaged && !reader.unpaired {
            reader.remark(Diagnostic::new(codes::MISPLACED, span, title).help(help));
        }
    };
    for (member, span) in members {
        match member {
            Member::Usings(paths) => unit.usings.extend(paths),
            Member::Section(section) => {
                if has_body {
                    misplaced(span, "declarations must come before the first statement", "move this section up");
                }
                unit.sections.push(section);
            }
            Member::Action(action) => unit.actions.push(action),
            Member::Body(Body::Statements(statements)) if statements.is_empty() => {}
            Member::Body(body) => match (&mut unit.body, body, std::mem::replace(&mut has_body, true)) {
                (first, body, false) => *first = body,
                (Body::Statements(first), Body::Statements(more), _) => first.extend(more),
                (first, ..) => {
                    misplaced(
                        span,
                        "a body is either one diagram or statements",
                        "move everything between `FBD` and `END_FBD`",
                    );
                    *first = Body::Error;
                }
            },
            Member::Skipped => {}
        }
    }
}

impl Reader<'_> {
    fn heading(&mut self) -> Option<Heading> {
        let is_marked = self.peek() == Kind::Test;
        let kind = match self.ahead(is_marked.into()) {
            Kind::Function => UnitKind::Function,
            Kind::FunctionBlock => UnitKind::Block,
            Kind::Program => UnitKind::Program,
            _ => return None,
        };
        let mut mark = self.eat(Kind::Test).then(|| self.at - 1);
        let opener = self.bump();
        mark = self.eat(Kind::Test).then(|| self.at - 1).or(mark);
        (self.lost, self.unpaired) = (false, false);
        self.skip_access_specifier();
        if self.ahead(1).is_name()
            && !self.starts_line(1)
            && let Some(word) = self.word_among(0, &["ABSTRACT", "FINAL"])
        {
            self.remark(self.unsupported(&format!("`{word}` is")));
            self.bump();
        }
        let name = self.expect_name("a name");
        if self.peek() == Kind::Test && self.ahead(1) != Kind::Program {
            mark = Some(self.bump());
        }
        if let Some(mark) = mark.filter(|_| kind != UnitKind::Program) {
            self.remark(Diagnostic::new(codes::MISPLACED, self.span_of(mark), "`{test}` marks only a program"));
        }
        self.unit.clone_from(&name);
        Some(Heading { opener, kind, name, is_test: mark.is_some() && kind == UnitKind::Program })
    }

    /// Takes the rest of a heading, and gives the result type if it is to be kept.
    fn end_heading(&mut self, heading: &Heading, mut result: Option<Type>) -> Option<Type> {
        if let Some(wrong) = result.take_if(|_| heading.kind != UnitKind::Function) {
            let complaint = Diagnostic::new(codes::MISPLACED, wrong.span, "only a function has a result type");
            self.remark(complaint.help("declare the result under `VAR_OUTPUT`"));
        }
        if self.ahead(1).is_name()
            && let Some(word) = self.word_among(0, &["EXTENDS", "IMPLEMENTS"])
        {
            self.fail(
                self.unsupported(&format!("`{word}` is"))
                    .help("takt has no inheritance; hold an instance of the other block"),
            );
        } else if self.peek() == Kind::Open {
            self.expected_with(
                "`VAR_INPUT`",
                Some("inputs are declared between `VAR_INPUT` and `END_VAR`, not in parentheses"),
            );
        } else if !self.starts_line(0)
            && self.peek() == Kind::Name
            && (self.starts_line(1) || self.ahead(1).opens_section())
        {
            self.expected(if heading.kind == UnitKind::Function && result.is_none() {
                "`:`"
            } else {
                "`VAR` or a statement"
            });
        }
        if self.lost {
            self.skip_until(|reader| reader.starts_line(0) || reader.at_structure());
            self.lost = false;
            self.losses += 1;
            let span = self.span(self.at..self.at);
            return (heading.kind == UnitKind::Function).then_some(Type { kind: TypeKind::Error, span });
        }
        self.eat(Kind::Semicolon);
        result
    }

    /// Reports and skips what would end a body at once, but is neither a member nor the unit's end.
    fn skip_misplaced_member(&mut self) -> Option<()> {
        match self.peek() {
            Kind::VarAccess => self.skip_access_paths(),
            Kind::VarConfig => {
                self.remark(Diagnostic::new(codes::MISPLACED, self.here(), "`VAR_CONFIG` belongs in a configuration"));
                self.bump();
                self.skip_until(Self::at_structure);
                self.eat(Kind::EndVar);
            }
            kind if kind.is_structural() => self.nothing_to_end(),
            _ => self.skip_object_orientation()?,
        }
        Some(())
    }
}
