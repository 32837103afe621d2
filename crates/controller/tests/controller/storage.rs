//! Retained values, wear, damage, and the stored format.

use takt_link::{Refusal, Request, State};

use crate::flash::{Flash, PAGE_SIZE, RETAIN_PAGES, SLOT_PAGES, Tear};
use crate::rig::{Built, CYCLE_US, RETAIN_INTERVAL_US, Rig, build};

fn meter() -> Built {
    build(
        "VAR RETAIN total : DINT; step : DINT := 1; END_VAR VAR scans : DINT; END_VAR total := total + step; scans := scans + 1;",
    )
}

#[test]
fn values_are_written_only_when_changed_and_soon_after() {
    let program = meter();
    let mut rig = Rig::running(&program);
    rig.set(&program, "step", 0).unwrap();
    rig.run_for(2 * RETAIN_INTERVAL_US);
    let operations = rig.flash.operations();
    rig.run_for(20 * RETAIN_INTERVAL_US);
    assert_eq!(rig.flash.operations(), operations);

    rig.set(&program, "total", 42).unwrap();
    rig.run_for(RETAIN_INTERVAL_US / 5);
    let mut rig = rig.rebooted();
    assert_eq!(["total", "step", "scans"].map(|name| rig.get(&program, name)), [42, 0, 0]);
    rig.run_for(2 * RETAIN_INTERVAL_US);
    assert_eq!(rig.flash.operations(), 0, "a boot writes nothing");
}

#[test]
fn a_value_that_changes_on_every_scan_is_written_at_a_bounded_rate_with_even_wear() {
    let program = meter();
    let mut rig = Rig::running(&program);
    let (mut saves, mut operations) = (0, rig.flash.operations());
    for _ in 0..200 * RETAIN_INTERVAL_US / CYCLE_US {
        rig.run_for(CYCLE_US);
        saves += u32::from(std::mem::replace(&mut operations, rig.flash.operations()) != operations);
    }
    assert_eq!(saves, 200);
    let erases = rig.flash.0.borrow().erases[RETAIN_PAGES].to_vec();
    assert!(erases.iter().all(|&count| (11..=12).contains(&count)), "{erases:?}");
    assert_eq!(rig.rebooted().get(&program, "total"), 19_901);
}

#[test]
fn a_deploy_carries_values_over_by_name_and_type() {
    let old = build("VAR RETAIN a, b, retyped, dropped, demoted : INT; END_VAR VAR promoted : INT; END_VAR");
    let new = build(
        "VAR demoted : INT := 50; END_VAR
         VAR RETAIN fresh : INT := 60; promoted : INT := 70; retyped : UINT := 80; B, a : INT := 90; END_VAR",
    );
    let mut rig = Rig::running(&old);
    for (value, name) in (1..).zip(["a", "b", "retyped", "dropped", "demoted", "promoted"]) {
        rig.set(&old, name, value).unwrap();
    }
    rig.deploy(&new.image).unwrap();
    for rig in [&mut rig.rebooted(), &mut rig] {
        let values = ["a", "b", "demoted", "fresh", "promoted", "retyped"].map(|name| rig.get(&new, name));
        assert_eq!(values, [1, 2, 50, 60, 70, 80]);
    }
    rig.deploy(&old.image).unwrap();
    assert_eq!(["a", "dropped"].map(|name| rig.get(&old, name)), [1, 0], "a dropped value does not come back");
}

#[test]
fn a_retained_timer_goes_on_from_where_it_was_saved() {
    let program = build("VAR RETAIN delay : TON; END_VAR delay(IN := TRUE, PT := T#1h);");
    let mut rig = Rig::empty();
    rig.run_for(100_000_000);
    rig.deploy(&program.image).unwrap();
    rig.run_for(5_000_000 + CYCLE_US);
    let mut rig = rig.rebooted();
    rig.run_for(2_000_000 + CYCLE_US);
    assert_eq!(rig.get(&program, "delay.ET"), 7000);
}

#[test]
fn any_contents_of_flash_boot_and_take_a_program() {
    let program = meter();
    let mut random = fastrand::Rng::with_seed(3);
    let noise = Flash::filled_with(0).bytes().iter().map(|_| random.u8(..)).collect();
    for flash in [Flash::filled_with(0), Flash::holding(noise)] {
        let mut rig = Rig::boot(flash);
        assert_eq!((rig.state(), rig.controller.status().trouble), (State::Empty, None));
        rig.deploy(&program.image).unwrap();
        rig.run_for(CYCLE_US);
        assert_eq!(rig.rebooted().get(&program, "total"), 1);
    }
}

#[test]
fn a_stored_image_that_has_decayed_is_reported_and_its_values_are_kept() {
    let program = meter();
    let mut rig = Rig::running(&program);
    rig.run_for(CYCLE_US);
    rig.flash.0.borrow_mut().bytes[(RETAIN_PAGES.end + SLOT_PAGES) * PAGE_SIZE + 30] ^= 1;
    let mut rig = rig.rebooted();
    rig.run_for(2 * RETAIN_INTERVAL_US);
    assert_eq!((rig.state(), rig.controller.status().trouble), (State::Empty, Some(Refusal::Damaged)));
    rig.deploy(&program.image).unwrap();
    assert_eq!((rig.get(&program, "total"), rig.controller.status().trouble), (1, None));
}

#[test]
fn failing_flash_is_reported_and_stops_no_scan() {
    let program = meter();
    let mut rig = Rig::running(&program);
    rig.flash.cut_after(0, Tear::SomeBits);
    rig.run_for(3 * RETAIN_INTERVAL_US);
    assert_eq!((rig.get(&program, "scans"), rig.controller.status().trouble), (300, Some(Refusal::Storage)));
    assert_eq!(rig.deploy(&program.image), Err(Refusal::Storage));
    assert_eq!((rig.ask(Request::Stop), rig.state()), (Err(Refusal::Storage), State::Stopped));

    rig.flash.0.borrow_mut().cut = None;
    rig.run_for(2 * RETAIN_INTERVAL_US);
    assert_eq!((rig.rebooted().get(&program, "total"), rig.controller.status().trouble), (300, None));
}

/// Flash as version 1 left it, after two deploys and enough saves to have used both banks.
#[test]
fn version_1_storage_still_opens() {
    let stored = include_bytes!("../../../../tests/fixtures/storage-v1.bin").to_vec();
    let program = meter();
    let mut rig = Rig::boot(Flash::holding(stored));
    let status = rig.controller.status();
    assert_eq!((status.state, status.trouble, status.program.unwrap().cycle_us), (State::Stopped, None, 20_000));
    rig.ask(Request::Start).unwrap();
    rig.run_for(20_000);
    assert_eq!(rig.board().scans[0].uptime_us, 12 * RETAIN_INTERVAL_US);
    // Today's build of the program must find the values that the stored build left.
    rig.deploy(&program.image).unwrap();
    assert_eq!(["total", "step"].map(|name| rig.get(&program, name)), [601 * 3, 3]);
}
