//! The C library, the smallest firmware, and the budgets.

use takt_boards::{FULL_FLASH_BUDGET, MINIMAL_FLASH_BUDGET, MINIMAL_RAM_BUDGET, size_of_minimal, size_of_program};

use super::*;
use crate::support::repository;

fn build(sandbox: &Sandbox, source: &str) -> PathBuf {
    sandbox.run(&["build", repository(source).to_str().unwrap(), "--strip", "-o", "app.tkb"]).ok();
    sandbox.path("app.tkb")
}

#[test]
fn the_c_example_runs_its_pump_and_refuses_a_damaged_image() {
    let sandbox = Sandbox::new();
    let (image, elf) = (build(&sandbox, "crates/ffi/example/pump.st"), sandbox.path("example.elf"));
    let printout = || {
        takt_boards::build_c_example(&image, &elf).unwrap();
        Emulator::printout(Machine::mps2(&elf, None).unwrap()).unwrap()
    };
    // The level passes 800 at scan 6, and the timer takes five scans more.
    assert_eq!(printout(), ["on at scan = 11", "off at scan = 44", "on at scan = 80", "retained = 2"]);

    let mut bytes = std::fs::read(&image).unwrap();
    *bytes.last_mut().unwrap() ^= 1;
    sandbox.write("app.tkb", bytes);
    assert_eq!(printout(), ["the image is damaged"]);
}

#[test]
fn the_firmware_keeps_to_its_budgets() {
    let sandbox = Sandbox::new();
    let minimal = size_of_minimal(&build(&sandbox, "tests/bench/conveyor.st")).unwrap();
    assert!(minimal.flash <= MINIMAL_FLASH_BUDGET && minimal.ram <= MINIMAL_RAM_BUDGET, "{minimal:?}");
    let full = size_of_program(&elf(Firmware::Mps2)).unwrap();
    assert!(full.flash <= FULL_FLASH_BUDGET, "{full:?}");
}
