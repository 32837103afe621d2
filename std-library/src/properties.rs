//! What holds for every block, tested through its declaration.

use std::{fmt::Write, format, string::String, vec::Vec};

use fastrand::Rng;
use takt_base::Elementary::{self, *};

use crate::{Block, Kernel, Pin, PinKind, PinType, testing::Rig};

/// Every block in every type variant.
fn variants() -> impl Iterator<Item = (&'static Block, Elementary)> {
    Block::all()
        .flat_map(|block| block.auto_types().chain((!block.is_auto()).then_some(Real)).map(move |ty| (block, ty)))
}

fn inputs(block: &Block, auto: Elementary) -> Vec<(String, Elementary)> {
    let typed = |pin: Pin| (format!("{}", pin.name), if let PinType::Fixed(ty) = pin.ty { ty } else { auto });
    block.pins().filter(|pin| pin.kind != PinKind::Output).map(typed).collect()
}

/// What a sensible program might give.
fn plausible(ty: Elementary, random: &mut Rng) -> f64 {
    match ty {
        Bool => (random.u8(..3) == 0).into(),
        Real | Lreal => (random.f64() * 110.0 - 10.0) / [1.0, 1.0, 20.0, 200.0][random.usize(..4)],
        Time => random.u8(..).into(),
        Ltime => f64::from(random.u8(..)) * 1e6,
        _ => (random.u8(..100) >> random.u32(..7)).into(),
    }
}

/// Any bits, with the awkward ones often. No NaN among them looks like one that a processor makes.
fn hostile(ty: Elementary, random: &mut Rng) -> u64 {
    let sign = u64::from(random.bool()) << (8 * ty.size() - 1);
    let magnitude = match ty {
        Bool => return random.u64(..2),
        Real => [0.0, f32::INFINITY, f32::MAX, 1e-45, 1.0, 1e19].map(|x| u64::from(x.to_bits())),
        Lreal => [0.0, f64::INFINITY, f64::MAX, 5e-324, 1.0, 1e19].map(f64::to_bits),
        _ => [0, 1, 2, 100, u64::MAX, u64::MAX - 1],
    };
    match (random.usize(..8), ty) {
        (6, Real) => takt_base::math::CANONICAL_NAN_F32.into(),
        (6, Lreal) => takt_base::math::CANONICAL_NAN_F64,
        (6.., _) => random.u64(..),
        (at, _) => magnitude[at] ^ sign,
    }
}

/// An invalid operation on x86 gives a NaN with its sign set, where ARM gives the canonical one.
fn has_raw_nan(before: &[u8], after: &[u8]) -> bool {
    let is_new = |(old, new): (&[u8; 4], &[u8; 4])| old != new && u32::from_le_bytes(*new) == 0xFFC0_0000;
    let is_new_long = |(old, new): (&[u8; 8], &[u8; 8])| old != new && u64::from_le_bytes(*new) == 0xFFF8 << 48;
    before.as_chunks().0.iter().zip(after.as_chunks().0).any(is_new)
        || before.as_chunks().0.iter().zip(after.as_chunks().0).any(is_new_long)
}

#[test]
fn no_input_makes_a_block_fault_or_leak_a_raw_value() {
    let mut random = Rng::with_seed(5);
    for (block, auto) in variants() {
        let inputs = inputs(block, auto);
        let flags: Vec<_> = block.pins().filter(|pin| pin.ty == PinType::Fixed(Bool)).collect();
        let has_reals = inputs.iter().any(|(_, ty)| ty.is_real());
        for round in 0..24 {
            let mut rig = Rig::of(block, auto);
            for call in 0..60 {
                for (pin, ty) in &inputs {
                    match random.usize(..if call == 0 { 2 } else { 12 + inputs.len() / 2 }) {
                        0 if random.u8(..24) <= round => rig.set_bits(pin, hostile(*ty, &mut random)),
                        0 | 1 => rig.set(pin, plausible(*ty, &mut random)),
                        _ => continue,
                    };
                }
                rig.cycle_us = [0, 1, 10_000, 10_000, 100_000, 1_000_000, 1 << 45][random.usize(..7)];
                let before = rig.memory().to_vec();
                let name = (block.library(), block.name, auto, round, call);
                assert!(
                    !has_raw_nan(&before[16..], &rig.step().memory()[16..]) || !has_reals,
                    "{name:?} stores a raw NaN"
                );
                assert!(flags.iter().all(|pin| rig.instance()[pin.offset as usize] <= 1), "{name:?} stores a bad BOOL");
            }
        }
    }
}

#[test]
fn no_state_makes_a_block_fault() {
    let mut random = Rng::with_seed(6);
    for (block, auto) in variants() {
        let (mut rig, inputs) = (Rig::of(block, auto), inputs(block, auto));
        for round in 0..200 {
            let ty = [Sint, Int, Dint, Lint, Real, Lreal][round % 6];
            for cell in rig.memory().chunks_exact_mut(ty.size() as usize) {
                cell.copy_from_slice(&hostile(ty, &mut random).to_le_bytes()[..cell.len()]);
            }
            // Sensible inputs get past the guards, to the code that uses the state.
            for (pin, ty) in inputs.iter().filter(|_| round % 4 != 0) {
                rig.set(pin, plausible(*ty, &mut random));
            }
            (rig.clock.uptime_us, rig.clock.calendar_us) = (hostile(Lint, &mut random), hostile(Lint, &mut random));
            let clock = rig.clock;
            assert_eq!(&rig.step().memory()[..16], bytemuck::bytes_of(&clock), "{} wrote the clock", block.name);
            rig.steps(2);
        }
    }
}

#[test]
fn every_block_behaves_alike_across_the_wraps_of_a_32_bit_clock() {
    let wraps_us = [1 << 31, 1 << 32, 1000 << 31, 1000 << 32, 1_000_000 << 32];
    for (seed, (block, auto)) in (0..).zip(variants()) {
        let inputs = inputs(block, auto);
        let outputs = |start_us: u64| {
            let (mut rig, mut random, mut outputs) = (Rig::of(block, auto), Rng::with_seed(seed), Vec::new());
            rig.clock.uptime_us = start_us;
            for call in 0..200 {
                for (pin, ty) in &inputs {
                    if call == 0 || random.usize(..15 + inputs.len()) == 0 {
                        rig.set(pin, plausible(*ty, &mut random));
                    }
                }
                let pins_end = block.hidden.first().map_or(block.size, |field| field.offset);
                outputs.extend_from_slice(&rig.step().instance()[..pins_end as usize]);
            }
            outputs
        };
        let wanted = outputs(0);
        for wrap_us in wraps_us {
            assert!(outputs(wrap_us - 1_000_123) == wanted, "{} differs across {wrap_us} us", block.name);
        }
    }
}

#[test]
fn a_stray_instance_does_nothing() {
    for (block, auto) in variants() {
        let number = block.number_for(Some(auto)).unwrap();
        let mut rig = Rig::of(block, auto);
        rig.memory().fill(1);
        let end = rig.memory().len() as u32;
        let misaligned = (block.align > 1).then_some(block.shared_end + 1);
        for instance in [0, 8, end - block.size + block.align, end, u32::MAX].into_iter().chain(misaligned) {
            crate::step(number, rig.memory(), instance);
            assert!(rig.memory().iter().all(|&byte| byte == 1), "{} at {instance}", block.name);
        }
    }
}

#[test]
fn the_catalogue_and_the_kernels_agree() {
    let mut count = 0;
    for number in 0..=u16::MAX {
        let Some(kernel) = Kernel::find(number) else { continue };
        let (block, auto) = Block::from_number(number).unwrap();
        assert_eq!(block.number_for(auto), Some(number));
        assert_eq!((kernel.size(), kernel.align(), kernel.shared_end()), (block.size, block.align, block.shared_end));
        count += 1;
    }
    assert_eq!(count, variants().count());
}

#[test]
fn every_name_finds_its_own_block_and_pin() {
    for block in Block::all() {
        assert_eq!(block.library().find(&block.name.to_lowercase()), Some(block));
        assert!(block.summary().ends_with('.'), "{} needs a first line that is a whole sentence", block.name);
        for pin in block.pins() {
            let name = format!("{}", pin.name);
            for name in pin.aliases.iter().chain([&&*name]) {
                assert_eq!(block.pin(&name.to_lowercase()).map(|found| found.offset), Some(pin.offset), "{name}");
            }
            assert!(!pin.documentation.is_empty(), "{}.{name} has no documentation", block.name);
        }
    }
}

/// Images hold these numbers and offsets, so a line of the snapshot may be added but never changed.
#[test]
fn numbers_and_layouts_never_change() {
    let mut layouts = String::new();
    for block in Block::all() {
        let Block { number, name, size, align, shared_end, .. } = block;
        write!(layouts, "{number:04X} {name} size={size} align={align} shared_end={shared_end}").unwrap();
        for pin in block.rows().filter_map(|row| row.pins().next()) {
            write!(layouts, " {}@{}", pin.name, pin.offset).unwrap();
        }
        layouts.push('\n');
    }
    for routine in crate::routine::Routine::ALL {
        writeln!(layouts, "routine {} {routine:?}{:?}", routine.number(false), routine.parameters()).unwrap();
    }
    insta::assert_snapshot!("layouts", layouts);
}
