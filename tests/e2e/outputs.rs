//! Every command, with nowhere to put what it writes.

use std::fs::{self, File};
use std::process::Stdio;

use crate::plcopen::xml;
use crate::support::{Done, Sandbox};

const PRINTING: [&str; 12] = [
    "--help",
    "--version",
    "blocks",
    "blocks TON",
    "build a.fbd -o a.tkb",
    "completions bash",
    "dis a.tkb",
    "import a.xml -o -",
    "run a.fbd",
    "run a.tkb --trace -",
    "run a.fbd --for 1000d --trace -",
    "test a.fbd",
];

fn project() -> Sandbox {
    let source = "PROGRAM main VAR n : DINT; END_VAR FBD delay : TON(IN := TRUE); n := n + 1; END_FBD END_PROGRAM
        {test} PROGRAM counts ASSERT(main.n >= 0); END_PROGRAM";
    let sandbox = Sandbox::with("a.fbd", source);
    sandbox.write("a.xml", xml::diagram("FBD", "a:INT", &[xml::read(1, "7"), xml::write(2, "1", "a")]));
    sandbox.takt("build a.fbd -o a.tkb").ok();
    sandbox
}

fn run(sandbox: &Sandbox, arguments: &str, stdout: impl Into<Stdio>, stderr: impl Into<Stdio>) -> Done {
    let mut command = sandbox.command(&arguments.split(' ').collect::<Vec<_>>());
    command.stdout(stdout).stderr(stderr).output().unwrap().into()
}

fn closed_pipe() -> std::io::PipeWriter {
    std::io::pipe().unwrap().1
}

fn full_device() -> File {
    File::options().write(true).open("/dev/full").unwrap()
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let sandbox = project();
    for arguments in PRINTING {
        let done = run(&sandbox, arguments, closed_pipe(), Stdio::piped());
        assert_eq!((done.status, &*done.stderr), (Some(0), ""), "{arguments}");
    }
}

#[test]
fn a_full_disk_under_standard_output_gives_a_plain_message() {
    let sandbox = project();
    for arguments in PRINTING {
        let done = run(&sandbox, arguments, full_device(), Stdio::piped());
        let message = "error: cannot write standard output: No space left on device\n";
        assert_eq!((done.status, &*done.stderr), (Some(2), message), "{arguments}");
    }
    sandbox.takt("run a.fbd --trace /dev/full").ends(2, &["cannot write /dev/full: No space left on device\n"]);
}

#[test]
fn a_failure_keeps_its_status_when_nobody_can_be_told() {
    let sandbox = Sandbox::with("wrong.st", "PROGRAM");
    sandbox.write("faults.st", "PROGRAM main VAR n : INT; END_VAR n := 1 / n; END_PROGRAM");
    sandbox.write("fails.st", "{test} PROGRAM t ASSERT(FALSE); END_PROGRAM");
    let failures =
        [("check wrong.st", 1), ("test fails.st", 1), ("check missing.st", 2), ("run faults.st", 3), ("--wrong", 2)];
    for (arguments, status) in failures {
        assert_eq!(run(&sandbox, arguments, closed_pipe(), closed_pipe()).status, Some(status), "{arguments}");
        assert_eq!(run(&sandbox, arguments, Stdio::null(), full_device()).status, Some(status), "{arguments}");
    }
}

#[test]
fn a_full_disk_leaves_every_earlier_file_as_it_was() {
    let sandbox = project();
    let files = || fs::read_dir(sandbox.path("")).unwrap().count();
    for (arguments, file) in [
        ("build a.fbd -o", "old.tkb"),
        ("draw a.fbd -o", "old.svg"),
        ("import a.xml --force -o", "old.fbd"),
        ("run a.fbd --plot", "old.png"),
        ("run a.fbd --scans 1 --trace", "old.csv"),
        ("run a.fbd --for 1000d --trace", "old.vcd"),
        ("test a.fbd --junit", "old.xml"),
    ] {
        sandbox.write(file, "earlier");
        let before = files();
        // A limit of no bytes in a file fails each write, as a full disk does, and needs no privilege.
        let done = sandbox.takt_after("trap '' XFSZ; ulimit -f 0", &format!("{arguments} {file}"));
        done.ends(2, &[&format!("error: cannot write {file}: File too large\n")]);
        assert_eq!((&*sandbox.read(file), files()), ("earlier", before), "{arguments}");
    }
}
