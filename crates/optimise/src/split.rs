//! Cuts very long functions into parts. Native code takes more than linear time to compile, and parts share the cores.

use std::collections::HashMap;

use takt_ir::{Base, Buffer, Call, Function, FunctionId, Label, Local, Place, Program, Stmt};

use crate::rename::Rename;
use crate::{prune, size};

const PART_SIZE: usize = 1500;

pub fn long_functions(program: &mut Program) {
    let mut numbers: Vec<FunctionId> = Vec::with_capacity(program.functions.len());
    for mut function in std::mem::take(&mut program.functions) {
        prune::renumber_calls(&mut function, |callee| numbers[callee.index()]);
        if size::of_body(&function.body) > 2 * PART_SIZE {
            let mut body = std::mem::take(&mut function.body);
            let mut whole = Mentions::default();
            function
                .parameters
                .clone()
                .iter_mut()
                .chain(&mut function.results.clone())
                .for_each(|slot| whole.slot(slot));
            whole.body(&mut body);
            Splitter { function: &function, whole, parts: &mut program.functions }.body(&mut body);
            function.body = body;
        }
        numbers.push(FunctionId(program.functions.len() as u32));
        program.functions.push(function);
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Name {
    Local(u32),
    Buffer(Buffer),
    Label(Label),
}

/// How often each name appears.
#[derive(Default)]
struct Mentions(HashMap<Name, usize>);

impl Rename for Mentions {
    fn local(&mut self, local: &mut Local) {
        *self.0.entry(Name::Local(local.number)).or_default() += 1;
    }

    fn buffer(&mut self, buffer: &mut Buffer) {
        *self.0.entry(Name::Buffer(*buffer)).or_default() += 1;
    }

    fn label(&mut self, label: &mut Label) {
        *self.0.entry(Name::Label(*label)).or_default() += 1;
    }

    fn place(&mut self, place: &mut Place) {
        if let Base::Buffer(buffer) = &mut place.base {
            self.buffer(buffer);
        }
    }
}

/// Statements on their way to becoming a part.
#[derive(Default)]
struct Run {
    body: Vec<Stmt>,
    mentions: Mentions,
    /// The length and size of the longest beginning of `body` that shares no name with the rest of the function.
    closed: (usize, usize),
    size: usize,
}

struct Splitter<'a> {
    function: &'a Function,
    whole: Mentions,
    parts: &'a mut Vec<Function>,
}

impl Splitter<'_> {
    fn body(&mut self, body: &mut Vec<Stmt>) {
        let mut run = Run::default();
        for mut statement in std::mem::take(body) {
            let alone = std::slice::from_mut(&mut statement);
            let size = size::of_body(alone);
            if size > PART_SIZE {
                self.end(std::mem::take(&mut run), body);
                statement.bodies_mut(&mut |inner| self.body(inner));
                body.push(statement);
                continue;
            }
            run.mentions.body(alone);
            run.mentions.0.retain(|name, count| *count < self.whole.0[name]);
            run.body.push(statement);
            run.size += size;
            if run.mentions.0.is_empty() {
                run.closed = (run.body.len(), run.size);
            }
            // A name that stays open for long, such as the label of RETURN, ends the run before it.
            if run.closed.1 >= PART_SIZE || run.size - run.closed.1 > PART_SIZE / 8 {
                self.end(std::mem::take(&mut run), body);
            }
        }
        self.end(run, body);
    }

    fn end(&mut self, mut run: Run, out: &mut Vec<Stmt>) {
        let (length, size) = run.closed;
        if size >= PART_SIZE / 4 {
            let rest = run.body.split_off(length);
            let mut part = Function {
                name: format!("{} (part)", self.function.name),
                parameters: Vec::new(),
                results: Vec::new(),
                body: std::mem::replace(&mut run.body, rest),
                ..self.function.clone()
            };
            prune::unused_variables(&mut part);
            out.push(Stmt::Call(Box::new(Call {
                function: FunctionId(self.parts.len() as u32),
                instance: part.instance.map(|_| Place::new(Base::Instance, 0)),
                arguments: Vec::new(),
                results: Vec::new(),
            })));
            self.parts.push(part);
        }
        out.append(&mut run.body);
    }
}
