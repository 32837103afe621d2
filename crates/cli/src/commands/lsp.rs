use takt_lsp::{Extent, Options};

use crate::failure::{Failure, Outcome};
use crate::terminal;

/// Serve an editor over the Language Server Protocol, on standard input and output
#[derive(clap::Args)]
pub struct Args {
    /// Which files make one project with a file that is open
    #[arg(long, value_enum, default_value_t = Project::Workspace)]
    project: Project,
    /// Open a namespace, such as UL, Mik or Owen, in every file
    #[arg(long, value_name = "NAMESPACE", value_delimiter = ',')]
    using: Vec<String>,
    /// Some editors always pass this
    #[arg(long, hide = true)]
    stdio: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Project {
    /// All in the editor's workspace folder
    Workspace,
    /// All in the file's own folder
    Folder,
    /// The file alone
    File,
}

pub fn run(args: Args) -> Outcome {
    let extent = match args.project {
        Project::Workspace => Extent::Workspace,
        Project::Folder => Extent::Folder,
        Project::File => Extent::File,
    };
    takt_lsp::serve(Options { using: args.using, extent }).map_err(|error| {
        terminal::error(error.to_string());
        // The protocol asks for exit status 1.
        Failure::Program
    })
}
