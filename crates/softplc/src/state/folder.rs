use std::collections::HashSet;
use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use takt_controller::retain;

use super::{Saved, Unreadable};
use crate::event::Events;
use crate::{Build, Error};

const STATE_FILE: &str = "retain.bin";

/// A state folder that no other soft PLC is using.
pub(crate) struct Folder {
    path: PathBuf,
    /// The system lets go of it however the process ends.
    _lock: File,
}

impl Folder {
    pub fn open(path: &Path) -> Result<Self, Error> {
        let unusable = |cause| Error::cannot(format_args!("keep the state in {}", path.display()), &cause);
        let lock = fs::create_dir_all(path).and_then(|()| File::create(path.join("lock"))).map_err(unusable)?;
        match lock.try_lock() {
            Ok(()) => Ok(Self { path: path.into(), _lock: lock }),
            Err(TryLockError::WouldBlock) => Err(Error(format!("another soft PLC is using {}", path.display()))),
            Err(TryLockError::Error(cause)) => Err(unusable(cause)),
        }
    }

    /// What the last run saved. Whatever `build` cannot take over is kept in a file of its own, and reported.
    pub fn load(&self, build: &Build, events: &Events) -> Result<Option<Saved>, Error> {
        let file = self.path.join(STATE_FILE);
        let name = file.display();
        let bytes = match fs::read(&file) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(None),
            read => read.map_err(|cause| Error::cannot(format_args!("read {name}"), &cause))?,
        };
        match Saved::decode(&bytes) {
            Ok(saved) => {
                let wanted: HashSet<u64> = build.image().retained().map(|range| range.key).collect();
                if let unclaimed @ 1.. = retain::keys(&saved.record).filter(|key| !wanted.contains(key)).count() {
                    let copy = self.unused_name("earlier");
                    self.write(&copy, &bytes)?;
                    events.warn(format!(
                        "the program has no RETAIN variable of the same name and type for {unclaimed} of the values \
                         in {name}; a copy of the file is kept as {}",
                        copy.display()
                    ));
                }
                Ok(Some(saved))
            }
            Err(Unreadable::Damaged) => {
                let aside = self.unused_name("damaged");
                fs::rename(&file, &aside).map_err(|cause| Error::cannot(format_args!("set {name} aside"), &cause))?;
                events.warn(format!(
                    "{name} is damaged, and has been set aside as {}; RETAIN variables start from their initial values",
                    aside.display()
                ));
                Ok(None)
            }
            Err(Unreadable::LaterVersion(version)) => {
                Err(Error(format!("{name} is of version {version}, which needs a later takt")))
            }
        }
    }

    pub(super) fn save(&self, saved: &Saved) -> Result<(), Error> {
        self.write(&self.path.join(STATE_FILE), &saved.encode())
    }

    fn unused_name(&self, kind: &str) -> PathBuf {
        let mut names = (1..u32::MAX).map(|number| self.path.join(format!("retain.{kind}-{number}.bin")));
        names.find(|path| !path.exists()).unwrap_or_default()
    }

    /// Whenever the power fails, the file is the old one or the new one.
    fn write(&self, file: &Path, bytes: &[u8]) -> Result<(), Error> {
        let replace = || -> io::Result<()> {
            let draft = self.path.join("retain.new");
            File::create(&draft).and_then(|mut out| out.write_all(bytes).and_then(|()| out.sync_all()))?;
            fs::rename(&draft, file)?;
            #[cfg(unix)]
            File::open(&self.path)?.sync_all()?;
            Ok(())
        };
        replace().map_err(|cause| Error::cannot(format_args!("write {}", file.display()), &cause))
    }
}
