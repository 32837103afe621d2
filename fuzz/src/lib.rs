//! What the fuzz targets share. They stand outside the workspace, above every crate, and use only public interfaces.

use std::sync::mpsc;

use takt_base::{Clock, Engine};
use takt_optimise::Goal;
use takt_project::{Analysis, Reporter, SourceFile, on_big_stack};
use takt_symbols::Symbols;
use takt_vm::{Image, Vm};

/// Programs that need more memory or time than this are valid, but would only slow the search.
pub const MOST_RAM: u32 = 256 << 10;
pub const MOST_INSTRUCTIONS: u64 = 2_000_000;
const LOOP_BUDGET: u32 = 100;

/// Runs a function on the compiler's stack. The thread is kept, since the sanitizer makes starting one slow.
pub struct Worker {
    inputs: mpsc::Sender<Vec<u8>>,
    done: mpsc::Receiver<()>,
}

impl Worker {
    pub fn new(work: fn(&[u8])) -> Self {
        let ((inputs, waiting), (finished, done)) = (mpsc::channel::<Vec<u8>>(), mpsc::channel());
        std::thread::spawn(move || {
            on_big_stack(move || {
                for input in waiting {
                    work(&input);
                    finished.send(()).unwrap();
                }
            })
        });
        Self { inputs, done }
    }

    pub fn run(&self, input: &[u8]) {
        self.inputs.send(input.into()).unwrap();
        self.done.recv().unwrap();
    }
}

/// Takes a source of any kind as far as it goes: to rendered errors, or to an image that must verify, and its scans.
pub fn compile_and_scan(text: String) -> Option<Symbols> {
    let sources = [SourceFile { name: "input".into(), text }];
    let mut analysis = Analysis::of(&sources, &Default::default());
    let program = analysis.lower(&sources, &Default::default(), None);
    Reporter::new(&sources, false).diagnostics(&analysis.diagnostics);

    let mut program = program.filter(|program| program.reach() <= MOST_RAM)?;
    takt_optimise::optimise(&mut program, Goal::Compact);
    let image = takt_emit::emit(&program, true).ok()?;
    scan(Image::open(&image).expect("the verifier accepts what the compiler writes"), |_, _| ());
    Some(program.symbols)
}

/// Scans three times, in memory of exactly the image's size, so that the sanitizer sees a step beyond it.
pub fn scan(image: Image, mut after_each: impl FnMut(&mut [u8], Option<takt_base::Fault>)) {
    let image = image.with_loop_budget(LOOP_BUDGET);
    if image.ram() > MOST_RAM || image.instruction_limit() > MOST_INSTRUCTIONS {
        return;
    }
    let mut words = vec![0_u64; image.ram() as usize / 8];
    let memory = bytemuck::cast_slice_mut(&mut words);
    image.initialise(memory);
    for uptime_us in [0, 10_000, 1 << 42] {
        let fault = Vm::attach(image, memory).unwrap().scan(Clock { uptime_us, calendar_us: uptime_us }).err();
        after_each(memory, fault);
    }
}
