//! That the optimiser does what it is there for. That it changes no result is for `agreement.rs`.

use takt_optimise::{Goal, optimise};

/// The optimised IR as text, in which `?` marks a check.
fn optimised(source: &str, goal: Goal) -> String {
    let mut program = takt_generate::lower(source, 1000).unwrap();
    optimise(&mut program, goal);
    program.to_string()
}

fn native(variables: &str, body: &str) -> String {
    optimised(&format!("PROGRAM main VAR {variables} END_VAR {body} END_PROGRAM"), Goal::Native)
}

const TABLE: &str = "v : ARRAY[1..100] OF DINT; i, n, low, high : INT; x : DINT;";

#[test]
fn a_check_goes_only_where_the_range_proves_it_needless() {
    assert!(!native(TABLE, "FOR i := 1 TO 100 DO x := x + v[i]; END_FOR;").contains('?'));
    assert!(native(TABLE, "FOR i := 1 TO 101 DO x := x + v[i]; END_FOR;").contains('?'));
    assert!(!native(TABLE, "IF n > 0 AND n < 100 THEN x := v[n + 1]; END_IF;").contains('?'));
    assert!(native(TABLE, "IF n > 0 AND n <= 100 THEN x := v[n + 1]; END_IF;").contains('?'));
    assert_eq!(native(TABLE, "v[n] := v[n] + 1;").matches('?').count(), 1);
}

#[test]
fn a_search_keeps_its_bounds_from_pass_to_pass() {
    let search = "low := 1; high := 100;
        WHILE low < high DO i := (low + high) / 2; IF v[i] < x THEN low := i + 1; ELSE high := i; END_IF; END_WHILE;";
    let code = native(TABLE, search);
    assert!(!code.contains('?') && code.contains("ShiftRight") && code.contains("Select"), "{code}");
}

#[test]
fn a_loop_stores_its_variables_once_it_is_over() {
    let code = native(TABLE, "FOR i := 1 TO 100 DO x := x + v[i]; END_FOR;");
    let stores = |indent: &str| {
        code.lines().filter(|line| line.strip_prefix(indent).is_some_and(|rest| rest.starts_with('I'))).count()
    };
    assert_eq!((stores("    "), stores("  ")), (0, 2), "{code}");
}

#[test]
fn small_functions_in_outs_and_copies_of_arguments_vanish() {
    let source = "TYPE Pair : STRUCT a, b : DINT; END_STRUCT; END_TYPE
        FUNCTION Gather : BOOL VAR_INPUT p : Pair; END_VAR VAR_IN_OUT total : DINT; END_VAR total := total + Sum(p); END_FUNCTION
        FUNCTION Sum : DINT VAR_INPUT p : Pair; END_VAR Sum := p.a + p.b; END_FUNCTION
        PROGRAM main VAR p : Pair; x : DINT; END_VAR x := Sum(p); END_PROGRAM
        PROGRAM other VAR p : Pair; x : DINT; END_VAR Gather(p, x); END_PROGRAM";
    for goal in [Goal::Compact, Goal::Native] {
        let code = optimised(source, goal);
        assert!(!code.contains("call") && !code.contains("[*") && code.matches("copy").count() <= 1, "{code}");
    }
}

#[test]
fn a_thousand_instances_do_not_cost_a_thousand_bodies() {
    let body = (0..30).map(|n| format!("x := (x * 3 + {n}) MOD 1001;")).collect::<String>();
    let (variables, calls): (String, String) = (0..1000).map(|n| (format!("b{n} : B;"), format!("b{n}();"))).unzip();
    let source = format!(
        "FUNCTION_BLOCK B VAR x : DINT; END_VAR {body} END_FUNCTION_BLOCK PROGRAM main VAR {variables} END_VAR {calls} END_PROGRAM"
    );
    assert_eq!(optimised(&source, Goal::Native).matches("Remainder").count(), 30);
}

#[test]
fn a_structure_that_a_function_builds_goes_straight_to_its_place() {
    let source = "TYPE Job : STRUCT code : DINT; urgent : BOOL; batches : INT; END_STRUCT; END_TYPE
        FUNCTION NewJob : Job VAR_INPUT n : DINT; END_VAR VAR job : Job; END_VAR
            job.code := n; job.urgent := n > 5; NewJob := job;
        END_FUNCTION
        PROGRAM main VAR jobs : ARRAY[1..9] OF Job; n : DINT; END_VAR jobs[n] := NewJob(n); END_PROGRAM";
    let code = optimised(source, Goal::Native);
    assert!(!code.contains("copy") && !code.contains("fill") && code.matches('?').count() == 1, "{code}");
}
