//! The example programs do what their comments say, on both engines.

use std::fs;

use crate::support::{Sandbox, repository};
use crate::trace::{Trace, command_of, on_both};

#[test]
fn the_index_gives_each_examples_own_command() {
    let index = fs::read_to_string(repository("programs/README.md")).unwrap();
    let mut count = 0;
    for folder in ["", "ultralogik/", "owen/", "mik/"] {
        let files = fs::read_dir(repository(&format!("programs/{folder}"))).unwrap();
        let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
        for name in names.filter(|name| name.ends_with(".fbd")) {
            assert!(index.contains(&command_of(&format!("{folder}{name}"))), "programs/README.md lacks {name}");
            count += 1;
        }
    }
    assert_eq!(count, index.matches("takt run programs/").count());
}

#[test]
fn the_tank_follows_its_setpoint_and_rejects_a_disturbance() {
    let trace = Trace::of_example("tank.fbd");
    trace.stays("level", 7.0, 20.0, 49.5..=53.0);
    trace.stays("level", 25.0, 60.0, 67.5..=73.0);
    trace.stays("level", 55.0, 60.0, 69.8..=70.2);
    trace.stays("valve", 0.0, 60.0, 0.0..=100.0);
}

#[test]
fn a_proportional_regulator_leaves_an_error_or_oscillates() {
    let trace = Trace::of_example("ultralogik/tank_p.fbd");
    trace.stays("level_kp1", 50.0, 60.0, 39.9..=40.1);
    trace.stays("level_kp2", 50.0, 60.0, 49.8..=50.2);
    let wild = trace.during("level_kp20", 45.0, 60.0);
    assert!(wild.iter().any(|&level| level > 65.0) && wild.iter().any(|&level| level < 55.0));
}

#[test]
fn the_pump_trips_on_a_failed_start_and_on_a_failed_stop() {
    let trace = Trace::of_example("ultralogik/pump.fbd");
    assert_eq!(trace.changes("pump"), [1.0, 6.0, 10.0, 12.01, 15.0, 20.0]);
    assert_eq!(trace.changes("alarm"), [12.01, 15.0, 23.01, 27.0]);
}

#[test]
fn the_debouncer_switches_a_second_after_the_last_bounce() {
    let trace = Trace::of_example("ultralogik/debouncer.fbd");
    let bounces = trace.changes("contact");
    assert!(bounces.len() > 16 && bounces.contains(&1.54) && bounces.contains(&5.53));
    assert_eq!(trace.changes("switched"), [2.54, 6.53]);
}

#[test]
fn the_filters_leave_the_signal_with_a_lag_and_little_else() {
    let trace = Trace::of_example("ultralogik/filter_chain.fbd");
    assert!(trace.during("measured", 2.0, 20.0).contains(&220.0));
    let (actual, filtered) = (trace.during("actual", 2.0, 19.0), trace.during("filtered", 2.65, 19.65));
    assert!(actual.iter().zip(filtered).all(|(actual, filtered)| (actual - filtered).abs() < 2.5));
}

#[test]
fn the_sensor_is_scaled_and_limited() {
    let trace = Trace::of_example("ultralogik/ad22100.fbd");
    for (code, degrees) in trace.during("code", 0.0, 10.0).into_iter().zip(trace.during("degrees", 0.0, 10.0)) {
        let wanted = ((code - 2048.0) * (10.0 / 4095.0) - 1.375) / 0.0225;
        assert!((degrees - wanted.clamp(-50.0, 150.0)).abs() < 1e-3, "{degrees} for {code}");
    }
    trace.stays("degrees", 0.0, 0.4, -50.0..=-50.0);
    trace.stays("degrees", 9.6, 10.0, 150.0..=150.0);
}

#[test]
fn the_drying_cabinet_steps_from_80_to_90_degrees() {
    let trace = Trace::of_example("owen/drying_cabinet.fbd").in_minutes();
    trace.stays("temperature", 0.0, 15.0, 20.0..=83.0);
    trace.stays("temperature", 10.0, 15.0, 79.9..=80.1);
    trace.stays("temperature", 17.0, 30.0, 89.8..=92.0);
    trace.stays("power", 25.0, 30.0, 46.5..=46.8);
}

#[test]
fn the_valve_tunes_itself_and_follows_a_step() {
    let trace = Trace::of_example("owen/self_tuning_valve.fbd").in_minutes();
    assert!(matches!(trace.changes("tuning")[..], [done] if done < 8.0));
    trace.stays("temperature", 16.0, 20.0, 79.7..=80.3);
    trace.stays("temperature", 23.0, 30.0, 89.7..=90.5);
}

#[test]
fn timers_and_regulators_run_through_the_wraps_of_a_32_bit_clock() {
    let source = "PROGRAM main
        VAR_OUTPUT late, lingering, pulse : BOOL; waited, watched : TIME; level, power, valve : REAL; END_VAR
        VAR watch : TIMER; END_VAR
        FBD
          wave : UL.GSQ(T := T#700ms);
          delay : TON(IN := wave.Q, PT := T#200ms, Q => late, ET => waited);
          hold : TOF(IN := wave.Q, PT := T#200ms, Q => lingering);
          shot : TP(IN := wave.Q, PT := T#500ms, Q => pulse);
          TSTART watch WHEN NOT wave.Q;
          watched := watch;
          pid : UL.PID_Regul(Inp := level, Ref := 50.0, Kp := 0.01, Ki := 0.0001, Kd := 0.5, dT := T#30ms);
          tank : UL.Object(Y := pid.Out, Z := 0.02, K := 20.0, X => level);
          owen : Owen.PID_FUNCTION(PV := level, PV_TIME := LTIME_TO_WORD(LTIME() / 10_000_000), SP := 50.0,
                                   PB := 200.0, TI_ := 3, OUT => power);
          lag : Mik.FILTER(INP := level, tFLT := T#300ms);
          mik : Mik.PID_CAS(PV_M := lag.OUT, PV_S := level, nMODE := 2, SP_M := 70.0, Kp_M := 0.1, Ti_M := T#5s,
                            Kp_S := 0.1, Ti_S := T#1s, OUT => valve);
        END_FBD END_PROGRAM";
    let sandbox = Sandbox::with("main.fbd", source);
    let from = |uptime_ms: u64| {
        let trace = Trace::parse(&on_both(&sandbox, &format!("main.fbd --for 2s --uptime {uptime_ms}ms --trace -")));
        trace.rows.into_iter().map(|row| row[2..].to_vec()).collect::<Vec<_>>()
    };
    let wanted = from(0);
    for wrap_ms in [(1 << 31) / 1000, (1 << 32) / 1000, 1 << 31, 1 << 32] {
        assert!(from(wrap_ms - 805) == wanted, "across {wrap_ms} ms");
    }
}
