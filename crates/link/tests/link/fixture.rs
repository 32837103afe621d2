//! Version 1 of the link is frozen: every message must still be the bytes that the fixture holds.

use takt_base::{Fault, FaultKind};
use takt_link::{
    Capacity, Figures, List, Patch, ProgramInfo, Purpose, Refusal, Resource, Scans, Span, State, Status, Step,
};

use super::*;

const FIXTURE: &str = include_str!("../../../../tests/fixtures/link-v1.txt");

const IDENTITY: u64 = 0x0123_4567_89AB_CDEF;
const SPANS: &[u8] = &[16, 4, 0x80, 1, 2];
const PATCHES: &[u8] = &[24, 0xFF, 2, 0x34, 0x12];
const STEPS: &[u8] = &[100, 5, 24, 0xFF, 2, 0x34, 0x12];
const FAULT: Fault = Fault { kind: FaultKind::IndexOutOfBounds, at: 300, value: -1 };

fn status(state: State) -> Reply<'static> {
    Reply::Status(Status {
        board: "example",
        uptime_us: 5_000_000,
        state,
        program: Some(ProgramInfo { identity: IDENTITY, image_size: 900, memory_size: 64, cycle_us: 10_000 }),
        figures: Figures { scans: 500, overruns: 1, total_us: 40_000, last_us: 80, longest_us: 95, latest_us: 7 },
        capacity: Capacity { image: 65_536, memory: 8192, retain: 4080 },
        trouble: Some(Refusal::Storage),
    })
}

fn exchanges() -> Vec<(Request<'static>, Reply<'static>)> {
    use Refusal::*;
    let (identity, spans, patches) = (IDENTITY, List::new(SPANS), List::new(PATCHES));
    let scans = Scans { uptime_us: 1, calendar_us: 2, cycle_us: 10_000, watch: spans, steps: List::new(STEPS) };
    let mut exchanges = vec![
        (Request::Start, Reply::Done),
        (Request::Stop, Reply::Done),
        (Request::SetCalendar { calendar_us: 1_700_000_000_000_000 }, Reply::Done),
        (Request::Read { identity, spans }, Reply::Bytes(&[1, 0, 0, 0, 2, 0])),
        (Request::Write { identity, patches }, Reply::Done),
        (Request::ReadImage { identity, span: Span { start: 0, length: 4 } }, Reply::Bytes(b"\x7FTKB")),
        (Request::Begin { length: 900, purpose: Purpose::Deploy { cycle_us: Some(5000) } }, Reply::Done),
        (Request::Begin { length: 900, purpose: Purpose::Trial }, Reply::Done),
        (Request::Append { bytes: b"\x7FTKB" }, Reply::Done),
        (Request::TrialScan(scans), Reply::Scanned { scans: 1, busy_us: 90, fault: Some(FAULT), rows: &[1, 9] }),
        (Request::TrialRead { spans }, Reply::Bytes(&[9, 0, 0, 0, 0, 0])),
        (Request::TrialWrite { patches }, Reply::Done),
        (Request::End, Reply::Done),
    ];
    let states = [State::Empty, State::Stopped, State::Running, State::Faulted(FAULT)];
    exchanges.extend(states.map(|state| (Request::Status, status(state))));
    let too_large = [Resource::Image, Resource::Memory, Resource::Retain].map(|resource| TooLarge {
        resource,
        needed: 9000,
        available: 8192,
    });
    let refusals = [Unsupported, Empty, Running, Faulted, OtherProgram, OutOfRange, NoTransfer, Storage]
        .into_iter()
        .chain(too_large)
        .chain([
            NotAnImage,
            Damaged,
            LaterFormat(2),
            Invalid,
            MissingBlock(0x2050),
            MissingRoutine(3),
            MissingFeature(1),
        ]);
    exchanges.extend(refusals.map(|refusal| (Request::Finish, Reply::Refused(refusal))));
    exchanges
}

/// Lines for the fixture: `>` to the controller, `<` from it.
fn transcript(key: Option<Key>, exchanges: &[(Request, Reply<'static>)]) -> Vec<String> {
    let mut lines = Vec::new();
    let mut pass = |server: &mut Server, caller: &mut Caller, frame: &[u8], answer| {
        let sent = server.feed(frame);
        expect(caller, &sent, answer);
        let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
        lines.extend([format!("> {}", hex(frame)), format!("< {}", hex(&sent))]);
    };
    let (mut server, mut caller) = (Server::new(key.clone()), Caller::new(key, [0xA5; 16]));
    let mut frame = hello(&caller);
    pass(&mut server, &mut caller, &frame, Answer::Welcome);
    for &(asked, reply) in exchanges {
        (server.notary.reply, frame) = (reply, request(&mut caller, asked));
        pass(&mut server, &mut caller, &frame, Answer::Reply(reply));
        assert_eq!(server.notary.executed.pop(), Some(format!("{asked:?}")));
    }
    pass(&mut Server::new(None), &mut caller, &frame, Answer::Rejected(takt_link::Rejection::NoSession));
    lines
}

#[test]
fn version_1_frames_are_as_stored() {
    let exchanges = exchanges();
    let lines = [transcript(None, &exchanges), transcript(key("the fixture's own secret"), &exchanges[..4])].concat();
    assert_eq!(lines, FIXTURE.lines().filter(|line| !line.starts_with('#')).collect::<Vec<_>>());
}

#[test]
fn version_1_lists_are_as_stored() {
    let spans = [Span { start: 16, length: 4 }, Span { start: 128, length: 2 }];
    assert_eq!(List::new(SPANS).collect::<Vec<_>>(), spans.map(Ok));
    assert_eq!(List::new(PATCHES).collect::<Vec<_>>(), [Ok(Patch { address: 24, mask: 0xFF, bytes: &[0x34, 0x12] })]);
    assert_eq!(List::new(STEPS).collect::<Vec<_>>(), [Ok(Step { scans: 100, patches: List::new(PATCHES) })]);
    assert_eq!(List::<Span>::new(&[16]).collect::<Vec<_>>(), [Err(takt_link::Malformed)]);
}
