use takt_boards::RAM_START;

use super::*;

const GPIO_OUT: u32 = 0x5000_0504;
/// `%QX0.1`.
const RING_1: u32 = 1 << 2;

fn microbit(sandbox: &Sandbox) -> Bench<'_> {
    Bench { board: Emulator::on_tcp(Machine::microbit(&elf(Firmware::Microbit)).unwrap()).unwrap(), sandbox }
}

#[track_caller]
fn assert_stack_has_room(bench: &mut Bench) {
    assert_eq!(bench.board.read(RAM_START, 256).unwrap(), [0; 256], "the stack has come within 256 bytes of its end");
}

#[test]
fn it_drives_its_pins_and_keeps_its_program_and_values_in_its_own_flash() {
    let source = HEATER
        .replace("heater := on", "heater := on AND NOT button")
        .replace("flags :", "button AT %IX0.0 : BOOL; flags :");
    let sandbox = Sandbox::with("heater.st", source);
    let mut bench = microbit(&sandbox);
    bench.takt("deploy heater.st").ok();
    bench.wait_for_word(GPIO_OUT, RING_1);
    // The button is not pressed, whatever a client says.
    bench.takt("set button=TRUE setpoint=72.5").ok();
    bench.wait_for_a_scan();
    assert_eq!(bench.takt("watch button --once").ok(), "button = FALSE\n");
    bench.takt("stop").ok();
    assert_eq!(bench.board.read_word(GPIO_OUT).unwrap(), 0);
    bench.takt("start").ok();
    bench.takt("set flags=5").ok();
    assert_stack_has_room(&mut bench);

    bench.board.reset().unwrap();
    assert_eq!(bench.takt("watch setpoint flags --once").ok(), "setpoint = 72.5\nflags = 0\n");
    bench.wait_for_word(GPIO_OUT, RING_1);
}

#[test]
fn it_names_what_it_lacks() {
    let sandbox = Sandbox::with("heater.st", HEATER);
    let bench = microbit(&sandbox);
    bench.takt("deploy heater.st").ok();
    for (body, reason) in [
        ("VAR x : LREAL := 1.5; END_VAR x := x * x;", "LREAL"),
        ("VAR x : LINT := 3; END_VAR x := x * x;", "64-bit integers"),
        ("VAR filter : Mik.FILTER; END_VAR filter();", "Mik.FILTER"),
        ("VAR a : ARRAY[1..5000] OF DINT; END_VAR", "of RAM"),
    ] {
        sandbox.write("needy.st", format!("PROGRAM main {body} END_PROGRAM"));
        bench.takt("deploy needy.st").ends(1, &["refused the image", reason]);
    }
    bench.wait_for_a_scan();
}

#[test]
fn it_computes_the_jits_bits() {
    let maths = "PROGRAM main VAR x : REAL := 0.3; y : REAL; t : TON; END_VAR
        y := SIN(x * 1.0e6) + EXP(x) ** 1.7 / SQRT(x); x := x + 0.01; t(IN := NOT t.Q, PT := T#70ms); END_PROGRAM";
    let sandbox = Sandbox::with("maths.st", maths);
    let mut bench = microbit(&sandbox);
    assert_eq!(bench.run_as_on_the_jit("maths.st --scans 200 --watch y,t.ET --trace -").lines().count(), 201);
    super::lock_step::assert_runs_are_as_on_the_jit(&bench);
    assert_stack_has_room(&mut bench);
}
