//! The `Mik` library as programs meet it: the process image, the calendar, the rules for wires, and the examples.

use crate::support::Sandbox;
use crate::trace::{Trace, numbers, on_both};

fn diagram(body: &str) -> Sandbox {
    Sandbox::with("main.fbd", format!("PROGRAM main\nFBD\n{body}\nEND_FBD\nEND_PROGRAM\n"))
}

const HARDWARE: &str = "
    level : Mik.AIN(nINP := 1, tFLT := T#10ms, OUT_H := 50.0, MAX := 30.0);
    pump  : Mik.AOT(INP := level.OUT_SCAL, nOUT := 2);
    armed : Mik.DIN(nINP := 9);
    horn  : Mik.DOT(dIN := level.dMAX AND armed.dOUT, nOUT := 4);
    meter : Mik.DIN_CTU(dRST := FALSE);";

#[test]
fn options_take_the_locations_of_channels() {
    let sandbox = diagram(HARDWARE);
    sandbox.write("in.csv", "scan,%ID1,%ID13\n0,20,100\n1,100,103\n2,100,110\n");
    let trace = on_both(&sandbox, "main.fbd --inputs in.csv --set %IX1.0=TRUE --watch %QD2,%QX0.3,meter.QNT --trace -");
    assert_eq!(trace, "scan,time_ms,%QD2,%QX0.3,meter.QNT\n0,0,10,0,0\n1,10,30,1,3\n2,20,40,1,10\n");
}

#[test]
fn located_variables_are_the_channels() {
    let source = "PROGRAM main
        VAR sensor AT %ID2 : REAL; relay AT %QX3.7 : BOOL; input : Mik.AIN; output : Mik.DOT; END_VAR
        sensor := 95.0;
        input(nINP := 2);
        output(dIN := input.dMAX, nOUT := 32);
        END_PROGRAM";
    assert_eq!(on_both(&Sandbox::with("main.st", source), "main.st --scans 1 --watch relay"), "relay = TRUE\n");
}

#[test]
fn calendar_blocks_follow_the_start_time() {
    let sandbox = diagram("date : Mik.RTA(eRST := FALSE); night : Mik.RTA_CYC(TM1 := T#22h, TM2 := T#1s);");
    let watch = "date.DAY_W_OUT,date.DAY_OUT,date.MONTH_OUT,date.YEAR_OUT,night.TIME,night.dALM";
    let options = "--start-time 2024-02-29T23:59:59 --cycle 1s --scans 3 --trace -";
    let trace = on_both(&sandbox, &format!("main.fbd {options} --watch {watch}"));
    let rows: Vec<_> = trace.lines().skip(1).collect();
    assert_eq!(rows, ["0,0,4,29,2,24,86399000,1", "1,1000,5,1,3,24,0,1", "2,2000,5,1,3,24,1000,0"]);
}

#[test]
fn setting_the_calendar_shows_in_other_blocks_from_the_next_scan() {
    let sandbox = diagram("clock : Mik.RTA_COR(DAY := 1, MONTH := 1); shift : Mik.RTA_CYC();");
    sandbox.write("in.csv", "scan,clock.HOUR\n0,0\n1,6\n2,6\n");
    let options = "--start-time 2024-01-01T00:00:00 --cycle 1s --inputs in.csv --watch shift.TIME --trace -";
    assert!(on_both(&sandbox, &format!("main.fbd {options}")).ends_with("0,0,0\n1,1000,1000\n2,2000,21601000\n"));
}

#[test]
fn wires_convert_by_the_vendors_table() {
    // A source's type and value, and what arrives at a REAL, a TIME, an INT, a DINT and a BOOL pin.
    let table = [
        ("REAL", "2.9", "2.9,200,2,2,1"),
        ("REAL", "-2.9", "-2.9,-200,-2,-2,0"),
        ("REAL", "0.5", "0.5,0,0,0,1"),
        ("REAL", "0.0", "0,0,0,0,0"),
        ("REAL", "4.0E9", "4000000000,2147483647,32767,2147483647,1"),
        ("REAL", "-4.0E9", "-4000000000,-2147483648,-32768,-2147483648,0"),
        ("TIME", "T#5s", "50,5000,50,50,1"),
        ("TIME", "T#290ms", "2.9,290,2,2,1"),
        ("TIME", "T#0s", "0,0,0,0,1"),
        ("TIME", "T#1h", "36000,3600000,32767,36000,1"),
        ("INT", "50", "50,5000,50,50,1"),
        ("INT", "-1", "-1,-100,-1,-1,0"),
        ("INT", "0", "0,0,0,0,0"),
        ("DINT", "30000000", "30000000,2147483647,32767,30000000,1"),
        ("DINT", "-40000", "-40000,-4000000,-32768,-40000,0"),
        ("BOOL", "TRUE", "1,100,1,1,1"),
        ("BOOL", "FALSE", "0,0,0,0,0"),
    ];
    let (mut variables, mut body, mut watch) = (String::new(), String::new(), Vec::new());
    for (row, (ty, value, _)) in table.iter().enumerate() {
        variables += &format!("x{row} : {ty} := {value};\n");
        body += &format!(
            "a{row} : Mik.AVRG(INP := x{row}, T_DELAY := x{row}, QNT := x{row}, dRST := x{row}, eCLK := FALSE);\n"
        );
        body += &format!("b{row} : Mik.DIN_CTU(SP0 := x{row}, dRST := FALSE);\n");
        watch.push(format!("a{row}.INP,a{row}.T_DELAY,a{row}.QNT,b{row}.SP0,a{row}.dRST"));
    }
    let sandbox =
        Sandbox::with("main.fbd", format!("PROGRAM main VAR {variables} END_VAR FBD {body} END_FBD END_PROGRAM"));
    let trace = Trace::parse(&on_both(&sandbox, &format!("main.fbd --scans 1 --trace - --watch {}", watch.join(","))));
    for ((ty, value, wanted), arrived) in table.iter().zip(trace.rows[0][2..].chunks(5)) {
        assert_eq!(arrived, numbers(wanted), "from the {ty} {value}");
    }
}

#[test]
fn a_nan_on_a_wire_converts_as_zero() {
    let source = "PROGRAM main VAR zero : REAL; END_VAR FBD
        a : Mik.AVRG(INP := 1.0, T_DELAY := zero / zero, QNT := zero / zero, dRST := zero / zero, eCLK := FALSE);
        END_FBD END_PROGRAM";
    let trace =
        on_both(&Sandbox::with("main.fbd", source), "main.fbd --scans 1 --trace - --watch a.T_DELAY,a.QNT,a.dRST");
    assert!(trace.ends_with("\n0,0,0,0,0\n"), "{trace}");
}

#[test]
fn a_call_in_structured_text_does_not_convert() {
    let source = "PROGRAM main VAR on : BOOL; lag : Mik.FILTER; END_VAR\nlag(INP := 1.0, tFLT := on);\nEND_PROGRAM";
    Sandbox::with("main.st", source).takt("check main.st").ends(1, &["main.st:2:"]);
}

#[test]
fn an_input_must_be_wired_unless_their_number_varies() {
    diagram("product : Mik.MUL(INP1 := 2.0);").takt("check main.fbd").ends(1, &["main.fbd:3:", "INP2"]);
    let sandbox = diagram("sum : Mik.SUMM(INP1 := 2.0); all : Mik.AND_M(dIN2 := TRUE);");
    assert_eq!(on_both(&sandbox, "main.fbd --scans 1 --watch sum.OUT,all.dOUT"), "sum.OUT = 2.0\nall.dOUT = TRUE\n");
}

#[test]
fn the_cascade_enters_without_a_bump_and_rides_out_a_loss_of_steam() {
    let trace = Trace::of_example("mik/cascade.fbd").in_minutes();
    trace.stays("valve", 0.0, 2.003, 9.9..=10.1);
    trace.stays("product", 0.0, 50.0, 32.0..=71.0);
    trace.stays("product", 25.0, 50.0, 69.3..=70.5);
    trace.stays("valve", 30.0, 35.0, 39.0..=41.0);
    trace.stays("valve", 45.0, 50.0, 56.0..=58.0);
}

#[test]
fn the_motor_valve_reaches_its_dead_band_and_rests() {
    let trace = Trace::of_example("mik/motor_valve.fbd").in_minutes();
    trace.stays("water", 0.0, 11.0, 44.9..=61.0);
    for (from, to) in [(8.0, 11.0), (17.0, 20.0)] {
        trace.stays("water", from, to, 59.5..=60.5);
        trace.stays("opening", from, to, 0.0..=0.0);
        trace.stays("closing", from, to, 0.0..=0.0);
    }
    trace.stays("position", 17.0, 20.0, 45.0..=47.5);
}

#[test]
fn the_furnace_follows_its_profile_and_heats_only_while_firing() {
    let trace = Trace::of_example("mik/furnace_profile.fbd").in_minutes();
    trace.stays("fan", 3.1, 7.9, 1.0..=1.0);
    trace.stays("power", 0.0, 8.0, 0.0..=0.0);
    let (wanted, actual) = (trace.during("setpoint", 8.0, 113.0), trace.during("temperature", 8.0, 113.0));
    assert!(wanted.iter().zip(actual).all(|(wanted, actual)| (wanted - actual).abs() < 22.0));
    trace.stays("temperature", 0.0, 150.0, 20.0..=604.0);
    trace.stays("temperature", 85.0, 93.0, 597.0..=603.0);
    trace.stays("power", 113.1, 150.0, 0.0..=0.0);
    trace.stays("done", 0.0, 125.0, 0.0..=0.0);
    trace.stays("done", 140.0, 150.0, 1.0..=1.0);
}
