//! The names of a controller's program, and copies of its variables.

use std::path::PathBuf;

use takt_base::{Clock, FIRST_ADDRESS};
use takt_link::{ProgramInfo, Refusal, Span, Status};
use takt_remote::Error;
use takt_symbols::Variable;
use takt_vm::Image;

use super::{Controller, ControllerArgs, failure, transfer_bar};
use crate::engine::Names;
use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
pub struct LiveArgs {
    #[command(flatten)]
    pub controller: ControllerArgs,
    /// The program's image, for its names [default: read it back from the controller]
    #[arg(long, value_name = "FILE.tkb")]
    pub image: Option<PathBuf>,
}

impl LiveArgs {
    /// The controller's program, with its names.
    pub fn program(&self, controller: &mut Controller, status: &Status) -> Outcome<(ProgramInfo, Names)> {
        let address = &self.controller.to;
        let program = status.program.ok_or_else(|| failure(address, &Error::Refused(Refusal::Empty)))?;
        let (bytes, source) = match &self.image {
            Some(path) => (takt_project::read_bytes(path)?, path.display().to_string()),
            None => {
                let bar = transfer_bar("reading the names", program.image_size as usize);
                let bytes =
                    controller.ask(|client| client.read_image(&program, |done| bar.set_position(done as u64)))?;
                (bytes, format!("the image on {address}"))
            }
        };
        let unreadable = |refusal| Failure::call(format!("cannot read {source}: {refusal}"));
        let image = Image::open(&bytes).map_err(unreadable)?;
        if image.identity() != program.identity {
            let (given, held) = (image.identity(), program.identity);
            let identities = format!("its identity is {given:016x}, and the controller's {held:016x}");
            return Err(Failure::call(format!("{source} is not the program on {address}: {identities}")));
        }
        Ok((program, Names::of_image(&image).map_err(unreadable)?))
    }

    /// The failure for a name or a value that the program does not take.
    pub fn refusal(&self, names: &Names, cause: impl std::fmt::Display) -> Failure {
        let stripped = " (the image is stripped, so it has no names; give one built without --strip with --image)";
        Failure::call(format!("{cause}{}", if matches!(names, Names::Stripped(_)) { stripped } else { "" }))
    }
}

/// A copy of some variables of a program that is elsewhere, at their own addresses.
pub struct Mirror {
    spans: Vec<Span>,
    memory: Vec<u8>,
}

impl Mirror {
    /// Neighbours are joined up to this length, which fits in any controller's reply, so no value is torn.
    const LONGEST_JOINED: u32 = 64;

    pub fn of<'v>(variables: impl IntoIterator<Item = &'v Variable>) -> Self {
        Self::of_spans(variables.into_iter().map(span_of).collect())
    }

    /// Also mirrors the clock of the last scan, which a running `TIMER` is read against.
    pub fn with_clock<'v>(variables: impl IntoIterator<Item = &'v Variable>) -> Self {
        let clock = Span { start: 0, length: FIRST_ADDRESS };
        Self::of_spans(variables.into_iter().map(span_of).chain([clock]).collect())
    }

    fn of_spans(mut spans: Vec<Span>) -> Self {
        spans.sort_by_key(|span| span.start);
        spans.dedup_by(|next, last| {
            let joined = last.length.max(next.start - last.start + next.length);
            let joins = next.start <= last.start + last.length && joined <= Self::LONGEST_JOINED.max(last.length);
            if joins {
                last.length = joined;
            }
            joins
        });
        Self { memory: vec![0; spans.iter().map(|span| span.range().end).max().unwrap_or(0)], spans }
    }

    pub fn spans(&self) -> &[Span] {
        &self.spans
    }

    /// Takes the bytes of its spans, one after another.
    pub fn update(&mut self, mut bytes: &[u8]) -> &[u8] {
        for span in &self.spans {
            let (first, rest) = bytes.split_at(span.length as usize);
            self.memory[span.range()].copy_from_slice(first);
            bytes = rest;
        }
        &self.memory
    }

    pub fn refresh(&mut self, controller: &mut Controller, program: &ProgramInfo) -> Outcome {
        let bytes = controller.ask(|client| client.read(program.identity, &self.spans))?;
        self.update(&bytes);
        Ok(())
    }

    pub fn memory(&self) -> &[u8] {
        &self.memory
    }

    /// For a mirror that has the clock.
    pub fn uptime_us(&self) -> u64 {
        self.memory[Clock::UPTIME_ADDRESS as usize..].first_chunk().copied().map_or(0, u64::from_le_bytes)
    }
}

pub(super) fn span_of(variable: &Variable) -> Span {
    Span { start: variable.address, length: variable.size }
}
