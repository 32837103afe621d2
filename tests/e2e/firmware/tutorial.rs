//! The tutorial, followed step by step: its files are saved, its commands run, and what they print compared.

use super::Bench;
use crate::manual::{Fence, fences};
use crate::support::{Sandbox, repository};

const BOARD: &str = "tcp://127.0.0.1:4000";

#[test]
fn the_tutorial_works_as_written() {
    let (sandbox, mut commands) = (Sandbox::new(), 0);
    let bench = Bench::mps2(&sandbox);
    for Fence { language, text } in fences(&std::fs::read_to_string(repository("docs/tutorial.md")).unwrap()) {
        match language {
            "st" | "fbd" => sandbox.write(text.split_whitespace().nth(1).unwrap(), text),
            "console" => {
                for step in text.split("$ takt ").skip(1) {
                    let (command, shown) = step.split_once('\n').unwrap();
                    let printed = sandbox.takt(&command.replace(BOARD, bench.board.address())).ok();
                    assert!(shown.is_empty() || printed == shown, "takt {command} prints:\n{printed}");
                    commands += 1;
                }
            }
            _ => assert!(text.starts_with("cargo xtask board"), "nothing runs:\n{text}"),
        }
    }
    assert_eq!(commands, 12);
    for picture in ["oven.png", "diagram.png"] {
        assert!(std::fs::read(sandbox.path(picture)).unwrap().starts_with(b"\x89PNG"));
    }
}
