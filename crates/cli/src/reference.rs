//! The library's reference, made from the blocks' declarations, as plain text or as the pages of `docs/library`.

use takt_base::Elementary;
use takt_library::routine::{FUNCTIONS, Function};
use takt_library::{Block, Library, PinKind, PinRow};

/// Where plain text is wrapped.
const WIDTH: usize = 120;

#[derive(Clone, Copy)]
pub enum Entry {
    Block(&'static Block),
    Function(&'static Function),
}

impl Entry {
    pub fn all(library: Library) -> impl Iterator<Item = Self> {
        let functions = FUNCTIONS.iter().filter(move |_| library == Library::Util);
        library.blocks().iter().map(Self::Block).chain(functions.map(Self::Function))
    }

    pub fn library(self) -> Library {
        match self {
            Self::Block(block) => block.library(),
            Self::Function(_) => Library::Util,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Block(block) => block.name,
            Self::Function(function) => function.name,
        }
    }

    /// As a program that has opened no library would write it.
    pub fn full_name(self) -> String {
        match self.library() {
            library if library.is_always_open() => self.name().to_owned(),
            library => format!("{}.{}", library.name(), self.name()),
        }
    }

    pub fn is_called(self, name: &str) -> bool {
        match self {
            Self::Block(block) => block.library().find(name) == Some(block),
            Self::Function(function) => function.name.eq_ignore_ascii_case(name),
        }
    }

    /// Blocks that differ only in their types say the same, so the type tells them apart.
    fn summary(self) -> String {
        let block = match self {
            Self::Block(block) => block,
            Self::Function(function) => return format!("A function. {}", function.documentation),
        };
        let has_twin =
            block.library().blocks().iter().any(|other| other != block && other.summary() == block.summary());
        match block.pins().map(|pin| pin.ty.name()).find(|&name| name != "BOOL") {
            Some(ty) if has_twin => format!("{} For {ty}.", block.summary()),
            _ => block.summary().to_owned(),
        }
    }
}

pub struct Page {
    text: String,
    markdown: bool,
}

impl Page {
    pub fn new(markdown: bool) -> Self {
        Self { text: String::new(), markdown }
    }

    pub fn finish(self) -> String {
        format!("{}\n", self.text.trim_end())
    }

    /// Every library's list of blocks.
    pub fn index(&mut self) {
        for library in Library::ALL {
            self.heading(2, library.name());
            self.paragraph(library.introduction().lines().next().unwrap_or_default());
            self.contents(library, false);
        }
        self.paragraph("`takt blocks NAME` shows a block's pins and behaviour.");
    }

    pub fn library(&mut self, library: Library) {
        self.heading(1, &format!("The {} library", library.name()));
        if self.markdown {
            self.paragraph(&format!("<!-- The output of `takt blocks {} --markdown`. -->", library.name()));
        }
        self.paragraph(library.introduction());
        self.contents(library, self.markdown);
        if self.markdown {
            Entry::all(library).for_each(|entry| self.sheet(entry));
        }
    }

    fn contents(&mut self, library: Library, linked: bool) {
        let name = |entry: Entry| match linked {
            true => format!("[{}](#{})", entry.name(), entry.full_name().to_lowercase().replace('.', "")),
            false => entry.full_name(),
        };
        self.table(["name", "purpose"], Entry::all(library).map(|entry| [name(entry), entry.summary()]));
    }

    pub fn sheet(&mut self, entry: Entry) {
        self.heading(2, &entry.full_name());
        match entry {
            Entry::Block(block) => self.block(block),
            Entry::Function(Function { name, inputs, result, documentation, .. }) => {
                let inputs: Vec<_> = inputs.iter().map(|(name, ty)| format!("{name} : {}", ty.name())).collect();
                self.paragraph(documentation);
                self.paragraph(&format!("It is a function: `{name}({}) : {}`", inputs.join(", "), result.name()));
            }
        }
    }

    fn block(&mut self, block: &Block) {
        let is_shown = |line: &&str| self.markdown || !line.starts_with("```");
        self.paragraph(&block.documentation().filter(is_shown).collect::<Vec<_>>().join("\n"));
        if !block.aliases.is_empty() {
            self.paragraph(&format!("It is also called {}.", block.aliases.join(" and ")));
        }
        self.table(["pin", "kind", "type", "default", "unit", "meaning"], block.rows().filter_map(pin_cells));
        if block.is_auto() {
            let types: Vec<_> = block.auto_types().filter(|ty| !ty.is_integer()).map(Elementary::name).collect();
            self.paragraph(&format!("AUTO is one type throughout: any integer or bit string, {}.", types.join(", ")));
        }
        if !block.decided.is_empty() {
            self.paragraph("Decided, where the original leaves it open:");
            let points: Vec<_> = block.decided.iter().map(|point| format!("- {}", wrapped(point, 2))).collect();
            self.paragraph(&points.join("\n"));
        }
    }

    fn heading(&mut self, level: usize, title: &str) {
        match self.markdown {
            true => self.paragraph(&format!("{} {title}", "#".repeat(level))),
            false => self.paragraph(&format!("{title}\n{}", "=".repeat(title.len()))),
        }
    }

    fn paragraph(&mut self, text: &str) {
        self.text.extend([text.trim_end(), "\n\n"]);
    }

    /// Leaves out a column that has nothing in it.
    fn table<const N: usize>(&mut self, header: [&str; N], rows: impl Iterator<Item = [String; N]>) {
        let rows: Vec<_> = std::iter::once(header.map(String::from)).chain(rows).collect();
        let columns: Vec<_> = (0..N).filter(|&column| rows[1..].iter().any(|row| !row[column].is_empty())).collect();
        let Some((&last, leading)) = columns.split_last() else { return };
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        let line = |row: &[String; N]| match self.markdown {
            true => {
                columns.iter().fold("|".to_owned(), |line, &at| format!("{line} {} |", row[at].replace('|', "\\|")))
            }
            false => {
                let start =
                    leading.iter().fold("  ".to_owned(), |line, &at| format!("{line}{:1$}  ", row[at], width(at)));
                format!("{start}{}", wrapped(&row[last], start.chars().count()))
            }
        };
        let mut lines: Vec<_> = rows.iter().map(line).collect();
        if self.markdown {
            lines.insert(1, format!("|{}", "---|".repeat(columns.len())));
        }
        self.paragraph(&lines.join("\n"));
    }
}

/// For text that starts `indent` characters into its line.
fn wrapped(text: &str, indent: usize) -> String {
    let (mut lines, mut column) = (String::new(), indent);
    for word in text.split_whitespace() {
        let length = word.chars().count();
        // A line that began with a sign would read as the next item of a list.
        if column > indent && column + 1 + length > WIDTH && !matches!(word, "-" | "+" | "*" | ">") {
            lines += &format!("\n{:indent$}", "");
            column = indent;
        } else if column > indent {
            lines.push(' ');
            column += 1;
        }
        lines += word;
        column += length;
    }
    lines
}

fn pin_cells(row: PinRow) -> Option<[String; 6]> {
    let mut pins = row.pins();
    let pin = pins.next()?;
    let name = pins.next_back().map_or(pin.name.to_string(), |last| format!("{}..{}", pin.name, last.name));
    let kind = match pin.kind {
        PinKind::Input if pin.must_be_wired => "input, required",
        PinKind::Input => "input",
        PinKind::Parameter => "parameter",
        PinKind::Output if pin.retained => "output, retained",
        PinKind::Output => "output",
    };
    let aliases = pin.aliases.iter().map(|alias| format!(" Also called {alias}."));
    let meaning = std::iter::once(pin.documentation.to_owned()).chain(aliases).collect();
    Some([name, kind.into(), pin.ty.name().into(), takt_check::pin_default(&pin), pin.unit.into(), meaning])
}
