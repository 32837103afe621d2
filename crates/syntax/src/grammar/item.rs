//! What stands at the top of a file or of a namespace.

use super::prelude::*;
use super::types::Types;
use super::{body, configuration, expression, statement, types, unit, variables};

/// The whole grammar. Never declines.
pub fn items<'a>() -> Rule<'a, Vec<Item>> {
    let expressions = expression::expressions();
    let types = types::types(&expressions);
    let section = variables::section(&types);
    let body = body::body(statement::statements(&expressions));
    recursive(|inner| {
        let at_globals = attempt(|reader| (reader.peek() == Kind::VarGlobal).then(|| reader.unpaired = false));
        let globals = at_globals.ignore_then(with_damage(section.clone())).build(|(section, damaged), _, reader| {
            reader.file_damaged |= damaged;
            vec![Item::Globals(section)]
        });
        let item = choice((
            unit::unit(&types, &section, &body).map(|unit| unit.into_iter().map(Item::Unit).collect()),
            type_declarations(&types),
            globals,
            unit::using().map(|paths| paths.into_iter().map(Item::Using).collect()),
            namespace(inner.boxed()),
            configuration::configuration(&expressions, &types, &section),
            configuration::settings(&types).map(|settings| settings.into_iter().map(Item::InstanceSetting).collect()),
            step(Reader::skip_to_item).map(|()| Vec::new()),
        ));
        let at_end =
            |reader: &Reader| reader.peek() == Kind::End || reader.peek() == Kind::EndNamespace && reader.depth > 1;
        let items = when(move |reader| !at_end(reader)).ignore_then(item.boxed()).many();
        nested(items.map(|groups: Vec<Vec<Item>>| groups.into_iter().flatten().collect()), |_| Vec::new())
    })
    .boxed()
}

fn namespace<'a>(items: Rule<'a, Vec<Item>>) -> Rule<'a, Vec<Item>> {
    let name =
        step(Reader::skip_access_specifier).ignore_then(path("a name")).then_ignore(step(|reader| reader.lost = false));
    group((token(Kind::Namespace), name, items))
        .then_step(|(opener, name, items), reader| {
            reader.unpaired = false;
            reader.close(opener, Kind::EndNamespace);
            reader.file_damaged |= name.is_none();
            (name, items)
        })
        .node(|(name, items), span| match name {
            Some(name) => vec![Item::Namespace(Namespace { name, items, span })],
            None => items,
        })
        .boxed()
}

/// `TYPE ... END_TYPE`.
fn type_declarations<'a>(types: &Types<'a>) -> Rule<'a, Vec<Item>> {
    let colon = step(|reader| {
        if reader.word_among(0, &["EXTENDS"]).is_some() {
            reader.remark(reader.unsupported("`EXTENDS` is").help("make the other structure a field of this one"));
            reader.skip_until(|reader| reader.peek() == Kind::Colon || reader.at_structure());
            reader.file_damaged = true;
        }
        reader.expect(Kind::Colon);
        // A structure can be read all the same.
        reader.lost &= reader.peek() != Kind::Struct;
    });
    let declaration = attempt(|reader| reader.find_declaration(Kind::EndType).then_some(()))
        .ignore_then(group((name("a type's name").then_ignore(colon), types.ty.clone(), types.initial.clone())))
        .then_step(|(name, mut ty, initial), reader| {
            let (is_whole, has_loss) = reader.end_declaration();
            // The values of a broken enumeration are names that are lost too.
            reader.file_damaged |= has_loss || !is_whole;
            if !is_whole {
                ty.kind = TypeKind::Error;
            }
            (name, ty, initial.filter(|_| is_whole))
        })
        .build(|(name, ty, initial), tokens, reader| {
            let with_keyword =
                tokens.start - usize::from(reader.token(tokens.start - 1).kind == Kind::Type)..tokens.end;
            let comment = reader.comment_beside(tokens.clone()).or_else(|| reader.comment_beside(with_keyword));
            Some(Item::Type(TypeDeclaration { name: name?, ty, initial, comment, span: reader.span(tokens) }))
        });
    token(Kind::Type)
        .then_ignore(step(|reader| {
            reader.unpaired = false;
            reader.skip_access_specifier();
        }))
        .then(declaration.many())
        .then_step(|(opener, declarations), reader| {
            reader.skip_semicolons();
            reader.close(opener, Kind::EndType);
            declarations.into_iter().flatten().collect()
        })
        .boxed()
}

impl Reader<'_> {
    /// Reports whatever starts no item, and skips to the next that does.
    fn skip_to_item(&mut self) {
        let follows_unclosed = self.last_unclosed == Some(self.at);
        self.unpaired = self.file_damaged;
        match self.peek() {
            Kind::Semicolon => return self.skip_semicolons(),
            Kind::VarAccess => return self.skip_access_paths(),
            _ if self.skip_object_orientation().is_some() => return self.file_damaged = true,
            _ if follows_unclosed => {}
            kind if kind.opens_section() => {
                let complaint =
                    Diagnostic::new(codes::MISPLACED, self.here(), "only `VAR_GLOBAL` can stand outside a unit");
                self.remark(complaint.help("write `VAR_GLOBAL`, or put `PROGRAM` and a name before this"));
            }
            kind if kind.is_structural() || kind.ends_statement() => return self.nothing_to_end(),
            Kind::Action => {
                let complaint = Diagnostic::new(codes::MISPLACED, self.here(), "this action belongs to no unit");
                self.remark(complaint.help("an action follows the end of its program or block, in the same file"));
            }
            _ => self.expected_item(),
        }
        self.bump();
        self.skip_until(|reader| reader.at_item() || matches!(reader.peek(), Kind::VarGlobal | Kind::VarConfig));
        (self.lost, self.file_damaged) = (false, true);
    }

    fn expected_item(&mut self) {
        let is_statement = self.ahead(1) == Kind::Assign || self.at_landmark();
        let help = is_statement.then_some("statements stand between `PROGRAM name` and `END_PROGRAM`");
        self.expected_start("`PROGRAM`, `FUNCTION_BLOCK`, `FUNCTION`, `TYPE`, `VAR_GLOBAL` or `CONFIGURATION`", help);
    }
}
