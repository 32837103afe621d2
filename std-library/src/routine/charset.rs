//! The two one-byte character sets. They are tables here because firmware cannot afford a general decoder.

/// From 0x80 on, as far as each is irregular.
const WINDOWS_1251: [u16; 64] = [
    0x0402, 0x0403, 0x201A, 0x0453, 0x201E, 0x2026, 0x2020, 0x2021, 0x20AC, 0x2030, 0x0409, 0x2039, 0x040A, 0x040C,
    0x040B, 0x040F, 0x0452, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014, 0x0098, 0x2122, 0x0459, 0x203A,
    0x045A, 0x045C, 0x045B, 0x045F, 0x00A0, 0x040E, 0x045E, 0x0408, 0x00A4, 0x0490, 0x00A6, 0x00A7, 0x0401, 0x00A9,
    0x0404, 0x00AB, 0x00AC, 0x00AD, 0x00AE, 0x0407, 0x00B0, 0x00B1, 0x0406, 0x0456, 0x0491, 0x00B5, 0x00B6, 0x00B7,
    0x0451, 0x2116, 0x0454, 0x00BB, 0x0458, 0x0405, 0x0455, 0x0457,
];
const WINDOWS_1252: [u16; 32] = [
    0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0x008D,
    0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A,
    0x0153, 0x009D, 0x017E, 0x0178,
];

#[derive(Clone, Copy)]
pub(super) struct CodePage {
    irregular: &'static [u16],
    /// What to add to a byte beyond those.
    shift: u16,
}

impl CodePage {
    pub fn numbered(number: i32) -> Self {
        match number {
            1251 => Self { irregular: &WINDOWS_1251, shift: 0x0410 - 0xC0 },
            _ => Self { irregular: &WINDOWS_1252, shift: 0 },
        }
    }

    pub fn decode(self, byte: u8) -> u16 {
        match byte.checked_sub(0x80) {
            Some(at) => self.irregular.get(usize::from(at)).copied().unwrap_or(u16::from(byte) + self.shift),
            None => byte.into(),
        }
    }

    pub fn encode(self, character: u16) -> u8 {
        if character < 0x80 {
            return character as u8;
        }
        (0x80..=0xFF).find(|&byte| self.decode(byte) == character).unwrap_or(b'?')
    }
}

#[test]
fn the_tables_agree_with_the_encoding_standard() {
    for (number, encoding) in [(1251, encoding_rs::WINDOWS_1251), (1252, encoding_rs::WINDOWS_1252)] {
        let page = CodePage::numbered(number);
        for byte in 0..=255 {
            let wanted = encoding.decode_without_bom_handling(&[byte]).0.encode_utf16().next();
            assert_eq!(Some(page.decode(byte)), wanted);
            assert_eq!(page.encode(page.decode(byte)), byte);
        }
        assert_eq!(page.encode(0x4E2D), b'?');
    }
}
