//! Whether the body of a loop can change its counter. If not, constant bounds give the number of passes.

use std::ops::Range;

use takt_base::FIRST_ADDRESS;
use takt_ir::{Base, Expr, For, Place, Program, Slot, Stmt, Target};
use takt_library::Kernel;
use takt_library::routine::{Parameter, Routine};

/// Ranges of addresses, in order and apart. To stay small it may take in the gaps between them.
#[derive(Clone, Default)]
struct Addresses(Vec<Range<u64>>);

const EVERYWHERE: Range<u64> = 0..u64::MAX;

impl Addresses {
    const MOST: usize = 32;

    fn new(mut ranges: Vec<Range<u64>>) -> Self {
        ranges.sort_unstable_by_key(|range| range.start);
        let mut gap = 0;
        loop {
            ranges.dedup_by(|next, kept| {
                let joins = next.start <= kept.end.saturating_add(gap);
                kept.end = if joins { kept.end.max(next.end) } else { kept.end };
                joins
            });
            if ranges.len() <= Self::MOST {
                return Self(ranges);
            }
            gap = 2 * gap + 4;
        }
    }

    fn meet(&self, range: &Range<u64>) -> bool {
        self.0.iter().any(|own| overlap(own, range))
    }
}

fn overlap(a: &Range<u64>, b: &Range<u64>) -> bool {
    a.start < b.end && b.start < a.end
}

/// A write to memory, other than to a buffer.
enum Write {
    Static(Range<u64>),
    Instance(Range<u64>),
}

fn write_to(place: &Place, size: u32) -> Option<Write> {
    let range = place.offset.into()..u64::from(place.offset) + place.span() + u64::from(size);
    match place.base {
        Base::Static => Some(Write::Static(range)),
        Base::Instance => Some(Write::Instance(range)),
        Base::Pointer { .. } => Some(Write::Static(EVERYWHERE)),
        Base::Buffer(_) => None,
    }
}

pub struct Writes<'a> {
    program: &'a Program,
    /// What each function can write beside its own instance.
    statics: Vec<Addresses>,
    /// Where the instances of users' blocks are.
    instances: Addresses,
}

impl<'a> Writes<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut writes = Self { program, statics: Vec::new(), instances: Addresses::default() };
        let mut instances = Vec::new();
        for function in &program.functions {
            let mut statics = Vec::new();
            Stmt::visit_all(&function.body, &mut |statement| {
                if let Some(Write::Static(range)) = writes.instance(statement) {
                    instances.push(range);
                }
                writes.each(statement, &mut |write| {
                    if let Write::Static(range) = write {
                        statics.push(range);
                    }
                });
            });
            writes.statics.push(Addresses::new(statics));
        }
        writes.instances = Addresses::new(instances);
        writes
    }

    fn instance(&self, statement: &Stmt) -> Option<Write> {
        let Stmt::Call(call) = statement else { return None };
        write_to(call.instance.as_ref()?, self.program.function(call.function).instance?.size)
    }

    /// What a statement itself writes.
    fn each(&self, statement: &Stmt, visit: &mut impl FnMut(Write)) {
        let target = |target: &Target| match target {
            Target::Memory(cell, place) => write_to(place, cell.size()),
            Target::Local(_) => None,
        };
        let write = match statement {
            Stmt::Assign(assigned, _) => target(assigned),
            Stmt::For(counted) => target(&counted.counter),
            Stmt::Copy { to, size, .. } | Stmt::Fill { to, size, .. } => write_to(to, *size),
            Stmt::Call(call) => {
                self.statics[call.function.index()].0.iter().cloned().map(Write::Static).for_each(&mut *visit);
                self.instance(statement)
            }
            Stmt::Library { block, instance } => Kernel::find(*block).and_then(|kernel| {
                visit(Write::Static(FIRST_ADDRESS.into()..kernel.shared_end().into()));
                write_to(instance, kernel.size())
            }),
            Stmt::Routine { routine, arguments, .. } => {
                match (Routine::from_number(*routine).map(Routine::parameters), arguments.as_slice()) {
                    (Some([Parameter::Destination, ..]), [Expr::Address(place), Expr::Const(capacity), ..]) => {
                        let is_wide = routine & takt_library::routine::WIDE != 0 || *routine == Routine::Widen as u8;
                        write_to(place, (capacity.bits as u32).saturating_add(1).saturating_mul(1 + u32::from(is_wide)))
                    }
                    (Some([Parameter::Destination, ..]), _) => Some(Write::Static(EVERYWHERE)),
                    _ => None,
                }
            }
            _ => None,
        };
        write.into_iter().for_each(visit);
    }

    pub fn can_change_counter(&self, counted: &For) -> bool {
        let mut changes = false;
        match &counted.counter {
            Target::Local(counter) => Stmt::visit_all(&counted.body, &mut |statement| {
                changes |= match statement {
                    Stmt::Assign(target, _) => *target == counted.counter,
                    Stmt::For(inner) => inner.counter == counted.counter,
                    Stmt::Call(call) => call.results.contains(&Some(Slot::Local(*counter))),
                    Stmt::Routine { result, .. } => *result == Some(*counter),
                    _ => false,
                };
            }),
            Target::Memory(cell, place) => {
                let Some(counter) = write_to(place, cell.size()) else { return true };
                Stmt::visit_all(&counted.body, &mut |statement| {
                    self.each(statement, &mut |write| {
                        changes |= match (&counter, &write) {
                            (Write::Static(a), Write::Static(b)) | (Write::Instance(a), Write::Instance(b)) => {
                                overlap(a, b)
                            }
                            (Write::Static(range), _) | (_, Write::Static(range)) => self.instances.meet(range),
                        };
                    });
                });
            }
        }
        changes
    }
}
