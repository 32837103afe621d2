//! Builds the C library and its example, and runs that in QEMU.

use anyhow::{Error, Result};
use takt_boards::{Emulator, Machine};

use crate::shell::{self, cargo};

pub fn run() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let (image, elf) = (scratch.path().join("pump.tkb"), scratch.path().join("example.elf"));
    shell::run(cargo("run --quiet -- build crates/ffi/example/pump.st --strip -o").arg(&image))?;
    let build_and_run = || -> takt_boards::Result<Vec<String>> {
        println!("the library is {}", takt_boards::build_c_library()?.display());
        takt_boards::build_c_example(&image, &elf)?;
        Emulator::printout(Machine::mps2(&elf, None)?)
    };
    build_and_run().map_err(Error::from_boxed)?.iter().for_each(|line| println!("{line}"));
    Ok(())
}
