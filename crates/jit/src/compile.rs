//! Compiles the functions on every core, then links them.

use std::sync::atomic::{AtomicUsize, Ordering};

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{Context, ir};
use cranelift_frontend::FunctionBuilderContext;
use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{FuncId, Module, ModuleReloc, default_libcall_names};
use takt_ir::{FunctionId, Program, Stmt};

use crate::layout::Layout;
use crate::native::{Addresses, Code};
use crate::translate::Shared;
use crate::{JitError, conduct};

/// Translation recurses as deeply as the source nests.
const STACK_BYTES: usize = 256 << 20;
/// Below this many statements for each thread, starting one costs more than it saves.
const STATEMENTS_PER_THREAD: usize = 200;
/// Code that starts on a cache line runs at the same speed from one build to the next.
const FUNCTION_ALIGNMENT: usize = 64;

struct Compiled {
    id: FuncId,
    signature: ir::Signature,
    bytes: Vec<u8>,
    relocations: Vec<ModuleReloc>,
}

pub fn compile(program: &Program, layout: &Layout, addresses: Addresses) -> Result<Code, JitError> {
    let isa = host_isa()?;
    let shared = Shared { program, layout, addresses, conduct: conduct::study(program), isa: &*isa };
    let mut functions = compile_functions(&shared)?;
    let mut context = Context::new();
    shared.translate_entry(&mut context.func, &mut FunctionBuilderContext::new());
    functions.push(finish(&shared, &mut context, program.functions.len())?);
    link(isa, &functions)
}

fn host_isa() -> Result<OwnedTargetIsa, JitError> {
    let mut flags = settings::builder();
    let choices = [
        // Our optimiser has done this work. Cranelift's would double the time to compile, and it computes a value
        // afresh in each branch that uses it, which makes long chains quadratic.
        ("opt_level", "none"),
        ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
        ("enable_multi_ret_implicit_sret", "true"),
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("unwind_info", "false"),
    ];
    for (name, value) in choices {
        flags.set(name, value).map_err(JitError::new)?;
    }
    let isa = cranelift_native::builder().map_err(JitError::new)?;
    let isa = isa.finish(settings::Flags::new(flags)).map_err(JitError::new)?;
    if isa.pointer_bits() != 64 {
        return Err(JitError::new("the JIT needs a 64-bit processor"));
    }
    Ok(isa)
}

fn compile_functions(shared: &Shared) -> Result<Vec<Compiled>, JitError> {
    let statements = shared.program.functions.iter().map(|function| {
        let mut count = 0;
        Stmt::visit_all(&function.body, &mut |_| count += 1);
        count
    });
    // Largest first, so that no core is left with a long one at the end.
    let mut queue: Vec<(usize, usize)> = statements.enumerate().collect();
    queue.sort_by_key(|&(_, size)| std::cmp::Reverse(size));
    let next = AtomicUsize::new(0);
    let work = || {
        let (mut context, mut builder) = (Context::new(), FunctionBuilderContext::new());
        let mut done = Vec::new();
        while let Some(&(number, _)) = queue.get(next.fetch_add(1, Ordering::Relaxed)) {
            context.clear();
            shared.translate(FunctionId(number as u32), &mut context.func, &mut builder);
            done.push(finish(shared, &mut context, number)?);
        }
        Ok(done)
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let threads = cores.min(queue.len()).min(queue.iter().map(|(_, size)| size).sum::<usize>() / STATEMENTS_PER_THREAD);
    let mut compiled = std::thread::scope(|scope| {
        // A thread that cannot be started only leaves more work for the others.
        let start = |_| std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).ok();
        let others: Vec<_> = (1..threads).filter_map(start).collect();
        let mut all: Vec<Compiled> = work()?;
        for thread in others {
            all.extend(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
        }
        Ok(all)
    })?;
    compiled.sort_by_key(|function| function.id);
    Ok(compiled)
}

fn finish(shared: &Shared, context: &mut Context, number: usize) -> Result<Compiled, JitError> {
    let id = FuncId::from_u32(number as u32);
    context
        .compile(shared.isa, &mut ControlPlane::default())
        .map_err(|error| JitError::new(format!("{:?}", error.inner)))?;
    let code = context.compiled_code().expect("it has just been compiled");
    let relocations = code.buffer.relocs().iter().map(|found| ModuleReloc::from_mach_reloc(found, &context.func, id));
    Ok(Compiled {
        id,
        signature: context.func.signature.clone(),
        bytes: code.code_buffer().to_vec(),
        relocations: relocations.collect(),
    })
}

/// The last function is the entry.
fn link(isa: OwnedTargetIsa, functions: &[Compiled]) -> Result<Code, JitError> {
    // One arena keeps every function within reach of a near call. The slack is for padding and veneers.
    let room = |function: &Compiled| function.bytes.len() + FUNCTION_ALIGNMENT + 32 * function.relocations.len();
    let arena = ArenaMemoryProvider::new_with_size(functions.iter().map(room).sum::<usize>() + (1 << 20));
    let mut builder = JITBuilder::with_isa(isa, default_libcall_names());
    builder.memory_provider(Box::new(arena.map_err(JitError::new)?));
    let mut module = JITModule::new(builder);
    for function in functions {
        module.declare_anonymous_function(&function.signature).map_err(JitError::new)?;
    }
    for Compiled { id, bytes, relocations, .. } in functions {
        module.define_function_bytes(*id, FUNCTION_ALIGNMENT as u64, bytes, relocations).map_err(JitError::new)?;
    }
    module.finalize_definitions().map_err(JitError::new)?;
    let entry = module.get_finalized_function(FuncId::from_u32(functions.len() as u32 - 1));
    Ok(Code::new(module, entry))
}
