use std::vec::Vec;

use takt_base::Elementary::{self, *};

use crate::{Library, testing::Rig};

fn auto_types(name: &str) -> impl Iterator<Item = Elementary> {
    Library::Ul.find(name).unwrap().auto_types()
}

#[test]
fn the_library_is_whole() {
    assert_eq!(Library::Ul.blocks().len(), 45);
    assert_eq!([auto_types("Lim").count(), auto_types("AVR").count()], [16, 14]);
}

#[test]
fn times_are_measured_between_edges() {
    let mut between = Rig::new("UL.DLT");
    assert_eq!(between.wave(&[("IN1", "00010001"), ("IN2", "01000101")], "T"), "00000110");
    between.wave(&[("IN1", "111"), ("IN2", "001")], "T");
    assert_eq!(between.get("T"), 30.0);
    let train = [0, 1, 1, 0, 0, 1, 0];
    assert_eq!(Rig::new("UL.WIDTH").response("IN", &train, "T"), [0.0, 0.0, 0.0, 20.0, 20.0, 20.0, 10.0]);
    assert_eq!(Rig::new("UL.PERIOD").response("IN", &train, "T"), [0.0, 0.0, 0.0, 0.0, 0.0, 40.0, 40.0]);
    assert_eq!(Rig::new("UL.FREQ").response("IN", &train, "f"), [0.0, 0.0, 0.0, 0.0, 0.0, 25.0, 25.0]);
    assert_eq!(Rig::new("UL.FREQ").cycle_ms(1).response("IN", &train, "f")[6], 100.0);
}

#[test]
fn the_cycle_is_measured() {
    let mut rate = Rig::new("UL.CPS");
    assert_eq!([100, 1, 100].map(|calls| rate.steps(calls).get("CPS")), [0.0, 100.0, 100.0]);
    for (name, has_alarm, has_times) in
        [("UL.Cycle1", true, false), ("UL.Cycle2", false, true), ("UL.Cycle3", true, true)]
    {
        let mut meter = Rig::new(name);
        if has_alarm {
            meter.set("T", 10);
        }
        assert!(!has_times || meter.step().get("Tmin") == f64::from(i32::MAX));
        meter.steps(2);
        assert!(!has_alarm || !meter.is("Alarm"));
        meter.clock.uptime_us += 5000;
        meter.steps(2);
        assert!(!has_times || ["Tcyc", "Tmax", "Tmin"].map(|pin| meter.get(pin)) == [10.0, 15.0, 10.0]);
        assert!(!has_alarm || meter.wave(&[("Reset", "010")], "Alarm") == "100");
    }
}

fn levels(rig: &mut Rig, calls: usize) -> std::string::String {
    (0..calls).map(|_| if rig.step().is("Q") { '1' } else { '0' }).collect()
}

#[test]
fn pulse_generators() {
    let mut pwm = Rig::new("UL.PWM");
    assert_eq!(levels(pwm.set("T", 50).set("VAL", 40), 7), "1100011");
    assert_eq!(levels(pwm.set("VAL", 150), 9), "000111111");
    assert_eq!(levels(pwm.set("VAL", -5), 7), "1111000");
    assert_eq!(levels(Rig::new("UL.PULSE").set("T", 30), 8), "11101101");
    assert_eq!(levels(Rig::new("UL.GSQ").set("T", 50), 8), "11000110");
    assert_eq!(levels(Rig::new("UL.GSQ1").set("T", 20), 8), "00110011");
    for name in ["UL.PWM", "UL.PULSE", "UL.GSQ", "UL.GSQ1"] {
        assert_eq!(levels(Rig::new(name).set("Q", true), 3), "111", "{name} holds without a period");
    }
}

#[test]
fn the_sawtooth_does_not_overflow() {
    let mut saw = Rig::new("UL.GTR").cycle_ms(500_000_000);
    assert_eq!(
        saw.set("T", 2e9).response("A", &[2e9, 2e9, 2e9, 2e9, 2e9, 1.0], "Out"),
        [0.0, 5e8, 1e9, 15e8, 0.0, 0.0]
    );
}

#[test]
fn sine_waves_keep_their_phase_and_amplitude() {
    let [mut by_period, mut by_rate] = ["UL.GsinT", "UL.GsinW"].map(Rig::new);
    for wave in [by_period.set("T", 1000), by_rate.set("W", core::f64::consts::TAU / 100.0)] {
        assert_eq!([wave.step().get("F00"), wave.get("F90")], [0.0, 1.0]);
        wave.steps(10_025).assert_near("F00", 1.0, 1e-6);
        wave.assert_near("F90", 0.0, 1e-4);
    }
}

#[test]
fn filters_answer_a_step() {
    let after_a_second =
        |name, pin, value: f64| Rig::new(name).set(pin, value).step().set("Inp", 1).steps(100).get("Out");
    let rest = (-1.0_f64).exp();
    for (name, pin, value, wanted) in [
        ("UL.LPF", "K", 0.01, 1.0 - rest),
        ("UL.HPF", "K", 0.01, rest),
        ("UL.LPF1", "T", 1000.0, 1.0 - rest),
        ("UL.HPF1", "T", 1000.0, rest),
        ("UL.BPF1", "T", 1000.0, rest),
        ("UL.LPF", "K", 1.5, 0.0),
        ("UL.HPF1", "T", -10.0, 0.0),
    ] {
        assert!((after_a_second(name, pin, value) - wanted).abs() < 0.005, "{name} with {value}");
    }
    assert_eq!(
        Rig::new("UL.LPF1").cycle_ms(5).set("T", 10).response("Inp", &[4, 8, 8, 8, 8], "Out"),
        [4.0, 4.0, 6.0, 6.0, 7.0]
    );
}

#[test]
fn averages() {
    for ty in auto_types("AVR") {
        let last = if ty.is_real() { 62.5 } else { 63.0 };
        assert_eq!(Rig::typed("UL.AVR", ty).set("N", 4).response("Inp", &[100, 20, 10], "Out"), [100.0, 80.0, last]);
        assert_eq!(Rig::typed("UL.AVR", ty).response("Inp", &[100], "Out"), [0.0]);
    }
    assert_eq!(Rig::typed("UL.AVR", Sint).set("N", 2).response("Inp", &[-128, 127], "Out"), [-128.0, -1.0]);
    let means = Rig::new("UL.AVR8").response("Inp", &[2_000_000_000; 9], "Out");
    assert_eq!([means[0], means[3], means[7], means[8]], [2.5e8, 1e9, 2e9, 2e9]);
}

#[test]
fn flip_flops() {
    assert_eq!(Rig::new("UL.Front").wave(&[("IN", "110010")], "Q"), "101011");
    assert!(
        Rig::new("UL.SET").step().is("Variable") && !Rig::new("UL.RESET").set("Variable", true).step().is("Variable")
    );
    let clocked = [("D", "1100011"), ("C", "0110110")];
    assert_eq!(Rig::new("UL.TRIG1").wave(&clocked, "Q"), "0111000");
    assert_eq!(Rig::new("UL.TRIG2").wave(&clocked, "Q"), "1110001");
    assert_eq!(Rig::new("UL.TRIG3").wave(&clocked, "Q"), "0111000");
    assert_eq!(Rig::new("UL.TRIG3").wave(&[("S", "10101"), ("R", "11101")], "Q"), "01100");
    assert_eq!(Rig::new("UL.TRIG4").wave(&[("S", "01010"), ("R", "00010")], "Q"), "01100");
    let mut register = Rig::new("UL.REG1");
    assert_eq!(register.set("D0", true).wave(&[("D7", clocked[0].1), clocked[1]], "Q7"), "0111000");
    assert!(register.is("Q0") && !register.is("Q1"));
    assert_eq!(Rig::new("UL.Hyst").set("T", 20).wave(&[("Inp", "1001000110")], "Out"), "1111110000");
    let mut case = Rig::new("UL.CASE_3");
    case.set("SW", 5).set("S1", 5).set("S2", 6).set("S3", 5).step();
    assert_eq!(["O1", "O2", "O3"].map(|pin| case.is(pin)), [true, false, true]);
}

#[test]
fn slew_limiters_work_in_every_type() {
    for ty in auto_types("LinLIM") {
        let mut linear = Rig::typed("UL.LinLIM", ty);
        let outputs = linear.set("Dlt", 15).set("T", 20).response("Inp", &[10, 120, 120, 120, 0, 0, 0, 0, 0], "Out");
        assert_eq!(outputs, [10.0, 25.0, 40.0, 40.0, 25.0, 25.0, 10.0, 10.0, 0.0], "{ty:?}");
        let k = if ty == Ltime {
            2e7
        } else if ty == Time {
            20.0
        } else {
            2.0
        };
        let outputs = Rig::typed("UL.LogLIM", ty).set("K", k).response("Inp", &[0, 64, 64, 64], "Out");
        assert_eq!(outputs, [0.0, 32.0, 48.0, 56.0], "{ty:?}");
    }
    assert_eq!(Rig::new("UL.LogLIM").set("K", 0.25).response("Inp", &[0, 64, 64], "Out"), [0.0, 16.0, 28.0]);
    assert_eq!(Rig::new("UL.LogLIM").set("K", -2).response("Inp", &[3, 64], "Out"), [3.0, 3.0]);
    assert_eq!(Rig::typed("UL.LogLIM", Sint).set("K", 1).response("Inp", &[-128, 127], "Out"), [-128.0, 127.0]);
}

#[test]
fn limits_and_magnitudes_work_in_every_type() {
    for ty in auto_types("Lim") {
        let outputs = Rig::typed("UL.Lim", ty).set("Min", 5).set("Max", 9).response("Inp", &[1, 7, 100], "Out");
        assert_eq!(outputs, [5.0, 7.0, 9.0]);
    }
    for ty in auto_types("ABS") {
        assert_eq!(Rig::typed("UL.ABS", ty).response("Inp", &[if ty.is_signed() { -7 } else { 7 }], "Out"), [7.0]);
    }
    let mut huge = Rig::typed("UL.Lim", Ulint);
    assert_eq!(huge.set_bits("Max", u64::MAX - 1).set_bits("Inp", u64::MAX).step().bits("Out"), u64::MAX - 1);
}

#[test]
fn simple_regulators_work_in_every_type() {
    for ty in auto_types("HRegul") {
        let mut relay = Rig::typed("UL.HRegul", ty);
        assert_eq!(relay.set("Ref", 10).set("Range", 2).response("Inp", &[12, 13, 8, 7], "Out"), [0.0, 1.0, 1.0, 0.0]);
        assert_eq!(relay.set("Range", 120).response("Inp", &[127], "Out"), [0.0], "the threshold does not wrap");
        let mut proportional = Rig::typed("UL.P_Regul", ty);
        proportional.set("Inp", 6).set("Ref", 10).set("Kp", 3).step();
        assert_eq!([proportional.get("Dlt"), proportional.get("Out")], [4.0, 12.0]);
    }
}

#[test]
fn integrals_and_slopes_count_centiseconds() {
    assert_eq!(Rig::new("UL.Integral").cycle_ms(100).response("Inp", &[1, 3, 3], "Out"), [0.0, 20.0, 50.0]);
    assert_eq!(Rig::new("UL.Integral").cycle_ms(1).set("Inp", 1).steps(1010).get("Out"), 100.0);
    let slopes = Rig::new("UL.Differential").set("dT", 20).response("Inp", &[5, 9, 11, 0, 7], "Out");
    assert_eq!(slopes, [0.0, 0.0, 3.0, 3.0, -2.0]);
}

#[test]
fn the_integrator_of_a_regulator_can_be_preset_and_is_limited() {
    for (name, damping) in [("UL.PI_Regul", 0.0), ("UL.PID_Regul", 8.0)] {
        let mut regulator = Rig::new(name);
        if damping > 0.0 {
            regulator.set("Kd", 2);
        }
        regulator.set("Ref", 4).set("Kp", 2).set("Ki", 0.5).set("Ival", 10).set("Imax", 15);
        assert_eq!(regulator.response("Inp", &[0, 0, 0, 0], "Out"), [18.0, 20.0, 22.0, 23.0]);
        assert_eq!(regulator.response("Inp", &[4, 4], "Out"), [15.0 - damping, 15.0]);
    }
}

#[test]
fn the_pump_trips_on_a_late_start_or_stop() {
    let pump = |inputs: &[(&str, &str)], output| Rig::new("UL.PUMP").cycle_ms(1000).wave(inputs, output);
    let no_start = [("Run", "111111111"), ("Reset", "000001000"), ("Feedback", "000000011")];
    assert_eq!([pump(&no_start, "Pump"), pump(&no_start, "Alarm")], ["111001111", "000110000"]);
    assert_eq!(pump(&[("Run", "1100000"), ("Feedback", "0111111")], "Alarm"), "0000001");
    assert_eq!(pump(&[("Run", "1110000"), ("Feedback", "0001111")], "Alarm"), "0000000");
}

#[test]
fn plant_models_fill_and_drain() {
    let mut tank = Rig::new("UL.Tank");
    assert_eq!(
        tank.set("Max", 5).set("Out", 1).response("Inp", &[4, 4, 4, 4, 0, 0], "Val"),
        [0.0, 3.0, 5.0, 5.0, 5.0, 4.0]
    );
    let mut object = Rig::new("UL.Object");
    let levels: Vec<_> = object.set("K", 2).response("Y", &[0, 8, 8, 8], "X");
    assert_eq!(levels, [0.0, 2.0, 7.0, 13.5]);
    assert_eq!([object.steps(100).get("X"), object.set("Z", 20).steps(100).get("X")], [100.0, 0.0]);
}
