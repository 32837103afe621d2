//! Images: the stored format, and `takt dis`.

use crate::support::{Sandbox, repository};

fn with_fixture() -> Sandbox {
    Sandbox::with("old.tkb", std::fs::read(repository("tests/fixtures/image-v1.tkb")).unwrap())
}

#[test]
fn an_image_of_version_1_still_runs() {
    let sandbox = with_fixture();
    let values = sandbox.takt("run old.tkb --scans 6 --watch lamp,state,crc,total,root,label,samples[0].level").ok();
    let expected = [
        "lamp = TRUE",
        "state = 10",
        "crc = 56321",
        "total = 1002003004005006",
        "root = 2.449489742783178",
        "label = 'scan 6'",
        "samples[0].level = 77.541504",
    ];
    assert_eq!(values.lines().collect::<Vec<_>>(), expected);
    sandbox.takt("run old.tkb --set %IW0=0").ends(3, &["division by zero", "image-v1.st:30:22"]);
}

#[test]
fn a_listing_shows_source_lines_names_and_constants() {
    let listing = with_fixture().takt("dis old.tkb").ok();
    let words = listing.split_whitespace().collect::<Vec<_>>().join(" ");
    for piece in [
        "Lag: 0000 Function 8, 4, 0, 4 image-v1.st:13: y := LIMIT(0.0, y + 0.25 * (x - y), 100.0);",
        "000a SubMulReal2 .0, .4, @288 ; x, y, 0.25",
        "Library 0x0000, @80 ; TON, delay",
    ] {
        assert!(words.contains(piece), "`{piece}` is not in\n{listing}");
    }
}

#[test]
fn a_stripped_image_is_listed_bare_and_a_damaged_one_is_refused() {
    let sandbox = Sandbox::with("a.st", "PROGRAM main VAR count : DINT; END_VAR count := count + 1; END_PROGRAM");
    sandbox.takt("build a.st --strip -o a.tkb").ok();
    let listing = sandbox.takt("dis a.tkb").ok();
    assert!(listing.contains("AddWordImmTo") && !listing.contains("count"), "{listing}");

    let mut image = std::fs::read(sandbox.path("a.tkb")).unwrap();
    image.pop();
    sandbox.write("a.tkb", image);
    sandbox.takt("dis a.tkb").ends(2, &["cannot list a.tkb", "damaged"]);
    sandbox.takt("dis a.st").ends(2, &["not a takt image"]);
}
