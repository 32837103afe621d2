//! Frames into a controller that is held in memory. It must never fail, and must always answer a proper client.
//!
//! The input is a byte of settings, then events: each a kind, a length of two bytes, and that many bytes.
#![no_main]

mod hardware;

use std::cell::RefCell;

use bumpalo::Bump;
use hardware::{Flash, FuzzBoard};
use takt_controller::{Controller, FlashStore, Layout};
use takt_link::{Answer, CRC, Caller, Deframer, Key, MAX_FRAME, MIN_FRAME, Purpose, Request, Session};
use takt_vm::Image;

const LAYOUT: Layout = Layout { retain_pages: 4, retain_interval_us: 100_000 };

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((settings, mut events)) = data.split_first() else { return };
    let key = (settings & 1 != 0).then(|| Key::from_secret(b"the fuzz target's own secret").unwrap());
    let cells = RefCell::new(vec![if settings & 2 == 0 { 0xFF } else { *settings }; hardware::CAPACITY]);
    while !events.is_empty() {
        let (mappings, mut memory) = (Bump::new(), vec![u64::MAX; 512]);
        let flash = Flash { cells: &cells, mappings: &mappings };
        let store = FlashStore::open(flash, bytemuck::cast_slice_mut(&mut memory), LAYOUT);
        let controller = Controller::new(FuzzBoard { now_us: 0, key: key.clone() }, store);
        Rig::connected(controller, key.clone()).play_until_power_fails(&mut events);
    }
});

type Device<'a> = Controller<FuzzBoard, FlashStore<'a, Flash<'a>>>;

/// A controller with two lines: one for a proper client, and one for anything at all.
struct Rig<'a> {
    controller: Device<'a>,
    caller: Caller,
    proper: Session<MIN_FRAME>,
    wild: Session<MIN_FRAME>,
}

impl<'a> Rig<'a> {
    fn connected(controller: Device<'a>, key: Option<Key>) -> Self {
        let mut rig =
            Self { controller, caller: Caller::new(key, [7; 16]), proper: Session::new(), wild: Session::new() };
        let mut wire = [0; MAX_FRAME];
        rig.exchange(rig.caller.hello(&mut wire));
        rig
    }

    fn play_until_power_fails(&mut self, events: &mut &[u8]) {
        while let Some(&[kind, low, high]) = events.split_off(..3).and_then(|head| head.first_chunk()) {
            let length = usize::from(u16::from_le_bytes([low, high])).min(events.len());
            let bytes = events.split_off(..length).unwrap();
            match kind % 7 {
                0 => drop(send(bytes, &mut self.wild, &mut self.controller)),
                1 => self.frame(bytes),
                2 => postcard::from_bytes(bytes).into_iter().for_each(|request| self.ask(request)),
                3 => self.transfer(bytes, Purpose::Deploy { cycle_us: None }),
                4 => self.transfer(bytes, Purpose::Trial),
                5 => self.controller.board().now_us += 1 << (length % 48),
                _ => return,
            }
            self.controller.poll();
        }
        *events = &[];
        self.ask(Request::Status);
    }

    /// Gives a frame its checksum and its stuffing. A client gets it too, as if from a controller.
    fn frame(&mut self, plain: &[u8]) {
        let checked = [plain, &CRC.checksum(plain).to_le_bytes()].concat();
        let wire = [&[0], &*cobs::encode_vec(&checked), &[0]].concat();
        let answer = send(&wire, &mut self.wild, &mut self.controller);
        let (mut client, mut incoming) = (Caller::new(None, [0xA5; 16]), Deframer::new());
        for &byte in answer.iter().chain(&wire) {
            client.receive(byte, &mut incoming);
        }
    }

    fn transfer(&mut self, image: &[u8], purpose: Purpose) {
        let mut image = image.to_vec();
        takt_bytecode::reseal(&mut image);
        if Image::open(&image).is_ok_and(|image| image.instruction_limit() > takt_fuzz::MOST_INSTRUCTIONS) {
            return;
        }
        self.ask(Request::Begin { length: image.len() as u32, purpose });
        image.chunks(takt_link::payload_room(MIN_FRAME)).for_each(|bytes| self.ask(Request::Append { bytes }));
        self.ask(Request::Finish);
    }

    fn ask(&mut self, request: Request) {
        if let Some(frame) = self.caller.request(&request, &mut [0; MAX_FRAME]) {
            self.exchange(frame);
        }
    }

    fn exchange(&mut self, frame: &[u8]) {
        let mut incoming = Deframer::new();
        let is_answered = send(frame, &mut self.proper, &mut self.controller)
            .into_iter()
            .any(|byte| matches!(self.caller.receive(byte, &mut incoming), Some(Answer::Welcome | Answer::Reply(_))));
        assert!(is_answered);
    }
}

/// Gives what the controller sends back.
fn send(bytes: &[u8], line: &mut Session<MIN_FRAME>, controller: &mut Device) -> Vec<u8> {
    let mut answer = Vec::new();
    for &byte in bytes {
        line.receive(byte, controller);
        answer.extend(line.unsent());
        line.mark_sent(line.unsent().len());
    }
    answer
}
