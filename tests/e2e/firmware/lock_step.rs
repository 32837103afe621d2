use super::*;
use crate::cases::{self, Engine};

const PLANT: &str = "\
PROGRAM main
VAR_INPUT level : REAL; flags : WORD; label : STRING; END_VAR
VAR watch : TIMER; sum : REAL; seen : WORD; banner : STRING(250); ring : ARRAY[0..99] OF INT; n : INT; END_VAR
VAR lamp AT %QX0.0 : BOOL; END_VAR
  IF n = 2 THEN TSTART watch; END_IF;
  sum := sum + level; seen := flags; flags := flags + 256; banner := CONCAT(label, '!'); lamp := TRUE;
  ring[n / 2] := n; n := n + 1;
END_PROGRAM
";

/// Inputs, parts of variables, rows that are wider than a frame, and a fault in the middle of a batch.
pub(super) fn assert_runs_are_as_on_the_jit(bench: &Bench) {
    let rows: String =
        (0..150).map(|scan| format!("{scan},{}.25,{},tank {}\n", scan % 7, scan / 3 % 2, scan / 50)).collect();
    bench.sandbox.write("plant.st", PLANT);
    bench.sandbox.write("inputs.csv", format!("scan,level,flags.2,label\n{rows}"));
    bench.sandbox.write("timer.csv", "scan,watch\n5,T#2s\n8,T#1s\n");
    let long_text = "x".repeat(250);
    for options in [
        "--inputs inputs.csv --watch sum,seen,seen.2,watch --trace - --set sum=-100 --uptime 49d17h",
        "--inputs inputs.csv",
        "--inputs timer.csv --scans 12 --watch watch,n --trace -",
        &format!("--scans 4 --watch ring,banner,label --trace - --set banner={long_text} --set label=abc"),
        "--scans 0 --watch n,sum",
        "--scans 1000 --watch n --trace -",
        "--scans 1000",
    ] {
        bench.run_as_on_the_jit(&format!("plant.st {options}"));
    }
}

#[test]
fn every_case_has_the_jits_trace() {
    let sandbox = Sandbox::new();
    let bench = Bench::mps2(&sandbox);
    cases::judge_all(&cases::all(), &[Engine::Named("jit"), Engine::Controller(bench.board.address())]);
}

#[test]
fn every_option_of_run_does_as_on_the_jit() {
    let sandbox = Sandbox::new();
    let mut bench = Bench::mps2(&sandbox);
    assert_runs_are_as_on_the_jit(&bench);
    sandbox.takt("build plant.st -o plant.tkb").ok();
    assert_eq!(bench.run_on("plant.tkb --scans 7 --watch n").ok(), "n = 7\n");
    bench.run_on("plant.st --engine jit").ends(2, &["--engine"]);
    assert_eq!((bench.state().as_str(), bench.board.read_word(LEDS).unwrap()), ("empty", 0));
}

#[test]
fn a_run_needs_a_stopped_controller_and_leaves_its_program_intact() {
    let sandbox = Sandbox::with("heater.st", HEATER);
    sandbox.write("other.st", HEATER.replace("scans + 1;", "scans + 2; setpoint := 0.0;"));
    let bench = Bench::mps2(&sandbox);
    bench.takt("deploy heater.st").ok();
    bench.takt("set setpoint=33.5").ok();
    bench.run_on("other.st").ends(2, &["is running", "takt stop"]);
    bench.takt("stop").ok();
    let scans = bench.number("scans");
    assert_eq!(bench.run_on("other.st --scans 50 --watch scans,setpoint").ok(), "scans = 100\nsetpoint = 0.0\n");
    assert_eq!(bench.number("scans"), scans);

    drop(bench);
    let bench = Bench::mps2(&sandbox);
    assert_eq!(
        (bench.state().as_str(), bench.takt("watch setpoint --once").ok().as_str()),
        ("stopped", "setpoint = 33.5\n")
    );
    bench.takt("start").ok();
    bench.wait_for_a_scan();
}
