//! Online change.

use super::{HOLDINGS, Plc};
use crate::support::{Sandbox, wait_until};

/// A regulator on a model, which keeps the largest step that its output has made.
fn regulator(variables: &str, gain: &str) -> String {
    format!(
        "PROGRAM main VAR {variables} level, valve, bump : REAL; scans : DINT; END_VAR
        FBD
          boot : Mik.DETECT(TM := T#1ms);
          boots : CTU(CU := boot.START OR boot.PWR_ON, PV := 9);
          pid : UL.PID_Regul(Inp := level, Ref := 30.0, Kp := {gain}, Ki := 0.1, dT := T#10ms);
          bump := MAX(bump, ABS(pid.Out - valve));
          valve := pid.Out;
          level := level + (valve / 2.0 - level) * 0.5;
          scans := scans + 1;
        END_FBD END_PROGRAM"
    )
}

#[test]
fn a_running_regulator_is_changed_without_a_bump() {
    let sandbox = Sandbox::with("app/a.fbd", regulator("", "0.5"));
    let plc = Plc::serve(&sandbox, "app --reload --cycle 2ms");
    plc.takt("set pid.Ref=40").ok();
    wait_until("it settles", || (plc.numbers::<1>("valve")[0] - 80.0).abs() < 0.01);
    plc.takt("set bump=0").ok();

    // The new variable moves all of the others.
    sandbox.write("app/a.fbd", regulator("extra : ARRAY[0..9] OF LREAL := [7.0];", "0.75"));
    plc.wait_for_log("\nreloaded\n", 1);
    let [scans] = plc.numbers("scans");
    wait_until("the new code has run", || plc.numbers::<1>("scans")[0] > scans + 20.0);
    let [bump, valve, extra, gain, setpoint, boots] = plc.numbers("bump valve extra[0] pid.Kp pid.Ref boots.CV");
    assert!(bump < 0.02 && (valve - 80.0).abs() < 0.02, "{bump} {valve}");
    assert_eq!([extra, gain, setpoint, boots], [7.0, 0.75, 40.0, 1.0]);
}

fn counter(statement: &str) -> String {
    format!("PROGRAM main VAR n : DINT; zero : INT; out AT %QW0 : INT; END_VAR n := n + 1; {statement} END_PROGRAM")
}

#[test]
fn errors_leave_the_old_program_running() {
    let sandbox = Sandbox::with("app/a.st", counter("out := 1;"));
    let plc = Plc::serve(&sandbox, "app --reload");
    plc.takt("set n=1000000").ok();
    sandbox.write("app/a.st", counter("out := two();"));
    plc.wait_for_log("not reloaded", 1);
    assert!(plc.log().contains("a.st:1:"), "{}", plc.log());
    assert_eq!(plc.read(HOLDINGS, 0, 1), [1.0]);

    sandbox.write("app/new.st", "FUNCTION two : INT two := 2; END_FUNCTION");
    plc.wait_to_read(HOLDINGS, 0, &[2.0]);
    assert!(plc.numbers::<1>("n")[0] > 1e6);
}

#[test]
fn a_watch_follows_a_change() {
    let sandbox = Sandbox::with("a.st", counter("out := 1;"));
    let plc = Plc::serve(&sandbox, "a.st --reload");
    let output = std::fs::File::create(sandbox.path("watched")).unwrap();
    let mut watch =
        sandbox.command(&["watch", "out", "--every", "1ms", "--to", &plc.link]).stdout(output).spawn().unwrap();
    wait_until("it watches", || sandbox.read("watched") == "out = 1\n");
    sandbox.write("a.st", counter("out := 2;").replace("main VAR", "main VAR wide : LWORD;"));
    wait_until("it sees the change", || sandbox.read("watched").ends_with("out = 2\n"));
    watch.kill().and_then(|()| watch.wait()).unwrap();
}

#[test]
fn a_change_restarts_a_faulted_program_but_not_a_stopped_one() {
    let sandbox = Sandbox::with("a.st", counter("out := 1 / zero;"));
    let plc = Plc::serve(&sandbox, "a.st --reload");
    plc.wait_for_log("division by zero", 1);
    sandbox.write("a.st", counter("out := 3;"));
    plc.wait_to_read(HOLDINGS, 0, &[3.0]);
    plc.wait_for_log("reloaded, and restarted", 1);

    plc.takt("stop").ok();
    let paused = plc.values("n out");
    sandbox.write("a.st", counter("out := 44;"));
    plc.wait_for_log("\nreloaded\n", 1);
    assert_eq!((plc.values("n out"), plc.read(HOLDINGS, 0, 1)), (paused, vec![0.0]));
    plc.takt("start").ok();
    plc.wait_to_read(HOLDINGS, 0, &[44.0]);
}
