//! A program on trial: scans on virtual time, many to a round trip.

use std::collections::VecDeque;

use takt_base::{Clock, Fault};
use takt_link::{List, Patch, Reply, Request, Scans, Span, Step, rows};

use crate::channel::encode;
use crate::{Client, Error, Write};

/// The most bytes that a step or a patch takes beside its contents.
const ITEM_OVERHEAD: usize = 8;

/// Scans that are waiting to be run, a cycle apart.
pub struct Batch {
    /// The first one's clock.
    clock: Clock,
    cycle_us: u64,
    /// How many scans, and what to write before each.
    steps: VecDeque<(u32, Vec<Write>)>,
}

impl Batch {
    pub fn new(clock: Clock, cycle_us: u64) -> Self {
        Self { clock, cycle_us, steps: VecDeque::new() }
    }

    /// Adds a scan, with what to write before it.
    pub fn push(&mut self, writes: Vec<Write>) {
        match self.steps.back_mut() {
            Some((scans, last)) if *last == writes && *scans < u32::MAX => *scans += 1,
            _ => self.steps.push_back((1, writes)),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    /// Drops the first scans, and gives the number of steps that they came from. Nothing, if there are too few.
    fn consume(&mut self, mut done: u32) -> Option<usize> {
        let elapsed_us = self.cycle_us.wrapping_mul(done.into());
        self.clock.uptime_us = self.clock.uptime_us.wrapping_add(elapsed_us);
        self.clock.calendar_us = self.clock.calendar_us.wrapping_add(elapsed_us);
        let mut steps = 0;
        while done > 0 {
            let (scans, _) = self.steps.front_mut()?;
            let taken = done.min(*scans);
            (*scans, done, steps) = (*scans - taken, done - taken, steps + 1);
            self.steps.pop_front_if(|(scans, _)| *scans == 0);
        }
        Some(steps)
    }
}

/// What came of a part of a batch.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scanned {
    /// The watched bytes after each scan that ran to its end.
    pub rows: Vec<Vec<u8>>,
    /// The time that the scans took, by the controller's clock.
    pub busy_us: u64,
    /// What stopped the scan after those.
    pub fault: Option<Fault>,
}

pub struct Trial {
    client: Client,
    /// How many steps to send next. Those that a reply has no room for must be sent again, so it pays to guess.
    window: usize,
}

impl Trial {
    pub(crate) fn new(client: Client) -> Self {
        Self { client, window: 16 }
    }

    /// Runs at least the batch's first scan, and as many more as one round trip allows, and takes them off the batch.
    pub fn scan(&mut self, batch: &mut Batch, watch: &[Span]) -> Result<Scanned, Error> {
        let room = self.client.channel.room();
        let width: usize = watch.iter().map(|span| span.length as usize).sum();
        let spans = encode(watch);
        let row_fits = width <= rows::widest(room) && spans.len() <= room / 2;
        let steps = if row_fits { pack(batch, self.window, room - spans.len()) } else { Vec::new() };
        if !steps.is_empty() {
            return self.scan_steps(batch, &spans, width, &steps);
        }

        // One scan's writes or values need more than a message, so they travel apart from it.
        self.write(batch.steps.front().map_or(&[], |(_, writes)| writes))?;
        let mut scanned = self.scan_steps(batch, &[], 0, &encode([Step { scans: 1, patches: List::new(&[]) }]))?;
        if let Some(row) = scanned.rows.first_mut() {
            *row = self.read(watch)?;
        }
        Ok(scanned)
    }

    fn scan_steps(&mut self, batch: &mut Batch, spans: &[u8], width: usize, steps: &[u8]) -> Result<Scanned, Error> {
        let Batch { clock: Clock { uptime_us, calendar_us }, cycle_us, .. } = *batch;
        let request = Scans { uptime_us, calendar_us, cycle_us, watch: List::new(spans), steps: List::new(steps) };
        self.client.channel.call(Request::TrialScan(request), |reply| {
            let Reply::Scanned { scans, busy_us, fault, rows: mut encoded } = reply else { return None };
            self.window = 2 * batch.consume(scans)? + 8;
            let mut row = vec![0; width];
            let mut next_row = || {
                encoded = rows::decode(encoded, &mut row)?;
                Some(row.clone())
            };
            let rows = (0..scans).map(|_| next_row()).collect::<Option<_>>()?;
            (scans > 0 || fault.is_some()).then_some(Scanned { rows, busy_us, fault })
        })
    }

    /// The bytes of the spans, one after another.
    pub fn read(&mut self, spans: &[Span]) -> Result<Vec<u8>, Error> {
        self.client.read_with(spans, |spans| Request::TrialRead { spans })
    }

    pub fn write(&mut self, writes: &[Write]) -> Result<(), Error> {
        let room = self.client.channel.room();
        let longest = room - ITEM_OVERHEAD;
        let mut patches = Vec::new();
        for write in writes {
            for (address, bytes) in (write.address..).step_by(longest).zip(write.bytes.chunks(longest)) {
                if patches.len() + bytes.len() > longest {
                    self.send_patches(&std::mem::take(&mut patches))?;
                }
                patches.extend(encode([Patch { address, mask: write.mask, bytes }]));
            }
        }
        if patches.is_empty() { Ok(()) } else { self.send_patches(&patches) }
    }

    fn send_patches(&mut self, patches: &[u8]) -> Result<(), Error> {
        self.client.channel.command(Request::TrialWrite { patches: List::new(patches) })
    }

    /// Frees the controller's memory. A trial that is only dropped lasts until the controller needs that.
    pub fn end(mut self) -> Result<Client, Error> {
        self.client.channel.command(Request::End)?;
        Ok(self.client)
    }
}

/// Encodes the batch's first steps, as many as fit.
fn pack(batch: &Batch, most: usize, room: usize) -> Vec<u8> {
    let mut steps = Vec::new();
    for (scans, writes) in batch.steps.iter().take(most) {
        let patches = encode(writes.iter().map(Write::patch));
        if steps.len() + patches.len() + ITEM_OVERHEAD > room {
            break;
        }
        steps.extend(encode([Step { scans: *scans, patches: List::new(&patches) }]));
    }
    steps
}
