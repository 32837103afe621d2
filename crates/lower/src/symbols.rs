//! The variables and their types, as hosts see them.

use std::collections::HashMap;

use takt_base::Elementary;
use takt_check::tree::{self, Initial, Project, RecordKind, Variable};
use takt_library::mik::{Lan, Runtime};
use takt_symbols::{Kind, Location, Member, Role, Symbols, Type, TypeId};

use crate::layout::Layout;
use crate::survey::Survey;

pub struct SymbolTable<'a> {
    project: &'a Project,
    pub symbols: Symbols,
    types: Vec<Option<TypeId>>,
    /// A placed block has a type for each set of pins that are parameters.
    with_parameters: HashMap<(TypeId, Vec<u32>), TypeId>,
}

impl<'a> SymbolTable<'a> {
    pub fn new(project: &'a Project, survey: &Survey, layout: &Layout) -> Self {
        let cycle_us = project.tasks.iter().filter_map(|task| task.interval_us).reduce(greatest_common_divisor);
        let symbols = Symbols { cycle_us, charset: project.charset, ..Symbols::default() };
        let mut table =
            Self { project, symbols, types: vec![None; project.types.len()], with_parameters: HashMap::new() };
        for &global in &survey.globals {
            let root = Member { offset: layout.global(global), ..table.member(&project[global], layout) };
            table.symbols.roots.push(root);
        }
        for (location, slot) in &layout.locations {
            let (area, width, path) = (location.area, location.width, location.path.clone());
            let ty = table.ty(slot.ty, layout);
            table.symbols.locations.push(Location { area, width, path, address: slot.address, ty });
        }
        for (name, address, end) in
            [("Mik runtime", Runtime::ADDRESS, Runtime::END), ("Mik LAN", Lan::ADDRESS, Lan::END)]
        {
            if end <= layout.shared_end {
                let element = table.ty(tree::TypeId::of(Elementary::Byte), layout);
                let (size, last) = (end - address, (end - address - 1) as i32);
                let kind = Kind::Array { bounds: vec![(0, last)], element };
                let ty = table.add(Type { name: format!("ARRAY[0..{last}] OF BYTE"), size, kind });
                table.symbols.roots.push(hidden(name.into(), ty, address));
            }
        }
        table
    }

    fn add(&mut self, ty: Type) -> TypeId {
        self.symbols.types.push(ty);
        TypeId(self.symbols.types.len() as u32 - 1)
    }

    pub fn ty(&mut self, id: tree::TypeId, layout: &Layout) -> TypeId {
        if let Some(known) = self.types[id.index()] {
            return known;
        }
        let project = self.project;
        let kind = match project[id] {
            tree::Type::Elementary(elementary) => Kind::Elementary(elementary),
            tree::Type::Subrange { base, low, high } => Kind::Subrange { base, low, high },
            tree::Type::Enumeration(id) => {
                Kind::Enumeration { base: project[id].base, values: project[id].values.clone() }
            }
            tree::Type::Text { wide, capacity } => Kind::Text { wide, capacity },
            tree::Type::Pointer { .. } => Kind::Pointer,
            tree::Type::Stopwatch => Kind::Stopwatch,
            tree::Type::Array { ref bounds, element } => {
                Kind::Array { bounds: bounds.clone(), element: self.ty(element, layout) }
            }
            tree::Type::Record(record) => {
                let members = project[record].members.iter().map(|member| self.member(member, layout)).collect();
                match project[record].kind {
                    RecordKind::Structure => Kind::Structure(members),
                    RecordKind::Block => Kind::Block { members, library: None },
                    RecordKind::Library(number) => Kind::Block { members, library: Some(number) },
                    RecordKind::Program => Kind::Program(members),
                }
            }
            tree::Type::OpenArray { .. } | tree::Type::Nothing | tree::Type::Error => Kind::Structure(Vec::new()),
        };
        let ty = self.add(Type { name: project.type_name(id), size: project.extent(id).size, kind });
        *self.types[id.index()].insert(ty)
    }

    fn member(&mut self, variable: &Variable, layout: &Layout) -> Member {
        let plain = self.ty(variable.ty, layout);
        let slot = variable.location.as_ref().and_then(|location| layout.locations.get(location));
        Member {
            name: variable.name.clone(),
            ty: self.mark_parameters(plain, variable),
            offset: slot.map_or(variable.offset, |slot| slot.address),
            absolute: slot.is_some(),
            role: variable.role,
            retain: variable.retain,
            parameter: false,
        }
    }

    fn mark_parameters(&mut self, plain: TypeId, variable: &Variable) -> TypeId {
        let Some(Initial::Record(entries)) = &variable.initial else { return plain };
        let pins: Vec<u32> = entries.iter().filter(|entry| entry.parameter).map(|entry| entry.member).collect();
        if pins.is_empty() {
            return plain;
        }
        let key = (plain, pins);
        if let Some(&known) = self.with_parameters.get(&key) {
            return known;
        }
        let mut ty = self.symbols.types[plain.0 as usize].clone();
        if let Kind::Block { members, .. } = &mut ty.kind {
            key.1.iter().for_each(|&pin| members[pin as usize].parameter = true);
        }
        let marked = self.add(ty);
        self.with_parameters.insert(key, marked);
        marked
    }
}

/// State that the source does not name. The name must stay the same from build to build.
pub fn hidden(name: String, ty: TypeId, address: u32) -> Member {
    Member { name, ty, offset: address, absolute: false, role: Role::Hidden, retain: false, parameter: false }
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
