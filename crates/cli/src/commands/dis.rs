use std::path::PathBuf;

use takt_bytecode::Image;

use crate::failure::{Failure, Outcome};
use crate::{listing, terminal};

/// List an image's bytecode beside its source lines
///
/// In the listing, .N is N bytes into the current instance and @N is N bytes into the static window. The names of
/// variables and the values of constants follow each instruction.
#[derive(clap::Args)]
pub struct Args {
    /// The image, from `takt build`
    #[arg(value_name = "FILE.tkb")]
    image: PathBuf,
}

pub fn run(args: Args) -> Outcome {
    let refused = |refusal| Failure::call(format!("cannot list {}: {refusal}", args.image.display()));
    let bytes = takt_project::read_bytes(&args.image)?;
    let image = Image::open(&bytes).map_err(refused)?;
    let debug = image.debug().map_err(refused)?.unwrap_or_default();
    terminal::print(listing::list(&image, &debug))
}
