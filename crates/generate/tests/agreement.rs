use takt_base::FaultKind;
use takt_generate::{Agreement, Dice, try_one};

#[test]
fn the_engines_agree_on_random_programs() {
    let agree =
        |seed| try_one(&mut Dice::seeded(seed)).unwrap_or_else(|difference| panic!("seed {seed}: {difference}"));
    let agreements: Vec<Agreement> = (0..300).map(agree).collect();
    // Agreement means little if every program stops at once, or none ever does.
    assert!(agreements.iter().filter(|agreement| agreement.fault.is_none()).count() > 100);
    for kind in [FaultKind::IndexOutOfBounds, FaultKind::BadPointer, FaultKind::Watchdog] {
        assert!(agreements.iter().any(|agreement| agreement.fault.is_some_and(|fault| fault.kind == kind)), "{kind:?}");
    }
}
