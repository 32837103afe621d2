use takt_base::Elementary::*;

use super::*;

#[track_caller]
fn value(text: &str) -> Expression {
    let StatementKind::Assign { value, .. } = statements(&format!("x := {text};")).remove(0).kind else {
        panic!("{text}")
    };
    value
}

#[track_caller]
fn literal(text: &str) -> Literal {
    let ExpressionKind::Literal(literal) = value(text).kind else { panic!("{text}") };
    literal
}

#[test]
fn operators_and_suffixes_bind_as_the_standard_says() {
    for (text, wanted) in [
        ("a OR b XOR c AND d & e", "(a OR (b XOR ((c AND d) AND e)))"),
        ("a = b < c + d * e ** f", "(a = (b < (c + (d * (e ** f)))))"),
        ("a - b - c MOD d / e", "((a - b) - ((c MOD d) / e))"),
        ("-a ** -b ** c", "(((- a) ** (- b)) ** c)"),
        ("NOT a.b = (c <> d)", "((NOT a.b) = (c <> d))"),
        ("p^.q[1, i + 1]^.3", "p^.q[1 (i + 1)]^<Bit 3>"),
        ("w.%X3 + w.%B1.7", "(w<Bit 3> + w<Byte 1><Bit 7>)"),
        ("%QW1.1.0 + %I3 + %IR2", "((<Output Word [1, 1, 0]> + <Input Bit [3]>) + <Input Double [2]>)"),
        ("T#v = Ns.Colour#Red", "(<T v> = <Ns.Colour Red>)"),
        ("AND(a, b) AND MOD(c, 2) OR NOT(IN := d)", "((AND(a b) AND MOD(c 2)) OR NOT(IN:=d))"),
        ("f(a := , IF := 1, NOT Q => x, ELSE => , )", "f(a:= IF:=1 !Q=>x ELSE=>)"),
        ("m.THEN + Mik.AND.OUT + TIME()", "((m.THEN + Mik.AND.OUT) + TIME())"),
        (
            "step + on + type + do + to + network + температура",
            "((((((step + on) + type) + do) + to) + network) + температура)",
        ),
    ] {
        assert_eq!(show(&value(text)), wanted);
    }
}

#[test]
fn numbers() {
    let integer = |value, ty, based| Literal::Integer { value, ty, based };
    let real = |double, single, ty| Literal::Real { double, single, ty };
    assert_eq!(literal("18_446_744_073_709_551_615"), integer(u64::MAX.into(), None, false));
    assert_eq!(literal("2#1010_0101"), integer(165, None, true));
    assert_eq!(literal("sint#-128"), integer(-128, Some(Sint), false));
    assert_eq!(show(&value("WORD#16#1E+2")), "(30 + 2)");
    assert_eq!(literal("1E37"), real(1e37, 1e37, None));
    assert_eq!(literal("10."), real(10.0, 10.0, None));
    assert_eq!(literal("LREAL#-1.5e-3"), real(-1.5e-3, -1.5e-3, Some(Lreal)));
    assert_eq!(literal("REAL#5"), real(5.0, 5.0, Some(Real)));
    // Rounded through a double, this would come out as 1.
    assert!(matches!(literal("1.00000005960464477540"), Literal::Real { single, .. } if single > 1.0));
    assert_eq!([literal("BOOL#1"), literal("bool#false")], [Literal::Bool(true), Literal::Bool(false)]);
}

#[test]
fn durations_and_dates() {
    for (text, value, ty) in [
        ("T#1d2h3m4s5ms", 93_784_005, Time),
        ("time#-1.5S", -1500, Time),
        ("T#25h_15m", 90_900_000, Time),
        ("T#24d20h31m23s647ms", i32::MAX.into(), Time),
        ("LT#1ms2us3ns", 1_002_003, Ltime),
        ("D#2000-03-01", 951_868_800, Date),
        ("DATE#2106-02-07", 4_294_944_000, Date),
        ("TOD#12:30", 45_000_000, Tod),
        ("TIME_OF_DAY#23:59:59.999", 86_399_999, Tod),
        ("DT#2024-02-29-12:00:01", 1_709_208_001, Dt),
        ("LDT#1969-12-31-23:59:59.5", -500_000_000, Ldt),
    ] {
        assert_eq!(literal(text), Literal::Time { value, ty }, "{text}");
    }
    assert!(matches!(value("T#5s-T#1s").kind, ExpressionKind::Binary { .. }));
}

#[test]
fn strings_and_characters() {
    use Character::{Code, Unicode};
    let characters = vec![Unicode('я'), Unicode('\''), Unicode('$'), Unicode('\n'), Code(0xC0), Unicode('"')];
    assert_eq!(literal("'я$'$$$n$C0\"'"), Literal::String { wide: false, characters });
    assert_eq!(
        literal("WSTRING#\"$0410'\""),
        Literal::String { wide: true, characters: vec![Code(0x410), Unicode('\'')] }
    );
    assert_eq!(literal("CHAR#'a'"), Literal::Char { wide: false, character: Unicode('a') });
    assert_eq!(literal("WCHAR#16#410"), Literal::Char { wide: true, character: Code(0x410) });
}

#[test]
fn a_malformed_literal_is_one_error() {
    let numbers =
        ["18446744073709551616", "2#102", "3#1", "16#", "1E999", "0x1F", "5s", "INT#1.5", "BOOL#2", "Level#5"];
    let times = ["T#5", "T#1s2m", "T#25d", "D#2023-02-29", "D#1969-12-31", "TOD#24:00:00", "DT#2024-01-01"];
    let others = ["'$Z'", "CHAR#'ab'", "CHAR#256", "%ZX1", "%IX", "LT#99999999999999999999999999999999999999999d"];
    for text in [&numbers[..], &times, &others].concat() {
        let found = complaints(&format!("PROGRAM p x := {text} + 1; END_PROGRAM"));
        assert!(found.len() == 1 && found[0].contains("E0106"), "{text}: {found:?}");
    }
}

#[test]
fn names_are_equal_in_any_letter_case() {
    let names = std::collections::HashSet::from(["Уровень_Max", "pump"].map(Name::from));
    assert!(
        names.contains(&"УРОВЕНЬ_max".into()) && names.contains(&"PUMP".into()) && !names.contains(&"pump2".into())
    );
    assert_eq!(
        ["step", "ёмкость", "IF", "2x", "a b", ""].map(takt_syntax::is_name),
        [true, true, false, false, false, false]
    );
}
