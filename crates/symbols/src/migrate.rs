//! Carrying a running program's values into a new build of it.

use std::collections::HashMap;

use takt_base::folded;

use crate::format::little_endian;
use crate::retain::Shape;
use crate::variable::{element_count, same_name};
use crate::{Kind, Member, Role, Symbols, TypeId};

/// The copies that keep every variable of unchanged name and type. Planning may take a while; applying is quick
/// enough to do between two scans.
#[derive(Clone, Debug, Default)]
pub struct Migration {
    moves: Vec<Move>,
    /// Pointers, whose values must follow what they point at.
    pointers: Vec<Move>,
    /// Variables whose layout changed, which a pointer cannot be followed into by its address alone.
    reshaped: Vec<Move>,
    /// Parameters that the new source changes, with their new values.
    parameters: Vec<(usize, Vec<u8>)>,
}

#[derive(Clone, Copy, Debug)]
struct Move {
    from: usize,
    to: usize,
    size: usize,
}

impl Migration {
    /// Each build is given as its symbols and its memory before the first scan. A diagram's parameter keeps its
    /// running value, which an operator may have tuned, unless the source changes it.
    pub fn plan(old: &Symbols, old_initial: &[u8], new: &Symbols, new_initial: &[u8]) -> Self {
        let build = |symbols, initial| Build { symbols, initial, shapes: Symbols::shapes(symbols) };
        let mut planner = Planner { old: build(old, old_initial), new: build(new, new_initial), plan: Self::default() };
        let places: HashMap<_, _> = old.locations.iter().map(|at| ((at.area, at.width, &at.path), at)).collect();
        for location in &new.locations {
            if let Some(before) = places.get(&(location.area, location.width, &location.path)) {
                planner.variable((before.address, before.ty), (location.address, location.ty));
            }
        }
        planner.members((0, &old.roots), (0, &new.roots));
        planner.plan.moves.sort_by_key(|copy| (copy.from, copy.size));
        planner.plan
    }

    /// Copies from the old build's memory to the new one's, which must hold its initial values. A pointer to
    /// something that is gone keeps its initial value.
    pub fn apply(&self, old: &[u8], new: &mut [u8]) {
        for &Move { from, to, size } in &self.moves {
            new[to..to + size].copy_from_slice(&old[from..from + size]);
        }
        for &Move { from, to, size } in &self.pointers {
            if let Some(address) = self.relocate(little_endian(&old[from..from + size]) as usize) {
                new[to..to + size].copy_from_slice(&(address as u32).to_le_bytes());
            }
        }
        for (address, value) in &self.parameters {
            new[*address..address + value.len()].copy_from_slice(value);
        }
    }

    fn relocate(&self, address: usize) -> Option<usize> {
        if address == 0 {
            return Some(0);
        }
        let holder = self.moves[..self.moves.partition_point(|copy| copy.from <= address)].last()?;
        let moved = (address < holder.from + holder.size).then(|| holder.to + (address - holder.from))?;
        // A structure and its first member share an address; if they no longer do, either could be meant.
        self.reshaped.iter().all(|whole| whole.from != address || whole.to == moved).then_some(moved)
    }
}

struct Build<'a> {
    symbols: &'a Symbols,
    initial: &'a [u8],
    shapes: Vec<Shape>,
}

struct Planner<'a> {
    old: Build<'a>,
    new: Build<'a>,
    plan: Migration,
}

impl Planner<'_> {
    fn members(&mut self, (from, old): (u32, &[Member]), (to, new): (u32, &[Member])) {
        let key = |member: &Member| folded(&member.name).collect::<String>();
        let by_name: HashMap<String, &Member> = old.iter().map(|member| (key(member), member)).collect();
        for member in new.iter().filter(|member| member.role != Role::Constant) {
            let before = by_name.get(&key(member));
            let address = member.address(to);
            if let Some(before) = before {
                self.variable((before.address(from), before.ty), (address, member.ty));
            }
            if member.parameter {
                let value = self.new.initial_value(address, member.ty);
                let was = before.filter(|before| before.parameter);
                if was.map(|before| self.old.initial_value(before.address(from), before.ty)) != Some(value) {
                    self.plan.parameters.push((address as usize, value.to_vec()));
                }
            }
        }
    }

    fn variable(&mut self, (from, old_id): (u32, TypeId), (to, new_id): (u32, TypeId)) {
        let (old, new) = (self.old.symbols.ty(old_id), self.new.symbols.ty(new_id));
        let shape = self.new.shapes[new_id.0 as usize];
        let same = self.old.shapes[old_id.0 as usize].digest == shape.digest && old.size == new.size;
        let whole = Move { from: from as usize, to: to as usize, size: new.size as usize };
        match (&old.kind, &new.kind) {
            (_, Kind::Pointer) if same => self.plan.pointers.push(whole),
            _ if same && !shape.irregular && !shape.holds_pointer => self.plan.moves.push(whole),
            (Kind::Block { members: before, .. }, Kind::Block { members, library: Some(_) }) if same => {
                self.plan.moves.push(whole);
                // All of its state has gone across; this finds the parameters that must not.
                let moves = self.plan.moves.len();
                self.members((from, before), (to, members));
                self.plan.moves.truncate(moves);
            }
            (Kind::Array { bounds: before, element: old_element }, Kind::Array { bounds, element })
                if before == bounds =>
            {
                let (old_step, step) = (self.old.symbols.ty(*old_element).size, self.new.symbols.ty(*element).size);
                for position in 0..element_count(bounds) as u32 {
                    self.variable((from + position * old_step, *old_element), (to + position * step, *element));
                }
            }
            (Kind::Program(before), Kind::Program(members)) => self.members((from, before), (to, members)),
            (Kind::Structure(before), Kind::Structure(members))
            | (Kind::Block { members: before, library: None }, Kind::Block { members, library: None })
                if same_name(&old.name, &new.name) =>
            {
                self.plan.reshaped.push(whole);
                self.members((from, before), (to, members));
            }
            // An enumeration that has only gained values still means the same.
            (Kind::Enumeration { base: was, values: before }, Kind::Enumeration { base, values })
                if was == base && before.iter().all(|value| values.contains(value)) =>
            {
                self.plan.moves.push(whole)
            }
            _ => {}
        }
    }
}

impl<'a> Build<'a> {
    fn initial_value(&self, address: u32, ty: TypeId) -> &'a [u8] {
        &self.initial[address as usize..][..self.symbols.ty(ty).size as usize]
    }
}
