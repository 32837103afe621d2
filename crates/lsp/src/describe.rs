//! Declarations in words, as Markdown: what hover shows, and what completion shows beside an item.

use std::fmt::Write;

use takt_check::StandardFunction;
use takt_check::tree::{RecordKind, TypeId};
use takt_diagnostics::Span;
use takt_library::{Block, Pin, PinKind, PinType};
use takt_syntax::ast::SectionKind;

use crate::outline::{Kind, Symbol};
use crate::snapshot::Snapshot;

/// The most characters of a type or an initial value to show.
const LONGEST: usize = 100;

/// A declaration as code, and the paragraphs about it.
pub fn page(code: &str, paragraphs: &[String]) -> String {
    // A longer fence than any in the code keeps a user's text inside it.
    let fence = "`".repeat(code.split(|character| character != '`').map(str::len).fold(2, usize::max) + 1);
    let paragraphs = paragraphs.iter().filter(|paragraph| !paragraph.is_empty());
    paragraphs.fold(format!("{fence}st\n{code}\n{fence}"), |page, paragraph| format!("{page}\n\n{paragraph}"))
}

/// Text that Markdown shows as it is.
fn escaped(text: &str) -> String {
    text.chars().flat_map(|it| "\\`*_[]<>|#!&".contains(it).then_some('\\').into_iter().chain([it])).collect()
}

/// `ty` is what the pin's type has resolved to.
pub fn pin(pin: &Pin, ty: &str) -> String {
    let default = Some(takt_check::pin_default(pin)).filter(|default| !default.is_empty() && pin.ty != PinType::Auto);
    let code = format!("{} : {ty}{}", pin.name, default.map_or(String::new(), |default| format!(" := {default}")));
    let kind = match pin.kind {
        PinKind::Input => "Input",
        PinKind::Parameter => "Parameter",
        PinKind::Output => "Output",
    };
    let unit = if pin.unit.is_empty() { String::new() } else { format!(", in {}", pin.unit) };
    page(&code, &[format!("{kind}{unit}. {}", pin.documentation)])
}

/// A library block's documentation and the table of its pins.
pub fn block(block: &Block) -> String {
    let mut text = block.documentation().collect::<Vec<_>>().join("\n");
    text += "\n\n| Pin | Type | Default | |\n|---|---|---|---|";
    for row in block.rows() {
        let mut pins = row.pins();
        let Some(first) = pins.next() else { continue };
        let last = pins.next_back().map_or(String::new(), |last| format!("..{}", last.name));
        let sign = if first.kind == PinKind::Output { "=>" } else { ":=" };
        let default = if first.ty == PinType::Auto { String::new() } else { takt_check::pin_default(&first) };
        let meaning = first.documentation.replace('|', "\\|").replace('\n', " ");
        _ = write!(text, "\n| `{}{last} {sign}` | {} | {default} | {meaning} |", first.name, first.ty.name());
    }
    text
}

/// The names of a standard function's pins, and whether each is an output.
pub fn standard_pins(function: &StandardFunction) -> impl Iterator<Item = (&'static str, bool)> {
    let (inputs, outputs) = function.pins.split_once("=>").unwrap_or((function.pins, ""));
    let names = |pins: &'static str| pins.split_whitespace().filter_map(|names| names.split('|').next());
    names(inputs).map(|name| (name, false)).chain(names(outputs).map(|name| (name, true)))
}

pub fn standard_call(function: &StandardFunction) -> String {
    let pins: Vec<_> = standard_pins(function)
        .map(|(name, is_output)| format!("{name}{}", if is_output { " =>" } else { "" }))
        .collect();
    format!("{}({})", function.name, pins.join(", "))
}

fn section_keyword(section: SectionKind) -> &'static str {
    match section {
        SectionKind::Local => "VAR",
        SectionKind::Input => "VAR_INPUT",
        SectionKind::Output => "VAR_OUTPUT",
        SectionKind::InOut => "VAR_IN_OUT",
        SectionKind::Temporary => "VAR_TEMP",
        SectionKind::External => "VAR_EXTERNAL",
        SectionKind::Global => "VAR_GLOBAL",
    }
}

impl Snapshot {
    /// Some source on one line.
    pub fn excerpt(&self, span: Span) -> String {
        let text = self.text(span);
        let shown = &text[..text.floor_char_boundary(LONGEST)];
        let words: Vec<_> = shown.split_whitespace().chain((shown.len() < text.len()).then_some("...")).collect();
        words.join(" ")
    }

    /// The one line that declares a symbol.
    fn declaration(&self, symbol: &Symbol) -> String {
        let keyword = match symbol.kind {
            Kind::Unit(kind) => kind.keyword().into(),
            Kind::Variable { section, constant } => {
                [section_keyword(section), if constant { " CONSTANT" } else { "" }].concat()
            }
            Kind::Structure | Kind::Enumeration | Kind::Type => "TYPE".into(),
            Kind::Namespace | Kind::Network | Kind::Action | Kind::Configuration | Kind::Task => {
                format!("{:?}", symbol.kind).to_uppercase()
            }
            Kind::Instance => "PROGRAM".into(),
            Kind::Enumerator | Kind::Field | Kind::Placement => String::new(),
        };
        let ty = symbol.ty.map_or(String::new(), |ty| format!(" : {}", self.excerpt(ty)));
        let initial = symbol.initial.map_or(String::new(), |initial| format!(" := {}", self.excerpt(initial)));
        format!("{keyword} {}{ty}{initial}", symbol.name).trim_start().into()
    }

    pub fn comment(&self, symbol: &Symbol) -> String {
        let text = symbol.comment.map_or("", |comment| self.text(comment));
        let lines = text
            .lines()
            .map(|line| line.trim().trim_start_matches(['(', '/', '*']).trim_end_matches("*)").trim_end_matches("*/"));
        escaped(lines.map(str::trim).collect::<Vec<_>>().join("\n").trim())
    }

    /// A symbol's declaration with its pins or fields, its comment, and whatever else there is to say.
    pub fn describe(&self, symbol: &Symbol, more: &[String]) -> String {
        let inner = symbol.children.iter().filter(|child| child.is_pin() || child.kind == Kind::Field);
        let code = inner.fold(self.declaration(symbol), |code, child| format!("{code}\n  {}", self.declaration(child)));
        page(&code, &[&[self.comment(symbol)], more].concat())
    }

    pub fn library_block(&self, ty: TypeId) -> Option<&'static Block> {
        let RecordKind::Library(number) = self.project().record_of(ty)?.kind else { return None };
        Block::all().find(|block| block.number == number & !0xF)
    }

    /// The declaration whose name has this span.
    pub fn symbol(&self, name: Span) -> Option<&Symbol> {
        self.symbol_at(name.file, name.start).filter(|symbol| symbol.name.span == name)
    }
}
