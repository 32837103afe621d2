//! Writes statements.

use takt_base::Elementary::{Bool, Dint, Int};

use crate::model::{Section, Type, Unit};
use crate::units::Writer;

impl Writer<'_> {
    pub fn statements(&mut self, count: i32, depth: u32) {
        (0..count).for_each(|_| self.statement(depth));
    }

    fn inner_statements(&mut self, depth: u32) {
        let count = self.dice.pick(&[1, 1, 2, 3]);
        self.statements(count, depth - 1);
    }

    fn statement(&mut self, depth: u32) {
        match self.dice.below(if depth == 0 { 14 } else { 24 }) {
            0..=7 => self.assignment(|ty| matches!(ty, Type::Scalar(_))),
            8 | 9 => self.assignment(|ty| !ty.offers(&|part| matches!(part, Type::Block(_) | Type::Pointer(_)), false)),
            10 | 11 => self.block_call(),
            12 => self.jump(),
            13 => self.pointer_move(),
            14..=17 => self.branch(depth),
            18 => self.case(depth),
            19..=21 if self.loops.len() < 2 => self.for_loop(depth),
            22 if self.loops.len() < 2 => self.open_loop(depth),
            _ => self.stepping_index(),
        }
    }

    fn assignment(&mut self, wanted: impl Fn(&Type) -> bool) {
        if let Some((target, ty)) = self.place(&wanted, true, 2) {
            if matches!(ty, Type::Scalar(ty) if ty.is_integer()) && self.dice.one_in(20) {
                let (bit, value) = (self.dice.below(8), self.expression(Bool, 2));
                return self.line(format!("{target}.{bit} := {value};"));
            }
            if let Some(value) = self.value(&ty, 3) {
                self.line(format!("{target} := {value};"));
            }
        }
    }

    fn block_call(&mut self) {
        if let Some((instance, Type::Block(block))) = self.place(&|ty| matches!(ty, Type::Block(_)), true, 1)
            && let Some(arguments) = self.arguments(&block, 2)
        {
            self.line(format!("{instance}({arguments});"));
        }
    }

    /// `None` if nothing in scope can be bound to one of its in-outs.
    pub fn arguments(&mut self, unit: &Unit, depth: u32) -> Option<String> {
        let mut arguments = Vec::new();
        for pin in &unit.members {
            let (name, same) = (&pin.name, |ty: &Type| *ty == pin.ty);
            arguments.extend(match pin.section {
                Section::Input if !self.dice.one_in(6) => {
                    self.value(&pin.ty, depth).map(|value| format!("{name} := {value}"))
                }
                Section::InOut => Some(format!("{name} := {}", self.place(&same, true, 1)?.0)),
                Section::Output if self.dice.one_in(2) => {
                    self.place(&same, true, 1).map(|(to, _)| format!("{name} => {to}"))
                }
                _ => None,
            });
        }
        Some(arguments.join(", "))
    }

    fn jump(&mut self) {
        let jump =
            if self.loops.is_empty() { "RETURN" } else { self.dice.pick(&["EXIT", "EXIT", "CONTINUE", "RETURN"]) };
        let conditions = [(); 2].map(|()| self.expression(Bool, 1));
        self.line(format!("IF {} THEN {jump}; END_IF;", conditions.join(" AND ")));
    }

    fn pointer_move(&mut self) {
        let Some((pointer, Type::Pointer(target))) = self.place(&|ty| matches!(ty, Type::Pointer(_)), true, 0) else {
            return;
        };
        if self.dice.one_in(3) {
            let distance =
                if self.is_reckless() { self.expression(Dint, 1) } else { self.dice.between(-2, 9).to_string() };
            self.line(format!("{pointer} := {pointer} + ({distance});"));
        } else if let Some((variable, _)) = self.place(&|ty| *ty == *target, true, 1) {
            self.line(format!("{pointer} := ADR({variable});"));
        }
    }

    fn branch(&mut self, depth: u32) {
        for keyword in ["IF", "ELSIF"].into_iter().take(self.dice.pick(&[1, 1, 1, 2])) {
            let condition = self.expression(Bool, 2);
            self.line(format!("{keyword} {condition} THEN"));
            self.inner_statements(depth);
        }
        self.otherwise(depth, "END_IF;");
    }

    fn otherwise(&mut self, depth: u32, closing: &str) {
        if self.dice.one_in(2) {
            self.line("ELSE");
            self.inner_statements(depth);
        }
        self.line(closing);
    }

    fn case(&mut self, depth: u32) {
        let (selector, spacing) = (self.expression(Dint, 1), self.dice.pick(&[1, 2, 10, 1000]));
        self.line(format!("CASE {selector} MOD {} OF", 9 * spacing));
        let mut next = self.dice.between(-3, 1) * spacing;
        for _ in 0..self.dice.between(1, 6) {
            let last = next + self.dice.pick(&[0, 0, 1, spacing]);
            self.line(if last == next { format!("{next}:") } else { format!("{next}..{last}:") });
            self.inner_statements(depth.min(2));
            next = last + spacing;
        }
        self.otherwise(depth, "END_CASE;");
    }

    /// A variable meant for counting that no enclosing loop is using.
    fn free_counter(&mut self) -> (String, takt_base::Elementary) {
        let in_use = |name: &str| self.loops.iter().flatten().any(|(counter, ..)| counter == name);
        let counters = self.scope.iter().filter_map(|variable| match variable.ty {
            Type::Scalar(ty) if variable.name.starts_with('i') && !in_use(&variable.name) => {
                Some((variable.name.clone(), ty))
            }
            _ => None,
        });
        let counters: Vec<_> = counters.collect();
        self.dice.pick(&counters)
    }

    fn for_loop(&mut self, depth: u32) {
        let (counter, ty) = self.free_counter();
        let (low, length) =
            (self.dice.between(if ty.is_signed() { -1 } else { 0 }, 2), self.dice.pick(&[0, 1, 3, 4, 7, 20]));
        let ((least, most), shape) = (ty.bounds(), self.dice.below(10));
        let convert = if ty == Dint { String::new() } else { format!("DINT_TO_{}", ty.name()) };
        let bounds = match shape {
            0 => format!("{} TO {most} BY {}", most - i128::from(length), self.dice.between(1, 3)),
            1 if ty.is_signed() => format!("{} TO {least} BY -1", least + i128::from(length)),
            2 if ty.is_signed() => format!("{} TO {low} BY -{}", low + length, self.dice.between(1, 2)),
            3 => format!("{low} TO {convert}({} AND 7)", self.expression(Dint, 1)),
            4 => format!("{convert}({} AND 3) TO 7 BY {convert}(1 + (noise AND 1))", self.expression(Dint, 1)),
            _ => format!("{low} TO {}", low + length),
        };
        self.line(format!("FOR {counter} := {bounds} DO"));
        let indexes = matches!(ty, Int | Dint) && (shape == 2 || shape > 4);
        self.loop_body(indexes.then_some((counter, low, low + length)), depth);
        self.line("END_FOR;");
    }

    fn loop_body(&mut self, counter: Option<(String, i32, i32)>, depth: u32) {
        self.loops.push(counter);
        self.inner_statements(depth);
        self.loops.pop();
    }

    fn open_loop(&mut self, depth: u32) {
        let ((counter, _), limit) = (self.free_counter(), self.dice.between(1, 9));
        let (extra, repeats) = (self.expression(Bool, 1), self.dice.one_in(3));
        self.line(format!("{counter} := 0;"));
        self.line(if repeats {
            "REPEAT".into()
        } else {
            format!("WHILE {counter} < {limit} AND (noise <> 0 OR {extra}) DO")
        });
        self.line(format!("{counter} := {counter} + 1;"));
        self.loop_body(None, depth);
        self.line(if repeats {
            format!("UNTIL {counter} >= {limit} OR {extra} END_REPEAT;")
        } else {
            "END_WHILE;".into()
        });
    }

    /// The ways in which real programs keep an index in bounds, at times off by one.
    fn stepping_index(&mut self) {
        let is_list = |ty: &Type| matches!(ty, Type::Array(bounds, element) if bounds.len() == 1 && matches!(**element, Type::Scalar(_)));
        let Some((list, Type::Array(bounds, element))) = self.place(&is_list, true, 0) else { return };
        let Some((index, _)) = self.place(&|ty| matches!(ty, Type::Scalar(Int | Dint)), true, 0) else { return };
        let Some(value) = self.value(&element, 1) else { return };
        let [low, high] =
            [(bounds[0].0, -1), (bounds[0].1, 1)].map(|(bound, out)| bound + out * i32::from(self.dice.one_in(12)));
        let shift = self.dice.between(-1, 1);
        let text = match self.dice.below(3) {
            0 => format!(
                "IF {index} >= {} AND {index} <= {} THEN {list}[{index} + ({shift})] := {value}; END_IF;",
                low - shift,
                high - shift
            ),
            1 => format!(
                "{index} := {index} + 1; IF {index} > {high} OR {index} < {low} THEN {index} := {low}; END_IF; {list}[{index}] := {value};"
            ),
            _ => format!(
                "{index} := {low}; WHILE {index} < {high} DO {list}[{index}] := {list}[{index} + 1]; {index} := {index} + 1; END_WHILE;"
            ),
        };
        self.line(text);
    }
}
