//! Builds the firmware and runs it in QEMU, installing what that needs. It serves the tests and `cargo xtask`, is not
//! published, and works on Linux. Of takt's crates it depends on the link alone.
#![cfg(unix)]

mod build;
mod emulator;
mod machine;
mod measure;
mod toolchain;
mod tripwires;

use std::path::{Path, PathBuf};
use std::process::Command;

use build::c_compiler;
pub use build::{Firmware, build_c_example, build_c_library};
pub use emulator::Emulator;
pub use machine::{Machine, Serial, prepare_storage};
pub use measure::*;
pub use toolchain::{install_packages, set_up};
pub use tripwires::Tripwires;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

fn root() -> &'static Path {
    let manifest = Path::new(env!("CARGO_MANIFEST_DIR"));
    manifest.ancestors().nth(2).unwrap_or(manifest)
}

/// Where all that is built for a microcontroller goes, so that `core` is compiled once for each processor.
fn workshop() -> Result<PathBuf> {
    let folder = root().join("target/firmware");
    std::fs::create_dir_all(&folder)?;
    Ok(folder)
}

/// Runs a tool and gives its standard output. If it fails, the error holds what it said.
pub fn output_of(command: &mut Command) -> Result<String> {
    let name = command.get_program().display().to_string();
    let output = command.output().map_err(|error| format!("cannot run {name}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
