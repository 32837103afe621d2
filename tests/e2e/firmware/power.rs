//! The emulator is killed in the middle of writing its storage, with the processor halted at a chosen word.

use std::fs::File;
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::process::Stdio;

use super::*;

/// The mps2's storage, as `docs/firmware.md` lays it out.
const STORAGE: usize = 0x2100_0000;
const PAGE: usize = 4096;
const SETTINGS: Range<usize> = PAGE..3 * PAGE;
const RETAINED: Range<usize> = 3 * PAGE..67 * PAGE;
const SLOTS: [usize; 2] = [67 * PAGE, (67 + 256) * PAGE];

/// Every scan checks that the retained values are those of one scan, and that the image's table is whole.
fn program(version: i64) -> String {
    let mut random = fastrand::Rng::with_seed(version as u64);
    let table: Vec<i32> = (0..1000).map(|_| random.i32(0..2_000_000)).collect();
    let (sum, table) = (table.iter().sum::<i32>(), format!("{table:?}"));
    format!(
        "PROGRAM main
         VAR version : INT := {version}; table : ARRAY[1..1000] OF DINT := {table}; i, sum, torn, scans : DINT; END_VAR
         VAR RETAIN count : DINT; copies : ARRAY[1..4000] OF DINT; END_VAR
         sum := 0;
         FOR i := 1 TO 1000 DO sum := sum + table[i]; END_FOR;
         IF sum <> {sum} THEN torn := torn + 1; END_IF;
         FOR i := 1 TO 4000 DO
           IF copies[i] <> count THEN torn := torn + 1; END_IF;
           copies[i] := count + 1;
         END_FOR;
         count := count + 1; scans := scans + 1;
         END_PROGRAM"
    )
}

/// Runs `takt`, and kills the board as it is about to write the `count`th of the words at these offsets.
fn kill_during(bench: Bench, arguments: &str, offsets: impl IntoIterator<Item = usize>, count: usize) {
    let mut wires = bench.board.lay_tripwires(offsets.into_iter().map(|offset| (STORAGE + offset) as u32)).unwrap();
    let mut command = bench.sandbox.command(&arguments.split(' ').collect::<Vec<_>>());
    command.args(["--to", bench.board.address()]).stdout(Stdio::null()).stderr(Stdio::null());
    let mut command = command.spawn().unwrap();
    let halted = wires.halt_at(count);
    drop(bench);
    command.wait().unwrap();
    halted.unwrap();
}

/// Asserts that nothing is lost or torn, and gives the version that is running and a count that is safely stored.
fn check(bench: &Bench, stored_count: i64) -> (i64, i64) {
    let status = bench.takt("status").ok();
    assert!(!status.contains("trouble") && !status.contains("empty"), "{status}");
    bench.takt("start").ok();
    bench.takt("stop").ok();
    let values = bench.takt("watch version torn count scans --once").ok();
    let values: Vec<i64> = values.lines().map(|line| line.split_once(" = ").unwrap().1.parse().unwrap()).collect();
    let [version, torn, count, scans] = values[..] else { panic!("{values:?}") };
    assert!(torn == 0 && scans > 0, "{values:?}");
    assert!(count - scans >= stored_count, "the count came back as {}, below {stored_count}", count - scans);
    bench.takt("start").ok();
    (version, count)
}

#[test]
fn killed_at_14_points_of_a_deploy_it_comes_back_running_one_whole_program() {
    let sandbox = Sandbox::with("1.st", program(1));
    sandbox.write("2.st", program(2));
    sandbox.takt("build 1.st -o 1.tkb").ok();
    sandbox.takt("build 2.st -o 2.tkb").ok();
    let size = std::fs::read(sandbox.path("1.tkb")).unwrap().len();
    let in_the_slots = (0..8).map(|step| (SLOTS.map(|slot| slot + step * size / 32 * 4).to_vec(), 1));
    // The record that makes the switch is ten words.
    let at_the_switch = [1, 2, 4, 6, 9, 10].map(|word| (SETTINGS.step_by(4).collect(), word));

    let mut bench = Bench::mps2(&sandbox);
    bench.takt("deploy 1.tkb").ok();
    let (mut version, mut count) = check(&bench, 0);
    for (point, (offsets, word)) in in_the_slots.chain(at_the_switch).enumerate() {
        let deploy = format!("deploy {}.tkb", 3 - version);
        kill_during(bench, &deploy, offsets, word);
        bench = Bench::mps2(&sandbox);
        assert_eq!(bench.state(), "running");
        let found;
        (found, count) = check(&bench, count);
        assert_eq!(found, version);
        // Now and then one is let through, so that both slots get their turn.
        if point % 3 == 0 {
            bench.takt(&deploy).ok();
            drop(bench);
            bench = Bench::mps2(&sandbox);
            (version, count) = check(&bench, count);
            assert_eq!(version, 3 - found);
        }
    }
}

#[test]
fn killed_at_12_points_of_a_save_it_comes_back_with_one_scans_values() {
    let sandbox = Sandbox::with("1.st", program(1));
    let mut bench = Bench::mps2(&sandbox);
    bench.takt("deploy 1.st").ok();
    let (_, mut count) = check(&bench, 0);
    // A record passes at least 15 of these words, and a stop writes one at once.
    for word in 1..=12 {
        kill_during(bench, "stop", RETAINED.skip(PAGE / 8).step_by(PAGE / 4), word);
        bench = Bench::mps2(&sandbox);
        (_, count) = check(&bench, count);
    }
}

#[test]
fn values_are_saved_while_it_runs() {
    let sandbox = Sandbox::with("heater.st", HEATER);
    let bench = Bench::mps2(&sandbox);
    bench.takt("deploy heater.st").ok();
    bench.takt("set name=remember").ok();
    wait_until("the value is in the storage", || {
        let mut bytes = vec![0; PAGE];
        File::open(sandbox.path("storage.bin")).unwrap().read_exact_at(&mut bytes, RETAINED.start as u64).unwrap();
        bytes.windows(8).any(|window| window == b"remember")
    });
    // The board answers only between writes, so the record is now whole.
    bench.wait_for_a_scan();
    drop(bench);
    assert_eq!(Bench::mps2(&sandbox).takt("watch name --once").ok(), "name = 'remember'\n");
}
