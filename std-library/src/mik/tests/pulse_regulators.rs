use std::string::String;

use super::*;

const BLOCKS: [&str; 3] = ["PID_IMP", "PID_I_R", "D_PID_I"];

/// In local at its setpoint, on an actuator at half travel that makes 1 % a scan.
fn regulator(name: &str, pins: &[(&str, f64)]) -> Rig {
    let mut rig = mik(name, &[("nMODE", 1.), ("SP", 50.), ("PV", 50.), ("POZ", 50.), ("tCTRL", 10_000.), ("TI", 0.)]);
    rig.with(pins).step();
    rig
}

/// The contacts over some scans: `+` for more and `-` for less.
fn contacts(rig: &mut Rig, scans: usize) -> String {
    let scan = |_| match (rig.step().is("dUP"), rig.is("dDN")) {
        (true, true) => panic!("both contacts are on"),
        (true, _) => '+',
        (_, true) => '-',
        _ => '.',
    };
    (0..scans).map(scan).collect()
}

/// Closes the loop for this many scans on a lag of 20 s, and gives the highest process value.
fn close_loop(rig: &mut Rig, gain: f64, scans: usize) -> f64 {
    let scan = |_| {
        let [value, position] = rig.step().all(["PV", "POZ_OUT"]);
        rig.set("PV", value + (gain * position - value) / 200.).get("PV")
    };
    (0..scans).map(scan).fold(0., f64::max)
}

#[test]
fn a_closed_loop_settles_and_does_not_wind_up_against_the_end_stop() {
    for name in BLOCKS {
        let mut pid = regulator(name, &[("KP", 2.), ("TI", 10_000.)]);
        close_loop(&mut pid, 0.4, 3000);
        assert_eq!(pid.get("POZ_OUT"), 100.);
        close_loop(&mut pid, 1., 60);
        assert!(pid.get("POZ_OUT") < 90., "{name} is slow to leave the end stop");
        close_loop(&mut pid, 1., 2000);
        pid.assert_near("PV", 50., 0.5);
    }
}

#[test]
fn small_changes_pile_up_to_the_shortest_pulse() {
    for name in BLOCKS {
        let mut pid = regulator(name, &[("tMIN", 300.)]);
        assert_eq!(contacts(pid.set("PV", 48), 3), "...");
        assert_eq!(contacts(pid.set("PV", 45.7), 6), "++++..");
        assert_eq!(contacts(pid.set("PV", 42.9), 5), "+++..", "the remainder of 0.3 carries over");
        pid.assert_near("POZ_OUT", 57., 1e-3);
    }
}

#[test]
fn a_reversal_finishes_the_shortest_pulse_and_waits() {
    let mut pid = regulator("PID_IMP", &[("tMIN", 200.), ("tDELAY", 300.)]);
    assert_eq!(contacts(pid.set("PV", 45), 1), "+");
    assert_eq!(contacts(pid.set("PV", 51), 9), "+...---..");
}

#[test]
fn the_integral_asks_for_no_more_than_full_speed() {
    let mut pid = regulator("PID_IMP", &[("KP", 0.), ("TI", 10.)]);
    assert!(contacts(pid.set("PV", 0), 30).ends_with("++++"));
    assert!(contacts(pid.set("PV", 50), 4).ends_with("..."));
    pid.assert_near("OUT", 0., 0.51);
}

#[test]
fn the_dead_band_cuts_a_pulse_but_lets_feedforward_through() {
    let mut pid = regulator("PID_IMP", &[("DB", 4.), ("PV_RANGE", 200.), ("KP", 9.), ("FF_GAIN", 1.), ("FF_H", 9.)]);
    assert_eq!(contacts(pid.set("PV", 47), 2), "..");
    assert_eq!(contacts(pid.set("PV", 44), 2), "++");
    assert_eq!(contacts(pid.set("PV", 47), 2), "..");
    assert_eq!(contacts(pid.set("FF_VAL", 3), 5), "+++..");
}

#[test]
fn manual_travel_counts_down_and_the_keys_override_it() {
    for name in BLOCKS {
        let mut pid = regulator(name, &[("nMODE", 0.), ("tMIN", 9000.), ("tDELAY", 200.)]);
        assert_eq!(contacts(pid.set("Delta_OUT", -300), 3), "---");
        pid.assert_near("Delta_OUT", -98., 1e-3);
        assert_eq!(contacts(pid.set("Delta_OUT", 2), 6), "..++..");
        assert_eq!(contacts(pid.with(&[("Delta_OUT", -9.), ("dKEY_UP", 1.)]), 3), "+++");
        assert_eq!(contacts(pid.set("dKEY_DN", true), 3), "...");
        assert_eq!(contacts(pid.set("dKEY_UP", false), 2), "--");
        assert_eq!(contacts(pid.with(&[("nMODE", 1.), ("Delta_OUT", 9.), ("PV", 10.)]), 2), "..", "no bump");
        assert_eq!(pid.get("Delta_OUT"), 0.);
    }
}

#[test]
fn tracking_drives_to_an_end_and_leaving_it_moves_nothing() {
    let mut pid = regulator("PID_IMP", &[("dTRK", 1.), ("PV", 20.)]);
    assert_eq!(pid.response("TRK_VAL", &[0, 50, 100], "OUT"), [-100., 0., 100.]);
    assert_eq!(pid.steps(80).all(["POZ_OUT", "dUP"]), [100., 1.]);
    assert_eq!(contacts(pid.set("dTRK", false), 3), "...");
}

#[test]
fn a_position_sensor_is_left_alone() {
    for name in ["PID_IMP", "PID_I_R"] {
        assert_eq!(regulator(name, &[("nTYPE", 1.), ("dTRK", 1.), ("POZ", 104.)]).steps(9).get("POZ_OUT"), 104.);
    }
}

#[test]
fn d_pid_i_reports_its_pulse_and_its_derivative() {
    let mut pid = regulator("D_PID_I", &[("FB", 50.), ("TD", 100.), ("tCTRL", 10_000.)]);
    assert_eq!(pid.set("PV", 42).step().all(["OUT", "D_part", "Old_DELTA", "tSTOP"]), [8., 4., 4., 0.]);
    assert_eq!(pid.steps(20).all(["tSTOP", "dUP", "D_part"]), [400., 0., 0.]);
}
