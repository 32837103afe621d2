//! Past a limit.

use super::*;

/// Every command gives the same located error, of a bounded length, and writes nothing.
#[track_caller]
fn assert_refused_as(name: &str, source: &str, code: &str) {
    let sandbox = Sandbox::with(name, source);
    sandbox.write("a.tkb", "earlier");
    for command in ["check", "build -o a.tkb", "run --engine jit", "run --engine vm"] {
        let done = capped(&sandbox, &format!("{command} {name}")).ends(1, &[code, &format!("{name}:")]);
        assert!(done.stderr.len() < 5000, "{command} says too much:\n{}", done.stderr);
    }
    assert_eq!(sandbox.read("a.tkb"), "earlier");
}

#[track_caller]
fn assert_refused(source: &str, code: &str) {
    assert_refused_as("a.st", source, code);
}

#[test]
fn deep_expressions() {
    assert_refused(&program("", &format!("x := {};", nest("(", "1", ")", 100_000))), "E0131");
    assert_refused(&program("", &format!("x := {}one;", "- ".repeat(100_000))), "E0131");
    [parentheses(257), arguments(10_000), indices(10_000)].iter().for_each(|source| assert_refused(source, "E0131"));
}

#[test]
fn deep_statements() {
    assert_refused(&nested_ifs(50_000), "E0131");
    assert_refused(&nested_ifs(257), "E0131");
}

#[test]
fn long_sums_and_chains_of_branches() {
    [sum(100_000), sum(4098), branches(4097)].iter().for_each(|source| assert_refused(source, "E0131"));
}

#[test]
fn deep_declarations() {
    let initial = program(&format!("a : ARRAY[1..1] OF INT := {};", nest("[", "1", "]", 10_000)), "");
    [namespaces(10_000), nested_arrays(10_000), initial].iter().for_each(|source| assert_refused(source, "E0131"));
}

#[test]
fn deep_types_and_blocks() {
    for source in [nested_arrays(101), nested_structures(101), nested_blocks(101, 1), aliases(251), aliases(10_000)] {
        assert_refused(&source, "E0651");
    }
}

#[test]
fn long_chains_of_calls() {
    assert_refused(&calls(251, 1), "E0651");
    assert_refused(&calls(10_000, 1), "E0651");
}

#[test]
fn calls_and_blocks_that_multiply() {
    assert_refused(&nested_blocks(60, 2), "E0650");
    assert_refused(&nested_blocks(21, 2), "E0702");
    assert_refused(&instances(1_000_001), "E0702");
    assert_refused(&calls(60, 2), "E0703");
    assert_refused(&variants(257), "E0652");
}

#[test]
fn huge_data() {
    let array = |bounds| program(&format!("a : ARRAY[{bounds}] OF LREAL;"), "");
    assert_refused(&array("1..2000000000, 1..2000000000"), "E0650");
    assert_refused(&array("1..4000000000000000000"), "E0");
    assert_refused(&data(256 << 20), "E0701");
    assert_refused(&string(65_536), "E0223");
    assert_refused(&program("a : ARRAY[1..9] OF INT := [4000000000000000000(1)];", ""), "E0");
}

#[test]
fn whatever_contains_or_calls_itself() {
    for (units, code) in [
        ("TYPE T : STRUCT t : T; END_STRUCT END_TYPE", "E0220"),
        ("TYPE T : ARRAY[0..1] OF U; U : T; END_TYPE", "E0208"),
        ("FUNCTION_BLOCK B VAR b : B; END_VAR END_FUNCTION_BLOCK", "E0220"),
        ("VAR_GLOBAL CONSTANT c : INT := c; END_VAR", "E0208"),
        ("FUNCTION F : INT F := F(); END_FUNCTION", "E0407"),
        ("FUNCTION F G(); END_FUNCTION FUNCTION G F(); END_FUNCTION", "E0407"),
    ] {
        assert_refused(&format!("{units}\n{}", program("", "")), code);
    }
}

#[test]
fn deep_xml() {
    let project = |content: &str| format!("<project xmlns='http://www.plcopen.org/xml/tc6_0201'>{content}</project>");
    assert_refused_as("a.xml", &project(&nest("<a>", "", "</a>", 100_000)), "E0805");
    // Ten levels of entities, each with ten of the next.
    let entities = lines(10, |n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n + 1).repeat(10)));
    let laughs = format!("<?xml version='1.0'?><!DOCTYPE project [{entities}<!ENTITY e10 'ha'>]>{}", project("&e0;"));
    assert_refused_as("a.xml", &laughs, "E08");
}

#[test]
fn a_long_line_in_a_table() {
    let sandbox = Sandbox::with("a.st", program("", ""));
    sandbox.write("in.csv", format!("time,x\n0,1\n1,{}2\n", " ".repeat(4 << 20)));
    capped(&sandbox, "run a.st --inputs in.csv").ends(2, &["in.csv:3:", "4 MiB"]);
}

#[test]
#[cfg(unix)]
fn an_endless_file() {
    capped(&Sandbox::new(), "check /dev/zero").ends(2, &["/dev/zero", "256 MiB"]);
}
