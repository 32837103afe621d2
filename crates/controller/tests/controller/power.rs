//! Power fails at every single operation on the flash, in every way, and nothing is lost or torn.

use takt_link::{Key, Purpose, Request, Service, State};

use crate::flash::{Flash, Tear};
use crate::rig::{Built, RETAIN_INTERVAL_US, Rig, build, identity};

const COPIES: usize = 20;

/// Each keeps `count` and copies of it, at different addresses. The records cross pages and fill a bank quickly.
fn programs() -> [Built; 2] {
    let copies = format!("copies : ARRAY[1..{COPIES}] OF DINT;");
    [format!("count : DINT; {copies}"), format!("extra : LINT; {copies} count : DINT;")].map(|retained| {
        build(&format!(
            "VAR RETAIN {retained} END_VAR VAR i : INT; go : BOOL; END_VAR
             IF go THEN count := count + 1; go := FALSE; END_IF;
             FOR i := 1 TO {COPIES} DO copies[i] := count; END_FOR;"
        ))
    })
}

#[derive(Clone, Copy, Debug)]
enum Action {
    Deploy(usize),
    Trial(usize),
    Count,
    Stop,
    Start,
    Hello,
}

/// What a controller should come back with.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Kept {
    program: Option<usize>,
    count: u64,
    state: State,
}

impl Action {
    fn outcome(self, before: Kept) -> Kept {
        match self {
            Self::Deploy(program) => Kept { program: Some(program), state: State::Running, ..before },
            Self::Count => Kept { count: before.count + 1, ..before },
            Self::Stop => Kept { state: State::Stopped, ..before },
            Self::Start => Kept { state: State::Running, ..before },
            Self::Trial(_) | Self::Hello => before,
        }
    }

    fn perform(self, rig: &mut Rig, programs: &[Built], before: Kept) {
        let done = match self {
            Self::Deploy(program) => rig.deploy(&programs[program].image),
            Self::Trial(program) => rig.transfer(&programs[program].image, Purpose::Trial),
            Self::Count => rig.set(&programs[before.program.unwrap()], "go", 1),
            Self::Stop => rig.ask(Request::Stop).map(drop),
            Self::Start => rig.ask(Request::Start).map(drop),
            Self::Hello => {
                rig.board().key = Some(Key([1; 32]));
                rig.controller.challenge().map(drop).ok_or(takt_link::Refusal::Storage)
            }
        };
        assert!(done.is_ok() || rig.flash.is_cut(), "{self:?}: {done:?}");
        rig.run_for(RETAIN_INTERVAL_US + RETAIN_INTERVAL_US / 5);
    }
}

fn inspect(rig: &mut Rig, programs: &[Built]) -> Kept {
    assert_eq!(rig.controller.status().trouble, None);
    let program = rig.identity().map(|held| programs.iter().position(|program| identity(program) == held).unwrap());
    let count = program.map_or(0, |program| {
        let count = rig.get(&programs[program], "count");
        for copy in [1, COPIES / 2, COPIES] {
            assert_eq!(rig.get(&programs[program], &format!("copies[{copy}]")), count, "the values are torn");
        }
        count
    });
    Kept { program, count, state: rig.state() }
}

#[test]
fn power_can_fail_at_any_operation_and_again_during_the_recovery() {
    use Action::*;
    let programs = programs();
    let round = |program| [Deploy(program), Count, Count, Stop, Trial(1 - program), Hello, Start, Count];
    let life = [round(0), round(1), round(0), round(1)].concat();

    let mut kept = Kept { program: None, count: 0, state: State::Empty };
    let (mut flash, mut cuts) = (Flash::filled_with(0xFF).bytes(), 0);
    // Tries the action from a boot, with power lasting that many operations. Gives the flash if it ran to its end.
    let attempt = |flash: &[u8], action: Action, before: Kept, operations, tear| {
        let mut rig = Rig::boot(Flash::holding(flash.to_vec()));
        rig.flash.cut_after(operations, tear);
        action.perform(&mut rig, &programs, before);
        let found = inspect(&mut rig.rebooted(), &programs);
        let is_whole = found == action.outcome(before) || (rig.flash.is_cut() && found == before);
        assert!(is_whole, "{action:?} from {before:?}, cut at {operations} with {tear:?}, left {found:?}");
        (rig.flash.bytes(), found, rig.flash.is_cut())
    };
    for action in life {
        'operations: for operations in 0.. {
            for tear in Tear::ALL {
                let (mut after, mut found, was_cut) = attempt(&flash, action, kept, operations, tear);
                if !was_cut {
                    (flash, kept) = (after, found);
                    break 'operations;
                }
                cuts += 1;
                // What the cut left must bear a second one, and then serve as well as ever.
                (after, found, _) = attempt(&after, action, found, cuts % 7, tear);
                (after, found, _) = attempt(&after, Deploy(cuts % 2), found, usize::MAX / 2, tear);
                attempt(&after, Count, found, usize::MAX / 2, tear);
            }
        }
    }
    assert_eq!(kept, Kept { program: Some(1), count: 12, state: State::Running });
    assert!(cuts > 700, "only {cuts} cuts");
}
