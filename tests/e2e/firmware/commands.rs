use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Stdio;

use takt_link::Key;

use super::*;

fn deploy_watch_set_stop_and_start(mut bench: Bench) {
    assert_eq!(bench.state(), "empty");
    assert_eq!(bench.takt("stop").ok(), "empty\n");
    bench.takt("start").ends(2, &["holds no program", "takt deploy"]);
    bench.sandbox.takt("build heater.st -o heater.tkb").ok();
    assert!(bench.takt("deploy heater.tkb").ok().contains("running with a cycle of 10ms"));
    bench.wait_for_word(LEDS, 0b10);

    bench.takt("set setpoint=85.5 NAME='kiln' flags=16#F0").ok();
    bench.takt("set flags.0=TRUE flags.7=0 --image heater.tkb").ok();
    let watched = bench.takt("watch setpoint name,flags %QX0.1 --once").ok();
    assert_eq!(watched, "setpoint = 85.5\nname = 'kiln'\nflags = 113\n%QX0.1 = TRUE\n");

    bench.takt("stop").ok();
    assert_eq!((bench.state().as_str(), bench.board.read_word(LEDS).unwrap()), ("stopped", 0));
    let scans = bench.number("scans");
    assert!(bench.takt("status").ok().contains(&format!("scans:     {scans}\n")));
    bench.takt("start").ok();
    bench.wait_for_word(LEDS, 0b10);
    assert!(bench.number("scans") > scans);
}

#[test]
fn every_command_works_over_tcp() {
    deploy_watch_set_stop_and_start(Bench::mps2(&Sandbox::with("heater.st", HEATER)));
}

#[test]
fn every_command_works_over_a_pty() {
    let sandbox = Sandbox::with("heater.st", HEATER);
    let board = Emulator::on_pty(mps2(&sandbox)).unwrap();
    // QEMU looks for a new user of the terminal only once a second, so it is kept from seeing the last one leave.
    let _held = std::fs::File::open(board.address()).unwrap();
    deploy_watch_set_stop_and_start(Bench { board, sandbox: &sandbox });
}

#[test]
fn a_fault_makes_the_outputs_safe_and_status_names_its_line() {
    let sandbox = Sandbox::with("heater.st", HEATER);
    let mut bench = Bench::mps2(&sandbox);
    bench.takt("deploy heater.st --cycle 5ms").ok();
    bench.wait_for_word(LEDS, 0b10);
    bench.takt("set divisor=0").ok();
    bench.wait_for_word(LEDS, 0);
    let status = bench.takt("status").ok();
    for piece in ["faulted", "division by zero in scan", "heater.st:5:", "5ms"] {
        assert!(status.contains(piece), "{status}");
    }
    bench.takt("set divisor=1").ends(2, &["has faulted", "takt stop"]);
    bench.takt("start").ok();
    bench.wait_for_word(LEDS, 0b10);
}

#[test]
fn a_refused_image_leaves_the_old_program_running() {
    let sandbox = Sandbox::with("heater.st", HEATER);
    let bench = Bench::mps2(&sandbox);
    bench.takt("deploy heater.st").ok();
    sandbox.takt("build heater.st -o good.tkb").ok();
    let good = std::fs::read(sandbox.path("good.tkb")).unwrap();
    let edited = |index: usize| [&good[..index], &[good[index] + 1], &good[index + 1..]].concat();
    sandbox.write("damaged.tkb", edited(10 + good[10..].iter().position(|&byte| byte < 255).unwrap()));
    sandbox.write("later.tkb", edited(4));
    sandbox.write("long.tkb", vec![0; 2 << 20]);
    sandbox.write("greedy.st", "PROGRAM main VAR a : ARRAY[1..500000] OF DINT; END_VAR END_PROGRAM");
    let reasons =
        [("damaged.tkb", "damaged"), ("later.tkb", "later"), ("long.tkb", "of flash"), ("greedy.st", "of RAM")];
    for (file, reason) in reasons {
        bench.takt(&format!("deploy {file}")).ends(1, &["refused the image", reason]);
    }
    bench.wait_for_a_scan();
}

#[test]
fn names_come_from_the_right_image_and_retained_values_cross_a_deploy() {
    let sandbox = Sandbox::with("heater.st", HEATER);
    sandbox.write("edited.st", HEATER.replace("VAR RETAIN", "VAR RETAIN added : LINT := 7;"));
    for arguments in ["heater.st -o heater.tkb", "edited.st -o edited.tkb", "edited.st -o stripped.tkb --strip"] {
        sandbox.takt(&format!("build {arguments}")).ok();
    }
    let bench = Bench::mps2(&sandbox);
    bench.takt("deploy heater.tkb").ok();
    bench.takt("set setpoint=61.25").ok();
    bench.takt("set setpoint=1 scans=hot").ends(2, &["hot"]);
    bench.takt("watch setpiont --once").ends(2, &["setpoint"]);
    bench.takt("deploy stripped.tkb").ok();
    bench.takt("watch setpoint --once").ends(2, &["stripped", "--image"]);
    bench.takt("status --image heater.tkb").ends(2, &["heater.tkb is not the program"]);
    bench.takt("set setpoint=1 --image heater.tkb").ends(2, &["heater.tkb is not the program"]);
    assert_eq!(bench.takt("watch setpoint added --once --image edited.tkb").ok(), "setpoint = 61.25\nadded = 7\n");
}

#[test]
fn watch_prints_changes_and_lets_other_commands_through() {
    let sandbox = Sandbox::with("heater.st", HEATER);
    let bench = Bench::mps2(&sandbox);
    bench.takt("deploy heater.st").ok();
    let mut watch = sandbox.command(&["watch", "setpoint", "on", "--to", bench.board.address()]);
    let mut watch = watch.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut lines = BufReader::new(watch.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.by_ref().take(2).collect::<Vec<_>>(), ["setpoint = 20.0", "on = TRUE"]);
    bench.takt("set on=FALSE").ok();
    assert_eq!(lines.next().unwrap(), "on = FALSE");
    drop(bench);
    assert_eq!(watch.wait().unwrap().code(), Some(2));
}

#[test]
fn noise_and_a_half_frame_hold_up_neither_scans_nor_the_next_client() {
    let sandbox = Sandbox::with("heater.st", HEATER.replace("heater := on", "heater := scans MOD 8 < 4"));
    let mut bench = Bench::mps2(&sandbox);
    bench.takt("deploy heater.st").ok();
    let mut line = TcpStream::connect(bench.board.address().trim_start_matches("tcp://")).unwrap();
    let mut random = fastrand::Rng::with_seed(4);
    let noise: Vec<u8> = (0..6000).map(|index| random.u8(u8::from(index > 3000)..)).collect();
    line.write_all(&[&noise[..], b"\0\x08\x01\x02half"].concat()).unwrap();
    for leds in [0, 0b10, 0, 0b10] {
        bench.wait_for_word(LEDS, leds);
    }
    drop(line);
    assert_eq!(bench.state(), "running");
}

#[test]
fn a_controller_with_a_key_serves_only_those_who_have_it() {
    let sandbox = Sandbox::with("heater.st", HEATER);
    for (file, secret) in
        [("right", "correct horse battery\n"), ("wrong", "correct horse batterie\n"), ("short", "horse")]
    {
        sandbox.write(file, secret);
    }
    Bench::mps2(&sandbox).takt("status --key-file right").ends(2, &["holds no key"]);
    prepare_storage(&sandbox.path("storage.bin"), Key::from_secret(b"correct horse battery").as_ref()).unwrap();
    let bench = Bench::mps2(&sandbox);
    bench.run_on("heater.st --scans 3").ends(2, &["--key-file"]);
    assert_eq!(bench.run_on("heater.st --scans 3 --watch scans --key-file right").ok(), "scans = 3\n");
    bench.takt("deploy heater.st --key-file right").ok();
    bench.takt("stop").ends(2, &["--key-file"]);
    bench.takt("stop --key-file wrong").ends(2, &["different key"]);
    bench.takt("stop --key-file short").ends(2, &["too short"]);
    assert!(bench.takt("status --key-file right").ok().contains("running"));
}

#[test]
fn a_controller_that_is_not_there_is_a_wrong_call() {
    let sandbox = Sandbox::new();
    sandbox.takt("status --to ./no-such-device").ends(2, &["cannot connect to ./no-such-device"]);
    sandbox.takt("status --to 127.0.0.1:4000").ends(2, &["tcp://127.0.0.1:4000"]);
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let hanging_up = std::thread::spawn(move || drop(listener.accept()));
    sandbox.takt(&format!("status --to tcp://{address}")).ends(2, &["the connection was lost"]);
    hanging_up.join().unwrap();
}
