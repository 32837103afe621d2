//! Replaces calls by the bodies that they call, where the gain is worth the code.

use takt_ir::{Argument, Base, Buffer, Call, Function, Label, Local, Place, Program, Slot, Stmt, Target};

use crate::footprint::{Space, Surroundings};
use crate::rename::Rename;
use crate::settle::settle;
use crate::size::{self, Allowance};
use crate::{Goal, prune};

/// Register allocation slows down more than in proportion beyond this size.
const LARGEST_CALLER: usize = 2500;
/// A body of this size costs about as much to call as to run.
const SMALL: usize = 64;
/// A larger body is inlined if all its copies come to no more than this.
const ALL_COPIES: usize = 700;

pub struct Inliner {
    goal: Goal,
    call_sites: Vec<usize>,
    /// Of the functions that are finished.
    sizes: Vec<usize>,
    /// Whether a finished function has a loop or a call, beside which one more call costs little.
    heavy: Vec<bool>,
}

impl Inliner {
    pub fn new(program: &Program, goal: Goal) -> Self {
        let mut call_sites = vec![0; program.functions.len()];
        for function in &program.functions {
            prune::for_each_callee(function, |callee| call_sites[callee.index()] += 1);
        }
        Self { goal, call_sites, sizes: Vec::new(), heavy: Vec::new() }
    }

    pub fn note_finished(&mut self, function: &Function) {
        let mut heavy = false;
        Stmt::visit_all(&function.body, &mut |s| {
            heavy |= matches!(s, Stmt::Call(_) | Stmt::For(_) | Stmt::While { .. })
        });
        self.sizes.push(size::of_body(&function.body));
        self.heavy.push(heavy);
    }

    pub fn inline_calls(&mut self, function: &mut Function, around: &Surroundings, allowance: &mut Allowance) {
        let mut body = std::mem::take(&mut function.body);
        let room = LARGEST_CALLER.saturating_sub(size::of_body(&body));
        Caller { inliner: self, function, around, allowance, room }.body(&mut body, false);
        function.body = body;
    }
}

struct Caller<'a> {
    inliner: &'a mut Inliner,
    function: &'a mut Function,
    around: &'a Surroundings<'a>,
    allowance: &'a mut Allowance,
    room: usize,
}

impl Caller<'_> {
    fn body(&mut self, body: &mut Vec<Stmt>, in_loop: bool) {
        let mut rebuilt = Vec::with_capacity(body.len());
        for mut statement in body.drain(..) {
            match statement {
                Stmt::Call(call) if self.is_worth(&call, in_loop) => self.expand(*call, &mut rebuilt),
                _ => {
                    let in_loop = in_loop || matches!(statement, Stmt::For(_) | Stmt::While { .. });
                    statement.bodies_mut(&mut |inner| self.body(inner, in_loop));
                    rebuilt.push(statement);
                }
            }
        }
        *body = rebuilt;
    }

    fn is_worth(&mut self, call: &Call, in_loop: bool) -> bool {
        // A body that is called on a computed address works best with that address as its base.
        if call.instance.as_ref().is_some_and(|place| !place.is_fixed()) {
            return false;
        }
        let callee = call.function.index();
        let (size, sites) = (self.inliner.sizes[callee], self.inliner.call_sites[callee]);
        let call_size = 2 + call.arguments.len() + call.results.len();
        if size <= call_size {
            return true;
        }
        let copies = call.arguments.iter().any(|argument| matches!(argument, Argument::Bytes(_)));
        let wanted = match self.inliner.goal {
            // An instance's own code has the shortest operands, so blocks stay as they are.
            Goal::Compact => call.instance.is_none() && (sites == 1 || ((in_loop || copies) && size <= 3 * call_size)),
            Goal::Native => {
                size <= SMALL || (size * sites <= ALL_COPIES && (in_loop || !self.inliner.heavy[callee] || sites == 1))
            }
        };
        let growth = if sites == 1 && size <= SMALL { 0 } else { size - call_size };
        let fits = wanted && size <= self.room && (self.inliner.goal == Goal::Compact || self.allowance.spend(growth));
        if fits {
            self.room -= size - call_size;
        }
        fits
    }

    fn expand(&mut self, call: Call, out: &mut Vec<Stmt>) {
        let around = self.around;
        let callee = &around.callees[call.function.index()];
        if self.inliner.call_sites[call.function.index()] > 1 {
            prune::for_each_callee(callee, |inner| self.inliner.call_sites[inner.index()] += 1);
        }
        let mut moved = Moved {
            instance: call.instance,
            first_local: self.function.locals.len() as u32,
            first_buffer: self.function.buffers.len() as u32,
            first_label: self.function.labels,
            aliases: vec![None; callee.buffers.len()],
        };
        self.function.locals.extend(&callee.locals);
        self.function.buffers.extend(&callee.buffers);
        self.function.labels += callee.labels;
        let keeps_data = !around.summaries[call.function.index()].writes_data();
        for (argument, &parameter) in call.arguments.into_iter().zip(&callee.parameters) {
            match (argument, parameter) {
                (Argument::Value(value), Slot::Local(mut local)) => {
                    moved.local(&mut local);
                    out.push(Stmt::Assign(Target::Local(local), value));
                }
                (Argument::Bytes(from), Slot::Buffer(buffer)) => {
                    if keeps_data && !from.is_pointer() && self.only_reads(callee, buffer) {
                        moved.aliases[buffer.index()] = Some(settle(from, self.function, out));
                    } else {
                        out.push(Stmt::Copy {
                            to: moved.start_of(buffer),
                            from,
                            size: callee.buffers[buffer.index()].size,
                        });
                    }
                }
                _ => unreachable!("values are passed to locals and bytes to buffers"),
            }
        }
        let mut body = callee.body.clone();
        moved.body(&mut body);
        out.append(&mut body);
        for (wanted, &result) in call.results.into_iter().zip(&callee.results) {
            match (wanted, result) {
                (Some(Slot::Local(to)), Slot::Local(mut from)) => {
                    moved.local(&mut from);
                    out.push(Stmt::Assign(Target::Local(to), from.into()));
                }
                (Some(Slot::Buffer(to)), Slot::Buffer(from)) => {
                    let size = callee.buffers[from.index()].size;
                    out.push(Stmt::Copy { to: Place::new(Base::Buffer(to), 0), from: moved.start_of(from), size });
                }
                _ => {}
            }
        }
    }

    fn only_reads(&self, callee: &Function, buffer: Buffer) -> bool {
        let mut written = callee.results.contains(&Slot::Buffer(buffer));
        self.around.accesses(&callee.body, &mut |access| {
            written |= access.writes && access.region.space == Space::Buffer(buffer)
        });
        !written
    }
}

/// A callee's names, as they are in its caller.
struct Moved {
    instance: Option<Place>,
    first_local: u32,
    first_buffer: u32,
    first_label: u32,
    /// For a parameter that needs no copy, the argument itself.
    aliases: Vec<Option<Place>>,
}

impl Moved {
    fn start_of(&self, buffer: Buffer) -> Place {
        let own = || Place::new(Base::Buffer(Buffer(buffer.0 + self.first_buffer)), 0);
        self.aliases[buffer.index()].clone().unwrap_or_else(own)
    }
}

impl Rename for Moved {
    fn local(&mut self, local: &mut Local) {
        local.number += self.first_local;
    }

    fn buffer(&mut self, buffer: &mut Buffer) {
        buffer.0 += self.first_buffer;
    }

    fn label(&mut self, label: &mut Label) {
        label.0 += self.first_label;
    }

    fn place(&mut self, place: &mut Place) {
        let mut start = match place.base {
            Base::Instance => self.instance.clone().expect("a block is called on an instance"),
            Base::Buffer(buffer) => self.start_of(buffer),
            Base::Static | Base::Pointer { .. } => return,
        };
        start.indices.append(&mut place.indices);
        *place = start.plus(place.offset);
    }
}
