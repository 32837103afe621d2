//! The initial memory, as pieces that follow one another from address 0. The rest is zeros.

use super::reader::Reader;

/// A piece starts with the number `length << 2 | kind`.
pub(crate) const ZEROS: u32 = 0;
/// The bytes follow.
pub(crate) const LITERAL: u32 = 1;
/// A distance follows: each byte is a copy of the one so far before it.
pub(crate) const REPEAT: u32 = 2;

/// Expands `data` over zeros. Without the memory it only checks that the pieces fit in `size` bytes.
pub(crate) fn expand(data: &[u8], size: u32, mut memory: Option<&mut [u8]>) -> Option<()> {
    let (mut data, mut start) = (Reader(data), 0u32);
    while !data.is_empty() {
        let head = data.number()?;
        let end = start.checked_add(head >> 2).filter(|&end| end <= size)?;
        match head & 3 {
            ZEROS => {}
            LITERAL => {
                let bytes = data.bytes(head >> 2)?;
                if let Some(memory) = &mut memory {
                    memory.get_mut(start as usize..)?.iter_mut().zip(bytes).for_each(|(to, from)| *to = *from);
                }
            }
            REPEAT => {
                let distance = data.number().filter(|distance| (1..=start).contains(distance))?;
                if let Some(memory) = &mut memory {
                    for at in start as usize..end as usize {
                        *memory.get_mut(at)? = *memory.get(at - distance as usize)?;
                    }
                }
            }
            _ => return None,
        }
        start = end;
    }
    Some(())
}
