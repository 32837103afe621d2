//! `takt test`.

use crate::support::{Done, ENGINES, Sandbox, repository};

const PLANT: &str = "\
PROGRAM main
VAR_INPUT start : BOOL; END_VAR
VAR_OUTPUT motor : BOOL; scans : DINT; END_VAR
VAR delay : TON; END_VAR
delay(IN := start, PT := T#2s, Q => motor);
scans := scans + 1;
END_PROGRAM
";

/// A test whose first statement is on line 4.
fn test(name: &str, variables: &str, body: &str) -> String {
    format!("{{test}}\nPROGRAM {name}\n{variables}\n{body}\nEND_PROGRAM\n")
}

fn with_plant(tests: &str) -> Sandbox {
    let sandbox = Sandbox::with("tests.st", tests);
    sandbox.write("plant.st", PLANT);
    sandbox
}

/// Runs the folder's tests on both engines, which must say the same.
#[track_caller]
fn on_both(sandbox: &Sandbox, options: &str) -> Done {
    let [first, second] = ENGINES.map(|engine| sandbox.takt(&format!("test . --engine {engine} {options}")));
    assert_eq!((first.status, &first.stdout, &first.stderr), (second.status, &second.stdout, &second.stderr));
    first
}

#[track_caller]
fn passes(variables: &str, body: &str) {
    on_both(&with_plant(&test("t", variables, body)), "").ok();
}

#[test]
fn the_programs_scan_while_a_test_waits() {
    let body = "ASSERT(main.scans = 0); main.start := TRUE;
        WAIT(T#2s); ASSERT(main.scans = 200); ASSERT(NOT main.motor); ASSERT(TIME() = T#2s);
        WAIT(T#10ms); ASSERT(main.motor);
        WAIT(T#0s); WAIT(T#-1s); ASSERT(main.scans = 201);
        WAIT(T#1ms); WAIT(T#9ms); ASSERT(main.scans = 202); ASSERT(TIME() = T#2020ms);";
    let listed = on_both(&with_plant(&test("starts_late", "", body)), "").ok();
    assert_eq!(listed, "ok   starts_late (2s20ms)\n1 test: 1 passed, 0 failed\n");
}

#[test]
fn a_wait_may_stand_in_any_loop_or_branch() {
    passes(
        "VAR i, path : DINT; u : UDINT; stride : DINT := 2; END_VAR VAR_TEMP t : INT; kept : STRING := 'a'; END_VAR",
        "FOR i := 1 TO 3 DO
           IF i = 2 THEN i := 7; WAIT(T#10ms); i := 2; path := path * 10 + 1; CONTINUE;
           ELSIF i = 7 THEN ASSERT(FALSE); WAIT(T#1h); END_IF;
           CASE i OF 1: WAIT(T#10ms); path := path * 10 + 2; WAIT(T#10ms); ELSE path := path * 10 + 3; END_CASE;
         END_FOR;
         ASSERT(path = 213 AND i = 4 AND main.scans = 3);
         FOR u := 1 TO 5 BY stride DO stride := 1; t := t + 1; WAIT(T#10ms); END_FOR;
         WHILE main.scans < 10 DO WAIT(T#10ms); kept := CONCAT(kept, 'b'); END_WHILE;
         REPEAT FOR i := 3 TO 1 BY -1 DO WAIT(T#10ms); IF main.scans = 15 THEN EXIT; END_IF; END_FOR;
         UNTIL i > 0 END_REPEAT;
         ASSERT(t = 3 AND kept = 'abbbb' AND i = 2 AND main.scans = 15);
         RETURN;
         ASSERT(FALSE);",
    );
}

#[test]
fn a_diagram_may_be_a_test() {
    let body = "FBD NETWORK again WAIT(T#1s); n := n + 1; GOTO again WHEN n < 3; ASSERT(main.scans = 300); END_FBD";
    passes("VAR n : INT; END_VAR", body);
}

#[test]
fn a_library_is_tested_with_no_program_and_any_wait_is_quick() {
    let body = "delay(IN := TRUE, PT := T#20d); WAIT(T#19d); delay(); ASSERT(NOT delay.Q);
        FOR i := 1 TO 5 DO WAIT(T#20d); END_FOR; delay(); ASSERT(delay.Q);";
    let sandbox = Sandbox::with("a.st", test("t", "VAR delay : TON; i : INT; END_VAR", body));
    assert!(on_both(&sandbox, "--uptime 49d").ok().starts_with("ok   t (119d)"));
}

#[test]
fn each_test_starts_fresh_and_a_failure_stops_only_its_own() {
    let dirty = "ASSERT(main.scans = 0 AND TIME() = T#0s); WAIT(T#1s);";
    let tests = test("a", "", dirty) + &test("b", "", "ASSERT(FALSE); WAIT(T#1s);") + &test("c", "", dirty);
    let done = on_both(&with_plant(&tests), "").ends(1, &["tests.st:9:1"]);
    assert_eq!(done.stdout, "ok   a (1s)\nFAIL b (0s)\nok   c (1s)\n3 tests: 2 passed, 1 failed\n");
}

#[test]
fn a_failure_shows_its_line_message_and_values() {
    let variables = "VAR n : INT := 3; name : STRING := 'pump'; END_VAR VAR CONSTANT most : DINT := 99; END_VAR";
    let body = "WAIT(T#1s);\nASSERT(main.scans + n <= most OR name = 'fan' OR main.motor, CONCAT(name, ' ran on'));";
    let values = "main.scans = 100, n = 3, main.scans + n = 103, most = 99, name = 'pump', main.motor = FALSE\n";
    on_both(&with_plant(&test("t", variables, body)), "").ends(1, &["tests.st:5:1", "`t` at 1s: pump ran on", values]);
}

#[test]
fn each_value_is_shown_beside_the_text_that_has_it() {
    let variables =
        "VAR on : BOOL := TRUE; x : REAL := 2.75; n : INT := 3; mode : (Idle, Busy); t : TIME := T#1s; END_VAR";
    for (condition, values) in [
        ("NOT on", "on = TRUE"),
        ("-n > 0", "n = 3, -n = -3"),
        ("mode = Busy", "mode = Idle"),
        ("REAL_TO_INT(x) = 2", "x = 2.75, REAL_TO_INT(x) = 3"),
        ("LIMIT(0, n, 2) = n", "n = 3, LIMIT(0, n, 2) = 2"),
        ("NOT n.0", "NOT n.0 = FALSE"),
        ("t * x < t", "t = T#1s, x = 2.75, t * x = T#2s750ms"),
    ] {
        let sandbox = Sandbox::with("a.st", test("t", variables, &format!("ASSERT({condition});")));
        sandbox.takt("test a.st --engine vm").ends(1, &[&format!("─ {values}\n")]);
    }
}

#[test]
fn assert_near_takes_reals_integers_and_times() {
    let variables = "VAR x : REAL := 1.5; zero : LREAL; low : LINT := -9223372036854775808; t : TIME := T#1s; END_VAR";
    passes(variables, "ASSERT_NEAR(x, 1.0, 0.5); ASSERT_NEAR(low + 2, low, 2); ASSERT_NEAR(t, T#1.1s, T#100ms);");
    for (wrong, value) in [
        ("x, 2.0, 0.25", "x = 1.5"),
        ("zero / zero, 0.0, 1.0E30", "zero / zero = NaN"),
        ("low, 9223372036854775807, 5", "low = -9223372036854775808"),
        ("t, T#2s, T#999ms", "t = T#1s"),
    ] {
        let sandbox = with_plant(&test("t", variables, &format!("ASSERT_NEAR({wrong});")));
        on_both(&sandbox, "").ends(1, &["tests.st:4:1", value]);
    }
}

#[test]
fn a_fault_in_the_test_or_in_a_program_fails_it() {
    let sandbox =
        Sandbox::with("a.st", test("own", "VAR n : INT; END_VAR", "n := 1 / n;") + &test("other", "", "WAIT(T#1s);"));
    sandbox
        .write("b.st", "PROGRAM main VAR v : ARRAY[0..4] OF INT; i : INT; END_VAR\nv[i] := 1; i := i + 1; END_PROGRAM");
    on_both(&sandbox, "").ends(1, &["division by zero in test `own`", "a.st:4:", "`other` at 50ms", "b.st:2:"]);
}

#[test]
fn a_test_that_never_ends_fails() {
    for (body, said) in [
        ("WHILE TRUE DO WAIT(T#0s); END_WHILE;", "no end after 1000 scans"),
        ("WHILE TRUE DO ; END_WHILE;", "watchdog"),
    ] {
        on_both(&with_plant(&test("t", "", body)), "--max-scans 1000 --loop-budget 1000").ends(1, &[said]);
    }
}

#[test]
fn the_filter_picks_tests_by_name() {
    let sandbox = with_plant(&(test("pump_starts", "", "ASSERT(TRUE);") + &test("fan_starts", "", "ASSERT(FALSE);")));
    assert!(sandbox.takt("test . --filter PUMP").ok().ends_with("1 test: 1 passed, 0 failed, 1 filtered out\n"));
    sandbox.takt("test . --filter valve").ends(2, &["no test has that in its name"]);
    sandbox.takt("test plant.st").ends(1, &["has no tests"]);
}

#[test]
fn tests_are_left_out_of_run_and_build() {
    let sandbox =
        with_plant(&test("t", "VAR_OUTPUT only_here AT %QX0.0 : BOOL; END_VAR", "main.scans := 1000; WAIT(T#1s);"));
    assert_eq!(sandbox.takt("run . --scans 3").ok(), sandbox.takt("run plant.st --scans 3").ok());
    sandbox.takt("build . --strip -o with.tkb").ok();
    sandbox.takt("build plant.st --strip -o without.tkb").ok();
    let [with, without] = ["with.tkb", "without.tkb"].map(|name| std::fs::read(sandbox.path(name)).unwrap());
    assert_eq!(with, without);
}

#[test]
fn junit_lists_every_test_and_keeps_text_as_text() {
    let tests = test("good", "", "ASSERT(TRUE);")
        + &test("bad", "", "ASSERT(main.scans > 1, '<b>\"&$01');")
        + &test("broken", "", "main.scans := 1 / main.scans;");
    let sandbox = with_plant(&tests);
    sandbox.takt("test . --junit out.xml").ends(1, &[]);
    let xml = sandbox.read("out.xml");
    let document = roxmltree::Document::parse(&xml).unwrap();
    let find = |tag| document.descendants().find(|node| node.has_tag_name(tag)).unwrap();
    assert_eq!(
        ["tests", "failures", "errors"].map(|name| find("testsuite").attribute(name)),
        [Some("3"), Some("1"), Some("1")]
    );
    assert_eq!(find("failure").parent().unwrap().attribute("name"), Some("bad"));
    assert!(find("failure").attribute("message").unwrap().ends_with("<b>\"&\u{FFFD} (main.scans = 0)"));
    assert!(find("error").text().unwrap().contains("tests.st:14:"));
    sandbox.takt("test . --junit tests.st").ends(2, &["is an input"]);
}

#[test]
fn every_example_has_tests_that_pass_on_both_engines() {
    let mut folders = vec![repository("programs")];
    while let Some(folder) = folders.pop() {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "fbd" || extension == "st") {
                on_both(&Sandbox::with("example.fbd", std::fs::read(path).unwrap()), "").ok();
            }
        }
    }
}

#[test]
fn the_manuals_tests_pass() {
    let manual = std::fs::read_to_string(repository("docs/testing.md")).unwrap();
    let examples: Vec<_> = manual.split("```st").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert!(Sandbox::with("manual.st", examples.concat()).takt("test .").ok().ends_with("2 passed, 0 failed\n"));
}

#[test]
fn a_block_in_plcopen_xml_can_be_tested() {
    use crate::plcopen::xml::{block, diagram, read, write};
    let elements = [read(1, "n"), block(2, "ADD", "IN1=1 IN2=1", "OUT"), write(3, "2.OUT", "twice")];
    let sandbox = Sandbox::with("plc.xml", diagram("FBD", "n:INT twice:INT", &elements));
    sandbox.write("t.st", test("doubles", "", "main.n := 4; WAIT(T#1s); ASSERT(main.twice = 8);"));
    assert!(on_both(&sandbox, "").ok().contains("1 passed"));
}
