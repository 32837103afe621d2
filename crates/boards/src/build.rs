//! Builds for Cortex-M.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::toolchain::{CORTEX_M0, CORTEX_M3, DEBIAN_GCC, cargo_for, is_on_path};
use crate::{Result, install_packages, output_of, root, workshop};

const GCC: &str = "arm-none-eabi-gcc";

/// The programs of `crates/firmware`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Firmware {
    Mps2,
    Microbit,
    Minimal,
}

impl Firmware {
    pub const ALL: [Self; 3] = [Self::Mps2, Self::Microbit, Self::Minimal];

    pub fn name(self) -> &'static str {
        match self {
            Self::Mps2 => "mps2",
            Self::Microbit => "microbit",
            Self::Minimal => "minimal",
        }
    }

    /// What tells cargo to build or check this program alone, with its own features.
    pub fn cargo_arguments(self) -> [&'static str; 6] {
        let features = if self == Self::Minimal { "" } else { self.name() };
        ["--manifest-path", "crates/firmware/Cargo.toml", "--bin", self.name(), "--features", features]
    }

    /// Gives the ELF file. Cargo's progress goes to standard error if `verbose`, since a first build takes a while.
    pub fn build(self, verbose: bool) -> Result<PathBuf> {
        let target = if self == Self::Microbit { CORTEX_M0 } else { CORTEX_M3 };
        let mut cargo = cargo_for(target, "build")?;
        cargo.args(self.cargo_arguments()).current_dir(root());
        if verbose {
            cargo.stderr(std::process::Stdio::inherit());
        }
        output_of(&mut cargo)?;
        Ok(workshop()?.join(target).join("firmware").join(self.name()))
    }
}

/// Builds the static library for C firmware on Cortex-M3, with every library.
pub fn build_c_library() -> Result<PathBuf> {
    let mut cargo = cargo_for(CORTEX_M3, "rustc")?;
    output_of(cargo.args(["--package", "takt-ffi", "--crate-type", "staticlib"]).current_dir(root()))?;
    Ok(workshop()?.join(CORTEX_M3).join("firmware/libtakt.a"))
}

/// Links the C example, with `image` built in, as `elf`.
pub fn build_c_example(image: &Path, elf: &Path) -> Result<()> {
    let library = build_c_library()?;
    let mut gcc = c_compiler()?;
    gcc.args(["-std=c11", "-Os", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-ffreestanding", "-nostdlib"]);
    gcc.args(["-Wl,--gc-sections,-z,noexecstack", "-I../include", "-Tmps2.ld", "main.c", "board.c", "image.S"]);
    gcc.arg(format!("-DIMAGE=\"{}\"", std::path::absolute(image)?.display()));
    gcc.arg(library).args(["-lgcc", "-o"]).arg(std::path::absolute(elf)?);
    output_of(gcc.current_dir(root().join("crates/ffi/example"))).map(drop)
}

/// The C compiler, set for Cortex-M3.
pub(crate) fn c_compiler() -> Result<Command> {
    if !is_on_path(GCC) {
        install_packages(&[DEBIAN_GCC])?;
    }
    let mut gcc = Command::new(GCC);
    gcc.args(["-mcpu=cortex-m3", "-mthumb"]);
    Ok(gcc)
}
