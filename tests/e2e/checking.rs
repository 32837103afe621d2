//! What the checker accepts and refuses, that one mistake gives one error, and that its limits hold.

use crate::support::{Sandbox, lines};

/// The code and the line of each message about `a.st`.
fn raised_in(said: &str) -> Vec<(String, usize)> {
    let lines: Vec<_> = said.lines().collect();
    let headings = lines.windows(2).filter(|pair| pair[0].starts_with("error[") || pair[0].starts_with("warning["));
    let line_of = |place: &str| place.split(':').nth(1).unwrap().parse().unwrap();
    headings.map(|pair| (pair[0].split(['[', ']']).nth(1).unwrap().to_owned(), line_of(pair[1]))).collect()
}

/// The codes that `takt check` reports, in order.
fn codes(source: &str) -> Vec<String> {
    let done = Sandbox::with("a.st", source).takt("check a.st");
    assert!(matches!(done.status, Some(0 | 1)), "{}", done.stderr);
    raised_in(&done.stderr).into_iter().map(|(code, _)| code).collect()
}

const DECLARATIONS: &str = "
TYPE Colour : (Red, Green); Shape : (Round, Square); Pair : STRUCT a, b : INT; END_STRUCT; END_TYPE
VAR_GLOBAL CONSTANT fixed : Pair := (a := 1); END_VAR
FUNCTION Twice : INT VAR_INPUT x : INT; y : INT := 2; END_VAR Twice := x * y; END_FUNCTION
FUNCTION Same : AUTO VAR_INPUT x, y : AUTO; END_VAR Same := x; END_FUNCTION
FUNCTION Touch VAR_IN_OUT s : STRING(10); END_VAR END_FUNCTION
FUNCTION_BLOCK Bump VAR_IN_OUT n : INT; END_VAR VAR_OUTPUT out : INT; END_VAR END_FUNCTION_BLOCK
PROGRAM main VAR
  b : BOOL; i : INT; u : UINT; d : DINT; by8 : BYTE; dw : DWORD; ul : ULINT; r : REAL; lr : LREAL; t : TIME; day : DATE;
  s : STRING; short : STRING(5); ws : WSTRING; c : Colour; pair : Pair; v : ARRAY[1..3] OF INT; w : ARRAY[0..2] OF INT;
  p : POINTER TO INT; ref : REF_TO INT; delay : TON; bump : Bump;
END_VAR
";

/// Checks statements that each raise the one code beside them, or none.
#[track_caller]
fn each_raises(statements: &[(&str, &str)]) {
    let body = lines(statements.len(), |n| statements[n].0.to_owned());
    let done = Sandbox::with("a.st", format!("{DECLARATIONS}{body}END_PROGRAM")).takt("check a.st");
    let mut raised = vec![String::new(); statements.len()];
    for (code, line) in raised_in(&done.stderr) {
        raised[line - DECLARATIONS.lines().count() - 1] += &code;
    }
    let wrong: Vec<_> = statements.iter().zip(&raised).filter(|((_, wanted), raised)| wanted != raised).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn sound_statements_raise_nothing() {
    let statements = [
        "i := i + i * 2; by8 := by8 + 1; d := i * u; u := u - 1; by8 := dw AND 255; i := LEN(s);",
        "dw := dw + i; d := dw - d; i := TRUNC(r) + 1; dw := NOT 0; i := -32768; r := i; lr := r * 0.1; b := 1;",
        "i := c; by8 := c; b := c = Red OR c > 0; c := SEL(b, Red, Green); b := SEL(b, 0, 1); pair := SEL(b, pair, fixed);",
        "p := ADR(dw); p := dw; dw := p + 1; b := p = 0 OR p <> ADR(i) OR ref = NULL; ref := REF(v[2]); p := ref;",
        "t := t * 2 + t / r - 3 * t; day := day + T#1d; b := t / T#1s > 1; s := CONCAT(s, short, 'x'); ws := \"x\";",
        "Twice(1); i := Twice(y := 1); i := Twice(1, y := 3); Touch(s); delay(TRUE, T#1s); delay; bump(n := v[i]);",
        "delay.PT := t; delay(IN := , ET => , NOT Q => dw.3); i := MUX(u, 1, 2); b := ul > 0 AND ul <> d;",
        "FOR by8 := 0 TO d BY u DO END_FOR CASE by8 - 1 OF -1, fixed.a: ; END_CASE CASE c OF Red..Green: ; END_CASE",
    ];
    each_raises(&statements.map(|statement| (statement, "")));
}

#[test]
fn unsound_statements_raise_one_code_each() {
    each_raises(&[
        ("i := 1.0;", "E0302"),
        ("i := 2 ** i;", "E0302"),
        ("i := 16#FFFF;", "E0303"),
        ("u := -1;", "E0303"),
        ("d := 2000000000 + 2000000000;", "E0303"),
        ("ul := 18446744073709551615 * 18446744073709551615;", "E0303"),
        ("r := 1E39;", "E0303"),
        ("i := SINT#200;", "E0303"),
        ("FOR by8 := 0 TO 256 DO END_FOR", "E0303"),
        ("b := 2;", "E0301"),
        ("i := b;", "E0301"),
        ("t := 5;", "E0301"),
        ("i := t;", "E0301"),
        ("c := 1;", "W0327"),
        ("c := 100000;", "E0303"),
        ("c := Round;", "E0301"),
        ("s := i;", "E0301"),
        ("s := ws;", "E0301"),
        ("v := w;", "E0301"),
        ("ref := p;", "E0301"),
        ("ref := REF(d);", "E0301"),
        ("i := i^;", "E0301"),
        ("i := v[r];", "E0301"),
        ("i := INT_TO_DINT(s) > 0;", "E0301"),
        ("FOR r := 0 TO 1 DO END_FOR", "E0301"),
        ("CASE r OF 1: ; END_CASE", "E0301"),
        ("CASE c OF Round: ; END_CASE", "E0301"),
        ("CASE i OF d: ; END_CASE", "E0221"),
        ("b := c = Round;", "E0304"),
        ("b := pair = pair;", "E0304"),
        ("b := t > 0;", "E0304"),
        ("b := b AND i;", "E0304"),
        ("r := r MOD 2;", "E0304"),
        ("r := NOT r;", "E0304"),
        ("r := SHL(r, 1);", "E0304"),
        ("t := t * t;", "E0304"),
        ("day := day + day;", "E0304"),
        ("ref := ref + 1;", "E0304"),
        ("i := MUX(2, 1, 2);", "E0307"),
        ("fixed.a := 2;", "E0502"),
        ("bump(n := fixed.a);", "E0502"),
        ("delay(Q => bump.out.0);", "E0502"),
        ("Twice(1) := 2;", "E0501"),
        ("p := ADR(1);", "E0501"),
        ("bump(n := dw.1);", "E0501"),
        ("bump();", "E0405"),
        ("i := Twice(1, 2, 3, 4);", "E0405"),
        ("i := Twice(y := 1, 2);", "E0405"),
        ("i := ADD(IN1 := 1, IN3 := 2);", "E0405"),
        ("i := Twice(1, x := 2);", "E0404"),
        ("Touch(short);", "E0406"),
        ("i := Touch(s);", "E0401"),
        ("i := v(1);", "E0401"),
        ("r := Same(r, i);", "E0412"),
        ("i := Same(i, 2.5);", "E0412"),
        ("i := v[nothing] + Twice(nothing) * ABS(nothing.x[1]^);", "E0201"),
        ("missing(IN := b, Q => b); b := missing.Q AND b;", "E0201"),
        ("i := d + 1;", "W0320"),
        ("ul := ul + d;", "W0321"),
    ]);
}

#[test]
fn a_mistake_in_a_block_with_auto_is_reported_once() {
    let user = |body: &str| {
        format!(
            "FUNCTION_BLOCK Odd VAR_INPUT x : AUTO; END_VAR VAR_OUTPUT y : AUTO; END_VAR {body} END_FUNCTION_BLOCK
             PROGRAM main VAR a, b, c : Odd; i : INT; r : REAL; l : LREAL; END_VAR a(x := i); b(x := r); c(x := l); END_PROGRAM"
        )
    };
    assert_eq!(codes(&user("y := z;")), ["E0201"]);
    assert_eq!(codes(&user("y := x MOD 2;")), ["E0304"]);
    Sandbox::with("a.st", user("y := x MOD 2;")).takt("check a.st").ends(1, &["AUTO is REAL here"]);
}

#[test]
fn an_auto_conflict_does_not_spread_along_the_wires() {
    let source = "PROGRAM main VAR i : INT; r : REAL; w : AUTO; END_VAR FBD
        a : UL.Lim(Inp := i, Min := r); b : UL.ABS(Inp := a.Out + 1); w := b.Out * 2; w := i; i := b.Out;
        END_FBD END_PROGRAM";
    assert_eq!(codes(source), ["E0412"]);
}

#[test]
fn a_syntax_error_raises_no_echo() {
    let source = "PROGRAM main VAR level REAL; i : INT; END_VAR level := 1.0; i := level + ; i := 1.5; END_PROGRAM";
    assert_eq!(codes(source).iter().filter(|code| !code.starts_with("E01")).collect::<Vec<_>>(), ["E0302"]);
}

#[test]
fn a_loop_of_wires_explains_its_feedback() {
    let diagram = |body: &str| format!("PROGRAM main VAR x : BOOL; END_VAR FBD {body} END_FBD END_PROGRAM");
    assert_eq!(codes(&diagram("a : TON(IN := NOT a.Q);")), [""; 0]);
    assert_eq!(codes(&diagram("a : TON(IN := b.Q); x := a.Q; b : TOF(IN := x);")), [""; 0]);
    assert_eq!(codes(&diagram("b.PT := T#1s; b : TOF(IN := x);")), [""; 0]);
    assert_eq!(codes(&diagram("x := b.Q; b : TOF(IN := TRUE);")), ["W0610"]);
}

#[test]
fn opened_libraries_hide_nothing_that_is_meant() {
    let source = "USING UL, Mik; TYPE Owen : (On, Off); END_TYPE
        PROGRAM main VAR watch, soak : TIMER; x : REAL; state : Owen := Owen.Off; END_VAR
        FBD TSTART watch; soak(TM := watch); size : ABS(IN := x); x := ABS(size.OUT); END_FBD END_PROGRAM";
    assert_eq!(codes(source), [""; 0]);
}

#[test]
fn a_pointer_cannot_guess_the_type_of_an_auto_block() {
    assert_eq!(codes("PROGRAM main VAR p : POINTER TO UL.Lim; END_VAR END_PROGRAM"), ["E0414"]);
}

#[test]
fn a_placed_choice_among_literals_takes_the_type_of_its_wire() {
    let source =
        "PROGRAM main VAR on : BOOL; i : SINT; END_VAR FBD s : SEL(on, 0, 100); i := s.OUT; END_FBD END_PROGRAM";
    assert_eq!(codes(source), [""; 0]);
}

#[test]
fn auto_follows_differences_of_dates_and_ratios_of_durations() {
    let source = "PROGRAM main VAR start, now : DT; n : DINT; END_VAR FBD
        latest : MAX(start, now); span : SUB(IN2 := start, IN1 := latest.OUT); wait : TON(IN := TRUE, PT := span.OUT);
        seconds : DIV(span.OUT, T#1s); n := seconds.OUT; half : DIV(span.OUT, 2); now := start + half.OUT;
        END_FBD END_PROGRAM";
    assert_eq!(codes(source), [""; 0]);
}

#[test]
fn a_constant_instance_cannot_be_called() {
    assert_eq!(codes("PROGRAM main VAR CONSTANT t : TON; END_VAR t(IN := TRUE); END_PROGRAM"), ["E0502"]);
}

#[test]
fn a_pointer_breaks_a_circle_of_types() {
    let source = "TYPE A : STRUCT b : POINTER TO ARRAY[0..1] OF B; END_STRUCT; B : STRUCT a : A; END_STRUCT; END_TYPE";
    assert_eq!(codes(source), [""; 0]);
    assert_eq!(codes(&source.replace("POINTER TO ", "")), ["E0220"]);
    assert_eq!(codes("TYPE A : ARRAY[0..1] OF A; END_TYPE"), ["E0208"]);
    assert_eq!(codes("FUNCTION_BLOCK A VAR x : AUTO; inner : A; END_VAR inner(); END_FUNCTION_BLOCK").len(), 2);
}

#[test]
fn sixty_levels_of_doubling_blocks_are_too_large() {
    for pin in ["INT", "AUTO"] {
        let level = |n| {
            let next = n + 1;
            format!(
                "FUNCTION_BLOCK B{n} VAR_INPUT x : {pin}; END_VAR VAR a, b : B{next}; END_VAR a(x := x); b(x := x); END_FUNCTION_BLOCK"
            )
        };
        let ends = format!(
            "FUNCTION_BLOCK B60 VAR_INPUT x : {pin}; END_VAR END_FUNCTION_BLOCK PROGRAM main VAR top : B0; END_VAR END_PROGRAM"
        );
        assert_eq!(codes(&(lines(60, level) + &ends)), ["E0650"]);
    }
}

#[test]
fn long_chains_give_one_error() {
    const LINKS: usize = 1000;
    let chain = |link: &str, last: &str| {
        let numbered = |text: &str, n: usize| text.replace('#', &n.to_string()).replace('+', &(n + 1).to_string());
        codes(&(lines(LINKS, |n| numbered(link, n)) + &numbered(last, LINKS)))
    };
    let chains = [
        ("VAR_GLOBAL CONSTANT c# : INT := c+; END_VAR", "VAR_GLOBAL CONSTANT c# : INT; END_VAR"),
        ("TYPE T# : T+; END_TYPE", "TYPE T# : INT; END_TYPE"),
        ("TYPE T+ : POINTER TO T#; END_TYPE", "TYPE T0 : INT; END_TYPE"),
        ("TYPE T# : STRUCT x : T+; END_STRUCT END_TYPE", "TYPE T# : INT; END_TYPE"),
        ("FUNCTION F# F+(); END_FUNCTION", "FUNCTION F# END_FUNCTION"),
        ("FUNCTION F# : AUTO F# := F+(); END_FUNCTION", "FUNCTION F# : AUTO END_FUNCTION"),
    ];
    for (link, last) in chains {
        assert_eq!(chain(link, last), ["E0651"], "{link}");
    }
}

#[test]
fn a_long_chain_of_auto_wires_is_solved() {
    let blocks = lines(1000, |n| format!("b{} : UL.ABS(Inp := b{n}.Out * 2);", n + 1));
    let source = format!(
        "PROGRAM main VAR r : REAL; END_VAR FBD b0 : UL.ABS(Inp := 1);\n{blocks}r := b1000.Out; END_FBD END_PROGRAM"
    );
    assert_eq!(codes(&source), [""; 0]);
}

#[test]
fn literals_choose_the_character_set() {
    let first_byte = |letter: &str, options: &str| {
        let source =
            format!("PROGRAM main VAR_OUTPUT code : BYTE; END_VAR code := CHAR_TO_BYTE('{letter}'); END_PROGRAM");
        Sandbox::with("a.st", source).takt(&format!("run a.st --scans 1 --engine vm {options}"))
    };
    assert!(first_byte("я", "").ok().contains("255"));
    assert!(first_byte("ä", "").ok().contains("228"));
    first_byte("я", "--charset 1252").ends(1, &["E0308"]);
}

#[test]
fn a_misspelled_end_is_one_error_on_its_own_line() {
    for (opening, end) in [("IF b THEN", "END_FI;"), ("FOR i := 1 TO 2 DO", "NEXT;"), ("WHILE b DO", "END;")] {
        let source = format!("PROGRAM main VAR b : BOOL; i : INT; END_VAR\n{opening} b := FALSE;\n{end}\nEND_PROGRAM");
        let said = Sandbox::with("a.st", source).takt("check a.st").stderr;
        assert_eq!(raised_in(&said), [("E0102".to_owned(), 3)], "{said}");
    }
    assert_eq!(codes("PROGRAM main VAR i : INT;\nEND_VARS\ni := 1; END_PROGRAM"), ["E0102"]);
}

#[test]
fn a_located_array_has_elements_of_its_locations_width() {
    for declaration in [
        "%MW0 : ARRAY[1..2] OF REAL",
        "%QX0.0 : ARRAY[1..2] OF BOOL",
        "%MW0 : ARRAY[0..10000] OF WORD",
        "%MW4294967295 : ARRAY[1..2] OF WORD",
    ] {
        assert_eq!(codes(&format!("VAR_GLOBAL v AT {declaration}; END_VAR")), ["E0229"], "{declaration}");
    }
}

#[test]
fn an_auto_block_as_an_in_out_is_one_error() {
    let source = "FUNCTION_BLOCK User VAR_IN_OUT f : UL.ABS; END_VAR f(Inp := 1.0); END_FUNCTION_BLOCK
        PROGRAM main VAR f : UL.ABS; user : User; END_VAR user(f := f); END_PROGRAM";
    assert_eq!(codes(source), ["E0414"]);
}
