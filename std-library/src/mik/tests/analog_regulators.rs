use super::*;

const SINGLE_LOOPS: [&str; 3] = ["PID", "PID_R", "D_PID"];

/// In local, with cascade allowed and following the value of the external setpoint.
fn regulator(name: &str, pins: &[(&str, f64)]) -> Rig {
    let mut rig = mik(name, &[("nMODE", 1.), ("SP", 50.), ("PV", 40.)]);
    match name {
        "PID_R" => rig.set("dCAS_En", true),
        "D_PID" => rig.set("SP_Q", 2).set("nTYPE_SP", 1),
        _ => rig.set("SP_Q", 2),
    };
    rig.with(pins);
    rig
}

/// Closes the loop for this many scans on a lag of 20 s with a gain of 2, and gives the highest process value.
fn close_loop(rig: &mut Rig, scans: usize) -> f64 {
    let scan = |_| {
        let [value, output] = rig.step().all(["PV", "OUT"]);
        rig.set("PV", value + (2. * output - value) / 200.).get("PV")
    };
    (0..scans).map(scan).fold(0., f64::max)
}

#[test]
fn a_closed_loop_settles_and_does_not_wind_up() {
    for name in SINGLE_LOOPS {
        let mut pid = regulator(name, &[("KP", 2.), ("TI", 10_000.), ("OUT_H", 20.), ("PV", 0.)]);
        close_loop(&mut pid, 3000);
        pid.assert_near("PV", 40., 0.01);
        assert!(close_loop(pid.set("OUT_H", 100), 1500) < 50.5, "{name} overshoots after five minutes at its limit");
        pid.assert_near("PV", 50., 0.05);
    }
}

#[test]
fn leaving_manual_or_tracking_is_bumpless() {
    for name in SINGLE_LOOPS {
        let mut pid = regulator(name, &[("nMODE", 0.), ("OUT_MAN", 33.), ("KP", 3.), ("TD", 9000.), ("TRK_VAL", 70.)]);
        pid.with(&[("FF_VAL", 4.), ("FF_GAIN", 1.), ("FF_H", 9.)]).steps(5);
        assert_eq!(pid.set("nMODE", 1).step().all(["OUT", "SP_WORK"]), [33., 40.]);
        let automatic = pid.steps(100).get("OUT");
        assert_eq!(pid.set("nMODE", 0).steps(3).get("OUT"), automatic);
        assert_eq!(pid.set("dTRK", true).step().get("OUT"), automatic, "manual overrides tracking");
        assert_eq!(pid.set("nMODE", 1).steps(90).all(["OUT", "dMAN"]), [70., 0.]);
        assert_eq!(pid.with(&[("dTRK", 0.), ("OUT_MAN", 5.)]).step().get("OUT"), 70.);
    }
}

#[test]
fn the_limits_bind_only_the_automatic_output() {
    let mut pid = regulator("PID", &[("nMODE", 0.), ("OUT_MAN", 95.), ("OUT_H", 80.), ("OUT_L", 10.)]);
    let pins = ["OUT", "dOUT_H", "dOUT_L"];
    assert_eq!(pid.step().all(pins), [95., 0., 0.]);
    assert_eq!(pid.set("nMODE", 1).step().all(pins), [80., 1., 0.]);
    assert_eq!(pid.set("dTRK", true).step().all(pins), [0., 0., 0.]);
    assert_eq!(pid.set("dTRK", false).step().all(pins), [10., 0., 1.]);
    pid.with(&[("PV", 90.), ("TI", 1000.)]).steps(500);
    assert!(pid.set("PV", 39).step().get("OUT") > 10., "the integral has not run down at the lower limit");
}

#[test]
fn static_balancing_stores_what_the_loop_had() {
    for name in SINGLE_LOOPS {
        let mut pid = regulator(name, &[("SP_RATE", 0.), ("SP_EXTERN", 120.), ("SP_L", 10.)]);
        let mut change = |mode, value| pid.set("nMODE", mode).set("PV", value).step().all(["SP", "SP_WORK"]);
        assert_eq!(change(1, 40), [50., 50.]);
        assert_eq!(change(0, 41), [41., 41.]);
        assert_eq!(change(0, 42), [41., 41.]);
        assert_eq!(change(1, 3), [10., 10.]);
        assert_eq!(change(2, 43), [10., 100.]);
        assert_eq!(change(0, 44), [100., 100.]);
        assert_eq!(change(2, 45), [45., 100.]);
    }
}

#[test]
fn dynamic_balancing_ramps_by_the_magnitude_of_the_rate() {
    let mut pid = regulator("PID", &[("SP_RATE", -60.), ("SP_EXTERN", 80.)]).cycle_ms(1000);
    assert_eq!(pid.response("nMODE", &[1, 0, 2, 2, 2, 1], "SP_WORK"), [50., 50., 40., 41., 42., 43.]);
    assert_eq!(pid.get("SP"), 80.);
    assert_eq!(pid.set("SP", 300).steps(90).all(["SP", "SP_WORK"]), [300., 100.]);
}

#[test]
fn slow_integrals_and_ramps_move_at_a_fast_cycle() {
    let mut pid = regulator("PID", &[("PV", 49.9), ("OUT_MAN", 80.), ("TI", 100_000.)]).cycle_ms(1);
    pid.steps(10_001).assert_near("OUT", 80.11, 1e-4);
    pid.with(&[("SP", 60.), ("SP_RATE", 0.06)]).steps(10_000).assert_near("SP_WORK", 50.01, 1e-4);
}

#[test]
fn unknown_modes_are_manual_and_a_forbidden_cascade_is_local() {
    let mut pid = mik("PID", &[("SP", 1.), ("SP_EXTERN", 2.), ("SP_RATE", 0.), ("nMODE", 2.), ("SP_Q", 3.)]);
    assert_eq!(pid.step().all(["SP_WORK", "dLOC", "dMAN"]), [1., 1., 0.]);
    assert_eq!(pid.set("SP_Q", 2).step().all(["SP_WORK", "dLOC", "dMAN"]), [2., 0., 0.]);
    assert_eq!(pid.set("nMODE", 3).step().all(["dLOC", "dMAN"]), [1., 1.]);
}

#[test]
fn shaping_keeps_the_sign_of_the_error() {
    let error = |shaping, value| {
        let mut pid = regulator("D_PID", &[("nCONV", shaping), ("PV", value), ("PV_RANGE", -1.)]);
        pid.step().get("Old_DELTA") as f32
    };
    assert_eq!(
        [0., 1., 2., 3., 4., 5., 6.].map(|shaping| error(shaping, 150.)),
        [-100., -10., -2., -1e6, -1e4, -0.01, -100.]
    );
    assert_eq!([error(3., 50.), error(5., 50.), error(2., 49.5), error(5., 49.5)], [0., 0., 0., 2.]);
}

#[test]
fn correction_and_feedforward_act_within_their_limits() {
    let mut pid = regulator("PID", &[("TI", 0.), ("KP", 2.), ("COR_VAL", 9.), ("FF_VAL", 9.), ("FF_GAIN", 3.)]);
    assert_eq!(pid.step().get("OUT"), 20.);
    assert_eq!(pid.with(&[("COR_GAIN", 1.), ("COR_H", 5.)]).step().get("OUT"), 30.);
    assert_eq!(pid.set("FF_H", 25).step().all(["OUT", "DELTA"]), [55., -10.]);
}

#[test]
fn the_alarms_have_hysteresis_in_every_mode() {
    let mut pid = regulator("PID_R", &[("nMODE", 0.), ("DEV_MAX", 10.), ("DEV_MIN", 5.), ("DEV_HYS", 2.)]);
    assert_eq!(pid.response("PV", &[59, 60, 58, 57], "dMAX"), [0., 1., 1., 0.]);
    assert_eq!(pid.response("PV", &[46, 45, 47, 48], "dMIN"), [0., 1., 1., 0.]);
}

#[test]
fn a_failed_sensor_leaves_the_integral_alone() {
    for failure in [f64::NAN, f64::INFINITY] {
        let mut pid = regulator("PID", &[("OUT_MAN", 30.), ("PV", 50.), ("TI", 1000.)]);
        assert_eq!(pid.step().set("PV", failure).response("nMODE", &[1, 1, 0, 1, 1], "OUT"), [30.; 5]);
        assert_eq!(pid.set("PV", 50).step().all(["OUT", "SP_WORK"]), [30., 50.]);
    }
}

#[test]
fn d_pid_follows_increments_from_a_first_call_and_shows_its_terms() {
    let mut pid = regulator("D_PID", &[("nTYPE_SP", 0.), ("nMODE", 2.), ("SP_RATE", 0.), ("TD", 200.), ("FB", 50.)]);
    assert_eq!(pid.response("SP_EXTERN", &[900, 904], "SP_OUT"), [50., 54.]);
    assert_eq!(pid.all(["OUT_FB", "Old_DELTA", "Old_DDELTA", "D_part", "SP_EXT"]), [-14., 7., 2., 4., 904.]);
    assert_eq!(pid.with(&[("FB", 150.), ("nMODE", 0.)]).step().all(["Old_DELTA", "D_part", "SP"]), [0., 0., 54.]);
}

#[test]
fn a_cascade_settles_and_its_master_waits_for_a_limited_slave() {
    for direction in [0., 1.] {
        let tuning = [("Kp_M", 2.), ("Ti_M", 20_000.), ("Kp_S", 1.), ("Ti_S", 2000.), ("PV_S_RANGE", 200.)];
        let mut cascade = mik("PID_CAS", &tuning);
        cascade.with(&[("nMODE", 2.), ("SP_M", 50.), ("SP_S_H", 400.), ("nDIR_S", direction)]);
        cascade.with(&[("OUT_H", 80. + 20. * direction), ("OUT_L", 20. * direction), ("OUT_MAN", 100. * direction)]);
        let mut run = |gain: f64| {
            for _ in 0..4000 {
                let [inner, outer, output] = cascade.step().all(["PV_S", "PV_M", "OUT"]);
                let heat = (100. * direction - output).abs() * gain;
                cascade.set("PV_S", inner + (heat - inner) / 20.).set("PV_M", outer + (inner / 2. - outer) / 200.);
            }
            cascade.all(["PV_M", "SP_S"])
        };
        let [starved, slave_setpoint] = run(1.);
        assert!((starved - 40.).abs() < 0.01 && slave_setpoint < 220., "{starved} with the slave at {slave_setpoint}");
        let [settled, slave_setpoint] = run(2.);
        assert!((settled - 50.).abs() < 0.05 && (slave_setpoint - 100.).abs() < 0.1, "{settled}, {slave_setpoint}");
    }
}

#[test]
fn a_cascade_resumes_from_the_slaves_setpoint() {
    let values = [("PV_M", 30.), ("PV_S", 150.), ("SP_S", 160.), ("PV_S_RANGE", 400.), ("SP_S_H", 400.), ("nMODE", 1.)];
    let mut cascade = mik("PID_CAS", &values);
    cascade.with(&[("SP_M", 50.), ("SP_M_RATE", 0.), ("TRK_VAL", 25.)]).steps(5);
    assert_eq!(cascade.set("nMODE", 2).step().all(["SP_M", "SP_S"]), [30., 160.]);
    assert_eq!(cascade.with(&[("dTRK", 1.), ("SP_M", 60.)]).steps(50).all(["SP_S", "OUT"]), [160., 25.]);
    assert_eq!(cascade.set("dTRK", false).step().all(["SP_S", "OUT"]), [160., 25.]);
    assert_eq!(cascade.set("nMODE", 0).step().all(["SP_M", "SP_S"]), [30., 160.]);
    assert_eq!(cascade.set("nMODE", 1).step().all(["SP_S", "OUT"]), [150., 25.]);
}

#[test]
fn cor_s_applies_its_functions_as_written() {
    let mut corrector = mik("COR_S", &[("dCOR_DIS", 0.), ("COR_SP8", 4.), ("COR_L8", -9.), ("COR_L", -9.)]);
    assert_eq!(corrector.response("nFUNC8", &[0, 1, 2, 4, 5, 9], "OUT"), [-4., 0., 0., 16., -0.25, -4.]);
    assert_eq!(corrector.with(&[("nFUNC8", 5.), ("INP8", 4.)]).step().get("OUT"), 0.);
}

#[test]
fn cor_d_captures_on_a_first_call_and_returns_at_its_rate() {
    let mut corrector = mik("COR_D", &[("dCOR_DIS", 0.), ("COR_RATE", 120.)]).cycle_ms(1000);
    assert_eq!(corrector.response("INP3", &[20, 25, 25, 25], "OUT"), [0., 2., 4., 5.]);
    assert_eq!(corrector.response("dCOR_DIS", &[1, 1, 0], "OUT"), [3., 1., 0.]);
}
