use crate::testing::Rig;

#[test]
fn blinking_starts_high_and_freezes_when_disabled() {
    let mut blink = Rig::new("Util.BLINK");
    blink.set("TIMEHIGH", 20).set("TIMELOW", 30);
    assert_eq!(blink.wave(&[("ENABLE", "0111111000111")], "OUT"), "0110001111110");
}

#[test]
fn ranges_are_mapped() {
    let mut map = Rig::new("Util.LIN_TRAFO");
    assert!(map.step().is("ERROR"));
    map.set("IN_MAX", 10).set("OUT_MIN", -20).set("OUT_MAX", 40);
    assert_eq!(map.response("IN", &[0, 5, 10, 11], "OUT"), [-20.0, 10.0, 40.0, 40.0]);
    assert_eq!(map.response("IN", &[-1, 0, 10, 11], "ERROR"), [1.0, 0.0, 0.0, 1.0]);
    assert_eq!(map.set("IN_MIN", 20).response("IN", &[20, 15], "OUT"), [-20.0, 10.0]);
}

#[test]
fn limits_are_strict() {
    let outputs = |name, pin| Rig::new(name).set("LOW", 3).set("HIGH", 6).response("IN", &[3, 2, 6, 7, 3], pin);
    assert_eq!(outputs("Util.HYSTERESIS", "OUT"), [0.0, 1.0, 1.0, 0.0, 0.0]);
    assert_eq!(outputs("Util.LIMITALARM", "O"), [0.0, 0.0, 0.0, 1.0, 0.0]);
    assert_eq!(outputs("Util.LIMITALARM", "U"), [0.0, 1.0, 0.0, 0.0, 0.0]);
    assert_eq!(outputs("Util.LIMITALARM", "IL"), [1.0, 0.0, 1.0, 0.0, 1.0]);
}

#[test]
fn a_byte_is_unpacked() {
    let mut bits = Rig::new("Util.UNPACK");
    bits.set("B", 0x82).step();
    assert_eq!(["B0", "B1", "B6", "B7"].map(|pin| bits.is(pin)), [false, true, false, true]);
}

#[test]
fn ramps_keep_their_rates() {
    for name in ["Util.RAMP_INT", "Util.RAMP_REAL"] {
        let mut ramp = Rig::new(name);
        ramp.set("ASCEND", 5).set("DESCEND", 2);
        assert_eq!(ramp.response("IN", &[12, 12, 12, 0, 0], "OUT"), [5.0, 10.0, 12.0, 10.0, 8.0]);
        assert_eq!(ramp.set("RESET", true).steps(5).get("OUT"), 8.0);
        assert_eq!(ramp.set("RESET", false).set("TIMEBASE", 1000).set("IN", 100).steps(200).get("OUT"), 18.0);
    }
    let mut slow = Rig::new("Util.RAMP_REAL");
    slow.set("OUT", 1e6).set("IN", 2e6).set("ASCEND", 1).set("TIMEBASE", 1000);
    assert_eq!(slow.steps(1001).get("OUT"), 1e6 + 10.0);
}
