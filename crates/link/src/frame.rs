//! Frames: a header, a body, an optional tag and a checksum, stuffed with COBS between two zeros.

use serde::{Deserialize, Serialize};

use crate::key::{Nonce, Signer, TAG_SIZE};

/// The first byte of every frame.
pub const VERSION: u8 = 1;
/// Every controller takes frames of this many bytes on the wire.
pub const MIN_FRAME: usize = 256;
/// No frame is longer than this on the wire.
pub const MAX_FRAME: usize = 4096;

/// The checksum of frames, and of the records that a controller stores.
pub static CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);

const HEADER_SIZE: usize = 10;
const CRC_SIZE: usize = 4;
const SIGNED: u8 = 0x80;
/// The most that the numbers and lengths of any message take beside its variable part.
const FIELDS_SIZE: usize = 56;

/// How many bytes of image, values or lists fit in one message, whatever its other fields hold.
pub const fn payload_room(frame_size: usize) -> usize {
    frame_size
        .saturating_sub(2 + cobs::max_encoding_overhead(frame_size) + HEADER_SIZE + FIELDS_SIZE + TAG_SIZE + CRC_SIZE)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Hello = 0,
    Welcome = 1,
    Request = 2,
    Reply = 3,
    Reject = 4,
}

/// The body of the controller's answer to a hello.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Welcome {
    pub challenge: Nonce,
    pub frame_size: u16,
}

/// Why a controller would not look at a frame. It has done nothing on that frame's account.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Rejection {
    /// It speaks no version later than this one.
    Version(u8),
    /// It has restarted, or another client has said hello on the same line.
    NoSession,
    /// The frame's tag is missing or wrong.
    Key,
    /// It cannot make a challenge that is sure to be new.
    NoChallenge,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Header {
    pub kind: Kind,
    pub session: u32,
    pub sequence: u32,
}

impl Header {
    /// Writes a whole frame to `wire` and gives its length, or nothing if it does not fit. `plain` is scratch space.
    pub fn encode(
        self,
        body: &impl Serialize,
        signer: Option<Signer>,
        plain: &mut [u8],
        wire: &mut [u8],
    ) -> Option<usize> {
        let body_size = postcard::to_slice(body, plain.get_mut(HEADER_SIZE..)?).ok()?.len();
        self.seal(HEADER_SIZE + body_size, signer, plain, wire)
    }

    fn seal(self, mut end: usize, signer: Option<Signer>, plain: &mut [u8], wire: &mut [u8]) -> Option<usize> {
        let header = plain.first_chunk_mut::<HEADER_SIZE>()?;
        header[0] = VERSION;
        header[1] = self.kind as u8 | if signer.is_some() { SIGNED } else { 0 };
        header[2..6].copy_from_slice(&self.session.to_le_bytes());
        header[6..].copy_from_slice(&self.sequence.to_le_bytes());
        if let Some(signer) = signer {
            let (signed, rest) = plain.split_at_mut_checked(end)?;
            *rest.first_chunk_mut()? = signer.tag(signed);
            end += TAG_SIZE;
        }
        let (checked, rest) = plain.split_at_mut_checked(end)?;
        *rest.first_chunk_mut()? = CRC.checksum(checked).to_le_bytes();

        // The leading zero ends whatever noise or half frame came before.
        let (first, rest) = wire.split_first_mut()?;
        *first = 0;
        let stuffed = cobs::try_encode(plain.get(..end + CRC_SIZE)?, rest).ok()?;
        *rest.get_mut(stuffed)? = 0;
        Some(stuffed + 2)
    }
}

/// A frame whose checksum is right.
pub(crate) struct Frame<'a> {
    pub version: u8,
    pub header: Header,
    pub body: &'a [u8],
    signed: &'a [u8],
    tag: Option<&'a [u8; TAG_SIZE]>,
}

impl<'a> Frame<'a> {
    fn parse(plain: &'a [u8]) -> Option<Self> {
        let (checked, crc) = plain.split_last_chunk()?;
        if CRC.checksum(checked) != u32::from_le_bytes(*crc) {
            return None;
        }
        let &[version, kind, a, b, c, d, e, f, g, h] = checked.first_chunk::<HEADER_SIZE>()?;
        let (signed, tag) = match kind & SIGNED {
            0 => (checked, None),
            _ => checked.split_last_chunk().map(|(signed, tag)| (signed, Some(tag)))?,
        };
        let kinds = [Kind::Hello, Kind::Welcome, Kind::Request, Kind::Reply, Kind::Reject];
        let header = Header {
            kind: *kinds.get(usize::from(kind & !SIGNED))?,
            session: u32::from_le_bytes([a, b, c, d]),
            sequence: u32::from_le_bytes([e, f, g, h]),
        };
        Some(Self { version, header, body: signed.get(HEADER_SIZE..)?, signed, tag })
    }

    pub fn is_signed(&self) -> bool {
        self.tag.is_some()
    }

    /// Whether the frame is signed by `signer`, or is unsigned where there is none.
    pub fn is_from(&self, signer: Option<Signer>) -> bool {
        match (signer, self.tag) {
            (Some(signer), Some(tag)) => signer.verify(self.signed, tag),
            (signer, tag) => signer.is_none() && tag.is_none(),
        }
    }
}

/// Cuts a stream of bytes into frames of up to `SIZE` bytes, and drops everything else.
pub struct Deframer<const SIZE: usize> {
    buffer: [u8; SIZE],
    /// Past `SIZE` while an overlong frame goes by.
    length: usize,
}

impl<const SIZE: usize> Deframer<SIZE> {
    pub const fn new() -> Self {
        Self { buffer: [0; SIZE], length: 0 }
    }

    pub(crate) fn push(&mut self, byte: u8) -> Option<Frame<'_>> {
        if byte != 0 {
            if let Some(place) = self.buffer.get_mut(self.length) {
                *place = byte;
            }
            self.length = self.length.saturating_add(1);
            return None;
        }
        let stuffed = self.buffer.get_mut(..core::mem::take(&mut self.length))?;
        if stuffed.len() < HEADER_SIZE + CRC_SIZE {
            return None;
        }
        let length = cobs::decode_in_place(stuffed).ok()?;
        Frame::parse(stuffed.get(..length)?)
    }
}

impl<const SIZE: usize> Default for Deframer<SIZE> {
    fn default() -> Self {
        Self::new()
    }
}
