//! Strings where they lie in a program's memory.

use core::cmp::Ordering;

use takt_base::FIRST_ADDRESS;

use super::charset::CodePage;

pub(super) struct Memory<'a> {
    pub bytes: &'a mut [u8],
    pub reach: u32,
}

/// Some characters, all inside the memory.
#[derive(Clone, Copy)]
pub(super) struct Text {
    start: usize,
    pub length: usize,
    wide: bool,
}

/// Where a string may be written: `length` counts its terminating zero too, and may be 0.
#[derive(Clone, Copy)]
pub(super) struct Room(Text);

impl Text {
    pub fn before(self, at: i32) -> Self {
        Self { length: self.length.min(at.max(0) as usize), ..self }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn from(self, at: i32) -> Self {
        let skipped = self.before(at).length;
        Self { start: self.address(skipped), length: self.length - skipped, ..self }
    }

    fn address(self, at: usize) -> usize {
        self.start + (at << u8::from(self.wide))
    }
}

impl Memory<'_> {
    /// As many of `length` characters from `address` as a string there may have.
    #[cfg_attr(target_os = "none", inline(never))]
    fn span(&self, address: u32, length: u32, wide: bool) -> Text {
        let end = if address < self.reach { self.bytes.len().min(self.reach as usize) } else { self.bytes.len() };
        let start = if address < FIRST_ADDRESS { end } else { end.min(address as usize) };
        Text { start, length: ((end - start) >> u8::from(wide)).min(length as usize), wide }
    }

    pub fn room(&self, address: u32, capacity: u32, wide: bool) -> Room {
        Room(self.span(address, capacity.saturating_add(1), wide))
    }

    pub fn text(&self, address: u32, capacity: u32, wide: bool) -> Text {
        let span = self.span(address, capacity, wide);
        let bytes = self.bytes_of(span);
        let end = if wide {
            bytes.as_chunks::<2>().0.iter().position(|&unit| unit == [0, 0])
        } else {
            bytes.iter().position(|&byte| byte == 0)
        };
        Text { length: end.unwrap_or(span.length), ..span }
    }

    fn bytes_of(&self, text: Text) -> &[u8] {
        self.bytes.get(text.start..text.address(text.length)).unwrap_or_default()
    }

    /// 0 beyond the end.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn character(&self, text: Text, at: usize) -> u16 {
        let byte = |at| self.bytes_of(text).get(at).copied().unwrap_or(0);
        if text.wide { u16::from_le_bytes([byte(2 * at), byte(2 * at + 1)]) } else { byte(at).into() }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn put(&mut self, Room(room): Room, at: usize, character: u16) {
        if at < room.length
            && let Some(bytes) = self.bytes.get_mut(room.address(at)..room.address(at + 1))
        {
            bytes.iter_mut().zip(character.to_le_bytes()).for_each(|(byte, value)| *byte = value);
        }
    }

    /// Ends the string after `length` characters or as many as fit, and gives that number.
    #[cfg_attr(target_os = "none", inline(never))]
    fn terminate(&mut self, to: Room, length: usize) -> usize {
        let length = length.min(to.0.length.saturating_sub(1));
        self.put(to, length, 0);
        length
    }

    pub fn write(&mut self, to: Room, length: usize, character: &dyn Fn(usize) -> u16) {
        for at in 0..self.terminate(to, length) {
            self.put(to, at, character(at));
        }
    }

    /// Writes the pieces one after another. The last is moved first, so that each may come from the destination.
    pub fn join(&mut self, to: Room, pieces: [Text; 3]) {
        let capacity = to.0.length.saturating_sub(1);
        let length = pieces.iter().map(|piece| piece.length).sum();
        let mut at: usize = length;
        for piece in pieces.iter().rev() {
            at -= piece.length;
            let fitting = piece.length.min(capacity.saturating_sub(at));
            if fitting > 0 {
                self.bytes.copy_within(piece.start..piece.address(fitting), to.0.address(at));
            }
        }
        self.terminate(to, length);
    }

    pub fn recode(&mut self, to: Room, from: Text, page: CodePage) {
        let length = from.length.min(to.0.length.saturating_sub(1));
        for step in 0..length {
            // Widening goes backwards and narrowing forwards, so that either can be done in place.
            let at = if from.wide { step } else { length - 1 - step };
            let character = self.character(from, at);
            self.put(to, at, if from.wide { page.encode(character).into() } else { page.decode(character as u8) });
        }
        self.terminate(to, length);
    }

    pub fn compare(&self, left: Text, right: Text) -> Ordering {
        let common = self.bytes_of(left).iter().zip(self.bytes_of(right)).take_while(|(a, b)| a == b).count();
        let at = common >> u8::from(left.wide);
        self.character(left, at).cmp(&self.character(right, at))
    }

    /// Counts from 1; 0 if `sought` is empty or is not there.
    pub fn find(&self, text: Text, sought: Text) -> usize {
        let (bytes, wanted) = (self.bytes_of(text), self.bytes_of(sought));
        let is_at = |at: usize| {
            let rest = bytes.get(at << u8::from(text.wide)..).unwrap_or_default();
            rest.first() == wanted.first() && rest.starts_with(wanted)
        };
        (0..text.length).find(|&at| is_at(at)).map_or(0, |at| at + 1)
    }
}
