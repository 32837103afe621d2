//! The Modbus server.

use std::io::Write;

use super::{COILS, DISCRETES, FLOATS, HOLDINGS, INPUTS, INTEGERS, Plc, Raw};
use crate::support::{Sandbox, wait_until};

const EVERY_KIND: &str = "PROGRAM main
VAR
  start AT %QX0.1 : BOOL; lamp AT %QX2.3 : BOOL; switch AT %IX1.2 : BOOL;
  level AT %IW7 : INT; valve AT %QW3 : INT; gain AT %MW1 : INT; other AT %MW2 : INT;
  count AT %MD0 : DINT := 16#00010002; ratio AT %MD2 : REAL; twice AT %MD3 : REAL;
  total AT %ML1 : LINT := 16#0001000200030004; spare AT %ID1 : REAL;
END_VAR
lamp := start; valve := level * gain; twice := 2.0 * ratio;
END_PROGRAM";

fn sandbox() -> Sandbox {
    Sandbox::with("a.st", EVERY_KIND)
}

#[test]
fn mbpoll_reads_and_writes_every_table() {
    let sandbox = sandbox();
    let plc = Plc::serve(&sandbox, "a.st");
    plc.takt("set switch=TRUE level=21").ok();
    assert_eq!(plc.read(DISCRETES, 9, 3), [0.0, 1.0, 0.0]);
    assert_eq!(plc.read(INPUTS, 6, 2), [0.0, 21.0]);
    assert_eq!(plc.read(HOLDINGS, 2048, 2), [1.0, 2.0]);
    assert_eq!(plc.read(HOLDINGS, 4100, 4), [1.0, 2.0, 3.0, 4.0]);

    plc.write(COILS, 1, "1");
    plc.wait_to_read(COILS, 18, &[0.0, 1.0, 0.0]);
    plc.write(COILS, 0, "1 0 1");
    plc.wait_to_read(COILS, 19, &[0.0]);
    plc.write(HOLDINGS, 1025, "2");
    plc.wait_to_read(HOLDINGS, 3, &[42.0]);
    plc.write(HOLDINGS, 1024, "9 3 65535");
    assert_eq!(plc.read(HOLDINGS, 1024, 3), [9.0, 3.0, 65535.0]);
    plc.write(INTEGERS, 2048, "-70000");
    plc.write(FLOATS, 2052, "1.25");
    plc.wait_to_read(FLOATS, 2054, &[2.5]);
    assert_eq!(plc.values("gain other count ratio"), ["3", "-1", "-70000", "1.25"]);
    plc.mbpoll(INPUTS, 1024, "", "").ends(1, &["Illegal data address"]);
}

#[test]
fn the_map_is_listed_by_register() {
    let map = sandbox().takt("serve a.st --print-map").ok();
    let rows: Vec<String> = map.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(
        rows[1..4],
        ["coil 1 %QX0.1 BOOL start", "coil 19 %QX2.3 BOOL lamp", "holding register 3 %QW3 INT valve"]
    );
    assert!(rows.contains(&"holding register 2052..2053 %MD2 REAL ratio".into()), "{map}");
    assert_eq!(rows.last().unwrap(), "none %ID1 REAL spare");
}

fn request(function: u8, address: u16, count: u16, data: Option<&[u8]>) -> Vec<u8> {
    let data = data.map(|data| [&[data.len() as u8], data].concat()).unwrap_or_default();
    [&[function][..], &address.to_be_bytes(), &count.to_be_bytes(), &data].concat()
}

#[test]
fn limits_and_exceptions_are_the_specifications() {
    let sandbox = sandbox();
    let plc = Plc::serve(&sandbox, "a.st");
    let mut client = plc.connect();
    for (request, reply_length) in [
        (request(1, 6192, 2000, None), 252),
        (request(2, 0, 2000, None), 252),
        (request(3, 8067, 125, None), 252),
        (request(4, 899, 125, None), 252),
        (request(15, 100, 1968, Some(&[0; 246])), 5),
        (request(16, 100, 123, Some(&[0; 246])), 5),
    ] {
        let reply = client.ask(&request).unwrap();
        assert_eq!((reply[0], reply.len()), (request[0], reply_length));
    }
    for (request, code) in [
        (vec![7], 1),
        (vec![0x2B, 0x0E, 1, 0], 1),
        (request(1, 8192, 1, None), 2),
        (request(2, 8191, 2, None), 2),
        (request(3, 0xFFFF, 125, None), 2),
        (request(4, 1023, 2, None), 2),
        (request(4, 20_000, 24, None), 2),
        (request(5, 8192, 0xFF00, None), 2),
        (request(16, 8191, 2, Some(&[0; 4])), 2),
        (request(1, 0, 2001, None), 3),
        (request(3, 0xFFFF, 126, None), 3),
        (request(3, 0, 0, None), 3),
        (request(5, 0, 1, None), 3),
        (request(15, 0, 1969, Some(&[0; 247])), 3),
        (request(15, 0, 9, Some(&[0])), 3),
        (request(16, 0, 0, Some(&[])), 3),
        (request(16, 0, 1, Some(&[0; 4])), 3),
        (vec![16, 0, 0, 0, 2, 4, 0], 3),
        (vec![6, 0], 3),
    ] {
        assert_eq!(client.ask(&request), Some(vec![request[0] | 0x80, code]), "{request:?}");
    }
}

#[test]
fn any_request_gets_a_reply_and_a_wrong_header_ends_only_its_connection() {
    let sandbox = sandbox();
    let plc = Plc::serve(&sandbox, "a.st --cycle 1ms");
    let (mut client, mut random) = (plc.connect(), fastrand::Rng::with_seed(7));
    for header in [[0, 1, 0, 1, 0, 6], [0, 1, 0, 0, 0, 0], [0, 1, 0, 0, 0, 255], *b"GET / "] {
        let mut other = plc.connect();
        other.0.write_all(&header).unwrap();
        other.expect_close();
    }
    for _ in 0..500 {
        let mut request = vec![random.u8(0..20)];
        let length = [4, 6, 7, random.usize(..252)][random.usize(..4)];
        request.extend((0..length).map(|_| [0, 1, 2, random.u8(..)][random.usize(..4)]));
        assert_eq!(client.ask(&request).unwrap()[0] & 0x7F, request[0]);
    }
}

#[test]
fn reads_see_one_whole_scan_and_writes_land_between_scans() {
    let declarations: String = (0..60).map(|n| format!("q{n} AT %QW{n} : WORD; m{n} AT %MW{n} : WORD; ")).collect();
    let body: String = (0..60).map(|n| format!("q{n} := scans; torn := torn OR m{n} <> m0; ")).collect();
    let source = format!(
        "PROGRAM main VAR scans : WORD; torn : BOOL; {declarations} END_VAR scans := scans + 1; {body} END_PROGRAM"
    );
    let sandbox = Sandbox::with("a.st", source);
    let plc = Plc::serve(&sandbox, "a.st --cycle 200us");
    std::thread::scope(|scope| {
        for mut client in [plc.connect(), plc.connect(), plc.connect()] {
            scope.spawn(move || {
                for round in 0..100 {
                    assert_eq!(client.ask(&request(16, 1024, 60, Some(&[round; 120]))).unwrap()[0], 16);
                    for address in [0, 0, 1024] {
                        let reply = client.ask(&request(3, address, 60, None)).unwrap();
                        assert_eq!(reply[2..], reply[2..4].repeat(60));
                    }
                }
            });
        }
    });
    assert_eq!(plc.values("torn"), ["FALSE"]);
}

#[test]
fn read_only_mode_and_the_allow_list_hold() {
    let sandbox = sandbox();
    let plc = Plc::serve(&sandbox, "a.st --modbus-read-only --modbus-allow 127.0.0.9,127.0.0.0/30");
    for (table, address, values) in [(COILS, 1, "1"), (COILS, 1, "1 1"), (HOLDINGS, 1025, "1"), (HOLDINGS, 1025, "1 1")]
    {
        plc.mbpoll(table, address, "", values).ends(1, &["Illegal function"]);
        assert_eq!(plc.read(table, address, 1), [0.0]);
    }
    let plc = Plc::serve(&sandbox, "a.st --modbus-allow 127.0.0.9");
    plc.connect().expect_close();
    plc.wait_for_log("turned 127.0.0.1 away: it is not on the allow list", 1);
}

#[test]
fn connections_and_idle_time_are_bounded() {
    let (sandbox, read) = (sandbox(), request(3, 0, 1, None));
    let plc = Plc::serve(&sandbox, "a.st --modbus-clients 2");
    let mut clients = vec![plc.connect(), plc.connect()];
    assert!(clients.iter_mut().all(|client| client.ask(&read).is_some()));
    plc.connect().expect_close();
    clients.pop();
    wait_until("its place is free", || plc.connect().ask(&read).is_some());

    let plc = Plc::serve(&sandbox, "a.st --idle-timeout 100ms");
    plc.connect().expect_close();
    let mut trickle = Raw::to(&plc.link);
    wait_until("bytes that make no request are cut off", || trickle.0.write_all(&[1]).is_err());
}
