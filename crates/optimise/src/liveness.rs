//! Walks a function backwards, knowing at each statement which locals and buffers may be read later.

use takt_ir::{Base, Expr, Function, Label, Part, Place, Slot, Stmt, Target};

#[derive(Clone)]
pub struct Live {
    words: Vec<u64>,
    /// Buffers take the first bits, so that locals added during a walk lie beyond all others.
    buffers: usize,
}

impl Live {
    fn bit(&self, slot: Slot) -> (usize, u64) {
        let position = match slot {
            Slot::Buffer(buffer) => buffer.index(),
            Slot::Local(local) => self.buffers + local.index(),
        };
        (position / 64, 1 << (position % 64))
    }

    pub fn contains(&self, slot: Slot) -> bool {
        let (word, bit) = self.bit(slot);
        self.words.get(word).is_some_and(|word| word & bit != 0)
    }

    fn insert(&mut self, slot: Slot) {
        let (word, bit) = self.bit(slot);
        if word >= self.words.len() {
            self.words.resize(word + 1, 0);
        }
        self.words[word] |= bit;
    }

    fn remove(&mut self, slot: Slot) {
        let (word, bit) = self.bit(slot);
        self.words.get_mut(word).into_iter().for_each(|word| *word &= !bit);
    }

    fn unite(&mut self, other: &Self) {
        self.words.resize(self.words.len().max(other.words.len()), 0);
        self.words.iter_mut().zip(&other.words).for_each(|(word, more)| *word |= more);
    }

    fn read(&mut self, expression: &Expr) {
        expression.visit_all(&mut |inner| match inner {
            Expr::Local(local) => self.insert(Slot::Local(*local)),
            Expr::Load(_, place) | Expr::Address(place) => self.read_bytes(place),
            _ => {}
        });
    }

    fn read_bytes(&mut self, place: &Place) {
        if let Base::Buffer(buffer) = place.base {
            self.insert(Slot::Buffer(buffer));
        }
    }
}

/// What a walk does with a statement.
pub enum Verdict {
    Keep,
    /// These take its place, and are walked in their turn.
    Replace(Vec<Stmt>),
}

struct Walk<'a, F> {
    function: &'a mut Function,
    judge: F,
    /// What is live after each enclosing block.
    exits: Vec<(Label, Live)>,
    /// Set while a loop is only being surveyed for what its next pass reads.
    surveying: bool,
}

/// Shows `judge` each statement, last first, with what is live after it. The function that it gets has no body.
pub fn rewrite(function: &mut Function, judge: impl FnMut(&mut Stmt, &Live, &mut Function) -> Verdict) {
    let mut body = std::mem::take(&mut function.body);
    let mut live = Live { words: Vec::new(), buffers: function.buffers.len() };
    function.results.iter().for_each(|&result| live.insert(result));
    Walk { function, judge, exits: Vec::new(), surveying: false }.body(&mut body, &mut live);
    function.body = body;
}

impl<F: FnMut(&mut Stmt, &Live, &mut Function) -> Verdict> Walk<'_, F> {
    fn body(&mut self, body: &mut Vec<Stmt>, live: &mut Live) {
        if self.surveying {
            body.iter_mut().rev().for_each(|statement| self.statement(statement, live));
            return;
        }
        let mut kept = Vec::with_capacity(body.len());
        while let Some(mut statement) = body.pop() {
            match (self.judge)(&mut statement, live, self.function) {
                Verdict::Replace(mut others) => body.append(&mut others),
                Verdict::Keep => {
                    self.statement(&mut statement, live);
                    kept.push(statement);
                }
            }
        }
        kept.reverse();
        *body = kept;
    }

    /// Turns what is live after `statement` into what is live before it.
    fn statement(&mut self, statement: &mut Stmt, live: &mut Live) {
        match statement {
            Stmt::Block(label, body) => {
                self.exits.push((*label, live.clone()));
                self.body(body, live);
                self.exits.pop();
            }
            Stmt::Break(label) => {
                let (_, after) = self.exits.iter().rfind(|(known, _)| known == label).expect("a break is in its block");
                live.clone_from(after);
            }
            Stmt::If { .. } | Stmt::Switch { .. } => {
                let after = std::mem::replace(live, Live { words: Vec::new(), buffers: live.buffers });
                statement.bodies_mut(&mut |arm| {
                    let mut before_arm = after.clone();
                    self.body(arm, &mut before_arm);
                    live.unite(&before_arm);
                });
            }
            Stmt::While { condition, body, .. } => {
                live.read(condition);
                self.repeated(body, live);
            }
            Stmt::For(counted) => {
                live.read(&counted.end);
                live.read(&counted.counter.read());
                self.repeated(&mut counted.body, live);
            }
            Stmt::Copy { to, size, .. } | Stmt::Fill { to, size, .. } => {
                if let Base::Buffer(buffer) = to.base
                    && self.function.buffers[buffer.index()].size == *size
                {
                    live.remove(Slot::Buffer(buffer));
                }
            }
            Stmt::Call(call) => call.results.iter().flatten().for_each(|&result| live.remove(result)),
            _ => {}
        }
        statement.assigned(&mut |local| live.remove(Slot::Local(local)));
        statement.operands(&mut |operand| live.read(operand));
        match statement {
            Stmt::Assign(Target::Memory(..), _) | Stmt::Fill { .. } | Stmt::For(_) => {}
            Stmt::Copy { from, .. } => live.read_bytes(from),
            _ => statement.parts(&mut |part| {
                if let Part::Place(place) = part {
                    live.read_bytes(place);
                }
            }),
        }
    }

    fn repeated(&mut self, body: &mut Vec<Stmt>, live: &mut Live) {
        let was_surveying = std::mem::replace(&mut self.surveying, true);
        let mut before_pass = live.clone();
        self.body(body, &mut before_pass);
        live.unite(&before_pass);
        self.surveying = was_surveying;
        if !was_surveying {
            self.body(body, &mut live.clone());
        }
    }
}
