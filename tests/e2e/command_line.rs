//! What all commands share: help, exit statuses and completions.

use crate::support::Sandbox;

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
