//! The link's commands, faults, signals, timing and what is refused.

use std::time::Instant;

use super::{COILS, HOLDINGS, Plc};
use crate::support::{Sandbox, repository, wait_until};

const DIVIDER: &str = "PROGRAM main
VAR lamp AT %QX0.0 : BOOL; quotient AT %QW0 : INT; divisor AT %MW0 : INT := 4; scans : DINT; END_VAR
VAR RETAIN whole, half : DINT; END_VAR
lamp := TRUE; scans := scans + 1; half := half + 1;
quotient := 100 / divisor;
whole := whole + 1;
END_PROGRAM";

#[test]
fn stop_makes_outputs_safe_and_start_resumes() {
    let sandbox = Sandbox::with("a.st", DIVIDER);
    let plc = Plc::serve(&sandbox, "a.st --cycle 2ms");
    let status = plc.takt("status").ok();
    assert!(["running", "2ms", "soft PLC"].iter().all(|word| status.contains(word)), "{status}");
    plc.signal("HUP");
    plc.takt("set divisor=5").ok();
    plc.wait_to_read(HOLDINGS, 0, &[20.0]);

    plc.takt("stop").ok();
    let paused = plc.values("scans");
    plc.write(HOLDINGS, 1024, "10");
    plc.write(COILS, 0, "1");
    let shown = [plc.read(COILS, 0, 1), plc.read(HOLDINGS, 0, 1), plc.read(HOLDINGS, 1024, 1)];
    assert_eq!((shown.concat(), plc.values("scans")), (vec![0.0, 0.0, 10.0], paused));

    plc.takt("start").ok();
    plc.wait_to_read(HOLDINGS, 0, &[10.0]);
    assert!(plc.end("INT").contains("lateness: median"));
}

#[test]
fn a_fault_is_located_and_keeps_no_part_of_its_scan() {
    let sandbox = Sandbox::with("a.st", DIVIDER);
    let plc = Plc::serve(&sandbox, "a.st --state s");
    plc.write(HOLDINGS, 1024, "0");
    plc.wait_for_log("a.st:5:", 1);
    let status = plc.takt("status").ok();
    assert!(status.contains("division by zero") && status.contains("a.st:5:"), "{status}");
    assert_eq!([plc.read(COILS, 0, 1), plc.read(HOLDINGS, 0, 1)], [[0.0]; 2]);
    plc.mbpoll(HOLDINGS, 1024, "", "1").ends(1, &["failure"]);
    plc.end("TERM");

    let [whole, half] = Plc::serve(&sandbox, "a.st --state s").numbers("whole half");
    assert_eq!(whole, half);
}

#[test]
fn a_fault_that_nobody_could_clear_ends_the_run() {
    let sandbox = Sandbox::with("a.st", DIVIDER.replace(":= 4", ":= 0"));
    sandbox.takt("serve a.st").ends(3, &["without --state", "division by zero in scan 0", "a.st:5:"]);
}

#[test]
fn a_deployed_image_takes_over_the_retained_values_and_the_map() {
    let sandbox = Sandbox::with("a.st", DIVIDER);
    let next = "PROGRAM main VAR RETAIN other : INT := 3; whole : DINT; END_VAR VAR o AT %QW1 : INT; END_VAR o := other; END_PROGRAM";
    sandbox.write("b.st", next);
    sandbox.takt("build a.st -o a.tkb").ok();
    let plc = Plc::serve(&sandbox, "a.st");
    plc.takt("set whole=1000000 --image a.tkb").ok();

    let mut damaged = std::fs::read(sandbox.path("a.tkb")).unwrap();
    damaged[60] ^= 1;
    sandbox.write("damaged.tkb", damaged);
    plc.takt("deploy damaged.tkb").ends(1, &["damaged"]);
    assert_eq!(plc.read(HOLDINGS, 0, 2), [25.0, 0.0]);

    assert!(plc.takt("deploy b.st --cycle 3ms").ok().contains("3ms"));
    plc.wait_to_read(HOLDINGS, 0, &[0.0, 3.0]);
    assert!(plc.numbers::<1>("whole")[0] >= 1e6);
}

#[test]
fn an_image_can_be_served_and_another_tried_in_lock_step() {
    let sandbox = Sandbox::with("a.st", DIVIDER);
    sandbox.takt("build a.st --strip -o a.tkb").ok();
    let plc = Plc::serve(&sandbox, "a.tkb");
    assert_eq!(plc.read(HOLDINGS, 0, 1), [25.0]);
    plc.takt("stop").ok();
    let run = "run a.st --scans 500 --set divisor=2 --watch scans,quotient --trace -";
    assert_eq!(sandbox.takt(&format!("{run} --on {}", plc.link)).ok(), sandbox.takt(run).ok());
    assert_eq!(plc.read(HOLDINGS, 0, 1), [0.0]);
}

#[test]
fn scans_keep_to_their_deadlines_and_overruns_are_dropped() {
    let source = "PROGRAM main VAR first, last, gap : TIME; scans : DINT; off_grid : BOOL; END_VAR
        IF scans = 0 THEN first := TIME(); ELSE gap := TIME() - last; END_IF
        last := TIME();
        off_grid := off_grid OR scans > 0 AND (gap = T#0s OR TIME_TO_DINT(last - first) MOD 5 <> 0);
        scans := scans + 1; END_PROGRAM";
    let (sandbox, began) = (Sandbox::with("a.st", source), Instant::now());
    let plc = Plc::serve(&sandbox, "a.st --cycle 5ms");
    plc.signal("STOP");
    std::thread::sleep(std::time::Duration::from_millis(300));
    plc.signal("CONT");
    wait_until("it has scanned for a while", || plc.numbers::<1>("scans")[0] > 40.0);
    assert_eq!(plc.values("off_grid"), ["FALSE"]);

    let log = plc.end("TERM");
    let counts = log.lines().find(|line| line.starts_with("ended")).unwrap();
    let counts: Vec<u128> = counts.split(' ').filter_map(|word| word.parse().ok()).collect();
    assert!(counts[1] >= 20 && 5 * (counts[0] + counts[1]) <= began.elapsed().as_millis() + 5, "{log}");
}

#[test]
fn a_key_guards_the_link() {
    let sandbox = Sandbox::with("a.st", DIVIDER);
    sandbox.write("key", "sixteen bytes or more");
    sandbox.write("wrong", "some other sixteen bytes");
    let plc = Plc::serve(&sandbox, "a.st --key-file key");
    assert!(plc.link.starts_with("tcp://127.0.0.1:") && plc.modbus.starts_with("127.0.0.1:"));
    plc.takt("stop").ends(2, &["--key-file"]);
    plc.takt("stop --key-file wrong").ends(2, &["key"]);
    assert!(plc.takt("status --key-file key").ok().contains("running"));
}

/// The source is missing, so that nothing is bound even if the guard fails.
#[test]
fn other_addresses_are_refused_or_warned_of() {
    let sandbox = Sandbox::new();
    sandbox.takt("serve missing.st --listen 0.0.0.0:0").ends(2, &["not a loopback address", "--key-file"]);
    sandbox.takt("serve missing.st --modbus 0.0.0.0:0").ends(2, &["no authentication", "missing.st"]);
    assert!(!sandbox.takt("serve missing.st --modbus 0").stderr.contains("authentication"));
}

#[test]
fn a_port_or_a_state_folder_in_use_is_an_error() {
    let sandbox = Sandbox::with("a.st", DIVIDER);
    let plc = Plc::serve(&sandbox, "a.st --state s");
    sandbox.takt("serve a.st --state s").ends(2, &["another soft PLC is using s"]);
    sandbox.takt(&format!("serve a.st --modbus {}", plc.modbus)).ends(2, &["cannot listen on"]);
}

/// The page's example, and its files of modules, which are read before the missing source is.
#[test]
fn the_manual_is_right() {
    let manual = std::fs::read_to_string(repository("docs/soft-plc.md")).unwrap();
    let fenced = |language: &str| -> Vec<&str> {
        manual.split(&format!("```{language}\n")).skip(1).map(|rest| rest.split("```").next().unwrap()).collect()
    };
    let sandbox = Sandbox::with("boiler.st", fenced("st")[0]);
    assert_eq!(sandbox.takt("serve boiler.st --print-map").ok(), fenced("text")[0]);
    assert_eq!(fenced("toml").len(), 2);
    for file in fenced("toml") {
        sandbox.write("io.toml", file);
        sandbox.takt("serve missing.st --io io.toml").ends(2, &["cannot read missing.st"]);
    }
}
