//! Where everything lies in the data: the library's shared areas, the locations, the globals and programs, and the
//! locals that need an address.

use std::collections::{BTreeMap, BTreeSet};

use takt_base::FIRST_ADDRESS;
use takt_check::tree::{BodyId, Extent, GlobalId, Location, Project, Type, TypeId, Variable};
use takt_library::Block;
use takt_library::mik::{Channel, Channels};

use crate::limits::{Limited, blame, check_data};
use crate::survey::Survey;

pub struct Layout<'a> {
    /// The end of the library's shared areas.
    pub shared_end: u32,
    end: u64,
    globals: Vec<u32>,
    pub locations: BTreeMap<Location, Slot>,
    /// Every variable declared at a location, once for each declaration.
    pub located: Vec<&'a Variable>,
    /// For each body, where each of its locals lives.
    pub locals: Vec<Vec<Storage>>,
    /// Whether the program can tell one NaN from another.
    pub shows_nan_bits: bool,
}

/// One location of the process image.
#[derive(Clone, Copy)]
pub struct Slot {
    pub address: u32,
    pub ty: TypeId,
}

#[derive(Clone, Copy)]
pub enum Storage {
    /// A local or a buffer of the IR.
    Private,
    /// In the data, and set afresh by each call.
    Frame(u32),
    /// A table that is only read, so it is stored once.
    Table(u32),
}

impl<'a> Layout<'a> {
    pub fn new(project: &'a Project, survey: &Survey<'a>) -> Limited<Self> {
        let blocks = || survey.library.iter().filter_map(|&number| Block::from_number(number)).map(|(block, _)| block);
        let shared_end = blocks().map(|block| block.shared_end).fold(FIRST_ADDRESS, u32::max);
        let mut layout = Self {
            shared_end,
            end: shared_end.into(),
            globals: vec![0; project.globals.len()],
            locations: BTreeMap::new(),
            located: Vec::new(),
            locals: vec![Vec::new(); project.bodies.len()],
            shows_nan_bits: survey.reinterprets || blocks().any(|block| block.reads_nan_bits),
        };
        layout.place_locations(project, survey);
        for &global in &survey.globals {
            let variable = &project[global];
            layout.globals[global.index()] = match &variable.location {
                Some(location) => layout.location(location),
                None => layout.allocate_for(project, variable)?,
            };
        }
        layout.place_locals(project, survey)?;
        Ok(layout)
    }

    pub fn global(&self, global: GlobalId) -> u32 {
        self.globals[global.index()]
    }

    pub fn location(&self, location: &Location) -> u32 {
        self.locations[location].address
    }

    /// The size of the data so far.
    pub fn size(&self) -> u64 {
        self.end.next_multiple_of(8)
    }

    /// Room at the end of the data. The caller sees to the limit on its size.
    pub fn allocate(&mut self, extent: Extent) -> u32 {
        advance(&mut self.end, extent) as u32
    }

    fn allocate_for(&mut self, project: &Project, variable: &Variable) -> Limited<u32> {
        let address = self.allocate(project.extent(variable.ty));
        let blamed = blame(project, variable, |member| project.extent(member.ty).size.into());
        check_data(self.end, &blamed.name, blamed.span).map(|()| address)
    }

    fn place_locations(&mut self, project: &'a Project, survey: &Survey<'a>) {
        let mut seen = vec![false; project.types.len()];
        survey.globals.iter().for_each(|&global| self.find_located(project, &project[global], &mut seen));
        let declared = self.located.iter().filter_map(|variable| Some((variable.location.as_ref()?, variable.ty)));
        let used: BTreeSet<_> = survey.locations.iter().copied().collect();
        // In this order the elements of an array lie side by side, with no longer address between them.
        let mut uses: BTreeMap<(usize, Location), Vec<TypeId>> = BTreeMap::new();
        for (location, ty) in declared.chain(used).flat_map(|(first, ty)| project.locations_from(first, ty)) {
            uses.entry((location.path.len(), location)).or_default().push(ty);
        }

        for channel in Channel::all().filter(|_| self.shared_end >= Channels::END) {
            let location = Location { area: channel.area, width: channel.width, path: channel.numbers().to_vec() };
            self.locations.insert(location, Slot { address: channel.address, ty: TypeId::of(channel.ty) });
        }
        let is_real = |ty| project.scalar(ty).is_some_and(|scalar| scalar.is_real());
        for ((_, location), types) in uses {
            let slot = self.locations.get(&location).copied().unwrap_or_else(|| {
                let size = location.width.size();
                Slot { address: self.allocate(Extent { size, align: size }), ty: types[0] }
            });
            self.shows_nan_bits |= types.iter().any(|&ty| is_real(ty) != is_real(slot.ty));
            self.locations.insert(location, slot);
        }
        // A host sets a location as the program declares it, even where a channel has another type.
        let declared = self.located.iter().rev().filter_map(|it| Some((it.location.as_ref()?, it.ty)));
        for (location, ty) in declared.flat_map(|(first, ty)| project.locations_from(first, ty)) {
            self.locations.entry(location).and_modify(|slot| slot.ty = ty);
        }
    }

    fn find_located(&mut self, project: &'a Project, variable: &'a Variable, seen: &mut [bool]) {
        if variable.location.is_some() {
            self.located.push(variable);
        }
        let (ty, _) = project.flattened(variable.ty);
        if let Some(record) = project.record_of(ty).filter(|_| !std::mem::replace(&mut seen[ty.index()], true)) {
            record.members.iter().for_each(|member| self.find_located(project, member, seen));
        }
    }

    /// Nothing recurses, so bodies that are never active together share the room for their frames.
    fn place_locals(&mut self, project: &Project, survey: &Survey) -> Limited {
        for &body in &survey.order {
            self.locals[body.index()] = self.lasting_locals(project, survey, body)?;
        }
        let mut starts = vec![self.size(); project.bodies.len()];
        for &body in survey.order.iter().rev() {
            let usage = survey.usage(body);
            let mut end = starts[body.index()];
            for ((variable, used), storage) in
                project[body].locals.iter().zip(&usage.locals).zip(&mut self.locals[body.index()])
            {
                if used.addressed && matches!(storage, Storage::Private) {
                    *storage = Storage::Frame(advance(&mut end, project.extent(variable.ty)) as u32);
                    check_data(end, &variable.name, variable.span)?;
                }
            }
            usage.callees.iter().for_each(|callee| starts[callee.index()] = end.max(starts[callee.index()]));
            self.end = self.end.max(end);
        }
        Ok(())
    }

    /// Gives room of their own to a body's tables, and to all the locals of a test, which must outlast its waits.
    fn lasting_locals(&mut self, project: &Project, survey: &Survey, id: BodyId) -> Limited<Vec<Storage>> {
        let (body, is_test) = (&project[id], survey.test.is_some_and(|test| test.body == id));
        let mut private = 0;
        let mut storages = Vec::with_capacity(body.locals.len());
        for (number, (variable, used)) in (0..).zip(body.locals.iter().zip(&survey.usage(id).locals)) {
            let is_table = matches!(project[variable.ty], Type::Array { .. } | Type::Record(_))
                && !used.written
                && !body.parameters.contains(&number);
            storages.push(if is_table {
                Storage::Table(self.allocate_for(project, variable)?)
            } else if is_test {
                Storage::Frame(self.allocate_for(project, variable)?)
            } else {
                private += u64::from(project.extent(variable.ty).size);
                check_data(self.end + private, &variable.name, variable.span)?;
                Storage::Private
            });
        }
        Ok(storages)
    }
}

/// Moves `end` past one more aligned item, and gives where that starts.
fn advance(end: &mut u64, extent: Extent) -> u64 {
    let start = end.next_multiple_of(extent.align.into());
    *end = start + u64::from(extent.size);
    start
}
