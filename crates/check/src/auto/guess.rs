//! What is known of one AUTO type so far, and how more is added.

use takt_base::Elementary::{self, Dint, Int, Lint, Real};
use takt_syntax::ast::Name;

use super::Evidence;
use crate::checker::Checker;
use crate::expression::{Form, Operand, holds};
use crate::problem::Problem;
use crate::tree::{DEFAULT_STRING_CAPACITY, Type, TypeId};

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Guess {
    #[default]
    Nothing,
    /// An integer literal, which may yet be a real.
    Integer,
    /// A real of no particular width.
    Real,
    Known(TypeId),
}

#[derive(Clone, Copy, Default)]
pub(super) struct Unknown {
    pub guess: Guess,
    /// Whether a type has flowed into it, as against being suggested.
    pub is_fed: bool,
    is_exact: bool,
}

/// The types that widen among themselves. Where arithmetic mixes two, the later wins.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Family {
    Integer,
    Real,
    Duration,
    Text(bool),
    Other(TypeId),
}

impl Guess {
    /// Literals by themselves give DINT or REAL.
    pub fn or_default(self) -> TypeId {
        match self {
            Self::Nothing | Self::Integer => TypeId::DINT,
            Self::Real => TypeId::of(Real),
            Self::Known(ty) => ty,
        }
    }
}

/// The narrowest type for the values of two integer types.
fn widest(left: Elementary, right: Elementary) -> Elementary {
    let holds_all = |outer, inner: Elementary| holds(outer, inner.bounds().0) && holds(outer, inner.bounds().1);
    [left, right, Int, Dint].into_iter().find(|&ty| holds_all(ty, left) && holds_all(ty, right)).unwrap_or(Lint)
}

impl Checker<'_> {
    pub fn guess_of(&mut self, operand: &Operand) -> Guess {
        match (operand.form, &self.project[operand.nominal]) {
            (Form::Integer, _) => Guess::Integer,
            (Form::Real(_), _) => Guess::Real,
            (_, &Type::Text { wide, capacity }) if operand.expr.constant().is_some() => {
                Guess::Known(self.text_type(wide, capacity.max(DEFAULT_STRING_CAPACITY)))
            }
            _ => Guess::Known(operand.nominal),
        }
    }

    /// For a variable of this type.
    pub fn guess_for(&self, ty: TypeId) -> Guess {
        Guess::Known(match self.project[ty] {
            Type::Subrange { base, .. } => TypeId::of(base),
            Type::Stopwatch => TypeId::TIME,
            _ => ty,
        })
    }

    /// For the AUTO that lies within some arrays or pointers.
    pub fn peeled(&self, guess: Guess, layers: u32) -> Guess {
        (0..layers).fold(guess, |guess, _| match guess {
            Guess::Known(ty) => self.inside(ty).map_or(Guess::Nothing, Guess::Known),
            _ => Guess::Nothing,
        })
    }

    fn family(&self, guess: Guess) -> Option<Family> {
        Some(match guess {
            Guess::Nothing | Guess::Integer | Guess::Known(TypeId::ERROR) => return None,
            Guess::Real => Family::Real,
            Guess::Known(ty) => match self.project[ty] {
                Type::Elementary(ty) if ty.is_integer() => Family::Integer,
                Type::Elementary(ty) if ty.is_real() => Family::Real,
                Type::Elementary(ty) if ty.is_duration() => Family::Duration,
                Type::Text { wide, .. } => Family::Text(wide),
                _ => Family::Other(ty),
            },
        })
    }

    /// The type of arithmetic on two values.
    pub(super) fn join(&self, left: Guess, right: Guess) -> Guess {
        match (self.family(left), self.family(right), left, right) {
            (.., Guess::Known(TypeId::ERROR), _) | (.., Guess::Known(TypeId::ERROR)) => Guess::Known(TypeId::ERROR),
            (None, None, Guess::Nothing, _) | (None, Some(_), ..) => right,
            (_, None, ..) | (Some(Family::Other(_)), ..) => left,
            (Some(first), Some(second), ..) if first != second => {
                if second > first {
                    right
                } else {
                    left
                }
            }
            (.., Guess::Known(first), Guess::Known(second)) => {
                Guess::Known(match first.elementary().zip(second.elementary()) {
                    Some((first, second)) if first.is_integer() => TypeId::of(widest(first, second)),
                    _ if self.project.extent(second).size > self.project.extent(first).size => second,
                    _ => first,
                })
            }
            (.., Guess::Real, _) => right,
            _ => left,
        }
    }

    /// Adds what flows into an unknown, and says whether that changed it.
    pub(super) fn feed(&self, unknown: &mut Unknown, guess: Guess, is_exact: bool) -> bool {
        let before = unknown.guess;
        let is_known = matches!(guess, Guess::Known(_));
        if !unknown.is_exact {
            unknown.guess = if is_exact && is_known { guess } else { self.join(before, guess) };
            unknown.is_exact = is_exact && is_known;
        }
        unknown.is_fed |= is_known;
        unknown.guess != before
    }

    /// Lets an unknown take a type that it flows on to, if that suits it, and says whether it did.
    pub(super) fn suggest(&self, unknown: &mut Unknown, guess: Guess, may_widen: bool) -> bool {
        let (before, family) = (unknown.guess, self.family(guess));
        let suits = match before {
            _ if family.is_none() || unknown.is_exact => false,
            Guess::Nothing => true,
            Guess::Integer => matches!(family, Some(Family::Integer | Family::Real)),
            Guess::Real => family == Some(Family::Real),
            Guess::Known(_) => may_widen && family == self.family(before) && self.join(before, guess) == guess,
        };
        if suits {
            unknown.guess = guess;
        }
        unknown.guess != before
    }

    /// Whether the wires of one AUTO can have one type. If not, two that cannot are reported.
    pub(super) fn all_agree(&mut self, name: &Name, evidence: &[Evidence]) -> bool {
        let mut typed = evidence.iter().filter_map(|it| Some((it, self.family(it.guess)?)));
        let Some((first, family)) = typed.next() else { return true };
        let Some((second, _)) = typed.find(|(_, other)| *other != family) else { return true };
        let (left, right) = (first.guess.or_default(), second.guess.or_default());
        let number = [(left, right), (right, left)].into_iter().find_map(|(from, to)| {
            let (from, to) = (from.elementary()?, to.elementary()?);
            (from.is_integer() && !to.is_integer())
                .then(|| format!("; convert one with {}_TO_{}(...)", from.name(), to.name()))
        });
        let (name, hint) = (name.clone(), number.unwrap_or_default());
        self.report(second.span, Problem::AutoConflict { name, left, right, first: first.span, hint });
        false
    }
}
