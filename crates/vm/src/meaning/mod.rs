//! What each instruction does: a function of its name, from the machine and its operands. One that is missing, or that
//! takes other operands than the list in `takt_bytecode` gives it, does not compile.
#![allow(non_snake_case)]

/// Defines meanings, in which `$machine` is the machine and `?` halts it.
macro_rules! meanings {
    ($machine:ident; $($name:ident($($operand:pat),*) => $body:expr;)*) => {$(
        #[inline(always)]
        #[allow(unused_variables)]
        pub fn $name($machine: &mut Machine, ($($operand,)*): crate::raw::operands::$name) -> Flow {
            $body;
            Ok(())
        }
    )*};
}

mod control;
mod integer;
mod logic;
mod memory;
mod pairs;
mod real;
mod wide;

pub use control::*;
pub use integer::*;
pub use logic::*;
pub use memory::*;
pub use pairs::*;
pub use real::*;
use takt_base::FaultKind;
pub use wide::*;

use crate::raw::operand::{Byte, Half, Long, Word};
use crate::raw::{Flow, Halt, Machine};

const DIVISION_BY_ZERO: Halt = Halt::Fault(FaultKind::DivisionByZero);

impl Machine<'_> {
    /// Loads both accumulators, so that one instruction serves integers and reals.
    #[inline(always)]
    fn load(&mut self, bits: i32) {
        (self.acc, self.real) = (bits, f32::from_bits(bits as u32));
    }

    #[inline(always)]
    fn put(&mut self, value: i32, destination: Word) {
        self.acc = value;
        destination.set(value);
    }

    #[inline(always)]
    fn put_real(&mut self, value: f32, destination: Word) {
        self.real = value;
        destination.set(value.to_bits() as i32);
    }

    #[inline(always)]
    fn put_bool(&mut self, value: bool, destination: Byte) {
        self.acc = value.into();
        destination.set(value.into());
    }
}

/// The ways to read a slot.
macro_rules! views {
    ($($cell:ident.$name:ident -> $ty:ty = |$bits:ident| $value:expr;)*) => {$(
        impl $cell {
            #[inline(always)]
            fn $name(self) -> $ty {
                let $bits = self.get();
                $value
            }
        }
    )*};
}

views! {
    Byte.unsigned -> i32 = |bits| bits.into();
    Half.signed -> i32 = |bits| bits.into();
    Half.unsigned -> i32 = |bits| (bits as u16).into();
    Word.unsigned -> u32 = |bits| bits as u32;
    Word.real -> f32 = |bits| f32::from_bits(bits as u32);
    Long.unsigned -> u64 = |bits| bits as u64;
    Long.real -> f64 = |bits| f64::from_bits(bits as u64);
}
