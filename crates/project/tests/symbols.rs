//! What the symbols of a compiled program promise across two builds of it, and against damage.

use takt_ir::Program;
use takt_project::{Analysis, SourceFile};
use takt_symbols::{Kind, Migration, Retained, Symbols, TypeId};

fn compile(text: &str) -> Program {
    let sources = [SourceFile { name: "a.st".into(), text: text.into() }];
    let mut analysis = Analysis::of(&sources, &Default::default());
    let program = analysis.lower(&sources, &Default::default(), None);
    program.unwrap_or_else(|| panic!("{:?}", analysis.diagnostics))
}

fn address(program: &Program, name: &str) -> u32 {
    program.symbols.resolve(name).unwrap().address
}

/// Sets variables in the old build, carries them into the new, and reads some there.
fn carry(old: &Program, settings: &[&str], new: &Program, names: &[&str]) -> Vec<String> {
    let (mut before, mut after) = (old.initial.clone(), new.initial.clone());
    for setting in settings {
        let (variable, setting) = old.symbols.parse_assignment(setting).unwrap();
        setting.apply(&mut before[variable.range()], 0);
    }
    Migration::plan(&old.symbols, &old.initial, &new.symbols, &new.initial).apply(&before, &mut after);
    let variables = new.symbols.resolve_all(names.iter().copied()).unwrap();
    variables.iter().map(|variable| new.symbols.literal(variable, &after[variable.range()], 0)).collect()
}

#[test]
fn an_online_change_keeps_what_has_the_same_name_and_type() {
    let old = compile(
        "TYPE P : STRUCT x : INT; END_STRUCT; END_TYPE
        PROGRAM main VAR kept, retyped : INT; p : ARRAY[1..2] OF P; delay : TON; q AT %MW1 : WORD; END_VAR
        VAR CONSTANT limit : INT := 1; END_VAR END_PROGRAM",
    );
    let new = compile(
        "TYPE P : STRUCT w : LREAL := 2.0; x : INT; END_STRUCT; END_TYPE
        PROGRAM Main VAR added : INT := 3; r AT %MW1 : WORD; delay : TON; p : ARRAY[1..2] OF P; retyped : UINT; KEPT : INT;
        END_VAR VAR CONSTANT limit : INT := 4; END_VAR END_PROGRAM",
    );
    let settings = ["kept=5", "retyped=-6", "p[2].x=7", "delay.ET=8s", "q=9"];
    let found = carry(&old, &settings, &new, &["kept", "retyped", "p[2]", "delay.ET", "r", "added", "limit"]);
    assert_eq!(found, ["5", "0", "2.0", "7", "T#8s", "9", "3", "4"]);
}

#[test]
fn a_tuned_parameter_is_kept_unless_the_source_changes_it() {
    let diagram = |second| {
        compile(&format!(
            "PROGRAM main FBD a : TON(IN := TRUE, PT := T#1s); b : TON(IN := TRUE, PT := {second}); END_FBD END_PROGRAM"
        ))
    };
    let found =
        carry(&diagram("T#2s"), &["a.PT=5s", "b.PT=6s", "b.ET=1s"], &diagram("T#3s"), &["a.PT", "b.PT", "b.ET"]);
    assert_eq!(found, ["T#5s", "T#3s", "T#1s"]);
}

#[test]
fn a_pointer_follows_its_target_or_is_reset() {
    let old = compile("PROGRAM main VAR x, gone : DINT; p, q : POINTER TO DINT; END_VAR END_PROGRAM");
    let new = compile("PROGRAM main VAR room : LREAL; x : DINT; p, q : POINTER TO DINT; END_VAR END_PROGRAM");
    let settings = [format!("p={}", address(&old, "x")), format!("q={}", address(&old, "gone"))];
    assert_eq!(
        carry(&old, &[&settings[0], &settings[1]], &new, &["p", "q"]),
        [address(&new, "x").to_string(), "0".into()]
    );
}

#[test]
fn retained_keys_depend_on_the_name_and_the_type_alone() {
    let retained = |declarations| {
        let counter = "FUNCTION_BLOCK Counter VAR RETAIN n : INT; END_VAR VAR other : INT; END_VAR END_FUNCTION_BLOCK";
        compile(&format!("{counter} PROGRAM main {declarations} END_PROGRAM")).symbols.retained()
    };
    let old = retained(
        "VAR RETAIN hours : DINT; table : ARRAY[1..3] OF INT; END_VAR VAR c : ARRAY[0..1] OF Counter; END_VAR",
    );
    let new = retained("VAR room : LREAL; END_VAR VAR RETAIN HOURS : DINT; table : ARRAY[0..2] OF INT; END_VAR");
    let names: Vec<&str> = old.iter().map(|range: &Retained| range.name.as_str()).collect();
    assert_eq!(names, ["main.hours", "main.table", "main.c[0].n", "main.c[1].n"]);
    assert_eq!(old[0].key, new[0].key);
    assert_ne!(old[0].address, new[0].address);
    assert_ne!(old[1].key, new[1].key);
    // Controllers hold values under these keys.
    assert_eq!([old[0].key, old[1].key], [155_400_752_885_080_110, 9_723_006_407_993_842_805]);
}

#[test]
fn damaged_symbols_are_refused() {
    let program = compile(
        "PROGRAM main VAR a : ARRAY[1..3] OF INT; s : STRING; q AT %QW1 : WORD; END_VAR a[q] := 1; END_PROGRAM",
    );
    assert_eq!(program.symbols.validate(program.reach()), Ok(()));
    fn each_kind(symbols: &mut Symbols, change: fn(&mut Kind, TypeId)) {
        (0..).zip(&mut symbols.types).for_each(|(id, ty)| change(&mut ty.kind, TypeId(id)));
    }
    let damage: [fn(&mut Symbols); 8] = [
        |symbols| symbols.roots[0].offset = u32::MAX,
        |symbols| symbols.roots[0].ty = TypeId(9999),
        |symbols| symbols.locations[0].address = 0,
        |symbols| symbols.sites[0].end = u32::MAX,
        |symbols| symbols.cycle_us = Some(0),
        |symbols| {
            each_kind(symbols, |kind, own| {
                if let Kind::Array { element, .. } = kind {
                    *element = own
                }
            })
        },
        |symbols| {
            each_kind(symbols, |kind, _| {
                if let Kind::Array { bounds, .. } = kind {
                    bounds[0].1 = i32::MAX
                }
            })
        },
        |symbols| {
            each_kind(symbols, |kind, _| {
                if let Kind::Text { capacity, .. } = kind {
                    *capacity = u32::MAX
                }
            })
        },
    ];
    for (number, damage) in damage.into_iter().enumerate() {
        let mut symbols = program.symbols.clone();
        damage(&mut symbols);
        assert!(symbols.validate(program.reach()).is_err(), "damage {number}");
    }
}
