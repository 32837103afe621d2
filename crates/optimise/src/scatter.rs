//! Turns a small buffer into one local for each of its members, where it is only used by member or copied whole.

use std::collections::BTreeMap;

use takt_ir::{Base, Buffer, Cell, Expr, Extent, Function, Local, Part, Place, Slot, Stmt, Target, Unary, Value};

use crate::settle::settle;

const MOST_MEMBERS: usize = 10;

/// The cell at each offset of a buffer; `None` for one that must stay in memory.
type Shape = Option<BTreeMap<u32, Cell>>;

pub fn small_buffers(function: &mut Function) -> bool {
    let extents = function.buffers.clone();
    let shapes =
        Survey::of(function).shapes.into_iter().zip(extents).map(|(shape, extent)| with_padding(shape?, extent));
    let members: Vec<Option<Vec<Member>>> = shapes
        .map(|shape| {
            Some(
                shape?
                    .into_iter()
                    .map(|(offset, cell)| Member { offset, cell, local: function.add_local(cell.ty()) })
                    .collect(),
            )
        })
        .collect();
    if members.iter().all(Option::is_none) {
        return false;
    }
    let mut body = std::mem::take(&mut function.body);
    Scatter { members: &members, function }.body(&mut body);
    function.body = body;
    true
}

fn buffer_of(place: &Place) -> Option<Buffer> {
    match place.base {
        Base::Buffer(buffer) => Some(buffer),
        _ => None,
    }
}

struct Survey<'a> {
    extents: &'a [Extent],
    shapes: Vec<Shape>,
    /// Buffers of which one is copied whole to the other.
    twins: Vec<(Buffer, Buffer)>,
}

impl<'a> Survey<'a> {
    fn of(function: &'a Function) -> Self {
        let shapes = vec![Some(BTreeMap::new()); function.buffers.len()];
        let mut survey = Self { extents: &function.buffers, shapes, twins: Vec::new() };
        if !function.buffers.is_empty() {
            function.parameters.iter().chain(&function.results).for_each(|slot| survey.keep_slot(slot));
            Stmt::visit_all(&function.body, &mut |statement| survey.statement(statement));
            survey.match_twins();
        }
        survey
    }

    fn keep(&mut self, place: &Place) {
        buffer_of(place).into_iter().for_each(|buffer| self.shapes[buffer.index()] = None);
    }

    fn keep_slot(&mut self, slot: &Slot) {
        if let Slot::Buffer(buffer) = slot {
            self.shapes[buffer.index()] = None;
        }
    }

    fn member(&mut self, cell: Cell, place: &Place) {
        let shape = buffer_of(place).and_then(|buffer| self.shapes[buffer.index()].as_mut());
        if shape.is_some_and(|shape| !place.is_fixed() || *shape.entry(place.offset).or_insert(cell) != cell) {
            self.keep(place);
        }
    }

    fn whole(&mut self, place: &Place, size: u32) {
        if buffer_of(place).is_some_and(|buffer| !place.is_fixed() || self.extents[buffer.index()].size != size) {
            self.keep(place);
        }
    }

    fn statement(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Assign(Target::Memory(cell, place), _) => self.member(*cell, place),
            Stmt::Fill { to, size, .. } => self.whole(to, *size),
            Stmt::Copy { to, from, size } if !to.is_pointer() && !from.is_pointer() => {
                [to, from].into_iter().for_each(|place| self.whole(place, *size));
                self.twins.extend(buffer_of(to).zip(buffer_of(from)));
            }
            _ => statement.parts(&mut |part| {
                if let Part::Place(place) = part {
                    self.keep(place);
                }
            }),
        }
        if let Stmt::Call(call) = statement {
            call.results.iter().flatten().for_each(|slot| self.keep_slot(slot));
        }
        statement.operands(&mut |operand| {
            operand.visit_all(&mut |inner| match inner {
                Expr::Load(cell, place) => self.member(*cell, place),
                Expr::Address(place) => self.keep(place),
                _ => {}
            });
        });
    }

    /// Gives twins the same members, or keeps both in memory.
    fn match_twins(&mut self) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &(a, b) in &self.twins {
                let (Some(one), Some(other)) = (&self.shapes[a.index()], &self.shapes[b.index()]) else { continue };
                if one != other || self.extents[a.index()] != self.extents[b.index()] {
                    let agree = one.iter().all(|(offset, cell)| other.get(offset).is_none_or(|other| other == cell));
                    let alike = agree && self.extents[a.index()] == self.extents[b.index()];
                    let both: Shape = alike.then(|| one.iter().chain(other).map(|(&at, &cell)| (at, cell)).collect());
                    self.shapes[a.index()].clone_from(&both);
                    self.shapes[b.index()] = both;
                    changed = true;
                }
            }
        }
    }
}

/// Covers the bytes between the members too, since a copy carries those. `None` if members overlap or are too many.
fn with_padding(mut shape: BTreeMap<u32, Cell>, extent: Extent) -> Shape {
    let mut offset = 0;
    while offset < extent.size && (1..=MOST_MEMBERS).contains(&shape.len()) {
        let room = shape.range(offset + 1..).next().map_or(extent.size, |(&next, _)| next) - offset;
        let fits = |cell: &Cell| cell.size() <= room.min(extent.align) && offset % cell.size() == 0;
        let filler = [Cell::I64, Cell::I32, Cell::U16].into_iter().find(fits).unwrap_or(Cell::U8);
        offset += Some(shape.entry(offset).or_insert(filler).size()).filter(|&size| size <= room)?;
    }
    (1..=MOST_MEMBERS).contains(&shape.len()).then_some(shape)
}

struct Member {
    offset: u32,
    cell: Cell,
    local: Local,
}

struct Scatter<'a> {
    members: &'a [Option<Vec<Member>>],
    function: &'a mut Function,
}

impl<'a> Scatter<'a> {
    fn members_of(&self, place: &Place) -> Option<&'a [Member]> {
        self.members[buffer_of(place)?.index()].as_deref()
    }

    fn target(&self, cell: Cell, place: Place) -> Target {
        let member = self.members_of(&place).and_then(|members| members.iter().find(|m| m.offset == place.offset));
        member.map_or(Target::Memory(cell, place), |member| Target::Local(member.local))
    }

    fn expression(&self, expression: &mut Expr) {
        expression.operands_mut(&mut |operand| self.expression(operand));
        if let Expr::Load(cell, place) = expression
            && self.members_of(place).is_some()
        {
            *expression = self.target(*cell, (**place).clone()).read();
        }
    }

    fn body(&mut self, body: &mut Vec<Stmt>) {
        for mut statement in std::mem::take(body) {
            statement.operands_mut(&mut |operand| self.expression(operand));
            statement.bodies_mut(&mut |inner| self.body(inner));
            match statement {
                Stmt::Assign(Target::Memory(cell, place), value) if self.members_of(&place).is_some() => {
                    let value = if cell.narrow_bounds().is_some() { value.unary(Unary::Wrap(cell)) } else { value };
                    body.push(Stmt::Assign(self.target(cell, place), value));
                }
                Stmt::Fill { ref to, ref bytes, .. } if let Some(members) = self.members_of(to) => {
                    body.extend(members.iter().map(|&Member { offset, cell, local }| {
                        let word = std::array::from_fn(|n| bytes.get(offset as usize + n).copied().unwrap_or(0));
                        let value = Unary::Wrap(cell).apply(Value::wrapping(cell.ty(), u64::from_le_bytes(word)));
                        Stmt::Assign(Target::Local(local), value.into())
                    }));
                }
                Stmt::Copy { to, from, .. } if let Some(members) = self.members_of(&to).or(self.members_of(&from)) => {
                    let [from, to] = [from, to].map(|place| settle(place, self.function, body));
                    body.extend(members.iter().map(|&Member { offset, cell, .. }| {
                        let [from, to] = [&from, &to].map(|place| self.target(cell, place.clone().plus(offset)));
                        Stmt::Assign(to, from.read())
                    }));
                }
                _ => body.push(statement),
            }
        }
    }
}
