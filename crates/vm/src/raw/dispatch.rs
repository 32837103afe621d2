//! Fetches each instruction and hands its operands to its meaning.
//!
//! Firmware loops over one `match`, which is small. Hosts give each instruction a function that ends by calling the
//! next one's, which an optimising compiler turns into a jump. Rust does not promise that, so each also looks at the
//! stack pointer, and returns to a loop if the stack has grown.

use takt_bytecode::{ESCAPE, Op, with_instructions};

use super::bases::Bases;
use super::machine::Context;
use super::operand::{self, Fetch};
use super::{Flow, Halt, Machine};
use crate::meaning;

macro_rules! define_steps {
    ($($page:ident {
        $($name:ident($($operand:ident: $kind:ident),*) $([$($needs:ident)*])? $meaning:literal;)*
    })*) => {
        /// The operands of each instruction.
        pub mod operands {
            $($(pub type $name = ($(super::operand::$kind,)*);)*)*
        }

        /// Runs each instruction, from just after its opcode.
        #[allow(non_snake_case, unused_unsafe, clippy::unused_unit)]
        mod step {
            use super::*;

            $($(
                #[inline(always)]
                pub unsafe fn $name(machine: &mut Machine) -> Flow {
                    // The verifier refuses it in such a build, and this drops its code.
                    if const { Op::$name.missing_feature().is_some() } {
                        return Err(Halt::Stop);
                    }
                    // SAFETY: the caller has read this opcode, so the verifier has checked these operands.
                    let operands = unsafe { ($(operand::$kind::fetch(machine),)*) };
                    if const { matches!(Op::$name, Op::Return) } {
                        machine.leave();
                    }
                    meaning::$name(machine, operands)
                }
            )*)*
        }
    };
}

with_instructions!(define_steps);

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
pub(super) use looped::run;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(super) use threaded::run;

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod looped {
    use super::*;

    macro_rules! define_pages {
        ($($page:ident { $($name:ident $operands:tt $([$($needs:ident)*])? $meaning:literal;)* })*) => {
            #[allow(non_upper_case_globals)]
            mod numbers {
                $($(pub const $name: u8 = super::Op::$name.number();)*)*
            }

            $(
                #[inline(always)]
                unsafe fn $page(machine: &mut Machine, number: u8) -> Flow {
                    match number {
                        // SAFETY: this is the opcode that the caller read.
                        $(numbers::$name => unsafe { step::$name(machine) },)*
                        _ => Err(Halt::Stop),
                    }
                }
            )*
        };
    }

    with_instructions!(define_pages);

    #[inline(never)]
    pub fn run(context: &mut Context) {
        let pair = [context.saved.statics, context.saved.instance].map(core::cell::Cell::new);
        // SAFETY: the pair outlives the machine and every operand.
        let mut machine = Machine::resume(unsafe { Bases::new(&pair) }, context);
        loop {
            // SAFETY: a scan starts at an instruction, and each one leaves the program counter at another.
            let flow = unsafe {
                match machine.next() {
                    ESCAPE => {
                        let number = machine.next();
                        long(&mut machine, number)
                    }
                    number => short(&mut machine, number),
                }
            };
            if let Err(halt) = flow {
                return machine.halt(halt);
            }
        }
    }
}

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod threaded {
    use super::super::machine::Registers;
    use super::*;

    /// How far the stack may grow where calls have not become jumps.
    const STACK_ALLOWANCE: usize = 16 << 10;

    /// Takes the program counter at the last byte of its opcode, and then the other registers. On x86-64 the third and
    /// fourth arguments are in the registers that division and shifts need, so those are the ones least often in use.
    type Handler = unsafe fn(*const u8, *mut u8, i32, &mut Context, *mut u8, f32);

    #[inline(always)]
    fn stack_pointer() -> usize {
        let pointer;
        // SAFETY: it only reads a register.
        unsafe {
            #[cfg(target_arch = "x86_64")]
            core::arch::asm!("mov {}, rsp", out(reg) pointer, options(nomem, nostack, preserves_flags));
            #[cfg(target_arch = "aarch64")]
            core::arch::asm!("mov {}, sp", out(reg) pointer, options(nomem, nostack, preserves_flags));
        }
        pointer
    }

    /// # Safety
    /// The program counter must be at a number of this page.
    #[inline(always)]
    unsafe fn go_on(mut machine: Machine, page: &[Handler; 256]) {
        let pc = machine.pc;
        // SAFETY: by the caller's promise, and the handler is the one for that number.
        unsafe {
            let handler = page[usize::from(machine.next::<u8>())];
            let Machine { acc, real, bases, context, .. } = machine;
            handler(pc, bases.instance, acc, context, bases.statics, real)
        }
    }

    macro_rules! handler {
        (|$machine:ident| $body:expr) => {{
            unsafe fn handler(
                pc: *const u8,
                instance: *mut u8,
                acc: i32,
                context: &mut Context,
                statics: *mut u8,
                real: f32,
            ) {
                #[allow(unused_mut)]
                let mut $machine =
                    Machine { acc, real, pc: pc.wrapping_add(1), bases: Bases { statics, instance }, context };
                $body
            }
            handler
        }};
    }

    macro_rules! define_pages {
        ($($page:ident { $($name:ident $operands:tt $([$($needs:ident)*])? $meaning:literal;)* })*) => {$(
            const fn $page() -> [Handler; 256] {
                let mut page: [Handler; 256] = [handler!(|machine| machine.halt(Halt::Stop)); 256];
                $(page[Op::$name.number() as usize] = {
                    // The module gives the function a name for profilers to show.
                    #[allow(non_snake_case)]
                    mod $name {
                        use super::*;

                        // SAFETY: a handler is called only for its own opcode.
                        pub const HANDLER: Handler = handler!(|machine| unsafe {
                            let flow = step::$name(&mut machine);
                            finish(machine, flow)
                        });
                    }
                    $name::HANDLER
                };)*
                page
            }
        )*};
    }

    with_instructions!(define_pages);

    static LONG: [Handler; 256] = long();
    static SHORT: [Handler; 256] = {
        let mut page = short();
        page[ESCAPE as usize] = handler!(|machine| {
            // SAFETY: a number of the long page follows the escape.
            unsafe { go_on(machine, &LONG) }
        });
        page
    };

    /// # Safety
    /// `flow` must be the outcome of the step that the machine has just taken.
    #[inline(always)]
    unsafe fn finish(machine: Machine, flow: Flow) {
        if let Err(halt) = flow {
            core::hint::cold_path();
            machine.halt(halt);
        } else if stack_pointer() < machine.context.stack_floor {
            core::hint::cold_path();
            let Machine { acc, real, pc, bases: Bases { statics, instance }, context } = machine;
            context.saved = Registers { pc, instance, statics, acc, real };
        } else {
            // SAFETY: a step that goes on leaves the program counter at an instruction.
            unsafe { go_on(machine, &SHORT) }
        }
    }

    pub fn run(context: &mut Context) {
        context.stack_floor = stack_pointer().saturating_sub(STACK_ALLOWANCE);
        while context.halt.is_none() {
            let Registers { statics, instance, .. } = context.saved;
            // SAFETY: the saved program counter is the scan's entry, or where a step left it.
            unsafe { go_on(Machine::resume(Bases { statics, instance }, context), &SHORT) };
        }
    }
}
