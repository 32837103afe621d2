//! Each target's first inputs, drawn from the tests.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::Result;
use takt_link::{List, Request};

use super::{MOST_BYTES, Target};
use crate::shell::{self, cargo, repository, target_folder};

pub fn write() -> Result<()> {
    // The tests make up their XML and their tables as they run.
    let scratch = tempfile::tempdir()?;
    let mut tests = cargo("test --quiet --locked --package takt-plc --test e2e -- plcopen:: inputs:: encodings::");
    shell::run(tests.env("TAKT_SEEDS", scratch.path()))?;
    let mut files = Vec::new();
    for folder in [repository("tests"), repository("programs"), scratch.path().into()] {
        find_files(&folder, &mut files)?;
    }

    let frames = fixture_frames()?;
    for file in files {
        match file.extension().and_then(|extension| extension.to_str()) {
            Some("xml" | "csv") => keep(Target::Input, &fs::read(&file)?)?,
            Some("st" | "fbd" | "exp") => {
                keep(Target::Source, &fs::read(&file)?)?;
                keep_images(&file, &scratch.path().join("seed.tkb"), &frames)?;
            }
            _ => {}
        }
    }
    let mut random = fastrand::Rng::with_seed(0);
    (0..16).try_for_each(|_| keep(Target::Engines, &[(); 2048].map(|()| random.u8(..))))
}

fn find_files(folder: &Path, files: &mut Vec<PathBuf>) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        match entry?.path() {
            path if path.is_dir() => find_files(&path, files)?,
            path => files.push(path),
        }
    }
    Ok(())
}

fn keep(target: Target, seed: &[u8]) -> Result<()> {
    let folder = repository("fuzz/corpus").join(target.name());
    fs::create_dir_all(&folder)?;
    if seed.len() <= MOST_BYTES {
        fs::write(folder.join(format!("seed-{:08x}", takt_link::CRC.checksum(seed))), seed)?;
    }
    Ok(())
}

fn keep_images(source: &Path, image: &Path, frames: &[Vec<u8>]) -> Result<()> {
    let build = |options: &[&str]| -> Result<_> {
        let mut takt = Command::new(target_folder().join("debug/takt"));
        takt.arg("build").arg(source).args(["--loop-budget", "100", "-o"]).arg(image).args(options);
        Ok(takt.stderr(Stdio::null()).output()?.status.success().then(|| fs::read(image)).transpose()?)
    };
    let (Some(stripped), Some(whole)) = (build(&["--strip"])?, build(&[])?) else { return Ok(()) };
    // The debug section comes last: its version, and then what is deflated.
    let (head, deflated) = whole.split_at(stripped.len() + 1);
    let mut inflated = head.to_vec();
    flate2::read::DeflateDecoder::new(deflated).read_to_end(&mut inflated)?;
    keep(Target::Image, &stripped)?;
    keep(Target::Image, &inflated)?;
    if stripped.len() <= SMALL_IMAGE { keep(Target::Link, &conversation(&stripped, frames)?) } else { Ok(()) }
}

/// The `link` target is about the controller, and larger programs would only slow it.
const SMALL_IMAGE: usize = 200;

/// The kinds of event that the `link` target reads.
enum Event {
    Frame = 1,
    Request = 2,
    Deploy = 3,
    Trial = 4,
    Wait = 5,
    PowerLoss = 6,
}

/// Deploys an image, talks to it, tries it, and replays the fixture's frames.
fn conversation(image: &[u8], frames: &[Vec<u8>]) -> Result<Vec<u8>> {
    let identity = u64::from_le_bytes(image[14..22].try_into()?);
    let (spans, patches) = (List::new(&[16, 4]), List::new(&[16, 0xFF, 1, 1]));
    let mut seed = vec![identity as u8 % 2];
    let mut add = |event: Event, bytes: &[u8]| {
        seed.extend([&[event as u8], &(bytes.len() as u16).to_le_bytes()[..], bytes].concat());
    };
    add(Event::Deploy, image);
    add(Event::Wait, &[0; 20]);
    for request in [Request::Read { identity, spans }, Request::Write { identity, patches }, Request::Stop] {
        add(Event::Request, &postcard::to_extend(&request, Vec::new())?);
    }
    add(Event::Trial, image);
    // Without their headers, so that they come from the client whose trial it is.
    frames.iter().rev().take(4).rev().for_each(|frame| add(Event::Request, &frame[10..]));
    add(Event::PowerLoss, &[]);
    frames.iter().for_each(|frame| add(Event::Frame, frame));
    Ok(seed)
}

/// A hello and then each request, with no stuffing and no checksum. The last four are those of a trial.
fn fixture_frames() -> Result<Vec<Vec<u8>>> {
    let fixture = fs::read_to_string(repository("tests/fixtures/link-v1.txt"))?;
    let unpack = |hex: &str| {
        let wire = (2..hex.len() - 2).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16));
        let mut frame = wire.collect::<Result<Vec<_>, _>>()?;
        let length = cobs::decode_in_place(&mut frame).map_err(|error| anyhow::anyhow!("{error:?}"))?;
        frame.truncate(length - 4);
        Ok(frame)
    };
    fixture.lines().filter_map(|line| line.strip_prefix("> ")).take(14).map(unpack).collect()
}
