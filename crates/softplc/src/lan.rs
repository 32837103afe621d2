//! The messages of the MIK LAN blocks, over Modbus TCP.
//!
//! The master reads each message on its list from its sender's input registers. In place of the vendor's broadcast,
//! it then writes the message to every peer's holding registers. So only the master needs to know the others.

use std::time::Duration;

use takt_library::mik::{Lan, MESSAGE_VALUES, Request};

use crate::modbus::{Client, Failure, Table};
use crate::modules::Peer;
use crate::plc::Context;
use crate::scan::Scanner;
use crate::{Error, RemoteIo};

/// In both tables, beyond all of the map.
const FIRST_REGISTER: u16 = 20_000;
const REGISTERS_PER_BLOCK: u16 = 32;
const BLOCKS: std::ops::Range<i16> = 0..100;
const VALUE_REGISTERS: usize = 2 * MESSAGE_VALUES;
const TIMEOUT: Duration = Duration::from_secs(1);

type Values = [f32; MESSAGE_VALUES];

/// The master's side of the exchange, on the scan thread.
pub(crate) struct Exchange {
    own_address: Option<u8>,
    peers: Vec<u8>,
    /// The newest answer to each request on the list, to be passed on.
    answers: Vec<Answer>,
    answers_so_far: u64,
}

#[derive(Clone, Copy)]
struct Answer {
    number: u64,
    request: Request,
    values: Values,
}

impl Exchange {
    pub fn new(remote_io: &RemoteIo) -> Self {
        let peers = remote_io.peers.iter().map(|peer| peer.address).collect();
        Self { own_address: remote_io.lan_address, peers, answers: Vec::with_capacity(8), answers_so_far: 0 }
    }

    /// Ends the requests that need no network: those for this controller's own messages, and those for nobody's.
    pub fn answer_at_home(&mut self, lan: &mut Lan) {
        for index in 0..lan.requests().count() {
            let Some(request) = lan.requests().nth(index) else { break };
            if !self.peers.contains(&request.device) {
                let values = lan.offered(request.block).filter(|_| self.own_address == Some(request.device)).copied();
                self.finish(lan, request, values);
            }
        }
    }

    fn finish(&mut self, lan: &mut Lan, request: Request, values: Option<Values>) {
        lan.finish(request, values.as_ref());
        self.answers.retain(|old| old.request != request && lan.requests().any(|listed| listed == old.request));
        self.answers_so_far += 1;
        self.answers.extend(values.map(|values| Answer { number: self.answers_so_far, request, values }));
    }
}

/// Gives each peer a thread, so that one that is silent holds up no other.
pub(crate) fn start(context: &Context) -> Result<(), Error> {
    context.remote_io.peers.iter().try_for_each(|peer| {
        let (peer, context) = (peer.clone(), context.clone());
        crate::spawn("lan", move || poll(&peer, &context)).map(drop)
    })
}

/// Goes on until scanning is over.
fn poll(peer: &Peer, context: &Context) -> Option<()> {
    let mut client = Client::new(peer.endpoint.clone(), TIMEOUT);
    let (device, mut passed_on, mut was_silent) = (peer.address, 0, false);
    loop {
        std::thread::sleep(peer.every);
        let work = context.scanner.call(move |core| {
            let (board, lan) = core.lan()?;
            let requests: Vec<_> = lan.requests().filter(|request| request.device == device).collect();
            let news: Vec<_> = board.lan.answers.iter().filter(|answer| answer.number > passed_on).copied().collect();
            Some((requests, news))
        })?;
        let Some((requests, news)) = work.filter(|(requests, news)| requests.len() + news.len() > 0) else { continue };

        // An exception means that the peer is stopped, or has no such block. After anything else the round is lost.
        let mut silence = None;
        for Answer { number, request, values } in news {
            passed_on = number;
            let registers = [&[request.device.into(), request.block as u16][..], &to_registers(&values)].concat();
            ask(&mut silence, || client.write(Table::Holding, FIRST_REGISTER, &registers, false));
        }
        for request in requests {
            let read = |address| ask(&mut silence, || client.read(Table::Input, address, VALUE_REGISTERS));
            let values = register_of(request.block).and_then(read).and_then(|registers| from_registers(&registers));
            context.scanner.call(move |core| core.lan().map(|(board, lan)| board.lan.finish(lan, request, values)))?;
        }
        let name = format_args!("LAN peer {device} at {}", peer.endpoint);
        match (std::mem::replace(&mut was_silent, silence.is_some()), silence) {
            (false, Some(failure)) => context.events.warn(format!("{name} does not answer: {failure}")),
            (true, None) => context.events.note(format!("{name} answers again")),
            _ => {}
        }
    }
}

fn ask<T>(silence: &mut Option<Failure>, request: impl FnOnce() -> Result<T, Failure>) -> Option<T> {
    match silence.is_none().then(request)? {
        Ok(answer) => return Some(answer),
        Err(Failure::Exception(_)) => {}
        Err(failure) => *silence = Some(failure),
    }
    None
}

/// The server's answer to a read of input registers, if they are those of a message that is on offer.
pub(crate) fn give(scanner: &Scanner, address: u16, count: usize) -> Option<Vec<u16>> {
    let block = BLOCKS.into_iter().find(|&block| register_of(block) == Some(address) && count == VALUE_REGISTERS)?;
    let values = scanner.call(move |core| core.lan()?.1.offered(block).copied())??;
    Some(to_registers(&values))
}

/// Stores what a client has written to holding registers, if that is a message and the program takes any.
pub(crate) fn take(scanner: &Scanner, address: u16, registers: &[u16]) -> Option<()> {
    let (&[device, block], registers) = registers.split_first_chunk().filter(|_| address == FIRST_REGISTER)?;
    let (device, block, values) = (device.try_into().ok()?, block.try_into().ok()?, from_registers(registers)?);
    scanner.call(move |core| core.lan().map(|(_, lan)| lan.receive(device, block, &values)))?
}

fn register_of(block: i16) -> Option<u16> {
    BLOCKS.contains(&block).then(|| FIRST_REGISTER + REGISTERS_PER_BLOCK * block as u16)
}

fn to_registers(values: &Values) -> Vec<u16> {
    values.iter().flat_map(|value| [(value.to_bits() >> 16) as u16, value.to_bits() as u16]).collect()
}

fn from_registers(registers: &[u16]) -> Option<Values> {
    let value = |pair: &[u16]| f32::from_bits(u32::from(pair[0]) << 16 | u32::from(pair[1]));
    (registers.len() == VALUE_REGISTERS).then(|| std::array::from_fn(|index| value(&registers[2 * index..])))
}
