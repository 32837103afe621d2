//! What each request of the link does.

use takt_base::{Engine, FIRST_ADDRESS};
use takt_link::{Key, List, Nonce, Patch, Purpose, Refusal, Reply, Request, Resource, Service, Span, State};

use crate::{Board, Controller, Store, trial};

/// An image on its way in, and afterwards its trial. There is one at a time, and it belongs to one client.
#[derive(Clone, Copy)]
pub(crate) struct Transfer {
    client: u32,
    purpose: Purpose,
    remaining: u32,
    on_trial: bool,
}

impl<B: Board, S: Store> Service for Controller<B, S> {
    fn key(&self) -> Option<&Key> {
        self.board.key()
    }

    fn challenge(&mut self) -> Option<Nonce> {
        let mut challenge = Nonce::default();
        // Without a key nothing rests on the challenge, so it is not worth a write to storage.
        if self.board.key().is_some() {
            if self.boot_token.is_none() || self.challenges == u32::MAX {
                (self.boot_token, self.challenges) = (Some(self.store.boot_token().ok()?), 0);
            }
            self.challenges += 1;
            challenge[..12].copy_from_slice(&self.boot_token?);
            challenge[12..].copy_from_slice(&self.challenges.to_le_bytes());
        }
        Some(challenge)
    }

    fn execute<'r>(&mut self, client: u32, request: Request<'_>, payload: &'r mut [u8]) -> Reply<'r> {
        self.carry_out(client, request, payload).unwrap_or_else(Reply::Refused)
    }
}

impl<B: Board, S: Store> Controller<B, S> {
    fn carry_out<'r>(&mut self, client: u32, request: Request, payload: &'r mut [u8]) -> Result<Reply<'r>, Refusal> {
        match request {
            Request::Status => return Ok(Reply::Status(self.status())),
            Request::Start => self.start()?,
            Request::Stop => self.stop()?,
            Request::SetCalendar { calendar_us } => {
                self.calendar_offset_us = calendar_us.wrapping_sub(self.board.uptime_us());
            }
            Request::Read { identity, spans } => return gather(self.program(identity)?.memory(), spans, payload),
            Request::Write { .. } if matches!(self.state, State::Faulted(_)) => return Err(Refusal::Faulted),
            Request::Write { identity, patches } => patch(self.program(identity)?.memory_mut(), patches)?,
            Request::ReadImage { identity, span } => {
                self.expect_program(identity)?;
                return copy_span(self.store.image(), span, payload).map(|length| Reply::Bytes(&payload[..length]));
            }
            Request::Begin { length, purpose } => self.begin(client, length, purpose)?,
            Request::Append { bytes } => self.append(client, bytes)?,
            Request::Finish => self.finish(client)?,
            Request::TrialScan(scans) => {
                self.transfer_of(client, true)?;
                let program = self.store.trial().ok_or(Refusal::NoTransfer)?;
                return trial::scan(program, &mut self.board, scans, payload);
            }
            Request::TrialRead { spans } => return gather(self.trial(client)?.memory(), spans, payload),
            Request::TrialWrite { patches } => patch(self.trial(client)?.memory_mut(), patches)?,
            Request::End if self.transfer.is_some_and(|transfer| transfer.client == client) => self.end_transfer(),
            Request::End => {}
        }
        Ok(Reply::Done)
    }

    fn expect_program(&self, identity: u64) -> Result<(), Refusal> {
        let info = self.store.info().ok_or(Refusal::Empty)?;
        if info.identity == identity { Ok(()) } else { Err(Refusal::OtherProgram) }
    }

    fn program(&mut self, identity: u64) -> Result<S::Program<'_>, Refusal> {
        self.expect_program(identity)?;
        if self.store.program().is_none() {
            self.end_trial();
        }
        self.store.program().ok_or(Refusal::Empty)
    }

    fn trial(&mut self, client: u32) -> Result<S::Program<'_>, Refusal> {
        self.transfer_of(client, true)?;
        self.store.trial().ok_or(Refusal::NoTransfer)
    }

    fn transfer_of(&self, client: u32, on_trial: bool) -> Result<Transfer, Refusal> {
        self.transfer.filter(|open| open.client == client && open.on_trial == on_trial).ok_or(Refusal::NoTransfer)
    }

    fn begin(&mut self, client: u32, length: u32, purpose: Purpose) -> Result<(), Refusal> {
        match (purpose, self.state) {
            (Purpose::Trial, State::Running) => return Err(Refusal::Running),
            (Purpose::Trial, State::Faulted(_)) => return Err(Refusal::Faulted),
            (Purpose::Deploy { cycle_us: Some(0) }, _) => return Err(Refusal::Unsupported),
            _ => {}
        }
        let available = self.store.capacity().image;
        if length > available {
            return Err(Refusal::TooLarge { resource: Resource::Image, needed: length, available });
        }
        self.end_transfer();
        self.store.begin(length)?;
        self.transfer = Some(Transfer { client, purpose, remaining: length, on_trial: false });
        Ok(())
    }

    fn append(&mut self, client: u32, bytes: &[u8]) -> Result<(), Refusal> {
        let transfer = self.transfer_of(client, false)?;
        let remaining = transfer.remaining.checked_sub(bytes.len() as u32).ok_or(Refusal::OutOfRange)?;
        self.store.append(bytes).inspect_err(|_| self.end_transfer())?;
        self.transfer = Some(Transfer { remaining, ..transfer });
        Ok(())
    }

    fn finish(&mut self, client: u32) -> Result<(), Refusal> {
        let transfer = self.transfer_of(client, false)?;
        self.put_to_purpose(transfer).inspect_err(|_| self.end_transfer())
    }

    fn put_to_purpose(&mut self, transfer: Transfer) -> Result<(), Refusal> {
        if transfer.remaining != 0 {
            return Err(Refusal::Damaged);
        }
        self.save_retained()?;
        match transfer.purpose {
            Purpose::Deploy { cycle_us } => {
                self.store.deploy(cycle_us)?;
                self.end_transfer();
                self.run_afresh();
            }
            Purpose::Trial => {
                self.store.open_trial()?;
                self.transfer = Some(Transfer { on_trial: true, ..transfer });
            }
        }
        Ok(())
    }

    /// Ends a trial, or the transfer for one, so that the stored program can have the controller.
    pub(crate) fn end_trial(&mut self) {
        if self.transfer.is_some_and(|transfer| transfer.purpose == Purpose::Trial) {
            self.end_transfer();
        }
    }

    fn end_transfer(&mut self) {
        self.transfer = None;
        self.store.end();
    }
}

fn copy_span(source: &[u8], span: Span, out: &mut [u8]) -> Result<usize, Refusal> {
    let bytes = source.get(span.range()).ok_or(Refusal::OutOfRange)?;
    out.get_mut(..bytes.len()).ok_or(Refusal::OutOfRange)?.copy_from_slice(bytes);
    Ok(bytes.len())
}

fn gather<'r>(memory: &[u8], spans: List<Span>, payload: &'r mut [u8]) -> Result<Reply<'r>, Refusal> {
    let mut length = 0;
    for span in spans {
        length += copy_span(memory, span.or(Err(Refusal::Unsupported))?, &mut payload[length..])?;
    }
    Ok(Reply::Bytes(&payload[..length]))
}

/// Writes all of the patches, or none.
pub(crate) fn patch<'a>(memory: &mut [u8], patches: List<'a, Patch<'a>>) -> Result<(), Refusal> {
    for writing in [false, true] {
        for patch in patches {
            let Patch { address, mask, bytes } = patch.or(Err(Refusal::Unsupported))?;
            let place = memory.get_mut(Span { start: address, length: bytes.len() as u32 }.range());
            let place = place.filter(|_| address >= FIRST_ADDRESS).ok_or(Refusal::OutOfRange)?;
            if writing {
                place.iter_mut().zip(bytes).for_each(|(old, new)| *old = *old & !mask | new & mask);
            }
        }
    }
    Ok(())
}
