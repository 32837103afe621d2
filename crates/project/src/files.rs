//! Finding and reading a project's sources.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use takt_symbols::SourceFile;
use takt_text::Encoding;

/// What the sources in a folder end in, in any letter case.
pub const SOURCE_EXTENSIONS: [&str; 4] = ["st", "fbd", "exp", "xml"];

/// No source, table or image is read beyond this, so that a wrong path cannot fill the memory.
const MAX_FILE_BYTES: u64 = 256 << 20;

/// A path that gave no text, and why.
#[derive(Debug)]
pub struct ReadError {
    path: PathBuf,
    cause: String,
}

impl ReadError {
    fn new(path: &Path, cause: impl ToString) -> Self {
        Self { path: path.to_owned(), cause: cause.to_string() }
    }

    fn io(path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| Self::new(path, plain_cause(&error))
    }
}

impl std::fmt::Display for ReadError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "cannot read {}: {}", self.path.display(), self.cause)
    }
}

impl std::error::Error for ReadError {}

/// The system's words for an error, without its number.
pub fn plain_cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}

/// Whether a path ends in this extension, in any letter case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// The files that these paths stand for, each once: a file itself, and the sources in a folder and the folders within
/// it, in order of name. Hidden entries are passed over, and so is XML that is not PLCopen's.
pub fn find_sources(paths: &[PathBuf]) -> Result<Vec<PathBuf>, ReadError> {
    let mut search = Search::default();
    for path in paths {
        if !fs::metadata(path).map_err(ReadError::io(path))?.is_dir() {
            search.file(path.clone());
        } else if !search.folder(path)? {
            return Err(ReadError::new(path, "there is no .st, .fbd, .exp or PLCopen .xml file in this folder"));
        }
    }
    Ok(search.found)
}

#[derive(Default)]
struct Search {
    found: Vec<PathBuf>,
    /// Files and folders by their real paths, since links can lead to one twice, or round in a circle.
    seen: HashSet<PathBuf>,
}

impl Search {
    fn is_new(&mut self, path: &Path) -> bool {
        self.seen.insert(fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()))
    }

    fn file(&mut self, path: PathBuf) {
        if self.is_new(&path) {
            self.found.push(path);
        }
    }

    /// Whether there is a source in it, or it has been searched before.
    fn folder(&mut self, folder: &Path) -> Result<bool, ReadError> {
        if !self.is_new(folder) {
            return Ok(true);
        }
        let names = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
        let mut names: Vec<_> = names.map_err(ReadError::io(folder))?;
        names.retain(|name| !name.as_encoded_bytes().starts_with(b"."));
        names.sort();
        let mut any = false;
        for name in names {
            let path = if folder == Path::new(".") { name.into() } else { folder.join(name) };
            if path.is_dir() {
                any |= self.folder(&path)?;
            } else if is_source(&path)? {
                self.file(path);
                any = true;
            }
        }
        Ok(any)
    }
}

fn is_source(path: &Path) -> Result<bool, ReadError> {
    if has_extension(path, "xml") {
        // What cannot be decoded is kept, so that reading it says why.
        let text = takt_text::decode(&read_bytes(path)?, None);
        return Ok(text.map_or(true, |text| takt_plcopen::is_plcopen(&text)));
    }
    Ok(SOURCE_EXTENSIONS.iter().any(|extension| has_extension(path, extension)))
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, ReadError> {
    let too_large = || ReadError::new(path, format!("it is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20));
    let file = File::open(path).map_err(ReadError::io(path))?;
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    if length > MAX_FILE_BYTES {
        return Err(too_large());
    }
    // A pipe or a device states no length.
    let mut bytes = Vec::with_capacity(length as usize);
    file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map_err(ReadError::io(path))?;
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// A file's text, in the given encoding or else the one that it seems to have.
pub fn read_text(path: &Path, encoding: Option<Encoding>) -> Result<String, ReadError> {
    takt_text::decode(&read_bytes(path)?, encoding).map_err(|error| ReadError::new(path, error))
}

pub fn read_sources(files: &[PathBuf], encoding: Option<Encoding>) -> Result<Vec<SourceFile>, ReadError> {
    let read = |path: &PathBuf| Ok(SourceFile { name: path.display().to_string(), text: read_text(path, encoding)? });
    files.iter().map(read).collect()
}
