//! Walks over the parts of statements and expressions, in the order of evaluation.

use crate::{Argument, Base, Expr, Local, Place, Slot, Stmt, Target};

/// Writes the shared and the mutable form of each walk from one text.
macro_rules! walks {
    ($operands:ident, $parts:ident, $bodies:ident, $iter:ident, $part:ident $(, $mut:tt)?) => {
        /// Something that a statement evaluates itself, as against in its bodies.
        pub enum $part<'a> {
            Value(&'a $($mut)? Expr),
            Place(&'a $($mut)? Place),
        }

        impl Place {
            /// The pointer, if any, then the indices.
            pub fn $operands<'a>(&'a $($mut)? self, visit: &mut impl FnMut(&'a $($mut)? Expr)) {
                if let Base::Pointer { address, .. } = &$($mut)? self.base {
                    visit(address);
                }
                self.indices.$iter().for_each(|index| visit(&$($mut)? index.value));
            }
        }

        impl Expr {
            /// The expressions directly inside this one.
            pub fn $operands<'a>(&'a $($mut)? self, visit: &mut impl FnMut(&'a $($mut)? Expr)) {
                match self {
                    Self::Const(_) | Self::Local(_) => {}
                    Self::Load(_, place) | Self::Address(place) => place.$operands(visit),
                    Self::Unary(_, value) | Self::Checked { value, .. } => visit(value),
                    Self::Binary(_, operands) => operands.$iter().for_each(visit),
                    Self::Select(operands) => operands.$iter().for_each(visit),
                }
            }
        }

        impl Stmt {
            /// The values and places that this statement evaluates itself.
            pub fn $parts<'a>(&'a $($mut)? self, visit: &mut impl FnMut($part<'a>)) {
                match self {
                    Self::Line(_) | Self::Block(..) | Self::Break(_) | Self::Tick(..) => {}
                    Self::Assign(target, value) => {
                        visit($part::Value(value));
                        if let Target::Memory(_, place) = target {
                            visit($part::Place(place));
                        }
                    }
                    Self::Copy { to, from, .. } => {
                        visit($part::Place(from));
                        visit($part::Place(to));
                    }
                    Self::Fill { to: place, .. } | Self::Library { instance: place, .. } => visit($part::Place(place)),
                    Self::If { condition: value, .. }
                    | Self::While { condition: value, .. }
                    | Self::Switch { value, .. } => visit($part::Value(value)),
                    Self::For(counted) => {
                        visit($part::Value(&$($mut)? counted.start));
                        visit($part::Value(&$($mut)? counted.end));
                        if let Target::Memory(_, place) = &$($mut)? counted.counter {
                            visit($part::Place(place));
                        }
                    }
                    Self::Call(call) => {
                        call.instance.$iter().for_each(|place| visit($part::Place(place)));
                        call.arguments.$iter().for_each(|argument| match argument {
                            Argument::Value(value) => visit($part::Value(value)),
                            Argument::Bytes(place) => visit($part::Place(place)),
                        });
                    }
                    Self::Routine { arguments, .. } => arguments.$iter().for_each(|value| visit($part::Value(value))),
                }
            }

            /// The lists of statements directly inside this one.
            pub fn $bodies<'a>(&'a $($mut)? self, visit: &mut impl FnMut(&'a $($mut)? Vec<Stmt>)) {
                match self {
                    Self::If { then, otherwise, .. } => {
                        visit(then);
                        visit(otherwise);
                    }
                    Self::Switch { cases, default, .. } => {
                        cases.$iter().for_each(|case| visit(&$($mut)? case.body));
                        visit(default);
                    }
                    Self::Block(_, body) | Self::While { body, .. } => visit(body),
                    Self::For(counted) => visit(&$($mut)? counted.body),
                    _ => {}
                }
            }
        }
    };
}

walks!(operands, parts, bodies, iter, Part);
walks!(operands_mut, parts_mut, bodies_mut, iter_mut, PartMut, mut);

impl Expr {
    /// This expression and every one inside it, outermost first.
    pub fn visit_all<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.operands(&mut |operand| operand.visit_all(visit));
    }
}

impl Stmt {
    /// Every statement in `body` at any depth, outermost first.
    pub fn visit_all<'a>(body: &'a [Stmt], visit: &mut impl FnMut(&'a Stmt)) {
        for statement in body {
            visit(statement);
            statement.bodies(&mut |inner| Self::visit_all(inner, visit));
        }
    }

    /// Every statement in `body` at any depth, innermost first.
    pub fn visit_all_mut(body: &mut [Stmt], visit: &mut impl FnMut(&mut Stmt)) {
        for statement in body {
            statement.bodies_mut(&mut |inner| Self::visit_all_mut(inner, visit));
            visit(statement);
        }
    }

    /// The locals that this statement assigns itself.
    pub fn assigned(&self, visit: &mut impl FnMut(Local)) {
        match self {
            Self::Assign(Target::Local(local), _) | Self::Routine { result: Some(local), .. } => visit(*local),
            Self::For(counted) => {
                if let Target::Local(local) = counted.counter {
                    visit(local);
                }
            }
            Self::Call(call) => call.results.iter().for_each(|slot| {
                if let Some(Slot::Local(local)) = slot {
                    visit(*local);
                }
            }),
            _ => {}
        }
    }

    /// Whether anything in `body` assigns `local`.
    pub fn assigns(body: &[Stmt], local: Local) -> bool {
        let mut found = false;
        Self::visit_all(body, &mut |statement| statement.assigned(&mut |assigned| found |= assigned == local));
        found
    }

    /// Whether `body` is sure to run to its end, taking nothing from the loop budget.
    pub fn always_complete(body: &[Stmt]) -> bool {
        let mut complete = true;
        Self::visit_all(body, &mut |statement| {
            complete &= !matches!(
                statement,
                Self::Break(_) | Self::While { .. } | Self::For(_) | Self::Tick(..) | Self::Call(_)
            );
            statement.parts(&mut |part| {
                complete &= match part {
                    Part::Value(value) => !value.can_fault(),
                    Part::Place(place) => !place.can_fault(),
                };
            });
        });
        complete
    }

    /// The outermost expressions that this statement evaluates itself, those in its places included.
    pub fn operands<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.parts(&mut |part| match part {
            Part::Value(value) => visit(value),
            Part::Place(place) => place.operands(visit),
        });
    }

    pub fn operands_mut<'a>(&'a mut self, visit: &mut impl FnMut(&'a mut Expr)) {
        self.parts_mut(&mut |part| match part {
            PartMut::Value(value) => visit(value),
            PartMut::Place(place) => place.operands_mut(visit),
        });
    }
}
