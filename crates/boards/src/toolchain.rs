//! Finds a Rust compiler for Cortex-M and QEMU, and fetches Debian's where there are none.

use std::fs::{self, File};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Result, output_of, workshop};

pub(crate) const CORTEX_M0: &str = "thumbv6m-none-eabi";
pub(crate) const CORTEX_M3: &str = "thumbv7m-none-eabi";

/// A compiler that is recent enough, with the source of the same version of `core`.
const DEBIAN_RUST: [&str; 3] = ["rustc-web", "cargo-web", "rust-web-src"];
pub(crate) const DEBIAN_GCC: &str = "gcc-arm-none-eabi";
const QEMU: &str = "qemu-system-arm";

/// Fetches all that the firmware's builds and tests need. Each of them also does its own part of this.
pub fn set_up() -> Result<()> {
    for target in [CORTEX_M0, CORTEX_M3] {
        cargo_for(target, "build")?;
    }
    crate::c_compiler()?;
    qemu().map(drop)
}

/// A cargo command that builds for `target`: with rustup's own copy of it if that is installed, and otherwise with
/// Debian's compiler, which builds `core` from source.
pub(crate) fn cargo_for(target: &str, subcommand: &str) -> Result<Command> {
    let libraries = output_of(Command::new("rustc").args(["--print", "target-libdir", "--target", target]));
    let mut cargo;
    if libraries.is_ok_and(|folder| Path::new(folder.trim()).is_dir()) {
        cargo = Command::new("cargo");
        cargo.arg(subcommand);
    } else {
        install_packages(&[&DEBIAN_RUST[..], &[DEBIAN_GCC]].concat())
            .map_err(|error| format!("{error}\nwith rustup, `rustup target add {target}` does instead"))?;
        cargo = Command::new("/usr/bin/cargo");
        cargo.args([subcommand, "-Zbuild-std=core", "--config", &format!("target.{target}.linker='arm-none-eabi-ld'")]);
        cargo.env("RUSTC", "/usr/bin/rustc").env("RUSTC_BOOTSTRAP", "1");
    }
    // Flags and libraries that are meant for the host must not reach this build.
    for name in ["RUSTFLAGS", "CARGO_ENCODED_RUSTFLAGS", "RUSTC_WORKSPACE_WRAPPER", "LD_LIBRARY_PATH"] {
        cargo.env_remove(name);
    }
    cargo.args(["--profile", "firmware", "--target", target, "--target-dir"]).arg(workshop()?);
    Ok(cargo)
}

/// Installs those of Debian's packages that are missing, through sudo unless this is root.
pub fn install_packages(packages: &[&str]) -> Result<()> {
    let _only_one = lock()?;
    let is_installed = |package| {
        let status =
            output_of(Command::new("dpkg-query").args(["--show", "--showformat=${db:Status-Status}", package]));
        status.is_ok_and(|status| status == "installed")
    };
    let missing: Vec<&str> = packages.iter().copied().filter(|package| !is_installed(package)).collect();
    if !missing.is_empty() {
        eprintln!("installing {} with apt-get", missing.join(", "));
        let install = ["install", "--yes", "--no-remove", "--no-install-recommends"];
        apt_as_root(&["update"])
            .and_then(|()| apt_as_root(&[&install[..], &missing].concat()))
            .map_err(|error| format!("cannot install {}: {error}", missing.join(", ")))?;
    }
    Ok(())
}

fn apt_as_root(arguments: &[&str]) -> Result<()> {
    let is_root = fs::metadata("/proc/self").is_ok_and(|process| process.uid() == 0);
    let mut apt = Command::new(if is_root { "env" } else { "sudo" });
    apt.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-o", "DPkg::Lock::Timeout=300"]).args(arguments);
    output_of(&mut apt).map(drop)
}

/// Tests set up side by side, so each step waits for the others.
fn lock() -> Result<File> {
    let file = File::create(workshop()?.join("set-up.lock"))?;
    file.lock()?;
    Ok(file)
}

pub(crate) fn is_on_path(tool: &str) -> bool {
    Command::new(tool).arg("--version").output().is_ok_and(|output| output.status.success())
}

/// The system's QEMU, or else a private copy, with the folders of its libraries.
pub(crate) fn qemu() -> Result<(PathBuf, Vec<PathBuf>)> {
    if is_on_path(QEMU) {
        return Ok((QEMU.into(), Vec::new()));
    }
    let folder = workshop()?.join("qemu");
    let _only_one = lock()?;
    if !folder.exists() {
        unpack_qemu(&folder).map_err(|error| format!("cannot fetch {QEMU}; please install it: {error}"))?;
    }
    let triple = format!("{}-linux-gnu", std::env::consts::ARCH);
    Ok((folder.join("usr/bin").join(QEMU), ["usr/lib", "lib"].map(|lib| folder.join(lib).join(&triple)).into()))
}

/// Installing QEMU can force the removal of a newer qemu-utils, so its packages are only unpacked.
fn unpack_qemu(folder: &Path) -> Result<()> {
    eprintln!("unpacking Debian's {QEMU} into {}", folder.display());
    apt_as_root(&["update"])?;
    let plan = output_of(Command::new("apt-get").args(["--simulate", "install", "--no-install-recommends", QEMU]))?;
    let packages = plan.lines().filter_map(|line| line.strip_prefix("Inst ")?.split(' ').next());
    let scratch = tempfile::tempdir_in(workshop()?)?;
    output_of(Command::new("apt-get").arg("download").args(packages).current_dir(&scratch))?;
    let unpacked = scratch.path().join("unpacked");
    for archive in fs::read_dir(&scratch)?.collect::<std::io::Result<Vec<_>>>()? {
        output_of(Command::new("dpkg").arg("--extract").arg(archive.path()).arg(&unpacked))?;
    }
    Ok(fs::rename(unpacked, folder)?)
}
