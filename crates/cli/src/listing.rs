//! The text of `takt dis`. The `image` fuzz target includes this file, so it uses nothing else of this crate.

use takt_bytecode::{Debug, Decoded, Image, Kind, Op, Settings, Slot};
use takt_library::Block;
use takt_project::Lines;
use takt_symbols::{Member, SiteId, Symbols, Type};

pub fn list(image: &Image, debug: &Debug) -> String {
    let mut memory = vec![0; image.ram() as usize];
    image.initialise(&mut memory);

    let Debug { symbols, map } = debug;
    let mut listing = Listing {
        symbols,
        files: symbols.files.iter().map(|file| Lines::new(&file.text)).collect(),
        memory: &memory,
        settings: image.settings(),
        members: &[],
        shown: None,
        text: String::new(),
    };
    listing.text = format!(
        "image {:016x}: {} bytes of code, {} bytes of RAM, static window at {}\n",
        image.identity(),
        image.code().len(),
        image.ram(),
        image.settings().window
    );
    let (mut lines, mut functions) = (map.lines.iter().peekable(), map.functions.iter());
    for instruction in image.instructions() {
        if instruction.op == Op::Function {
            listing.function(functions.next().map(|(_, name)| name.as_str()));
        }
        while let Some(&(_, site)) = lines.next_if(|(offset, _)| *offset <= instruction.start) {
            listing.source(site);
        }
        listing.instruction(&instruction);
    }
    listing.text
}

struct Listing<'a> {
    symbols: &'a Symbols,
    files: Vec<Lines<'a>>,
    /// As it is before the first scan.
    memory: &'a [u8],
    settings: &'a Settings,
    /// Those of the block whose body is being listed.
    members: &'a [Member],
    /// The file and line last shown.
    shown: Option<(u32, usize)>,
    text: String,
}

impl Listing<'_> {
    fn function(&mut self, name: Option<&str>) {
        self.text.push('\n');
        let is_its_block =
            |ty: &&Type| matches!(ty.kind, takt_symbols::Kind::Block { .. }) && Some(ty.name.as_str()) == name;
        self.members = self.symbols.types.iter().find(is_its_block).map_or(&[], |block| block.kind.members());
        self.shown = None;
        if let Some(name) = name {
            self.line(format!("{name}:"));
        }
    }

    fn source(&mut self, site: SiteId) {
        let site = &self.symbols.sites[site.0 as usize];
        let (file, lines) = (&self.symbols.files[site.file as usize], &self.files[site.file as usize]);
        let number = lines.position(site.start as usize).line;
        if self.shown.replace((site.file, number)) != Some((site.file, number)) {
            let source = file.text[lines.line_at(site.start as usize)].trim();
            self.line(format!("  {}:{number}: {source}", file.name));
        }
    }

    fn instruction(&mut self, instruction: &Decoded) {
        let mut notes = Vec::new();
        for operand in instruction.operands() {
            if operand.kind.width() > 0 || matches!(operand.kind, Kind::Place | Kind::Instance) {
                let slots = [operand.slot()].into_iter().chain(operand.items().map(Slot));
                notes.extend(slots.filter_map(|slot| self.describe(slot, operand.kind, instruction.op)));
            } else if let (Kind::Block, Some((block, _))) =
                (operand.kind, Block::from_number(operand.unsigned() as u16))
            {
                notes.push(block.name.into());
            }
        }
        notes.dedup();
        let code = format!("    {:04x}  {instruction}", instruction.start);
        self.line(if notes.is_empty() { code } else { format!("{code:56} ; {}", notes.join(", ")) });
    }

    /// The variable or the constant in a slot.
    fn describe(&self, slot: Slot, kind: Kind, op: Op) -> Option<String> {
        let address = self.settings.window + slot.offset();
        match slot.is_static() {
            false => self.name(self.members, slot.offset(), kind),
            true if address < self.settings.reach => self.name(&self.symbols.roots, address, kind),
            // Beyond the data, only constants start as anything but zero.
            true => {
                let mut bytes = [0; 8];
                let width = kind.width() as usize;
                bytes[..width].copy_from_slice(self.memory.get(address as usize..)?.get(..width)?);
                let bits = Some(u64::from_le_bytes(bytes)).filter(|&bits| bits != 0)?;
                Some(match (width, op.name().to_lowercase().contains("real")) {
                    (4, true) => format!("{:?}", f32::from_bits(bits as u32)),
                    (8, true) => format!("{:?}", f64::from_bits(bits)),
                    (4, false) => (bits as i32).to_string(),
                    _ => (bits as i64).to_string(),
                })
            }
        }
    }

    /// The path to the member at an offset. For an instance or a copy it is the outermost that starts there.
    fn name(&self, members: &[Member], offset: u32, kind: Kind) -> Option<String> {
        let is_root = std::ptr::eq(members, self.symbols.roots.as_slice());
        let holds = |member: &&Member| {
            (is_root || !member.absolute) && offset.wrapping_sub(member.offset) < self.symbols.ty(member.ty).size
        };
        let member = members.iter().find(holds)?;
        let (ty, rest) = (&self.symbols.ty(member.ty).kind, offset - member.offset);
        let inner = self.name(ty.members(), rest, kind);
        Some(match (ty, inner) {
            (takt_symbols::Kind::Program(_), Some(inner)) => inner,
            (_, Some(inner)) if rest > 0 || !matches!(kind, Kind::Instance | Kind::Place | Kind::Span) => {
                format!("{}.{inner}", member.name)
            }
            (_, None) if rest > 0 => format!("{}+{rest}", member.name),
            _ => member.name.clone(),
        })
    }

    /// Names and sources come from the image, so they must not reach a terminal as control characters.
    fn line(&mut self, line: String) {
        self.text.extend(line.chars().map(|character| if character.is_control() { ' ' } else { character }));
        self.text.push('\n');
    }
}
