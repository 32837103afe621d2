use std::fs;
use std::path::{Path, PathBuf};

use takt_plcopen::{Source, Text};
use takt_project::{Analysis, CheckOptions, Reporter, has_extension};
use takt_text::Encoding;

use crate::failure::{Failure, Outcome};
use crate::output::OutputFile;
use crate::terminal::{self, counted};

const EXAMPLES: &str = "\
Examples:
  takt import plc.xml              writes plc/, a file for each unit
  takt import plc.xml -o app.fbd   writes everything to one file";

/// Convert a PLCopen XML project to .st and .fbd text
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The PLCopen TC6 project
    #[arg(value_name = "FILE.xml")]
    file: PathBuf,
    /// A folder, one .st or .fbd file, or - for standard output [default: a folder here, named after the file]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Further sources that the project needs in order to compile
    #[arg(long, value_name = "PATH")]
    with: Vec<PathBuf>,
    /// Replace files that are already there
    #[arg(long)]
    force: bool,
    /// Write the text even if it does not compile, to be mended by hand
    #[arg(long)]
    keep_going: bool,
    /// The encoding of the files, such as utf-8, utf-16, 1251 or 1252 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

pub fn run(args: Args) -> Outcome {
    if args.file.is_dir() {
        return Err(Failure::call(format!("{} is a folder; name the XML file in it", args.file.display())));
    }
    let files = takt_project::find_sources(&[std::slice::from_ref(&args.file), &args.with].concat())?;
    let sources = takt_project::read_sources(&files, args.encoding)?;
    let (converted, losses) = takt_plcopen::convert(0, &sources[0].text);
    let reporter = Reporter::new(&sources, terminal::is_coloured());
    // Text that lacks a part of the project might compile and run, so it is never written.
    if !losses.is_empty() {
        terminal::report(&reporter.diagnostics(&losses));
        return Err(Failure::Program);
    }
    let analysis = Analysis::of(&sources, &CheckOptions::default());
    terminal::report(&reporter.diagnostics(&analysis.diagnostics));
    if analysis.has_errors() && !args.keep_going {
        terminal::report("nothing was written; --keep-going writes the text all the same, to be mended by hand\n");
        return Err(Failure::Program);
    }
    args.write(converted, &files)?;
    if analysis.has_errors() { Err(Failure::Program) } else { Ok(()) }
}

impl Args {
    fn write(&self, converted: Vec<Source>, inputs: &[PathBuf]) -> Outcome {
        let default = || self.file.file_stem().unwrap_or_default().into();
        let output = self.output.clone().unwrap_or_else(default);
        let joined = |converted: Vec<Source>| Text::joined(converted.into_iter().map(|source| source.text));
        if output == Path::new("-") {
            return terminal::print(joined(converted).as_str());
        }
        let texts: Vec<(PathBuf, Text)> = if has_extension(&output, "st") || has_extension(&output, "fbd") {
            vec![(output.clone(), joined(converted))]
        } else {
            fs::create_dir_all(&output).map_err(|error| Failure::writing(&output, &error))?;
            converted.into_iter().map(|source| (output.join(source.name), source.text)).collect()
        };
        let is_other =
            |(path, text): &&(PathBuf, Text)| fs::read(path).is_ok_and(|old| old != text.as_str().as_bytes());
        if let Some((path, _)) = texts.iter().find(is_other).filter(|_| !self.force) {
            return Err(Failure::call(format!(
                "{} is already there, with other text; --force replaces it",
                path.display()
            )));
        }
        for (path, text) in &texts {
            OutputFile::create(path, inputs)?.finish(text.as_str())?;
        }
        terminal::report(&format!("wrote {} to {}\n", counted(texts.len(), "file"), output.display()));
        Ok(())
    }
}
