//! Whatever the verifier accepts must be safe. Test builds check every access again, so a hole in it is a panic here.

use fastrand::Rng;
use takt_base::{Clock, Engine};
use takt_bytecode::{Flaw, Image, Refusal, reseal};
use takt_vm::Vm;

use crate::random::generate;

const GUARD: u64 = 0xA5A5_A5A5_A5A5_A5A5;

/// Runs an image on its own initial memory and on noise, between guard words.
fn run(image: Image, random: &mut Rng) {
    let words = image.ram() as usize / 8;
    let mut memory = vec![GUARD; words + 2];
    let bytes = bytemuck::cast_slice_mut(&mut memory[1..=words]);
    let _ = Vm::new(image, bytes).unwrap().scan(Clock::default());
    let noisy = bytes.len().saturating_sub(2048);
    random.fill(&mut bytes[noisy..]);
    let _ = Vm::attach(image, bytes).unwrap().scan(Clock::default());
    assert_eq!([memory[0], memory[words + 1]], [GUARD; 2]);
    let ends =
        image.locations().map(|at| at.address + at.width.size()).chain(image.retained().map(|at| at.address + at.size));
    assert!(ends.max() <= Some(image.reach()));
}

#[test]
fn changed_images_are_refused_or_safe() {
    let (mut random, mut accepted, mut flaws) = (Rng::with_seed(7), 0, Vec::new());
    for seed in 0..crate::programs(60) {
        let original = takt_emit::emit(&generate(seed), true).unwrap();
        for _ in 0..60 {
            let mut bytes = original.clone();
            for _ in 0..random.usize(1..3) {
                let end = if random.u8(..4) == 0 { 60 } else { bytes.len() };
                let byte = &mut bytes[random.usize(Image::PREFIX..end)];
                *byte = [random.u8(..), *byte ^ 1 << random.u8(..8), byte.wrapping_add(1), byte.wrapping_sub(1)]
                    [random.usize(..4)];
            }
            reseal(&mut bytes);
            match Image::open(&bytes) {
                Ok(image) if image.ram() < 1 << 20 => {
                    accepted += 1;
                    run(image.with_loop_budget(300), &mut random);
                }
                Err(Refusal::Invalid { flaw, .. }) => flaws.push(flaw),
                _ => {}
            }
        }
    }
    assert!(accepted > 300, "only {accepted} got past the verifier");
    for flaw in [Flaw::Header, Flaw::Data, Flaw::Instruction, Flaw::Slot, Flaw::Jump, Flaw::Call, Flaw::Function] {
        assert!(flaws.contains(&flaw), "no change was refused for {flaw:?}");
    }
}

#[test]
fn changed_symbols_are_refused_or_sound() {
    let mut random = Rng::with_seed(8);
    let original = takt_emit::emit(&generate(1), false).unwrap();
    let start = Image::open(&original).unwrap().strip().len();
    for _ in 0..500 {
        let mut bytes = original.clone();
        bytes[random.usize(start + 1..original.len())] ^= 1 << random.u8(..8);
        reseal(&mut bytes);
        match Image::open(&bytes).unwrap().debug() {
            Ok(debug) => {
                let debug = debug.unwrap();
                assert!(debug.map.faults.iter().all(|(_, site)| (site.0 as usize) < debug.symbols.sites.len()));
            }
            Err(refusal) => assert_eq!(refusal, Refusal::Invalid { flaw: Flaw::Symbols, at: 0 }),
        }
    }
}
