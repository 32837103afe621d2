//! What is known of the locals and of memory at one point, and how that is taken back and merged at branches.

use takt_ir::{Base, Cell, Expr, Local, Place, Type, Unary, Value};

use super::range::Range;
use crate::footprint::Region;

/// Memory cells remembered at one time. They are copied at each branch, so there must not be many.
const MOST_CELLS: usize = 32;

pub const FLAG_AS_NUMBER: Unary = Unary::Convert { to: Type::I32, signed: false };

/// Something cheap that a value is known to equal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Same {
    Constant(Value),
    /// The local, for as long as it has this version.
    Local(Local, u32),
    /// A `Bool` local as a number, for as long as it has this version.
    Flag(Local, u32),
    /// The address of this offset in the instance.
    InstanceAddress(u32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fact {
    pub range: Range,
    pub same: Option<Same>,
}

impl Fact {
    pub const NONE: Self = Self::in_range(Range::ANY);

    pub const fn in_range(range: Range) -> Self {
        Self { range, same: None }
    }

    fn either(self, other: Self) -> Self {
        Self { range: self.range.hull(other.range), same: self.same.filter(|_| self.same == other.same) }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct KnownCell {
    pub region: Region,
    pub cell: Cell,
    pub same: Same,
}

/// A point to which the facts can be taken back.
#[derive(Clone)]
pub struct Mark {
    trail: usize,
    cells: Vec<KnownCell>,
}

/// The facts at the end of one path, as they differ from those at a mark.
pub struct Outcome {
    /// In order of the locals' numbers.
    changed: Vec<(u32, Fact)>,
    cells: Vec<KnownCell>,
}

#[derive(Default)]
pub struct Facts {
    locals: Vec<Fact>,
    /// Raised at every assignment and never taken back, which can only lose facts.
    versions: Vec<u32>,
    /// Each change to `locals`, with the fact that it replaced.
    trail: Vec<(u32, Fact)>,
    /// The most recently used come last.
    pub cells: Vec<KnownCell>,
}

impl Facts {
    pub fn get(&self, local: Local) -> Fact {
        self.of_number(local.number)
    }

    fn of_number(&self, number: u32) -> Fact {
        self.locals.get(number as usize).copied().unwrap_or(Fact::NONE)
    }

    fn put(&mut self, number: u32, fact: Fact) {
        let old = self.of_number(number);
        if old != fact {
            self.locals.resize(self.locals.len().max(number as usize + 1), Fact::NONE);
            self.locals[number as usize] = fact;
            self.trail.push((number, old));
        }
    }

    /// Learns more of the value that a local already has.
    pub fn refine(&mut self, local: Local, fact: Fact) {
        self.put(local.number, fact);
    }

    /// Gives a local a new value.
    pub fn assign(&mut self, local: Local, fact: Fact) {
        self.versions.resize(self.versions.len().max(local.index() + 1), 0);
        self.versions[local.index()] += 1;
        self.put(local.number, fact);
    }

    fn version(&self, local: Local) -> u32 {
        self.versions.get(local.index()).copied().unwrap_or(0)
    }

    pub fn same_as(&self, value: &Expr) -> Option<Same> {
        match value {
            Expr::Const(value) => Some(Same::Constant(*value)),
            Expr::Local(local) => Some(Same::Local(*local, self.version(*local))),
            Expr::Unary(FLAG_AS_NUMBER, flag) if let Expr::Local(flag @ Local { ty: Type::Bool, .. }) = **flag => {
                Some(Same::Flag(flag, self.version(flag)))
            }
            Expr::Address(place) if place.base == Base::Instance && place.is_fixed() => {
                Some(Same::InstanceAddress(place.offset))
            }
            _ => None,
        }
    }

    pub fn recall(&self, same: Same) -> Option<Expr> {
        match same {
            Same::Constant(value) => Some(value.into()),
            Same::Local(local, version) => (self.version(local) == version).then_some(local.into()),
            Same::Flag(flag, version) => {
                (self.version(flag) == version).then(|| Expr::from(flag).unary(FLAG_AS_NUMBER))
            }
            Same::InstanceAddress(offset) => Some(Expr::Address(Box::new(Place::new(Base::Instance, offset)))),
        }
    }

    pub fn recall_cell(&mut self, region: Region, cell: Cell) -> Option<Expr> {
        let position = self.cells.iter().rposition(|known| known.region == region && known.cell == cell)?;
        let known = self.cells.remove(position);
        let value = self.recall(known.same)?;
        self.cells.push(known);
        Some(value)
    }

    pub fn remember_cell(&mut self, known: KnownCell) {
        if self.cells.len() == MOST_CELLS {
            self.cells.remove(0);
        }
        self.cells.push(known);
    }

    /// Forgets the cells whose values are held in locals, which would otherwise have to stay in registers.
    pub fn release_registers(&mut self) {
        self.cells.retain(|known| !matches!(known.same, Same::Local(..) | Same::Flag(..)));
    }

    pub fn mark(&self) -> Mark {
        Mark { trail: self.trail.len(), cells: self.cells.clone() }
    }

    pub fn changes_since(&self, mark: &Mark) -> usize {
        self.trail.len() - mark.trail
    }

    pub fn outcome(&self, mark: &Mark) -> Outcome {
        let mut changed: Vec<_> = self.trail[mark.trail..].iter().map(|&(n, _)| (n, self.of_number(n))).collect();
        changed.sort_unstable_by_key(|&(number, _)| number);
        changed.dedup_by_key(|&mut (number, _)| number);
        Outcome { changed, cells: self.cells.clone() }
    }

    pub fn rewind(&mut self, mark: &Mark) {
        for (number, old) in self.trail.drain(mark.trail..).rev() {
            self.locals[number as usize] = old;
        }
        self.cells.clone_from(&mark.cells);
    }

    /// Takes on what holds at the end of every one of these paths, which left from here. False if there is none.
    pub fn merge(&mut self, outcomes: impl IntoIterator<Item = Outcome>) -> bool {
        let Some(merged) = outcomes.into_iter().reduce(|a, b| self.either(a, &b)) else { return false };
        merged.changed.into_iter().for_each(|(number, fact)| self.put(number, fact));
        self.cells = merged.cells;
        true
    }

    fn either(&self, mut a: Outcome, b: &Outcome) -> Outcome {
        let on_path = |path: &Outcome, number: u32| {
            let found = path.changed.binary_search_by_key(&number, |&(number, _)| number);
            found.map_or_else(|_| self.of_number(number), |position| path.changed[position].1)
        };
        let merged = a.changed.iter().chain(&b.changed).map(|&(n, _)| (n, on_path(&a, n).either(on_path(b, n))));
        let mut changed: Vec<_> = merged.filter(|&(number, fact)| fact != self.of_number(number)).collect();
        changed.sort_unstable_by_key(|&(number, _)| number);
        changed.dedup_by_key(|&mut (number, _)| number);
        a.cells.retain(|known| b.cells.contains(known));
        Outcome { changed, cells: a.cells }
    }
}
