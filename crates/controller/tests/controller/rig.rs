//! A controller with a board of the test's own, driven by the link's requests.

use takt_base::{Area, Clock};
use takt_controller::{Board, Controller, FlashStore, Layout, Program};
use takt_link::{Key, List, Patch, Purpose, Refusal, Reply, Request, Service, Span, State};
use takt_symbols::{SourceFile, Symbols};

use crate::flash::{Flash, RETAIN_PAGES};

pub const MEMORY_SIZE: usize = 1024;
pub const CYCLE_US: u64 = 10_000;
pub const RETAIN_INTERVAL_US: u64 = 1_000_000;

pub struct Built {
    pub image: Vec<u8>,
    pub symbols: Symbols,
}

/// Compiles `PROGRAM main` with these declarations and statements.
pub fn build(body: &str) -> Built {
    let text = format!("PROGRAM main {body} END_PROGRAM");
    let (file, mut errors) = takt_syntax::parse(0, &text);
    let (project, more) = takt_check::check(&[file], &Default::default());
    errors.extend(more.into_iter().filter(|found| found.is_error()));
    assert!(errors.is_empty(), "{errors:?}");
    let sources = vec![SourceFile { name: "main.st".into(), text }];
    let program = takt_lower::lower(&project, sources, &Default::default()).unwrap();
    Built { image: takt_emit::emit(&program, true).unwrap(), symbols: program.symbols }
}

#[derive(Default)]
pub struct TestBoard {
    pub now_us: u64,
    /// How long the next scans take.
    pub scan_us: u64,
    /// Every `%IX`.
    pub input: bool,
    /// The last `%QX`.
    pub output: bool,
    /// The clock of each scan that ran to its end.
    pub scans: Vec<Clock>,
    pub key: Option<Key>,
}

impl Board for TestBoard {
    fn name(&self) -> &'static str {
        "test"
    }

    fn uptime_us(&mut self) -> u64 {
        self.now_us
    }

    fn read_inputs(&mut self, program: &mut impl Program) {
        self.now_us += self.scan_us;
        program.visit_locations(|location, bytes| {
            if location.area == Area::Input {
                bytes[0] = self.input.into();
            }
        });
    }

    fn write_outputs(&mut self, program: &mut impl Program) {
        self.scans.push(bytemuck::pod_read_unaligned(&program.memory()[..size_of::<Clock>()]));
        program.visit_locations(|location, bytes| {
            if location.area == Area::Output {
                self.output = bytes[0] != 0;
            }
        });
    }

    fn make_outputs_safe(&mut self) {
        self.output = false;
    }

    fn key(&self) -> Option<&Key> {
        self.key.as_ref()
    }
}

pub struct Rig {
    pub controller: Controller<TestBoard, FlashStore<'static, Flash>>,
    pub flash: Flash,
    pub client: u32,
}

impl Rig {
    pub fn boot(flash: Flash) -> Self {
        let memory = bytemuck::cast_slice_mut(vec![u64::MAX; MEMORY_SIZE / 8].leak());
        let layout = Layout { retain_pages: RETAIN_PAGES.len() as u32, retain_interval_us: RETAIN_INTERVAL_US };
        let store = FlashStore::open(flash.clone(), memory, layout);
        Self {
            controller: Controller::new(TestBoard { output: true, ..TestBoard::default() }, store),
            flash,
            client: 1,
        }
    }

    pub fn empty() -> Self {
        Self::boot(Flash::filled_with(0xFF))
    }

    pub fn running(program: &Built) -> Self {
        let mut rig = Self::empty();
        rig.deploy(&program.image).unwrap();
        rig
    }

    /// The controller as it comes back from a loss of power now.
    pub fn rebooted(&self) -> Self {
        Self::boot(Flash::holding(self.flash.bytes()))
    }

    pub fn board(&mut self) -> &mut TestBoard {
        self.controller.board()
    }

    pub fn state(&mut self) -> State {
        self.controller.status().state
    }

    pub fn identity(&mut self) -> Option<u64> {
        self.controller.status().program.map(|program| program.identity)
    }

    /// Polls on time, up to but not at the end.
    pub fn run_for(&mut self, duration_us: u64) {
        let end_us = self.board().now_us + duration_us;
        while self.board().now_us < end_us {
            let due_us = self.controller.poll().min(end_us);
            self.board().now_us = self.board().now_us.max(due_us);
        }
    }

    pub fn ask(&mut self, request: Request) -> Result<Reply<'static>, Refusal> {
        match self.controller.execute(self.client, request, vec![0; 160].leak()) {
            Reply::Refused(refusal) => Err(refusal),
            reply => Ok(reply),
        }
    }

    pub fn transfer(&mut self, image: &[u8], purpose: Purpose) -> Result<(), Refusal> {
        self.ask(Request::Begin { length: image.len() as u32, purpose })?;
        for bytes in image.chunks(75) {
            self.ask(Request::Append { bytes })?;
        }
        self.ask(Request::Finish).map(drop)
    }

    pub fn deploy(&mut self, image: &[u8]) -> Result<(), Refusal> {
        self.transfer(image, Purpose::Deploy { cycle_us: None })
    }

    /// An integer or a BOOL of the current program.
    #[track_caller]
    pub fn get(&mut self, program: &Built, name: &str) -> u64 {
        let variable = program.symbols.resolve(name).unwrap();
        let spans = postcard::to_extend(&Span { start: variable.address, length: variable.size }, Vec::new()).unwrap();
        let identity = identity(program);
        let Reply::Bytes(bytes) = self.ask(Request::Read { identity, spans: List::new(&spans) }).unwrap() else {
            panic!("a read gives bytes");
        };
        bytes.iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte))
    }

    pub fn set(&mut self, program: &Built, name: &str, value: u64) -> Result<(), Refusal> {
        let variable = program.symbols.resolve(name).unwrap();
        let bytes = &value.to_le_bytes()[..variable.size as usize];
        self.write(program, &[Patch { address: variable.address, mask: 0xFF, bytes }])
    }

    pub fn write(&mut self, program: &Built, patches: &[Patch]) -> Result<(), Refusal> {
        let patches = patches.iter().try_fold(Vec::new(), |list, patch| postcard::to_extend(patch, list)).unwrap();
        self.ask(Request::Write { identity: identity(program), patches: List::new(&patches) }).map(drop)
    }
}

pub fn identity(program: &Built) -> u64 {
    takt_controller::open_image(&program.image).unwrap().identity()
}
