//! The programs in `tests/bench`, and their twins.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::shell::repository;

pub struct Workload {
    pub name: String,
    pub source: PathBuf,
    /// The size of matiec's Cortex-M3 code, for the six workloads that have reference figures.
    pub matiec_bytes: Option<f64>,
}

const SIZE_HEADING: &str = "matiec Cortex-M3 code, bytes";

pub fn all() -> Result<Vec<Workload>> {
    let folder = repository("tests/bench");
    let page = fs::read_to_string(folder.join("README.md"))?;
    let table: Vec<Vec<&str>> = page.lines().map(|line| line.split('|').map(str::trim).collect()).collect();
    let column = table.iter().find_map(|row| row.iter().position(|cell| *cell == SIZE_HEADING));
    let column = column.context("tests/bench/README.md has no table of reference figures")?;

    let mut sources: Vec<PathBuf> = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    sources.retain(|path| path.extension().is_some_and(|extension| extension == "st" || extension == "fbd"));
    sources.sort();
    let workload = |source: PathBuf| {
        let name = source.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let mut rows = table.iter().filter(|row| row.get(1) == Some(&name.as_str()));
        Workload { matiec_bytes: rows.find_map(|row| row.get(column)?.parse().ok()), name, source }
    };
    Ok(sources.into_iter().map(workload).collect())
}

impl Workload {
    /// The command that builds the C twin.
    pub fn gcc(&self, executable: &Path) -> Command {
        let mut command = Command::new("gcc");
        command.args(["-O2", "-ffp-contract=off"]).arg(self.source.with_extension("c"));
        command.arg("-o").arg(executable).arg("-lm");
        command
    }

    /// The command that runs the Lua twin, if there is one.
    pub fn lua(&self, scans: u32) -> Option<Command> {
        let script = Some(self.source.with_extension("lua")).filter(|script| script.exists())?;
        let mut command = Command::new("lua5.4");
        command.arg(script).arg(scans.to_string());
        Some(command)
    }
}

#[cfg(test)]
mod tests {
    use super::super::measure::Cost;
    use super::*;

    #[test]
    fn each_c_twin_gives_the_checksum_that_its_workload_expects() {
        let (workloads, scratch) = (all().unwrap(), tempfile::tempdir().unwrap());
        assert_eq!(workloads.iter().filter(|workload| workload.matiec_bytes.is_some()).count(), 6);
        for workload in workloads {
            let (twin, source) = (scratch.path().join("twin"), fs::read_to_string(&workload.source).unwrap());
            Cost::of(workload.gcc(&twin).args(["-Wall", "-Werror"])).unwrap();
            let scans = source.split_once("scans=").unwrap().1.split_whitespace().next().unwrap();
            let printed = Cost::of(Command::new(twin).arg(scans)).unwrap().output;
            assert!(source.contains(&format!("expect {} *)", printed.trim())), "{}: {printed}", workload.name);
            if let Some(mut lua) = workload.lua(1) {
                assert!(Cost::of(&mut lua).unwrap().output.starts_with("checksum = "), "{}", workload.name);
            }
        }
    }
}
