//! PLCopen XML as a source, and `takt import`.

pub mod xml;

use crate::support::Sandbox;
use xml::*;

/// Each watched variable's values over the scans, given each input's. Both engines and the imported text must agree.
#[track_caller]
fn trace(project: &str, inputs: &[(&str, &str)], watch: &str) -> Vec<String> {
    let sandbox = Sandbox::with("plc.xml", project);
    let scans = inputs[0].1.len();
    let header: String = inputs.iter().map(|(name, _)| format!(",{name}")).collect();
    let row = |scan: usize| {
        format!("{scan}{}\n", inputs.iter().map(|(_, digits)| format!(",{}", &digits[scan..=scan])).collect::<String>())
    };
    sandbox.write("in.csv", format!("scan{header}\n{}", (0..scans).map(row).collect::<String>()));
    let run = |source: &str| {
        sandbox.takt(&format!("run {source} --inputs in.csv --scans {scans} --watch {watch} --trace -")).ok()
    };
    let trace = run("plc.xml");
    sandbox.takt("import plc.xml -o text").ok();
    assert_eq!([run("plc.xml --engine vm"), run("text")], [trace.clone(), trace.clone()]);
    let column =
        |index: usize| trace.lines().skip(1).map(|row| row.split(',').nth(index + 2).unwrap()).collect::<String>();
    (0..watch.split(',').count()).map(column).collect()
}

#[test]
fn wires_come_before_position_and_a_loop_is_cut_at_its_variable() {
    let project = diagram(
        "FBD",
        "reset:BOOL count:INT shown:INT",
        &[
            write(1, "7", "shown"),
            read(2, "1"),
            block(3, "ADD", "IN1=2 IN2=7", "OUT"),
            read(4, "reset"),
            read(5, "0"),
            block(6, "SEL", "G=4 IN0=3.OUT IN1=5", "OUT"),
            read_write(7, "6.OUT", "count"),
        ],
    );
    assert_eq!(trace(&project, &[("reset", "00010")], "count,shown"), ["12301", "12301"]);
}

#[test]
fn position_orders_networks_unless_they_are_numbered() {
    let networks = |first: &str, second: &str| {
        diagram(
            "FBD",
            "a:INT b:INT c:INT",
            &[read(3, "a"), with(write(4, "3", "b"), second), read(1, "b"), with(write(2, "1", "c"), first)],
        )
    };
    assert_eq!(trace(&networks("", ""), &[("a", "123")], "c"), ["012"]);
    assert_eq!(trace(&networks("executionOrderId='2'", "executionOrderId='1'"), &[("a", "123")], "c"), ["123"]);
}

#[test]
fn a_loop_of_blocks_carries_the_last_scan() {
    let elements = [
        read(1, "a"),
        block(2, "ADD", "IN1=1 IN2=3.OUT", "OUT"),
        block(3, "MOVE", "IN=2.OUT", "OUT"),
        write(4, "3.OUT", "sum"),
    ];
    assert_eq!(trace(&diagram("FBD", "a:INT sum:INT", &elements), &[("a", "1231")], "sum"), ["1367"]);
}

#[test]
fn a_loop_may_pass_through_a_connector() {
    let project = diagram(
        "FBD",
        "a:INT sum:INT",
        &[
            read(1, "a"),
            block(2, "ADD", "IN1=1 IN2=4", "OUT"),
            element(3, "connector name='back'", "2.OUT", ""),
            element(4, "continuation name='back'", "", ""),
            write(5, "4", "sum"),
        ],
    );
    assert_eq!(trace(&project, &[("a", "1231")], "sum"), ["1367"]);
}

#[test]
fn a_disabled_block_writes_nothing() {
    let project = diagram(
        "FBD",
        "go:BOOL a:INT b:INT ran:BOOL",
        &[
            read(1, "9"),
            write(2, "1", "b"),
            read(3, "go"),
            read(4, "a"),
            block(5, "ADD", "EN=3 IN1=4 IN2=4", "ENO OUT"),
            write(6, "5.OUT", "b"),
            write(7, "5.ENO", "ran"),
        ],
    );
    assert_eq!(trace(&project, &[("go", "1010"), ("a", "1234")], "b,ran"), ["2969", "1010"]);
}

#[test]
fn negations_edges_and_connectors() {
    let project = diagram(
        "FBD",
        "a:BOOL rose:BOOL not_fell:BOOL low:BOOL",
        &[
            read(1, "a"),
            element(2, "connector name='far'", "1", ""),
            element(3, "continuation name='far'", "", ""),
            element(4, "continuation name='FAR'", "", ""),
            block(5, "MOVE", "IN=3/edge='rising'", "OUT"),
            write(6, "5.OUT", "rose"),
            block(7, "MOVE", "IN=4/edge='falling'", "OUT/negated='true'"),
            write(8, "7.OUT", "not_fell"),
            with(write(9, "4", "low"), "negated='true'"),
        ],
    );
    assert_eq!(trace(&project, &[("a", "11001")], "rose,not_fell,low"), ["10001", "11011", "00110"]);
}

#[test]
fn a_constant_on_a_pin_is_copied_on_every_scan() {
    let interface = variables("inputVars", "step:INT") + &variables("outputVars", "total:INT");
    let spender = pou("functionBlock", "Spender", &interface, "ST", &["total := total + step; step := 0;".into()]);
    let main = pou(
        "program",
        "main",
        &variables("localVars", "a:BOOL s:Spender"),
        "FBD",
        &[read(1, "2"), block(2, "s:Spender", "step=1", "total")],
    );
    assert_eq!(trace(&project(&[spender, main]), &[("a", "000")], "s.total"), ["246"]);
}

#[test]
fn functions_have_diagrams_outputs_and_in_outs() {
    let interface = [
        "<returnType><INT/></returnType>".into(),
        variables("inputVars", "x:INT"),
        variables("inOutVars", "calls:INT"),
        variables("outputVars", "odd:BOOL"),
    ];
    let twice = pou(
        "function",
        "Twice",
        &interface.concat(),
        "FBD",
        &[
            read(1, "x"),
            block(2, "ADD", "IN1=1 IN2=1", "OUT"),
            write(3, "2.OUT", "Twice"),
            read(4, "calls + 1"),
            write(5, "4", "calls"),
            read(6, "x MOD 2 = 1"),
            write(7, "6", "odd"),
        ],
    );
    let main = pou(
        "program",
        "main",
        &variables("localVars", "a:INT b:INT n:INT m:INT odd:BOOL"),
        "FBD",
        &[
            read(1, "a"),
            read(2, "n"),
            block(3, "Twice", "x=1 calls=2", "OUT odd calls"),
            write(4, "3.OUT", "b"),
            write(5, "3.odd", "odd"),
            write(6, "3.calls", "m"),
        ],
    );
    assert_eq!(trace(&project(&[twice, main]), &[("a", "123")], "b,odd,m"), ["246", "101", "123"]);
}

#[test]
fn ladders_have_branches_and_latching_coils() {
    let project = diagram(
        "LD",
        "start:BOOL stop:BOOL motor:BOOL idle:BOOL latch:BOOL",
        &[
            element(1, "leftPowerRail", "", ""),
            rung(2, "contact negated='true'", "1", "stop"),
            rung(3, "contact", "2", "start"),
            rung(4, "contact", "2", "motor"),
            rung(5, "coil", "3+4", "motor"),
            rung(6, "coil negated='true'", "5", "idle"),
            rung(7, "contact edge='rising'", "1", "start"),
            rung(8, "coil storage='set'", "7", "latch"),
            rung(9, "contact", "1", "stop"),
            rung(10, "coil storage='reset'", "9", "latch"),
            element(11, "rightPowerRail", "6+8+10", ""),
        ],
    );
    let found = trace(&project, &[("start", "0100110"), ("stop", "0001100")], "motor,idle,latch");
    assert_eq!(found, ["0110011", "1001100", "0110000"]);
}

#[test]
fn parallel_coils_get_the_same_power() {
    let elements = [
        element(1, "leftPowerRail", "", ""),
        rung(2, "contact negated='true'", "1", "q"),
        rung(3, "coil", "2", "q"),
        rung(4, "coil", "2", "copy"),
    ];
    assert_eq!(trace(&diagram("LD", "a:BOOL q:BOOL copy:BOOL", &elements), &[("a", "000")], "q,copy"), ["101", "101"]);
}

#[test]
fn a_ladder_of_many_forks_stays_small() {
    let mut elements =
        vec![element(1, "leftPowerRail", "", ""), rung(2, "contact", "1", "a"), rung(3, "contact", "1", "b")];
    for id in (4..200).step_by(2) {
        let both = format!("{}+{}", id - 2, id - 1);
        elements.extend([rung(id, "contact", &both, "a"), rung(id + 1, "contact", &(id - 2).to_string(), "b")]);
    }
    elements.push(rung(200, "coil", "198+199", "q"));
    assert_eq!(trace(&diagram("LD", "a:BOOL b:BOOL q:BOOL", &elements), &[("a", "010"), ("b", "001")], "q"), ["010"]);
}

#[test]
fn jumps_and_returns() {
    let project = diagram(
        "FBD",
        "skip:BOOL quit:BOOL a:INT b:INT",
        &[
            read(1, "skip"),
            element(2, "jump label='rest'", "1", ""),
            read(3, "a + 1"),
            write(4, "3", "a"),
            element(5, "label label='rest'", "", ""),
            read(6, "quit"),
            element(7, "return", "6", ""),
            read(8, "b + 1"),
            write(9, "8", "b"),
        ],
    );
    assert_eq!(trace(&project, &[("skip", "0110"), ("quit", "0011")], "a,b"), ["1112", "1222"]);
}

/// The number of the line that has `piece`, as a message gives it.
fn place(project: &str, piece: &str) -> String {
    format!("plc.xml:{}:", 1 + project.lines().position(|line| line.contains(piece)).unwrap())
}

#[test]
fn errors_name_the_unit_and_the_element_at_their_line() {
    let unknown = diagram("FBD", "a:INT", &[read(1, "a"), block(2, "Mystery", "IN=1", "OUT"), write(3, "2.OUT", "a")]);
    let chart = project(&[pou("program", "Belt", "", "SFC", &["<step localId='1'/>".into()])]);
    let list = project(&[pou("program", "Belt", "", "IL", &["LD 1".into()])]);
    let text = project(&[pou("program", "main", "", "ST", &["<p>\n\n<![CDATA[missing := 1;]]></p>".into()])]);
    let loose = diagram("FBD", "a:INT", &[write(3, "2", "a")]);
    let circle = diagram(
        "LD",
        "a:BOOL",
        &[rung(1, "contact", "2", "a"), rung(2, "contact", "1", "a"), rung(3, "coil", "1", "a")],
    );
    for (project, piece, words) in [
        (&unknown, "Mystery", "block `Mystery` (localId 2) in `main`"),
        (&chart, "<SFC", "`Belt` is written in Sequential Function Chart (SFC)"),
        (&list, "<IL", "`Belt` is written in Instruction List (IL)"),
        (&text, "missing", ":10"),
        (&loose, "<outVariable", "outVariable (localId 3) in `main` is wired to localId 2"),
        (&circle, "<contact", "wired to itself"),
    ] {
        let sandbox = Sandbox::with("plc.xml", project);
        for command in ["check plc.xml", "import plc.xml"] {
            sandbox.takt(command).ends(1, &[&place(project, piece), words]);
        }
        assert!(!sandbox.path("plc").exists());
    }
}

#[test]
fn a_fault_names_its_element() {
    let project =
        diagram("FBD", "a:INT", &[read(1, "a"), block(2, "DIV", "IN1=1 IN2=1", "OUT"), write(3, "2.OUT", "a")]);
    let sandbox = Sandbox::with("plc.xml", &project);
    sandbox.takt("build plc.xml -o app.tkb").ok();
    for source in ["plc.xml", "app.tkb"] {
        sandbox.takt(&format!("run {source}")).ends(3, &[&place(&project, "DIV")]);
    }
}

#[test]
fn xml_and_text_make_one_project() {
    let sandbox = Sandbox::with(
        "app/plc.xml",
        diagram("FBD", "a:INT", &[read(1, "20"), block(2, "Next", "x=1", "OUT"), write(3, "2.OUT", "a")]),
    );
    sandbox.write("app/next.st", "FUNCTION Next : INT VAR_INPUT x : INT; END_VAR Next := x + 1; END_FUNCTION");
    sandbox.write("app/settings.xml", "<settings/>");
    assert_eq!(sandbox.takt("run app --scans 1").ok().trim(), "a = 21");
    sandbox.takt("check app/settings.xml").ends(1, &["not a PLCopen project"]);
    sandbox.takt("import app/plc.xml --with app/next.st").ok();
    assert!(sandbox.read("plc/main.fbd").contains("next_2 : Next(x := 20);"));
}

#[test]
fn import_overwrites_only_when_told_to() {
    let sandbox = Sandbox::with("plc.xml", diagram("FBD", "a:INT", &[read(1, "7"), write(2, "1", "a")]));
    let text = "PROGRAM main\nVAR\n  a : INT;\nEND_VAR\nFBD\n  NETWORK\n    a := 7;\nEND_FBD\nEND_PROGRAM\n";
    assert_eq!(sandbox.takt("import plc.xml -o -").ok(), text);
    sandbox.write("plc/main.fbd", "edited");
    sandbox.takt("import plc.xml").ends(2, &["main.fbd", "--force"]);
    assert_eq!(sandbox.read("plc/main.fbd"), "edited");
    sandbox.takt("import plc.xml --force").ok();
    sandbox.takt("import plc.xml -o all.fbd").ok();
    assert_eq!([sandbox.read("plc/main.fbd"), sandbox.read("all.fbd")], [text, text]);
}

#[test]
fn an_unfinished_import_can_be_written_but_does_not_run() {
    let sandbox = Sandbox::with("plc.xml", project(&[pou("program", "Belt", "", "IL", &["LD 1".into()])]));
    sandbox.takt("import plc.xml --keep-going").ends(1, &["Belt"]);
    assert!(sandbox.read("plc/Belt.st").contains("// LD 1"));
    sandbox.takt("run plc").ends(1, &["Belt.st:2:"]);
}
