//! The release archive.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use flate2::{Compression, write::GzEncoder};

use crate::shell::{self, cargo, repository};

/// Build a release archive: the binary, completions, examples, the manual, the C header and the licences
#[derive(clap::Args)]
pub struct Args {
    /// Pack this binary instead of building one
    #[arg(long, value_name = "PATH")]
    takt: Option<PathBuf>,
}

/// Files and folders of the repository, and their names in the archive.
const CONTENTS: [(&str, &str); 7] = [
    ("README.md", "README.md"),
    ("LICENSE-APACHE", "LICENSE-APACHE"),
    ("LICENSE-MIT", "LICENSE-MIT"),
    ("docs", "docs"),
    ("programs", "programs"),
    // The page of error codes links to these examples.
    ("tests/errors", "tests/errors"),
    ("crates/ffi/include", "include"),
];

const COMPLETIONS: [(&str, &str); 4] =
    [("bash", "takt.bash"), ("zsh", "_takt"), ("fish", "takt.fish"), ("powershell", "takt.ps1")];

pub fn run(args: Args) -> Result<()> {
    let takt = shell::takt_binary(args.takt)?;
    let mut files = vec![(PathBuf::from(format!("takt{EXE_SUFFIX}")), fs::read(&takt)?)];
    for (shell, name) in COMPLETIONS {
        let script = shell::read(Command::new(&takt).args(["completions", shell]))?;
        files.push((Path::new("completions").join(name), script.into_bytes()));
    }
    for (source, name) in CONTENTS {
        let source = repository(source);
        for path in files_under(&source, usize::MAX)? {
            let name = Path::new(name).components().chain(path.strip_prefix(&source)?.components()).collect();
            files.push((name, fs::read(&path)?));
        }
    }
    files.push(("LICENSE-THIRD-PARTY".into(), third_party_licences()?.into_bytes()));

    let name = format!("takt-{}-{ARCH}-{OS}", env!("CARGO_PKG_VERSION"));
    let folder = shell::target_folder().join("dist");
    let archive = folder.join(format!("{name}.tar.gz"));
    fs::create_dir_all(folder)?;
    fs::write(&archive, pack(Path::new(&name), &files)?)?;
    println!("{}", archive.display());
    Ok(())
}

/// The first file is the executable. Owners and times are fixed, so that equal files give an equal archive.
fn pack(folder: &Path, files: &[(PathBuf, Vec<u8>)]) -> Result<Vec<u8>> {
    /// 2020-01-01. Some tools complain of a time of zero.
    const MODIFIED: u64 = 1_577_836_800;
    let mut archive = tar::Builder::new(GzEncoder::new(Vec::new(), Compression::default()));
    for (number, (name, contents)) in files.iter().enumerate() {
        let mut header = tar::Header::new_gnu();
        header.set_size(contents.len() as u64);
        header.set_mode(if number == 0 { 0o755 } else { 0o644 });
        header.set_mtime(MODIFIED);
        archive.append_data(&mut header, folder.join(name), contents.as_slice())?;
    }
    Ok(archive.into_inner()?.finish()?)
}

/// A file itself, or the files in a folder down to some depth, sorted.
fn files_under(path: &Path, depth: usize) -> Result<Vec<PathBuf>> {
    if path.is_file() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    if depth > 0 {
        for entry in fs::read_dir(path).with_context(|| format!("cannot read {}", path.display()))? {
            files.extend(files_under(&entry?.path(), depth - 1)?);
        }
    }
    files.sort();
    Ok(files)
}

/// The licence files of every crate in the binary. They include that of the embedded font.
fn third_party_licences() -> Result<String> {
    let linked = shell::read(&mut cargo("tree --locked --package takt-plc --edges normal --prefix none"))?;
    let metadata: serde_json::Value = shell::read(&mut cargo("metadata --locked --format-version 1"))?.parse()?;
    let mut notices = String::new();
    for package in metadata["packages"].as_array().context("cargo listed no packages")? {
        let field = |name: &str| package[name].as_str().unwrap_or_default();
        let title = format!("{} v{}", field("name"), field("version"));
        if package["source"].is_null() || !linked.lines().any(|line| line.starts_with(&title)) {
            continue;
        }
        notices += &format!("==== {title} ({}) ====\n\n", field("license"));
        let folder = Path::new(field("manifest_path")).parent().context("a manifest has no folder")?;
        for path in files_under(folder, 3)? {
            let name = path.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
            if ["LICENSE", "LICENCE", "COPYRIGHT", "COPYING", "NOTICE"].iter().any(|start| name.starts_with(start)) {
                notices += &format!("{}\n", String::from_utf8_lossy(&fs::read(path)?));
            }
        }
    }
    Ok(notices)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_archive_unpacks_into_one_folder_with_an_executable() {
        let files = [("takt".into(), b"binary".to_vec()), ("docs/a.md".into(), b"page".to_vec())];
        let packed = pack(Path::new("takt-1"), &files).unwrap();
        let mut archive = tar::Archive::new(flate2::read::GzDecoder::new(packed.as_slice()));
        let headers = archive.entries().unwrap().map(|entry| entry.unwrap().header().clone());
        let listed: Vec<_> =
            headers.map(|header| (header.path().unwrap().into_owned(), header.mode().unwrap())).collect();
        assert_eq!(listed, [("takt-1/takt".into(), 0o755), ("takt-1/docs/a.md".into(), 0o644)]);
    }
}
