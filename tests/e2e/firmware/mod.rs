//! The real firmware, in QEMU.

mod commands;
mod embedding;
mod lock_step;
mod microbit;
mod power;
mod tutorial;

use std::path::PathBuf;
use std::sync::OnceLock;

use takt_boards::{Emulator, Firmware, Machine, prepare_storage};

use crate::support::{Done, Sandbox, wait_until};

/// Counts scans, drives an output, and faults on demand at line 5.
const HEATER: &str = "\
PROGRAM main
VAR on : BOOL := TRUE; heater AT %QX0.1 : BOOL; scans, ratio : DINT; divisor : DINT := 1; flags : WORD; END_VAR
VAR RETAIN setpoint : REAL := 20.0; name : STRING := 'boiler'; END_VAR
  heater := on; scans := scans + 1;
  ratio := 100 / divisor;
END_PROGRAM
";

/// The register of the mps2's LEDs.
const LEDS: u32 = 0x4002_8000;

fn elf(firmware: Firmware) -> PathBuf {
    static BUILT: [OnceLock<Result<PathBuf, String>>; Firmware::ALL.len()] = [const { OnceLock::new() }; _];
    let built = BUILT[firmware as usize].get_or_init(|| firmware.build(false).map_err(|error| error.to_string()));
    built.clone().unwrap_or_else(|error| panic!("{error}"))
}

/// A board, and a folder to run `takt` in.
struct Bench<'a> {
    board: Emulator,
    sandbox: &'a Sandbox,
}

impl<'a> Bench<'a> {
    /// The mps2, with the storage that the sandbox holds from before, if any.
    fn mps2(sandbox: &'a Sandbox) -> Self {
        Self { board: Emulator::on_tcp(mps2(sandbox)).unwrap(), sandbox }
    }

    /// Runs `takt` with these arguments and `--to` the board.
    fn takt(&self, arguments: &str) -> Done {
        self.sandbox.takt(&format!("{arguments} --to {}", self.board.address()))
    }

    fn run_on(&self, arguments: &str) -> Done {
        self.sandbox.takt(&format!("run {arguments} --on {}", self.board.address()))
    }

    /// Asserts that a run on the board says and does just what it does on the JIT, and gives its output.
    #[track_caller]
    fn run_as_on_the_jit(&self, arguments: &str) -> String {
        let (board, jit) = (self.run_on(arguments), self.sandbox.takt(&format!("run {arguments}")));
        assert!(matches!(jit.status, Some(0 | 3)), "{}", jit.stderr);
        assert_eq!((board.status, &board.stderr), (jit.status, &jit.stderr));
        assert_eq!(board.stdout, jit.stdout);
        board.stdout
    }

    #[track_caller]
    fn state(&self) -> String {
        self.takt("status").ok().split_whitespace().nth(1).unwrap().into()
    }

    #[track_caller]
    fn number(&self, name: &str) -> i64 {
        self.takt(&format!("watch {name} --once")).ok().split_once(" = ").unwrap().1.trim().parse().unwrap()
    }

    /// Waits until the variable `scans` has grown.
    #[track_caller]
    fn wait_for_a_scan(&self) {
        let before = self.number("scans");
        wait_until("the board scans", || self.number("scans") > before);
    }

    #[track_caller]
    fn wait_for_word(&mut self, address: u32, wanted: u32) {
        wait_until("the board's outputs follow", || self.board.read_word(address).unwrap() == wanted);
    }
}

fn mps2(sandbox: &Sandbox) -> Machine {
    let storage = sandbox.path("storage.bin");
    prepare_storage(&storage, None).unwrap();
    Machine::mps2(&elf(Firmware::Mps2), Some(&storage)).unwrap()
}
