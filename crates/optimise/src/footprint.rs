//! Which memory a statement can read and write.

use std::ops::Range;

use takt_base::FIRST_ADDRESS;
use takt_ir::{Argument, Base, Buffer, Cell, Expr, Function, Place, Program, Slot, Stmt, Target};
use takt_library::Kernel;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Space {
    Static,
    Instance,
    Buffer(Buffer),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Region {
    pub space: Space,
    pub start: u32,
    pub end: u32,
}

impl Region {
    /// All that a pointer can reach.
    const DATA: Self = Self { space: Space::Static, start: FIRST_ADDRESS, end: u32::MAX };

    /// All that using `size` bytes at `place` can touch.
    pub fn of(place: &Place, size: u32) -> Self {
        let space = match place.base {
            Base::Static => Space::Static,
            Base::Instance => Space::Instance,
            Base::Buffer(buffer) => Space::Buffer(buffer),
            Base::Pointer { .. } => return Self::DATA,
        };
        Self { space, start: place.offset, end: place.offset + place.span() as u32 + size }
    }

    fn buffer(buffer: Buffer) -> Self {
        Self { space: Space::Buffer(buffer), start: 0, end: u32::MAX }
    }

    pub fn place(&self) -> Place {
        let base = match self.space {
            Space::Static => Base::Static,
            Space::Instance => Base::Instance,
            Space::Buffer(buffer) => Base::Buffer(buffer),
        };
        Place::new(base, self.start)
    }

    fn meets(&self, bytes: &Range<u32>) -> bool {
        self.start < bytes.end && bytes.start < self.end
    }
}

#[derive(Clone, Copy)]
pub struct Access {
    pub region: Region,
    pub writes: bool,
    /// Present for a plain load or store that always uses the whole region.
    pub cell: Option<Cell>,
}

/// What a function can do to memory other than its own buffers, with all that it calls.
#[derive(Clone, Default)]
pub struct Summary {
    reads: Option<Range<u32>>,
    writes: Option<Range<u32>>,
    writes_instance: bool,
}

impl Summary {
    pub fn writes_data(&self) -> bool {
        self.writes_instance || self.writes.is_some()
    }
}

/// What a pass may know beyond the function that it works on.
pub struct Surroundings<'a> {
    /// Every function that this one can call, already optimised.
    pub callees: &'a [Function],
    pub summaries: &'a [Summary],
    /// The addresses among which this function's instances lie.
    pub instances: Option<Range<u32>>,
    pub reach: u32,
}

fn widen(hull: &mut Option<Range<u32>>, more: Range<u32>) {
    *hull = Some(hull.take().map_or(more.clone(), |hull| hull.start.min(more.start)..hull.end.max(more.end)));
}

/// For each function, the addresses among which its instances lie.
pub fn instance_addresses(program: &Program) -> Vec<Option<Range<u32>>> {
    let mut hulls = vec![None; program.functions.len()];
    for (number, function) in program.functions.iter().enumerate().rev() {
        let own = hulls[number].clone();
        Stmt::visit_all(&function.body, &mut |statement| {
            let Stmt::Call(call) = statement else { return };
            let (Some(place), Some(extent)) = (&call.instance, program.function(call.function).instance) else {
                return;
            };
            let region = Region::of(place, extent.size);
            let addresses = if region.space == Space::Instance { own.clone() } else { Some(region.start..region.end) };
            addresses.into_iter().for_each(|addresses| widen(&mut hulls[call.function.index()], addresses));
        });
    }
    hulls
}

impl Surroundings<'_> {
    pub fn overlap(&self, a: &Region, b: &Region) -> bool {
        match (a.space, b.space) {
            (Space::Static, Space::Instance) => self.instances.as_ref().is_none_or(|instances| a.meets(instances)),
            (Space::Instance, Space::Static) => self.overlap(b, a),
            (one, other) => one == other && a.meets(&(b.start..b.end)),
        }
    }

    /// What `statement` writes, and reads other than by its expressions. Its bodies are left out.
    pub fn effects(&self, statement: &Stmt, visit: &mut impl FnMut(Access)) {
        let mut bulk = |region, writes| visit(Access { region, writes, cell: None });
        match statement {
            Stmt::Assign(Target::Memory(cell, place), _) => visit(scalar(*cell, place, true)),
            Stmt::For(counted) => {
                if let Target::Memory(cell, place) = &counted.counter {
                    visit(scalar(*cell, place, true));
                }
            }
            Stmt::Copy { to, from, size } => {
                bulk(Region::of(from, *size), false);
                bulk(Region::of(to, *size), true);
            }
            Stmt::Fill { to, size, .. } => bulk(Region::of(to, *size), true),
            Stmt::Library { block, instance } => {
                let kernel = Kernel::find(*block).expect("lowering names only blocks that the library has");
                bulk(Region::of(instance, kernel.size()), true);
                if kernel.shared_end() > FIRST_ADDRESS {
                    bulk(Region { end: kernel.shared_end(), ..Region::DATA }, true);
                }
            }
            Stmt::Routine { arguments, .. } => {
                bulk(Region::DATA, true);
                addressed_buffers(arguments, &mut |buffer| bulk(Region::buffer(buffer), true));
            }
            Stmt::Call(call) => {
                let (callee, summary) = (&self.callees[call.function.index()], &self.summaries[call.function.index()]);
                if let (Some(place), Some(extent)) = (&call.instance, callee.instance) {
                    bulk(Region::of(place, extent.size), summary.writes_instance);
                }
                for (bytes, writes) in [(&summary.reads, false), (&summary.writes, true)] {
                    bytes
                        .iter()
                        .for_each(|b| bulk(Region { space: Space::Static, start: b.start, end: b.end }, writes));
                }
                for pair in call.arguments.iter().zip(&callee.parameters) {
                    if let (Argument::Bytes(place), Slot::Buffer(buffer)) = pair {
                        bulk(Region::of(place, callee.buffers[buffer.index()].size), false);
                    }
                }
                for result in &call.results {
                    if let Some(Slot::Buffer(buffer)) = result {
                        bulk(Region::buffer(*buffer), true);
                    }
                }
            }
            _ => {}
        }
    }

    /// Every access in `body`, at any depth. One that writes may read too.
    pub fn accesses(&self, body: &[Stmt], visit: &mut impl FnMut(Access)) {
        Stmt::visit_all(body, &mut |statement| {
            self.effects(statement, visit);
            statement.operands(&mut |operand| {
                operand.visit_all(&mut |inner| {
                    if let Expr::Load(cell, place) = inner {
                        visit(scalar(*cell, place, false));
                    }
                });
            });
        });
    }

    pub fn summarise(&self, function: &Function) -> Summary {
        let mut summary = Summary::default();
        self.accesses(&function.body, &mut |Access { region, writes, .. }| match region.space {
            Space::Static if writes => widen(&mut summary.writes, region.start..region.end),
            Space::Static => widen(&mut summary.reads, region.start..region.end),
            Space::Instance => summary.writes_instance |= writes,
            Space::Buffer(_) => {}
        });
        summary
    }
}

fn scalar(cell: Cell, place: &Place, writes: bool) -> Access {
    Access { region: Region::of(place, cell.size()), writes, cell: place.is_fixed().then_some(cell) }
}

/// The buffers that a routine can reach through these arguments.
pub fn addressed_buffers(arguments: &[Expr], visit: &mut impl FnMut(Buffer)) {
    for argument in arguments {
        argument.visit_all(&mut |inner| {
            if let Expr::Address(place) = inner
                && let Base::Buffer(buffer) = place.base
            {
                visit(buffer);
            }
        });
    }
}
