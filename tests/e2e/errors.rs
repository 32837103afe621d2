//! Every code has a source that raises it and nothing else, and a snapshot of what `takt check` says about that. The
//! sources are in tests/errors, but for those that only size can raise. `INSTA_UPDATE=always` renews the snapshots and
//! the manual's page.

use std::fmt::Write;
use std::fs;

use takt_diagnostics::{Code, Severity, codes};

use crate::support::{Sandbox, assert_current, lines, repository};

fn generated(code: &Code) -> Option<(&'static str, String)> {
    let source = match code.id {
        "E0130" => "(* padding *)\n".repeat(2_400_000),
        "E0131" => format!("VAR_GLOBAL x : INT :=\n{}1\n{};\nEND_VAR\n", "(\n".repeat(300), ")".repeat(300)),
        "E0132" => format!("PROGRAM main\n{}END_PROGRAM\n", "x := ;\n".repeat(300)),
        "E0651" => {
            lines(120, |n| format!("TYPE T{n} : STRUCT inner : T{}; END_STRUCT END_TYPE", n + 1))
                + "TYPE T120 : INT; END_TYPE"
        }
        "E0652" => {
            let calls = lines(300, |n| {
                format!("FUNCTION User{n} VAR v : ARRAY[0..{n}] OF INT; END_VAR Clear(v); END_FUNCTION")
            });
            format!("FUNCTION Clear VAR_IN_OUT v : ARRAY[*] OF INT; END_VAR END_FUNCTION\n{calls}")
        }
        "E0703" => {
            let chain = lines(40, |n| format!("FUNCTION F{n} F{0}(); F{0}(); END_FUNCTION", n + 1));
            format!("PROGRAM main F0(); END_PROGRAM\n{chain}FUNCTION F40 END_FUNCTION\n")
        }
        "E0805" => {
            return Some(("xml", format!("<project>\n{}{}</project>\n", "<a>\n".repeat(300), "</a>".repeat(300))));
        }
        _ => return None,
    };
    Some(("st", source))
}

fn source(code: &Code) -> (&'static str, String) {
    let stored = ["st", "fbd", "exp", "xml"].into_iter().find_map(|extension| {
        Some((extension, fs::read_to_string(repository(&format!("tests/errors/{}.{extension}", code.id))).ok()?))
    });
    stored.or_else(|| generated(code)).unwrap_or_else(|| panic!("{} has no source in tests/errors", code.id))
}

fn is_heading(line: &str) -> bool {
    ["error[", "warning[", "note["].iter().any(|start| line.starts_with(start))
}

#[test]
fn every_code_has_a_snapshot() {
    let sandbox = Sandbox::new();
    for code in codes::all() {
        let (extension, text) = source(code);
        let name = format!("{}.{extension}", code.id);
        sandbox.write(&name, text);
        let status = i32::from(code.severity() == Severity::Error);
        let mut said =
            sandbox.run(&["check", &name]).ends(status, &[&format!("[{}]", code.id), &format!("{name}:")]).stderr;
        if code == codes::syntax::TOO_MANY_ERRORS {
            said.drain(..said.find("error[E0132]").unwrap());
        }
        let stray = said.lines().find(|line| is_heading(line) && !line.contains(code.id));
        assert_eq!(stray, None, "{name} raises more than its own code:\n{said}");
        assert_current(&format!("tests/errors/{}.txt", code.id), &said);
    }
}

#[test]
fn codes_are_unique_and_no_file_is_left_over() {
    let mut numbers: Vec<_> = codes::all().map(|code| &code.id[1..]).collect();
    numbers.sort_unstable();
    assert!(numbers.is_sorted_by(|a, b| a < b), "two codes have one number");
    for entry in fs::read_dir(repository("tests/errors")).unwrap() {
        let path = entry.unwrap().path();
        assert!(codes::all().any(|code| path.file_stem().unwrap() == code.id), "{} is for no code", path.display());
    }
}

#[test]
fn the_manual_lists_every_code() {
    let mut page = String::from(
        "# Error codes\n\n\
         <!-- Generated from crates/diagnostics: INSTA_UPDATE=always cargo test -p takt-plc --test e2e errors -->\n\n\
         `takt check` reports every independent mistake in one run, each with a code and `FILE:LINE:COLUMN`. An `E` code\n\
         is an error and gives exit status 1. A `W` code is a warning and an `N` code a note; the program still builds. A\n\
         code keeps its meaning in every release. Each links to an example of its message.\n",
    );
    let chapters = [
        (100, "Text that cannot be read"),
        (200, "Names"),
        (220, "Declarations"),
        (300, "Types and expressions"),
        (400, "Calls and AUTO"),
        (500, "Statements"),
        (600, "Diagrams and configurations"),
        (650, "Limits"),
        (800, "PLCopen XML"),
    ];
    let (mut all, mut current) = (codes::all().collect::<Vec<_>>(), "");
    all.sort_by_key(|code| &code.id[1..]);
    for code in all {
        let number: u32 = code.id[1..].parse().unwrap();
        let chapter = chapters.iter().rfind(|(first, _)| *first <= number).unwrap().1;
        if std::mem::replace(&mut current, chapter) != chapter {
            write!(page, "\n## {chapter}\n\n| Code | Meaning |\n|---|---|\n").unwrap();
        }
        writeln!(page, "| [{0}](../tests/errors/{0}.txt) | {1} |", code.id, code.meaning.trim().replace('|', "\\|"))
            .unwrap();
    }
    assert_current("docs/errors.md", &page);
}
