//! `takt run`: its length, its names and values, and its traces and plots.

use crate::support::{ENGINES, Sandbox};

const EVERY_TYPE: &str = r#"
TYPE Mode : (Idle, Heating := 5); Point : STRUCT x : INT := 1; y : REAL := 0.1; END_STRUCT; END_TYPE
PROGRAM main
VAR
  flag : BOOL := TRUE; w : WORD := 16#FF08; least : LINT := -9223372036854775808; most : ULINT := 18446744073709551615;
  r : REAL := 0.1; whole : REAL := 90; tiny : LREAL := 1.5E-20; percent : INT(0..100) := 7; mode : Mode := Heating;
  t : TIME := T#-1m30s; lt : LTIME := LTIME#1ms500us; d : DATE := D#2024-02-29; clock : TOD := TOD#08:30:00.25;
  stamp : DT := DT#2024-03-01-08:30:00; watch : TIMER; s : STRING(12) := 'it$'s, "x"$N'; ws : WSTRING := "бак";
  formula : STRING := '=1+1'; number : STRING := '-5'; empty : STRING; grid : ARRAY[1..2, -1..0] OF Point;
END_VAR
END_PROGRAM"#;

const ALL: &str =
    "flag,w,w.3,least,most,r,whole,tiny,percent,mode,t,lt,d,clock,stamp,watch,s,ws,formula,number,empty,grid[2,-1]";

#[test]
fn final_values_are_literals_that_set_takes_back() {
    let wanted = "flag = TRUE\nw = 65288\nw.3 = TRUE\nleast = -9223372036854775808\nmost = 18446744073709551615\n\
        r = 0.1\nwhole = 90.0\ntiny = 1.5E-20\npercent = 7\nmode = Heating\nt = T#-1m30s\nlt = LTIME#1ms500us\n\
        d = D#2024-02-29\nclock = TOD#08:30:00.25\nstamp = DT#2024-03-01-08:30:00\nwatch = T#0s\n\
        s = 'it$'s, \"x\"$N'\nws = \"бак\"\nformula = '=1+1'\nnumber = '-5'\nempty = ''\n\
        grid[2,-1].x = 1\ngrid[2,-1].y = 0.1\n";
    let sandbox = Sandbox::with("a.st", EVERY_TYPE);
    for engine in ENGINES {
        assert_eq!(sandbox.run(&["run", "a.st", "--engine", engine, "--watch", ALL]).ok(), wanted);
    }
    sandbox.write("zeros.st", without_initial_values(EVERY_TYPE));
    let sets = wanted.lines().flat_map(|line| ["--set", line]);
    assert_eq!(
        sandbox.run(&["run", "zeros.st", "--watch", ALL].into_iter().chain(sets).collect::<Vec<_>>()).ok(),
        wanted
    );
}

/// The same declarations, but for the enumeration's, with nothing after `:=`.
fn without_initial_values(source: &str) -> String {
    let bare = source.split_inclusive(';').map(|part| match part.split_once(" := ") {
        Some((declaration, _)) if !part.contains("Idle") => format!("{declaration};"),
        _ => part.to_owned(),
    });
    bare.collect()
}

#[test]
fn a_trace_has_plain_cells_and_is_a_valid_inputs_file() {
    let sandbox = Sandbox::with("a.st", EVERY_TYPE);
    let trace = sandbox.run(&["run", "a.st", "--scans", "2", "--cycle", "500us", "--watch", ALL, "--trace", "-"]).ok();
    let values = "1,65288,1,-9223372036854775808,18446744073709551615,0.1,90,1.5e-20,7,5,-90000,1.5,2024-02-29,\
        08:30:00.25,2024-03-01 08:30:00,0,\"it's, \"\"x\"\"\n\",бак,'=1+1,-5,,1,0.1";
    assert!(trace.ends_with(&format!(",\"grid[2,-1].x\",\"grid[2,-1].y\"\n0,0,{values}\n1,0.5,{values}\n")), "{trace}");

    sandbox.write("t.csv", &trace);
    sandbox.write("zeros.st", without_initial_values(EVERY_TYPE).replace("empty : STRING", "empty : STRING := 'full'"));
    assert_eq!(
        sandbox.run(&["run", "zeros.st", "--cycle", "500us", "--inputs", "t.csv", "--watch", ALL, "--trace", "-"]).ok(),
        trace
    );
}

#[test]
fn a_value_that_does_not_fit_is_refused() {
    let sandbox = Sandbox::with("a.st", EVERY_TYPE);
    for (setting, cause) in [
        ("w=65536", "0..65535"),
        ("w=1.5", "whole number"),
        ("percent=101", "0..100"),
        ("flag=2", "TRUE or FALSE"),
        ("r=1e39", "range"),
        ("r=1,5", "not a number"),
        ("mode=Cooling", "Idle, Heating"),
        ("t=100us", "steps of 1ms"),
        ("t=30d", "range"),
        ("d=2023-02-29", "date"),
        ("s=thirteen_long", "room for 12"),
        ("s=бак", "windows-1252"),
        ("grid=1", "not a single value"),
        ("flag", "NAME=VALUE"),
    ] {
        sandbox.run(&["run", "a.st", "--set", setting]).ends(2, &["--set", cause]);
    }
}

#[test]
fn a_wrong_name_says_what_is_wrong() {
    let sandbox = Sandbox::with("a.st", EVERY_TYPE);
    for (name, cause) in [
        ("percnet", "did you mean `percent`"),
        ("grid[3,0]", "1..2"),
        ("grid[1]", "2 indices"),
        ("grid[1,0].z", "has no `z`"),
        ("w.16", "no bit 16"),
        ("r[1]", "not an array"),
        ("%IW3", "does not use"),
        ("grid[", "not a variable's name"),
    ] {
        sandbox.run(&["run", "a.st", "--watch", name]).ends(2, &["--watch", cause]);
    }
}

const TWO_PROGRAMS: &str = "
VAR_GLOBAL total : INT := 9; END_VAR
PROGRAM Насос VAR n : INT := 1; Уровень : INT := 2; END_VAR VAR CONSTANT limit : INT := 3; END_VAR END_PROGRAM
PROGRAM fan VAR n : INT := 4; delay : TON; END_VAR END_PROGRAM";

#[test]
fn a_programs_name_may_be_left_off_where_that_is_unambiguous() {
    let sandbox = Sandbox::with("a.st", TWO_PROGRAMS);
    assert_eq!(
        sandbox.takt("run a.st --watch УРОВЕНЬ,насос.N --watch Total").ok(),
        "УРОВЕНЬ = 2\nнасос.N = 1\nTotal = 9\n"
    );
    assert_eq!(sandbox.takt("run a.st").ok(), "Насос.n = 1\nУровень = 2\nfan.n = 4\n");
    assert!(sandbox.takt("run a.st --watch delay").ok().contains("delay.ET = T#0s\n"));
    sandbox.takt("run a.st --watch n").ends(2, &["`Насос.n` or `fan.n`"]);
    sandbox.takt("run a.st --set limit=4").ends(2, &["constant"]);

    sandbox.write("main.st", "PROGRAM main VAR n : INT := 5; total : INT := 6; END_VAR END_PROGRAM");
    assert_eq!(sandbox.takt("run a.st main.st --watch n,total,.total").ok(), "n = 5\ntotal = 6\n.total = 9\n");
}

#[test]
fn the_outputs_are_watched_by_default() {
    let source =
        "PROGRAM main VAR n : INT; lamp AT %QX0.1 : BOOL; END_VAR VAR_OUTPUT y : INT := 2; END_VAR END_PROGRAM";
    assert_eq!(Sandbox::with("a.st", source).takt("run a.st").ok(), "lamp = FALSE\ny = 2\n");
    let bare = "PROGRAM main VAR n : INT; END_VAR %QW2 := 7; END_PROGRAM";
    assert_eq!(Sandbox::with("a.st", bare).takt("run a.st").ok(), "%QW2 = 7\n");
    let channel = "PROGRAM main VAR on : BOOL; END_VAR FBD ain : Mik.AIN(); on := ain.dMAX; END_FBD END_PROGRAM";
    assert_eq!(Sandbox::with("a.fbd", channel).takt("run a.fbd --set %ID1=95").ok(), "on = TRUE\n");
}

const CLOCKS: &str = "PROGRAM main VAR n : DINT; now : TIME; END_VAR n := n + 1; now := TIME(); END_PROGRAM";

#[test]
fn the_length_and_the_clock_follow_the_options() {
    let sandbox = Sandbox::with("a.st", CLOCKS);
    sandbox.write("task.st", "CONFIGURATION c RESOURCE r ON PLC TASK t (INTERVAL := T#250ms, PRIORITY := 1); PROGRAM p WITH t : main; END_RESOURCE END_CONFIGURATION");
    for (options, wanted) in [
        ("", "n = 1000\nnow = T#9s990ms\n"),
        ("task.st", "n = 40\nnow = T#9s750ms\n"),
        ("--for 1m --cycle T#1s", "n = 60\nnow = T#59s\n"),
        ("--scans 2 --uptime 1h --set n=10", "n = 12\nnow = T#1h10ms\n"),
        ("--scans 0", "n = 0\nnow = T#0s\n"),
    ] {
        assert_eq!(sandbox.takt(&format!("run a.st {options}")).ok(), wanted, "{options}");
    }
    sandbox.takt("run a.st --cycle 10").ends(2, &["unit"]);
    sandbox.takt("run a.st --cycle 0ms").ends(2, &["more than zero"]);
    sandbox.takt("run a.st --scans 1 --for 1s").ends(2, &["cannot be used with"]);
    sandbox.takt("run a.st --scans 18446744073709551615").ends(2, &["longer than the clock"]);
}

#[test]
fn a_fault_names_its_line_and_scan_and_keeps_the_trace() {
    let source = "PROGRAM main VAR i : INT; a : ARRAY[1..2] OF INT; END_VAR\ni := i + 1;\na[i] := i;\nEND_PROGRAM";
    let sandbox = Sandbox::with("a.st", source);
    for engine in ENGINES {
        let done = sandbox.takt(&format!("run a.st --engine {engine} --trace t.csv"));
        assert_eq!(done.ends(3, &["a.st:3:", "in scan 2 (at 20ms)", "3 is outside 1..2"]).stdout, "");
        assert_eq!(sandbox.read("t.csv"), "scan,time_ms,i\n0,0,1\n1,10,2\n");
    }
}

#[test]
fn a_vcd_trace_holds_only_the_changes() {
    let source = "PROGRAM main VAR n : INT := -2; on : BOOL; r : REAL := 1.5; s : STRING := 'a b'; END_VAR
        n := n + 1; on := n > 0; END_PROGRAM";
    let sandbox = Sandbox::with("a.st", source);
    sandbox.takt("run a.st --scans 3 --trace t.vcd").ok();
    let trace = sandbox.read("t.vcd");
    assert!(trace.contains("$timescale 1 us $end") && trace.contains("$var integer 16 ! n $end"), "{trace}");
    assert!(
        trace.ends_with("#0\nb1111111111111111 !\n0\"\nr1.5 #\nsa\\040b $\n#10000\nb0 !\n#20000\nb1 !\n1\"\n#30000\n"),
        "{trace}"
    );
}

#[test]
fn a_plot_names_its_signals_and_survives_any_values() {
    let source = "TYPE Mode : (Idle, Busy); END_TYPE
        PROGRAM main VAR ramp, zero, broken : REAL; vast : LREAL := 1.7E308; on : BOOL; mode : Mode; s : STRING; END_VAR
        ramp := ramp + 1.0; broken := SQRT(ramp - 20.0); vast := -vast; on := NOT on; mode := Busy; END_PROGRAM";
    let sandbox = Sandbox::with("a<&>.st", source);
    for scans in [0, 1, 50, 20_000] {
        sandbox.takt(&format!("run a<&>.st --scans {scans} --plot p.svg")).ends(0, &["leaves out `s`"]);
        let svg = sandbox.read("p.svg");
        let picture = roxmltree::Document::parse(&svg).unwrap();
        let texts: Vec<&str> = picture.descendants().filter_map(|node| node.text()).map(str::trim).collect();
        assert!(["a<&>.st", "ramp", "zero", "vast", "on", "mode"].iter().all(|name| texts.contains(name)), "{texts:?}");
        assert_eq!(texts.contains(&"broken (shaded: NaN or infinite)") && texts.contains(&"Busy"), scans > 0);
        assert!(svg.len() < 1_000_000);
    }
    sandbox.takt("run a<&>.st --scans 9 --watch ramp --plot p.PNG").ok();
    assert!(std::fs::read(sandbox.path("p.PNG")).unwrap().starts_with(b"\x89PNG"));
}
