//! The watched bytes after each scan of a batch, sent as changes, since few bytes change and serial lines are slow.
//!
//! Each eight bytes of a row become a mask, lowest bit first, followed by those that differ from the row before. The
//! row before a reply's first is all zeros.

/// The most bytes that a row of `width` bytes can become.
pub const fn worst_case(width: usize) -> usize {
    width + width.div_ceil(8)
}

/// The widest row that a batch can watch with `room` bytes of payload.
pub const fn widest(room: usize) -> usize {
    room / 3
}

/// Writes `row` to `out`, which has room for the [`worst_case`], and makes it `previous`. Gives the bytes written.
pub fn encode(row: impl Iterator<Item = u8>, previous: &mut [u8], out: &mut [u8]) -> usize {
    let (mut mask, mut end) = (0, 0);
    for (index, (byte, before)) in row.zip(previous).enumerate() {
        if index % 8 == 0 {
            (mask, out[end]) = (end, 0);
            end += 1;
        }
        if byte != *before {
            (*before, out[end]) = (byte, byte);
            out[mask] |= 1 << (index % 8);
            end += 1;
        }
    }
    end
}

/// Turns `row` into the next one and gives the rest of `encoded`, or nothing if that ends too soon.
pub fn decode<'a>(encoded: &'a [u8], row: &mut [u8]) -> Option<&'a [u8]> {
    let mut bytes = encoded.iter();
    for group in row.chunks_mut(8) {
        let mask = bytes.next()?;
        for (bit, byte) in group.iter_mut().enumerate() {
            if mask >> bit & 1 != 0 {
                *byte = *bytes.next()?;
            }
        }
    }
    Some(bytes.as_slice())
}
