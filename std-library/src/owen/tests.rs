use crate::testing::Rig;

#[test]
fn error_codes_are_decoded() {
    let cases =
        [(0x41A0_0000, 0), (0xF500_0000, 0), (0xF600_0000, 6), (0xFD12_3456, 13), (0x7FC0_0000, 6), (0xFFFF_FFFF, 15)];
    for (bits, code) in cases {
        let mut decoder = Rig::new("Owen.DECODE_FLOAT");
        decoder.set("DEF_VALUE", 2).set_bits("VALUE", bits).step();
        assert_eq!(
            (decoder.bits("_ERR"), decoder.bits("OUT_VALUE")),
            (code, if code == 0 { bits } else { 0x4000_0000 })
        );
    }
}

#[test]
fn the_filter_drops_a_spike_and_lags_a_step() {
    let samples = [20.0, 90.0, 22.0, f64::NAN, 50.0, 50.0];
    let filtered = Rig::new("Owen.DIG_FLTR").set("PB", 5).response("IN_VAL", &samples, "OUT_VAL");
    assert_eq!(filtered, [20.0, 20.0, 22.0, 22.0, 22.0, 50.0]);
    for cycle_ms in [1, 250] {
        let mut lag = Rig::new("Owen.DIG_FLTR").cycle_ms(cycle_ms);
        lag.set("TI", 500).step().set("IN_VAL", 100).steps(500 / cycle_ms as usize).assert_near("OUT_VAL", 63.21, 0.01);
    }
}

#[test]
fn humidity_holds_while_a_thermometer_is_out_of_range() {
    let mut meter = Rig::new("Owen.PSI_MOIST");
    assert_eq!(meter.set("T_Dry", 60).response("T_Moist", &[60, 5], "Res"), [100.0, 0.0]);
    for (dry, wet, code) in [(20, 15, 0), (-1, 15, 1), (101, -1, 2), (20, -1, 3), (20, 101, 4)] {
        assert_eq!(meter.set("T_Dry", dry).set("T_Moist", wet).step().bits("_err"), code);
        meter.assert_near("Res", 58.6, 0.1);
    }
}

/// `+` for MORE and `-` for LESS, one call for each wanted position.
fn drive(valve: &mut Rig, wanted: &[i32]) -> std::string::String {
    let call = |&position: &i32| match (valve.set("IN_VAL", position).step().is("MORE"), valve.is("LESS")) {
        (true, true) => panic!("both directions at once"),
        (true, _) => '+',
        (_, true) => '-',
        _ => '.',
    };
    wanted.iter().map(call).collect()
}

#[test]
fn pulses_and_pauses_keep_their_least_lengths() {
    let mut valve = Rig::new("Owen.VALVE_REG").cycle_ms(1000);
    valve.set("POS", 50).set("DBF", 4).set("MinWork", 3).set("MinStop", 2).set("ReversTime", 4);
    assert_eq!(drive(&mut valve, &[51, 52, 50, 50, 50, 60, 60, 40, 40, 40, 40, 40, 40, 40]), ".+++..+++....-");
}

#[test]
fn a_stalled_valve_is_reported_until_it_moves() {
    let mut valve = Rig::new("Owen.VALVE_REG").cycle_ms(1000);
    valve.set("IN_VAL", 90).set("DBF", 4).set("MinWork", 1);
    let errors = valve.response("POS", &[10, 11, 12, 14, 15, 20, 101], "FeedBackError");
    assert_eq!(errors, [0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 1.0]);
    assert!(!Rig::new("Owen.VALVE_REG").set("IN_VAL", 90).steps(1000).is("FeedBackError"));
}

#[test]
fn the_estimate_allows_for_backlash_and_can_be_set() {
    let mut valve = Rig::new("Owen.VALVE_REG_NO_POS").cycle_ms(1000);
    valve.set("FullMotionTime", 10).set("LuftTime", 2).set("DBF", 4);
    assert_eq!(drive(&mut valve, &[30; 5]), "+++..");
    assert_eq!(drive(&mut valve, &[10; 6]), "----..");
    assert_eq!(drive(valve.set("SINC", true), &[90]), ".");
    assert_eq!(drive(valve.set("SYNC", false), &[80, 80, 80]), "-..");
}

#[test]
fn the_heater_and_the_cooler_each_have_a_hysteresis() {
    let outputs = |pin| {
        let mut regulator = Rig::new("Owen.ON_OFF_HIST_REG");
        regulator.set("SP", 50).set("DB", 10).set("HYST", 2).response("PV", &[44, 43, 46, 47, 56, 57, 54, 53], pin)
    };
    assert_eq!(outputs("HEATER"), [0.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
    assert_eq!(outputs("COOLER"), [0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 0.0]);
}

#[test]
fn the_regulator_computes_once_for_each_stamp() {
    let mut pid = Rig::new("Owen.PID_FUNCTION");
    pid.set("SP", 50).set("PB", 20).set("TI_", 10).set("TD_", 4).set("_IMAX", 0.1);
    let calls = [
        (65_500, 45.0, 25.0),
        (65_500, 0.0, 25.0),
        (164, 46.0, 20.0 - 10.0 + 4.0),
        (1164, 46.0, 20.0 + 10.0),
        (1264, f64::NAN, 0.0),
        (1364, 50.0, 10.0),
        (1464, 500.0, -100.0),
    ];
    for (stamp, value, wanted) in calls {
        pid.set("PV_TIME", stamp).set("PV", value).step().assert_near("OUT_VAL", wanted, 1e-4);
    }
    assert_eq!(pid.set("PV", 45).set("TD_", 0).set("TI_", 0).response("PV_TIME", &[0], "OUT"), [25.0]);
    assert_eq!(pid.set("PB", 0).response("PV_TIME", &[1], "OUT"), [0.0]);
}

#[test]
fn an_experiment_that_cannot_work_ends_with_its_code() {
    let tuner = || {
        let mut tuner = Rig::new("Owen.PID_3POS_IM_ANR").cycle_ms(60_000);
        tuner.set("SP", 50).set("YDOP", 5).set("PST", 30).set("PTOL", 10);
        assert_eq!(tuner.step().get("OUT"), 30.0);
        tuner.set("START_ANR", true);
        tuner
    };
    let result = |tuner: &mut Rig| [tuner.get("STATE_ANR"), tuner.get("OUT")];
    for (pin, value) in [("YDOP", 0.0), ("PTOL", 0.0), ("TVAL", -1.0), ("_IMIN", 2.0), ("PV", f64::NAN)] {
        assert_eq!(result(tuner().set(pin, value).step()), [3.0, 30.0], "{pin}");
    }
    assert_eq!(result(tuner().steps(11)), [0.0, 40.0]);
    assert_eq!(result(tuner().steps(12)), [2.0, 30.0], "the stamp is stuck");
    assert_eq!(result(tuner().step().set("START_ANR", false).step()), [0.0, 30.0]);

    let mut dead = tuner();
    let minutes = (1..200).find(|minute| dead.set("PV_TIME", minute * 6000 % 65536).step().is("STATE_ANR"));
    assert_eq!((minutes, result(&mut dead)), (Some(123), [2.0, 30.0]));
    assert_eq!(result(dead.set("START_ANR", false).step().set("START_ANR", true).step()), [0.0, 40.0]);
}
