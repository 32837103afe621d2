use super::*;

fn output(name: &str, pins: &[(&str, f64)]) -> f64 {
    mik(name, pins).step().get("OUT")
}

#[test]
fn arithmetic_saturates_and_never_gives_a_nan() {
    assert_eq!(output("MUL", &[("INP1", 1e30), ("INP2", -1e30)]), -RMAX);
    assert_eq!(output("MUL", &[("INP1", f64::INFINITY)]), 0.);
    assert_eq!(output("SUMM", &[("INP1", 2.), ("INP12", 3.), ("GAIN12", -2.), ("OFFSET", 1.)]), -3.);
    assert_eq!(output("SUMM", &[("INP1", 3e38), ("INP2", 3e38)]), RMAX);
    assert_eq!(output("SCALL", &[("INP", 3e38), ("GAIN", 2.)]), RMAX);
    assert_eq!(output("SCALL", &[("INP", 3.), ("GAIN", -2.), ("OFFSET", 1.)]), -5.);
    assert_eq!([f64::NEG_INFINITY, f64::NAN].map(|x| output("ABS", &[("INP", x)])), [RMAX, 0.]);
    assert_eq!([-4., 0., f64::NAN].map(|x| output("SQRT", &[("INP", x), ("GAIN", -3.)])), [6., 0., 0.]);
    assert_eq!([89., -200., f64::NAN].map(|x| output("EXP", &[("INP", x)])), [RMAX, 0., 0.]);
    for logarithm in ["LN", "LOG"] {
        assert_eq!([-1., 0., f64::INFINITY].map(|x| output(logarithm, &[("INP", x)])), [-RMAX, -RMAX, RMAX]);
    }
}

#[test]
fn div_by_zero_takes_the_sign_of_the_dividend() {
    for zero in [0., -0.] {
        let quotient = |x| output("DIV", &[("INP1", x), ("INP2", zero), ("GAIN", -1.)]);
        assert_eq!([2., -2., 0.].map(quotient), [-RMAX, RMAX, 0.]);
    }
}

#[test]
fn hmdt_stays_within_a_percentage() {
    mik("HMDT", &[("INP1", 30.), ("INP2", 25.)]).step().assert_near("OUT", 65.3, 0.1);
    assert_eq!(output("HMDT", &[("INP1", 40.), ("INP2", 0.)]), 0.);
    assert_eq!(output("HMDT", &[("INP1", 900.), ("INP2", 250.)]), 100.);
}

#[test]
fn linear_holds_its_ends_and_can_jump() {
    let points = [("X1", -10.), ("Y1", 4.), ("Y2", -6.), ("Y3", 20.), ("X4", 10.), ("Y4", 30.), ("M", 4.)];
    let mut curve = mik("LINEAR", &points);
    assert_eq!(curve.response("INP", &[-20, -5, 0, 5, 20], "OUT"), [4., -1., -6., 25., 30.]);
    assert_eq!(curve.response("INP", &[-20, -5, 0, 5, 20], "NUM"), [1., 2., 2., 4., 4.]);
    assert_eq!(curve.with(&[("M", 99.), ("Y49", 8.)]).step().all(["NUM", "OUT"]), [49., 8.]);
}

#[test]
fn integ_does_not_wind_up_and_obeys_its_inhibits() {
    let mut sum = mik("INTEG", &[("SP0", 150.), ("GAIN", 2.)]).cycle_ms(1000);
    assert_eq!(sum.response("INP", &[5, 5, -5, -500, 5], "OUT"), [100., 100., 90., 0., 10.]);
    assert_eq!(sum.set("dUP_DIS", true).response("INP", &[5, -1], "OUT"), [10., 8.]);
    assert_eq!(sum.with(&[("dUP_DIS", 0.), ("dDN_DIS", 1.)]).response("INP", &[-5, 1], "OUT"), [8., 10.]);
    assert_eq!(sum.with(&[("dRST", 1.), ("SP0", 3.)]).step().get("OUT"), 3.);
    assert_eq!(
        sum.with(&[("OUT_L", 90.), ("OUT_H", 20.)]).step().all(["OUT", "dOUT_H", "dOUT_L", "dMAX"]),
        [90., 1., 1., 1.]
    );
}

#[test]
fn deriv_measures_a_ramp_and_never_kicks_at_a_start() {
    let mut slope = mik("DERIV", &[("INP", 50.), ("tLAG", 500.), ("GAIN", 2.)]);
    assert_eq!(slope.step().get("OUT"), 0.);
    for call in 1..100 {
        slope.set("INP", 50. + 0.3 * f64::from(call)).step();
    }
    slope.assert_near("OUT", 2. * 0.5 * 3., 1e-3);
    assert_eq!(slope.set("INP", 0).response("dRST", &[1, 0], "OUT"), [0., 0.]);
    assert_eq!(slope.set("tLAG", 0).response("INP", &[9], "OUT"), [0.]);
}

#[test]
fn filter_starts_at_its_input() {
    let mut filter = mik("FILTER", &[]);
    assert_eq!(filter.response("INP", &[8, 0, 0], "OUT"), [8., 4., 2.]);
    assert_eq!(filter.set("tFLT", -5).response("INP", &[7], "OUT"), [7.]);
}

#[test]
fn limit_rt_limits_each_direction() {
    let mut rate = mik("LIMIT_RT", &[("LIMIT_RATE", 2.)]).cycle_ms(1000);
    assert_eq!(rate.response("INP", &[10, 5, 5, 5], "OUT"), [10., 8., 6., 5.]);
    assert_eq!(rate.response("INP", &[3, 2], "dDN_LIM"), [1., 0.]);
    assert_eq!(rate.with(&[("dUP_DIS", 1.), ("INP", 9.)]).step().all(["OUT", "dUP_LIM"]), [2., 0.]);
    assert_eq!(rate.with(&[("dUP_DIS", 0.), ("LIMIT_RATE", -1.)]).step().all(["OUT", "dUP_LIM"]), [2., 1.]);
    assert_eq!(rate.with(&[("dDN_DIS", 1.), ("INP", 0.)]).step().all(["OUT", "dDN_LIM"]), [2., 0.]);
}

#[test]
fn ramp_reaches_full_speed_on_the_fiftieth_scan() {
    let mut ramp = mik("RAMP", &[("SP0", 5000.), ("LIM_H", 1000.), ("dDN", 1.)]);
    assert_eq!(ramp.step().all(["OUT", "dLIM_H"]), [1000., 1.]);
    let moves = [(); 51].map(|()| ramp.get("OUT") - ramp.step().get("OUT"));
    assert!((moves[0] - 0.1).abs() < 1e-3 && moves[48] < 9.8 && (moves[49] - 10.).abs() < 1e-3, "{moves:?}");
    let held = ramp.get("OUT");
    assert_eq!(ramp.with(&[("dUP", 1.), ("dUP_DIS", 1.)]).step().get("OUT"), held);
    ramp.set("dUP", false).step().assert_near("OUT", held - 0.1, 1e-3);
    assert_eq!(ramp.with(&[("dRST", 1.), ("SP0", -4.)]).step().all(["OUT", "dLIM_L"]), [0., 1.]);
}

#[test]
fn min_and_max_look_only_at_the_inputs_in_use() {
    for (block, sign) in [("MIN", -1.), ("MAX", 1.)] {
        let mut pick = mik(block, &[("INP2", sign), ("INP3", 2. * sign), ("INP4", 2. * sign), ("INP12", 3. * sign)]);
        assert_eq!(pick.response("M", &[-1, 2, 11, 99], "NUM"), [1., 2., 3., 12.]);
        assert_eq!(pick.get("OUT"), 3. * sign);
    }
}

#[test]
fn limit_flags_a_signal_on_a_level() {
    let mut limit = mik("LIMIT", &[]);
    assert_eq!(limit.response("INP", &[0, 1], "dOUT_L"), [1., 0.]);
    assert_eq!(limit.response("INP", &[99, 100], "dOUT_H"), [0., 1.]);
    assert_eq!(limit.with(&[("OUT_L", 200.), ("INP", 150.)]).step().all(["OUT", "dOUT_H", "dOUT_L"]), [100., 1., 0.]);
}

#[test]
fn mux_and_dmux_hold_their_numbers_in_range() {
    let mut mux = mik("MUX", &[("INP1", 1.), ("INP3", 3.), ("INP11", 11.)]);
    assert_eq!(mux.response("NUM", &[-1, 0, 1, 12], "OUT"), [0., 0., 1., 11.]);
    assert_eq!(mux.response("M", &[3, 0], "OUT"), [3., 1.]);
    let mut dmux = mik("DMUX", &[("NUM", -4.), ("INP", 5.)]);
    assert_eq!(dmux.step().with(&[("NUM", 9.), ("INP", 6.)]).step().all(["OUT1", "OUT2", "OUT8"]), [5., 0., 6.]);
}

#[test]
fn cmp_has_its_hysteresis_inside_the_band() {
    let mut comparator = mik("CMP", &[("SP", 50.), ("DB", 5.), ("HYST", 2.)]);
    let states = [55, 56, 54, 53, 45, 44, 46, 47, 56, 44].map(|input| {
        let [greater, equal, less] = comparator.set("INP", input).step().all(["dGREAT", "dEQUAL", "dLESS"]);
        assert_eq!(greater + equal + less, 1.);
        greater - less
    });
    assert_eq!(states, [0., 1., 1., 0., 0., -1., -1., 0., 1., -1.]);
}

#[test]
fn avrg_samples_on_edges_and_shifts_every_cell() {
    let mut average = mik("AVRG", &[("MODE", 1.), ("QNT", 3.), ("INP", 3.), ("eCLK", 1.)]);
    assert!(!average.step().is("dCLK"));
    assert_eq!(average.set("INP", 9).response("eCLK", &[1, 0, 1, 1, 0, 1], "AVRG"), [3., 3., 5., 5., 5., 7.]);
    assert_eq!(average.all(["DELAY", "MEM2", "MEM10"]), [3., 9., 3.]);
    assert_eq!(average.set("dRST", true).step().all(["DELAY", "MEM10"]), [9., 9.]);
}

#[test]
fn avrg_keeps_its_period_at_any_cycle() {
    assert_eq!(mik("AVRG", &[("T_DELAY", 250.)]).wave(&[("dRST", "00000000000")], "dCLK"), "00010100101");
    assert_eq!(mik("AVRG", &[("T_DELAY", 0.)]).wave(&[("dRST", "00010")], "dCLK"), "01101");
}

#[test]
fn avrg_8_averages_by_mask_within_its_limits() {
    let mut cells = mik("AVRG_8", &[("SP_0", 10.), ("NUM", 9.), ("INP", 500.), ("MASKA", 129.)]);
    assert_eq!(cells.step().all(["OUT1", "OUT8", "AVRG"]), [10., 100., 55.]);
    assert_eq!(cells.with(&[("dDIS", 1.), ("NUM", 1.), ("MASKA", 256.)]).step().get("AVRG"), 10.);
    assert_eq!(cells.with(&[("dRST", 1.), ("SP_0", -3.)]).step().all(["OUT1", "OUT8"]), [0., 0.]);
}

#[test]
fn mem_tracks_in_mode_0() {
    let mut memory = mik("MEM", &[("MODE", 0.), ("eWR", 1.)]);
    assert_eq!(memory.response("INP", &[1, 2], "OUT"), [1., 2.]);
    assert_eq!(memory.set("eWR", false).response("INP", &[3], "OUT"), [2.]);
}

#[test]
fn extrem_ignores_ripple_and_spikes() {
    let mut peaks = mik("EXTREM", &[("tFLT", 0.), ("DB", 2.), ("MAX_RATE", 5.)]).cycle_ms(1000);
    assert_eq!(peaks.response("INP", &[0, 2, 3, 6, 4, 7, 4], "MAX"), [0., 0., 0., 0., 0., 0., 7.]);
    assert_eq!(peaks.response("INP", &[1, 3, 6], "MIN"), [0., 0., 1.]);
    assert_eq!(peaks.response("INP", &[50, 6], "MAX"), [7., 7.]);
    assert_eq!(peaks.all(["dSRC_MAX", "dSRC_MIN"]), [0., 0.]);
    assert_eq!(peaks.set("dRST", true).step().all(["MAX", "MIN"]), [6., 6.]);
}
