//! Writes expressions of a wanted type, and the places that they read.

use takt_base::Elementary::{self, Bool, Dint, Int, Lreal, Real, Time};

use crate::model::Type;
use crate::units::{INTEGERS, Writer};

impl Writer<'_> {
    pub fn literal(&mut self, ty: Elementary) -> String {
        match ty {
            Bool => self.dice.pick(&["TRUE", "FALSE"]).into(),
            Time => format!("T#{}ms", self.dice.pick(&[0, 10, 25, 40, -10, 86_400_000])),
            Real | Lreal => {
                let value =
                    self.dice.pick(&["0.0", "0.1", "0.5", "1.0", "-1.5", "2.5", "8.0", "-300.25", "3.0E9", "1.0E30"]);
                format!("{}#{value}", ty.name())
            }
            _ => {
                let (least, most) = ty.bounds();
                let value = match self.dice.below(10) {
                    0 => self.dice.pick(&[least, most, most / 2 + 1]),
                    1 => least + i128::from(self.dice.bits()) % (most - least),
                    2 => 1 << self.dice.below(7),
                    _ => self.dice.between(-4, 12).into(),
                };
                format!("{}#{}", ty.name(), value.clamp(least, most))
            }
        }
    }

    /// A variable, or a part of one, whose type `wanted` accepts.
    pub fn place(&mut self, wanted: &dyn Fn(&Type) -> bool, writing: bool, depth: u32) -> Option<(String, Type)> {
        let spare_counters = writing && !self.is_reckless() && !self.loops.is_empty();
        let usable =
            self.scope.iter().filter(|v| v.ty.offers(wanted, writing) && !(spare_counters && v.name.starts_with('i')));
        let usable: Vec<_> = usable.collect();
        // The later of two draws, which favours the unit's own variables.
        let position = self.dice.below(usable.len().max(1)).max(self.dice.below(usable.len().max(1)));
        let (mut text, mut ty) = usable.get(position).map(|variable| (variable.name.clone(), variable.ty.clone()))?;
        while !wanted(&ty) {
            ty = match &ty {
                Type::Pointer(target) => {
                    text.push('^');
                    (**target).clone()
                }
                Type::Array(bounds, element) => {
                    let indices: Vec<String> =
                        bounds.iter().map(|&(low, high)| self.within(low, high, depth)).collect();
                    text = format!("{text}[{}]", indices.join(", "));
                    (**element).clone()
                }
                _ => {
                    let parts: Vec<_> = ty.parts(writing).filter(|part| part.ty.offers(wanted, writing)).collect();
                    let part = self.dice.pick(&parts);
                    text = format!("{text}.{}", part.name);
                    part.ty.clone()
                }
            };
        }
        Some((text, ty))
    }

    /// A DINT that is nearly always between these bounds.
    fn within(&mut self, low: i32, high: i32, depth: u32) -> String {
        let fitting = self.loops.iter().flatten().find(|(_, first, last)| last - first <= high - low).cloned();
        if let Some((counter, first, _)) = fitting.filter(|_| !self.dice.one_in(4)) {
            return if first == low { counter } else { format!("{counter} + ({})", low - first) };
        }
        if depth == 0 || self.dice.one_in(3) {
            return self.dice.between(low, high).to_string();
        }
        // The noise keeps it from being a constant, which would be an error when out of bounds.
        let any = format!("(SHR(noise, {}) + {})", self.dice.below(30), self.expression(Dint, depth - 1));
        let count = high - low + 1;
        match self.dice.below(3) {
            _ if self.is_reckless() => format!("{any} MOD {}", count + 2),
            0 => format!("LIMIT({low}, {any}, {high})"),
            1 => format!("{low} + ABS({any} MOD {count})"),
            _ => format!("({any} AND {}) + ({low})", (1 << count.ilog2()) - 1),
        }
    }

    /// Something that can be assigned to this type.
    pub fn value(&mut self, ty: &Type, depth: u32) -> Option<String> {
        match ty {
            Type::Scalar(ty) => Some(self.expression(*ty, depth)),
            Type::Subrange(Int, low, high) => Some(format!("DINT_TO_INT({})", self.within(*low, *high, depth))),
            Type::Subrange(_, low, high) => Some(self.within(*low, *high, depth)),
            Type::Text(_) => Some(self.string(depth)),
            _ => self.call(ty, depth).or_else(|| Some(self.place(&|other| other == ty, false, depth)?.0)),
        }
    }

    fn call(&mut self, ty: &Type, depth: u32) -> Option<String> {
        let fitting: Vec<_> =
            self.functions.iter().filter(|function| function.result.as_ref() == Some(ty)).cloned().collect();
        let function = (depth > 0 && !fitting.is_empty()).then(|| self.dice.pick(&fitting))?;
        Some(format!("{}({})", function.name, self.arguments(&function, depth - 1)?))
    }

    fn string(&mut self, depth: u32) -> String {
        match self.dice.below(if depth == 0 { 2 } else { 6 }) {
            0 => self.dice.pick(&["''", "'a'", "'pump 12'"]).into(),
            1 => self.place(&|ty| matches!(ty, Type::Text(_)), false, depth).map_or("'idle'".into(), |(text, _)| text),
            2 => format!("CONCAT({}, {})", self.string(depth - 1), self.string(depth - 1)),
            3 => format!("MID({}, {}, 2)", self.string(depth - 1), self.expression(Int, depth - 1)),
            4 => self.call(&Type::Text(12), depth).unwrap_or("'none'".into()),
            _ => format!("DINT_TO_STRING({})", self.expression(Dint, depth - 1)),
        }
    }

    pub fn expression(&mut self, ty: Elementary, depth: u32) -> String {
        if depth == 0 || self.dice.one_in(5) {
            let reads = |found: &Type| matches!(found, Type::Scalar(found) | Type::Subrange(found, ..) if *found == ty);
            let variable = if self.dice.one_in(5) { None } else { self.place(&reads, false, depth.min(1)) };
            return variable.map_or_else(|| self.literal(ty), |(text, _)| text);
        }
        let inner = depth - 1;
        match self.dice.below(12) {
            0 | 1 if let Some(call) = self.call(&Type::Scalar(ty), depth) => call,
            2 => format!("SEL({}, {})", self.expression(Bool, inner), self.several(ty, inner, 2)),
            3 if ty != Bool => format!("{}({})", self.dice.pick(&["MIN", "MAX"]), self.several(ty, inner, 2)),
            4 if ty != Bool => format!("LIMIT({})", self.several(ty, inner, 3)),
            5 => {
                let from = if self.dice.one_in(4) { self.dice.pick(&INTEGERS) } else { self.scalar() };
                let value = self.varying(from, inner);
                if from == ty { value } else { format!("{}_TO_{}({value})", from.name(), ty.name()) }
            }
            _ if ty == Bool => self.condition(inner),
            _ if ty == Time => {
                format!("({} {} {})", self.varying(ty, inner), self.dice.pick(&["+", "-"]), self.expression(ty, inner))
            }
            _ if ty.is_real() => self.real(ty, inner),
            _ => self.integer(ty, inner),
        }
    }

    /// An expression that is not a constant, so that no overflow or zero in it is an error at compile time.
    fn varying(&mut self, ty: Elementary, depth: u32) -> String {
        if let Some((variable, _)) =
            self.place(&|found| *found == Type::Scalar(ty), false, depth).filter(|_| depth == 0)
        {
            return variable;
        }
        format!("SEL(noise.{}, {})", self.dice.between(8, 31), self.several(ty, depth, 2))
    }

    fn several(&mut self, ty: Elementary, depth: u32, count: usize) -> String {
        let depths = (0..count).map(|position| if position == 0 { depth } else { depth / 2 });
        depths.map(|depth| self.expression(ty, depth)).collect::<Vec<_>>().join(", ")
    }

    fn condition(&mut self, depth: u32) -> String {
        let comparison = self.dice.pick(&["=", "<>", "<", "<=", ">", ">="]);
        match self.dice.below(12) {
            0 | 1 => format!("(NOT {})", self.expression(Bool, depth)),
            2..=4 => {
                let operator = self.dice.pick(&["AND", "AND", "OR", "OR", "XOR"]);
                format!("({} {operator} {})", self.expression(Bool, depth), self.expression(Bool, depth))
            }
            5 => format!("noise.{}", self.dice.between(8, 31)),
            6 if self.dice.one_in(3) => format!("({} {comparison} {})", self.string(depth), self.string(0)),
            _ => {
                let ty = self.scalar();
                format!("({} {comparison} {})", self.expression(ty, depth), self.expression(ty, depth))
            }
        }
    }

    fn real(&mut self, ty: Elementary, depth: u32) -> String {
        match self.dice.below(10) {
            0 => format!(
                "{}({})",
                self.dice.pick(&["ABS", "SQRT", "SIN", "LN", "EXP", "ATAN", "-"]),
                self.varying(ty, depth)
            ),
            1 if self.dice.one_in(3) => format!("EXPT({}, {})", self.varying(ty, depth), self.literal(ty)),
            _ => {
                let operator = self.dice.pick(&["+", "-", "*", "/"]);
                let right = if operator == "/" && self.dice.one_in(2) {
                    self.varying(ty, depth)
                } else {
                    self.expression(ty, depth)
                };
                format!("({} {operator} {right})", self.varying(ty, depth / 2))
            }
        }
    }

    fn integer(&mut self, ty: Elementary, depth: u32) -> String {
        let left = if depth == 0 || self.dice.one_in(2) { self.varying(ty, 0) } else { self.integer(ty, depth - 1) };
        match self.dice.below(14) {
            0 => format!("(NOT {left})"),
            1 if ty.is_signed() => format!("{}({left})", self.dice.pick(&["ABS", "-"])),
            2 | 3 => {
                let count =
                    if self.dice.one_in(3) { self.within(0, 70, depth) } else { self.dice.below(9).to_string() };
                format!("{}({left}, {count})", self.dice.pick(&["SHL", "SHR", "SHR", "ROL", "ROR"]))
            }
            4..=6 => {
                let divisor = match self.dice.below(3) {
                    _ if self.is_reckless() => self.varying(ty, 0),
                    0 => format!("({} OR 1)", self.varying(ty, 0)),
                    1 => self.dice.between(1, 127).to_string(),
                    _ => self.dice.pick(&[1, 2, 3, 7, 8, 10, 100]).to_string(),
                };
                format!("({left} {} {divisor})", self.dice.pick(&["/", "MOD"]))
            }
            _ => {
                let operator = self.dice.pick(&["+", "+", "-", "-", "*", "AND", "OR", "XOR"]);
                format!("({left} {operator} {})", self.expression(ty, depth))
            }
        }
    }
}
