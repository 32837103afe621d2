//! What a change must pass.

use std::process::Command;

use anyhow::Result;

use crate::shell::{self, cargo, repository};

/// The programs that the tests start, each with its Debian package.
const TEST_TOOLS: &[(&str, &str)] = &[("gcc", "gcc"), ("lua5.4", "lua5.4"), ("mbpoll", "mbpoll")];

pub fn test() -> Result<()> {
    shell::install(TEST_TOOLS)?;
    // The tests would do this themselves, but out of sight and while others wait.
    #[cfg(unix)]
    takt_boards::set_up().map_err(anyhow::Error::from_boxed)?;
    // One call for the whole workspace, so that each crate is built once, with one set of features.
    shell::run(&mut cargo("test --workspace --locked --no-fail-fast"))
}

pub fn lint() -> Result<()> {
    for (subcommand, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if !cargo(subcommand).arg("--version").output().is_ok_and(|output| output.status.success()) {
            shell::run(Command::new("rustup").args(["component", "add", component]))?;
        }
    }
    shell::install(&[("shellcheck", "shellcheck")])?;
    shell::run(Command::new("shellcheck").arg(repository(".ci/run")))?;
    shell::run(&mut cargo("fmt --all --check"))?;
    shell::run(&mut cargo("clippy --workspace --all-targets --locked -- --deny warnings"))?;
    shell::run(&mut cargo("fmt --manifest-path crates/firmware/Cargo.toml --check"))?;
    crate::fuzz::lint()?;
    // Checked for the host, which saves building `core` again; no code there is conditional on the target.
    #[cfg(unix)]
    for firmware in takt_boards::Firmware::ALL {
        let mut clippy = cargo("clippy --locked --profile firmware --target-dir target/firmware");
        shell::run(clippy.args(firmware.cargo_arguments()).args(["--", "--deny", "warnings"]))?;
    }
    Ok(())
}
