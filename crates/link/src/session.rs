//! The controller's end of a line or a connection.

use crate::frame::{Deframer, Frame, Header, Kind, MAX_FRAME, MIN_FRAME, Rejection, VERSION, Welcome, payload_room};
use crate::key::{Key, Nonce, Signer};
use crate::{Refusal, Reply, Request};

/// Room for a welcome or a rejection.
const NOTICE_SIZE: usize = 64;

/// What a session needs of the controller behind it.
pub trait Service {
    /// With a key, only clients that hold the same one are served.
    fn key(&self) -> Option<&Key>;

    /// With a key, this must never repeat, even after a loss of power: that is what defeats a replay.
    fn challenge(&mut self) -> Option<Nonce>;

    /// Carries out one request of the session numbered `client`. The reply's bytes go in `payload`.
    fn execute<'r>(&mut self, client: u32, request: Request<'_>, payload: &'r mut [u8]) -> Reply<'r>;
}

/// Serves one client at a time, in frames of up to `SIZE` bytes, and carries out each request at most once.
pub struct Session<const SIZE: usize> {
    incoming: Deframer<SIZE>,
    dialogue: Dialogue<SIZE>,
}

struct Dialogue<const SIZE: usize> {
    client: Option<u32>,
    /// The client's, then the controller's.
    nonces: [Nonce; 2],
    /// The number of the last request that was carried out. Its reply is kept, in case that is asked for again.
    sequence: u32,
    reply: [u8; SIZE],
    reply_size: usize,
    notice: [u8; NOTICE_SIZE],
    sending_notice: bool,
    unsent: core::ops::Range<usize>,
}

impl<const SIZE: usize> Session<SIZE> {
    pub const fn new() -> Self {
        const { assert!(MIN_FRAME <= SIZE && SIZE <= MAX_FRAME) };
        let dialogue = Dialogue {
            client: None,
            nonces: [[0; 16]; 2],
            sequence: 0,
            reply: [0; SIZE],
            reply_size: 0,
            notice: [0; NOTICE_SIZE],
            sending_notice: false,
            unsent: 0..0,
        };
        Self { incoming: Deframer::new(), dialogue }
    }

    /// Takes one byte from the client. Send what is [`unsent`](Self::unsent) before giving it the next.
    pub fn receive(&mut self, byte: u8, service: &mut impl Service) {
        if let Some(frame) = self.incoming.push(byte)
            && let Err(rejection) = self.dialogue.answer(&frame, service)
        {
            self.dialogue.notify(Header { kind: Kind::Reject, ..frame.header }, &rejection, None);
        }
    }

    pub fn unsent(&self) -> &[u8] {
        let Dialogue { notice, reply, sending_notice, unsent, .. } = &self.dialogue;
        let frame: &[u8] = if *sending_notice { notice } else { reply };
        frame.get(unsent.clone()).unwrap_or_default()
    }

    pub fn mark_sent(&mut self, count: usize) {
        self.dialogue.unsent.start += count.min(self.dialogue.unsent.len());
    }
}

impl<const SIZE: usize> Default for Session<SIZE> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const SIZE: usize> Dialogue<SIZE> {
    fn answer(&mut self, frame: &Frame, service: &mut impl Service) -> Result<(), Rejection> {
        match frame.header.kind {
            // A line that echoes must not set a controller talking to itself.
            Kind::Welcome | Kind::Reply | Kind::Reject => Ok(()),
            _ if frame.version != VERSION => Err(Rejection::Version(VERSION)),
            Kind::Hello => self.welcome(frame, service),
            Kind::Request => self.serve(frame, service),
        }
    }

    fn welcome(&mut self, hello: &Frame, service: &mut impl Service) -> Result<(), Rejection> {
        let Some(&nonce) = hello.body.first_chunk() else { return Ok(()) };
        // A repeated hello resets nothing, or the requests that followed it could be repeated too.
        if self.client != Some(hello.header.session) || self.nonces[0] != nonce {
            self.nonces = [nonce, service.challenge().ok_or(Rejection::NoChallenge)?];
            (self.client, self.sequence, self.reply_size) = (Some(hello.header.session), 0, 0);
        }
        let nonces = self.nonces;
        let welcome = Welcome { challenge: nonces[1], frame_size: SIZE as u16 };
        self.notify(Header { kind: Kind::Welcome, ..hello.header }, &welcome, Signer::new(service.key(), &nonces));
        Ok(())
    }

    fn serve(&mut self, frame: &Frame, service: &mut impl Service) -> Result<(), Rejection> {
        let Header { session, sequence, .. } = frame.header;
        if self.client != Some(session) {
            return Err(Rejection::NoSession);
        }
        if !frame.is_from(Signer::new(service.key(), &self.nonces)) {
            return Err(Rejection::Key);
        }
        if sequence > self.sequence {
            let mut payload = [0; SIZE];
            let reply = match postcard::from_bytes(frame.body) {
                Ok(request) => service.execute(session, request, &mut payload[..payload_room(SIZE)]),
                Err(_) => Reply::Refused(Refusal::Unsupported),
            };
            let header = Header { kind: Kind::Reply, session, sequence };
            let signer = Signer::new(service.key(), &self.nonces);
            self.reply_size = header.encode(&reply, signer, &mut [0; SIZE], &mut self.reply).unwrap_or(0);
            self.sequence = sequence;
        }
        if sequence == self.sequence {
            (self.sending_notice, self.unsent) = (false, 0..self.reply_size);
        }
        Ok(())
    }

    fn notify(&mut self, header: Header, body: &impl serde::Serialize, signer: Option<Signer>) {
        let size = header.encode(body, signer, &mut [0; NOTICE_SIZE], &mut self.notice).unwrap_or(0);
        (self.sending_notice, self.unsent) = (true, 0..size);
    }
}
