//! A program made ready to scan, on either engine.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use takt_base::{Clock, Elementary, Engine, Fault};
use takt_ir::Program;
use takt_jit::Jit;
use takt_optimise::Goal;
use takt_project::Reporter;
use takt_symbols::{Kind, Location, Site, Symbols, Type, TypeId};
use takt_vm::{Image, OwnedVm, Refusal};

use crate::failure::{Failure, Outcome};
use crate::terminal;

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum EngineKind {
    /// Native code
    #[default]
    Jit,
    /// The interpreter that controllers run
    Vm,
}

impl EngineKind {
    pub fn goal(self) -> Goal {
        match self {
            Self::Jit => Goal::Native,
            Self::Vm => Goal::Compact,
        }
    }

    pub fn load(self, program: Program) -> Outcome<(AnyEngine, Names)> {
        match self {
            Self::Jit => {
                let jit = Jit::compile(&program).map_err(unbuildable)?;
                Ok((AnyEngine::Jit(Box::new(jit)), Names::Native(program.symbols)))
            }
            Self::Vm => {
                let image = build_image(&program, false)?.image;
                load_image(image).map_err(|refusal| unbuildable(format!("the image was refused: {refusal}")))
            }
        }
    }
}

fn unbuildable(cause: impl std::fmt::Display) -> Failure {
    terminal::error(cause);
    Failure::Program
}

pub fn build_image(program: &Program, strip: bool) -> Outcome<takt_emit::Built> {
    takt_emit::build(program, strip).map_err(|error| {
        let reporter = Reporter::new(&program.symbols.files, false);
        let place = program.symbols.sites.get(error.site().0 as usize).map(|site| reporter.place_of_site(site));
        unbuildable(format!("{}: {error}", place.unwrap_or_default()))
    })
}

fn load_image(image: Vec<u8>) -> Result<(AnyEngine, Names), Refusal> {
    let vm = OwnedVm::new(image)?;
    let names = Names::of_image(&vm.image())?;
    Ok((AnyEngine::Vm(Box::new(vm)), names))
}

/// Whether a file is an image, by its name or else by its first bytes.
pub fn is_image(path: &Path) -> bool {
    let begins_like_one = || {
        let mut prefix = [0; Image::PREFIX];
        File::open(path).and_then(|mut file| file.read_exact(&mut prefix)).is_ok()
            && Image::stated_length(&prefix).is_ok()
    };
    // What is read from a pipe is gone.
    takt_project::has_extension(path, "tkb") || path.is_file() && begins_like_one()
}

/// Loads an image file on the interpreter.
pub fn open_image(path: &Path) -> Outcome<(AnyEngine, Names)> {
    let refused = |refusal| Failure::call(format!("cannot run {}: {refusal}", path.display()));
    load_image(takt_project::read_bytes(path)?).map_err(refused)
}

pub enum AnyEngine {
    Jit(Box<Jit>),
    Vm(Box<OwnedVm>),
}

impl Engine for AnyEngine {
    fn memory(&self) -> &[u8] {
        match self {
            Self::Jit(jit) => jit.memory(),
            Self::Vm(vm) => vm.memory(),
        }
    }

    fn memory_mut(&mut self) -> &mut [u8] {
        match self {
            Self::Jit(jit) => jit.memory_mut(),
            Self::Vm(vm) => vm.memory_mut(),
        }
    }

    #[inline]
    fn scan(&mut self, clock: Clock) -> Result<(), Fault> {
        match self {
            Self::Jit(jit) => jit.scan(clock),
            Self::Vm(vm) => vm.scan(clock),
        }
    }
}

/// What is known of a running program's variables and source lines.
pub enum Names {
    Native(Symbols),
    Image(takt_bytecode::Debug),
    /// A stripped image has only its locations, as bit strings.
    Stripped(Symbols),
}

impl Names {
    pub fn of_image(image: &Image) -> Result<Self, Refusal> {
        use Elementary::{Bool, Byte, Dword, Lword, Word};
        if let Some(debug) = image.debug()? {
            return Ok(Self::Image(debug));
        }
        let bit_string = |ty: Elementary| Type { name: ty.name().into(), size: ty.size(), kind: Kind::Elementary(ty) };
        let locations = image.locations().map(|at| {
            let ty = TypeId(at.width as u32);
            Location { area: at.area, width: at.width, path: at.path().collect(), address: at.address, ty }
        });
        let (types, locations) = ([Bool, Byte, Word, Dword, Lword].map(bit_string).into(), locations.collect());
        Ok(Self::Stripped(Symbols { types, locations, cycle_us: image.cycle_us(), ..Symbols::default() }))
    }

    pub fn symbols(&self) -> &Symbols {
        match self {
            Self::Native(symbols) | Self::Stripped(symbols) => symbols,
            Self::Image(debug) => &debug.symbols,
        }
    }

    /// The failure for a name or a value that `option` gave.
    pub fn refusal(&self, option: &str, cause: impl std::fmt::Display) -> Failure {
        let stripped =
            matches!(self, Self::Stripped(_)).then_some(" (the image was built with --strip, so it has no names)");
        Failure::call(format!("{option}: {cause}{}", stripped.unwrap_or_default()))
    }

    pub fn site(&self, fault: &Fault) -> Option<&Site> {
        let site = if let Self::Image(debug) = self { debug.site(fault)?.0 } else { fault.at };
        self.symbols().sites.get(site as usize)
    }

    /// Shows a fault. `when` ends its title, as in `in scan 7`.
    pub fn report_fault(&self, fault: &Fault, when: &str) -> Failure {
        let reporter = Reporter::new(&self.symbols().files, terminal::is_coloured());
        terminal::report(&reporter.fault(fault, self.site(fault), when));
        Failure::Fault
    }
}
