//! The static rules of the IR. Both back ends trust them, so whatever makes or changes a program is held to them.

use takt_base::FIRST_ADDRESS;

use crate::{
    Argument, Base, Binary, Call, Case, Cell, Expr, Extent, For, Function, Label, Local, Place, Program, SiteId, Slot,
    Stmt, Target, Type, Unary, Value,
};

type Verdict<T = ()> = Result<T, String>;

macro_rules! require {
    ($holds:expr, $($message:tt)*) => {
        if $holds {
        } else {
            return Err(format!($($message)*));
        }
    };
}

impl Program {
    /// Checks every rule that can be checked without running the program, and describes the first that is broken.
    /// A local must be written on every path to each of its reads. Sites are checked if the symbols list any.
    pub fn validate(&self) -> Result<(), String> {
        let size = self.initial.len();
        require!(size.is_multiple_of(8) && size >= FIRST_ADDRESS as usize, "the data has {size} bytes");
        require!(i32::try_from(self.loop_budget).is_ok(), "the loop budget is {}", self.loop_budget);
        let scan = self.functions.last().ok_or("there is no scan")?;
        let is_bare = scan.instance.is_none() && scan.parameters.is_empty() && scan.results.is_empty();
        require!(is_bare, "the scan has an instance, parameters or results");
        self.functions.iter().enumerate().try_for_each(|(number, function)| {
            let mut validator = Validator {
                program: self,
                callable: &self.functions[..number],
                function,
                written: vec![false; function.locals.len()],
                trail: Vec::new(),
                reachable: true,
                labels_seen: vec![false; function.labels as usize],
                blocks: Vec::new(),
                loop_ends: Vec::new(),
            };
            validator.function().map_err(|broken| format!("f{number} {}: {broken}", function.name))
        })
    }
}

struct Validator<'a> {
    program: &'a Program,
    callable: &'a [Function],
    function: &'a Function,
    /// The locals that every path to here has written, and the order in which they joined.
    written: Vec<bool>,
    trail: Vec<usize>,
    reachable: bool,
    labels_seen: Vec<bool>,
    blocks: Vec<(Label, Join)>,
    /// The limits of the enclosing counted loops, which nothing may assign.
    loop_ends: Vec<Local>,
}

/// A point where paths meet.
struct Join {
    /// The trail's length where the paths parted.
    start: usize,
    /// What all the paths so far have written since; `None` until one arrives.
    common: Option<Vec<usize>>,
}

impl Validator<'_> {
    fn function(&mut self) -> Verdict {
        let function = self.function;
        for extent in function.buffers.iter().chain(&function.instance) {
            require!(matches!(extent.align, 1 | 2 | 4 | 8), "an alignment is {}", extent.align);
        }
        self.site(function.site)?;
        function.parameters.iter().try_for_each(|&slot| self.write_slot(slot))?;
        self.body(&function.body)?;
        function.results.iter().try_for_each(|&slot| match slot {
            Slot::Local(local) => self.value(&local.into()).map(drop),
            Slot::Buffer(_) => self.write_slot(slot),
        })
    }

    fn part(&self) -> Join {
        Join { start: self.trail.len(), common: None }
    }

    fn arrive(&self, join: &mut Join) {
        match &mut join.common {
            _ if !self.reachable => {}
            Some(common) => common.retain(|&local| self.written[local]),
            None => join.common = Some(self.trail[join.start..].to_vec()),
        }
    }

    fn rewind(&mut self, join: &Join) {
        self.trail.drain(join.start..).for_each(|local| self.written[local] = false);
    }

    fn meet(&mut self, join: Join) {
        self.rewind(&join);
        self.reachable = join.common.is_some();
        for local in join.common.into_iter().flatten() {
            self.written[local] = true;
            self.trail.push(local);
        }
    }

    /// Exactly one of these bodies runs.
    fn one_of<'b>(&mut self, bodies: impl IntoIterator<Item = &'b [Stmt]>) -> Verdict {
        let (mut join, reachable) = (self.part(), self.reachable);
        for body in bodies {
            self.rewind(&join);
            self.reachable = reachable;
            self.body(body)?;
            self.arrive(&mut join);
        }
        self.meet(join);
        Ok(())
    }

    fn body(&mut self, body: &[Stmt]) -> Verdict {
        body.iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &Stmt) -> Verdict {
        match statement {
            Stmt::Line(site) | Stmt::Tick(_, site) => self.site(*site),
            Stmt::Assign(target, value) => {
                self.expect(value, target.read().ty())?;
                self.write(target)
            }
            Stmt::Copy { to, from, size } => self.place(from, bytes(*size)).and(self.destination(to, bytes(*size))),
            Stmt::Fill { to, bytes: start, size } => {
                require!(start.len() <= *size as usize, "a fill of {size} bytes has {} to write", start.len());
                self.destination(to, bytes(*size))
            }
            Stmt::If { condition, then, otherwise } => {
                self.expect(condition, Type::Bool)?;
                self.one_of([then.as_slice(), otherwise])
            }
            Stmt::Switch { value, cases, default } => {
                self.expect(value, Type::I32)?;
                disjoint(cases)?;
                self.one_of(cases.iter().map(|case| case.body.as_slice()).chain([default.as_slice()]))
            }
            Stmt::Block(label, body) => self.block(*label, body),
            Stmt::Break(label) => {
                let position = self.blocks.iter().rposition(|(open, _)| open == label);
                let position = position.ok_or_else(|| format!("break {} is outside its block", label.0))?;
                let mut join = std::mem::replace(&mut self.blocks[position].1, Join { start: 0, common: None });
                self.arrive(&mut join);
                self.blocks[position].1 = join;
                self.reachable = false;
                Ok(())
            }
            Stmt::While { condition, body, site } => {
                self.expect(condition, Type::Bool).and(self.site(*site))?;
                self.one_of([body.as_slice(), &[]])?;
                self.reachable &= *condition != Expr::bool(true);
                Ok(())
            }
            Stmt::For(counted) => self.counted(counted),
            Stmt::Call(call) => self.call(call),
            Stmt::Library { instance, .. } => self.instance(instance, bytes(0)),
            Stmt::Routine { arguments, result, .. } => {
                for argument in arguments {
                    match argument {
                        Expr::Address(place) => self.place(place, bytes(0))?,
                        _ => drop(self.value(argument)?),
                    }
                }
                result.iter().try_for_each(|&local| self.write(&Target::Local(local)))
            }
        }
    }

    fn block(&mut self, label: Label, body: &[Stmt]) -> Verdict {
        let seen = self.labels_seen.get_mut(label.0 as usize).ok_or_else(|| format!("no label {}", label.0))?;
        require!(!std::mem::replace(seen, true), "label {} names two blocks", label.0);
        self.blocks.push((label, self.part()));
        self.body(body)?;
        if let Some((_, mut join)) = self.blocks.pop() {
            self.arrive(&mut join);
            self.meet(join);
        }
        Ok(())
    }

    fn counted(&mut self, counted: &For) -> Verdict {
        let For { counter, cell, start, end, step, body, site } = counted;
        require!(cell.ty() == Type::I32 && *step != 0, "a loop counts a {cell:?} by {step}");
        match counter {
            Target::Local(local) => require!(local.ty == Type::I32, "the counter {counter} is a {:?}", local.ty),
            Target::Memory(own, place) => require!(own == cell && place.is_fixed(), "{counter} cannot be a counter"),
        }
        let (low, high) = cell.narrow_bounds().unwrap_or((i32::MIN, i32::MAX));
        for bound in [start, end] {
            self.expect(bound, Type::I32)?;
            let fits = |value: Value| (low..=high).contains(&(value.signed() as i32));
            require!(bound.constant().is_none_or(fits), "{bound} is beyond a {cell:?} counter");
        }
        let depth = self.loop_ends.len();
        match end {
            Expr::Const(_) => {}
            Expr::Local(local) => self.loop_ends.push(*local),
            _ => return Err(format!("a loop ends at {end}")),
        }
        self.site(*site).and(self.write(counter))?;
        match start.constant().zip(end.constant()) {
            Some((start, end)) if (end.signed() - start.signed()) * i64::from(step.signum()) >= 0 => self.body(body)?,
            _ => self.one_of([body.as_slice(), &[]])?,
        }
        self.loop_ends.truncate(depth);
        Ok(())
    }

    fn call(&mut self, call: &Call) -> Verdict {
        let callable = self.callable;
        let callee = callable.get(call.function.index()).ok_or_else(|| format!("f{} comes later", call.function.0))?;
        let name = &callee.name;
        match (&call.instance, callee.instance) {
            (Some(place), Some(extent)) => self.instance(place, extent)?,
            (None, None) => {}
            _ => return Err(format!("the call of {name} disagrees with it about an instance")),
        }
        let counts_agree =
            call.arguments.len() == callee.parameters.len() && call.results.len() == callee.results.len();
        require!(counts_agree, "the call of {name} has the wrong number of arguments or results");
        for pair in call.arguments.iter().zip(&callee.parameters) {
            match pair {
                (Argument::Value(value), Slot::Local(local)) => self.expect(value, local.ty)?,
                (Argument::Bytes(place), Slot::Buffer(buffer)) => {
                    self.place(place, bytes(callee.buffers[buffer.index()].size))?
                }
                _ => return Err(format!("an argument of {name} is of the wrong kind")),
            }
        }
        for (&ours, &theirs) in call.results.iter().zip(&callee.results) {
            let Some(ours) = ours else { continue };
            self.write_slot(ours)?;
            let agree = match (ours, theirs) {
                (Slot::Local(ours), Slot::Local(theirs)) => ours.ty == theirs.ty,
                (Slot::Buffer(ours), Slot::Buffer(theirs)) => {
                    self.function.buffers[ours.index()].size == callee.buffers[theirs.index()].size
                }
                _ => false,
            };
            require!(agree, "{ours:?} cannot take the result {theirs:?} of {name}");
        }
        Ok(())
    }

    fn instance(&self, place: &Place, extent: Extent) -> Verdict {
        require!(!matches!(place.base, Base::Buffer(_)), "the instance [{place}] is in a buffer");
        self.destination(place, extent)
    }

    fn write_slot(&mut self, slot: Slot) -> Verdict {
        match slot {
            Slot::Local(local) => self.write(&Target::Local(local)),
            Slot::Buffer(buffer) => self.place(&Place::new(Base::Buffer(buffer), 0), bytes(0)),
        }
    }

    fn write(&mut self, target: &Target) -> Verdict {
        match target {
            Target::Memory(cell, place) => self.destination(place, aligned(*cell)),
            Target::Local(local) => {
                self.declared(*local)?;
                require!(!self.loop_ends.contains(local), "{target} is assigned in the loop that it ends");
                if !std::mem::replace(&mut self.written[local.index()], true) {
                    self.trail.push(local.index());
                }
                Ok(())
            }
        }
    }

    fn declared(&self, local: Local) -> Verdict {
        require!(self.function.locals.get(local.index()) == Some(&local.ty), "{local:?} is not declared so");
        Ok(())
    }

    fn site(&self, site: SiteId) -> Verdict {
        let count = self.program.symbols.sites.len();
        require!(count == 0 || (site.0 as usize) < count, "there is no site {}", site.0);
        Ok(())
    }

    fn destination(&self, place: &Place, used: Extent) -> Verdict {
        require!(place.base != Base::Static || place.offset >= FIRST_ADDRESS, "[{place}] writes to the clock");
        self.place(place, used)
    }

    fn place(&self, place: &Place, used: Extent) -> Verdict {
        for index in &place.indices {
            self.expect(&index.value, Type::I32)?;
            index.check.iter().try_for_each(|&site| self.site(site))?;
            let high = i64::from(index.low) + i64::from(index.count) - 1;
            require!(index.count > 0 && high <= i32::MAX.into(), "an index has {} values", index.count);
        }
        let room = match &place.base {
            Base::Pointer { address, site } => return self.expect(address, Type::I32).and(self.site(*site)),
            Base::Static => Some(Extent { size: self.program.reach(), align: 8 }),
            Base::Instance => self.function.instance,
            Base::Buffer(buffer) => self.function.buffers.get(buffer.index()).copied(),
        };
        let room = room.ok_or_else(|| format!("the base of [{place}] does not exist"))?;
        let end = u64::from(place.offset) + place.span() + u64::from(used.size);
        require!(end <= room.size.into(), "[{place}] ends at {end} in {} bytes", room.size);
        let mut steps = place.indices.iter().map(|index| index.stride).chain([place.offset, room.align]);
        require!(steps.all(|step| step.is_multiple_of(used.align)), "[{place}] is not aligned to {}", used.align);
        Ok(())
    }

    fn expect(&self, value: &Expr, wanted: Type) -> Verdict {
        let ty = self.value(value)?;
        require!(ty == wanted, "{value} is a {ty:?} where a {wanted:?} is needed");
        Ok(())
    }

    fn value(&self, value: &Expr) -> Verdict<Type> {
        let ty = match value {
            Expr::Const(constant) => Some(constant.ty).filter(|&ty| Value::wrapping(ty, constant.bits) == *constant),
            Expr::Local(local) => {
                self.declared(*local)?;
                require!(self.written[local.index()] || !self.reachable, "{value} may be read before it is written");
                Some(local.ty)
            }
            Expr::Load(cell, place) => self.place(place, aligned(*cell)).map(|()| Some(cell.ty()))?,
            Expr::Address(place) => {
                self.place(place, bytes(0))?;
                (!matches!(place.base, Base::Buffer(_))).then_some(Type::I32)
            }
            Expr::Unary(op, operand) => unary_type(*op, self.value(operand)?),
            Expr::Binary(op, operands) => {
                if let Binary::Divide { check: Some(site), .. } = op {
                    self.site(*site)?;
                }
                binary_type(*op, self.value(&operands[0])?, self.value(&operands[1])?)
            }
            Expr::Select(operands) => {
                self.expect(&operands[0], Type::Bool)?;
                let ty = self.value(&operands[1])?;
                self.expect(&operands[2], ty).map(|()| Some(ty))?
            }
            Expr::Checked { value, low, high, site, .. } => {
                self.site(*site)?;
                let fit_32_bits = i32::try_from(*low).is_ok() && i32::try_from(*high).is_ok();
                Some(self.value(value)?).filter(|&ty| ty == Type::I64 || (ty == Type::I32 && fit_32_bits))
            }
        };
        ty.ok_or_else(|| format!("{value} is not well formed"))
    }
}

fn bytes(size: u32) -> Extent {
    Extent { size, align: 1 }
}

fn aligned(cell: Cell) -> Extent {
    Extent { size: cell.size(), align: cell.size() }
}

fn disjoint(cases: &[Case]) -> Verdict {
    let mut ranges: Vec<_> = cases.iter().flat_map(|case| &case.ranges).collect();
    ranges.sort_unstable();
    let sound = ranges.iter().all(|(low, high)| low <= high) && ranges.windows(2).all(|pair| pair[0].1 < pair[1].0);
    require!(sound, "the cases {ranges:?} overlap or are empty");
    Ok(())
}

fn is_integer(ty: Type) -> bool {
    matches!(ty, Type::I32 | Type::I64)
}

fn unary_type(op: Unary, ty: Type) -> Option<Type> {
    let fits = match op {
        Unary::Negate | Unary::Abs => ty != Type::Bool,
        Unary::Not => !ty.is_real(),
        Unary::Wrap(cell) => ty == Type::I32 && cell.narrow_bounds().is_some(),
        Unary::Round | Unary::Canonical | Unary::Math(_) => ty.is_real(),
        Unary::Convert { to, .. } => {
            return (to != ty && to != Type::Bool && (ty != Type::Bool || is_integer(to))).then_some(to);
        }
    };
    fits.then_some(ty)
}

fn binary_type(op: Binary, ty: Type, right: Type) -> Option<Type> {
    let sign_fits = |signed: bool| is_integer(ty) || signed == ty.is_real();
    let fits = match op {
        Binary::Add | Binary::Subtract | Binary::Multiply => ty != Type::Bool,
        Binary::Divide { signed, check } => is_integer(ty) || (ty.is_real() && signed && check.is_none()),
        Binary::And | Binary::Or | Binary::Xor => !ty.is_real(),
        Binary::Power | Binary::Atan2 => ty.is_real(),
        Binary::Min { signed } | Binary::Max { signed } | Binary::Compare { signed, .. } => sign_fits(signed),
        Binary::Remainder { .. }
        | Binary::ShiftLeft
        | Binary::ShiftRight { .. }
        | Binary::RotateLeft
        | Binary::RotateRight => is_integer(ty),
    };
    let result = if matches!(op, Binary::Compare { .. }) { Type::Bool } else { ty };
    (fits && right == if op.is_shift() { Type::I32 } else { ty }).then_some(result)
}
