use hmac::{Hmac, Mac};
use sha2::{Digest, Sha256};

pub(crate) const TAG_SIZE: usize = 16;

/// The last byte is the version of the key page's format.
const RECORD_MARK: [u8; 4] = *b"tkk\x01";

/// A number that is used for one session only.
pub type Nonce = [u8; 16];

/// The secret that a controller shares with its clients.
#[derive(Clone)]
pub struct Key(pub [u8; 32]);

impl Key {
    /// A shorter secret could be guessed from one recorded frame.
    pub const SHORTEST_SECRET: usize = 16;

    /// The key for a key file's contents, unless they are too short. White space at the ends does not count, since
    /// editors add it unasked.
    pub fn from_secret(secret: &[u8]) -> Option<Self> {
        let secret = secret.trim_ascii();
        (secret.len() >= Self::SHORTEST_SECRET).then(|| Self(Sha256::digest(secret).into()))
    }

    /// The key as a board's key page holds it.
    pub fn to_record(&self) -> [u8; 36] {
        let mut record = [0; 36];
        record[..4].copy_from_slice(&RECORD_MARK);
        record[4..].copy_from_slice(&self.0);
        record
    }

    /// The key in a board's key page, unless that is blank. A damaged mark does not open the controller to all.
    pub fn from_record(page: &[u8]) -> Option<Self> {
        let (mark, rest) = page.split_first_chunk::<4>()?;
        rest.first_chunk().filter(|_| !matches!(mark, [0, 0, 0, 0] | [0xFF, 0xFF, 0xFF, 0xFF])).copied().map(Self)
    }
}

/// Makes and checks the tags of one session. Both ends' nonces go into each, so none is of use in another session.
#[derive(Clone, Copy)]
pub(crate) struct Signer<'a> {
    key: &'a Key,
    nonces: &'a [Nonce; 2],
}

impl<'a> Signer<'a> {
    pub fn new(key: Option<&'a Key>, nonces: &'a [Nonce; 2]) -> Option<Self> {
        key.map(|key| Self { key, nonces })
    }

    pub fn tag(self, frame: &[u8]) -> [u8; TAG_SIZE] {
        let whole = self.mac(frame).finalize().into_bytes();
        core::array::from_fn(|index| whole[index])
    }

    pub fn verify(self, frame: &[u8], tag: &[u8; TAG_SIZE]) -> bool {
        self.mac(frame).verify_truncated_left(tag).is_ok()
    }

    fn mac(self, frame: &[u8]) -> Hmac<Sha256> {
        // HMAC pads a short key with zeros; doing so here avoids the constructor that can fail.
        let mut block = [0; 64];
        block[..32].copy_from_slice(&self.key.0);
        let mut mac = <Hmac<Sha256> as Mac>::new(&block.into());
        mac.update(self.nonces.as_flattened());
        mac.update(frame);
        mac
    }
}
