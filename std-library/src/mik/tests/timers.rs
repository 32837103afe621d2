use super::*;

#[test]
fn timer_holds_and_resets() {
    let commands = [("dSTOP", "0011001"), ("dRESET", "0000001")];
    assert_eq!(mik("TIMER", &[("TM", 200.)]).wave(&commands, "dOUT"), "0000110");
    assert_eq!(mik("TIMER", &[]).wave(&[("dRESET", "010")], "dOUT"), "101");
}

#[test]
fn time_is_exact_at_any_cycle_and_uptime() {
    for uptime_us in [0, (1 << 32) - 5000, (1000 << 32) - 5000, 1 << 62] {
        let mut timer = mik("TIMER", &[]);
        (timer.clock.uptime_us, timer.cycle_us) = (uptime_us, 333);
        assert_eq!(timer.steps(3001).get("TM_OUT"), 999.);
    }
    assert_eq!(mik("TIMER", &[]).cycle_ms(1 << 30).steps(4).get("TM_OUT"), i32::MAX.into());
}

#[test]
fn time_without_power_is_not_counted() {
    let mut timer = mik("TIMER", &[]);
    timer.steps(11).clock.uptime_us = 0;
    assert_eq!(timer.response("dSTOP", &[0, 0], "TM_OUT"), [1000., 1100.]);
}

#[test]
fn count_saturates_and_sees_an_edge_when_a_reset_ends() {
    let mut counter = mik("COUNT", &[("SP0", 32766.)]);
    assert_eq!(counter.response("eUP", &[1, 0, 1], "QNT"), [32767.; 3]);
    assert_eq!(counter.set("SP0", 5).response("dRST", &[1, 0, 0], "QNT"), [5., 6., 6.]);
    assert_eq!(counter.with(&[("eDN", 1.)]).response("dCNT_DIS", &[1, 0], "QNT"), [6., 6.]);
    assert_eq!(counter.response("dRST", &[1, 0], "QNT"), [5., 5.]);
}

#[test]
fn osc_ignores_edges_during_its_pulse() {
    assert_eq!(mik("OSC", &[("TM", 300.)]).wave(&[("eSTART", "1010010010000")], "dOUT"), "1110011111100");
    assert_eq!(mik("OSC", &[("TM", 300.)]).wave(&[("eSTART", "1111111"), ("dRST", "0100000")], "dOUT"), "1011100");
    assert_eq!(mik("OSC", &[]).wave(&[("eSTART", "01")], "dOUT"), "00");
}

#[test]
fn osc_m_carries_its_overshoot_and_stops_only_on_reset() {
    let train = |pulse, pause| {
        let commands = [("eSTART", "01000100000111"), ("dRST", "00000000000100")];
        mik("OSC_M", &[("TM1", pulse), ("TM2", pause)]).wave(&commands, "dOUT")
    };
    assert_eq!(train(150., 100.), "01101011010011");
    assert_eq!(train(150., 0.), "01111111111011");
    assert_eq!(train(0., 100.), "00000000000000");
}

#[test]
fn pulse_keeps_the_mean_duty_below_one_scan() {
    for (duty, output) in [(2.5, "dUP"), (-33., "dDN"), (100., "dUP")] {
        let mut modulator = mik("PULSE", &[("INP", duty), ("TM", 1000.)]);
        let on_scans = (0..=2000).filter(|_| modulator.step().is(output)).count();
        assert!((on_scans as f64 - 20. * f64::abs(duty)).abs() <= 1., "{on_scans} scans at {duty} %");
    }
}

#[test]
fn pulse_does_not_come_back_within_a_period() {
    let mut modulator = mik("PULSE", &[("TM", 500.)]);
    assert_eq!(modulator.response("INP", &[20, 20, 20, 80, 100, 80, 80], "dUP"), [0., 1., 0., 0., 1., 0., 1.]);
    assert_eq!(modulator.set("TM", 99).response("INP", &[100], "dUP"), [0.]);
}
