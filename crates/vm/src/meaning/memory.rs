//! Moves, array elements, addresses and pointers.

use takt_base::FaultKind;

use super::{Flow, Halt, Machine, Word};
use crate::raw::operand::{Array32, Place, Shape};

meanings! { m;
    Const8(k) => m.acc = k.into();
    Const32(k) => m.load(k);
    LoadU8(a) => m.acc = a.unsigned();
    LoadI16(a) => m.acc = a.signed();
    LoadU16(a) => m.acc = a.unsigned();
    Load32(a) => m.load(a.get());
    Store8(d) => d.set(m.acc as u8);
    Store16(d) => d.set(m.acc as i16);
    Store32(d) => d.set(m.acc);
    StoreReal(d) => m.put_real(m.real, d);
    Set8(k, d) => d.set(k);
    Set16(k, d) => d.set(k as i16);
    SetSmall(k, d) => d.set(k.into());
    Set32(k, d) => d.set(k);
    Set64(low, high, d) => d.set(i64::from(low) | i64::from(high) << 32);
    Move8(a, d) => d.set(a.get());
    Move16(a, d) => d.set(a.get());
    Move32(a, d) => d.set(a.get());
    Move64(a, d) => d.set(a.get());
    Gather8(run) => m.gather(run);
    Gather32(run) => m.gather(run);
    WidenU8(a, d) => d.set(a.unsigned());
    WidenI16(a, d) => d.set(a.signed());
    WidenU16(a, d) => d.set(a.unsigned());

    GetU8(array) => m.acc = m.element(array, m.acc)?.get().into();
    GetI16(array) => m.acc = m.element(array, m.acc)?.get().into();
    GetU16(array) => m.acc = (m.element(array, m.acc)?.get() as u16).into();
    Get32(array) => get(m, array, m.acc, None)?;
    GetU8ByWord(array, i) => m.acc = m.element(array, i.get())?.get().into();
    GetI16ByWord(array, i) => m.acc = m.element(array, i.get())?.get().into();
    GetU16ByWord(array, i) => m.acc = (m.element(array, i.get())?.get() as u16).into();
    Get32ByWord(array, i) => get(m, array, i.get(), None)?;
    GetU8ByHalf(array, i) => m.acc = m.element(array, i.signed())?.get().into();
    GetI16ByHalf(array, i) => m.acc = m.element(array, i.signed())?.get().into();
    GetU16ByHalf(array, i) => m.acc = (m.element(array, i.signed())?.get() as u16).into();
    Get32ByHalf(array, i) => get(m, array, i.signed(), None)?;
    Get32ByWordTo(array, i, d) => get(m, array, i.get(), Some(d))?;
    Get32ByHalfTo(array, i, d) => get(m, array, i.signed(), Some(d))?;
    Put8(array, a) => m.element(array, m.acc)?.set(a.get());
    Put16(array, a) => m.element(array, m.acc)?.set(a.get());
    Put32(array, a) => m.element(array, m.acc)?.set(a.get());
    Put8ByWord(array, i) => m.element(array, i.get())?.set(m.acc as u8);
    Put16ByWord(array, i) => m.element(array, i.get())?.set(m.acc as i16);
    Put32ByWord(array, i) => m.element(array, i.get())?.set(m.acc);
    PutRealByWord(array, i) => m.element(array, i.get())?.set(m.real.to_bits() as i32);
    Put8ByHalf(array, i) => m.element(array, i.signed())?.set(m.acc as u8);
    Put16ByHalf(array, i) => m.element(array, i.signed())?.set(m.acc as i16);
    Put32ByHalf(array, i) => m.element(array, i.signed())?.set(m.acc);
    PutRealByHalf(array, i) => m.element(array, i.signed())?.set(m.real.to_bits() as i32);

    Address(a) => m.acc = m.address(a);
    Element(array, shape) => element(m, array, shape, m.acc)?;
    ElementByWord(array, shape, i) => element(m, array, shape, i.get())?;
    ElementByHalf(array, shape, i) => element(m, array, shape, i.signed())?;
    Scale(shape) => m.acc = m.scale(shape, m.acc)? as i32;
    IndexByWord(shape, i) => m.acc = m.acc.wrapping_add_unsigned(m.scale(shape, i.get())?);
    IndexByHalf(shape, i) => m.acc = m.acc.wrapping_add_unsigned(m.scale(shape, i.signed())?);
    IndexWide(low, last, stride, i) => match i.get().wrapping_sub(low) as u32 {
        position if position <= last => m.acc = m.acc.wrapping_add_unsigned(position.wrapping_mul(stride)),
        _ => m.fault(FaultKind::IndexOutOfBounds, i.get())?,
    };
    Follow(pointer, offset, size) => follow(m, pointer, offset.into(), size.into())?;
    FollowWide(pointer, offset, size, align) => {
        follow(m, pointer, offset, size)?;
        if m.acc & (i32::from(align) - 1) != 0 {
            return Err(Halt::Fault(FaultKind::BadPointer));
        }
    };

    LoadU8At() => m.acc = m.at::<u8>(m.acc)?.get().into();
    LoadI16At() => m.acc = m.at::<i16>(m.acc)?.get().into();
    LoadU16At() => m.acc = m.at::<u16>(m.acc)?.get().into();
    Load32At() => m.load(m.at(m.acc)?.get());
    Load64At(d) => d.set(m.at(m.acc)?.get());
    Store8At(a) => m.at(m.acc)?.set(a.get());
    Store16At(a) => m.at(m.acc)?.set(a.get());
    Store32At(a) => m.at(m.acc)?.set(a.get());
    Store64At(a) => m.at(m.acc)?.set(a.get());
    LoadU8Via(pointer, offset) => m.acc = m.via::<u8>(pointer.unsigned(), offset)?.get().into();
    LoadI16Via(pointer, offset) => m.acc = m.via::<i16>(pointer.unsigned(), offset)?.get().into();
    LoadU16Via(pointer, offset) => m.acc = m.via::<u16>(pointer.unsigned(), offset)?.get().into();
    Load32Via(pointer, offset) => m.load(m.via(pointer.unsigned(), offset)?.get());
    Store8Via(pointer, offset) => m.via(pointer.unsigned(), offset)?.set(m.acc as u8);
    Store16Via(pointer, offset) => m.via(pointer.unsigned(), offset)?.set(m.acc as u16);
    Store32Via(pointer, offset) => m.via(pointer.unsigned(), offset)?.set(m.acc);

    Copy(from, to) => to.copy_from(from);
    CopyIn(to) => to.copy_from(m.bytes_at(m.acc, to.size())?);
    CopyOut(from) => m.bytes_at(m.acc, from.size())?.copy_from(from);
    CopyAt(from, size) => m.bytes_at(m.acc, size)?.copy_from(m.bytes_at(from.get(), size)?);
    Zero(size) => m.bytes_at(m.acc, size)?.clear();
    Write(data) => {
        m.bytes_at(m.acc, data.size())?.write(data);
        m.acc = m.acc.wrapping_add_unsigned(data.size())
    };
}

#[inline(always)]
fn get(m: &mut Machine, array: Array32, index: i32, destination: Option<Word>) -> Flow {
    let bits = m.element(array, index)?.get();
    m.load(bits);
    if let Some(destination) = destination {
        destination.set(bits);
    }
    Ok(())
}

#[inline(always)]
fn element(m: &mut Machine, array: Place, shape: Shape, index: i32) -> Flow {
    m.acc = m.address(array).wrapping_add_unsigned(m.scale(shape, index)?);
    Ok(())
}

#[inline(always)]
fn follow(m: &mut Machine, pointer: Word, offset: u32, size: u32) -> Flow {
    m.acc = m.follow(pointer.unsigned(), u64::from(offset) + u64::from(m.acc as u32), size)? as i32;
    Ok(())
}
