//! The store through which the LAN blocks exchange messages. A host's transport reads and fills it between scans.

use bytemuck::{Pod, Zeroable};

/// How many values a message carries.
pub const MESSAGE_VALUES: usize = 12;
/// Blocks are numbered from 0 to 99.
const BLOCK_NUMBERS: usize = 100;
const RECEIVED_MESSAGES: usize = 64;
const LIST_ENTRIES: usize = 8;

type Values = [f32; MESSAGE_VALUES];

/// The messages that this controller offers and has received, and its polling list if it is the master.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Lan {
    /// How many messages have come so far; it wraps.
    arrivals: u32,
    token_time_ms: u32,
    list: [Entry; LIST_ENTRIES],
    received: [Received; RECEIVED_MESSAGES],
    offered: [Offered; BLOCK_NUMBERS],
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
struct Entry {
    /// Zero in an entry that is not in use.
    device: u8,
    unanswered: u8,
    block: i16,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
struct Received {
    /// The value of `arrivals` just after it came.
    arrival: u32,
    device: u8,
    present: u8,
    block: i16,
    values: Values,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
struct Offered {
    present: u32,
    values: Values,
}

/// One entry of the master's polling list: a message to ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Request {
    /// The sender's address, from 1.
    pub device: u8,
    /// The number of the sender's `LAN_OUT` block.
    pub block: i16,
}

/// The transport's side.
impl Lan {
    /// What the `LAN_OUT` block with this number offers, if it has run.
    pub fn offered(&self, block: i16) -> Option<&[f32; MESSAGE_VALUES]> {
        self.offered.get(block as usize).filter(|offer| offer.present != 0).map(|offer| &offer.values)
    }

    /// Stores a message from the network. The store holds the newest one from each of 64 sending blocks; one from a
    /// further block takes the place of the oldest.
    pub fn receive(&mut self, device: u8, block: i16, values: &[f32; MESSAGE_VALUES]) {
        let arrival = self.arrivals.wrapping_add(1);
        self.arrivals = arrival;
        let place = self
            .received
            .iter_mut()
            .max_by_key(|old| (old.is_from(device.into(), block), old.present == 0, arrival.wrapping_sub(old.arrival)));
        if let Some(place) = place {
            *place = Received { arrival, device, present: 1, block, values: *values };
        }
    }

    /// The polling round, in order. It is empty unless a `LAN_SV` block is the master.
    pub fn requests(&self) -> impl Iterator<Item = Request> {
        self.list.iter().filter_map(Entry::request)
    }

    /// Ends a request with its answer, or with `None` when none came within a second.
    pub fn finish(&mut self, request: Request, answer: Option<&[f32; MESSAGE_VALUES]>) {
        for entry in self.list.iter_mut().filter(|entry| entry.request() == Some(request)) {
            entry.unanswered = answer.is_none().into();
        }
        if let Some(values) = answer {
            self.receive(request.device, request.block, values);
        }
    }

    /// How long the master lends the line to other devices between rounds; 0 for not at all.
    pub fn token_time_ms(&self) -> u32 {
        self.token_time_ms
    }
}

/// The blocks' side.
impl Lan {
    pub(in crate::mik) fn offer(&mut self, block: i16, values: &Values) {
        if let Some(offer) = self.offered.get_mut(block as usize) {
            *offer = Offered { present: 1, values: *values };
        }
    }

    /// The sender's message, if it came after the reader's last look, which `seen` records.
    pub(in crate::mik) fn news(&self, device: i16, block: i16, seen: &mut u32) -> Option<&Values> {
        let unseen = self.arrivals.wrapping_sub(core::mem::replace(seen, self.arrivals));
        if unseen == 0 {
            return None;
        }
        let message = self.received.iter().find(|message| message.is_from(device, block))?;
        (self.arrivals.wrapping_sub(message.arrival) < unseen).then_some(&message.values)
    }

    /// Fills or empties an entry of the polling list, and tells whether its last request went unanswered.
    pub(in crate::mik) fn schedule(&mut self, index: usize, request: Option<Request>) -> bool {
        let Some(entry) = self.list.get_mut(index) else { return false };
        if entry.request() != request {
            let Request { device, block } = request.unwrap_or(Request { device: 0, block: 0 });
            *entry = Entry { device, unanswered: 0, block };
        }
        request.is_some() && entry.unanswered != 0
    }

    pub(in crate::mik) fn set_token_time_ms(&mut self, time_ms: u32) {
        self.token_time_ms = time_ms;
    }
}

impl Entry {
    fn request(&self) -> Option<Request> {
        (self.device != 0).then_some(Request { device: self.device, block: self.block })
    }
}

impl Received {
    fn is_from(&self, device: i16, block: i16) -> bool {
        self.present != 0 && i16::from(self.device) == device && self.block == block
    }
}
