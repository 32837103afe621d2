//! Drops the functions, locals and buffers that nothing uses any more.

use takt_ir::{Base, Buffer, Function, FunctionId, Local, Place, Program, Stmt};

use crate::rename::Rename;

pub fn uncalled_functions(program: &mut Program) {
    let mut called = vec![false; program.functions.len()];
    called[program.scan().index()] = true;
    for (number, function) in program.functions.iter().enumerate().rev() {
        if called[number] {
            for_each_callee(function, |callee| called[callee.index()] = true);
        }
    }
    let mut kept = 0;
    let numbers = called.iter().map(|&called| {
        kept += u32::from(called);
        FunctionId(kept.saturating_sub(1))
    });
    let numbers: Vec<FunctionId> = numbers.collect();
    let mut called = called.into_iter();
    program.functions.retain(|_| called.next() == Some(true));
    program.functions.iter_mut().for_each(|function| renumber_calls(function, |callee| numbers[callee.index()]));
}

pub fn for_each_callee(function: &Function, mut visit: impl FnMut(FunctionId)) {
    Stmt::visit_all(&function.body, &mut |statement| {
        if let Stmt::Call(call) = statement {
            visit(call.function);
        }
    });
}

pub fn renumber_calls(function: &mut Function, new_number: impl Fn(FunctionId) -> FunctionId) {
    Stmt::visit_all_mut(&mut function.body, &mut |statement| {
        if let Stmt::Call(call) = statement {
            call.function = new_number(call.function);
        }
    });
}

/// Numbers variables afresh as it meets them.
struct Renumber<'a> {
    old: &'a Function,
    new: Function,
    locals: Vec<Option<Local>>,
    buffers: Vec<Option<Buffer>>,
}

impl Rename for Renumber<'_> {
    fn local(&mut self, local: &mut Local) {
        *local = *self.locals[local.index()].get_or_insert_with(|| self.new.add_local(local.ty));
    }

    fn buffer(&mut self, buffer: &mut Buffer) {
        let extent = self.old.buffers[buffer.index()];
        *buffer = *self.buffers[buffer.index()].get_or_insert_with(|| self.new.add_buffer(extent));
    }

    fn place(&mut self, place: &mut Place) {
        if let Base::Buffer(buffer) = &mut place.base {
            self.buffer(buffer);
        }
    }
}

pub fn unused_variables(function: &mut Function) {
    let mut body = std::mem::take(&mut function.body);
    let (mut parameters, mut results) = (function.parameters.clone(), function.results.clone());
    let mut renumber = Renumber {
        old: function,
        new: Function::default(),
        locals: vec![None; function.locals.len()],
        buffers: vec![None; function.buffers.len()],
    };
    parameters.iter_mut().chain(&mut results).for_each(|slot| renumber.slot(slot));
    renumber.body(&mut body);
    let Function { locals, buffers, .. } = renumber.new;
    *function = Function { locals, buffers, parameters, results, body, ..std::mem::take(function) };
}
