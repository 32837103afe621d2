//! Calls. Nothing recurses, so arguments go straight into the callee's frame and results come straight out of it.

use takt_bytecode::Op;
use takt_ir::{Argument, Base, Call, Cell, Expr, Local, Place, Slot};
use takt_library::Kernel;

use super::Emitter;
use crate::layout::Frame;

fn place_of(frame: &Frame, slot: Slot) -> Place {
    match slot {
        Slot::Local(local) => Place::new(Base::Static, frame.locals[local.index()]),
        Slot::Buffer(buffer) => Place::new(Base::Static, frame.buffers[buffer.index()]),
    }
}

impl Emitter<'_> {
    pub(super) fn call(&mut self, call: &Call) {
        let (callee, frame) = (self.program.function(call.function), self.layout.frame(call.function));
        let emitted = &self.emitted[call.function.index()];
        let size_of = |slot: Slot| match slot {
            Slot::Local(local) => local.ty.cell().size(),
            Slot::Buffer(buffer) => callee.buffers[buffer.index()].size,
        };
        let window = frame.window.map(|address| Place::new(Base::Static, address));
        let instance = call.instance.as_ref().or(window.as_ref());
        let (size, align) = callee.instance.map_or((0, 1), |extent| (extent.size, extent.align));

        // An instance that can fault must do so before the arguments do.
        let saved = instance.filter(|place| !place.is_fixed() && !call.arguments.is_empty()).map(|place| {
            self.address(place, size, align);
            self.spill(Cell::I32)
        });
        for (argument, &parameter) in call.arguments.iter().zip(&callee.parameters) {
            let to = place_of(frame, parameter);
            self.scoped(|this| match argument {
                Argument::Value(value) => this.assign(value.ty().cell(), &to, value),
                Argument::Bytes(from) => this.copy(from, &to, size_of(parameter)),
            });
        }

        let is_near = u16::try_from(emitted.entry).is_ok();
        let fixed = instance.filter(|place| is_near && place.is_fixed());
        match (instance, fixed.and_then(|place| self.near(place, emitted.prologue.extent.into()))) {
            (_, Some(slot)) => emit!(self, Op::CallOn, emitted.entry, slot),
            (None, _) if is_near => emit!(self, Op::Call, emitted.entry),
            _ => {
                match (saved, instance) {
                    (Some(address), _) => emit!(self, Op::Load32, address),
                    (None, Some(place)) => self.address(place, size, align),
                    (None, None) => emit!(self, Op::Const8, 0),
                }
                emit!(self, Op::CallAt, emitted.entry);
            }
        }
        self.depth = self.depth.max(u32::from(emitted.prologue.depth) + 1);
        self.work += u64::from(emitted.prologue.work);
        self.code.longest = self.code.longest.saturating_add(emitted.longest);
        self.unbounded = self.unbounded.or(emitted.unbounded);

        for (ours, &theirs) in call.results.iter().zip(&callee.results) {
            let Some(ours) = *ours else { continue };
            let (from, to) = (place_of(frame, theirs), place_of(self.frame, ours));
            self.scoped(|this| match ours {
                Slot::Local(local) => this.assign(local.ty.cell(), &to, &Expr::load(local.ty.cell(), from)),
                Slot::Buffer(_) => this.copy(&from, &to, size_of(theirs)),
            });
        }
    }

    pub(super) fn library(&mut self, block: u16, instance: &Place) {
        match self.near(instance, 0).filter(|_| instance.is_fixed()) {
            Some(slot) => emit!(self, Op::Library, block, slot),
            None => {
                let (size, align) = Kernel::find(block).map_or((1, 1), |kernel| (kernel.size(), kernel.align()));
                self.address(instance, size, align);
                emit!(self, Op::LibraryAt, block);
            }
        }
    }

    pub(super) fn routine(&mut self, routine: u8, arguments: &[Expr], result: Option<Local>) {
        for (number, argument) in (0u8..).zip(arguments) {
            self.scoped(|this| {
                if argument.ty().cell().size() == 8 {
                    return emit!(this, Op::ArgumentLong, number, this.wide(argument));
                }
                this.bits(argument);
                emit!(this, Op::Argument, number);
            });
        }
        emit!(self, Op::Routine, routine);
        let Some(result) = result else { return };
        let (cell, home) = (result.ty.cell(), self.home(result));
        let slot = self.near(&home, cell.size()).unwrap_or_else(|| self.temporary());
        match cell.size() {
            8 => emit!(self, Op::ResultLong, slot),
            _ => self.code.store(cell, slot),
        }
        self.store_slot(cell.size(), slot, &home);
    }
}
