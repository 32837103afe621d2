//! Which argument goes to which pin.

use std::mem::{Discriminant, discriminant};

use takt_diagnostics::Span;
use takt_syntax::ast::{self, ArgumentKind, Name};

use super::Function;
use crate::checker::{Checker, Map};
use crate::names::{Source, UnitId};
use crate::problem::{Problem, nearest, or_list};
use crate::standard::Standard;
use crate::tree::{Role, TypeId};

/// The number of a standard function's first output.
pub(crate) const OUTPUTS: u32 = 1 << 16;

/// Something with pins. A unit's are numbered as its declarations are, and a library block's as its members.
#[derive(Clone, Copy)]
pub(crate) enum Pins {
    Unit(UnitId),
    Library(TypeId),
    Standard(Standard),
}

impl From<Function> for Pins {
    fn from(function: Function) -> Self {
        match function {
            Function::User(unit) => Self::Unit(unit),
            Function::Standard(standard) => Self::Standard(standard),
        }
    }
}

/// Where an argument can go.
#[derive(Clone, Copy)]
enum Terminal {
    Pin(u32, Role),
    Enable,
    Eno,
    Result,
}

impl Terminal {
    fn key(self) -> (Discriminant<Self>, u32) {
        (discriminant(&self), if let Self::Pin(pin, _) = self { pin } else { 0 })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Wired<'e> {
    pub pin: u32,
    pub role: Role,
    pub name: Option<&'e Name>,
    pub value: &'e ast::Expression,
    pub negated: bool,
}

#[derive(Default)]
pub(crate) struct Bound<'e> {
    /// In written order.
    pub wired: Vec<Wired<'e>>,
    pub enable: Option<&'e ast::Expression>,
    /// `ENO => target`, and whether it is negated.
    pub eno: Option<(&'e ast::Expression, bool)>,
    /// `OUT => target` on a function.
    pub result: Option<(&'e ast::Expression, bool)>,
    /// Whether there are arguments and none has a name.
    pub is_positional: bool,
    /// Some argument found no pin, so a pin with no argument is no new mistake.
    pub failed: bool,
}

impl<'e> Bound<'e> {
    pub fn get(&self, pin: u32) -> Option<&Wired<'e>> {
        self.wired.get(pin as usize).filter(|it| it.pin == pin).or_else(|| self.wired.iter().find(|it| it.pin == pin))
    }
}

pub(super) fn value_of(argument: &ast::Argument) -> Option<&ast::Expression> {
    match &argument.kind {
        ArgumentKind::Positional(value) => Some(value),
        ArgumentKind::Input { value, .. } | ArgumentKind::Output { target: value, .. } => value.as_ref(),
    }
}

impl Checker<'_> {
    /// `callee` is what messages call the owner of the pins.
    pub fn bind<'e>(
        &mut self,
        pins: Pins,
        callee: &dyn Fn(&Self) -> String,
        arguments: &'e [ast::Argument],
    ) -> Bound<'e> {
        let mut bound = Bound { wired: Vec::with_capacity(arguments.len()), ..Bound::default() };
        let (mut positions, mut taken) = (0, Map::<_, Span>::default());
        for argument in arguments {
            let (name, negated) = match &argument.kind {
                ArgumentKind::Positional(_) => (None, false),
                ArgumentKind::Input { pin, .. } => (Some(pin), false),
                ArgumentKind::Output { pin, negated, .. } => (Some(pin), *negated),
            };
            let (value, span) = (value_of(argument), name.map_or(argument.span, |name| name.span));
            let found = match name {
                Some(name) => self.terminal(pins, callee, name, matches!(argument.kind, ArgumentKind::Output { .. })),
                // EN and ENO may stand anywhere among arguments that have no names.
                None if bound.wired.last().is_some_and(|wired| wired.name.is_some()) => {
                    Err(Problem::PositionalAfterNamed {})
                }
                None => match self.pin_at(pins, positions) {
                    Some((pin, role)) => Ok(Terminal::Pin(pin, role)),
                    None => Err(Problem::TooManyArguments { callee: callee(self), wanted: positions }),
                },
            };
            let found = found.and_then(|terminal| match taken.insert(terminal.key(), span).zip(name) {
                // One output may feed several variables.
                Some((first, name)) if !matches!(terminal, Terminal::Pin(_, Role::Output)) => {
                    Err(Problem::GivenTwice { name: name.to_string(), first })
                }
                _ => Ok(terminal),
            });
            positions += usize::from(name.is_none() && found.is_ok());
            match (found, value) {
                (Ok(Terminal::Pin(pin, role)), Some(value)) => {
                    bound.wired.push(Wired { pin, role, name, value, negated })
                }
                (Ok(Terminal::Enable), _) => bound.enable = value,
                (Ok(Terminal::Eno), Some(target)) => bound.eno = Some((target, negated)),
                (Ok(Terminal::Result), Some(target)) => bound.result = Some((target, negated)),
                (Ok(_), None) => {}
                (Err(problem), _) => {
                    let is_echo = (bound.failed && name.is_none())
                        || matches!(pins, Pins::Unit(unit) if self.names[unit].damaged);
                    if !is_echo {
                        self.report(span, problem);
                    }
                    self.check_unbound(std::slice::from_ref(argument));
                    bound.failed = true;
                }
            }
        }
        bound.is_positional =
            positions > 0 && bound.wired.iter().all(|wired| wired.name.is_none() || wired.role == Role::Output);
        bound
    }

    /// Where an argument with a name goes. A pin of the callee's own hides EN, ENO and OUT.
    fn terminal(
        &mut self,
        pins: Pins,
        callee: &dyn Fn(&Self) -> String,
        name: &Name,
        is_output: bool,
    ) -> Result<Terminal, Problem> {
        match self.pin_named(pins, name) {
            Some((pin, role)) if (role == Role::Output) == is_output => Ok(Terminal::Pin(pin, role)),
            Some(_) => {
                let (is, sign) = if is_output { ("an input", ":=") } else { ("an output", "=>") };
                Err(Problem::WrongDirection { name: name.clone(), is, sign })
            }
            None if !is_output && name.is("EN") => Ok(Terminal::Enable),
            None if is_output && name.is("ENO") => Ok(Terminal::Eno),
            None if is_output && name.is("OUT") && self.has_result(pins) => Ok(Terminal::Result),
            None => Err(self.unknown_pin(pins, callee(self), name)),
        }
    }

    /// Whether every named argument is for a pin of this function.
    pub fn suits(&mut self, function: Function, arguments: &[ast::Argument]) -> bool {
        !self.quietly(|this| this.bind(function.into(), &|_| String::new(), arguments).failed)
    }

    pub fn has_result(&self, pins: Pins) -> bool {
        match pins {
            Pins::Unit(unit) => self.names[unit].result.is_some(),
            Pins::Library(_) => false,
            Pins::Standard(standard) => standard.signature().outputs.is_empty(),
        }
    }

    fn pin_named(&mut self, pins: Pins, name: &Name) -> Option<(u32, Role)> {
        match pins {
            Pins::Unit(unit) => {
                let unit = &self.names[unit];
                let number = *unit.variables.get(name)?;
                let declaration = unit.declaration(number);
                let is_implied = matches!(declaration.source, Source::Flag(_));
                let is_pin = matches!(declaration.role, Role::Input | Role::Output | Role::InOut) && !is_implied;
                is_pin.then_some((number, declaration.role))
            }
            Pins::Library(ty) => self.member(ty, name).map(|member| (member.position, member.role)),
            Pins::Standard(standard) => standard.signature().pin_named(name),
        }
    }

    /// Arguments without names go to the inputs and in-outs in order, and then to the outputs.
    fn pin_at(&self, pins: Pins, position: usize) -> Option<(u32, Role)> {
        let among = |roles: &mut dyn Iterator<Item = Role>| {
            let mut pins: Vec<_> =
                (0..).zip(roles).filter(|pin| matches!(pin.1, Role::Input | Role::InOut | Role::Output)).collect();
            pins.sort_by_key(|&(_, role)| role == Role::Output);
            pins.get(position).copied()
        };
        match pins {
            Pins::Unit(unit) => {
                let unit = &self.names[unit];
                match unit.parameters.get(position) {
                    Some(&number) => Some((number, unit.declaration(number).role)),
                    None => {
                        among(&mut unit.declarations.iter().map(|it| it.role)).filter(|pin| Some(pin.0) != unit.own_eno)
                    }
                }
            }
            Pins::Library(ty) => among(&mut self.project.record_of(ty)?.members.iter().map(|member| member.role)),
            Pins::Standard(standard) => standard.signature().pin_at(position),
        }
    }

    fn unknown_pin(&self, pins: Pins, callee: String, name: &Name) -> Problem {
        let names: Vec<&str> = match pins {
            Pins::Unit(unit) => {
                let pins = self.names[unit]
                    .declarations
                    .iter()
                    .filter(|it| matches!(it.role, Role::Input | Role::Output | Role::InOut));
                pins.map(|declaration| declaration.name.as_str()).collect()
            }
            Pins::Library(ty) => self.member_names(ty),
            Pins::Standard(standard) => standard.signature().names().collect(),
        };
        let hint = match name {
            _ if name.is("EN") => "EN is an input: write `EN := condition`".into(),
            _ if name.is("ENO") => "ENO is an output: write `ENO => variable`".into(),
            _ => or_list(nearest(name, names.iter().copied()), "its pins are", &names),
        };
        Problem::UnknownPin { callee, name: name.clone(), hint }
    }
}
