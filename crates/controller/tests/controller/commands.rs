//! Deploys, refusals, reads, writes and trials.

use takt_link::{Key, List, Patch, Purpose, Refusal, Reply, Request, Resource, Scans, Service, Span, State, Step};

use crate::rig::{Built, CYCLE_US, MEMORY_SIZE, Rig, build, identity};

fn counter(padding: usize) -> Built {
    build(&format!(
        "VAR n : DINT; lamp AT %QX0.0 : BOOL; padding : ARRAY[0..{padding}] OF BYTE; END_VAR
         VAR RETAIN kept : DINT; END_VAR
         n := n + 1; kept := kept + 1; lamp := TRUE;"
    ))
}

fn scan_trial(rig: &mut Rig, scans: u32) -> Result<Reply<'static>, Refusal> {
    let steps = postcard::to_extend(&Step { scans, patches: List::new(&[]) }, Vec::new()).unwrap();
    let (watch, steps) = (List::new(&[]), List::new(&steps));
    rig.ask(Request::TrialScan(Scans { uptime_us: 0, calendar_us: 0, cycle_us: 1, watch, steps }))
}

#[test]
fn a_bad_image_is_refused_with_its_reason_and_the_old_program_runs_on() {
    let program = counter(0);
    let mut rig = Rig::running(&program);
    let edited = |edit: fn(&mut Vec<u8>)| {
        let mut image = counter(1).image;
        edit(&mut image);
        image
    };
    let too_large = |refusal, wanted| matches!(refusal, Refusal::TooLarge { resource, .. } if resource == wanted);
    let mut refuse = |image: Vec<u8>| {
        let before = rig.get(&program, "n");
        let refusal = rig.deploy(&image).unwrap_err();
        rig.run_for(CYCLE_US);
        assert_eq!(rig.get(&program, "n"), before + 1);
        assert_eq!(rig.rebooted().identity(), Some(identity(&program)));
        refusal
    };
    assert_eq!(refuse(Vec::new()), Refusal::NotAnImage);
    assert_eq!(refuse(b"PROGRAM main END_PROGRAM".to_vec()), Refusal::NotAnImage);
    assert_eq!(refuse(edited(|image| image[30] ^= 1)), Refusal::Damaged);
    assert_eq!(refuse(edited(|image| image.truncate(40))), Refusal::Damaged);
    assert_eq!(refuse(edited(|image| image[4] = 9)), Refusal::LaterFormat(9));
    assert!(too_large(refuse(edited(|image| image.resize(5000, 0))), Resource::Image));
    assert!(too_large(refuse(counter(MEMORY_SIZE).image), Resource::Memory));
    assert!(too_large(refuse(build("VAR RETAIN a : ARRAY[1..600] OF BYTE; END_VAR").image), Resource::Retain));
}

#[test]
fn the_old_program_scans_during_a_transfer_which_belongs_to_one_client() {
    let (old, new) = (counter(0), counter(1));
    let mut rig = Rig::running(&old);
    let begin = Request::Begin { length: new.image.len() as u32, purpose: Purpose::Deploy { cycle_us: None } };
    rig.ask(begin).unwrap();
    rig.ask(Request::Append { bytes: &new.image[..40] }).unwrap();
    rig.run_for(5 * CYCLE_US);
    assert_eq!(rig.get(&old, "n"), 5);

    rig.client = 2;
    assert_eq!(rig.ask(Request::Append { bytes: &new.image[40..] }), Err(Refusal::NoTransfer));
    rig.ask(Request::End).unwrap();
    rig.client = 1;
    assert_eq!(rig.ask(Request::Append { bytes: &new.image }), Err(Refusal::OutOfRange));
    rig.ask(Request::Append { bytes: &new.image[40..] }).unwrap();
    rig.ask(Request::Finish).unwrap();
    assert_eq!(rig.ask(Request::Finish), Err(Refusal::NoTransfer));
    assert_eq!((rig.get(&new, "n"), rig.get(&new, "kept")), (0, 5));
    assert_eq!(rig.set(&old, "n", 1), Err(Refusal::OtherProgram));

    let span = Span { start: 8, length: 30 };
    assert_eq!(rig.ask(Request::ReadImage { identity: identity(&new), span }), Ok(Reply::Bytes(&new.image[8..38])));
}

#[test]
fn writes_are_all_or_nothing_and_stay_among_the_variables() {
    let program = counter(0);
    let mut rig = Rig::running(&program);
    let address = program.symbols.resolve("n").unwrap().address;
    let good = Patch { address, mask: 0xFF, bytes: &[0xF0] };
    for address in [0, 15, MEMORY_SIZE as u32 - 8, u32::MAX] {
        assert_eq!(rig.write(&program, &[good, Patch { address, ..good }]), Err(Refusal::OutOfRange));
        assert_eq!(rig.get(&program, "n"), 0);
    }
    rig.write(&program, &[good, Patch { address, mask: 0x11, bytes: &[0x0F] }]).unwrap();
    assert_eq!(rig.get(&program, "n"), 0xE1);
}

#[test]
fn a_trial_leaves_the_stored_program_and_the_outputs_alone() {
    // The first fits beside the stored program, which keeps its variables; the second needs its memory.
    for (tried, n_afterwards) in [(counter(1), 3), (counter(MEMORY_SIZE / 2), 0)] {
        let stored = counter(MEMORY_SIZE / 2 + 1);
        let mut rig = Rig::running(&stored);
        rig.run_for(3 * CYCLE_US);
        assert_eq!(rig.transfer(&tried.image, Purpose::Trial), Err(Refusal::Running));
        rig.ask(Request::Stop).unwrap();
        rig.transfer(&tried.image, Purpose::Trial).unwrap();
        assert!(matches!(scan_trial(&mut rig, 50), Ok(Reply::Scanned { scans: 50, fault: None, .. })));
        rig.run_for(500 * CYCLE_US);
        assert_eq!((rig.state(), rig.board().output), (State::Stopped, false));
        assert_eq!(rig.rebooted().get(&stored, "kept"), 3);

        rig.ask(Request::Start).unwrap();
        assert_eq!(scan_trial(&mut rig, 1), Err(Refusal::NoTransfer));
        assert_eq!((rig.get(&stored, "n"), rig.get(&stored, "kept")), (n_afterwards, 3));
    }
}

#[test]
fn a_trial_on_an_empty_controller_stores_nothing() {
    let mut rig = Rig::empty();
    rig.transfer(&counter(0).image, Purpose::Trial).unwrap();
    scan_trial(&mut rig, 5).unwrap();
    rig.ask(Request::End).unwrap();
    assert_eq!((rig.state(), rig.rebooted().state()), (State::Empty, State::Empty));
}

#[test]
fn no_challenge_comes_twice_across_losses_of_power() {
    let (mut rig, mut seen) = (Rig::empty(), Vec::new());
    rig.controller.challenge().unwrap();
    assert_eq!(rig.flash.operations(), 0, "a controller with no key spares its flash");
    for _ in 0..20 {
        rig = rig.rebooted();
        rig.board().key = Some(Key([7; 32]));
        for _ in 0..3 {
            let challenge = rig.controller.challenge().unwrap();
            assert!(!seen.contains(&challenge));
            seen.push(challenge);
        }
    }
}

#[test]
fn no_bytes_that_decode_as_a_request_upset_a_controller() {
    let program = counter(0);
    let mut random = fastrand::Rng::with_seed(2);
    let mut rig = Rig::running(&program);
    let identity = postcard::to_extend(&identity(&program), Vec::new()).unwrap();
    let mut carried_out = 0;
    for round in 0..20_000 {
        if round % 200 == 0 {
            rig.ask(Request::Stop).unwrap();
            rig.transfer(&program.image, Purpose::Trial).unwrap();
        }
        let mut bytes = vec![random.u8(..14)];
        if matches!(bytes[0], 4..=6) {
            bytes.extend(&identity);
        }
        bytes.extend((0..24).map(|_| if random.u8(..8) == 0 { random.u8(..) } else { random.u8(..20) }));
        if let Ok(request) = postcard::from_bytes(&bytes) {
            carried_out += usize::from(rig.ask(request).is_ok());
            rig.run_for(1000);
        }
    }
    assert!(carried_out > 5000);
    assert_eq!(rig.rebooted().identity(), rig.identity());
    assert_eq!(rig.controller.status().trouble, None);
}
