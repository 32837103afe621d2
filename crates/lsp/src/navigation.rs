//! Hover, go to definition and the outline.

use lsp_types::{DocumentSymbol, Hover, HoverContents, Location, MarkupContent, MarkupKind, SymbolKind};
use takt_check::tree::{Meaning, Mention, Type, TypeId};
use takt_library::routine;
use takt_project::Lines;
use takt_syntax::ast::UnitKind;

use crate::describe::{self, page};
use crate::outline::{Kind, Symbol};
use crate::snapshot::Snapshot;
use crate::text;

pub fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}

impl Snapshot {
    pub fn definition(&self, file: u32, offset: u32) -> Option<Location> {
        let declared = || self.declaration_for(file, offset).map(|symbol| symbol.name.span);
        let mentioned = self.project().index.at(file, offset).first().map(|mention| mention.definition);
        Some(self.location(mentioned.unwrap_or_else(declared)?))
    }

    /// For a name that the checker has not seen.
    fn declaration_for(&self, file: u32, offset: u32) -> Option<&Symbol> {
        self.symbol_at(file, offset).or_else(|| self.likely_symbol(file, offset))
    }

    pub fn hover(&self, file: u32, offset: u32) -> Option<Hover> {
        let (span, text) = match self.project().index.at(file, offset) {
            [] => (None, self.describe(self.declaration_for(file, offset)?, &[])),
            mentions => (Some(mentions[0].span), self.describe_mentions(mentions)),
        };
        Some(Hover {
            contents: HoverContents::Markup(markdown(text)),
            range: span.map(|span| text::range(&self.lines(file), span)),
        })
    }

    fn type_of(&self, mention: &Mention) -> Option<TypeId> {
        match mention.meaning {
            Meaning::Value(ty) | Meaning::Type(ty) | Meaning::Function(ty) => Some(ty),
            Meaning::Member(owner, position) => {
                Some(self.project().record_of(owner)?.members.get(position as usize)?.ty)
            }
            Meaning::Action | Meaning::Label => None,
        }
    }

    /// The type within any arrays, pointers and in-outs.
    fn innermost(&self, ty: TypeId) -> TypeId {
        match self.project()[ty] {
            Type::Array { element: inner, .. }
            | Type::OpenArray { element: inner, .. }
            | Type::Pointer { target: inner, .. } => self.innermost(inner),
            _ => ty,
        }
    }

    fn names_of(&self, types: impl Iterator<Item = TypeId>) -> String {
        let mut types: Vec<_> = types.filter(|ty| ![TypeId::ERROR, TypeId::NOTHING].contains(ty)).collect();
        types.sort();
        types.dedup();
        types.iter().map(|&ty| self.project().type_name(ty)).collect::<Vec<_>>().join(" or ")
    }

    /// One name, which has a mention for each AUTO type of its unit.
    fn describe_mentions(&self, mentions: &[Mention]) -> String {
        let (first, types) = (&mentions[0], mentions.iter().filter_map(|mention| self.type_of(mention)));
        let (name, resolved) = (self.text(first.span), self.names_of(types.clone()));
        let symbol = first.definition.and_then(|definition| self.symbol(definition));
        let is_auto = symbol
            .and_then(|symbol| symbol.ty)
            .is_some_and(|ty| self.text(ty).rsplit(' ').next().is_some_and(|word| word.eq_ignore_ascii_case("AUTO")));
        let auto =
            self.names_of(types.clone().map(|ty| self.innermost(ty)).filter_map(
                |ty| match self.project().record_of(ty) {
                    Some(record) => record.auto,
                    None => is_auto.then_some(ty),
                },
            ));
        let block = types.clone().find_map(|ty| self.library_block(self.innermost(ty)));
        let more = [
            if auto.is_empty() { auto } else { format!("AUTO is `{auto}` here.") },
            block.map_or(String::new(), describe::block),
        ];
        match (symbol, first.meaning, block) {
            (_, Meaning::Member(owner, position), _)
                if let Some(pin) = self.library_block(owner).and_then(|block| block.pins().nth(position as usize)) =>
            {
                describe::pin(&pin, if resolved.is_empty() { pin.ty.name() } else { &resolved })
            }
            (Some(symbol), ..) if symbol.name.is(name) => self.describe(symbol, &more),
            (_, Meaning::Type(_), Some(block)) => {
                page(&format!("FUNCTION_BLOCK {}", takt_check::block_name(block)), &more)
            }
            (_, Meaning::Function(_), _) => standard_function(name, &resolved),
            _ => page(&if resolved.is_empty() { name.into() } else { format!("{name} : {resolved}") }, &[]),
        }
    }

    pub fn outline(&self, file: u32) -> Vec<DocumentSymbol> {
        let lines = self.lines(file);
        self.outlines[file as usize].iter().map(|symbol| self.document_symbol(symbol, &lines)).collect()
    }

    fn document_symbol(&self, symbol: &Symbol, lines: &Lines) -> DocumentSymbol {
        #[expect(deprecated, reason = "the structure has the field, and no other way to be made")]
        DocumentSymbol {
            name: symbol.name.to_string(),
            detail: symbol.ty.map(|ty| self.excerpt(ty)),
            kind: match symbol.kind {
                Kind::Namespace | Kind::Network => SymbolKind::NAMESPACE,
                Kind::Unit(UnitKind::Function) => SymbolKind::FUNCTION,
                Kind::Unit(UnitKind::Block) => SymbolKind::CLASS,
                Kind::Unit(UnitKind::Program) => SymbolKind::MODULE,
                Kind::Structure => SymbolKind::STRUCT,
                Kind::Enumeration => SymbolKind::ENUM,
                Kind::Type => SymbolKind::TYPE_PARAMETER,
                Kind::Enumerator => SymbolKind::ENUM_MEMBER,
                Kind::Field => SymbolKind::FIELD,
                Kind::Variable { constant: true, .. } => SymbolKind::CONSTANT,
                Kind::Variable { .. } => SymbolKind::VARIABLE,
                Kind::Placement | Kind::Instance => SymbolKind::OBJECT,
                Kind::Action => SymbolKind::METHOD,
                Kind::Configuration => SymbolKind::PACKAGE,
                Kind::Task => SymbolKind::EVENT,
            },
            tags: None,
            deprecated: None,
            range: text::range(lines, symbol.span),
            selection_range: text::range(lines, symbol.name.span),
            children: Some(symbol.children.iter().map(|child| self.document_symbol(child, lines)).collect()),
        }
    }
}

fn standard_function(name: &str, result: &str) -> String {
    let listed = takt_check::standard_functions().iter().find(|it| it.name.eq_ignore_ascii_case(name));
    let (call, documentation) = match (listed, routine::FUNCTIONS.iter().find(|it| it.name.eq_ignore_ascii_case(name)))
    {
        (Some(function), _) => (describe::standard_call(function), function.documentation),
        (_, Some(function)) => {
            let inputs: Vec<_> = function.inputs.iter().map(|input| input.0).collect();
            (format!("{}({})", function.name, inputs.join(", ")), function.documentation)
        }
        _ => (format!("{}(IN)", name.to_uppercase()), "A conversion between types."),
    };
    page(&if result.is_empty() { call } else { format!("{call} : {result}") }, &[documentation.into()])
}
