//! The cases with a few words exchanged. Whatever results is refused with a reason or becomes sound IR.

use takt_project::{Analysis, CheckOptions, SourceFile, find_sources, on_big_stack, read_sources};

use crate::support::repository;

/// Words that the cases have too few of.
const EXTRA: &str = "AUTO TIMER ULINT LTIME LREAL WSTRING CHAR BOOL DT NULL ENO EN OUT MAX SEL MUX ADR REF SIZEOF TRUNC \
    MOVE SHL CONCAT TO_STRING VAR_IN_OUT VAR_TEMP VAR_OUTPUT FUNCTION 0 1 0.5 4294967295 TRUE";

/// Words and what lies between them, in turn.
fn pieces(text: &str) -> Vec<&[u8]> {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
    text.as_bytes().chunk_by(|a, b| is_word(a) == is_word(b)).collect()
}

/// `TAKT_MUTATIONS` asks for more rounds.
#[test]
fn a_mutated_case_is_refused_or_lowers_soundly() {
    let rounds = std::env::var("TAKT_MUTATIONS").map_or(1500, |rounds| rounds.parse().unwrap());
    let folders =
        ["language", "st", "fbd", "codesys", "data", "units"].map(|it| repository(&format!("tests/cases/{it}")));
    let cases = read_sources(&find_sources(&folders).unwrap(), None).unwrap();
    let extra: Vec<_> = EXTRA.split_whitespace().map(str::as_bytes).collect();
    let is_accepted = |&seed: &u64| {
        let mut random = fastrand::Rng::with_seed(seed);
        let case = &cases[random.usize(..cases.len())].text;
        let code: Vec<_> = case.lines().filter(|line| !line.starts_with("(*")).collect();
        let code = code.join("\n");
        let mut pieces = pieces(&code);
        // Keywords are left alone, or the parser would refuse nearly everything.
        let is_keyword =
            |word: &[u8]| [&b"END_"[..], b"VAR", b"PROGRAM", b"FUNCTION"].iter().any(|it| word.starts_with(it));
        let words: Vec<_> =
            (0..pieces.len()).filter(|&at| pieces[at][0].is_ascii_alphanumeric() && !is_keyword(pieces[at])).collect();
        for _ in 0..random.usize(1..3) {
            let (at, other) = (*random.choice(&words).unwrap(), *random.choice(&words).unwrap());
            pieces[at] = if random.bool() { pieces[other] } else { random.choice(&extra).unwrap() };
        }
        let sources = [SourceFile { name: "mutated.st".into(), text: String::from_utf8(pieces.concat()).unwrap() }];
        let compile = || {
            let mut analysis = Analysis::of(&sources, &CheckOptions { index: true, ..CheckOptions::default() });
            analysis.lower(&sources, &Default::default(), None).map(|program| program.validate().unwrap()).is_some()
        };
        std::panic::catch_unwind(compile).unwrap_or_else(|_| panic!("seed {seed}:\n{}", sources[0].text))
    };
    let accepted = on_big_stack(|| (0..rounds).filter(is_accepted).count() as u64);
    assert!(accepted > rounds / 20 && accepted < rounds, "{accepted} of {rounds} were accepted");
}
