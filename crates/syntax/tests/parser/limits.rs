use takt_syntax::limits::*;

use super::*;

/// The codes of a source's diagnostics, parsed and dropped on no more stack than is promised.
fn codes(text: String) -> Vec<&'static str> {
    let parse = move || takt_syntax::parse(0, &text).1.iter().map(|diagnostic| diagnostic.code.id).collect();
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(parse).unwrap().join().unwrap()
}

fn wrapped(around: &str, open: &str, middle: &str, close: &str, times: usize) -> String {
    around.replace('@', &[&open.repeat(times), middle, &close.repeat(times)].concat())
}

const BODY: &str = "PROGRAM p @ END_PROGRAM";
const VALUE: &str = "PROGRAM p x := @; END_PROGRAM";
const TYPE: &str = "TYPE t : @; END_TYPE";

#[test]
fn nesting_is_bounded() {
    for (around, open, middle, close) in [
        (VALUE, "(", "1", ")"),
        (VALUE, "a OR b XOR c AND d = e < f + g * h ** -f(x := ", "1", ")"),
        (VALUE, "a[", "1", "]"),
        (BODY, "IF a THEN ", "x := 1;", " END_IF;"),
        (BODY, "CASE a OF 1: ", "x := 1;", " END_CASE;"),
        (BODY, "REPEAT ", "x := 1;", " UNTIL a END_REPEAT;"),
        (TYPE, "ARRAY[0..1] OF ", "INT", ""),
        (TYPE, "STRUCT a : ", "INT", "; END_STRUCT"),
        ("TYPE t : u := @; END_TYPE", "(a := ", "1", ")"),
        ("@", "NAMESPACE n ", "", " END_NAMESPACE"),
    ] {
        assert_eq!(codes(wrapped(around, open, middle, close, MAX_NESTING as usize - 6)), [""; 0], "{open}");
        assert_eq!(codes(wrapped(around, open, middle, close, 5000)), ["E0131"], "{open}");
    }
}

#[test]
fn chains_are_bounded() {
    for (around, before, middle, after) in [
        (VALUE, "", "1", " + 1"),
        (VALUE, "NOT ", "a", ""),
        (VALUE, "", "a", "^"),
        (BODY, "", "a", ".b"),
        ("PROGRAM p IF a THEN @ END_IF END_PROGRAM", "", "", "ELSIF a THEN "),
    ] {
        let around = &around.replace("p @ END", "p @; END");
        assert_eq!(codes(wrapped(around, before, middle, after, 4000)), [""; 0], "{before}{after}");
        assert_eq!(codes(wrapped(around, before, middle, after, 30_000)), ["E0131"], "{before}{after}");
    }
}

#[test]
fn chains_in_parentheses_add_up() {
    assert_eq!(codes(wrapped(VALUE, "(", "1", &format!("{})", "+1".repeat(1000)), 5)), ["E0131"]);
    assert_eq!(codes(wrapped("PROGRAM p f(@); END_PROGRAM", "a.b + 1, ", "1", "", 5000)), [""; 0]);
}

#[test]
fn comments_nest_without_bound() {
    assert_eq!(codes(wrapped("@", "(*", "", "*)", 100_000)), [""; 0]);
    assert_eq!(codes("(* ".repeat(100_000)), ["E0105"]);
}

#[test]
fn size_and_errors_are_bounded() {
    assert_eq!(codes(" ".repeat(MAX_SOURCE_BYTES + 1)), ["E0130"]);
    for garbage in ["x := ;\n", "? "] {
        let found = codes(wrapped(BODY, garbage, "", "", 12_000));
        assert_eq!((found.len(), found[MAX_ERRORS]), (MAX_ERRORS + 1, "E0132"));
    }
    assert!(tree("").items.is_empty());
}
