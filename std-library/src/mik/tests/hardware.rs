use std::{string::String, vec::Vec};

use super::*;
use crate::mik::Channels;

fn sample(rig: &mut Rig, percent: f32) -> &mut Rig {
    rig.area::<Channels>().analog_inputs[0] = percent;
    rig.step()
}

#[test]
fn ain_scales_and_offsets() {
    let mut ain = mik("AIN", &[("nTYPE", 2.), ("OUT_L", -50.), ("OUT_H", 200.), ("BIAS", 25.)]);
    assert_eq!(sample(&mut ain, 80.0).all(["OUT_SCAL", "PV", "OUT", "dERROR"]), [175., 175., 90., 0.]);
    assert_eq!(ain.set("OUT_H", -50).step().all(["OUT_SCAL", "OUT"]), [-25., 80.]);
    assert_eq!(sample(&mut mik("AIN", &[("nTYPE", 1.)]), 25.0).get("OUT"), 50.);
    assert_eq!(sample(&mut mik("AIN", &[("nTYPE", 1.)]), -3.0).get("OUT"), 0.);
}

#[test]
fn ain_filters_and_freezes_when_switched_off() {
    let mut ain = mik("AIN", &[]);
    assert_eq!([40.0, 80.0, 80.0].map(|x| sample(&mut ain, x).get("OUT")), [40., 60., 70.]);
    assert_eq!(sample(ain.set("tFLT", 0), 200.0).all(["OUT", "dERROR"]), [70., 0.]);
}

#[test]
fn ain_reports_a_broken_sensor() {
    let mut ain = mik("AIN", &[]);
    assert_eq!(sample(&mut ain, 105.0).all(["OUT", "dERROR"]), [105., 0.]);
    assert_eq!(sample(&mut ain, f32::NAN).all(["OUT", "dERROR"]), [105., 1.]);
    assert_eq!(sample(&mut ain, -7.0).all(["OUT", "dERROR"]), [49., 1.]);
    assert_eq!(sample(&mut mik("AIN", &[("nINP", 10.)]), 50.0).all(["OUT", "dERROR"]), [0., 1.]);
}

#[test]
fn ain_alarms_have_hysteresis_on_the_normal_side() {
    let mut ain = mik("AIN", &[("HYS", 5.), ("tFLT", 1.)]).cycle_ms(1_000_000);
    assert_eq!([89.0, 91.0, 86.0, 84.0, 89.0].map(|x| sample(&mut ain, x).get("dMAX")), [0., 1., 1., 0., 0.]);
    assert_eq!([11.0, 9.0, 14.0, 16.0, 11.0].map(|x| sample(&mut ain, x).get("dMIN")), [0., 1., 1., 0., 0.]);
}

fn contact_wave(rig: &mut Rig, channel: usize, wave: &str, output: &str) -> String {
    let call = |level| {
        rig.area::<Channels>().discrete_inputs[channel - 1] = level - b'0';
        if rig.step().is(output) { '1' } else { '0' }
    };
    wave.bytes().map(call).collect()
}

#[test]
fn din_delays_both_edges_but_not_the_first_call() {
    let mut din = mik("DIN", &[("nINP", 9.), ("tFLT", 200.)]);
    assert_eq!(contact_wave(&mut din, 9, "1001000110111", "dOUT"), "1111110000001");
    assert_eq!(contact_wave(&mut mik("DIN", &[]), 1, "0101", "dOUT"), "0101");
    assert_eq!(contact_wave(&mut mik("DIN", &[("nINP", 33.)]), 32, "11", "dOUT"), "00");
}

#[test]
fn din_gr_has_a_timer_for_each_input() {
    let mut group = mik("DIN_GR", &[("nGr", 4.), ("tFLT", 200.)]);
    assert_eq!(contact_wave(&mut group, 25, "01", "dOUT1"), "00");
    assert_eq!(contact_wave(&mut group, 32, "11", "dOUT8"), "00");
    assert!(group.is("dOUT1") && group.step().is("dOUT8"));
    assert_eq!(contact_wave(&mut mik("DIN_GR", &[("nGr", 0.)]), 1, "1", "dOUT1"), "0");
}

#[test]
fn din_ctu_counts_across_a_wrap_and_loses_pulses_while_held() {
    let mut counter = mik("DIN_CTU", &[("SP0", 5.)]);
    let mut count = |pins: &[(&str, f64)], pulses: i32| {
        counter.area::<Channels>().pulse_counts[2] = (i32::MAX - 2).wrapping_add(pulses);
        counter.with(pins).step().all(["QNT", "dMIN", "dMAX"])
    };
    assert_eq!(count(&[], 0), [5., 0., 0.]);
    assert_eq!(count(&[], 5), [10., 0., 0.]);
    assert_eq!(count(&[("dCNT_DIS", 1.)], 100), [10., 0., 0.]);
    assert_eq!(count(&[("dCNT_DIS", 0.)], 110), [20., 1., 0.]);
    assert_eq!(count(&[], 111), [21., 1., 1.]);
    assert_eq!(count(&[], 50), [21., 1., 1.]);
    assert_eq!(count(&[("nINP", 1.)], 60), [21., 1., 1.]);
    assert_eq!(count(&[("nINP", 3.)], 70), [21., 1., 1.]);
    assert_eq!(count(&[("dRST", 1.)], 80), [5., 0., 0.]);
    assert_eq!(count(&[("dRST", 0.), ("SP0", i32::MAX.into())], 81), [i32::MAX.into(), 1., 1.]);
}

#[test]
fn din_frq_cuts_off_low_rates() {
    let mut meter = mik("DIN_FRQ", &[("FRQ_e", 1.)]);
    let rates = [25.0, 1.0, 0.5, f32::NAN].map(|rate| {
        meter.area::<Channels>().pulse_rates[2] = rate;
        meter.step().get("FRQ")
    });
    assert_eq!(rates, [25., 1., 0., 0.]);
}

#[test]
fn aot_clamps_and_ignores_unknown_channels() {
    let mut aot = mik("AOT", &[("nOUT", 4.)]);
    let written = [40., 140., -3., f64::NAN].map(|x| aot.set("INP", x).step().area::<Channels>().analog_outputs[3]);
    assert_eq!(written, [40.0, 100.0, 0.0, 0.0]);
    assert_eq!(aot.with(&[("nOUT", 5.), ("INP", 9.)]).step().area::<Channels>().analog_outputs, [0.0; 4]);
}

fn closed_outputs(rig: &mut Rig) -> Vec<usize> {
    (1..=32).filter(|channel| rig.area::<Channels>().discrete_outputs[channel - 1] != 0).collect()
}

#[test]
fn dot_and_dot_gr_write_their_channels() {
    assert_eq!(closed_outputs(mik("DOT", &[("dIN", 1.), ("nOUT", 32.)]).step()), [32]);
    assert_eq!(closed_outputs(mik("DOT", &[("dIN", 1.), ("nOUT", 0.)]).step()), []);
    let mut group = mik("DOT_GR", &[("dIN1", 1.), ("dIN8", 1.), ("nGr", 2.)]);
    group.area::<Channels>().discrete_outputs[7..10].fill(1);
    assert_eq!(closed_outputs(group.step()), [8, 9, 16]);
}

#[test]
fn dot_op_lets_go_and_tracks() {
    let mut output = mik("DOT_OP", &[("dSET", 1.)]);
    assert_eq!(output.wave(&[("dIN", "100000"), ("dOP", "010110"), ("dTRK", "000101")], "dOUT"), "110111");
    output.area::<Channels>().discrete_outputs[0] = 0;
    assert_eq!(output.with(&[("dIN", 1.), ("dOP", 1.), ("dTRK", 0.)]).step().all(["dOUT", "dOP_OUT"]), [0., 1.]);
}

#[test]
fn aot_op_lets_go_and_tracks() {
    let mut output = mik("AOT_OP", &[("INP", 30.), ("SP", 150.)]);
    assert_eq!(output.step().all(["OUT", "dOP_OUT"]), [30., 0.]);
    assert_eq!(output.with(&[("INP", 60.), ("dOP", 1.)]).step().all(["OUT", "dOP_OUT"]), [30., 1.]);
    output.area::<Channels>().analog_outputs[0] = 12.0;
    assert_eq!(output.step().get("OUT"), 12.);
    assert_eq!(output.set("dTRK", true).step().get("OUT"), 100.);
}
