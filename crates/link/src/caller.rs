//! The client's end of a session.

use crate::frame::{Deframer, Header, Kind, MAX_FRAME, MIN_FRAME, Rejection, VERSION, Welcome};
use crate::key::{Key, Nonce, Signer};
use crate::{Reply, Request};

/// Makes a client's frames and recognises the answers. To retry, send the same frame again.
pub struct Caller {
    key: Option<Key>,
    /// The client's, then the controller's.
    nonces: [Nonce; 2],
    sequence: u32,
    frame_size: usize,
}

/// The controller's answer to the latest frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer<'a> {
    Welcome,
    Reply(Reply<'a>),
    Rejected(Rejection),
    /// The controller holds a key and the client has none.
    KeyNeeded,
    /// The client has a key and the controller none, so it cannot prove which controller it is.
    KeyUnused,
    /// A whole frame that this version cannot read.
    Unreadable,
}

impl Caller {
    /// `nonce` must be random, and new for each session.
    pub fn new(key: Option<Key>, nonce: Nonce) -> Self {
        Self { key, nonces: [nonce, [0; 16]], sequence: 0, frame_size: MIN_FRAME }
    }

    /// The longest frame that the controller takes.
    pub fn frame_size(&self) -> usize {
        self.frame_size
    }

    /// The frame that opens the session.
    pub fn hello<'w>(&self, wire: &'w mut [u8; MAX_FRAME]) -> &'w [u8] {
        let size = self.header(Kind::Hello).encode(&self.nonces[0], None, &mut [0; MIN_FRAME], wire);
        &wire[..size.unwrap_or(0)]
    }

    /// The frame for the next request, or nothing if it is too long or the session has used up its numbers.
    pub fn request<'w>(&mut self, request: &Request, wire: &'w mut [u8; MAX_FRAME]) -> Option<&'w [u8]> {
        self.sequence = self.sequence.checked_add(1)?;
        let signer = Signer::new(self.key.as_ref(), &self.nonces);
        let wire = &mut wire[..self.frame_size];
        let size = self.header(Kind::Request).encode(request, signer, &mut [0; MAX_FRAME], wire)?;
        Some(&wire[..size])
    }

    /// Takes one byte from the controller. Noise, and answers to earlier frames, give nothing.
    pub fn receive<'a>(&mut self, byte: u8, incoming: &'a mut Deframer<MAX_FRAME>) -> Option<Answer<'a>> {
        let frame = incoming.push(byte)?;
        if (frame.header.session, frame.header.sequence) != (self.session(), self.sequence) {
            return None;
        }
        Some(match frame.header.kind {
            Kind::Hello | Kind::Request => return None,
            Kind::Reject => postcard::from_bytes(frame.body).map_or(Answer::Unreadable, Answer::Rejected),
            _ if frame.version != VERSION => Answer::Unreadable,
            _ if frame.is_signed() && self.key.is_none() => Answer::KeyNeeded,
            _ if !frame.is_signed() && self.key.is_some() => Answer::KeyUnused,
            Kind::Welcome if self.sequence == 0 => {
                let Ok(Welcome { challenge, frame_size }) = postcard::from_bytes(frame.body) else {
                    return Some(Answer::Unreadable);
                };
                self.nonces[1] = challenge;
                self.frame_size = usize::from(frame_size).clamp(MIN_FRAME, MAX_FRAME);
                if frame.is_from(self.signer()) { Answer::Welcome } else { Answer::Rejected(Rejection::Key) }
            }
            Kind::Welcome => return None,
            Kind::Reply if !frame.is_from(self.signer()) => Answer::Rejected(Rejection::Key),
            Kind::Reply => postcard::from_bytes(frame.body).map_or(Answer::Unreadable, Answer::Reply),
        })
    }

    fn signer(&self) -> Option<Signer<'_>> {
        Signer::new(self.key.as_ref(), &self.nonces)
    }

    fn session(&self) -> u32 {
        let [a, b, c, d, ..] = self.nonces[0];
        u32::from_le_bytes([a, b, c, d])
    }

    fn header(&self, kind: Kind) -> Header {
        Header { kind, session: self.session(), sequence: self.sequence }
    }
}
