use std::{format, string::String, vec, vec::Vec};

use takt_base::Elementary::{self, *};

use super::{Parameter, Routine, Routine::*, call};

/// Each string has this many bytes to itself, the destination first.
const SLOT: usize = 400;

/// Gives the result and the destination. With `onto`, that source is the destination too.
fn run_as(wide: bool, onto: Option<usize>, routine: Routine, texts: &[&str], values: &[i64]) -> (u64, String) {
    let mut memory = vec![0; 4 * SLOT];
    let unit = 1 + usize::from(wide);
    let address = |slot: usize| 17 + slot * SLOT;
    let destination = address(onto.map_or(0, |source| source + 1));
    let mut arguments = Vec::new();
    if routine.parameters()[0] == Parameter::Destination {
        arguments.extend([destination as u64, 40]);
    }
    for (slot, text) in (1..).zip(texts) {
        for (at, character) in text.encode_utf16().enumerate() {
            memory[address(slot) + at * unit..][..unit].copy_from_slice(&character.to_le_bytes()[..unit]);
        }
        arguments.extend([address(slot) as u64, 180]);
    }
    arguments.extend(values.iter().map(|&value| value as u64));
    let result = call(routine.number(wide), &mut memory, 4 * SLOT as u32, &arguments);
    let units = memory[destination..].chunks(unit).map(|unit| unit.iter().rfold(0, |u, &b| u << 8 | u16::from(b)));
    (result, String::from_utf16(&units.take_while(|&unit| unit != 0).collect::<Vec<_>>()).unwrap())
}

/// The same for STRING and WSTRING, and with any source as the destination.
fn run(routine: Routine, texts: &[&str], values: &[i64]) -> (u64, String) {
    let plain = run_as(false, None, routine, texts, values);
    assert_eq!(run_as(true, None, routine, texts, values), plain);
    for source in (0..texts.len()).filter(|_| routine.result().is_none()) {
        assert_eq!(run_as(false, Some(source), routine, texts, values), plain);
        assert_eq!(run_as(true, Some(source), routine, texts, values), plain);
    }
    plain
}

#[test]
fn pieces_are_cut_sanely_for_any_counts() {
    const MIN: i64 = i32::MIN as i64;
    const MAX: i64 = i32::MAX as i64;
    let cases: &[(Routine, &[i64], &str)] = &[
        (Copy, &[], "abcdef"),
        (Left, &[2], "ab"),
        (Left, &[-1], ""),
        (Left, &[MAX], "abcdef"),
        (Right, &[2], "ef"),
        (Right, &[MIN], ""),
        (Right, &[9], "abcdef"),
        (Mid, &[3, 2], "bcd"),
        (Mid, &[MAX, 5], "ef"),
        (Mid, &[2, 0], ""),
        (Mid, &[2, 7], ""),
        (Delete, &[2, 3], "abef"),
        (Delete, &[MAX, 3], "ab"),
        (Delete, &[-2, 3], "abcdef"),
        (Delete, &[2, 0], "bcdef"),
        (Delete, &[2, MAX], "abcdef"),
        (Concat, &[], "abcdefXY"),
        (Insert, &[2], "abXYcdef"),
        (Insert, &[MIN], "XYabcdef"),
        (Insert, &[MAX], "abcdefXY"),
        (Replace, &[3, 2], "aXYef"),
        (Replace, &[1, 0], "XYbcdef"),
        (Replace, &[0, 2], "aXYbcdef"),
        (Replace, &[MAX, MAX], "abcdefXY"),
    ];
    for &(routine, values, wanted) in cases {
        let sources = routine.parameters().iter().filter(|&&parameter| parameter == Parameter::Source).count();
        assert_eq!(run(routine, &["abcdef", "XY"][..sources], values).1, wanted, "{routine:?} {values:?}");
    }
    let long = "0123456789".repeat(3);
    assert_eq!(run(Concat, &[&long, &long], &[]).1, "0123456789".repeat(4));
}

#[test]
fn strings_are_measured_compared_and_searched() {
    assert_eq!(run(Len, &["abc"], &[]).0, 3);
    for (left, right, order) in [("ab", "ab", 0), ("ab", "abc", -1), ("b", "ab", 1), ("é", "z", 1), ("", "", 0)] {
        assert_eq!(run(Compare, &[left, right], &[]).0, u64::from(order as u32));
    }
    assert_eq!(run_as(true, None, Compare, &["\u{100}", "\u{FF}"], &[]).0, 1);
    for (sought, position) in [("ab", 1), ("bc", 4), ("", 0), ("cd", 0), ("AB", 0)] {
        assert_eq!(run(Find, &["ababc", sought], &[]).0, position);
    }
    assert_eq!(run_as(true, None, Find, &["\u{4100}\u{0142}", "\u{4241}"], &[]).0, 0);
}

#[test]
fn a_string_is_widened_and_narrowed_in_place() {
    let mut memory = [0; 32];
    memory[16..19].copy_from_slice(&[0xC4, 0xE0, b'!']);
    call(Widen as u8, &mut memory, 32, &[16, 7, 16, 7, 1251]);
    assert_eq!(memory[16..24], [0x14, 4, 0x30, 4, b'!', 0, 0, 0]);
    call(Narrow as u8, &mut memory, 32, &[16, 7, 16, 7, 1252]);
    assert_eq!(&memory[16..20], b"??!\0");
}

fn parse(text: &str, ty: Elementary) -> i64 {
    match (ty.size(), ty.is_signed()) {
        (8, _) => run(Parse64, &[text], &[ty as i64]).0 as i64,
        (_, true) => (run(Parse32, &[text], &[ty as i64]).0 as i32).into(),
        (_, false) => run(Parse32, &[text], &[ty as i64]).0 as i64,
    }
}

#[test]
fn values_are_written_as_literals_and_read_back() {
    let cases = [
        (Bool, 1, "TRUE"),
        (Bool, 0, "FALSE"),
        (Int, -32768, "-32768"),
        (Dword, 4_294_967_295, "4294967295"),
        (Lint, i64::MIN, "-9223372036854775808"),
        (Ulint, -1, "18446744073709551615"),
        (Time, 0, "T#0ms"),
        (Time, 90_012, "T#1m30s12ms"),
        (Time, i32::MIN.into(), "T#-24d20h31m23s648ms"),
        (Ltime, i64::MAX, "LTIME#106751d23h47m16s854ms775us807ns"),
        (Date, 951_782_400, "D#2000-02-29"),
        (Tod, 50_465_120, "TOD#14:01:05.120"),
        (Dt, 4_294_967_295, "DT#2106-02-07-06:28:15"),
        (Ldt, -1, "LDT#1969-12-31-23:59:59.999999999"),
        (Ldate, 0, "LDATE#1970-01-01"),
        (Ltod, 0, "LTOD#00:00:00"),
        (Char, 32, " "),
        (Char, 0, ""),
    ];
    for (ty, value, text) in cases {
        assert_eq!(run(if ty.size() == 8 { Format64 } else { Format32 }, &[], &[value, ty as i64]).1, text);
        assert_eq!(parse(text, ty), value, "{text}");
    }
}

#[test]
fn text_is_read_as_far_as_it_makes_sense() {
    let cases = [
        (Int, "  +12 apples", 12),
        (Int, "apples", 0),
        (Int, "INT#16#7f_ff", 32767),
        (Int, "65535", -1),
        (Int, "3.9", 3),
        (Byte, "2#1010", 10),
        (Bool, "true", 1),
        (Bool, "1", 1),
        (Time, "time#1.5h_2S", 5_402_000),
        (Time, "250ms", 250),
        (Date, "2023-02-29", 0),
        (Dt, "1970-01-02T00:01", 86_460),
        (Tod, "25:00:00", 0),
    ];
    for (ty, text, value) in cases {
        assert_eq!(parse(text, ty), value, "{text}");
    }
}

#[test]
fn reals_are_written_with_a_point() {
    let cases = [(1.0, "1.0"), (-0.1, "-0.1"), (1200.0, "1200.0"), (0.00025, "0.00025"), (1e20, "1.0e20")];
    let special = [(-0.0, "-0.0"), (1.5e-7, "1.5e-7"), (f32::NEG_INFINITY, "-Inf"), (f32::NAN, "NaN")];
    for (value, text) in cases.into_iter().chain(special) {
        assert_eq!(run(FormatReal, &[], &[value.to_bits().into()]).1, text);
        assert_eq!(run(ParseReal, &[text], &[]).0, value.to_bits().into());
    }
}

/// `core` leaves the point out of `1e20`.
fn with_point(text: String) -> String {
    if text.contains('.') { text } else { text.replace('e', ".0e") }
}

#[test]
fn reals_are_written_as_core_writes_them() {
    let mut random = fastrand::Rng::with_seed(2);
    let powers_of_two = (0..2047).flat_map(|field| [field << 52, (field << 52) + 1, ((field + 1) << 52) - 1]);
    for bits in (0..5000).map(|_| random.u64(..0x7FF << 52)).chain(powers_of_two) {
        let text = run_as(false, None, FormatLreal, &[], &[bits as i64]).1;
        assert_eq!(text, with_point(format!("{:?}", f64::from_bits(bits))));
        assert_eq!(run_as(false, None, ParseLreal, &[&text], &[]).0, bits);
    }
    for bits in (0..20_000).map(|_| random.u32(..0xFF << 23)).chain((0..255).map(|field| field << 23)) {
        let text = run_as(false, None, FormatReal, &[], &[bits.into()]).1;
        assert_eq!(text, with_point(format!("{:?}", f32::from_bits(bits))));
    }
}

#[test]
fn reals_are_read_as_core_reads_them() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut texts = vec![String::from("16777217"), format!("16777217.{:0>100}", 1), "1e99999999999".into()];
    texts.extend(["2.4703282292062327e-324", "2.4703282292062328e-324", "1.797693134862315808e308"].map(String::from));
    for _ in 0..10_000 {
        let mut text: String = (0..random.usize(1..100)).map(|_| random.digit(10)).collect();
        text.insert(random.usize(..=text.len()), '.');
        texts.push(format!("{text}e{}", random.i32(-430..330) >> random.u32(..5)));
    }
    for text in texts {
        let read = |routine| run_as(false, None, routine, &[&text], &[]).0;
        assert_eq!(read(ParseLreal), text.parse::<f64>().unwrap().to_bits(), "{text}");
        assert_eq!(read(ParseReal), text.parse::<f32>().unwrap().to_bits().into(), "{text}");
    }
}

#[test]
fn dates_digits_and_bits() {
    let result = |routine, values: &[i64]| run(routine, &[], values).0;
    let days = result(DaysFromDate, &[2024, 2, 29]) as i64;
    assert_eq!([Year, Month, Day, DayOfWeek].map(|part| result(part, &[days])), [2024, 2, 29, 4]);
    assert_eq!(result(DayOfWeek, &[-4]), 0);
    assert_eq!(result(ToBcd, &[991_234_567_890_123_456]), 0x1234_5678_9012_3456);
    assert_eq!(result(FromBcd, &[0x9876]), 9876);
    assert_eq!(result(Pack, &[1, 0, 0, 1, 0, 0, 0, 1]), 0x89);
    assert_eq!([4, 5, 36].map(|bit| result(Extract, &[0x10, bit])), [1, 0, 0]);
    assert_eq!([[4, 1], [1, 0], [32, 1]].map(|[bit, to]| result(PutBit, &[38, bit, to])), [54, 36, 38]);
}

#[test]
fn no_arguments_make_a_routine_write_outside_its_destination() {
    const REACH: usize = 96;
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..200_000 {
        let routine = *random.choice(Routine::ALL).unwrap();
        let alphabet = b"\x000199.e-:#smdT_ \xFF";
        let before: [u8; 128] = core::array::from_fn(|_| alphabet[random.usize(..alphabet.len())]);
        let mut argument = || match random.u8(..8) {
            0 => random.u64(..),
            1 => [u64::MAX, 1 << 31, (1 << 31) - 1, 1 << 63][random.usize(..4)],
            _ => random.u64(..140) >> random.u32(..3),
        };
        let arguments = [(); 8].map(|()| argument());
        let mut memory = before;
        call(routine.number(random.bool()), &mut memory, REACH as u32, &arguments);
        let (start, capacity) = (arguments[0] as u32 as usize, arguments[1] as u32 as usize);
        let end = (start + 2 * (capacity + 1)).min(if start < REACH { REACH } else { 128 });
        let may_write = |at| routine.result().is_none() && start >= 16 && (start..end).contains(&at);
        assert!((0..128).all(|at| memory[at] == before[at] || may_write(at)), "{routine:?} {arguments:?}");
    }
}
