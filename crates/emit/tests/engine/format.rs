//! What an image carries beside its code, and how a bad one is refused.

use takt_base::{Area, Elementary, Width};
use takt_bytecode::{Image, Refusal, VERSION, reseal};
use takt_ir::{Expr, Program, Stmt};
use takt_symbols::{Kind, Location, Member, Role, Type, TypeId};
use takt_vm::Vm;

use crate::{at, function, program};

fn described(name: &str) -> Program {
    let mut program = program(vec![function(Vec::new())], vec![0; 32]);
    let (symbols, ty) = (&mut program.symbols, TypeId(0));
    symbols.types.push(Type { name: "INT".into(), size: 2, kind: Kind::Elementary(Elementary::Int) });
    let (name, role) = (name.into(), Role::Global);
    symbols.roots.push(Member { name, ty, offset: 18, absolute: true, role, retain: true, parameter: false });
    symbols.locations.push(Location { area: Area::Output, width: Width::Word, path: vec![1, 300, 0], address: 20, ty });
    symbols.cycle_us = Some(1 << 33);
    program
}

fn emit(program: &Program, strip: bool) -> Vec<u8> {
    takt_emit::emit(program, strip).unwrap()
}

#[test]
fn a_stripped_image_keeps_what_a_controller_needs() {
    let program = described("count");
    let (whole, stripped) = (emit(&program, false), emit(&program, true));
    let (whole, image) = (Image::open(&whole).unwrap(), Image::open(&stripped).unwrap());
    assert_eq!((whole.strip(), whole.identity()), (stripped.clone(), image.identity()));
    assert_eq!(whole.debug().unwrap().unwrap().symbols, program.symbols);
    assert_eq!((image.debug(), image.is_stripped(), image.cycle_us()), (Ok(None), true, Some(1 << 33)));

    let locations: Vec<_> = image.locations().map(|at| (at.area, at.width, at.path().collect(), at.address)).collect();
    assert_eq!(locations, [(Area::Output, Width::Word, vec![1, 300, 0], 20)]);
    let retained: Vec<_> = image.retained().map(|range| (range.key, range.address, range.size)).collect();
    assert_eq!(retained, [(program.symbols.retained()[0].key, 18, 2)]);
}

#[test]
fn the_identity_follows_names_but_not_comments() {
    let identity = |program: &Program| Image::open(&emit(program, false)).unwrap().identity();
    let mut commented = described("count");
    commented.symbols.files[0].text = "(* a remark *)".into();
    assert_eq!(identity(&commented), identity(&described("count")));
    assert_ne!(identity(&described("total")), identity(&described("count")));
}

#[test]
fn a_source_that_compresses_too_well_is_still_read_back() {
    let mut program = described("count");
    program.symbols.files[0].text = " ".repeat(5 << 20);
    assert!(Image::open(&emit(&program, false)).unwrap().debug().unwrap().unwrap().symbols == program.symbols);
}

#[test]
fn any_damage_is_noticed() {
    let image = emit(&described("count"), false);
    for at in 0..image.len() {
        let mut damaged = image.clone();
        damaged[at] ^= 0x10;
        let expected = match at {
            0..4 => Refusal::NotAnImage,
            4..6 => Refusal::LaterFormat { version: VERSION ^ 0x10 << (8 * (at - 4)) },
            _ => Refusal::Damaged,
        };
        assert_eq!(Image::open(&damaged).unwrap_err(), expected);
        assert_eq!(Image::open(&image[..at]).unwrap_err(), if at < 4 { Refusal::NotAnImage } else { Refusal::Damaged });
        let mut cut = image[..at].to_vec();
        reseal(&mut cut);
        assert!(Image::open(&cut).and_then(|cut| cut.debug()).is_err() || cut == Image::open(&image).unwrap().strip());
    }
}

#[test]
fn what_the_runtime_lacks_is_named() {
    let refusal =
        |statement| Image::open(&emit(&program(vec![function(vec![statement])], vec![0; 32]), true)).unwrap_err();
    assert_eq!(refusal(Stmt::Library { block: 0xEEE0, instance: at(16) }), Refusal::MissingBlock(0xEEE0));
    assert_eq!(
        refusal(Stmt::Routine { routine: 127, arguments: vec![Expr::i32(0)], result: None }),
        Refusal::MissingRoutine(127)
    );
}

#[test]
fn memory_must_be_large_enough_and_aligned() {
    let bytes = emit(&described("count"), true);
    let (image, mut words) = (Image::open(&bytes).unwrap(), [0u64; 8]);
    let memory = bytemuck::cast_slice_mut(&mut words);
    assert_eq!(Vm::new(image, &mut memory[..31]).err(), Some(Refusal::TooLarge { needed: 32, available: 31 }));
    assert_eq!(Vm::new(image, &mut memory[4..]).err(), Some(Refusal::MisalignedMemory));
    assert!(Vm::new(image, &mut memory[..32]).is_ok());
}
