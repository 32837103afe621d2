//! Packs the initial memory, which is mostly zeros and instances that repeat one another.

use alloc::vec;
use alloc::vec::Vec;

use super::data::{LITERAL, REPEAT, ZEROS};
use super::write::write_number;

/// Shorter runs are cheaper inside a literal.
const LEAST_ZEROS: usize = 3;
const LEAST_REPEAT: usize = 6;
/// A piece's length shares its number with the kind.
const LONGEST: usize = (u32::MAX >> 2) as usize;

/// Where four bytes with one hash were seen first and last, plus one. The first finds a whole outer instance again,
/// the last a neighbour.
#[derive(Clone, Copy, Default)]
struct Seen([u32; 2]);

/// Each stretch is an address and the bytes there.
pub(crate) fn pack(stretches: &[(u32, &[u8])]) -> Vec<u8> {
    let (mut out, mut end) = (Vec::new(), 0);
    for &(address, bytes) in stretches {
        let Some(last) = bytes.iter().rposition(|&byte| byte != 0) else { continue };
        while end < address {
            let zeros = (address - end).min(LONGEST as u32);
            write_number(&mut out, zeros << 2 | ZEROS);
            end += zeros;
        }
        pack_stretch(&mut out, &bytes[..=last]);
        end += last as u32 + 1;
    }
    out
}

fn pack_stretch(out: &mut Vec<u8>, memory: &[u8]) {
    let hash_bits = memory.len().clamp(1 << 8, 1 << 16).ilog2();
    let mut seen = vec![Seen::default(); 1 << hash_bits];
    let (mut literal_start, mut at) = (0, 0);
    while at < memory.len() {
        let rest = &memory[at..memory.len().min(at + LONGEST)];
        let zeros = rest.iter().take_while(|&&byte| byte == 0).count();
        let (mut kind, mut length, mut distance) = (ZEROS, zeros, None);
        if zeros < LEAST_ZEROS {
            length = 0;
            if let Some(key) = rest.first_chunk() {
                let Seen(earlier) =
                    &mut seen[(u32::from_le_bytes(*key).wrapping_mul(0x9E37_79B1) >> (32 - hash_bits)) as usize];
                for from in earlier.iter().filter_map(|&from| (from as usize).checked_sub(1)) {
                    let same = rest.iter().zip(&memory[from..]).take_while(|(a, b)| a == b).count();
                    if same >= LEAST_REPEAT.max(length) {
                        (kind, length, distance) = (REPEAT, same, Some((at - from) as u32));
                    }
                }
                *earlier = [if earlier[0] == 0 { at as u32 + 1 } else { earlier[0] }, at as u32 + 1];
            }
        }
        if length == 0 {
            at += 1;
            continue;
        }
        write_literal(out, &memory[literal_start..at]);
        write_number(out, (length as u32) << 2 | kind);
        distance.into_iter().for_each(|distance| write_number(out, distance));
        at += length;
        literal_start = at;
    }
    write_literal(out, &memory[literal_start..]);
}

fn write_literal(out: &mut Vec<u8>, bytes: &[u8]) {
    for piece in bytes.chunks(LONGEST) {
        write_number(out, (piece.len() as u32) << 2 | LITERAL);
        out.extend_from_slice(piece);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::image::data::expand;

    fn round_trip(memory: &[u8]) -> usize {
        let (packed, mut expanded) = (pack(&[(0, memory)]), vec![0; memory.len()]);
        expand(&packed, memory.len() as u32, Some(&mut expanded)).unwrap();
        assert_eq!(expanded, memory);
        packed.len()
    }

    #[test]
    fn any_memory_comes_back() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let most = random.u8(1..);
            let unit: Vec<u8> = (0..random.usize(1..40)).map(|_| random.u8(..=most) * random.u8(..2)).collect();
            let mut memory = unit.repeat(random.usize(..20));
            for _ in 0..random.usize(..4).min(memory.len()) {
                let at = random.usize(..memory.len());
                memory[at] = random.u8(..);
            }
            round_trip(&memory);
        }
    }

    #[test]
    fn nested_instances_cost_about_one_of_each() {
        let inner = [[0, 0, 160, 65].as_slice(), &[0; 40], &[1, 2, 3, 4], &[0; 12]].concat();
        let outer = [[9, 9, 9, 9].as_slice(), &inner.repeat(50)].concat();
        assert!(round_trip(&outer.repeat(200)) < 60);
        assert_eq!(round_trip(&[0; 100_000]), 0);
    }
}
