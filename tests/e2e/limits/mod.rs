//! Monsters, under a cap on memory. Past a limit in `docs/limits.md` the refusal is located; within it all works.

mod refused;
mod within;

use crate::support::{Done, Sandbox, lines};

/// Runs `takt` in 2 GB of address space, where the system can enforce that.
fn capped(sandbox: &Sandbox, arguments: &str) -> Done {
    if cfg!(target_os = "linux") { sandbox.takt_after("ulimit -v 2000000", arguments) } else { sandbox.takt(arguments) }
}

/// A program whose result is `x`.
fn program(declarations: &str, body: &str) -> String {
    format!("PROGRAM main VAR x : DINT; one : DINT := 1;\n{declarations}\nEND_VAR\n{body}\nEND_PROGRAM\n")
}

fn nest(open: &str, middle: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), middle, &close.repeat(depth)].concat()
}

/// A line for each number, which stands for `#`. `@` is the next number.
fn numbered(count: usize, line: &str) -> String {
    lines(count, |n| line.replace('#', &n.to_string()).replace('@', &(n + 1).to_string()))
}

fn parentheses(depth: usize) -> String {
    program("", &format!("x := {};", nest("(one + ", "0", ")", depth)))
}

fn arguments(depth: usize) -> String {
    program("", &format!("x := {};", nest("MAX(one, ", "0", ")", depth)))
}

fn indices(depth: usize) -> String {
    program("a : ARRAY[0..1] OF DINT := [1, 1];", &format!("x := {};", nest("a[", "one", "]", depth)))
}

fn nested_statements(open: &str, close: &str, depth: usize) -> String {
    program("", &nest(open, "x := x + 1;\n", close, depth))
}

fn nested_ifs(depth: usize) -> String {
    nested_statements("IF x < one THEN\n", "END_IF;\n", depth)
}

fn sum(terms: usize) -> String {
    program("", &format!("x := one{};", "\n+ one".repeat(terms - 1)))
}

/// The last branch is taken.
fn branches(count: usize) -> String {
    let rest = numbered(count - 1, &format!("ELSIF one = {count} - @ THEN x := @;"));
    program("", &format!("IF one = 0 THEN ;\n{rest}END_IF;"))
}

fn namespaces(depth: usize) -> String {
    let function = "FUNCTION F : DINT F := 7; END_FUNCTION\n";
    nest("NAMESPACE n\n", function, "END_NAMESPACE\n", depth)
        + &program("", &format!("x := {}F();", "n.".repeat(depth)))
}

fn nested_arrays(depth: usize) -> String {
    let element = format!("a{}", "[one]".repeat(depth));
    program(&format!("a : {}DINT;", "ARRAY[1..1] OF ".repeat(depth)), &format!("{element} := 7; x := {element};"))
}

fn nested_structures(depth: usize) -> String {
    let types = numbered(depth, "TYPE T# : STRUCT s : T@; END_STRUCT END_TYPE");
    format!("{types}TYPE T{depth} : DINT := 7; END_TYPE\n")
        + &program("s : T0;", &format!("x := s{};", ".s".repeat(depth)))
}

/// Each block holds `fan` of the next, and the last ones count their calls.
fn nested_blocks(depth: usize, fan: usize) -> String {
    let (members, calls) = (numbered(fan, "b#,").replace('\n', " "), numbered(fan, "b#();").replace('\n', " "));
    let members = members.trim_end_matches([',', ' ']);
    let blocks =
        numbered(depth - 1, &format!("FUNCTION_BLOCK B# VAR {members} : B@; END_VAR {calls} END_FUNCTION_BLOCK"));
    let last = format!("FUNCTION_BLOCK B{} VAR v : DINT; END_VAR v := 1; n := n + v; END_FUNCTION_BLOCK\n", depth - 1);
    format!("{blocks}{last}VAR_GLOBAL n : DINT; END_VAR\n") + &program("top : B0;", "top(); x := n;")
}

/// Each function adds up `fan` calls of the next.
fn calls(depth: usize, fan: usize) -> String {
    let head = "FUNCTION F# : DINT VAR_INPUT v : DINT; END_VAR";
    let functions = numbered(depth - 1, &format!("{head} F# := 0{}; END_FUNCTION", " + F@(v)".repeat(fan)));
    let last = format!("{head} F# := v; END_FUNCTION\n").replace('#', &(depth - 1).to_string());
    functions + &last + &program("", "x := F0(one);")
}

/// Each alias needs the one after it.
fn aliases(count: usize) -> String {
    numbered(count, "TYPE T# : T@; END_TYPE")
        + &format!("TYPE T{count} : DINT := 7; END_TYPE\n")
        + &program("t : T0;", "x := t;")
}

/// One function, compiled for this many types of array.
fn variants(count: usize) -> String {
    let function =
        "FUNCTION Top : DINT VAR_IN_OUT a : ARRAY[*] OF BOOL; END_VAR Top := UPPER_BOUND(a, 1); END_FUNCTION\n";
    function.to_owned() + &program(&numbered(count, "a# : ARRAY[0..@] OF BOOL;"), &numbered(count, "x := Top(a#);"))
}

fn instances(count: usize) -> String {
    program(
        &format!("e : ARRAY[1..{count}] OF R_TRIG;"),
        &format!("e[{count}](CLK := TRUE); x := BOOL_TO_DINT(e[{count}].Q);"),
    )
}

fn data(bytes: u64) -> String {
    program(&format!("a : ARRAY[1..{bytes}] OF BYTE;"), &format!("a[{bytes} * one] := 7; x := a[{bytes}];"))
}

fn string(length: usize) -> String {
    program(&format!("s : STRING({length}) := '{}';", "a".repeat(length)), "x := BOOL_TO_DINT(s > 'aa');")
}
