//! The standard functions: finding them by name, their pins, and what each call becomes.

mod assertions;
mod calendar;
mod conversions;
mod memory;
mod numeric;
mod selection;
mod strings;
mod table;

use std::sync::LazyLock;

use takt_base::{Elementary, math};
use takt_library::routine;
use takt_syntax::ast::{self, BinaryOperator, Name};

use crate::call::{Bound, Call, OUTPUTS, Sink};
use crate::checker::{Checker, Map};
use crate::expression::{Hint, Operand, comparison};
use crate::problem::Problem;
use crate::tree::{Binary, Builtin, Expr, ExprKind, Role, TypeId};
use calendar::Pieces;
use conversions::Conversion;
pub(crate) use conversions::conversion_hint;
pub use table::StandardFunction;

/// The functions that every project has, but for the conversions and those of the libraries.
pub fn standard_functions() -> &'static [StandardFunction] {
    table::FUNCTIONS
}

#[derive(Clone, Copy)]
pub(crate) enum Standard {
    Listed(&'static StandardFunction, &'static Signature),
    /// An operator with a type in its name, as in `ADD_INT`.
    Typed(BinaryOperator, &'static Signature, Elementary),
    Util(&'static routine::Function, &'static Signature),
    Conversion(Conversion),
    /// `TO_Colour(n)`.
    ToEnumeration(TypeId),
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Operator(BinaryOperator),
    /// An operator on a first operand of one type, and a second of another or any number.
    Typed(BinaryOperator, Elementary, Option<Elementary>),
    Compare(BinaryOperator),
    Not,
    Move,
    Abs,
    Real(math::Function),
    Atan2,
    Trunc,
    IsValid,
    IsValidBcd,
    Shift(Binary),
    /// Whether the bytes are reversed.
    Reorder(bool),
    Select,
    Multiplex,
    Extreme(Binary),
    Limit,
    /// How many of its inputs are strings; the rest are integers.
    Text(Builtin, usize),
    Clock(Builtin, Elementary),
    Join(Elementary, Elementary, Elementary),
    Compose(Pieces, Elementary),
    Split(Pieces, Elementary),
    DayOfWeek,
    /// Whether it gives a reference.
    Address(bool),
    SizeOf,
    /// Whether it is the upper one.
    Bound(bool),
    Wait,
    Assert,
    AssertNear,
}

/// How the type of a result follows from the inputs, as far as AUTO needs to know.
#[derive(Clone)]
pub(crate) enum Flow {
    /// It is the common type of the inputs in this range.
    Through(std::ops::Range<u32>),
    /// Likewise for all inputs, but at least a real.
    Real,
    /// As `Through`, but that dates differ by a duration.
    Difference,
    /// As `Through`, but that the ratio of durations is an integer.
    Ratio,
    /// The inputs are compared.
    Compares,
    /// It does not depend on them. They are wanted as this type, if there is one.
    Fixed(Option<TypeId>),
}

impl Flow {
    pub fn of(operator: BinaryOperator) -> Self {
        match operator {
            BinaryOperator::Power => Self::Real,
            BinaryOperator::Subtract => Self::Difference,
            BinaryOperator::Divide => Self::Ratio,
            _ if comparison(operator).is_some() => Self::Compares,
            _ => Self::Through(0..OUTPUTS),
        }
    }
}

pub(crate) struct Signature {
    /// Each with its other names after `|`.
    inputs: Vec<&'static str>,
    is_extensible: bool,
    pub outputs: Vec<&'static str>,
}

impl Signature {
    fn new(pins: &'static str) -> Self {
        let (inputs, outputs) = pins.split_once("=>").unwrap_or((pins, ""));
        let is_extensible = inputs.ends_with("...");
        let inputs = inputs.trim_end_matches('.').split_whitespace().collect();
        Self { inputs, is_extensible, outputs: outputs.split_whitespace().collect() }
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.inputs.iter().chain(&self.outputs).filter_map(|names| names.split('|').next())
    }

    /// What the number in the name of an extra input is beyond its position: IN1 may be the first or the third.
    fn numbering(&self) -> i64 {
        if self.inputs.len() == 2 { 1 } else { -1 }
    }

    fn input_name(&self, position: usize) -> String {
        let listed = self.names().take(self.inputs.len()).nth(position);
        listed.map_or_else(|| format!("IN{}", position as i64 + self.numbering()), str::to_owned)
    }

    pub fn pin_named(&self, name: &Name) -> Option<(u32, Role)> {
        let among =
            |pins: &[&str]| pins.iter().position(|names| names.split('|').any(|it| name.is(it))).map(|it| it as u32);
        let extra = || {
            let (prefix, digits) = name.as_str().split_at_checked(2).filter(|_| self.is_extensible)?;
            let position = i64::from(digits.parse::<u16>().ok()?) - self.numbering();
            let is_extra = (self.inputs.len() as i64..OUTPUTS.into()).contains(&position);
            (prefix.eq_ignore_ascii_case("IN") && is_extra).then_some(position as u32)
        };
        let input = among(&self.inputs).or_else(extra).map(|pin| (pin, Role::Input));
        input.or_else(|| Some((OUTPUTS + among(&self.outputs)?, Role::Output)))
    }

    pub fn pin_at(&self, position: usize) -> Option<(u32, Role)> {
        match position.checked_sub(self.inputs.len()) {
            Some(output) if !self.is_extensible => {
                (output < self.outputs.len()).then_some((OUTPUTS + output as u32, Role::Output))
            }
            _ => (position < OUTPUTS as usize).then_some((position as u32, Role::Input)),
        }
    }
}

static ONE_INPUT: LazyLock<Signature> = LazyLock::new(|| Signature::new("IN"));
static TWO_INPUTS: LazyLock<Signature> = LazyLock::new(|| Signature::new("IN1 IN2"));

static SIGNATURES: LazyLock<Vec<Signature>> = LazyLock::new(|| {
    let of_util = |function: &routine::Function| Signature {
        inputs: function.inputs.iter().map(|input| input.0).collect(),
        is_extensible: false,
        outputs: Vec::new(),
    };
    table::FUNCTIONS.iter().map(|it| Signature::new(it.pins)).chain(routine::FUNCTIONS.iter().map(of_util)).collect()
});

static BY_NAME: LazyLock<Map<Name, Standard>> = LazyLock::new(|| {
    let (listed, util) = SIGNATURES.split_at(table::FUNCTIONS.len());
    let listed = table::FUNCTIONS.iter().zip(listed).map(|(it, pins)| (it.name.into(), Standard::Listed(it, pins)));
    listed
        .chain(routine::FUNCTIONS.iter().zip(util).map(|(it, pins)| (it.name.into(), Standard::Util(it, pins))))
        .collect()
});

pub(crate) fn find(name: &Name) -> Option<Standard> {
    BY_NAME
        .get(name)
        .copied()
        .or_else(|| Conversion::named(name.as_str()).map(Standard::Conversion))
        .or_else(|| typed(name))
}

fn typed(name: &Name) -> Option<Standard> {
    let (stem, ty) = name.as_str().split_once('_')?;
    let ty = Elementary::from_name(ty)?;
    let Standard::Listed(function, signature) = *BY_NAME.get(&Name::from(stem))? else { return None };
    match function.kind {
        Kind::Operator(operator) if operator != BinaryOperator::Power => Some(Standard::Typed(operator, signature, ty)),
        Kind::Compare(operator) => Some(Standard::Typed(operator, &TWO_INPUTS, ty)),
        _ => None,
    }
}

pub(crate) fn names() -> impl Iterator<Item = &'static str> + Clone {
    BY_NAME.keys().map(Name::as_str)
}

impl Standard {
    pub fn signature(self) -> &'static Signature {
        match self {
            Self::Listed(_, signature) | Self::Typed(_, signature, _) | Self::Util(_, signature) => signature,
            Self::Conversion(_) | Self::ToEnumeration(_) => &ONE_INPUT,
        }
    }

    fn kind(self) -> Option<Kind> {
        if let Self::Listed(function, _) = self { Some(function.kind) } else { None }
    }

    pub fn is_for_tests(self) -> bool {
        matches!(self.kind(), Some(Kind::Wait | Kind::Assert | Kind::AssertNear))
    }

    pub fn flow(self) -> Flow {
        match (self.kind(), self) {
            (Some(Kind::Operator(operator) | Kind::Compare(operator)), _) => Flow::of(operator),
            (Some(Kind::Real(_) | Kind::Atan2), _) => Flow::Real,
            (Some(Kind::Extreme(_) | Kind::Limit), _) => Flow::Through(0..OUTPUTS),
            (Some(Kind::Not | Kind::Move | Kind::Abs | Kind::Shift(_) | Kind::Reorder(_)), _) => Flow::Through(0..1),
            (Some(Kind::Select | Kind::Multiplex), _) => Flow::Through(1..OUTPUTS),
            (_, Self::Conversion(conversion)) => Flow::Fixed(conversion.input()),
            (_, Self::Typed(_, _, ty)) => Flow::Fixed(Some(TypeId::of(ty))),
            _ => Flow::Fixed(None),
        }
    }
}

impl Checker<'_> {
    /// The values of the inputs in order, unless one is missing, which is reported.
    fn inputs<'e>(&mut self, standard: Standard, call: &Call, bound: &Bound<'e>) -> Option<Vec<&'e ast::Expression>> {
        let mut wired: Vec<_> = bound.wired.iter().filter(|wired| wired.role == Role::Input).collect();
        wired.sort_by_key(|wired| wired.pin);
        let needed = standard.signature().inputs.len() - usize::from(standard.kind() == Some(Kind::Assert));
        let gap = (0..).zip(&wired).position(|(pin, wired)| wired.pin != pin);
        let missing = gap.or((wired.len() < needed).then_some(wired.len()));
        if let Some(position) = missing.filter(|_| !bound.failed) {
            let name = standard.signature().input_name(position);
            self.report(call.name.span, Problem::MissingArgument { callee: call.name.to_string(), name, hint: "" });
        }
        let values: Vec<_> = wired.iter().map(|wired| wired.value).collect();
        if missing.is_some() || bound.failed {
            self.peers(&values, Hint::Exact(TypeId::ERROR));
            return None;
        }
        Some(values)
    }

    pub fn call_standard(&mut self, standard: Standard, call: &Call, bound: &Bound, sinks: Vec<Sink>) -> Operand {
        let Some(inputs) = self.inputs(standard, call, bound) else { return Operand::error(call.span) };
        let result = match standard {
            Standard::Listed(function, _) => self.call_listed(function, call, &inputs, sinks),
            Standard::Typed(operator, _, ty) => self.call_typed(operator, TypeId::of(ty), &inputs, call),
            Standard::Util(function, _) => {
                let typed = inputs.iter().zip(function.inputs);
                let arguments = typed.map(|(value, input)| self.expect(value, TypeId::of(input.1))).collect();
                Operand::plain(builtin(
                    Builtin::Routine(function.routine),
                    arguments,
                    TypeId::of(function.result),
                    call.span,
                ))
            }
            Standard::Conversion(conversion) => self.convert(conversion, inputs[0]),
            Standard::ToEnumeration(ty) => self.convert_to_enumeration(ty, inputs[0]),
        };
        result.map(|expr| expr.at(call.span))
    }

    /// Every input is of the type, and so is a result that is an integer.
    fn call_typed(
        &mut self,
        operator: BinaryOperator,
        ty: TypeId,
        inputs: &[&ast::Expression],
        call: &Call,
    ) -> Operand {
        let mut result = Operand::plain(self.expect(inputs[0], ty));
        for input in &inputs[1..] {
            let next = Operand::plain(self.expect(input, ty));
            result = self.operate(operator, result, next, Hint::None, call.span);
        }
        let is_integer = |ty: Option<Elementary>| ty.is_some_and(Elementary::is_integer);
        if is_integer(result.elementary()) && is_integer(ty.elementary()) {
            result = Operand::plain(self.cast(result.expr, ty));
        }
        result
    }

    fn call_listed(
        &mut self,
        function: &StandardFunction,
        call: &Call,
        inputs: &[&ast::Expression],
        sinks: Vec<Sink>,
    ) -> Operand {
        let (hint, span) = (call.hint, call.span);
        match function.kind {
            Kind::Operator(operator) => self.fold_operator(operator, inputs, hint.loosened()),
            Kind::Typed(operator, first, second) => {
                let left = Operand::plain(self.expect(inputs[0], TypeId::of(first)));
                let right = match second {
                    Some(second) => Operand::plain(self.expect(inputs[1], TypeId::of(second))),
                    None => self.value(inputs[1], Hint::None),
                };
                self.operate(operator, left, right, Hint::None, span)
            }
            Kind::Compare(operator) => self.compare_all(operator, inputs),
            Kind::Not => {
                let operand = self.value(inputs[0], hint.loosened());
                self.operate_on_one(ast::UnaryOperator::Not, operand, hint, span)
            }
            Kind::Move => self.value(inputs[0], hint),
            Kind::Abs => self.abs(inputs[0], hint.loosened()),
            Kind::Real(function) => {
                let operand = self.value(inputs[0], hint.loosened());
                self.math(function, operand, hint)
            }
            Kind::Atan2 => match <[Operand; 2]>::try_from(self.peers(inputs, hint.loosened())) {
                Ok([y, x]) => self.real_function(Binary::Atan2, y, x, hint),
                Err(_) => Operand::error(span),
            },
            Kind::Trunc => self.trunc(inputs[0], hint),
            Kind::IsValid => self.is_valid(inputs[0]),
            Kind::IsValidBcd => self.is_valid_bcd(inputs[0]),
            Kind::Shift(operator) => self.shift(operator, function.name, inputs, hint.loosened()),
            Kind::Reorder(reverses) => self.reorder(reverses, inputs[0], hint.loosened()),
            Kind::Select | Kind::Multiplex => self.select(function.kind == Kind::Select, call, inputs),
            Kind::Extreme(operator) => self.extreme(call, inputs, |_| operator),
            Kind::Limit => {
                self.extreme(call, &[inputs[1], inputs[0], inputs[2]], |step| [Binary::Max, Binary::Min][step])
            }
            Kind::Text(builtin, strings) => self.text_function(builtin, strings, inputs, span),
            Kind::Clock(clock, ty) => Operand::plain(builtin(clock, Vec::new(), TypeId::of(ty), span)),
            Kind::Join(date, time, moment) => {
                let [date, time] = [(0, date), (1, time)].map(|(n, ty)| self.expect(inputs[n], TypeId::of(ty)));
                Operand::plain(self.binary(Binary::Add, self.rescale(date, moment), self.rescale(time, moment)))
            }
            Kind::Compose(pieces, ty) => self.compose(pieces, ty, inputs),
            Kind::Split(pieces, ty) => self.split(pieces, ty, inputs[0], sinks),
            Kind::DayOfWeek => self.day_of_week(inputs[0]),
            Kind::Address(is_reference) => self.address(is_reference, inputs[0]),
            Kind::SizeOf => self.size_of(inputs[0]),
            Kind::Bound(is_upper) => self.array_bound(is_upper, inputs[0], inputs[1]),
            Kind::Wait | Kind::Assert | Kind::AssertNear => {
                self.refuse(span, Problem::NoResult { name: function.name.into() })
            }
        }
    }
}

fn builtin(builtin: Builtin, arguments: Vec<Expr>, ty: TypeId, span: takt_diagnostics::Span) -> Expr {
    if arguments.iter().any(|argument| argument.ty == TypeId::ERROR) {
        return Expr::error(span);
    }
    Expr::new(ExprKind::Builtin(builtin, arguments), ty, span)
}
