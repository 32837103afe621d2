use takt_base::FaultKind;
use takt_generate::{Agreement, Dice, compare, try_one};

#[test]
fn the_engines_agree_on_random_programs() {
    let agree =
        |seed| try_one(&mut Dice::seeded(seed)).unwrap_or_else(|difference| panic!("seed {seed}: {difference}"));
    let agreements: Vec<Agreement> = (0..300).map(agree).collect();
    // Agreement means little if every program stops at once, or none ever does.
    assert!(agreements.iter().filter(|agreement| agreement.fault.is_none()).count() > 100);
    for kind in [FaultKind::IndexOutOfBounds, FaultKind::BadPointer, FaultKind::Watchdog] {
        assert!(agreements.iter().any(|agreement| agreement.fault.is_some_and(|fault| fault.kind == kind)), "{kind:?}");
    }
}

#[test]
fn the_engines_agree_on_a_body_that_is_cut_into_parts() {
    let step = |n: u32| match n % 400 {
        0 => format!("IF a MOD 11 = {} THEN RETURN; END_IF;\n", n / 400),
        200 => "kept := kept + a;\n".into(),
        _ if n.is_multiple_of(50) => format!("FOR i := 0 TO a AND 3 DO v[i] := v[i] + Twice(a) + {n}; END_FOR;\n"),
        _ => format!("a := (a * 7 + v[{}] + {n}) MOD 10007;\n", n % 4),
    };
    let source = format!(
        "FUNCTION Twice : DINT VAR_INPUT x : DINT; END_VAR Twice := 2 * x MOD 100; END_FUNCTION
         FUNCTION_BLOCK Long VAR a, i : DINT; v : ARRAY[0..3] OF DINT; END_VAR VAR_TEMP kept : DINT; END_VAR
         {} a := a + kept; END_FUNCTION_BLOCK
         PROGRAM main VAR one, two : Long; END_VAR one(); two(); one(); END_PROGRAM",
        (1..1600).map(step).collect::<String>()
    );
    assert_eq!(compare(&source, 10_000).unwrap().fault, None);
    assert_eq!(compare(&source, 30).unwrap().fault.unwrap().kind, FaultKind::Watchdog);
}

/// The generator declares things before their use, so it never writes a block that names its own instance.
#[test]
fn the_engines_agree_where_a_block_reaches_itself_by_another_name() {
    let source = "VAR_GLOBAL first, second : Mirror; END_VAR
        FUNCTION Poke : BOOL first.x := first.x + 100; END_FUNCTION
        FUNCTION_BLOCK Mirror VAR_INPUT x : DINT; END_VAR VAR_IN_OUT other : DINT; END_VAR VAR i, seen : DINT; END_VAR
            x := x + 1; first.x := first.x * 2 MOD 1000; seen := seen + x;
            FOR i := 1 TO 40 DO x := x + 1; seen := seen + first.x; END_FOR;
            FOR i := 1 TO 40 DO x := x + 1; Poke(); seen := seen + x; END_FOR;
            FOR i := 1 TO 40 DO x := x + 1; other := other + 3; seen := seen + x; END_FOR;
        END_FUNCTION_BLOCK
        PROGRAM main first(other := first.x); second(other := first.x); first(other := second.x); second(other := second.x);
        END_PROGRAM";
    assert_eq!(compare(source, 10_000).unwrap().fault, None);
}
