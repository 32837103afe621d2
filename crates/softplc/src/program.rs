//! A program on either engine, with what the other threads need to know of it.

use std::sync::Arc;

use takt_base::{Area, Clock, Engine, Fault, Width};
use takt_controller::{DEFAULT_CYCLE_US, Location, retain};
use takt_link::ProgramInfo;
use takt_symbols::{Migration, SiteId, Symbols};
use takt_vm::{Image, OwnedVm, Refusal};

/// A program that is ready to scan.
pub struct Program {
    pub(crate) build: Arc<Build>,
    pub(crate) engine: Box<dyn Engine + Send>,
}

/// The part of a program that never changes.
pub struct Build {
    /// Holds the verified image, and never scans.
    holder: OwnedVm,
    /// A stripped image has none.
    pub(crate) symbols: Option<Symbols>,
    pub(crate) locations: Vec<(Place, usize)>,
    initial: Vec<u8>,
    cycle_us: u64,
    /// For native code, which names a fault by its site: each offset in the image that can fault, with its site.
    sites: Option<Vec<(u32, SiteId)>>,
}

/// A location, such as `%QX1.2`, whether or not a program has it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub area: Area,
    pub width: Width,
    pub path: Vec<u32>,
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let path: Vec<String> = self.path.iter().map(u32::to_string).collect();
        write!(f, "%{}{}{}", self.area.letter(), self.width.letter(), path.join("."))
    }
}

impl Program {
    /// Native code that has not scanned yet. Clients take its names from `image`, a build of the same lowered program.
    pub fn native(
        engine: impl Engine + Send + 'static,
        image: Vec<u8>,
        cycle_us: Option<u64>,
    ) -> Result<Self, Refusal> {
        Self::new(Box::new(engine), image, cycle_us, true)
    }

    /// An image on the interpreter. Either kind of program has the cycle of its tasks unless it is given one.
    pub fn interpreted(image: Vec<u8>, cycle_us: Option<u64>) -> Result<Self, Refusal> {
        Self::new(Box::new(OwnedVm::new(image.clone())?), image, cycle_us, false)
    }

    fn new(
        engine: Box<dyn Engine + Send>,
        image: Vec<u8>,
        cycle_us: Option<u64>,
        is_native: bool,
    ) -> Result<Self, Refusal> {
        let holder = OwnedVm::new(image)?;
        let image = holder.image();
        let (symbols, sites) = image.debug()?.map(|debug| (debug.symbols, debug.map.faults)).unzip();
        let locations = image
            .locations()
            .map(|at| (Place { area: at.area, width: at.width, path: at.path().collect() }, at.address as usize));
        let build = Build {
            symbols,
            locations: locations.collect(),
            initial: engine.memory().to_vec(),
            cycle_us: cycle_us.or(image.cycle_us()).unwrap_or(DEFAULT_CYCLE_US),
            sites: is_native.then(|| sites.unwrap_or_default()),
            holder,
        };
        Ok(Self { build: Arc::new(build), engine })
    }

    pub fn build(&self) -> &Build {
        &self.build
    }

    /// Gives the variables their initial values.
    pub(crate) fn reset(&mut self) {
        self.engine.memory_mut().copy_from_slice(&self.build.initial);
    }

    /// Copies in the retained values of a record.
    pub(crate) fn restore(&mut self, record: &[u8]) {
        retain::restore(record, self.build.image(), self.engine.memory_mut());
    }
}

impl Build {
    pub fn image(&self) -> Image<'_> {
        self.holder.image()
    }

    pub fn cycle_us(&self) -> u64 {
        self.cycle_us
    }

    pub(crate) fn info(&self) -> ProgramInfo {
        let image = self.image();
        let image_size = image.bytes().len() as u32;
        ProgramInfo { identity: image.identity(), image_size, memory_size: image.ram(), cycle_us: self.cycle_us }
    }

    /// How to carry the values of a running build into this one, if both have their names.
    pub(crate) fn migration_from(&self, old: &Self) -> Option<Migration> {
        Some(Migration::plan(old.symbols.as_ref()?, &old.initial, self.symbols.as_ref()?, &self.initial))
    }

    /// The fault as the interpreter would report it, which is how clients look for its line.
    fn as_in_image(&self, fault: Fault) -> Fault {
        let Some(sites) = &self.sites else { return fault };
        let at = sites.iter().find(|(_, site)| site.0 == fault.at).map_or(u32::MAX, |&(offset, _)| offset);
        Fault { at, ..fault }
    }
}

impl Engine for &mut Program {
    fn memory(&self) -> &[u8] {
        self.engine.memory()
    }

    fn memory_mut(&mut self) -> &mut [u8] {
        self.engine.memory_mut()
    }

    fn scan(&mut self, clock: Clock) -> Result<(), Fault> {
        self.engine.scan(clock).map_err(|fault| self.build.as_in_image(fault))
    }
}

impl takt_controller::Program for &mut Program {
    fn visit_locations(&mut self, mut visit: impl FnMut(Location<'_>, &mut [u8])) {
        for (Place { area, width, path }, address) in &self.build.locations {
            let bytes = &mut self.engine.memory_mut()[*address..][..width.size() as usize];
            visit(Location { area: *area, width: *width, path }, bytes);
        }
    }
}
