//! Initial values and other constants.

use takt_diagnostics::Span;
use takt_syntax::ast::{self, ExpressionKind, TypeKind};

use super::{Lazy, VariantId};
use crate::checker::{Checker, Frame, Map};
use crate::expression::{Hint, Named, Want};
use crate::names::{Item, NamedTypeId};
use crate::problem::Problem;
use crate::tree::{Expr, ExprKind, Initial, Meaning, MemberInitial, Role, Type, TypeId, Value, element_count};

/// A constant, or a part of one that is known without running anything.
#[derive(Clone)]
pub(crate) struct Constant {
    pub slot: (VariantId, u32),
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy)]
pub(crate) enum Step {
    /// A member's position and its declaration.
    Member(u32, (VariantId, u32)),
    /// An element, with all dimensions taken as one.
    Element(u32),
}

/// One initial value laid over another.
pub(crate) fn overlay(under: Option<Initial>, over: Option<Initial>) -> Option<Initial> {
    match (under, over) {
        (Some(Initial::Record(mut members)), Some(Initial::Record(more))) => {
            members.extend(more);
            Some(Initial::Record(members))
        }
        (Some(Initial::Array(defaults)), Some(Initial::Array(runs))) => {
            let (mut defaults, mut runs) = (defaults.into_iter(), runs.into_iter());
            let (mut under, mut over, mut merged) = (defaults.next(), runs.next(), Vec::new());
            while let (Some((left, default)), Some((right, value))) = (&mut under, &mut over) {
                let count = *left.min(right);
                merged.push((count, overlay(default.clone(), value.clone())));
                (*left, *right) = (*left - count, *right - count);
                under = under.filter(|run| run.0 > 0).or_else(|| defaults.next());
                over = over.filter(|run| run.0 > 0).or_else(|| runs.next());
            }
            merged.extend(under.into_iter().chain(defaults).chain(over).chain(runs));
            Some(Initial::Array(merged))
        }
        (under, over) => over.or(under),
    }
}

impl Checker<'_> {
    /// The value of an expression that has to be constant. `None` has been reported.
    pub fn require_constant(&mut self, expr: Expr) -> Option<Value> {
        match expr.kind {
            ExprKind::Const(value) => return Some(value),
            ExprKind::Error => {}
            _ if self.has_reported_within(expr.span) => {}
            _ => self.report(expr.span, Problem::NotConstant {}),
        }
        None
    }

    pub fn constant_of(&mut self, expression: &ast::Expression, ty: TypeId) -> Option<Value> {
        let expr = self.expect(expression, ty);
        self.require_constant(expr)
    }

    pub fn constant_integer(&mut self, expression: &ast::Expression) -> Option<i128> {
        let operand = self.value(expression, Hint::None);
        let integer = self.integer(operand)?;
        self.require_constant(integer.expr)?.integer()
    }

    /// What a named type, or the elements of an array of one, start with beyond the default of the [`Type`].
    pub(super) fn default_of(&mut self, ty: &ast::Type) -> Option<Initial> {
        match &ty.kind {
            TypeKind::Named(path) if !self.names.types.is_empty() => match self.quietly(|this| this.item(path)) {
                Ok((Some(Item::Type(id)), _)) => self.named_default(id, path.span()),
                _ => None,
            },
            TypeKind::Array { element, .. } => {
                let default = self.default_of(element)?;
                let array = self.quietly(|this| this.written_type(ty, None));
                let Type::Array { bounds, .. } = &self.project[array] else { return None };
                Some(Initial::Array(vec![(element_count(bounds), Some(default))]))
            }
            _ => None,
        }
    }

    pub(super) fn named_default(&mut self, id: NamedTypeId, used_at: Span) -> Option<Initial> {
        let (declaration, scope) = self.names[id];
        match &self.declared.named_defaults[id.0] {
            Lazy::Done(initial) => return initial.clone(),
            Lazy::Working => {
                self.report(used_at, Problem::Circular { name: declaration.name.to_string() });
                return None;
            }
            Lazy::Pending => self.declared.named_defaults[id.0] = Lazy::Working,
        }
        let work = |this: &mut Self| {
            let ty = Some(this.named_type(id, used_at)).filter(|&ty| ty != TypeId::ERROR)?;
            let default = this.default_of(&declaration.ty);
            match &declaration.initial {
                Some(initial) => this.initial_over(default, initial, ty),
                None => default,
            }
        };
        let initial = self.within(Frame::new(scope, VariantId::GLOBALS), used_at, work).flatten();
        self.declared.named_defaults[id.0] = Lazy::Done(initial.clone());
        initial
    }

    /// The whole initial value of a variable or a named type.
    pub fn initial_over(&mut self, default: Option<Initial>, initial: &ast::Initial, ty: TypeId) -> Option<Initial> {
        if let (ast::Initial::Value(value), Type::Array { .. } | Type::Record(_)) = (initial, &self.project[ty])
            && let Named::Variable(access) = self.quietly(|this| this.resolve(value, Want::Value(Hint::None)))
            && let Some(constant) = access.constant.filter(|it| it.steps.is_empty() && access.place.ty == ty)
        {
            return self.done_slot(constant.slot.0, constant.slot.1)?.initial.clone();
        }
        overlay(default, self.initial(initial, ty))
    }

    pub fn initial(&mut self, initial: &ast::Initial, ty: TypeId) -> Option<Initial> {
        match (initial, &self.project[ty]) {
            (_, Type::Error) => None,
            (ast::Initial::Array { elements, .. }, Type::Array { bounds, element }) => {
                self.array_initial(elements, element_count(bounds), *element)
            }
            // A list without brackets may have a single element.
            (_, &Type::Array { element, .. }) => Some(Initial::Array(vec![(1, self.initial(initial, element))])),
            (ast::Initial::Structure { fields, .. }, Type::Record(_)) => Some(self.record_initial(fields, ty)),
            (ast::Initial::Value(value), Type::Stopwatch) => self.constant_of(value, TypeId::TIME).map(Initial::Value),
            (ast::Initial::Value(value), _) => self.constant_of(value, ty).map(Initial::Value),
            (ast::Initial::Array { span, .. } | ast::Initial::Structure { span, .. }, _) => {
                let what = if matches!(initial, ast::Initial::Array { .. }) { "an array" } else { "a structure" };
                self.report(*span, Problem::InitialOfWrongShape { what, ty });
                None
            }
        }
    }

    fn array_initial(&mut self, elements: &[ast::Element], length: u32, ty: TypeId) -> Option<Initial> {
        let (mut runs, mut given) = (Vec::with_capacity(elements.len()), 0_u64);
        for element in elements {
            let (count, value) = match self.named_repetition(element) {
                Some((count, value)) => (count?, self.constant_of(value, ty).map(Initial::Value)),
                None => (element.count, element.value.as_ref().and_then(|value| self.initial(value, ty))),
            };
            given = given.saturating_add(count);
            if given > length.into() {
                self.report(element.span, Problem::TooManyElements { length });
                return None;
            }
            runs.extend((count > 0).then_some((count as u32, value)));
        }
        Some(Initial::Array(runs))
    }

    /// `N(0)`, where N is a constant: the count unless it is in error, and the value.
    fn named_repetition<'e>(&mut self, element: &'e ast::Element) -> Option<(Option<u64>, &'e ast::Expression)> {
        let Some(ast::Initial::Value(ast::Expression { kind: ExpressionKind::Call { callee, arguments }, .. })) =
            &element.value
        else {
            return None;
        };
        let [ast::Argument { kind: ast::ArgumentKind::Positional(value), .. }] = &arguments[..] else { return None };
        let count = self.quietly(|this| this.constant_integer(callee))?;
        Some((self.fits(count, TypeId::UDINT, callee.span).then_some(count as u64), value))
    }

    fn record_initial(&mut self, fields: &[(ast::Name, ast::Initial)], ty: TypeId) -> Initial {
        let (mut members, mut seen) = (Vec::new(), Map::default());
        for (name, initial) in fields {
            let Some(member) = self.member(ty, name) else {
                self.unknown_member(ty, name);
                continue;
            };
            self.mention(name, member.definition, Meaning::Member(ty, member.position));
            if let Some(first) = seen.insert(member.position, name.span) {
                self.report(name.span, Problem::GivenTwice { name: name.to_string(), first });
            } else if member.role == Role::InOut {
                self.report(name.span, Problem::InitialOfBorrowed { section: "VAR_IN_OUT" });
            } else if member.role == Role::Constant {
                self.report(name.span, Problem::WritesConstant { name: name.to_string(), first: member.definition });
            } else if let Some(initial) = self.initial(initial, member.ty) {
                members.push(MemberInitial { member: member.position, initial, parameter: false });
            }
        }
        Initial::Record(members)
    }

    /// The value of a constant of this type, if that is a scalar or a string.
    pub fn constant_value(&self, constant: &Constant, ty: TypeId) -> Option<Value> {
        let declared = |(variant, number)| self.done_slot(variant, number).and_then(|slot| slot.initial.as_ref());
        let mut layers: Vec<&Initial> = declared(constant.slot).into_iter().collect();
        for &step in &constant.steps {
            let outer = std::mem::take(&mut layers);
            if let Step::Member(_, slot) = step {
                layers.extend(declared(slot));
            }
            for layer in outer {
                match (step, layer) {
                    (Step::Member(position, _), Initial::Record(members)) => {
                        layers.extend(members.iter().filter(|it| it.member == position).map(|it| &it.initial));
                    }
                    (Step::Element(mut index), Initial::Array(runs)) => {
                        let run = runs.iter().find(|run| index.checked_sub(run.0).map(|rest| index = rest).is_none());
                        layers.extend(run.and_then(|run| run.1.as_ref()));
                    }
                    _ => {}
                }
            }
        }
        match layers.last() {
            Some(Initial::Value(value)) if ty != TypeId::STOPWATCH => Some(value.clone()),
            _ => self.default_value(ty),
        }
    }

    fn default_value(&self, ty: TypeId) -> Option<Value> {
        Some(match self.project[ty] {
            Type::Elementary(scalar) => Value::Int(0).converted(scalar),
            Type::Subrange { low, .. } => Value::Int(low),
            Type::Enumeration(id) => Value::Int(self.project[id].values.first()?.1.into()),
            Type::Text { wide: false, .. } => Value::Text(Vec::new()),
            Type::Text { wide: true, .. } => Value::WideText(Vec::new()),
            Type::Pointer { .. } => Value::Int(0),
            _ => return None,
        })
    }
}
