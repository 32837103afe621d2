//! The bytes that variables start with.

use takt_base::Stopwatch;
use takt_check::tree::{Initial, Project, RecordId, RecordKind, Type, TypeId, Value, Variable};
use takt_library::Block;

use crate::layout::{Layout, Storage};
use crate::survey::Survey;

/// The largest record whose default is kept. Keeping larger ones could take many times the program's own size.
const MAX_KEPT: usize = 4096;

pub struct Initials<'a> {
    project: &'a Project,
    /// For each type, whether its default is all zeros.
    zero: Vec<Option<bool>>,
    /// For each record, its default.
    kept: Vec<Option<Box<[u8]>>>,
    /// What instances' initial values say about their located members, whose bytes lie elsewhere.
    located: Vec<(&'a Variable, &'a Initial)>,
}

impl<'a> Initials<'a> {
    pub fn new(project: &'a Project) -> Self {
        let (zero, kept) = (vec![None; project.types.len()], vec![None; project.records.len()]);
        Self { project, zero, kept, located: Vec::new() }
    }

    /// The whole memory before the first scan.
    pub fn memory(&mut self, survey: &Survey, layout: &Layout<'a>) -> Vec<u8> {
        let project = self.project;
        let mut memory = vec![0; layout.size() as usize];
        let unlocated = survey.globals.iter().filter(|&&global| project[global].location.is_none());
        let globals = unlocated.map(|&global| (&project[global], layout.global(global)));
        let located = layout.located.iter().filter_map(|&at| Some((at, layout.location(at.location.as_ref()?))));
        let locals =
            project.bodies.iter().zip(&layout.locals).flat_map(|(body, storages)| body.locals.iter().zip(storages));
        let tables = locals.filter_map(|(variable, storage)| match *storage {
            Storage::Table(address) => Some((variable, address)),
            _ => None,
        });
        for (variable, address) in located.chain(globals).chain(tables) {
            self.write(variable, &mut memory[address as usize..]);
        }
        for (variable, initial) in std::mem::take(&mut self.located) {
            if let Some(slot) = variable.location.as_ref().and_then(|location| layout.locations.get(location)) {
                self.overlay(variable.ty, initial, &mut memory[slot.address as usize..]);
            }
        }
        memory
    }

    /// What a variable starts with, less the zeros at its end.
    pub fn bytes(&mut self, variable: &'a Variable) -> Vec<u8> {
        if variable.initial.is_none() && self.is_zero(variable.ty) {
            return Vec::new();
        }
        let mut bytes = vec![0; self.project.extent(variable.ty).size as usize];
        self.write(variable, &mut bytes);
        bytes.truncate(bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1));
        bytes.shrink_to_fit();
        bytes
    }

    /// `bytes` starts with zeros, as many as the variable takes.
    fn write(&mut self, variable: &'a Variable, bytes: &mut [u8]) {
        self.default(variable.ty, bytes);
        if let Some(initial) = &variable.initial {
            self.overlay(variable.ty, initial, bytes);
        }
    }

    fn is_zero(&mut self, ty: TypeId) -> bool {
        if let Some(zero) = self.zero[ty.index()] {
            return zero;
        }
        let project = self.project;
        let zero = match project[ty] {
            Type::Array { element, .. } => self.is_zero(element),
            Type::Record(record) => {
                !matches!(project[record].kind, RecordKind::Library(_))
                    && project[record].members.iter().all(|member| member.initial.is_none() && self.is_zero(member.ty))
            }
            _ => first_value(project, ty) == 0,
        };
        *self.zero[ty.index()].insert(zero)
    }

    fn default(&mut self, ty: TypeId, bytes: &mut [u8]) {
        if self.is_zero(ty) {
            return;
        }
        let bytes = &mut bytes[..self.project.extent(ty).size as usize];
        match self.project[ty] {
            Type::Array { element, .. } => {
                self.default(element, bytes);
                repeat_start(bytes, self.project.extent(element).size as usize);
            }
            Type::Record(record) => self.record_default(record, bytes),
            _ => write_value(&Value::Int(first_value(self.project, ty)), bytes),
        }
    }

    fn record_default(&mut self, id: RecordId, bytes: &mut [u8]) {
        if let Some(kept) = &self.kept[id.index()] {
            return bytes.copy_from_slice(kept);
        }
        let record = &self.project[id];
        if let RecordKind::Library(number) = record.kind
            && let Some((block, _)) = Block::from_number(number)
        {
            block.write_initial(bytes);
        }
        for member in record.members.iter().filter(|member| member.location.is_none()) {
            self.write(member, &mut bytes[member.offset as usize..]);
        }
        self.kept[id.index()] = (bytes.len() <= MAX_KEPT).then(|| (&*bytes).into());
    }

    fn overlay(&mut self, ty: TypeId, initial: &'a Initial, bytes: &mut [u8]) {
        let project = self.project;
        let bytes = &mut bytes[..project.extent(ty).size as usize];
        match (initial, &project[ty]) {
            (&Initial::Value(Value::Int(reading_ms)), Type::Stopwatch) => {
                let mut stopwatch = Stopwatch::default();
                stopwatch.set_ms(reading_ms as i32, 0);
                bytes.copy_from_slice(bytemuck::bytes_of(&stopwatch));
            }
            (Initial::Value(value), _) => write_value(value, bytes),
            (Initial::Array(runs), &Type::Array { element, .. }) => {
                let (size, mut rest) = (project.extent(element).size as usize, bytes);
                for (count, initial) in runs {
                    let run;
                    (run, rest) = rest.split_at_mut(*count as usize * size);
                    match initial.as_ref().filter(|_| !run.is_empty()) {
                        Some(value @ Initial::Value(_)) => {
                            self.overlay(element, value, run);
                            repeat_start(run, size);
                        }
                        Some(partial) => run.chunks_mut(size).for_each(|bytes| self.overlay(element, partial, bytes)),
                        None => {}
                    }
                }
            }
            (Initial::Record(entries), &Type::Record(record)) => {
                for entry in entries {
                    let member = &project[record].members[entry.member as usize];
                    match member.location {
                        Some(_) => self.located.push((member, &entry.initial)),
                        None => self.overlay(member.ty, &entry.initial, &mut bytes[member.offset as usize..]),
                    }
                }
            }
            _ => unreachable!("the checker gives an initial value the shape of its type"),
        }
    }
}

/// Fills `bytes` with copies of its first `size`.
fn repeat_start(bytes: &mut [u8], mut size: usize) {
    while size < bytes.len() {
        bytes.copy_within(..size.min(bytes.len() - size), size);
        size *= 2;
    }
}

/// The default of a scalar.
fn first_value(project: &Project, ty: TypeId) -> i128 {
    match project[ty] {
        Type::Subrange { low, .. } => low,
        Type::Enumeration(enumeration) => project[enumeration].values[0].1.into(),
        _ => 0,
    }
}

/// A constant as it lies in memory: a string without its zero, an integer in more bytes than any type has.
pub fn encode(value: &Value) -> Vec<u8> {
    match value {
        Value::Int(number) => number.to_le_bytes().into(),
        Value::Real(number) => number.to_le_bytes().into(),
        Value::Lreal(number) => number.to_le_bytes().into(),
        Value::Text(text) => text.clone(),
        Value::WideText(text) => text.iter().flat_map(|unit| unit.to_le_bytes()).collect(),
    }
}

fn write_value(value: &Value, bytes: &mut [u8]) {
    let mut encoded = encode(value);
    encoded.resize(bytes.len(), 0);
    bytes.copy_from_slice(&encoded);
}
