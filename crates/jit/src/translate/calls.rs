//! Calls to other functions of the program, and back into Rust.

use std::mem::offset_of;

use cranelift_codegen::ir::{self, AbiParam, InstBuilder, MemFlagsData, Signature, Value, types};
use takt_ir::{Argument, Base, Call, Expr, Local, Place, Slot, Type};

use super::memory::Address;
use super::{Translator, native_type};
use crate::native::{self, Context};

impl Translator<'_> {
    pub(super) fn call(&mut self, call: &Call) {
        let shared = self.shared;
        let (callee, conduct) = (shared.program.function(call.function), shared.conduct[call.function.index()]);
        let mut passed: Vec<Value> = conduct.uses_memory.then(|| self.memory_start()).into_iter().collect();
        if let (Some(place), Some(extent)) = (&call.instance, callee.instance) {
            passed.push(self.instance_address(place, extent.size, extent.align));
        }
        for (argument, parameter) in call.arguments.iter().zip(&callee.parameters) {
            match (argument, parameter) {
                (Argument::Bytes(place), Slot::Buffer(buffer)) => {
                    let size = callee.buffers[buffer.index()].size;
                    let from = self.address(place, size);
                    let to = self.at(shared.layout.buffer(call.function, *buffer));
                    self.copy(to, from, size);
                }
                (Argument::Value(value), _) => passed.push(self.value(value)),
                (Argument::Bytes(_), Slot::Local(_)) => unreachable!("bytes are passed to buffers"),
            }
        }
        let target =
            *self.callees.entry(call.function).or_insert_with(|| shared.import(call.function, self.builder.func));
        if conduct.ticks {
            self.save_fuel();
        }
        self.reuse.forget();
        let made = self.builder.ins().call(target, &passed);
        let mut returned = self.builder.inst_results(made).to_vec().into_iter();
        if let Some(faulted) = conduct.faults.then(|| returned.next()).flatten() {
            self.unwind_if(faulted);
        }
        if conduct.ticks {
            self.restore_fuel();
        }
        for (wanted, result) in call.results.iter().zip(&callee.results) {
            let value = matches!(result, Slot::Local(_)).then(|| returned.next()).flatten();
            match (wanted, result, value) {
                (Some(Slot::Local(local)), _, Some(value)) => self.set(*local, value),
                (Some(Slot::Buffer(to)), Slot::Buffer(from), _) => {
                    let size = callee.buffers[from.index()].size;
                    let from = self.at(shared.layout.buffer(call.function, *from));
                    let to = self.at(shared.layout.buffer(self.id, *to));
                    self.copy(to, from, size);
                }
                _ => {}
            }
        }
    }

    /// Calls an `extern "C"` function whose parameters have the types of `arguments`.
    pub(super) fn call_host(
        &mut self,
        function: *const (),
        arguments: &[Value],
        result: Option<ir::Type>,
    ) -> Option<Value> {
        let signature = self.builder.import_signature(Signature {
            params: arguments.iter().map(|&value| AbiParam::new(self.type_of(value))).collect(),
            returns: result.into_iter().map(AbiParam::new).collect(),
            call_conv: self.shared.isa.default_call_conv(),
        });
        let target = self.int(types::I64, function.expose_provenance() as i64);
        self.reuse.forget();
        let made = self.builder.ins().call_indirect(signature, target, arguments);
        self.builder.inst_results(made).first().copied()
    }

    pub(super) fn step_block(&mut self, block: u16, instance: &Place) {
        let kernel = takt_library::Kernel::find(block).expect("lowering names only blocks that the library has");
        let base = self.instance_address(instance, kernel.size(), kernel.align());
        let instance = match instance.base {
            Base::Static if instance.is_fixed() => self.int(types::I32, instance.offset.into()),
            _ => self.program_address(Address { base, offset: 0 }),
        };
        let (step, variant) = kernel.direct();
        let memory = self.int(types::I64, (self.shared.addresses.context + offset_of!(Context, memory)) as i64);
        let variant = self.int(types::I32, variant.into());
        self.call_host(step as *const (), &[memory, instance, variant], None);
    }

    pub(super) fn call_routine(&mut self, routine: u8, arguments: &[Expr], result: Option<Local>) {
        assert!(arguments.len() <= Context::MOST_ARGUMENTS, "no routine takes so many arguments");
        for (position, argument) in arguments.iter().enumerate() {
            let value = self.value(argument);
            let bits = self.bits_of(value);
            self.tell_host(offset_of!(Context, arguments) + 8 * position, bits);
        }
        let passed =
            [self.context(), self.int(types::I32, routine.into()), self.int(types::I32, arguments.len() as i64)];
        let bits = self.call_host(native::call_routine as *const (), &passed, Some(types::I64));
        if let (Some(local), Some(bits)) = (result, bits) {
            let value = self.with_bits(local.ty, bits);
            self.set(local, value);
        }
    }

    fn bits_of(&mut self, value: Value) -> Value {
        let ty = self.type_of(value);
        let bits =
            if ty.is_float() { self.builder.ins().bitcast(ty.as_int(), MemFlagsData::new(), value) } else { value };
        if ty.bits() < 64 { self.builder.ins().uextend(types::I64, bits) } else { bits }
    }

    fn with_bits(&mut self, ty: Type, bits: Value) -> Value {
        let ty = native_type(ty);
        let bits = if ty.bits() < 64 { self.builder.ins().ireduce(ty.as_int(), bits) } else { bits };
        if ty.is_float() { self.builder.ins().bitcast(ty, MemFlagsData::new(), bits) } else { bits }
    }
}
