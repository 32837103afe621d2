//! `VAR` sections and the declarations in them.

use super::prelude::*;
use super::types::Types;

/// Any `AT` and the location after it.
pub fn location<'a>() -> impl Part<'a, Option<Location>> {
    step(|reader| {
        if !reader.eat(Kind::At) {
            return None;
        }
        if reader.peek() != Kind::Location {
            reader.expected("a location such as `%IX0.0`");
            return None;
        }
        reader.location()
    })
}

/// Declarations up to `closer`, which is left for the caller.
pub fn declarations<'a>(types: &Types<'a>, closer: Kind) -> Rule<'a, Vec<Variables>> {
    let is_field = closer == Kind::EndStruct;
    // A field is only ever named after a dot, where any word will do.
    let field_name = attempt(move |reader| (is_field && reader.at_declaration(0)).then(|| Some(reader.bump_name())));
    let unnamed = when(|reader| reader.peek() == Kind::At && reader.ahead(1) == Kind::Location).map(|()| Vec::new());
    let names = unnamed.or(field_name.or(name("a name to declare")).list());
    let edge = token_as(|kind| match kind {
        Kind::REdge => Some(Edge::Rising),
        Kind::FEdge => Some(Edge::Falling),
        _ => None,
    });
    let head = group((names, location().then_ignore(expect(Kind::Colon)), types.ty.clone(), edge.or_not())).boxed();
    let declaration = group((head, step(|reader| reader.lost), types.initial.clone()))
        .then_step(|(head, is_type_lost, initial), reader| {
            let (is_whole, has_loss) = reader.end_declaration();
            let is_type_whole = !is_type_lost && (is_whole || initial.is_some());
            reader.losses += u32::from(has_loss || !is_type_whole);
            (head, is_type_whole, initial.filter(|_| is_whole))
        })
        .build(move |((names, mut location, mut ty, edge), is_type_whole, initial), tokens, reader| {
            let names: Vec<Name> = names.into_iter().flatten().collect();
            if !is_type_whole {
                ty.kind = TypeKind::Error;
            }
            if let Some(wrong) = location.take_if(|_| is_field || names.len() > 1) {
                reader.remark(match is_field {
                    true => {
                        Diagnostic::new(codes::NOT_SUPPORTED, wrong.span, "a field with a location is not supported")
                    }
                    false => {
                        Diagnostic::new(codes::MISPLACED, wrong.span, "one location cannot be given to several names")
                    }
                });
            }
            let (comment, span) = (reader.comment_beside(tokens.clone()), reader.span(tokens));
            let is_declared = !names.is_empty() || location.is_some();
            is_declared.then_some(Variables { names, location, ty, edge, initial, comment, span })
        });
    attempt(move |reader| reader.find_declaration(closer).then_some(()))
        .ignore_then(declaration)
        .many()
        .then_ignore(step(Reader::skip_semicolons))
        .map(|all| all.into_iter().flatten().collect())
        .boxed()
}

pub fn section<'a>(types: &Types<'a>) -> Rule<'a, Section> {
    attempt(Reader::open_section)
        .then(declarations(types, Kind::EndVar))
        .then_step(|((opener, section), variables), reader| {
            reader.close(opener, Kind::EndVar);
            Section { variables, ..section }
        })
        .node(|section, span| Section { span, ..section })
        .boxed()
}

impl Reader<'_> {
    pub fn skip_semicolons(&mut self) {
        while self.eat(Kind::Semicolon) {}
    }

    /// Takes the `;` after a declaration, which a structure does not need. Gives whether the declaration was read
    /// whole, and whether another may have been skipped with its remains.
    pub fn end_declaration(&mut self) -> (bool, bool) {
        let ends_unclosed_structure = self.last_unclosed == Some(self.at) && self.previous() == Kind::Semicolon;
        if !self.lost && (self.previous() == Kind::EndStruct || ends_unclosed_structure) {
            self.eat(Kind::Semicolon);
            return (true, false);
        }
        let (from, unpaired) = (self.at, self.unpaired);
        let is_whole = self.terminate();
        self.unpaired = unpaired;
        (is_whole, self.tokens[from..self.at].iter().any(|token| matches!(token.kind, Kind::Colon | Kind::Invalid)))
    }

    /// Whether a declaration, sound or not, comes next. It may take empty ones, and must be followed by `skip_semicolons`.
    pub fn find_declaration(&mut self, closer: Kind) -> bool {
        self.skip_semicolons();
        if closer == Kind::EndType && self.peek() == Kind::EndStruct {
            self.unpaired = self.file_damaged;
            self.nothing_to_end();
            self.skip_semicolons();
        }
        if self.at_declaration(0) && !self.peek().is_structural() || self.peek().is_name() && self.ahead(1) == Kind::End
        {
            return true;
        }
        // Anything else is a broken declaration if the closing word is still to come, and otherwise what follows.
        if self.at_structure() || self.find(|reader| reader.peek() == closer, Self::at_structure).is_none() {
            return false;
        }
        if self.at_landmark() {
            self.expected("a declaration");
            self.bump();
        }
        true
    }

    /// Takes a section's keyword and qualifiers, and gives the keyword's index and the section with nothing in it.
    fn open_section(&mut self) -> Option<(usize, Section)> {
        let opener = self.at;
        let kind = match self.peek() {
            Kind::Var => SectionKind::Local,
            Kind::VarInput => SectionKind::Input,
            Kind::VarOutput => SectionKind::Output,
            Kind::VarInOut => SectionKind::InOut,
            Kind::VarTemp => SectionKind::Temporary,
            Kind::VarExternal => SectionKind::External,
            Kind::VarGlobal => SectionKind::Global,
            _ => self.open_unknown_section()?,
        };
        self.at += usize::from(!self.at_declaration(0) || self.peek().opens_section());
        let (variables, retention, span) = (Vec::new(), Retention::Unspecified, self.here());
        let mut section = Section { kind, constant: false, retention, variables, span };
        while !self.at_declaration(0) || self.ahead(1) == Kind::At && self.peek() != Kind::Name {
            let retention = match self.peek() {
                Kind::Constant => {
                    section.constant = true;
                    section.retention
                }
                Kind::Retain | Kind::Persistent => Retention::Retain,
                Kind::NonRetain => Retention::NonRetain,
                _ if self.skip_access_specifier() => continue,
                _ => break,
            };
            if section.retention != Retention::Unspecified && section.retention != retention {
                self.remark(Diagnostic::new(
                    codes::UNEXPECTED,
                    self.here(),
                    "a section cannot be both `RETAIN` and `NON_RETAIN`",
                ));
            }
            section.retention = retention;
            self.bump();
        }
        Some((opener, section))
    }

    /// Declarations that end with `END_VAR` are a section, even if its first word is wrong or missing.
    fn open_unknown_section(&mut self) -> Option<SectionKind> {
        let has_declaration = self.peek().is_name() && (0..3).any(|distance| self.at_declaration(distance));
        if !has_declaration || self.at_landmark() {
            return None;
        }
        self.find(|reader| reader.peek() == Kind::EndVar, Self::at_landmark)?;
        match self.word_among(0, &["VAR_STAT", "VAR_INST"]) {
            Some(word) => {
                self.remark(self.unsupported(&format!("`{word}` is")).help("use `VAR` in a block, or a global"))
            }
            None => self.expected_start("`VAR`, `VAR_INPUT`, `VAR_OUTPUT` or the like", None),
        }
        self.lost = false;
        self.losses += 1;
        Some(SectionKind::Local)
    }

    /// `PUBLIC` and its like, which limit nothing here and so change no correct program.
    pub fn skip_access_specifier(&mut self) -> bool {
        let is_specifier = self.peek() == Kind::Name
            && self.ahead(1).is_name()
            && self.ahead(1) != Kind::At
            && (self.previous().opens_section() || !self.starts_line(1))
            && self.word_among(0, &["PUBLIC", "PRIVATE", "PROTECTED", "INTERNAL"]).is_some();
        self.at += usize::from(is_specifier);
        is_specifier
    }
}
