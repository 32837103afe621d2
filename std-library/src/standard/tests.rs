use std::format;

use crate::testing::Rig;

#[test]
fn timers_shape_a_signal() {
    let input = [("IN", "01101111000101000")];
    for (name, wanted) in [("TON", "00000011000000000"), ("TOF", "01111111110111110"), ("TP", "01101100000110000")] {
        assert_eq!(Rig::new(name).set("PT", 20).wave(&input, "Q"), wanted, "{name}");
        assert_eq!(Rig::new(&format!("L{name}")).set("PT", 20e6).wave(&input, "Q"), wanted, "L{name}");
    }
}

#[test]
fn elapsed_time_stops_at_the_preset() {
    let input = [1, 1, 1, 1, 0, 0, 0, 0];
    let elapsed = |name| Rig::new(name).set("PT", 15).response("IN", &input, "ET");
    assert_eq!(elapsed("TON"), [0.0, 10.0, 15.0, 15.0, 0.0, 0.0, 0.0, 0.0]);
    assert_eq!(elapsed("TOF"), [0.0, 0.0, 0.0, 0.0, 0.0, 10.0, 15.0, 15.0]);
    assert_eq!(elapsed("TP"), [0.0, 10.0, 15.0, 15.0, 0.0, 0.0, 0.0, 0.0]);
}

#[test]
fn a_preset_of_zero_or_less_takes_no_time() {
    for preset in [0, -5] {
        let wave = |name| Rig::new(name).set("PT", preset).wave(&[("IN", "11100")], "Q");
        assert_eq!(["TON", "TOF", "TP"].map(wave), ["11100", "11100", "00000"]);
    }
}

#[test]
fn a_timer_that_is_not_called_for_months_has_run_out() {
    let mut timer = Rig::new("TON").cycle_ms((1 << 32) + 1);
    assert_eq!(timer.set("PT", i32::MAX).wave(&[("IN", "11")], "Q"), "01");
}

#[test]
fn a_retained_timer_starts_again_when_the_clock_does() {
    let mut timer = Rig::new("TON");
    timer.clock.uptime_us = 1 << 40;
    timer.set("PT", 30).set("IN", true).steps(2).clock.uptime_us = 0;
    assert_eq!(timer.wave(&[("IN", "1111")], "Q"), "0001");
}

#[test]
fn edges_and_latches() {
    assert_eq!(Rig::new("R_TRIG").wave(&[("CLK", "110010")], "Q"), "100010");
    assert_eq!(Rig::new("F_TRIG").wave(&[("CLK", "001100")], "Q"), "100010");
    assert_eq!(Rig::new("SR").wave(&[("SET1", "010010"), ("RESET", "000110")], "Q1"), "011011");
    assert_eq!(Rig::new("RS").wave(&[("SET", "010010"), ("RESET1", "000110")], "Q1"), "011000");
    assert_eq!(Rig::new("SEMA").wave(&[("CLAIM", "0101010"), ("RELEASE", "0001100")], "BUSY"), "0011001");
}

#[test]
fn counters_of_every_type_count_rises_up_to_its_limits() {
    for ty in ["INT", "DINT", "UDINT", "LINT", "ULINT"] {
        let (least, greatest) = takt_base::Elementary::from_name(ty).unwrap().bounds();
        let [mut up, mut down, mut both] = ["CTU", "CTD", "CTUD"].map(|name| Rig::new(&format!("{name}_{ty}")));
        assert_eq!(up.set("PV", 2).wave(&[("CU", "11010110"), ("RESET", "00000100")], "Q"), "00011000");
        assert_eq!(down.set("PV", 2).wave(&[("CD", "001101"), ("LOAD", "010000")], "Q"), "100001");
        let inputs = [("CU", "1010100"), ("CD", "0010010"), ("R", "0000001"), ("LD", "0000001")];
        assert_eq!(both.set("PV", 2).wave(&inputs, "QU"), "0000100");
        assert!(both.is("QD") && !both.set("R", false).step().is("QD"));
        both.set("LD", false);

        let stops_at = |counter: &mut Rig, pin, start: i128, limit: i128| {
            counter.set_bits("CV", start as u64).wave(&[(pin, "01010")], "CV");
            let reached = counter.bits("CV");
            assert_eq!(reached, counter.set_bits("CV", limit as u64).bits("CV"), "{ty} {pin}");
        };
        stops_at(&mut up, "CU", greatest - 1, greatest);
        stops_at(&mut down, "CD", least + 1, least);
        stops_at(&mut both, "CU", greatest - 1, greatest);
        stops_at(&mut both, "CD", least + 1, least);
    }
}

#[test]
fn the_clock_runs_from_its_preset() {
    let mut clock = Rig::new("RTC").cycle_ms(600);
    assert_eq!(
        clock.set("PDT", 100).response("EN", &[0, 1, 1, 1, 0, 1], "CDT"),
        [0.0, 100.0, 100.0, 101.0, 0.0, 100.0]
    );
}
