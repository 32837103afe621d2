//! What can be typed at the cursor. The editor narrows the list down by the letters so far.

use lsp_types::{CompletionItem, CompletionItemKind as ItemKind, Documentation};
use takt_base::Elementary;
use takt_check::tree::{RecordKind, Role, TypeId};
use takt_library::{Block, Library, Pin, PinKind, routine};
use takt_syntax::ast::{SectionKind, UnitKind};

use crate::context::{Context, Step, is_word};
use crate::describe;
use crate::navigation::markdown;
use crate::outline::{Kind, Symbol};
use crate::snapshot::Snapshot;
use crate::view::{Target, View};

const STATEMENT_WORDS: &str = "IF THEN ELSIF ELSE END_IF CASE OF END_CASE FOR TO BY DO END_FOR WHILE END_WHILE REPEAT \
    UNTIL END_REPEAT EXIT CONTINUE RETURN TRUE FALSE FBD END_FBD NETWORK GOTO GCALL TSTART TSTOP WHEN PROGRAM END_PROGRAM \
    FUNCTION END_FUNCTION FUNCTION_BLOCK END_FUNCTION_BLOCK ACTION END_ACTION TYPE USING NAMESPACE END_NAMESPACE \
    CONFIGURATION END_CONFIGURATION";
const SECTION_WORDS: &str = "VAR VAR_INPUT VAR_OUTPUT VAR_IN_OUT VAR_TEMP VAR_GLOBAL VAR_EXTERNAL";
const DECLARATION_WORDS: &str = "END_VAR CONSTANT RETAIN END_STRUCT END_TYPE";
const TYPE_WORDS: &str = "STRING WSTRING ARRAY POINTER REF_TO STRUCT TIMER AUTO";

fn item(label: impl ToString, kind: ItemKind, detail: impl Into<String>, documentation: &str) -> CompletionItem {
    CompletionItem {
        label: label.to_string(),
        kind: Some(kind),
        detail: Some(detail.into()).filter(|detail| !detail.is_empty()),
        documentation: (!documentation.is_empty())
            .then(|| Documentation::MarkupContent(markdown(documentation.into()))),
        ..CompletionItem::default()
    }
}

fn keywords(words: &'static str) -> impl Iterator<Item = CompletionItem> {
    words.split_whitespace().map(|word| item(word, ItemKind::KEYWORD, "", ""))
}

fn block_item(label: &str, block: &Block) -> CompletionItem {
    item(label, ItemKind::CLASS, takt_check::block_name(block), block.summary())
}

/// Each pin, and whether it is an output.
fn block_pins(block: &Block) -> Vec<(CompletionItem, bool)> {
    let describe = |pin: Pin| {
        let ty = pin.ty.name();
        (item(pin.name, ItemKind::FIELD, ty, &describe::pin(&pin, ty)), pin.kind == PinKind::Output)
    };
    block.pins().map(describe).collect()
}

fn standard_functions() -> impl Iterator<Item = CompletionItem> {
    let listed = takt_check::standard_functions().iter();
    let listed = listed.map(|it| item(it.name, ItemKind::FUNCTION, describe::standard_call(it), it.documentation));
    let util =
        routine::FUNCTIONS.iter().map(|it| item(it.name, ItemKind::FUNCTION, it.result.name(), it.documentation));
    let targets = Elementary::ALL.iter().map(|ty| ty.name()).chain(["STRING", "WSTRING"]);
    listed.chain(util).chain(targets.map(|ty| item(format!("TO_{ty}"), ItemKind::FUNCTION, ty, "")))
}

/// The conversions from one type, once the word being typed has named that.
fn conversions(word: &str) -> Vec<CompletionItem> {
    let from = word.to_ascii_uppercase().split('_').next().and_then(Elementary::from_name);
    let targets = Elementary::ALL.iter().map(|ty| ty.name()).chain(["STRING"]);
    let pairs = from.into_iter().flat_map(|from| targets.clone().map(move |to| (from.name(), to)));
    pairs.map(|(from, to)| item(format!("{from}_TO_{to}"), ItemKind::FUNCTION, to, "")).collect()
}

impl Snapshot {
    pub fn complete(&self, file: u32, offset: u32) -> Vec<CompletionItem> {
        let before = &self.sources[file as usize].text[..offset as usize];
        let view = self.view(file, offset);
        let mut items = match Context::at_end_of(before) {
            Context::Nothing => Vec::new(),
            Context::Member(path) => view.resolve(&path, false).map(|target| view.members(&target)).unwrap_or_default(),
            Context::Argument { callee, is_placed, given } => {
                let pins = view
                    .pins(&callee, is_placed)
                    .into_iter()
                    .filter(|(pin, _)| !given.iter().any(|it| it.is(&pin.label)));
                let wired = pins.map(|(pin, is_output)| {
                    let sign = if is_output { "=>" } else { ":=" };
                    CompletionItem { insert_text: Some(format!("{} {sign} ", pin.label)), ..pin }
                });
                // After one pin by name, only another can follow.
                wired.chain(if given.is_empty() && !is_placed { view.values(before) } else { Vec::new() }).collect()
            }
            Context::Type { is_placed } => view.types(is_placed),
            Context::Namespace => view.namespaces(),
            Context::Label => view.items(|kind| kind == Kind::Network).collect(),
            Context::Declaration => keywords(DECLARATION_WORDS).chain(keywords(SECTION_WORDS)).collect(),
            Context::Value => view
                .values(before)
                .into_iter()
                .chain(keywords(STATEMENT_WORDS))
                .chain(keywords(SECTION_WORDS))
                .collect(),
        };
        for (number, item) in items.iter_mut().enumerate() {
            item.sort_text = Some(format!("{number:06}"));
        }
        items
    }
}

impl View<'_> {
    fn item(&self, symbol: &Symbol) -> CompletionItem {
        let kind = match symbol.kind {
            Kind::Namespace | Kind::Unit(UnitKind::Program) => ItemKind::MODULE,
            Kind::Unit(UnitKind::Function) => ItemKind::FUNCTION,
            Kind::Unit(UnitKind::Block) => ItemKind::CLASS,
            Kind::Structure | Kind::Type => ItemKind::STRUCT,
            Kind::Enumeration => ItemKind::ENUM,
            Kind::Enumerator => ItemKind::ENUM_MEMBER,
            Kind::Variable { constant: true, .. } => ItemKind::CONSTANT,
            Kind::Field => ItemKind::FIELD,
            Kind::Action => ItemKind::METHOD,
            Kind::Network => ItemKind::REFERENCE,
            _ => ItemKind::VARIABLE,
        };
        let ty = symbol.ty.map_or(String::new(), |ty| self.snapshot.excerpt(ty));
        item(&symbol.name, kind, ty, &self.snapshot.comment(symbol))
    }

    fn items(&self, wanted: impl Fn(Kind) -> bool) -> impl Iterator<Item = CompletionItem> {
        let mut seen = std::collections::HashSet::new();
        self.symbols.iter().filter(move |it| wanted(it.kind) && seen.insert(&it.name)).map(|symbol| self.item(symbol))
    }

    fn namespaces(&self) -> Vec<CompletionItem> {
        let libraries = Library::ALL.into_iter().filter(|library| !library.is_always_open());
        let libraries = libraries.map(|library| item(library.name(), ItemKind::MODULE, "library", ""));
        self.items(|kind| kind == Kind::Namespace).chain(libraries).collect()
    }

    fn values(&self, before: &str) -> Vec<CompletionItem> {
        let is_value = |kind| {
            !matches!(
                kind,
                Kind::Network
                    | Kind::Task
                    | Kind::Configuration
                    | Kind::Structure
                    | Kind::Type
                    | Kind::Unit(UnitKind::Block)
            )
        };
        let word = before.rsplit(|it| !is_word(it)).next().unwrap_or_default();
        self.items(is_value).chain(standard_functions()).chain(conversions(word)).collect()
    }

    fn types(&self, is_placed: bool) -> Vec<CompletionItem> {
        let suits = |kind| match kind {
            Kind::Unit(UnitKind::Block) => true,
            Kind::Unit(UnitKind::Function) => is_placed,
            kind => !is_placed && matches!(kind, Kind::Structure | Kind::Enumeration | Kind::Type),
        };
        let mut items: Vec<_> = self.items(suits).collect();
        if is_placed {
            items.extend(standard_functions());
        } else {
            items.extend(
                Elementary::ALL.iter().map(|ty| item(ty.name(), ItemKind::KEYWORD, "", "")).chain(keywords(TYPE_WORDS)),
            );
        }
        items.extend(self.namespaces());
        // A block of a library that is not open is found by its own name, and put in with its namespace.
        items.extend(Block::all().map(|block| match self.libraries.contains(&block.library()) {
            true => block_item(block.name, block),
            false => {
                CompletionItem { insert_text: Some(takt_check::block_name(block)), ..block_item(block.name, block) }
            }
        }));
        items
    }

    fn members(&self, target: &Target) -> Vec<CompletionItem> {
        match *target {
            Target::Library(library) => library.blocks().iter().map(|block| block_item(block.name, block)).collect(),
            Target::Namespace(ref symbols) => symbols.iter().map(|symbol| self.item(symbol)).collect(),
            Target::Declared(symbol) if matches!(symbol.kind, Kind::Enumeration | Kind::Unit(UnitKind::Program)) => {
                symbol.members().filter(|it| it.kind != Kind::Network).map(|member| self.item(member)).collect()
            }
            Target::Value(ty) => self.members_of(self.behind_in_out(ty)),
            Target::Declared(_) | Target::Block(_) => Vec::new(),
        }
    }

    fn members_of(&self, ty: TypeId) -> Vec<CompletionItem> {
        let project = self.snapshot.project();
        let Some(record) = project.record_of(ty) else { return Vec::new() };
        if let Some(block) = self.snapshot.library_block(ty) {
            let mut pins = block_pins(block);
            pins.sort_by_key(|&(_, is_output)| !is_output);
            return pins.into_iter().map(|(pin, _)| pin).collect();
        }
        let is_seen = |role| role != Role::Hidden && (role != Role::Local || record.kind != RecordKind::Block);
        let variables = record.members.iter().filter(|member| is_seen(member.role)).map(|member| {
            let comment =
                self.snapshot.symbol(member.span).map_or(String::new(), |symbol| self.snapshot.comment(symbol));
            item(&member.name, ItemKind::FIELD, project.type_name(member.ty), &comment)
        });
        let actions = self
            .snapshot
            .symbol(record.span)
            .into_iter()
            .flat_map(|unit| &unit.children)
            .filter(|it| it.kind == Kind::Action);
        variables.chain(actions.map(|action| self.item(action))).collect()
    }

    /// Each pin of what a path calls, and whether it is an output.
    fn pins(&self, callee: &[Step], is_placed: bool) -> Vec<(CompletionItem, bool)> {
        let of_unit = |unit: &Symbol| {
            let pins = unit.children.iter().filter(|child| child.is_pin());
            pins.map(|pin| {
                (
                    CompletionItem { kind: Some(ItemKind::FIELD), ..self.item(pin) },
                    pin.section() == Some(SectionKind::Output),
                )
            })
            .collect()
        };
        let standard = match callee {
            [Step::Name(name)] => takt_check::standard_functions().iter().find(|function| name.is(function.name)),
            _ => None,
        };
        let instance = |ty| self.snapshot.project().record_of(ty).filter(|record| record.kind != RecordKind::Structure);
        match self.resolve(callee, is_placed) {
            Some(Target::Declared(unit)) => of_unit(unit),
            Some(Target::Block(block)) if is_placed => block_pins(block),
            Some(Target::Value(ty)) if let Some(block) = self.snapshot.library_block(self.behind_in_out(ty)) => {
                block_pins(block)
            }
            Some(Target::Value(ty)) if let Some(record) = instance(self.behind_in_out(ty)) => {
                self.snapshot.symbol(record.span).map(of_unit).unwrap_or_default()
            }
            _ if let Some(Target::Declared(function)) = self.resolve(callee, true) => of_unit(function),
            _ => {
                let pins = standard.into_iter().flat_map(describe::standard_pins).filter(|(name, _)| *name != "...");
                pins.map(|(name, is_output)| (item(name, ItemKind::FIELD, "", ""), is_output)).collect()
            }
        }
    }
}
