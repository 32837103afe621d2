//! The open documents, and the projects that they belong to.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_types::{TextDocumentContentChangeEvent, Uri};
use takt_project::{CheckOptions, SourceFile};

use crate::snapshot::Snapshot;
use crate::{Extent, Options, text};

struct Document {
    uri: Uri,
    path: Option<PathBuf>,
    version: i32,
    text: String,
}

/// What makes files one project.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Root {
    Folder(PathBuf),
    /// The URI of a document that stands alone.
    Alone(String),
}

#[derive(Default)]
struct Project {
    /// Its files as they were last read, which an open document hides.
    saved: Option<Vec<(PathBuf, String)>>,
    snapshot: Option<Snapshot>,
    is_published: bool,
}

pub struct Workspace {
    options: Options,
    pub folders: Vec<PathBuf>,
    /// By URI.
    documents: BTreeMap<String, Document>,
    projects: BTreeMap<Root, Project>,
    /// Files that could not be read, to be told to the user.
    pub complaints: Vec<String>,
}

impl Workspace {
    pub fn new(options: Options, folders: Vec<PathBuf>) -> Self {
        Self { options, folders, documents: BTreeMap::new(), projects: BTreeMap::new(), complaints: Vec::new() }
    }

    fn root(&self, document: &Document) -> Root {
        let folder = document.path.as_deref().and_then(|path| match self.options.extent {
            Extent::Workspace => {
                let around = self.folders.iter().map(PathBuf::as_path).filter(|folder| path.starts_with(folder));
                around.max_by_key(|folder| folder.as_os_str().len())
            }
            Extent::Folder => path.parent(),
            Extent::File => None,
        });
        folder.map_or_else(|| Root::Alone(document.uri.as_str().into()), |folder| Root::Folder(folder.into()))
    }

    pub fn open(&mut self, uri: Uri, version: i32, text: String) {
        self.documents.insert(uri.as_str().into(), Document { path: text::path_of(&uri), uri, version, text });
        self.reread();
    }

    pub fn change(&mut self, uri: &Uri, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        let Some(document) = self.documents.get_mut(uri.as_str()) else { return };
        document.version = version;
        for change in changes {
            let ends = change.range.map(|range| [range.start, range.end].map(|end| text::offset(&document.text, end)));
            let [start, end] = ends.unwrap_or([0, document.text.len()]);
            document.text.replace_range(start..end.max(start), &change.text);
        }
        let root = self.root(&self.documents[uri.as_str()]);
        let project = self.projects.entry(root).or_default();
        (project.snapshot, project.is_published) = (None, false);
    }

    pub fn close(&mut self, uri: &Uri) {
        self.documents.remove(uri.as_str());
        self.reread();
    }

    /// Forgets what was read from the disk. A project lasts as long as one of its files is open.
    pub fn reread(&mut self) {
        self.projects = self.documents.values().map(|document| (self.root(document), Project::default())).collect();
    }

    /// The checked project that a document is in, and the document's number there.
    pub fn snapshot_of(&mut self, uri: &Uri) -> Option<(&Snapshot, u32)> {
        let root = self.root(self.documents.get(uri.as_str())?);
        let snapshot = self.snapshot(&root);
        Some((snapshot, snapshot.files.iter().position(|(known, _)| known == uri)? as u32))
    }

    /// Every project, checked, if any has changed since this last gave them.
    pub fn take_changes(&mut self) -> Option<Vec<&Snapshot>> {
        if self.projects.values().all(|project| project.is_published) && !self.projects.is_empty() {
            return None;
        }
        for root in self.projects.keys().cloned().collect::<Vec<_>>() {
            self.snapshot(&root);
        }
        self.projects.values_mut().for_each(|project| project.is_published = true);
        Some(self.projects.values().filter_map(|project| project.snapshot.as_ref()).collect())
    }

    fn snapshot(&mut self, root: &Root) -> &Snapshot {
        let mut project = self.projects.remove(root).unwrap_or_default();
        let saved = project.saved.get_or_insert_with(|| match root {
            Root::Folder(folder) => read_folder(folder, &mut self.complaints),
            Root::Alone(_) => Vec::new(),
        });
        let snapshot = project.snapshot.take().unwrap_or_else(|| self.check(root, saved));
        self.projects.entry(root.clone()).or_insert(project).snapshot.insert(snapshot)
    }

    fn check(&self, root: &Root, saved: &[(PathBuf, String)]) -> Snapshot {
        let open = |path: &Path| self.documents.values().find(|document| document.path.as_deref() == Some(path));
        let of_document = |document: &Document| (document.uri.clone(), Some(document.version), document.text.clone());
        let on_disk = saved.iter().filter_map(|(path, text)| match open(path) {
            Some(document) => Some(of_document(document)),
            None => Some((text::uri_of(path)?, None, text.clone())),
        });
        let is_new = |document: &&Document| {
            self.root(document) == *root && !saved.iter().any(|(path, _)| Some(path) == document.path.as_ref())
        };
        let all = on_disk.chain(self.documents.values().filter(is_new).map(of_document));
        let (files, sources) = all
            .map(|(uri, version, text)| ((uri.clone(), version), SourceFile { name: uri.as_str().into(), text }))
            .unzip();
        Snapshot::new(files, sources, &CheckOptions { using: self.options.using.clone(), charset: None, index: true })
    }
}

fn read_folder(folder: &Path, complaints: &mut Vec<String>) -> Vec<(PathBuf, String)> {
    // A folder may have no saved source yet.
    let paths = takt_project::find_sources(&[folder.into()]).unwrap_or_default();
    let read = |path: PathBuf| match takt_project::read_text(&path, None) {
        Ok(text) => Some((path, text)),
        Err(error) => {
            complaints.push(error.to_string());
            None
        }
    };
    paths.into_iter().filter_map(read).collect()
}
