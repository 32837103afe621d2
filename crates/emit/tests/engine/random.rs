//! Seeded random IR. It aims at what instruction selection must get right: operands from everywhere, in every order.

use std::collections::BTreeSet;

use fastrand::Rng;
use takt_base::FaultKind;
use takt_bytecode::Op;
use takt_ir::*;
use takt_library::routine::Routine;

use crate::operations::{TYPES, binary_operations, samples, unary_operations};
use crate::{SITES, compare, load};

const CELLS: [Cell; 8] = [Cell::I8, Cell::U8, Cell::I16, Cell::U16, Cell::I32, Cell::I64, Cell::F32, Cell::F64];
/// Booleans have the start of the data to themselves, so that nothing else leaves a byte there that is not 0 or 1.
const BOOLS: u32 = 16;
const NUMBERS: u32 = 48;
/// The bytes that places reach from their base.
const STRETCH: u32 = 96;
const BUFFER: Extent = Extent { size: STRETCH, align: 8 };

struct Generator {
    random: Rng,
    /// Between the first stretch of an instance or of the data and the second.
    gap: u32,
    /// One in so many indices, pointers and divisors may be bad.
    risk: u32,
    callable: Vec<Function>,
    function: Function,
    /// The locals that have been written, and may be again.
    live: Vec<Local>,
    blocks: Vec<Label>,
}

pub fn generate(seed: u64) -> Program {
    let mut random = Rng::with_seed(seed);
    let gap = [STRETCH, STRETCH, 40_000, 70_000][random.usize(..4)];
    let mut initial = vec![0; (NUMBERS + 2 * gap + 2 * STRETCH) as usize];
    initial[BOOLS as usize..NUMBERS as usize].fill_with(|| random.u8(..2));
    for stretch in 0..3 {
        initial[(NUMBERS + stretch * gap) as usize..][..STRETCH as usize].fill_with(|| random.u8(..) * random.u8(..2));
    }
    let (risk, function) = ([4, 1000][random.usize(..2)], Function::default());
    let mut generator =
        Generator { random, gap, risk, callable: Vec::new(), function, live: Vec::new(), blocks: Vec::new() };
    for remaining in (0..generator.random.usize(1..5)).rev() {
        generator.add_function(remaining == 0);
    }
    Program { loop_budget: generator.random.u32(..300), ..crate::program(generator.callable, initial) }
}

impl Generator {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn one_in(&mut self, times: u32) -> bool {
        self.random.u32(..times) == 0
    }

    fn site(&mut self) -> SiteId {
        SiteId(self.random.u32(..SITES))
    }

    fn add_function(&mut self, is_scan: bool) {
        let buffer = self.function.add_buffer(BUFFER);
        let mut body = Vec::new();
        if !is_scan && self.one_in(2) {
            self.function.instance = Some(Extent { size: self.gap + STRETCH, align: 8 });
        }
        for _ in 0..if is_scan { 0 } else { self.random.usize(..4) } {
            let ty = self.pick(&TYPES);
            self.live.push(self.function.add_local(ty));
        }
        self.function.parameters = self.live.iter().copied().map(Slot::Local).collect();
        if !is_scan && self.one_in(3) {
            self.function.parameters.push(Slot::Buffer(buffer));
        } else {
            let bytes = (0..self.random.u32(..=STRETCH)).map(|_| self.random.u8(..)).collect();
            body.push(Stmt::Fill { to: Place::new(Base::Buffer(buffer), 0), bytes, size: STRETCH });
        }
        (0..8).for_each(|_| body.extend(self.statement(2)));
        let results = self.live.iter().rev().copied().map(Slot::Local).chain([Slot::Buffer(buffer)]);
        self.function.results = results.take(if is_scan { 0 } else { self.random.usize(..4) }).collect();
        self.callable.push(Function { body, ..std::mem::take(&mut self.function) });
        self.live.clear();
    }

    fn index(&mut self, count: u32, stride: u32, depth: u32) -> Index {
        let low = self.pick(&[0, 0, 1, -3, 1000]);
        let (value, check) = match self.random.u32(..4) {
            _ if self.one_in(self.risk) => (self.value(Type::I32, depth), true),
            0 => (Expr::i32(low + self.random.i32(0..count as i32)), self.one_in(2)),
            _ => {
                let position =
                    self.value(Type::I32, depth).binary(Binary::Remainder { signed: false }, Expr::i32(count as i32));
                (position.binary(Binary::Add, Expr::i32(low)), self.one_in(2))
            }
        };
        Index { value, low, count, stride, check: check.then(|| self.site()) }
    }

    /// Among the numbers.
    fn place(&mut self, size: u32, align: u32, depth: u32) -> Place {
        let second = self.pick(&[0, self.gap]);
        let mut place = match self.random.u32(..8) {
            0 => Place::new(Base::Buffer(Buffer(0)), 0),
            1 if depth > 0 => {
                let address = match self.one_in(self.risk) {
                    true => Expr::i32(self.pick(&[0, 15, -1, -100, (NUMBERS + 2 * self.gap + 2 * STRETCH) as i32 - 4])),
                    false => self
                        .value(Type::I32, depth - 1)
                        .binary(Binary::And, Expr::i32(7))
                        .binary(Binary::Add, Expr::i32(NUMBERS as i32)),
                };
                Place::new(Base::Pointer { address: Box::new(address), site: self.site() }, second)
            }
            2..5 if self.function.instance.is_some() => Place::new(Base::Instance, second),
            _ => Place::new(Base::Static, NUMBERS + second + self.pick(&[0, self.gap])),
        };
        let mut room = (STRETCH - size) / align;
        while depth > 0 && room > 3 && self.one_in(2) {
            let (count, stride) = (self.random.u32(1..4), self.random.u32(1..=room / 3));
            place.indices.push(self.index(count, stride * align, depth - 1));
            room -= (count - 1) * stride;
        }
        place.plus(self.random.u32(..=room) * align)
    }

    fn target(&mut self, ty: Type, depth: u32) -> Target {
        let locals: Vec<_> = self.live.iter().copied().filter(|local| local.ty == ty).collect();
        if !locals.is_empty() && self.one_in(3) {
            return Target::Local(self.pick(&locals));
        }
        if ty == Type::Bool {
            return Target::Memory(Cell::Bool, Place::new(Base::Static, self.random.u32(BOOLS..BOOLS + 8)));
        }
        let cell = self.pick(&CELLS.into_iter().filter(|cell| cell.ty() == ty).collect::<Vec<_>>());
        Target::Memory(cell, self.place(cell.size(), cell.size(), depth))
    }

    fn value(&mut self, ty: Type, depth: u32) -> Expr {
        let inner = depth.saturating_sub(1);
        // Booleans and 32-bit types have the most forms of instruction.
        let other = self.pick(&[ty, ty, ty, Type::I32, Type::I32, Type::F32, Type::Bool, Type::I64, Type::F64]);
        let value = match self.random.u32(..if depth == 0 { 4 } else { 14 }) {
            0 => self.pick(&samples(ty)).into(),
            1..4 => self.target(ty, depth).read(),
            4 => self.value(Type::Bool, inner).select(self.value(ty, inner), self.value(ty, inner)),
            5 if matches!(ty, Type::I32 | Type::I64) && self.one_in(self.risk) => {
                let (value, low) = (Box::new(self.value(ty, inner)), self.pick(&[0, -5, i32::MIN.into()]));
                Expr::Checked { value, low, high: 1 << 20, kind: FaultKind::OutOfRange, site: self.site() }
            }
            5..8 => self.value(other, inner).unary(self.pick(&unary_operations(other))),
            _ => {
                let (left, mut op) = (self.value(other, inner), self.pick(&binary_operations(other)));
                let mut right = self.value(if op.is_shift() { Type::I32 } else { other }, inner);
                if let Binary::Divide { check: Some(site), .. } = &mut op {
                    *site = self.site();
                    if !self.one_in(self.risk) {
                        right = right.binary(Binary::Or, Value::wrapping(other, 1).into());
                    }
                }
                left.binary(op, right)
            }
        };
        if value.ty() == ty { value } else { self.value(ty, depth) }
    }

    /// As lowering does for a program that can see the bits of a NaN.
    fn stored(&mut self, ty: Type, depth: u32) -> Expr {
        let value = self.value(ty, depth);
        let mut makes_nan = false;
        value.visit_all(&mut |part| makes_nan |= matches!(part, Expr::Unary(..) | Expr::Binary(..)));
        if ty.is_real() && makes_nan { value.unary(Unary::Canonical) } else { value }
    }

    fn body(&mut self, depth: u32) -> Vec<Stmt> {
        let live = self.live.clone();
        let body = (0..self.random.usize(..4)).flat_map(|_| self.statement(depth)).collect();
        self.live = live;
        body
    }

    fn statement(&mut self, depth: u32) -> Vec<Stmt> {
        let (ty, nesting, inner) = (self.pick(&TYPES), self.random.u32(..4), depth.saturating_sub(1));
        let statement = match self.random.u32(..if depth == 0 { 11 } else { 21 }) {
            0..4 => Stmt::Assign(self.target(ty, 2), self.stored(ty, nesting)),
            4 | 5 => {
                let (value, local) = (self.stored(ty, nesting), self.function.add_local(ty));
                self.live.push(local);
                Stmt::Assign(Target::Local(local), value)
            }
            6 => {
                let size = self.random.u32(..=STRETCH);
                Stmt::Copy { to: self.place(size, 1, 2), from: self.place(size, 1, 2), size }
            }
            7 => {
                let (cell, start) = self.pick(&[(Cell::Bool, BOOLS), (Cell::I32, NUMBERS + 2 * self.gap)]);
                return (0..4).map(|n| crate::store(cell, start + n * cell.size(), self.value(cell.ty(), 0))).collect();
            }
            8 if !self.callable.is_empty() => self.call(),
            9 if !self.blocks.is_empty() => {
                let then = vec![Stmt::Break(self.pick(&self.blocks.clone()))];
                Stmt::If { condition: self.value(Type::Bool, nesting), then, otherwise: Vec::new() }
            }
            8..11 => self.library(),
            11..13 => Stmt::If {
                condition: self.value(Type::Bool, nesting),
                then: self.body(inner),
                otherwise: self.body(inner),
            },
            13 => self.switch(inner),
            14 | 15 => {
                let label = self.function.add_label();
                self.blocks.push(label);
                let mut body = self.body(inner);
                body.extend(self.one_in(3).then(|| Stmt::Break(self.pick(&self.blocks.clone()))));
                self.blocks.pop();
                Stmt::Block(label, body)
            }
            16 if self.one_in(3) => {
                Stmt::While { condition: self.value(Type::Bool, nesting), body: self.body(inner), site: self.site() }
            }
            17 | 18 => self.bit_test(),
            _ => return self.counted(inner),
        };
        vec![statement]
    }

    /// In the manner of a CRC.
    fn bit_test(&mut self) -> Stmt {
        let (target, mask) = (self.target(Type::I32, 0), self.pick(&[1, 1, 8, 6, 0x80, 0x8000, i32::MIN]));
        let masked = self.value(Type::I32, 0).binary(Binary::And, Expr::i32(mask));
        let how = self.pick(&[Comparison::Equal, Comparison::NotEqual]);
        let condition = masked.compare(how, false, Expr::i32(self.pick(&[0, 0, mask])));
        let shift = self.pick(&[Binary::ShiftLeft, Binary::ShiftRight { signed: false }, Binary::Add]);
        let shifted = target.read().binary(shift, Expr::i32(1)).unary(Unary::Wrap(self.pick(&CELLS[..4])));
        let mixed =
            shifted.clone().binary(self.pick(&[Binary::Xor, Binary::Min { signed: true }]), self.value(Type::I32, 0));
        let [then, mut otherwise] = [mixed, shifted].map(|value| vec![Stmt::Assign(target.clone(), value)]);
        otherwise.truncate(self.random.usize(..2));
        Stmt::If { condition, then, otherwise }
    }

    fn library(&mut self) -> Stmt {
        match self.random.u32(..3) {
            0 => Stmt::Tick(self.random.u32(..9), self.site()),
            1 => {
                let timer = takt_library::Library::Standard.find("TON").unwrap();
                Stmt::Library { block: timer.number, instance: self.instance(timer.size) }
            }
            _ => {
                let arguments = vec![Expr::Address(Box::new(self.place(21, 1, 1))), Expr::i32(20)];
                self.live.push(self.function.add_local(Type::I32));
                Stmt::Routine { routine: Routine::Len as u8, arguments, result: self.live.last().copied() }
            }
        }
    }

    fn instance(&mut self, size: u32) -> Place {
        let mut place = Place::new(Base::Static, NUMBERS);
        match self.random.u32(..4) {
            0 if self.function.instance.is_some() => place = Place::new(Base::Instance, 0),
            1 => place.indices.push(self.index(2, self.gap, 1)),
            2 => {
                let misalignment = if self.one_in(self.risk) { 4 } else { 0 };
                place = Place::new(
                    Base::Pointer { address: Box::new(Expr::i32(NUMBERS as i32)), site: self.site() },
                    misalignment,
                );
            }
            _ => place.offset += self.pick(&[0, self.gap]),
        }
        assert!(size <= self.gap + STRETCH);
        place
    }

    fn call(&mut self) -> Stmt {
        let function = FunctionId(self.random.u32(..self.callable.len() as u32));
        let Function { instance, parameters, results, .. } = self.callable[function.index()].clone();
        let instance = instance.map(|extent| self.instance(extent.size));
        let arguments = parameters.iter().map(|parameter| match parameter {
            Slot::Local(local) => Argument::Value(self.stored(local.ty, 1)),
            Slot::Buffer(_) => Argument::Bytes(self.place(STRETCH, 1, 1)),
        });
        let arguments = arguments.collect();
        let results = results.into_iter().map(|result| match result {
            _ if self.one_in(5) => None,
            Slot::Local(theirs) => {
                self.live.push(self.function.add_local(theirs.ty));
                self.live.last().copied().map(Slot::Local)
            }
            buffer => Some(buffer),
        });
        Stmt::Call(Box::new(Call { function, instance, arguments, results: results.collect() }))
    }

    fn switch(&mut self, depth: u32) -> Stmt {
        let (first, step) = (self.pick(&[0, -4, 100_000, i32::MIN]), self.pick(&[1, 1, 10, 1000]));
        let (mut cases, mut next) = (Vec::new(), 0);
        for _ in 0..self.random.usize(..8) {
            let (low, high) = (next, next + i32::from(self.one_in(6)));
            cases.push(Case { ranges: vec![(first + low * step, first + high * step)], body: self.body(depth) });
            next = high + self.random.i32(1..3);
        }
        let position = self.value(Type::I32, 1).binary(Binary::Remainder { signed: true }, Expr::i32(2 * next + 1));
        let scaled = position
            .binary(Binary::Multiply, Expr::i32(step))
            .binary(Binary::Divide { signed: true, check: None }, Expr::i32(2));
        Stmt::Switch { value: scaled.binary(Binary::Add, Expr::i32(first)), cases, default: self.body(depth) }
    }

    fn counted(&mut self, depth: u32) -> Vec<Stmt> {
        let cell = self.pick(&[Cell::I8, Cell::U8, Cell::I16, Cell::I16, Cell::U16, Cell::I32, Cell::I32]);
        let (least, most) = cell.narrow_bounds().unwrap_or((i32::MIN, i32::MAX));
        let (step, low) = (self.pick(&[1, 1, 1, -1, 2, -3]), self.pick(&[least, 0, 1, most - 3]));
        let [start, end] = [(); 2].map(|()| Expr::i32(low + self.random.i32(0..4)));
        let counter = match self.one_in(2) {
            true => Target::Local(self.function.add_local(Type::I32)),
            false => Target::Memory(cell, self.place(cell.size(), cell.size(), 0)),
        };
        let mut before = Vec::new();
        let [start, end] = [start, end].map(|bound| match self.one_in(3) {
            true => {
                let local = self.function.add_local(Type::I32);
                before.push(Stmt::Assign(Target::Local(local), bound));
                local.into()
            }
            false => bound,
        });
        let mut body = self.body(depth);
        // The counter as an index, which is the commonest kind.
        let ty = self.pick(&[Type::I32, Type::I32, Type::F32]);
        let element = if ty == Type::F32 { Cell::F32 } else { self.pick(&CELLS[..5]) };
        let (mut array, bias) = (self.place(32, 8, 0), if low > 1 { 0 } else { self.pick(&[0, 0, 2]) });
        array.indices.push(Index {
            value: counter.read().binary(Binary::Add, Expr::i32(bias)),
            low: low + bias,
            count: 4,
            stride: 8,
            check: Some(self.site()),
        });
        body.push(Stmt::Assign(self.target(ty, 0), Expr::load(element, array.clone())));
        body.push(Stmt::Assign(Target::Memory(element, array), self.stored(ty, 1)));
        let after = Stmt::Assign(self.target(Type::I32, 0), counter.read());
        before.extend([Stmt::For(Box::new(For { counter, cell, start, end, step, body, site: self.site() })), after]);
        before
    }
}

#[test]
fn random_programs_mean_what_the_ir_says() {
    let (mut faults, mut finished, mut used) = (BTreeSet::new(), 0, BTreeSet::new());
    let programs = crate::programs(400);
    for seed in 0..programs {
        let program = generate(seed);
        used.extend(load(&program).image().instructions().map(|instruction| instruction.op));
        match compare(&program) {
            Ok(()) => finished += 1,
            Err((kind, ..)) => drop(faults.insert(kind as u8)),
        }
    }
    assert_eq!(faults.len(), FaultKind::ALL.len());
    assert!(finished > programs / 4, "only {finished} programs ran to their end");
    let unused: Vec<_> = Op::ALL.iter().filter(|op| !used.contains(op)).collect();
    assert!(unused.len() < Op::ALL.len() / 8, "{unused:?}");
}
