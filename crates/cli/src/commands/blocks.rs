use takt_library::Library;

use crate::failure::{Failure, Outcome};
use crate::reference::{Entry, Page};
use crate::terminal;

/// List the library, or show one block's pins, defaults and behaviour
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  takt blocks\n  takt blocks TON\n  takt blocks Owen.PID_FUNCTION\n  takt blocks UL"
)]
pub struct Args {
    /// A block, such as TON or Mik.PID, or a library: Standard, Util, UL, Mik or Owen
    name: Option<String>,
    /// Write Markdown; for a library, its whole reference page
    #[arg(long)]
    markdown: bool,
}

pub fn run(args: Args) -> Outcome {
    let mut page = Page::new(args.markdown);
    match args.name.as_deref().map(|name| (name, Library::from_name(name))) {
        None => page.index(),
        Some((_, Some(library))) => page.library(library),
        Some((name, None)) => find(name)?.into_iter().for_each(|entry| page.sheet(entry)),
    }
    terminal::print(page.finish())
}

/// A name without its library finds the blocks of that name in all of them.
fn find(name: &str) -> Outcome<Vec<Entry>> {
    let all = || Library::ALL.into_iter().flat_map(Entry::all);
    let (library, bare) = name.split_once('.').map_or((None, name), |(library, bare)| (Some(library), bare));
    let is_within = |entry: &Entry| library.is_none_or(|library| Library::from_name(library) == Some(entry.library()));
    let found: Vec<_> = all().filter(|entry| entry.is_called(bare) && is_within(entry)).collect();
    if !found.is_empty() {
        return Ok(found);
    }
    let bare = bare.to_uppercase();
    let is_near =
        |known: String| known.contains(&bare) || strsim::osa_distance(&known, &bare) <= bare.len().div_ceil(4);
    let near: Vec<_> =
        all().filter(|entry| is_near(entry.name().to_uppercase())).map(Entry::full_name).take(8).collect();
    let hint = match near.is_empty() {
        true => "`takt blocks` lists them all".to_owned(),
        false => format!("did you mean {}?", near.join(", ")),
    };
    Err(Failure::call(format!("there is no block or library called `{name}`; {hint}")))
}
