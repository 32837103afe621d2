//! The values that a diagram shows at one moment of a run.

use std::collections::HashMap;

use takt_check::tree::{Body, Project};
use takt_picture::label;
use takt_symbols::{Kind, Member, Role, Symbols, Variable};
use takt_syntax::ast::Span;

use crate::probes::{time_probe, value_probe};

const LONGEST_VALUE: usize = 24;
/// A real with more digits than this is rounded, since a diagram is for a glance.
const DIGITS: i32 = 5;

/// A program's memory after some scan. To show the wires inside expressions too, build the program after
/// [`add_probes`](crate::add_probes).
pub struct Moment<'a> {
    pub symbols: &'a Symbols,
    /// The memory before the first scan, which shows what has been tuned since.
    pub initial: &'a [u8],
    pub memory: &'a [u8],
    pub uptime_us: u64,
    /// Such as `30s`.
    pub time: String,
}

/// The values in one instance of a diagram.
pub(crate) struct Values<'a> {
    moment: &'a Moment<'a>,
    instance: String,
    /// The diagram's name in its declaration.
    declared: Span,
    /// A probe holds what the last instance to run put there, so with several there are none.
    probes: Option<HashMap<&'a str, &'a Member>>,
}

impl Moment<'_> {
    /// The values in the first instance of a diagram, if it has one.
    pub(crate) fn values(&self, project: &Project, bodies: &[&Body]) -> Option<Values<'_>> {
        let records: Vec<&str> = bodies.iter().filter_map(|body| Some(project[body.instance?].name.as_str())).collect();
        let mut counts: Vec<u64> = Vec::new();
        for ty in &self.symbols.types {
            let inner = match &ty.kind {
                Kind::Array { element, .. } => {
                    counts[element.0 as usize] * u64::from(ty.size / self.symbols.ty(*element).size.max(1))
                }
                kind => kind.members().iter().map(|member| counts[member.ty.0 as usize]).sum(),
            };
            counts.push(inner + u64::from(records.contains(&ty.name.as_str())));
        }
        let holds = |member: &&Member| member.role != Role::Hidden && counts[member.ty.0 as usize] > 0;
        let root = self.symbols.roots.iter().find(holds)?;
        let (mut instance, mut ty) = (format!(".{}", root.name), self.symbols.ty(root.ty));
        while !records.contains(&ty.name.as_str()) {
            let (step, inner) = match &ty.kind {
                Kind::Array { bounds, element } => {
                    let first: Vec<String> = bounds.iter().map(|(low, _)| low.to_string()).collect();
                    (format!("[{}]", first.join(",")), *element)
                }
                kind => kind.members().iter().find(holds).map(|member| (format!(".{}", member.name), member.ty))?,
            };
            instance += &step;
            ty = self.symbols.ty(inner);
        }
        let is_alone = self.symbols.roots.iter().map(|root| counts[root.ty.0 as usize]).sum::<u64>() == 1;
        let probes = is_alone.then(|| self.symbols.roots.iter().map(|root| (root.name.as_str(), root)).collect());
        Some(Values { moment: self, instance, declared: bodies.first()?.span, probes })
    }

    fn show(&self, variable: &Variable) -> Option<String> {
        let (kind, bytes) = (self.symbols.kind(variable), &self.memory[variable.range()]);
        if !kind.is_leaf() || *kind == Kind::Pointer {
            return None;
        }
        let literal = self.symbols.literal(variable, bytes, self.uptime_us);
        let real =
            self.symbols.number(variable, bytes, self.uptime_us).filter(|_| kind.base().is_some_and(|ty| ty.is_real()));
        Some(match real.filter(|_| literal.bytes().filter(u8::is_ascii_digit).count() > DIGITS as usize) {
            Some(real) if (1e-3..1e9).contains(&real.abs()) => {
                let rounded = format!("{real:.0$}", (DIGITS - 1 - real.abs().log10().floor() as i32).max(1) as usize);
                let short = rounded.trim_end_matches('0');
                if short.ends_with('.') { format!("{short}0") } else { short.to_owned() }
            }
            Some(real) => format!("{real:.0$E}", DIGITS as usize - 1),
            None => label(&literal, LONGEST_VALUE),
        })
    }
}

impl Values<'_> {
    pub fn caption(&self) -> String {
        match self.probes {
            Some(_) => format!("values at {}", self.moment.time),
            None => format!("values in {} at {}", &self.instance[1..], self.moment.time),
        }
    }

    fn probe(&self, name: &str) -> Option<Variable> {
        let probe = self.probes.as_ref()?.get(name)?;
        let (address, size) = (probe.offset, self.moment.symbols.ty(probe.ty).size);
        Some(Variable { name: String::new(), address, size, ty: probe.ty, bit: None, constant: false })
    }

    /// The value that an expression had when the diagram last ran; none if that run did not reach it.
    pub fn probed(&self, expression: Span) -> Option<String> {
        let (ran, diagram_ran) =
            (self.probe(&time_probe(expression))?.range(), self.probe(&time_probe(self.declared))?.range());
        let Moment { memory, initial, .. } = self.moment;
        let is_fresh = memory[ran.clone()] == memory[diagram_ran] && memory[ran.clone()] != initial[ran];
        self.moment.show(&self.probe(&value_probe(expression)).filter(|_| is_fresh)?)
    }

    fn find(&self, name: &str) -> Option<Variable> {
        let (symbols, first) = (self.moment.symbols, name.split(['.', '[']).next()?);
        let is_own = symbols.resolve(&format!("{}.{first}", self.instance)).is_ok();
        let holder = if is_own { &self.instance } else { "" };
        symbols.resolve(&if name.starts_with('%') { name.to_owned() } else { format!("{holder}.{name}") }).ok()
    }

    /// The value that the scan left in a variable, named as the diagram would.
    pub fn variable(&self, name: &str) -> Option<String> {
        self.moment.show(&self.find(name)?)
    }

    /// A parameter's value, if it is no longer the constant at its pin.
    pub fn if_tuned(&self, name: &str) -> Option<String> {
        let (block, pin) = name.rsplit_once('.')?;
        let is_parameter = |member: &Member| member.parameter && member.name == pin;
        let is_parameter = self.moment.symbols.kind(&self.find(block)?).members().iter().any(is_parameter);
        let variable = self.find(name).filter(|_| is_parameter)?;
        let is_tuned = self.moment.memory[variable.range()] != self.moment.initial[variable.range()];
        self.moment.show(&variable).filter(|_| is_tuned)
    }
}
