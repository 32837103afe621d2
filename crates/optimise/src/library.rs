//! The standard timers, counters and edges as IR, so that they can be inlined. A test holds each equal to its
//! library block for any bytes of state.

use indexmap::IndexMap;
use takt_base::{Clock, Elementary};
use takt_ir::Comparison::{GreaterOrEqual, Less, NotEqual};
use takt_ir::{
    Base, Binary, Call, Cell, Expr, Extent, Function, FunctionId, Place, Program, Stmt, Target, Type, Unary,
};
use takt_library::{Block, PinType};

use crate::prune;

/// Turns the steps of those blocks into calls of new functions.
pub fn expand(program: &mut Program) {
    let mut forms: IndexMap<u16, Option<FunctionId>> = IndexMap::new();
    let mut added = Vec::new();
    for function in &program.functions {
        Stmt::visit_all(&function.body, &mut |statement| {
            if let Stmt::Library { block, .. } = statement {
                forms.entry(*block).or_insert_with(|| {
                    added.push(as_function(*block)?);
                    Some(FunctionId(added.len() as u32 - 1))
                });
            }
        });
    }
    if added.is_empty() {
        return;
    }
    for function in &mut program.functions {
        prune::renumber_calls(function, |callee| FunctionId(callee.0 + added.len() as u32));
        Stmt::visit_all_mut(&mut function.body, &mut |statement| {
            if let Stmt::Library { block, instance } = statement
                && let Some(function) = forms[&*block]
            {
                let instance = Some(instance.clone());
                *statement =
                    Stmt::Call(Box::new(Call { function, instance, arguments: Vec::new(), results: Vec::new() }));
            }
        });
    }
    program.functions.splice(..0, added);
}

fn as_function(number: u16) -> Option<Function> {
    let (block, _) = Block::from_number(number).filter(|_| number >> 12 == 0)?;
    let instance = Some(Extent { size: block.size, align: block.align });
    let mut form = Form { block, function: Function { name: block.name.into(), instance, ..Function::default() } };
    form.function.body = match block.name {
        "TON" => form.delay(true),
        "TOF" => form.delay(false),
        "TP" => form.pulse(),
        "R_TRIG" => form.edge(form.flag("CLK"), "was_on"),
        "F_TRIG" => form.edge(not(form.flag("CLK")), "was_off"),
        "SR" => vec![form.set("Q1", or(form.flag("S1"), and(form.flag("Q1"), not(form.flag("R")))))],
        "RS" => vec![form.set("Q1", and(or(form.flag("Q1"), form.flag("S")), not(form.flag("R1"))))],
        "CTU" | "CTU_DINT" => form.count_up(),
        "CTD" | "CTD_DINT" => form.count_down(),
        _ => return None,
    };
    Some(form.function)
}

fn not(flag: Expr) -> Expr {
    flag.unary(Unary::Not)
}

fn and(left: Expr, right: Expr) -> Expr {
    left.binary(Binary::And, right)
}

fn or(left: Expr, right: Expr) -> Expr {
    left.binary(Binary::Or, right)
}

fn branch(condition: Expr, then: Vec<Stmt>, otherwise: Vec<Stmt>) -> Stmt {
    Stmt::If { condition, then, otherwise }
}

fn now() -> Expr {
    Expr::load(Cell::I64, Place::new(Base::Static, Clock::UPTIME_ADDRESS))
}

struct Form {
    block: &'static Block,
    function: Function,
}

impl Form {
    fn field(&self, name: &str) -> (Cell, Place) {
        let (cell, offset) = match (self.block.pin(name), self.block.hidden.iter().find(|hidden| hidden.name == name)) {
            (Some(pin), _) if matches!(pin.ty, PinType::Fixed(Elementary::Bool)) => (Cell::Bool, pin.offset),
            (Some(pin), _) if matches!(pin.ty, PinType::Fixed(Elementary::Int)) => (Cell::I16, pin.offset),
            (Some(pin), _) => (Cell::I32, pin.offset),
            (None, Some(hidden)) => (if hidden.size == 1 { Cell::Bool } else { Cell::I64 }, hidden.offset),
            (None, None) => unreachable!("{} has no {name}", self.block.name),
        };
        (cell, Place::new(Base::Instance, offset))
    }

    fn get(&self, name: &str) -> Expr {
        let (cell, place) = self.field(name);
        Expr::load(cell, place)
    }

    /// As in the library, any byte but 0 is TRUE.
    fn flag(&self, name: &str) -> Expr {
        Expr::load(Cell::U8, self.field(name).1).compare(NotEqual, false, Expr::i32(0))
    }

    fn set(&self, name: &str, value: Expr) -> Stmt {
        let (cell, place) = self.field(name);
        Stmt::Assign(Target::Memory(cell, place), value)
    }

    /// Stores `level` in the edge memory `name`, and gives what that held.
    fn replace(&mut self, name: &str, level: Expr, out: &mut Vec<Stmt>) -> Expr {
        let before = self.function.add_local(Type::Bool);
        out.extend([Stmt::Assign(Target::Local(before), self.flag(name)), self.set(name, level)]);
        before.into()
    }

    fn edge(&mut self, level: Expr, memory: &str) -> Vec<Stmt> {
        let mut body = Vec::new();
        let before = self.replace(memory, level.clone(), &mut body);
        body.push(self.set("Q", and(level, not(before))));
        body
    }

    /// Brings ET up to date, and sets Q to `at_end` once PT has passed, else to the opposite.
    fn run(&self, at_end: bool) -> Vec<Stmt> {
        let limit = self.get("PT").binary(Binary::Max { signed: true }, Expr::i32(0));
        let elapsed_ms = (now().binary(Binary::Subtract, self.get("start")))
            .binary(Binary::Divide { signed: false, check: None }, Expr::i64(1000))
            .binary(Binary::Min { signed: false }, limit.unary(Unary::Convert { to: Type::I64, signed: false }))
            .unary(Unary::Convert { to: Type::I32, signed: false });
        vec![
            self.set("start", self.get("start").binary(Binary::Min { signed: false }, now())),
            self.set("ET", elapsed_ms),
            self.set("Q", self.get("ET").compare(if at_end { GreaterOrEqual } else { Less }, true, self.get("PT"))),
        ]
    }

    /// Starts the time, which is over at once unless PT is positive. Q is as in [`Self::run`].
    fn start(&self, at_end: bool) -> Vec<Stmt> {
        let q = Expr::i32(0).compare(if at_end { GreaterOrEqual } else { Less }, true, self.get("PT"));
        vec![self.set("start", now()), self.set("Q", q)]
    }

    /// TON delays the change to TRUE, and TOF the change to FALSE.
    fn delay(&mut self, delayed: bool) -> Vec<Stmt> {
        let is_delayed = |flag: Expr| if delayed { flag } else { not(flag) };
        let mut body = Vec::new();
        let before = self.replace("was_on", self.flag("IN"), &mut body);
        let waiting = branch(is_delayed(self.flag("Q")), Vec::new(), self.run(delayed));
        let timing = branch(is_delayed(before), vec![waiting], self.start(delayed));
        let idle = vec![self.set("Q", Expr::bool(!delayed)), self.set("ET", Expr::i32(0))];
        body.push(branch(is_delayed(self.flag("IN")), vec![timing], idle));
        body
    }

    fn pulse(&mut self) -> Vec<Stmt> {
        let mut body = Vec::new();
        let before = self.replace("was_on", self.flag("IN"), &mut body);
        let rising = branch(and(self.flag("IN"), not(before)), self.start(false), Vec::new());
        body.push(branch(self.flag("Q"), self.run(false), vec![rising]));
        body.push(branch(or(self.flag("Q"), self.flag("IN")), Vec::new(), vec![self.set("ET", Expr::i32(0))]));
        body
    }

    /// CV after a rise of `input` moves it by `step`, unless it is at the end of its type.
    fn counted(&mut self, input: &str, memory: &str, step: Binary, out: &mut Vec<Stmt>) -> Expr {
        let (low, high) = self.field("CV").0.bounds();
        let before = self.replace(memory, self.flag(input), out);
        let has_room = self.get("CV").compare(NotEqual, true, Expr::i32(if step == Binary::Add { high } else { low }));
        let moves = and(and(self.flag(input), not(before)), has_room);
        self.get("CV").binary(step, moves.unary(Unary::Convert { to: Type::I32, signed: false }))
    }

    fn count_up(&mut self) -> Vec<Stmt> {
        let mut body = Vec::new();
        let counted = self.counted("CU", "was_up", Binary::Add, &mut body);
        body.push(self.set("CV", self.flag("R").select(Expr::i32(0), counted)));
        body.push(self.set("Q", self.get("CV").compare(GreaterOrEqual, true, self.get("PV"))));
        body
    }

    fn count_down(&mut self) -> Vec<Stmt> {
        let mut body = Vec::new();
        let counted = self.counted("CD", "was_down", Binary::Subtract, &mut body);
        body.push(self.set("CV", self.flag("LD").select(self.get("PV"), counted)));
        body.push(self.set("Q", self.get("CV").compare(Less, true, Expr::i32(1))));
        body
    }
}
