//! The IR's meaning, followed to the letter.

use takt_base::{FIRST_ADDRESS, FaultKind};
use takt_ir::{
    Argument, Base, Binary, Call, Cell, Expr, For, Function, Label, Place, Program, SiteId, Slot, Stmt, Target, Unary,
    Value,
};

use crate::Stopped;

pub fn scan(program: &Program, memory: &mut Vec<u8>) -> Result<(), Stopped> {
    let mut machine = Machine { program, memory, budget: program.loop_budget };
    let scan = program.function(program.scan());
    let frame = &mut machine.frame(scan, 0);
    let outcome = machine.body(&scan.body, frame).map(drop);
    memory.truncate(program.initial.len());
    outcome
}

struct Machine<'a> {
    program: &'a Program,
    /// The data, then the buffers of every call so far.
    memory: &'a mut Vec<u8>,
    budget: u32,
}

struct Frame {
    instance: usize,
    locals: Vec<Value>,
    buffers: Vec<usize>,
}

/// The block that is being left, if any.
type Flow = Result<Option<Label>, Stopped>;

fn wrap(cell: Cell, value: Value) -> Value {
    Unary::Wrap(cell).apply(value)
}

impl Machine<'_> {
    fn frame(&mut self, function: &Function, instance: usize) -> Frame {
        let buffers = function.buffers.iter().map(|buffer| {
            self.memory.resize(self.memory.len() + buffer.size as usize, 0);
            self.memory.len() - buffer.size as usize
        });
        Frame {
            instance,
            buffers: buffers.collect(),
            locals: function.locals.iter().map(|&ty| Value::zero(ty)).collect(),
        }
    }

    fn address(&self, place: &Place, size: u32, align: u32, frame: &Frame) -> Result<usize, Stopped> {
        let base = match &place.base {
            Base::Static => 0,
            Base::Instance => frame.instance,
            Base::Buffer(buffer) => frame.buffers[buffer.index()],
            Base::Pointer { address, .. } => self.value(address, frame)?.bits as usize,
        };
        let mut address = base + place.offset as usize;
        for index in &place.indices {
            let value = self.value(&index.value, frame)?.signed() as i32;
            if !(index.low..=index.high()).contains(&value) {
                return Err((FaultKind::IndexOutOfBounds, index.check.unwrap(), value));
            }
            address += value.abs_diff(index.low) as usize * index.stride as usize;
        }
        let is_good = base >= FIRST_ADDRESS as usize
            && address + size as usize <= self.program.initial.len()
            && address.is_multiple_of(align as usize);
        match place.base {
            Base::Pointer { site, .. } if !is_good => Err((FaultKind::BadPointer, site, 0)),
            _ => Ok(address),
        }
    }

    fn value(&self, value: &Expr, frame: &Frame) -> Result<Value, Stopped> {
        Ok(match value {
            Expr::Const(value) => *value,
            Expr::Local(local) => frame.locals[local.index()],
            Expr::Load(cell, place) => {
                let (mut bytes, size) = ([0; 8], cell.size() as usize);
                bytes[..size].copy_from_slice(&self.memory[self.address(place, cell.size(), 1, frame)?..][..size]);
                wrap(*cell, Value::wrapping(cell.ty(), u64::from_le_bytes(bytes)))
            }
            Expr::Address(place) => Value::i32(self.address(place, 1, 1, frame)? as i32),
            Expr::Unary(op, operand) => op.apply(self.value(operand, frame)?),
            Expr::Binary(op, operands) => {
                match (op.apply(self.value(&operands[0], frame)?, self.value(&operands[1], frame)?), op) {
                    (None, Binary::Divide { check: Some(site), .. }) => {
                        return Err((FaultKind::DivisionByZero, *site, 0));
                    }
                    (result, _) => result.unwrap(),
                }
            }
            Expr::Select(operands) => {
                let values =
                    operands.iter().map(|operand| self.value(operand, frame)).collect::<Result<Vec<_>, _>>()?;
                values[2 - values[0].bits as usize]
            }
            Expr::Checked { value, low, high, kind, site } => {
                let value = self.value(value, frame)?;
                let above_low = |number: i64| Value::wrapping(value.ty, number.wrapping_sub(*low) as u64).bits;
                if above_low(value.signed()) > above_low(*high) {
                    return Err((*kind, *site, value.bits as i32));
                }
                value
            }
        })
    }

    fn assign(&mut self, target: &Target, value: Value, frame: &mut Frame) -> Result<(), Stopped> {
        match target {
            Target::Local(local) => frame.locals[local.index()] = value,
            Target::Memory(cell, place) => {
                let (address, size) = (self.address(place, cell.size(), 1, frame)?, cell.size() as usize);
                self.memory[address..][..size].copy_from_slice(&value.bits.to_le_bytes()[..size]);
            }
        }
        Ok(())
    }

    fn tick(&mut self, passes: u32, site: SiteId) -> Result<(), Stopped> {
        self.budget = self.budget.checked_sub(passes).ok_or((FaultKind::Watchdog, site, 0))?;
        Ok(())
    }

    fn body(&mut self, body: &[Stmt], frame: &mut Frame) -> Flow {
        body.iter().find_map(|statement| self.statement(statement, frame).transpose()).transpose()
    }

    fn statement(&mut self, statement: &Stmt, frame: &mut Frame) -> Flow {
        match statement {
            Stmt::Line(_) => {}
            Stmt::Assign(target, value) => self.assign(target, self.value(value, frame)?, frame)?,
            Stmt::Copy { to, from, size } => {
                let (from, to) = (self.address(from, *size, 1, frame)?, self.address(to, *size, 1, frame)?);
                self.memory.copy_within(from..from + *size as usize, to);
            }
            Stmt::Fill { to, bytes, size } => {
                let to = self.address(to, *size, 1, frame)?;
                self.memory[to..][..*size as usize].fill(0);
                self.memory[to..][..bytes.len()].copy_from_slice(bytes);
            }
            Stmt::If { condition, then, otherwise } => {
                return self.body(if self.value(condition, frame)?.bits != 0 { then } else { otherwise }, frame);
            }
            Stmt::Switch { value, cases, default } => {
                let value = self.value(value, frame)?.signed() as i32;
                let case =
                    cases.iter().find(|case| case.ranges.iter().any(|&(low, high)| (low..=high).contains(&value)));
                return self.body(case.map_or(default, |case| &case.body), frame);
            }
            Stmt::Block(label, body) => return Ok(self.body(body, frame)?.filter(|left| left != label)),
            Stmt::Break(label) => return Ok(Some(*label)),
            Stmt::While { condition, body, site } => {
                while self.value(condition, frame)?.bits != 0 {
                    self.tick(1, *site)?;
                    if let Some(label) = self.body(body, frame)? {
                        return Ok(Some(label));
                    }
                }
            }
            Stmt::For(counted) => return self.counted(counted, frame),
            Stmt::Tick(passes, site) => self.tick(*passes, *site)?,
            Stmt::Call(call) => self.call(call, frame)?,
            Stmt::Library { block, instance } => {
                let kernel = takt_library::Kernel::find(*block).unwrap();
                let instance = self.address(instance, kernel.size(), kernel.align(), frame)?;
                kernel.step(self.memory, instance as u32);
            }
            Stmt::Routine { routine, arguments, result } => {
                let arguments =
                    arguments.iter().map(|value| Ok(self.value(value, frame)?.bits)).collect::<Result<Vec<_>, _>>()?;
                let bits = takt_library::routine::call(*routine, self.memory, self.program.reach(), &arguments);
                result.iter().for_each(|local| frame.locals[local.index()] = Value::wrapping(local.ty, bits));
            }
        }
        Ok(None)
    }

    fn counted(&mut self, For { counter, cell, start, end, step, body, site }: &For, frame: &mut Frame) -> Flow {
        let (start, end) = (self.value(start, frame)?, self.value(end, frame)?.signed());
        let is_past = |value: i64| (value - end) * i64::from(step.signum()) > 0;
        self.assign(counter, start, frame)?;
        if is_past(start.signed()) {
            return Ok(None);
        }
        loop {
            if let Some(label) = self.body(body, frame)? {
                return Ok(Some(label));
            }
            let next = self.value(&counter.read(), frame)?.signed() + i64::from(*step);
            self.assign(counter, wrap(*cell, Value::i32(next as i32)), frame)?;
            if is_past(next) {
                return Ok(None);
            }
            self.tick(1, *site)?;
        }
    }

    fn call(&mut self, call: &Call, frame: &mut Frame) -> Result<(), Stopped> {
        let callee = self.program.function(call.function);
        let instance = call.instance.as_ref().zip(callee.instance);
        let instance =
            instance.map_or(Ok(0), |(place, extent)| self.address(place, extent.size, extent.align, frame))?;
        let mut inner = self.frame(callee, instance);
        for pair in call.arguments.iter().zip(&callee.parameters) {
            match pair {
                (Argument::Value(value), Slot::Local(local)) => {
                    inner.locals[local.index()] = self.value(value, frame)?
                }
                (Argument::Bytes(place), Slot::Buffer(buffer)) => {
                    let size = callee.buffers[buffer.index()].size;
                    let from = self.address(place, size, 1, frame)?;
                    self.memory.copy_within(from..from + size as usize, inner.buffers[buffer.index()]);
                }
                _ => unreachable!(),
            }
        }
        self.body(&callee.body, &mut inner)?;
        for pair in call.results.iter().zip(&callee.results) {
            match pair {
                (Some(Slot::Local(ours)), Slot::Local(theirs)) => {
                    frame.locals[ours.index()] = inner.locals[theirs.index()]
                }
                (Some(Slot::Buffer(ours)), Slot::Buffer(theirs)) => {
                    let (from, size) = (inner.buffers[theirs.index()], callee.buffers[theirs.index()].size as usize);
                    self.memory.copy_within(from..from + size, frame.buffers[ours.index()]);
                }
                _ => {}
            }
        }
        Ok(())
    }
}
