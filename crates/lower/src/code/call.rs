//! Calls of functions, blocks, programs and actions.

use takt_check::tree::{self, BlockCall, BodyId, FunctionCall, Output, RecordKind, TypeId};
use takt_ir::{Argument, Call, Place, Slot, Stmt};

use super::Lowerer;
use super::operand::Operand;
use super::place::Spot;

impl<'a> Lowerer<'a, '_> {
    pub fn function_call(&mut self, call: &'a FunctionCall) -> Operand {
        let callee = &self.project[call.body];
        let arguments = self.arguments(call);
        let returned: Vec<u32> = self.shared.returned_locals(call.body).collect();
        let mut results = Vec::with_capacity(returned.len());
        for &number in &returned {
            let wanted = callee.result == Some(number) || call.outputs.iter().any(|output| output.variable == number);
            results.push(wanted.then(|| self.result_slot(callee.locals[number as usize].ty)));
        }
        let function = self.shared.ids[call.body.index()];
        self.out.push(Stmt::Call(Box::new(Call { function, instance: None, arguments, results: results.clone() })));
        if self.shared.survey.usage(call.body).writes_memory {
            self.scratch.note_effect();
        }
        let received = |this: &Self, number: u32| {
            let slot = returned.iter().position(|&local| local == number).and_then(|position| results[position]);
            slot.map_or(Operand::Nothing, |slot| this.read(slot.into(), callee.locals[number as usize].ty))
        };
        for output in &call.outputs {
            self.deliver(output, received(self, output.variable));
        }
        callee.result.map_or(Operand::Nothing, |number| received(self, number))
    }

    fn result_slot(&mut self, ty: TypeId) -> Slot {
        match self.project.scalar(ty) {
            Some(_) => self.slot(ty),
            None => Slot::Buffer(self.scratch_buffer(super::extent(self.project.extent(ty)))),
        }
    }

    fn arguments(&mut self, call: &'a FunctionCall) -> Vec<Argument> {
        let callee = &self.project[call.body];
        let parameters = callee.parameters.iter().map(|&number| &callee.locals[number as usize]);
        let mut marked = Vec::with_capacity(call.arguments.len());
        for (argument, parameter) in call.arguments.iter().zip(parameters) {
            let operand = match argument {
                Some(value) => self.argument(value, parameter.ty),
                None => {
                    let default: Spot = self.result_slot(parameter.ty).into();
                    self.initialise(default.clone(), parameter);
                    self.read(default, parameter.ty)
                }
            };
            marked.push((operand, self.mark()));
        }
        let passed = |operand| match operand {
            Operand::Bytes(place, _) => Argument::Bytes(place),
            scalar => Argument::Value(scalar.into_scalar()),
        };
        self.keep_all(marked).into_iter().map(passed).collect()
    }

    /// A scalar, or a place with exactly as many bytes as the parameter has.
    fn argument(&mut self, value: &'a tree::Expr, parameter: TypeId) -> Operand {
        let operand = self.operand(value);
        let is_text = matches!(self.project[parameter], tree::Type::Text { .. });
        // The string behind a pointer may be shorter than the pointer's type says.
        if !is_text || matches!(&operand, Operand::Bytes(place, ty) if *ty == parameter && !place.is_pointer()) {
            return operand;
        }
        let copy = self.scratch_place(parameter);
        let spot = Spot::Memory(copy.clone());
        if !self.redirect_text(&spot, parameter, &operand) {
            self.store(spot, parameter, operand);
        }
        Operand::Bytes(copy, parameter)
    }

    pub fn block_call(&mut self, call: &'a BlockCall) {
        let (record, mut instance) = (call.instance.ty, self.place(&call.instance));
        if !(call.inputs.is_empty() && call.outputs.is_empty()) {
            instance = self.pin(instance);
        }
        for (member, value) in &call.inputs {
            let value = self.operand(value);
            let (input, ty) = self.member(instance.clone(), record, *member);
            self.store(Spot::Memory(input), ty, value);
            self.scratch.note_effect();
        }
        match (call.body, self.project.record_of(record).map(|record| record.kind)) {
            (Some(body), _) => self.run(body, instance.clone()),
            (None, Some(RecordKind::Library(block))) => {
                self.out.push(Stmt::Library { block, instance: instance.clone() })
            }
            (None, _) => unreachable!("only a library block has no body"),
        }
        self.scratch.note_effect();
        for output in &call.outputs {
            let (place, ty) = self.member(instance.clone(), record, output.variable);
            self.deliver(output, self.read(Spot::Memory(place), ty));
        }
    }

    /// Calls the body of a block, program or action.
    pub fn run(&mut self, body: BodyId, instance: Place) {
        let function = self.shared.ids[body.index()];
        let instance = self.shared.functions[function.index()].instance.map(|_| instance);
        self.out.push(Stmt::Call(Box::new(Call { function, instance, arguments: Vec::new(), results: Vec::new() })));
    }

    fn deliver(&mut self, output: &'a Output, value: Operand) {
        let outer = self.output.replace(value);
        let value = self.operand(&output.value);
        self.output = outer;
        self.assign(&output.target, value);
    }
}
