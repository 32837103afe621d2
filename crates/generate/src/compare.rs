//! Runs one source on every engine, optimised and not.

use takt_base::{Clock, Engine, Fault};
use takt_ir::Program;
use takt_jit::Jit;
use takt_optimise::{Goal, optimise};
use takt_symbols::SourceFile;
use takt_vm::OwnedVm;

type SiteOf = Box<dyn Fn(&Fault) -> Option<u32>>;

const SCANS: u64 = 12;

/// How far the engines went together.
#[derive(Clone, Copy, Debug)]
pub struct Agreement {
    pub scans: u64,
    /// With `at` as the number of its site.
    pub fault: Option<Fault>,
}

struct Contender {
    name: &'static str,
    engine: Box<dyn Engine>,
    site_of: SiteOf,
}

impl Contender {
    fn jit(name: &'static str, program: &Program) -> Result<Self, String> {
        let jit = Jit::compile(program).map_err(|error| format!("{name}: {error}"))?;
        Ok(Self { name, engine: Box::new(jit), site_of: Box::new(|fault| Some(fault.at)) })
    }

    fn vm(name: &'static str, program: &Program) -> Result<Self, String> {
        let image = takt_emit::emit(program, false).map_err(|error| format!("{name}: {error}"))?;
        let vm = OwnedVm::new(image).map_err(|refusal| format!("{name}: {refusal}"))?;
        let debug = vm.image().debug().map_err(|refusal| format!("{name}: {refusal}"))?;
        let site_of = move |fault: &Fault| Some(debug.as_ref()?.site(fault)?.0);
        Ok(Self { name, engine: Box::new(vm), site_of: Box::new(site_of) })
    }

    fn scan(&mut self, clock: Clock) -> Option<Fault> {
        let fault = self.engine.scan(clock).err()?;
        Some(Fault { at: (self.site_of)(&fault).unwrap_or(u32::MAX), ..fault })
    }
}

/// The unoptimised IR of a source.
pub fn lower(source: &str, loop_budget: u32) -> Result<Program, String> {
    let (file, mut diagnostics) = takt_syntax::parse(0, source);
    let (project, more) = takt_check::check(&[file], &Default::default());
    diagnostics.extend(more);
    let sources = vec![SourceFile { name: "random.st".into(), text: source.into() }];
    let lowered = match diagnostics.into_iter().find(|diagnostic| diagnostic.is_error()) {
        Some(error) => Err(vec![error]),
        None => takt_lower::lower(&project, sources, &takt_lower::Options { loop_budget }),
    };
    lowered.map_err(|errors| {
        let span = errors[0].span;
        format!("refused: {} at `{}`", errors[0].title, &source[span.start as usize..span.end as usize])
    })
}

/// Scans `source` a few times on each engine. The error says where they first differ.
pub fn compare(source: &str, loop_budget: u32) -> Result<Agreement, String> {
    let plain = lower(source, loop_budget)?;
    let [compact, native] = [Goal::Compact, Goal::Native].map(|goal| {
        let mut program = plain.clone();
        optimise(&mut program, goal);
        program
    });
    let mut reference = Contender::vm("the unoptimised VM", &plain)?;
    let mut others = [Contender::vm("the optimised VM", &compact)?, Contender::jit("the JIT", &native)?];
    for scan in 0..SCANS {
        let clock = Clock { uptime_us: 10_000 * scan, calendar_us: 0 };
        let fault = reference.scan(clock);
        for other in &mut others {
            let (name, found) = (other.name, other.scan(clock));
            if found != fault {
                return Err(format!("scan {scan}: {name} gives {found:?}, {} {fault:?}", reference.name));
            }
            let data = ..plain.reach() as usize;
            let (wanted, got) = (&reference.engine.memory()[data], &other.engine.memory()[data]);
            if let Some(address) = first_difference(wanted, got).filter(|_| fault.is_none()) {
                let (wanted, got) = (&wanted[address..][..8], &got[address..][..8]);
                return Err(format!("scan {scan}: at {address} {name} leaves {got:?}, {} {wanted:?}", reference.name));
            }
        }
        if fault.is_some() {
            return Ok(Agreement { scans: scan, fault });
        }
    }
    Ok(Agreement { scans: SCANS, fault: None })
}

/// One NaN is as good as another here: where a program can tell them apart, other variables come to differ.
fn first_difference(a: &[u8], b: &[u8]) -> Option<usize> {
    let alike = |(a, b): (&[u8; 8], &[u8; 8])| {
        let mut halves = a.as_chunks().0.iter().zip(b.as_chunks().0);
        (f64::from_le_bytes(*a).is_nan() && f64::from_le_bytes(*b).is_nan())
            || halves.all(|(&a, &b)| a == b || (f32::from_le_bytes(a).is_nan() && f32::from_le_bytes(b).is_nan()))
    };
    a.as_chunks().0.iter().zip(b.as_chunks().0).position(|words| !alike(words)).map(|word| 8 * word)
}
