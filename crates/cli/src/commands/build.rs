use std::path::PathBuf;

use takt_emit::LongestScan;
use takt_optimise::Goal;
use takt_project::{SOURCE_EXTENSIONS, has_extension};
use takt_vm::Image;

use crate::engine::build_image;
use crate::failure::{Failure, Outcome};
use crate::output::OutputFile;
use crate::project::ProjectArgs;
use crate::terminal;

/// Write a bytecode image for a controller, and print the flash and RAM that it needs
#[derive(clap::Args)]
pub struct Args {
    /// The image to write
    #[arg(short, long, value_name = "FILE.tkb")]
    output: PathBuf,
    /// Leave out the names and source lines, which `watch`, `set` and fault reports use
    #[arg(long)]
    strip: bool,
    #[command(flatten)]
    project: ProjectArgs,
}

pub fn run(args: Args) -> Outcome {
    let name = args.output.display();
    if SOURCE_EXTENSIONS.iter().any(|extension| has_extension(&args.output, extension)) {
        return Err(Failure::call(format!("{name} is the name of a source; an image's name ends in .tkb")));
    }
    let mut project = args.project.open()?;
    let program = project.compile(Goal::Compact)?;
    let built = build_image(&program, args.strip)?;
    let image =
        Image::open(&built.image).map_err(|refusal| Failure::call(format!("cannot build {name}: {refusal}")))?;

    let stripped = if args.strip { String::new() } else { format!(" ({} with --strip)", image.strip().len()) };
    let longest_scan = match built.longest_scan {
        LongestScan::Instructions(count) => format!("{count} instructions at most"),
        LongestScan::Unbounded(site) => {
            let place = program.symbols.sites.get(site.0 as usize).map(|site| project.reporter().place_of_site(site));
            format!("unbounded: only the watchdog limits the loop at {}", place.unwrap_or_default())
        }
    };
    OutputFile::create(&args.output, &project.files)?.finish(&built.image)?;
    let (flash, ram) = (built.image.len(), image.ram());
    terminal::print(format!(
        "{name}\n  flash: {flash} bytes{stripped}\n  RAM:   {ram} bytes\n  scan:  {longest_scan}\n"
    ))
}
