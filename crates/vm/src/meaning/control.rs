//! Calls, jumps and loops.

use takt_bytecode::Wrap;

use super::{Flow, Half, Halt, Machine};
use crate::raw::operand::{Jump as Target, Table};

meanings! { m;
    Function(_, _, _, _) => Err(Halt::Stop)?;
    Stop() => Err(Halt::Stop)?;
    // Going back is safe only here, so `dispatch` does it.
    Return() => {};
    Call(function) => m.call(function, None);
    CallOn(function, instance) => m.call(function, Some(instance));
    CallAt(function) => m.call_at(function, m.acc)?;
    Library(block, instance) => step(m, block, m.address(instance));
    LibraryAt(block) => step(m, block, m.acc);
    Argument(n) => *m.argument(n) = (m.acc as u32).into();
    ArgumentLong(n, a) => *m.argument(n) = a.unsigned();
    Routine(routine) => {
        m.call_routine(routine);
        let result = *m.argument(0);
        m.load(result as i32)
    };
    ResultLong(d) => d.set(*m.argument(0) as i64);

    Jump(to) => m.jump(to)?;
    JumpFar(to) => m.jump(to.near())?;
    Tick(passes) => m.tick(passes)?;
    Switch(low, step, table) => switch(m, m.acc.wrapping_sub(low.into()) as u32, step.into(), table)?;
    JumpEq(b, to) => m.jump_if(m.acc == b.get(), to)?;
    JumpNe(b, to) => m.jump_if(m.acc != b.get(), to)?;
    JumpLt(b, to) => m.jump_if(m.acc < b.get(), to)?;
    JumpLe(b, to) => m.jump_if(m.acc <= b.get(), to)?;
    JumpGt(b, to) => m.jump_if(m.acc > b.get(), to)?;
    JumpGe(b, to) => m.jump_if(m.acc >= b.get(), to)?;
    JumpEq2(a, b, to) => m.jump_if(a.get() == b.get(), to)?;
    JumpNe2(a, b, to) => m.jump_if(a.get() != b.get(), to)?;
    JumpLt2(a, b, to) => m.jump_if(a.get() < b.get(), to)?;
    JumpLe2(a, b, to) => m.jump_if(a.get() <= b.get(), to)?;
    JumpEqImm(k, to) => m.jump_if(m.acc == k.into(), to)?;
    JumpNeImm(k, to) => m.jump_if(m.acc != k.into(), to)?;
    JumpLtImm(k, to) => m.jump_if(m.acc < k.into(), to)?;
    JumpGeImm(k, to) => m.jump_if(m.acc >= k.into(), to)?;
    JumpWordEq(a, k, to) => m.jump_if(a.get() == k.into(), to)?;
    JumpWordNe(a, k, to) => m.jump_if(a.get() != k.into(), to)?;
    JumpWordLt(a, k, to) => m.jump_if(a.get() < k.into(), to)?;
    JumpWordGe(a, k, to) => m.jump_if(a.get() >= k.into(), to)?;
    JumpHalfIn(a, low, span, to) => m.jump_if(a.is_in(low, span), to)?;
    JumpHalf(b, holds, to) => m.jump_if(holds.order(m.acc, b.signed()), to)?;
    JumpByteIn(a, low, span, to) => m.jump_if(a.get().wrapping_sub(low) <= span, to)?;
    JumpTrue(a, to) => m.jump_if(a.get() != 0, to)?;
    JumpFalse(a, to) => m.jump_if(a.get() == 0, to)?;
    JumpAny(a, mask, to) => m.jump_if(a.get() as u16 & mask != 0, to)?;
    JumpNone(a, mask, to) => m.jump_if(a.get() as u16 & mask == 0, to)?;
    JumpReal(b, holds, to) => m.jump_if(holds.partially_order(m.real, b.real()), to)?;
    JumpReal2(a, b, holds, to) => m.jump_if(holds.partially_order(a.real(), b.real()), to)?;
    JumpLreal(a, b, holds, to) => m.jump_if(holds.partially_order(a.real(), b.real()), to)?;

    Next(i, end, to) => next(m, i.get(), end.get(), to, |next| i.set(next))?;
    NextImm(i, end, to) => next(m, i.get(), end.into(), to, |next| i.set(next))?;
    NextHalf(i, end, to) => next(m, i.signed(), end.get(), to, |next| i.set(next as i16))?;
    NextHalfImm(i, end, to) => next(m, i.signed(), end.into(), to, |next| i.set(next as i16))?;
    NextInt(i, end, to) => next(m, i.get(), end.get(), to, |next| i.set((next as i16).into()))?;
    NextIntImm(i, end, to) => next(m, i.get(), end.into(), to, |next| i.set((next as i16).into()))?;
    NextBy(i, end, step, wrap, to) => {
        next_by(m, i.get(), end.get(), step, to, |next| i.set(Wrap(wrap).apply(next as u32)))?
    };
    NextHalfBy(i, end, step, wrap, to) => {
        next_by(m, Wrap(wrap).apply(i.get() as u32), end.get(), step, to, |next| i.set(next as i16))?
    };
    NextByteBy(i, end, step, wrap, to) => {
        next_by(m, Wrap(wrap).apply(i.get().into()), end.get(), step, to, |next| i.set(next as u8))?
    };
}

impl Half {
    #[inline(always)]
    pub(super) fn is_in(self, low: u16, span: u16) -> bool {
        (self.get() as u16).wrapping_sub(low) <= span
    }
}

#[inline(always)]
fn step(m: &mut Machine, block: u16, instance: i32) {
    m.step_block(block, instance);
    // Cheaper than saving the accumulators across the call.
    m.load(0);
}

#[inline(always)]
fn switch(m: &mut Machine, mut entry: u32, step: u32, table: Table) -> Flow {
    if step > 1 {
        if !entry.is_multiple_of(step) {
            return Ok(());
        }
        entry /= step;
    }
    table.get(entry).map_or(Ok(()), |to| m.jump(to))
}

#[inline(always)]
fn next(m: &mut Machine, counter: i32, end: i32, to: Target, store: impl FnOnce(i32)) -> Flow {
    store(counter.wrapping_add(1));
    m.jump_if(counter < end, to)
}

#[inline(always)]
fn next_by(m: &mut Machine, counter: i32, end: i32, step: i32, to: Target, store: impl FnOnce(i32)) -> Flow {
    let (next, overflowed) = counter.overflowing_add(step);
    store(next);
    m.jump_if(!overflowed && if step < 0 { next >= end } else { next <= end }, to)
}
