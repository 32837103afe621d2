use super::*;
use crate::mik::Runtime;

const HOUR_MS: f64 = 3_600_000.;
const DATE: [&str; 4] = ["DAY_W_OUT", "DAY_OUT", "MONTH_OUT", "YEAR_OUT"];
const TIME: [&str; 3] = ["HOUR_OUT", "MIN_OUT", "SEC_OUT"];

/// From Wednesday 2024-02-28 00:00.
fn dated(name: &str, pins: &[(&str, f64)], cycle_ms: u64) -> Rig {
    let mut rig = mik(name, pins).cycle_ms(cycle_ms);
    rig.clock.calendar_us = 1_709_078_400_000_000;
    rig
}

#[test]
fn rta_shows_the_date_and_makes_a_daily_alarm() {
    let mut alarm = dated("RTA", &[("TM", 12. * HOUR_MS)], 6 * 3_600_000);
    assert_eq!(alarm.wave(&[("eRST", "00010001")], "dALM"), "00100010");
    assert_eq!((alarm.all(DATE), alarm.get("TM_OUT")), ([4., 29., 2., 24.], 18. * HOUR_MS));
    assert_eq!(alarm.steps(9).all(DATE), [7., 3., 3., 24.]);
}

#[test]
fn rta_compares_field_by_field_and_latches() {
    let mut alarm = dated("RTA", &[("DAY", 2.), ("MONTH", 3.)], 24 * 3_600_000);
    assert_eq!(alarm.wave(&[("eRST", "0000010")], "dALM"), "0001100");
}

#[test]
fn rta_cyc_windows_may_span_midnight() {
    for (opens, closes, wanted) in [(6., 18., "01100"), (18., 6., "10011"), (6., 6., "00000"), (-1., -2., "00000")] {
        let mut window = dated("RTA_CYC", &[("TM1", opens * HOUR_MS), ("TM2", closes * HOUR_MS)], 6 * 3_600_000);
        assert!(wanted.chars().all(|open| window.step().is("dALM") == (open == '1')), "{opens} to {closes}");
    }
}

#[test]
fn rta_cor_sets_the_clock_on_a_change_to_a_real_date() {
    let mut clock = dated("RTA_COR", &[("YEAR", 31.), ("MONTH", 12.), ("DAY", 31.), ("HOUR", 23.), ("MIN", 59.)], 1000);
    assert_eq!((clock.steps(2).all(DATE), clock.all(TIME)), ([3., 28., 2., 24.], [0., 0., 1.]));
    assert_eq!(clock.set("SEC", 58).step().all(TIME), [0., 0., 2.]);
    assert_eq!((clock.step().all(DATE), clock.all(TIME)), ([3., 31., 12., 31.], [23., 59., 59.]));
    assert_eq!(clock.set("MONTH", 11).steps(2).all(DATE), [4., 1., 1., 32.]);
    assert_eq!(clock.with(&[("DAY", 30.), ("HOUR", 24.)]).steps(2).all(TIME), [0., 0., 3.]);
}

#[test]
fn detect_pulses_once_for_the_cause_of_each_start() {
    let mut detector = mik("DETECT", &[("TM", 200.)]);
    let pulses = |rig: &mut Rig| [(); 4].map(|()| rig.step().all(["START", "PWR_ON"]));
    assert_eq!(pulses(&mut detector), [[1., 0.], [1., 0.], [0., 0.], [0., 0.]]);
    // The instance is retained, and the uptime either starts again or runs on.
    for uptime_us in [0, 9_000_000] {
        *detector.area::<Runtime>() = Runtime::default();
        detector.area::<Runtime>().note_power_on();
        detector.clock.uptime_us = uptime_us;
        assert_eq!(pulses(detector.set("TM", 0)), [[0., 1.], [0., 0.], [0., 0.], [0., 0.]]);
    }
}
