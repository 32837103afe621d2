//! Output files, which appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use takt_project::has_extension;
use tempfile::TempPath;

use crate::failure::{Failure, Outcome};

/// A file being written beside its place. Dropping it leaves whatever was there before.
pub struct OutputFile {
    path: PathBuf,
    file: File,
    /// The scratch file and the one that it will replace. A device or a pipe is written directly.
    rename: Option<(TempPath, PathBuf)>,
}

impl OutputFile {
    /// Refuses a path that is one of `inputs`. Create it before any long work, so that a wrong path shows at once.
    pub fn create(path: &Path, inputs: &[PathBuf]) -> Outcome<Self> {
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == target)) {
            return Err(Failure::call(format!(
                "{} is an input of this command; write to another file",
                path.display()
            )));
        }
        let (file, rename) = open(target).map_err(|error| Failure::writing(path, &error))?;
        Ok(Self { path: path.to_owned(), file, rename })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// For writing in pieces, before [`commit`](Self::commit).
    pub fn file(&self) -> &File {
        &self.file
    }

    /// Writes the whole file and puts it in its place.
    pub fn finish(mut self, contents: impl AsRef<[u8]>) -> Outcome {
        self.file.write_all(contents.as_ref()).map_err(|error| Failure::writing(&self.path, &error))?;
        self.commit()
    }

    /// Puts what has been written in its place.
    pub fn commit(self) -> Outcome {
        drop(self.file);
        let Some((scratch, target)) = self.rename else { return Ok(()) };
        scratch.persist(target).map_err(|refusal| Failure::writing(&self.path, &refusal.error))
    }
}

fn open(target: PathBuf) -> io::Result<(File, Option<(TempPath, PathBuf)>)> {
    let existing = fs::metadata(&target).ok();
    match &existing {
        Some(existing) if !existing.is_file() => return Ok((File::create(target)?, None)),
        Some(existing) if existing.permissions().readonly() => return Err(io::ErrorKind::PermissionDenied.into()),
        _ => {}
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let scratch = tempfile::Builder::new().prefix(".takt-").make_in(folder, |path| File::create_new(path))?;
    let (file, scratch) = scratch.into_parts();
    if let Some(existing) = existing {
        // Not every file system has permissions, and the contents matter more.
        let _ = file.set_permissions(existing.permissions());
    }
    Ok((file, Some((scratch, target))))
}

/// An SVG or PNG file.
pub struct PictureFile(OutputFile);

impl PictureFile {
    pub fn create(path: &Path, inputs: &[PathBuf]) -> Outcome<Self> {
        if !has_extension(path, "svg") && !has_extension(path, "png") {
            return Err(Failure::call(format!("cannot draw {}: the name must end in .svg or .png", path.display())));
        }
        OutputFile::create(path, inputs).map(Self)
    }

    pub fn finish(self, svg: Result<String, String>) -> Outcome {
        let is_png = has_extension(self.0.path(), "png");
        let bytes = svg.and_then(|svg| if is_png { takt_picture::to_png(&svg) } else { Ok(svg.into_bytes()) });
        let bytes =
            bytes.map_err(|cause| Failure::call(format!("cannot draw {}: {cause}", self.0.path().display())))?;
        self.0.finish(bytes)
    }
}
