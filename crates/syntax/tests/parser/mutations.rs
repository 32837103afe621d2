//! Every small change to a source that uses most of the grammar.

use super::*;

/// Its tokens stand between spaces.
const SAMPLE: &str = include_str!("sample.st");

fn pieces() -> Vec<&'static str> {
    SAMPLE.split_inclusive([' ', '\n']).collect()
}

/// The errors of a source, whose spans must all lie in it.
fn errors(text: &str) -> usize {
    let found = takt_syntax::parse(0, text).1;
    for diagnostic in &found {
        assert!(
            text.get(diagnostic.span.start as usize..diagnostic.span.end as usize).is_some(),
            "{text}\n{diagnostic:?}"
        );
    }
    found.len()
}

#[test]
fn a_missing_token_is_one_error() {
    tree(SAMPLE);
    let pieces = pieces();
    let mut wrong = Vec::new();
    for (index, piece) in pieces.iter().enumerate().filter(|(_, piece)| !piece.trim().is_empty()) {
        let text = [&pieces[..index], &[&piece[piece.trim_end().len()..]], &pieces[index + 1..]].concat().concat();
        if errors(&text) > 1 {
            wrong.push((pieces[..index].concat().lines().count(), piece, complaints(&text)));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_file_cut_anywhere_is_one_error() {
    let pieces = pieces();
    let texts = (0..pieces.len()).filter(|&end| !pieces[end].trim().is_empty()).map(|end| pieces[..end].concat());
    let wrong: Vec<_> = texts.filter(|text| errors(text) > 1).map(|text| complaints(&text)).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn nothing_panics_or_hangs() {
    let mut random = fastrand::Rng::with_seed(61131);
    let pieces = pieces();
    let odd = [
        "'",
        "\"",
        "#",
        "%",
        "{test}",
        "{",
        "é",
        "$",
        "\r",
        "METHOD m ",
        "VAR_CONFIG ",
        "VAR_ACCESS ",
        "NAMESPACE n ",
        "END_NAMESPACE ",
        "END_TASK ",
        "LD x",
        "END ",
        "T#",
        "1.",
    ];
    for _ in 0..300 {
        let mut mutant = pieces.clone();
        for _ in 0..random.usize(1..60) {
            let piece =
                if random.u8(..4) == 0 { odd[random.usize(..odd.len())] } else { pieces[random.usize(..pieces.len())] };
            let at = random.usize(..mutant.len());
            mutant.splice(at..at + random.usize(..2), [piece]);
        }
        let text = mutant.concat();
        if errors(&text) == 0 {
            let tree = format!("{:?}", tree(&text));
            assert!(!tree.contains("Error") && !tree.contains("damaged: true"), "{text}");
        }
    }
}
