//! What the conformance cases cannot see: the symbols, the layout, the shape of the code, and the limits.

use takt_diagnostics::Diagnostic;
use takt_ir::{Program, Stmt};
use takt_symbols::{Kind, Member, SourceFile};

fn lower(text: &str) -> Result<Program, Vec<Diagnostic>> {
    let (file, mut diagnostics) = takt_syntax::parse(0, text);
    let (project, found) = takt_check::check(&[file], &takt_check::Options::default());
    diagnostics.extend(found);
    assert!(!diagnostics.iter().any(Diagnostic::is_error), "{diagnostics:#?}");
    takt_lower::lower(&project, vec![SourceFile { name: "a.st".into(), text: text.into() }], &Default::default())
}

#[track_caller]
fn program(text: &str) -> Program {
    let program = lower(text).unwrap();
    assert_eq!(program.validate(), Ok(()));
    assert!(program.symbols.validate(program.reach()).is_ok());
    program
}

fn main_with(variables: &str, body: &str) -> String {
    format!("PROGRAM main VAR {variables} END_VAR\n{body}\nEND_PROGRAM\n")
}

/// The code and the text that the error points at.
#[track_caller]
fn refusal(text: &str) -> (&'static str, &str) {
    let Err(errors) = lower(text) else { panic!("it was lowered") };
    (errors[0].code.id, &text[errors[0].span.start as usize..errors[0].span.end as usize])
}

fn members<'a>(program: &'a Program, holder: &Member) -> &'a [Member] {
    match &program.symbols.types[holder.ty.0 as usize].kind {
        Kind::Program(members) | Kind::Block { members, .. } => members,
        other => panic!("{other:?}"),
    }
}

fn depth(body: &[Stmt]) -> usize {
    let mut deepest = 0;
    body.iter().for_each(|statement| statement.bodies(&mut |inner| deepest = deepest.max(1 + depth(inner))));
    deepest
}

#[test]
fn plain_statements_need_no_wraps_or_temporaries() {
    let program = program(&main_with("a, b : INT; v : ARRAY[1..4] OF BYTE;", "a := a + b; v[3] := v[a] + 1;"));
    let code = program.functions[0].to_string();
    let lines: Vec<_> = code.lines().skip(1).map(str::trim).collect();
    assert_eq!(lines, ["I16[16] = Add(I16[16], I16[18])", "U8[22] = Add(U8[20 + 1*(I16[16] in 1..4?)], 1)"]);
}

#[test]
fn only_what_a_scan_reaches_is_lowered() {
    let units =
        "FUNCTION Used : INT END_FUNCTION FUNCTION Idle : INT END_FUNCTION FUNCTION_BLOCK Still END_FUNCTION_BLOCK";
    let program = program(&format!("{units} {}", main_with("n : INT; s : Still;", "n := Used();")));
    let names: Vec<_> = program.functions.iter().map(|function| function.name.as_str()).collect();
    assert_eq!(names, ["Used", "main", "scan"]);
}

#[test]
fn functions_that_are_never_active_together_share_their_room() {
    let function = |name: &str, body: &str| {
        format!(
            "FUNCTION {name} : DWORD VAR v : ARRAY[1..1000] OF BYTE; END_VAR {name} := ADR(v); {body} END_FUNCTION "
        )
    };
    let reach =
        |inner: &str| program(&(function("f", inner) + &function("g", "") + &main_with("", "f(); g();"))).reach();
    assert_eq!((reach(""), reach("g();")), (1024, 2024));
}

#[test]
fn a_table_that_is_only_read_is_not_rebuilt_by_each_call() {
    let function = "FUNCTION f : INT VAR_INPUT i : INT; END_VAR VAR t : ARRAY[0..2] OF SINT := [7, 8, 9]; END_VAR f := t[i]; END_FUNCTION";
    let program = program(&format!("{function} {}", main_with("n : INT;", "n := f(n);")));
    assert!(program.functions[0].buffers.is_empty() && program.initial.windows(3).any(|bytes| bytes == [7, 8, 9]));
}

#[test]
fn string_temporaries_are_reused_from_statement_to_statement() {
    let buffers = |count| {
        let body = "s := CONCAT(LEFT(s, 2), 'abc', RIGHT(s, 1));".repeat(count);
        program(&main_with("s : STRING;", &body)).functions[0].buffers.len()
    };
    assert_eq!(buffers(1), buffers(20));
}

#[test]
fn only_a_program_that_can_see_bits_pays_for_canonical_nans_and_loose_bools() {
    let code = |extra: &str| {
        let body = format!("x := x * x + x; b := NOT b; {extra}");
        let code =
            program(&main_with("x : REAL; b : BOOL; n : INT; p : POINTER TO INT; r : REF_TO INT;", &body)).to_string();
        (code.matches("Canonical").count(), code.contains("NotEqual(U8"))
    };
    assert_eq!(code("p := ADR(n); r := REF(n); r^ := 1;"), (0, false));
    assert_eq!(code("n := p^;"), (1, false));
    assert_eq!(code("p^ := n;"), (1, true));
}

#[test]
fn parameters_are_marked_for_each_placement() {
    let program = program(&main_with("t : TIME;", "FBD a : TON(PT := T#1s); b : TON(PT := t); END_FBD"));
    let parameters = |name: &str| -> Vec<_> {
        let block = members(&program, &program.symbols.roots[0]).iter().find(|member| member.name == name).unwrap();
        members(&program, block).iter().filter(|pin| pin.parameter).map(|pin| pin.name.as_str()).collect()
    };
    assert_eq!((parameters("a"), parameters("b")), (vec!["PT"], vec![]));
}

#[test]
fn retained_variables_are_flagged() {
    let program = program(
        "VAR_GLOBAL RETAIN g : INT; END_VAR PROGRAM main VAR a : INT; END_VAR VAR RETAIN b AT %MW0 : INT; END_VAR END_PROGRAM",
    );
    let mut names: Vec<_> = program.symbols.retained().into_iter().map(|range| range.name).collect();
    names.sort();
    assert_eq!(names, ["g", "main.b"]);
}

#[test]
fn the_mik_channels_are_listed_only_with_a_hardware_block() {
    let locations = |body| program(&main_with("x AT %ID1 : REAL; input : Mik.AIN;", body)).symbols.locations.len();
    assert_eq!((locations(""), locations("input();")), (1, takt_library::mik::Channel::all().count()));
}

#[test]
fn the_cycle_serves_every_task() {
    let tasks = "CONFIGURATION c TASK a(INTERVAL := T#20ms, PRIORITY := 0); TASK b(INTERVAL := T#50ms, PRIORITY := 0);
        PROGRAM x WITH a : main; PROGRAM y WITH b : main; END_CONFIGURATION";
    assert_eq!(program(&(main_with("", "") + tasks)).symbols.cycle_us, Some(10_000));
    assert_eq!(program(&main_with("", "")).symbols.cycle_us, None);
}

#[test]
fn tasks_and_the_clock_need_no_64_bit_integers() {
    let task = "CONFIGURATION c TASK a(INTERVAL := T#1h, PRIORITY := 0); PROGRAM x WITH a : main; END_CONFIGURATION";
    assert!(!program(&(main_with("t : TIME;", "t := TIME();") + task)).to_string().contains("I64"));
}

#[test]
fn long_chains_of_branches_and_jumps_stay_shallow() {
    let branches: String = (0..500).map(|n| format!("ELSIF n = {n} THEN n := 0; ")).collect();
    assert!(
        depth(&program(&main_with("n : INT;", &format!("IF n < 0 THEN {branches} END_IF;"))).functions[0].body) < 4
    );
    let networks: String =
        (0..500).map(|n| format!("NETWORK n{n}\n GOTO n{} WHEN n = 1; GOTO n499 WHEN n = 2;\n", n / 2)).collect();
    assert!(depth(&program(&main_with("n : INT;", &format!("FBD\n{networks}END_FBD"))).functions[0].body) < 80);
}

#[test]
fn too_much_data_is_refused_at_the_variable() {
    let big = "ARRAY[1..200000000] OF BYTE";
    assert_eq!(
        refusal(&format!("VAR_GLOBAL a : {big}; END_VAR {}", main_with(&format!("n : INT; b : {big};"), ""))),
        ("E0701", "b")
    );
    let function = |name: &str, body: &str| {
        format!("FUNCTION {name} : INT VAR v : {big}; END_VAR v[1] := 1; {body} END_FUNCTION ")
    };
    assert_eq!(refusal(&(function("f", "g();") + &function("g", "") + &main_with("", "f();"))), ("E0701", "f"));
}

#[test]
fn too_many_instances_are_refused_even_if_they_are_empty() {
    let level = |n: u32| format!("FUNCTION_BLOCK b{n} VAR x, y : b{}; END_VAR END_FUNCTION_BLOCK ", n + 1);
    let blocks = (0..24).map(level).collect::<String>() + "FUNCTION_BLOCK b24 END_FUNCTION_BLOCK ";
    assert_eq!(refusal(&(blocks + &main_with("n : INT; top : b0;", ""))), ("E0702", "top"));
}

#[test]
fn calls_that_multiply_are_refused_but_alternatives_are_not() {
    let chain = |body: &str| {
        let level =
            |n: u32| format!("FUNCTION f{n} : BOOL {} END_FUNCTION ", body.replace("next", &format!("f{}", n + 1)));
        (0..60).map(level).collect::<String>()
            + "FUNCTION f60 : BOOL END_FUNCTION VAR_GLOBAL g : BOOL; END_VAR "
            + &main_with("", "f0();")
    };
    assert_eq!(refusal(&chain("next(); next();")).0, "E0703");
    assert_eq!(program(&chain("IF g THEN next(); ELSE next(); END_IF;")).functions.len(), 63);
}
