//! One mistake gives one error, in the right place, and hides no other.

use super::*;

/// Checks each source, put in place of the `@` in `around`, against the start of its one error and a part of the rest.
#[track_caller]
fn check(around: &str, cases: &[(&str, &str, &str)]) {
    let mut wrong = Vec::new();
    for (source, start, part) in cases {
        // A second, independent mistake must be found as well.
        let found = complaints(&(around.replace('@', source) + "\nPROGRAM last\nx := * 2;\nEND_PROGRAM"));
        if !matches!(&found[..], [first, last] if first.starts_with(start) && first.contains(part) && last.contains("found `*`"))
        {
            wrong.push((source, found));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn in_statements() {
    check(
        "PROGRAM p @\nz := 1;\nEND_PROGRAM",
        &[
            ("a := 1\nb := 2;", "1 E0101", "after `1`"),
            ("f(x)\nIF a THEN END_IF", "1 E0101", "after `)`"),
            ("a = 1;", "1 E0108", "write `:=`"),
            ("IF a == 1 THEN END_IF", "1 E0108", "write `=`"),
            ("a := b != c;", "1 E0108", "write `<>`"),
            ("a := b && c;", "1 E0108", "write `AND`"),
            ("IF a := 1 THEN b := 2; END_IF", "1 E0100", "to compare"),
            ("IF a => 1 THEN b := 2; END_IF", "1 E0100", "`>=`"),
            ("a += 1;", "1 E0100", "shorthand"),
            ("a := b << 1;", "1 E0100", "SHL"),
            ("IF a AND_THEN b THEN END_IF", "1 E0100", "nest two"),
            ("q S= a;", "1 E0100", "q := TRUE"),
            ("r REF= a;", "1 E0100", "REF(x)"),
            ("{attribute 'pack_mode' := '1'}", "1 W0141", "pack_mode"),
            ("a := 1,5;", "1 E0100", "point"),
            ("a := (b + ;", "1 E0100", "an expression"),
            ("a := (b + c;", "1 E0100", "`)`"),
            ("a := b + c);", "1 E0100", "`;`"),
            ("a :=\nb := 2;", "1 E0100", "after `:=`"),
            ("a := t.\nb := 2;", "1 E0100", "after `.`"),
            ("f(a := 1;\n  b := 2);", "1 E0100", "`,` or `)`"),
            ("f(a := 1\n  b := 2,\n  c := 3);", "1 E0100", "`,` or `)`"),
            ("IF a\n b := 1;\nEND_IF", "1 E0100", "`THEN`"),
            ("IF a TEHN b := 1; END_IF", "1 E0100", "did you mean `THEN`"),
            ("WHILE a THEN b := 1; END_WHILE", "1 E0100", "`DO`"),
            ("FOR i := 1 5 DO b := 1; END_FOR", "1 E0100", "`TO`"),
            ("\nIFF a THEN\n b := 1;\nELSE\n b := 2;\nEND_IF", "2 E0100", "did you mean `IF`"),
            ("\nIF a THEN\n b := 1;", "2 E0102", "no `END_IF`"),
            ("\nIF a THEN\n  IF b THEN\n    c := 1;\nEND_IF", "3 E0102", "no `END_IF`"),
            ("FOR i := 1 TO 2 DO\n IF b THEN\n c := 1;\nEND_FOR", "2 E0102", "no `END_IF`"),
            ("CASE a OF\n1: IF b THEN c := 1;\n2: c := 2;\nEND_CASE", "2 E0102", "no `END_IF`"),
            ("CASE a OF\n1 c := 1;\n2: c := 2;\nEND_CASE", "2 E0100", "`:`"),
            (
                "IF a THEN\nb := 1;\nELSE IF c THEN\nb := 2;\nELSE IF d THEN\nb := 3;\nEND_IF",
                "5 E0102",
                "write `ELSIF`",
            ),
            ("IF a THEN b := 1;\nELSEIF (c) THEN b := 2; END_IF", "2 E0108", "write `ELSIF`"),
            ("IF a THEN b := 1;\nENDIF;", "2 E0108", "write `END_IF`"),
            ("IF a THEN b := 1;\nEND IF;", "2 E0108", "write `END_IF`"),
            ("IF a THEN b := 1;\nEND_FOR;", "2 E0102", "expected `END_IF`"),
            ("WHILE a DO b := 1;\nEND_IF;\nEND_WHILE", "2 E0103", "no `IF`"),
            ("a := 1;\nELSE b := 2;", "2 E0103", "`ELSE`"),
            ("REPEAT a := 1;\nEND_REPEAT", "2 E0100", "`UNTIL`"),
            ("IF a THЕN b := 1; END_IF", "1 E0107", "Cyrillic `Е`"),
            ("FOR i := 1 ТО 5 DO END_FOR", "1 E0107", "type `TO`"),
            ("a := Т#5s;", "1 E0107", "type `T#5s`"),
            ("a := %IХ0.0;", "1 E0107", "type `%IX0.0`"),
            ("a := ‘it works’;", "1 E0107", "typographic quote"),
            ("a := b – c;", "1 E0107", "dash"),
            ("a := 'open;", "1 E0105", "not closed"),
            ("a := b ?? c;", "1 E0104", "`?`"),
            ("a := 1;\nn : INT;", "2 E0110", "`VAR`"),
            ("a := 1;\nVAR n : INT; END_VAR", "2 E0110", "before the first statement"),
            ("GOTO there;", "1 E0110", "`GOTO`"),
            ("{IF defined(x)} a := 1; {END_IF}", "1 E0120", "conditional"),
            ("{{ if (x) { y = 1; } }}", "1 E0120", "C code"),
            ("IF a THEN { b := 1; } END_IF", "1 W0141", "do not run"),
            ("a := T#1.5ms;", "1 W0140", "finer"),
        ],
    );
}

#[test]
fn in_declarations() {
    check(
        "FUNCTION_BLOCK b @\nz := 1;\nEND_FUNCTION_BLOCK",
        &[
            ("VAR a : INT\n b : INT; END_VAR", "1 E0101", "after `INT`"),
            ("VAR a INT; b : INT; END_VAR", "1 E0100", "`:`"),
            ("VAR a : ; b : INT; END_VAR", "1 E0100", "a type"),
            ("VAR a : INT = 5; END_VAR", "1 E0108", "`:=`"),
            ("VAR a : ARRAY[1..] OF INT; END_VAR", "1 E0100", "an expression"),
            ("VAR t : TON(PT := T#1s); END_VAR", "1 E0100", "TON := ("),
            ("VAR for : INT; END_VAR", "1 E0109", "`for`"),
            ("VAR a, b AT %IX0.0 : BOOL; END_VAR", "1 E0110", "several"),
            ("\nVAR a : INT;", "2 E0102", "no `END_VAR`"),
            ("\nVAR_INPUT a : INT;\nVAR b : INT; END_VAR", "2 E0102", "no `END_VAR`"),
            ("\nVAR_INPT\n a : INT;\nEND_VAR", "2 E0100", "did you mean `VAR_INPUT`"),
            ("\n a : INT;\nEND_VAR", "2 E0100", "`VAR`"),
            ("EXTENDS base\nVAR END_VAR", "1 E0120", "`EXTENDS`"),
            ("\nMETHOD m : INT\nVAR x : INT; END_VAR m := THIS^.x; END_METHOD", "2 E0120", "`METHOD`"),
            ("VAR r : REFERENCE TO INT; END_VAR", "1 E0120", "`REF_TO`"),
        ],
    );
}

#[test]
fn in_diagrams() {
    check(
        "PROGRAM p FBD\n@\nEND_PROGRAM",
        &[
            ("a : TON(IN := x)\nNETWORK n\nEND_FBD", "2 E0101", "after `)`"),
            ("a : TON(IN := );\nb := 1;", "1 E0102", "no `END_FBD`"),
            ("IF x THEN a : TON(); END_IF END_FBD", "2 E0110", "placed block"),
            ("IF x THEN GOTO n; END_IF END_FBD", "2 E0110", "`WHEN`"),
            ("END_FBD\nx := 1;", "3 E0110", "one diagram"),
        ],
    );
}

#[test]
fn between_units() {
    check(
        "@",
        &[
            ("PROGRAM p\nx := 1;", "1 E0102", "no `END_PROGRAM`"),
            ("PROGRAM p\nEND_FUNCTION", "2 E0102", "expected `END_PROGRAM`"),
            ("PROGRAM\nVAR x : INT; END_VAR END_PROGRAM", "1 E0100", "a name"),
            ("PROGRAMM p\nVAR x : INT; END_VAR END_PROGRAM", "1 E0100", "did you mean `PROGRAM`"),
            ("FUNCTION f(a : INT) : INT\nf := a; END_FUNCTION", "1 E0100", "not in parentheses"),
            ("x := 1;\ny := 2;", "1 E0100", "statements stand between"),
            ("{test} FUNCTION f END_FUNCTION", "1 E0110", "only a program"),
            ("TYPE s : STRUCT a : INT;\nEND_TYPE", "1 E0102", "no `END_STRUCT`"),
            ("TYPE u : UNION a : INT; b : WORD; END_UNION END_TYPE", "1 E0120", "`UNION`"),
            ("INTERFACE i METHOD m END_METHOD END_INTERFACE", "1 E0120", "`INTERFACE`"),
            ("CLASS c VAR x : INT; END_VAR END_CLASS", "1 E0120", "`CLASS`"),
            ("CONFIGURATION c TASK t (PERIOD := T#1s); END_CONFIGURATION", "1 E0100", "`PERIOD`"),
            ("CONFIGURATION c PROGRAM a : P (fb WITH t); END_CONFIGURATION", "1 E0120", "task of its own"),
            (
                "CONFIGURATION c VAR_ACCESS a : r.x : INT READ_ONLY; END_VAR END_CONFIGURATION",
                "1 W0141",
                "`VAR_ACCESS`",
            ),
        ],
    );
}
