//! Writes a whole program: types, globals, functions, blocks and `main`.

use std::rc::Rc;

use takt_base::Elementary::{self, *};

use crate::Dice;
use crate::model::{Section, Type, Unit, Variable};

pub const INTEGERS: [Elementary; 12] = [Sint, Int, Dint, Lint, Usint, Uint, Udint, Ulint, Byte, Word, Dword, Lword];

pub struct Writer<'a> {
    pub dice: &'a mut Dice,
    pub text: String,
    /// The few scalar types that this program uses, so that its variables meet often.
    pub palette: Vec<Elementary>,
    /// One choice in this many is made without regard for faults.
    pub caution: usize,
    pub pointers: bool,
    pub structures: Vec<Rc<Unit>>,
    pub functions: Vec<Rc<Unit>>,
    pub blocks: Vec<Rc<Unit>>,
    /// The globals, then the variables of the unit in hand.
    pub scope: Vec<Variable>,
    /// Enclosing loops: the counter, if any, with the bounds that it was given.
    pub loops: Vec<Option<(String, i32, i32)>>,
    names: usize,
}

/// A well-typed program with every kind of variable and statement. It may fault.
pub fn program(dice: &mut Dice) -> String {
    let others = [INTEGERS.as_slice(), &[Real, Lreal, Time, Real, Int]].concat();
    let mut palette = vec![Bool, Dint, Int];
    palette.extend((0..dice.between(1, 4)).map(|_| dice.pick(&others)));
    let mut writer = Writer {
        caution: dice.pick(&[250, 250, 100, 25]),
        pointers: dice.one_in(3),
        dice,
        text: String::new(),
        palette,
        structures: Vec::new(),
        functions: Vec::new(),
        blocks: library_blocks(),
        scope: Vec::new(),
        loops: Vec::new(),
        names: 0,
    };
    writer.project();
    writer.text
}

fn library_blocks() -> Vec<Rc<Unit>> {
    let block = |name: &str, inputs: &[(&str, Elementary)], outputs: &[(&str, Elementary)]| {
        let pins = [(inputs, Section::Input), (outputs, Section::Output)].into_iter().flat_map(|(pins, section)| {
            pins.iter().map(move |&(name, ty)| Variable { name: name.into(), ty: Type::Scalar(ty), section })
        });
        Rc::new(Unit { name: name.into(), members: pins.collect(), result: None })
    };
    let timers =
        ["TON", "TOF", "TP"].map(|name| block(name, &[("IN", Bool), ("PT", Time)], &[("Q", Bool), ("ET", Time)]));
    let others = [
        block("CTU", &[("CU", Bool), ("R", Bool), ("PV", Int)], &[("Q", Bool), ("CV", Int)]),
        block("R_TRIG", &[("CLK", Bool)], &[("Q", Bool)]),
        block("UL.LPF1", &[("Inp", Real), ("T", Time)], &[("Out", Real)]),
    ];
    timers.into_iter().chain(others).collect()
}

impl Writer<'_> {
    pub fn line(&mut self, text: impl AsRef<str>) {
        self.text.push_str(text.as_ref());
        self.text.push('\n');
    }

    pub fn is_reckless(&mut self) -> bool {
        self.dice.one_in(self.caution)
    }

    pub fn scalar(&mut self) -> Elementary {
        self.dice.pick(&self.palette)
    }

    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn project(&mut self) {
        for _ in 0..self.dice.below(3) {
            let (name, members) = (self.name("Record"), self.variables(Section::Local, 1, 4));
            self.line(format!("TYPE {name} : STRUCT"));
            members.iter().for_each(|member| self.declare(member, ""));
            self.line("END_STRUCT; END_TYPE");
            self.structures.push(Rc::new(Unit { name, members, result: None }));
        }
        let mut globals = self.variables(Section::Global, 0, 4);
        globals.push(Variable { name: "noise".into(), ty: Type::Scalar(Dint), section: Section::Global });
        self.add_to_scope(globals);
        for _ in 0..self.dice.below(6) {
            if self.dice.one_in(2) { self.function() } else { self.block() }
        }
        self.line("PROGRAM main");
        let mut members = self.variables(Section::Local, 4, 10);
        members.extend(self.instances(Section::Local, 5));
        // Now and then one long enough to be cut into parts.
        let statements = if self.dice.one_in(150) { 400 } else { 14 };
        self.unit_body(members, "noise := noise * 1103515245 + 12345;", statements);
        self.line("END_PROGRAM");
    }

    fn function(&mut self) {
        let (name, result) = (self.name("Compute"), self.value_type(1));
        let result = if matches!(result, Type::Subrange(..) | Type::Array(..)) { Type::Scalar(Dint) } else { result };
        self.line(format!("FUNCTION {name} : {result}"));
        let members = self.interface(Section::Local);
        self.scope.push(Variable { name: name.clone(), ty: result.clone(), section: Section::Local });
        self.unit_body(members.clone(), "", 5);
        self.scope.pop();
        self.line("END_FUNCTION");
        self.functions.push(Rc::new(Unit { name, members, result: Some(result) }));
    }

    fn block(&mut self) {
        let name = self.name("Block");
        self.line(format!("FUNCTION_BLOCK {name}"));
        let mut members = self.interface(Section::Temporary);
        members.extend(self.variables(Section::Local, 1, 4));
        members.extend(self.instances(Section::Local, 2));
        self.unit_body(members.clone(), "", 7);
        self.line("END_FUNCTION_BLOCK");
        self.blocks.push(Rc::new(Unit { name: name.clone(), members, result: None }));
        if self.dice.one_in(4) {
            let (name, ty) = (self.name("shared"), Type::Block(self.blocks[self.blocks.len() - 1].clone()));
            self.add_to_scope(vec![Variable { name, ty, section: Section::Global }]);
        }
    }

    fn interface(&mut self, scratch: Section) -> Vec<Variable> {
        let in_outs = i32::from(self.dice.one_in(3)) * 2;
        let sections = [(Section::Input, 1, 3), (Section::InOut, 0, in_outs), (Section::Output, 0, 2), (scratch, 0, 3)];
        sections.into_iter().flat_map(|(section, fewest, most)| self.variables(section, fewest, most)).collect()
    }

    fn unit_body(&mut self, mut members: Vec<Variable>, opening: &str, statements: i32) {
        let outer = self.scope.len();
        for ty in [Int, Dint, self.dice.pick(&INTEGERS)] {
            members.push(Variable { name: self.name("i"), ty: Type::Scalar(ty), section: Section::Local });
        }
        let targets = if self.pointers { members.clone() } else { Vec::new() };
        let mut aims = Vec::new();
        for target in targets.iter().filter(|target| !matches!(target.ty, Type::Subrange(..))) {
            if self.dice.one_in(5) {
                let ty = if self.dice.one_in(4) { Type::Scalar(Byte) } else { target.ty.clone() };
                let name = self.name("p");
                aims.push(format!("{name} := ADR({});", target.name));
                members.push(Variable { name, ty: Type::Pointer(ty.into()), section: Section::Local });
            }
        }
        self.add_to_scope(members);
        self.line(opening);
        aims.iter().for_each(|aim| self.line(aim));
        let count = self.dice.between(statements / 2, statements);
        self.statements(count, 3);
        self.scope.truncate(outer);
    }

    fn add_to_scope(&mut self, variables: Vec<Variable>) {
        for variable in variables {
            self.text.push_str(variable.section.keyword());
            self.declare(&variable, " END_VAR");
            self.scope.push(variable);
        }
    }

    fn declare(&mut self, Variable { name, ty, section }: &Variable, closing: &str) {
        let initial = match ty {
            _ if *section == Section::InOut || self.dice.one_in(3) => String::new(),
            Type::Scalar(ty) => format!(" := {}", self.literal(*ty)),
            Type::Array(bounds, element) if let Type::Scalar(ty) = **element => {
                let values: Vec<String> = (bounds[0].0..=bounds[0].1).map(|_| self.literal(ty)).collect();
                format!(" := [{}]", values.join(", "))
            }
            _ => String::new(),
        };
        self.line(format!(" {name} : {ty}{initial};{closing}"));
    }

    fn variables(&mut self, section: Section, fewest: i32, most: i32) -> Vec<Variable> {
        (0..self.dice.between(fewest, most))
            .map(|_| Variable { name: self.name("v"), ty: self.value_type(2), section })
            .collect()
    }

    fn instances(&mut self, section: Section, most: i32) -> Vec<Variable> {
        let instance = |writer: &mut Self| {
            // The later of two draws, which favours the program's own blocks.
            let position = writer.dice.below(writer.blocks.len()).max(writer.dice.below(writer.blocks.len()));
            let ty = Type::Block(writer.blocks[position].clone());
            let ty = if writer.dice.one_in(6) { Type::Array(vec![(1, 3)], ty.into()) } else { ty };
            Variable { name: writer.name("b"), ty, section }
        };
        (0..self.dice.between(most / 2, most)).map(|_| instance(self)).collect()
    }

    fn value_type(&mut self, depth: u32) -> Type {
        match self.dice.below(16) {
            0..=2 if depth > 0 => {
                let dimensions = if self.dice.one_in(5) { 2 } else { 1 };
                let bounds = (0..dimensions).map(|_| {
                    let low = self.dice.pick(&[0, 0, 1, 1, -3, 10]);
                    (low, low + self.dice.pick(&[0, 1, 3, 4, 7, 15]))
                });
                Type::Array(bounds.collect(), self.value_type(depth - 1).into())
            }
            3 | 4 if !self.structures.is_empty() => Type::Structure(self.dice.pick(&self.structures)),
            5 if self.dice.one_in(2) => Type::Text(self.dice.pick(&[3, 12, 120])),
            6 => Type::Subrange(self.dice.pick(&[Int, Dint]), self.dice.between(-5, 2), 40),
            _ => Type::Scalar(self.scalar()),
        }
    }
}
