//! Running other programs, and installing those that are missing.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};

/// A path from the top of the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap_or(Path::new(".")).join(path)
}

pub fn target_folder() -> PathBuf {
    env::var_os("CARGO_TARGET_DIR").map_or_else(|| repository("target"), PathBuf::from)
}

/// Cargo at the top of the repository, with arguments that spaces separate.
pub fn cargo(arguments: &str) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.args(arguments.split_whitespace()).current_dir(repository(""));
    // `cargo run` sets these for xtask. Build scripts watch some of them, and would run again with all that follows.
    for (name, _) in env::vars_os() {
        if name.to_str().is_some_and(|name| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_")) {
            command.env_remove(name);
        }
    }
    command
}

pub fn describe(command: &Command) -> String {
    let program = Path::new(command.get_program()).file_name().unwrap_or_default();
    let words: Vec<_> = [program].into_iter().chain(command.get_args()).map(|word| word.to_string_lossy()).collect();
    words.join(" ")
}

/// Shows a command and runs it.
pub fn run(command: &mut Command) -> Result<()> {
    eprintln!("$ {}", describe(command));
    let status = command.status().with_context(|| format!("cannot start `{}`", describe(command)))?;
    ensure!(status.success(), "`{}` failed", describe(command));
    Ok(())
}

/// Runs a command for its standard output.
pub fn read(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot start `{}`", describe(command)))?;
    ensure!(output.status.success(), "`{}` failed", describe(command));
    Ok(String::from_utf8(output.stdout)?)
}

/// The binary that was given, else the release build, which it brings up to date.
pub fn takt_binary(given: Option<PathBuf>) -> Result<PathBuf> {
    if let Some(given) = given {
        return std::path::absolute(given).context("cannot find the binary");
    }
    run(&mut cargo("build --release --locked --package takt-plc"))?;
    Ok(target_folder().join("release").join(format!("takt{}", env::consts::EXE_SUFFIX)))
}

fn is_installed(program: &str) -> bool {
    let file = format!("{program}{}", env::consts::EXE_SUFFIX);
    env::var_os("PATH").is_some_and(|path| env::split_paths(&path).any(|folder| folder.join(&file).is_file()))
}

/// Makes sure of these programs, each given with its Debian package. Elsewhere it can only say which are missing.
pub fn install(programs: &[(&str, &str)]) -> Result<()> {
    let (programs, packages): (Vec<&str>, Vec<&str>) =
        programs.iter().copied().filter(|(program, _)| !is_installed(program)).unzip();
    if programs.is_empty() {
        return Ok(());
    }
    #[cfg(unix)]
    if is_installed("apt-get") {
        return takt_boards::install_packages(&packages).map_err(anyhow::Error::from_boxed);
    }
    bail!("please install {} and put it on the PATH (on Debian: {})", programs.join(", "), packages.join(", "))
}
