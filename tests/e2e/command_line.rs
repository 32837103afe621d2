//! What all commands share (paths, messages, exit statuses, output files), and `check` and `build`.

use crate::support::{Done, Sandbox};

#[test]
fn a_wrong_call_exits_2() {
    Sandbox::new().takt("").ends(2, &["Usage: takt"]);
    Sandbox::new().takt("completion bash").ends(2, &["completions"]);
}

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(Sandbox::new().run(&["completions", shell]).ok().contains("completions"), "{shell}");
    }
}

const COUNTER: &str = "PROGRAM main\nVAR n : DINT; END_VAR\nn := n + 1;\nEND_PROGRAM\n";

#[test]
fn a_sound_project_or_library_checks_in_silence() {
    let sandbox = Sandbox::with("a.st", COUNTER);
    sandbox.write("library.st", "FUNCTION Twice : INT VAR_INPUT x : INT; END_VAR Twice := 2 * x; END_FUNCTION");
    for file in ["a.st", "library.st"] {
        let done = sandbox.run(&["check", file]).ends(0, &[]);
        assert_eq!(done.stdout + &done.stderr, "");
    }
    sandbox.takt("run library.st").ends(1, &["no PROGRAM"]);
}

#[test]
fn errors_have_their_place_in_characters_and_no_colour_in_a_pipe() {
    let source = "PROGRAM main\nVAR бак : INT; END_VAR\nбак := level;\nбак := other;\nEND_PROGRAM\n";
    for line_end in ["\n", "\r\n", "\r"] {
        let sandbox = Sandbox::with("a.st", source.replace('\n', line_end));
        let done = sandbox.takt("check a.st").ends(1, &["error[E", "a.st:3:8", "a.st:4:8", " 3 │ бак := level;"]);
        assert!(!done.stderr.contains('\x1B'));
    }
}

#[test]
fn a_huge_line_or_a_flood_of_errors_gives_bounded_output() {
    let padding = "n := 1; ".repeat(5_000);
    let sandbox = Sandbox::with(
        "long.st",
        format!("PROGRAM main VAR n : INT; END_VAR\n{padding}n := wrong; (* \x1B[2J *) {padding}END_PROGRAM"),
    );
    let done = sandbox.takt("check long.st").ends(1, &["long.st:2:40006", "n := wrong;"]);
    assert!(done.stderr.len() < 2_000 && !done.stderr.contains('\x1B'), "{}", done.stderr);

    let mistakes: String = (0..3_000).map(|number| format!("n := wrong{number};\n")).collect();
    sandbox.write("many.st", format!("PROGRAM main VAR n : INT; END_VAR\n{mistakes}END_PROGRAM"));
    assert!(sandbox.takt("check many.st").ends(1, &["many.st:2:6"]).stderr.lines().count() < 3_000);
}

#[test]
fn a_folder_stands_for_its_sources_and_a_named_file_may_end_in_anything() {
    let sandbox = Sandbox::with("plant/Main.ST", "PROGRAM main VAR n : INT; END_VAR n := Twice(4); END_PROGRAM");
    sandbox
        .write("plant/parts/twice.st", "FUNCTION Twice : INT VAR_INPUT x : INT; END_VAR Twice := 2 * x; END_FUNCTION");
    for other in ["plant/notes.txt", "plant/.old/main.st", "plant/settings.xml"] {
        sandbox.write(other, "<not>a source</not>");
    }
    assert_eq!(sandbox.takt("run plant plant/Main.ST --scans 1").ok(), "n = 8\n");
    sandbox.write("counter.txt", COUNTER);
    assert_eq!(sandbox.takt("run counter.txt --scans 2").ok(), "n = 2\n");
}

#[test]
fn what_cannot_be_read_exits_2() {
    let sandbox = Sandbox::with("empty/notes.txt", "");
    sandbox.write("binary.st", b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\x03");
    sandbox.write("text.tkb", COUNTER);
    sandbox.takt("check missing.st").ends(2, &["cannot read missing.st"]);
    sandbox.takt("check empty").ends(2, &["no .st"]);
    sandbox.takt("check binary.st").ends(2, &["not text"]);
    sandbox.takt("check text.tkb").ends(2, &["is an image"]);
    sandbox.takt("run text.tkb").ends(2, &["cannot run text.tkb"]);
}

#[test]
fn the_options_for_compiling_take_effect() {
    let sandbox = Sandbox::with("ul.st", "PROGRAM main VAR edge : Front; END_VAR edge(IN := TRUE); END_PROGRAM");
    sandbox.takt("check ul.st").ends(1, &["Front"]);
    sandbox.takt("check ul.st --using ul").ok();
    sandbox.takt("check ul.st --using Own").ends(2, &["no such namespace"]);

    sandbox.write("text.st", b"PROGRAM main VAR s : STRING := '\xE4\xE0'; t : STRING := '$E4'; END_VAR END_PROGRAM");
    assert_eq!(sandbox.takt("run text.st --encoding 1251").ok(), "s = 'да'\nt = 'д'\n");
    assert_eq!(sandbox.takt("run text.st --encoding 1252").ok(), "s = 'äà'\nt = 'ä'\n");
    sandbox.write("code.st", "PROGRAM main VAR t : STRING := '$E4'; END_VAR END_PROGRAM");
    assert_eq!(sandbox.takt("run code.st --charset windows-1251").ok(), "t = 'д'\n");

    sandbox.write("loop.st", "PROGRAM main VAR n : DINT; END_VAR\nWHILE n < 500 DO n := n + 1; END_WHILE; END_PROGRAM");
    assert_eq!(sandbox.takt("run loop.st --no-optimise").ok(), "n = 500\n");
    sandbox.takt("run loop.st --loop-budget 100").ends(3, &["watchdog", "loop.st:2:"]);
}

#[test]
fn build_says_what_an_image_needs_and_is_reproducible() {
    let sandbox = Sandbox::with("a.st", COUNTER);
    let said = sandbox.takt("build a.st -o a.tkb").ok();
    let image = std::fs::read(sandbox.path("a.tkb")).unwrap();
    assert!(said.contains(&format!("flash: {} bytes", image.len())) && said.contains("RAM:"), "{said}");
    assert!(said.contains("instructions at most"), "{said}");
    sandbox.takt("build a.st -o b.bin").ok();
    assert_eq!(image, std::fs::read(sandbox.path("b.bin")).unwrap());
    assert_eq!(sandbox.takt("run b.bin --scans 3").ok(), "n = 3\n");
    sandbox.takt("run a.tkb --engine jit").ends(2, &["needs sources"]);

    sandbox.write("open.st", "PROGRAM main VAR n : DINT; END_VAR\nWHILE n < 5 DO n := n + 1; END_WHILE; END_PROGRAM");
    assert!(sandbox.takt("build open.st -o open.tkb").ok().contains("the loop at open.st:2:"));
}

#[test]
fn a_stripped_image_has_locations_but_no_names() {
    let sandbox = Sandbox::with("a.st", "PROGRAM main VAR q AT %QW1 : WORD; END_VAR q := 60 / %IW0; END_PROGRAM");
    sandbox.takt("build a.st --strip -o a.tkb").ok();
    assert_eq!(sandbox.takt("run a.tkb --set %IW0=4").ok(), "%QW1 = 15\n");
    sandbox.takt("run a.tkb --watch q").ends(2, &["--strip"]);
    sandbox.takt("run a.tkb").ends(3, &["division by zero in scan 0"]);
}

#[test]
fn no_output_replaces_an_input_and_a_failure_keeps_the_earlier_one() {
    let sandbox = Sandbox::with("a.txt", COUNTER);
    sandbox.write("in.csv", "time,n\n0,1\n");
    sandbox.write("bad.st", "PROGRAM");
    sandbox.write("kept.tkb", "earlier");
    sandbox.takt("build a.txt -o ./a.txt").ends(2, &["is an input"]);
    sandbox.takt("build a.txt -o bad.st").ends(2, &["name of a source"]);
    sandbox.takt("run a.txt --inputs in.csv --trace in.csv").ends(2, &["is an input"]);
    sandbox.takt("run a.txt --trace nowhere/t.csv").ends(2, &["cannot write nowhere/t.csv"]);
    sandbox.takt("run a.txt --trace t.csv --plot t.pdf").ends(2, &[".svg or .png"]);
    sandbox.takt("build bad.st -o kept.tkb").ends(1, &[]);
    assert_eq!(["a.txt", "in.csv", "kept.tkb"].map(|name| sandbox.read(name)), [COUNTER, "time,n\n0,1\n", "earlier"]);
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 4);
}

#[test]
#[cfg(unix)]
fn an_interrupt_keeps_the_trace_and_the_plot_so_far() {
    use std::process::{Command, Stdio};

    let sandbox = Sandbox::with("a.st", COUNTER);
    let mut endless = sandbox.command(&["run", "a.st", "--for", "1000d", "--trace", "t.csv", "--plot", "p.svg"]);
    let child = endless.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    crate::support::wait_until("the trace has rows", || {
        let mut entries = std::fs::read_dir(sandbox.path("")).unwrap();
        entries.any(|entry| entry.unwrap().metadata().is_ok_and(|file| file.len() > 10_000))
    });
    assert!(Command::new("sh").arg("-c").arg(format!("kill -INT {}", child.id())).status().unwrap().success());
    let done = Done::from(child.wait_with_output().unwrap()).ends(130, &["interrupted before scan"]);
    let scans: usize = done.stdout.trim().strip_prefix("n = ").unwrap().parse().unwrap();
    assert!(sandbox.read("t.csv").ends_with(&format!("\n{},{},{scans}\n", scans - 1, 10 * (scans - 1))));
    assert!(sandbox.read("p.svg").contains(&format!("{scans} scans of 10ms")));
}
