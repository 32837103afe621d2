//! The language server: errors as you type, completion, hover, go to definition and an outline. It reads a project's
//! files, keeps the editor's unsaved text over them, and checks all of it afresh after each change. It depends on the
//! front end and `takt-project`, and on no engine.

mod completion;
mod context;
mod describe;
mod navigation;
mod outline;
mod server;
mod snapshot;
mod text;
mod view;
mod workspace;

pub use server::serve;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Namespaces that are open in every file.
    pub using: Vec<String>,
    pub extent: Extent,
}

/// Which files make one project with a file that is open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Extent {
    /// All in the editor's workspace folder, at any depth. A file outside every such folder stands alone.
    #[default]
    Workspace,
    /// All in the file's own folder, at any depth.
    Folder,
    File,
}
