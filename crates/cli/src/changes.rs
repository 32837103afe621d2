//! Notices saved, new and deleted sources by looking, which works on every file system and with every editor.

use std::path::PathBuf;
use std::time::SystemTime;

/// Each source with its length and the time of its last change; nothing if the sources cannot be listed.
type Stamps = Option<Vec<(PathBuf, u64, Option<SystemTime>)>>;

pub struct Sources<'a> {
    paths: &'a [PathBuf],
    loaded: Stamps,
    last_seen: Stamps,
}

impl<'a> Sources<'a> {
    pub fn of(paths: &'a [PathBuf]) -> Self {
        let stamps = Self::stamps(paths);
        Self { paths, loaded: stamps.clone(), last_seen: stamps }
    }

    fn stamps(paths: &[PathBuf]) -> Stamps {
        let stamp = |file: PathBuf| file.metadata().ok().map(|found| (file, found.len(), found.modified().ok()));
        takt_project::find_sources(paths).ok()?.into_iter().map(stamp).collect()
    }

    /// Says so once for each change, when it has settled.
    pub fn have_changed(&mut self) -> bool {
        let seen_before = std::mem::replace(&mut self.last_seen, Self::stamps(self.paths));
        let have_changed = seen_before == self.last_seen && seen_before != self.loaded;
        if have_changed {
            self.loaded = seen_before;
        }
        have_changed
    }
}
