use encoding_rs::{Encoding, WINDOWS_1251, WINDOWS_1252};

use crate::Charset;

impl Charset {
    fn encoding(self) -> &'static Encoding {
        match self {
            Self::Windows1252 => WINDOWS_1252,
            Self::Windows1251 => WINDOWS_1251,
        }
    }

    pub fn name(self) -> &'static str {
        self.encoding().name()
    }

    /// The set that a label such as `windows-1251`, `cp1251` or `1251` names.
    pub fn from_label(label: &str) -> Option<Self> {
        let named = Encoding::for_label(label.as_bytes()).or(Encoding::for_label(format!("cp{label}").as_bytes()))?;
        [Self::Windows1252, Self::Windows1251].into_iter().find(|charset| charset.encoding() == named)
    }

    /// Every byte has a character, so nothing is lost.
    pub fn decode(self, bytes: &[u8]) -> String {
        self.encoding().decode_without_bom_handling(bytes).0.into_owned()
    }

    /// The byte for a character, if this set has one.
    pub fn encode(self, character: char) -> Option<u8> {
        let mut buffer = [0; 4];
        let (bytes, _, unmappable) = self.encoding().encode(character.encode_utf8(&mut buffer));
        bytes.first().copied().filter(|_| !unmappable)
    }
}
