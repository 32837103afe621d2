//! Timing, states and outputs.

use takt_base::FaultKind;
use takt_link::{Purpose, Refusal, Request, State};

use crate::rig::{Built, CYCLE_US, Rig, build};

fn relay() -> Built {
    build(
        "VAR button AT %IX0.0 : BOOL; lamp AT %QX0.0 : BOOL; scans, q : DINT; END_VAR
         VAR RETAIN divisor : DINT := 1; total : DINT; END_VAR
         lamp := button; scans := scans + 1; total := total + 1; q := 100 / divisor;",
    )
}

fn uptimes(rig: &mut Rig) -> Vec<u64> {
    rig.board().scans.iter().map(|clock| clock.uptime_us).collect()
}

#[test]
fn scans_see_their_deadlines_whatever_the_jitter() {
    let mut rig = Rig::running(&relay());
    rig.board().scan_us = 300;
    let mut random = fastrand::Rng::with_seed(1);
    while rig.board().scans.len() < 1000 {
        rig.board().now_us = rig.controller.poll() + random.u64(..=4000);
    }
    assert_eq!(uptimes(&mut rig), (0..1000).map(|scan| scan * CYCLE_US).collect::<Vec<_>>());
    let figures = rig.controller.status().figures;
    assert_eq!((figures.scans, figures.overruns, figures.longest_us, figures.total_us), (1000, 0, 300, 300_000));
    assert!((3900..=4000).contains(&figures.latest_us));
}

#[test]
fn overruns_are_counted_and_never_made_up_for() {
    let mut rig = Rig::running(&relay());
    rig.board().scan_us = 25_000;
    rig.run_for(30_000);
    rig.board().scan_us = 0;
    rig.run_for(20_000);
    rig.board().now_us = 84_000;
    rig.run_for(16_000);
    assert_eq!(uptimes(&mut rig), [0, 30_000, 40_000, 80_000, 90_000]);
    assert_eq!(rig.controller.status().figures.overruns, 5);
}

#[test]
fn a_deploy_can_give_the_cycle_and_a_client_the_calendar() {
    let mut rig = Rig::empty();
    assert_eq!(rig.transfer(&relay().image, Purpose::Deploy { cycle_us: Some(0) }), Err(Refusal::Unsupported));
    rig.transfer(&relay().image, Purpose::Deploy { cycle_us: Some(2500) }).unwrap();
    let mut rig = rig.rebooted();
    rig.run_for(1000);
    rig.ask(Request::SetCalendar { calendar_us: 7_000_000 }).unwrap();
    rig.run_for(5000);
    let clocks: Vec<_> = rig.board().scans.iter().map(|clock| (clock.uptime_us, clock.calendar_us)).collect();
    assert_eq!(clocks, [(0, 0), (2500, 7_001_500), (5000, 7_004_000)]);
}

#[test]
fn outputs_are_safe_in_every_state_but_running() {
    let (program, mut rig) = (relay(), Rig::empty());
    let look = |rig: &mut Rig| {
        rig.board().input = true;
        rig.run_for(2 * CYCLE_US);
        (rig.state(), rig.board().output)
    };
    assert_eq!(look(&mut rig), (State::Empty, false));
    assert_eq!(rig.ask(Request::Start), Err(Refusal::Empty));
    rig.deploy(&program.image).unwrap();
    assert_eq!(look(&mut rig), (State::Running, true));
    rig.ask(Request::Stop).unwrap();
    assert_eq!(look(&mut rig), (State::Stopped, false));
    assert_eq!(look(&mut rig.rebooted()), (State::Stopped, false));
    rig.ask(Request::Start).unwrap();
    assert_eq!(look(&mut rig), (State::Running, true));
    assert_eq!(rig.get(&program, "scans"), 4, "a stop is a pause");
    assert_eq!(rig.controller.status().figures.overruns, 0);
    rig.set(&program, "divisor", 0).unwrap();
    assert!(matches!(look(&mut rig), (State::Faulted(fault), false) if fault.kind == FaultKind::DivisionByZero));
    assert_eq!(rig.controller.status().figures.scans, 4);
}

#[test]
fn shutting_down_saves_and_leaves_the_program_to_run_at_boot() {
    let program = relay();
    let mut rig = Rig::running(&program);
    rig.board().input = true;
    rig.run_for(7 * CYCLE_US);
    rig.controller.shut_down().unwrap();
    rig.run_for(7 * CYCLE_US);
    assert!(!rig.board().output);
    let mut rig = rig.rebooted();
    assert_eq!((rig.state(), rig.get(&program, "total")), (State::Running, 7));
}

#[test]
fn a_retained_value_that_faults_every_start_can_be_put_right() {
    let program = relay();
    let mut rig = Rig::running(&program);
    rig.run_for(3 * CYCLE_US);
    rig.set(&program, "divisor", 0).unwrap();
    rig.ask(Request::Stop).unwrap();
    for _ in 0..2 {
        rig.ask(Request::Start).unwrap();
        rig.run_for(300 * CYCLE_US);
        assert!(matches!(rig.state(), State::Faulted(_)));
    }
    assert_eq!(rig.rebooted().get(&program, "total"), 3, "half a scan's work is never saved");
    assert_eq!(rig.set(&program, "divisor", 5), Err(Refusal::Faulted));
    rig.ask(Request::Stop).unwrap();
    rig.set(&program, "divisor", 5).unwrap();
    rig.ask(Request::Start).unwrap();
    rig.run_for(CYCLE_US);
    assert_eq!(["q", "scans", "total"].map(|name| rig.get(&program, name)), [20, 1, 4]);
}
