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
