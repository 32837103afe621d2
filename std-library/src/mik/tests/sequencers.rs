use super::*;

const FLAGS: [&str; 4] = ["dRESET_OUT", "dRUN", "dPAUSE", "dEND"];

/// Up to 30 in 0.2 s, a jump to 50, and down to 40 in 0.1 s.
fn profile() -> Rig {
    let segments = [("TM1", 200.), ("SP1", 30.), ("SP2", 50.), ("TM3", 100.), ("SP3", 40.)];
    let mut profile = mik("TM_PRG", &segments);
    profile.with(&[("SP0", 10.), ("qSTEP", 3.)]);
    profile
}

#[test]
fn tm_prg_repeats_from_its_beginning() {
    let mut profile = profile();
    profile.with(&[("qREP", 2.), ("nMODE", 2.)]);
    let rows = [(); 8].map(|()| profile.step().all(["OUT", "nSTEP", "TIME", "nREP", "eREP", "dEND"]));
    let wanted = [
        [10., 1., 200., 2., 0., 0.],
        [20., 1., 100., 2., 0., 0.],
        [50., 3., 100., 2., 0., 0.],
        [10., 1., 200., 1., 1., 0.],
        [20., 1., 100., 1., 0., 0.],
        [50., 3., 100., 1., 0., 0.],
        [40., 3., 0., 0., 1., 1.],
        [40., 3., 0., 0., 0., 1.],
    ];
    assert_eq!(rows, wanted);
    assert_eq!(profile.set("nMODE", 0).step().all(["OUT", "nSTEP", "nREP", "dRESET_OUT"]), [10., 0., 2., 1.]);
}

#[test]
fn tm_prg_freezes_in_a_pause() {
    let mut profile = profile();
    assert_eq!(profile.response("nMODE", &[2, 2, 1, 1, 2], "OUT"), [10., 20., 20., 20., 50.]);
    assert_eq!(profile.set("eSTOP", true).steps(5).all(["OUT", "TIME", "dPAUSE"]), [50., 100., 1.]);
}

#[test]
fn tm_prg_without_time_ends_at_once() {
    assert_eq!(mik("TM_PRG", &[("eSTART", 1.), ("SP0", 4.)]).step().all(["OUT", "nSTEP", "dEND"]), [4., 0., 1.]);
    let mut jumps = mik("TM_PRG", &[("eSTART", 1.), ("qSTEP", 99.), ("qREP", 999.), ("SP48", 7.)]);
    assert_eq!(jumps.step().all(["OUT", "nSTEP", "dEND"]), [7., 48., 1.]);
}

#[test]
fn both_sequencers_rank_their_commands() {
    for block in ["TM_PRG", "STEP"] {
        let commands = [("eSTART", "1101110111"), ("eSTOP", "1001100000"), ("dRESET", "0000000010")];
        let flags = FLAGS.map(|flag| mik(block, &[("qSTEP", 1.), ("TM1", 9000.)]).wave(&commands, flag));
        assert_eq!(flags, ["1111111010", "0000000101", "0000000000", "0000000000"]);
        let commands = [("eSTART", "101101"), ("eSTOP", "011000")];
        assert_eq!(mik(block, &[("qSTEP", 1.), ("TM1", 9000.)]).wave(&commands, "dPAUSE"), "011110");
    }
}

/// Three steps whose times run out at once, just started.
fn sequence(pins: &[(&str, f64)]) -> Rig {
    let mut sequence = mik("STEP", &[("qSTEP", 3.), ("eSTART", 1.)]);
    assert_eq!(sequence.with(pins).step().all(["nSTEP", "eSTEP"]), [1., 1.]);
    sequence
}

const DONE: [&str; 4] = ["nSTEP", "dOT1", "dOT2", "dOT3"];

#[test]
fn step_runs_round_and_clears_a_step_when_it_is_tested_again() {
    let mut sequence = sequence(&[("nOPER", 1.)]);
    assert_eq!(sequence.steps(3).all(DONE), [1., 1., 1., 1.]);
    assert_eq!(sequence.set("TM1", 500).step().all(DONE), [1., 0., 1., 1.]);
    assert_eq!(sequence.all(["TIME", "eSTEP"]), [100., 0.]);
    assert_eq!(sequence.set("dRESET", true).step().all(DONE), [0.; 4]);
}

#[test]
fn step_jumps_or_clears_on_a_time_out() {
    assert_eq!(sequence(&[("nNUM1", 3.), ("nNUM3", -2.)]).step().all(["nSTEP", "dOT1", "nNUM"]), [3., 0., -2.]);
    assert_eq!(sequence(&[("nNUM1", 3.), ("dCOND1", 1.)]).step().all(DONE), [2., 1., 0., 0.]);
    assert_eq!(sequence(&[("nNUM2", -1.)]).steps(2).all(DONE), [3., 0., 0., 0.]);
    let mut beyond = sequence(&[("nNUM3", -32768.)]);
    assert_eq!((beyond.steps(9).all(DONE), beyond.all(FLAGS)), ([3., 1., 1., 0.], [0., 0., 0., 1.]));
}

#[test]
fn step_waits_for_the_operator_and_then_has_its_full_time() {
    let mut sequence = sequence(&[("nNUM1", 4.), ("TM1", 300.)]);
    assert_eq!(sequence.wave(&[("eSTART", "00001000")], "dPAUSE"), "00110011");
    assert_eq!(sequence.all(DONE), [1., 0., 0., 0.]);
}
