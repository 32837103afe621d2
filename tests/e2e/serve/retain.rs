//! The state folder.

use std::fs;
use std::time::Duration;

use super::{HOLDINGS, INTEGERS, Plc};
use crate::support::{Sandbox, repository, wait_until};

const KEPT: &str = "PROGRAM main
VAR RETAIN starts : DINT := 1; setpoint AT %MW0 : INT := 2; name : STRING(8) := 'new'; ratio : REAL := 0.5; END_VAR
VAR plain : INT := 3; END_VAR
END_PROGRAM";

const NAMES: &str = "starts setpoint name ratio plain";
const INITIAL: [&str; 5] = ["1", "2", "'new'", "0.5", "3"];

fn state(sandbox: &Sandbox) -> Vec<u8> {
    fs::read(sandbox.path("s/retain.bin")).unwrap_or_default()
}

#[test]
fn twenty_kills_leave_the_retained_values_whole() {
    let source = "PROGRAM main
        VAR RETAIN first AT %MD0 : DINT; table : ARRAY[1..20000] OF DINT; last : DINT; END_VAR
        VAR found AT %MD1 : DINT := -1; torn AT %MD2 : DINT; i : DINT; END_VAR
        IF found < 0 THEN found := first; END_IF
        IF last <> first THEN torn := 1; END_IF
        FOR i := 1 TO 20000 DO
          IF table[i] <> first THEN torn := 1; END_IF
          table[i] := first + 1;
        END_FOR
        first := first + 1; last := first;
        END_PROGRAM";
    let (sandbox, mut random, mut reached) = (Sandbox::with("a.st", source), fastrand::Rng::with_seed(20), 0.0);
    for kill in 0..=20 {
        let before = state(&sandbox);
        let plc = Plc::serve(&sandbox, "a.st --state s");
        // The first save follows the first scan at once, so some of these kills fall in the middle of it.
        if kill % 2 == 1 {
            std::thread::sleep(Duration::from_micros(random.u64(..3000)));
            continue;
        }
        let [found, torn] = plc.read(INTEGERS, 2050, 2)[..] else { panic!() };
        assert!(torn == 0.0 && found >= reached && !plc.log().contains("warning"), "{found} {reached} {torn}");
        reached = found + 1.0;
        wait_until("it saves", || state(&sandbox) != before);
        std::thread::sleep(Duration::from_millis(random.u64(..600)));
    }
    assert!(reached > 10.0);
}

#[test]
fn a_change_reaches_the_disk_with_no_signal() {
    let sandbox = Sandbox::with("a.st", KEPT);
    let plc = Plc::serve(&sandbox, "a.st --state s");
    plc.write(HOLDINGS, 1024, &0x5A6B.to_string());
    wait_until("it saves", || state(&sandbox).windows(2).any(|bytes| bytes == [0x6B, 0x5A]));
    drop(plc);
    assert_eq!(Plc::serve(&sandbox, "a.st --state s").read(HOLDINGS, 1024, 1), [f64::from(0x5A6B)]);
}

#[test]
fn values_outlive_an_edit_by_name_and_type() {
    let sandbox = Sandbox::with("a.st", KEPT);
    let plc = Plc::serve(&sandbox, "a.st --state s");
    plc.takt("set starts=10 setpoint=20 name=old ratio=1.5 plain=30").ok();
    assert!(!plc.end("TERM").contains("warning"));
    let saved = state(&sandbox);

    sandbox.write(
        "a.st",
        KEPT.replace("starts : DINT", "extra : LREAL; STARTS : DINT").replace("REAL := 0.5", "DINT := 4"),
    );
    let plc = Plc::serve(&sandbox, "a.st --state s");
    assert_eq!(plc.values(NAMES), ["10", "20", "'old'", "4", "3"]);
    plc.wait_for_log("for 1 of the values", 1);
    assert_eq!(fs::read(sandbox.path("s/retain.earlier-1.bin")).unwrap(), saved);
}

#[test]
fn a_version_1_file_is_read() {
    let sandbox = Sandbox::with("a.st", KEPT);
    sandbox.write("s/retain.bin", fs::read(repository("tests/fixtures/state-v1.bin")).unwrap());
    assert_eq!(Plc::serve(&sandbox, "a.st --state s").values(NAMES), ["123456", "-7", "'kept'", "2.25", "3"]);
}

#[test]
fn a_damaged_file_is_reported_and_set_aside() {
    let mut damaged = fs::read(repository("tests/fixtures/state-v1.bin")).unwrap();
    damaged[30] ^= 4;
    let sandbox = Sandbox::with("a.st", KEPT);
    for (bytes, aside) in [(damaged, "s/retain.damaged-1.bin"), (Vec::new(), "s/retain.damaged-2.bin")] {
        sandbox.write("s/retain.bin", &bytes);
        let plc = Plc::serve(&sandbox, "a.st --state s");
        plc.wait_for_log(&format!("is damaged, and has been set aside as {aside}"), 1);
        assert_eq!(plc.values(NAMES), INITIAL);
        assert_eq!(fs::read(sandbox.path(aside)).unwrap(), bytes);
    }
}

#[test]
fn a_failing_disk_is_reported_and_retried_while_the_scan_goes_on() {
    let sandbox = Sandbox::with("a.st", KEPT);
    // No file can be made where a folder is.
    fs::create_dir_all(sandbox.path("s/retain.new")).unwrap();
    let plc = Plc::serve(&sandbox, "a.st --state s");
    plc.wait_for_log("RETAIN values are not being saved", 1);
    let status = plc.takt("status").ok();
    assert!(status.contains("running") && status.contains("storage failed"), "{status}");
    fs::remove_dir(sandbox.path("s/retain.new")).unwrap();
    plc.wait_for_log("being saved again", 1);
    assert!(!state(&sandbox).is_empty());
}

#[test]
fn a_restart_is_a_power_on_and_a_stop_is_remembered() {
    let source = "PROGRAM main FBD boot : Mik.DETECT(TM := T#1h); END_FBD END_PROGRAM";
    let sandbox = Sandbox::with("a.fbd", source);
    let plc = Plc::serve(&sandbox, "a.fbd --state s");
    assert_eq!(plc.values("boot.START boot.PWR_ON"), ["TRUE", "FALSE"]);
    plc.takt("stop").ok();
    plc.end("TERM");

    let plc = Plc::serve(&sandbox, "a.fbd --state s");
    assert!(plc.takt("status").ok().contains("stopped") && plc.log().contains("`takt start`"));
    plc.takt("start").ok();
    plc.wait_for("boot.START boot.PWR_ON", &["FALSE", "TRUE"]);
}
