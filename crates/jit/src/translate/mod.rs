//! One IR function to Cranelift's IR.
//!
//! A function takes the memory's address if it uses it, its instance's address if it has one, then its scalar
//! parameters. It returns a fault flag if it can fault, then its scalar results. Buffers lie in memory.

mod arithmetic;
mod calls;
mod control;
mod expression;
mod faults;
mod memory;
mod reuse;
mod sharing;

use std::collections::HashMap;

use cranelift_codegen::ir::{self, AbiParam, Block, FuncRef, InstBuilder, Signature, Value, types};
use cranelift_codegen::isa::{CallConv, TargetIsa};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};
use takt_ir::{Expr, FunctionId, Local, Program, Slot, Stmt, Target, Type};

use crate::conduct::Conduct;
use crate::layout::Layout;
use crate::native::Addresses;

/// What the translation of every function reads.
pub struct Shared<'a> {
    pub program: &'a Program,
    pub layout: &'a Layout<'a>,
    pub addresses: Addresses,
    pub conduct: Vec<Conduct>,
    pub isa: &'a dyn TargetIsa,
}

struct Translator<'a> {
    shared: &'a Shared<'a>,
    id: FunctionId,
    builder: FunctionBuilder<'a>,
    memory: Option<Value>,
    instance: Option<Value>,
    locals: Vec<Option<Variable>>,
    /// Where in `locals` the variable of each local is.
    owners: Vec<usize>,
    /// Where a break to each label goes, once there is one.
    exits: Vec<Option<Block>>,
    /// What is left of the loop budget, in a function that has loops of its own.
    fuel: Option<Variable>,
    /// Records a fault and then goes to `unwind`.
    report: Option<Block>,
    /// Returns with the fault flag set.
    unwind: Option<Block>,
    callees: HashMap<FunctionId, FuncRef>,
    reuse: reuse::Reuse,
}

fn native_type(ty: Type) -> ir::Type {
    match ty {
        Type::Bool => types::I8,
        Type::I32 => types::I32,
        Type::I64 => types::I64,
        Type::F32 => types::F32,
        Type::F64 => types::F64,
    }
}

fn scalars(slots: &[Slot]) -> impl Iterator<Item = Local> {
    slots.iter().filter_map(|slot| match slot {
        Slot::Local(local) => Some(*local),
        Slot::Buffer(_) => None,
    })
}

impl Shared<'_> {
    fn signature(&self, id: FunctionId) -> Signature {
        let (function, conduct) = (self.program.function(id), self.conduct[id.index()]);
        let addresses = usize::from(conduct.uses_memory) + usize::from(function.instance.is_some());
        let scalar = |local: Local| native_type(local.ty);
        let parameters = std::iter::repeat_n(types::I64, addresses).chain(scalars(&function.parameters).map(scalar));
        let results = conduct.faults.then_some(types::I32).into_iter().chain(scalars(&function.results).map(scalar));
        Signature {
            params: parameters.map(AbiParam::new).collect(),
            returns: results.map(AbiParam::new).collect(),
            call_conv: CallConv::Fast,
        }
    }

    fn import(&self, id: FunctionId, into: &mut ir::Function) -> FuncRef {
        let name = into.declare_imported_user_function(ir::UserExternalName::new(0, id.0));
        let signature = into.import_signature(self.signature(id));
        into.import_function(ir::ExtFuncData {
            name: ir::ExternalName::User(name),
            signature,
            colocated: true,
            patchable: false,
        })
    }

    /// The C function through which the host calls the scan.
    pub fn translate_entry(&self, into: &mut ir::Function, context: &mut FunctionBuilderContext) {
        let conduct = self.conduct[self.program.scan().index()];
        into.signature = Signature::new(self.isa.default_call_conv());
        into.signature.returns.push(AbiParam::new(types::I32));
        let scan = self.import(self.program.scan(), into);
        let mut builder = FunctionBuilder::new(into, context);
        let start = builder.create_block();
        builder.switch_to_block(start);
        builder.seal_block(start);
        let memory = conduct.uses_memory.then(|| builder.ins().iconst(types::I64, self.addresses.memory as i64));
        let call = builder.ins().call(scan, memory.as_slice());
        let faulted = if conduct.faults { builder.inst_results(call)[0] } else { builder.ins().iconst(types::I32, 0) };
        builder.ins().return_(&[faulted]);
        builder.finalize(self.isa.frontend_config());
    }

    pub fn translate(&self, id: FunctionId, into: &mut ir::Function, context: &mut FunctionBuilderContext) {
        let (function, conduct) = (self.program.function(id), self.conduct[id.index()]);
        into.signature = self.signature(id);
        let mut builder = FunctionBuilder::new(into, context);
        let start = builder.create_block();
        builder.append_block_params_for_function_params(start);
        builder.switch_to_block(start);
        builder.seal_block(start);
        let mut passed = builder.block_params(start).to_vec().into_iter();
        let mut translator = Translator {
            shared: self,
            id,
            builder,
            memory: conduct.uses_memory.then(|| passed.next()).flatten(),
            instance: function.instance.and_then(|_| passed.next()),
            locals: vec![None; function.locals.len()],
            owners: sharing::owners(function),
            exits: vec![None; function.labels as usize],
            fuel: None,
            report: None,
            unwind: None,
            callees: HashMap::new(),
            reuse: Default::default(),
        };
        scalars(&function.parameters).zip(passed).for_each(|(local, value)| translator.set(local, value));
        translator.hold_fuel(&function.body);
        translator.body(&function.body);
        translator.save_fuel();
        let mut results: Vec<Value> = conduct.faults.then(|| translator.int(types::I32, 0)).into_iter().collect();
        results.extend(scalars(&function.results).map(|local| translator.get(local)));
        translator.builder.ins().return_(&results);
        translator.finish_faults();
        translator.builder.finalize(self.isa.frontend_config());
    }
}

impl Translator<'_> {
    fn variable(&mut self, local: Local) -> Variable {
        *self.locals[self.owners[local.index()]].get_or_insert_with(|| self.builder.declare_var(native_type(local.ty)))
    }

    fn get(&mut self, local: Local) -> Value {
        let variable = self.variable(local);
        self.builder.use_var(variable)
    }

    fn set(&mut self, local: Local, value: Value) {
        let variable = self.variable(local);
        self.builder.def_var(variable, value);
    }

    fn type_of(&self, value: Value) -> ir::Type {
        self.builder.func.dfg.value_type(value)
    }

    /// The low bits of `value`, as a constant of an integer type.
    fn int(&mut self, ty: ir::Type, value: i64) -> Value {
        self.builder.ins().iconst(ty, value & (u64::MAX >> (64 - ty.bits())) as i64)
    }

    /// Goes on in a block whose predecessors are all known.
    fn enter(&mut self, block: Block) {
        self.builder.seal_block(block);
        self.builder.switch_to_block(block);
    }

    fn body(&mut self, body: &[Stmt]) {
        self.reuse.descend();
        body.iter().for_each(|statement| self.statement(statement));
        self.reuse.ascend();
    }

    fn statement(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Line(_) => {}
            Stmt::Assign(target @ Target::Memory(..), Expr::Const(real)) if real.ty.is_real() => {
                // As an integer it needs no register.
                let bits = self.int(native_type(real.ty).as_int(), real.bits as i64);
                self.assign(target, bits);
            }
            Stmt::Assign(target, value) => {
                let value = self.value(value);
                self.assign(target, value);
            }
            Stmt::Copy { to, from, size } => {
                let from = self.address(from, *size);
                let to = self.address(to, *size);
                self.copy(to, from, *size);
            }
            Stmt::Fill { to, bytes, size } => self.fill(to, bytes, *size),
            Stmt::If { condition, then, otherwise } => self.branch(condition, then, otherwise),
            Stmt::Switch { value, cases, default } => self.switch(value, cases, default),
            Stmt::Block(label, body) => self.block(*label, body),
            Stmt::Break(label) => self.leave(*label),
            Stmt::While { condition, body, site } => self.while_loop(condition, body, *site),
            Stmt::For(counted) => self.for_loop(counted),
            Stmt::Tick(count, site) => self.tick(*count, *site),
            Stmt::Call(call) => self.call(call),
            Stmt::Library { block, instance } => self.step_block(*block, instance),
            Stmt::Routine { routine, arguments, result } => self.call_routine(*routine, arguments, *result),
        }
    }

    fn assign(&mut self, target: &Target, value: Value) {
        match target {
            Target::Local(local) => self.set(*local, value),
            Target::Memory(cell, place) => self.store(*cell, place, value),
        }
    }
}
