//! `takt draw`.

use std::fmt::Write;

use roxmltree::{Document, Node};

use crate::support::{ENGINES, Sandbox, repository};

const DRYER: &str = "
PROGRAM Dryer
VAR temperature : REAL := 20.0; door : BOOL; settled : TIMER; heater : REAL; k, i : INT; note : STRING; lamp : BOOL; END_VAR
FBD
  NETWORK guard
    k := k * 2 + 1 - k;
    RETURN WHEN door AND settled < T#5s;
  NETWORK control
    sum   : ADD(IN1 := half.OUT, IN2 := temperature);
    half  : MUL(IN1 := sum.OUT, IN2 := 0.5);
    high  : UL.HRegul(Inp := sum.OUT, Ref := 30.0, Range := 2.0);
    delay : TON(IN := NOT high.Out, PT := T#1s, Q => lamp);
    pid   : Owen.PID_FUNCTION(PV := half.OUT, SP := 90.0);
    heater := MAX(pid.OUT, 0.0) * 655.35;
    note := '<b>&';
    FOR i := 1 TO 2 DO
      heater := heater / 2.0;
    END_FOR;
    GOTO guard WHEN k < 0;
END_FBD
END_PROGRAM
FUNCTION_BLOCK Spare VAR x : INT; END_VAR FBD x := 1; END_FBD END_FUNCTION_BLOCK";

fn draw(sandbox: &Sandbox, arguments: &str) -> String {
    sandbox.takt(&format!("draw {arguments} -o d.svg")).ok();
    sandbox.read("d.svg")
}

fn texts(svg: &str) -> Vec<String> {
    let picture = Document::parse(svg).unwrap();
    picture.descendants().filter(|node| node.has_tag_name("text")).map(|node| node.text().unwrap().into()).collect()
}

#[track_caller]
fn assert_shows(svg: &str, wanted: &[&str]) {
    let texts = texts(svg);
    for text in wanted {
        assert!(texts.iter().any(|found| found == text), "`{text}` is not among {texts:?}");
    }
}

#[test]
fn a_diagram_shows_what_an_editor_would() {
    let svg = draw(&Sandbox::with("a.fbd", DRYER), "a.fbd");
    assert_shows(&svg, &["Dryer", "guard", "Spare", "UL.HRegul", "high", "REAL", "Inp", "30.0", "T#1s", "lamp", "MAX"]);
    assert_shows(
        &svg,
        &["RETURN", "door AND settled < T#5s", "GOTO guard", "k < 0", "previous scan", "'<b>&'", "END_FOR;"],
    );
    assert_eq!((svg.matches("class=\"negation\"").count(), svg.matches("class=\"wire feedback\"").count()), (1, 1));
    // The small timer shows its unused ET, and the big regulator none of its unused pins.
    assert_shows(&svg, &["ET", "PV", "SP"]);
    assert!(!texts(&svg).contains(&"PB".into()));
    assert_tidy(&svg);
}

#[test]
fn a_unit_can_be_picked_and_a_png_written() {
    let sandbox = Sandbox::with("a.fbd", DRYER);
    assert!(!texts(&draw(&sandbox, "a.fbd --unit SPARE")).contains(&"Dryer".into()));
    sandbox.takt("draw a.fbd --unit Spare -o d.png").ok();
    assert!(std::fs::read(sandbox.path("d.png")).unwrap().starts_with(b"\x89PNG"));

    sandbox.write("text.st", "PROGRAM main VAR x : INT; END_VAR x := 1; END_PROGRAM");
    sandbox.write("bad.fbd", "PROGRAM main FBD x := 1; END_FBD END_PROGRAM");
    sandbox.takt("draw a.fbd --unit Drier -o e.svg").ends(2, &["Dryer, Spare"]);
    sandbox.takt("draw a.fbd --set k=1 -o e.svg").ends(2, &["--at"]);
    sandbox.takt("draw text.st -o e.svg").ends(2, &["nothing to draw"]);
    sandbox.takt("draw bad.fbd --at 1s -o e.svg").ends(1, &["bad.fbd:1:"]);
    assert!(!sandbox.path("e.svg").exists());
}

#[test]
fn wires_show_what_passed_along_them_at_that_moment() {
    let sandbox = Sandbox::with("a.fbd", DRYER);
    for engine in ENGINES {
        let options = format!("--at 20ms --set k=100 --set temperature=8 --set delay.PT=7s --engine {engine}");
        let svg = draw(&sandbox, &format!("a.fbd {options}"));
        // In the third scan `k` comes in as 102, and `half` has fed back 4 and then 6.
        assert_shows(&svg, &["values at 20ms", "102", "204", "205", "103", "6.0", "14.0", "7.0", "T#7s"]);
    }
}

#[test]
fn a_skipped_statement_shows_no_stale_values() {
    let source = "PROGRAM main VAR k, once : DINT := 40; END_VAR FBD k := k + 1; RETURN WHEN k > 41; once := k * 3; END_FBD END_PROGRAM";
    let sandbox = Sandbox::with("a.fbd", source);
    assert_shows(&draw(&sandbox, "a.fbd --at 0s"), &["123"]);
    let later = texts(&draw(&sandbox, "a.fbd --at 50ms"));
    assert!(
        later.contains(&"46".into()) && !later.contains(&"41".into()) && !later.contains(&"123".into()),
        "{later:?}"
    );
}

#[test]
fn a_block_with_several_instances_shows_the_first() {
    let source = "FUNCTION_BLOCK Twice VAR_INPUT x : INT; END_VAR VAR_OUTPUT y : INT; END_VAR
        FBD m : MUL(IN1 := x, IN2 := 2); y := m.OUT; END_FBD END_FUNCTION_BLOCK
        PROGRAM main VAR a, b : Twice; END_VAR a(x := 21); b(x := 50); END_PROGRAM";
    assert_shows(&draw(&Sandbox::with("a.fbd", source), "a.fbd --at 0s"), &["values in main.a at 0s", "21", "42"]);
}

#[test]
fn a_function_in_an_expression_names_the_pins_whose_order_matters() {
    let source = "FUNCTION Scale : INT VAR_INPUT raw, gain : INT; END_VAR Scale := raw * gain; END_FUNCTION
        PROGRAM main VAR x : INT; END_VAR FBD x := LIMIT(0, Scale(x, 2), MAX(x, 9)); END_FBD END_PROGRAM";
    let svg = draw(&Sandbox::with("a.fbd", source), "a.fbd");
    assert_shows(&svg, &["MN", "MX", "raw", "gain"]);
    assert!(!texts(&svg).contains(&"IN1".into()));
}

/// Left, top, right and bottom.
type Bounds = [f64; 4];

fn bounds(node: Node) -> Bounds {
    let number = |name| node.attribute(name).unwrap().parse::<f64>().unwrap();
    let corners: Vec<f64> = match node.tag_name().name() {
        "line" => ["x1", "y1", "x2", "y2"].map(number).into(),
        "rect" => vec![number("x"), number("y"), number("x") + number("width"), number("y") + number("height")],
        _ => node.attribute("points").unwrap().split([' ', ',']).map(|number| number.parse().unwrap()).collect(),
    };
    let extreme = |axis, pick: fn(f64, f64) -> f64| corners.iter().skip(axis).step_by(2).copied().reduce(pick).unwrap();
    [extreme(0, f64::min), extreme(1, f64::min), extreme(0, f64::max), extreme(1, f64::max)]
}

/// Asserts that wires are right-angled and cross no box, that none runs along another, and that no boxes overlap.
fn assert_tidy(svg: &str) {
    let picture = Document::parse(svg).unwrap();
    let of_class = |class| picture.descendants().filter(move |node| node.attribute("class") == Some(class));
    let boxes: Vec<Bounds> = of_class("box").map(bounds).collect();
    let wires = of_class("wire").chain(of_class("wire feedback")).enumerate();
    let strokes: Vec<(usize, Bounds)> = wires
        .flat_map(|(wire, node)| node.children().filter(Node::is_element).map(move |line| (wire, bounds(line))))
        .collect();
    let overlap = |a: &Bounds, b: &Bounds, axis: usize| a[axis] < b[axis + 2] && b[axis] < a[axis + 2];
    for (number, a) in boxes.iter().enumerate() {
        assert!(!boxes[..number].iter().any(|b| overlap(a, b, 0) && overlap(a, b, 1)), "boxes overlap at {a:?}");
    }
    for (wire, a) in &strokes {
        let along = usize::from(a[0] == a[2]);
        assert!(a[1 - along] == a[3 - along], "a wire slants at {a:?}");
        assert!(!boxes.iter().any(|b| overlap(a, b, 0) && overlap(a, b, 1)), "a wire crosses a box at {a:?}");
        let runs_along =
            |b: &Bounds| b[1 - along] == a[1 - along] && b[3 - along] == a[1 - along] && overlap(a, b, along);
        assert!(!strokes.iter().any(|(other, b)| other != wire && runs_along(b)), "two wires run together at {a:?}");
    }
}

#[test]
fn no_wire_crosses_a_box_however_blocks_are_joined() {
    let mut rng = fastrand::Rng::with_seed(8);
    let mut source = String::from("PROGRAM main VAR x, y : BOOL; END_VAR FBD\n");
    for network in 0..60 {
        let blocks = rng.usize(2..16);
        source += "NETWORK\n";
        for block in 0..blocks {
            let mut wire = || {
                let from =
                    if rng.u8(0..6) == 0 { rng.usize(0..blocks) } else { rng.usize(0..=block).saturating_sub(1) };
                format!("{}c{network}_{from}.{}", ["", "", "NOT "][rng.usize(0..3)], ["QU", "QD"][rng.usize(0..2)])
            };
            let (a, b, c, d) = (wire(), wire(), wire(), wire());
            let pins = [
                format!("CU := {a}, CD := {b}"),
                format!("R := {a} AND (x OR {b}), CU := {c}, QD => y"),
                format!("LD := {d}, PV := 3"),
            ];
            writeln!(source, "c{network}_{block} : CTUD({});", rng.choice(pins).unwrap()).unwrap();
        }
    }
    assert_tidy(&draw(&Sandbox::with("a.fbd", source + "END_FBD END_PROGRAM"), "a.fbd"));
}

#[test]
fn every_example_with_a_diagram_is_drawn_tidily() {
    let (sandbox, mut pending, mut drawn) = (Sandbox::new(), vec![repository("programs")], 0);
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(std::fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "fbd") {
            sandbox.run(&["draw", path.to_str().unwrap(), "--at", "1s", "--engine", "vm", "-o", "d.svg"]).ok();
            assert_tidy(&sandbox.read("d.svg"));
            drawn += 1;
        }
    }
    assert!(drawn > 0);
}
