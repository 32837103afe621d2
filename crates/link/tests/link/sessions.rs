use takt_link::{CRC, List, Refusal, Rejection, Scans, payload_room, rows};

use super::*;

const SECRET: &str = "a secret of some length";

/// The frame with its contents changed and its checksum made right again.
fn edited(frame: &[u8], edit: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut plain = frame[1..frame.len() - 1].to_vec();
    let length = cobs::decode_in_place(&mut plain).unwrap();
    plain.truncate(length - 4);
    edit(&mut plain);
    plain.extend(CRC.checksum(&plain).to_le_bytes());
    let mut wire = vec![0; MAX_FRAME];
    let length = cobs::encode(&plain, &mut wire[1..]);
    wire[..length + 2].to_vec()
}

#[test]
fn a_retry_gets_the_same_reply_and_has_no_effect() {
    for key in [None, key(SECRET)] {
        let mut server = Server::new(key.clone());
        let mut caller = server.greet(key, 1);
        let start = request(&mut caller, Request::Start);
        let reply = server.feed(&start);
        server.notary.reply = Reply::Refused(Refusal::Empty);
        assert_eq!(server.feed(&start), reply);

        server.feed(&request(&mut caller, Request::Stop));
        assert_eq!(server.feed(&start), [], "an old request gets no answer");
        assert_eq!(answers(&mut caller, &reply), [""; 0], "an old reply is passed over");
        assert_eq!(server.notary.executed, ["Start", "Stop"]);
    }
}

#[test]
fn a_recorded_session_cannot_be_played_again() {
    let mut server = Server::new(key(SECRET));
    let mut caller = Caller::new(key(SECRET), [1; 16]);
    let mut recording = hello(&caller);
    expect(&mut caller, &server.feed(&recording), Answer::Welcome);
    let start = request(&mut caller, Request::Start);
    server.feed(&start);
    recording.extend(start);

    server.feed(&recording);
    server.greet(key(SECRET), 2);
    expect(&mut caller, &server.feed(&recording), Answer::Rejected(Rejection::Key));
    assert_eq!(server.notary.executed, ["Start"]);
}

#[test]
fn each_mismatch_of_keys_is_told_apart() {
    let other = key("another secret, just as long");
    for (held, given, answer) in [
        (key(SECRET), None, Answer::KeyNeeded),
        (None, key(SECRET), Answer::KeyUnused),
        (key(SECRET), other, Answer::Rejected(Rejection::Key)),
    ] {
        let (mut server, mut caller) = (Server::new(held), Caller::new(given, [1; 16]));
        let welcome = server.feed(&hello(&caller));
        expect(&mut caller, &welcome, answer);
        let reply = server.feed(&request(&mut caller, Request::Start));
        expect(&mut caller, &reply, Answer::Rejected(Rejection::Key));
        assert!(server.notary.executed.is_empty());
    }
}

#[test]
fn a_signed_frame_cannot_be_changed() {
    let mut server = Server::new(key(SECRET));
    let mut caller = server.greet(key(SECRET), 1);
    let stop = request(&mut caller, Request::Stop);
    for index in 0..10 + 1 + 16 {
        server.feed(&edited(&stop, |plain| plain[index] ^= 3));
    }
    assert!(server.notary.executed.is_empty());
    let reply = server.feed(&stop);
    expect(&mut caller, &edited(&reply, |plain| plain[10] ^= 1), Answer::Rejected(Rejection::Key));
    expect(&mut caller, &reply, Answer::Reply(Reply::Done));
}

#[test]
fn a_secret_is_trimmed_and_must_be_long() {
    let record = key(SECRET).unwrap().to_record();
    assert_eq!(key(&format!(" {SECRET}\r\n")).unwrap().to_record(), record);
    assert!(Key::from_secret(b"hunter2                 ").is_none());
    assert_eq!(Key::from_record(&record).unwrap().to_record(), record);
    assert!(Key::from_record(&[0xFF; 64]).is_none() && Key::from_record(&[0; 64]).is_none());
}

#[test]
fn noise_half_frames_and_echoes_are_dropped() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut server = Server::new(None);
    let mut caller = server.greet(None, 1);
    for round in 0..300 {
        let frame = request(&mut caller, Request::Status);
        let mut noise: Vec<u8> = (0..random.usize(..700)).map(|_| random.u8(round as u8 % 2..)).collect();
        noise.extend(&frame[..random.usize(..frame.len() - 2)]);
        assert_eq!(server.feed(&noise), []);
        let reply = server.feed(&frame);
        expect(&mut caller, &[&noise[..], &frame, &reply].concat(), Answer::Reply(Reply::Done));
        assert_eq!(server.feed(&reply), []);
    }
    assert_eq!(server.notary.executed.len(), 300);
}

#[test]
fn a_restart_a_later_version_and_a_later_request_are_reported() {
    let mut server = Server::new(None);
    let mut caller = server.greet(None, 1);
    let frame = request(&mut caller, Request::Start);
    expect(&mut caller, &Server::new(None).feed(&frame), Answer::Rejected(Rejection::NoSession));
    expect(&mut caller, &server.feed(&edited(&frame, |plain| plain[0] = 2)), Answer::Rejected(Rejection::Version(1)));
    let later = edited(&frame, |plain| plain[10] = 99);
    expect(&mut caller, &server.feed(&later), Answer::Reply(Reply::Refused(Refusal::Unsupported)));
    assert!(server.notary.executed.is_empty());
}

#[test]
fn a_full_payload_fits_beside_the_largest_fields() {
    const FULL: &[u8] = &[1; payload_room(MIN_FRAME)];
    let mut server = Server::new(key(SECRET));
    let mut caller = server.greet(key(SECRET), 1);
    let fault = Some(takt_base::Fault { kind: takt_base::FaultKind::Watchdog, at: u32::MAX, value: i32::MIN });
    server.notary.reply = Reply::Scanned { scans: u32::MAX, busy_us: u64::MAX, fault, rows: FULL };
    let (watch, steps) = (List::new(&[]), List::new(FULL));
    let scans = Scans { uptime_us: u64::MAX, calendar_us: u64::MAX, cycle_us: u64::MAX, watch, steps };
    let reply = server.feed(&request(&mut caller, Request::TrialScan(scans)));
    expect(&mut caller, &reply, Answer::Reply(server.notary.reply));
}

#[test]
fn rows_read_back_and_an_unchanged_one_is_its_masks() {
    let mut random = fastrand::Rng::with_seed(6);
    for width in 0..40 {
        let (mut previous, mut decoded) = (vec![0; width], vec![0; width]);
        let mut out = vec![0xEE; rows::worst_case(width)];
        for _ in 0..20 {
            let row: Vec<u8> = (0..width).map(|_| random.u8(..3)).collect();
            let length = rows::encode(row.iter().copied(), &mut previous, &mut out);
            assert_eq!(rows::decode(&out[..length], &mut decoded), Some(&[][..]));
            assert_eq!(decoded, row);
            assert_eq!(rows::encode(row.iter().copied(), &mut previous, &mut out), width.div_ceil(8));
        }
    }
    assert_eq!(rows::decode(&[0b11, 7], &mut [0; 2]), None);
}
