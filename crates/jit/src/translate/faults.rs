//! Checks, the watchdog, and the cold paths by which a fault leaves each function in turn.

use std::mem::offset_of;

use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, MemFlagsData, Value, types};
use takt_base::FaultKind;
use takt_ir::{SiteId, Stmt};

use super::{Translator, scalars};
use crate::native::Context;

impl Translator<'_> {
    pub(super) fn context(&mut self) -> Value {
        self.int(types::I64, self.shared.addresses.context as i64)
    }

    pub(super) fn tell_host(&mut self, offset: usize, value: Value) {
        let context = self.context();
        self.builder.ins().store(MemFlagsData::trusted(), value, context, offset as i32);
    }

    fn cold_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Stops the scan if `failed` is not zero. `value` is the number that was out of bounds.
    pub(super) fn fault_if(&mut self, failed: Value, kind: FaultKind, site: SiteId, value: Option<Value>) {
        let (stub, next) = (self.cold_block(), self.builder.create_block());
        self.builder.ins().brif(failed, stub, &[], next, &[]);
        self.enter(stub);
        let value = match value {
            Some(wide) if self.type_of(wide) == types::I64 => self.builder.ins().ireduce(types::I32, wide),
            Some(value) => value,
            None => self.int(types::I32, 0),
        };
        // Straight to memory: block parameters here would steer the register allocation of the hot path.
        self.tell_host(offset_of!(Context, fault_value), value);
        let place = self.int(types::I64, i64::from(site.0) << 32 | kind as i64);
        let report = self.report.unwrap_or_else(|| self.cold_block());
        self.report = Some(report);
        self.builder.ins().jump(report, &[BlockArg::Value(place)]);
        self.enter(next);
    }

    /// Passes on a callee's fault.
    pub(super) fn unwind_if(&mut self, faulted: Value) {
        let (unwind, next) = (self.unwind_block(), self.builder.create_block());
        self.builder.ins().brif(faulted, unwind, &[], next, &[]);
        self.enter(next);
    }

    fn unwind_block(&mut self) -> Block {
        let block = self.unwind.unwrap_or_else(|| self.cold_block());
        *self.unwind.insert(block)
    }

    pub(super) fn finish_faults(&mut self) {
        if let Some(report) = self.report {
            const _: () = assert!(offset_of!(Context, fault_kind) + 4 == offset_of!(Context, fault_site));
            let place = self.builder.append_block_param(report, types::I64);
            self.enter(report);
            self.tell_host(offset_of!(Context, fault_kind), place);
            let unwind = self.unwind_block();
            self.builder.ins().jump(unwind, &[]);
        }
        if let Some(unwind) = self.unwind {
            self.enter(unwind);
            let mut results = vec![self.int(types::I32, 1)];
            let unused = scalars(&self.shared.program.function(self.id).results);
            results.extend(unused.map(|local| self.constant(takt_ir::Value::zero(local.ty))));
            self.builder.ins().return_(&results);
        }
    }

    /// Takes the loop budget into a register, if `body` will need it.
    pub(super) fn hold_fuel(&mut self, body: &[Stmt]) {
        let mut loops = false;
        Stmt::visit_all(body, &mut |s| loops |= matches!(s, Stmt::While { .. } | Stmt::For(_) | Stmt::Tick(..)));
        if loops && self.shared.conduct[self.id.index()].ticks {
            self.fuel = Some(self.builder.declare_var(types::I32));
            self.restore_fuel();
        }
    }

    pub(super) fn restore_fuel(&mut self) {
        if let Some(fuel) = self.fuel {
            let context = self.context();
            let offset = offset_of!(Context, fuel) as i32;
            let left = self.builder.ins().load(types::I32, MemFlagsData::trusted(), context, offset);
            self.builder.def_var(fuel, left);
        }
    }

    pub(super) fn save_fuel(&mut self) {
        if let Some(fuel) = self.fuel {
            let left = self.builder.use_var(fuel);
            self.tell_host(offset_of!(Context, fuel), left);
        }
    }

    pub(super) fn refund_tick(&mut self) {
        if let Some(fuel) = self.fuel {
            let left = self.builder.use_var(fuel);
            let more = self.builder.ins().iadd_imm_s(left, 1);
            self.builder.def_var(fuel, more);
        }
    }

    pub(super) fn tick(&mut self, count: u32, site: SiteId) {
        if self.fuel.is_some() {
            let count = self.int(types::I32, count.into());
            self.take_fuel(count, site);
        }
    }

    /// `count` is unsigned.
    pub(super) fn take_fuel(&mut self, count: Value, site: SiteId) {
        let Some(fuel) = self.fuel else { return };
        let before = self.builder.use_var(fuel);
        let (left, exhausted) = self.builder.ins().usub_overflow(before, count);
        self.builder.def_var(fuel, left);
        self.fault_if(exhausted, FaultKind::Watchdog, site, None);
    }
}
