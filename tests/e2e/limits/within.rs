//! Just under a limit, or large where there is none.

use super::*;

/// The program checks, builds, and gives this `x` on both engines.
#[track_caller]
fn assert_gives(source: &str, x: usize) {
    let sandbox = Sandbox::with("a.st", source);
    capped(&sandbox, "check a.st").ok();
    capped(&sandbox, "build a.st -o a.tkb").ok();
    for program in ["a.tkb", "a.st --engine jit"] {
        assert_eq!(capped(&sandbox, &format!("run {program} --scans 1 --watch x")).ok(), format!("x = {x}\n"));
    }
}

#[test]
fn deep_expressions() {
    assert_gives(&parentheses(250), 250);
    assert_gives(&arguments(250), 1);
    assert_gives(&indices(250), 1);
}

#[test]
fn deep_branches() {
    assert_gives(&nested_ifs(250), 1);
    assert_gives(&nested_statements("CASE one OF 0: x := 5; 1:\n", "END_CASE;\n", 250), 1);
}

#[test]
fn deep_loops() {
    assert_gives(&nested_statements("WHILE x < one DO\n", "END_WHILE;\n", 250), 1);
    assert_gives(&nested_statements("REPEAT\n", "UNTIL x = one END_REPEAT;\n", 250), 1);
    let loops = numbered(250, "FOR i# := 1 TO one DO") + "x := x + 1;" + &"END_FOR;\n".repeat(250);
    assert_gives(&program(&numbered(250, "i# : DINT;"), &loops), 1);
}

#[test]
fn a_long_sum() {
    assert_gives(&sum(4096), 4096);
}

#[test]
fn a_long_chain_of_branches() {
    assert_gives(&branches(4096), 4095);
}

#[test]
fn a_hundred_thousand_case_labels() {
    let arm = |arm: usize| {
        let labels: Vec<_> = (0..1000).map(|n| (100 * n + arm).to_string()).collect();
        format!("{}: x := {arm};", labels.join(","))
    };
    assert_gives(&program("", &format!("CASE 99_942 * one OF\n{}END_CASE;", lines(100, arm))), 42);
}

#[test]
fn many_arms_that_each_need_a_temporary() {
    assert_gives(&program("", &format!("CASE one OF\n{}END_CASE;", numbered(20_000, "#: x := x + @;"))), 2);
}

#[test]
fn many_jumps_over_each_other() {
    let (jumps, networks) = (numbered(10_000, "GOTO n# WHEN x = -@;"), numbered(10_000, "NETWORK n#\nx := x + 1;"));
    assert_gives(&program("", &format!("FBD\n{jumps}{networks}END_FBD")), 10_000);
}

#[test]
fn deep_declarations() {
    for source in [namespaces(250), nested_arrays(99), nested_structures(99), aliases(245)] {
        assert_gives(&source, 7);
    }
}

#[test]
fn deep_blocks_and_calls() {
    assert_gives(&nested_blocks(99, 1), 1);
    assert_gives(&calls(249, 1), 1);
}

#[test]
fn calls_and_blocks_that_multiply() {
    assert_gives(&nested_blocks(19, 2), 1 << 18);
    assert_gives(&calls(23, 2), 1 << 22);
    assert_gives(&instances(1_000_000), 1);
    assert_gives(&variants(256), 256);
}

#[test]
fn huge_data() {
    assert_gives(&data(255 << 20), 7);
}

#[test]
fn huge_initial_values() {
    assert_gives(&string(65_535), 1);
    let listed = format!("a : ARRAY[0..50000] OF DINT := [{}7];", numbered(50_000, "#,"));
    assert_gives(&program(&listed, "x := a[50000 * one] + a[49999];"), 50_006);
    assert_gives(&program("a : ARRAY[1..2000000] OF DINT := [1999999(3), 4];", "x := a[one] + a[2000000];"), 7);
}

#[test]
fn a_long_line_in_a_table() {
    let sandbox = Sandbox::with("a.st", program("", ""));
    sandbox.write("in.csv", format!("time,x\n0,1\n1,{}2\n", " ".repeat((4 << 20) - 10)));
    assert_eq!(capped(&sandbox, "run a.st --inputs in.csv --watch x").ok(), "x = 2\n");
}
